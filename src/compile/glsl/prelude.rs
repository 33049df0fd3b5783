//! Declarations that old OpenGL and Shadertoy provide without being asked.

use super::modernise;
use crate::compile::listing::RENAMED;
use crate::source::Stage;
use crate::source::lexer::{self, Token};
use crate::source::map::Place;
use crate::source::outline::{self, Role};
use crate::source::words::listed;

const MATERIAL: &str = "uniform struct { vec4 emission, ambient, diffuse, specular; float shininess; } $;";

/// Names, their declaration with `$` for the name, and the types that it declares. The names that it uses come earlier
/// in the table.
const FIXED_FUNCTION: &[(&str, &str, &str)] = &[
    ("gl_MaxLights gl_MaxClipPlanes gl_MaxTextureUnits gl_MaxTextureCoords", "const int $ = 8;", ""),
    ("gl_Vertex gl_MultiTexCoord0 gl_MultiTexCoord1 gl_MultiTexCoord2 gl_MultiTexCoord3", "in vec4 $;", ""),
    ("gl_MultiTexCoord4 gl_MultiTexCoord5 gl_MultiTexCoord6 gl_MultiTexCoord7", "in vec4 $;", ""),
    ("gl_FogCoord", "in float $;", ""),
    ("gl_Normal", "in vec3 $;", ""),
    ("gl_Color gl_SecondaryColor", "in vec4 $;", ""),
    ("gl_FrontColor gl_BackColor gl_FrontSecondaryColor gl_BackSecondaryColor", "varying vec4 $;", ""),
    ("gl_TexCoord", "varying vec4 $[4];", ""),
    ("gl_FogFragCoord", "varying float $;", ""),
    ("gl_ClipVertex", "vec4 $;", ""),
    ("gl_FragColor", "out vec4 $;", ""),
    ("gl_FragData", "out vec4 $[8];", ""),
    ("gl_NormalMatrix", "uniform mat3 $;", ""),
    (
        "gl_ModelViewMatrix gl_ProjectionMatrix gl_ModelViewProjectionMatrix gl_ModelViewMatrixInverse \
         gl_ProjectionMatrixInverse gl_ModelViewProjectionMatrixInverse gl_ModelViewMatrixInverseTranspose",
        "uniform mat4 $;",
        "",
    ),
    ("gl_ModelViewMatrixTranspose", "mat4 $ = transpose(gl_ModelViewMatrix);", ""),
    ("gl_ProjectionMatrixTranspose", "mat4 $ = transpose(gl_ProjectionMatrix);", ""),
    ("gl_ProjectionMatrixInverseTranspose", "mat4 $ = transpose(gl_ProjectionMatrixInverse);", ""),
    ("gl_ModelViewProjectionMatrixTranspose", "mat4 $ = transpose(gl_ModelViewProjectionMatrix);", ""),
    ("gl_ModelViewProjectionMatrixInverseTranspose", "mat4 $ = transpose(gl_ModelViewProjectionMatrixInverse);", ""),
    ("gl_NormalScale", "float $ = inversesqrt(dot(gl_NormalMatrix[2], gl_NormalMatrix[2]));", ""),
    (
        "gl_TextureMatrix gl_TextureMatrixInverse gl_TextureMatrixTranspose gl_TextureMatrixInverseTranspose",
        "uniform mat4 $[8];",
        "",
    ),
    (
        "gl_ClipPlane gl_TextureEnvColor gl_EyePlaneS gl_EyePlaneT gl_EyePlaneR gl_EyePlaneQ gl_ObjectPlaneS \
         gl_ObjectPlaneT gl_ObjectPlaneR gl_ObjectPlaneQ",
        "uniform vec4 $[8];",
        "",
    ),
    (
        "gl_DepthRange",
        "struct surfel_Range { float near, far, diff; }; const surfel_Range $ = surfel_Range(0.0, 1.0, 1.0);",
        "",
    ),
    ("gl_FrontMaterial gl_BackMaterial", MATERIAL, ""),
    ("gl_LightModel", "uniform struct { vec4 ambient; } $;", ""),
    ("gl_FrontLightModelProduct gl_BackLightModelProduct", "uniform struct { vec4 sceneColor; } $;", ""),
    ("gl_FrontLightProduct gl_BackLightProduct", "uniform struct { vec4 ambient, diffuse, specular; } $[8];", ""),
    ("gl_Fog", "uniform struct { vec4 color; float density, start, end, scale; } $;", ""),
    (
        "gl_LightSource",
        "struct gl_LightSourceParameters { vec4 ambient, diffuse, specular, position, halfVector; vec3 spotDirection; float \
         spotExponent, spotCutoff, spotCosCutoff, constantAttenuation, linearAttenuation, quadraticAttenuation; }; \
         uniform gl_LightSourceParameters $[8];",
        "gl_LightSourceParameters",
    ),
    ("ftransform", "vec4 $() { return gl_ModelViewProjectionMatrix * gl_Vertex; }", ""),
    ("shadow2D", "vec4 $(sampler2DShadow s, vec3 p) { return vec4(vec3(texture(s, p)), 1.0); }", ""),
    ("shadow2DProj", "vec4 $(sampler2DShadow s, vec4 p) { return vec4(vec3(textureProj(s, p)), 1.0); }", ""),
];

