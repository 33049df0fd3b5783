//! A program in the preview, with what is known of its speed and its failures.

use std::sync::Arc;
use std::time::Instant;

use glam::UVec2;

use super::frame_counter::FrameCounter;
use super::pace::{LIGHT_LOOP_TURNS, Pace};
use super::request::Request;
use super::shown::{Shown, TABLE_ROWS, Thumbnail};
use crate::host::{Frame, View, Wiring};
use crate::problem::Result;
use crate::render::table::Table;
use crate::render::{Overlays, Renderer, UNSEEN_SIZE};
use crate::scene::Scene;
use crate::scene::assets::Assets;
use crate::scene::passes::PassOutput;
use crate::timings;
use crate::workers::crash_marker::CrashMarker;

const THUMBNAIL_HEIGHT: u32 = 72;

pub struct RunningProgram {
    pub wiring: Arc<Wiring>,
    pub pace: Pace,
    pub crash_marker: CrashMarker,
    /// Set when it has failed, or may be what killed the last run. It then waits for a reason to try again.
    pub held: Option<Hold>,
    pub counter: FrameCounter,
    /// Of the last picture, if it has feedback. A frame of any other size or number would not hold what is shown.
    pub feedback_view: Option<View>,
    /// Until its first picture has been drawn.
    pub draft: Option<Draft>,
}

/// A first picture with half the sides, so that an edit shows sooner.
#[derive(Clone, Copy, PartialEq)]
pub enum Draft {
    /// For an edit of code, which would take a second compile without its MSAA.
    Smooth,
    /// Without MSAA.
    Rough,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Hold {
    UntilValuesChange,
    UntilAsked,
}

/// A still scene can wait longer for a sharper picture.
#[derive(Clone, Copy, PartialEq)]
pub enum Activity {
    Moving,
    Still,
}

impl RunningProgram {
    pub fn note_new_values(&mut self) {
        if self.held == Some(Hold::UntilValuesChange) {
            self.held = None;
        }
    }

    pub fn affordable_size(&self, request: &Request, activity: Activity) -> UVec2 {
        match self.feedback_view {
            // Each new size would start it again.
            Some(_) if !self.pace.heavy => request.view.size,
            Some(_) => self.pace.size(request.view.size, false),
            None => self.pace.size(request.view.size, activity == Activity::Still),
        }
    }

    /// Whether the edit that follows should first be shown as a draft. `unmeasured` is the answer until this is timed.
    pub fn is_worth_a_draft(&self, request: &Request, unmeasured: bool) -> bool {
        // Another size would start a simulation again.
        self.feedback_view.is_none() && self.pace.is_slow_at(request.view.size).unwrap_or(unmeasured)
    }

    /// Has the driver compile it, before the window has a size to draw at.
    pub fn rehearse(&self, renderer: &mut Renderer, assets: &mut Assets, scene: &Scene) {
        let frame = Frame::new(&self.wiring, scene, &View::still(UNSEEN_SIZE), assets);
        let frame = if self.draft == Some(Draft::Rough) { frame.without_msaa() } else { frame };
        self.crash_marker.around(|| renderer.with_loop_limit(LIGHT_LOOP_TURNS, |renderer| renderer.rehearse(&frame)));
    }

    /// The frame that is looked into: that of the chosen pass, if it is one of the user's.
    pub fn frame_at(&self, size: UVec2, request: &Request, assets: &mut Assets) -> Frame {
        let view = self.feedback_view.unwrap_or(View { size, ..request.view });
        looked_into(Frame::new(&self.wiring, &request.scene, &view, assets), request)
    }

