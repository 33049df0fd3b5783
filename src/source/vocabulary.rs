//! The words that GLSL and WGSL bring with them.

use std::collections::HashMap;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Glsl,
    Wgsl,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Type,
    Function,
    Variable,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub class: Class,
    pub signature: String,
    pub about: &'static str,
}

const GLSL_KEYWORDS: &str = "attribute break case centroid const continue default discard do else false flat for highp \
    if in inout invariant layout lowp mediump noperspective out precision return smooth struct switch true uniform \
    varying while";
const GLSL_TYPES: &str = "void bool int uint float double vec2 vec3 vec4 ivec2 ivec3 ivec4 uvec2 uvec3 uvec4 bvec2 bvec3 \
    bvec4 mat2 mat3 mat4 mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 mat4x2 mat4x3 mat4x4 sampler1D sampler2D sampler3D \
    samplerCube sampler2DArray sampler2DShadow samplerCubeShadow";
const WGSL_KEYWORDS: &str = "alias break case const continue continuing default discard else false fn for if let loop \
    override return struct switch true var while uniform private storage vertex fragment builtin location group binding \
    interpolate";
const WGSL_TYPES: &str = "bool i32 u32 f32 vec2 vec3 vec4 vec2f vec3f vec4f vec2i vec3i vec4i vec2u vec3u vec4u mat2x2 \
    mat3x3 mat4x4 mat2x2f mat3x3f mat4x4f array sampler texture_2d texture_cube texture_depth_2d";

/// One line each: the languages (`g`, `w` or both), the signature, and what it does.
const BUILT_INS: &str = include_str!("../../assets/built-ins.txt");

fn build(language: Language) -> HashMap<&'static str, Entry> {
    let (keywords, types, letter) = match language {
        Language::Glsl => (GLSL_KEYWORDS, GLSL_TYPES, 'g'),
        Language::Wgsl => (WGSL_KEYWORDS, WGSL_TYPES, 'w'),
    };
    let plain = |list: &'static str, class| {
        list.split_whitespace().map(move |word| (word, Entry { class, signature: String::new(), about: "" }))
    };
    let described = BUILT_INS.lines().filter_map(|line| {
        let [languages, signature, about] = line.splitn(3, " | ").collect::<Vec<_>>()[..] else { return None };
        let name = signature.split('(').next()?.rsplit(' ').next()?;
        let class = if signature.contains('(') { Class::Function } else { Class::Variable };
        languages.contains(letter).then(|| (name, Entry { class, signature: signature.to_owned(), about }))
    });
    plain(keywords, Class::Keyword).chain(plain(types, Class::Type)).chain(described).collect()
}

pub fn of(language: Language) -> &'static HashMap<&'static str, Entry> {
    static ALL: LazyLock<[HashMap<&str, Entry>; 2]> = LazyLock::new(|| [Language::Glsl, Language::Wgsl].map(build));
    &ALL[language as usize]
}
