#version 330
// The Phong model: ambient + diffuse + specular. Everything
// is in world space.

in vec3 worldPos;
in vec3 worldNormal; // interpolated, so no longer of length 1

uniform vec3 cameraPos;

// The material: the share of each kind of light that it
// reflects.
uniform vec3 kA;
uniform vec3 kD;
uniform vec3 kS;
uniform float shininess; // @range(1, 256)
uniform bool useBlinn;

// The lights.
uniform vec3 ambientLight;
uniform vec3 lightDir; // points to the light
uniform vec3 lightColor;
uniform vec3 pointLightPos;
uniform vec3 pointLightColor;

out vec4 outColor;

vec3 ambientTerm() {
    // STEP ambient
    return kA * ambientLight;
    // END ambient
}

// In the functions below, L is the unit vector to a light,
// and C is that light's colour.

vec3 diffuseTerm(vec3 L, vec3 C) {
    // STEP diffuse
    vec3 N = normalize(worldNormal);
    return kD * max(dot(N, L), 0.0) * C;
    // END diffuse
}

vec3 phongTerm(vec3 L, vec3 C) {
    // STEP specular
    vec3 N = normalize(worldNormal);
    vec3 R = reflect(-L, N);
    vec3 V = normalize(cameraPos - worldPos);
    return kS * pow(max(dot(R, V), 0.0), shininess) * C;
    // END specular
}

vec3 blinnTerm(vec3 L, vec3 C) {
    // STEP blinn
    vec3 V = normalize(cameraPos - worldPos);
    vec3 H = normalize(L + V);
    vec3 N = normalize(worldNormal);
    return kS * pow(max(dot(N, H), 0.0), shininess) * C;
    // END blinn
}

// All that one light sends to the eye. A term whose colour
// is black is skipped, so each can be tried alone.
vec3 shade(vec3 L, vec3 C) {
    const vec3 BLACK = vec3(0.0);
    vec3 color = BLACK;
    if (C != BLACK && kD != BLACK) color += diffuseTerm(L, C);
    if (C != BLACK && kS != BLACK) color += useBlinn ? blinnTerm(L, C) : phongTerm(L, C);
    return color;
}

vec3 pointLightTerm() {
    // STEP point-light
    vec3 toLight = pointLightPos - worldPos;
    float d = length(toLight);
    vec3 L = toLight / d;
    vec3 C = pointLightColor / (d * d);
    // END point-light
    return shade(L, C);
}

void main() {
    outColor = vec4(ambientTerm() + shade(normalize(lightDir), lightColor) + pointLightTerm(), 1.0);
}
