#version 330 core
in vec2 st;
out vec4 color;
uniform mat3x2 wide;
void main() {
    mat4 m = mat4(2.0, st.x, 0.3, 0.1, 0.2, 3.0, st.y, 0.4, 0.5, 0.1, 2.5, st.x, st.y, 0.3, 0.2, 1.5);
    vec4 a = inverse(m) * vec4(1.0, 2.0, 1.5, 1.0);
    vec2 b = inverse(mat2(2.0, st.x, st.y, 1.5)) * vec2(0.5);
    mat3x2 o = matrixCompMult(outerProduct(st, vec3(0.2, 0.5, 0.9)), wide) / 2.0 + wide * 0.1;
    color = vec4(a.x + 0.3 * a.w + b.x, 0.5 * a.y + (o * vec3(1.0)).y, 0.6 * a.z + b.y - (-o)[int(st.x * 3.0)].x, 1.0);
}
