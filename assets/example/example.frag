#version 330 core
// Edit here or in any editor: the preview follows.
// Drag the lights, and click a pixel to see its values.

in vec3 worldPosition;
in vec3 worldNormal;
out vec4 color;

// Every uniform gets a control.
uniform vec3 diffuseColor;
uniform float shininess;
uniform float rim; // @range(0, 1) @default(0.25)

uniform vec3 eyePosition, ambientLight;
uniform vec3 sunDirection, sunColor;
uniform vec3 pointLightPosition, pointLightColor;

// Blinn-Phong. L points to the light, V to the eye.
vec3 shade(vec3 N, vec3 L, vec3 V) {
    vec3 H = normalize(L + V);
    float diffuse = max(dot(N, L), 0.0);
    float shine = pow(max(dot(N, H), 0.0), 2.0 * shininess);
    return diffuse * (diffuseColor + 0.7 * shine);
}

void main() {
    vec3 N = normalize(worldNormal);
    vec3 V = normalize(eyePosition - worldPosition);
    vec3 toLamp = pointLightPosition - worldPosition;
    float fade = 1.0 / (0.6 + 0.2 * length(toLamp));

    vec3 light = ambientLight * diffuseColor;
    light += sunColor * shade(N, sunDirection, V);
    light += fade * pointLightColor
        * shade(N, normalize(toLamp), V);

    float edge = pow(1.0 - clamp(dot(N, V), 0.0, 1.0), 3.0);
    color = vec4(light + rim * edge, 1.0);
}
