//! Somebody's lighting shader, opened with no set-up: what it shows, and what Surfel says of it.

use image::RgbImage;
use serde_json::Value;

use crate::support::{Folder, numbers};

const VERTEX: &str = "#version 330 core
in vec3 position, normal; uniform mat4 model, view, projection; out vec3 P, N;
void main() {
    P = vec3(model * vec4(position, 1)); N = mat3(model) * normal; gl_Position = projection * view * vec4(P, 1);
}";
const BALL: &str = "--mesh sphere --eye 0,0,3.2 --size 48x48 --msaa 1 --background 0,0,0";
const LAMBERT: &str = "max(dot(normalize(N), normalize(lightPos - P)), 0.0)";

/// The declarations are on line 3.
fn shaders(declarations: &str, body: &str) -> Folder {
    let fragment = format!(
        "#version 330 core\nin vec3 P, N; out vec4 o; uniform vec3 lightPos, lightColor;\n{declarations}\n\
         void main() {{ vec3 c = vec3(0); {} o = vec4(c, 1); }}",
        body.replace("LAMBERT", LAMBERT)
    );
    Folder::with(&[("a.vert", VERTEX), ("a.frag", &fragment)])
}

fn entry(inspected: &Value, list: &str, name: &str) -> Value {
    inspected[list].as_array().unwrap().iter().find(|entry| entry["name"] == name).expect(name).clone()
}

fn inspect(folder: &Folder, arguments: &str) -> Value {
    folder.run(&format!("inspect --json {arguments}")).expect(0).json()
}

fn notes(folder: &Folder, arguments: &str) -> String {
    folder.run(&format!("render {arguments} {BALL} -o out.png")).expect(0).err
}

fn left_and_right(picture: &RgbImage) -> [u8; 2] {
    [12, 35].map(|x| picture.get_pixel(x, 24)[0])
}

#[test]
fn lighting_behind_two_switches_comes_up_and_follows_the_light() {
    let folder = shaders("uniform int tryb; uniform bool wlacz;", "if (tryb == 3 && wlacz) c = lightColor * LAMBERT;");
    for x in [-2, 2] {
        let light = format!("[[program.scene.lights]]\nkind = 'point'\nposition = [{x}, 0, 1.5]");
        folder.write("surfel.toml", format!("version = 1\n[[program]]\nfragment = 'a.frag'\n{light}"));
        let [left, right] = left_and_right(&folder.render(&format!("surfel.toml {BALL}")));
        let [near, far] = if x < 0 { [left, right] } else { [right, left] };
        assert!(near > 150 && far < 40, "{near} {far}");
    }
    let inspected = inspect(&folder, "surfel.toml");
    let mode = entry(&inspected, "uniforms", "tryb");
    assert_eq!((numbers(&mode["value"]), &mode["guessed"]), (vec![3.0], &Value::Bool(true)));
    assert!(mode["because"].as_str().unwrap().contains("trial picture"));
    assert!(inspected["diagnostics"][0]["message"].as_str().unwrap().contains("set 'tryb' to 3"));
    assert_eq!(inspect(&folder, "surfel.toml"), inspected);
}

#[test]
fn what_the_user_sets_stands_and_a_black_picture_names_it() {
    let folder = shaders("uniform bool wlacz;", "if (wlacz) c = lightColor * LAMBERT;");
    let said = notes(&folder, "a.frag --set wlacz=false");
    assert!(said.starts_with("a.frag:3:14: warning") && said.contains("black; another value of 'wlacz'"), "{said}");
    assert_eq!(left_and_right(&image::open(folder.path("out.png")).unwrap().to_rgb8()), [0, 0]);
    assert_eq!(entry(&inspect(&folder, "a.frag --set wlacz=false"), "uniforms", "wlacz")["guessed"], false);
}

#[test]
fn a_wrong_sign_is_said_and_never_made_up_for() {
    let folder = shaders("", "c = lightColor * max(dot(normalize(N), normalize(P - lightPos)), 0.0);");
    let said = notes(&folder, "a.frag");
    assert!(said.contains("the bright side is the one away from 'lightPos'") && !said.contains("so Surfel"), "{said}");
    assert!(numbers(&entry(&inspect(&folder, "a.frag"), "uniforms", "lightPos")["value"])[1] > 0.0);
}

