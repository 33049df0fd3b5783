use glam::{UVec2, Vec4};

use super::visualise::Variable;
use super::*;
use crate::scene::Scene;
use crate::testing::{self, frame, program, with_renderer};

#[test]
fn probing_leaves_every_conformance_picture_unchanged() {
    let cases = testing::conformance_programs();
    assert!(cases.len() > 50);
    for (name, program) in cases {
        let frame = frame(&program, &Scene::default(), 48);
        let (plain, probed) =
            with_renderer(|renderer| (renderer.floats(&frame).unwrap(), renderer.values_at(&frame, None).unwrap()));
        let same = |(a, b): (&Vec4, &Vec4)| a.abs_diff_eq(*b, 1e-5) || (a.is_nan() && b.is_nan());
        assert!(plain.drawn().count() > 20 && plain.pixels.iter().zip(&probed.pixels).all(same), "{name}");
    }
}

#[test]
fn a_matrix_that_comes_as_column_attributes_is_the_identity() {
    let drawn = |matrix: &str| {
        let vertex = format!(
            "#version 330\nin vec3 position; in vec4 model1, model2, model3, model4; uniform mat4 mvp;\n\
             void main() {{ gl_Position = mvp * mat4({matrix}) * vec4(position, 1); }}"
        );
        let frame = frame(&program(&[("a.vert", &vertex), ("a.frag", RAMP)]), &Scene::default(), 32);
        with_renderer(|renderer| renderer.picture(&frame, Overlays::default())).unwrap()
    };
    assert_eq!(drawn("model1, model2, model3, model4").pixels, drawn("1.0").pixels);
}

const RAMP: &str =
    "#version 330\nout vec4 c;\nvoid main() {\n    float x = gl_FragCoord.x * 2.0;\n    c = vec4(x / 16.0);\n}";

#[test]
fn a_lost_device_is_replaced() {
    let (mut renderer, frame) = (Renderer::new().unwrap(), frame(&program(&[("a.frag", RAMP)]), &Scene::default(), 8));
    let before = renderer.floats(&frame).unwrap();
    renderer.gpu.device.destroy();
    assert!(renderer.floats(&frame).unwrap_err().message.contains("stopped responding"));
    assert_eq!(renderer.floats(&frame).unwrap(), before);
}

#[test]
fn a_variable_is_shown_with_its_range() {
    let frame = frame(&program(&[("a.frag", RAMP)]), &Scene::default(), 8);
    let variable = Variable { name: "x".to_owned(), at: Default::default() };
    let (picture, legend) = with_renderer(|renderer| renderer.visualise(&frame, &variable)).unwrap().unwrap();
    assert_eq!((legend.ends(), legend.site.at.line), ((1.0, 15.0), 4));
    assert!(picture.pixels[0][1] < 30 && picture.pixels[7][1] > 220);
}

#[test]
fn blank_pictures_are_explained() {
    let lit = "#version 330\nstruct Light { vec3 color, position; };\nuniform Light lights[2];\nuniform int lightCount;\nout vec4 c;\n\
        void main() { c = vec4(0); for (int i = 0; i < lightCount; i++) c.rgb += lights[i].color; }";
    let no_lights = Scene { lights: Some(Vec::new()), ..Scene::default() };
    let cases = [
        ("a.frag", lit, 4, "'lightCount' is 0"),
        (
            "a.frag",
            "#version 330\nout vec4 c;\nvoid main() {\nvec3 zero = gl_FragCoord.xyz - gl_FragCoord.xyz;\nvec3 n = normalize(floor(0.1 * sin(zero)));\nc = vec4(n, 1);\n}",
            5,
            "every pixel is NaN or infinite: 'n'",
        ),
        (
            "a.vert",
            "#version 330\nin vec3 position;\nvoid main() {\ngl_Position = vec4(position + 9.0, 1);\n}",
            4,
            "no triangle lands on screen",
        ),
    ];
    for (name, text, line, words) in cases {
        let frame = frame(&program(&[(name, text)]), &no_lights, 16);
        let warning = with_renderer(|renderer| renderer.explain(&frame)).unwrap().warning.unwrap();
        assert!(warning.line == line && warning.message.contains(words), "{warning}");
    }
}

