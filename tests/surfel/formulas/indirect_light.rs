//! Emission, and each estimate of the ambient light.

use glam::{Vec3, vec3};

use super::patch::{Patch, Point};

const AMBIENT_COLOUR: Vec3 = vec3(0.9, 0.6, 0.75);
const AVERAGE: Vec3 = vec3(0.4, 0.45, 0.35);
const FIRST_ORDER: [(&str, Vec3); 4] = [
    ("gubo.AmbColor", AVERAGE),
    ("gubo.DxColor", vec3(0.3, -0.1, 0.0)),
    ("gubo.TopColor", vec3(0.05, 0.3, -0.2)),
    ("gubo.DzColor", vec3(-0.15, 0.1, 0.2)),
];
const SECOND_ORDER: [(&str, Vec3); 5] = [
    ("gubo.Dxy", vec3(0.4, -0.2, 0.1)),
    ("gubo.Dyz", vec3(-0.1, 0.3, 0.2)),
    ("gubo.Dzx", vec3(0.1, 0.2, -0.3)),
    ("gubo.Dxxyy", vec3(-0.2, 0.1, 0.3)),
    ("gubo.Dzz", vec3(0.1, -0.1, 0.05)),
];

fn set(values: &[(&str, Vec3)]) -> String {
    values.iter().map(|(name, value)| format!(" --set {name}={},{},{}", value.x, value.y, value.z)).collect()
}

fn direct(point: &Point) -> Vec3 {
    point.vec3("mubo.mD") * point.normal().dot(point.vec3("gubo.lightDir")).max(0.0) * point.vec3("gubo.lightColor")
}

/// `light` gives the ambient light for a unit normal.
#[track_caller]
fn assert_ambient(model: u32, flags: &str, light: impl Fn(Vec3) -> Vec3) {
    let flags = format!("--set mubo.ambientModel={model} {flags} {}", set(&[("mubo.mA", AMBIENT_COLOUR)]));
    Patch::new("indirect-light", &flags).assert_draws(|point| direct(point) + light(point.normal()) * AMBIENT_COLOUR);
}

fn harmonics(n: Vec3, coefficients: &[(&str, Vec3)]) -> Vec3 {
    let Vec3 { x, y, z } = n;
    let basis = [1.0, x, y, z, x * y, y * z, z * x, x * x - y * y, 3.0 * z * z - 1.0];
    coefficients.iter().zip(basis).map(|((_, coefficient), weight)| *coefficient * weight).sum()
}

#[test]
fn emission_is_added_to_the_direct_light() {
    let emission = vec3(0.5, 0.1, 0.3);
    let values = set(&[("mubo.mE", emission), ("gubo.lightColor", vec3(0.8, 0.7, 0.6))]);
    Patch::new("indirect-light", &format!("--set mubo.ambientModel=0 {values}"))
        .assert_draws(|point| direct(point) + emission);
}

#[test]
fn constant_ambient() {
    assert_ambient(1, &set(&[("gubo.AmbColor", AVERAGE)]), |_| AVERAGE);
}

#[test]
fn a_tilted_hemisphere() {
    let (ground, sky, up) = (vec3(0.6, 0.2, 0.1), vec3(0.1, 0.5, 0.9), vec3(0.6, 0.8, 0.0));
    let flags = set(&[("gubo.AmbColor", ground), ("gubo.TopColor", sky), ("gubo.upDir", up)]);
    assert_ambient(2, &flags, |normal| ground.lerp(sky, (1.0 + normal.dot(up)) / 2.0));
}

#[test]
fn harmonics_of_order_one() {
    assert_ambient(3, &set(&FIRST_ORDER), |normal| harmonics(normal, &FIRST_ORDER));
}

#[test]
fn harmonics_of_order_two() {
    let all = [&FIRST_ORDER[..], &SECOND_ORDER].concat();
    assert_ambient(4, &set(&all), |normal| harmonics(normal, &all));
}

#[test]
fn six_directions() {
    let sides = [
        ("gubo.PosX", Vec3::X, vec3(0.9, 0.1, 0.1)),
        ("gubo.NegX", Vec3::NEG_X, vec3(0.1, 0.8, 0.8)),
        ("gubo.PosY", Vec3::Y, vec3(0.2, 0.9, 0.1)),
        ("gubo.NegY", Vec3::NEG_Y, vec3(0.8, 0.1, 0.9)),
        ("gubo.PosZ", Vec3::Z, vec3(0.2, 0.3, 0.6)),
        ("gubo.NegZ", Vec3::NEG_Z, vec3(0.7, 0.6, 0.1)),
    ];
    assert_ambient(5, &set(&sides.map(|(name, _, colour)| (name, colour))), |normal| {
        sides.iter().map(|(_, axis, colour)| *colour * normal.dot(*axis).max(0.0).powi(2)).sum()
    });
}

#[test]
fn the_irradiance_under_a_white_sky_is_half_of_one_plus_y() {
    assert_ambient(6, "--environment white-over-black", |normal| Vec3::splat((1.0 + normal.y) / 2.0));
}
