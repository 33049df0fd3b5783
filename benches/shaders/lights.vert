#version 330 core
in vec3 position;
in vec3 normal;
uniform mat4 model;
uniform mat4 view;
uniform mat4 projection;
out vec3 worldPosition;
out vec3 worldNormal;

void main() {
    worldPosition = (model * vec4(position, 1.0)).xyz;
    worldNormal = mat3(model) * normal;
    gl_Position = projection * view * vec4(worldPosition, 1.0);
}
