//! Finding a program's tessellation, geometry and compute stages, by their names and their interfaces.

use std::path::Path;

use super::candidate::{Candidate, Fit};
use super::neighbours;
use super::stages::{Pairing, Stages};
use crate::problem::Problem;
use crate::source::files::{Files, file_name};
use crate::source::stage::{self, Holds, Stage};

const DRAWING: [Stage; 5] = [Stage::Vertex, Stage::Control, Stage::Evaluation, Stage::Geometry, Stage::Fragment];
/// For each stage, since every way to combine them is scored.
const MOST_OPTIONS: usize = 6;

const NAMESAKE: i32 = 100;
/// Outweighs a name, so that a stage which only spoils a working pair is left out.
const BROKEN_LINK: i32 = -150;
/// A generated vertex or fragment stage is a last resort, but better than one that cannot link.
const GENERATED: i32 = -60;
/// A stage of another name is taken only where it mends a link.
const STRANGER: i32 = -25;

/// A file for each of the drawing stages, or none.
type Chain<'a> = Vec<Option<&'a Candidate>>;

struct Search<'a> {
    given: &'a [&'a Candidate],
    families: Vec<String>,
}

fn is_middle(candidate: &Candidate) -> bool {
    matches!(candidate.holds, Holds::One(stage) if Stage::MIDDLE.contains(&stage))
}

impl<'a> Search<'a> {
    fn is_given(&self, candidate: &Candidate) -> bool {
        self.given.iter().any(|given| given.path == candidate.path)
    }

    fn is_namesake(&self, candidate: &Candidate) -> bool {
        self.families.contains(&stage::family_name(&candidate.path))
    }

    /// From 0 to 10.
    fn likeness(&self, candidate: &Candidate) -> i32 {
        let family = stage::family_name(&candidate.path);
        self.families.iter().map(|other| (10.0 * strsim::sorensen_dice(&family, other)) as i32).max().unwrap_or(0)
    }

