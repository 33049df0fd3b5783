//! Keyframes for lights, objects and uniforms.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Numbers, Scene};
use crate::source::words::listed;

pub const LIGHT_PROPERTIES: &str = "position direction color intensity inner outer";
pub const OBJECT_PROPERTIES: &str = "position rotation scale";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Timeline {
    /// Seconds.
    pub duration: f32,
    pub looping: bool,
    pub tracks: Vec<Track>,
}

impl Default for Timeline {
    fn default() -> Self {
        Self { duration: 10.0, looping: true, tracks: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Track {
    pub target: Target,
    pub keys: Vec<Key>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Key {
    pub time: f32,
    pub value: Numbers,
}

/// Stored as `light.0.position`, `object.1.scale` or `uniform.material.shininess`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Target {
    Light(usize, String),
    Object(usize, String),
    Uniform(String),
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Light(index, property) => write!(f, "light.{index}.{property}"),
            Self::Object(index, property) => write!(f, "object.{index}.{property}"),
            Self::Uniform(path) => write!(f, "uniform.{path}"),
        }
    }
}

impl From<Target> for String {
    fn from(target: Target) -> Self {
        target.to_string()
    }
}

impl TryFrom<String> for Target {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let indexed = |prefix: &str, properties: &str| {
            let (index, property) = text.strip_prefix(prefix)?.split_once('.')?;
            listed(properties, property).then_some((index.parse().ok()?, property.to_owned()))
        };
        (text.strip_prefix("uniform.").map(|path| Self::Uniform(path.to_owned())))
            .or_else(|| indexed("light.", LIGHT_PROPERTIES).map(|(index, property)| Self::Light(index, property)))
            .or_else(|| indexed("object.", OBJECT_PROPERTIES).map(|(index, property)| Self::Object(index, property)))
            .ok_or_else(|| {
                format!("'{text}' cannot be animated; write light.N.position, object.N.scale or uniform.NAME")
            })
    }
}

impl Target {
    /// The numbers of a light's or an object's property.
    fn floats<'a>(&self, scene: &'a mut Scene) -> Option<&'a mut [f32]> {
        let vector = match self {
            Self::Light(index, property) => {
                let light = scene.lights.as_mut()?.get_mut(*index)?;
                match property.as_str() {
                    "position" => &mut light.position,
                    "direction" => &mut light.direction,
                    "color" => &mut light.color,
                    "intensity" => return Some(std::slice::from_mut(&mut light.intensity)),
                    "inner" => return Some(std::slice::from_mut(&mut light.inner)),
                    _ => return Some(std::slice::from_mut(&mut light.outer)),
                }
            }
            Self::Object(index, property) => {
                let object = scene.objects_mut().get_mut(*index)?;
                match property.as_str() {
                    "position" => &mut object.position,
                    "rotation" => &mut object.rotation,
                    _ => &mut object.scale,
                }
            }
            Self::Uniform(_) => return None,
        };
        Some(AsMut::<[f32; 3]>::as_mut(vector))
    }

    pub fn get(&self, scene: &mut Scene) -> Option<Numbers> {
        match self {
            Self::Uniform(path) => scene.values.get(path).cloned(),
            _ => self.floats(scene).map(|floats| Numbers::of(floats)),
        }
    }

    pub fn set(&self, scene: &mut Scene, value: Numbers) {
        match self {
            Self::Uniform(path) => drop(scene.values.insert(path.clone(), value)),
            _ => {
                self.floats(scene).into_iter().flatten().zip(value.0).for_each(|(float, number)| *float = number as f32)
            }
        }
    }
}

impl Track {
    /// Linear between keys, and held before the first and after the last.
    pub fn value_at(&self, time: f32) -> Option<Numbers> {
        let by_time = |a: &&Key, b: &&Key| a.time.total_cmp(&b.time);
        let before = self.keys.iter().filter(|key| key.time <= time).max_by(by_time);
        let after = self.keys.iter().filter(|key| key.time > time).min_by(by_time);
        let (Some(before), Some(after)) = (before, after) else { return before.or(after).map(|key| key.value.clone()) };
        let share = f64::from((time - before.time) / (after.time - before.time));
        Some(Numbers(before.value.0.iter().zip(&after.value.0).map(|(from, to)| from + (to - from) * share).collect()))
    }
}

impl Timeline {
    /// Where on the timeline the clock stands. The very end counts as the end, not as the start.
    pub fn local_time(&self, time: f32) -> f32 {
        if self.looping && time != self.duration {
            time.rem_euclid(self.duration)
        } else {
            time.clamp(0.0, self.duration)
        }
    }

    pub fn set_key(&mut self, target: &Target, time: f32, value: Numbers) {
        let index = self.tracks.iter().position(|track| track.target == *target).unwrap_or_else(|| {
            self.tracks.push(Track { target: target.clone(), keys: Vec::new() });
            self.tracks.len() - 1
        });
        let (time, keys) = ((self.local_time(time) * 100.0).round() / 100.0, &mut self.tracks[index].keys);
        keys.retain(|key| (key.time - time).abs() > 0.025);
        keys.insert(keys.partition_point(|key| key.time < time), Key { time, value });
    }

    /// Drops the tracks of a removed light or object, and renumbers those after it.
    pub fn forget(&mut self, removed: usize, is_light: bool) {
        self.tracks.retain_mut(|track| match (&mut track.target, is_light) {
            (Target::Light(index, _), true) | (Target::Object(index, _), false) => {
                let was = *index;
                *index -= usize::from(was > removed);
                was != removed
            }
            _ => true,
        });
    }
}

impl Scene {
    /// The scene with each track's value written into it.
    pub fn at(&self, time: f32) -> Self {
        let (mut scene, time) = (self.clone(), self.timeline.local_time(time));
        for track in &self.timeline.tracks {
            track.value_at(time).into_iter().for_each(|value| track.target.set(&mut scene, value));
        }
        scene
    }
}

#[test]
fn tracks_interpolate_hold_and_loop() {
    let (mut scene, target) = (Scene::default(), Target::Object(0, "position".to_owned()));
    scene.timeline.set_key(&target, 6.0, Numbers(vec![4.0, 0.0, 0.0]));
    scene.timeline.set_key(&target, 2.0, Numbers(vec![0.0, 0.0, 0.0]));
    assert_eq!([1.0, 3.0, 9.0, 15.0].map(|time| scene.at(time).objects[0].position.x), [0.0, 1.0, 4.0, 3.0]);
}
