//! The `materials` lesson: maps of one colour each, under a directional light, a point light and the sky.

use glam::{Vec3, vec3};

use super::patch::{Patch, Point};

const ALBEDO: [u8; 3] = [200, 150, 90];
const SPECULAR: [u8; 3] = [110, 170, 220];
/// These two are read from the red channel alone.
const ROUGHNESS: [u8; 3] = [153, 20, 240];
const OCCLUSION: [u8; 3] = [130, 250, 30];
const EMISSIVE: [u8; 3] = [60, 120, 200];

const TINT: Vec3 = vec3(0.7, 0.9, 0.6);

/// The default is black, with no ambient light.
#[derive(Default)]
struct Case {
    albedo_tint: Vec3,
    specular_tint: Vec3,
    emissive_tint: Vec3,
    roughness_range: [f32; 2],
    sky: Vec3,
}

fn texel(bytes: [u8; 3]) -> Vec3 {
    Vec3::from_array(bytes.map(f32::from)) / 255.0
}

/// The direction to each of the lesson's lights, and the colour that arrives from it.
fn lamps(point: &Point) -> [(Vec3, Vec3); 2] {
    assert_eq!(["light_count", "lights[0].type", "lights[1].type"].map(|name| point.float(name)), [2.0, 0.0, 1.0]);
    let offset = point.vec3("lights[1].position") - point.position;
    let terms = ["constant", "linear", "quadratic"].map(|term| point.float(&format!("lights[1].attenuation_{term}")));
    let falloff = Vec3::from_array(terms).dot(vec3(1.0, offset.length(), offset.length_squared()));
    [
        (-point.vec3("lights[0].direction"), point.vec3("lights[0].color")),
        (offset.normalize(), point.vec3("lights[1].color") / falloff),
    ]
}

impl Case {
    fn colour(&self, point: &Point) -> Vec3 {
        let (albedo, specular) = (self.albedo_tint * texel(ALBEDO), self.specular_tint * texel(SPECULAR));
        let [low, high] = self.roughness_range;
        let roughness = (low + (high - low) * texel(ROUGHNESS).x).clamp(0.001, 0.999);
        let (shininess, normal) = (2.0 / roughness.powi(4) - 2.0, point.normal());
        let reflected = lamps(point).map(|(to_light, colour)| {
            let mirrored = 2.0 * normal.dot(to_light) * normal - to_light;
            let highlight = mirrored.dot(point.to_eye()).max(0.0).powf(shininess);
            colour * (albedo * normal.dot(to_light).max(0.0) + specular * highlight)
        });
        albedo * texel(OCCLUSION).x * self.sky + reflected.iter().sum::<Vec3>() + self.emissive_tint * texel(EMISSIVE)
    }

    #[track_caller]
    fn assert_drawn(&self) {
        let colours = [
            ("material.albedo_tint", self.albedo_tint),
            ("material.specular_tint", self.specular_tint),
            ("material.emissive_tint", self.emissive_tint),
            ("sky_light.top_color", self.sky),
            ("sky_light.middle_color", self.sky),
            ("sky_light.bottom_color", self.sky),
            ("lights[1].position", vec3(0.9, -0.4, 1.2)),
        ];
        let flags = colours.map(|(name, Vec3 { x, y, z })| format!("--set {name}={x},{y},{z} ")).concat();
        let [low, high] = self.roughness_range;
        Patch::new("materials", &format!("{flags} --set material.roughness_range={low},{high}"))
            .with_texture("material.albedo_map", ALBEDO)
            .with_texture("material.specular_map", SPECULAR)
            .with_texture("material.roughness_map", ROUGHNESS)
            .with_texture("material.ambient_occlusion_map", OCCLUSION)
            .with_texture("material.emissive_map", EMISSIVE)
            .assert_draws(|point| self.colour(point));
    }
}

#[test]
fn the_albedo_is_its_map_times_its_tint() {
    Case { albedo_tint: TINT, ..Case::default() }.assert_drawn();
}

#[test]
fn the_highlight_is_its_map_times_its_tint() {
    Case { specular_tint: TINT, roughness_range: [0.7, 0.7], ..Case::default() }.assert_drawn();
}

#[test]
fn roughness_is_mapped_into_its_range_and_clamped() {
    for roughness_range in [[0.3, 0.8], [0.9, 1.5]] {
        Case { specular_tint: TINT, roughness_range, ..Case::default() }.assert_drawn();
    }
    Case { albedo_tint: TINT, specular_tint: TINT, roughness_range: [-0.8, -0.6], ..Case::default() }.assert_drawn();
}

#[test]
fn occlusion_darkens_only_the_ambient_light() {
    Case { albedo_tint: TINT, sky: vec3(0.6, 0.7, 0.9), ..Case::default() }.assert_drawn();
}

#[test]
fn emission_is_added_once() {
    Case { albedo_tint: Vec3::splat(0.4), emissive_tint: TINT, ..Case::default() }.assert_drawn();
}
