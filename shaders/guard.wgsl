// Grafted onto stages with loops. Loops are numbered from 1.

struct SurfelGuard {
    // The first loop to stop, and the innermost one that used most of the budget.
    stopped: atomic<u32>,
    culprit: atomic<u32>,
}

@group(1) @binding(0) var<uniform> surfel_budget: vec4u;
@group(1) @binding(1) var<storage, read_write> surfel_guard: SurfelGuard;

var<private> surfel_count: u32;
var<private> surfel_limit: u32;
var<private> surfel_stopped: u32;
var<private> surfel_culprit: u32;
var<private> surfel_busiest: u32;
var<private> surfel_most_turns: u32;

fn surfel_begin_alone() {
    surfel_limit = surfel_budget.x;
}

// Once one pixel has run away the others give up at once, so a large picture fails as fast as a small one.
fn surfel_begin() {
    surfel_limit = select(0u, surfel_budget.x, atomicLoad(&surfel_guard.stopped) == 0u);
}

fn surfel_turns() -> u32 {
    return surfel_count;
}

fn surfel_exhausted() -> bool {
    surfel_count += 1u;
    return surfel_count > surfel_limit;
}

fn surfel_blame(number: u32, turns_before: u32) {
    let used_most = surfel_count - turns_before > surfel_limit / 2u;
    surfel_stopped = select(surfel_stopped, number, surfel_stopped == 0u);
    surfel_culprit = select(surfel_culprit, number, surfel_culprit == 0u && used_most);
}

fn surfel_report() {
    if surfel_stopped != 0u && surfel_limit != 0u {
        atomicMax(&surfel_guard.culprit, surfel_culprit);
        atomicMax(&surfel_guard.stopped, surfel_stopped);
    }
}

// The rest is for Mesa's software driver. It has one budget for all loops, unguarded ones too, and for several pixels
// together. Once that is spent, each loop silently makes a single turn.

fn surfel_weigh(number: u32, turns_before: u32) {
    let turns = surfel_count - turns_before;
    surfel_busiest = select(surfel_busiest, number, turns > surfel_most_turns);
    surfel_most_turns = max(surfel_most_turns, turns);
}

fn surfel_notice_cut(first_number: u32) {
    // Two, in a way that the driver cannot unroll.
    let wanted = 2u + (surfel_count >> 31u);
    var turns = 0u;
    while turns < wanted {
        turns += 1u;
    }
    if turns < 2u && surfel_stopped == 0u {
        surfel_stopped = max(surfel_busiest, first_number);
    }
}
