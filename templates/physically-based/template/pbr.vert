#version 330 core

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 texCoord;
layout(location = 3) in vec4 tangent; // xyz: the way u grows; w: 1, or -1 where the texture is mirrored

uniform mat4 model, view, projection;
uniform mat3 normalMatrix; // takes normals to world space

out vec3 worldPosition;
out vec3 worldNormal;
out vec4 worldTangent;
out vec2 uv;

void main() {
    worldPosition = vec3(model * vec4(position, 1.0));
    worldNormal = normalMatrix * normal;
    // STEP normal-map
    // TODO: take the tangent to world space, and keep its
    // w.
    worldTangent = tangent;
    // END normal-map
    uv = texCoord;
    gl_Position = projection * view * vec4(worldPosition, 1.0);
}
