//! Which part of the mesh each attribute gets.

use super::attribute_uses;
use super::words::{self, attribute};
use crate::compile::Program;
use crate::compile::interface::Attribute;
use crate::scene::feed::Semantic;
use crate::scene::settings::BindBy;
use crate::source::Stage;
use crate::source::words::Words;

/// What a pass gives to one attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AttributeFeed {
    pub semantic: Semantic,
    /// For `Semantic::Identity`, the column that it starts at.
    pub first_column: usize,
}

pub fn feeds(attributes: &[Attribute], semantics: &[Semantic]) -> Vec<AttributeFeed> {
    let feed = |(attribute, semantic): (&Attribute, &Semantic)| AttributeFeed {
        semantic: *semantic,
        first_column: matrix_column(attribute, attributes).unwrap_or(0),
    };
    attributes.iter().zip(semantics).map(feed).collect()
}

fn by_name(attribute: &Attribute, all: &[Attribute]) -> Option<Semantic> {
    let name = Words::of(&attribute.name);
    let is_matrix = attribute.shape.is_matrix() || matrix_column(attribute, all).is_some();
    let is_scale = attribute.shape.is_floats(1..=1) && name.any(attribute::SCALE);
    if is_matrix || is_scale || name.any(attribute::WEIGHTS) {
        return Some(Semantic::Identity);
    }
    if !attribute.shape.is_floats(1..=4) {
        return Some(Semantic::Zero);
    }
    words::ATTRIBUTES.iter().find(|(_, list)| name.any(list)).map(|(semantic, _)| *semantic)
}

/// Which column it is, where a matrix comes as vectors named like `model_matrix_0` to `model_matrix_3`.
fn matrix_column(attribute: &Attribute, all: &[Attribute]) -> Option<usize> {
    let name = Words::of(&attribute.name);
    if !attribute.shape.is_floats(3..=4) || !name.any(attribute::MATRIX_COLUMN) {
        return None;
    }
    let own = name.number()?;
    let is_sibling = |other: &Words| other.without_numbers().0 == name.without_numbers().0;
    let siblings = all.iter().map(|other| Words::of(&other.name)).filter(is_sibling);
    let numbers: Vec<usize> = siblings.filter_map(|sibling| sibling.number()).collect();
    (3..=4).contains(&numbers.len()).then(|| numbers.iter().filter(|number| **number < own).count())
}

pub fn semantics(program: &Program, bind_by: BindBy) -> Vec<Semantic> {
    let attributes = &program.interface.attributes;
    let mut found: Vec<Option<Semantic>> = attributes.iter().map(|attribute| by_name(attribute, attributes)).collect();
    let mut order: Vec<usize> = (0..attributes.len()).collect();
    order.sort_by_key(|index| attributes[*index].declared_location);
    if bind_by == BindBy::Use {
        attribute_uses::settle(program, &order, &mut found);
    }

    // Names that say nothing are taken in the usual order, by their types. Last, a spare one such as a billboard's
    // `shift` is made the position, or every vertex would land on one point.
    let fallbacks = [
        (Semantic::Position, None, 2..=4),
        (Semantic::Normal, None, 3..=3),
        (Semantic::Uv, None, 2..=2),
        (Semantic::Position, Some(Semantic::Zero), 2..=4),
    ];
    for (semantic, replaced, rows) in fallbacks {
        if found.contains(&Some(semantic)) {
            continue;
        }
        let is_spare = |index: &&usize| found[**index] == replaced && attributes[**index].shape.is_floats(rows.clone());
        if let Some(index) = order.iter().find(is_spare) {
            found[*index] = Some(semantic);
        }
    }

    // 2D shaders often take both in one vec4.
    let listing = &program.stage(Stage::Vertex).listing;
    let settle = |(semantic, attribute): (Option<Semantic>, &Attribute)| match semantic {
        Some(Semantic::Position) if listing.find(&[&attribute.name, ".", "zw"]).is_some() => Semantic::PositionAndUv,
        semantic => semantic.unwrap_or(Semantic::Zero),
    };
    found.into_iter().zip(attributes).map(settle).collect()
}
