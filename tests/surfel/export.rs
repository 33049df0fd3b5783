//! Exports, checked with Khronos's own tools and by drawing them again.

use std::process::Command;

use crate::support::{Folder, agreement, fragment, run};

#[test]
fn a_hand_in_holds_the_students_bytes_and_draws_the_same_from_anywhere() {
    let text = b"// \xe9\r\n#version 330\r#include \"..\\lib\\tint.glsl\"\r\nin vec2 uv; uniform sampler2D picture; out vec4 c;\nvoid main() { c = TINT * texture(picture, uv); }";
    let stored = "version = 1\n[[program]]\nfragment = 'a.frag'\nscene.textures.picture.image = '../../far/red.png'";
    let folder = Folder::with(&[
        ("course/lib/tint.glsl", "#define TINT 0.5"),
        ("course/tp/surfel.toml", stored),
        ("far/red.png", ""),
    ]);
    folder.write("course/tp/a.frag", text);
    image::RgbImage::from_pixel(1, 1, [200, 0, 0].into()).save(folder.path("far/red.png")).unwrap();
    folder.run("export course/tp -o out.zip").expect(0);
    let elsewhere = Folder::with(&[]);
    zip::ZipArchive::new(std::fs::File::open(folder.path("out.zip")).unwrap())
        .unwrap()
        .extract(elsewhere.path(""))
        .unwrap();
    assert_eq!(std::fs::read(elsewhere.path("tp/a.frag")).unwrap(), text);
    assert!(elsewhere.read("report.html").contains("lib/tint.glsl"));
    let preview = image::open(elsewhere.path("preview.png")).unwrap().to_rgb8();
    assert!(preview[(400, 300)].0 == [100, 0, 0] && agreement(&preview, &elsewhere.render(".")) == 1.0);
}

#[test]
fn unfinished_or_broken_work_is_packed_with_a_warning() {
    let folder = Folder::with(&[("broken.frag", &fragment("", "oops"))]);
    folder.run("new phong tp").expect(0);
    assert!(folder.run("export tp -o out").expect(0).err.contains("the step 'specular' is unfinished"));
    assert!(folder.read("out/report.html").contains("0 of 5 points"));
    folder.run("export tp -o out").expect(2);
    folder.run("export broken.frag -o late").expect(1);
    assert_eq!(folder.read("late/broken.frag"), folder.read("broken.frag"));
}

#[test]
fn a_vulkan_lesson_exports_valid_binaries_under_the_courses_names() {
    let folder = Folder::with(&[]);
    folder.run("new brdf tp --solved").expect(0);
    folder.run("export tp -o out").expect(0);
    for name in ["out/BRDFVert.spv", "out/BRDFFrag.spv"] {
        run(Command::new("spirv-val").args(["--target-env", "vulkan1.0"]).arg(folder.path(name))).expect(0);
    }
    assert!(
        agreement(
            &folder.render("out/BRDFFrag.spv --size 64x64"),
            &folder.render("tp/BRDFShader.frag tp/BRDFShader.vert --size 64x64")
        ) < 1.0,
        "the lesson has a scene of its own"
    );
    std::fs::remove_file(folder.path("tp/surfel.toml")).unwrap();
    assert_eq!(
        agreement(&folder.render("out/BRDFFrag.spv --size 64x64"), &folder.render("tp/BRDFShader.frag --size 64x64")),
        1.0
    );
}

#[test]
fn translations_are_valid_and_draw_the_same() {
    for (lesson, stems) in [
        ("materials", ["materials"; 2]),
        ("brdf", ["BRDFShader"; 2]),
        ("phong-wgsl", ["phong"; 2]),
        ("phong", ["phongVS", "phongPS"]),
    ] {
        let folder = Folder::with(&[]);
        folder.run(&format!("new {lesson} tp --solved")).expect(0);
        std::fs::remove_file(folder.path("tp/surfel.toml")).unwrap();
        let flags = "--size 64x64 --mesh sphere --srgb off --filter linear --msaa 1";
        let original = folder.render(&format!("tp {flags}"));
        for (language, ending) in [
            ("glsl330", ""),
            ("glsl450", ""),
            ("es300", ""),
            ("spirv", ".spv"),
            ("wgsl", ".wgsl"),
            ("hlsl", ".hlsl"),
            ("msl", ".metal"),
        ] {
            folder.run(&format!("export tp -o {language} --as {language}")).expect(0);
            let names = [(stems[0], "vert"), (stems[1], "frag")]
                .map(|(stem, stage)| format!("{language}/{language}/{stem}.{stage}{ending}"));
            let paths = names.each_ref().map(|name| folder.path(name));
            match language {
                "spirv" => paths.iter().for_each(|path| drop(run(Command::new("spirv-val").arg(path)).expect(0))),
                "hlsl" => assert!(
                    folder.read(&names[0]).contains("SV_Position") && folder.read(&names[1]).contains("SV_Target0")
                ),
                "msl" => assert!(
                    folder.read(&names[0]).contains("[[position") && folder.read(&names[1]).contains("[[color(0)]]")
                ),
                "wgsl" => {}
                _ => drop(run(Command::new("glslangValidator").arg("-l").args(&paths)).expect(0)),
            }
            if !matches!(language, "hlsl" | "msl") {
                assert!(
                    agreement(&original, &folder.render(&format!("{} {flags}", names.join(" ")))) > 0.99,
                    "{lesson} as {language}"
                );
            }
        }
    }
}
