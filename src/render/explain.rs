//! Says why a picture is empty, black, washed out or flat, and where NaN comes from.

use glam::{UVec2, Vec3, Vec4};

use super::picture::{FloatPicture, Picture, is_drawn, opaque};
use super::renderer::Renderer;
use crate::host::exposure::{Bounds, Exposure, Flaw};
use crate::host::{Frame, Raster, suspects};
use crate::problem::{Problem, Remedy, Result, Setting};
use crate::scene::feed::Feed;
use crate::scene::settings::{Cull, Depth};
use crate::source::Stage;

const SIDE: u32 = 192;
/// Of the pictures that are drawn to find a flaw's cause.
const SUSPECT_SIDE: u32 = 48;
const PROBE_HINT: &str = "Click a pixel of the preview to see each value on the way to its colour.";

/// `picture` holds the frame's floats, at any size.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub picture: FloatPicture,
    pub warning: Option<Problem>,
}

pub fn is_non_finite(pixel: Vec4) -> bool {
    !pixel.truncate().is_finite()
}

/// Whether it holds only the background, black, and their blends at edges.
fn looks_blank(picture: &Picture, background: Vec3) -> bool {
    let background = opaque(background);
    picture
        .pixels
        .iter()
        .all(|pixel| pixel.iter().zip(background).all(|(channel, most)| *channel <= most.saturating_add(1)))
}

/// A size with the frame's shape that is quick to draw.
pub fn small_size(size: UVec2) -> UVec2 {
    within(size, SIDE)
}

fn within(size: UVec2, side: u32) -> UVec2 {
    (size * side / size.max_element().max(side)).max(UVec2::ONE)
}

/// Whether a picture for the screen may have a flaw that `explain` would have something to say of.
pub fn looks_flawed(picture: &Picture, frame: &Frame) -> bool {
    if looks_blank(picture, frame.background()) {
        return true;
    }
    if !frame.offscreens.is_empty() {
        return true;
    }
    let background = opaque(frame.background());
    let colour = |pixel: &[u8; 4]| Vec3::new(pixel[0].into(), pixel[1].into(), pixel[2].into()) / 255.0;
    let pixels: Vec<_> = picture.pixels.iter().map(|pixel| (*pixel != background).then(|| colour(pixel))).collect();
    frame.wiring.binds_by_use() && (frame.wiring.has_lighting || Exposure::of(&pixels).flaw(Bounds::POOR).is_some())
}

/// Whether some mesh is round enough that lighting must show on it.
fn has_curves(frame: &Frame) -> bool {
    const VERTICES_OF_A_CUBE: usize = 24;
    frame.objects().any(|draw| {
        let vertices = &draw.mesh.vertices;
        vertices.len() > VERTICES_OF_A_CUBE && vertices.iter().any(|vertex| vertex.normal.dot(vertices[0].normal) < 0.5)
    })
}

/// A shader without lighting may well mean its picture to be dark or bright, but hardly to be one colour or all but black.
fn flaw_of(exposure: &Exposure, frame: &Frame) -> Option<Flaw> {
    let flaw = exposure.flaw(Bounds::POOR).filter(|_| frame.wiring.binds_by_use())?;
    let is_lit = frame.wiring.has_lighting && (flaw != Flaw::Flat || has_curves(frame));
    (is_lit || exposure.contrast < 0.002 || exposure.brightness < 0.1).then_some(flaw)
}

impl Renderer {
    pub fn explain(&mut self, frame: &Frame) -> Result<Explanation> {
        let picture = self.floats(frame)?;
        let program = &frame.wiring.program;
        if program.group_size().is_some() && program.interface.written_image().is_none() {
            return Ok(Explanation { picture, warning: None });
        }
        let drawn = picture.drawn().count();
        let warning = if let Some(note) = self.non_finite_in_passes(frame)? {
            Some(note)
        } else if drawn == 0 {
            let note = self.why_empty(frame)?;
            Some(self.with_suspects(note.clone(), frame, Flaw::Empty).unwrap_or(note))
        } else if let Some(index) = picture.pixels.iter().position(|pixel| is_drawn(*pixel) && is_non_finite(*pixel)) {
            Some(self.why_non_finite(frame, &picture, picture.position(index))?)
        } else if picture.drawn().all(|pixel| pixel.truncate().max_element() < 0.002) {
            let known = zero_that_blackens(frame).or_else(|| self.lit_from_behind(frame));
            Some(known.unwrap_or_else(|| self.why_black(frame)))
        } else {
            let exposure = Exposure::of(&picture.as_seen(frame.surfaces().target.srgb));
            let flawed = flaw_of(&exposure, frame).and_then(|flaw| self.why_flawed(frame, flaw, &exposure));
            flawed.or_else(|| self.odd_shadow(frame, &picture))
        };
        Ok(Explanation { picture, warning: warning.map(Problem::warning) })
    }

