//! The route from GLSL or `.spv` to linked naga modules.

use std::collections::BTreeSet;

use super::chain::Chain;
use super::glsl::{self, Compiled, Front};
use super::interface::{Interface, Store, leaf_name};
use super::ir;
use super::isolate::Job;
use super::joining::{self, Joined};
use super::link::{self, Mismatch, Port, Rule};
use super::listing::Listing;
use super::open_stage::OpenStage;
use super::recent_jobs;
use super::spirv::{self, KnownBlocks, Open, Refusal, Shared, Wrap};
use super::stage_module::{Spans, StageModule};
use crate::problem::{Problem, Result};
use crate::source::files::file_name;
use crate::source::map::{FileId, Place, SourceMap};
use crate::source::outline::Declaration;
use crate::source::preprocess::Preprocessed;
use crate::source::{Code, Sources, Stage, Unit};

pub struct Route<'a> {
    pub sources: &'a Sources,
    pub problems: &'a mut Vec<Problem>,
    /// The names of the storage buffers and images that are written here or by another pass.
    pub written: BTreeSet<String>,
}

fn refused(refusal: Refusal, listing: &Listing, map: &SourceMap) -> Problem {
    let by_line = refusal.line.and_then(|line| listing.token_on_line(line));
    let token = by_line.or_else(|| listing.first_mention(leaf_name(refusal.name.as_ref()?)));
    Problem { bad_input: refusal.past_limit, ..map.error(listing.place(token), refusal.message) }
}

pub fn mismatched(mismatch: Mismatch, listing: &Listing, map: &SourceMap) -> Problem {
    let at = listing.place(listing.first_mention(&mismatch.name));
    Problem { hint: mismatch.hint.map(Into::into), ..map.error(at, mismatch.message) }
}

