#version 330 core
in vec3 facing;
in vec2 st;
uniform mat4 view;
out vec4 color;
void main() { color = 0.8 * vec4(st, (mat3(view) * facing).z, 1.0); }
