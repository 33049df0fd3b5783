//! Which uniforms or attributes are the likely cause of a flawed picture.

use std::collections::HashSet;

use naga::BinaryOperator;

use super::exposure::{Bounds, Exposure, Flaw};
use super::frame::Frame;
use super::trial::Draw;
use super::words::pass;
use crate::compile::interface::{Scalar, Uniform, pattern_of};
use crate::compile::ir::flow::{Op, Source};
use crate::problem::{Problem, quoted};
use crate::scene::feed::{Feed, Semantic};
use crate::source::words::Words;

const MOST_PICTURES: usize = 60;
const MOST_NAMED: usize = 4;
/// The contrast of a picture in which lighting shows, however bright it is.
const SHADED: f32 = 0.1;

/// What to say of a flaw's cause, and the uniforms and attributes that it names.
pub struct Suspicion {
    pub sentence: String,
    pub subjects: Vec<String>,
}

/// The first element of each array and each other uniform that is read and could be to blame, the guesses first.
fn doubtful(frame: &Frame) -> Vec<usize> {
    let wiring = &frame.wiring;
    let mut seen = HashSet::new();
    let mut indices = Vec::new();
    for (index, uniform) in wiring.program.interface.uniforms.iter().enumerate() {
        let feed = wiring.feeds[index];
        let is_of_the_view = feed != Feed::Manual && feed < Feed::LightCount;
        if uniform.used && !is_of_the_view && !feed.places_light() && seen.insert(pattern_of(&uniform.path)) {
            indices.push(index);
        }
    }
    indices.sort_by_key(|index| !wiring.is_guessed(*index));
    indices
}

/// Not where the user has put a value of their own in the guess's place.
fn has_guessed_value(frame: &Frame, uniform: usize) -> bool {
    let wiring = &frame.wiring;
    let is_untouched = frame.surfaces().draws.iter().all(|draw| draw.values[uniform] == wiring.start(uniform));
    wiring.is_guessed(uniform) && (wiring.feeds[uniform] != Feed::Manual || is_untouched)
}

fn other_values(uniform: &Uniform, value: &[f64], flaw: Flaw) -> Vec<Vec<f64>> {
    let all = |number: f64| vec![number; value.len()];
    let scaled = |gain: f64| value.iter().map(|number| number * gain).collect();
    let mut others = match flaw {
        _ if uniform.shape.scalar != Scalar::Float => vec![all(0.0), all(1.0), all(2.0)],
        _ if uniform.shape.is_matrix() => vec![scaled(0.25)],
        Flaw::WashedOut => vec![scaled(0.2), all(0.0), all(32.0)],
        _ => vec![all(1.0), scaled(10.0), all(0.0)],
    };
    others.retain(|other| other != value);
    others
}

fn with_value(frame: &Frame, pattern: &str, value: &[f64]) -> Frame {
    let uniforms = &frame.wiring.program.interface.uniforms;
    let mut changed = frame.clone();
    for index in (0..uniforms.len()).filter(|index| pattern_of(&uniforms[*index].path) == pattern) {
        for draw in &mut changed.surfaces_mut().draws {
            draw.values[index] = value.to_vec();
        }
    }
    changed
}

/// The uniforms of which each, given another value, takes the flaw away.
fn cures(frame: &Frame, flaw: Flaw, draw: Draw) -> Vec<String> {
    let uniforms = &frame.wiring.program.interface.uniforms;
    let Some(values) = frame.surfaces().draws.first().map(|first| &first.values) else { return Vec::new() };
    let mut cures = Vec::new();
    let mut pictures = 0;
    for index in doubtful(frame) {
        let pattern = pattern_of(&uniforms[index].path);
        for other in other_values(&uniforms[index], &values[index], flaw) {
            pictures += 1;
            if pictures > MOST_PICTURES || cures.len() == MOST_NAMED {
                return cures;
            }
            let Some(pixels) = draw(&with_value(frame, &pattern, &other)) else { continue };
            let exposure = Exposure::of(&pixels);
            let left = exposure.flaw(Bounds::POOR);
            let overshoots = (flaw, left) == (Flaw::Dark, Some(Flaw::WashedOut)) && exposure.contrast > SHADED;
            if left.is_none() || overshoots || (flaw == Flaw::Empty && left != Some(Flaw::Empty)) {
                cures.push(pattern);
                break;
            }
        }
    }
    cures
}

fn attributes_with(frame: &Frame, wanted: Semantic) -> Vec<String> {
    let fed = frame.wiring.program.interface.attributes.iter().zip(&frame.wiring.semantics);
    let found = fed.filter(|(attribute, semantic)| attribute.location.is_some() && **semantic == wanted);
    found.map(|(attribute, _)| attribute.name.clone()).collect()
}