#[test]
fn a_washed_out_or_flat_picture_names_its_uniform_and_a_good_one_nothing() {
    let folder = shaders("uniform float lift = 0.1, share = 0.7;", "c = lift + share * lightColor * LAMBERT;");
    assert_eq!(notes(&folder, "a.frag"), "");
    let said = notes(&folder, "a.frag --set lift=2");
    assert!(said.contains("washed out: 100%") && said.contains("another value of 'lift'"), "{said}");
    let said = notes(&folder, "a.frag --set share=0 --set lift=0.3");
    assert!(said.contains("is flat; another value of 'share'"), "{said}");
}

#[test]
fn each_kind_of_light_gets_the_shaders_own_number() {
    let declarations = "uniform int lightType; uniform vec3 lightDir;";
    let body = "if (lightType == 5) c = vec3(max(dot(N, -lightDir), 0.0)); if (lightType == 0) c = vec3(LAMBERT);";
    let folder = shaders(declarations, body);
    for (kind, code) in [("directional", 5.0), ("point", 0.0)] {
        let program = "[[program]]\nvertex = 'a.vert'\nfragment = 'a.frag'";
        folder.write("surfel.toml", format!("version = 2\n{program}\nscene.lights = [{{ kind = '{kind}' }}]"));
        assert_eq!(numbers(&entry(&inspect(&folder, "."), "uniforms", "lightType")["value"]), [code]);
    }
}

#[test]
fn the_host_program_gives_materials_but_not_lights_and_an_export_keeps_them() {
    let folder = shaders("uniform vec3 objectColor;", "c = objectColor * lightColor * (0.2 + LAMBERT);");
    let host = "Shader s(\"a.vert\", \"a.frag\");\ns.setVec3(\"objectColor\", 0.25f, 0.5f, 0.75f);\n\
                s.setVec3(\"lightPos\", 90.0f, 90.0f, 90.0f);\n";
    folder.write("main.cpp", host);
    let inspected = inspect(&folder, "a.frag");
    let colour = entry(&inspected, "uniforms", "objectColor");
    assert_eq!(numbers(&colour["value"]), [0.25, 0.5, 0.75]);
    assert!(colour["because"].as_str().unwrap().contains("main.cpp:2") && colour["guessed"] == false);
    assert!(numbers(&entry(&inspected, "uniforms", "lightPos")["value"])[0] < 10.0);

    let elsewhere = Folder::with(&[]);
    folder.run(&format!("export a.frag -o {}", elsewhere.path("hand-in").display())).expect(0);
    assert_eq!(numbers(&entry(&inspect(&elsewhere, "hand-in"), "uniforms", "objectColor")["value"]), [0.25, 0.5, 0.75]);
}

#[test]
fn a_stored_version_1_project_stays_bound_by_names() {
    let folder = shaders("uniform float zz;", "c = vec3(pow(LAMBERT, zz));");
    let exponent = |version: u32, scene: &str| {
        let program = "[[program]]\nvertex = 'a.vert'\nfragment = 'a.frag'";
        folder.write("surfel.toml", format!("version = {version}\n{program}\n{scene}"));
        entry(&inspect(&folder, "."), "uniforms", "zz")["binding"].clone()
    };
    let camera = "scene.camera = { eye = [1, 2, 3], target = [0, 0, 0], field_of_view = 45 }";
    for stored in ["", camera, "scene.values = { lightPos = [1, 2, 3] }"] {
        assert_eq!(exponent(1, stored), "manual", "{stored}");
    }
    assert_eq!(exponent(2, camera), "material.shininess");
    assert_eq!(exponent(2, "scene.bind_by = 'names'"), "manual");
}

