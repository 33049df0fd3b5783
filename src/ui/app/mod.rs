//! Opens the window, and runs its frames.

mod lean_painter;
mod start;
pub(super) mod window;

pub use self::start::{open_window, say_without_window};
