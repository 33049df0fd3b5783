//! Student editions, which hold the pictures of the solution and of each mistake in place of their source.

use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;

use glam::Vec4;
use half::f16;
use include_dir::include_dir;

use super::checker::{Checker, SIZE};
use super::variant::Variant;
use super::{Lesson, hand_in, manifest};
use crate::limits;
use crate::problem::{Problem, Result};
use crate::render::{FloatPicture, Renderer};
use crate::scene::Scene;
use crate::source::Files;

pub const EXPECTED: &str = "expected.zip";
const SCENES: &str = "scenes.json";

/// The contents of `expected.zip`: the pinned scenes, and each picture as little-endian half floats.
pub struct Expected(zip::ZipArchive<Cursor<Arc<[u8]>>>);

fn entry_name(variant: Variant, step: usize, check: usize) -> String {
    let variant = match variant {
        Variant::Solution => "solution".to_owned(),
        Variant::Accepted(index) => format!("accepted-{index}"),
        Variant::Done(count) => format!("done-{count}"),
        Variant::Mistake(_, index) => format!("mistake-{index}"),
    };
    format!("step-{step}/check-{check}/{variant}.f16")
}

fn damaged(reason: impl std::fmt::Display) -> Problem {
    Problem::input(EXPECTED, format!("the student edition is damaged, or its lesson.toml was changed: {reason}"))
}

impl Expected {
    pub fn open(lesson: &Lesson) -> Result<Self> {
        zip::ZipArchive::new(Cursor::new(lesson.files.read(EXPECTED.as_ref(), limits::HAND_IN_BYTES)?))
            .map(Self)
            .map_err(damaged)
    }

    fn read(&mut self, name: &str) -> Result<Vec<u8>> {
        hand_in::read_at_most(self.0.by_name(name).map_err(damaged)?, limits::HAND_IN_BYTES).map_err(damaged)
    }

    pub fn scenes(&mut self, lesson: &Lesson) -> Result<Vec<Vec<Scene>>> {
        let scenes: Vec<Vec<Scene>> = serde_json::from_slice(&self.read(SCENES)?).map_err(damaged)?;
        let fits = scenes.iter().map(Vec::len).eq(lesson.manifest.steps.iter().map(|step| step.checks.len()));
        if fits { Ok(scenes) } else { Err(damaged("its steps and checks differ")) }
    }

    pub fn picture(&mut self, variant: Variant, step: usize, check: usize) -> Result<FloatPicture> {
        let halves: Vec<f32> = self
            .read(&entry_name(variant, step, check))?
            .as_chunks()
            .0
            .iter()
            .map(|bytes| f16::from_le_bytes(*bytes).to_f32())
            .collect();
        let pixels: Vec<Vec4> = halves.as_chunks().0.iter().copied().map(Vec4::from_array).collect();
        if pixels.len() == SIZE.element_product() as usize {
            Ok(FloatPicture { size: SIZE, pixels })
        } else {
            Err(damaged("a picture is cut short"))
        }
    }
}

/// The manifest with no code in it, and none of the teacher's comments.
fn without_answers(lesson: &Lesson) -> Result<String> {
    fn strip(value: &mut toml::Value) {
        match value {
            toml::Value::Table(table) => {
                table.retain(|key, _| key != "edits" && key != "alternatives");
                table.iter_mut().filter(|(key, _)| *key != "scene").for_each(|(_, inner)| strip(inner));
            }
            toml::Value::Array(items) => items.iter_mut().for_each(strip),
            _ => {}
        }
    }
    let text = lesson.files.read_text(manifest::FILE_NAME.as_ref(), limits::PROJECT_BYTES)?;
    let mut whole = toml::Value::Table(text.parse().map_err(Problem::general)?);
    strip(&mut whole);
    toml::to_string(&whole).map_err(Problem::general)
}

pub fn build(lesson: &Arc<Lesson>, renderer: &mut Renderer) -> Result<Files> {
    let (mut checker, mut expected) = (Checker::new(lesson.clone())?, Files::in_memory());
    expected.insert(SCENES, serde_json::to_vec(&checker.scenes).map_err(Problem::general)?);
    for (step, about) in lesson.manifest.steps.iter().enumerate() {
        for variant in [checker.right_variants(), checker.wrong_variants(step)].concat() {
            for check in 0..about.checks.len() {
                // A template whose first step is to fix an error has no picture.
                let picture = match checker.reference(renderer, variant, step, check) {
                    Err(_) if variant == Variant::Done(0) => continue,
                    picture => picture?,
                };
                let halves = picture
                    .pixels
                    .iter()
                    .flat_map(|pixel| pixel.to_array())
                    .map(|value| if value.is_finite() { value.clamp(-65_000.0, 65_000.0) } else { value });
                expected.insert(
                    entry_name(variant, step, check),
                    halves.flat_map(|value| f16::from_f32(value).to_le_bytes()).collect::<Vec<u8>>(),
                );
            }
        }
    }
    let mut edition = Files::in_memory();
    edition.insert(manifest::FILE_NAME, without_answers(lesson)?.as_bytes());
    edition.insert(EXPECTED, hand_in::zip(&expected)?);
    lesson.template().held().for_each(|(path, bytes)| edition.insert(Path::new("template").join(path), bytes));
    Ok(edition)
}

/// A small lesson that verifies, for a teacher to grow.
pub fn scaffold(id: &str) -> Files {
    let mut files = super::embedded(&include_dir!("$CARGO_MANIFEST_DIR/assets/scaffold"));
    let text = files.read_text(manifest::FILE_NAME.as_ref(), limits::PROJECT_BYTES).unwrap_or_default();
    files.insert(manifest::FILE_NAME, text.replacen("\"my-lesson\"", &toml::Value::from(id).to_string(), 1).as_bytes());
    files
}
