//! Work on naga's IR, which every language ends in.

pub mod branches;
mod build;
mod clip;
pub mod cost;
pub mod flow;
pub mod guard;
pub mod inverse;
pub mod probe;

use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Module, Span};

use super::Program;
use crate::source::Stage;
use crate::source::map::Place;

/// What naga objects to, and its most specific span.
#[derive(Debug)]
pub struct Invalid {
    pub message: String,
    pub span: Span,
}

pub fn parse_spirv(words: &[u32]) -> Result<Module, naga::front::spv::Error> {
    let options = naga::front::spv::Options {
        adjust_coordinate_space: false,
        strict_capabilities: false,
        block_ctx_dump_prefix: None,
    };
    naga::front::spv::Frontend::new(words.iter().copied(), &options).parse()
}

/// With only the capabilities that every laptop's GPU has.
pub fn validate(module: &Module) -> Result<ModuleInfo, Invalid> {
    let capabilities = Capabilities::default() | Capabilities::SHADER_FLOAT16_IN_FLOAT32;
    Validator::new(ValidationFlags::all(), capabilities).validate(module).map_err(|error| {
        let causes = std::iter::successors(Some(error.as_inner() as &dyn std::error::Error), |cause| cause.source());
        let message = causes.last().map(|cause| cause.to_string()).unwrap_or_default();
        Invalid { message, span: error.spans().last().map_or(Span::UNDEFINED, |context| context.0) }
    })
}

/// A program's stages as they are drawn.
pub struct Instrumented {
    pub modules: [Module; 2],
    /// Where each guarded loop stands, in the order of the guard's numbers.
    pub loops: Vec<Place>,
    pub sites: Vec<probe::Site>,
}

/// `vertex_reports` says whether the GPU lets a vertex stage write the guard's buffer.
pub fn instrument(program: &Program, probing: bool, vertex_reports: bool) -> Result<Instrumented, String> {
    let (mut vertex, fragment) = (program.stage(Stage::Vertex).module.clone(), program.stage(Stage::Fragment));
    clip::convert(&mut vertex, program.dialect);
    let (fragment, sites) = if probing {
        probe::add(fragment).map_err(|invalid| invalid.message)?
    } else {
        (fragment.module.clone(), Vec::new())
    };
    let (mut modules, mut loops) = ([vertex, fragment], Vec::new());
    for ((module, stage), reports) in modules.iter_mut().zip(&program.stages).zip([vertex_reports, true]) {
        let spans = guard::add(module, loops.len() as u32 + 1, reports);
        loops.extend(spans.into_iter().map(|span| stage.place(span)));
    }
    Ok(Instrumented { modules, loops, sites })
}

/// A stage that writes a buffer, as the guard does, would be run for hidden pixels too. Testing depth first is
/// right unless the stage discards or sets the depth.
pub fn keep_early_depth(fragment: &mut Module) {
    let mut discards = false;
    for function in build::functions_mut(fragment) {
        build::walk(&function.body, &mut |statement, _| discards |= matches!(statement, naga::Statement::Kill));
    }
    let entry = &mut fragment.entry_points[0];
    let is_colour = |binding: &Option<naga::Binding>| matches!(binding, Some(naga::Binding::Location { .. }));
    let gives_only_colours =
        entry.function.result.as_ref().is_some_and(|result| match &fragment.types[result.ty].inner {
            naga::TypeInner::Struct { members, .. } => members.iter().all(|member| is_colour(&member.binding)),
            _ => is_colour(&result.binding),
        });
    if gives_only_colours && !discards {
        entry.early_depth_test = Some(naga::EarlyDepthTest::Force);
    }
}
