//! The thread that compiles a program whenever one of its files changes. The newest revision wins.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use super::watcher::Watcher;
use crate::compile::Outcome;
use crate::host::companion::Companions;
use crate::problem::Problem;
use crate::project::Project;
use crate::project::build::{Builder, Built};
use crate::project::state::fingerprint;
use crate::source::files::extension;
use crate::source::{Code, Files, Supplied};
use crate::{threads, timings};

/// The events of one save come closer together than this.
const QUIET: Duration = Duration::from_millis(2);
const LONGEST_BURST: Duration = Duration::from_millis(40);
const LONGEST_SAVE: Duration = Duration::from_millis(300);

#[derive(Clone, Debug)]
pub struct Compiled {
    pub outcome: Outcome,
    pub companions: Arc<Companions>,
    /// Of all the text that went in.
    pub fingerprint: u64,
    /// The text files that were read.
    pub files: Vec<PathBuf>,
    /// Whether the user asked for it.
    pub forced: bool,
}

#[derive(Clone, Debug)]
pub enum Notice {
    Compiled(Compiled),
    Changed(BTreeSet<PathBuf>),
    /// Watching failed for this reason, and files are polled instead.
    Polling(String),
}

enum Message {
    FileEvent,
    Force,
    Unsaved(Files),
    Project(Box<Project>),
    AlsoWatch(&'static str, BTreeSet<PathBuf>),
    Stop,
}

/// The thread ends when this is dropped.
pub struct Compiler(Sender<Message>);

impl Compiler {
    pub fn start(project: Project, notify: impl Fn(Notice) + Send + 'static) -> Self {
        let (messages, inbox) = channel();
        let file_events = messages.clone();
        threads::spawn("compiler", move || {
            let watcher = Watcher::new(move || _ = file_events.send(Message::FileEvent));
            let worker = Worker {
                project,
                builder: Builder::default(),
                files: Files::on_disk(),
                watcher,
                sources: BTreeSet::new(),
                also_watched: BTreeMap::new(),
                last_notice: None,
                compile_due: true,
                forced: false,
                reported_polling: false,
            };
            worker.run(&inbox, &notify);
        });
        Self(messages)
    }

    pub fn force(&self) {
        _ = self.0.send(Message::Force);
    }

    /// Compiles with these buffers in place of their files.
    pub fn use_unsaved(&self, files: Files) {
        _ = self.0.send(Message::Unsaved(files));
    }

    /// For a change of its dialect, its macros or its passes.
    pub fn use_project(&self, project: Project) {
        _ = self.0.send(Message::Project(Box::new(project)));
    }

    /// Reports changes to more files. Each call replaces the last one of the same `purpose`.
    pub fn also_watch(&self, purpose: &'static str, paths: BTreeSet<PathBuf>) {
        _ = self.0.send(Message::AlsoWatch(purpose, paths));
    }
}

impl Drop for Compiler {
    fn drop(&mut self) {
        _ = self.0.send(Message::Stop);
    }
}

struct Worker {
    project: Project,
    builder: Builder,
    files: Files,
    watcher: Watcher,
    sources: BTreeSet<PathBuf>,
    also_watched: BTreeMap<&'static str, BTreeSet<PathBuf>>,
    last_notice: Option<Summary>,
    compile_due: bool,
    forced: bool,
    reported_polling: bool,
}

/// It names a file that outlasts the run, so it is of the text alone.
pub(super) fn fingerprint_of(built: &Built, supplied: &Supplied) -> u64 {
    let defines: Vec<String> = supplied.defines.iter().map(ToString::to_string).collect();
    let mut parts: Vec<&[u8]> = defines.iter().map(String::as_bytes).collect();
    for sources in &built.sources {
        parts.extend(sources.gathered.map.files().iter().map(|file| file.text.as_bytes()));
        for unit in sources.units() {
            if let Code::Spirv(words) = &unit.code {
                parts.push(bytemuck::cast_slice(words));
            }
        }
    }
    fingerprint(parts)
}

/// What tells one result from another.
#[derive(PartialEq)]
struct Summary {
    fingerprint: u64,
    problems: Vec<Problem>,
    /// Each program's name and address. One that was not compiled again keeps its address.
    programs: Vec<(String, usize)>,
}

impl Summary {
    fn of(built: &Built, fingerprint: u64) -> Self {
        let open = built.outcome.program.iter().map(|program| (String::new(), program));
        let others = built.companions.all.iter().map(|one| (one.name.clone(), &one.program));
        let programs = open.chain(others).map(|(name, program)| (name, Arc::as_ptr(program) as usize)).collect();
        Self { fingerprint, problems: built.outcome.problems.clone(), programs }
    }
}

fn text_files(built: &Built) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for file in built.sources.iter().flat_map(|sources| sources.gathered.map.files()) {
        if extension(&file.path) != "spv" && !paths.contains(&file.path) {
            paths.push(file.path.clone());
        }
    }
    paths
}

