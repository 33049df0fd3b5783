//! Lights, environments, passes and keyframes, as `surfel.toml` stores them and `render` draws them.

use glam::{Vec3, vec3};
use image::AnimationDecoder;

use crate::support::{Folder, agreement, fragment, ray};

const EYE: Vec3 = vec3(0.4, 2.4, 1.2);

/// `space` takes the mesh to the space that the fragment shader lights in.
fn project(space: &str, declarations: &str, body: &str, scene: &str) -> Folder {
    let vertex = format!(
        "#version 330\nin vec3 position, normal; uniform mat4 model, view, projection; out vec3 P, N;\n\
         void main() {{ P = ({space} * vec4(position, 1)).xyz; N = mat3({space}) * normal; gl_Position = projection * view * model * vec4(position, 1); }}"
    );
    let stored = format!(
        "version = 1\n[[program]]\nvertex = 'a.vert'\nfragment = 'a.frag'\n[program.scene]\ncamera.eye = {EYE}\n{scene}"
    );
    Folder::with(&[
        ("a.vert", &vertex),
        ("a.frag", &fragment(&format!("in vec3 P, N; {declarations}"), body)),
        ("surfel.toml", &stored),
    ])
}

/// Compares the red of a floor with a formula of the point on it.
#[track_caller]
fn assert_floor(folder: &Folder, flags: &str, formula: impl Fn(Vec3) -> f32) {
    let picture = folder.render(&format!(". --size 64x64 --msaa 1 {flags}"));
    let wanted = |x, y| 255.0 * formula(EYE - ray(EYE, (x, y), (64, 64)) * EYE.y / ray(EYE, (x, y), (64, 64)).y);
    let wrong =
        picture.enumerate_pixels().filter(|(x, y, pixel)| (f32::from(pixel[0]) - wanted(*x, *y)).abs() > 2.0).count();
    assert!(
        wrong < 20 && picture.pixels().any(|pixel| pixel[0] > 100),
        "{wrong} pixels differ: {}",
        folder.read("a.frag")
    );
}

const FLOOR: &str = "objects = [{ mesh = 'plane', scale = [9, 9, 9] }]";

#[test]
fn a_spot_lights_the_same_pool_in_every_convention() {
    let conventions = [
        (
            "model",
            "struct SpotLight { vec3 position, spotDirection; float innerCutOff, outerCutOff; }; uniform SpotLight spotLight[4]; uniform int numberOfSpotLight = 0;",
            "SpotLight s = spotLight[numberOfSpotLight - 1]; float c = dot(normalize(s.position - P), -s.spotDirection); color = vec4(c > s.innerCutOff ? 1.0 : c > s.outerCutOff ? 0.5 : 0.0);",
        ),
        (
            "model",
            "struct Light { int type; vec3 position, direction; float inner_angle, outer_angle; }; uniform Light lights[4]; uniform int light_count;",
            "for (int i = 0; i < light_count; i++) if (lights[i].type == 2) { float a = acos(dot(lights[i].direction, normalize(P - lights[i].position))); color = vec4(a < lights[i].inner_angle ? 1.0 : a < lights[i].outer_angle ? 0.5 : 0.0); }",
        ),
        (
            "model",
            "uniform G { vec3 lightDir, lightPos; vec4 coneInOutDecayExp, selector; } gubo;",
            "float c = dot(normalize(gubo.lightPos - P), gubo.lightDir); color = gubo.selector.z * vec4(c > gubo.coneInOutDecayExp.y ? 1.0 : c > gubo.coneInOutDecayExp.x ? 0.5 : 0.0);",
        ),
        (
            "view * model",
            "uniform vec3 lightPosition, spotDirection; uniform float spotInner, spotOuter;",
            "float c = dot(normalize(P - lightPosition), spotDirection); color = vec4(c > cos(radians(spotInner)) ? 1.0 : c > cos(radians(spotOuter)) ? 0.5 : 0.0);",
        ),
    ];
    for (space, declarations, body) in conventions {
        for (position, direction) in
            [(vec3(-0.3, 1.0, 0.1), vec3(0.1, -1.0, 0.0)), (vec3(0.6, 1.3, 0.0), vec3(-0.2, -1.0, -0.3))]
        {
            let scene = format!(
                "{FLOOR}\nlights = [{{ kind = 'spot', position = {position}, direction = {direction}, inner = 15, outer = 30 }}]"
            );
            let pool = |at: Vec3| {
                [15.0, 30.0]
                    .iter()
                    .filter(|edge| (at - position).angle_between(direction).to_degrees() < **edge)
                    .count() as f32
                    / 2.0
            };
            assert_floor(&project(space, declarations, body, &scene), "", pool);
        }
    }
}

