// Grafted in place of GLSL's inverse().

fn surfel_inverse2(m: mat2x2f) -> mat2x2f {
    return mat2x2f(m[1].y, -m[0].y, -m[1].x, m[0].x) * (1.0 / determinant(m));
}

// Each row of the inverse is at right angles to the other two columns.
fn surfel_inverse3(m: mat3x3f) -> mat3x3f {
    let rows = mat3x3f(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
    return transpose(rows) * (1.0 / dot(m[0], rows[0]));
}

// The vector at right angles to three others in four dimensions.
fn surfel_cross4(a: vec4f, b: vec4f, c: vec4f) -> vec4f {
    let ab = cross(a.xyz, b.xyz);
    return vec4f(a.w * cross(b.xyz, c.xyz) + b.w * cross(c.xyz, a.xyz) + c.w * ab, -dot(ab, c.xyz));
}

fn surfel_inverse4(m: mat4x4f) -> mat4x4f {
    let rows = mat4x4f(
        surfel_cross4(m[1], m[2], m[3]),
        -surfel_cross4(m[0], m[2], m[3]),
        surfel_cross4(m[0], m[1], m[3]),
        -surfel_cross4(m[0], m[1], m[2]),
    );
    return transpose(rows) * (1.0 / dot(m[0], rows[0]));
}