#[test]
fn shadertoys_inputs_hold_real_values() {
    let toy = "void mainImage(out vec4 o, in vec2 p) {
        o = texture(iChannel1, p / iChannelResolution[1].xy) + iDate * iFrameRate * iChannelTime[1] * iSampleRate;
    }";
    let folder = Folder::with(&[("toy.glsl", toy)]);
    RgbImage::new(7, 3).save(folder.path("small.png")).unwrap();
    let inspected = inspect(&folder, "toy.glsl --time 2.5 --texture iChannel1=small.png");
    let value = |name| numbers(&entry(&inspected, "uniforms", name)["value"]);
    assert_eq!(value("iChannelResolution[1]"), [7.0, 3.0, 1.0]);
    assert_eq!(["iFrameRate", "iSampleRate", "iChannelTime[1]"].map(value), [[60.0], [44_100.0], [2.5]]);
    let days = std::time::UNIX_EPOCH.elapsed().unwrap().as_secs_f32() / 86_400.0;
    let [year, month, day, seconds] = value("iDate")[..] else { panic!("iDate is a vec4") };
    let by_date = (year - 1970.0) * 365.25 + month * 30.44 + day - 1.0 + seconds / 86_400.0;
    assert!((by_date - days).abs() < 4.0, "{by_date} {days}");
    assert_eq!(entry(&inspected, "textures", "iChannel1")["guessed"], false);
}

#[test]
fn a_textures_size_goes_to_the_uniform_named_after_it() {
    let text = "#version 330\nuniform sampler2D u_tex0, heightMap; uniform vec2 u_tex0Resolution, heightMapTexelSize;\n\
        out vec4 o; void main() { o = texture(u_tex0, u_tex0Resolution) + texture(heightMap, heightMapTexelSize); }";
    let folder = Folder::with(&[("a.frag", text)]);
    RgbImage::new(7, 3).save(folder.path("one.png")).unwrap();
    RgbImage::new(4, 8).save(folder.path("two.png")).unwrap();
    let inspected = inspect(&folder, "a.frag --texture u_tex0=one.png --texture heightMap=two.png");
    let value = |name| numbers(&entry(&inspected, "uniforms", name)["value"]);
    assert_eq!(["u_tex0Resolution", "heightMapTexelSize"].map(value), [[7.0, 3.0], [0.25, 0.125]]);
}

#[test]
fn an_arrays_size_comes_from_the_host_program_and_goes_into_an_export() {
    let body = "for (int i = 0; i < LAMPS; i++) c += tints[i] * LAMBERT;";
    let folder = shaders("uniform vec3 tints[LAMPS];", body);
    assert!(folder.run("check a.frag").expect(1).err.contains("--define LAMPS=4"));

    folder.write("main.cpp", "const int LAMPS = 3;\nload(\"a.vert\", \"a.frag\", {{\"LAMPS\", to_string(LAMPS)}});\n");
    let said = folder.run("check a.frag").expect(0).err;
    assert!(said.starts_with("a.frag:3:20: warning") && said.contains("makes it 3, as in main.cpp:1"), "{said}");
    let count = |inspected: Value| inspected["uniforms"].to_string().matches("\"tints[").count();
    assert_eq!(count(inspect(&folder, "a.frag")), 3);
    assert_eq!(count(inspect(&folder, "a.frag --define LAMPS=2")), 2);

    let elsewhere = Folder::with(&[]);
    folder.run(&format!("export a.frag -o {}", elsewhere.path("hand-in").display())).expect(0);
    assert_eq!(count(inspect(&elsewhere, "hand-in")), 3);
}

#[test]
fn a_place_that_lights_nothing_takes_no_light_from_one_that_does() {
    let folder = shaders("struct Lamp { vec3 position, color; }; uniform Lamp lamp;", "c = lamp.color * LAMBERT;");
    let light = "scene.lights = [{ kind = 'point', position = [2, 0, 1.5], color = [0.5, 0.25, 1] }]";
    folder.write("surfel.toml", format!("version = 2\n[[program]]\nvertex = 'a.vert'\nfragment = 'a.frag'\n{light}"));
    let inspected = inspect(&folder, ".");
    let value = |name| numbers(&entry(&inspected, "uniforms", name)["value"]);
    assert_eq!(["lightPos", "lamp.color"].map(value), [[2.0, 0.0, 1.5], [0.5, 0.25, 1.0]]);
}

