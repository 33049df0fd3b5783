//! Input that is endless, huge or damaged ends in a diagnostic, under a cap on memory.

use crate::support::{Folder, Ran, fragment};

#[cfg(target_os = "linux")]
fn capped(folder: &Folder, arguments: &str) -> Ran {
    let script = format!("ulimit -d 1500000; exec \"$0\" {arguments}");
    crate::support::run(
        std::process::Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_surfel")])
            .current_dir(folder.path("")),
    )
}

#[cfg(not(target_os = "linux"))]
fn capped(folder: &Folder, arguments: &str) -> Ran {
    folder.run(arguments)
}

#[test]
fn an_endless_loop_is_reported_at_its_own_line() {
    let cases = [
        ("a.frag", fragment("", "color = vec4(0);\nwhile (true)\n{ color.r += 1.0; }"), 6),
        ("a.frag", fragment("", "for (float x = 0.0; x < 1.0; x *= 2.0)\nfor (int i = 0; i < 900; i++) color.r += x;"), 5),
        ("a.frag", fragment("", "for (int i = 0; i < 900; i++)\ndo { color.r += 1.0; } while (color.g < 1.0);"), 6),
        ("a.frag", fragment("", "int i = 0;\nwhile (i < 9) {}\nif (i < 9) discard;"), 6),
        ("a.vert", "#version 330\nin vec3 position;\nvoid main() {\nfor (;;) gl_Position.xyz += position;\n}".to_owned(), 4),
        ("a.wgsl", "@fragment fn f() -> @location(0) vec4f {\nvar x = 0.0;\nloop { x += 1.0; if x < 0.0 { break; } }\nreturn vec4f(x);\n}".to_owned(), 3),
    ];
    for (name, text, line) in cases {
        let ran =
            Folder::with(&[(name, &text)]).run(&format!("render {name} -o a.png --size 1920x1080 --json")).expect(1);
        let found = &ran.json()["diagnostics"][0];
        assert!(found["line"] == line && found["message"].as_str().unwrap().contains("did not end"), "{text}\n{found}");
    }
}

#[test]
fn an_honest_heavy_loop_runs_to_its_end() {
    let body = "int sum = 0; for (int i = 0; i < 200; i++) for (int j = 0; j < int(gl_FragCoord.x) + 100; j++) sum++; color = vec4(sum == 20000);";
    assert_eq!(Folder::with(&[("a.frag", &fragment("", body))]).render("a.frag --size 1x1")[(0, 0)].0, [255; 3]);
}

#[test]
fn shaders_past_a_limit_are_refused_by_name() {
    let chain = |line: &dyn Fn(usize) -> String| (1..60).map(line).collect::<String>();
    let cases = [
        (" ".repeat(5 << 20), "4 MiB"),
        (
            fragment(
                &format!("#define M0 1.0\n{}", chain(&|n| format!("#define M{n} M{0} + M{0}\n", n - 1))),
                "color = vec4(M59);",
            ),
            "1000000 tokens",
        ),
        (fragment("", &format!("color = vec4({}1{});", "(".repeat(5000), ")".repeat(5000))), "limit of 128"),
        (fragment("uniform vec4 big[100000000];", "color = big[1];"), "64 KiB"),
        (fragment("", "float big[90000000]; color = vec4(big[int(gl_FragCoord.x)]);"), "1024 KiB"),
        (
            fragment(
                &format!(
                    "float f0(float x) {{ return x; }}{}",
                    chain(&|n| format!("float f{n}(float x) {{ return f{0}(f{0}(x)); }}", n - 1))
                ),
                "color = vec4(f59(1.0));",
            ),
            "operations",
        ),
        (fragment("uniform float x;", &format!("color = vec4({}x);", "x + ".repeat(300_000))), "limit"),
        (fragment("#include \"1.glsl\"", ""), "limit of 32"),
    ];
    for (text, words) in cases {
        let folder = Folder::with(&[("a.frag", &text)]);
        (1..40).for_each(|n| folder.write(&format!("{n}.glsl"), format!("#include \"{}.glsl\"", n + 1)));
        let ran = capped(&folder, "check a.frag").expect(2);
        assert!(
            ran.err.contains(words) && (ran.err.starts_with("a.frag:") || ran.err.starts_with("32.glsl:")),
            "{words}: {}",
            ran.err
        );
    }
    let deep = format!(
        "@fragment fn f(@builtin(position) p: vec4f) -> @location(0) vec4f {{ return {}p; }}",
        "p + ".repeat(500_000)
    );
    let ran = capped(&Folder::with(&[("a.wgsl", &deep)]), "check a.wgsl");
    assert!(matches!(ran.status, 1 | 2) && ran.err.starts_with("a.wgsl:"), "{}", ran.err);
}

#[test]
fn images_and_meshes_past_a_limit_are_refused_by_name() {
    let folder = Folder::with(&[("a.frag", &fragment("in vec2 uv; uniform sampler2D s;", "color = texture(s, uv);"))]);
    image::GrayImage::new(9000, 1).save(folder.path("wide.png")).unwrap();
    folder.write("lying.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 60000 +X 60000\n");
    folder.write("many.obj", format!("v 0 0 0\n{}", format!("f{}\n", " 1".repeat(1002)).repeat(5001)));
    std::fs::File::create(folder.path("huge.glb")).unwrap().set_len(600 << 20).unwrap();
    for (flag, name, words) in [
        ("texture", "wide.png", "8192"),
        ("environment", "lying.hdr", "8192"),
        ("mesh", "many.obj", "5000000 triangles"),
        ("mesh", "huge.glb", "512 MiB"),
    ] {
        let ran = capped(&folder, &format!("inspect a.frag --{flag} {name}")).expect(2);
        assert!(ran.err.starts_with(name) && ran.err.contains(words), "{}", ran.err);
    }
}
