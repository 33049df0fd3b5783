#version 330 core
// The benchmark rewrites this number on each save, so that no cache can answer.
const float GAIN = 0.25;

struct Light {
    int type;
    vec3 position;
    vec3 direction;
    vec3 color;
    vec3 attenuation;
    float innerCone;
    float outerCone;
};

uniform Light lights[16];
uniform int lightCount;
uniform vec3 eyePosition;
uniform vec3 diffuseColor;
uniform vec3 specularColor;
uniform float shininess;
in vec3 worldPosition;
in vec3 worldNormal;
out vec4 color;

vec3 shade(Light light, vec3 N, vec3 V) {
    vec3 L = -light.direction;
    float strength = 1.0;
    if (light.type != 0) {
        vec3 toLight = light.position - worldPosition;
        float d = length(toLight);
        L = toLight / d;
        strength = 1.0 / dot(light.attenuation, vec3(1.0, d, d * d));
        if (light.type == 2) {
            strength *= smoothstep(light.outerCone, light.innerCone, dot(-L, light.direction));
        }
    }
    float highlight = pow(max(dot(reflect(-L, N), V), 0.0), shininess);
    return (diffuseColor * max(dot(N, L), 0.0) + specularColor * highlight) * light.color * strength;
}

void main() {
    vec3 N = normalize(worldNormal);
    vec3 V = normalize(eyePosition - worldPosition);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < lightCount; i++) {
        sum += shade(lights[i], N, V);
    }
    color = vec4(GAIN * sum, 1.0);
}
