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
    vec3 N = normalize(worldNormal);
    vec3 T = normalize(worldTangent.xyz - dot(worldTangent.xyz, N) * N);
    vec3 B = cross(N, T) * worldTangent.w;
    vec3 m = texture(normalMap, uv).rgb * 2.0 - 1.0;
    return normalize(mat3(T, B, N) * m);
    // END normal-map
}

// The unit vector halfway between the unit vectors L and V.
vec3 halfway(vec3 L, vec3 V) {
    // STEP distribution
    return normalize(L + V);
    // END distribution
}

// D: how densely the facets face H.
float distribution(vec3 N, vec3 H) {
    // STEP distribution
    float alpha = roughness * roughness;
    float a2 = alpha * alpha;
    float NdotH = max(dot(N, H), 0.0);
    float d = NdotH * NdotH * (a2 - 1.0) + 1.0;
    return a2 / (PI * d * d);
    // END distribution
}

// G: the share of the facets that both the light and the
// eye can see.
float masking(vec3 N, vec3 L, vec3 V) {
    // STEP masking
    float k = (roughness + 1.0) * (roughness + 1.0) / 8.0;
    float cosL = max(dot(N, L), 0.0);
    float cosV = max(dot(N, V), 0.0);
    float lit = cosL / (cosL * (1.0 - k) + k);
    float seen = cosV / (cosV * (1.0 - k) + k);
    return lit * seen;
    // END masking
}

// F: the share of the light that a mirror reflects.
// cosTheta is in 0..1.
vec3 fresnel(float cosTheta, vec3 F0) {
    // STEP fresnel
    return F0 + (1.0 - F0) * pow(1.0 - cosTheta, 5.0);
    // END fresnel
}

// The lamp's light that leaves the surface towards the eye.
vec3 cookTorrance(vec3 N, vec3 L, vec3 V, vec3 baseColor) {
    // STEP cook-torrance
    vec3 H = halfway(L, V);
    float NdotL = max(dot(N, L), 0.0);
    float NdotV = max(dot(N, V), 0.0);

    vec3 F0 = mix(vec3(0.04), baseColor, metallic);
    vec3 F = fresnel(clamp(dot(V, H), 0.0, 1.0), F0);
    vec3 specular = distribution(N, H) * masking(N, L, V) * F / max(4.0 * NdotL * NdotV, 0.0001);
    vec3 diffuse = (1.0 - F) * (1.0 - metallic) * baseColor / PI;
    return (diffuse + specular) * lightColor * NdotL;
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
