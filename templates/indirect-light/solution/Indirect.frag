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
    return gubo.AmbColor * mA;
    // END constant
}

vec3 hemispheric(vec3 N, vec3 mA) {
    // STEP hemispheric
    float up = dot(N, gubo.upDir);
    vec3 blend = (1.0 + up) / 2.0 * gubo.TopColor + (1.0 - up) / 2.0 * gubo.AmbColor;
    return blend * mA;
    // END hemispheric
}

vec3 firstOrder(vec3 N, vec3 mA) {
    // STEP harmonics-1
    vec3 broad = gubo.AmbColor + N.x * gubo.DxColor + N.y * gubo.TopColor + N.z * gubo.DzColor;
    return broad * mA;
    // END harmonics-1
}

// Only what order 2 adds to firstOrder.
vec3 secondOrder(vec3 N, vec3 mA) {
    // STEP harmonics-2
    vec3 detail = N.x * N.y * gubo.Dxy + N.y * N.z * gubo.Dyz + N.z * N.x * gubo.Dzx;
    detail += (N.x * N.x - N.y * N.y) * gubo.Dxxyy;
    detail += (3.0 * N.z * N.z - 1.0) * gubo.Dzz;
    return detail * mA;
    // END harmonics-2
}

vec3 sixDirections(vec3 N, vec3 mA) {
    // STEP six-directions
    vec3 alongX = N.x > 0.0 ? gubo.PosX : gubo.NegX;
    vec3 alongY = N.y > 0.0 ? gubo.PosY : gubo.NegY;
    vec3 alongZ = N.z > 0.0 ? gubo.PosZ : gubo.NegZ;
    vec3 weight = N * N;
    return (weight.x * alongX + weight.y * alongY + weight.z * alongZ) * mA;
    // END six-directions
}

vec3 irradiance(vec3 N, vec3 mA) {
    // STEP irradiance
    return texture(irradianceMap, N).rgb * mA;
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
    vec3 color = clamp(direct + ambient + mubo.mE, 0.0, 1.0);
    // END emission
    outColor = vec4(color, 1.0);
}
