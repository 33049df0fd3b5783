//! Text to validated naga modules, their interface, and problems. It knows no disk, GPU or window.

pub mod annotation;
pub mod cache;
pub mod chain;
mod describe;
mod display;
mod glsl;
mod glslang;
pub mod interface;
pub mod ir;
pub mod isolate;
mod joining;
mod link;
mod listing;
mod open_stage;
mod patches;
mod program;
mod puller;
mod recent_jobs;
mod route;
mod spirv;
mod stage_module;
#[cfg(test)]
mod tests;
pub mod translate;
mod wgsl;
mod wgsl_images;

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use self::describe::describe_uniforms;
use self::interface::{Interface, ResourceKind};
use self::ir::flow::Flow;
pub use self::listing::original;
pub use self::program::Program;
use self::route::Route;
pub use self::stage_module::StageModule;
use crate::problem::Problem;
use crate::source::{Dialect, Sources, Stage, Unit, storage};
use crate::{limits, threads};

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub program: Option<Arc<Program>>,
    /// Errors first. There is one unless there is a program.
    pub problems: Vec<Problem>,
}

impl Outcome {
    /// For callers that need only the first error.
    pub fn into_result(mut self) -> Result<Arc<Program>, Problem> {
        self.program.ok_or_else(|| self.problems.swap_remove(0))
    }
}

pub fn compile(sources: &Sources) -> Outcome {
    let mut problems = sources.errors.clone();
    problems.extend_from_slice(&sources.gathered.warnings);
    for (path, stage) in &sources.left_out {
        let message = format!("this {} stage is no part of the program, which is run without it", stage.name());
        problems.push(Problem::input(path, message).with_hint("To run it, open all the files together.").warning());
    }
    let program = if sources.errors.is_empty() { build_or_explain(sources, &mut problems) } else { None };
    problems.sort_by_key(|problem| problem.severity);
    let mut seen = HashSet::new();
    problems.retain(|problem| seen.insert(problem.to_string()));
    Outcome { program: program.map(Arc::new), problems }
}

/// Either returns a program, or leaves an error in `problems`, even when a translator panics.
fn build_or_explain(sources: &Sources, problems: &mut Vec<Problem>) -> Option<Program> {
    let built = threads::catching(|| build(sources, problems));
    if problems.iter().any(Problem::is_error) {
        return None;
    }
    let reason = match built {
        Ok(Some(program)) => return Some(program),
        Ok(None) => "there is no shader to compile".to_owned(),
        Err(panic) => panic,
    };
    let file = sources.gathered.map.files().first().map(|file| file.path.clone()).unwrap_or_default();
    problems.push(Problem::input(file, format!("the shader cannot be translated: {reason}")));
    None
}

/// For a translation, whose host draws points and numbers primitives by itself.
pub fn for_export(program: &Arc<Program>, sources: &Sources) -> Result<Arc<Program>, Problem> {
    let further = program.stages.iter().find(|module| !module.stage.is_vertex_or_fragment());
    if let Some(stage) = further.map(|module| module.stage) {
        let message = format!("a program with a {} stage is not translated; its own files are packed", stage.name());
        return Err(program.error_in(stage, "main", message));
    }
    if program.chain.is_none() {
        return Ok(program.clone());
    }
    let mut sources = sources.clone();
    sources.is_for_export = true;
    compile(&sources).into_result()
}

fn written_stores(sources: &Sources) -> BTreeSet<String> {
    let mut written = sources.written_elsewhere.clone();
    for code in sources.units().filter_map(Unit::glsl) {
        written
            .extend(storage::blocks(&code.tokens).into_iter().filter(|block| block.is_written).map(|block| block.name));
        let mut tokens = code.tokens.clone();
        glsl::layouts::part_image_arrays(&mut tokens);
        written.extend(glsl::images::written(&tokens));
    }
    written
}

fn build(sources: &Sources, problems: &mut Vec<Problem>) -> Option<Program> {
    let mut interface = Interface::default();
    let is_wgsl = sources.dialect == Dialect::Wgsl;
    let (mut stages, chain) = if is_wgsl {
        (wgsl_stages(sources, &mut interface, problems)?, None)
    } else {
        Route { sources, problems, written: written_stores(sources) }.run(&mut interface)?
    };
    let modules: Vec<_> = stages.iter().map(|stage| (&stage.module, &stage.info)).collect();
    let flow = Flow::of(&modules, &interface.attributes, is_wgsl);
    if let Some(unit) = sources.unit(Stage::Compute) {
        stages.extend(display::stages(unit, sources, &mut interface).map_err(|problem| problems.push(problem)).ok()?);
    }
    describe_uniforms(&mut interface, sources, &flow, problems);
    let program = Program {
        dialect: sources.dialect,
        interface,
        stages,
        chain,
        flow,
        map: sources.gathered.map.clone(),
        expectations: sources.expectations.clone(),
        can_go_unguarded: Default::default(),
    };
    for stage in Stage::ALL {
        check_texture_count(&program, stage, problems);
    }
    let limit = limits::INVOCATIONS_IN_GROUP;
    if let Some(size) = program.group_size().filter(|size| size.as_u64vec3().element_product() > limit.into()) {
        let message = format!("a group of {}×{}×{} is past the limit of {limit} invocations", size.x, size.y, size.z);
        problems.push(program.error_in(Stage::Compute, "local_size_x workgroup_size", message).past_limit());
    }
    Some(program)
}

fn check_texture_count(program: &Program, stage: Stage, problems: &mut Vec<Problem>) {
    let visible = program.interface.resources.iter().filter(|resource| resource.visible[stage as usize]);
    let count = visible.filter(|resource| matches!(resource.kind, ResourceKind::Texture(_))).count();
    let limit = limits::TEXTURES_PER_STAGE;
    if count > limit {
        let message = format!("the {} shader uses {count} textures, past the limit of {limit}", stage.name());
        problems.push(program.error(message).past_limit());
    }
}

fn wgsl_stages(sources: &Sources, interface: &mut Interface, problems: &mut Vec<Problem>) -> Option<Vec<StageModule>> {
    let map = &sources.gathered.map;
    let any_unit = sources.units().next()?;
    let mut compile_stage = |stage, stand_in| {
        let unit = sources.unit(stage);
        let compiled =
            wgsl::stage(unit.unwrap_or(any_unit), stage, unit.is_none().then_some(stand_in), sources, interface);
        compiled.map_err(|problem| problems.push(problem)).ok()
    };
    if any_unit.stage == Stage::Compute {
        return Some(vec![compile_stage(Stage::Compute, "")?]);
    }
    let vertex = compile_stage(Stage::Vertex, wgsl::FULL_SCREEN)?;
    let fragment = compile_stage(Stage::Fragment, wgsl::GREY)?;
    let mismatches = wgsl::check_link(&vertex.module, &fragment.module);
    if mismatches.is_empty() {
        return Some(vec![vertex, fragment]);
    }
    for mismatch in mismatches {
        problems.push(route::mismatched(mismatch, &fragment.listing, map));
    }
    None
}
