//! GLSL tokens to SPIR-V, through glslang.

mod braces;
mod generated;
pub mod hints;
mod idle_uniforms;
pub mod images;
pub mod layouts;
mod messages;
pub mod modernise;
mod nvidia;
mod old_geometry;
mod prelude;
mod returns;
mod sizes;
mod subroutines;

use std::collections::BTreeSet;

pub use self::generated::{fragment_stage, vertex_stage};
use self::messages::Message;
pub use self::subroutines::Subroutines;
use super::glslang::Target;
use super::isolate::Job;
use super::listing::Listing;
use super::recent_jobs;
use crate::limits::UNSIZED_ARRAY_LENGTH;
use crate::problem::Problem;
use crate::source::lexer::Token;
use crate::source::map::{FileId, SourceMap};
use crate::source::preprocess::Preprocessed;
use crate::source::version::Version;
use crate::source::{Dialect, Sources, Stage, Unit};

pub struct Compiled {
    pub spirv: Vec<u32>,
    pub listing: Listing,
}

pub struct Front<'a> {
    pub stage: Stage,
    pub sources: &'a Sources,
    /// The names of the storage buffers and images that are written here or by another pass.
    pub written: &'a BTreeSet<String>,
    pub file: FileId,
    pub code: &'a Preprocessed,
}

