//! Bytes to tokens: encodings, includes, the source map and pairing. It knows no compiler.

pub mod dialect;
pub mod files;
pub mod lexer;
pub mod map;
pub mod outline;
pub mod pairing;
pub mod preprocess;
pub mod stage;
pub mod text;
pub mod version;
pub mod vocabulary;
pub mod words;

use std::path::{Path, PathBuf};

pub use self::dialect::Dialect;
pub use self::files::Files;
use self::map::FileId;
use self::outline::Declaration;
pub use self::pairing::Stages;
use self::preprocess::{Gathered, Preprocessed, preprocess};
pub use self::stage::Stage;
use crate::limits;
use crate::problem::{Problem, Result};

#[derive(Clone, Debug, PartialEq)]
pub enum Code {
    Glsl(Preprocessed),
    /// The text is in the source map.
    Wgsl,
    Spirv(Vec<u32>),
}

#[derive(Clone, Debug)]
pub struct Unit {
    pub stage: Stage,
    pub file: FileId,
    pub code: Code,
    pub outline: Vec<Declaration>,
}

/// All that compiling a program needs, so that it needs no disk.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    pub dialect: Dialect,
    pub vertex: Option<Unit>,
    pub fragment: Option<Unit>,
    pub gathered: Gathered,
    pub errors: Vec<Problem>,
    /// Geometry and tessellation shaders that are named like the vertex shader, and the kind of each.
    pub left_out: Vec<(PathBuf, &'static str)>,
}

impl Sources {
    pub fn load(files: &Files, stages: &Stages, dialect: Option<Dialect>) -> Self {
        let mut sources = Self::default();
        for (stage, path) in [(Stage::Vertex, &stages.vertex), (Stage::Fragment, &stages.fragment)] {
            let Some(path) = path else { continue };
            match read_unit(files, &files::tidy(path), stage, dialect == Some(Dialect::Vulkan), &mut sources.gathered) {
                Ok(unit) if stage == Stage::Vertex => sources.vertex = Some(unit),
                Ok(unit) => sources.fragment = Some(unit),
                Err(problem) => sources.errors.push(problem),
            }
        }
        sources.left_out = stages.vertex.iter().flat_map(|vertex| stage::middle_stages(files, vertex)).collect();
        let wgsl = sources.units().filter(|unit| unit.code == Code::Wgsl).count();
        if wgsl > 0 && wgsl < sources.units().count() {
            sources.errors.push(Problem::input(stages.paths()[0], "both stages must be WGSL, or neither"));
        }
        sources.dialect =
            if wgsl > 0 { Dialect::Wgsl } else { dialect.unwrap_or_else(|| dialect::of_glsl(sources.units())) };
        let asks_for_vulkan = || sources.gathered.map.files().iter().any(|file| file.text.contains("VULKAN"));
        if dialect.is_none() && sources.dialect == Dialect::Vulkan && asks_for_vulkan() {
            return Self::load(files, stages, Some(Dialect::Vulkan));
        }
        sources
    }

    pub fn units(&self) -> impl Iterator<Item = &Unit> {
        self.vertex.iter().chain(&self.fragment)
    }
}

fn read_unit(files: &Files, path: &Path, stage: Stage, vulkan: bool, gathered: &mut Gathered) -> Result<Unit> {
    gathered.wanted.insert(path.to_path_buf());
    let bytes = files.read(path, limits::SOURCE_BYTES)?;
    if stage::is_spirv(&bytes) {
        let code = Code::Spirv(stage::spirv_words(&bytes));
        return Ok(Unit { stage, file: gathered.map.add(path, ""), code, outline: Vec::new() });
    }
    if files::extension(path) == "spv" {
        return Err(Problem::input(path, "this is not SPIR-V: it lacks the format's first four bytes"));
    }
    let text = text::decode(&bytes);
    let file = gathered.map.add(path, &text);
    if stage::is_wgsl(path) {
        return Ok(Unit { stage, file, code: Code::Wgsl, outline: outline::wgsl(&lexer::code_tokens(&text, file)) });
    }
    let code = preprocess(files, file, vulkan, gathered)?;
    Ok(Unit { stage, file, outline: outline::glsl(&code.tokens), code: Code::Glsl(code) })
}
