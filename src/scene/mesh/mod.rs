//! Triangle meshes with normals, UVs, colours and tangents.

pub mod built_in;
mod gltf;
mod normals;
mod obj;
mod obj_lines;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use glam::{Vec2, Vec3, Vec4};

use super::image::Image;
use super::image::generated::Map;
use super::object::Material;
use crate::limits;
use crate::problem::{Problem, Result};
use crate::source::Files;
use crate::source::files::extension;

pub const EXTENSIONS: [&str; 3] = ["obj", "gltf", "glb"];

/// Told the share of a slow job that is done.
pub type Progress<'a> = &'a dyn Fn(f32);

#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// With v = 0 at the image's bottom, as in OBJ.
    pub uv: Vec2,
    pub color: [f32; 4],
}

#[derive(Clone, Debug)]
pub enum MapSource {
    File(PathBuf),
    Embedded(Arc<Image>),
}

impl MapSource {
    pub fn file(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }
}

/// A run of indices with one material.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub indices: Range<u32>,
    pub material: Material,
    pub maps: BTreeMap<Map, MapSource>,
}

#[derive(Debug, Default)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
    pub parts: Vec<Part>,
    /// Other files that it was read from, or wanted.
    pub companions: Vec<PathBuf>,
    pub warnings: Vec<Problem>,
    tangents: OnceLock<Vec<Vec4>>,
}

/// One piece of a file, with whatever attributes it has.
#[derive(Default)]
struct Piece {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    uvs: Vec<Vec2>,
    colors: Vec<[f32; 4]>,
    indices: Vec<u32>,
}

fn bounds(points: impl Iterator<Item = Vec3>) -> (Vec3, Vec3) {
    points.fold((Vec3::MAX, Vec3::MIN), |(low, high), point| (low.min(point), high.max(point)))
}

impl Piece {
    /// Without UVs, the piece is projected along its thinnest axis, so that a texture still shows.
    fn projected_uvs(&self) -> Vec<Vec2> {
        let (low, high) = bounds(self.positions.iter().copied());
        let (size, longest) = (high - low, (high - low).max_element().max(1e-20));
        let [u, v] = if size.z <= size.x.min(size.y) {
            [0, 1]
        } else if size.y <= size.x {
            [0, 2]
        } else {
            [2, 1]
        };
        self.positions.iter().map(|position| Vec2::new(position[u] - low[u], position[v] - low[v]) / longest).collect()
    }
}

impl Mesh {
    pub fn load(files: &Files, path: &Path, fit: bool, progress: Progress) -> Result<Self> {
        let load = match extension(path).as_str() {
            "obj" => obj::load,
            "gltf" | "glb" => gltf::load,
            _ => {
                let names = built_in::NAMES.join(", ");
                return Err(Problem::input(path, format!("a mesh is an OBJ, glTF or GLB file, or one of: {names}")));
            }
        };
        let bytes = files.read(path, limits::MESH_BYTES)?;
        let loaded = crate::threads::catching(|| load(files, path, &bytes, progress));
        let mut mesh = loaded.map_err(|reason| Problem::input(path, format!("the mesh is damaged: {reason}")))??;
        if mesh.indices.is_empty() {
            return Err(Problem::input(path, "the mesh has no faces; points and lines are not drawn"));
        }
        if fit {
            mesh.fit();
        }
        Ok(mesh)
    }

    fn add(&mut self, piece: Piece, part: Part) -> Result<(), String> {
        if piece.indices.iter().any(|index| *index as usize >= piece.positions.len()) {
            return Err("a face names a vertex that does not exist".to_owned());
        }
        if !piece.positions.iter().all(|position| position.is_finite()) {
            return Err("a vertex's position is not a finite number".to_owned());
        }
        let uvs = if piece.uvs.len() == piece.positions.len() { &piece.uvs } else { &piece.projected_uvs() };
        let vertex = |(index, position): (usize, &Vec3)| Vertex {
            position: *position,
            normal: piece.normals.get(index).copied().unwrap_or_default(),
            uv: uvs[index],
            color: piece.colors.get(index).copied().unwrap_or([1.0; 4]),
        };
        let (mut vertices, mut indices): (Vec<Vertex>, _) =
            (piece.positions.iter().enumerate().map(vertex).collect(), piece.indices);
        indices.truncate(indices.len() / 3 * 3);
        if piece.normals.len() != vertices.len() || piece.normals.iter().all(|normal| *normal == Vec3::ZERO) {
            vertices = normals::with_creases(&vertices, &mut indices);
        }
        self.append(vertices, &indices, part);
        if self.indices.len() / 3 > limits::MESH_TRIANGLES || self.vertices.len() > limits::MESH_VERTICES {
            return Err(past_limit());
        }
        Ok(())
    }

