#version 330 core
in vec3 vNormal;
in vec3 FragPos;
in vec2 TexCoords;
out vec4 color;
void main() { color = vec4(0.5 + 0.5 * normalize(vNormal).y, 0.5 + 0.5 * FragPos.x, TexCoords.y, 1.0); }
