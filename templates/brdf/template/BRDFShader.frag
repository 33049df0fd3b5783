#version 450

layout(location = 0) in vec3 fragPos;  // world space
layout(location = 1) in vec3 fragNorm; // world space, not of unit length
layout(location = 2) in vec2 fragTexCoord;

layout(location = 0) out vec4 outColor;

layout(binding = 1) uniform sampler2D texSampler;

// The host program fills this block, so keep its members
// and their order.
layout(binding = 2) uniform GlobalUniformBufferObject {
    vec3 lightDir0; // each direction is a unit vector that points to its light
    vec3 lightColor0;
    vec3 lightDir1;
    vec3 lightColor1;
    vec3 lightDir2;
    vec3 lightColor2;
    vec3 lightDir3;
    vec3 lightColor3;
    vec3 AmbColor; // the ambient light, the ground, or the constant harmonic
    vec3 TopColor; // the sky, or the harmonic on y
    vec3 DzColor;  // the harmonic on z @range(-1, 1)
    vec3 DxColor;  // the harmonic on x @range(-1, 1)
    vec3 eyePos;
    vec4 selector; // x, y or z picks a model; w turns the texture on @range(0, 1)
} gubo;

// A rough surface under light 0 and a constant ambient
// light.
vec3 roughSurface(vec3 mD, vec3 mA, float sigma) {
    // STEP oren-nayar
    // TODO: Oren-Nayar diffuse light, plus constant ambient
    // light.
    return 0.2 * mD;
    // END oren-nayar
}

// A matte surface under light 0, between a sky and a
// ground.
vec3 matteSurface(vec3 mD, vec3 mA) {
    const vec3 d = vec3(0.0, 1.0, 0.0); // up
    // STEP hemispheric
    // TODO: Lambert diffuse light, plus hemispheric ambient
    // light.
    return 0.2 * mD;
    // END hemispheric
}

// The strength of one light's highlight, from 0 to 1. N, V
// and L are unit vectors.
float blinn(vec3 N, vec3 V, vec3 L, float gamma) {
    // STEP blinn
    // TODO: Blinn's highlight, from the half vector.
    return 0.0;
    // END blinn
}

// A shiny surface under all four lights, with first-order
// harmonics as its ambient light.
vec3 shinySurface(vec3 mS, vec3 mA, float gamma) {
    // STEP blinn
    // TODO: four highlights, plus the harmonics.
    return 0.2 * mA;
    // END blinn
}

// This part is finished. The checks rely on it, so leave it
// as it is.
void main() {
    // The whole material comes from the texture: the paler
    // it is, the rougher.
    vec3 mD = mix(vec3(1.0), texture(texSampler, fragTexCoord).rgb, gubo.selector.w);
    vec3 mA = 0.8 * mD;
    vec3 mS = 0.6 + 0.3 * mD;
    float sigma = mix(0.3, 1.2, mD.g);
    float gamma = mix(120.0, 30.0, mD.g);

    vec3 color;
    if (gubo.selector.x > 0.5) {
        color = roughSurface(mD, mA, sigma);
    } else if (gubo.selector.y > 0.5) {
        color = matteSurface(mD, mA);
    } else if (gubo.selector.z > 0.5) {
        color = shinySurface(mS, mA, gamma);
    } else {
        // With no model picked, show what arrives from the
        // vertex shader.
        color = mD * (0.5 + 0.3 * fragNorm + 0.2 * sin(8.0 * fragPos));
    }
    outColor = vec4(color, 1.0);
}
