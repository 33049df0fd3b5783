//! Says so where a ball's bright side does not follow the light, and why if that shows.

use std::sync::Arc;

use super::bench::{self, Bench, Following};
use crate::compile::interface::Uniform;
use crate::compile::ir::flow::{Node, Op, Source};
use crate::host::wiring::Wiring;
use crate::problem::Problem;
use crate::scene::feed::{Feed, Semantic};
use crate::scene::image::generated::Map;

fn lacks_tangents(wiring: &Wiring) -> bool {
    let samples_normal_map = |node: &Node| {
        let Op::Sample(binding) = node.op else { return false };
        let texture = wiring.program.interface.texture_at(binding);
        texture.is_some_and(|texture| wiring.wanted[texture].map() == Some(Map::Normal))
    };
    let has_normal_map = wiring.program.flow.graph.nodes.iter().any(samples_normal_map);
    let derives_them = wiring.program.flow.graph.nodes.iter().any(|node| node.op == Op::Derivative);
    has_normal_map && !derives_them && !wiring.semantics.contains(&Semantic::Tangent)
}

fn negates_normal(wiring: &Wiring) -> bool {
    let graph = &wiring.program.flow.graph;
    let attributes = wiring.program.interface.attributes.iter().zip(&wiring.semantics);
    let normals: Vec<Source> = attributes
        .filter(|(_, semantic)| **semantic == Semantic::Normal)
        .map(|(attribute, _)| Source::Attribute(attribute.name.clone()))
        .collect();
    let mut negated = graph.uses_of(Op::Negate).filter_map(|(_, inputs)| graph.source_of(inputs[0]));
    negated.any(|source| normals.contains(&graph.sources[source]))
}

pub fn following_note(bench: &mut Bench, wiring: &Arc<Wiring>) -> Option<Problem> {
    if !bench::suits(wiring) {
        return None;
    }
    let fed = wiring.program.interface.uniforms.iter().zip(&wiring.feeds);
    let mut places = fed.filter(|(uniform, feed)| uniform.used && feed.places_light()).map(|(uniform, _)| uniform);
    // Where the user has typed a place or a matrix, the trial's light and camera are not the ones that are used.
    let is_typed = |(uniform, feed): (&Uniform, &Feed)| {
        (feed.places_light() || uniform.shape.is_matrix()) && bench.scene.values.contains_key(&uniform.path)
    };
    if wiring.program.interface.uniforms.iter().zip(&wiring.feeds).any(is_typed) {
        return None;
    }
    let uniform = places.next()?;
    let following = bench.following(wiring)?;
    let path = &uniform.path;
    let (message, hint) = match following {
        Following::Follows => return None,
        Following::Unmoved | Following::Ignores if wiring.has_lighting && wiring.program.flow.colour_has_no_dot() => (
            format!(
                "the shader works out lighting from '{path}', but the colour that it writes last is not made from it"
            ),
            "Look for a later line that overwrites the colour, or a function that is never called.",
        ),
        Following::Unmoved => (
            format!("on a trial ball, moving '{path}' changes nothing, so its lighting never reaches the colour"),
            "Look for a later line that overwrites the colour, a function that is never called, a switch that is off, \
             or a factor of zero.",
        ),
        Following::Drowned => (
            format!(
                "on a trial ball, the lighting follows '{path}', but the sum is past 1, where all looks equally bright"
            ),
            "Make the ambient term or the colours smaller. Click a pixel of the preview to see each value on the way.",
        ),
        _ if lacks_tangents(wiring) => (
            format!(
                "on a trial ball, the bright side does not follow '{path}', and a normal map is used with no tangents"
            ),
            "Surfel's normal maps are in tangent space. If yours is in object space, choose it, and the mesh that it is for.",
        ),
        Following::Reversed if negates_normal(wiring) => (
            format!(
                "on a trial ball, the bright side is the one away from '{path}', since the shader negates the normal"
            ),
            "That is right if your mesh's normals point inward, or your light the other way. Surfel's point outward.",
        ),
        Following::Reversed => (
            format!("on a trial ball, the bright side is the one away from '{path}'"),
            "The way to a light is its position minus the surface's. Check that subtraction, and the normal's sign.",
        ),
        Following::Ignores => (
            format!("on a trial ball, the bright side does not follow '{path}' from left to right"),
            "Check that the lighting reaches the final colour, and that the light and the normal are in one space. \
             Click a pixel of the preview to see each value on the way.",
        ),
    };
    Some(wiring.program.error_at_uniform(uniform, message).with_hint(hint).about([path.clone()]).warning())
}
