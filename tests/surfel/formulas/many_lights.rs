//! The `many-lights` lesson: each type of light, their sum, and the same sum in additive passes.

use std::cell::OnceCell;

use glam::Vec3;

use super::patch::{EYE, Patch, Point};

const MATERIAL: &str = "--set material.diffuse=0.8,0.6,0.5 --set material.ambient=0.5,0.7,0.9 \
                        --set material.specular=0.3,0.4,0.5 --set material.shininess=6";

struct Light {
    kind: u32,
    diffuse: Vec3,
    specular: Vec3,
    ambient: Vec3,
    position: Vec3,
    direction: Vec3,
    attenuation: [f32; 3],
    inner: f32,
    outer: f32,
}

impl Light {
    fn all(point: &Point) -> Vec<Self> {
        let read = |index: usize| {
            let vector = |member: &str| point.vec3(&format!("lights[{index}].{member}"));
            let number = |member: &str| point.float(&format!("lights[{index}].{member}"));
            Self {
                kind: number("type") as u32,
                diffuse: vector("diffuse"),
                specular: vector("specular"),
                ambient: vector("ambient"),
                position: vector("position"),
                direction: vector("direction"),
                attenuation: ["constant", "linear", "quadratic"].map(|term| number(&format!("attenuation_{term}"))),
                inner: number("inner_angle"),
                outer: number("outer_angle"),
            }
        };
        (0..point.float("light_count") as usize).map(read).collect()
    }

    /// The direction to the light, and the share of it that arrives.
    fn seen_from(&self, position: Vec3) -> (Vec3, f32) {
        let (ray, [constant, linear, quadratic]) = (position - self.position, self.attenuation);
        let share = (constant + linear * ray.length() + quadratic * ray.length_squared()).recip();
        let fade = ((self.outer - ray.angle_between(self.direction)) / (self.outer - self.inner)).clamp(0.0, 1.0);
        match self.kind {
            0 => (-self.direction, 1.0),
            1 => (-ray.normalize(), share),
            _ => (-ray.normalize(), share * (3.0 * fade.powi(2) - 2.0 * fade.powi(3))),
        }
    }

    fn colour(&self, point: &Point) -> Vec3 {
        let ((to_light, share), normal) = (self.seen_from(point.position), point.normal());
        let mirrored = 2.0 * normal.dot(to_light) * normal - to_light;
        let highlight = mirrored.dot(point.to_eye()).max(0.0).powf(point.float("material.shininess"));
        point.vec3("material.ambient") * self.ambient
            + share * point.vec3("material.diffuse") * self.diffuse * normal.dot(to_light).max(0.0)
            + share * point.vec3("material.specular") * self.specular * highlight
    }
}

fn through_fog(point: &Point, lights: &[Light]) -> Vec3 {
    let visibility = (-point.float("fog_density") * EYE.distance(point.position)).exp();
    point.vec3("fog_color").lerp(lights.iter().map(|light| light.colour(point)).sum(), visibility)
}

/// Flags that set every member of one light.
fn light(index: usize, kind: usize, brightness: f32) -> String {
    let colour = |red: f32, green: f32, blue: f32| [red, green, blue].map(|c| (c * brightness).to_string()).join(",");
    let members = [
        format!("type={kind}"),
        format!("diffuse={}", colour(0.9, 0.8, 0.6)),
        format!("specular={}", colour(0.5, 0.7, 0.9)),
        format!("ambient={}", colour(0.2, 0.1, 0.15)),
        format!("position={},0.6,0.9", 0.5 - 0.1 * index as f32),
        "direction=-0.36,-0.48,-0.8".to_owned(),
        "attenuation_constant=0.6".to_owned(),
        "attenuation_linear=0.2".to_owned(),
        "attenuation_quadratic=0.4".to_owned(),
        "inner_angle=0.15".to_owned(),
        "outer_angle=0.55".to_owned(),
    ];
    members.map(|member| format!(" --set lights[{index}].{member}")).concat()
}

fn assert_sums(kinds: &[usize]) {
    let brightness = (kinds.len() as f32).recip();
    let lights: String = kinds.iter().enumerate().map(|(index, kind)| light(index, *kind, brightness)).collect();
    let flags = format!("{MATERIAL} --set fog_density=0 --set light_count={} {lights}", kinds.len());
    Patch::new("many-lights", &flags).assert_draws(|point| through_fog(point, &Light::all(point)));
}

#[test]
fn a_directional_light_follows_phong() {
    assert_sums(&[0]);
}

#[test]
fn a_point_light_fades_with_distance_but_its_ambient_part_does_not() {
    assert_sums(&[1]);
}

#[test]
fn a_spot_fades_smoothly_over_the_angle() {
    assert_sums(&[2]);
}

#[test]
fn sixteen_lights_of_mixed_type_add_up() {
    assert_sums(&std::array::from_fn::<_, 16, _>(|index| index % 3));
}

#[test]
fn one_pass_per_light_draws_the_same_as_a_single_pass() {
    // Each pass is rounded to 8 bits, so with many more lights the sum could drift past the tolerance.
    const COUNT: usize = 3;
    let (flags, lights) = (format!("{MATERIAL} --set fog_density=0.15"), OnceCell::new());
    Patch::new("many-lights", &format!("{flags} --set light_count={COUNT}"))
        .assert_draws(|point| through_fog(point, lights.get_or_init(|| Light::all(point))));
    let lights = lights.get().unwrap();
    assert!(lights.iter().map(|light| light.kind).eq(0..3), "there is one light of each type");
    Patch::new("many-lights", &flags).with_pass_per_light(COUNT).assert_draws(|point| {
        assert_eq!(point.float("light_count"), 1.0);
        through_fog(point, lights)
    });
}
