//! The words that courses use for things. This file is only data: adding a word touches no logic.
//!
//! A list holds lower-case words with spaces between. Names are split at underscores, digits and capitals, and
//! matched by whole words. A list marked "spelt" is matched against all of a name's words, run together.

use std::f64::consts::PI;

use super::channel::Channel;
use crate::scene::feed::Semantic;
use crate::scene::image::generated::Map;

/// What stands before a name and says nothing of its meaning.
pub const PREFIXES: &str = "u uni uniform i in gl g f v my";
/// These two are matched against a name as it is written, before it is split.
pub const LIBRARY_PREFIXES: &str = "p3d_";
pub const TYPE_SUFFIXES: &str = "1f 2f 3f 4f 2fv 3fv 4fv";
/// Words that courses join with no capital or underscore.
pub const RUN_TOGETHER: &str = "light lights lighting pos posn position dir direction col color colour ambient \
                                diffuse specular intensity material enable use num used spot point cutoff";
pub const SPACES: &str = "world worldspace ws w space wc local";
pub const COLOUR: &str = "color colors colour colours col rgb tint";
pub const POSITION: &str = "position positions pos posn location loc place origin";
pub const DIRECTION: &str = "dir direction";
pub const AMBIENT: &str = "ambient amb";
/// A struct with such a name holds a bit of everything, as a block does, and is not one light.
pub const CATCH_ALLS: &str = "uniforms params parameters globals scene ubo gubo";
/// A block whose name starts so describes its members.
pub const DESCRIPTIVE_BLOCKS: &str = "light material";

pub mod window {
    /// Spelt, once the fillers are dropped.
    pub const TIME: &str = "time";
    pub const TIME_FILLERS: &str = "elapsed current global total app seconds secs s in";
    /// Spelt.
    pub const OTHER_TIMES: &str = "t seconds elapsed";
    /// Spelt.
    pub const TIME_STEP: &str = "timedelta deltatime dt timestep frametime";
    /// Spelt.
    pub const FRAME_NUMBER: &str = "frame framecount frameindex framenumber";
    /// Spelt, once the fillers are dropped.
    pub const RESOLUTION: &str = "resolution res dimensions";
    pub const RESOLUTION_FILLERS: &str = "screen window viewport canvas src";
    /// Spelt.
    pub const OTHER_RESOLUTIONS: &str = "screensize windowsize viewportsize canvassize viewport screen";
    /// Spelt.
    pub const FIRST_PASS: &str = "firstpass basepass";
    pub const FIRST_PASS_FILLERS: &str = "is";
    /// Spelt.
    pub const ASPECT: &str = "aspect aspectratio";
    /// Spelt.
    pub const MOUSE: &str = "mouse cursor";
}

/// All but the first are spelt, once the words for the camera are dropped.
pub mod camera {
    pub const CAMERA: &str = "camera cam eye view viewer";
    pub const EYE: &str = "campos eyepos viewpos camerapos";
    pub const TARGET: &str = "target center centre lookat";
    /// These need no word for the camera beside them.
    pub const LONE_TARGET: &str = "ref lookat";
    pub const FORWARD: &str = "dir direction forward front";
    pub const RIGHT: &str = "right";
    pub const UP: &str = "up";
    pub const NEAR: &str = "near";
    pub const FAR: &str = "far";
    pub const PLANE_FILLERS: &str = "plane clip z";
    /// Not spelt. These settle which of two points in a highlight is the eye.
    pub const HINTS: &str = "camera cam eye view viewer observer kamera camara oeil olho ojo occhio auge oko";
    /// These three are not spelt, and are for a shader that builds its own matrices.
    pub const SIDES: [&str; 4] = ["left", "right", "bottom", "top"];
    pub const TARGET_HINTS: &str = "target center centre lookat look at ref";
    pub const MOVES_OF_THE_MODEL: &str = "trans translate translation theta rot rotate rotation angle angles";
}

pub mod playground {
    /// Spelt.
    pub const DATE: &str = "date";
    /// Spelt.
    pub const CHANNEL_TIME: &str = "channeltime";
    pub const VIEWPORT: &str = "viewport";
    pub const QUATERNION: &str = "quat quaternion orientation";
    pub const TEXTURE: &str = "tex texture map image img sampler";
    pub const SIZE: &str = "size resolution res dimensions dims dim";
    pub const TEXEL: &str = "texel";
}

