//! Changes that leave every result alone, and spare Mesa's software driver needless work.

mod branches;
mod fences;
mod hoisting;

use naga::Module;

use super::build::{Graft, run_first};

pub fn adapt(module: &mut Module) {
    hoisting::hoist_uniforms(module);
    let needs_fences = fences::are_needed(module);
    if !needs_fences && !branches::has_any(module) {
        return;
    }
    let graft = Graft::onto(module, include_str!("../../../../shaders/mesa.wgsl"));
    branches::hide(module, &graft);
    if needs_fences {
        fences::add(module, &graft);
    }
    run_first(module, graft.function("surfel_read_zero"));
}
