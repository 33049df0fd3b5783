//! Tests of the program from outside, in one binary so that it links once.

mod advice;
mod assets;
mod check;
mod classes;
mod commands;
mod conformance;
mod drivers;
mod export;
mod first_sight;
mod formulas;
mod fuzz;
mod grading;
mod hosts;
mod layers;
mod lessons;
mod limits;
mod passes;
mod probe;
mod shadows;
mod stages;
mod storage;
mod stored;
mod studio;
mod supplied;
mod support;
mod teaching;
mod tutor;
#[cfg(target_os = "linux")]
mod window;
