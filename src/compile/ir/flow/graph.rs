//! A whole program as one graph of values, with every call inlined and every variable gone.

use std::collections::HashMap;

use naga::{BinaryOperator, MathFunction, Span};

use crate::compile::interface::Shape;

/// An index into a graph's nodes. A node's inputs always come before it.
pub type NodeId = usize;

/// The value of a variable that was never given one.
pub const NOTHING: NodeId = 0;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    /// A path without indices: an array is known as all its elements together.
    Uniform(String),
    Attribute(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Something that is not followed, such as `gl_FragCoord`.
    Unknown,
    /// An index into the graph's sources.
    Source(usize),
    /// The bits of an `f32` that every component has.
    Number(u32),
    /// A constant whose components differ.
    Constant,
    /// A whole number that a loop changes, by its order of appearance. The input is where it starts.
    Counter(usize),
    /// One of the inputs, by the branch that was taken.
    Either,
    Compose,
    /// One component of a vector, or one column of a matrix.
    Component(u32),
    /// The input in another shape: swizzled, repeated or converted.
    Reshape,
    Negate,
    Binary(BinaryOperator),
    Math(MathFunction),
    Derivative,
    /// The input, blended across a primitive on its way to the fragment stage. Only an exact graph has these.
    Interpolated,
    /// The texture at this binding, sampled at the first input. A second is the depth to compare with, or the level.
    Sample(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub op: Op,
    pub inputs: Vec<NodeId>,
    /// Absent for arrays.
    pub shape: Option<Shape>,
}

impl Node {
    pub fn is_scalar(&self) -> bool {
        self.shape.is_some_and(|shape| shape.count() == 1)
    }

    pub fn is_matrix(&self) -> bool {
        self.shape.is_some_and(Shape::is_matrix)
    }

    pub fn is_comparison(&self) -> bool {
        use BinaryOperator::*;
        matches!(self.op, Op::Binary(Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual))
    }
}

/// Where an operation is written.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// An index into the program's stages.
    pub stage: usize,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub sources: Vec<Source>,
    /// Each uniform array that a loop goes through, by its path, with the loop's counter.
    pub looped_arrays: Vec<(NodeId, String)>,
    /// For each uniform array, by its path, the lowest index that may be read.
    pub lowest_indices: HashMap<String, u32>,
    /// What a control stage gives as tessellation levels.
    pub levels: Vec<NodeId>,
    /// In an exact graph, one for each operator and function of maths.
    pub sites: HashMap<NodeId, Site>,
    known: HashMap<Node, NodeId>,
}

impl Default for Graph {
    fn default() -> Self {
        let nothing = Node { op: Op::Either, inputs: Vec::new(), shape: None };
        Self {
            nodes: vec![nothing],
            sources: Vec::new(),
            looped_arrays: Vec::new(),
            lowest_indices: HashMap::new(),
            levels: Vec::new(),
            sites: HashMap::new(),
            known: HashMap::new(),
        }
    }
}

impl Graph {
    /// The same operation on the same inputs is the same node.
    pub(super) fn add(&mut self, op: Op, inputs: Vec<NodeId>, shape: Option<Shape>) -> NodeId {
        *self.known.entry(Node { op, inputs, shape }).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    /// A node of its own, even where the same is written elsewhere.
    pub(super) fn add_at(&mut self, site: Site, node: Node) -> NodeId {
        self.sites.insert(self.nodes.len(), site);
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub(super) fn source(&mut self, source: Source, shape: Option<Shape>) -> NodeId {
        let index = self.sources.iter().position(|known| *known == source).unwrap_or(self.sources.len());
        if index == self.sources.len() {
            self.sources.push(source);
        }
        self.add(Op::Source(index), Vec::new(), shape)
    }

    pub(super) fn note_index(&mut self, array: &str, index: u32) {
        let lowest = self.lowest_indices.entry(array.to_owned()).or_insert(index);
        *lowest = index.min(*lowest);
    }

    pub(super) fn either(&mut self, first: NodeId, second: NodeId) -> NodeId {
        if first == second || second == NOTHING {
            first
        } else if first == NOTHING {
            second
        } else {
            self.add(Op::Either, vec![first, second], self.nodes[first].shape)
        }
    }

    /// Frees what only building needs.
    pub(super) fn finish(&mut self) {
        self.known = HashMap::new();
    }

    /// The node under any swizzles and conversions.
    pub fn bare(&self, mut id: NodeId) -> NodeId {
        while self.nodes[id].op == Op::Reshape {
            id = self.nodes[id].inputs[0];
        }
        id
    }

    pub fn number(&self, id: NodeId) -> Option<f32> {
        if let Op::Number(bits) = self.nodes[self.bare(id)].op { Some(f32::from_bits(bits)) } else { None }
    }

    /// Whether a node is a scalar, or a vector that repeats one.
    pub fn is_one_number(&self, id: NodeId) -> bool {
        let node = &self.nodes[id];
        let repeats = node.op == Op::Reshape && self.nodes[node.inputs[0]].is_scalar();
        node.is_scalar() || repeats || matches!(node.op, Op::Number(_))
    }

    /// The source that a node is, or is a part of.
    pub fn source_of(&self, mut id: NodeId) -> Option<usize> {
        loop {
            let node = &self.nodes[id];
            match node.op {
                Op::Source(source) => return Some(source),
                Op::Reshape | Op::Component(_) => id = node.inputs[0],
                // `vec3(x)` and `vec3(v.x, v.y, v.z)`.
                Op::Compose if self.has_one_whole(node) => id = node.inputs[0],
                _ => return None,
            }
        }
    }

    fn has_one_whole(&self, composed: &Node) -> bool {
        let whole = |id: NodeId| if let Op::Component(_) = self.nodes[id].op { self.nodes[id].inputs[0] } else { id };
        composed.inputs.iter().all(|input| whole(*input) == whole(composed.inputs[0]))
    }

    /// For each node, whether it or one that it is made of passes the test.
    pub fn made_of(&self, test: impl Fn(NodeId, &Node) -> bool) -> Vec<bool> {
        let mut marks: Vec<bool> = Vec::new();
        for (id, node) in self.nodes.iter().enumerate() {
            marks.push(test(id, node) || node.inputs.iter().any(|input| marks[*input]));
        }
        marks
    }

    /// The nodes that these are made of, themselves included, as far back as the samples of textures.
    pub fn ingredients(&self, ends: &[NodeId]) -> Vec<NodeId> {
        let mut is_reached = vec![false; self.nodes.len()];
        let mut found = Vec::new();
        let mut pending = ends.to_vec();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_reached[id], true) {
                found.push(id);
                if !matches!(self.nodes[id].op, Op::Sample(_)) {
                    pending.extend(&self.nodes[id].inputs);
                }
            }
        }
        found
    }

    /// The inputs of each node with this operation.
    pub fn uses_of(&self, op: Op) -> impl Iterator<Item = (NodeId, &[NodeId])> {
        self.nodes.iter().enumerate().filter(move |(_, node)| node.op == op).map(|(id, node)| (id, &node.inputs[..]))
    }
}
