//! What the compiler and the preview last reported about the open project.

use std::sync::Arc;

use eframe::egui::{self, ColorImage, TextureHandle, TextureOptions};

use super::texture;
use crate::compile::Program;
use crate::host::Frame;
use crate::problem::Problem;
use crate::scene::feed::Feed;
use crate::workers::preview::{Analysis, Shown};

/// The picture on the screen.
pub struct Display {
    pub shown: Shown,
    pub image: Arc<ColorImage>,
    pub texture: TextureHandle,
    /// One for each of the shown thumbnails.
    pub thumbnails: Vec<TextureHandle>,
}

/// A mesh or image that is being read.
pub struct Loading {
    pub name: String,
    pub share: f32,
}

#[derive(Default)]
pub struct Results {
    pub display: Option<Display>,
    pub analysis: Option<Analysis>,
    pub loading: Option<Loading>,
    pub compile_problems: Vec<Problem>,
    pub draw_failure: Option<Problem>,
    /// The frame that `draw_failure` is about.
    pub undrawn: Option<Frame>,
    pub polling_warning: Option<Problem>,
}

impl Results {
    pub fn set_picture(&mut self, context: &egui::Context, shown: Shown, image: Arc<ColorImage>) {
        self.analysis.take_if(|analysis| !Arc::ptr_eq(&analysis.program, &shown.frame.wiring.program));
        let texture = match self.display.take() {
            Some(Display { mut texture, .. }) => {
                texture.set(image.clone(), TextureOptions::LINEAR);
                texture
            }
            None => context.load_texture("preview", image.clone(), TextureOptions::LINEAR),
        };
        let thumbnails = shown.thumbnails.iter().map(|thumbnail| texture::load(context, &thumbnail.picture)).collect();
        self.display = Some(Display { shown, image, texture, thumbnails });
    }

    /// The last frame that was drawn.
    pub fn frame(&self) -> Option<&Frame> {
        self.display.as_ref().map(|display| &display.shown.frame)
    }

    /// The frame to make controls from. One that failed comes first, since another value may mend it.
    pub fn frame_to_edit(&self) -> Option<&Frame> {
        self.undrawn.as_ref().or(self.frame())
    }

    /// The last program that was drawn.
    pub fn program(&self) -> Option<&Arc<Program>> {
        self.frame().map(|frame| &frame.whole.program)
    }

    pub fn program_reads(&self, is_wanted: fn(Feed) -> bool) -> bool {
        self.frame().is_some_and(|frame| frame.whole.with_others().any(|wiring| wiring.reads(is_wanted)))
    }

    /// There is no picture yet, and no error that stands in for one.
    pub fn awaits_first_picture(&self) -> bool {
        self.display.is_none() && self.why_stale().is_none()
    }

    /// Why the picture is not of the current text.
    pub fn why_stale(&self) -> Option<&Problem> {
        let compile_error = self.compile_problems.iter().find(|problem| problem.is_error());
        compile_error.or(self.draw_failure.as_ref())
    }
}
