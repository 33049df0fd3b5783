#version 330 core
in vec2 st;
out vec4 color;
uniform sampler2D image;
uniform float sample;
float shade(float input, float shared) { float param = input * shared; return param; }
void main() {
    float buffer = shade(st.x, sample), half = 0.5;
    color = vec4(buffer, half * st.y, texture2D(image, st).b, 1.0);
}
