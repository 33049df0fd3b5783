#version 450
layout(constant_id = 0) const int BANDS = 3;
const int STEPS = 2 * BANDS;
layout(set = 5, binding = 1) uniform texture2D picture;
layout(set = 5, binding = 2) uniform sampler filtering;
layout(location = 0) in vec2 st;
layout(location = 0) out vec4 color;
void main() {
    color = texture(sampler2D(picture, filtering), st) * floor(st.x * STEPS + 1.0) / STEPS;
    if (!gl_FrontFacing) color.r = 1.0;
}
