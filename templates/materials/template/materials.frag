#version 330 core
#include "materials_lighting.glsl"

in Varyings {
    vec4 color;
    vec2 tex_coord;
    vec3 world;  // the position in world space
    vec3 view;   // from the surface to the eye, not of length 1
    vec3 normal; // in world space
} fsin;

// A map says how a property varies over the surface. A tint
// or a range adjusts the whole map.
struct TexturedMaterial {
    sampler2D albedo_map;
    vec3 albedo_tint;
    sampler2D specular_map;
    vec3 specular_tint;
    sampler2D ambient_occlusion_map;
    sampler2D roughness_map;
    vec2 roughness_range; // @range(0, 1)
    sampler2D emissive_map;
    vec3 emissive_tint;
};

uniform TexturedMaterial material;

out vec4 frag_color;

// Reads the maps at one point.
Material surface_at(vec2 uv) {
    Material surface;

    // STEP albedo
    // TODO: the albedo map, tinted.
    surface.diffuse = vec3(0.6);
    // END albedo

    // STEP specular
    // TODO: the specular map, tinted.
    surface.specular = vec3(0.0);
    // END specular

    // STEP roughness
    // TODO: read the roughness, map it into its range,
    // clamp it, and turn it into a shininess.
    surface.shininess = 30.0;
    // END roughness

    // STEP occlusion
    // TODO: the albedo, darkened by the occlusion map.
    surface.ambient = vec3(0.3);
    // END occlusion

    // STEP emission
    // TODO: the emissive map, tinted.
    surface.emissive = vec3(0.0);
    // END emission

    return surface;
}

void main() {
    Material surface = surface_at(fsin.tex_coord);
    vec3 N = normalize(fsin.normal);
    vec3 V = normalize(fsin.view);

    vec3 total = surface.ambient * sky(N);
    for (int i = 0; i < min(light_count, MAX_LIGHT_COUNT); i++) {
        total += shade(lights[i], surface, fsin.world, N, V);
    }

    // STEP emission
    // TODO: add the surface's own light to total.
    // END emission

    frag_color = fsin.color * vec4(total, 1.0);
}
