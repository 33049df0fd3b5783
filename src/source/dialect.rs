//! The conventions a program follows, and how GLSL gives its own away.

use serde::{Deserialize, Serialize};

use super::outline::{Declaration, Role, Storage};
use super::stage::Stage;
use super::words::listed;
use super::{Code, Unit};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Dialect {
    #[default]
    OpenGl,
    Es,
    Vulkan,
    Shadertoy,
    Wgsl,
}

impl Dialect {
    /// Pictures and images start at the bottom, and clip depth at -1.
    pub fn is_opengl(self) -> bool {
        !matches!(self, Self::Vulkan | Self::Wgsl)
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::OpenGl => "OpenGL GLSL",
            Self::Es => "GLSL ES",
            Self::Vulkan => "Vulkan GLSL",
            Self::Shadertoy => "Shadertoy",
            Self::Wgsl => "WGSL",
        }
    }
}

#[derive(Default)]
struct Signs {
    only_vulkan: bool,
    only_opengl: bool,
    unlike_vulkan: bool,
    like_vulkan: bool,
    es: bool,
    shadertoy: bool,
}

fn is_loose_uniform(found: &Declaration, outline: &[Declaration]) -> bool {
    let opaque = ["sampler", "texture", "image", "subpass"].iter().any(|word| found.type_name.contains(word));
    let is_block = outline.iter().any(|block| block.role == Role::Block && block.name == found.type_name);
    found.role == Role::Global && found.storage == Storage::Uniform && !opaque && !is_block
}

impl Signs {
    fn add(&mut self, unit: &Unit) {
        let Code::Glsl(code) = &unit.code else {
            self.only_vulkan = true;
            return;
        };
        let mentions = |list: &str| code.tokens.iter().any(|token| listed(list, &token.text));
        let qualifies =
            |name: &str| code.tokens.windows(3).any(|w| listed("( ,", &w[0].text) && w[1].is(name) && w[2].is("="));
        let defines = |name: &str| unit.outline.iter().any(|found| found.role == Role::Function && found.name == name);
        let unplaced = |found: &Declaration| found.role == Role::Global && found.location.is_none();
        let crosses = |found: &Declaration| matches!(found.storage, Storage::In | Storage::Out | Storage::Varying);
        let split_textures = unit.outline.iter().any(|found| listed("sampler texture2D textureCube", &found.type_name));

        self.only_vulkan |=
            qualifies("set") || split_textures || mentions("push_constant constant_id gl_VertexIndex gl_InstanceIndex");
        self.only_opengl |= unit.outline.iter().any(|found| is_loose_uniform(found, &unit.outline))
            || mentions("gl_VertexID gl_InstanceID gl_FragColor varying attribute");
        self.unlike_vulkan |= code.version.number < 450 || code.version.core;
        self.unlike_vulkan |=
            (mentions("uniform") && !qualifies("binding")) || unit.outline.iter().any(|d| unplaced(d) && crosses(d));
        self.like_vulkan |= code.version.number >= 450
            && qualifies("binding")
            && code.extensions.iter().any(|extension| extension.name == "GL_ARB_separate_shader_objects");
        self.es |= code.version.es;
        self.shadertoy |= unit.stage == Stage::Fragment && defines("mainImage") && !defines("main");
    }
}

/// GLSL 4.50 that is valid in both APIs counts as Vulkan, unless it says `core`.
pub fn of_glsl<'a>(units: impl Iterator<Item = &'a Unit>) -> Dialect {
    let mut signs = Signs::default();
    units.for_each(|unit| signs.add(unit));
    if signs.shadertoy {
        Dialect::Shadertoy
    } else if signs.only_vulkan || (!signs.only_opengl && (signs.like_vulkan || !signs.unlike_vulkan)) {
        Dialect::Vulkan
    } else if signs.es {
        Dialect::Es
    } else {
        Dialect::OpenGl
    }
}
