#version 400 core
in vec2 st;
out vec4 color;
uniform sampler2D layers[2], other;
uniform sampler2D first, second; // unread: they carry the same images to the OpenGL twin
vec4 shifted(sampler2D s) { return textureOffset(s, st, ivec2(1, -1)); }
void main() {
    color = 0.3 * shifted(other);
    for (int i = 0; i < layers.length(); i++) color.b += 0.15 * float(i + 1) * shifted(layers[i]).g;
    color.r += 0.3 * textureProj(layers[0], vec3(st, 2.0)).g + 0.2 * textureGather(layers[1], st, 2).w;
    color.g += 0.3 * textureGrad(layers[0], st, vec2(0.0), vec2(0.0)).r;
}
