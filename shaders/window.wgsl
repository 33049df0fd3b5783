// Paints the window's shapes on a software driver. Colours are premultiplied, and stay in sRGB throughout.

struct Blended {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
    @location(1) colour: vec4f,
}

@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var image_sampler: sampler;

@vertex
fn place(@location(0) position: vec2f, @location(1) uv: vec2f, @location(2) colour: vec4f) -> Blended {
    return Blended(vec4f(position, 0.0, 1.0), uv, colour);
}

@fragment
fn paint(blended: Blended) -> @location(0) vec4f {
    return blended.colour * textureSampleLevel(image, image_sampler, blended.uv, 0.0);
}