    fn options(&self, stage: Stage, near: &[&'a Candidate]) -> Chain<'a> {
        if let Some(given) = self.given.iter().find(|given| given.holds == Holds::One(stage)) {
            return vec![Some(*given)];
        }
        let is_alike = |other: &Candidate| other.compiled == self.given[0].compiled && !stage::is_wgsl(&other.path);
        let mut found: Vec<&Candidate> =
            near.iter().copied().filter(|other| other.holds == Holds::One(stage) && is_alike(other)).collect();
        let meets_given =
            |other: &Candidate| self.given.iter().map(|given| given.fit(other).max(other.fit(given))).max();
        found.sort_by_cached_key(|other| {
            std::cmp::Reverse((self.is_namesake(other), meets_given(other), self.likeness(other)))
        });
        [None].into_iter().chain(found.into_iter().take(MOST_OPTIONS).map(Some)).collect()
    }

    fn worth(&self, candidate: &Candidate) -> i32 {
        let is_optional = is_middle(candidate) && candidate.holds != Holds::One(Stage::Control);
        match self.is_namesake(candidate) {
            true => NAMESAKE,
            false => self.likeness(candidate) + if is_optional { STRANGER } else { 0 },
        }
    }

    /// None for a chain that no host would link.
    fn score(&self, chain: &Chain) -> Option<i32> {
        let &[vertex, control, evaluation, _, fragment] = &chain[..] else { return None };
        let present: Vec<&Candidate> = chain.iter().flatten().copied().collect();
        let lacks_vertex = vertex.is_none() && present.iter().any(|one| is_middle(one));
        if lacks_vertex || (control.is_some() && evaluation.is_none()) {
            return None;
        }
        let link = |pair: &[&Candidate]| if pair[0].feeds(pair[1]) { pair[0].fit(pair[1]) as i32 } else { BROKEN_LINK };
        let missing = [vertex, fragment].iter().filter(|stage| stage.is_none()).count() as i32;
        let worths: i32 = present.iter().map(|one| self.worth(one)).sum();
        Some(worths + present.windows(2).map(link).sum::<i32>() + GENERATED * missing)
    }

    fn best(&self, near: &[&'a Candidate]) -> Option<Chain<'a>> {
        let mut chains: Vec<Chain> = vec![Vec::new()];
        for stage in DRAWING {
            let options = self.options(stage, near);
            chains = chains.iter().flat_map(|chain| options.iter().map(|one| [&chain[..], &[*one]].concat())).collect();
        }
        // Of equals, the first has the fewest stages.
        chains
            .into_iter()
            .rev()
            .filter_map(|chain| Some((self.score(&chain)?, chain)))
            .max_by_key(|(score, _)| *score)
            .map(|(_, chain)| chain)
    }

    /// Whether the user named a vertex and a fragment stage that need nothing between them.
    fn is_given_whole(&self) -> bool {
        matches!(self.given, [one, other] if !is_middle(one) && !is_middle(other) && one.links_with(other))
    }

    /// Names the chosen stages that the user would not expect.
    fn note_on(&self, chosen: &[&Candidate]) -> Option<Problem> {
        let added = chosen.iter().filter(|one| !self.is_given(one));
        let (namesakes, strangers): (Vec<&Candidate>, Vec<&Candidate>) = added.partition(|one| self.is_namesake(one));
        let (guesses, evidence, hint) = if !strangers.is_empty() {
            (strangers, "their inputs and outputs", "To choose others, open all the files together.")
        } else if self.is_given_whole() {
            (namesakes, "their names", "To run just your two files, list only them in surfel.toml.")
        } else {
            return None;
        };
        let names: Vec<String> = guesses.iter().map(|one| file_name(&one.path)).collect();
        let message = format!("it is run with {}, which is a guess from {evidence}", names.join(" and "));
        Some(Problem::input(&self.given[0].path, message).with_hint(hint).warning())
    }
}

/// The program of the given files, if it has a stage between its vertex and its fragment stage.
pub fn through_middle(files: &Files, beside: &[Candidate], given: &[&Candidate]) -> Option<Pairing> {
    let has_middle = given.iter().any(|one| is_middle(one));
    // A folder with a whole program in it is no folder of one stage, whatever it is called.
    let is_whole = [Stage::Vertex, Stage::Fragment]
        .map(Holds::One)
        .iter()
        .all(|holds| beside.iter().any(|one| one.holds == *holds));
    let folders = if is_whole { Vec::new() } else { neighbours::stage_folders(files, &given[0].path) };
    let apart: Vec<Candidate> = folders.iter().flat_map(|folder| neighbours::in_folder(files, folder)).collect();
    let near: Vec<&Candidate> = beside.iter().chain(&apart).collect();
    if !has_middle && !near.iter().any(|one| is_middle(one)) {
        return None;
    }
    let search = Search { given, families: given.iter().map(|one| stage::family_name(&one.path)).collect() };
    let present: Vec<&Candidate> =
        search.best(&near).map_or(given.to_vec(), |chain| chain.into_iter().flatten().collect());
    let is_shown = |one: &Candidate| {
        let next = present.iter().skip_while(|other| other.path != one.path).nth(1);
        search.is_namesake(one) || next.is_some_and(|next| one.fit(next) != Fit::None)
    };
    if !present.iter().any(|one| is_middle(one) && is_shown(one)) {
        return None;
    }
    let mut stages = Stages::default();
    for one in &present {
        if let Holds::One(stage) = one.holds {
            *stages.slot(stage) = Some(one.path.clone());
        }
    }
    Some(Pairing { stages, note: search.note_on(&present) })
}

/// A compute stage belongs to a program that has its name, or that is the one to share a storage buffer with it.
pub fn add_compute(files: &Files, beside: &[Candidate], stages: &mut Stages) {
    let computes: Vec<&Candidate> = beside.iter().filter(|one| one.holds == Holds::One(Stage::Compute)).collect();
    if stages.compute.is_some() || computes.is_empty() {
        return;
    }
    let own: Vec<Candidate> = stages.paths().into_iter().filter_map(|path| Candidate::read(files, path).ok()).collect();
    let is_named_like = |one: &Candidate, path: &Path| stage::family_name(&one.path) == stage::family_name(path);
    let namesake = computes.iter().find(|compute| own.iter().any(|one| is_named_like(one, &compute.path)));
    let mut sharing =
        computes.iter().filter(|compute| own.iter().any(|one| !one.buffers.is_disjoint(&compute.buffers)));
    let only_sharing = sharing.next().filter(|_| sharing.next().is_none());
    stages.compute = namesake.or(only_sharing).map(|compute| compute.path.clone());
}
