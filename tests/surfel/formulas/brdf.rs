//! Oren-Nayar, Lambert under a hemisphere, and Blinn with harmonics.

use glam::{Vec3, vec3};

use super::patch::{NORMALS, Patch, Point};

const TEXELS: [[u8; 3]; 2] = [[230, 220, 150], [200, 60, 240]];

/// The lesson works out its whole material from the texture.
struct Material {
    diffuse: Vec3,
    ambient: Vec3,
    specular: Vec3,
    sigma: f32,
    gamma: f32,
}

fn assert_draws(flags: &str, formula: impl Fn(&Point, &Material) -> Vec3) {
    for texel in TEXELS {
        let diffuse = Vec3::from_array(texel.map(f32::from)) / 255.0;
        let material = Material {
            diffuse,
            ambient: 0.8 * diffuse,
            specular: 0.6 + 0.3 * diffuse,
            sigma: 0.3 + 0.9 * diffuse.y,
            gamma: 120.0 - 90.0 * diffuse.y,
        };
        Patch::new("brdf", flags).with_texture("texSampler", texel).assert_draws(|point| formula(point, &material));
    }
}

fn light(point: &Point, index: usize) -> (Vec3, Vec3) {
    (point.vec3(&format!("gubo.lightDir{index}")), point.vec3(&format!("gubo.lightColor{index}")))
}

#[test]
fn each_output_reaches_the_input_of_its_name() {
    assert_draws("--set gubo.selector=0,0,0,1", |point, material| {
        material.diffuse * (0.5 + 0.3 * point.interpolate(NORMALS) + 0.2 * (8.0 * point.position).map(f32::sin))
    });
}

fn oren_nayar(point: &Point, material: &Material) -> Vec3 {
    let (normal, to_eye, (to_light, colour)) = (point.normal(), point.to_eye(), light(point, 0));
    let variance = material.sigma.powi(2);
    let (a, b) = (1.0 - 0.5 * variance / (variance + 0.33), 0.45 * variance / (variance + 0.09));
    let mut angles = [to_light, to_eye].map(|vector| vector.angle_between(normal));
    angles.sort_by(f32::total_cmp);
    let [beta, alpha] = angles;
    let along_surface = |vector: Vec3| vector.reject_from(normal).normalize_or_zero();
    let g = along_surface(to_light).dot(along_surface(to_eye)).max(0.0);
    material.diffuse * normal.dot(to_light).max(0.0) * (a + b * g * alpha.sin() * beta.tan()) * colour
        + point.vec3("gubo.AmbColor") * material.ambient
}

#[test]
fn oren_nayar_with_constant_ambient() {
    assert_draws("--set gubo.selector=1,0,0,1", oren_nayar);
    assert_draws("--set gubo.selector=1,0,0,1 --set gubo.lightDir0=0.96,0,0.28", oren_nayar);
}

#[test]
fn lambert_with_hemispheric_ambient() {
    assert_draws("--set gubo.selector=0,1,0,1", |point, material| {
        let (normal, (to_light, colour)) = (point.normal(), light(point, 0));
        let ambient = point.vec3("gubo.AmbColor").lerp(point.vec3("gubo.TopColor"), (1.0 + normal.y) / 2.0);
        material.diffuse * normal.dot(to_light).max(0.0) * colour + ambient * material.ambient
    });
}

#[test]
fn blinn_under_four_lights_with_harmonics() {
    let flags = "--set gubo.selector=0,0,1,1 --set gubo.AmbColor=0.3,0.3,0.3 --set gubo.TopColor=0.1,0.2,-0.1 \
                 --set gubo.DxColor=-0.2,0.1,0 --set gubo.DzColor=0,-0.1,0.2";
    assert_draws(flags, |point, material| {
        let normal = point.normal();
        let highlight = |(to_light, colour): (Vec3, Vec3)| {
            colour * normal.dot((to_light + point.to_eye()).normalize()).max(0.0).powf(material.gamma)
        };
        let ambient =
            0.3 + normal.x * vec3(-0.2, 0.1, 0.0) + normal.y * vec3(0.1, 0.2, -0.1) + normal.z * vec3(0.0, -0.1, 0.2);
        (0..4).map(|index| highlight(light(point, index))).sum::<Vec3>() * material.specular
            + ambient * material.ambient
    });
}
