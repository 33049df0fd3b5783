//! Follows uniforms and attributes through every stage, to see how the shader uses them.
//!
//! It records facts only, such as "minus `light.direction` is dotted with `normal`". `host` gives them meaning.

mod fact;
mod graph;
mod parts;
mod ports;
mod run;
mod trace;
mod tracing;
mod walker;

use naga::valid::ModuleInfo;
use naga::{BinaryOperator, MathFunction, Module};

pub use self::graph::{Graph, NOTHING, Node, NodeId, Op, Source};
pub use self::run::Run;
pub use self::trace::{Meeting, Trace, mark};
pub use self::tracing::Tracing;
pub use self::walker::Detail;
use crate::compile::interface::Attribute;

#[derive(Clone, Debug)]
pub struct Flow {
    pub graph: Graph,
    pub tracing: Tracing,
    /// The position in clip space.
    pub position: NodeId,
    /// The fragment stage's first output.
    pub colour: NodeId,
    /// Whether the whole program was followed, so that the graph's sources hold every uniform that is read.
    pub complete: bool,
}

impl Flow {
    /// `stages` are in the order that they run. With `named_globals`, paths start with the variable's name.
    pub fn of(stages: &[(&Module, &ModuleInfo)], attributes: &[Attribute], named_globals: bool) -> Self {
        let Run { graph, position, colours, complete } = Run::of(stages, attributes, named_globals, Detail::Merged);
        let colour = colours.first().copied().unwrap_or(NOTHING);
        Self { tracing: Tracing::of(&graph), graph, position, colour, complete }
    }

    /// Whether something is multiplied by a number as large as a lamp's wattage.
    pub fn has_large_factor(&self) -> bool {
        const LARGE: f32 = 8.0;
        let mut products = self.graph.uses_of(Op::Binary(BinaryOperator::Multiply));
        products
            .any(|(_, sides)| sides.iter().any(|side| self.graph.number(*side).is_some_and(|number| number >= LARGE)))
    }

    /// Whether the shader asks if a uniform, known by its path without indices, equals some number.
    pub fn is_tested_for_equality(&self, pattern: &str) -> bool {
        let graph = &self.graph;
        let is_it = |source: usize| matches!(&graph.sources[source], Source::Uniform(own) if own == pattern);
        let tests = [BinaryOperator::Equal, BinaryOperator::NotEqual].map(Op::Binary);
        let mut sides = tests.into_iter().flat_map(|test| graph.uses_of(test)).map(|(_, sides)| sides);
        sides.any(|sides| graph.source_of(sides[0]).is_some_and(is_it) && graph.number(sides[1]).is_some())
    }

    /// The lowest index that may be read of the outermost array in a uniform's path.
    pub fn lowest_index(&self, path: &str) -> Option<u32> {
        let (array, _) = path.split_once('[')?;
        if self.complete { self.graph.lowest_indices.get(array).copied() } else { Some(0) }
    }

    /// Whether a number is only ever negated, or cut off above zero, so that what counts is its negative part.
    pub fn is_taken_negatively(&self, number: NodeId) -> bool {
        let is_zero = |id: &NodeId| self.graph.number(*id) == Some(0.0);
        let takes_negatively = |user: &Node| match user.op {
            Op::Negate => true,
            Op::Math(MathFunction::Min) => user.inputs.iter().any(is_zero),
            Op::Math(MathFunction::Clamp) => is_zero(&user.inputs[2]),
            Op::Binary(BinaryOperator::Multiply) => user.inputs.iter().any(|id| self.graph.number(*id) == Some(-1.0)),
            _ => false,
        };
        let uses = |node: &&Node| node.inputs.contains(&number) && !node.is_comparison();
        let mut users = self.graph.nodes.iter().filter(uses).peekable();
        users.peek().is_some() && users.all(takes_negatively)
    }

    /// For each source, whether it goes into a dot product, a length, a comparison or an output.
    pub fn sources_that_matter(&self) -> Vec<bool> {
        let mut matters = vec![!self.complete; self.graph.sources.len()];
        let mut is_reached = vec![false; self.graph.nodes.len()];
        is_reached[self.colour] = true;
        is_reached[self.position] = true;
        for (id, node) in self.graph.nodes.iter().enumerate().rev() {
            let measures =
                matches!(node.op, Op::Math(MathFunction::Dot | MathFunction::Length | MathFunction::Distance));
            if !is_reached[id] && !measures && !node.is_comparison() {
                continue;
            }
            if let Op::Source(source) = node.op {
                matters[source] = true;
            }
            for input in &node.inputs {
                is_reached[*input] = true;
            }
        }
        matters
    }

    /// Whether the colour surely owes nothing to a dot product, neither by value nor by a branch.
    pub fn colour_has_no_dot(&self) -> bool {
        let is_unsure = |node: &Node| matches!(node.op, Op::Unknown | Op::Math(MathFunction::Dot));
        let has_dot = self.graph.made_of(|_, node| is_unsure(node));
        let branches_on_dot =
            self.graph.nodes.iter().zip(has_dot).any(|(node, has_dot)| has_dot && node.is_comparison());
        let mut reaches_colour = vec![false; self.graph.nodes.len()];
        reaches_colour[self.colour] = true;
        for (id, node) in self.graph.nodes.iter().enumerate().rev() {
            if !reaches_colour[id] {
                continue;
            }
            // Constants are all one node, so a choice between them leaves no trace.
            let may_be_chosen = matches!(node.op, Op::Either | Op::Constant);
            if is_unsure(node) || id == NOTHING || (may_be_chosen && branches_on_dot) {
                return false;
            }
            for input in &node.inputs {
                reaches_colour[*input] = true;
            }
        }
        self.complete
    }
}
