//! Geometry and tessellation stages, and subroutines: all but their pictures, which are conformance cases.

use crate::support::{Folder, agreement, fragment, numbers};

const VERTEX: &str = "#version 400 core
in vec3 position; uniform mat4 mvp; out vec3 corner;
void main() { corner = position; gl_Position = mvp * vec4(position, 1); }";

const GEOMETRY: &str = "#version 400 core
layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;
in vec3 corner[]; out vec3 shade; uniform float gain = 0.25;
void main() {
    for (int i = 0; i < 3; i++) { shade = vec3(gain); gl_Position = gl_in[i].gl_Position; EmitVertex(); }
}";

const CONTROL: &str = "#version 400 core
layout(vertices = 3) out; uniform float level = 2.0;
void main() {
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    gl_TessLevelOuter = float[](level, level, level, level); gl_TessLevelInner = float[](level, level);
}";

const EVALUATION: &str = "#version 400 core
layout(triangles) in; out vec3 corner;
void main() {
    corner = gl_TessCoord;
    gl_Position = mat3x4(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_in[2].gl_Position) * corner;
}";

fn all_five() -> Folder {
    let shown = fragment("in vec3 shade;", "float twice = 2.0 * shade.x; color = vec4(twice);");
    Folder::with(&[
        ("a.vert", VERTEX),
        ("a.tesc", CONTROL),
        ("a.tese", EVALUATION),
        ("a.geom", GEOMETRY),
        ("a.frag", &shown),
    ])
}

fn middle(folder: &Folder, arguments: &str) -> u8 {
    folder.render(&format!("{arguments} --mesh cube --size 9x9")).get_pixel(4, 4)[0]
}

#[test]
fn any_one_file_opens_the_whole_program_with_each_stages_uniforms() {
    let folder = all_five();
    for given in [".", "a.vert", "a.tesc", "a.tese", "a.geom", "a.frag"] {
        assert_eq!(middle(&folder, &format!("{given} --set gain=0.4 --set level=3")), 204, "{given}");
    }
}

#[test]
fn stages_with_other_endings_and_names_are_found_by_their_text_and_interface() {
    let shown = fragment("in vec3 shade;", "color = vec4(shade, 1);");
    let folder = Folder::with(&[("mesh.glsl", VERTEX), ("copy.glsl", GEOMETRY), ("paint.glsl", &shown)]);
    assert_eq!(middle(&folder, "paint.glsl"), 64);
    assert!(folder.run("check paint.glsl").err.contains("copy.glsl"), "the guess is told");
}

/// A pair that links by itself and draws `0.8 * level`, beside a geometry stage of its name that draws `0.2 * level`.
fn pair_with_a_namesake() -> Folder {
    let vertex = VERTEX.replace("out vec3 corner", "out vec3 shade").replace("corner = position", "shade = vec3(0.8)");
    let geometry = GEOMETRY.replace("in vec3 corner[]; ", "").replace("0.25", "0.2");
    let shown = fragment("in vec3 shade; uniform float level = 1.0;", "color = vec4(shade * level, 1);");
    Folder::with(&[("a.vert", &vertex), ("a.geom", &geometry), ("a.frag", &shown)])
}

#[test]
fn a_stage_that_is_added_to_a_whole_pair_is_told() {
    let folder = pair_with_a_namesake();
    assert_eq!(middle(&folder, "a.vert a.frag"), 51);
    let said = folder.run("check a.frag a.vert").expect(0).err;
    assert!(said.contains("it is run with a.geom, which is a guess from their names"), "{said}");
    for given in ["a.frag", "a.vert a.geom a.frag"] {
        assert!(!folder.run(&format!("check {given}")).expect(0).err.contains("guess from"), "{given}");
    }
}

#[test]
fn a_stored_pair_keeps_its_values_and_gains_no_stage() {
    let folder = pair_with_a_namesake();
    let program = "[[program]]\nvertex = 'a.vert'\nfragment = 'a.frag'\nscene.values.level = 0.5";
    folder.write("surfel.toml", format!("version = 1\n{program}"));
    for given in [".", "a.frag", "a.vert a.frag", "a.frag a.vert"] {
        assert_eq!(middle(&folder, given), 102, "{given}");
    }
    assert_eq!(middle(&folder, "a.vert a.geom a.frag"), 51);
}

