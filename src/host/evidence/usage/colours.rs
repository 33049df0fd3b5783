//! Colours and strengths, by the terms of the lighting that they multiply.

use super::reading::Reading;
use super::terms::{AMBIENT, DIFFUSE, SPECULAR, Share, Terms};
use super::vectors::Vectors;
use crate::host::evidence::clue::{Clue, Origin};
use crate::host::name::Name;
use crate::host::start;
use crate::host::words::{self, light};
use crate::scene::feed::{Feed, Semantic};
use crate::source::words::listed;

pub fn read(reading: &mut Reading, vectors: &Vectors, terms: &Terms) {
    if !terms.sum(reading.program.flow.colour).is_lit() {
        return;
    }
    let in_colour: Vec<usize> = reading.sources().filter(|source| terms.multipliers[*source].kinds != 0).collect();
    let mut colours: Vec<usize> =
        in_colour.iter().copied().filter(|source| is_colour(reading, vectors, *source)).collect();
    // Those that go with a light take its part first, and leave the material's to the others.
    colours.sort_by_key(|source| !goes_with_light(reading, *source));
    for source in colours {
        read_colour(reading, source, terms.multipliers[source]);
    }
    for source in in_colour {
        let is_unnamed = reading.uniform(source).is_some_and(|uniform| !start::is_suggested_by_name(uniform));
        if reading.is_open(source) && reading.is_floats(source, 1..=1) && is_unnamed {
            read_strength(reading, source, terms.multipliers[source]);
        }
    }
}

/// A bare `light`, a `dirLightPower` or a `lightPosColor` is taken for a place by its name, but may only ever multiply.
fn is_colour(reading: &Reading, vectors: &Vectors, source: usize) -> bool {
    let Some(uniform) = reading.uniform(source).filter(|_| !reading.is_settled(source)) else { return false };
    let name = Name::of(uniform);
    let is_geometric = vectors.facing.contains_key(&source) || vectors.glinting.contains_key(&source);
    let ends_in = |list| name.own.without_numbers().0.last().is_some_and(|last| listed(list, last));
    let is_misnamed = match reading.feed(source) {
        _ if is_geometric => false,
        Feed::LightDirection => !ends_in(light::DIRECTION),
        Feed::LightPosition => [words::COLOUR, light::RADIANCE, light::AMBIENT].into_iter().any(ends_in),
        _ => false,
    };
    let is_not_lighting = name.mentions(words::start::BACKDROP) || name.own.any(words::start::EMISSION);
    uniform.shape.is_floats(3..=4) && !is_not_lighting && (reading.is_open(source) || is_misnamed)
}

/// Whether it stands in one struct with a light's place, or shares a word with one, as `corLuz` and `posLuz` do.
fn goes_with_light(reading: &Reading, source: usize) -> bool {
    let Some(own) = reading.uniform(source).map(Name::of) else { return false };
    let places = reading.sources().filter(|other| *other != source && reading.feed(*other).places_light());
    let mut names = places.filter_map(|place| reading.uniform(place)).map(Name::of);
    let shares_word = |other: &Name| other.own.0.iter().any(|word| word.len() > 2 && own.own.0.contains(word));
    own.mentions(light::LIGHT)
        || names.any(|other| shares_word(&other) || (!own.parent.is_empty() && own.parent == other.parent))
}

fn multiplies(reading: &Reading, multipliers: Share, feeds: &[Feed]) -> bool {
    multipliers.sources().any(|source| feeds.contains(&reading.feed(source)))
}

fn has_surface_colour(reading: &Reading, multipliers: Share) -> bool {
    let has_vertex_colour = multipliers.sources().any(|source| reading.semantic(source) == Some(Semantic::Color));
    let materials = [Feed::Color, Feed::Specular, Feed::AmbientColor];
    multipliers.has_texture() || has_vertex_colour || multiplies(reading, multipliers, &materials)
}

/// Manual where both the light and the material are already in its term.
fn feed_of_colour(reading: &Reading, source: usize, multipliers: Share) -> Feed {
    let with = |feeds: &[Feed]| multiplies(reading, multipliers, feeds);
    let is_lights = goes_with_light(reading, source);
    if multipliers.kinds == AMBIENT {
        let has_ambient =
            [Feed::Ambient, Feed::LightAmbient, Feed::AmbientColor].iter().any(|feed| reading.has_feed(*feed));
        let stands_alone = multipliers.sources().next().is_none() && !multipliers.has_texture();
        return match (with(&[Feed::Ambient, Feed::LightAmbient]), with(&[Feed::AmbientColor])) {
            (true, true) => Feed::Manual,
            (true, false) => Feed::AmbientColor,
            (false, _) if stands_alone && has_ambient => Feed::Emission,
            (false, _) if is_lights && reading.is_array(source) => Feed::LightAmbient,
            (false, _) => Feed::Ambient,
        };
    }
    let material = if multipliers.kinds == SPECULAR { Feed::Specular } else { Feed::Color };
    let lacks_light = !with(&[Feed::LightColor]);
    if lacks_light && (is_lights || has_surface_colour(reading, multipliers)) {
        Feed::LightColor
    } else if with(&[material]) {
        Feed::Manual
    } else {
        material
    }
}

fn terms_named(kinds: u8) -> &'static str {
    match kinds {
        AMBIENT => "a term that no light changes",
        DIFFUSE => "the diffuse term",
        SPECULAR => "the highlight",
        _ => "several terms of the lighting",
    }
}

fn read_colour(reading: &mut Reading, source: usize, multipliers: Share) {
    let feed = feed_of_colour(reading, source, multipliers);
    let terms = terms_named(multipliers.kinds);
    if feed == Feed::Manual {
        let because = format!("It is a third colour in {terms}, so it starts white.");
        return reading.suggest(source, Origin::Hint, 1.0, &because);
    }
    let lights: Vec<usize> = multipliers.sources().filter(|other| reading.feed(*other).places_light()).collect();
    let is_loose = reading.uniform(source).is_some_and(|uniform| Name::of(uniform).parent.is_empty());
    let light = lights.first().copied().filter(|_| feed.is_light() && is_loose && lights.len() == 1);
    // A name is overruled only by a use that is sure.
    let origin = if reading.feed(source) == Feed::Manual { Origin::Hint } else { Origin::Use };
    let because = format!("It is a colour in {terms}, so it is taken for {}.", feed.meaning());
    reading.conclude(source, Clue::new(origin, feed, because).guessed(), light);
}

fn read_strength(reading: &mut Reading, source: usize, multipliers: Share) {
    let is_dim_already = multiplies(reading, multipliers, &[Feed::Ambient, Feed::LightAmbient, Feed::AmbientColor]);
    let value = match multipliers.kinds {
        AMBIENT if !is_dim_already => 0.15,
        DIFFUSE => 0.8,
        SPECULAR => 0.5,
        _ => 1.0,
    };
    let because = format!("It scales {}, so it starts at {value}.", terms_named(multipliers.kinds));
    reading.suggest(source, Origin::Hint, value, &because);
}
