//! Meshes on the GPU: one buffer for each attribute, uploaded when a shader first reads it.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;
use std::sync::{Arc, Weak};

use glam::{Vec2, Vec3, Vec4};
use wgpu::{BufferUsages, VertexFormat};

use super::gpu::Gpu;
use crate::compile::chain::Fetch;
use crate::compile::interface::{Attribute, Scalar};
use crate::host::{AttributeFeed, Draw};
use crate::scene::feed::Semantic;
use crate::scene::mesh::{Mesh, Primitive};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stream {
    Attribute(Semantic),
    FlippedUv,
    /// One colour for every vertex.
    Paint([u8; 3]),
    /// With `last_first`, each triangle starts at its last corner, which OpenGL's flat shading takes.
    Triangles {
        last_first: bool,
    },
    Edges,
    /// Points or lines, of one range of the indices.
    Loose {
        indices: (u32, u32),
        primitive: Primitive,
    },
}

impl Stream {
    pub fn of(semantic: Semantic, draw: &Draw) -> Self {
        match (semantic, draw.paint) {
            (Semantic::Uv, _) if draw.flip_v => Self::FlippedUv,
            (Semantic::Color, Some(colour)) => Self::Paint(colour),
            (semantic, _) => Self::Attribute(semantic),
        }
    }
}

/// One column of an attribute: its stream, and for a constant the offset into that.
type Column = (Stream, u64);
/// By the mesh's address, which stays its own while it is held weakly.
type Kept<Key, Value> = HashMap<(usize, Key), (Weak<Mesh>, Value)>;

#[derive(Default)]
pub struct Meshes {
    streams: Kept<Stream, wgpu::Buffer>,
    records: Kept<Vec<Column>, wgpu::Buffer>,
    assembled: Kept<(Range<u32>, Primitive), Arc<[u32]>>,
}

fn kept<Key: Eq + Hash, Value: Clone>(
    all: &mut Kept<Key, Value>,
    mesh: &Arc<Mesh>,
    key: Key,
    make: impl FnOnce(&Key) -> Value,
) -> Value {
    all.entry((Arc::as_ptr(mesh) as usize, key))
        .or_insert_with_key(|(_, key)| (Arc::downgrade(mesh), make(key)))
        .1
        .clone()
}

/// For a vertex stage that runs as a kernel: each vertex's columns in turn, widened as the GPU would.
fn records(mesh: &Mesh, columns: &[Column]) -> Vec<[f32; 4]> {
    let count = mesh.vertices.len();
    let mut records = vec![Vec4::W.to_array(); (count * columns.len()).max(1)];
    for (slot, (stream, offset)) in columns.iter().enumerate() {
        let floats: Vec<f32> = bytemuck::pod_collect_to_vec(&contents(mesh, *stream));
        let is_constant = *stream == Stream::Attribute(Semantic::Zero);
        let width = if is_constant { 4 } else { floats.len() / count.max(1) };
        for vertex in 0..count {
            let first = if is_constant { *offset as usize / 4 } else { vertex * width };
            records[vertex * columns.len() + slot][..width].copy_from_slice(&floats[first..first + width]);
        }
    }
    records
}

fn bytes_of<T: bytemuck::Pod>(items: impl Iterator<Item = T>) -> Vec<u8> {
    bytemuck::cast_slice(&items.collect::<Vec<T>>()).to_vec()
}

fn contents(mesh: &Mesh, stream: Stream) -> Vec<u8> {
    let vertices = mesh.vertices.iter();
    let triangles = mesh.indices.as_chunks::<3>().0.iter().copied();
    match stream {
        Stream::Attribute(Semantic::Position) => bytes_of(vertices.map(|vertex| vertex.position)),
        Stream::Attribute(Semantic::Normal) => bytes_of(vertices.map(|vertex| vertex.normal.extend(0.0))),
        Stream::Attribute(Semantic::Uv) => bytes_of(vertices.map(|vertex| vertex.uv)),
        Stream::Paint(colour) => {
            bytes_of(vertices.map(|_| (Vec3::from_array(colour.map(f32::from)) / 255.0).extend(1.0)))
        }
        Stream::FlippedUv => bytes_of(vertices.map(|vertex| Vec2::new(vertex.uv.x, 1.0 - vertex.uv.y))),
        Stream::Attribute(Semantic::PositionAndUv) => {
            bytes_of(vertices.map(|vertex| Vec4::from((vertex.position.truncate(), vertex.uv))))
        }
        Stream::Attribute(Semantic::Color) => bytes_of(vertices.map(|vertex| vertex.color)),
        Stream::Attribute(Semantic::Tangent) => bytes_of(mesh.tangents().iter().copied()),
        Stream::Attribute(Semantic::Bitangent) => bytes_of(
            vertices
                .zip(mesh.tangents())
                .map(|(vertex, tangent)| (vertex.normal.cross(tangent.truncate()) * tangent.w).extend(0.0)),
        ),
        // All constants share a stream: the identity's columns, zeros for integer attributes, and the material.
        Stream::Attribute(_) => bytes_of(Vec4::AXES.into_iter().chain([Vec4::ZERO]).chain(Semantic::MATERIAL)),
        Stream::Triangles { last_first } => {
            bytes_of(triangles.map(|[a, b, c]| if last_first { [c, a, b] } else { [a, b, c] }))
        }
        Stream::Edges => bytes_of(triangles.map(|[a, b, c]| [a, b, b, c, c, a])),
        Stream::Loose { indices: (start, end), primitive } => {
            bytes_of(mesh.assembled(start..end, primitive).into_iter())
        }
    }
}

