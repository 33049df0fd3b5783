#version 400 core
in vec2 st;
out vec4 color;
uniform sampler2D other;
vec4 shifted(sampler2D s) { return textureOffset(s, st, ivec2(1, -1)); }
uniform sampler2D first, second;
void main() {
    color = 0.3 * shifted(other);
    color.b += 0.15 * shifted(first).g + 0.3 * shifted(second).g;
    color.r += 0.3 * textureProj(first, vec3(st, 2.0)).g + 0.2 * textureGather(second, st, 2).w;
    color.g += 0.3 * textureGrad(first, st, vec2(0.0), vec2(0.0)).r;
}
