#version 330 core
// The fragment shader runs once for each pixel that the
// mesh covers, and says what colour it is.

// Inputs, from the vertex shader.
// STEP normal
// TODO: declare the input surfaceNormal.
// END normal
// STEP texture
// TODO: declare the input uv.
// END texture

uniform vec3 tint; // @color
// STEP uniform
// TODO: declare the uniform brightness.
// END uniform
uniform sampler2D picture;
uniform float tiling = 1.0; // @range(0.25, 4)
uniform int show = 0;       // @range(0, 5) a step's number, or 0 for all of them
uniform vec2 resolution;    // the picture's size in pixels

out vec4 fragColor;

// Top left.
vec3 constantColor() {
    // STEP colour
    // TODO: return orange in place of this grey.
    return vec3(0.6, 0.6, 0.6);
    // END colour
}

// Top right.
vec3 uniformColor() {
    // STEP uniform
    // TODO: return the tint, scaled by the brightness.
    return vec3(0.4);
    // END uniform
}

// Bottom left.
vec3 normalColor() {
    // STEP normal
    // TODO: return the unit normal as a colour.
    return vec3(0.4);
    // END normal
}

// Bottom right.
vec3 textureColor() {
    // STEP texture
    // TODO: return the colour of the picture at this point.
    return vec3(0.6);
    // END texture
}

// Gives each of the four functions a quarter of the
// preview. There is nothing to change here.
void main() {
    bool left = gl_FragCoord.x < 0.5 * resolution.x;
    bool top = gl_FragCoord.y > 0.5 * resolution.y;
    int quarter = top ? (left ? 1 : 2) : (left ? 3 : 5);

    // Step 4 is about the outline alone, so it is plain
    // white.
    vec3 colors[5] = vec3[5](constantColor(), uniformColor(), normalColor(), vec3(1.0), textureColor());
    fragColor = vec4(colors[(show == 0 ? quarter : show) - 1], 1.0);
}
