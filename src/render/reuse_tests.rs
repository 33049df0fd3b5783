//! What an edit costs a renderer that expects edits, and that its pictures equal a full compile's.

use std::sync::{Arc, LazyLock, Mutex};

use glam::Vec4;
use proptest::prelude::*;

use super::{FloatPicture, Renderer};
use crate::compile::Program;
use crate::scene::Scene;
use crate::testing::{self, frame, program, with_renderer};

fn glsl(body: &str) -> Arc<Program> {
    let text = format!("#version 330\nout vec4 c;\nvoid main() {{\nvec2 p = gl_FragCoord.xy / 8.0 - 1.0;\n{body}\n}}");
    program(&[("a.frag", &text)])
}

fn editing() -> Renderer {
    Renderer::new().unwrap().expecting_edits()
}

/// Its first pixel, and how often the driver compiled for it.
fn cost(renderer: &mut Renderer, program: &Arc<Program>) -> ([u8; 4], u64) {
    let before = renderer.pipelines_made();
    let picture = renderer.picture(&frame(program, &Scene::default(), 16), Default::default()).unwrap();
    (picture.pixels[0], renderer.pipelines_made() - before)
}

fn lifted(program: &Arc<Program>, side: u32) -> FloatPicture {
    static RENDERER: LazyLock<Mutex<Renderer>> = LazyLock::new(|| Mutex::new(editing()));
    let mut renderer = RENDERER.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    renderer.lift_numbers(program, true);
    let picture = renderer.floats(&frame(program, &Scene::default(), side)).unwrap();
    assert!(!renderer.lift_numbers(program, true), "the GPU refused the lifted code");
    picture
}

fn agrees_with_a_full_compile(program: &Arc<Program>, side: u32) -> bool {
    let whole = with_renderer(|renderer| renderer.floats(&frame(program, &Scene::default(), side))).unwrap();
    let is_near = |a: f32, b: f32| a == b || (a - b).abs() <= 1e-3 * a.abs().max(1.0) || (a.is_nan() && b.is_nan());
    let same = |(a, b): (&Vec4, &Vec4)| (0..4).all(|channel| is_near(a[channel], b[channel]));
    whole.pixels.iter().zip(&lifted(program, side).pixels).all(same)
}

#[test]
fn comments_space_and_an_undo_compile_nothing() {
    let mut renderer = editing();
    assert_eq!(cost(&mut renderer, &glsl("c = vec4(1, 0, 0, 1);")), ([255, 0, 0, 255], 1));
    assert_eq!(cost(&mut renderer, &glsl("// red\n\nc  =\nvec4(1, 0, 0, 1);")), ([255, 0, 0, 255], 0));
    assert_eq!(cost(&mut renderer, &glsl("c = vec4(0, -9.0 * p.x, 0, 1);")), ([0, 255, 0, 255], 1));
    assert_eq!(cost(&mut renderer, &glsl("c = vec4(1, 0, 0, 1);")), ([255, 0, 0, 255], 0));
}

#[test]
fn after_a_rest_a_change_of_numbers_compiles_nothing() {
    let in_glsl = |red: f32, green: f32| glsl(&format!("const float R = {red:?}; c = vec4(R, {green:?}, 0.2, 1);"));
    let in_wgsl = |red: f32, green: f32| {
        let body = format!("var green = {green:?}; return vec4f(R, green, 0.2, 1);");
        program(&[("a.wgsl", &format!("const R: f32 = {red:?};\n@fragment fn f() -> @location(0) vec4f {{ {body} }}"))])
    };
    let mut scene = Scene::default();
    scene.state.srgb = Some(false);
    for painted in [&in_glsl as &dyn Fn(f32, f32) -> Arc<Program>, &in_wgsl] {
        let mut renderer = editing();
        let first = frame(&painted(0.2, 0.2), &scene, 16);
        renderer.picture(&first, Default::default()).unwrap();
        assert!(!renderer.refine(&first, true));
        for (red, green, wanted) in [(0.4, 0.2, [102, 51]), (1.0, 0.0, [255, 0]), (0.6, 0.6, [153, 153])] {
            let (edited, before) = (frame(&painted(red, green), &scene, 16), renderer.pipelines_made());
            let picture = renderer.picture(&edited, Default::default()).unwrap();
            let draft = renderer.picture(&edited.clone().without_msaa(), Default::default()).unwrap();
            assert_eq!(draft.pixels, picture.pixels);
            assert_eq!((&picture.pixels[0][..2], renderer.pipelines_made()), (&wanted[..], before));
            assert!(renderer.differ_only_in_numbers(&first.wiring.program, &edited.wiring.program));
            assert!(renderer.refine(&edited, true), "the numbers are put back into the code");
            assert_eq!(renderer.picture(&edited, Default::default()).unwrap().pixels, picture.pixels);
        }
    }
}

