//! The changes that a trial may make, the mildest first. None turns a sign or a convention round.

use std::collections::HashSet;

use crate::compile::interface::{Scalar, Uniform, pattern_of};
use crate::compile::ir::flow::{Flow, Source};
use crate::floats::shortest;
use crate::host::adjustments::Change;
use crate::host::evidence::{Clue, Origin, weigh};
use crate::host::samplers::Wanted;
use crate::host::wiring::Wiring;
use crate::scene::feed::{Feed, Semantic};

const MOST_CODES: usize = 8;
const GAINS_OF_GUESSES: [f32; 6] = [0.25, 0.0, 4.0, 30.0, 0.02, 1000.0];
const GAINS_OF_AMBIENT: [f32; 3] = [0.4, 0.1, 3.5];
const GAINS_OF_LIGHTS: [f32; 9] = [0.7, 0.5, 0.3, 2.0, 0.15, 5.0, 15.0, 0.04, 100.0];
const GAINS_OF_MATERIALS: [f32; 3] = [0.7, 0.45, 0.2];
const GAINS_OF_DISTANCES: [f32; 7] = [3.0, 7.0, 16.0, 36.0, 80.0, 180.0, 0.65];
const PAINTS: [[u8; 3]; 2] = [[153, 102, 71], [89, 61, 41]];

/// One change, made to some uniforms or samplers together.
#[derive(Clone, Debug)]
pub struct Proposal {
    pub subjects: Vec<String>,
    pub change: Change,
    pub is_switch: bool,
}

/// The whole numbers that a uniform may be meant to take: those it is compared with, their neighbours, 0 and 1.
pub fn codes_of(flow: &Flow, uniform: &Uniform) -> Vec<f64> {
    let own = Source::Uniform(pattern_of(&uniform.path));
    let is_own = |node| flow.tracing.at(node).iter().any(|trace| flow.graph.sources[trace.source] == own);
    let mut compared = Vec::new();
    for node in flow.graph.nodes.iter().filter(|node| node.is_comparison()) {
        for (side, other) in [(node.inputs[0], node.inputs[1]), (node.inputs[1], node.inputs[0])] {
            compared.extend(flow.graph.number(other).filter(|_| is_own(side)).map(|number| f64::from(number.floor())));
        }
    }
    let neighbours = compared.iter().map(|number| number + 1.0);
    let mut codes = Vec::new();
    for code in [1.0, 0.0].into_iter().chain(compared.iter().copied()).chain(neighbours) {
        let fits = match uniform.shape.scalar {
            Scalar::Bool => code == 0.0 || code == 1.0,
            Scalar::Uint => code >= 0.0,
            _ => true,
        };
        if fits && !codes.contains(&code) && codes.len() < MOST_CODES {
            codes.push(code);
        }
    }
    codes
}

/// Some hosts pass every number as a float.
fn is_switch(flow: &Flow, uniform: &Uniform) -> bool {
    uniform.shape.scalar != Scalar::Float || flow.is_tested_for_equality(&pattern_of(&uniform.path))
}

fn switch_changes(flow: &Flow, uniform: &Uniform) -> Vec<Change> {
    let count = uniform.shape.count();
    let mut values: Vec<Vec<f64>> = codes_of(flow, uniform).into_iter().map(|code| vec![code; count]).collect();
    if count > 1 {
        values.extend((0..count).map(|one| (0..count).map(|index| f64::from(index == one)).collect()));
    }
    values.into_iter().map(Change::Value).collect()
}

/// Whether the elements of an array start at different values.
fn is_mixed(wiring: &Wiring, pattern: &str) -> bool {
    let uniforms = wiring.program.interface.uniforms.iter().enumerate();
    let elements = uniforms.filter(|(_, uniform)| pattern_of(&uniform.path) == pattern);
    let starts: Vec<&[f64]> = elements.map(|(index, _)| wiring.start(index)).collect();
    starts.iter().any(|start| *start != starts[0])
}