#[test]
fn one_file_may_hold_a_geometry_stage_too() {
    let shown = fragment("in vec3 shade;", "color = vec4(shade, 1);");
    let text = format!("#shader vertex\n{VERTEX}\n#shader geometry\n{GEOMETRY}\n#shader fragment\n{shown}");
    assert_eq!(middle(&Folder::with(&[("all.shader", &text)]), "all.shader"), 64);
}

#[test]
fn a_geometry_stage_of_the_old_extension_is_drawn_with_a_warning() {
    let old = "#version 120\n#extension GL_EXT_geometry_shader4 : enable\nvarying in vec3 corner[3]; varying out vec3 shade;\n\
        void main() { for (int i = 0; i < gl_VerticesIn; i++) { shade = vec3(0.2); gl_Position = gl_PositionIn[i]; EmitVertex(); } }";
    let folder = Folder::with(&[
        ("a.vert", VERTEX),
        ("a.geom", old),
        ("a.frag", &fragment("in vec3 shade;", "color = shade.xyzz;")),
    ]);
    assert_eq!(middle(&folder, "."), 51);
    assert!(folder.run("check .").err.contains("its layout is guessed: layout(triangles) in;"));
}

#[test]
fn a_uniform_that_is_a_level_does_not_start_at_zero() {
    let folder = all_five();
    folder.write("a.tesc", CONTROL.replace("float level = 2.0", "int niveau").replace("level", "niveau"));
    assert_eq!(middle(&folder, "."), 128);
}

#[test]
fn a_large_table_is_read_whether_it_is_constant_or_only_never_written() {
    let numbers: Vec<String> = (0..4096).map(|number| (number % 251).to_string()).collect();
    for (qualifier, write, wanted) in [("const", "", 235), ("", "", 235), ("", "table[4000] = 9;", 9)] {
        let length = if write.is_empty() { 4096 } else { 300 };
        let table =
            format!("{qualifier} int table[{length}] = int[]({}); uniform int at;", numbers[..length].join(","));
        let body = format!("{} color = vec4(table[at % {length}]) / 255.0;", write.replace("4000", "100"));
        assert_eq!(middle(&Folder::with(&[("a.frag", &fragment(&table, &body))]), ". --set at=4000"), wanted);
    }
}

#[test]
fn errors_and_endless_loops_are_at_their_own_stages_line() {
    let endless = "void main() { float x = 1.0; while (x > -1.0) x = abs(sin(x)) + 0.1;";
    for (name, text, line) in [("a.tesc", CONTROL, 3), ("a.tese", EVALUATION, 3), ("a.geom", GEOMETRY, 4)] {
        let folder = all_five();
        for (start, words) in [("void main() { nothing = 1;", "nothing"), (endless, "loop did not end")] {
            folder.write(name, text.replace("void main() {", start));
            let said = folder.run("render . --mesh cube --size 8x8 -o a.png").expect(1).err;
            assert!(said.contains(&format!("{name}:{line}:")) && said.contains(words), "{said}");
        }
    }
}

#[test]
fn a_link_between_two_middle_stages_is_checked() {
    let folder = all_five();
    folder.write(
        "a.geom",
        GEOMETRY.replace("in vec3 corner[]", "in vec2 corner[]").replace("vec3(gain)", "corner[0].xyx"),
    );
    let said = folder.run("check a.vert a.tesc a.tese a.geom a.frag").expect(1).err;
    assert!(said.contains("a.geom:3:") && said.contains("vec3"), "{said}");
    folder.write("a.geom", GEOMETRY.replace("layout(triangles)", "layout(points)").replace("i < 3", "i < 1"));
    assert!(folder.run("check .").expect(1).err.contains("takes points, but tessellation makes triangles"));
}

#[test]
fn the_probe_works_after_them() {
    let probed = all_five().run("probe . --mesh cube --size 9x9 --pixel 4,4 --json").expect(0).json();
    let value = probed["values"].as_array().unwrap().iter().find(|value| value["name"] == "twice").unwrap();
    assert_eq!((numbers(&value["value"]), value["line"].as_u64()), (vec![0.5], Some(5)));
}

#[test]
fn an_export_holds_every_stage() {
    let elsewhere = Folder::with(&[]);
    all_five().run(&format!("export . -o {}", elsewhere.path("out").display())).expect(0);
    assert_eq!([elsewhere.read("out/a.tesc"), elsewhere.read("out/a.geom")], [CONTROL, GEOMETRY]);
    assert_eq!(middle(&elsewhere, "out"), 128);
}