const CHANNELS: &str =
    "iChannel0 iChannel1 iChannel2 iChannel3 iChannel4 iChannel5 iChannel6 iChannel7 iChannel8 iChannel9";
const SHADERTOY: &[(&str, &str)] = &[
    ("iResolution", "uniform vec3 $;"),
    ("iTime iGlobalTime iTimeDelta iFrameRate iSampleRate", "uniform float $;"),
    ("iFrame", "uniform int $;"),
    ("iMouse iDate", "uniform vec4 $;"),
    ("iChannelTime", "uniform float $[4];"),
    ("iChannelResolution", "uniform vec3 $[4];"),
    (CHANNELS, "uniform sampler2D $;"),
];

fn first_mention(tokens: &[Token], name: &str) -> Option<Place> {
    tokens.iter().find(|token| token.is(name)).map(|token| token.at)
}

pub fn declare_fixed_function(tokens: &mut Vec<Token>, stage: Stage) {
    if stage == Stage::Fragment {
        // In this stage the name means the colour that the vertex stage passed on.
        for token in tokens.iter_mut().filter(|token| listed("gl_Color gl_SecondaryColor", &token.text)) {
            token.text.insert_str(3, "Front");
        }
    }
    let own: Vec<String> = outline::glsl(tokens).into_iter().map(|found| found.name).collect();
    let mut declared = Vec::new();
    for (names, declaration, types) in FIXED_FUNCTION.iter().rev() {
        for name in names.split_whitespace() {
            let Some(at) = first_mention(tokens, name) else { continue };
            if !own.iter().any(|own| own == name) {
                tokens.splice(..0, lexer::generated(&declaration.replace('$', name), at));
            }
            declared.extend(types.split_whitespace().chain([name]));
        }
    }
    for token in tokens.iter_mut().filter(|token| declared.contains(&token.text.as_str())) {
        token.text.insert_str(0, RENAMED);
    }
}

/// Does what three.js and its like do, so that a WebGL 1 shader compiles as GLSL ES 3.00.
pub fn map_webgl_1(tokens: &mut Vec<Token>, stage: Stage) {
    // three.js has a function of this name, which glslang keeps for an extension that browsers lack.
    for token in tokens.iter_mut().filter(|token| token.is("average")) {
        token.text.insert_str(0, RENAMED);
    }
    declare_fixed_function(tokens, stage);
    modernise::replace_old_words(tokens, stage);
    let at = tokens.first().map(|first| first.at).unwrap_or_default();
    for kind in ["float", "sampler3D", "sampler2DArray", "sampler2DShadow", "samplerCubeShadow"] {
        tokens.splice(..0, lexer::generated(&format!("precision highp {kind};"), at));
    }
}

/// `cubes` are the channels to declare as cube maps: a toy's text does not say which are.
pub fn wrap_shadertoy(tokens: &mut Vec<Token>, cubes: &[String], keeps_alpha: bool) {
    let outline = outline::glsl(tokens);
    let own: Vec<_> = outline.iter().filter(|found| found.role == Role::Global).collect();
    for (names, declaration) in SHADERTOY.iter().rev() {
        for name in names.rsplit(' ').filter(|name| !own.iter().any(|found| found.name == *name)) {
            let declaration =
                if cubes.iter().any(|cube| cube == name) { "uniform samplerCube $;" } else { declaration };
            if let Some(at) = first_mention(tokens, name) {
                tokens.splice(..0, lexer::generated(&declaration.replace('$', name), at));
            }
        }
    }
    if outline.iter().any(|found| found.role == Role::Function && found.name == "main") {
        return;
    }
    let at = first_mention(tokens, "mainImage").unwrap_or_default();
    tokens.splice(..0, lexer::generated("precision highp float; precision highp int; out vec4 surfel_color;", at));
    let alpha = if keeps_alpha { "surfel_result.a" } else { "1.0" };
    let main = format!(
        "void main() {{ vec4 surfel_result = vec4(0.0, 0.0, 0.0, 1.0); mainImage(surfel_result, gl_FragCoord.xy); \
         surfel_color = vec4(surfel_result.rgb, {alpha}); }}"
    );
    tokens.extend(lexer::generated(&main, at));
}

/// The channel that the call at `token` samples.
pub fn channel_near(tokens: &[Token], token: usize) -> Option<String> {
    let statement = tokens[..token].iter().rev().take_while(|token| !token.is(";"));
    statement.map(|token| &token.text).find(|text| listed(CHANNELS, text)).cloned()
}
