//! Advice on the usual mistakes in lighting: where it is given, where it is not, and how it is turned off.
//!
//! A `§` in a shader stands just before the place at which a warning is wanted.

use serde_json::Value;

use crate::support::{Folder, in_repository, run, surfel};

const RIGHT_VERTEX: &str = "N = mat3(model) * normal;";
const RIGHT_FRAGMENT: &str = "c += k * max(dot(n, l), 0.0);";

/// The file, line, column and rule of each piece of advice.
type Advice = Vec<(String, u64, u64, String)>;

fn advice_in(report: &Value) -> Advice {
    let of = |found: &Value| {
        let (_, rule) = found["message"].as_str()?.strip_suffix(']')?.rsplit_once('[')?;
        let file = found["file"].as_str()?.rsplit(['/', '\\']).next()?;
        Some((file.to_owned(), found["line"].as_u64()?, found["column"].as_u64()?, rule.to_owned()))
    };
    report["diagnostics"].as_array().unwrap().iter().filter_map(of).collect()
}

fn rules(folder: &Folder, command: &str) -> Vec<String> {
    let report = folder.run(&format!("{command} --json")).expect(0).json();
    advice_in(&report).into_iter().map(|(.., rule)| rule).collect()
}

struct Shaders(Vec<(&'static str, String)>);

fn glsl(in_vertex: &str, declarations: &str, in_fragment: &str) -> Shaders {
    let vertex = format!(
        "#version 330 core
in vec3 position, normal; uniform mat4 model, view, projection, normalMatrix; uniform vec3 lightPos;
out vec3 P, N; flat out vec3 F; out float shade;
void main() {{
    P = vec3(model * vec4(position, 1)); F = normalize(mat3(model) * normal); shade = 1.0;
    {in_vertex}
    gl_Position = projection * view * model * vec4(position, 1);
}}"
    );
    let fragment = format!(
        "#version 330 core
in vec3 P, N; flat in vec3 F; in float shade; out vec4 o;
uniform vec3 lightPos, viewPos, k, ambient; uniform float shininess; uniform mat4 view;
{declarations}
void main() {{
    vec3 n = normalize(N), l = normalize(lightPos - P), v = normalize(viewPos - P), c = ambient;
    {in_fragment}
    o = vec4(c, 1);
}}"
    );
    Shaders(vec![("a.vert", vertex), ("a.frag", fragment)])
}

fn fragment(body: &str) -> Shaders {
    glsl(RIGHT_VERTEX, "", body)
}

fn wgsl(normal: &str, in_fragment: &str) -> Shaders {
    let marks_axis = if in_fragment.contains("AXIS_IS_UNREAD") { "§" } else { "" };
    let text = format!(
        "struct Camera {{ model: mat4x4f, view: mat4x4f, projection: mat4x4f, camera_position: vec3f }}
struct Light {{ position: vec3f, {marks_axis}direction: vec3f, color: vec3f, cutoff: f32 }}
@group(0) @binding(0) var<uniform> u: Camera;
@group(0) @binding(1) var<uniform> light: Light;
struct Out {{ @builtin(position) clip: vec4f, @location(0) p: vec3f, @location(1) n: vec3f,
    @location(2) @interpolate(flat) f: vec3f }}
@vertex fn vs(@location(0) position: vec3f, @location(1) normal: vec3f) -> Out {{
    let world = u.model * vec4f(position, 1.0);
    let n = ({normal}).xyz;
    return Out(u.projection * u.view * world, world.xyz, n, normalize(n));
}}
@fragment fn fs(in: Out) -> @location(0) vec4f {{
    let n = normalize(in.n); let l = normalize(light.position - in.p); let v = normalize(u.camera_position - in.p);
    let k = light.color; var c = vec3f(0.1);
    {in_fragment}
    return vec4f(c, 1.0);
}}"
    );
    Shaders(vec![("a.wgsl", text)])
}

fn wgsl_fragment(body: &str) -> Shaders {
    wgsl("u.model * vec4f(normal, 0.0)", body)
}

impl Shaders {
    fn folder(&self) -> Folder {
        let folder = Folder::with(&[]);
        self.0.iter().for_each(|(name, text)| folder.write(name, text.replace('§', "")));
        folder
    }

    fn marked(&self, rule: &str) -> Advice {
        let mut marked = Vec::new();
        for (name, text) in &self.0 {
            for (line, text) in (1..).zip(text.lines()) {
                marked.extend(text.find('§').map(|at| (name.to_string(), line, at as u64 + 1, rule.to_owned())));
            }
        }
        marked
    }
}

/// Each program gets this rule's warning at its marks, and no other advice.
#[track_caller]
fn assert_advice(rule: &str, programs: impl IntoIterator<Item = Shaders>) {
    let mut faults = Vec::new();
    for (index, shaders) in programs.into_iter().enumerate() {
        let names: Vec<&str> = shaders.0.iter().map(|(name, _)| *name).collect();
        let given = advice_in(&shaders.folder().run(&format!("check --json {}", names.join(" "))).expect(0).json());
        if given != shaders.marked(rule) {
            faults.push(format!("program {index}: wanted {:?}, got {given:?}", shaders.marked(rule)));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_interpolated_normal_must_be_normalised() {
    let lambert = "float lambert(vec3 a, vec3 b) { return max(dot(normalize(a), b), 0.0); }";
    assert_advice(
        "unnormalised-normal",
        [
            fragment("c += k * max(§dot(N, l), 0.0);"),
            fragment("c += k * max(dot(n, l), 0.0) + k * max(§dot(normalize(l + v), N), 0.0);"),
            fragment("c += k * pow(max(dot(§reflect(-l, N), v), 0.0), shininess);"),
            fragment("vec3 m = gl_FrontFacing ? N : -N; c += k * max(§dot(m, l), 0.0);"),
            glsl("N = normalize(mat3(model) * normal);", "", "c += k * max(§dot(N, l), 0.0);"),
            glsl(RIGHT_VERTEX, "float f(vec3 a, vec3 b) { return max(§dot(a, b), 0.0); }", "c += k * f(N, l);"),
            wgsl_fragment("c += k * max(§dot(in.n, l), 0.0);"),
            fragment(RIGHT_FRAGMENT),
            glsl(RIGHT_VERTEX, lambert, "c += k * lambert(N, l);"),
            fragment("c += k * max(dot(F, l), 0.0);"),
            fragment("c += k * max(dot(N / length(N), l), 0.0);"),
            fragment("c += k * max(dot(N, l) / length(N), 0.0);"),
            fragment("c += k * max(dot(N * inversesqrt(dot(N, N)), l), 0.0);"),
            fragment("if (dot(N, l) > 0.0) c += k * dot(n, l);"),
            fragment("c = 0.5 * N + 0.5;"),
            glsl("N = F; shade = max(dot(F, normalize(lightPos - P)), 0.0);", "", "c += k * shade;"),
            wgsl_fragment("c += k * max(dot(in.f, l), 0.0);"),
        ],
    );
}

#[test]
fn a_dot_product_that_lights_must_be_clamped() {
    let lights = "uniform vec3 lightDirections[3];";
    let sum = "c = vec3(0); for (int i = 0; i < 3; i++) c += k * §dot(n, -lightDirections[i]);";
    let faulty = [
        fragment("c += k * §dot(n, l);"),
        fragment("float d = §dot(l, n); c = clamp(c + d * k, 0.0, 1.0);"),
        fragment("c += k * max(dot(n, l), 0.0) + k * §dot(n, normalize(vec3(1, 2, 3)));"),
        glsl(RIGHT_VERTEX, lights, sum),
        glsl("N = F; shade = §dot(F, normalize(lightPos - P));", "", "c += k * shade;"),
        wgsl_fragment("c += k * §dot(n, l);"),
    ];
    let right = [
        "c += k * clamp(dot(n, l), 0.0, 1.0);",
        "c += max(k * dot(n, l), vec3(0));",
        "float d = dot(n, l); if (d < 0.0) d = 0.0; c += k * d;",
        "if (dot(n, lightPos - P) > 0.0) c += k * dot(n, l);",
        "float d = dot(n, l); c += k * (d > 0.0 ? d : 0.0);",
        "float d = dot(n, l); c += k * d * step(0.0, d);",
        "c += k * abs(dot(n, l));",
        "float d = dot(n, l); c += k * 0.5 * (d + abs(d));",
        "c = max(ambient + k * dot(n, l), ambient);",
        "c += k * 0.5 * dot(n, l) + k * 0.5;",
        "c += k * (0.5 * dot(n, l) + 0.5);",
        "c += k * (dot(n, l) + shininess) / (1.0 + shininess);",
        "c += k * (dot(n, l) > 0.5 ? 1.0 : 0.3);",
        "c += k * smoothstep(0.0, 0.1, dot(n, l));",
        "c += k * (1.0 - dot(n, v));",
        "float d = dot(n, l); c += k * d * d;",
        "c += k * max(dot(2.0 * dot(n, l) * n - l, v), 0.0);",
        "c += k * dot(n, vec3(0, 1, 0));",
        "c = k * dot(n, l);",
    ];
    let right_wgsl = ["c += k * saturate(dot(n, l));", "let d = dot(n, l); c += k * select(0.0, d, d > 0.0);"];
    assert_advice("unclamped-dot", faulty.into_iter().chain(right.map(fragment)).chain(right_wgsl.map(wgsl_fragment)));
}

#[test]
fn pow_must_not_be_given_a_negative() {
    let bodies = [
        "c += k * §pow(dot(reflect(-l, n), v), shininess);",
        "c += k * max(§pow(dot(n, normalize(l + v)), 32.0), 0.0);",
        "if (dot(n, l) > 0.0) c += k * §pow(dot(reflect(-l, n), v), shininess);",
        "c += k * pow(max(dot(reflect(-l, n), v), 0.0), shininess);",
        "float s = dot(reflect(-l, n), v); if (s > 0.0) c += k * pow(s, shininess);",
        "if (dot(n, l) > 0.0) c += k * pow(dot(n, normalize(l + v)), shininess);",
        "c += k * pow(abs(dot(n, l)), shininess);",
        "c += k * pow(1.0 - dot(n, v), 5.0);",
        "c += k * pow(0.5 + 0.5 * dot(n, l), 3.0);",
        "c += k * pow(dot(n, l), 2.0);",
        "float unused = pow(dot(reflect(-l, n), v), shininess);",
    ];
    let in_wgsl = wgsl_fragment("c += k * §pow(dot(reflect(-l, n), v), 16.0);");
    assert_advice("negative-pow", bodies.map(fragment).into_iter().chain([in_wgsl]));
}

#[test]
fn vectors_that_meet_must_be_in_one_space() {
    let marked = "c += k * max(§dot(n, l), 0.0);";
    let all_in_eye_space = "N = mat3(view * model) * normal; P = vec3(view * vec4(P, 1));";
    let eye_light = "vec3 e = normalize((view * vec4(lightPos, 1)).xyz §- P); c += k * max(dot(n, e), 0.0);";
    assert_advice(
        "mixed-spaces",
        [
            glsl("N = mat3(view * model) * normal;", "", marked),
            glsl("N = mat3(transpose(inverse(view * model))) * normal;", "", marked),
            glsl("N = normal;", "", marked),
            glsl("N = F; P = (projection * view * vec4(P, 1)).xyz;", "", marked),
            fragment(eye_light),
            wgsl("u.view * u.model * vec4f(normal, 0.0)", marked),
            glsl(all_in_eye_space, "", RIGHT_FRAGMENT),
            glsl(all_in_eye_space, "", &eye_light.replace('§', "")),
            glsl("N = normal; P = position;", "", RIGHT_FRAGMENT),
            glsl("N = mat3(normalMatrix) * normal;", "", RIGHT_FRAGMENT),
            glsl("N = normal * inverse(mat3(model));", "", RIGHT_FRAGMENT),
            glsl("N = transpose(mat3(view)) * (mat3(view * model) * normal);", "", RIGHT_FRAGMENT),
        ],
    );
}

#[test]
fn a_normal_must_not_be_moved_as_a_point() {
    let bodies = [
        "N = vec3(model §* vec4(normal, 1.0));",
        "vec4 whole = vec4(normalize(normal), 1); N = (model §* whole).xyz;",
        "N = (model §* vec4(normal * 2.0, 1.0)).xyz;",
        "N = (model * vec4(normal, 0.0)).xyz;",
        "vec4 whole = vec4(normal, 1); whole.w = 0.0; N = (model * whole).xyz;",
        "N = (transpose(inverse(model)) * vec4(normal, 1.0)).xyz;",
        "N = (normalMatrix * vec4(normal, 1.0)).xyz;",
        "N = (mat4(mat3(model)) * vec4(normal, 1.0)).xyz;",
        "N = (model * vec4(position + normal, 1.0)).xyz - P;",
        "N = (model * vec4(normal, 1.0) - model * vec4(0, 0, 0, 1)).xyz;",
    ];
    let in_wgsl = wgsl("u.model §* vec4f(normal, 1.0)", RIGHT_FRAGMENT);
    assert_advice("normal-as-point", bodies.map(|body| glsl(body, "", RIGHT_FRAGMENT)).into_iter().chain([in_wgsl]));
}

#[test]
fn a_lights_direction_must_not_be_moved_as_a_point() {
    let lit_by = |way: &str| {
        let body = format!("c += k * max(dot(n, normalize(({way}).xyz)), 0.0);");
        glsl("N = mat3(view * model) * normal;", "uniform vec3 sunDir;", &body)
    };
    assert_advice("normal-as-point", ["view §* vec4(-sunDir, 1.0)", "view * vec4(-sunDir, 0.0)"].map(lit_by));
}

#[test]
fn an_angle_must_not_be_compared_with_a_cosine() {
    let spot = |body: &str| {
        let body = format!("float t = dot(-l, normalize(spotDirection)); {body}");
        glsl(RIGHT_VERTEX, "uniform vec3 spotDirection; uniform float cutoffAngle;", &body)
    };
    let bodies = [
        "if (t §> radians(cutoffAngle)) c += k;",
        "if (t §> 12.5) c += k;",
        "if (acos(t) §< cos(cutoffAngle)) c += k;",
        "c += k * §step(radians(cutoffAngle), t);",
        "c += k * clamp((t §- radians(cutoffAngle)) * 9.0, 0.0, 1.0);",
        "if (t > cos(radians(cutoffAngle))) c += k;",
        "if (t > cutoffAngle) c += k;",
        "if (t > 0.9) c += k;",
        "if (acos(t) < radians(cutoffAngle)) c += k;",
        "if (degrees(acos(t)) < 12.5) c += k;",
        "if (dot(P - lightPos, normalize(spotDirection)) < 12.5) c += k;",
    ];
    let in_wgsl = wgsl_fragment("if dot(-l, normalize(light.direction)) §> radians(light.cutoff) { c += k; }");
    assert_advice("angle-as-cosine", bodies.map(spot).into_iter().chain([in_wgsl]));
}

#[test]
fn a_declared_part_of_a_light_must_be_read() {
    let spot = |members: &str, factor: &str| {
        let body = format!("vec3 s = normalize(spot.position - P); c += max(dot(n, s), 0.0) * {factor};");
        glsl(RIGHT_VERTEX, &format!("struct Spot {{ vec3 position; {members} }}; uniform Spot spot;"), &body)
    };
    let shared = "struct Light { vec3 position, direction, color; }; uniform Light sun, bulb;";
    let both = "c += sun.color * max(dot(n, -sun.direction), 0.0) \
        + bulb.color * max(dot(n, normalize(bulb.position - P)), 0.0);";
    let handed_whole = "struct Spot { vec3 position, §spotDirection; float cutOff; }; uniform Spot spots[2]; \
        float f(Spot s, vec3 v) { return step(s.cutOff, dot(normalize(s.position - P), v)); }";
    let block = "layout(std140) uniform Lights { vec3 lightColor; };";
    assert_advice(
        "unused-light-part",
        [
            spot("vec3 §direction; float cutOff;", "step(spot.cutOff, dot(s, v))"),
            spot("vec3 direction; float §cutOff;", "max(dot(s, -spot.direction), 0.0)"),
            glsl(RIGHT_VERTEX, handed_whole, "for (int i = 0; i < 2; i++) c += k * f(spots[i], v);"),
            spot("vec3 §color;", "k"),
            spot("float §constant, linear, quadratic;", "k"),
            wgsl_fragment("c += k * step(light.cutoff, dot(l, v)); // AXIS_IS_UNREAD"),
            spot("vec3 direction; float cutOff;", "step(spot.cutOff, dot(s, -spot.direction))"),
            spot("vec3 color;", "k;\n#ifdef TINTED\nc *= spot.color;\n#endif\n"),
            glsl(RIGHT_VERTEX, shared, both),
            glsl(RIGHT_VERTEX, block, RIGHT_FRAGMENT),
            glsl(RIGHT_VERTEX, "struct Spot { vec3 position, color; }; uniform Spot spot;", RIGHT_FRAGMENT),
        ],
    );
}

const TWO_FAULTS: &str = "c += k * dot(N, l);";
const BOTH: [&str; 2] = ["unnormalised-normal", "unclamped-dot"];

#[test]
fn the_commands_give_advice_and_succeed() {
    let folder = fragment(TWO_FAULTS).folder();
    for command in ["check a.frag", "inspect a.frag", "render a.frag --size 16x16 -o out.png"] {
        assert_eq!(rules(&folder, command), BOTH, "{command}");
        assert_eq!(rules(&folder, &format!("{command} --no-advice unclamped-dot")), BOTH[..1], "{command}");
    }
    let said = folder.run("check a.frag").expect(0).err;
    assert!(said.contains("a.frag:7:14: warning: ") && said.contains("'// no-advice: unclamped-dot'"), "{said}");
}

#[test]
fn a_flag_takes_several_rules_and_refuses_an_unknown_one() {
    let folder = fragment(TWO_FAULTS).folder();
    for list in ["all", &BOTH.join(",")] {
        assert_eq!(folder.run(&format!("check a.frag --no-advice {list}")).expect(0).err, "");
    }
    assert!(folder.run("check a.frag --no-advice dots").expect(2).err.contains("unclamped-dot"));
}

#[test]
fn a_comment_turns_advice_off_for_one_line() {
    for (body, left) in [
        ("FAULTS // no-advice: unclamped-dot", &BOTH[..1]),
        ("FAULTS /* no-advice: unclamped-dot, unnormalised-normal */", &[]),
        ("FAULTS // no-advice", &[]),
        ("// no-advice: unnormalised-normal\nFAULTS", &BOTH[1..]),
        ("c *= 2.0; // no-advice\nFAULTS", &BOTH),
        ("FAULTS // no-advice: negative-pow", &BOTH),
    ] {
        assert_eq!(rules(&fragment(&body.replace("FAULTS", TWO_FAULTS)).folder(), "check a.frag"), left, "{body}");
    }
}

#[test]
fn a_project_turns_rules_off_and_a_lesson_gets_none() {
    let folder = fragment(TWO_FAULTS).folder();
    let program = "version = 2\n[[program]]\nvertex = 'a.vert'\nfragment = 'a.frag'";
    for (keys, left) in [
        ("scene.no_advice = ['unclamped-dot']", &BOTH[..1]),
        ("scene.bind_by = 'names'", &[]),
        ("lesson.id = 'phong'", &[]),
    ] {
        folder.write("surfel.toml", format!("{program}\n{keys}"));
        assert_eq!(rules(&folder, "check a.frag"), left, "{keys}");
    }
    folder.write("surfel.toml", format!("{program}\nscene.no_advice = ['dots']"));
    assert!(folder.run("check surfel.toml").expect(2).err.contains("surfel.toml:5:"));
}

#[test]
fn the_examples_and_starters_need_no_advice() {
    for parent in ["assets/examples", "assets/starters"] {
        for folder in in_repository(parent).read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let report = run(surfel(&folder).args(["check", ".", "--json"])).expect(0).json();
            assert_eq!(advice_in(&report), [], "{}", folder.display());
        }
    }
}
