// The lights, and Phong's formula. There is nothing to change here.

// What a material is like at one point of the surface.
struct Material {
    vec3 diffuse;
    vec3 specular;
    vec3 ambient;
    vec3 emissive;
    float shininess;
};

#define TYPE_DIRECTIONAL 0
#define TYPE_POINT 1
#define TYPE_SPOT 2
#define MAX_LIGHT_COUNT 16

struct Light {
    int type;
    vec3 color;
    vec3 position;
    vec3 direction; // a unit vector that points away from the light
    float attenuation_constant, attenuation_linear, attenuation_quadratic;
    float inner_angle, outer_angle; // radians from a spot's axis
};

struct SkyLight {
    vec3 top_color, middle_color, bottom_color;
};

uniform Light lights[MAX_LIGHT_COUNT];
uniform int light_count;
uniform SkyLight sky_light;

// The ambient light on a surface that faces along N.
vec3 sky(vec3 N) {
    vec3 pole = N.y > 0.0 ? sky_light.top_color : sky_light.bottom_color;
    return mix(sky_light.middle_color, pole, abs(N.y));
}

// The diffuse and specular light that the point P sends to the eye from one lamp.
vec3 shade(Light light, Material surface, vec3 P, vec3 N, vec3 V) {
    vec3 L = -light.direction;
    vec3 arriving = light.color;
    if (light.type != TYPE_DIRECTIONAL) {
        float d = distance(light.position, P);
        L = (light.position - P) / d;
        arriving /= light.attenuation_constant + light.attenuation_linear * d + light.attenuation_quadratic * d * d;
    }
    if (light.type == TYPE_SPOT) {
        float angle = acos(clamp(dot(-L, light.direction), -1.0, 1.0));
        arriving *= 1.0 - smoothstep(light.inner_angle, light.outer_angle, angle);
    }
    float lambert = max(dot(N, L), 0.0);
    float highlight = pow(max(dot(reflect(-L, N), V), 0.0), surface.shininess);
    return arriving * (surface.diffuse * lambert + surface.specular * highlight);
}
