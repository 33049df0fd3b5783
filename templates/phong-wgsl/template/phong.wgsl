// The Phong model: ambient + diffuse + specular. All
// lighting is in world space.

struct Scene {
    matVP: mat4x4f,     // world space to clip space
    matGeo: mat4x4f,    // object space to world space
    matNormal: mat3x3f, // the same, for normals
    cameraPos: vec3f,
    ambientLight: vec3f,
    lightDir: vec3f, // points to the light
    lightColor: vec3f,
    pointLightPos: vec3f,
    pointLightColor: vec3f,
}

// The share of each kind of light that the surface
// reflects.
struct Material {
    kA: vec3f,
    kD: vec3f,
    kS: vec3f,
    shininess: f32, // @range(1, 256)
    useBlinn: u32,  // @range(0, 1)
}

@group(0) @binding(0) var<uniform> scene: Scene;
@group(0) @binding(1) var<uniform> material: Material;

// What the vertex stage passes to the fragment stage.
struct Surface {
    @builtin(position) clipPos: vec4f,
    @location(0) worldPos: vec3f,
    @location(1) worldNormal: vec3f, // interpolated, so no longer of length 1
}

@vertex
fn vs_main(@location(0) pos: vec3f, @location(1) normal: vec3f) -> Surface {
    let world = scene.matGeo * vec4f(pos, 1.0);
    return Surface(scene.matVP * world, world.xyz, normalize(scene.matNormal * normal));
}

fn ambientTerm() -> vec3f {
    // STEP ambient
    // TODO: return only the share that the material
    // reflects.
    return scene.ambientLight;
    // END ambient
}

// In the functions below, L is the unit vector to a light,
// and C is that light's colour.

fn diffuseTerm(surface: Surface, L: vec3f, C: vec3f) -> vec3f {
    // STEP diffuse
    // TODO: the diffuse term.
    return vec3f(0.0);
    // END diffuse
}

fn phongTerm(surface: Surface, L: vec3f, C: vec3f) -> vec3f {
    // STEP specular
    // TODO: the highlight, from the reflected ray R.
    return vec3f(0.0);
    // END specular
}

fn blinnTerm(surface: Surface, L: vec3f, C: vec3f) -> vec3f {
    // STEP blinn
    // TODO (bonus): the highlight, from the half vector H.
    return vec3f(0.0);
    // END blinn
}

// All that one light sends to the eye. A term whose colour
// is black is skipped, so each can be tried alone.
fn shade(surface: Surface, L: vec3f, C: vec3f) -> vec3f {
    const BLACK = vec3f(0.0);
    var color = BLACK;
    if any(C != BLACK) && any(material.kD != BLACK) {
        color += diffuseTerm(surface, L, C);
    }
    if any(C != BLACK) && any(material.kS != BLACK) {
        color += select(phongTerm(surface, L, C), blinnTerm(surface, L, C), material.useBlinn != 0u);
    }
    return color;
}

fn pointLightTerm(surface: Surface) -> vec3f {
    // STEP point-light
    // TODO (bonus): the direction to the point light, and
    // how much of its colour arrives.
    let L = vec3f(0.0, 1.0, 0.0);
    let C = vec3f(0.0);
    // END point-light
    return shade(surface, L, C);
}

@fragment
fn fs_main(surface: Surface) -> @location(0) vec4f {
    let sun = shade(surface, normalize(scene.lightDir), scene.lightColor);
    return vec4f(ambientTerm() + sun + pointLightTerm(surface), 1.0);
}