#[test]
fn a_directional_light_reaches_numbered_members_and_a_chosen_convention_wins() {
    let (block, body) = (
        "uniform G { vec3 lightDir0, lightColor0, lightDir1, lightColor1; } gubo;",
        "color = vec4(gubo.lightColor1 * abs(0.2 + dot(N / 9.0, gubo.lightDir1)), 1);",
    );
    let scene = format!("{FLOOR}\nlights = [{{}}, {{ direction = [3, -4, 0], color = [0.9, 0, 0] }}]");
    assert_floor(&project("model", block, body, &scene), "", |_| 0.9 * (0.2 + 0.8));
    assert_floor(&project("model", block, body, &format!("{scene}\nconventions.direction = 'from-light'")), "", |_| {
        0.9 * (0.8 - 0.2)
    });
}

#[test]
fn keyframes_move_a_light_and_the_timeline_loops() {
    let track = "[[program.scene.timeline.tracks]]\ntarget = 'light.0.position'\nkeys = [{ time = 0, value = [-1, 0, 0] }, { time = 4, value = [1, 0, 0] }]";
    let folder = project(
        "model",
        "uniform vec3 lightPos;",
        "color = vec4(1.0 - distance(P, lightPos));",
        &format!("{FLOOR}\nlights = [{{ kind = 'point' }}]\n{track}"),
    );
    assert_floor(&folder, "--time 13", |at| (1.0 - at.distance(Vec3::X * 0.5)).max(0.0));
    for motion in ["timeline", "turntable"] {
        folder.run(&format!("render . -o a.gif --size 16x16 --animate {motion} --frames 5")).expect(0);
        let decoder =
            image::codecs::gif::GifDecoder::new(std::io::Cursor::new(std::fs::read(folder.path("a.gif")).unwrap()))
                .unwrap();
        let frames = decoder.into_frames().collect_frames().unwrap();
        assert!(frames.len() == 5 && frames[0].buffer() != frames[2].buffer());
    }
}

#[test]
fn one_pass_per_light_equals_the_single_pass() {
    let declarations = "struct Light { vec3 position, color; }; uniform Light lights[16]; uniform int lightCount; uniform vec3 ambientLight;";
    let body = "color = vec4(ambientLight, 1); for (int i = 0; i < lightCount; i++) color.rgb += lights[i].color * max(dot(normalize(N), normalize(lights[i].position - P)), 0.0);";
    let lights: String = (0..12)
        .map(|index| {
            format!(
                "{{ kind = 'point', position = [{}, 2, {}], color = [0.04, 0.07, 0.0{index}] }},",
                index % 4 - 1,
                index / 4 - 1
            )
        })
        .collect();
    let draw = |per_light: bool, srgb: &str| {
        project("model", declarations, body, &format!("lights = [{lights}]\nstate.pass_per_light = {per_light}"))
            .render(&format!(". --size 96x96 --msaa 1 --srgb {srgb}"))
    };
    for srgb in ["off", "on"] {
        assert!(agreement(&draw(true, srgb), &draw(false, srgb)) > 0.999);
    }
}