/// Spelt: words, the value that playgrounds give, and why.
pub const RATES: &[(&str, f64, &str)] = &[
    ("framerate fps", 60.0, "Surfel's clock counts 60 frames a second."),
    ("samplerate", 44_100.0, "It is the rate of sound samples that Shadertoy usually gives. Surfel plays no sound."),
];

pub mod environment {
    pub const HEMISPHERE: &str = "sky hemi hemisphere hemispheric";
    pub const HARMONICS: &str = "sh harmonic harmonics";
    pub const SIX_SIDES: &str = "cube sides six faces";
    /// Spelt.
    pub const CHANGE_ALONG_X: &str = "dx";
    pub const CHANGE_ALONG_Y: &str = "dy";
    pub const CHANGE_ALONG_Z: &str = "dz";
    pub const HORIZON: &str = "middle horizon";
    pub const GROUND: &str = "ground";
    pub const LOWER: &str = "bottom down lower";
    /// Spelt.
    pub const SKY: &str = "sky";
    pub const UPPER: &str = "top upper up";
}

pub mod light {
    pub const LIGHT: &str = "light lights lamp lamps sun spotlight spotlights pointlight pointlights dirlight lig";
    /// Kinds that mean a light with no word for one beside them.
    pub const LONE_KINDS: &str = "spot directional";
    /// Spelt.
    pub const LONE_NAMES: &str = "lightingdirection lightingdir";
    /// Structs within a light that belong to it.
    pub const PARTS: &str = "base common atten attenuation falloff cone";
    /// `keyLightDir` and `fillLightDir` are two lights.
    pub const STUDIO_ROLES: &str = "key fill rim back";

    pub const SPOT: &str = "spot spotlight spotlights";
    pub const POINT: &str = "point pointlight pointlights";
    pub const DIRECTIONAL: &str = "directional dirlight sun direct";
    /// Only just before a word for a light, since `lightDir` is a direction.
    pub const DIRECTIONAL_PREFIX: &str = "dir";

    /// These mean a count even in a float.
    pub const SURE_COUNT: &str = "count num number";
    pub const COUNT: &str = "count num number n nr nb amount total active";
    /// Spelt.
    pub const LONE_COUNT: &str = "numused";
    pub const KIND: &str = "type types kind";
    pub const ON: &str = "enabled on enable";
    /// For an array of switches beside the arrays of the lights' other parts.
    pub const IN_USE: &str = "enabled on enable use used active act switch";
    pub const SWITCH_FILLERS: &str = "is in b";
    /// Spelt.
    pub const SELECTOR: &str = "selector";

    /// A light's colour, already multiplied by the material's.
    pub const PRODUCT: &str = "product";
    pub const TERMS: &str = "ambient diffuse specular";
    pub const DIRECT_TERMS: &str = "diffuse specular";
    pub const SPECULAR_TERM: &str = "specular";
    pub const AMBIENT: &str = "ambient amb la ia";
    pub const INTENSITY: &str = "intensity intensities power strength brightness";
    pub const RADIANCE: &str = "diffuse specular radiance intensity intensities ld ls";
    pub const DIRECTION: &str = "direction directions dir dirs vector vec axis to toward";
    pub const HALF_VECTOR: &str = "half";
    pub const RANGE: &str = "range radius distance";
    /// Spelt. These need no word for a light beside them.
    pub const LONE_POSITION: &str = "lightpos lightposition";
    pub const LONE_AMBIENT: &str = "la ia";
    pub const LONE_COLOUR: &str = "ld ls lightcolor";
    pub const LONE_DIRECTION: &str = "lightdir l";

    pub const FADING: &str = "attenuation atten att falloff";
    pub const ATTENUATION: &str = "attenuation atten att";
    pub const CONSTANT: &str = "constant const kc";
    pub const LINEAR: &str = "linear lin kl";
    pub const QUADRATIC: &str = "quadratic quad kq";
    /// Spelt: the quadratic term, within a struct with one of the next names.
    pub const EXPONENTIAL: &str = "exp";
    pub const ATTENUATION_STRUCT: &str = "attenuation atten";

