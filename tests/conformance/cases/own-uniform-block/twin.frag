#version 330 core
in vec2 st;
out vec4 color;
uniform bool swap;
uniform mat2 turn;
uniform float steps[2], gain;
uniform vec3 paint;
void main() { color = vec4(turn * (swap ? st.yx : st), gain * paint.z * steps[int(st.x * 2.0)], 1.0); }
