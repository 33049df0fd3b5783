#version 330 core
in vec3 facing;
layout(location = 1) out vec4 other;
layout(location = 0) out vec4 color;
void main() {
    other = vec4(1.0);
    color = vec4(0.5 + 0.5 * facing, 1.0);
    gl_FragDepth = 1.0 - gl_FragCoord.z;
}