    pub const TOWARD_IT: &str = "to toward inv";
    pub const IN_EYE_SPACE: &str = "eye view eyespace cameraspace";
}

pub mod cone {
    pub const CONE: &str = "cutoff cone cos angle";
    /// Both together, as `cutOff` splits.
    pub const CUT_OFF: [&str; 2] = ["cut", "off"];
    pub const EDGES: &str = "inner outer";
    /// Spelt.
    pub const LIMITS: &str = "innerlimit outerlimit";
    /// These need no word for a light beside them.
    pub const LONE: &str = "cutoff cone cut inner outer in out";
    pub const NOT_A_CONE: &str = "alpha";
    pub const INNER: &str = "inner in";
    pub const OUTER: &str = "outer out";
    /// Both together.
    pub const WITH_DECAY: [&str; 2] = ["cone", "decay"];
    pub const DEGREES: &str = "deg degrees";
    pub const RADIANS: &str = "rad radians";
    pub const ANGLE: &str = "angle";
    pub const COSINE: &str = "cos";
}

/// From `LONE_AMBIENT` on they are spelt, once the fillers and the words for colour are dropped.
pub mod material {
    pub const MATERIAL: &str = "material mat mtl surface object obj";
    pub const COEFFICIENT: &str = "k reflectance coefficient m";
    pub const FILLERS: &str = "material mat mtl surface object obj m base reflectance coefficient factor";
    pub const NOT_A_MATERIAL: &str = "fog";
    pub const SCENE_AMBIENT_FILLERS: &str = "global scene intensity model";
    /// The struct that holds the scene's ambient light in fixed-function OpenGL.
    pub const LIGHT_MODEL: &str = "model";
    /// The letter before a coefficient, as in `k_a`.
    pub const K: &str = "k";

    pub const LONE_AMBIENT: &str = "ka";
    pub const AMBIENT: &str = "ambient amb a";
    pub const SPECULAR: &str = "specular spec ks kspecular";
    pub const EMISSION: &str = "emission emissive emit ke";
    pub const DIFFUSE: &str = "diffuse diff albedo kd kdiffuse";
    pub const SHININESS: &str =
        "shininess shine shiny specularpower specpower specularexponent specexponent phongexponent ns glossiness";
    pub const ROUGHNESS: &str = "roughness";
    pub const METALLIC: &str = "metallic metalness";
    pub const OPACITY: &str = "opacity";
}

pub mod matrix {
    pub const FILLERS: &str = "u uniform gl g in mat mats matrix matrices mtx transform transformation xform space f";
    /// What a matrix with no name of its own is called in compiled SPIR-V.
    pub const UNNAMED: &str = "member";
    pub const MODEL: &str = "m w model world object obj geo geometry mdl";
    pub const VIEW: &str = "v view camera cam eye";
    pub const PROJECTION: &str = "p proj projection prj persp perspective";
    pub const MODEL_VIEW: &str = "mv wv modelview worldview";
    pub const VIEW_PROJECTION: &str = "vp pv viewproj viewprojection projview";
    pub const MODEL_VIEW_PROJECTION: &str = "mvp wvp pvm pmv modelviewproj modelviewprojection worldviewproj";
    /// These count even beside a word that is not understood.
    pub const UNMISTAKABLE: &str = "model view modelview world";
    pub const HARMLESS: &str = "to from x clip local screen ndc";
    /// Hungarian for "matrix" in `mView`.
    pub const HUNGARIAN: &str = "m";

    /// Object, world, eye and clip space, for names such as `object_to_clip`.
    pub const SPACES: [&str; 4] =
        ["object obj model local", "world", "view eye camera cam", "clip projection proj screen ndc"];
    pub const TO: &str = "to 2";
    pub const FROM: &str = "from";

    pub const INVERSE: &str = "inv inverse inverted i";
    pub const TRANSPOSE: &str = "transpose transposed t";
    pub const INVERSE_TRANSPOSE: &str = "it invt";
    pub const NORMAL: &str = "normal normals norm n nit";
    pub const SHADOW: &str = "light shadow depth";
}

