//! Finding the stages that belong together.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::files::{Files, file_name, folder_of, tidy};
use super::lexer;
use super::outline::{self, Role, Storage};
use super::preprocess::{Gathered, preprocess};
use super::stage::{self, Holds, Stage};
use crate::limits;
use crate::problem::{Problem, Result};

/// A program's files. A stage that is missing is generated.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stages {
    pub vertex: Option<PathBuf>,
    pub fragment: Option<PathBuf>,
}

impl Stages {
    pub fn paths(&self) -> Vec<&Path> {
        let mut paths: Vec<&Path> = self.vertex.iter().chain(&self.fragment).map(PathBuf::as_path).collect();
        paths.dedup();
        paths
    }

    pub fn label(&self) -> String {
        self.paths().into_iter().map(file_name).collect::<Vec<_>>().join(" + ")
    }

    fn slot(&mut self, stage: Stage) -> &mut Option<PathBuf> {
        match stage {
            Stage::Vertex => &mut self.vertex,
            Stage::Fragment => &mut self.fragment,
        }
    }
}

/// One shader file, as much as pairing needs of it.
struct Candidate {
    path: PathBuf,
    holds: Holds,
    stem: String,
    compiled: bool,
    /// What crosses between the stages: types with names, and types with locations.
    by_name: BTreeSet<String>,
    by_location: Option<BTreeSet<String>>,
    include_folders: BTreeSet<PathBuf>,
}

impl Candidate {
    fn read(files: &Files, path: &Path) -> Result<Self> {
        let bytes = files.read(path, limits::SOURCE_BYTES)?;
        let mut candidate = Self {
            path: tidy(path),
            holds: stage::recognise(path, &bytes),
            stem: stage::read_name(path).1,
            compiled: stage::is_spirv(&bytes),
            by_name: BTreeSet::new(),
            by_location: None,
            include_folders: BTreeSet::new(),
        };
        if let (Holds::One(stage), false) = (candidate.holds, candidate.compiled) {
            candidate.read_varyings(files, stage, &super::text::decode(&bytes));
        }
        Ok(candidate)
    }

    fn read_varyings(&mut self, files: &Files, stage: Stage, text: &str) {
        let mut gathered = Gathered::default();
        let file = gathered.map.add(&self.path, text);
        let tokens = preprocess(files, file, false, &mut gathered)
            .map_or_else(|_| lexer::code_tokens(text, 0), |done| done.tokens);
        self.include_folders = gathered.wanted.iter().map(|path| folder_of(path).to_path_buf()).collect();
        let side = if stage == Stage::Vertex { Storage::Out } else { Storage::In };
        let all = outline::glsl(&tokens);
        let crosses = |storage| storage == side || storage == Storage::Varying;
        let is_block = |name: &str| all.iter().any(|d| d.role == Role::Block && d.name == name && crosses(d.storage));
        let varyings = all.iter().filter(|found| match &found.role {
            Role::Global => crosses(found.storage) && !is_block(&found.type_name),
            Role::Member(parent) => is_block(parent),
            _ => false,
        });
        self.by_name =
            varyings.clone().map(|found| format!("{} {} {:?}", found.type_name, found.name, found.role)).collect();
        self.by_location = varyings.map(|found| Some(format!("{} {}", found.type_name, found.location?))).collect();
    }

    /// 0 when the vertex stage cannot feed the fragment stage; higher is a closer fit.
    fn fit(vertex: &Self, fragment: &Self) -> u8 {
        let locations = vertex.by_location.as_ref().zip(fragment.by_location.as_ref());
        match (fragment.by_name.is_subset(&vertex.by_name), locations) {
            _ if fragment.by_name.is_empty() => 0,
            (true, _) => 3 + u8::from(fragment.by_name == vertex.by_name),
            (false, Some((outputs, inputs))) if inputs.is_subset(outputs) => 1 + u8::from(inputs == outputs),
            _ => 0,
        }
    }

    /// The equally good partners of a lone stage.
    fn partners<'a>(&self, stage: Stage, others: &'a [Self]) -> Vec<&'a Self> {
        let rank = |other: &Self| {
            let fit = if stage == Stage::Vertex { Self::fit(self, other) } else { Self::fit(other, self) };
            let named_alike = other.stem == self.stem && folder_of(&other.path) == folder_of(&self.path);
            let same_kind = other.compiled == self.compiled;
            (named_alike || fit > 0).then_some((named_alike, same_kind, fit))
        };
        let opposite = |other: &&Self| matches!(other.holds, Holds::One(other) if other != stage);
        let same_language = |other: &&Self| stage::is_wgsl(&other.path) == stage::is_wgsl(&self.path);
        let others = others.iter().filter(opposite).filter(same_language);
        let best = others.clone().filter_map(rank).max();
        others.filter(|other| best.is_some() && rank(other) == best).collect()
    }

    fn programs(&self, others: &[Self]) -> Vec<Stages> {
        let own = Some(self.path.clone());
        let Holds::One(stage) = self.holds else { return vec![Stages { vertex: own.clone(), fragment: own }] };
        let with = |partner: Option<PathBuf>| {
            let mut stages = Stages { vertex: partner.clone(), fragment: partner };
            stages.slot(stage).clone_from(&own);
            stages
        };
        match &self.partners(stage, others)[..] {
            [] => vec![with(None)],
            partners => partners.iter().map(|partner| with(Some(partner.path.clone()))).collect(),
        }
    }
}

