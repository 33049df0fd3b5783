#version 330 core
in vec2 st;
out vec4 color;
uniform sampler2D image;
uniform float sample;
void main() { color = vec4(st.x * sample, 0.5 * st.y, texture(image, st).b, 1.0); }
