//! Work on naga's IR, which every language ends in.

mod build;
mod clip;
pub mod cost;
mod counted_loops;
mod fixed_numbers;
pub mod flow;
pub mod fxc;
pub mod glue;
pub mod guard;
mod instrumented;
pub mod inverse;
mod mesa;
pub mod numbers;
mod operands;
pub mod probe;
pub mod tables;
mod uniform_reads;
pub mod valid;

pub use self::instrumented::{
    Instrumented, Variant, can_go_unguarded, forget_spans, instrument, is_guard_idle, keep_early_depth,
};
pub use self::valid::{Invalid, parse_spirv, validate};