impl<'a> Route<'a> {
    fn map(&self) -> &'a SourceMap {
        &self.sources.gathered.map
    }

    fn report<T>(&mut self, result: Result<T>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(problem) => {
                self.problems.push(problem);
                None
            }
        }
    }

    fn warn(&mut self, at: Place, message: impl std::fmt::Display) {
        self.problems.push(self.map().error(at, message).warning());
    }

    fn glsl(&mut self, stage: Stage, file: FileId, code: &Preprocessed) -> Option<Compiled> {
        Front { stage, sources: self.sources, written: &self.written, file, code }.compile(self.problems)
    }

    fn open(&mut self, stage: Stage, compiled: Compiled, outline: &'a [Declaration]) -> Option<OpenStage<'a>> {
        let Compiled { spirv, listing } = compiled;
        let open =
            Open::new(&spirv, stage, self.sources.dialect).map_err(|refusal| refused(refusal, &listing, self.map()));
        Some(OpenStage { open: self.report(open)?, listing, outline })
    }

    fn unit(&mut self, unit: &'a Unit) -> Option<OpenStage<'a>> {
        let compiled = match &unit.code {
            Code::Glsl(code) => self.glsl(unit.stage, unit.file, code)?,
            Code::Spirv(words) => {
                Compiled { spirv: words.clone(), listing: Listing { file: unit.file, ..Listing::default() } }
            }
            Code::Wgsl => return None,
        };
        self.open(unit.stage, compiled, &unit.outline)
    }

    fn generated(&mut self, stage: Stage, file: FileId, code: &Preprocessed) -> Option<OpenStage<'a>> {
        let compiled = self.glsl(stage, file, code)?;
        self.open(stage, compiled, &[])
    }

    fn vertex_for(&mut self, fragment: &OpenStage) -> Option<OpenStage<'a>> {
        let inputs: Vec<_> = fragment.open.inputs().iter().filter(|input| input.used).collect();
        let (code, unfed) = glsl::vertex_stage(
            &inputs,
            &fragment.listing.tokens,
            self.sources.dialect,
            Place::start_of(fragment.listing.file),
        );
        for input in unfed {
            let message = format!(
                "there is no vertex shader, and the name '{}' does not say what to feed it, so it is zero",
                input.name
            );
            let mismatch = Mismatch { name: leaf_name(&input.name).to_owned(), message, hint: None };
            self.problems.push(mismatched(mismatch, &fragment.listing, self.map()).warning());
        }
        self.generated(Stage::Vertex, fragment.listing.file, &code)
    }

    fn fragment_for(&mut self, vertex: &OpenStage) -> Option<OpenStage<'a>> {
        let start = Place::start_of(vertex.listing.file);
        if !self.sources.is_pass {
            self.warn(start, "no fragment shader was found for this one, so it is drawn in plain grey");
        }
        self.generated(Stage::Fragment, start.file, &glsl::fragment_stage(start, self.sources.is_pass))
    }

    fn finish(&self, stage: OpenStage, wrap: Wrap, shared: &mut Shared) -> Result<StageModule> {
        let OpenStage { open, listing, outline } = stage;
        let stage = open.stage;
        let map = self.map();
        let words = open.lower(wrap, outline, shared).map_err(|refusal| refused(refusal, &listing, map))?;
        // The child process reads it first, so that a crash or a hang in naga is only a diagnostic.
        if let Err(fate) = recent_jobs::run(Job::Spirv(words.clone())) {
            return Err(map.error(listing.place(None), fate).past_limit());
        }
        let mut module = ir::parse_spirv(&words).map_err(|error| {
            map.error(listing.place(None), format!("this shader uses something that cannot be translated: {error}"))
        })?;
        shared.interface.lay_out_stores(&module);
        if matches!(wrap, Wrap::Kernel(_)) {
            ir::glue::attach(&mut module, stage);
        }
        StageModule::new(stage, module, listing, Spans::Spirv(spirv::lines_by_offset(&words)), map)
    }

    /// The stages, of which the first or the last may be generated, and the rule that links them.
    fn open_all(&mut self) -> Option<(Vec<OpenStage<'a>>, Rule)> {
        let sources = self.sources;
        // All are compiled before any one's errors stop the work, so that the user sees them all.
        let opened: Vec<Option<OpenStage>> = sources.units().map(|unit| self.unit(unit)).collect();
        let mut stages: Vec<OpenStage> = opened.into_iter().collect::<Option<_>>()?;
        let mut rule = if sources.dialect.is_opengl() { Rule::OpenGl } else { Rule::Vulkan };
        match stages.first()?.open.stage {
            Stage::Compute => return Some((stages, rule)),
            Stage::Vertex => {}
            Stage::Fragment => {
                stages.insert(0, self.vertex_for(&stages[0])?);
                rule = Rule::InOrder;
            }
            stage => {
                let message =
                    format!("a {} shader needs a vertex shader, and none was found for this one", stage.name());
                let problem = self.map().error(stages[0].listing.place(None), message);
                return self.report(Err(problem.with_hint("Open all of the program's files together.")));
            }
        }
        if sources.unit(Stage::Fragment).is_none() {
            stages.push(self.fragment_for(stages.last()?)?);
        }
        Some((stages, rule))
    }

    fn link(&mut self, earlier: &OpenStage, later: &OpenStage, rule: Rule) -> Option<Vec<Port>> {
        let linked = link::link(earlier.open.outputs(), later.open.inputs(), rule, earlier.open.stage);
        let failed = !linked.errors.is_empty();
        for mut mismatch in linked.errors {
            if let Some((path, _)) = self.sources.left_out.first() {
                mismatch.hint = Some(format!("It may come from {}. Open that together with these.", file_name(path)));
            }
            self.problems.push(mismatched(mismatch, &later.listing, self.map()));
        }
        for mismatch in linked.warnings {
            self.problems.push(mismatched(mismatch, &later.listing, self.map()).warning());
        }
        if failed { None } else { Some(linked.ports) }
    }

    /// A compute stage comes alone.
    pub fn run(&mut self, interface: &mut Interface) -> Option<(Vec<StageModule>, Option<Chain>)> {
        let (mut stages, rule) = self.open_all()?;
        let written = self.written.clone();
        let computes = self.sources.unit(Stage::Compute).is_some();
        let is_real = move |name: &str| computes || written.contains(&Store::named(name).name);
        let mut shared = Shared { blocks: KnownBlocks::new(), interface, is_real: &is_real };
        if computes {
            let module = self.finish(stages.pop()?, Wrap::Compute, &mut shared);
            return Some((vec![self.report(module)?], None));
        }

        let links: Vec<Option<Vec<Port>>> = stages.windows(2).map(|pair| self.link(&pair[0], &pair[1], rule)).collect();
        let links = links.into_iter().collect::<Option<_>>()?;
        let fragment = stages.last()?;
        if !fragment.open.writes_colour() && !self.sources.is_pass {
            let main = fragment.listing.place(fragment.listing.first_mention("main"));
            self.warn(main, "the fragment shader never writes a colour, so it is drawn in plain grey");
        }
        let joined = joining::join(&stages, links, self.sources, self.problems);
        let joined: Joined = self.report(joined)?;
        let mut modules = Vec::new();
        for (index, stage) in stages.into_iter().enumerate() {
            let module = self.finish(stage, joined.wrap(index), &mut shared);
            modules.push(self.report(module));
        }
        let modules: Vec<StageModule> = modules.into_iter().collect::<Option<_>>()?;
        if self.sources.is_pass && self.sources.unit(Stage::Fragment).is_none() {
            interface.outputs.clear();
        }
        let chain = joined.into_chain(interface, &modules.last()?.module);
        Some((modules, chain))
    }
}
