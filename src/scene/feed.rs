//! Everything that the scene can give to a uniform or an attribute.

use glam::{Vec4, vec4};
use serde::{Deserialize, Serialize};

/// What sort of value a feed gives.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Anything,
    Matrix,
    Number,
    Vector,
    NumberOrVector,
}

macro_rules! feeds {
    ($($variant:ident $name:literal $form:ident $meaning:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        pub enum Feed {
            $(#[serde(rename = $name)] $variant,)*
        }

        impl Feed {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];
            const ABOUT: &[(&str, Form, &str)] = &[$(($name, Form::$form, $meaning),)*];
        }
    };
}

feeds! {
    Manual "manual" Anything "a value of its own",
    Model "model" Matrix "the model matrix",
    View "view" Matrix "the view matrix",
    Projection "projection" Matrix "the projection matrix",
    ModelView "model-view" Matrix "the model-view matrix",
    ViewProjection "view-projection" Matrix "the view-projection matrix",
    ModelViewProjection "model-view-projection" Matrix "the model-view-projection matrix",
    InverseModel "inverse-model" Matrix "the inverse model matrix",
    InverseView "inverse-view" Matrix "the inverse view matrix",
    InverseProjection "inverse-projection" Matrix "the inverse projection matrix",
    InverseModelView "inverse-model-view" Matrix "the inverse model-view matrix",
    InverseViewProjection "inverse-view-projection" Matrix "the inverse view-projection matrix",
    InverseModelViewProjection "inverse-model-view-projection" Matrix "the inverse model-view-projection matrix",
    NormalWorld "world-normal-matrix" Matrix "the matrix that takes normals to world space",
    NormalEye "eye-normal-matrix" Matrix "the matrix that takes normals to eye space",
    ShadowViewProjection "shadow-view-projection" Matrix "the view-projection matrix of the first light",
    ShadowModelViewProjection "shadow-model-view-projection" Matrix "the model-view-projection matrix of the first light",
    Viewport "viewport" Matrix "the matrix from -1..1 to the picture's pixels",
    Eye "camera.position" Vector "the camera's position",
    Target "camera.target" Vector "the point that the camera looks at",
    Forward "camera.forward" Vector "the way that the camera looks",
    Right "camera.right" Vector "the camera's right",
    Up "camera.up" Vector "the camera's up",
    Near "camera.near" Number "the camera's near distance",
    Far "camera.far" Number "the camera's far distance",
    HalfWidth "camera.half-width" Number "half the width of the camera's near plane",
    HalfHeight "camera.half-height" Number "half the height of the camera's near plane",
    Resolution "resolution" Vector "the picture's size",
    Aspect "aspect" Number "the picture's width over its height",
    Time "time" Number "the time in seconds",
    TimeStep "time-step" Number "the time between frames",
    FrameNumber "frame" Number "the frame's number",
    Mouse "mouse" Vector "the mouse's position",
    FirstPass "first-pass" Number "whether this is the first pass",
    Date "date" Vector "the date",
    TextureSize "texture.size" Vector "a texture's size",
    TexelSize "texture.texel-size" Vector "the size of a texture's texel",
    LightCount "light.count" Number "the number of lights",
    LightKind "light.type" Number "a light's kind",
    LightOn "light.enabled" Number "whether a light is on",
    LightSelector "light.selector" Vector "a light's kind, one component for each",
    LightPosition "light.position" Vector "a light's position",
    LightDirection "light.direction" Vector "a light's direction",
    LightHalfVector "light.half-vector" Vector "the vector halfway between a light and the eye",
    LightColor "light.color" NumberOrVector "a light's colour",
    LightAmbient "light.ambient" NumberOrVector "a light's ambient colour",
    LightIntensity "light.intensity" Number "a light's intensity",
    LightConstant "light.constant" Number "a light's constant attenuation",
    LightLinear "light.linear" Number "a light's linear attenuation",
    LightQuadratic "light.quadratic" Number "a light's quadratic attenuation",
    LightAttenuation "light.attenuation" Vector "a light's three attenuations",
    LightRange "light.range" Number "a light's range",
    LightInner "light.inner-cone" Number "a spot's inner cone",
    LightOuter "light.outer-cone" Number "a spot's outer cone",
    LightCones "light.cones" Vector "a spot's two cones",
    LightConesAndDecay "light.cones-and-decay" Vector "a spot's cones and decay",
    Color "material.color" Vector "the material's colour",
    AmbientColor "material.ambient" Vector "the material's ambient colour",
    Specular "material.specular" Vector "the material's specular colour",
    Emission "material.emission" Vector "the material's emission",
    Shininess "material.shininess" Number "the material's shininess",
    Roughness "material.roughness" Number "the material's roughness",
    Metallic "material.metallic" Number "how metallic the material is",
    Opacity "material.opacity" Number "the material's opacity",
    Ambient "ambient" Vector "the scene's ambient light",
    Horizon "environment.horizon" Vector "the light from the horizon",
    SideRight "environment.+x" Vector "the light from +X",
    SideLeft "environment.-x" Vector "the light from -X",
    Sky "environment.+y" Vector "the light from above",
    Ground "environment.-y" Vector "the light from below",
    SideFront "environment.+z" Vector "the light from +Z",
    SideBack "environment.-z" Vector "the light from -Z",
    Harmonic0 "harmonic.1" Vector "a spherical harmonic of the environment",
    HarmonicX "harmonic.x" Vector "a spherical harmonic of the environment",
    HarmonicY "harmonic.y" Vector "a spherical harmonic of the environment",
    HarmonicZ "harmonic.z" Vector "a spherical harmonic of the environment",
    HarmonicXy "harmonic.xy" Vector "a spherical harmonic of the environment",
    HarmonicYz "harmonic.yz" Vector "a spherical harmonic of the environment",
    HarmonicZx "harmonic.zx" Vector "a spherical harmonic of the environment",
    HarmonicXxYy "harmonic.xx-yy" Vector "a spherical harmonic of the environment",
    HarmonicZz "harmonic.3zz-1" Vector "a spherical harmonic of the environment",
}

impl Feed {
    pub fn name(self) -> &'static str {
        Self::ABOUT[self as usize].0
    }

    /// In plain words, to follow "it is".
    pub fn meaning(self) -> &'static str {
        Self::ABOUT[self as usize].2
    }

    /// Its meaning without the article, as a label.
    pub fn in_brief(self) -> &'static str {
        self.meaning().trim_start_matches("the ").trim_start_matches("a ")
    }

    pub fn form(self) -> Form {
        Self::ABOUT[self as usize].1
    }

    /// The feed so many places after this one, within a run of `length`.
    pub fn nth(self, index: usize, length: usize) -> Option<Self> {
        (index < length).then(|| Self::ALL[self as usize + index])
    }

    /// Whether it takes its value from one light.
    pub fn is_light(self) -> bool {
        (Self::LightKind..=Self::LightConesAndDecay).contains(&self)
    }

    pub fn places_light(self) -> bool {
        matches!(self, Self::LightPosition | Self::LightDirection)
    }

    pub fn is_material(self) -> bool {
        (Self::Color..=Self::Opacity).contains(&self)
    }

    pub fn is_attenuation(self) -> bool {
        (Self::LightConstant..=Self::LightRange).contains(&self)
    }

    pub fn is_cone(self) -> bool {
        (Self::LightInner..=Self::LightConesAndDecay).contains(&self)
    }

    /// Whether it is light that belongs to no one lamp.
    pub fn is_ambient(self) -> bool {
        self >= Self::Ambient
    }

    pub fn is_environment(self) -> bool {
        self >= Self::Horizon
    }

    /// Whether a host program always sets it, so that an initialiser is only a placeholder.
    pub fn overrides_initialiser(self) -> bool {
        self <= Self::LightCount
    }

    /// Whether a screen effect that reads it changes as the camera moves.
    pub fn follows_camera(self) -> bool {
        (Self::InverseView..=Self::InverseModelViewProjection).contains(&self) || (Self::Eye..=Self::Up).contains(&self)
    }

    pub fn is_animated(self) -> bool {
        matches!(self, Self::Time | Self::FrameNumber | Self::Date)
    }

    pub fn projects(self) -> bool {
        matches!(
            self,
            Self::Projection
                | Self::ViewProjection
                | Self::ModelViewProjection
                | Self::ShadowViewProjection
                | Self::ShadowModelViewProjection
        )
    }

    /// Whether a shader that reads it sees the mesh through a lens, be it one that it builds itself.
    pub fn is_of_a_lens(self) -> bool {
        self.projects() || self == Self::HalfHeight
    }

    /// Whether it takes a vector to eye space.
    pub fn enters_eye_space(self) -> bool {
        matches!(self, Self::View | Self::ModelView | Self::NormalEye)
    }

    pub fn is_colour(self) -> bool {
        let harmonic_change = self > Self::Harmonic0;
        matches!(
            self,
            Self::LightColor | Self::LightAmbient | Self::Color | Self::AmbientColor | Self::Specular | Self::Emission
        ) || (self >= Self::Ambient && !harmonic_change)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Semantic {
    Position,
    Normal,
    Uv,
    Color,
    Tangent,
    Bitangent,
    /// (x, y, u, v).
    PositionAndUv,
    /// (0, 0, 0, 1).
    Zero,
    /// The identity matrix. A vector gets the column that its name gives, or else the first, which suits bone
    /// weights and scales.
    Identity,
    /// These three are for a host that keeps a material in each vertex. All vertices get the same.
    Ambient,
    Specular,
    Shininess,
}

impl Semantic {
    pub const ALL: [Self; 12] = [
        Self::Position,
        Self::Normal,
        Self::Uv,
        Self::Color,
        Self::Tangent,
        Self::Bitangent,
        Self::PositionAndUv,
        Self::Zero,
        Self::Identity,
        Self::Ambient,
        Self::Specular,
        Self::Shininess,
    ];

    /// What those from `Ambient` on hold, in their order.
    pub const MATERIAL: [Vec4; 3] = [vec4(0.15, 0.15, 0.15, 1.0), vec4(0.5, 0.5, 0.5, 1.0), Vec4::splat(32.0)];

    /// Its place in `MATERIAL`.
    pub fn part_of_material(self) -> Option<usize> {
        (self as usize).checked_sub(Self::Ambient as usize)
    }

    pub fn name(self) -> String {
        crate::source::words::split(&format!("{self:?}")).join("-")
    }
}
