//! Which part of the mesh each attribute gets.

use super::Semantic;
use crate::compile::interface::Attribute;
use crate::source::words::Words;

fn by_name(attribute: &Attribute) -> Option<Semantic> {
    let words = Words::of(&attribute.name);
    if attribute.shape.is_matrix() || words.any("weight weights") {
        return Some(Semantic::Identity);
    }
    if !attribute.shape.is_floats(1..=4) {
        return Some(Semantic::Zero);
    }
    // The order settles names with two clues, such as `aNormalPosition` and `vertexColor`.
    let lists = [
        (Semantic::Bitangent, "bitangent bitangents binormal bitan"),
        (Semantic::Tangent, "tangent tangents tan tang"),
        (Semantic::Normal, "normal normals norm nor nrm normale"),
        (Semantic::Color, "color colors colour colours col rgb rgba couleur"),
        (Semantic::Uv, "uv uvs st tex texture texcoord texcoords tc"),
        (Semantic::Zero, "offset shift instance"),
        (Semantic::Position, "position positions pos vertex vertices vert xyz"),
    ];
    lists.iter().find(|(_, list)| words.any(list)).map(|found| found.0)
}

/// Names that say nothing are taken in the usual order of position, normal and UV, by their types.
pub fn semantics(attributes: &[Attribute]) -> Vec<Semantic> {
    let mut found: Vec<Option<Semantic>> = attributes.iter().map(by_name).collect();
    let mut order: Vec<usize> = (0..attributes.len()).collect();
    order.sort_by_key(|index| attributes[*index].declared_location);
    for (semantic, rows) in [(Semantic::Position, 2..=4), (Semantic::Normal, 3..=3), (Semantic::Uv, 2..=2)] {
        let unnamed =
            order.iter().find(|index| found[**index].is_none() && attributes[**index].shape.is_floats(rows.clone()));
        if let Some(index) = unnamed.filter(|_| !found.contains(&Some(semantic))) {
            found[*index] = Some(semantic);
        }
    }
    found.into_iter().map(|semantic| semantic.unwrap_or(Semantic::Zero)).collect()
}