#[test]
fn a_float_that_is_compared_with_whole_numbers_is_tried_as_a_switch() {
    let folder = shaders("uniform float tryb;", "if (tryb == 3.0) c = lightColor * LAMBERT;");
    assert_eq!(numbers(&entry(&inspect(&folder, "a.frag"), "uniforms", "tryb")["value"]), [3.0]);
}

#[test]
fn a_cone_that_the_shader_turns_into_radians_is_given_in_degrees() {
    let declarations = "uniform vec3 spotDirection; uniform float spotCutOff;";
    let body =
        "if (dot(normalize(P - lightPos), spotDirection) > cos(spotCutOff * 3.14159 / 180.0)) c = vec3(LAMBERT);";
    let folder = shaders(declarations, body);
    let light = "scene.lights = [{ kind = 'spot', inner = 20, outer = 20 }]";
    folder.write("surfel.toml", format!("version = 2\n[[program]]\nvertex = 'a.vert'\nfragment = 'a.frag'\n{light}"));
    assert_eq!(numbers(&entry(&inspect(&folder, "."), "uniforms", "spotCutOff")["value"]), [20.0]);
}

#[test]
fn lights_in_the_columns_of_matrices() {
    let body =
        "for (int i = 0; i < 4; i++) c += lightColors[i].rgb * max(dot(N, normalize(lampPositions[i].xyz - P)), 0.0);";
    let folder = shaders("uniform mat4 lampPositions, lightColors;", body);
    let light = "scene.lights = [{ kind = 'point', position = [2, 0, 1.5], color = [0.5, 0.25, 1] }]";
    folder.write("surfel.toml", format!("version = 2\n[[program]]\nvertex = 'a.vert'\nfragment = 'a.frag'\n{light}"));
    let inspected = inspect(&folder, ".");
    let value = |name| numbers(&entry(&inspected, "uniforms", name)["value"]);
    assert_eq!(value("lampPositions")[..3], [2.0, 0.0, 1.5]);
    assert_eq!(value("lightColors")[..7], [0.5, 0.25, 1.0, 1.0, 0.0, 0.0, 0.0]);
}

#[test]
fn a_cosine_that_only_softens_a_spots_edge_says_nothing_of_the_cones_unit() {
    let declarations = "uniform vec3 spotDirection; uniform float spotCutOff;";
    let body =
        "c = vec3(LAMBERT) * (1.0 - cos(9.0 * max(dot(normalize(P - lightPos), spotDirection) - spotCutOff, 0.0)));";
    let folder = shaders(declarations, body);
    let light = "scene.lights = [{ kind = 'spot', inner = 60, outer = 60 }]";
    folder.write("surfel.toml", format!("version = 2\n[[program]]\nvertex = 'a.vert'\nfragment = 'a.frag'\n{light}"));
    assert!((numbers(&entry(&inspect(&folder, "."), "uniforms", "spotCutOff")["value"])[0] - 0.5).abs() < 1e-5);
}

#[test]
fn lighting_that_a_later_line_overwrites_is_said() {
    let said = notes(&shaders("", "c = lightColor * LAMBERT; c.rg = vec2(0.5); c = vec3(0); c.g = 1.0;"), "a.frag");
    assert!(said.contains("the colour that it writes last is not made from it"), "{said}");
}

#[test]
fn what_is_crossed_with_the_normal_is_a_tangent() {
    let folder = shaders("", "c = lightColor * LAMBERT;");
    folder.write(
        "a.vert",
        VERTEX.replace("normal; uniform", "normal, styczna; uniform").replace("* normal", "* cross(normal, styczna)"),
    );
    assert_eq!(entry(&inspect(&folder, "a.frag"), "attributes", "styczna")["semantic"], "tangent");
}

#[test]
fn a_light_that_is_written_behind_the_mesh_is_said() {
    let folder = shaders("uniform float gain;", "c = vec3(gain * max(dot(normalize(N), vec3(0, 0, -1)), 0.0));");
    assert!(notes(&folder, "a.frag").contains("falls on the far side"));
}

