//! What one student handed in, and its files under the names that the student gave them.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::entry::Entry;
use crate::lesson::hand_in::too_large;
use crate::limits;
use crate::problem::{Problem, Result};
use crate::source::Files;
use crate::source::files::{extension, file_name};
use crate::source::stage::has_shader_extension;
use crate::source::words::listed;

pub(super) const ONLY_ZIPS: &str = "only zips can be opened; unpack it beside the others";

/// As the platform gave them.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Student {
    #[serde(rename = "student")]
    pub name: Option<String>,
    #[serde(rename = "student_id")]
    pub number: Option<String>,
    /// Only Canvas tells.
    pub late: Option<bool>,
}

pub(super) enum Part {
    /// A folder or a zip, whose contents are the hand-in's.
    Whole(Entry),
    File {
        entry: Entry,
        name: String,
    },
}

pub struct Submission {
    pub path: PathBuf,
    pub student: Student,
    /// What was guessed or left out.
    pub notes: Vec<String>,
    /// Of two files with one name, the later counts. An error says why they are nobody's.
    pub(super) parts: Result<Vec<Part>>,
}

pub(super) fn is_other_archive(path: &Path) -> bool {
    listed("rar 7z tar gz tgz bz2 xz", &extension(path))
}

/// Without the `.txt` that got a shader past an upload filter, or the ` (1)` of a second download.
pub(super) fn plain_name(path: &Path) -> PathBuf {
    let without_text = path.with_extension("");
    let path = if extension(path) == "txt" && has_shader_extension(&without_text) { &without_text } else { path };
    let stem = file_name(&path.with_extension(""));
    match stem.strip_suffix(')').and_then(|stem| stem.rsplit_once('(')) {
        Some((stem, number)) if number.parse::<u32>().is_ok() && has_shader_extension(path) => {
            path.with_file_name(stem.trim_end()).with_added_extension(path.extension().unwrap_or_default())
        }
        _ => path.to_path_buf(),
    }
}

fn size(files: &Files) -> u64 {
    files.held().map(|(_, bytes)| bytes.len() as u64).sum()
}

impl Submission {
    pub(super) fn whole(entry: &Entry, student: Student) -> Self {
        Self { path: entry.path.clone(), student, notes: Vec::new(), parts: Ok(vec![Part::Whole(entry.clone())]) }
    }

    /// Nothing in them can reach the disk. What has to be guessed is added to `notes`.
    pub fn read(&self, notes: &mut Vec<String>) -> Result<Files> {
        let mut files = Files::in_memory();
        for part in self.parts.as_ref().map_err(Clone::clone)? {
            match part {
                Part::Whole(entry) => entry.contents()?.held().for_each(|(name, bytes)| files.insert(name, bytes)),
                Part::File { entry, .. } if entry.is_link() => {
                    notes.push(format!("{} is a link, and is left out.", entry.name()))
                }
                Part::File { entry, name } if Path::new(name).file_name().is_none() => {
                    notes.push(format!("{} has no name of its own, and is left out.", entry.name()))
                }
                Part::File { entry, name } => {
                    if files.exists(name.as_ref()) {
                        notes.push(format!("{name} was uploaded more than once, and the last counts."));
                    }
                    files.insert(name, entry.bytes(limits::HAND_IN_BYTES)?);
                }
            }
            if size(&files) > limits::HAND_IN_BYTES {
                return Err(too_large(&self.path));
            }
        }
        let mut failures = unpack_zips(&mut files);
        add_plain_names(&mut files, notes);
        for (path, _) in files.held().filter(|(path, _)| is_other_archive(path)) {
            failures.push(Problem::input(path, ONLY_ZIPS));
        }
        let mut failures = failures.iter().map(Problem::brief);
        if !files.held().any(|(path, _)| has_shader_extension(path))
            && let Some(failure) = failures.next()
        {
            return Err(Problem::general(failure));
        }
        notes.extend(failures.map(|failure| format!("Left out: {failure}.")));
        Ok(files)
    }
}

/// Each becomes a folder of its own name. Returns why some could not.
fn unpack_zips(files: &mut Files) -> Vec<Problem> {
    const DEPTH: usize = 2;
    let mut failures = Vec::new();
    let mut pending: Vec<(PathBuf, usize)> = files.held().map(|(path, _)| (path.to_path_buf(), 0)).collect();
    let mut room = limits::HAND_IN_BYTES;
    while let Some((path, depth)) = pending.pop() {
        if extension(&path) != "zip" || depth == DEPTH {
            continue;
        }
        let contents = files.read(&path, u64::MAX).and_then(|bytes| Entry::of_zip(&path, bytes)?.contents());
        match contents {
            Ok(inner) if size(&inner) <= room && pending.len() < limits::HAND_IN_ENTRIES => {
                room -= size(&inner);
                for (name, bytes) in inner.held() {
                    files.insert(path.join(name), bytes);
                    pending.push((path.join(name), depth + 1));
                }
            }
            Ok(_) => return vec![too_large(&path)],
            Err(problem) if problem.message == too_large(&path).message => return vec![too_large(&path)],
            Err(problem) => failures.push(problem),
        }
    }
    failures
}

fn add_plain_names(files: &mut Files, notes: &mut Vec<String>) {
    // From the last, so that of `a (1).frag` and `a (2).frag` the second is taken.
    let mut paths: Vec<PathBuf> = files.held().map(|(path, _)| path.to_path_buf()).collect();
    while let Some(path) = paths.pop() {
        let plain = plain_name(&path);
        let Some(bytes) = files.read(&path, u64::MAX).ok().filter(|_| plain != path) else { continue };
        match files.read(&plain, u64::MAX) {
            Ok(other) if other == bytes => {}
            Ok(_) => notes.push(format!("{} differs from {}, and is left out.", file_name(&path), file_name(&plain))),
            Err(_) => {
                notes.push(format!("{} is read as {}.", file_name(&path), file_name(&plain)));
                files.insert(plain, bytes);
            }
        }
    }
}
