#version 330 core
in vec2 st;
out vec4 color;
void main() {
    vec3 c = vec3(0.0);
    switch (int(st.x * 6.0) - 1) {
    case -1: c.r += 0.3;
    default: c.g += 0.3;
    case 2: c.b += 0.3; break;
    case 3: case 4: c.r += 0.9;
    }
    for (uint i = 0u; i < 3u; i++) {
        switch (uint(st.y * 4.0) + i) { case 1u: continue; case 2u: default: c += 0.1; }
        c.g += 0.05;
    }
    color = vec4(c, 1.0);
}