#[test]
fn a_value_that_the_user_set_is_not_called_a_guess() {
    let folder = shaders("uniform float aa, bb;", "c = vec3(1e-6 * aa * bb * LAMBERT);");
    let said = notes(&folder, "a.frag --set aa=0.5");
    assert!(said.contains("only guessed 'bb'") && !said.contains("'aa'"), "{said}");
}

#[test]
fn a_light_that_the_shader_expects_far_away_is_moved_there_and_that_is_said() {
    let folder = shaders("", "c = vec3(LAMBERT / (0.02 * length(lightPos - P)));");
    assert!(notes(&folder, "a.frag").contains("multiplied 'lightPos' by"));
    let brightest = folder.render(&format!("a.frag {BALL}")).pixels().map(|pixel| pixel[0]).max().unwrap();
    assert!((60..=255).contains(&brightest), "{brightest}");
}

#[test]
fn a_light_with_a_value_in_the_shader_is_the_scenes_only_if_the_host_program_moves_it() {
    let folder = shaders("uniform vec3 sunPos = vec3(9, 9, 9);", "c = vec3(dot(N, normalize(sunPos - P)));");
    let sun = || entry(&inspect(&folder, "a.frag"), "uniforms", "sunPos");
    assert_eq!(numbers(&sun()["value"]), [9.0; 3]);
    assert!(sun()["because"].as_str().unwrap().contains("do not move it"));
    folder.write("main.cpp", "Shader s(\"a.vert\", \"a.frag\");\nvoid draw() { s.setVec3(\"sunPos\", orbit(time)); }");
    assert_ne!(numbers(&sun()["value"]), [9.0; 3]);
}

#[test]
fn a_uniform_may_have_another_type_in_a_stage_that_does_not_read_it() {
    let folder = shaders("uniform vec4 tint;", "c = tint.rgb * LAMBERT;");
    folder.write("a.vert", VERTEX.replace("out vec3", "uniform vec3 tint; out vec3"));
    assert!(notes(&folder, "a.frag").starts_with("a.vert:2:"));
    folder.write("a.vert", VERTEX.replace("out vec3", "uniform vec3 tint; out vec3").replace("* normal", "* tint"));
    assert!(folder.run("check a.frag").expect(1).err.contains("is a vec4 here, but a vec3"));
}

#[test]
fn a_number_may_stand_for_a_condition_with_a_warning_but_an_assignment_may_not() {
    let folder = shaders("uniform int wlacz;", "if (wlacz) c = vec3(0.2);");
    for (value, grey) in [(0, 0), (2, 51)] {
        assert_eq!(left_and_right(&folder.render(&format!("a.frag --set wlacz={value} {BALL}"))), [grey; 2]);
    }
    let said = folder.run("check a.frag").expect(0).err;
    assert!(said.starts_with("a.frag:4:33: warning") && said.contains("!= 0"), "{said}");
    for mistake in ["int k; if (k = 1) c = N;", "if (N) c = N;"] {
        shaders("", mistake).run("check a.frag").expect(1);
    }
}

#[test]
fn an_array_of_textures_with_no_length_gets_four() {
    let fragment = "#version 450\n#extension GL_EXT_nonuniform_qualifier : enable\n\
        layout(binding = 0) uniform sampler2D all[];\nlayout(location = 0) out vec4 o;\n\
        void main() { o = texture(all[nonuniformEXT(int(gl_FragCoord.x) / 24)], vec2(0.5)); }";
    let folder = Folder::with(&[("a.frag", fragment)]);
    assert!(folder.run("check a.frag").expect(0).err.contains("given 4 elements"));
    let picture = folder.render("a.frag --size 48x48 --texture all[0]=white --texture all[1]=black");
    assert_eq!(left_and_right(&picture), [255, 0]);
}

#[test]
fn a_function_that_can_end_without_a_return_is_drawn_with_a_warning() {
    let function = "uniform int k; vec3 pick() { if (k == 1) return vec3(0.2); else if (k == 2) return vec3(0.4); }";
    let folder = shaders(function, "c = pick();");
    assert_eq!(left_and_right(&folder.render(&format!("a.frag --set k=2 {BALL}"))), [102; 2]);
    let said = folder.run("check a.frag").expect(0).err;
    assert!(said.starts_with("a.frag:3:") && said.contains("without a 'return'"), "{said}");
    assert_eq!(shaders(&function.replace("if (k == 2)", ""), "c = pick();").run("check a.frag").expect(0).err, "");
}

