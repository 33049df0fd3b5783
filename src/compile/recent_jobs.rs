//! Keeps the compiler's latest answers, so that a save does not wait for the stages that it left alone.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::glslang::Output;
use super::isolate::{self, Job};

const KEPT: usize = 32;
/// Of a job and its answer together.
const LARGEST_BYTES: usize = 256 << 10;

/// In order of use, the latest last.
fn answers() -> MutexGuard<'static, VecDeque<(Job, Output)>> {
    static ANSWERS: Mutex<VecDeque<(Job, Output)>> = Mutex::new(VecDeque::new());
    ANSWERS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn take_answer(job: &Job) -> Option<Output> {
    let mut answers = answers();
    let index = answers.iter().position(|(known, _)| known == job)?;
    answers.remove(index).map(|(_, output)| output)
}

/// As `isolate::run`. A crash or a timeout may be the machine's doing, and is not kept.
pub fn run(job: Job) -> Result<Output, String> {
    let output = take_answer(&job).map_or_else(|| isolate::run(&job), Ok)?;
    let job_bytes = match &job {
        Job::Glsl { text, .. } | Job::Wgsl(text) => text.len(),
        Job::Spirv(words) => size_of_val(&words[..]),
    };
    if job_bytes + output.log.len() + size_of_val(&output.spirv[..]) <= LARGEST_BYTES {
        let mut answers = answers();
        answers.push_back((job, output.clone()));
        if answers.len() > KEPT {
            answers.pop_front();
        }
    }
    Ok(output)
}
