#version 330 core
in float parts[20];
in vec3 facing;
out vec3 color;
void main() { color = vec3(parts[19], parts[10] + parts[3], abs(facing.z)); }