#[test]
fn a_guess_that_blows_the_mesh_up_is_turned_down() {
    let folder = shaders("", "c = vec3(0.8 * max(dot(normalize(N), vec3(0.6, 0, 0.8)), 0.0));");
    folder.write(
        "a.vert",
        VERTEX
            .replace("out vec3", "uniform float zz; out vec3")
            .replace("(position,", "(position + 0.8 * zz * normal,"),
    );
    assert!(notes(&folder, "a.frag").contains("filled to its edges, so Surfel set 'zz'"));
}

#[test]
fn a_light_inside_the_mesh_is_suspected_and_an_instances_place_is_zero() {
    let folder = shaders("", "c = vec3(max(dot(normalize(N), -normalize(P)), 0.0));");
    assert!(notes(&folder, "a.frag").contains("every pixel is black, and no uniform places the light"));
    folder.write(
        "a.vert",
        VERTEX.replacen("normal;", "normal, cubePos;", 1).replace("(position,", "(position + cubePos,"),
    );
    assert_eq!(entry(&inspect(&folder, "a.frag"), "attributes", "cubePos")["semantic"], "zero");
}

/// A look-at matrix and `PROJECTION`, built from numbers as some courses have their students do.
const OWN_CAMERA: &str = "#version 150
in vec3 position, normal; uniform vec3 trans, cPosition, cLookAt, cUp; uniform float left, right, top, bottom, near, far;
out vec3 P, N;
void main() {
    vec3 w = normalize(cPosition - cLookAt), u = normalize(cross(cUp, w)), v = cross(w, u);
    P = position + trans; N = normal;
    vec3 e = (P - cPosition) * mat3(u, v, w);
    gl_Position = PROJECTION;
}";

#[test]
fn a_camera_that_the_shader_builds_from_numbers_is_the_scenes() {
    let body = "c = lightColor * (0.2 + 0.6 * LAMBERT);";
    let folder = shaders("", body);
    let flags = "a.frag --size 64x48 --msaa 1 --background 0,0,0 --eye 1,2,3";
    let with_matrices = folder.render(flags);

    let frustum = "vec4(2.0 * near / (right - left) * e.x, 2.0 * near / (top - bottom) * e.y, \
                   (-(far + near) * e.z - 2.0 * far * near) / (far - near), -e.z)";
    folder.write("a.vert", OWN_CAMERA.replace("PROJECTION", frustum));
    let built = folder.render(flags);
    let differing = built.pixels().zip(with_matrices.pixels()).filter(|(a, b)| a[0].abs_diff(b[0]) > 2).count();
    assert!(differing < 5 && built.get_pixel(32, 24)[0] > 40, "{differing} pixels differ");

    let parallel = "vec4(2.0 / (right - left) * e.x, 2.0 / (top - bottom) * e.y, -e.z / (far - near), 1.0)";
    folder.write("a.vert", OWN_CAMERA.replace("PROJECTION", parallel));
    let ball = folder.render(&format!("a.frag {BALL}"));
    assert!(ball.get_pixel(24, 24)[0] > 40 && ball.get_pixel(24, 2)[0] == 0);
}

#[test]
fn a_meshs_baked_occlusion_starts_at_one() {
    let folder = shaders("in float open;", "c = open * lightColor * LAMBERT;");
    let vertex = VERTEX.replace("out vec3 P, N;", "out vec3 P, N; in float vAO; out float open;");
    folder.write("a.vert", vertex.replace("N = mat3", "open = vAO; N = mat3"));
    assert_eq!(notes(&folder, "a.frag"), "");
}

#[test]
fn lighting_that_is_overwritten_is_named_before_a_normal_map() {
    let declarations = "uniform sampler2D normalMap;";
    let folder = shaders(declarations, "c = lightColor * LAMBERT; c = texture(normalMap, P.xy).rgb * P.y;");
    assert!(notes(&folder, "a.frag").contains("the colour that it writes last is not made from it"));
}

