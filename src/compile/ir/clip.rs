//! Takes each dialect's clip space to wgpu's.
//!
//! OpenGL is drawn upside down, so that `gl_FragCoord` and `dFdy` are right untouched, and read back flipped.

use naga::{Binding, BuiltIn, Module};

use super::build::{Graft, change_output};
use crate::source::Dialect;

pub fn convert(module: &mut Module, dialect: Dialect) {
    if dialect == Dialect::Wgsl {
        return;
    }
    let graft = Graft::onto(module, include_str!("../../../shaders/clip.wgsl"));
    let convert = graft.function(if dialect.is_opengl() { "surfel_from_opengl" } else { "surfel_from_vulkan" });
    let is_position = |binding: &Binding| matches!(binding, Binding::BuiltIn(BuiltIn::Position { .. }));
    change_output(&mut module.entry_points[0].function, &module.types, is_position, |writer, position| {
        writer.call(convert, &[position])
    });
}
