//! Stages that wgpu has no place for. Each runs as a compute kernel, from one buffer of records to the next.
//!
//! A record is a vertex, as four-number slots: its position, then one for each port, then its size and its
//! primitive's number where those are used. The last buffer is drawn by a generated vertex stage, the puller.

use crate::source::Stage;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    Triangles,
    Quads,
    Isolines,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Spacing {
    #[default]
    Equal,
    FractionalEven,
    FractionalOdd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tessellation {
    pub domain: Domain,
    pub spacing: Spacing,
    pub is_clockwise: bool,
    pub gives_points: bool,
}

impl Tessellation {
    /// Of each primitive that it makes.
    pub fn corners(&self) -> u32 {
        match self.domain {
            _ if self.gives_points => 1,
            Domain::Isolines => 2,
            Domain::Triangles | Domain::Quads => 3,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Patches {
    /// What the first tessellation stage takes from the mesh.
    pub vertices: u32,
    /// What the control stage makes of them, if there is one.
    pub controlled: Option<u32>,
    /// Whether four corners are read row by row, and not around the patch.
    pub is_in_rows: bool,
    pub tessellation: Tessellation,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Geometry {
    /// The vertices of one primitive: 1 to 3, or with adjacency 4 or 6.
    pub takes: u32,
    pub gives: u32,
    pub most_vertices: u32,
    pub invocations: u32,
    pub has_layers: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Kernel {
    pub stage: Stage,
    /// The slots in a record of each side.
    pub reads: u32,
    pub writes: u32,
}

/// How the puller comes by a record.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fetch {
    /// Its slots are attributes, which a driver fetches fastest.
    Attributes { slots: u32 },
    /// From the storage buffer, for each vertex.
    Vertices,
    /// From the storage buffer, for each corner of each primitive.
    Corners,
}

#[derive(Debug)]
pub struct Chain {
    /// In the order that they run, the vertex stage first.
    pub kernels: Vec<Kernel>,
    pub patches: Option<Patches>,
    pub geometry: Option<Geometry>,
    pub puller: naga::Module,
    /// Points are drawn as squares, which have a size and coordinates.
    pub has_sprites: bool,
    /// Its lines are OpenGL's, and without multisampling are drawn as bands, by that API's rule.
    pub has_bands: bool,
    pub fetch: Fetch,
    pub has_flat_ports: bool,
}

impl Chain {
    pub fn pulls_corners(&self) -> bool {
        self.fetch == Fetch::Corners
    }
}

/// Invocations in a group of any kernel but a control stage's, which has one group for each patch.
pub const GROUP_SIZE: u32 = 64;
/// Groups are dispatched in rows of this many.
pub const GROUPS_IN_ROW: u32 = 32_768;
/// Of a program that has no control stage.
pub const DEFAULT_LEVEL: f32 = 8.0;
