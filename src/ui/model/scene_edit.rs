//! What the panels that edit the scene work on, and how their edits reach the stored scene.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Mat3;

use super::action::Action;
use super::selection::Selection;
use crate::host::{Draw, Frame, View, Wiring};
use crate::scene::feed::Feed;
use crate::scene::passes::PassSettings;
use crate::scene::settings::TextureSettings;
use crate::scene::timeline::Target;
use crate::scene::{Numbers, Scene};

pub struct SceneEdit<'a> {
    /// The scene as it stands at `time`, with each keyframed value in place.
    pub scene: &'a mut Scene,
    /// The last frame that was drawn, or tried.
    pub frame: &'a Frame,
    pub time: f32,
    pub selection: &'a mut Selection,
    pub actions: &'a mut Vec<Action>,
}

impl<'a> SceneEdit<'a> {
    pub fn wiring(&self) -> &'a Wiring {
        &self.frame.wiring
    }

    /// The project's pass that is being looked into, if one is.
    pub fn listed_pass(&mut self) -> Option<&mut PassSettings> {
        let frame = self.frame;
        let own = frame.offscreens.iter().find(|offscreen| Arc::ptr_eq(&offscreen.wiring, &frame.wiring))?;
        self.scene.passes.iter_mut().find(|pass| pass.name == own.name)
    }

    /// Where a sampler's settings are kept: with that pass if it has its own, and otherwise for all.
    pub fn textures_with(&mut self, sampler: &str) -> &mut BTreeMap<String, TextureSettings> {
        let name = self.listed_pass().filter(|pass| pass.textures.contains_key(sampler)).map(|pass| pass.name.clone());
        match self.scene.passes.iter_mut().find(|pass| Some(&pass.name) == name.as_ref()) {
            Some(pass) => &mut pass.textures,
            None => &mut self.scene.textures,
        }
    }

    pub fn object(&self) -> usize {
        self.selection.object.min(self.scene.objects().len() - 1)
    }

    /// The selected object's first draw.
    pub fn draw(&self) -> &'a Draw {
        let draws = &self.frame.surfaces().draws;
        draws.iter().find(|draw| draw.object == self.object()).unwrap_or(&draws[0])
    }

    pub fn view_from_world(&self) -> Mat3 {
        Mat3::from_mat4(self.scene.camera.view_from_world())
    }

    pub fn is_keyframed(&self, target: &Target) -> bool {
        self.scene.timeline.tracks.iter().any(|track| track.target == *target)
    }

    pub fn key_current(&mut self, target: &Target) {
        self.wiring().lights_mut(self.scene);
        if let Some(value) = target.get(self.scene) {
            self.key(target, value);
        }
    }

    pub fn key(&mut self, target: &Target, value: Numbers) {
        self.scene.timeline.set_key(target, self.time, value);
        self.actions.push(Action::Pause);
    }
}

/// The scene to store, after panels have turned `shown` into `edited`. Returns it, and whether a keyframe was set.
pub fn apply(stored: &Scene, mut shown: Scene, mut edited: Scene, wiring: &Wiring, view: &View) -> (Scene, bool) {
    drop_outdated_values(&shown, &mut edited, wiring, view);
    let lost_object = shown.objects().len() > edited.objects().len();
    let lost_light = wiring.lights(&shown).len() > wiring.lights(&edited).len();
    // The stored tracks' numbers no longer name the same things.
    if lost_object || lost_light {
        return (edited, false);
    }
    let mut base = stored.clone();
    let mut keyed = false;
    for target in stored.timeline.tracks.iter().map(|track| &track.target) {
        let is_tracked = edited.timeline.tracks.iter().any(|track| track.target == *target);
        if let Some(value) = target.get(&mut edited)
            && is_tracked
            && target.get(&mut shown).as_ref() != Some(&value)
        {
            edited.timeline.set_key(target, view.time, value);
            keyed = true;
        }
        // Otherwise the stored scene would change with every tick of the clock.
        if let Some(value) = target.get(&mut base) {
            target.set(&mut edited, value);
        } else if let Target::Uniform(path) = target {
            edited.values.remove(path);
        }
    }
    (edited, keyed)
}

/// The latest edit wins: changing a light or a material drops the typed values that would hide the change.
fn drop_outdated_values(before: &Scene, after: &mut Scene, wiring: &Wiring, view: &View) {
    let materials = |scene: &Scene| scene.objects().iter().map(|object| object.material.clone()).collect::<Vec<_>>();
    let has_same_lighting = before.lights == after.lights && before.conventions == after.conventions;
    if has_same_lighting && materials(before) == materials(after) {
        return;
    }
    let old_lights = wiring.lights(before);
    let new_lights = wiring.lights(after).into_owned();
    let edited = after.clone();
    for (index, (old, new)) in before.objects().iter().zip(edited.objects()).enumerate() {
        let old = wiring.inputs(before, view, old, &old_lights);
        let new = wiring.inputs(&edited, view, new, &new_lights);
        for (number, uniform) in wiring.program.interface.uniforms.iter().enumerate() {
            let hides_automatic_value = wiring.feeds[number] != Feed::Manual && new.stored(uniform).is_some();
            if hides_automatic_value && old.automatic(number) != new.automatic(number) {
                after.values.remove(&uniform.path);
                if let Some(object) = after.objects.get_mut(index) {
                    object.values.remove(&uniform.path);
                }
            }
        }
    }
}
