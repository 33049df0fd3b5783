//! What hosts add to a shader's text, and the small inputs in `tests/faults` that concern the compiler.

use serde_json::Value;

use crate::support::{Folder, fragment, in_repository, numbers, run, surfel};

/// At the centre of a small picture.
#[track_caller]
fn colour(folder: &Folder, arguments: &str) -> [u8; 3] {
    folder.render(&format!("{arguments} --size 16x16 --msaa 1")).get_pixel(8, 8).0
}

fn diagnostics(folder: &Folder, arguments: &str) -> Vec<Value> {
    folder.run(&format!("check --json {arguments}")).json()["diagnostics"].as_array().unwrap().clone()
}

#[track_caller]
fn assert_says(diagnostic: &Value, severity: &str, line: u32, words: &str) {
    let is_placed = diagnostic["severity"] == severity && diagnostic["line"] == line;
    assert!(is_placed && diagnostic.to_string().contains(words), "{diagnostic}");
}

fn fault(path: &str) -> Folder {
    let text = std::fs::read_to_string(in_repository("tests/faults").join(path)).unwrap();
    Folder::with(&[(path.rsplit('/').next().unwrap(), &text)])
}

#[test]
fn the_preprocessor_accepts_what_mesa_does() {
    for name in ["pp-cont", "pp-defined-macro", "pp-line"] {
        assert_eq!(colour(&fault(&format!("{name}/a.frag")), "a.frag"), [255, 0, 0], "{name}");
    }
    let renumbered = Folder::with(&[("a.frag", &fragment("#line 100", "color = absent;"))]);
    assert_says(&diagnostics(&renumbered, "a.frag")[0], "error", 5, "absent");
}

#[test]
fn the_preprocessor_warns_of_what_mesa_rejects() {
    assert_says(&diagnostics(&fault("pp-else-else/a.frag"), "a.frag")[0], "warning", 5, "follows an '#else'");
    assert_says(&diagnostics(&fault("pp-require/a.frag"), "a.frag")[0], "warning", 3, "GL_FOO_nothing");
}

#[test]
fn early_wgsl_is_told_the_new_syntax() {
    assert_says(&diagnostics(&fault("old-wgsl/s.wgsl"), "s.wgsl")[0], "error", 2, "now written with '@'");
}

#[test]
fn a_shadered_projects_ipaths_are_include_folders() {
    let ran = run(surfel(&in_repository("tests/faults/sprj-ipaths")).args(["check", "a.sprj", "--json"])).expect(0);
    assert!(!ran.out.contains("k.glsl"), "{}", ran.out);
}

#[test]
fn a_shadered_passes_active_macros_are_defined() {
    let macros = "<define name='RED' active='true'>0.2</define> <define name='ON'/>\n\
        <define name='OFF' active='false'>1</define> <define name='2nd'>1</define>";
    let project = format!(
        "<project version='2'><pipeline><pass name='P'><shader type='ps' path='a.frag'/><macros>{macros}</macros>\
         <items><item type='geometry'><type>Cube</type></item></items></pass></pipeline></project>"
    );
    let body = "color = vec4(RED, 0, 0, 1);\n#if defined(ON) && !defined(OFF)\ncolor.g = 1.0;\n#endif";
    let folder = Folder::with(&[("a.sprj", &project), ("a.frag", &fragment("", body))]);
    assert_eq!(colour(&folder, "a.sprj"), [51, 255, 0]);
    let said = folder.run("check a.sprj").expect(0).err;
    assert!(said.starts_with("a.sprj:2:") && said.contains("'2nd' is not a macro's name"), "{said}");
}

#[test]
fn a_hosts_macro_keeps_its_whole_value() {
    let shader = fragment("", "float gain = GAIN; color = vec4(0.2 * abs(gain), gain < 0.0, 0, 1);");
    let folder = Folder::with(&[("a.frag", &shader)]);
    let host = |value| folder.write("main.cpp", format!("auto GAIN = {value};\nload(\"a.frag\", \"GAIN\");\n"));
    for (value, red, green) in
        [("2u", 102, 0), ("0.6f", 31, 0), ("-3", 153, 255), ("0x4", 204, 0), ("2e-1", 10, 0), ("1 /* or 2 */", 51, 0)]
    {
        host(value);
        assert_eq!(colour(&folder, "a.frag"), [red, green, 0], "{value}");
    }
    host("2 * 2");
    assert!(folder.run("check a.frag").expect(1).err.contains("--define GAIN="));
}

#[test]
fn constants_may_be_infinite_or_no_number() {
    let declarations =
        "const float INF = 1.0 / 0.0; const vec2 ENDS[2] = vec2[](vec2(-INF, 0), vec2(INF)); float far = 1e39;";
    let body = "int i = int(gl_FragCoord.x > 99.0);\n\
        color = vec4(isinf(far) && ENDS[i].x < -3e38, isnan(0.0 / 0.0 + gl_FragCoord.x), min(INF, gl_FragCoord.w * 0.2), 1);";
    assert_eq!(colour(&Folder::with(&[("a.frag", &fragment(declarations, body))]), "a.frag"), [255, 255, 51]);
}

