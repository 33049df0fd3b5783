#version 330 core
in vec2 st;
struct Look { mat2 turn; vec3 shade; };
uniform Look look;
uniform sampler2D picture;
out vec4 color;
void main() {
    vec3 texel = texture(picture, st).rgb;
    color = vec4(0.9 * look.shade * vec3(look.turn * texel.rg, texel.b), 1.0);
}
