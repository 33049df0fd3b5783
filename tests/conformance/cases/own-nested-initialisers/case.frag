#version 330 core
in vec2 st;
out vec4 color;
struct Band { vec2 span; bool on; mat2 turn; };
uniform Band bands[2] = Band[](Band(vec2(0.1, 0.4), true, mat2(0.5)), Band(vec2(0.5, 0.9), false, mat2(0.0, 1.0, 1.0, 0.0)));
uniform float weights[] = float[](0.2, 0.7, 0.4);
uniform bvec2 flip = bvec2(false, true);
float total(float all[3]) { return all[0] + all[1] - all[2]; }
void main() {
    Band band = bands[int(st.y * 2.0)];
    vec2 p = band.turn * mix(st, 1.0 - st, flip);
    color = vec4(p, band.on ? band.span[int(st.x * 2.0)] : total(weights), 1.0);
}