#[test]
fn a_highlight_alone_is_not_brightened_until_it_covers_the_ball() {
    let highlight = "dot(reflect(normalize(P - lightPos), normalize(N)), normalize(viewPos - P))";
    let folder = shaders("uniform vec3 viewPos;", &format!("c = 0.5 * lightColor * pow(max({highlight}, 0.0), 16.0);"));
    let colour = entry(&inspect(&folder, "a.frag"), "uniforms", "lightColor");
    assert_eq!((numbers(&colour["value"])[0], &colour["guessed"]), (1.0, &Value::Bool(false)));
}

#[test]
fn an_attribute_called_a_colour_is_the_normal_only_where_it_is_used_as_one() {
    let folder = shaders("", "c = lightColor * LAMBERT;");
    let vertex = VERTEX.replace("normal", "colAttr");
    folder.write("a.vert", &vertex);
    assert_eq!(entry(&inspect(&folder, "a.frag"), "attributes", "colAttr")["semantic"], "normal");

    let folder = shaders("", "c = vec3(dot(N, vec3(0.3, 0.6, 0.1)));");
    folder.write("a.vert", vertex.replace("mat3(model) * colAttr", "colAttr"));
    assert_eq!(entry(&inspect(&folder, "a.frag"), "attributes", "colAttr")["semantic"], "color");
}

/// How bright the ball's left and right are under one light on its right.
fn under_light_on_right(folder: &Folder, kind: &str) -> [u8; 2] {
    let light = format!("scene.lights = [{{ kind = '{kind}', position = [2, 0, 1.5], direction = [-2, 0, -1.5] }}]");
    folder.write("surfel.toml", format!("version = 2\n[[program]]\nvertex = 'a.vert'\nfragment = 'a.frag'\n{light}"));
    left_and_right(&folder.render(&format!("surfel.toml {BALL}")))
}

fn assert_lit_from_right(folder: &Folder, kind: &str) {
    let [left, right] = under_light_on_right(folder, kind);
    assert!(u32::from(right) > u32::from(left) + 50, "{left} {right}");
}

#[test]
fn a_direction_whose_dot_product_is_negated_points_away_from_the_light() {
    for dot in ["max(-dot(N, way), 0.0)", "-clamp(dot(N, way), -1.0, 0.0)", "abs(min(dot(way, N), 0.0))"] {
        assert_lit_from_right(&shaders("uniform vec3 way;", &format!("c = vec3(0.8 * {dot});")), "directional");
    }
}

#[test]
fn the_first_light_that_the_shader_reads_is_the_scenes_first() {
    let body = "c = 0.8 * lamps[2].color * max(dot(N, normalize(lamps[2].position - P)), 0.0);";
    assert_lit_from_right(&shaders("struct Lamp { vec3 position, color; }; uniform Lamp lamps[4];", body), "point");
}

#[test]
fn a_name_gives_way_to_a_use_as_a_colour_or_an_exponent() {
    let body = "c = 0.5 * lightPosColor * (LAMBERT + pow(LAMBERT, lightSpecularPower));";
    let inspected = inspect(&shaders("uniform vec3 lightPosColor; uniform float lightSpecularPower;", body), "a.frag");
    let bindings =
        ["lightPosColor", "lightSpecularPower"].map(|name| entry(&inspected, "uniforms", name)["binding"].clone());
    assert_eq!(bindings, ["light.color", "material.shininess"]);
}

#[test]
fn a_material_may_come_in_attributes() {
    let body = "c = ka + 0.5 * kd * LAMBERT + ks * pow(LAMBERT, power);";
    let folder = shaders("in vec3 ka, kd, ks; in float power;", body);
    let declarations = "in vec3 ambient, diffuse, specular, emissiveColor, facenormal; in float shininess;
        out vec3 P, N, ka, kd, ks; out float power;";
    let passing =
        "ka = ambient + emissiveColor; kd = diffuse; ks = specular; power = shininess; N = 0.5 * facenormal + 0.5 *";
    folder.write("a.vert", VERTEX.replace("out vec3 P, N;", declarations).replace("N =", passing));
    let light = "scene.lights = [{ kind = 'point', position = [0, 0, 9] }]";
    folder.write("surfel.toml", format!("version = 2\n[[program]]\nvertex = 'a.vert'\nfragment = 'a.frag'\n{light}"));
    let picture = folder.render(&format!("surfel.toml {BALL}"));
    // Half the radius out, the cosine is about 0.88, whose 32nd power is all but 0: 0.15 + 0.5 * 0.88.
    assert_eq!(picture.get_pixel(24, 24).0, [255; 3]);
    assert!(picture.get_pixel(35, 24)[0].abs_diff(150) < 12, "{:?}", picture.get_pixel(35, 24));
}