#[test]
fn geometric_functions_take_scalars() {
    let body = "float one = gl_FragCoord.w;\n\
        color = vec4(-refract(-one, one, 0.5) * 0.2, distance(one, 0.6) * length(-one), -normalize(-3.0 * one), 1);";
    assert_eq!(colour(&Folder::with(&[("a.frag", &fragment("", body))]), "a.frag"), [51, 102, 255]);
}

#[test]
fn a_stray_brace_or_statement_is_reported_where_it_stands() {
    let cases = [
        ("    if (true)\n        color.x = 1.0;\n    }\n    color.y = 1.0;", 7, "closes the '{' of line 4"),
        ("    color.x = 1.0;\n}", 7, "closes nothing"),
        ("    if (true) {\n        color.x = 1.0;\n    color.y = 1.0;", 5, "never closed"),
        ("}\ncolor = vec4(1);\nvoid f() {", 6, "outside any function"),
    ];
    for (body, line, words) in cases {
        let found = diagnostics(&Folder::with(&[("a.frag", &fragment("", body))]), "a.frag");
        assert_eq!(found.len(), 1, "{found:?}");
        assert_says(&found[0], "error", line, words);
    }
}

#[test]
fn an_undefined_macro_names_the_flag_that_defines_it() {
    let text = fragment("uniform float weights[TAPS];", "color = vec4(0.1 * float(weights.length()), 0, 0, 1);");
    let folder = Folder::with(&[("a.frag", &text)]);
    assert_says(&diagnostics(&folder, "a.frag")[0], "error", 3, "--define TAPS=4");
    assert_eq!(colour(&folder, "a.frag --define TAPS=4"), [102, 0, 0]);
    assert!(folder.run("check a.frag --define 4=TAPS").expect(2).err.contains("not a macro's name"));
    assert!(folder.run("check a.frag --include-dir absent").expect(2).err.contains("absent"));
}

#[test]
fn an_export_keeps_its_macros_and_what_it_includes() {
    let text = fragment("#include <red.glsl>\n#include \"green.glsl\"", "color = vec4(RED, GREEN, BLUE, 1);");
    let folder = Folder::with(&[
        ("course/work/a.frag", &text),
        ("course/near/green.glsl", "#define GREEN 0.4"),
        ("library/red.glsl", "#define RED 0.2"),
    ]);
    folder.run("export course/work/a.frag --include-dir library --define BLUE -o packed").expect(0);
    for source in ["course", "library"] {
        std::fs::remove_dir_all(folder.path(source)).unwrap();
    }
    assert!(folder.read("packed/surfel.toml").starts_with("version = 2"));
    assert_eq!(diagnostics(&folder, "packed"), Vec::<Value>::new());
    assert_eq!(colour(&folder, "packed"), [51, 102, 255]);
    assert_eq!(colour(&folder, "packed --define BLUE=0"), [51, 102, 0]);
}

const THREE_VERTEX: &str = "#include <common>
#include <normal_pars_vertex>
#include <fog_pars_vertex>
out vec3 place;
void main() {
    #include <beginnormal_vertex>
    #include <defaultnormal_vertex>
    #include <normal_vertex>
    #include <begin_vertex>
    #include <project_vertex>
    place = mvPosition.xyz;
}";

#[test]
fn every_function_of_threes_chunks_compiles_as_webgl_2() {
    let fragment = "#include <common>\n#include <packing>\n#include <bsdfs>\n#include <lights_pars_begin>
        #include <normal_pars_fragment>\n#include <shadowmask_pars_fragment>
        varying vec3 place; uniform sampler2D map;
        void main() {
            #include <normal_fragment_begin>
            IncidentLight light; ReflectedLight sum; GeometricContext context;
            getDirectionalLightInfo(directionalLights[0], light);
            getPointLightInfo(pointLights[0], place, light);
            getSpotLightInfo(spotLights[0], place, light);
            vec3 rest = getHemisphereLightIrradiance(hemisphereLights[0], normal) + getAmbientLightIrradiance(ambientLightColor)
                + BRDF_Lambert(normal) + BRDF_BlinnPhong(normal, normal, normal, normal, PI) + cameraPosition
                + transformDirection(normal, viewMatrix) + inverseTransformDirection(normal, viewMatrix)
                + unpackRGBToNormal(packNormalToRGB(normal)) + texture2D(map, equirectUv(normal)).rgb
                + rand(place.xy) * pow3(pow4(max3(normal))) * average(place) * luminance(place) * getShadowMask();
            float depth = unpackRGBAToDepth(packDepthToRGBA(0.2));
            float z = perspectiveDepthToViewZ(viewZToPerspectiveDepth(-4.0, 1.0, 9.0), 1.0, 9.0);
            float same = orthographicDepthToViewZ(viewZToOrthographicDepth(z, 1.0, 9.0), 1.0, 9.0);
            pc_fragColor = sRGBToLinear(vec4(depth, -0.1 * same, saturate(7.0), 1.0));
            #include <colorspace_fragment>
        }";
    let folder = Folder::with(&[("a.vert", THREE_VERTEX), ("a.frag", fragment)]);
    let found = diagnostics(&folder, "a.frag");
    assert!(found.iter().all(|found| found["message"].as_str().unwrap().contains("three.js")), "{found:#?}");
    assert_eq!(colour(&folder, "a.frag --mesh sphere"), [51, 102, 255]);
}

