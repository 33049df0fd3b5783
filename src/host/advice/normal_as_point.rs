//! A normal or a light's direction that goes through a matrix with a w of 1, and so is moved as well as turned.

use std::collections::HashSet;

use naga::BinaryOperator;

use super::finding::Finding;
use super::matrices::Matrix;
use super::study::Study;
use super::vectors::{Role, Vector};
use crate::compile::ir::flow::{NodeId, Op};
use crate::host::words;
use crate::scene::feed::Feed;

const MESSAGE: &str = "this normal is given a w of 1, so the matrix moves it as it would a point; the normals all \
    lean one way once the matrix has a translation, and the shading goes flat or shifts as things move";
const HINT: &str = "Give it a w of 0. If the matrix can scale unevenly, use the inverse transpose of its upper 3×3.";
const OF_LIGHT: &str = "this light's direction is given a w of 1, so the matrix moves it as it would a point; the light \
    then comes from the wrong side once the matrix has a translation, as a view matrix has";

pub fn find(study: &Study) -> Vec<Finding> {
    let graph = &study.graph;
    let is_product = |id: NodeId| graph.nodes[id].op == Op::Binary(BinaryOperator::Multiply);
    // Taking one moved point from another takes the translation out again.
    let differences = graph.uses_of(Op::Binary(BinaryOperator::Subtract));
    let of_moved_points = differences.filter(|(_, sides)| is_product(graph.bare(sides[1])));
    let taken_back: HashSet<NodeId> = of_moved_points.map(|(_, sides)| graph.bare(sides[0])).collect();
    let finding = |id: NodeId| {
        let &[matrix, vector] = &graph.nodes[id].inputs[..] else { return None };
        let &[direction, w] = &graph.nodes[vector].inputs[..] else { return None };
        let is_point = graph.nodes[vector].op == Op::Compose && graph.number(w) == Some(1.0);
        if !is_product(id) || !is_point || !study.matrices[matrix].is_some_and(Matrix::translates) {
            return None;
        }
        let is_named_direction = |source| study.name(source).is_some_and(|name| name.own.any(words::DIRECTION));
        match study.vectors[direction] {
            Vector { role: Role::Normal, .. } => Some(Finding::new(study.place(id)?, MESSAGE, HINT)),
            Vector { role: Role::ToLight, light: Some(source), .. }
                if study.feed(source) == Feed::LightDirection && is_named_direction(source) =>
            {
                Some(Finding::new(study.place(id)?, OF_LIGHT, "Give it a w of 0."))
            }
            _ => None,
        }
    };
    study.shown().map(|(id, _)| id).filter(|id| !taken_back.contains(id)).filter_map(finding).collect()
}