#[test]
fn the_response_curve_is_phongs_lobe() {
    let text = "#version 330\nin vec3 normal, position; uniform vec3 eye, lightDirection; out vec4 c;\n\
        void main() { c = vec4(pow(max(dot(reflect(-lightDirection, normal), normalize(eye - position)), 0.0), 8.0)); }";
    let (scene, mut assets) =
        (Scene::default(), crate::scene::assets::Assets::new(crate::source::Files::in_memory(), "".as_ref()));
    let wiring = frame(&program(&[("a.frag", text)]), &scene, 1).wiring;
    let curve = with_renderer(|renderer| renderer.response(&wiring, &scene, &mut assets, 30.0)).unwrap();
    assert_eq!(curve.len(), 89);
    for (angle, value) in response::view_angles().zip(curve) {
        assert!((value - (angle + 30.0).to_radians().cos().max(0.0).powi(8)).abs() < 0.01, "{angle}: {value}");
    }
}

#[test]
fn picking_finds_the_point_that_the_gpu_draws() {
    let frame = frame(
        &program(&[("a.frag", "#version 330\nin vec3 world; out vec4 c; void main() { c = vec4(world, 1); }")]),
        &Scene::default(),
        33,
    );
    let drawn = with_renderer(|renderer| renderer.probe(&frame, UVec2::splat(16))).unwrap().colour.unwrap();
    assert!(
        crate::host::pick::surface(&frame, glam::Vec2::splat(0.5))
            .unwrap()
            .position
            .abs_diff_eq(drawn.truncate(), 1e-3)
    );
}

#[test]
fn a_guarded_shader_that_discards_leaves_the_depth_alone() {
    // The sphere's near side is discarded, so its far side must show.
    let vertex =
        "#version 330\nin vec3 position; uniform mat4 mvp; void main() { gl_Position = mvp * vec4(position, 1); }";
    let covered = |condition: &str| {
        let fragment = format!(
            "#version 330\nuniform int turns = 400; out vec4 c;\n\
             void main() {{ c = vec4(0); for (int i = 0; i < turns; i++) c += 0.1; if ({condition}) discard; }}"
        );
        let sphere = crate::scene::object::Object { mesh: Some("sphere".to_owned()), ..Default::default() };
        let scene = Scene { objects: vec![sphere], ..Scene::default() };
        let frame = frame(&program(&[("a.vert", vertex), ("a.frag", &fragment)]), &scene, 32);
        with_renderer(|renderer| renderer.floats(&frame)).unwrap().drawn().count()
    };
    assert_eq!(covered("gl_FrontFacing"), covered("turns < 0"));
}

#[test]
fn a_shadow_map_is_drawn_again_only_when_its_inputs_change() {
    let vertex = "#version 330\nin vec3 position; uniform mat4 mvp, lightMvp; out vec4 at;\n\
        void main() { at = lightMvp * vec4(position, 1); gl_Position = mvp * vec4(position, 1); }";
    let fragment = "#version 330\nin vec4 at; uniform sampler2DShadow map; out vec4 c;\n\
        void main() { c = vec4(textureProj(map, at)); }";
    let program = program(&[("a.vert", vertex), ("a.frag", fragment)]);
    let mut renderer = Renderer::new().unwrap();
    let mut passes_for = |scene: &Scene| {
        let before = renderer.passes_drawn;
        renderer.picture(&frame(&program, scene, 16), Overlays::default()).unwrap();
        renderer.passes_drawn - before
    };
    let mut scene = Scene::default();
    assert_eq!(passes_for(&scene), 2);
    scene.camera.eye.x += 1.0;
    assert_eq!(passes_for(&scene), 1);
    scene.lights = Some(vec![crate::scene::Light { direction: glam::Vec3::NEG_ONE, ..Default::default() }]);
    assert_eq!(passes_for(&scene), 2);
}

#[test]
fn a_software_driver_is_not_given_what_it_would_compile_for_minutes() {
    let doubling: String = (1..16).map(|n| format!("float f{n}(float x) {{ return f{0}(f{0}(x)); }}", n - 1)).collect();
    let text = format!(
        "#version 330\nout vec4 c; float f0(float x) {{ return sin(x); }} {doubling}\n\
         void main() {{ c = vec4(f15(gl_FragCoord.x)); }}"
    );
    let mut renderer = Renderer::new().unwrap();
    renderer.gpu.is_software = true;
    let problem = renderer.floats(&frame(&program(&[("a.frag", &text)]), &Scene::default(), 4)).unwrap_err();
    assert!(problem.line == 3 && problem.message.contains("limit of 100000 operations"), "{problem}");
}
