#version 330 core
#include "normals_lighting.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec4 color;
layout(location = 2) in vec2 tex_coord;
layout(location = 3) in vec3 normal;

uniform mat4 object_to_world;
uniform mat4 object_to_world_inv_transpose;
uniform mat4 view_projection;
uniform vec3 camera_position;

out Varyings {
    vec4 color;
    vec2 tex_coord;
    vec3 world;  // the position in world space
    vec3 view;   // from the surface to the eye, not of length 1
    vec3 normal; // in world space
} vsout;

out vec3 vertex_light; // the colour of this vertex, for Gouraud shading

void main() {
    // STEP normal-matrix
    // TODO: in the last step, replace this. It is right
    // only while the object is scaled evenly.
    vec3 world_normal = mat3(object_to_world) * normal;
    // END normal-matrix

    vsout.color = color;
    vsout.tex_coord = tex_coord;
    vsout.world = (object_to_world * vec4(position, 1.0)).xyz;
    vsout.view = camera_position - vsout.world;
    vsout.normal = normalize(world_normal);
    gl_Position = view_projection * vec4(vsout.world, 1.0);

    // STEP gouraud
    // TODO: light this vertex with shade().
    vertex_light = vec3(0.0);
    // END gouraud
}
