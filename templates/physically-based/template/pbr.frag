#version 330 core

// All in world space. Interpolation leaves the directions
// not of unit length.
in vec3 worldPosition;
in vec3 worldNormal;
in vec4 worldTangent;
in vec2 uv;

uniform vec3 eyePosition;
uniform vec3 lightDirection; // a unit vector that points to the light
uniform vec3 lightColor;
uniform vec3 ambientLight;

uniform vec3 albedo;
uniform float roughness; // @range(0.05, 1)
uniform float metallic;  // @range(0, 1)
uniform bool useAlbedoMap;
uniform bool useNormalMap;
uniform sampler2D albedoMap;
uniform sampler2D normalMap;

// 0 shows the lit surface; 1 the normal; 2, 3 and 4 show D,
// G and F.
uniform int show; // @range(0, 4)

out vec4 color;

const float PI = 3.14159265;

// The unit normal in world space, bent by the normal map.
vec3 mappedNormal() {
    // STEP normal-map
    // TODO: read the map, and take its normal from tangent
    // space to world space.
    return normalize(worldNormal);
    // END normal-map
}

// The unit vector halfway between the unit vectors L and V.
vec3 halfway(vec3 L, vec3 V) {
    // STEP distribution
    // TODO: the half vector.
    return V;
    // END distribution
}

// D: how densely the facets face H.
float distribution(vec3 N, vec3 H) {
    // STEP distribution
    // TODO: the GGX distribution.
    return 0.05;
    // END distribution
}

// G: the share of the facets that both the light and the
// eye can see.
float masking(vec3 N, vec3 L, vec3 V) {
    // STEP masking
    // TODO: Smith's masking, once for L and once for V.
    return 1.0;
    // END masking
}

// F: the share of the light that a mirror reflects.
// cosTheta is in 0..1.
vec3 fresnel(float cosTheta, vec3 F0) {
    // STEP fresnel
    // TODO: Schlick's approximation.
    return F0;
    // END fresnel
}

// The lamp's light that leaves the surface towards the eye.
vec3 cookTorrance(vec3 N, vec3 L, vec3 V, vec3 baseColor) {
    // STEP cook-torrance
    // TODO: the diffuse and specular parts, lit by the
    // lamp.
    return vec3(0.0);
    // END cook-torrance
}

// This part is finished. The checks rely on it, so leave it
// as it is.
void main() {
    vec3 N = useNormalMap ? mappedNormal() : normalize(worldNormal);
    vec3 L = lightDirection;
    vec3 V = normalize(eyePosition - worldPosition);
    vec3 baseColor = useAlbedoMap ? albedo * texture(albedoMap, uv).rgb : albedo;

    vec3 result;
    if (show == 1) {
        result = N * 0.5 + 0.5;
    } else if (show == 2) {
        float D = distribution(N, halfway(L, V));
        result = vec3(D / (1.0 + D)); // D can be far above 1
    } else if (show == 3) {
        result = vec3(masking(N, L, V));
    } else if (show == 4) {
        result = fresnel(clamp(dot(N, V), 0.0, 1.0), baseColor);
    } else {
        result = cookTorrance(N, L, V, baseColor) + ambientLight * baseColor;
    }
    color = vec4(result, 1.0);
}