#[test]
fn too_much_amplification_is_refused_at_its_stage() {
    let folder = all_five();
    let said = folder.run("render . --mesh knot --set level=64 -o a.png").expect(2).err;
    assert!(said.contains("a.tese:") && said.contains("limit of"), "{said}");
    let many = GEOMETRY.replace("= 3", "= 256").replace("i < 3", "i < 256").replace("[i]", "[i % 3]");
    folder.write("a.geom", many);
    let said = folder.run("render . --mesh knot -o a.png").expect(2).err;
    assert!(said.contains("a.geom:2:") && said.contains("limit of"), "{said}");
}

#[test]
fn a_subroutine_is_chosen_by_its_name() {
    let declarations = "subroutine float Shade(); subroutine uniform Shade shade;\
        subroutine(Shade) float dark() { return 0.2; } subroutine(Shade) float light() { return 0.8; }";
    let folder = Folder::with(&[("a.frag", &fragment(declarations, "color = vec4(shade());").replace("330", "400"))]);
    assert_eq!([middle(&folder, "."), middle(&folder, ". --set shade=light")], [51, 204]);
    let listed = folder.run("inspect . --json").expect(0).json();
    assert_eq!(listed["uniforms"][0]["choices"], serde_json::json!(["dark", "light"]));
    assert!(folder.run("inspect . --set shade=pale").expect(2).err.contains("'dark' or 'light'"));
}

#[test]
fn the_examples_of_stages_draw_with_no_warning() {
    let folder = Folder::with(&[]);
    for example in ["normal-lines", "wireframe", "terrain", "particles"] {
        folder.run(&format!("new {example} {example}")).expect(0);
        let said = folder.run(&format!("render {example} --size 96x72 --background 0,0,0 -o a.png")).expect(0).err;
        let picture = image::open(folder.path("a.png")).unwrap().to_luma8();
        assert!(
            !said.contains("warning") && picture.iter().filter(|value| **value > 60).count() > 200,
            "{example}: {said}"
        );
    }
}

#[test]
fn clustered_shading_equals_the_plain_loop_over_a_thousand_lamps() {
    let folder = Folder::with(&[]);
    folder.run("new clustered lamps").expect(0);
    for view in ["--size 160x120", "--size 90x120 --eye -1,0.4,1 --time 3"] {
        let [clustered, plain] = ["clustered", "plain"].map(|name| folder.render(&format!("lamps/{name}.frag {view}")));
        assert!(plain.pixels().filter(|pixel| pixel.0.iter().any(|channel| *channel > 80)).count() > 1000);
        assert_eq!(agreement(&clustered, &plain), 1.0);
    }
}

#[test]
fn an_atomic_on_a_part_of_a_vector_is_refused_at_its_line() {
    let compute = "#version 430\nlayout(local_size_x = 1) in; buffer B { uint count; uvec4 sums[]; };\n\
        void main() { atomicAdd(count, 1u);\natomicAdd(sums[0].g, 1u); }";
    let said = Folder::with(&[("a.comp", compute)]).run("check a.comp").expect(1);
    let said = said.out + &said.err;
    assert!(said.contains("a.comp:4:") && said.contains("a part of a vector"), "{said}");
}

#[test]
fn layouts_that_are_left_to_the_driver_or_the_host_and_arrays_of_images_open() {
    let opengl = "#version 430\nlayout(local_size_x = 8) in; layout(shared) buffer B { float cells[]; };\n\
        layout(packed) uniform U { float red; }; layout(rgba8) uniform image2D mips[2];\n\
        void main() { cells[0] = red; imageStore(mips[1], ivec2(gl_GlobalInvocationID), vec4(red, 0.4, 0, 1)); }";
    let picture = Folder::with(&[("a.comp", opengl)]).render("a.comp --size 8x8 --set red=0.2");
    assert!(picture.pixels().all(|pixel| pixel.0 == [51, 102, 0]));

    let vulkan = "#version 450\nlayout(local_size_x = 4, local_size_x_id = 0, local_size_y_id = 1) in;\n\
        layout(set = 0, binding = 0, rgba8) uniform writeonly image2D canvas;\nshared float row[gl_WorkGroupSize.x];\n\
        void main() { imageStore(canvas, ivec2(gl_GlobalInvocationID), vec4(0.05 * row.length(), 0.2 * gl_WorkGroupSize.y, 0, 1)); }";
    let picture = Folder::with(&[("a.comp", vulkan)]).render("a.comp --size 8x8 --srgb off");
    assert!(picture.pixels().all(|pixel| pixel.0 == [51, 51, 0]));
}