impl Front<'_> {
    fn map(&self) -> &SourceMap {
        &self.sources.gathered.map
    }

    /// Adds to `problems` either errors, or warnings about what compiled.
    pub fn compile(&self, problems: &mut Vec<Problem>) -> Option<Compiled> {
        let mut tokens = self.code.tokens.clone();
        let version = self.code.version.number;
        if tokens.iter().any(|token| token.is("subroutine")) {
            let rewritten = Subroutines::of(&tokens).rewrite(&tokens);
            tokens = rewritten.map_err(|(at, message)| problems.push(self.map().error(at, message))).ok()?;
        }
        if self.stage == Stage::Geometry
            && let Some((at, layout)) = old_geometry::modernise(&mut tokens)
        {
            let guess =
                if layout.is_empty() { String::new() } else { format!(", and its layout is guessed: {layout}") };
            let message = format!("this is of GL_EXT_geometry_shader4, which few drivers still have{guess}");
            problems.push(self.map().error(at, message).warning());
        }
        let stray = modernise::drop_stray_semicolons(&mut tokens);
        if version < 460
            && let Some(at) = stray.first()
        {
            let message = "this ';' ends nothing; GLSL before 4.60 forbids that, though most drivers allow it";
            problems.push(self.map().error(*at, message).warning());
        }
        if let Some(at) = modernise::shorten_unsigned(&mut tokens) {
            let message = "only some drivers accept 'unsigned int'; GLSL calls it 'uint'";
            problems.push(self.map().error(at, message).warning());
        }
        if self.sources.dialect == Dialect::OpenGl
            && let Some(at) = modernise::add_decimal_points(&mut tokens)
        {
            let message = "only some drivers accept a float such as '1f'; GLSL wants a point in it, as in '1.0f'";
            problems.push(self.map().error(at, message).warning());
        }
        if self.sources.dialect == Dialect::OpenGl {
            let habits = nvidia::rewrite(&mut tokens).into_iter();
            problems.extend(habits.map(|(at, message)| self.map().error(at, message).warning()));
        }
        if let Some(at) = modernise::drop_redeclared_position(&mut tokens) {
            let message = "'gl_Position' is built in, and only some drivers let it be declared like this";
            problems.push(self.map().error(at, message).warning());
        }
        let stages = self.sources.units().filter_map(Unit::glsl).map(|code| &code.tokens[..]);
        for (name, other_type) in idle_uniforms::drop_clashing(&mut tokens, stages) {
            let message = format!(
                "'{}' is a {other_type} in another stage; only some drivers allow that, and only since it is not read here",
                name.text
            );
            problems.push(self.map().error(name.at, message).warning());
        }
        layouts::settle_blocks(&mut tokens);
        layouts::part_image_arrays(&mut tokens);
        let is_real = |name: &str| self.stage == Stage::Compute || self.written.contains(name);
        let texture_arrays = modernise::size_texture_arrays(&mut tokens);
        for at in modernise::settle_buffers(&mut tokens, is_real).into_iter().chain(texture_arrays) {
            let message = format!("this array has no length, so it is given {UNSIZED_ARRAY_LENGTH} elements here");
            problems.push(self.map().error(at, message).with_hint("Write a length to choose another.").warning());
        }
        let result = match self.sources.dialect {
            Dialect::Vulkan => self.vulkan(tokens, problems),
            Dialect::Shadertoy if self.stage == Stage::Fragment => self.shadertoy(&tokens, problems),
            _ => self.opengl(tokens, problems),
        };
        match result {
            Ok(compiled) => {
                problems.extend(self.missing_returns(&compiled));
                Some(compiled)
            }
            Err(errors) => {
                problems.extend(self.with_braces_placed(errors));
                None
            }
        }
    }

    fn missing_returns(&self, compiled: &Compiled) -> impl Iterator<Item = Problem> {
        let listing = &compiled.listing;
        returns::missing(&compiled.spirv).into_iter().map(|line| {
            let message =
                "this function can end without a 'return'; it then gives zero here, but anything on other GPUs";
            self.map().error(listing.place(listing.token_on_line(line)), message).warning()
        })
    }

    /// What follows a misplaced brace is only its echo.
    fn with_braces_placed(&self, errors: Vec<Message>) -> Vec<Problem> {
        let mut errors: Vec<Problem> = errors.into_iter().map(|message| message.problem).collect();
        if !errors.iter().any(|error| error.bad_input)
            && let Some(misplaced) = braces::misplaced(&self.code.tokens, self.map())
        {
            errors.retain(|error| error.file == misplaced.file && error.line < misplaced.line);
            errors.push(misplaced);
        }
        errors
    }

    /// The stage as a course's Vulkan program would load it.
    pub fn for_export(&self) -> Result<Vec<u32>, Problem> {
        let mut tokens = self.code.tokens.clone();
        modernise::drop_stray_semicolons(&mut tokens);
        let compiled = self.run(self.code.version.directive(), tokens, Target::VulkanExport);
        compiled.map(|compiled| compiled.spirv).map_err(|mut errors| errors.remove(0).problem)
    }

    fn run(&self, version: String, tokens: Vec<Token>, target: Target) -> Result<Compiled, Vec<Message>> {
        let mut header = vec![version];
        for extension in &self.code.extensions {
            header.push(format!("#extension {} : enable", extension.name));
        }
        let listing = Listing { file: self.file, tokens, header };
        match recent_jobs::run(Job::Glsl { text: listing.text(), stage: self.stage, target }) {
            Ok(output) if output.accepted => Ok(Compiled { spirv: output.spirv, listing }),
            Ok(output) => Err(messages::errors(&output.log, &listing, &self.code.extensions, self.map())),
            Err(fate) => {
                Err(vec![Message { token: None, problem: self.map().error(listing.place(None), fate).past_limit() }])
            }
        }
    }

    fn narrow_doubles(&self, tokens: &mut [Token], problems: &mut Vec<Problem>) {
        if let Some(at) = modernise::narrow_doubles(tokens) {
            let message = "doubles are computed as floats here, since many laptops' GPUs have none";
            problems.push(self.map().error(at, message).warning());
        }
    }

    fn vulkan(&self, mut tokens: Vec<Token>, problems: &mut Vec<Problem>) -> Result<Compiled, Vec<Message>> {
        modernise::fix_specialisation_constants(&mut tokens);
        layouts::settle_group_size(&mut tokens);
        let mut tokens = images::rewrite(tokens, self.written);
        modernise::rename_reserved(&mut tokens, false);
        self.narrow_doubles(&mut tokens, problems);
        let version = self.code.version;
        let directive = if version.declared.is_some() { version.directive() } else { "#version 450".to_owned() };
        self.run(directive, tokens, Target::Vulkan)
    }

    /// A channel is 2D until sampling it fails, and then it is tried as a cube map.
    fn shadertoy(&self, tokens: &[Token], problems: &mut Vec<Problem>) -> Result<Compiled, Vec<Message>> {
        let mut cubes = Vec::new();
        let mut first_errors = None;
        loop {
            let mut wrapped = tokens.to_vec();
            prelude::wrap_shadertoy(&mut wrapped, &cubes, self.sources.is_pass);
            let mut warnings = Vec::new();
            let errors = match self.opengl(wrapped.clone(), &mut warnings) {
                Ok(compiled) => {
                    problems.append(&mut warnings);
                    return Ok(compiled);
                }
                Err(errors) => errors,
            };
            let Some(failed_call) =
                errors.iter().find(|error| error.problem.message.contains("no matching overloaded"))
            else {
                return Err(errors);
            };
            let channel =
                failed_call.token.and_then(|token| prelude::channel_near(&wrapped, (token + 3).min(wrapped.len())));
            match channel {
                Some(channel) if !cubes.contains(&channel) => cubes.push(channel),
                _ => return Err(first_errors.unwrap_or(errors)),
            }
            first_errors.get_or_insert(errors);
        }
    }

    /// Drivers are more lenient than the specification, so the picture comes from a lenient compile
    /// in a late version, and a strict check in the shader's own version supplies warnings.
    fn opengl(&self, tokens: Vec<Token>, problems: &mut Vec<Problem>) -> Result<Compiled, Vec<Message>> {
        let mut modern = images::rewrite(tokens.clone(), self.written);
        modernise::rename_reserved(&mut modern, true);
        prelude::declare_fixed_function(&mut modern, self.stage);
        modernise::replace_old_words(&mut modern, self.stage);
        if self.stage != Stage::Fragment {
            layouts::take_bias_for_level(&mut modern);
        }
        self.narrow_doubles(&mut modern, problems);
        // Nothing says which desktop version a host puts before the file, so there is none to hold it to.
        let version_is_unknown = self.code.version.is_left_to_host() && !self.code.version.es;
        // glslang knows geometry stages only from 1.50 on, and the old extension has a warning of its own.
        let is_old_geometry = self.stage == Stage::Geometry && self.code.version.number < 150;
        if self.is_generated() || is_old_geometry {
            return self.run_modern(modern);
        }
        let compiled = match self.run_modern(modern.clone()) {
            Ok(compiled) => compiled,
            Err(errors) => match self.with_sizes_fitted(&modern, &errors, problems) {
                Some(outcome) => return outcome,
                None if version_is_unknown => return Err(errors),
                None => self.with_numbers_as_truth(&modern, errors)?,
            },
        };
        if !version_is_unknown {
            self.check_strictly(tokens, problems)?;
        }
        Ok(compiled)
    }

    /// glslang takes three times as long to build the tables of 4.60 as those of 4.00, which most shaders get by with.
    fn run_modern(&self, tokens: Vec<Token>) -> Result<Compiled, Vec<Message>> {
        let may_get_by = self.stage.is_vertex_or_fragment() && (self.code.version.number <= 400 || self.is_generated());
        if may_get_by && let Ok(compiled) = self.run("#version 400".to_owned(), tokens.clone(), Target::OpenGl) {
            return Ok(compiled);
        }
        self.run("#version 460".to_owned(), tokens, Target::OpenGl)
    }

    /// None unless the errors are of a kind that NVIDIA's driver would let pass. One may hide the next.
    fn with_sizes_fitted(
        &self,
        tokens: &[Token],
        errors: &[Message],
        problems: &mut Vec<Problem>,
    ) -> Option<Result<Compiled, Vec<Message>>> {
        const MOST_TRIES: usize = 24;
        let version = self.own_version();
        if version.declared.is_some() || version.es {
            return None;
        }
        let mended = |tokens: &[Token], errors: &[Message]| {
            sizes::fit(tokens, errors).or_else(|| with_conditions_compared(tokens, errors))
        };
        let (mut tokens, mut warnings) = mended(tokens, errors)?;
        for _ in 0..MOST_TRIES {
            let outcome = self.run_modern(tokens.clone());
            let next = outcome.as_ref().err().and_then(|errors| mended(&tokens, errors));
            let Some((fitted, more_warnings)) = next else {
                problems.extend(warnings.into_iter().filter(|_| outcome.is_ok()));
                return Some(outcome);
            };
            tokens = fitted;
            warnings.extend(more_warnings);
        }
        None
    }

    /// A second try, of which the strict check will warn.
    fn with_numbers_as_truth(&self, tokens: &[Token], errors: Vec<Message>) -> Result<Compiled, Vec<Message>> {
        match with_conditions_compared(tokens, &errors) {
            Some((compared, _)) => self.run_modern(compared).map_err(|_| errors),
            None => Err(errors),
        }
    }

    fn own_version(&self) -> Version {
        let version = self.code.version;
        // Nothing in a WebGL vertex stage need say that it is ES. Its partner does.
        let says_nothing = version.declared.is_none() && !version.es;
        if self.sources.dialect == Dialect::Es && says_nothing {
            Version { number: 100, es: true, ..version }
        } else {
            version
        }
    }

    /// What the shader's own version forbids is a warning, unless only an ES driver would be given the shader.
    fn check_strictly(&self, mut tokens: Vec<Token>, problems: &mut Vec<Problem>) -> Result<(), Vec<Message>> {
        let version = self.own_version();
        let mut label = version.label();
        if version == Version::WEBGL_2_BY_HOST {
            prelude::map_webgl_1(&mut tokens, self.stage);
        }
        // From 1.40 on, glslang aborts on these names instead of judging them.
        let lacks_old_lookups = !version.es && version.number >= 140;
        if lacks_old_lookups && let Some(old) = modernise::replace_old_lookups(&mut tokens) {
            let message =
                format!("'{}' is an old name that macOS's driver rejects in {label}; write 'texture'", old.text);
            problems.push(self.map().error(old.at, message).warning());
        }

        let Err(mut errors) = self.run(version.directive(), tokens, Target::CheckOnly) else { return Ok(()) };
        errors.retain(|error| !error.problem.bad_input);
        if version.only_es && !errors.iter().all(is_tolerated_in_webgl) {
            errors.retain(|error| !is_tolerated_in_webgl(error));
            return Err(errors);
        }

        if version.declared.is_some() {
            errors.truncate(5);
        } else {
            errors.truncate(1);
            label = format!("with no #version, {label}");
        }
        for Message { problem, .. } in errors {
            let message = format!("{label} forbids this, so some drivers will reject it: {}", problem.message);
            problems.push(Problem { message, ..problem.warning() });
        }
        Ok(())
    }

    fn is_generated(&self) -> bool {
        self.code.version == generated::VERSION
    }
}

/// The tokens with each number that stands for a condition compared with 0, and a warning for each.
fn with_conditions_compared(tokens: &[Token], errors: &[Message]) -> Option<(Vec<Token>, Vec<Problem>)> {
    let of_conditions = errors.iter().filter(|error| hints::is_of_a_condition(&error.problem.message));
    let compared = modernise::compare_conditions(tokens, of_conditions.clone().filter_map(|error| error.token))?;
    let message = "only some drivers take a number for a condition";
    let warning = |error: &Message| Problem { message: message.to_owned(), ..error.problem.clone() }.warning();
    Some((compared, of_conditions.map(warning).collect()))
}

/// WebGL lets globals start from uniforms, and libraries such as three.js add the precision line.
fn is_tolerated_in_webgl(error: &Message) -> bool {
    let message = &error.problem.message;
    message.contains("initializer") || message.contains("default precision")
}
