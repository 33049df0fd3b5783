#version 330 core
in vec3 world, normal;
in vec2 uv;
struct Light { int type; vec3 position, direction, color; float linear, inner_angle, outer_angle; };
uniform Light lights[4];
uniform int light_count;
uniform vec3 diffuse, ambientLight, glow, wind;
uniform float gain;
uniform sampler2D picture;
out vec4 color;
void main() {
    vec3 light = ambientLight + 0.2 * glow + 0.1 * wind;
    for (int i = 0; i < light_count; i++) {
        Light l = lights[i];
        vec3 travel = l.type == 0 ? l.direction : normalize(world - l.position);
        float cone = l.type == 2 ? 1.0 - smoothstep(l.inner_angle, l.outer_angle, acos(dot(travel, l.direction))) : 1.0;
        light += cone * l.color * max(dot(normalize(normal), -travel), 0.0) / (1.0 + l.linear);
    }
    color = vec4(gain * light * diffuse * texture(picture, 1.5 * uv).rgb, 0.9);
}
