#version 330 core
in vec3 position;
in vec3 normal;
in vec2 uv;
uniform mat4 model, view, projection;
struct Pair { vec2 st; float up; };
flat out vec3 face;
noperspective out float screen;
out Pair pair;
void main() {
    face = normal;
    screen = 9.0 * position.x;
    pair = Pair(uv, normal.y);
    gl_Position = projection * view * model * vec4(position, 1.0);
}