fn colours_taken_for_bytes(frame: &Frame) -> Vec<String> {
    let graph = &frame.wiring.program.flow.graph;
    let by_255 =
        graph.uses_of(Op::Binary(BinaryOperator::Divide)).filter(|(_, sides)| graph.number(sides[1]) == Some(255.0));
    let divided: Vec<&Source> =
        by_255.filter_map(|(_, sides)| Some(&graph.sources[graph.source_of(sides[0])?])).collect();
    let mut colours = attributes_with(frame, Semantic::Color);
    colours.retain(|name| divided.contains(&&Source::Attribute(name.clone())));
    colours
}

/// `frame` is small, since it is drawn again with other values. None if nothing that Surfel gives is in doubt.
pub fn find(frame: &Frame, flaw: Flaw, draw: Draw) -> Option<Suspicion> {
    let wiring = &frame.wiring;
    let mut sentences = Vec::new();
    let mut subjects = cures(frame, flaw, draw);
    if subjects.is_empty() && flaw != Flaw::Empty && wiring.has_lighting && wiring.program.flow.colour_has_no_dot() {
        let sentence = "the shader works out lighting, but the colour that it writes last is not made from it";
        return Some(Suspicion { sentence: sentence.to_owned(), subjects });
    }
    if subjects.is_empty() {
        let guessed = doubtful(frame).into_iter().filter(|index| has_guessed_value(frame, *index)).take(MOST_NAMED);
        subjects = guessed.map(|index| pattern_of(&wiring.program.interface.uniforms[index].path)).collect();
        sentences.extend((!subjects.is_empty()).then(|| format!("Surfel only guessed {}", quoted(&subjects, "and"))));
    } else {
        sentences.push(format!("another value of {} would change that", quoted(&subjects, "or")));
    }
    let zeros = attributes_with(frame, Semantic::Zero);
    if !zeros.is_empty() {
        sentences.push(format!("the mesh has nothing for {}, which gets zero", quoted(&zeros, "or")));
    }
    let is_white = frame
        .objects()
        .all(|draw| draw.paint.is_none() && draw.mesh.vertices.iter().all(|vertex| vertex.color == [1.0; 4]));
    let whites = if flaw == Flaw::WashedOut && is_white { attributes_with(frame, Semantic::Color) } else { Vec::new() };
    if !whites.is_empty() {
        sentences.push(format!("the mesh has no colours, so {} is white", quoted(&whites, "and")));
    }
    let bytes = if flaw == Flaw::Dark { colours_taken_for_bytes(frame) } else { Vec::new() };
    if !bytes.is_empty() {
        sentences
            .push(format!("the shader divides {} by 255, but a mesh's colours run from 0 to 1", quoted(&bytes, "and")));
    }
    subjects.extend(zeros.into_iter().chain(whites).chain(bytes));
    (!subjects.is_empty()).then(|| Suspicion { sentence: sentences.join("; "), subjects })
}

impl Suspicion {
    /// Adds the suspects to a note, and moves it to the first one's declaration if `moves`. A note that stays
    /// keeps the remedy that it has.
    pub fn added_to(self, note: Problem, frame: &Frame, moves: bool) -> Problem {
        let program = &frame.wiring.program;
        let message = format!("{}; {}", note.message, self.sentence);
        let first =
            program.interface.uniforms.iter().find(|uniform| Some(&pattern_of(&uniform.path)) == self.subjects.first());
        let placed = match first.filter(|_| moves) {
            Some(uniform) => Problem { hint: note.hint, ..program.error_at_uniform(uniform, message) },
            None => Problem { message, ..note },
        };
        if self.subjects.is_empty() || placed.remedy.is_some() { placed } else { placed.about(self.subjects) }
    }
}

/// The switches and indices that are named after shadows and are off in the frame, each at its first element.
pub fn shadow_switches(frame: &Frame) -> Vec<String> {
    let values = frame.surfaces().draws.first().map_or(&[][..], |draw| &draw.values);
    let mut patterns = HashSet::new();
    let mut switches = Vec::new();
    for (uniform, value) in frame.wiring.program.interface.uniforms.iter().zip(values) {
        let is_off = uniform.shape.scalar != Scalar::Float && matches!(value[..], [number] if number <= 0.0);
        if uniform.used
            && is_off
            && Words::of(&uniform.path).any(pass::SHADOW)
            && patterns.insert(pattern_of(&uniform.path))
        {
            switches.push(uniform.path.clone());
        }
    }
    switches
}
