#version 330 core
in vec2 st;
out vec4 color;
bool below(inout int calls, float x) { calls++; return x < st.x; }
float first(float limit) {
    for (int i = 0; i < 200; i++) for (int j = 0; j < 3; j++) if (float(i + j) / 16.0 > limit) return float(i) / 16.0;
    return -1.0;
}
void main() {
    int calls = 0;
    float x = 0.0, y = 0.0;
    do { x += 0.125; } while (x < 0.8 && below(calls, x));
    for (int i = 0, j = 8; i < j && below(calls, y); i++, j -= i > 1 ? 1 : 0) {
        float sum = 0.0;
        if (i == 1) continue;
        sum += 0.125;
        y += sum;
    }
    while (true) { if (++calls > 6) break; }
    color = vec4(x - y, first(st.y), float(calls) / 16.0, 1.0);
}
