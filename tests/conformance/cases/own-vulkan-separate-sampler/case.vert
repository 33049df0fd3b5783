#version 450
layout(binding = 0) uniform Object { mat4 mvpMat; } ubo;
layout(location = 0) in vec3 inPosition;
layout(location = 1) in vec2 inUV;
layout(location = 0) out vec2 st;
void main() {
    st = inUV;
    gl_Position = ubo.mvpMat * vec4(inPosition, 1.0);
}
