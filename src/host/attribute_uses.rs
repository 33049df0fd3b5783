//! What a shader does with each attribute, where names leave open which part of the mesh it should get.

use naga::{BinaryOperator, MathFunction};

use super::words::{self, attribute};
use crate::compile::Program;
use crate::compile::interface::Attribute;
use crate::compile::ir::flow::{Flow, Meeting, Node, NodeId, Op, Source, Trace};
use crate::scene::feed::Semantic;
use crate::source::words::Words;

/// One attribute, in its program's flow.
#[derive(Clone, Copy)]
struct Uses<'a> {
    attribute: &'a Attribute,
    flow: &'a Flow,
}

impl Uses<'_> {
    fn is_source(self, source: usize) -> bool {
        matches!(&self.flow.graph.sources[source], Source::Attribute(name) if *name == self.attribute.name)
    }

    /// Outside any dot product or length.
    fn is_in(self, trace: &Trace) -> bool {
        trace.is_direct() && self.is_source(trace.source)
    }

    fn reaches(self, node: NodeId) -> bool {
        self.flow.tracing.at(node).iter().any(|trace| self.is_in(trace))
    }

    fn is_dotted(self, how: impl Fn(&Trace) -> bool) -> bool {
        let mut dots = self.flow.tracing.meetings.iter().filter(|meeting| meeting.0 == Meeting::Dot);
        dots.any(|(_, a, b)| a.iter().chain(b.iter()).any(|trace| self.is_in(trace) && how(trace)))
    }

    fn places_vertex(self) -> bool {
        self.reaches(self.flow.position)
    }

    fn semantic(self) -> Option<Semantic> {
        let is_3d = self.attribute.shape.rows >= 3;
        let mut samples = self.flow.graph.nodes.iter().filter(|node| matches!(node.op, Op::Sample(_)));
        if self.places_vertex() {
            Some(Semantic::Position)
        } else if is_3d && self.is_dotted(|_| true) {
            Some(Semantic::Normal)
        } else if samples.any(|sample| self.reaches(sample.inputs[0])) {
            Some(Semantic::Uv)
        } else {
            (is_3d && self.reaches(self.flow.colour)).then_some(Semantic::Color)
        }
    }

    /// A colour may be dotted too, for its brightness, but then it has been through no matrix of the host's.
    fn is_turned_and_dotted(self) -> bool {
        self.is_dotted(|trace| self.flow.tracing.matrices_of(trace).next().is_some())
    }

    /// Whether it goes into a cross product or is a column of a matrix, and does not move the vertex.
    fn is_an_axis(self) -> bool {
        let makes_frame =
            |node: &&Node| node.op == Op::Math(MathFunction::Cross) || (node.op == Op::Compose && node.is_matrix());
        let mut in_frames = self.flow.graph.nodes.iter().filter(makes_frame).flat_map(|node| &node.inputs);
        self.attribute.shape.is_floats(3..=4) && in_frames.any(|node| self.reaches(*node)) && !self.places_vertex()
    }
}

/// The attributes in the order of their locations, each with what it is taken for so far.
struct Settling<'a>(Vec<(Uses<'a>, Option<Semantic>)>);

