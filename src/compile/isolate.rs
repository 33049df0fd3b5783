//! Runs glslang and naga's parsers in a child process, where a crash or hang costs only a diagnostic.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, OnceLock};

use serde::{Deserialize, Serialize};

use super::glslang::{self, Output, Target};
use super::ir::valid;
use crate::source::Stage;
use crate::{limits, threads};

/// The argument that makes the program serve jobs.
pub const ARGUMENT: &str = "--internal-compiler";
const TIMED_OUT: i32 = 124;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    Glsl {
        text: String,
        stage: Stage,
        target: Target,
    },
    /// Rehearsals: naga's modules do not cross processes with their spans, so the caller parses again.
    Spirv(Vec<u32>),
    Wgsl(String),
}

impl Job {
    fn run(&self) -> Output {
        let module = match self {
            Self::Glsl { text, stage, target } => return glslang::compile(text, *stage, *target),
            Self::Spirv(words) => valid::parse_spirv(words).ok(),
            Self::Wgsl(text) => naga::front::wgsl::parse_str(text).ok(),
        };
        Output { accepted: module.is_some_and(|module| valid::validate(&module).is_ok()), ..Output::default() }
    }
}

struct Worker {
    child: Child,
    answers: BufReader<ChildStdout>,
}

static PROGRAM: OnceLock<PathBuf> = OnceLock::new();
static IDLE: Mutex<Vec<Worker>> = Mutex::new(Vec::new());

/// From now on jobs go to copies of the running program, which must answer `ARGUMENT` with `serve`.
pub fn enable() {
    if let Ok(program) = std::env::current_exe() {
        PROGRAM.get_or_init(|| program);
    }
}

impl Worker {
    fn take() -> Option<Self> {
        while let Some(mut idle) = IDLE.lock().ok()?.pop() {
            if matches!(idle.child.try_wait(), Ok(None)) {
                return Some(idle);
            }
        }
        let mut command = Command::new(PROGRAM.get()?);
        #[cfg(windows)]
        std::os::windows::process::CommandExt::creation_flags(
            &mut command,
            windows_sys::Win32::System::Threading::DETACHED_PROCESS,
        );
        let mut child =
            command.arg(ARGUMENT).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
        Some(Self { answers: BufReader::new(child.stdout.take()?), child })
    }

    fn ask(&mut self, job: &Job) -> Option<Output> {
        let mut line = serde_json::to_string(job).ok()? + "\n";
        self.child.stdin.as_mut()?.write_all(line.as_bytes()).ok()?;
        line.clear();
        self.answers.read_line(&mut line).ok()?;
        serde_json::from_str(&line).ok()
    }
}

/// Fails with what became of the compiler.
pub fn run(job: &Job) -> Result<Output, String> {
    let Some(mut worker) = Worker::take() else {
        return threads::catching(|| job.run())
            .map_err(|reason| format!("the compiler failed on this shader: {reason}"));
    };
    if let Some(output) = worker.ask(job) {
        if let Ok(mut idle) = IDLE.lock() {
            idle.push(worker);
        }
        return Ok(output);
    }
    drop(worker.child.stdin.take());
    Err(match worker.child.wait().ok().and_then(|status| status.code()) {
        Some(TIMED_OUT) => format!("compiling this shader took longer than the limit of {} s", limits::COMPILE_TIME.as_secs()),
        _ => "the compiler crashed on this shader, perhaps past its limit of memory or nesting; look for a huge array or expression".to_owned(),
    })
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn cap_memory() {
    let bytes = limits::COMPILER_MEMORY_BYTES as libc::rlim_t;
    // SAFETY: both calls only read the struct that they are lent.
    unsafe {
        libc::setrlimit(libc::RLIMIT_DATA, &libc::rlimit { rlim_cur: bytes, rlim_max: bytes });
        libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
    }
}

/// A crash then also ends the process at once, with no dialog.
#[cfg(windows)]
#[allow(unsafe_code)]
fn cap_memory() {
    use windows_sys::Win32::System::Diagnostics::Debug::{SEM_NOGPFAULTERRORBOX, SetErrorMode};
    use windows_sys::Win32::System::JobObjects::*;
    use windows_sys::Win32::System::Threading::GetCurrentProcess;

    let mut cap = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    cap.BasicLimitInformation.LimitFlags =
        JOB_OBJECT_LIMIT_PROCESS_MEMORY | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
    cap.ProcessMemoryLimit = limits::COMPILER_MEMORY_BYTES as usize;
    // SAFETY: the struct is only read, and is of the class and size that are named. A null job makes the later calls fail.
    unsafe {
        SetErrorMode(SEM_NOGPFAULTERRORBOX);
        let job = CreateJobObjectW(std::ptr::null(), std::ptr::null());
        SetInformationJobObject(
            job,
            JobObjectExtendedLimitInformation,
            (&raw const cap).cast(),
            size_of_val(&cap) as u32,
        );
        AssignProcessToJobObject(job, GetCurrentProcess());
    }
}

/// The child's side: one job a line in, one answer a line out, until the parent goes.
pub fn serve() {
    cap_memory();
    let (jobs, queue) = channel::<Job>();
    let (answers, answered) = channel();
    let compile = move || queue.iter().try_for_each(|job| answers.send(job.run())).is_ok();
    if std::thread::Builder::new().stack_size(threads::STACK_BYTES / 4).spawn(compile).is_err() {
        return;
    }
    for job in std::io::stdin().lines().map_while(|line| serde_json::from_str(&line.ok()?).ok()) {
        _ = jobs.send(job);
        match answered.recv_timeout(limits::COMPILE_TIME) {
            Ok(output) => _ = writeln!(std::io::stdout(), "{}", serde_json::to_string(&output).unwrap_or_default()),
            Err(RecvTimeoutError::Timeout) => std::process::exit(TIMED_OUT),
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}
