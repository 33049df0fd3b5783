override gain: f32 = 0.9;
struct Look { turn: mat2x2f, shade: vec3f }
@group(2) @binding(0) var<uniform> mvp: mat4x4f;
@group(0) @binding(3) var<storage, read> look: Look;
@group(0) @binding(4) var picture: texture_2d<f32>;
@group(0) @binding(5) var filtering: sampler;
struct Surface { @builtin(position) clip: vec4f, @location(3) st: vec2f }
@vertex fn place(@location(0) position: vec3f, @location(5) uv: vec2f) -> Surface {
    return Surface(mvp * vec4(position, 1.0), uv);
}
@fragment fn paint(surface: Surface) -> @location(0) vec4f {
    let texel = textureSample(picture, filtering, surface.st).rgb;
    return vec4(gain * look.shade * vec3(look.turn * texel.rg, texel.b), 1.0);
}
