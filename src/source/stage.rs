//! Telling a file's stage from its name or, failing that, its content.

use std::path::{Path, PathBuf};

use super::files::{Files, extension, file_name};
use super::lexer::{self, Token};
use super::outline::{self, Role};
use super::words::{self, listed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub enum Stage {
    Vertex,
    Fragment,
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Self::Vertex => "vertex",
            Self::Fragment => "fragment",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    One(Stage),
    Both,
    /// A stage that cannot be drawn, and the line that gives it away.
    Unsupported(&'static str, u32),
    /// An include, or no shader at all.
    NoStage,
}

const VERTEX: &str = "vert vertex vs vsh vertexshader vshader vp vtx glslv";
const FRAGMENT: &str = "frag fragment fs fsh fragmentshader fshader fp ps psh pixel pixelshader glslf";
/// A stage, its extensions, and words that give it away.
const UNSUPPORTED: [(&str, &str, &str); 3] = [
    ("geometry", "geom gs gsh", "EmitVertex EndPrimitive max_vertices"),
    ("tessellation", "tesc tese tcs tes", "gl_TessCoord gl_TessLevelOuter gl_out"),
    ("compute", "comp cs", "local_size_x gl_GlobalInvocationID"),
];
pub const SPIRV_MAGIC: u32 = 0x0723_0203;

pub fn shader_extensions() -> Vec<&'static str> {
    let others = "glsl wgsl spv vk essl shader geom gs comp tesc tese";
    [VERTEX, FRAGMENT, others].iter().flat_map(|list| list.split(' ')).collect()
}

pub fn has_shader_extension(path: &Path) -> bool {
    shader_extensions().contains(&extension(path).as_str())
}

fn stage_of_word(word: &str) -> Option<Stage> {
    [(VERTEX, Stage::Vertex), (FRAGMENT, Stage::Fragment)]
        .iter()
        .find(|(list, _)| listed(list, word))
        .map(|found| found.1)
}

/// The stage that a file name gives, and what is left of the name: partners leave the same.
pub fn read_name(path: &Path) -> (Option<Stage>, String) {
    let mut words = words::split(&file_name(path));
    while words.last().is_some_and(|word| listed("glsl wgsl spv vk essl shader txt", word)) {
        words.pop();
    }
    let marked = words.iter().enumerate().rev().find_map(|(index, word)| Some((index, stage_of_word(word)?)));
    if let Some((index, stage)) = marked {
        words.remove(index);
        return (Some(stage), words.concat());
    }
    let stem = words.concat();
    let run_together = ["vertex", "fragment", "vert", "frag"]
        .iter()
        .find_map(|word| Some((stage_of_word(word), stem.strip_suffix(word)?)));
    run_together.map_or((None, stem.clone()), |(stage, rest)| (stage, rest.to_owned()))
}

pub fn is_spirv(bytes: &[u8]) -> bool {
    bytes.starts_with(&SPIRV_MAGIC.to_le_bytes())
}

pub fn is_wgsl(path: &Path) -> bool {
    extension(path) == "wgsl"
}

pub fn recognise(path: &Path, bytes: &[u8]) -> Holds {
    let by_name = read_name(path).0.map(Holds::One);
    if is_spirv(bytes) {
        return spirv_stage(bytes).or(by_name).unwrap_or(Holds::NoStage);
    }
    let tokens = lexer::code_tokens(&super::text::decode(bytes), 0);
    if is_wgsl(path) {
        return wgsl_stages(&tokens).or(by_name).unwrap_or(Holds::NoStage);
    }
    if let Some(unsupported) = unsupported_stage(&extension(path), &tokens) {
        return unsupported;
    }
    if let Some(stage) = stage_of_word(&extension(path)) {
        return Holds::One(stage);
    }
    let mentions = |list: &str| tokens.iter().any(|token| listed(list, &token.text));
    if !outline::glsl(&tokens).iter().any(|found| found.role == Role::Function && listed("main mainImage", &found.name))
    {
        Holds::NoStage
    } else if mentions("gl_Position") {
        Holds::One(Stage::Vertex)
    } else if mentions("mainImage gl_FragColor gl_FragCoord gl_FragData discard") {
        Holds::One(Stage::Fragment)
    } else {
        by_name.unwrap_or(Holds::One(Stage::Fragment))
    }
}

/// The geometry and tessellation shaders that a course's program would run after this vertex shader.
pub fn middle_stages(files: &Files, vertex: &Path) -> Vec<(PathBuf, &'static str)> {
    let named_alike = |(stage, extensions, _): &(&'static str, &'static str, &str)| {
        extensions
            .split(' ')
            .map(|extension| vertex.with_extension(extension))
            .find(|path| files.exists(path))
            .zip(Some(*stage))
    };
    UNSUPPORTED[..2].iter().filter_map(named_alike).collect()
}

fn unsupported_stage(extension: &str, tokens: &[Token]) -> Option<Holds> {
    UNSUPPORTED.iter().find_map(|(stage, extensions, words)| {
        let line = tokens.iter().find(|token| listed(words, &token.text)).map(|token| token.at.line);
        Some(Holds::Unsupported(stage, line.or(listed(extensions, extension).then_some(1))?))
    })
}

fn wgsl_stages(tokens: &[Token]) -> Option<Holds> {
    let line =
        |name: &str| tokens.windows(2).find(|pair| pair[0].is("@") && pair[1].is(name)).map(|pair| pair[0].at.line);
    match (line("vertex"), line("fragment")) {
        (Some(_), Some(_)) => Some(Holds::Both),
        (Some(_), None) => Some(Holds::One(Stage::Vertex)),
        (None, Some(_)) => Some(Holds::One(Stage::Fragment)),
        (None, None) => line("compute").map(|line| Holds::Unsupported("compute", line)),
    }
}

pub fn spirv_words(bytes: &[u8]) -> Vec<u32> {
    bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()
}

fn spirv_stage(bytes: &[u8]) -> Option<Holds> {
    const ENTRY_POINT: u32 = 15;
    let (words, mut at, mut models) = (spirv_words(bytes), 5, Vec::new());
    while let Some(word) = words.get(at) {
        if word & 0xffff == ENTRY_POINT {
            models.extend(words.get(at + 1).copied());
        }
        at += (word >> 16).max(1) as usize;
    }
    Some(match (models.contains(&0), models.contains(&4), models.first()?) {
        (true, true, _) => Holds::Both,
        (true, false, _) => Holds::One(Stage::Vertex),
        (false, true, _) => Holds::One(Stage::Fragment),
        (_, _, 1 | 2) => Holds::Unsupported("tessellation", 1),
        (_, _, 3) => Holds::Unsupported("geometry", 1),
        _ => Holds::Unsupported("compute", 1),
    })
}

#[test]
fn partners_leave_the_same_name() {
    let pairs = [
        ("phongVertex.glsl", "phongFragment.glsl"),
        ("X.VERT", "x.frag"),
        ("simpleVS.glsl", "simplePS.glsl"),
        ("2.2.basic_lighting.vs", "2.2.basic_lighting.fs"),
        ("vertex_color.vert.glsl", "vertex_color.frag.glsl"),
        ("BlinnVert.spv", "Blinn.frag"),
        ("vertexShader.glsl", "fragmentShader.glsl"),
        ("Simple.vertexshader", "Simple.fragmentshader"),
    ];
    for (vertex, fragment) in pairs {
        let (vertex, fragment) = (read_name(Path::new(vertex)), read_name(Path::new(fragment)));
        assert_eq!((vertex.0, fragment.0), (Some(Stage::Vertex), Some(Stage::Fragment)));
        assert_eq!(vertex.1, fragment.1);
    }
}