pub mod attribute {
    pub const WEIGHTS: &str = "weight weights";
    pub const SCALE: &str = "scale size";
    /// Found anywhere in the name.
    pub const NORMAL: &str = "normal";
    /// One number that dims the light, and so starts at 1.
    pub const SHARE_OF_LIGHT: &str = "ao occlusion light brightness intensity shade shading alpha opacity";
    /// Beside a number, these make a vector one column of a matrix.
    pub const MATRIX_COLUMN: &str = "matrix mat mtx transform model world row column instance";
}

/// The first row that matches wins, which settles names such as `aNormalPosition` and `vertexColor`.
pub const ATTRIBUTES: &[(Semantic, &str)] = &[
    (Semantic::Bitangent, "bitangent bitangents binormal bitan"),
    (Semantic::Tangent, "tangent tangents tan tang"),
    (Semantic::Normal, "normal normals norm nor nrm normale"),
    (Semantic::Color, "color colors colour colours col rgb rgba couleur"),
    (Semantic::Uv, "uv uvs st tex texture texcoord texcoords tc"),
    (Semantic::Zero, "offset shift instance"),
    (Semantic::Position, "position positions pos vertex vertices vert xyz"),
];

/// For a host that keeps a material in each vertex. The first row that matches wins.
pub const MATERIAL_ATTRIBUTES: &[(Semantic, &str)] = &[
    (Semantic::Shininess, "shininess shine ns exponent"),
    (Semantic::Specular, "specular spec ks"),
    (Semantic::Ambient, "ambient amb ka"),
    (Semantic::Zero, "emission emissive ke"),
    (Semantic::Color, "diffuse albedo kd"),
];

/// The kind of map that a sampler asks for. The first row that matches wins.
pub const MAPS: &[(Map, &str)] = &[
    (Map::Normal, "normal normals norm nor nrm bump normalmap"),
    (Map::Albedo, "albedo diffuse diff basecolor kd"),
    (Map::Specular, "specular spec ks gloss"),
    (Map::Roughness, "roughness rough"),
    (Map::Metallic, "metallic metalness metal"),
    (Map::Occlusion, "occlusion ao ssao"),
    (Map::Emission, "emission emissive emit glow ke"),
    (Map::Height, "height displacement parallax"),
];

pub mod sampler {
    pub const SHADOW: &str = "shadow shadows depth shadowmap";
    pub const NOISE: &str = "noise distortion random";
    pub const BRDF_TABLE: &str = "brdf lut";
    /// Found anywhere in the name.
    pub const IRRADIANCE: &str = "irradiance";
    pub const PREFILTERED: &str = "prefilter prefiltered";
}

/// For samplers that read what another pass has drawn, and the uniforms and files that go with them.
pub mod pass {
    pub const RUN_TOGETHER: &str = "shadow depth map maps screen scene tex texture color colour buffer frame back \
                                    world pos position normal albedo spec gbuffer light mvp bias view proj";
    pub const SHADOW: &str = "shadow shadows sombra sombras schatten ombre ombra";
    pub const DEPTH: &str = "depth zbuffer";
    pub const BIAS: &str = "bias biased";
    pub const SCENE: &str = "screen scene hdr frame framebuffer fbo fb render rendered offscreen post postprocess \
                             buffer target rt";
    pub const GLOW: &str = "bloom blur blurred bright glow";
    pub const OCCLUSION: &str = "ssao hbao";
    /// Spelt, once the words for a texture are dropped.
    pub const LAST_FRAME: &str =
        "backbuffer prevframe previousframe lastframe prev previous feedback prevbuffer previousbuffer";
    pub const PROBE: &str = "probe dynamic";
    pub const SKY: &str = "sky skybox skydome skymap background";
    /// Passes that Surfel has none of.
    pub const OUT_OF_REACH: &str = "velocity motion history accum accumulation reveal revealage ssr";
    /// The same, if they are looked up by the place on the screen.
    pub const MIRRORS: &str = "reflection refraction mirror reflect refract";
    /// In the name of a post-process's file.
    pub const EFFECTS: &str = "post postprocess postprocessing screen framebuffer framebuffers fbo blur bloom fxaa \
                               hdr tonemap tonemapping tone gamma edge sobel grayscale greyscale invert inversion \
                               sepia sharpen kernel vignette composite pixelate pixelation effect filter";
    /// In the name of a file that fills a G-buffer.
    pub const GEOMETRY: &str = "g gbuffer geometry geom deferred prepass";
    pub const IN_EYE_SPACE: &str = "view eye vs viewspace camera";
    /// Switches that start on, since the effect is what the shader is for.
    pub const SWITCHES: &str = "shadow shadows bloom ssao hdr";
    pub const SWITCH_FILLERS: &str = "use enable enabled on has is b with do map mapping receive";
    pub const KERNEL: &str = "samples kernel";
    /// Images that a post-process lays over the scene.
    pub const OVERLAYS: &str = "noise distortion random brdf lut mask dirt overlay ramp gradient grain dither";
    pub const SIDE_FILLERS: &str = "screen window viewport canvas aspect res resolution frame fb render scr win f i";
}