impl Meshes {
    pub fn buffer(&mut self, gpu: &Gpu, mesh: &Arc<Mesh>, stream: Stream) -> wgpu::Buffer {
        kept(&mut self.streams, mesh, stream, |_| {
            gpu.buffer(&contents(mesh, stream), BufferUsages::VERTEX | BufferUsages::INDEX)
        })
    }

    pub fn records(&mut self, gpu: &Gpu, draw: &Draw, slots: &[Slot]) -> wgpu::Buffer {
        let mut reads: Vec<_> =
            slots.iter().flat_map(|slot| slot.attributes.iter().map(|read| (slot.semantic, *read))).collect();
        reads.sort_by_key(|(_, read)| read.shader_location);
        let columns = reads.into_iter().map(|(semantic, read)| (Stream::of(semantic, draw), read.offset)).collect();
        kept(&mut self.records, &draw.mesh, columns, |columns| {
            gpu.buffer(bytemuck::cast_slice(&records(&draw.mesh, columns)), BufferUsages::STORAGE)
        })
    }

    pub fn assembled(&mut self, draw: &Draw) -> Arc<[u32]> {
        let key = (draw.indices.clone(), draw.primitive);
        kept(&mut self.assembled, &draw.mesh, key, |_| draw.mesh.assembled(draw.indices.clone(), draw.primitive).into())
    }

    pub fn sweep(&mut self) {
        self.streams.retain(|_, (mesh, _)| mesh.strong_count() > 0);
        self.records.retain(|_, (mesh, _)| mesh.strong_count() > 0);
        self.assembled.retain(|_, (mesh, _)| mesh.strong_count() > 0);
    }
}

/// One vertex buffer, and the attributes that read it.
pub struct Slot {
    pub semantic: Semantic,
    stride: u64,
    attributes: Vec<wgpu::VertexAttribute>,
}

impl Slot {
    /// What a chain's last kernel wrote, if the puller takes it as attributes.
    pub fn of_records(fetch: Fetch) -> Option<Self> {
        let Fetch::Attributes { slots } = fetch else { return None };
        let format = VertexFormat::Uint32x4;
        let read =
            |slot| wgpu::VertexAttribute { format, offset: u64::from(slot) * format.size(), shader_location: slot };
        let attributes = (0..slots).map(read).collect();
        Some(Self { semantic: Semantic::Position, stride: u64::from(slots) * format.size(), attributes })
    }

    pub fn layout(&self) -> wgpu::VertexBufferLayout<'_> {
        let step_mode = wgpu::VertexStepMode::Vertex;
        wgpu::VertexBufferLayout { array_stride: self.stride, step_mode, attributes: &self.attributes }
    }
}

/// Where one column of an attribute is read from. The GPU widens each format with (0, 0, 0, 1), as OpenGL does.
fn source_of(semantic: Semantic, scalar: Scalar, column: u64) -> (Semantic, VertexFormat, u64) {
    match (semantic, scalar) {
        (_, Scalar::Int) => (Semantic::Zero, VertexFormat::Sint32x4, 64),
        (_, Scalar::Uint) => (Semantic::Zero, VertexFormat::Uint32x4, 64),
        (Semantic::Zero, _) => (Semantic::Zero, VertexFormat::Float32x4, 48),
        (Semantic::Identity, _) => (Semantic::Zero, VertexFormat::Float32x4, 16 * column),
        (Semantic::Position, _) => (Semantic::Position, VertexFormat::Float32x3, 0),
        (Semantic::Uv, _) => (Semantic::Uv, VertexFormat::Float32x2, 0),
        (other, _) => match other.part_of_material() {
            Some(part) => (Semantic::Zero, VertexFormat::Float32x4, 80 + 16 * part as u64),
            None => (other, VertexFormat::Float32x4, 0),
        },
    }
}

pub fn slots(attributes: &[Attribute], feeds: &[AttributeFeed]) -> Vec<Slot> {
    let mut slots: Vec<Slot> = Vec::new();
    for (attribute, feed) in attributes.iter().zip(feeds) {
        let Some(location) = attribute.location else { continue };
        for column in 0..attribute.shape.columns {
            let of_identity = feed.first_column as u64 + u64::from(column);
            let (semantic, format, offset) = source_of(feed.semantic, attribute.shape.scalar, of_identity);
            let read = wgpu::VertexAttribute { format, offset, shader_location: location + column };
            if let Some(slot) = slots.iter_mut().find(|slot| slot.semantic == semantic) {
                slot.attributes.push(read);
            } else {
                let stride = if semantic == Semantic::Zero { 0 } else { format.size() };
                slots.push(Slot { semantic, stride, attributes: vec![read] });
            }
        }
    }
    slots
}