    fn append(&mut self, vertices: Vec<Vertex>, indices: &[u32], part: Part) {
        let (first_vertex, start) = (self.vertices.len() as u32, self.indices.len() as u32);
        self.vertices.extend(vertices);
        self.indices.extend(indices.iter().map(|index| index + first_vertex));
        let end = self.indices.len() as u32;
        match self.parts.last_mut() {
            Some(last) if last.material == part.material && last.maps.is_empty() && part.maps.is_empty() => {
                last.indices.end = end
            }
            _ => self.parts.push(Part { indices: start..end, ..part }),
        }
    }

    /// Centres it, and scales it to fit a sphere of radius 1.
    fn fit(&mut self) {
        let (low, high) = bounds(self.vertices.iter().map(|vertex| vertex.position));
        let centre = low / 2.0 + high / 2.0;
        let radius = self
            .vertices
            .iter()
            .map(|vertex| vertex.position.as_dvec3().distance(centre.as_dvec3()))
            .fold(1e-30, f64::max);
        self.vertices.iter_mut().for_each(|vertex| vertex.position = (vertex.position - centre) / radius as f32);
    }

    pub fn triangles(&self) -> impl Iterator<Item = [&Vertex; 3]> {
        self.indices.as_chunks::<3>().0.iter().map(|triangle| triangle.map(|index| &self.vertices[index as usize]))
    }

    /// MikkTSpace tangents, with the bitangent's sign in w. They are slow, so they wait until a shader wants them.
    pub fn tangents(&self) -> &[Vec4] {
        self.tangents.get_or_init(|| {
            let any = |vertex: &Vertex| vertex.normal.normalize_or(Vec3::Z).any_orthonormal_vector().extend(1.0);
            let mut geometry = Tangents { mesh: self, found: self.vertices.iter().map(any).collect() };
            _ = bevy_mikktspace::generate_tangents(&mut geometry);
            geometry.found
        })
    }
}

fn past_limit() -> String {
    format!("the mesh is past the limit of {} triangles or {} vertices", limits::MESH_TRIANGLES, limits::MESH_VERTICES)
}

struct Tangents<'a> {
    mesh: &'a Mesh,
    found: Vec<Vec4>,
}

impl Tangents<'_> {
    fn index(&self, face: usize, corner: usize) -> usize {
        self.mesh.indices[3 * face + corner] as usize
    }
}

impl bevy_mikktspace::Geometry for Tangents<'_> {
    fn num_faces(&self) -> usize {
        self.mesh.indices.len() / 3
    }

    fn num_vertices_of_face(&self, _: usize) -> usize {
        3
    }

    fn position(&self, face: usize, corner: usize) -> [f32; 3] {
        self.mesh.vertices[self.index(face, corner)].position.into()
    }

    fn normal(&self, face: usize, corner: usize) -> [f32; 3] {
        self.mesh.vertices[self.index(face, corner)].normal.normalize_or(Vec3::Z).into()
    }

    fn tex_coord(&self, face: usize, corner: usize) -> [f32; 2] {
        self.mesh.vertices[self.index(face, corner)].uv.into()
    }

    fn set_tangent(&mut self, space: Option<bevy_mikktspace::TangentSpace>, face: usize, corner: usize) {
        let index = self.index(face, corner);
        let tangent =
            space.map(|space| Vec4::from(space.tangent_encoded())).filter(|tangent| tangent.truncate().is_normalized());
        self.found[index] = tangent.unwrap_or(self.found[index]);
    }
}
