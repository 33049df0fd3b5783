#version 330 core
struct Pair { vec2 st; float up; };
flat in vec3 face;
noperspective in float screen;
in Pair pair;
out vec4 color;
void main() { color = vec4(0.5 + 0.5 * face.x, 0.5 + 0.5 * sin(screen), pair.st.x * abs(pair.up), 1.0); }
