#version 330 core
in vec3 position;
in vec3 normal;
in vec2 uv;
uniform mat4 model, view, projection;
out float parts[20];
out vec3 facing;
void main() {
    for (int i = 0; i < 20; i++) parts[i] = uv[i % 2] * float(i) / 20.0;
    facing = normal;
    gl_Position = projection * view * model * vec4(position, 1.0);
}
