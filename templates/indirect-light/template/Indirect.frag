#version 450

layout(location = 0) in vec3 fragPos;  // world space
layout(location = 1) in vec3 fragNorm; // world space, not of unit length

layout(location = 0) out vec4 outColor;

layout(binding = 1) uniform samplerCube irradianceMap;

layout(binding = 2) uniform GlobalUniformBufferObject {
    vec3 lightDir; // a unit vector that points to the light
    vec3 lightColor;
    vec3 AmbColor; // the ambient light, the ground, or the constant harmonic
    vec3 TopColor; // the sky, or the harmonic on y
    vec3 DzColor;  // the harmonic on z @range(-1, 1)
    vec3 DxColor;  // the harmonic on x @range(-1, 1)
    vec3 upDir;    // a unit vector that points to the sky
    // The harmonics of order 2.
    vec3 Dxy;   // @range(-1, 1)
    vec3 Dyz;   // @range(-1, 1)
    vec3 Dzx;   // @range(-1, 1)
    vec3 Dxxyy; // @range(-1, 1)
    vec3 Dzz;   // @range(-1, 1)
    // The light on a surface that faces +x, -x, +y, -y, +z
    // and -z.
    vec3 PosX, NegX, PosY, NegY, PosZ, NegZ;
} gubo;

layout(binding = 3) uniform MaterialUniformBufferObject {
    vec3 mD; // diffuse colour
    vec3 mA; // ambient colour
    vec3 mE; // emitted colour
    int ambientModel; // see ambientTerm @range(0, 6)
} mubo;

// Each function returns the ambient light that the surface
// reflects. N is the unit normal.

vec3 constantAmbient(vec3 mA) {
    // STEP constant
    // TODO: the same light from every side.
    return vec3(0.0);
    // END constant
}

vec3 hemispheric(vec3 N, vec3 mA) {
    // STEP hemispheric
    // TODO: blend the sky and the ground.
    return vec3(0.0);
    // END hemispheric
}

vec3 firstOrder(vec3 N, vec3 mA) {
    // STEP harmonics-1
    // TODO: the constant harmonic, and those on x, y and z.
    return vec3(0.0);
    // END harmonics-1
}

// Only what order 2 adds to firstOrder.
vec3 secondOrder(vec3 N, vec3 mA) {
    // STEP harmonics-2
    // TODO: the five harmonics of order 2.
    return vec3(0.0);
    // END harmonics-2
}

vec3 sixDirections(vec3 N, vec3 mA) {
    // STEP six-directions
    // TODO: pick a colour on each axis, and weight the
    // three.
    return vec3(0.0);
    // END six-directions
}

vec3 irradiance(vec3 N, vec3 mA) {
    // STEP irradiance
    // TODO: look the light up in the cube map.
    return vec3(0.0);
    // END irradiance
}

vec3 ambientTerm(vec3 N, vec3 mA) {
    if (mubo.ambientModel == 1) return constantAmbient(mA);
    if (mubo.ambientModel == 2) return hemispheric(N, mA);
    if (mubo.ambientModel == 3) return firstOrder(N, mA);
    if (mubo.ambientModel == 4) return firstOrder(N, mA) + secondOrder(N, mA);
    if (mubo.ambientModel == 5) return sixDirections(N, mA);
    if (mubo.ambientModel == 6) return irradiance(N, mA);
    return vec3(0.0);
}

void main() {
    vec3 N = normalize(fragNorm);
    vec3 direct = mubo.mD * max(dot(N, gubo.lightDir), 0.0) * gubo.lightColor;
    vec3 ambient = ambientTerm(N, mubo.mA);

    // STEP emission
    // TODO: add the emission, and clamp.
    vec3 color = direct + ambient;
    // END emission
    outColor = vec4(color, 1.0);
}
