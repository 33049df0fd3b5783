#version 330 core
#include "normals_lighting.glsl"

in Varyings {
    vec4 color;
    vec2 tex_coord;
    vec3 world;  // the position in world space
    vec3 view;   // from the surface to the eye, not of length 1
    vec3 normal; // in world space
} fsin;

in vec3 vertex_light;

// 0 is flat, 1 is Gouraud and 2 is per pixel. Each object
// in the scene has its own value.
uniform int shading = 2; // @range(0, 2)

out vec4 frag_color;

vec3 flat_shading() {
    // STEP flat
    vec3 face_normal = normalize(cross(dFdx(fsin.world), dFdy(fsin.world)));
    return shade(face_normal, normalize(fsin.view));
    // END flat
}

vec3 gouraud_shading() {
    // STEP gouraud
    return vertex_light;
    // END gouraud
}

vec3 per_pixel_shading() {
    // STEP per-pixel
    vec3 N = normalize(fsin.normal);
    vec3 V = normalize(fsin.view);
    return shade(N, V);
    // END per-pixel
}

void main() {
    vec3 lit;
    if (shading == 0) {
        lit = flat_shading();
    } else if (shading == 1) {
        lit = gouraud_shading();
    } else {
        lit = per_pixel_shading();
    }
    frag_color = fsin.color * vec4(lit, 1.0);
}
