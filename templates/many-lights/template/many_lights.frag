#version 330 core

in Varyings {
    vec4 color;
    vec2 tex_coord;
    vec3 world;  // the position in world space
    vec3 view;   // from the surface to the eye, not of length 1
    vec3 normal; // in world space
} fsin;

#define TYPE_DIRECTIONAL 0
#define TYPE_POINT 1
#define TYPE_SPOT 2
#define MAX_LIGHT_COUNT 16

struct Light {
    int type;
    vec3 diffuse, specular, ambient;
    vec3 position;  // of a point or spot light
    vec3 direction; // of a directional or spot light: a unit vector that points away from it
    float attenuation_constant, attenuation_linear, attenuation_quadratic;
    float inner_angle, outer_angle; // radians from a spot's axis
};

struct Material {
    vec3 diffuse, specular, ambient;
    float shininess; // @range(1, 128)
};

uniform Light lights[MAX_LIGHT_COUNT];
uniform int light_count;
uniform Material material;

uniform vec3 fog_color;
uniform float fog_density; // @range(0, 0.5)
uniform float first_pass = 1.0; // 1 in the first pass, and 0 in those that add to it

out vec4 frag_color;

// The diffuse and specular light that reaches the eye. N, L
// and V have length 1.
vec3 phong(Light light, vec3 N, vec3 L, vec3 V) {
    // STEP directional
    // TODO: return the diffuse term plus the specular term.
    return 0.2 * material.diffuse * light.diffuse;
    // END directional
}

// All that one light adds to this pixel.
vec3 shade(Light light, vec3 N, vec3 V) {
    vec3 L = vec3(0.0);      // from the surface to the light
    float attenuation = 1.0; // the share of the light that arrives

    if (light.type == TYPE_DIRECTIONAL) {
        // STEP directional
        // TODO: set L.
        // END directional
    } else {
        // STEP point
        // TODO: set L and attenuation.
        // END point
    }

    if (light.type == TYPE_SPOT) {
        // STEP spot
        // TODO: multiply attenuation by the cone's factor.
        // END spot
    }

    vec3 ambient = material.ambient * light.ambient;
    vec3 direct = phong(light, N, L, V);
    // STEP point
    // TODO: apply attenuation.
    return ambient + direct;
    // END point
}

void main() {
    vec3 N = normalize(fsin.normal);
    vec3 V = normalize(fsin.view);

    // STEP loop
    // TODO: add up all the lights in use, and not just the
    // first three.
    vec3 total = shade(lights[0], N, V);
    if (light_count > 1) total += shade(lights[1], N, V);
    if (light_count > 2) total += shade(lights[2], N, V);
    // END loop

    // The share of the surface's light that gets through
    // the fog.
    float visibility = exp(-fog_density * length(fsin.view));
    vec3 surface = fsin.color.rgb * total;
    // STEP additive
    // TODO: in the last step, make this right for one pass
    // per light as well.
    vec3 seen = mix(fog_color, surface, visibility);
    // END additive
    frag_color = vec4(seen, fsin.color.a);
}
