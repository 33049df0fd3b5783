//! One picture as a list of passes, each with its target, its program and its plain values.

use std::ops::Range;
use std::sync::Arc;

use glam::{Mat4, UVec2, UVec3, Vec2, Vec3, Vec4};

use super::attributes::AttributeFeed;
use super::evidence::Reason;
use super::wiring::Wiring;
use crate::compile::Program;
use crate::compile::interface::Store;
use crate::problem::{Problem, Result};
use crate::scene::Scene;
use crate::scene::cube::Cube;
use crate::scene::image::Image;
use crate::scene::mesh::{Mesh, Primitive};
use crate::scene::passes::{LIT_SCENE, Output, TargetFormat};
use crate::scene::settings::{Blend, Cull, Depth, Filter, Wrap};
use crate::scene::work::Fill;
use crate::source::Stage;

/// One of the textures that a frame's passes draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drawn {
    pub offscreen: usize,
    pub output: Output,
    /// As the frame before this one left it.
    pub is_of_last_frame: bool,
    pub size: UVec2,
}

#[derive(Clone, Debug)]
pub enum Content {
    /// One image, or a cube's six faces.
    Images(Vec<Arc<Image>>),
    /// A cube with mipmaps of its own.
    Levels(Vec<Cube>),
    Drawn(Drawn),
}

#[derive(Clone, Debug)]
pub struct BoundTexture {
    pub content: Content,
    pub filter: Filter,
    pub wrap: Wrap,
    /// Whether the image's bottom row is at v = 0.
    pub bottom_up: bool,
    pub srgb: bool,
    /// What it is, for the panel.
    pub label: String,
    pub reason: Reason,
}

impl BoundTexture {
    /// Clamped at its edges, and filtered.
    pub fn new(content: Content, label: impl Into<String>, reason: Reason) -> Self {
        Self {
            content,
            filter: Filter::Linear,
            wrap: Wrap::Clamp,
            bottom_up: false,
            srgb: false,
            label: label.into(),
            reason,
        }
    }

    /// The images of its largest level. None for what a pass draws.
    pub fn layers(&self) -> &[Arc<Image>] {
        match &self.content {
            Content::Images(layers) => layers,
            Content::Levels(levels) => &levels[0],
            Content::Drawn(_) => &[],
        }
    }

    pub fn drawn(&self) -> Option<Drawn> {
        if let Content::Drawn(drawn) = self.content { Some(drawn) } else { None }
    }

    pub fn size(&self) -> Vec2 {
        let of_image = || UVec2::new(self.layers()[0].width, self.layers()[0].height);
        self.drawn().map_or_else(of_image, |drawn| drawn.size).as_vec2()
    }
}

/// The textures that passes draw into on the way to the picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Storage {
    pub size: UVec2,
    pub format: TargetFormat,
    pub colours: usize,
    pub has_depth: bool,
    pub is_cube: bool,
    pub is_blended: bool,
    pub clear: Vec4,
    /// If the next frame reads it, the size of the picture that it belongs to.
    pub kept_for: Option<UVec2>,
}

impl Storage {
    pub fn new(size: UVec2, colours: usize, has_depth: bool) -> Self {
        Self {
            size,
            format: TargetFormat::Float,
            colours,
            has_depth,
            is_cube: false,
            is_blended: false,
            clear: Vec4::ZERO,
            kept_for: None,
        }
    }

    pub fn faces(&self) -> u32 {
        if self.is_cube { 6 } else { 1 }
    }

    pub fn bytes(&self) -> u64 {
        let of_colour = [16, 8, 4][self.format as usize];
        let of_texel = of_colour * self.colours as u64 + 4 * u64::from(self.has_depth);
        let copies = u64::from(self.faces()) * if self.kept_for.is_some() { 2 } else { 1 };
        of_texel * copies * self.size.as_u64vec2().element_product()
    }

    pub fn outputs(&self) -> impl Iterator<Item = Output> + use<> {
        (0..self.colours).map(Output::Colour).chain(self.has_depth.then_some(Output::Depth))
    }
}

#[derive(Clone, Debug)]
pub struct Offscreen {
    pub name: String,
    pub storage: Storage,
    /// What it holds and who draws it, in a sentence.
    pub about: String,
    /// What each colour target is called.
    pub labels: Vec<String>,
    pub wiring: Arc<Wiring>,
    /// Whether it is drawn only because a sampler was found to need it.
    pub is_supplied: bool,
    /// Whether a program of Surfel's draws it, and none of the user's.
    pub is_built_in: bool,
    /// Whether its bottom row is first.
    pub upside_down: bool,
}

