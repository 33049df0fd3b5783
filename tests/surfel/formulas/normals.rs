//! The `normals` lesson: one lighting formula, given a different normal or worked out at a different place.

use glam::{Vec3, vec3};

use super::patch::{CORNERS, EYE, NORMALS, Patch, Point};

const STRETCH: Vec3 = vec3(1.2, 0.7, 2.0);

/// A wide highlight, so that it reaches the corners and the flat face.
fn patch(shading: u32) -> Patch {
    let values = "--set material.shininess=4 --set material.specular=0.2,0.3,0.4 --set light.specular=0.9,0.6,0.7";
    Patch::new("normals", &format!("--set shading={shading} {values}"))
}

fn phong(point: &Point, position: Vec3, normal: Vec3) -> Vec3 {
    let colour = |term: &str| point.vec3(&format!("material.{term}")) * point.vec3(&format!("light.{term}"));
    let (to_light, to_eye) = (-point.vec3("light.direction"), (EYE - position).normalize());
    let mirrored = 2.0 * normal.dot(to_light) * normal - to_light;
    colour("ambient")
        + colour("diffuse") * normal.dot(to_light).max(0.0)
        + colour("specular") * mirrored.dot(to_eye).max(0.0).powf(point.float("material.shininess"))
}

#[test]
fn flat_shading_uses_the_normal_of_the_face() {
    let normal = (CORNERS[1] - CORNERS[0]).cross(CORNERS[2] - CORNERS[0]).normalize();
    patch(0).assert_draws(|point| phong(point, point.position, normal));
}

#[test]
fn gouraud_shading_blends_the_colours_of_the_corners() {
    patch(1).assert_draws(|point| point.interpolate([0, 1, 2].map(|at| phong(point, CORNERS[at], NORMALS[at]))));
}

#[test]
fn per_pixel_shading_blends_the_normals() {
    patch(2).assert_draws(|point| phong(point, point.position, point.normal()));
}

#[test]
fn normals_stay_perpendicular_to_a_stretched_surface() {
    // Tangents stretch with the surface, so they give the normal with no matrix inverted.
    let normals = NORMALS.map(|normal| {
        let along = normal.any_orthonormal_vector();
        (along * STRETCH).cross(normal.cross(along) * STRETCH).normalize()
    });
    patch(2).scaled(STRETCH).assert_draws(|point| phong(point, point.position, point.interpolate(normals).normalize()));
}
