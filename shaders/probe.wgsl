// Grafted onto a fragment stage to see inside it. `render/probe.rs` mirrors these layouts.

struct SurfelRecord {
    bits: vec4u,
    site: u32,
}

// One for each surface that covers the pixel.
struct SurfelRun {
    colour: vec4f,
    depth: f32,
    count: u32,
    finished: u32,
    records: array<SurfelRecord, 4096>,
}

struct SurfelLog {
    started: atomic<u32>,
    runs: array<SurfelRun, 32>,
}

// x is the mode: 0 logs and draws as usual, 1 draws the value at site y.
@group(1) @binding(3) var<uniform> surfel_probe: vec4u;
@group(1) @binding(4) var<storage, read_write> surfel_log: SurfelLog;

var<private> surfel_run: u32;
var<private> surfel_records: u32;
var<private> surfel_shown: vec4f;

fn surfel_start(position: vec4f) {
    // The renderer's mark for "nothing here".
    surfel_shown = vec4f(-60000.0);
    surfel_run = 32u;
    if surfel_probe.x == 0u {
        surfel_run = atomicAdd(&surfel_log.started, 1u);
        if surfel_run < 32u {
            surfel_log.runs[surfel_run].depth = position.z;
        }
    }
}

// `scalar` is 0 for floats, 1 for ints, and otherwise unsigned.
fn surfel_record(site: u32, bits: vec4u, scalar: u32) {
    if surfel_run < 32u && surfel_records < 4096u {
        surfel_log.runs[surfel_run].records[surfel_records] = SurfelRecord(bits, site);
    }
    surfel_records += 1u;
    let whole = select(vec4f(bits), vec4f(bitcast<vec4i>(bits)), scalar == 1u);
    surfel_shown = select(surfel_shown, select(whole, bitcast<vec4f>(bits), scalar == 0u), site == surfel_probe.y);
}

fn surfel_finish(colour: vec4f) -> vec4f {
    if surfel_run < 32u {
        surfel_log.runs[surfel_run].colour = colour;
        surfel_log.runs[surfel_run].count = surfel_records;
        surfel_log.runs[surfel_run].finished = 1u;
    }
    return select(surfel_shown, colour, surfel_probe.x == 0u);
}
