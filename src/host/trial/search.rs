//! Looks for the fewest changes under which a ball is visible, well exposed and follows the light.

use std::sync::Arc;

use super::bench::{self, Bench, Following};
use super::kinds;
use super::options::{self, Proposal};
use crate::host::adjustments::{Adjustments, Change, USUAL_KIND_CODES};
use crate::host::exposure::{Bounds, Flaw};
use crate::host::wiring::Wiring;
use crate::scene::feed::Feed;

const MOST_PICTURES: usize = 500;
const MOST_CHANGES: usize = 4;
/// What a picture loses for not following the light. It outweighs a poor exposure, which a gain can mend later.
const NOT_FOLLOWING: f32 = 3.0;
/// Where too much light hides that it follows, a gain alone will mend that.
const DROWNED: f32 = 0.5;
const LEAST_PROGRESS: f32 = 0.05;

#[derive(Clone)]
struct Tried {
    adjustments: Adjustments,
    /// 0 for a good picture.
    shortfall: f32,
    flaw: Option<Flaw>,
    follows: bool,
    /// It is dark but for a highlight, as a shader with no other term should be.
    is_lone_highlight: bool,
}

struct Search<'a, 'b> {
    bench: &'a mut Bench<'b>,
    wiring: &'a Wiring,
}

impl Search<'_, '_> {
    /// The light is only moved if the picture could still do better than `to_beat`.
    fn try_out(&mut self, adjustments: Adjustments, to_beat: f32) -> Option<Tried> {
        let wiring = Arc::new(self.wiring.adjusted(&adjustments));
        let exposure = self.bench.exposure(&wiring)?;
        let mut shortfall = bench::shortfall(&exposure);
        let following = if shortfall < to_beat { self.bench.following(&wiring)? } else { Following::Ignores };
        shortfall += match following {
            Following::Follows => 0.0,
            Following::Drowned => DROWNED,
            _ => NOT_FOLLOWING,
        };
        let follows = following == Following::Follows;
        let flaw = bench::flaw(&exposure, Bounds::FAIR);
        let has_bright_spot = flaw == Some(Flaw::Dark) && exposure.peak > Bounds::GOOD.least_brightness;
        let is_lone_highlight = has_bright_spot && !wiring.has_lighting;
        Some(Tried { adjustments, shortfall, flaw, follows, is_lone_highlight })
    }

    /// The first of the candidates that makes a good picture, or else the best, or else `from` itself.
    fn best_step<'p>(&mut self, from: &Tried, candidates: impl Iterator<Item = Vec<&'p Proposal>>) -> Option<Tried> {
        let mut best = from.clone();
        for proposals in candidates {
            if best.shortfall == 0.0 || self.bench.pictures_drawn >= MOST_PICTURES {
                break;
            }
            let mut adjustments = from.adjustments.clone();
            for Proposal { subjects, change, .. } in proposals {
                adjustments.changes.extend(subjects.iter().map(|subject| (subject.clone(), change.clone())));
            }
            let tried = self.try_out(adjustments, best.shortfall)?;
            if tried.shortfall < best.shortfall - LEAST_PROGRESS {
                best = tried;
            }
        }
        Some(best)
    }

    fn improve(&mut self, mut tried: Tried) -> Option<Tried> {
        let mut proposals = options::proposals(self.wiring);
        // Where the lighting works and is only too weak or too strong, the switches are right as they are.
        if tried.follows && self.wiring.reads(Feed::places_light) {
            proposals.sort_by_key(|proposal| proposal.is_switch);
        }
        let switches: Vec<&Proposal> = proposals.iter().filter(|proposal| proposal.is_switch).collect();
        for _ in 0..MOST_CHANGES {
            let mut next = self.best_step(&tried, proposals.iter().map(|proposal| vec![proposal]))?;
            // Lighting may stand behind two switches, of which neither does anything alone.
            if !next.follows {
                let paired = self.best_step(&tried, pairs(&switches))?;
                next = if paired.follows { paired } else { next };
            }
            if next.adjustments == tried.adjustments {
                break;
            }
            tried = next;
        }
        self.without_idle_changes(tried)
    }

    /// An early step may have been overtaken by a later one.
    fn without_idle_changes(&mut self, mut tried: Tried) -> Option<Tried> {
        let subjects: Vec<String> = tried.adjustments.changes.keys().cloned().collect();
        for subject in subjects.iter().filter(|_| subjects.len() > 1) {
            let mut fewer = tried.adjustments.clone();
            // Lights are dimmed together, or their balance would change.
            let is_gain = |change: &_| matches!(change, Change::Gain(_));
            let Some(removed) = fewer.changes.remove(subject) else { continue };
            fewer.changes.retain(|_, change| !is_gain(change) || *change != removed);
            let simpler = self.try_out(fewer, f32::INFINITY)?;
            if simpler.shortfall <= tried.shortfall {
                tried = simpler;
            }
        }
        Some(tried)
    }

    fn with_kind_codes(&mut self, adjustments: Adjustments) -> Option<Adjustments> {
        let codes = kinds::codes(self.bench, self.wiring, &adjustments)?;
        Some(Adjustments { kind_codes: (codes != USUAL_KIND_CODES).then_some(codes), ..adjustments })
    }
}

fn pairs<'p>(switches: &[&'p Proposal]) -> impl Iterator<Item = Vec<&'p Proposal>> {
    let with_later = |(index, first): (usize, &&'p Proposal)| {
        let others = switches[index + 1..].iter().filter(|second| second.subjects != first.subjects);
        others.map(|second| vec![*first, *second]).collect::<Vec<_>>()
    };
    switches.iter().enumerate().flat_map(with_later)
}

/// `wiring` holds no choice of the user's. None if the trial was ended early.
pub fn search(bench: &mut Bench, wiring: &Wiring) -> Option<Adjustments> {
    if !bench::suits(wiring) {
        return Some(Adjustments::default());
    }
    let mut search = Search { bench, wiring };
    let unchanged = search.with_kind_codes(Adjustments::default())?;
    let first = search.try_out(unchanged, f32::INFINITY)?;
    if (first.follows && first.flaw.is_none()) || first.is_lone_highlight {
        return Some(first.adjustments);
    }
    let last = search.improve(first.clone())?;
    // Changes that do not end in a good picture would only stand between a student and their own mistake.
    let shows_the_mesh = first.flaw == Some(Flaw::Empty) && last.flaw != Some(Flaw::Empty);
    let is_fair = last.follows && last.flaw.is_none();
    let turns_lighting_on = last.follows && !first.follows;
    if !is_fair && !shows_the_mesh && !turns_lighting_on {
        return Some(first.adjustments);
    }
    search.with_kind_codes(Adjustments { flaw: first.flaw, ..last.adjustments })
}
