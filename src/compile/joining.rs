//! Decides whether a program's stages are drawn directly or run as a chain of kernels, and how those fit together.

use super::chain::{Chain, DEFAULT_LEVEL, Domain, Fetch, Geometry, Kernel, Patches, Tessellation};
use super::interface::Interface;
use super::link::Port;
use super::open_stage::OpenStage;
use super::patches;
use super::puller::{self, Wants};
use super::spirv::{BuiltIn, Joints, Record, Wrap};
use crate::limits;
use crate::problem::{Problem, Remedy, Result};
use crate::source::{Dialect, Sources, Stage, storage};

pub struct Joined {
    stages: Vec<Stage>,
    /// One after each stage but the last.
    records: Vec<Record>,
    is_chain: bool,
    patches: Option<Patches>,
    geometry: Option<Geometry>,
    wants: Wants,
}

struct Joiner<'a> {
    stages: &'a [OpenStage<'a>],
    sources: &'a Sources,
    problems: &'a mut Vec<Problem>,
}

fn primitive_name(corners: u32) -> &'static str {
    ["points", "lines", "triangles", "lines with adjacency"]
        .get(corners as usize - 1)
        .unwrap_or(&"triangles with adjacency")
}

impl<'a> Joiner<'a> {
    fn find(&self, stage: Stage) -> Option<&'a OpenStage<'a>> {
        self.stages.iter().find(|one| one.open.stage == stage)
    }

    /// At the first of these words that the stage has.
    fn error(&self, stage: &OpenStage, words: &str, message: impl std::fmt::Display) -> Problem {
        let token = words.split(' ').chain(["main"]).find_map(|word| stage.listing.first_mention(word));
        self.sources.gathered.map.error(stage.listing.place(token), message)
    }

    fn patch_vertices(&mut self, first: &OpenStage, controlled: Option<u32>, domain: Domain) -> Result<u32> {
        let name = patches::MACRO;
        if let Some(given) = self.sources.supplied.value_of(name) {
            let limit = limits::PATCH_VERTICES;
            let count = given.parse().ok().filter(|count| (1..=limit).contains(count));
            return count.ok_or_else(|| Problem::general(format!("{name} must be from 1 to the limit of {limit}")));
        }
        let count = patches::vertices(&first.listing.tokens, first.open.inputs(), controlled, domain)
            .min(limits::PATCH_VERTICES);
        if Some(count) != controlled && (count, domain) != (3, Domain::Triangles) {
            let message =
                format!("a shader does not say how many vertices a patch has, so it is taken to have {count}");
            let note =
                self.error(first, "vertices layout", message).with_hint(format!("To say so: --define {name}={count}"));
            self.problems.push(note.with_remedy(Remedy::Define(format!("{name}={count}"))).warning());
        }
        Ok(count)
    }

    fn patches(&mut self) -> Result<Option<Patches>> {
        let control = self.find(Stage::Control);
        let Some(evaluation) = self.find(Stage::Evaluation) else {
            let message = "a control shader needs an evaluation shader, and none was found for this one";
            return control.map_or(Ok(None), |control| Err(self.error(control, "vertices", message)));
        };
        let modes = evaluation.open.modes;
        let of_control = control.map(|control| control.open.modes).unwrap_or_default();
        let domain = modes.domain.or(of_control.domain);
        let domain =
            domain.ok_or_else(|| self.error(evaluation, "layout", "this lacks 'layout(triangles) in;' or the like"))?;
        let controlled =
            control.map(|_| of_control.vertices.or(modes.vertices).unwrap_or(1).clamp(1, limits::PATCH_VERTICES));
        if control.is_none() {
            let message = format!("there is no control shader, so every tessellation level is {DEFAULT_LEVEL}");
            self.problems.push(self.error(evaluation, "layout", message).warning());
        }
        let tessellation = Tessellation {
            domain,
            spacing: modes.spacing.or(of_control.spacing).unwrap_or_default(),
            // Vulkan's domain has its origin at the top.
            is_clockwise: (modes.is_clockwise || of_control.is_clockwise) != (self.sources.dialect == Dialect::Vulkan),
            gives_points: modes.gives_points || of_control.gives_points,
        };
        let vertices = self.patch_vertices(control.unwrap_or(evaluation), controlled, domain)?;
        let is_in_rows = patches::is_in_rows(&evaluation.listing.tokens, evaluation.open.inputs());
        Ok(Some(Patches { vertices, controlled, is_in_rows, tessellation }))
    }