#[test]
fn threes_normal_matrix_leads_to_eye_space_whatever_else_the_shader_uses() {
    let vertex = "varying vec3 n; void main() { n = normalMatrix * normal;
        gl_Position = projectionMatrix * viewMatrix * modelMatrix * vec4(position, 1.0); }";
    let fragment = "varying vec3 n; void main() { gl_FragColor = vec4(n, 1.0); }";
    let folder = Folder::with(&[("a.vert", vertex), ("a.frag", fragment)]);
    let [red, _, blue] = colour(&folder, "a.frag --mesh sphere --eye 3,0,0");
    assert!(red < 40 && blue > 240, "{red} {blue}");
}

#[test]
fn a_toy_with_a_plain_main_gets_its_inputs_sliders_and_images() {
    let text = "#iChannel0 \"file://two.png\"\n#iChannel0::MagFilter \"Nearest\"\n#iChannel0::WrapMode \"Clamp\"\n\
        #iUniform color3 tint = color3(0.4)\n\
        void main() { gl_FragColor = vec4(texture2D(iChannel0, vec2(1.2, 0.5)).r, tint.g, iResolution.x / 16.0, 1.0); }";
    let folder = Folder::with(&[("toy.glsl", text)]);
    image::RgbImage::from_raw(2, 1, vec![0, 0, 0, 51, 0, 0]).unwrap().save(folder.path("two.png")).unwrap();
    assert_eq!(diagnostics(&folder, "toy.glsl"), Vec::<Value>::new());
    assert_eq!(colour(&folder, "toy.glsl"), [51, 102, 255]);
    let uniforms = folder.run("inspect toy.glsl --json").expect(0).json()["uniforms"].clone();
    let tint = uniforms.as_array().unwrap().iter().find(|uniform| uniform["name"] == "tint").unwrap();
    assert_eq!(numbers(&tint["value"]), [0.4; 3]);
}

#[test]
fn a_p5_sketch_that_turns_its_image_over_shows_it_upright() {
    let vertex = "attribute vec3 aPosition; attribute vec2 aTexCoord; varying vec2 v;
        void main() { v = aTexCoord; vec4 p = vec4(aPosition, 1.0); p.xy = p.xy * 2.0 - 1.0; gl_Position = p; }";
    let fragment = "precision mediump float; varying vec2 v; uniform sampler2D tex0;
        void main() { gl_FragColor = texture2D(tex0, vec2(v.x, 1.0 - v.y)); }";
    let folder = Folder::with(&[("a.vert", vertex), ("a.frag", fragment)]);
    image::RgbImage::from_raw(1, 2, vec![255, 0, 0, 0, 0, 255]).unwrap().save(folder.path("red-on-top.png")).unwrap();
    let picture = folder.render("a.frag --size 16x16 --texture red-on-top.png --filter nearest");
    assert_eq!([picture.get_pixel(1, 1).0, picture.get_pixel(14, 14).0], [[255, 0, 0], [0, 0, 255]]);
}

#[test]
fn a_header_for_the_host_to_fill_in_and_webpacks_import() {
    let text = "OF_GLSL_SHADER_HEADER\n@import ./lib/tint;\nout vec4 o;\nvoid main() { o = TINT; }";
    let folder = Folder::with(&[("a.frag", text), ("lib/tint.glsl", "const vec4 TINT = vec4(0.2, 0.4, 0.6, 1);")]);
    assert_eq!(folder.render("a.frag --size 4x4").get_pixel(0, 0).0, [51, 102, 153]);
    assert!(folder.run("check a.frag").expect(0).err.contains("a.frag:1:1: warning: 'OF_GLSL_SHADER_HEADER'"));
}

#[test]
fn the_same_declarations_are_included_once_and_statements_each_time() {
    let text = "#version 330\n#include \"step.glsl\"\n#include \"step.glsl\"\nout vec4 o;\n\
        void main() { o = vec4(0);\n#include \"add.glsl\"\n#include \"add.glsl\"\n}";
    let folder =
        Folder::with(&[("a.frag", text), ("step.glsl", "float one() { return 0.2; }"), ("add.glsl", "o += one();")]);
    assert_eq!(folder.render("a.frag --size 4x4").get_pixel(0, 0).0, [102; 3]);
    assert!(
        folder.run("check a.frag").expect(0).err.contains("a.frag:3:10: warning: 'step.glsl' has no include guard")
    );
}