#[test]
fn colours_that_are_multiplied_in_two_matrices_are_no_light() {
    let body = "c = matrixCompMult(K_materials, I_light) * vec3(LAMBERT, 0.0, 0.2);";
    assert_lit_from_right(&shaders("uniform mat3 K_materials, I_light;", body), "point");
}

#[test]
fn a_position_that_stands_for_a_direction_has_unit_length() {
    let folder = shaders("", "c = vec3(0.8 * max(dot(normalize(N), lightPos), 0.0));");
    under_light_on_right(&folder, "point");
    let way = numbers(&entry(&inspect(&folder, "."), "uniforms", "lightPos")["value"]);
    assert!((way[0] - 0.8).abs() < 1e-6 && (way[2] - 0.6).abs() < 1e-6, "{way:?}");
}

#[test]
fn lighting_under_both_fog_and_too_much_ambient_light_is_found() {
    let body = "c = mix(vec3(0.5), lift + 0.6 * lightColor * LAMBERT, clamp(zz - 50.0, 0.0, 1.0));";
    let folder = shaders("uniform float zz; uniform vec3 lift;", body);
    folder.write("main.cpp", "Shader s(\"a.vert\", \"a.frag\");\ns.setVec3(\"lift\", 1.0f, 1.0f, 1.0f);");
    assert_lit_from_right(&folder, "point");
}

#[test]
fn lighting_that_a_zero_takes_out_is_said_and_a_choice_of_colours_is_not_called_overwritten() {
    let said = notes(&shaders("", "c = mix(lightColor * LAMBERT, 0.5 + 0.4 * N, 1.0);"), "a.frag");
    assert!(said.contains("moving 'lightPos' changes nothing"), "{said}");
    let said = notes(&shaders("", "c = LAMBERT > 2.0 ? vec3(0.9, 0.8, 0.1) : vec3(0.3, 0.2, 0.1);"), "a.frag");
    assert!(said.contains("flat") && !said.contains("not made from it"), "{said}");
}

#[test]
fn the_camera_stays_in_world_space_where_the_shader_measures_to_it_there() {
    let body = "c = vec3(0.6 * max(dot(N, normalize(lightPos - E)), 0.0) + 0.05 * length(viewPos - P));";
    let folder = shaders("in vec3 E; uniform vec3 viewPos;", body);
    folder.write("a.vert", VERTEX.replace("P, N;", "P, N, E;").replace("N =", "E = vec3(view * vec4(P, 1)); N ="));
    let inspected = inspect(&folder, "a.frag --eye 1,2,3");
    assert_eq!(inspected["conventions"]["space"], "eye");
    assert_eq!(numbers(&entry(&inspected, "uniforms", "viewPos")["value"]), [1.0, 2.0, 3.0]);
}

#[test]
fn a_lights_colour_that_the_shader_starts_at_zero_is_the_scenes() {
    let folder =
        shaders("uniform vec3 lampColors[2] = vec3[](vec3(0), vec3(0));", "c = 0.8 * lampColors[0] * LAMBERT;");
    assert_eq!(entry(&inspect(&folder, "a.frag"), "uniforms", "lampColors[0]")["binding"], "light.color");
}

#[test]
fn a_black_picture_names_a_uniform_even_if_another_value_is_too_bright() {
    let folder = shaders("uniform float zz = 0.001;", "c = vec3(4.0 * floor(zz) * LAMBERT);");
    assert!(notes(&folder, "a.frag").contains("another value of 'zz'"));
}
