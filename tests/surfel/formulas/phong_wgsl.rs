//! The `phong-wgsl` lesson against the Phong and Blinn-Phong models.

use glam::{Vec3, vec3};

use super::patch::{Patch, Point};

const K_A: Vec3 = vec3(0.3, 0.6, 0.5);
const K_D: Vec3 = vec3(0.5, 0.3, 0.4);
const K_S: Vec3 = vec3(0.3, 0.5, 0.4);
const SHININESS: f32 = 6.0;
const AMBIENT: Vec3 = vec3(0.4, 0.2, 0.3);
const TO_SUN: Vec3 = vec3(-0.8, 0.36, 0.48);
const SUN: Vec3 = vec3(0.9, 0.7, 0.8);
const LAMP_POSITION: Vec3 = vec3(0.6, -0.2, 0.9);

fn patch(specular: Vec3, blinn: bool, lamp: Vec3) -> Patch {
    let vectors = [
        ("material.kA", K_A),
        ("material.kD", K_D),
        ("material.kS", specular),
        ("scene.ambientLight", AMBIENT),
        ("scene.lightDir", TO_SUN),
        ("scene.lightColor", SUN),
        ("scene.pointLightPos", LAMP_POSITION),
        ("scene.pointLightColor", lamp),
    ];
    let flags = vectors.map(|(name, v)| format!("--set {name}={},{},{}", v.x, v.y, v.z)).join(" ");
    Patch::new(
        "phong-wgsl",
        &format!("{flags} --set material.shininess={SHININESS} --set material.useBlinn={}", u8::from(blinn)),
    )
}

fn diffuse(point: &Point, to_light: Vec3) -> Vec3 {
    K_D * point.normal().dot(to_light).max(0.0)
}

fn phong(point: &Point, to_light: Vec3) -> Vec3 {
    let mirrored = 2.0 * point.normal().dot(to_light) * point.normal() - to_light;
    diffuse(point, to_light) + K_S * mirrored.dot(point.to_eye()).max(0.0).powf(SHININESS)
}

#[test]
fn a_matte_surface_has_ambient_and_diffuse_light() {
    patch(Vec3::ZERO, false, Vec3::ZERO).assert_draws(|point| K_A * AMBIENT + diffuse(point, TO_SUN) * SUN);
}

#[test]
fn the_phong_highlight_follows_the_mirrored_ray() {
    patch(K_S, false, Vec3::ZERO).assert_draws(|point| K_A * AMBIENT + phong(point, TO_SUN) * SUN);
}

#[test]
fn the_blinn_highlight_follows_the_half_vector() {
    patch(K_S, true, Vec3::ZERO).assert_draws(|point| {
        let half = (TO_SUN + point.to_eye()).normalize();
        K_A * AMBIENT + (diffuse(point, TO_SUN) + K_S * point.normal().dot(half).max(0.0).powf(SHININESS)) * SUN
    });
}

#[test]
fn the_point_light_falls_off_with_the_square_of_the_distance() {
    let lamp = vec3(0.5, 0.6, 0.8);
    patch(K_S, false, lamp).assert_draws(|point| {
        let to_lamp = LAMP_POSITION - point.position;
        K_A * AMBIENT + phong(point, TO_SUN) * SUN + phong(point, to_lamp.normalize()) * lamp / to_lamp.length_squared()
    });
}
