// Grafted onto stages with branches or long code, for Mesa's software driver. The buffer holds zeros.

@group(1) @binding(2) var<uniform> surfel_zeros: array<vec4u, 2>;

var<private> surfel_zero: u32;
var<private> surfel_fenced: u32;
var<workgroup> surfel_effect: atomic<u32>;

// The driver cannot tell which word a computed index will read.
fn surfel_read_zero() {
    surfel_zero = surfel_zeros[surfel_zeros[0].x].y;
}

// The zero comes first in each. Mesa 22 notes every uniform that it meets before it gives up on a condition, and for
// a stage's fourth uniform buffer it writes that note out of bounds, and then crashes.
fn surfel_hide_bool(value: bool) -> bool {
    return (surfel_zero != 0u) != value;
}

fn surfel_hide_int(value: i32) -> i32 {
    return i32(surfel_zero) ^ value;
}

fn surfel_hide_uint(value: u32) -> u32 {
    return surfel_zero ^ value;
}

// Each loop makes one turn. A loop alone would not do: the driver's compiler sees through it to those before it.
fn surfel_fence() {
    loop {
        loop {
            surfel_fenced += surfel_zero;
            if surfel_fenced < 1u { break; }
        }
        surfel_fenced += surfel_zero;
        if surfel_fenced < 2u { break; }
    }
}

fn surfel_never() -> bool {
    return surfel_fenced != 0u;
}

// For a stage that has no result to hang on `surfel_never`.
fn surfel_fence_with_effect() {
    surfel_fence();
    if surfel_never() {
        atomicAdd(&surfel_effect, 1u);
    }
}
