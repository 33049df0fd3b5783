//! Reads the first active GLSL pass of a SHADERed project. The file itself is never written.

mod items;
mod state;
mod xml;

use std::path::{Path, PathBuf};

use glam::{EulerRot, Quat, Vec3};
use roxmltree::Node;

use self::xml::{attribute, children, flag, number, text, vector};
use super::description::{FILE_NAME, Project};
use crate::compile::annotation::parse_numbers;
use crate::compile::interface::member_path;
use crate::limits;
use crate::problem::{Problem, Result};
use crate::scene::Numbers;
use crate::scene::feed::{Feed, Semantic};
use crate::scene::settings::{Filter, TextureSettings, Wrap};
use crate::source::files::{extension, folder_of};
use crate::source::outline::{Declaration, Role, Storage};
use crate::source::{Define, Files, Stage, Stages, Supplied};

const STAGES: [(&str, Stage); 5] = [
    ("vs", Stage::Vertex),
    ("tcs", Stage::Control),
    ("tes", Stage::Evaluation),
    ("gs", Stage::Geometry),
    ("ps", Stage::Fragment),
];

fn shader<'a>(pass: Node<'a, '_>, stage: &str) -> Option<&'a str> {
    let shader = children(pass, "shader").into_iter().find(|shader| attribute(*shader, "type") == stage)?;
    shader.attribute("path").filter(|path| !path.is_empty() && attribute(shader, "used") != "false")
}

fn is_active(node: Node) -> bool {
    flag(attribute(node, "active"), true)
}

/// What SHADERed gives a variable that has this system value.
fn system_feed(name: &str, inverted: bool) -> Option<Feed> {
    let matrix = |plain, inverse| if inverted { inverse } else { plain };
    Some(match name {
        "GeometryTransform" => matrix(Feed::Model, Feed::InverseModel),
        "View" => matrix(Feed::View, Feed::InverseView),
        "Projection" => matrix(Feed::Projection, Feed::InverseProjection),
        // The orthographic ones go with a screen quad, which is drawn without a camera.
        "ViewProjection" | "Orthographic" | "ViewOrthographic" => {
            matrix(Feed::ViewProjection, Feed::InverseViewProjection)
        }
        "CameraPosition" | "CameraPosition3" => Feed::Eye,
        "CameraDirection3" => Feed::Forward,
        "Time" => Feed::Time,
        "TimeDelta" => Feed::TimeStep,
        "FrameIndex" => Feed::FrameNumber,
        "ViewportSize" => Feed::Resolution,
        "Mouse" => Feed::Mouse,
        _ => return None,
    })
}

struct Import<'a> {
    path: &'a Path,
    source: &'a str,
    project: Project,
    outline: Vec<Declaration>,
}

pub fn import(files: &Files, path: &Path) -> Result<Project> {
    let source = files.read_text(path, limits::PROJECT_BYTES)?;
    let not_xml = |error: roxmltree::Error| Problem {
        column: error.pos().col,
        ..Problem::input(path, format!("cannot read the SHADERed project: {error}")).at_line(error.pos().row)
    };
    let document = roxmltree::Document::parse(&source).map_err(not_xml)?;
    let root = document.root_element();
    let folder = folder_of(path);
    let passes = children(root, "pipeline/pass");
    let is_glsl = |pass: &&Node| shader(**pass, "ps").is_some_and(|name| extension(name.as_ref()) != "hlsl");
    let pass = *passes.iter().filter(|pass| is_active(**pass)).find(is_glsl).ok_or_else(|| {
        Problem::input(path, "the project has no active GLSL pass with a pixel shader; HLSL is not supported")
    })?;
    let mut stages = Stages::default();
    for (name, stage) in STAGES {
        *stages.slot(stage) = shader(pass, name).map(|name| files.resolve(folder, name));
    }
    let mut supplied = Supplied { include_dirs: include_dirs(root, folder), ..Supplied::default() };
    macros(pass).filter_map(|(_, define)| define.ok()).for_each(|define| supplied.define(define));
    let project = Project { file: folder.join(FILE_NAME), stages, supplied, ..Project::default() };
    let sources = project.sources(files);
    let mut import = Import {
        path,
        source: &source,
        project,
        outline: sources.units().flat_map(|unit| unit.outline.clone()).collect(),
    };

    for other in passes.iter().filter(|other| **other != pass) {
        let reason = if is_active(*other) { "as Surfel draws one pass" } else { "which is not active" };
        import.leave_out(*other, format!("the pass '{}', {reason}", attribute(*other, "name")));
    }
    import.leave_out_extras(pass);
    if let Some(vertex) = sources.unit(Stage::Vertex) {
        import.input_layout(pass, &vertex.outline);
    }
    for variable in children(pass, "variables/variable") {
        import.variable(variable);
    }
    for (item, what) in items::read(pass, &mut import.project.scene) {
        import.leave_out(item, what);
    }
    for object in children(root, "objects/object") {
        import.texture(object, attribute(pass, "name"));
    }
    for entry in children(root, "settings/entry") {
        import.setting(entry);
    }
    import.project.scene.check().map_err(|(_, reason)| Problem::input(path, reason))?;
    Ok(import.project)
}

