// Grafted onto vertex stages: each dialect's clip space to wgpu's.

fn surfel_from_opengl(p: vec4f) -> vec4f {
    return vec4f(p.x, -p.y, 0.5 * (p.z + p.w), p.w);
}

fn surfel_from_vulkan(p: vec4f) -> vec4f {
    return vec4f(p.x, -p.y, p.z, p.w);
}