    /// Draws one picture of an affordable size, and records how long that took.
    pub fn draw(
        &mut self,
        renderer: &mut Renderer,
        assets: &mut Assets,
        request: &Request,
        activity: Activity,
        risky: bool,
    ) -> Result<Shown> {
        let affordable = self.affordable_size(request, activity);
        let half = (request.view.size / 2).max(UVec2::ONE);
        let mut draft = self.draft.take().filter(|_| half.x < affordable.x);
        let mut view = View { size: if draft.is_some() { half } else { affordable }, ..request.view };
        let mut frame = Frame::new(&self.wiring, &request.scene, &view, assets);
        if frame.has_feedback() && draft.take().is_some() {
            view.size = affordable;
            frame = Frame::new(&self.wiring, &request.scene, &view, assets);
        }
        if draft == Some(Draft::Rough) {
            frame = frame.without_msaa();
        }
        self.feedback_view =
            frame.has_feedback().then(|| View { frame: Some(self.counter.next(&frame, &view)), ..view });
        if let Some(view) = &self.feedback_view {
            frame = Frame::new(&self.wiring, &request.scene, view, assets);
        }
        let loop_limit = if self.pace.heavy { u32::MAX } else { LIGHT_LOOP_TURNS };

        let started = Instant::now();
        let pipelines_before = renderer.pipelines_made();
        let draw = || renderer.with_loop_limit(loop_limit, |renderer| shown(renderer, frame, request));
        let drawn = if risky { self.crash_marker.around(draw) } else { draw() };

        let shown = drawn?;
        if draft != Some(Draft::Rough) {
            self.pace.record(view.size, started.elapsed(), renderer.pipelines_made() != pipelines_before);
        }
        timings::note("drawn", started.elapsed());
        if view.size == request.view.size {
            timings::note("sharp", started.elapsed());
        }
        Ok(Shown { is_draft: draft.is_some(), ..shown })
    }
}

fn looked_into(frame: Frame, request: &Request) -> Frame {
    let is_users =
        |wanted: &&PassOutput| frame.find(wanted).is_ok_and(|(index, _)| !frame.offscreens[index].is_built_in);
    request.pass.as_ref().filter(is_users).and_then(|wanted| frame.focused(wanted).ok()).unwrap_or(frame)
}

fn thumbnails(renderer: &mut Renderer, frame: &Frame) -> Result<Vec<Thumbnail>> {
    let mut thumbnails = Vec::new();
    for wanted in frame.outputs() {
        let storage = &frame.offscreens[frame.find(&wanted)?.0].storage;
        let aspect = if storage.is_cube { 2.0 } else { storage.size.x as f32 / storage.size.y as f32 };
        let width = (THUMBNAIL_HEIGHT as f32 * aspect.clamp(0.5, 2.0)) as u32;
        let (picture, scale) = renderer.pass_picture(frame, &wanted, UVec2::new(width, THUMBNAIL_HEIGHT), true)?;
        thumbnails.push(Thumbnail { of: wanted, picture, scale });
    }
    Ok(thumbnails)
}

fn tables(renderer: &Renderer, frame: &Frame, request: &Request) -> Result<Vec<Table>> {
    let mut tables = Vec::new();
    for stored in frame.buffers() {
        let first = request.first_rows.get(&stored.layout.name).copied().unwrap_or(0);
        tables.push(renderer.table(stored, first..first.saturating_add(TABLE_ROWS))?);
    }
    Ok(tables)
}

/// The chosen variable as colour or, if the program has no such variable, the chosen pass or the shader's output.
fn shown(renderer: &mut Renderer, whole: Frame, request: &Request) -> Result<Shown> {
    let size = whole.size;
    let wanted = request.pass.as_ref().filter(|wanted| whole.find(wanted).is_ok());
    let thumbnails = if request.wants_thumbnails { thumbnails(renderer, &whole)? } else { Vec::new() };
    let frame = looked_into(whole, request);
    let visualised = match &request.variable {
        Some(variable) => renderer.visualise(&frame, variable)?,
        None => None,
    };
    let mut legend = None;
    let mut pass = None;
    let picture = if let Some((picture, its_legend)) = visualised {
        legend = Some(its_legend);
        picture
    } else if let Some(wanted) = wanted {
        let (picture, scale) = renderer.pass_picture(&frame, wanted, size, true)?;
        pass = Some((wanted.clone(), scale));
        picture
    } else {
        let has_depth_of_scene = frame.wiring.uses_camera(&request.scene) && frame.wiring.draws_objects();
        renderer.picture(&frame, if has_depth_of_scene { request.overlays } else { Overlays::default() })?
    };
    let tables = if request.wants_thumbnails { tables(renderer, &frame, request)? } else { Vec::new() };
    Ok(Shown { tables, picture, frame, size, full_size: request.view.size, is_draft: false, legend, pass, thumbnails })
}
