//! The `first-steps` lesson, whose steps each paint a quarter of the picture.

use glam::{Vec3, vec3};

use super::patch::{EYE, Patch, Point};
use crate::support::Folder;

fn normal_as_colour(point: &Point) -> Vec3 {
    (point.normal() + Vec3::ONE) / 2.0
}

#[test]
fn each_step_paints_its_quarter() {
    let right = Vec3::Y.cross(EYE);
    let up = EYE.cross(right);
    Patch::new("first-steps", "--set tint=0.9,0.3,0.6 --set brightness=0.7")
        .with_texture("picture", [51, 153, 102])
        .assert_draws(|point| match (point.position.dot(up) > 0.0, point.position.dot(right) > 0.0) {
            (true, false) => vec3(1.0, 0.5, 0.2),
            (true, true) => vec3(0.9, 0.3, 0.6) * 0.7,
            (false, false) => normal_as_colour(point),
            (false, true) => vec3(0.2, 0.6, 0.4),
        });
}

#[test]
fn the_transform_puts_each_point_of_a_scaled_mesh_on_its_camera_ray() {
    Patch::new("first-steps", "--set show=3").scaled(vec3(0.7, 1.2, 1.0)).assert_draws(normal_as_colour);
}

#[test]
fn the_texture_is_read_at_the_tiled_coordinates() {
    // Red holds u and green holds v. An image's first row is its top.
    let folder = Folder::with(&[]);
    let ramp = folder.path("ramp.png");
    image::RgbImage::from_fn(256, 256, |x, y| [x as u8, 255 - y as u8, 102].into()).save(&ramp).unwrap();
    let flags = format!("--set show=5 --set tiling=0.8 --filter linear --texture picture={}", ramp.display());
    Patch::new("first-steps", &flags).assert_draws(|point| (point.uv() * 0.8).extend(0.4));
}
