#version 330 core
in vec2 st;
out vec4 color;
layout(std140, row_major) uniform Look { bool swap; mat2 turn; float steps[2]; vec3 paint; float gain; };
void main() { color = vec4(turn * (swap ? st.yx : st), gain * paint.z * steps[int(st.x * 2.0)], 1.0); }
