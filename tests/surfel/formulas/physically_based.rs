//! Normal mapping, and Cook-Torrance with each of its three parts.

use std::f32::consts::PI;

use glam::{Vec3, vec3};

use super::patch::{NORMALS, Patch, Point};

const COLOUR: Vec3 = vec3(0.8, 0.45, 0.2);

fn patch(show: u32, flags: &str) -> Patch {
    let Vec3 { x, y, z } = COLOUR;
    Patch::new("physically-based", &format!("--set show={show} --set albedo={x},{y},{z} {flags}"))
}

/// The triangle's u grows along x.
fn mapped_normal(point: &Point, texel: [u8; 3]) -> Vec3 {
    let normal = point.normal();
    let tangent = point.interpolate(NORMALS.map(|corner| Vec3::X.reject_from(corner).normalize()));
    let tangent = tangent.reject_from(normal).normalize();
    let [x, y, z] = texel.map(|byte| f32::from(byte) / 127.5 - 1.0);
    (x * tangent + y * normal.cross(tangent) + z * normal).normalize()
}

/// In Walter's form, by the angle between the normal and the half vector.
fn ggx(angle: f32, roughness: f32) -> f32 {
    let alpha_squared = roughness.powi(4);
    alpha_squared / (PI * angle.cos().powi(4) * (alpha_squared + angle.tan().powi(2)).powi(2))
}

fn smith(normal: Vec3, directions: [Vec3; 2], roughness: f32) -> f32 {
    let k = (roughness + 1.0).powi(2) / 8.0;
    directions.map(|direction| normal.dot(direction).max(0.0)).iter().map(|c| c / (c + k * (1.0 - c))).product()
}

fn schlick(cosine: f32, head_on: Vec3) -> Vec3 {
    head_on.lerp(Vec3::ONE, (1.0 - cosine.max(0.0)).powi(5))
}

fn cook_torrance(point: &Point, normal: Vec3, colour: Vec3) -> Vec3 {
    let (to_light, to_eye) = (point.vec3("lightDirection"), point.to_eye());
    let (roughness, metalness) = (point.float("roughness"), point.float("metallic"));
    let (ambient, half) = (point.vec3("ambientLight") * colour, (to_light + to_eye).normalize());
    if normal.dot(to_light) <= 0.0 {
        return ambient;
    }
    let reflected = schlick(to_eye.dot(half), Vec3::splat(0.04).lerp(colour, metalness));
    let facets = ggx(normal.angle_between(half), roughness) * smith(normal, [to_light, to_eye], roughness);
    let specular = facets * reflected / (4.0 * normal.dot(to_light) * normal.dot(to_eye));
    let diffuse = (1.0 - reflected) * (1.0 - metalness) * colour / PI;
    (diffuse + specular) * point.vec3("lightColor") * normal.dot(to_light) + ambient
}

#[test]
fn a_texel_is_a_normal_in_tangent_space() {
    for texel in [[200, 90, 220], [70, 180, 190]] {
        patch(1, "--set useNormalMap=1")
            .with_texture("normalMap", texel)
            .assert_draws(|point| mapped_normal(point, texel) * 0.5 + 0.5);
    }
}

#[test]
fn the_ggx_distribution() {
    for roughness in [0.45, 0.8] {
        patch(2, &format!("--set roughness={roughness}")).assert_draws(|point| {
            let density = ggx(point.normal().angle_between(point.vec3("lightDirection") + point.to_eye()), roughness);
            Vec3::splat(density / (1.0 + density))
        });
    }
}

#[test]
fn smith_masking() {
    for roughness in [0.3, 0.9] {
        patch(3, &format!("--set roughness={roughness}")).assert_draws(|point| {
            Vec3::splat(smith(point.normal(), [point.vec3("lightDirection"), point.to_eye()], roughness))
        });
    }
}

#[test]
fn schlicks_fresnel() {
    // Stretching tips the normals away from the eye, to where the fifth power shows.
    let scale = vec3(1.0, 1.0, 4.0);
    patch(4, "")
        .scaled(scale)
        .assert_draws(|point| schlick((point.normal() / scale).normalize().dot(point.to_eye()), COLOUR));
}

#[test]
fn cook_torrance_from_plastic_to_metal() {
    for (roughness, metalness) in [(0.35, 0.0), (0.55, 0.6), (0.7, 1.0)] {
        patch(0, &format!("--set roughness={roughness} --set metallic={metalness}"))
            .assert_draws(|point| cook_torrance(point, point.normal(), COLOUR));
    }
}

#[test]
fn cook_torrance_uses_both_maps() {
    let (albedo, bump) = ([150, 220, 250], [100, 150, 240]);
    let colour = COLOUR * Vec3::from_array(albedo.map(f32::from)) / 255.0;
    patch(0, "--set useAlbedoMap=1 --set useNormalMap=1 --set metallic=0.3")
        .with_texture("albedoMap", albedo)
        .with_texture("normalMap", bump)
        .assert_draws(|point| cook_torrance(point, mapped_normal(point, bump), colour));
}
