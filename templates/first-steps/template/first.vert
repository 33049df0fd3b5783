#version 330 core
// The vertex shader runs once for each vertex, and says
// where it lands in the picture.

// Attributes: each vertex of the mesh has its own.
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 texCoord;

// Uniforms: the same for every vertex.
uniform mat4 model;      // object space to world space
uniform mat4 view;       // world space to eye space
uniform mat4 projection; // eye space to clip space
uniform float aspect;    // the picture's width over its height
uniform bool useCamera = true;

// Outputs, for the fragment shader.
// STEP normal
// TODO: declare the output surfaceNormal.
// END normal
// STEP texture
// TODO: declare the output uv.
// END texture

void main() {
    // STEP normal
    // TODO: pass the normal on.
    // END normal

    // STEP texture
    // TODO: pass the texture coordinates on.
    // END texture

    // Without a camera: a flat view from the front.
    gl_Position = vec4(position * vec3(0.8 / aspect, 0.8, -0.5), 1.0);

    if (useCamera) {
        // STEP transform
        // TODO: set gl_Position from the position and the
        // three matrices.
        // END transform
    }
}