/// The active ones, each with what it defines or why it cannot.
fn macros<'a>(pass: Node<'a, 'a>) -> impl Iterator<Item = (Node<'a, 'a>, Result<Define, String>)> {
    let active = children(pass, "macros/define").into_iter().filter(|node| is_active(*node));
    active.map(|node| (node, format!("{}={}", attribute(node, "name"), node.text().unwrap_or("")).parse()))
}

fn include_dirs(root: Node, folder: &Path) -> Vec<PathBuf> {
    let entries = children(root, "settings/entry").into_iter().filter(|entry| attribute(*entry, "type") == "ipaths");
    let paths = entries.flat_map(|entry| children(entry, "path"));
    paths.map(|path| Supplied::folder_named(path.text().unwrap_or("").trim(), folder)).collect()
}

impl Import<'_> {
    fn leave_out(&mut self, node: Node, what: String) {
        let note = Problem::input(self.path, format!("left out: {what}")).at_offset(self.source, node.range().start);
        self.project.notes.push(note.warning());
    }

    /// The parts of a pass that Surfel has no counterpart for.
    fn leave_out_extras(&mut self, pass: Node) {
        for shader in children(pass, "shader") {
            let stage = attribute(shader, "type");
            let is_used = attribute(shader, "used") != "false";
            if is_used && STAGES.iter().all(|(name, _)| *name != stage) {
                self.leave_out(shader, format!("the '{stage}' stage"));
            }
        }
        for target in children(pass, "rendertexture").into_iter().filter(|target| target.has_attribute("name")) {
            let name = attribute(target, "name");
            self.leave_out(target, format!("the render texture '{name}'; the pass draws to the window"));
        }
        for (node, define) in macros(pass) {
            if let Err(reason) = define {
                self.leave_out(node, format!("a macro, since {reason}"));
            }
        }
        for node in children(pass, "itemvalues/value") {
            self.leave_out(node, "a value for one item".to_owned());
        }
    }

    /// SHADERed feeds attributes by location, whatever their names.
    fn input_layout(&mut self, pass: Node, vertex: &[Declaration]) {
        let mut layout: Vec<&str> =
            children(pass, "inputlayout/item").into_iter().map(|item| attribute(item, "value")).collect();
        if layout.is_empty() {
            layout = vec!["Position", "Normal", "Texcoord"];
        }
        let names = ["Position", "Normal", "Texcoord", "Color", "Tangent", "Binormal"];
        let is_screen = children(pass, "items/item").iter().any(|item| text(*item, "type") == "ScreenQuadNDC");
        if is_screen {
            return;
        }
        for input in vertex.iter().filter(|found| found.role == Role::Global && found.storage == Storage::In) {
            let Some(fed) = input.location.and_then(|location| layout.get(location as usize)) else { continue };
            if let Some(index) = names.iter().position(|name| name == fed) {
                self.project.scene.attributes.insert(input.name.clone(), Semantic::ALL[index]);
            }
        }
    }

    /// SHADERed names a block's members without the block.
    fn path_of(&self, name: &str) -> String {
        let uniforms =
            || self.outline.iter().filter(|found| found.role == Role::Global && found.storage == Storage::Uniform);
        for member in self.outline.iter().filter(|found| found.name == name) {
            if let Role::Member(block) = &member.role
                && let Some(instance) = uniforms().find(|uniform| uniform.type_name == *block)
            {
                return member_path(&instance.name, name);
            }
        }
        name.to_owned()
    }

    fn variable(&mut self, variable: Node) {
        let path = self.path_of(attribute(variable, "name"));
        let system = attribute(variable, "system");
        if flag(attribute(variable, "lastframe"), false) {
            self.leave_out(variable, format!("the last frame's value of '{path}'; it gets this frame's"));
        }
        if system.is_empty() {
            return self.manual_variable(variable, path);
        }
        let Some(feed) = system_feed(system, attribute(variable, "invert") == "true") else {
            return self.leave_out(variable, format!("the system value '{system}' of '{path}'"));
        };
        self.project.scene.bindings.insert(path, feed);
    }

    fn manual_variable(&mut self, variable: Node, path: String) {
        if variable.has_attribute("function") {
            return self.leave_out(variable, format!("the function that computes '{path}'"));
        }
        let values: Vec<&str> = children(variable, "row/value").iter().filter_map(Node::text).collect();
        if let Some(numbers) = parse_numbers(&values.join(",")) {
            self.project.scene.values.insert(path.clone(), Numbers(numbers));
        }
        self.project.scene.bindings.insert(path, Feed::Manual);
    }

    /// Slots count the samplers in the order of their first declarations.
    fn sampler_in_slot(&self, slot: usize) -> Option<String> {
        let mut samplers: Vec<&String> = Vec::new();
        for found in &self.outline {
            let is_sampler = found.role == Role::Global && found.type_name.contains("sampler");
            if is_sampler && !samplers.contains(&&found.name) {
                samplers.push(&found.name);
            }
        }
        samplers.get(slot).copied().cloned()
    }

    fn texture(&mut self, object: Node, pass: &str) {
        let Some(bind) = children(object, "bind").into_iter().find(|bind| attribute(*bind, "name") == pass) else {
            return;
        };
        let sampler = attribute(bind, "slot").parse().ok().and_then(|slot| self.sampler_in_slot(slot));
        let file = |name: &str| attribute(object, name).replace('\\', "/");
        match (attribute(object, "type"), sampler) {
            ("texture", Some(_)) if attribute(object, "cube") == "true" => {
                self.project.scene.environment.faces =
                    Some(["right", "left", "top", "bottom", "back", "front"].map(file));
            }
            ("texture", Some(sampler)) => {
                let filter =
                    if attribute(object, "mag_filter") == "Nearest" { Filter::Nearest } else { Filter::Linear };
                let [wrap, wrap_t] = ["wrap_s", "wrap_t"].map(|key| match attribute(object, key) {
                    "ClampToEdge" => Wrap::Clamp,
                    "MirroredRepeat" => Wrap::Mirror,
                    _ => Wrap::Repeat,
                });
                if wrap != wrap_t {
                    self.leave_out(object, format!("the wrap_t of '{}'; its wrap_s is used both ways", file("path")));
                }
                let settings = TextureSettings {
                    image: Some(file("path")),
                    filter,
                    wrap,
                    flip: attribute(object, "vflip") == "true",
                    ..Default::default()
                };
                self.project.scene.textures.insert(sampler, settings);
            }
            (kind, _) => self.leave_out(
                object,
                format!("the {kind} object '{}{}'", attribute(object, "name"), attribute(object, "path")),
            ),
        }
    }

    fn setting(&mut self, entry: Node) {
        let scene = &mut self.project.scene;
        match attribute(entry, "type") {
            "clearcolor" => {
                scene.state.background =
                    ["r", "g", "b"].map(|channel| attribute(entry, channel).parse().unwrap_or(0.0)).into()
            }
            "camera" => {
                let angles = vector(entry, ["pitch", "yaw", "roll"], 0.0).map(f32::to_radians);
                let forward = Quat::from_euler(EulerRot::YXZ, angles.y, angles.x, angles.z) * Vec3::Z;
                if attribute(entry, "fp") == "true" {
                    scene.camera.eye = vector(entry, ["positionX", "positionY", "positionZ"], 0.0);
                    scene.camera.target = scene.camera.eye - 3.0 * forward;
                } else {
                    scene.camera.eye = -forward * number(entry, "distance", 4.0).max(0.2);
                }
            }
            _ => {}
        }
    }
}