fn guess_changes(uniform: &Uniform, start: &[f64]) -> Vec<Change> {
    if start.iter().take(3).all(|number| *number == 0.0) {
        return vec![Change::Value(vec![1.0; start.len()])];
    }
    let scaled = |gain: f32| start.iter().map(|number| shortest(*number as f32 * gain)).collect();
    let gains = if uniform.shape.is_matrix() { &GAINS_OF_GUESSES[..1] } else { &GAINS_OF_GUESSES };
    gains.iter().map(|gain| Change::Value(scaled(*gain))).collect()
}

/// The first element of each array, and each other uniform, that the shader reads and a trial may change.
fn open_uniforms(wiring: &Wiring) -> Vec<(usize, String, &Clue)> {
    let mut seen = HashSet::new();
    let mut open = Vec::new();
    for (index, uniform) in wiring.program.interface.uniforms.iter().enumerate() {
        let clue = wiring.clue(index);
        let pattern = pattern_of(&uniform.path);
        if uniform.used && weigh::is_open_to_trial(clue) && seen.insert(pattern.clone()) {
            open.push((index, pattern, clue));
        }
    }
    open
}

fn gains(open: &[(usize, String, &Clue)], feeds: &[Feed], gains: &[f32]) -> Vec<Proposal> {
    let fed = open.iter().filter(|(_, _, clue)| feeds.contains(&clue.feed));
    let subjects: Vec<String> = fed.map(|(_, pattern, _)| pattern.clone()).collect();
    let proposal = |gain: &f32| Proposal { subjects: subjects.clone(), change: Change::Gain(*gain), is_switch: false };
    gains.iter().filter(|_| !subjects.is_empty()).map(proposal).collect()
}

pub fn proposals(wiring: &Wiring) -> Vec<Proposal> {
    let interface = &wiring.program.interface;
    let open = open_uniforms(wiring);
    let one = |subject: &String, change, is_switch| Proposal { subjects: vec![subject.clone()], change, is_switch };
    let mut switches = Vec::new();
    let mut literals = Vec::new();
    let mut guesses = Vec::new();
    for (index, pattern, clue) in &open {
        let uniform = &interface.uniforms[*index];
        let start = wiring.start(*index);
        if clue.feed == Feed::Manual && is_switch(&wiring.program.flow, uniform) {
            let changes = switch_changes(&wiring.program.flow, uniform).into_iter();
            let others = changes.filter(|change| *change != Change::Value(start.to_vec()) || is_mixed(wiring, pattern));
            switches.extend(others.map(|change| one(pattern, change, true)));
        } else if clue.origin == Origin::HostProgram {
            literals.push(one(pattern, Change::WithoutLiteral, false));
        } else if clue.feed == Feed::Manual {
            guesses.extend(guess_changes(uniform, start).into_iter().map(|change| one(pattern, change, false)));
        }
    }
    for (index, texture) in interface.textures.iter().enumerate() {
        let is_plain = wiring.wanted[index] != Wanted::Shadow && wiring.needs.by_texture[index].is_none();
        if is_plain && !texture.kind.is_cube() && !texture.kind.shadow {
            guesses
                .extend(["white", "dark-grey", "black"].map(|image| one(&texture.path, Change::Image(image), false)));
        }
    }
    for (attribute, semantic) in interface.attributes.iter().zip(&wiring.semantics) {
        if *semantic == Semantic::Color && attribute.location.is_some() {
            guesses.extend(PAINTS.map(|colour| one(&attribute.name, Change::Paint(colour), false)));
        }
    }
    let brightness =
        if wiring.reads(|feed| feed == Feed::LightColor) { Feed::LightColor } else { Feed::LightIntensity };
    // A shadow map is fitted to where the scene has the light.
    let distances = if wiring.needs.shadows.is_empty() { &GAINS_OF_DISTANCES[..] } else { &[] };
    [
        switches,
        literals,
        gains(&open, &[brightness], &GAINS_OF_LIGHTS),
        gains(&open, &[Feed::Ambient, Feed::LightAmbient, Feed::AmbientColor], &GAINS_OF_AMBIENT),
        gains(&open, &[Feed::Color], &GAINS_OF_MATERIALS),
        guesses,
        gains(&open, &[Feed::LightPosition], distances),
    ]
    .concat()
}
