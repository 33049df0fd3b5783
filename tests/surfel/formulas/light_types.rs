//! The `light-types` lesson: attenuation, cones, keyframes and toon shading.

use glam::{Vec3, vec3};

use super::patch::{Patch, Point};

/// Brings both lamps in front of the triangle, with the edge of the cone across it.
const LAMPS: &str = "--set pointLight[0].position=0.7,0.2,1.1 --set spotLight[0].position=-0.4,0.1,1.6 \
    --set spotLight[0].spotDirection=0.28,0,-0.96 --set spotLight[0].innerCutOff=0.98 \
    --set spotLight[0].outerCutOff=0.92 --set material.shininess=8 --set material.diffuse=0.5,0.6,0.4";

struct Model {
    /// From cos φ, cos θ_in and cos θ_out.
    cone: fn(f32, f32, f32) -> f32,
    tone: fn(f32) -> f32,
    offset: Vec3,
}

const PLAIN: Model = Model { cone: |_, _, _| 1.0, tone: |cosine| cosine, offset: Vec3::ZERO };

impl Model {
    fn phong(&self, point: &Point, light: &str, to_light: Vec3) -> Vec3 {
        let cosine = point.normal().dot(to_light);
        let mirrored = 2.0 * cosine * point.normal() - to_light;
        let highlight = mirrored.dot(point.to_eye()).max(0.0).powf(point.float("material.shininess"));
        [("ambient", 1.0), ("diffuse", (self.tone)(cosine.max(0.0))), ("specular", highlight)]
            .map(|(term, share)| {
                point.vec3(&format!("material.{term}")) * point.vec3(&format!("{light}.{term}")) * share
            })
            .iter()
            .sum()
    }

    /// The attenuated colour, and the direction to the lamp.
    fn lamp(&self, point: &Point, light: &str) -> (Vec3, Vec3) {
        let place = point.vec3(&format!("{light}.position")) + self.offset;
        let (to_light, d) = (place - point.position).normalize_and_length();
        let [c, l, q] = ["constant", "linear", "quadratic"].map(|name| point.float(&format!("{light}.{name}")));
        (self.phong(point, light, to_light) / (c + l * d + q * d.powi(2)), to_light)
    }

    fn colour(&self, point: &Point) -> Vec3 {
        let sun = self.phong(point, "directionalLight[0]", -point.vec3("directionalLight[0].direction"));
        let (spot, to_spot) = self.lamp(point, "spotLight[0]");
        let cos_phi = -to_spot.dot(point.vec3("spotLight[0].spotDirection"));
        let cone =
            (self.cone)(cos_phi, point.float("spotLight[0].innerCutOff"), point.float("spotLight[0].outerCutOff"));
        sun + self.lamp(point, "pointLight[0]").0 + spot * cone
    }
}

fn patch(flags: &str) -> Patch {
    Patch::new("light-types", &format!("{LAMPS} {flags}"))
}

#[test]
fn point_and_spot_lights_fade_in_all_three_terms() {
    patch("--set edgeMode=0").assert_draws(|point| PLAIN.colour(point));
}

#[test]
fn a_hard_cone_is_dark_beyond_the_outer_angle() {
    let model = Model { cone: |cos_phi, _, outer| f32::from(cos_phi >= outer), ..PLAIN };
    patch("--set edgeMode=1").assert_draws(|point| model.colour(point));
}

#[test]
fn a_soft_cone_is_a_ramp_between_the_cosines() {
    let model = Model { cone: |cos_phi, inner, outer| ((cos_phi - outer) / (inner - outer)).clamp(0.0, 1.0), ..PLAIN };
    patch("--set edgeMode=2").assert_draws(|point| model.colour(point));
}

#[test]
fn the_lamps_move_between_keys_and_loop() {
    let keys = "--set keyCount=3 --set secondsPerKey=0.5 --set keyOffset[0]=0.4,0,0 \
        --set keyOffset[1]=0,0.8,0.4 --set keyOffset[2]=-0.8,-0.4,0";
    // A quarter of the way to the second key; midway from the last to the first; the second key, a lap later.
    for (time, offset) in [(0.125, vec3(0.3, 0.2, 0.1)), (1.25, vec3(-0.2, -0.2, 0.0)), (2.0, vec3(0.0, 0.8, 0.4))] {
        let model = Model { offset, ..PLAIN };
        patch(&format!("--set edgeMode=0 {keys} --time {time}")).assert_draws(|point| model.colour(point));
    }
}

#[test]
fn toon_shading_bands_the_diffuse_term_and_darkens_the_rim() {
    let level = |cosine| [0.0, 0.25, 0.5, 0.75].into_iter().find(|level| cosine <= *level).unwrap_or(1.0);
    let model = Model { tone: level, ..PLAIN };
    patch("--set edgeMode=0 --set toon=1 --set bands=4 --set rimWidth=0.75 --set rimShade=0.4")
        .assert_draws(|point| model.colour(point) * if point.normal().dot(point.to_eye()) < 0.75 { 0.4 } else { 1.0 });
}
