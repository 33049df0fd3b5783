//! Compute stages, and the buffers and images that passes write.

use serde_json::{Value, json};

use crate::support::Folder;

const COUNTING: &str = "#version 430
layout(local_size_x = 4) in;
struct Item { vec2 place; uint turns; };
layout(std430, binding = 0) buffer Items { int total; Item items[]; };
void main() {
    uint i = gl_GlobalInvocationID.x;
    items[i].place += vec2(i, 0.5); items[i].turns++; atomicAdd(total, 1);
}";

fn counting(scene: &str) -> Folder {
    let project = format!("version = 2\n[[program]]\ncompute = 'a.comp'\n[program.scene]\n{scene}");
    Folder::with(&[("a.comp", COUNTING), ("surfel.toml", &project)])
}

fn items(folder: &Folder, flags: &str) -> Value {
    folder.run(&format!("inspect . --buffer Items --size 8x8 --json {flags}")).expect(0).json()
}

#[test]
fn a_buffer_keeps_its_contents_between_frames_unless_it_is_reset() {
    let kept = items(&counting("buffers.Items.length = 8"), "--frames 3");
    assert_eq!(kept["fields"]["total"], json!([24]));
    assert_eq!(kept["elements"][7], json!({ "place": [21, 1.5], "turns": [3] }));
    let reset = items(&counting("buffers.Items = { length = 8, keep = false }"), "--frames 3");
    assert_eq!(reset["elements"][7], json!({ "place": [7, 0.5], "turns": [1] }));
}

#[test]
fn the_groups_can_be_set_and_a_random_start_is_the_same_on_every_run() {
    let folder = counting("work.groups = [1, 1, 1]\nbuffers.Items = { length = 8, fill = 'random' }");
    let listed = items(&folder, "");
    assert_eq!((&listed["fields"]["total"], &listed["elements"][4]["turns"]), (&json!([4]), &json!([0])));
    assert_ne!(listed["elements"][4]["place"], listed["elements"][5]["place"]);
    assert_eq!(listed, items(&folder, ""));
    assert!(folder.run("inspect . --buffer Item").expect(2).err.contains("try 'Items'"));
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let cases = [
        ("buffers.Items.length = 20000000", "a.comp:4:", "limit of 128 MiB"),
        ("work.groups = [60000, 60000, 1]", "a.comp:2:", "invocations"),
        ("work.groups = [70000, 1, 1]", "surfel.toml:5:", "limit of 65535"),
    ];
    for (scene, place, words) in cases {
        let said = counting(scene).run("render . -o a.png").expect(2).err;
        assert!(said.contains(place) && said.contains(words), "{said}");
    }
}

#[test]
fn a_runaway_compute_stage_is_stopped_with_or_without_a_barrier() {
    let folder = counting("");
    for body in ["total = 0;", "barrier();"] {
        folder.write(
            "a.comp",
            COUNTING.replace("uint i =", &format!("while (gl_NumWorkGroups.x > 0u) {{ {body} }} uint i =")),
        );
        let said = folder.run("render . --size 8x8 -o a.png").expect(1).err;
        assert!(said.contains("a.comp:6:") && said.contains("loop did not end"), "{said}");
    }
}

#[test]
fn a_compute_stage_runs_forty_loops_in_a_row() {
    let folder = counting("buffers.Items.length = 8");
    for between in ["", "barrier();"] {
        let counted = format!("for (uint k = 0u; k < i; k++) x += sin(x) < 2.0 ? 1.0 : 0.0; {between}").repeat(40);
        let body = format!("float x = 0.0; {counted} items[i].place = vec2(x);");
        folder.write("a.comp", COUNTING.replace("items[i].place += vec2(i, 0.5);", &body));
        assert_eq!(items(&folder, "")["elements"][7]["place"], json!([280, 280]));
    }
}

#[test]
fn a_lone_compute_stage_shows_the_image_that_it_writes_the_way_up_of_its_api() {
    let glsl = "#version 430\nlayout(local_size_x = 3, local_size_y = 3) in; layout(rgba8) uniform image2D target;\n\
        void main() { ivec2 at = ivec2(gl_GlobalInvocationID); imageStore(target, at, vec4(vec2(at) / 5.0, 2, 1)); }";
    let wgsl = "@group(0) @binding(0) var picture: texture_storage_2d<rgba8unorm, write>;
        var<workgroup> seen: atomic<u32>;
        @compute @workgroup_size(3, 3) fn main(@builtin(global_invocation_id) id: vec3u) {
            atomicAdd(&seen, 1u); workgroupBarrier();
            textureStore(picture, id.xy, vec4f(vec2f(id.xy) / 5.0, f32(atomicLoad(&seen)) / 9.0, 1.0));
        }";
    for (name, text, row) in [("a.comp", glsl, 5), ("a.wgsl", wgsl, 2)] {
        let picture = Folder::with(&[(name, text)]).render(&format!("{name} --size 8x8 --srgb off"));
        assert_eq!(picture.get_pixel(1, row).0, [51, 102, 255], "{name}");
    }
}

#[test]
fn a_wgsl_compute_pass_feeds_a_fragment_stage() {
    let compute = "@group(0) @binding(0) var<storage, read_write> levels: array<f32, 8>;
        @compute @workgroup_size(8) fn main(@builtin(local_invocation_index) i: u32) { levels[i] += 0.05 * f32(i); }";
    let shown = "@group(0) @binding(0) var<storage, read> levels: array<f32, 8>;
        @fragment fn main(@builtin(position) p: vec4f) -> @location(0) vec4f { return vec4f(levels[u32(p.x)]); }";
    let project =
        "version = 2\n[[program]]\nfragment = 'show.wgsl'\n[[program.passes]]\nname = 'a'\ncompute = 'a.wgsl'";
    let folder = Folder::with(&[("a.wgsl", compute), ("show.wgsl", shown), ("surfel.toml", project)]);
    assert_eq!(folder.render(". --size 8x8 --frames 2 --srgb off").get_pixel(4, 0).0, [102; 3]);
}

#[test]
fn probing_sees_the_frame_that_was_drawn_and_does_not_move_it_on() {
    let folder = counting("buffers.Items.length = 8");
    let shown = "#version 430\nstruct Item { vec2 place; uint turns; };\nbuffer Items { int total; Item items[]; };\n\
        out vec4 color; void main() { int seen = total; color = vec4(seen) / 255.0; }";
    folder.write("a.frag", shown);
    folder.write("surfel.toml", folder.read("surfel.toml").replace("compute =", "fragment = 'a.frag'\ncompute ="));
    assert_eq!(folder.render(". --size 8x8 --frames 4").get_pixel(0, 0).0, [32; 3]);
    let probed = folder.run("probe . --size 8x8 --frames 4 --pixel 1,1 --json").expect(0).json();
    assert_eq!(
        probed["values"].as_array().unwrap().iter().find(|value| value["name"] == "seen").unwrap()["value"],
        json!([32])
    );
}
