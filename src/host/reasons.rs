//! What the user is told of a program's bindings: a reason for each, and notes on the bold ones.

use super::adjustments::Change;
use super::evidence::{Origin, Reason};
use super::frame::Draw;
use super::values::Inputs;
use super::wiring::Wiring;
use crate::compile::interface::pattern_of;
use crate::problem::{Problem, quoted};
use crate::scene::Scene;
use crate::scene::conventions::{ConeUnit, Pointing, Space};
use crate::scene::feed::Feed;
use crate::scene::numbers::written;

impl Inputs<'_> {
    /// With the material of the part of the mesh that a draw is of.
    pub fn for_draw(mut self, draw: &Draw) -> Self {
        if let Some(part) = draw.mesh.parts.iter().find(|part| part.indices == draw.indices) {
            self.material = self.material.or(&part.material);
        }
        self
    }

    pub fn reason(&self, index: usize) -> Reason {
        let uniform = &self.wiring.program.interface.uniforms[index];
        if self.stored(uniform).is_some() {
            return Reason::known("It has the value that you or the project set.");
        }
        let clue = self.wiring.clue(index);
        let mut sentences = vec![clue.reason.because.to_string()];
        if clue.value.is_some() && clue.feed != Feed::Manual && self.overrules_literal(clue.feed) {
            sentences = vec![format!("It is {}, as the scene has it.", clue.feed.meaning())];
        }
        sentences.extend(self.convention_of(index));
        if !uniform.used {
            sentences.push("The shader never reads it.".to_owned());
        }
        Reason { because: sentences.join(" ").into(), guessed: clue.reason.guessed }
    }

    /// Where its value comes from, in two or three words.
    pub fn source(&self, index: usize) -> &'static str {
        let feed = self.wiring.feeds[index];
        let clue = self.wiring.clue(index);
        let has_literal = clue.value.is_some() && (feed == Feed::Manual || !self.overrules_literal(clue.feed));
        match clue.origin {
            _ if self.stored(&self.wiring.program.interface.uniforms[index]).is_some() => "set here",
            Origin::HostProgram if has_literal => "your program",
            Origin::Initialiser | Origin::Annotation if has_literal => "the shader's default",
            _ if feed == Feed::Manual => "starting value",
            _ => feed.in_brief(),
        }
    }

    fn convention_of(&self, index: usize) -> Option<String> {
        let conventions = self.conventions;
        let space = if conventions.space == Space::Eye { "eye space" } else { "world space" };
        Some(match self.wiring.feeds[index] {
            Feed::LightPosition if conventions.position_is_direction => {
                format!("No position is ever taken from it, so it is given as the way to the light, in {space}.")
            }
            Feed::Eye if conventions.eye_is_in_world => "It is given in world space.".to_owned(),
            Feed::LightPosition | Feed::Eye => format!("It is given in {space}."),
            Feed::LightDirection if self.pointing(index) == Pointing::ToLight => {
                format!("It points toward the light, in {space}.")
            }
            Feed::LightDirection => format!("It points the way that the light travels, in {space}."),
            Feed::LightInner | Feed::LightOuter | Feed::LightCones => match conventions.cone {
                ConeUnit::Cosine => "It is given as a cosine.".to_owned(),
                ConeUnit::Radians => "It is given in radians.".to_owned(),
                ConeUnit::Degrees => "It is given in degrees.".to_owned(),
            },
            Feed::LightKind => {
                let [directional, point, spot] = self.wiring.kind_codes().map(|code| written(&[f64::from(code)]));
                format!("A directional light is {directional}, a point light {point} and a spot {spot}.")
            }
            _ => return None,
        })
    }
}

impl Wiring {
    /// Whether the user has had the last word on a uniform, on all of an array, or on a sampler.
    fn is_overruled(&self, pattern: &str, scene: &Scene) -> bool {
        let has_image = scene.textures.get(pattern).is_some_and(|texture| texture.image.is_some());
        let is_set = |path: &String| scene.values.contains_key(path) || scene.bindings.contains_key(path);
        let mut uniforms = self.program.interface.uniforms.iter().map(|uniform| &uniform.path);
        has_image || uniforms.find(|path| pattern_of(path) == pattern).is_some_and(is_set)
    }

    fn trial_note(&self, scene: &Scene) -> Option<Problem> {
        let in_force = self.adjustments.changes.iter().filter(|(subject, _)| !self.is_overruled(subject, scene));
        let mut subjects = Vec::new();
        let mut alike: Vec<(&Change, Vec<String>)> = Vec::new();
        for (subject, change) in in_force {
            match alike.iter_mut().find(|(other, _)| *other == change) {
                Some((_, names)) => names.push(subject.clone()),
                None => alike.push((change, vec![subject.clone()])),
            }
            subjects.push(subject.clone());
        }
        let deeds: Vec<String> = alike.iter().map(|(change, names)| change.described(&quoted(names, "and"))).collect();
        let first = subjects.first()?;
        let message = format!("{}, so Surfel {}", self.adjustments.occasion(), deeds.join(", and "));
        let uniform = self.program.interface.uniforms.iter().find(|uniform| pattern_of(&uniform.path) == *first);
        let problem = match uniform {
            Some(uniform) => self.program.error_at_uniform(uniform, message),
            None => self.program.error(message),
        };
        let hint =
            "This is a guess. If your own program gives other values, set them, and see what the shader does then.";
        Some(problem.with_hint(hint).about(subjects).warning())
    }

    /// What was guessed boldly enough to hide a mistake, and has not been set by the user since.
    pub(super) fn notes(&self, scene: &Scene) -> Vec<Problem> {
        let stands =
            |remark: &&Problem| !remark.subjects().iter().any(|path| self.is_overruled(&pattern_of(path), scene));
        self.verdicts.remarks.iter().filter(stands).cloned().chain(self.trial_note(scene)).collect()
    }
}
