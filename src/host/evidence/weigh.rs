//! The one place where the clues about a uniform are weighed against each other.

use std::collections::BTreeMap;

use super::clue::{Clue, Origin, Reason};
use super::shadow_use::ShadowUse;
use super::{declaration, library, literals, names, usage};
use crate::compile::Program;
use crate::compile::interface::{Interface, Uniform};
use crate::host::fit::fits;
use crate::host::name::first_index;
use crate::problem::Problem;
use crate::scene::feed::{Feed, Semantic};
use crate::source::host_program::HostProgram;

#[derive(Clone, Debug, Default)]
pub struct Verdicts {
    /// The strongest clue about each uniform.
    pub clues: Vec<Clue>,
    /// By uniform, the clue that a literal of the host program has beaten.
    pub runners_up: BTreeMap<usize, Clue>,
    pub remarks: Vec<Problem>,
    pub has_lighting: bool,
    pub shadows: Vec<ShadowUse>,
}

fn strongest(clues: impl IntoIterator<Item = Clue>) -> Clue {
    let mut clues: Vec<Clue> = clues.into_iter().collect();
    if clues.iter().any(|clue| clue.feed != Feed::Manual && clue.feed.overrides_initialiser()) {
        clues.retain(|clue| clue.origin != Origin::Initialiser);
    }
    clues.into_iter().max_by_key(|clue| clue.origin).expect("every uniform has a clue from its name")
}

/// From names and declarations alone, as lessons and grading do.
pub fn by_names(program: &Program) -> Verdicts {
    let uniforms = &program.interface.uniforms;
    let weigh = |(uniform, named)| strongest(declaration::clues(uniform).into_iter().chain([named]));
    Verdicts { clues: uniforms.iter().zip(names::clues(program)).map(weigh).collect(), ..Verdicts::default() }
}

pub fn by_all_evidence(program: &Program, semantics: &[Semantic], host_program: &HostProgram) -> Verdicts {
    let interface = &program.interface;
    let mut verdicts = by_names(program);
    for (uniform, clue) in interface.uniforms.iter().zip(&mut verdicts.clues) {
        if clue.origin == Origin::Nothing
            && let Some(named) = clue_from_further_names(uniform, interface)
        {
            *clue = named;
        }
        if let Some(defined) = library::clue(uniform, &program.expectations).filter(|new| new.origin >= clue.origin) {
            *clue = defined;
        }
    }
    free_initialised_lights(program, host_program, &mut verdicts.clues);
    let findings = usage::read(program, &verdicts.clues, semantics);
    for (index, used) in findings.clues {
        let so_far = &mut verdicts.clues[index];
        let replaces_placeholder = so_far.is_placeholder() && used.origin == Origin::Use;
        if used.origin > so_far.origin || replaces_placeholder {
            *so_far = used;
        }
    }
    for (index, uniform) in interface.uniforms.iter().enumerate() {
        let so_far = &mut verdicts.clues[index];
        if let Some(literal) = literals::clue(uniform, host_program).and_then(|literal| with_literal(so_far, literal)) {
            verdicts.runners_up.insert(index, std::mem::replace(so_far, literal));
        }
    }
    pass_over_unread_lights(program, &mut verdicts.clues);
    let remarks = [findings.remarks, host_program.notes.clone()].concat();
    Verdicts { remarks, has_lighting: findings.has_lighting, shadows: findings.shadows, ..verdicts }
}

fn clue_from_further_names(uniform: &Uniform, interface: &Interface) -> Option<Clue> {
    names::playground_clue(uniform, interface)
        .or_else(|| names::effect_clue(uniform, interface))
        .or_else(|| names::switch_clue(uniform))
}

/// A light's place in the shader is only its first one, where the host program goes on to move it. So is a black colour.
fn free_initialised_lights(program: &Program, host_program: &HostProgram, clues: &mut [Clue]) {
    if !clues.iter().any(|clue| clue.origin == Origin::Initialiser) {
        return;
    }
    for ((uniform, named), clue) in program.interface.uniforms.iter().zip(names::clues(program)).zip(clues) {
        if clue.is_placeholder() && matches!(named.feed, Feed::LightColor | Feed::LightIntensity) {
            let because = format!("{} The shader's own value is zero, which a host replaces.", named.reason.because);
            *clue = Clue::new(named.origin, named.feed, because).guessed();
        }
        if clue.origin != Origin::Initialiser || clue.is_placeholder() || !named.feed.places_light() {
            continue;
        }
        if host_program.sets(&uniform.path) {
            let because = format!("{} The host program replaces the shader's own value.", named.reason.because);
            *clue = Clue::new(named.origin, named.feed, because);
        } else {
            clue.reason = Reason::known("The shader gives it this value, so the scene's lights do not move it.");
        }
    }
}

/// Where a shader reads only `lights[1]`, that is its first light.
fn pass_over_unread_lights(program: &Program, clues: &mut [Clue]) {
    let uniforms = &program.interface.uniforms;
    let of_lights = uniforms.iter().zip(&*clues).filter(|(uniform, clue)| uniform.used && clue.feed.is_light());
    let lowest = of_lights.map(|(uniform, _)| program.flow.lowest_index(&uniform.path).unwrap_or(0)).min().unwrap_or(0);
    for (uniform, clue) in uniforms.iter().zip(clues).filter(|(_, clue)| clue.feed.is_light()) {
        if first_index(&uniform.path).is_some_and(|index| index < lowest) {
            let because =
                format!("The shader reads no light before number {lowest}, so that one is the scene's first.");
            *clue = Clue::new(Origin::Specification, Feed::Manual, because);
        }
    }
}

/// The host program gives materials, switches and counts their values. The scene keeps the camera and the lights.
fn with_literal(so_far: &Clue, literal: Clue) -> Option<Clue> {
    let takes_literal = matches!(so_far.feed, Feed::Manual | Feed::LightCount) || so_far.feed.is_material();
    let clue = Clue { origin: literal.origin, value: literal.value, reason: literal.reason, ..so_far.clone() };
    (takes_literal && literal.origin > so_far.origin).then_some(clue)
}

/// Whether trial pictures may change a uniform's value. What its author wrote in the shader stands.
pub fn is_open_to_trial(clue: &Clue) -> bool {
    clue.origin <= Origin::Use || clue.origin == Origin::HostProgram || clue.is_placeholder()
}

/// The user's or the lesson's choice beats all evidence.
pub fn with_choice(uniform: &Uniform, automatic: &Clue, chosen: Option<Feed>) -> Clue {
    let Some(feed) = chosen.filter(|feed| fits(*feed, uniform.shape)) else { return automatic.clone() };
    let reason = Reason::known(format!("The project binds it to {}.", feed.meaning()));
    Clue { reason, ..Clue::new(Origin::Choice, feed, "") }
}
