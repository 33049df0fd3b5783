//! What a uniform's declaration says of it.

use super::clue::{Clue, Origin};
use crate::compile::interface::Uniform;
use crate::host::name::is_fixed_light;
use crate::scene::feed::Feed;

pub fn clues(uniform: &Uniform) -> Vec<Clue> {
    let mut clues = Vec::new();
    if let Some(value) = &uniform.annotation.default {
        clues.push(Clue::of_value(Origin::Annotation, value.clone(), "Its @default comment gives its value."));
    }
    if let Some(value) = &uniform.initialiser {
        clues.push(Clue::of_value(Origin::Initialiser, value.clone(), "The shader gives it this value."));
    }
    if let Some(first) = uniform.choices.first() {
        let because = format!("It chooses a subroutine, and starts at the first, {first}.");
        clues.push(Clue::of_value(Origin::Specification, vec![0.0], because).guessed());
    }
    // It has the members of every kind of light, so only those that are read tell which kind is meant.
    if is_fixed_light(uniform) && !uniform.used {
        clues.push(Clue::new(Origin::Specification, Feed::Manual, "It is a part of a fixed-function light."));
    }
    if uniform.path.starts_with("gl_") && uniform.path.ends_with("LightModelProduct.sceneColor") {
        clues.push(Clue::new(Origin::Specification, Feed::Ambient, "OpenGL defines it as the scene's ambient light."));
    }
    clues
}
