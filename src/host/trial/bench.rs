//! The scene that trial pictures are drawn in, and how they are judged.

use std::sync::Arc;

use glam::{UVec2, Vec3};

use crate::host::exposure::{Bounds, Exposure, Flaw, Pixels, grey};
use crate::host::frame::Frame;
use crate::host::view::View;
use crate::host::wiring::Wiring;
use crate::scene::assets::Assets;
use crate::scene::feed::{Feed, Semantic};
use crate::scene::mesh::built_in;
use crate::scene::settings::State;
use crate::scene::{Camera, Light, Object, Scene, passes};

const SIDE: usize = 32;
/// How much each half of the picture must change, on average, as the light goes from one side to the other.
const LEAST_SHIFT: f32 = 0.007;

/// Draws a frame. None ends the trial: the program cannot be drawn, or the answer is no longer wanted.
pub type Draw<'a> = &'a mut dyn FnMut(&Frame) -> Option<Pixels>;

pub struct Bench<'a> {
    assets: &'a mut Assets,
    draw: Draw<'a>,
    pub scene: Scene,
    pub pictures_drawn: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Following {
    Follows,
    /// The bright side is the one away from the light.
    Reversed,
    /// It would follow, if the picture were not brighter than white.
    Drowned,
    Ignores,
    /// The light's place changes no pixel of a picture that is not black.
    Unmoved,
}

/// A light to the left (-1) or right (1) of the ball, in front of it and aimed at it.
pub fn at_side(light: Light, side: f32) -> Light {
    let position = Vec3::new(2.0 * side, 0.0, 1.5);
    Light { position, direction: -position, inner: 30.0, outer: 40.0, ..light }
}

/// The mean of a measure over the left and over the right half of a trial picture.
pub fn halves(pixels: &Pixels, measure: fn(Vec3) -> f32) -> [f32; 2] {
    let mut means = [0.0; 2];
    for (index, pixel) in pixels.iter().enumerate() {
        means[2 * (index % SIDE) / SIDE] += measure(pixel.unwrap_or_default()) / (SIDE * SIDE / 2) as f32;
    }
    means
}

/// Whether a lit ball is what this program should show.
pub fn suits(wiring: &Wiring) -> bool {
    let has_normals = wiring.semantics.contains(&Semantic::Normal);
    let lights_something = wiring.has_lighting || wiring.reads(Feed::places_light);
    let draws_a_mesh = (wiring.reads(Feed::is_of_a_lens) || has_normals) && wiring.draws_objects();
    // A trial would start a simulation again, and points and lines make no ball.
    let is_solid = wiring.program.interface.stores.is_empty()
        && !wiring.program.interface.outputs.is_empty()
        && wiring.program.draws_triangles()
        && !wiring.seems_to_draw_points();
    is_solid
        && wiring.binds_by_use()
        && lights_something
        && draws_a_mesh
        && wiring.semantics.contains(&Semantic::Position)
}

pub fn flaw(exposure: &Exposure, bounds: Bounds) -> Option<Flaw> {
    const MOST_COVERAGE: f32 = 0.85;
    exposure.flaw(bounds).or((exposure.coverage > MOST_COVERAGE).then_some(Flaw::Oversized))
}

/// How far an exposure is from a good one: 0 where it is good.
pub fn shortfall(exposure: &Exposure) -> f32 {
    let good = Bounds::GOOD;
    match flaw(exposure, good) {
        _ if exposure.coverage < 0.1 => 10.0,
        Some(Flaw::Dark) => 2.0 + (good.least_brightness / exposure.brightness.max(0.002)).log10(),
        Some(Flaw::WashedOut) => 2.0 + 2.0 * exposure.clipped + 0.25 * exposure.brightness.max(1.0).log10(),
        Some(Flaw::Oversized) => exposure.coverage,
        Some(_) => 2.0 - exposure.contrast / good.least_contrast,
        None => 0.0,
    }
}

impl<'a> Bench<'a> {
    pub fn new(assets: &'a mut Assets, draw: Draw<'a>) -> Self {
        let scene = Scene {
            camera: Camera { eye: Vec3::new(0.0, 0.0, 3.2), ..Camera::default() },
            objects: vec![Object { mesh: Some("sphere".to_owned()), ..Object::default() }],
            state: State { floor: Some(false), ..State::default() },
            ..Scene::default()
        };
        Self { assets, draw, scene, pictures_drawn: 0 }
    }

    /// To judge the shader as the user has set it up.
    pub fn with_choices_of(mut self, scene: &Scene) -> Self {
        self.scene.values.clone_from(&scene.values);
        self.scene.objects[0].values.clone_from(&scene.objects()[0].values);
        self.scene.conventions = scene.conventions;
        self.scene.passes.clone_from(&scene.passes);
        let drawn =
            scene.textures.iter().filter(|(_, settings)| settings.image.as_deref().is_some_and(passes::is_drawn_image));
        self.scene.textures = drawn.map(|(path, settings)| (path.clone(), settings.clone())).collect();
        self
    }

    /// Without `lights`, under those that the program starts with.
    pub fn picture(&mut self, wiring: &Arc<Wiring>, lights: Option<Vec<Light>>) -> Option<Pixels> {
        if wiring.program.chain.as_ref().is_some_and(|chain| chain.kernels.len() > 1) {
            self.scene.objects[0].mesh = Some(built_in::COARSE_SPHERE.to_owned());
        }
        self.scene.lights = lights;
        self.pictures_drawn += 1;
        let view = View::still(UVec2::splat(SIDE as u32));
        (self.draw)(&self.assets.for_another_scene(|assets| Frame::new(wiring, &self.scene, &view, assets)))
    }

    pub fn exposure(&mut self, wiring: &Arc<Wiring>) -> Option<Exposure> {
        self.picture(wiring, None).map(|pixels| Exposure::of(&pixels))
    }

    /// A shader whose light is written into it has none to follow, which is no fault.
    pub fn following(&mut self, wiring: &Arc<Wiring>) -> Option<Following> {
        if !wiring.reads(Feed::places_light) {
            return Some(Following::Follows);
        }
        let lights = wiring.lights(&Scene::default()).into_owned();
        let all_at = |side| Some(lights.iter().map(|light| at_side(*light, side)).collect());
        let before = self.picture(wiring, all_at(-1.0))?;
        let after = self.picture(wiring, all_at(1.0))?;
        let moves_right = |from: &Pixels, to: &Pixels, measure: fn(Vec3) -> f32| {
            let [left, right] = [0, 1].map(|half| halves(to, measure)[half] - halves(from, measure)[half]);
            right > LEAST_SHIFT && left < -LEAST_SHIFT
        };
        Some(if moves_right(&before, &after, grey) {
            Following::Follows
        } else if moves_right(&after, &before, grey) {
            Following::Reversed
        } else if moves_right(&before, &after, |colour| colour.element_sum() / 3.0) {
            Following::Drowned
        } else if before == after && Exposure::of(&before).peak > 0.0 {
            Following::Unmoved
        } else {
            Following::Ignores
        })
    }
}