#[derive(Clone, Debug)]
pub struct Draw {
    pub object: usize,
    pub mesh: Arc<Mesh>,
    pub indices: Range<u32>,
    pub primitive: Primitive,
    /// Whether v is stored as 1 - v.
    pub flip_v: bool,
    /// The colour of every vertex, in place of the mesh's own.
    pub paint: Option<[u8; 3]>,
    pub world_from_object: Mat4,
    /// One for each uniform of the pass's program.
    pub values: Vec<Vec<f64>>,
    /// One for each of its textures.
    pub textures: Vec<BoundTexture>,
}

/// The colour and depth that a pass draws into. Neighbouring passes with the same target draw over each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    /// What it is cleared to, as it is written to the picture.
    pub background: Vec3,
    pub srgb: bool,
    pub samples: u32,
    /// OpenGL's pictures are drawn with the bottom row first, and flipped when they are read.
    pub upside_down: bool,
    /// One of the frame's, and the face if that is a cube. None for the picture.
    pub offscreen: Option<(usize, u32)>,
}

impl Target {
    /// A matrix into wgpu's clip space, turned the way that this target is.
    pub fn oriented(&self, clip_from_world: Mat4) -> Mat4 {
        let flip = if self.upside_down { -1.0 } else { 1.0 };
        Mat4::from_scale(Vec3::new(1.0, flip, 1.0)) * clip_from_world
    }
}

