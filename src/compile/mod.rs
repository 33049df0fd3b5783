//! Text to validated naga modules, their interface, and problems. It knows no disk, GPU or window.

pub mod annotation;
mod glsl;
mod glslang;
pub mod interface;
pub mod ir;
pub mod isolate;
mod link;
mod listing;
mod route;
mod spirv;
mod stage_module;
#[cfg(test)]
mod tests;
pub mod translate;
mod wgsl;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use self::annotation::Annotation;
use self::interface::{Interface, ResourceKind, leaf_name, pattern_of};
use self::ir::flow::{Flow, Source};
use self::stage_module::Spans;
pub use self::stage_module::StageModule;
use crate::problem::Problem;
use crate::source::map::{Place, SourceMap};
use crate::source::outline::{Role, Storage};
use crate::source::{Dialect, Sources, Stage};
use crate::{limits, threads};

#[derive(Debug)]
pub struct Program {
    pub dialect: Dialect,
    pub interface: Interface,
    /// By `Stage`.
    pub stages: [StageModule; 2],
    pub flow: Flow,
    pub map: SourceMap,
}

impl Program {
    pub fn stage(&self, stage: Stage) -> &StageModule {
        &self.stages[stage as usize]
    }

    /// A problem with the program as a whole.
    pub fn error(&self, message: impl std::fmt::Display) -> Problem {
        let listing = &self.stage(Stage::Fragment).listing;
        self.map.error(listing.place(listing.first_mention("main")), message)
    }
}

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
    let mut problems = [&sources.errors[..], &sources.gathered.warnings].concat();
    problems.extend(sources.left_out.iter().map(|(path, stage)| {
        Problem::input(path, format!("{stage} stages are not supported, so the program is run without this one"))
            .warning()
    }));
    let mut program = None;
    if sources.errors.is_empty() {
        let built = threads::catching(|| build(sources, &mut problems));
        if !problems.iter().any(Problem::is_error) && !matches!(built, Ok(Some(_))) {
            let file = sources.gathered.map.files().first().map(|file| file.path.clone()).unwrap_or_default();
            let reason = built.as_ref().err().map_or("there is no shader to compile", String::as_str);
            problems.push(Problem::input(file, format!("the shader cannot be translated: {reason}")));
        }
        program = built.ok().flatten().filter(|_| !problems.iter().any(Problem::is_error)).map(Arc::new);
    }
    problems.sort_by_key(|problem| problem.severity);
    let mut seen = HashSet::new();
    problems.retain(|problem| seen.insert(problem.to_string()));
    Outcome { program, problems }
}

fn build(sources: &Sources, problems: &mut Vec<Problem>) -> Option<Program> {
    let (mut interface, map) = (Interface::default(), &sources.gathered.map);
    let stages = match sources.dialect {
        Dialect::Wgsl => wgsl_stages(sources, &mut interface).map_err(|errors| problems.extend(errors)).ok()?,
        _ => route::Route { sources, problems, interface: &mut interface }.run()?,
    };
    let flow = Flow::of(
        stages.each_ref().map(|stage| (&stage.module, &stage.info)),
        &interface.attributes,
        sources.dialect == Dialect::Wgsl,
    );
    describe_uniforms(&mut interface, sources, &flow, problems);
    let program = Program { dialect: sources.dialect, interface, stages, flow, map: map.clone() };
    for stage in [Stage::Vertex, Stage::Fragment] {
        let resources = program.interface.resources.iter().filter(|resource| resource.visible[stage as usize]);
        let count = resources.filter(|resource| matches!(resource.kind, ResourceKind::Texture(_))).count();
        if count > limits::TEXTURES_PER_STAGE {
            let message = format!(
                "the {} shader uses {count} textures, past the limit of {}",
                stage.name(),
                limits::TEXTURES_PER_STAGE
            );
            problems.push(program.error(message).past_limit());
        }
    }
    Some(program)
}

fn wgsl_stages(sources: &Sources, interface: &mut Interface) -> Result<[StageModule; 2], Vec<Problem>> {
    let (map, any) = (&sources.gathered.map, sources.units().next().ok_or_else(Vec::new)?);
    let mut stage = |unit: &Option<_>, stage| {
        wgsl::stage(unit.as_ref().unwrap_or(any), stage, unit.is_none(), map, interface).map_err(|error| vec![error])
    };
    let [vertex, fragment] = [stage(&sources.vertex, Stage::Vertex)?, stage(&sources.fragment, Stage::Fragment)?];
    let errors = wgsl::check_link(&vertex.module, &fragment.module);
    if errors.is_empty() {
        Ok([vertex, fragment])
    } else {
        Err(errors.into_iter().map(|error| route::mismatched(error, &fragment.listing, map)).collect())
    }
}

/// Adds what only the source says of each uniform: where it is declared, its comments, and whether it is read.
fn describe_uniforms(interface: &mut Interface, sources: &Sources, flow: &Flow, problems: &mut Vec<Problem>) {
    let map = &sources.gathered.map;
    let mut places: HashMap<(Option<&str>, &str), Vec<Place>> = HashMap::new();
    for found in sources.units().flat_map(|unit| &unit.outline) {
        let owner = match &found.role {
            Role::Member(owner) => Some(owner.as_str()),
            Role::Global if found.storage == Storage::Uniform => None,
            _ => continue,
        };
        places.entry((owner, &found.name)).or_default().push(found.at);
    }
    for uniform in &mut interface.uniforms {
        uniform.used = !flow.complete || flow.sources.contains(&Source::Uniform(pattern_of(&uniform.path)));
        let name = leaf_name(&uniform.path).to_owned();
        for at in places.get(&(uniform.owner.clone().as_deref(), name.as_str())).cloned().unwrap_or_default() {
            uniform.declared_at.get_or_insert(at);
            match Annotation::parse(&annotation::comments_at(map, at), uniform.shape.count()) {
                Ok(annotation) if annotation != Annotation::default() => uniform.annotation = annotation,
                Ok(_) => {}
                Err(reason) => problems.push(map.error(at, reason).warning()),
            }
        }
    }
}

/// Starts the compiler process and has it build its symbol tables, which the first compile would wait for.
/// A second caller waits for the first, rather than start a second process on the same work.
pub fn warm_up() {
    static WARM: std::sync::Once = std::sync::Once::new();
    WARM.call_once(|| {
        let text = "#version 460\nvoid main() {}".to_owned();
        _ = isolate::run(&isolate::Job::Glsl { text, stage: Stage::Fragment, target: glslang::Target::OpenGl });
    });
}
