#version 330
// Places the mesh, and passes each point and its normal on in world space. There is nothing to change here.

uniform mat4 matVP;  // world space to clip space
uniform mat4 matGeo; // object space to world space

layout(location = 0) in vec3 pos;
layout(location = 1) in vec3 normal;

out vec3 worldPos;
out vec3 worldNormal;

void main() {
    vec4 world = matGeo * vec4(pos, 1.0);
    worldPos = world.xyz;
    // A normal is a direction, so it must not be moved. The inverse transpose keeps it square to the surface.
    worldNormal = normalize(transpose(inverse(mat3(matGeo))) * normal);
    gl_Position = matVP * world;
}