#[test]
fn a_white_sky_over_black_ground_gives_half_of_one_plus_y_in_every_form() {
    let forms = [
        ("uniform samplerCube irradianceMap;", "texture(irradianceMap, n).rgb"),
        ("uniform vec3 sh[4];", "sh[0] + n.x * sh[1] + n.y * sh[2] + n.z * sh[3]"),
        ("uniform vec3 ambientCube[6];", "mix(ambientCube[3], ambientCube[2], 0.5 + 0.5 * n.y) * 2.0 * ambientCube[5]"),
    ];
    let sky = image::Rgb32FImage::from_fn(64, 32, |_, y| [f32::from(y < 16); 3].into());
    for ((declaration, value), name) in forms.into_iter().zip(["sky.hdr", "sky.exr", "sky.hdr"]) {
        let folder = project(
            "model",
            declaration,
            &format!("vec3 n = normalize(vec3(P.x, P.z, 0.4)); color = vec4({value}, 1);"),
            FLOOR,
        );
        sky.save(folder.path(name)).unwrap();
        assert_floor(&folder, &format!("--environment {name}"), |at| (1.0 + vec3(at.x, at.z, 0.4).normalize().y) / 2.0);
    }
}

#[test]
fn six_faces_show_on_their_own_sides_in_a_sampler_and_in_the_sky_box() {
    let scene = "objects = [{ mesh = 'sphere', scale = [0.3, 0.3, 0.3] }]\nenvironment = { sky_box = true, faces = ['0.png', '1.png', '2.png', '3.png', '4.png', '5.png'] }";
    let folder = project("model", "uniform samplerCube sky;", "color = texture(sky, N);", scene);
    (0..6).for_each(|face| {
        image::RgbImage::from_pixel(4, 4, [40 * face; 3].into()).save(folder.path(&format!("{face}.png"))).unwrap()
    });
    for (eye, near, far) in [("3,0,0", 0, 40), ("0,3,0", 80, 120), ("0,0,-3", 200, 160)] {
        let picture = folder.render(&format!(". --size 33x33 --eye {eye}"));
        assert_eq!((picture[(16, 16)][0], picture[(1, 1)][0]), (near, far));
    }
}

#[test]
fn culling_blending_depth_and_wireframe_follow_the_project() {
    let centre = |state: &str| {
        let scene = format!("objects = [{{ mesh = 'cube' }}]\nstate = {{ background = [0, 0, 0], {state} }}");
        project("model", "", "color = gl_FrontFacing ? vec4(0.8, 0, 0, 0.5) : vec4(0, 0.8, 0, 0.5);", &scene)
            .render(". --size 32x32 --eye 0,0,3")[(12, 16)]
            .0
    };
    let states = [
        "cull = 'back'",
        "cull = 'front'",
        "cull = 'back', blend = 'alpha'",
        "depth = 'off', blend = 'additive'",
        "wireframe = true",
    ];
    assert_eq!(states.map(centre), [[204, 0, 0], [0, 204, 0], [102, 0, 0], [204, 204, 0], [0; 3]]);
}

#[test]
fn an_mtl_feeds_the_material_of_each_part() {
    let folder = project(
        "model",
        "struct M { vec3 diffuse; sampler2D specular; }; uniform M material;",
        "color = vec4(material.diffuse.rg, texture(material.specular, P.xy).b, 1);",
        "",
    );
    folder.write(
        "a.obj",
        "mtllib a.mtl\nv 0 -1 0\nv 0 1 0\nv -1 0 0\nv 1 0 0\nusemtl left\nf 1 2 3\nusemtl right\nf 1 4 2\n",
    );
    folder.write("a.mtl", "newmtl left\nKd 0.2 0.4 0\nmap_Ks s.png\nnewmtl right\nKd 0.8 0.6 0\n");
    image::RgbImage::from_pixel(1, 1, [77; 3].into()).save(folder.path("s.png")).unwrap();
    let picture = folder.render(". --mesh a.obj --size 32x32 --eye 0,0,3");
    assert_eq!([picture[(12, 16)].0, picture[(20, 16)].0], [[51, 102, 77], [204, 153, 255]]);
}
