//! Helpers for the unit tests.

use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};

use crate::compile::{Outcome, Program, compile};
use crate::source::{Files, Sources, pairing};

/// The same cases on every run. `SURFEL_FUZZ=N` runs N times as many, from a fresh seed.
pub fn seeded(cases: u32) -> Config {
    let factor: Option<u32> = std::env::var("SURFEL_FUZZ").ok().and_then(|factor| factor.parse().ok());
    let rng_seed = if factor.is_some() { RngSeed::Random } else { RngSeed::Fixed(1) };
    Config { cases: cases * factor.unwrap_or(1), rng_seed, failure_persistence: None, ..Config::default() }
}

/// Compiles files given as names and texts.
pub fn outcome(named: &[(&str, &str)]) -> Outcome {
    let mut files = Files::in_memory();
    named.iter().for_each(|(name, text)| files.insert(name, text.as_bytes()));
    let paths: Vec<_> = named.iter().map(|(name, _)| name.into()).collect();
    match pairing::programs_of(&files, &paths) {
        Ok(programs) => compile(&Sources::load(&files, &programs[0], None)),
        Err(problem) => Outcome { program: None, problems: vec![problem] },
    }
}

pub fn program(named: &[(&str, &str)]) -> Arc<Program> {
    outcome(named).into_result().unwrap_or_else(|problem| panic!("{problem}"))
}
