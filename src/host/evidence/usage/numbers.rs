//! Numbers, by the operations that they go into: exponents, divisors, blends, switches and the ends of loops.

use std::collections::HashSet;

use naga::{BinaryOperator, MathFunction};

use super::falloff::light_of_angle;
use super::reading::Reading;
use super::terms::Terms;
use super::vectors::Vectors;
use crate::compile::interface::Scalar;
use crate::compile::ir::flow::{Meeting, NodeId, Op, mark};
use crate::host::evidence::clue::{Clue, Origin};
use crate::host::name::Name;
use crate::host::{start, words};
use crate::scene::feed::Feed;
use crate::source::words::Words;

const DIVIDE: Op = Op::Binary(BinaryOperator::Divide);

/// The one float uniform that a node is made of.
fn float_in(reading: &Reading, node: NodeId) -> Option<usize> {
    let [trace] = reading.traces(node) else { return None };
    reading.is_floats(trace.source, 1..=1).then_some(trace.source)
}

fn is_compared_with_an_angle(reading: &Reading, source: usize) -> bool {
    let mut differences =
        reading.program.flow.tracing.meetings.iter().filter(|meeting| meeting.0 == Meeting::Difference);
    differences.any(|(_, a, b)| a.iter().chain(b.iter()).any(|trace| trace.source == source))
}

pub fn read_exponents(reading: &mut Reading, vectors: &Vectors, terms: &Terms) {
    let graph = reading.graph;
    for (_, inputs) in graph.uses_of(Op::Math(MathFunction::Pow)) {
        let &[base, exponent] = inputs else { continue };
        let Some(source) = float_in(reading, exponent) else { continue };
        let is_of_a_dot = terms.sum(base).is_lit() || reading.traces(base).iter().any(|trace| trace.has(mark::DOT));
        let is_misnamed = match reading.feed(source) {
            // Such as `lightSpecularPower`.
            Feed::LightColor | Feed::LightIntensity => terms.multipliers[source].kinds == 0,
            feed => feed.is_cone() && !is_compared_with_an_angle(reading, source),
        };
        if !graph.nodes[base].is_scalar() || !is_of_a_dot || !(reading.is_open(source) || is_misnamed) {
            continue;
        }
        let is_rim = graph.nodes[base].op == Op::Binary(BinaryOperator::Subtract);
        let is_scaled = graph.nodes[graph.bare(exponent)].op == Op::Binary(BinaryOperator::Multiply);
        if light_of_angle(reading, vectors, reading.traces(base)).is_some() {
            reading.suggest(
                source,
                Origin::Use,
                2.0,
                "It is the exponent that narrows a spot light, so it starts at 2.",
            );
        } else if is_rim {
            reading.suggest(
                source,
                Origin::Use,
                3.0,
                "It is the exponent of a rim or Fresnel term, so it starts at 3.",
            );
        } else if !is_scaled {
            let because = "It is the exponent of a highlight, so it is the material's shininess.";
            reading.conclude(source, Clue::new(Origin::Use, Feed::Shininess, because), None);
        }
    }
}

/// A uniform that says how much of the lighting is mixed away starts where the lighting shows.
pub fn read_blends(reading: &mut Reading, terms: &Terms) {
    for (_, inputs) in reading.graph.uses_of(Op::Math(MathFunction::Mix)) {
        let &[from, to, weight] = inputs else { continue };
        let source = reading.graph.source_of(weight).filter(|source| reading.is_floats(*source, 1..=1));
        let Some(source) = source.filter(|source| reading.is_open(*source)) else { continue };
        let because = "It mixes the lighting with something else, so it starts where the lighting shows.";
        match (terms.sum(from).is_lit(), terms.sum(to).is_lit()) {
            (true, false) => reading.suggest(source, Origin::Hint, 0.0, because),
            (false, true) => reading.suggest(source, Origin::Hint, 1.0, because),
            _ => {}
        }
    }
}

fn starting_number(reading: &Reading, source: usize) -> Option<f64> {
    let uniform =
        reading.uniform(source).filter(|_| !reading.is_settled(source) && reading.feed(source) == Feed::Manual)?;
    let value = reading.clue(source).and_then(|clue| clue.value.clone()).unwrap_or_else(|| start::value(uniform));
    (!uniform.shape.is_matrix()).then(|| value[0])
}

/// Neither a divisor nor the length of a span starts at zero.
pub fn read_divisors(reading: &mut Reading) {
    let graph = reading.graph;
    let mut spans: Vec<[NodeId; 2]> = Vec::new();
    for (_, sides) in graph.uses_of(DIVIDE) {
        let divisor = &graph.nodes[graph.bare(sides[1])];
        if divisor.op == Op::Binary(BinaryOperator::Subtract) {
            spans.push([divisor.inputs[1], divisor.inputs[0]]);
        } else if let [trace] = reading.traces(sides[1])
            && divisor.op != Op::Binary(BinaryOperator::Add)
            && starting_number(reading, trace.source) == Some(0.0)
        {
            reading.suggest(trace.source, Origin::Use, 1.0, "The shader divides by it, so it starts at 1, not at 0.");
        }
    }
    spans.extend(graph.uses_of(Op::Math(MathFunction::SmoothStep)).map(|(_, inputs)| [inputs[0], inputs[1]]));
    for ends in spans {
        let [Some(low), Some(high)] = ends.map(|end| graph.source_of(end)) else { continue };
        let Some(start) = starting_number(reading, high).filter(|_| low != high) else { continue };
        if starting_number(reading, low) == Some(start) {
            let because = format!("It ends a span that '{}' starts, so the two must differ.", reading.name(low));
            reading.suggest(high, Origin::Use, start + 1.0, &because);
        }
    }
}

