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
    surface.diffuse = material.albedo_tint * texture(material.albedo_map, uv).rgb;
    // END albedo

    // STEP specular
    surface.specular = material.specular_tint * texture(material.specular_map, uv).rgb;
    // END specular

    // STEP roughness
    float texel = texture(material.roughness_map, uv).r;
    float roughness = mix(material.roughness_range.x, material.roughness_range.y, texel);
    roughness = clamp(roughness, 0.001, 0.999);
    surface.shininess = 2.0 / pow(roughness, 4.0) - 2.0;
    // END roughness

    // STEP occlusion
    float occlusion = texture(material.ambient_occlusion_map, uv).r;
    surface.ambient = surface.diffuse * occlusion;
    // END occlusion

    // STEP emission
    surface.emissive = material.emissive_tint * texture(material.emissive_map, uv).rgb;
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
    total += surface.emissive;
    // END emission

    frag_color = fsin.color * vec4(total, 1.0);
}
