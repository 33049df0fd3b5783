#version 330 core
in vec2 st;
uniform sampler2D picture;
out vec4 color;
void main() { color = texture(picture, st) * floor(st.x * 6.0 + 1.0) / 6.0; }