impl Settling<'_> {
    fn has(&self, semantic: Semantic) -> bool {
        self.0.iter().any(|(_, found)| *found == Some(semantic))
    }

    fn start_shares_of_light_at_one(&mut self) {
        for (Uses { attribute, .. }, found) in &mut self.0 {
            if attribute.shape.is_floats(1..=1) && Words::of(&attribute.name).any(attribute::SHARE_OF_LIGHT) {
                found.get_or_insert(Semantic::Identity);
            }
        }
    }

    fn find_material(&mut self) {
        for (Uses { attribute, .. }, found) in &mut self.0 {
            let name = Words::of(&attribute.name);
            let named = words::MATERIAL_ATTRIBUTES.iter().find(|(_, list)| name.any(list));
            let is_free = matches!(found, None | Some(Semantic::Color | Semantic::Position));
            let is_no_material = attribute.shape.rows == 2 || name.any(words::POSITION);
            if let Some((semantic, _)) =
                named.filter(|_| is_free && !is_no_material && attribute.shape.is_floats(1..=4))
            {
                *found = Some(*semantic);
            }
        }
    }

    fn find_normal_among_colours(&mut self) {
        let lacks_normal = !self.has(Semantic::Normal);
        let mut colours = self.0.iter_mut().filter(|(_, found)| lacks_normal && *found == Some(Semantic::Color));
        if let Some((_, found)) = colours.find(|(uses, _)| uses.is_turned_and_dotted()) {
            *found = Some(Semantic::Normal);
        }
    }

    /// A name such as `vertexNormale` says "position" only by its first word. The one that reaches clip space keeps it,
    /// as does a `facePosition` that is lit.
    fn drop_false_positions(&mut self) {
        if self.0.iter().any(|(uses, found)| *found == Some(Semantic::Position) && uses.places_vertex()) {
            for (uses, found) in &mut self.0 {
                let is_lit_place = Words::of(&uses.attribute.name).any(words::POSITION) && uses.is_turned_and_dotted();
                found.take_if(|found| *found == Semantic::Position && !uses.places_vertex() && !is_lit_place);
            }
        }
    }

    /// Of two places that are added up, the second is an instance's, and the mesh would be twice its size.
    fn zero_places_of_instances(&mut self, flow: &Flow) {
        let place_in = |node: NodeId| {
            let source = flow.graph.source_of(node)?;
            self.0.iter().position(|(uses, found)| *found == Some(Semantic::Position) && uses.is_source(source))
        };
        let sums = flow.graph.uses_of(Op::Binary(BinaryOperator::Add));
        let pairs = sums.filter_map(|(_, sides)| Some((place_in(sides[0])?, place_in(sides[1])?)));
        let seconds: Vec<usize> = pairs.filter(|(a, b)| a != b).map(|(a, b)| a.max(b)).collect();
        for second in seconds {
            self.0[second].1 = Some(Semantic::Zero);
        }
    }

    fn take_only_place_for_position(&mut self) {
        let lacks_position = !self.has(Semantic::Position);
        let mut placing = self.0.iter_mut().filter(|(uses, _)| lacks_position && uses.places_vertex());
        if let (Some((only, found)), None) = (placing.next(), placing.next())
            && only.attribute.shape.is_floats(3..=4)
        {
            *found = Some(Semantic::Position);
        }
    }

    /// A host may give both a smooth and a flat one.
    fn find_further_normals(&mut self) {
        for (uses, found) in self.0.iter_mut().filter(|(_, found)| found.is_none()) {
            let is_named = uses.attribute.name.to_lowercase().contains(attribute::NORMAL);
            *found = (is_named && uses.attribute.shape.is_floats(3..=4)).then_some(Semantic::Normal);
        }
    }

    /// Each that is still open gets the first of its candidates that no other has.
    fn fill(&mut self, candidates: impl Fn(Uses) -> Vec<Semantic>) {
        for index in 0..self.0.len() {
            if let (uses, None) = self.0[index] {
                self.0[index].1 = candidates(uses).into_iter().find(|semantic| !self.has(*semantic));
            }
        }
    }
}

/// Fills in and corrects `found`, which holds what the names say. `order` is that of the attributes' locations.
pub fn settle(program: &Program, order: &[usize], found: &mut [Option<Semantic>]) {
    let flow = &program.flow;
    let entry = |index: &usize| (Uses { attribute: &program.interface.attributes[*index], flow }, found[*index]);
    let mut settling = Settling(order.iter().map(entry).collect());
    settling.start_shares_of_light_at_one();
    settling.find_material();
    settling.find_normal_among_colours();
    settling.drop_false_positions();
    settling.zero_places_of_instances(flow);
    settling.take_only_place_for_position();
    settling.find_further_normals();
    settling.fill(|uses| Vec::from_iter(uses.semantic().filter(|_| uses.attribute.shape.is_floats(2..=4))));
    // A second and a third direction beside the normal complete its frame.
    if settling.has(Semantic::Normal) {
        settling.fill(|uses| if uses.is_an_axis() { vec![Semantic::Tangent, Semantic::Bitangent] } else { Vec::new() });
    }
    for (index, (_, settled)) in order.iter().zip(settling.0) {
        found[*index] = settled;
    }
}
