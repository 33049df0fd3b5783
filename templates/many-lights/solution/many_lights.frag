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
    vec3 R = reflect(-L, N);
    vec3 diffuse = material.diffuse * light.diffuse * max(dot(N, L), 0.0);
    vec3 specular = material.specular * light.specular * pow(max(dot(R, V), 0.0), material.shininess);
    return diffuse + specular;
    // END directional
}

// All that one light adds to this pixel.
vec3 shade(Light light, vec3 N, vec3 V) {
    vec3 L = vec3(0.0);      // from the surface to the light
    float attenuation = 1.0; // the share of the light that arrives

    if (light.type == TYPE_DIRECTIONAL) {
        // STEP directional
        L = -light.direction;
        // END directional
    } else {
        // STEP point
        vec3 to_light = light.position - fsin.world;
        float d = length(to_light);
        L = to_light / d;
        float falloff = light.attenuation_constant + light.attenuation_linear * d + light.attenuation_quadratic * d * d;
        attenuation = 1.0 / falloff;
        // END point
    }

    if (light.type == TYPE_SPOT) {
        // STEP spot
        float angle = acos(clamp(dot(-L, light.direction), -1.0, 1.0));
        attenuation *= 1.0 - smoothstep(light.inner_angle, light.outer_angle, angle);
        // END spot
    }

    vec3 ambient = material.ambient * light.ambient;
    vec3 direct = phong(light, N, L, V);
    // STEP point
    return ambient + attenuation * direct;
    // END point
}

void main() {
    vec3 N = normalize(fsin.normal);
    vec3 V = normalize(fsin.view);

    // STEP loop
    vec3 total = vec3(0.0);
    for (int i = 0; i < min(light_count, MAX_LIGHT_COUNT); i++) {
        total += shade(lights[i], N, V);
    }
    // END loop

    // The share of the surface's light that gets through
    // the fog.
    float visibility = exp(-fog_density * length(fsin.view));
    vec3 surface = fsin.color.rgb * total;
    // STEP additive
    vec3 seen = visibility * surface + first_pass * (1.0 - visibility) * fog_color;
    // END additive
    frag_color = vec4(seen, fsin.color.a);
}
