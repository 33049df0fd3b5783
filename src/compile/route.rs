//! The route from GLSL or `.spv` to two linked naga modules.

use super::glsl::{self, Compiled, Front};
use super::interface::{Interface, leaf_name};
use super::isolate::{self, Job};
use super::link::{self, Mismatch, Port, Rule};
use super::listing::Listing;
use super::spirv::{self, KnownBlocks, Open, Refusal};
use super::{Spans, StageModule, ir};
use crate::problem::{Problem, Result};
use crate::source::files::file_name;
use crate::source::map::{FileId, Place, SourceMap};
use crate::source::outline::Declaration;
use crate::source::preprocess::Preprocessed;
use crate::source::{Code, Sources, Stage, Unit};

pub struct Route<'a> {
    pub sources: &'a Sources,
    pub problems: &'a mut Vec<Problem>,
    pub interface: &'a mut Interface,
}

struct OpenStage<'a> {
    open: Open,
    listing: Listing,
    outline: &'a [Declaration],
}

fn refused(refusal: Refusal, listing: &Listing, map: &SourceMap) -> Problem {
    let by_line = refusal.line.and_then(|line| listing.token_on_line(line));
    let token = by_line.or_else(|| listing.first_mention(leaf_name(refusal.name.as_ref()?)));
    Problem { bad_input: refusal.past_limit, ..map.error(listing.place(token), refusal.message) }
}

pub fn mismatched(mismatch: Mismatch, listing: &Listing, map: &SourceMap) -> Problem {
    Problem {
        hint: mismatch.hint.map(Into::into),
        ..map.error(listing.place(listing.first_mention(&mismatch.name)), mismatch.message)
    }
}

impl<'a> Route<'a> {
    fn map(&self) -> &'a SourceMap {
        &self.sources.gathered.map
    }

    fn report<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|problem| self.problems.push(problem)).ok()
    }

    fn glsl(&mut self, stage: Stage, file: FileId, code: &Preprocessed) -> Option<Compiled> {
        Front { stage, dialect: self.sources.dialect, file, code, map: self.map() }.compile(self.problems)
    }

    fn open(
        &mut self,
        stage: Stage,
        Compiled { spirv, listing }: Compiled,
        outline: &'a [Declaration],
    ) -> Option<OpenStage<'a>> {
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
        let (code, unfed) = glsl::vertex_stage(&inputs, self.sources.dialect, Place::start_of(fragment.listing.file));
        for input in unfed {
            let message = format!(
                "there is no vertex shader, and the name '{}' does not say what to feed it, so it is zero",
                input.name
            );
            self.problems.push(
                mismatched(
                    Mismatch { name: leaf_name(&input.name).to_owned(), message, hint: None },
                    &fragment.listing,
                    self.map(),
                )
                .warning(),
            );
        }
        self.generated(Stage::Vertex, fragment.listing.file, &code)
    }

    fn fragment_for(&mut self, vertex: &OpenStage) -> Option<OpenStage<'a>> {
        let start = Place::start_of(vertex.listing.file);
        self.problems.push(
            self.map()
                .error(start, "no fragment shader was found for this one, so it is drawn in plain grey")
                .warning(),
        );
        self.generated(Stage::Fragment, start.file, &glsl::fragment_stage(start))
    }

    fn finish(&mut self, stage: OpenStage, ports: &[Port], blocks: &mut KnownBlocks) -> Result<StageModule> {
        let (OpenStage { open, listing, outline }, map) = (stage, self.map());
        let words =
            open.lower(ports, outline, blocks, self.interface).map_err(|refusal| refused(refusal, &listing, map))?;
        isolate::run(&Job::Spirv(words.clone())).map_err(|fate| map.error(listing.place(None), fate).past_limit())?;
        let module = ir::parse_spirv(&words).map_err(|error| {
            map.error(listing.place(None), format!("this shader uses something that cannot be translated: {error}"))
        })?;
        StageModule::new(module, listing, Spans::Spirv(spirv::lines_by_offset(&words)), map)
    }

    pub fn run(&mut self) -> Option<[StageModule; 2]> {
        let sources = self.sources;
        // Both are compiled before either's errors stop the work, so that the user sees them all.
        let [vertex, fragment] =
            [&sources.vertex, &sources.fragment].map(|unit| unit.as_ref().map(|unit| self.unit(unit)));
        let written_rule = if sources.dialect.is_opengl() { Rule::OpenGl } else { Rule::Vulkan };
        let (vertex, fragment, rule) = match (vertex, fragment) {
            (Some(Some(vertex)), Some(Some(fragment))) => (vertex, fragment, written_rule),
            (None, Some(Some(fragment))) => (self.vertex_for(&fragment)?, fragment, Rule::InOrder),
            (Some(Some(vertex)), None) => {
                let fragment = self.fragment_for(&vertex)?;
                (vertex, fragment, written_rule)
            }
            _ => return None,
        };
        let linked = link::link(vertex.open.outputs(), fragment.open.inputs(), rule);
        let (map, failed) = (self.map(), !linked.errors.is_empty());
        let skipped = sources.left_out.first().map(|(path, stage)| {
            format!("It may come from {}, but {stage} stages are not supported.", file_name(path))
        });
        self.problems.extend(linked.errors.into_iter().map(|mismatch| {
            mismatched(Mismatch { hint: skipped.clone().or(mismatch.hint), ..mismatch }, &fragment.listing, map)
        }));
        self.problems
            .extend(linked.warnings.into_iter().map(|mismatch| mismatched(mismatch, &fragment.listing, map).warning()));
        if failed {
            return None;
        }
        if !fragment.open.writes_colour() {
            let main = fragment.listing.place(fragment.listing.first_mention("main"));
            self.problems.push(
                map.error(main, "the fragment shader never writes a colour, so it is drawn in plain grey").warning(),
            );
        }
        let mut blocks = KnownBlocks::new();
        let [vertex, fragment] = [vertex, fragment].map(|stage| self.finish(stage, &linked.ports, &mut blocks));
        Some([self.report(vertex)?, self.report(fragment)?])
    }
}