/// How triangles become pixels of the target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Raster {
    pub depth: Depth,
    pub depth_write: bool,
    pub cull: Cull,
    pub blend: Blend,
    pub wireframe: bool,
    /// Whatever depth the shader gives, it is behind everything.
    pub is_at_far_plane: bool,
    /// Its depths are pushed a little away, as by OpenGL's polygon offset.
    pub is_offset: bool,
    /// It leaves the outermost texels clear, so that a clamped lookup beyond them finds nothing.
    pub leaves_border: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Purpose {
    /// A sky or objects that stand around the user's program.
    Scenery,
    /// The user's program. With one pass for each light, this is the first.
    Surfaces,
    /// The user's program again, added to what is there.
    AddedLight,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Counts {
    /// Of a program that reads no attributes.
    pub vertices: u32,
    pub instances: u32,
    /// Of a compute stage.
    pub groups: UVec3,
}

impl Default for Counts {
    fn default() -> Self {
        Self { vertices: 3, instances: 1, groups: UVec3::ZERO }
    }
}

/// A storage buffer or an image, which the passes that name it share.
#[derive(Debug, PartialEq)]
pub struct Stored {
    pub layout: Store,
    /// The elements of its array, or an image's texels.
    pub size: UVec3,
    pub fill: Fill,
    /// Whether a frame starts with what the last one left.
    pub is_kept: bool,
}

impl Stored {
    /// An image has a spare texel.
    pub fn bytes(&self) -> u64 {
        self.layout.bytes(self.size.as_u64vec3().element_product() + u64::from(self.layout.is_image()))
    }
}

#[derive(Clone, Debug)]
pub struct Pass {
    pub purpose: Purpose,
    pub target: Target,
    pub program: Arc<Program>,
    /// One for each attribute of the program.
    pub attributes: Vec<AttributeFeed>,
    pub raster: Raster,
    pub draws: Vec<Draw>,
    /// The output that goes to the picture.
    pub first_output: u32,
    pub counts: Counts,
    /// One for each store of the program.
    pub stores: Vec<Arc<Stored>>,
}

impl Pass {
    pub fn writes_stores(&self) -> bool {
        self.program.interface.writes_stores()
    }

    /// Whether it shows a compute stage's image, and leaves the stage itself out.
    pub fn only_displays(&self) -> bool {
        self.program.group_size().is_some() && self.counts.groups == UVec3::ZERO
    }

    pub fn inputs(&self) -> impl Iterator<Item = Drawn> {
        self.draws.iter().flat_map(|draw| &draw.textures).filter_map(BoundTexture::drawn)
    }
}

#[derive(Clone, Debug)]
pub struct Frame {
    /// Of the program that draws the picture.
    pub wiring: Arc<Wiring>,
    /// Of the open program, with its companions. It differs only where one pass is looked into.
    pub whole: Arc<Wiring>,
    pub size: UVec2,
    /// Counted from 0. Targets that are kept start afresh at 0, and move on when it changes.
    pub number: u32,
    pub offscreens: Vec<Offscreen>,
    /// In the order that they run. Of those that draw the picture, exactly one is for `Purpose::Surfaces`.
    pub passes: Vec<Pass>,
    /// In wgpu's clip space, for what is drawn around the shader's picture.
    pub clip_from_world: Mat4,
    pub eye: Vec3,
    /// An error here means that something stands in for a mesh or image that did not load.
    pub problems: Vec<Problem>,
}

impl Frame {
    fn place_of_surfaces(&self) -> usize {
        let is_it = |pass: &Pass| pass.purpose == Purpose::Surfaces && pass.target.offscreen.is_none();
        self.passes.iter().position(is_it).expect("a frame draws the user's program")
    }

    pub fn surfaces(&self) -> &Pass {
        &self.passes[self.place_of_surfaces()]
    }

    pub fn surfaces_mut(&mut self) -> &mut Pass {
        let place = self.place_of_surfaces();
        &mut self.passes[place]
    }

    pub fn passes_into(&self, offscreen: usize) -> impl Iterator<Item = &Pass> {
        self.passes.iter().filter(move |pass| pass.target.offscreen.is_some_and(|(own, _)| own == offscreen))
    }

    /// The numbers of the scene's lights that reach some pass.
    pub fn lights_in_use(&self, scene: &Scene) -> Vec<usize> {
        let lights = self.whole.lights(scene);
        let lights_own_passes = self.offscreens.iter().any(|offscreen| offscreen.name == LIT_SCENE);
        if scene.state.pass_per_light || lights_own_passes {
            return (0..lights.len()).collect();
        }
        let mut used: Vec<usize> = scene.passes.iter().filter_map(|pass| pass.from.light()).collect();
        for wiring in self.whole.with_others() {
            used.extend(wiring.families.assign(&lights).concat());
            let casters = wiring.needs.shadows.iter().filter_map(|shadow| shadow.light(&wiring.families, &lights));
            used.extend(casters.map(|(number, _)| number));
        }
        used
    }

    /// Whether it depends on the frame before it.
    pub fn has_feedback(&self) -> bool {
        self.offscreens.iter().any(|offscreen| offscreen.storage.kept_for.is_some())
            || self.passes.iter().any(Pass::writes_stores)
    }

    /// Each once.
    pub fn stores(&self) -> Vec<&Arc<Stored>> {
        let mut all: Vec<&Arc<Stored>> = Vec::new();
        for stored in self.passes.iter().flat_map(|pass| &pass.stores) {
            if !all.iter().any(|known| Arc::ptr_eq(known, stored)) {
                all.push(stored);
            }
        }
        all
    }

    /// The stores that are no images.
    pub fn buffers(&self) -> Vec<&Arc<Stored>> {
        self.stores().into_iter().filter(|stored| !stored.layout.is_image()).collect()
    }

    /// At a smaller size, unless it reads another pass pixel by pixel, and would see only a corner of it.
    pub fn reduced(&self, size: UVec2) -> Self {
        let listing = &self.wiring.program.stage(Stage::Fragment).listing;
        let counts_pixels = ["gl_FragCoord", "textureLoad"].iter().any(|name| listing.first_mention(name).is_some());
        let keeps_size = counts_pixels && self.surfaces().inputs().next().is_some();
        Self { size: if keeps_size { self.size } else { size }, ..self.clone() }
    }

    pub fn without_msaa(mut self) -> Self {
        self.passes.iter_mut().for_each(|pass| pass.target.samples = 1);
        self
    }

    pub fn background(&self) -> Vec3 {
        self.surfaces().target.background
    }

    /// One draw for each object, whose mesh may have several parts.
    pub fn objects(&self) -> impl Iterator<Item = &Draw> {
        self.surfaces().draws.iter().filter(|draw| draw.indices.start == 0)
    }

    pub fn adds_lights(&self) -> bool {
        self.passes.iter().any(|pass| pass.purpose == Purpose::AddedLight && pass.target.offscreen.is_none())
    }

    /// For callers that would rather fail than draw a stand-in.
    pub fn complete(self) -> Result<Self> {
        match self.problems.iter().find(|problem| problem.is_error()) {
            Some(error) => Err(error.clone()),
            None => Ok(self),
        }
    }
}
