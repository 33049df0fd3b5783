#version 450

layout(binding = 0) uniform UniformBufferObject {
    mat4 mvpMat; // object space to clip space
    mat4 mMat;   // object space to world space
    mat4 nMat;   // the same, for normals
} ubo;

// STEP locations
// TODO: give each of these six variables its location.
// Until then nothing compiles.
in vec3 inPosition;
in vec3 inNormal;
in vec2 inTexCoord;

out vec3 fragPos;
out vec3 fragNorm;
out vec2 fragTexCoord;
// END locations

void main() {
    fragPos = vec3(ubo.mMat * vec4(inPosition, 1.0));
    fragNorm = vec3(ubo.nMat * vec4(inNormal, 0.0));
    fragTexCoord = inTexCoord;
    gl_Position = ubo.mvpMat * vec4(inPosition, 1.0);
}