/// At a level of zero nothing is drawn, and at one nothing is cut.
pub fn read_levels(reading: &mut Reading) {
    let graph = reading.graph;
    let mut pending = graph.levels.clone();
    let mut seen = HashSet::new();
    while let Some(id) = pending.pop() {
        let node = &graph.nodes[id];
        let keeps_scale = matches!(
            node.op,
            Op::Either
                | Op::Binary(BinaryOperator::Add | BinaryOperator::Multiply)
                | Op::Math(MathFunction::Min | MathFunction::Max | MathFunction::Clamp | MathFunction::Mix)
        );
        if let Some(source) = graph.source_of(id) {
            if starting_number(reading, source).is_some_and(|start| start <= 1.0) {
                reading.suggest(source, Origin::Use, 8.0, "It goes into a tessellation level, so it starts at 8.");
            }
        } else if seen.insert(id) && keeps_scale {
            // A blend's weight is no level.
            pending.extend(node.inputs.iter().take(if node.op == Op::Math(MathFunction::Mix) {
                2
            } else {
                usize::MAX
            }));
        } else if graph.bare(id) != id {
            pending.push(graph.bare(id));
        }
    }
}

/// Colours that the shader divides by 255 are given from 0 to 255.
pub fn read_byte_colours(reading: &mut Reading) {
    let graph = reading.graph;
    for (_, sides) in graph.uses_of(DIVIDE).filter(|(_, sides)| graph.number(sides[1]) == Some(255.0)) {
        // In `a / 255 * b / 255`, the second division is meant for `b`.
        let dividend = &graph.nodes[sides[0]];
        let last_factor =
            if dividend.op == Op::Binary(BinaryOperator::Multiply) { dividend.inputs[1] } else { sides[0] };
        for trace in reading.traces(last_factor).iter().filter(|trace| trace.is_direct()) {
            let feed = reading.feed(trace.source);
            if feed.is_colour() {
                let because = format!("It is {}, from 0 to 255 since the shader divides it by that.", feed.meaning());
                let mut clue = Clue::new(Origin::Use, feed, because);
                clue.shaping.scale = 255.0;
                reading.conclude(trace.source, clue, None);
            }
        }
    }
}

/// A whole number that is compared with a constant is a switch. It starts as OpenGL leaves it, unless its name
/// says to use something. Trial pictures turn on the ones that the lighting needs.
pub fn read_switches(reading: &mut Reading) {
    let graph = reading.graph;
    for node in graph.nodes.iter().filter(|node| node.is_comparison()) {
        let Some(source) = graph.source_of(node.inputs[0]).filter(|source| reading.is_open(*source)) else { continue };
        let Some(uniform) = reading.uniform(source).filter(|uniform| uniform.shape.count() == 1) else { continue };
        let is_whole = matches!(uniform.shape.scalar, Scalar::Int | Scalar::Uint);
        let is_named = start::is_suggested_by_name(uniform) || Name::of(uniform).own.any(words::start::SWITCHED_ON);
        if is_whole && !is_named && graph.number(node.inputs[1]).is_some() {
            reading.suggest(source, Origin::Hint, 0.0, "The shader uses it as a switch, so it starts at 0.");
        }
    }
}

/// Gamma is undone by dividing by it. An exponent that the shader uses as it is must already be the reciprocal.
pub fn read_inverse_gamma(reading: &mut Reading) {
    for (_, inputs) in reading.graph.uses_of(Op::Math(MathFunction::Pow)) {
        let Some(source) = reading.graph.source_of(inputs[1]).filter(|source| reading.is_open(*source)) else {
            continue;
        };
        let is_named = |own: Words| own.any(words::start::GAMMA) && own.any(words::start::RECIPROCAL);
        if reading.uniform(source).is_some_and(|uniform| is_named(Name::of(uniform).own)) {
            reading.suggest(
                source,
                Origin::Use,
                0.4545,
                "It is the exponent that encodes a colour, so it starts at 1/2.2.",
            );
        }
    }
}

/// The light in the array that a loop goes through.
fn light_looped_over(reading: &Reading, counter: NodeId) -> Option<usize> {
    let arrays = reading.graph.looped_arrays.iter().filter(|(own, _)| *own == counter);
    let is_within = |source: usize, array: &str| {
        reading.name(source).strip_prefix(array).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    let members = arrays.flat_map(|(_, array)| reading.sources().filter(move |source| is_within(*source, array)));
    members.filter(|source| reading.feed(*source).is_light()).max_by_key(|source| reading.feed(*source).places_light())
}

pub fn read_counts(reading: &mut Reading) {
    let graph = reading.graph;
    let is_order = |op| !matches!(op, Op::Binary(BinaryOperator::Equal | BinaryOperator::NotEqual));
    for node in graph.nodes.iter().filter(|node| node.is_comparison() && is_order(node.op)) {
        for (counter, end) in [(node.inputs[0], node.inputs[1]), (node.inputs[1], node.inputs[0])] {
            let [trace] = reading.traces(end) else { continue };
            let is_one_number = reading.uniform(trace.source).is_some_and(|uniform| uniform.shape.count() == 1);
            let is_unread = reading.feed(trace.source) == Feed::LightCount && reading.clue(trace.source).is_none();
            let is_free = reading.is_open(trace.source) || is_unread;
            if let Some(light) = light_looped_over(reading, graph.bare(counter)).filter(|_| is_one_number && is_free) {
                let because = "It ends a loop over the lights, so it is their number.";
                reading.conclude(trace.source, Clue::new(Origin::Use, Feed::LightCount, because), Some(light));
            }
        }
    }
}