impl Worker {
    fn run(mut self, inbox: &Receiver<Message>, notify: &dyn Fn(Notice)) {
        loop {
            while std::mem::take(&mut self.compile_due) {
                self.compile(notify);
            }
            if let Some(reason) = self.watcher.failure()
                && !self.reported_polling
            {
                self.reported_polling = true;
                notify(Notice::Polling(reason.clone()));
            }
            let Some(had_file_event) = self.receive_burst(inbox) else { return };
            let changed = self.watcher.take_changes();
            self.compile_due |= !changed.is_disjoint(&self.sources);
            if !changed.is_empty() {
                if !had_file_event {
                    self.watcher.forget_folders();
                    self.rewatch();
                }
                notify(Notice::Changed(changed));
            }
        }
    }

    /// Waits for a burst of messages to end. Returns whether it held a file event, or None to stop.
    fn receive_burst(&mut self, inbox: &Receiver<Message>) -> Option<bool> {
        let mut wait = self.watcher.poll_interval();
        let mut first = None;
        let mut had_file_event = false;
        loop {
            let message = inbox.recv_timeout(wait);
            let waited = first.get_or_insert_with(Instant::now).elapsed();
            wait = QUIET;
            let quiet = message.is_err();
            match message {
                Ok(Message::FileEvent) => had_file_event = true,
                Ok(Message::Force) => {
                    self.compile_due = true;
                    self.forced = true;
                }
                Ok(Message::Unsaved(files)) => {
                    self.compile_due = true;
                    self.files = files;
                }
                Ok(Message::Project(project)) => {
                    self.compile_due = true;
                    self.project = *project;
                }
                Ok(Message::AlsoWatch(purpose, paths)) => {
                    self.also_watched.insert(purpose, paths);
                    self.rewatch();
                }
                Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => return None,
                Err(RecvTimeoutError::Timeout) => {}
            }
            let burst_is_over = quiet || waited > LONGEST_BURST;
            let save_is_over = || waited > LONGEST_SAVE || !self.watcher.is_mid_save();
            if burst_is_over && save_is_over() {
                return Some(had_file_event);
            }
        }
    }

    fn rewatch(&mut self) -> bool {
        self.watcher.watch(&self.also_watched.values().flatten().chain(&self.sources).cloned().collect())
    }

    fn compile(&mut self, notify: &dyn Fn(Notice)) {
        let started = Instant::now();
        let forced = std::mem::take(&mut self.forced);
        if forced {
            self.builder = Builder::default();
        }
        let built = self.builder.build(&self.project, &self.files);
        self.sources.clone_from(&built.wanted);
        // Reading again once the watch is in place closes the gap in which a save would be missed.
        self.compile_due = self.rewatch();
        let fingerprint = fingerprint_of(&built, &self.project.supplied);
        let summary = Some(Summary::of(&built, fingerprint));
        if self.last_notice != summary || forced {
            self.last_notice = summary;
            timings::note("compiled", started.elapsed());
            let files = text_files(&built);
            let Built { outcome, companions, .. } = built;
            notify(Notice::Compiled(Compiled { outcome, companions, fingerprint, files, forced }));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn shader(name: &str) -> String {
        format!(
            "#version 330\n#include \"lib/part.glsl\"\nuniform float {name}; out vec4 c; void main() {{ c = vec4({name}); }}"
        )
    }

    #[test]
    fn every_way_of_saving_ends_in_the_latest_text() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        fs::write(path("a.frag"), shader("first")).unwrap();
        let (notices, inbox) = channel();
        let _compiler =
            Compiler::start(Project::loose(crate::source::Stages::pair(None, Some(path("a.frag")))), move |notice| {
                _ = notices.send(notice)
            });
        let wait_for = |wanted: Option<&str>| loop {
            let notice = inbox.recv_timeout(Duration::from_secs(60)).expect("a compile follows the save");
            if let Notice::Compiled(compiled) = notice
                && compiled.outcome.program.as_ref().map(|program| program.interface.uniforms[0].path.as_str())
                    == wanted
            {
                break;
            }
        };
        wait_for(None);
        fs::create_dir(path("lib")).unwrap();
        fs::write(path("lib/part.glsl"), "\n").unwrap();
        wait_for(Some("first"));
        fs::write(path("a.frag"), shader("in_place")).unwrap();
        wait_for(Some("in_place"));
        fs::write(path("a.tmp"), shader("renamed")).unwrap();
        fs::rename(path("a.tmp"), path("a.frag")).unwrap();
        wait_for(Some("renamed"));
        fs::remove_file(path("a.frag")).unwrap();
        fs::write(path("a.frag"), shader("created")).unwrap();
        wait_for(Some("created"));
        (0..=50).for_each(|number| fs::write(path("a.frag"), shader(&format!("burst{number}"))).unwrap());
        wait_for(Some("burst50"));
        fs::remove_dir_all(path("lib")).unwrap();
        fs::create_dir(path("lib")).unwrap();
        fs::write(path("lib/part.glsl"), "uniform float included;").unwrap();
        wait_for(Some("included"));
    }
}
