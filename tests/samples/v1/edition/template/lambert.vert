#version 330 core
in vec3 position;
in vec3 normal;
uniform mat4 model, view, projection;
uniform mat3 normalMatrix;
out vec3 worldNormal;

void main() {
    worldNormal = normalMatrix * normal;
    gl_Position = projection * view * model * vec4(position, 1.0);
}
