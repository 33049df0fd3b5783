//! When loops go without the guard, and that they then give the same.

use std::sync::Arc;

use glam::Vec4;

use super::Renderer;
use crate::compile::interface::Uniform;
use crate::compile::{Program, ir};
use crate::limits::UNGUARDED_TURNS;
use crate::problem::Result;
use crate::scene::Scene;
use crate::testing::{frame, program, with_renderer};

fn with_n(kind: &str, body: &str) -> Arc<Program> {
    let text = format!(
        "#version 330\nstruct Counts {{ float unused; ivec3 sizes[2]; }};\nuniform {kind} n; out vec4 c;\n\
         void twice() {{ for (int k = 0; k < 2; k++) c.x += 1.0; }}\n\
         void main() {{ c = vec4(0);\n{body}\n}}"
    );
    program(&[("a.frag", &text)])
}

fn is_idle(kind: &str, body: &str, n: f64) -> bool {
    let program = with_n(kind, body);
    let values: Vec<_> = program.interface.uniforms.iter().map(|uniform| vec![n; uniform.shape.count()]).collect();
    ir::is_guard_idle(&program, &values, UNGUARDED_TURNS)
}

fn drawn(renderer: &mut Renderer, program: &Arc<Program>, n: f64) -> Result<Vec4> {
    let mut frame = frame(program, &Scene::default(), 4);
    let index = program.interface.uniforms.iter().position(|uniform| uniform.path == "n").unwrap();
    frame.passes.iter_mut().flat_map(|pass| &mut pass.draws).for_each(|draw| draw.values[index] = vec![n]);
    Ok(renderer.floats(&frame)?.pixels[0])
}

#[test]
fn the_guard_is_idle_while_uniforms_keep_counted_loops_short() {
    for (kind, body, short, long) in [
        ("int", "for (int i = 0; i < n; i++) c += 1.0;", 256.0, 301.0),
        ("uint", "for (uint i = 0u; i < n; i++) c += 1.0;", 256.0, 4e9),
        ("float", "for (float x = 0.0; x <= n; x++) c += 1.0;", 256.0, f64::INFINITY),
        ("int", "for (int i = n; i < 0; i++) c += 1.0;", -256.0, -301.0),
        ("int", "for (int i = 0; i < 900; i += n) c += 1.0;", 4.0, 0.0),
        ("int", "for (int y = -n; y <= n; y++) for (int x = -n; x <= n; x++) c += 1.0;", 6.0, 9.0),
        ("int", "for (int i = 0; i < n; i++) twice();", 40.0, 101.0),
        ("int", "for (int i = 0; i < n; i++) c += 1.0; for (int i = 0; i < n; i++) c += 1.0;", 100.0, 151.0),
        ("int", "for (int i = 0; i < min(n, 999); i++) c += 1.0;", 8.0, 999.0),
        ("uint", "for (uint i = 0u; i < n - 1u; i++) c += 1.0;", 8.0, 0.0),
    ] {
        assert_eq!([short, long].map(|n| is_idle(kind, body, n)), [true, false], "{body}");
    }
}

#[test]
fn a_count_is_read_from_its_own_place() {
    let program = with_n("Counts", "for (int i = 0; i < n.sizes[1].z; i++) c += 1.0;");
    for (count, others, is_idle) in [(8.0, 900.0, true), (900.0, 8.0, false)] {
        let value = |uniform: &Uniform| match uniform.path.as_str() {
            "n.sizes[1]" => vec![others, others, count],
            _ => vec![others; uniform.shape.count()],
        };
        let values: Vec<_> = program.interface.uniforms.iter().map(value).collect();
        assert_eq!(ir::is_guard_idle(&program, &values, UNGUARDED_TURNS), is_idle);
    }
}

#[test]
fn a_loop_that_cannot_be_counted_keeps_its_guard() {
    for body in [
        "for (int i = 0; i < n; i--) c += 1.0;",
        "for (int i = 0; i < n; i++) i = 0;",
        "for (int i = 0; i != n; i += 2) c += 1.0;",
        "for (uint i = 0u; i < uint(-n); i++) c += 1.0;",
        "int m = n; for (int i = 0; i < m; i++) m++;",
        "for (int i = 0; i < n; i++) while (c.x < 1.0) c.y += 1.0;",
        "for (float x = 0.0; x < 3.0; x++) c.x += modf(0.5 * float(n), x);",
    ] {
        assert!(!is_idle("int", body, 3.0), "{body}");
    }
}

#[test]
fn a_counter_that_was_read_before_the_loop_counts_nothing() {
    for (tested, stepped, is_idle) in [("i", "i", true), ("old", "i", false), ("i", "old", false)] {
        let counted = format!("var i = 0; let old = i; i = 0; for (; {tested} < 4; i = {stepped} + 1) {{}}");
        let text = format!("@fragment fn f() -> @location(0) vec4f {{ {counted} return vec4f(f32(i)); }}");
        assert_eq!(ir::is_guard_idle(&program(&[("a.wgsl", &text)]), &[], UNGUARDED_TURNS), is_idle, "{counted}");
    }
}

#[test]
fn a_count_that_grows_brings_the_guard_back() {
    let program = with_n("int", "for (int i = 0; i < n; i++) c.x += 1.0;");
    let mut renderer = Renderer::new().unwrap();
    for (n, compiles) in [(3.0, 1), (200.0, 1), (0.0, 1), (5000.0, 2), (4.0, 2), (900.0, 2)] {
        assert_eq!((drawn(&mut renderer, &program, n).unwrap().x, renderer.pipelines_made()), (n as f32, compiles));
    }
    let problem = drawn(&mut renderer, &program, 2e9).unwrap_err();
    assert!(problem.line == 6 && problem.message.contains("did not end"), "{problem}");
}