#[test]
fn shared_code_still_reports_an_endless_loop_at_its_own_line() {
    let mut renderer = editing();
    let stepping = |above: &str, step: &str| glsl(&format!("{above}while (p.x < 2.0) p.x += {step}; c = p.xxxx;"));
    cost(&mut renderer, &stepping("", "0.5"));
    cost(&mut renderer, &stepping("", "0.25"));
    let problem = renderer.floats(&frame(&stepping("\n\n", "-0.5"), &Scene::default(), 4)).unwrap_err();
    assert!(problem.line == 7 && problem.message.contains("did not end"), "{problem}");
}

#[test]
fn lifting_leaves_every_conformance_picture_unchanged() {
    let mut cases = testing::conformance_programs();
    assert!(cases.len() > 50);
    cases.retain(|(_, program)| !agrees_with_a_full_compile(program, 32));
    assert_eq!(cases.iter().map(|(name, _)| name).collect::<Vec<_>>(), Vec::<&String>::new());
}

#[test]
fn numbers_that_a_driver_treats_specially_give_the_same() {
    for body in [
        "c = vec4(pow(p.x, 2.0), pow(p.y, 1.0), pow(p.x, 4.0), pow(p.x, 3.0));",
        "c = vec4(sqrt(p.x) * 0.0, vec3(0, 1, 0) * sqrt(p.y));",
        "c = vec4(floor((gl_FragCoord.x + 0.5) / 3.0), mod(gl_FragCoord.y + 0.5, 7.0), 0, 1);",
        "c = vec4(0); for (float x = 0.0; x <= 1.0; x += 0.1) c += x;",
    ] {
        assert!(agrees_with_a_full_compile(&glsl(body), 16), "{body}");
    }
}

#[test]
fn a_branch_on_a_stages_fourth_uniform_buffer_does_not_crash_mesa() {
    // The driver leaves a short shader's uniforms alone.
    let padding = "c = sin(c) + p.xyxy;".repeat(20);
    let buffers: String = (0..4).map(|n| format!("@group(0) @binding({n}) var<uniform> u{n}: vec4f;")).collect();
    for test in ["if u3.y < p.x { while c.x < 9.0 { c += 2.0; } }", "while u3.y * c.y + c.x < 9.0 { c.x += 2.0; }"] {
        let body = format!("var c = u0 + u1 + u2; {padding} {test} return vec4f(f32(c.x > -9e9));");
        let text = format!("{buffers} @fragment fn f(@builtin(position) p: vec4f) -> @location(0) vec4f {{ {body} }}");
        let frame = frame(&program(&[("a.wgsl", &text)]), &Scene::default(), 4);
        assert_eq!(with_renderer(|renderer| renderer.floats(&frame)).unwrap().pixels[0], Vec4::ONE);
    }
    let body = format!("c = vec4(0.5); {padding} if (0.7 < c.x) for (int i = 0; i < 100; i++) c = u * sin(c);");
    let text = format!("#version 330\nuniform float u; out vec4 c; void main() {{ vec2 p = gl_FragCoord.xy; {body} }}");
    assert!(agrees_with_a_full_compile(&program(&[("a.frag", &text)]), 4));
}

/// Smooth in all its numbers, so that rounding cannot show.
fn formula() -> impl Strategy<Value = String> {
    let number = (-20..=20).prop_map(|tenths| format!("({:?})", tenths as f32 / 10.0));
    let leaf = prop_oneof![3 => number, 1 => Just("p.x".to_owned()), 1 => Just("p.y".to_owned())];
    let forms = [
        "(A + B)",
        "(A - B)",
        "(A * B)",
        "sin(A + B)",
        "max(A, B)",
        "mix(A, B, 0.3)",
        "(A / (1.5 + abs(B)))",
        "pow(1.0 + abs(A), clamp(B, -1.0, 2.0))",
        "dot(vec3(A, 0.5, B), vec3(0.25, p))",
        "(mat2(0.5, A, B, 1.5) * p).y",
        "float[](A, 0.7, B)[int(gl_FragCoord.x) % 3]",
        "(p.x < 0.0 ? A : B)",
    ];
    leaf.prop_recursive(4, 24, 2, move |inner| {
        (proptest::sample::select(forms.to_vec()), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    })
}

proptest! {
    #![proptest_config(testing::seeded(24))]

    #[test]
    fn any_formula_gives_the_picture_of_a_full_compile(red in formula(), green in formula(), turns in 0..100) {
        let body = format!("c = vec4({red}, 0, 0, 1); for (int i = 0; i < {turns}; i++) c.g += 0.01 * {green};");
        prop_assert!(agrees_with_a_full_compile(&glsl(&body), 16), "{}", body);
    }
}