    /// None where there is none to name, and in a lesson, whose values are the teacher's.
    fn with_suspects(&mut self, note: Problem, frame: &Frame, flaw: Flaw) -> Option<Problem> {
        if !frame.wiring.binds_by_use() {
            return None;
        }
        let small = frame.reduced(within(frame.size, SUSPECT_SIDE));
        let suspicion = suspects::find(&small, flaw, &mut |frame| self.trial_picture(frame))?;
        Some(suspicion.added_to(note, frame, flaw != Flaw::Empty))
    }

    fn why_black(&mut self, frame: &Frame) -> Problem {
        let note = frame.wiring.program.error("the mesh is drawn, but every pixel is black").with_hint(PROBE_HINT);
        let advised = with_advice(&note, frame, Flaw::Dark);
        self.with_suspects(note.clone(), frame, Flaw::Dark).or(advised).unwrap_or(note)
    }

    /// Where a light that is written into the shader leaves the near side dark, and lights the far one.
    fn lit_from_behind(&mut self, frame: &Frame) -> Option<Problem> {
        let wiring = &frame.wiring;
        if !wiring.binds_by_use() || !wiring.has_lighting || wiring.reads(Feed::places_light) {
            return None;
        }
        let mut far_side = frame.reduced(within(frame.size, SUSPECT_SIDE));
        far_side.surfaces_mut().raster.cull = Cull::Front;
        let flaw = Exposure::of(&self.trial_picture(&far_side)?).flaw(Bounds::POOR);
        if matches!(flaw, Some(Flaw::Empty | Flaw::Dark)) {
            return None;
        }
        let message = "the picture is dark, since the light that is written into the shader falls on the far side";
        let hint = "Turn the camera, or move the object: a light at the origin is inside it. If it should fall on this \
                    side, check the sign of its direction: the normal is dotted with the way toward the light.";
        Some(wiring.program.error_in(Stage::Fragment, "dot", message).with_hint(hint))
    }

    fn why_flawed(&mut self, frame: &Frame, flaw: Flaw, exposure: &Exposure) -> Option<Problem> {
        if flaw == Flaw::Dark
            && let Some(note) = self.lit_from_behind(frame)
        {
            return Some(note);
        }
        let message = match flaw {
            Flaw::WashedOut => {
                format!("the picture is washed out: {:.0}% of it is at full brightness", 100.0 * exposure.clipped)
            }
            flaw => format!("the picture is {}", flaw.word()),
        };
        let note = frame.wiring.program.error(message).with_hint(PROBE_HINT);
        let unexplained = with_advice(&note, frame, flaw);
        self.with_suspects(note, frame, flaw).or(unexplained)
    }

