#version 400
// Directional, point and spot lights on a Phong material.
// Everything is in world space.

struct Material {
    vec3 ambient, diffuse, specular;
    float shininess; // @range(1, 256)
};

struct DirectionalLight {
    vec3 direction; // the way the light travels
    vec3 ambient, diffuse, specular;
};

struct PointLight {
    vec3 position;
    vec3 ambient, diffuse, specular;
    float constant, linear, quadratic;
};

struct SpotLight {
    vec3 position;
    vec3 spotDirection; // the cone's axis, a unit vector from the light
    vec3 ambient, diffuse, specular;
    float constant, linear, quadratic;
    float innerCutOff, outerCutOff; // cosines of angles from the axis
};

const int MAX_LIGHTS = 10;
uniform Material material;
uniform int numberOfDirectionalLight = 0;
uniform int numberOfPointLight = 0;
uniform int numberOfSpotLight = 0;
uniform DirectionalLight directionalLight[MAX_LIGHTS];
uniform PointLight pointLight[MAX_LIGHTS];
uniform SpotLight spotLight[MAX_LIGHTS];

uniform int edgeMode = 2; // @range(0, 2) 0: no cone, 1: hard, 2: soft

uniform float time;                // in seconds
uniform int keyCount = 0;          // @range(0, 6)
uniform float secondsPerKey = 2.0; // @range(0.2, 5)
uniform vec3 keyOffset[6];         // @range(-2, 2)

uniform bool toon = false;
uniform float bands = 3.0;    // @range(1, 8)
uniform float rimWidth = 0.3; // @range(0, 1)
uniform float rimShade = 0.2; // @range(0, 1)

in vec3 surfel_position; // the point being lit; "surfel" is short for surface element
in vec3 surfel_normal;
in vec3 cameraPosition;

out vec4 outColor;

// Turns a smooth N.L, from 0 to 1, into a few flat levels.
float banded(float lambert) {
    // STEP toon
    // TODO: round up to the next band.
    return lambert;
    // END toon
}

// The share of its colour that a point keeps: less near the
// outline.
float rim(vec3 N, vec3 V) {
    // STEP toon
    // TODO: darken the rim.
    return 1.0;
    // END toon
}

struct Terms {
    vec3 ambient, diffuse, specular;
};

// The Phong model for one light with these three colours.
// N, V and L are unit vectors, and L points to the light.
Terms phong(vec3 N, vec3 V, vec3 L, vec3 ambient, vec3 diffuse, vec3 specular) {
    float lambert = max(dot(N, L), 0.0);
    if (toon) lambert = banded(lambert);
    float highlight = pow(max(dot(reflect(-L, N), V), 0.0), material.shininess);
    return Terms(material.ambient * ambient,
                 material.diffuse * diffuse * lambert,
                 material.specular * specular * highlight);
}

// Given, to read: a light so far away that its direction
// and strength are the same everywhere.
vec3 directionalColor(DirectionalLight light, vec3 N, vec3 V) {
    vec3 L = normalize(-light.direction);
    Terms terms = phong(N, V, L, light.ambient, light.diffuse, light.specular);
    return terms.ambient + terms.diffuse + terms.specular;
}

vec3 pointColor(PointLight light, vec3 N, vec3 V) {
    vec3 L = normalize(light.position - surfel_position);
    Terms terms = phong(N, V, L, light.ambient, light.diffuse, light.specular);
    // STEP point-attenuation
    // TODO: fade all three terms with the distance to the
    // light.
    return terms.ambient + terms.diffuse + terms.specular;
    // END point-attenuation
}

// 1 inside the cone and 0 outside. L is the unit vector to
// the light.
float hardCone(SpotLight spot, vec3 L) {
    // STEP hard-cone
    // TODO: return 0 outside the outer cone.
    return 1.0;
    // END hard-cone
}

// 1 inside the inner cone, fading to 0 at the outer one.
float softCone(SpotLight spot, vec3 L) {
    // STEP soft-cone
    // TODO: fade between the two cones, in place of the
    // hard edge.
    return hardCone(spot, L);
    // END soft-cone
}

vec3 spotColor(SpotLight spot, vec3 N, vec3 V) {
    vec3 L = normalize(spot.position - surfel_position);
    Terms terms = phong(N, V, L, spot.ambient, spot.diffuse, spot.specular);
    // STEP spot-attenuation
    // TODO: fade all three terms with the distance to the
    // spot.
    vec3 color = terms.ambient + terms.diffuse + terms.specular;
    // END spot-attenuation
    if (edgeMode == 1) color *= hardCone(spot, L);
    if (edgeMode == 2) color *= softCone(spot, L);
    return color;
}

// How far the point and spot lights have moved from their
// own positions. keyCount is at least 1.
vec3 currentOffset() {
    // STEP keyframes
    // TODO: blend between the key before this moment and
    // the key after it.
    return vec3(0.0);
    // END keyframes
}

void main() {
    vec3 N = normalize(surfel_normal);
    vec3 V = normalize(cameraPosition - surfel_position);
    vec3 offset = keyCount > 0 ? currentOffset() : vec3(0.0);

    vec3 color = vec3(0.0);
    for (int n = 0; n < min(numberOfDirectionalLight, MAX_LIGHTS); n++) {
        color += directionalColor(directionalLight[n], N, V);
    }
    for (int n = 0; n < min(numberOfPointLight, MAX_LIGHTS); n++) {
        PointLight light = pointLight[n];
        light.position += offset;
        color += pointColor(light, N, V);
    }
    for (int n = 0; n < min(numberOfSpotLight, MAX_LIGHTS); n++) {
        SpotLight spot = spotLight[n];
        spot.position += offset;
        color += spotColor(spot, N, V);
    }
    if (toon) color *= rim(N, V);
    outColor = vec4(color, 1.0);
}
