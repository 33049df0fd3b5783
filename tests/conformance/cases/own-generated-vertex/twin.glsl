#version 330 core
in vec3 facing;
in vec3 world;
in vec2 st;
out vec4 color;
void main() { color = vec4(0.5 + 0.5 * normalize(facing).y, 0.5 + 0.5 * world.x, st.y, 1.0); }