    fn why_empty(&mut self, frame: &Frame) -> Result<Problem> {
        let program = &frame.wiring.program;
        let usual = frame.surfaces().raster;
        let mut shows_with = |raster: Raster| -> Result<bool> {
            let mut changed = frame.clone();
            changed.surfaces_mut().raster = raster;
            Ok(raster != usual && self.floats(&changed)?.drawn().next().is_some())
        };
        let at = |stage: Stage, name: &str| {
            program
                .stage(stage)
                .listing
                .first_mention(name)
                .map(|token| program.stage(stage).listing.place(Some(token)))
        };
        let position = at(program.placing_stage().stage, "gl_Position").or(at(Stage::Vertex, "vertex"));
        let mut setting = None;
        let (place, reason) = if shows_with(Raster { cull: Cull::None, ..usual })? {
            setting = Some(Setting::NoCulling);
            (position, "every face is culled; turn culling off in the Scene panel")
        } else if shows_with(Raster { depth: Depth::Off, ..usual })? {
            setting = Some(Setting::DepthLessOrEqual).filter(|_| usual.depth == Depth::Less);
            (
                position,
                "it all lies at the far plane, where the depth test rejects it; choose the test 'less or equal', as sky boxes need",
            )
        } else if program.find(Stage::Geometry).is_some() {
            (
                position,
                "the geometry shader emits no whole primitive on screen; check EmitVertex, max_vertices and the matrices",
            )
        } else if program.find(Stage::Control).is_some() {
            (position, "no patch lands on screen; check that every outer level is above 0, and the position's formula")
        } else if let Some(discard) = at(Stage::Fragment, "discard") {
            (Some(discard), "either no triangle lands on screen, or this discards every pixel")
        } else {
            (
                position,
                "no triangle lands on screen; check the position's formula, the order of its matrices, their bindings and the camera",
            )
        };
        let message = format!("nothing is drawn: {reason}");
        let note = place.map_or_else(|| program.error(&message), |place| program.map.error(place, &message));
        Ok(Problem { remedy: setting.map(|setting| Box::new(Remedy::Set(setting))), ..note })
    }

    pub(super) fn why_non_finite(&mut self, frame: &Frame, picture: &FloatPicture, pixel: UVec2) -> Result<Problem> {
        let program = &frame.wiring.program;
        let share =
            picture.drawn().filter(|pixel| is_non_finite(*pixel)).count() as f32 / picture.drawn().count() as f32;
        let extent = if share == 1.0 {
            "every pixel is".to_owned()
        } else {
            format!("{:.1}% of the pixels are", (100.0 * share).max(0.1))
        };
        let probed = self.probe(frame, pixel)?;
        let Some(reading) = probed.first_non_finite() else {
            return Ok(program.error(format!("{extent} NaN or infinite")));
        };
        let what = if reading.value.iter().any(|number| number.is_nan()) { "NaN" } else { "infinite" };
        let origin = if reading.site.given {
            format!("'{}' is already {what} when it arrives here", reading.site.name)
        } else {
            format!("'{}' is the first to become {what}", reading.site.name)
        };
        let hint = "The usual causes are dividing by zero, normalising a zero vector, pow or sqrt of a negative number, and acos outside -1..1.";
        Ok(program.map.error(reading.site.at, format!("{extent} NaN or infinite: {origin}")).with_hint(hint))
    }
}

/// For a lighting shader in which no uniform is to blame.
fn with_advice(note: &Problem, frame: &Frame, flaw: Flaw) -> Option<Problem> {
    let advice = if frame.wiring.reads(Feed::places_light) {
        "no one uniform changes that: check the lights, and then the code"
    } else if flaw == Flaw::WashedOut {
        "no one uniform changes that: the numbers in the code add up to more than 1"
    } else {
        "no uniform places the light: if the shader has it inside this mesh or behind it, move the object"
    };
    frame.wiring.has_lighting.then(|| Problem { message: format!("{}, and {advice}", note.message), ..note.clone() })
}

fn zero_that_blackens(frame: &Frame) -> Option<Problem> {
    let wiring = &frame.wiring;
    let program = &wiring.program;
    let values = frame.surfaces().draws.first().map_or(&[][..], |draw| &draw.values);
    let with_feed = |wanted: Feed| {
        program
            .interface
            .uniforms
            .iter()
            .zip(&wiring.feeds)
            .zip(values)
            .filter(move |((uniform, feed), _)| uniform.used && **feed == wanted)
    };
    let causes =
        [(Feed::LightCount, "is 0, so no light is added"), (Feed::LightColor, "is black"), (Feed::Color, "is black")];
    let cause = causes.into_iter().find_map(|(feed, reason)| {
        let all_zero = with_feed(feed).all(|(_, value)| value.iter().take(3).all(|number| *number == 0.0));
        with_feed(feed).next().filter(|_| all_zero).map(|((uniform, _), _)| (uniform, reason))
    });
    let (uniform, reason) = cause?;
    let message = format!("every pixel is black: '{}' {reason}", uniform.path);
    Some(program.error_at_uniform(uniform, message).about([uniform.path.clone()]))
}
