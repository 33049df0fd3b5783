#version 400 core
in vec2 st;
out vec4 color;
void main() {
    ivec2 p = ivec2(st * 32.0);
    uint h = uint(p.x) * 2654435761u ^ uint(p.y) << 7;
    int exponent;
    float fraction = frexp(st.x * 40.0 + 0.01, exponent);
    bvec2 low = lessThan(st, vec2(0.5));
    vec2 picked = mix(vec2(0.1), vec2(0.3), not(low));
    float bits = float(bitCount(h) + findMSB(p.x)) / 90.0 + uintBitsToFloat(floatBitsToUint(0.1));
    color = vec4(bits + float((p.x - 16) / 5 + p.y % 3) * 0.02, 0.5 * fraction + 0.05 * float(exponent),
        picked.x + (any(low) ^^ all(low) ? picked.y : 0.0) + 0.3 * unpackUnorm4x8(packUnorm4x8(st.xyxy)).w, 1.0);
}
