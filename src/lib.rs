//! Surfel, a shader playground for computer-graphics courses.
//!
//! The product is the `surfel` program. The library offers only its entry point.

mod cli;
mod compile;
mod lesson;
mod limits;
mod problem;
mod project;
mod render;
mod scene;
mod source;
#[cfg(test)]
mod testing;
mod threads;

use std::process::ExitCode;

use clap::Parser;

use crate::cli::output::{Status, report};
use crate::compile::isolate;

/// Runs the program with the process's arguments. It must be all that `main` does, because the program
/// starts copies of itself to compile shaders.
pub fn run() -> ExitCode {
    if std::env::args_os().nth(1).is_some_and(|argument| argument == isolate::ARGUMENT) {
        isolate::serve();
        return ExitCode::SUCCESS;
    }
    let arguments = cli::arguments::Arguments::parse();
    isolate::enable();
    threads::quieten_caught_panics();
    let status = match arguments.command {
        Some(command) => threads::spawn("command", move || cli::run(&command)).join().unwrap_or(Status::BadInput),
        None => report(&[], false),
    };
    ExitCode::from(status as u8)
}
