//! From the paths that a user gives to the projects that they could mean.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::description::{FILE_NAME, Project, same_files};
use super::shadered;
use crate::problem::{Problem, Result};
use crate::source::files::{absolute, extension, file_name, folder_of};
use crate::source::pairing::{self, Pairing};
use crate::source::{Files, Stages};

const FOLDER_DEPTH: usize = 4;
const MOST_FOLDERS: usize = 500;

/// There is at least one. Several need the user's choice.
pub fn projects(files: &Files, paths: &[PathBuf]) -> Result<Vec<Project>> {
    let paths: Vec<PathBuf> = paths.iter().map(|path| files.as_stored(path)).collect();
    match &paths[..] {
        [folder] if folder.is_dir() => of_folder(files, folder),
        [file] if extension(file) == "toml" => first_in(files, file),
        [file] if extension(file) == "sprj" => Ok(vec![shadered::import(files, file)?]),
        _ => of_shaders(files, &paths),
    }
}

fn of_folder(files: &Files, folder: &Path) -> Result<Vec<Project>> {
    let stored = files.resolve(folder, FILE_NAME);
    if files.exists(&stored) {
        return first_in(files, &stored);
    }
    let found = all_under(files, folder);
    if found.is_empty() {
        return Err(Problem::input(folder, "there are no shaders in this folder"));
    }
    Ok(found)
}

fn of_shaders(files: &Files, paths: &[PathBuf]) -> Result<Vec<Project>> {
    let candidates = pairing::without_copies(files, pairing::pairings_of(files, paths)?);
    if let Some(project) = stored_with(files, paths) {
        return Ok(vec![project]);
    }
    Ok(candidates.into_iter().map(|pairing| of_pairing(files, pairing)).collect())
}

fn of_pairing(files: &Files, pairing: Pairing) -> Project {
    let mut project = with_stored_scene(files, pairing.stages);
    project.notes.extend(pairing.note);
    project
}

/// The first stored program that the shaders name. A lone one keeps the partner that it was saved with, and several
/// gain no stage.
fn stored_with(files: &Files, shaders: &[PathBuf]) -> Option<Project> {
    let given: BTreeSet<PathBuf> = shaders.iter().map(|shader| absolute(shader)).collect();
    let is_named = |project: &Project| {
        let own: BTreeSet<PathBuf> = project.stages.paths().into_iter().map(absolute).collect();
        if shaders.len() == 1 { own.is_superset(&given) } else { own == given }
    };
    let mut folders = BTreeSet::new();
    let one_of_each_folder = shaders.iter().filter(|shader| folders.insert(folder_of(shader)));
    one_of_each_folder.filter_map(|shader| stored_beside(files, shader).ok()).flatten().find(is_named)
}

fn first_in(files: &Files, file: &Path) -> Result<Vec<Project>> {
    let first = Project::read_all(files, file)?.into_iter().next();
    Ok(vec![first.ok_or_else(|| Problem::input(file, "the project has no [[program]]"))?])
}

fn stored_beside(files: &Files, shader: &Path) -> Result<Vec<Project>> {
    let file = folder_of(shader).join(FILE_NAME);
    if files.exists(&file) { Project::read_all(files, &file) } else { Ok(Vec::new()) }
}

/// Loose files get the scene that their folder's project file has for them.
pub fn with_stored_scene(files: &Files, stages: Stages) -> Project {
    let loose = Project::loose(stages);
    match stored_beside(files, &loose.file) {
        Ok(stored) => stored.into_iter().find(|project| same_files(&project.stages, &loose.stages)).unwrap_or(loose),
        Err(problem) => Project { notes: vec![problem], ..loose },
    }
}

pub fn imported_in(files: &Files, folder: &Path) -> Vec<Project> {
    let projects = files.list(folder).into_iter().filter(|path| extension(path) == "sprj");
    projects.filter_map(|path| shadered::import(files, &path).ok()).collect()
}

/// The programs in a folder, whether a project file names them or not.
pub fn all_in(files: &Files, folder: &Path) -> Vec<Project> {
    let stored = stored_beside(files, &folder.join(FILE_NAME));
    let unreadable = Vec::from_iter(stored.as_ref().err().cloned());
    let mut found = stored.unwrap_or_default();
    let whole = |stages: &Stages| stages.map(|path| absolute(path));
    let mut known: BTreeSet<Stages> = found.iter().map(|project| whole(&project.stages)).collect();
    // A stored program has the last word on which further stages its pair has.
    let pair = |stages: &Stages| whole(&Stages::pair(stages.vertex.clone(), stages.fragment.clone()));
    let stored_pairs: BTreeSet<Stages> =
        found.iter().map(|project| pair(&project.stages)).filter(|pair| !pair.is_empty()).collect();
    found.extend(imported_in(files, folder).into_iter().filter(|project| known.insert(whole(&project.stages))));
    for Pairing { stages, note } in pairing::programs_in(files, folder) {
        if !stored_pairs.contains(&pair(&stages)) && known.insert(whole(&stages)) {
            let notes = unreadable.iter().cloned().chain(note).collect();
            found.push(Project { notes, ..Project::loose(stages) });
        }
    }
    found
}

/// Folders below are searched only where a folder has no programs of its own.
fn all_under(files: &Files, root: &Path) -> Vec<Project> {
    let mut found = Vec::new();
    let mut pending = vec![(root.to_path_buf(), 0)];
    for _ in 0..MOST_FOLDERS {
        let Some((folder, depth)) = pending.pop() else { break };
        let here = all_in(files, &folder);
        if here.is_empty() && depth < FOLDER_DEPTH {
            let below =
                files.list(&folder).into_iter().filter(|path| path.is_dir() && !file_name(path).starts_with('.'));
            pending.extend(below.rev().map(|path| (path, depth + 1)));
        }
        found.extend(here);
    }
    found
}