    fn geometry(&self, patches: Option<Patches>) -> Result<Option<Geometry>> {
        let Some(stage) = self.find(Stage::Geometry) else { return Ok(None) };
        let modes = stage.open.modes;
        let (Some(takes), Some(gives), Some(most_vertices)) = (modes.takes, modes.gives, modes.vertices) else {
            return Err(self.error(
                stage,
                "layout",
                "a geometry shader needs its two 'layout' lines, with max_vertices",
            ));
        };
        if let Some(made) = patches.map(|patches| patches.tessellation.corners()).filter(|made| *made != takes) {
            let message =
                format!("this takes {}, but tessellation makes {}", primitive_name(takes), primitive_name(made));
            return Err(self.error(stage, "layout", message));
        }
        let invocations = modes.invocations.unwrap_or(1).max(1);
        Ok(Some(Geometry { takes, gives, most_vertices, invocations, has_layers: stage.open.writes(BuiltIn::Layer) }))
    }
}

/// `links` has the ports after each stage but the last.
pub fn join(
    stages: &[OpenStage],
    links: Vec<Vec<Port>>,
    sources: &Sources,
    problems: &mut Vec<Problem>,
) -> Result<Joined> {
    let [.., placing, fragment] = stages else { unreachable!("a program has a vertex and a fragment stage") };
    let mut joiner = Joiner { stages, sources, problems };
    let patches = joiner.patches()?;
    let geometry = joiner.geometry(patches)?;
    let wants = Wants {
        point_coord: fragment.open.reads(BuiltIn::PointCoord),
        primitive_id: fragment.open.reads(BuiltIn::PrimitiveId),
        y_is_down: sources.dialect == Dialect::Vulkan,
    };
    let mut records = Vec::new();
    for (stage, ports) in stages.iter().zip(links) {
        let has_size = stage.listing.find(&["gl_PointSize", "="]).is_some();
        let has_primitive_id = stage.open.stage == Stage::Geometry && stage.open.writes(BuiltIn::PrimitiveId);
        records.push(Record { ports, has_size, has_primitive_id });
    }
    let vertex_writes = storage::blocks(&stages[0].listing.tokens).iter().any(|block| block.is_written);
    let needs_pulling = wants.point_coord || wants.primitive_id || records[0].has_size || vertex_writes;
    let is_chain = stages.len() > 2 || (needs_pulling && !sources.is_for_export);
    if is_chain && !placing.open.writes(BuiltIn::Position) {
        let message =
            format!("the {} shader never writes gl_Position, so nothing can be drawn", placing.open.stage.name());
        return Err(joiner.error(placing, "main", message));
    }
    Ok(Joined {
        stages: stages.iter().map(|one| one.open.stage).collect(),
        records,
        is_chain,
        patches,
        geometry,
        wants,
    })
}

impl Joined {
    /// How the stage at this index is run.
    pub fn wrap(&self, index: usize) -> Wrap<'_> {
        let stage = self.stages[index];
        let before = index.checked_sub(1).map(|earlier| &self.records[earlier]);
        let Some(after) = self.records.get(index) else {
            return Wrap::Fragment { ports: &self.records[index - 1].ports, is_pulled: self.is_chain };
        };
        if !self.is_chain {
            return Wrap::Vertex(&after.ports);
        }
        let (vertices_in, vertices_out) = match (stage, self.patches, self.geometry) {
            (Stage::Control, Some(patches), _) => (patches.vertices, patches.controlled.unwrap_or(1)),
            (Stage::Evaluation, Some(patches), _) => (patches.controlled.unwrap_or(patches.vertices), 1),
            (Stage::Geometry, _, Some(geometry)) => (geometry.takes, 1),
            _ => (1, 1),
        };
        Wrap::Kernel(Joints { stage, before, after, vertices_in, vertices_out })
    }

    pub fn into_chain(self, interface: &Interface, fragment: &naga::Module) -> Option<Chain> {
        let last = self.records.last().filter(|_| self.is_chain)?;
        let attributes = interface.attributes.iter().filter(|attribute| attribute.location.is_some());
        let mut reads = attributes.map(|attribute| attribute.shape.columns).sum();
        let mut kernels = Vec::new();
        for (stage, record) in self.stages.iter().zip(&self.records) {
            kernels.push(Kernel { stage: *stage, reads, writes: record.slots() });
            reads = record.slots();
        }
        let has_sprites = last.has_size || self.wants.point_coord;
        let corners =
            self.geometry.map(|geometry| geometry.gives).or(self.patches.map(|patches| patches.tessellation.corners()));
        let has_bands = corners == Some(2) && !self.wants.y_is_down;
        let fetch = Fetch::new(last, has_sprites || has_bands || self.wants.primitive_id);
        Some(Chain {
            kernels,
            patches: self.patches,
            geometry: self.geometry,
            puller: puller::generate(last, self.wants, fetch, has_bands, fragment),
            has_sprites,
            has_bands,
            fetch,
            has_flat_ports: last.ports.iter().any(|port| port.interpolation.flat),
        })
    }
}