#[test]
fn uniforms_that_a_loop_reads_keep_their_values() {
    let declarations: String = (0..200).map(|index| format!("uniform float u{index} = {index}.0;")).collect();
    let sum: String = (0..200).map(|index| format!(" + u{index}")).collect();
    let text = format!(
        "#version 330\n{declarations} uniform int n; out vec4 c;\n\
         uniform mat2 m = mat2(1, 2, 3, 4); uniform vec2 v[2] = vec2[](vec2(5, 6), vec2(7, 8));\n\
         float all_of_them() {{ return 0.0 {sum}; }}\n\
         void main() {{ c = vec4(0);\n\
         for (int i = 0; i < n; i++) c += vec4(all_of_them(), (m * v[0]).y, m[1].x + v[1].y, v[i].x); }}"
    );
    let program = program(&[("a.frag", &text)]);
    let wanted = Vec4::new(2.0 * 19_900.0, 2.0 * (10.0 + 24.0), 2.0 * (3.0 + 8.0), 5.0 + 7.0);
    assert_eq!(with_renderer(|renderer| drawn(renderer, &program, 2.0)).unwrap(), wanted);
}

#[test]
fn loops_that_together_pass_the_drivers_budget_are_right_or_reported() {
    let step = "{ c.y = sin(c.y); c.x += c.y < 2.0 ? 1.0 : 0.0; }";
    let warm_up = "for (int i = 0; i < n / 100; i++) c.z += 1.0;";
    let inner = format!("{warm_up}\nfor (int i = 0; i < n; i++)\nfor (int j = 0; j < 40; j++) {step}");
    let each = format!("for (int i = 0; i < 40 * n; i++) {step}");
    let by_pixel = format!("{warm_up}\nif (int(gl_FragCoord.x) % 2 == 0) {each} else {each}");
    for (body, few, many) in [(inner, 1000.0, 5000.0), (by_pixel, 500.0, 1400.0)] {
        let program = with_n("int", &body);
        assert_eq!(with_renderer(|renderer| drawn(renderer, &program, few)).unwrap().x, 40.0 * few as f32);
        match with_renderer(|renderer| drawn(renderer, &program, many)) {
            Ok(pixel) => assert_eq!(pixel.x, 40.0 * many as f32, "{body}"),
            Err(problem) => assert!(problem.line == 7 && problem.message.contains("did not end"), "{problem}"),
        }
    }
}

#[test]
fn forty_loops_in_a_row_are_compiled_and_each_is_run() {
    for bound in ["n", "int(sqrt(float(n * n)) + 0.5)"] {
        let counted =
            format!("void count() {{ for (int i = 0; i < {bound}; i++) c.x += sin(c.x) < 2.0 ? 1.0 : 0.0; }}");
        let (half, whole) = ("count(); ".repeat(20), "half_of_them(); half_of_them();");
        let text = format!(
            "#version 330\nuniform int n; out vec4 c; {counted}\n\
             void half_of_them() {{ {half} }}\nvoid main() {{ c = vec4(0); {whole} }}"
        );
        assert_eq!(with_renderer(|renderer| drawn(renderer, &program(&[("a.frag", &text)]), 3.0)).unwrap().x, 120.0);
    }
}

#[test]
fn long_code_keeps_its_result_at_each_return() {
    let steps = "c.x += n; c.y = sin(c.x + c.y);\n".repeat(500);
    let text = format!(
        "#version 330\nuniform float n; out vec4 c;\n\
         void main() {{ c = vec4(0); {steps} if (n > 2.0) return; c.x = -c.x; }}"
    );
    let program = program(&[("a.frag", &text)]);
    for (n, wanted) in [(3.0, 1500.0), (1.0, -500.0)] {
        assert_eq!(with_renderer(|renderer| drawn(renderer, &program, n)).unwrap().x, wanted);
    }
}

#[test]
fn a_short_loop_in_long_code_keeps_all_its_turns() {
    let (filler, busy) = ("c.y = sin(c.y + 1.0);", "for (int i = 0; i < n; i++) c.x += sin(c.x) < 2.0 ? 1.0 : 0.0;");
    let program = with_n("int", &format!("{}{busy}", filler.repeat(700)).repeat(2));
    assert_eq!(with_renderer(|renderer| drawn(renderer, &program, 29_000.0)).unwrap().x, 58_000.0);
}

#[test]
fn short_loops_are_guarded_where_they_are_too_many_for_the_driver() {
    let doubling: String = (1..=11).map(|n| format!("void f{n}() {{ f{0}(); f{0}(); }}", n - 1)).collect();
    for (called, is_for_mesa, guarded) in [(10, true, 0), (11, true, 1), (11, false, 0)] {
        let text = format!(
            "#version 330\nout vec4 c; void f0() {{ for (int i = 0; i < 40; i++) c = sin(c); }} {doubling}\n\
             void main() {{ c = gl_FragCoord; f{called}(); }}"
        );
        let variant = ir::Variant { is_for_mesa, ..Default::default() };
        assert_eq!(ir::instrument(&program(&[("a.frag", &text)]), variant, true).unwrap().loops.len(), guarded);
    }
}
