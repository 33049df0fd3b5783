//! GLSL tokens to SPIR-V, through glslang.

mod generated;
pub mod hints;
mod messages;
pub mod modernise;
mod prelude;

pub use self::generated::{fragment_stage, vertex_stage};
use self::messages::Message;
use super::glslang::Target;
use super::isolate::{self, Job};
use super::listing::Listing;
use crate::limits::UNSIZED_ARRAY_LENGTH;
use crate::problem::Problem;
use crate::source::lexer::Token;
use crate::source::map::{FileId, SourceMap};
use crate::source::preprocess::Preprocessed;
use crate::source::{Dialect, Stage};

pub struct Compiled {
    pub spirv: Vec<u32>,
    pub listing: Listing,
}

pub struct Front<'a> {
    pub stage: Stage,
    pub dialect: Dialect,
    pub file: FileId,
    pub code: &'a Preprocessed,
    pub map: &'a SourceMap,
}

impl Front<'_> {
    /// Adds to `problems` either errors, or warnings about what compiled.
    pub fn compile(&self, problems: &mut Vec<Problem>) -> Option<Compiled> {
        let mut tokens = self.code.tokens.clone();
        if let Some(token) = tokens.iter().find(|token| token.is("subroutine") && self.code.version.number >= 400) {
            problems.push(
                self.map.error(token.at, "subroutines are not supported; choose between functions with an int uniform"),
            );
            return None;
        }
        let stray = modernise::drop_stray_semicolons(&mut tokens);
        if let Some(at) = stray.first().filter(|_| self.code.version.number < 460) {
            problems.push(
                self.map
                    .error(*at, "this ';' ends nothing; GLSL before 4.60 forbids that, though most drivers allow it")
                    .warning(),
            );
        }
        for at in modernise::size_open_arrays(&mut tokens) {
            let message = format!("this array has no length, so it is given {UNSIZED_ARRAY_LENGTH} elements here");
            problems.push(self.map.error(at, message).with_hint("Write a length to choose another.").warning());
        }
        let result = match self.dialect {
            Dialect::Vulkan => self.vulkan(tokens, problems),
            Dialect::Shadertoy if self.stage == Stage::Fragment => self.shadertoy(&tokens, problems),
            _ => self.opengl(tokens, problems),
        };
        result.map_err(|errors| problems.extend(errors.into_iter().map(|message| message.problem))).ok()
    }

    /// The stage as a course's Vulkan program would load it.
    pub fn for_export(&self) -> Result<Vec<u32>, Problem> {
        let mut tokens = self.code.tokens.clone();
        modernise::drop_stray_semicolons(&mut tokens);
        let compiled = self.run(self.code.version.directive(), tokens, Target::VulkanExport);
        compiled.map(|compiled| compiled.spirv).map_err(|mut errors| errors.remove(0).problem)
    }

    fn run(&self, version: String, tokens: Vec<Token>, target: Target) -> Result<Compiled, Vec<Message>> {
        let extensions = self.code.extensions.iter().map(|extension| format!("#extension {} : enable", extension.name));
        let listing = Listing { file: self.file, tokens, header: [version].into_iter().chain(extensions).collect() };
        match isolate::run(&Job::Glsl { text: listing.text(), stage: self.stage, target }) {
            Ok(output) if output.accepted => Ok(Compiled { spirv: output.spirv, listing }),
            Ok(output) => Err(messages::errors(&output.log, &listing, &self.code.extensions, self.map)),
            Err(fate) => {
                Err(vec![Message { token: None, problem: self.map.error(listing.place(None), fate).past_limit() }])
            }
        }
    }

    fn narrow_doubles(&self, tokens: &mut [Token], problems: &mut Vec<Problem>) {
        let warning = "doubles are computed as floats here, since many laptops' GPUs have none";
        problems.extend(modernise::narrow_doubles(tokens).map(|at| self.map.error(at, warning).warning()));
    }

    fn vulkan(&self, mut tokens: Vec<Token>, problems: &mut Vec<Problem>) -> Result<Compiled, Vec<Message>> {
        modernise::fix_specialisation_constants(&mut tokens);
        modernise::rename_reserved(&mut tokens, false);
        self.narrow_doubles(&mut tokens, problems);
        let version = self.code.version;
        self.run(
            if version.declared.is_some() { version.directive() } else { "#version 450".to_owned() },
            tokens,
            Target::Vulkan,
        )
    }

    /// A channel is 2D until sampling it fails, and then it is tried as a cube map.
    fn shadertoy(&self, tokens: &[Token], problems: &mut Vec<Problem>) -> Result<Compiled, Vec<Message>> {
        let (mut cubes, mut first_errors) = (Vec::new(), None);
        loop {
            let mut wrapped = tokens.to_vec();
            prelude::wrap_shadertoy(&mut wrapped, &cubes);
            let mut warnings = Vec::new();
            let errors = match self.opengl(wrapped.clone(), &mut warnings) {
                Ok(compiled) => {
                    problems.append(&mut warnings);
                    return Ok(compiled);
                }
                Err(errors) => errors,
            };
            let sampling = errors.iter().find(|error| error.problem.message.contains("no matching overloaded"));
            let call = sampling.and_then(|error| error.token).map(|token| (token + 3).min(wrapped.len()));
            let channel = call
                .and_then(|token| prelude::channel_near(&wrapped, token))
                .filter(|channel| !cubes.contains(channel));
            let Some(channel) = channel else {
                return Err(first_errors.filter(|_| sampling.is_some()).unwrap_or(errors));
            };
            cubes.push(channel);
            first_errors.get_or_insert(errors);
        }
    }

    /// Drivers are more lenient than the specification, so the picture comes from a lenient compile
    /// as 4.60, and a strict check in the shader's own version supplies warnings.
    fn opengl(&self, mut tokens: Vec<Token>, problems: &mut Vec<Problem>) -> Result<Compiled, Vec<Message>> {
        let mut version = self.code.version;
        // Nothing in a WebGL vertex stage need say that it is ES. Its partner does.
        if self.dialect == Dialect::Es && version.declared.is_none() && !version.es {
            (version.number, version.es) = (100, true);
        }
        let mut modern = tokens.clone();
        modernise::rename_reserved(&mut modern, true);
        prelude::declare_fixed_function(&mut modern, self.stage);
        modernise::replace_old_words(&mut modern, self.stage);
        self.narrow_doubles(&mut modern, problems);
        let compiled = self.run("#version 460".to_owned(), modern, Target::OpenGl)?;
        if self.is_generated() {
            return Ok(compiled);
        }
        // From 1.40 on, glslang aborts on these names instead of judging them.
        if !version.es && version.number >= 140 {
            let old = modernise::replace_old_lookups(&mut tokens);
            let warning = |old: Token| {
                self.map.error(
                    old.at,
                    format!(
                        "'{}' is an old name that macOS's driver rejects in {}; write 'texture'",
                        old.text,
                        version.label()
                    ),
                )
            };
            problems.extend(old.map(|old| warning(old).warning()));
        }
        let Err(mut strict) = self.run(version.directive(), tokens, Target::CheckOnly) else { return Ok(compiled) };
        // WebGL lets globals start from uniforms, and libraries such as three.js add the precision line.
        let tolerated = |error: &Message| {
            ["initializer", "default precision"].iter().any(|words| error.problem.message.contains(words))
        };
        strict.retain(|error| !error.problem.bad_input);
        if version.only_es && !strict.iter().all(tolerated) {
            strict.retain(|error| !tolerated(error));
            return Err(strict);
        }
        let (shown, label) = if version.declared.is_some() {
            (5, version.label())
        } else {
            (1, format!("with no #version, {}", version.label()))
        };
        problems.extend(strict.into_iter().take(shown).map(|Message { problem, .. }| Problem {
            message: format!("{label} forbids this, so some drivers will reject it: {}", problem.message),
            ..problem.warning()
        }));
        Ok(compiled)
    }

    fn is_generated(&self) -> bool {
        self.code.version == generated::VERSION
    }
}