/// What a G-buffer's sampler holds. The first row that matches wins, and a number that is named later is its alpha.
pub const SURFACE_CHANNELS: &[(Channel, &str)] = &[
    (Channel::Normal, "normal normals norm nor nrm"),
    (Channel::Position, "position positions pos xyz"),
    (Channel::Depth, "depth zbuffer"),
    (Channel::Albedo, "albedo diffuse diff basecolor kd"),
    (Channel::Specular, "specular spec ks"),
    (Channel::Unoccluded, "ao occlusion"),
    (Channel::Ambient, "ambient ka"),
    (Channel::Roughness, "roughness rough"),
    (Channel::Metallic, "metallic metalness metal"),
    (Channel::Emission, "emission emissive emit"),
    (Channel::Albedo, "color colour col"),
];

/// For the starting values and the controls of uniforms that nothing feeds.
pub mod start {
    pub const COLOUR: &str =
        "color colors colour colours col tint rgb rgba albedo diffuse specular ambient emission emissive paint shade";
    pub const DIRECTION: &str = "dir direction directions axis normal toward up";
    pub const UPRIGHT: &str = "up normal axis";
    pub const POSITION: &str = "pos position positions center centre point points corners place origin";
    pub const CORNERS: &str = "points corners";
    pub const GAMMA: &str = "gamma";
    pub const RECIPROCAL: &str = "inverse inv reciprocal rcp over";
    pub const LOW_END: &str = "min minimum low lower start";
    pub const HIGH_END: &str = "max maximum high upper end";
    pub const SWITCHED_ON: &str = "use enable enabled has on";
    pub const SELECTOR: &str = "selector extras flags options switches";
    pub const ROUGHNESS_PAIR: &str = "roughness";
    pub const RESOLUTION: &str = "resolution";
    pub const EMISSION: &str = "emission emissive";
    pub const AMBIENT: &str = "ambient";
    pub const TINT: &str = "tint";
    pub const BACKDROP: &str = "fog background bg";
}

/// Words, a float's starting value, and its slider's range. The first row that matches wins.
pub const STARTING_FLOATS: &[(&str, f64, (f64, f64))] = &[
    ("ambient ka amb", 0.15, (0.0, 1.0)),
    ("shininess exponent exp shine", 32.0, (1.0, 256.0)),
    ("diffuse kd", 0.8, (0.0, 1.0)),
    ("specular ks spec", 0.5, (0.0, 1.0)),
    ("gamma", 2.2, (1.0, 3.0)),
    ("ior eta refraction", 1.5, (1.0, 2.5)),
    ("fov", 45.0, (1.0, 170.0)),
    ("bias epsilon eps", 0.005, (0.0, 0.05)),
    ("height displacement amplitude distortion density fog", 0.1, (0.0, 1.0)),
    ("offset shift translation translate phase lod level min start", 0.0, (-2.0, 2.0)),
    ("angle rotation theta phi", 0.5, (-PI, PI)),
    ("roughness sigma mix blend threshold amount weight weights ratio metallic metalness smoothness", 0.5, (0.0, 1.0)),
    ("alpha opacity ao occlusion", 1.0, (0.0, 1.0)),
    ("frequency freq steps bands levels octaves", 4.0, (0.0, 20.0)),
    ("end max distance range", 10.0, (0.0, 20.0)),
];

/// Words, and a whole number's starting value. The first row that matches wins.
pub const STARTING_INTEGERS: &[(&str, f64)] = &[
    ("mode type kind choice index id face layer lod level output", 0.0),
    ("steps iterations samples", 32.0),
    ("bands levels octaves shades cells size", 4.0),
    ("shininess exponent", 32.0),
];
