//! Draws a lesson's solution on one triangle, and compares each pixel with a formula worked out on the CPU.

use std::collections::HashMap;

use glam::{Vec2, Vec3, vec2, vec3};

use crate::support::{Folder, numbers, ray};

pub const EYE: Vec3 = vec3(0.5, 0.7, 2.6);
/// The triangle lies in z = 0, with u along x and v along y. Its normals splay widely, as on a coarse ball.
pub const CORNERS: [Vec3; 3] = [vec3(-1.0, -0.8, 0.0), vec3(1.0, -0.8, 0.0), vec3(0.0, 1.0, 0.0)];
pub const NORMALS: [Vec3; 3] = [vec3(-0.64, -0.48, 0.6), vec3(0.64, -0.48, 0.6), vec3(0.0, 0.8, 0.6)];
const SIDE: u32 = 64;

pub struct Point {
    /// In world space.
    pub position: Vec3,
    /// The share of each corner.
    pub weights: Vec3,
    uniforms: std::rc::Rc<HashMap<String, Vec<f32>>>,
}

impl Point {
    pub fn interpolate(&self, at_corners: [Vec3; 3]) -> Vec3 {
        glam::Mat3::from_cols(at_corners[0], at_corners[1], at_corners[2]) * self.weights
    }

    /// The unit normal, for a triangle that is not scaled.
    pub fn normal(&self) -> Vec3 {
        self.interpolate(NORMALS).normalize()
    }

    /// With v = 0 at the image's bottom.
    pub fn uv(&self) -> Vec2 {
        self.interpolate(CORNERS).truncate() * 0.5 + 0.5
    }

    pub fn to_eye(&self) -> Vec3 {
        (EYE - self.position).normalize()
    }

    pub fn floats(&self, uniform: &str) -> &[f32] {
        self.uniforms.get(uniform).unwrap_or_else(|| panic!("no uniform {uniform}"))
    }

    pub fn float(&self, uniform: &str) -> f32 {
        self.floats(uniform)[0]
    }

    pub fn vec3(&self, uniform: &str) -> Vec3 {
        Vec3::from_slice(self.floats(uniform))
    }
}

pub struct Patch {
    folder: Folder,
    scale: Vec3,
    flags: String,
}

impl Patch {
    /// `flags` are scene flags, such as `--set`. The lights and other values are the lesson's own.
    pub fn new(lesson: &str, flags: &str) -> Self {
        let folder = Folder::with(&[]);
        folder.run(&format!("new {lesson} . --solved")).expect(0);
        Self { folder, scale: Vec3::ONE, flags: flags.to_owned() }
    }

    pub fn scaled(self, scale: Vec3) -> Self {
        Self { scale, ..self }
    }

    /// Gives a sampler an image of one colour.
    pub fn with_texture(mut self, sampler: &str, colour: [u8; 3]) -> Self {
        image::RgbImage::from_pixel(2, 2, colour.into()).save(self.folder.path(&format!("{sampler}.png"))).unwrap();
        self.flags += &format!(" --texture {sampler}={sampler}.png");
        self
    }

    /// Adds up one pass for each of the lesson's first `lights`. A point's uniforms are then those of the first pass.
    pub fn with_pass_per_light(self, lights: usize) -> Self {
        let mut project: toml::Table = self.folder.read("surfel.toml").parse().unwrap();
        let state: toml::Table = "state = { pass_per_light = true }".parse().unwrap();
        project["program"][0]["scene"].as_table_mut().unwrap().extend(state);
        project["program"][0]["scene"]["lights"].as_array_mut().unwrap().truncate(lights);
        self.folder.write("surfel.toml", project.to_string());
        self
    }

    fn write_scene(&self) {
        let line = |tag: &str, v: Vec3| format!("{tag} {} {} {}\n", v.x, v.y, v.z);
        let corner = |(at, normal): (&Vec3, Vec3)| {
            line("v", *at) + &line("vt", *at * 0.5 + vec2(0.5, 0.5).extend(0.0)) + &line("vn", normal)
        };
        self.folder
            .write("patch.obj", CORNERS.iter().zip(NORMALS).map(corner).collect::<String>() + "f 1/1/1 2/2/2 3/3/3\n");
        let mut project: toml::Table = self.folder.read("surfel.toml").parse().unwrap();
        let objects: toml::Table =
            format!("objects = [{{ mesh = 'patch.obj', fit = false, scale = {} }}]", self.scale).parse().unwrap();
        project["program"][0]["scene"].as_table_mut().unwrap().extend(objects);
        self.folder.write("surfel.toml", project.to_string());
    }

    /// `formula` gives the linear colour. All but 2% of pixels, for the edges of bands and cones, must be within 2/255.
    #[track_caller]
    pub fn assert_draws(&self, formula: impl Fn(&Point) -> Vec3) {
        self.write_scene();
        let arguments =
            format!(". --size {SIDE}x{SIDE} --eye {},{},{} --msaa 1 --srgb off {}", EYE.x, EYE.y, EYE.z, self.flags);
        let facts = self.folder.run(&format!("inspect --json {arguments}")).expect(0).json();
        let entry =
            |uniform: &serde_json::Value| (uniform["name"].as_str().unwrap().to_owned(), numbers(&uniform["value"]));
        let uniforms =
            std::rc::Rc::new(facts["uniforms"].as_array().unwrap().iter().map(entry).collect::<HashMap<_, _>>());
        let weights_from_point =
            glam::Mat3::from_cols_array_2d(&CORNERS.map(|corner| (corner * self.scale).with_z(1.0).to_array()))
                .inverse();
        let (mut compared, mut unsaturated, mut wrong) = (0, 0, Vec::new());
        for (x, y, pixel) in self.folder.render(&arguments).enumerate_pixels() {
            let direction = ray(EYE, (x, y), (SIDE, SIDE));
            let position = EYE - direction * EYE.z / direction.z;
            let weights = weights_from_point * position.with_z(1.0);
            if weights.min_element() > 0.01 {
                let wanted = formula(&Point { position, weights, uniforms: uniforms.clone() })
                    .clamp(Vec3::ZERO, Vec3::ONE)
                    * 255.0;
                compared += 1;
                unsaturated += usize::from((10.0..250.0).contains(&wanted.max_element()));
                if !Vec3::from_array(pixel.0.map(f32::from)).abs_diff_eq(wanted, 2.0) {
                    wrong.push((x, y, pixel.0, wanted.round()));
                }
            }
        }
        assert!(unsaturated > 200, "the formula is black or white nearly everywhere, so it tests little");
        assert!(
            wrong.len() * 50 <= compared,
            "{} of {compared} pixels differ, such as {:?}",
            wrong.len(),
            wrong[wrong.len() / 2]
        );
    }
}