fn candidates_in(files: &Files, folder: &Path) -> Vec<Candidate> {
    let is_shader = |path: &PathBuf| stage::has_shader_extension(path) && !file_name(path).starts_with('.');
    files.list(folder).into_iter().filter(is_shader).filter_map(|path| Candidate::read(files, &path).ok()).collect()
}

/// The programs that the given shader files could mean. More than one needs the user's choice.
pub fn programs_of(files: &Files, paths: &[PathBuf]) -> Result<Vec<Stages>> {
    let mut given = paths.iter().map(|path| Candidate::read(files, path)).collect::<Result<Vec<_>>>()?;
    let mut stages = Stages::default();
    for candidate in &given {
        let held = match candidate.holds {
            Holds::One(stage) => vec![stage],
            Holds::Both => vec![Stage::Vertex, Stage::Fragment],
            Holds::NoStage => Vec::new(),
            Holds::Unsupported(name, line) => {
                let message = format!("{name} shaders are not supported: Surfel draws a vertex and a fragment stage");
                return Err(Problem { bad_input: false, ..Problem::input(&candidate.path, message).at_line(line) });
            }
        };
        for stage in held {
            if let Some(first) =
                stages.slot(stage).replace(candidate.path.clone()).filter(|first| *first != candidate.path)
            {
                let message =
                    format!("this and {} are both {} shaders; give one of each stage", first.display(), stage.name());
                return Err(Problem::input(&candidate.path, message));
            }
        }
    }
    // A stage whose `main` is misspelt looks like an include, and compiling it says so better than we can.
    let stageless = given.iter_mut().filter(|candidate| candidate.holds == Holds::NoStage);
    for candidate in stageless.filter(|candidate| stage::has_shader_extension(&candidate.path)) {
        let vacant = if stages.fragment.is_none() { Stage::Fragment } else { Stage::Vertex };
        let stage = stage::read_name(&candidate.path).0.unwrap_or(vacant);
        if stages.slot(stage).get_or_insert_with(|| candidate.path.clone()) == &candidate.path {
            candidate.holds = Holds::One(stage);
        }
    }
    let Some(lone) = given.iter().find(|candidate| candidate.holds != Holds::NoStage) else {
        let message = "this is not a shader: it has no 'main' function and no shader file's extension";
        return Err(Problem::input(paths.first().cloned().unwrap_or_default(), message));
    };
    if stages.vertex.is_some() && stages.fragment.is_some() {
        return Ok(vec![stages]);
    }
    // Courses that share a vertex stage between exercises keep it beside their shared includes.
    let mut folders = lone.include_folders.clone();
    folders.insert(folder_of(&lone.path).to_path_buf());
    Ok(lone.programs(&folders.iter().flat_map(|folder| candidates_in(files, folder)).collect::<Vec<_>>()))
}

/// Every program in a folder: one for each fragment stage and its best partners.
pub fn programs_in(files: &Files, folder: &Path) -> Vec<Stages> {
    let all = candidates_in(files, folder);
    let has_source =
        |compiled: &Candidate| all.iter().any(|c| !c.compiled && c.stem == compiled.stem && c.holds == compiled.holds);
    let fragments = all.iter().filter(|candidate| matches!(candidate.holds, Holds::Both | Holds::One(Stage::Fragment)));
    fragments
        .filter(|fragment| !(fragment.compiled && has_source(fragment)))
        .flat_map(|fragment| fragment.programs(&all))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(all: &[(&str, &str)], given: &str) -> Vec<String> {
        let mut files = Files::in_memory();
        all.iter().for_each(|(name, text)| files.insert(name, text.as_bytes()));
        programs_of(&files, &[given.into()]).unwrap().iter().map(Stages::label).collect()
    }

    const FEEDS_N: &str = "out vec3 n; void main() { gl_Position = vec4(0); }";
    const FEEDS_UV: &str = "out vec2 uv; void main() { gl_Position = vec4(0); }";
    const READS_N: &str = "in vec3 n; out vec4 c; void main() {}";

    #[test]
    fn a_name_wins_over_a_matching_interface() {
        assert_eq!(
            labels(&[("a.vert", FEEDS_UV), ("b.vert", FEEDS_N), ("a.frag", READS_N)], "a.frag"),
            ["a.vert + a.frag"]
        );
    }

    #[test]
    fn content_and_interfaces_pair_files_whose_names_say_nothing() {
        let all = [("one.glsl", FEEDS_UV), ("two.glsl", FEEDS_N), ("three.glsl", READS_N)];
        assert_eq!(labels(&all, "three.glsl"), ["two.glsl + three.glsl"]);
        assert_eq!(labels(&all, "two.glsl"), ["two.glsl + three.glsl"]);
    }

    #[test]
    fn equal_fits_are_all_listed() {
        let all = [("a.vert", FEEDS_N), ("b.vert", FEEDS_N), ("c.frag", READS_N)];
        assert_eq!(labels(&all, "c.frag"), ["a.vert + c.frag", "b.vert + c.frag"]);
    }
}
