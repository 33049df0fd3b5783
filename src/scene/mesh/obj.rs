//! Wavefront OBJ and MTL, through tobj.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use glam::{Vec2, Vec3};
use tobj::LoadError;

use super::obj_lines::ObjLines;
use super::{MapSource, Mesh, Part, Piece, Progress};
use crate::limits;
use crate::problem::{Problem, Result, excerpt};
use crate::scene::image::generated::Map;
use crate::scene::object::Material;
use crate::source::files::{file_name, folder_of};
use crate::source::{Files, text};

/// Ear clipping is quadratic at worst, so larger polygons become fans.
const MOST_CLIPPED_CORNERS: usize = 20_000;

pub fn load(files: &Files, path: &Path, bytes: &[u8], progress: Progress) -> Result<Mesh> {
    let text = text::decode(bytes);
    let mesh = RefCell::new(Mesh::default());
    let read_materials = |written: &Path| {
        let library = files.resolve(folder_of(path), &written.to_string_lossy());
        let mut mesh = mesh.borrow_mut();
        mesh.companions.push(library.clone());
        Ok(read_library(files, &library).unwrap_or_else(|problem| {
            mesh.warnings
                .push(Problem::input(path, format!("its materials are left out: {}", problem.brief())).warning());
            Default::default()
        }))
    };
    let mut lines = ObjLines::new(&text, progress);
    let options = tobj::LoadOptions { single_index: true, triangulate: false, ignore_points: true, ignore_lines: true };
    let (models, materials) = tobj::load_obj_buf(&mut lines, &options, read_materials)
        .map_err(|error| explain(error, path, &text, &lines))?;
    let (mut mesh, materials) = (mesh.into_inner(), materials.unwrap_or_default());
    let folder = folder_of(mesh.companions.first().map_or(path, PathBuf::as_path)).to_path_buf();
    for model in models.into_iter().map(|model| model.mesh).filter(|model| !model.indices.is_empty()) {
        let part = model
            .material_id
            .and_then(|id| materials.get(id))
            .map(|material| part_of(material, files, &folder))
            .unwrap_or_default();
        mesh.add(piece_of(model), part).map_err(|reason| Problem::input(path, reason))?;
    }
    Ok(mesh)
}

fn explain(error: LoadError, path: &Path, text: &str, lines: &ObjLines) -> Problem {
    let missing = |what: &str| {
        (
            lines.first_forward_reference.unwrap_or(lines.line_number),
            format!("this face names a {what} that does not exist"),
        )
    };
    let here = |reason: &str| (lines.line_number, reason.to_owned());
    let (line, reason) = match error {
        LoadError::FaceVertexOutOfBounds | LoadError::FaceColorOutOfBounds => missing("vertex"),
        LoadError::FaceTexCoordOutOfBounds => missing("texture coordinate"),
        LoadError::FaceNormalOutOfBounds => missing("normal"),
        LoadError::PositionParseError | LoadError::ColorParseError => {
            here("a vertex needs three numbers, or six with a colour, written as in 0.5")
        }
        LoadError::NormalParseError => here("a normal needs three numbers"),
        LoadError::TexcoordParseError => here("a texture coordinate needs two numbers"),
        LoadError::FaceParseError | LoadError::InvalidPolygon => {
            here("a face needs three or more corners, written as 1, 1/2, 1//3 or 1/2/3")
        }
        LoadError::ReadError => here(&super::past_limit()),
        other => here(&other.to_string()),
    };
    Problem {
        source_line: text.lines().nth((line as usize).saturating_sub(1)).map(excerpt),
        ..Problem::input(path, reason).at_line(line)
    }
}

type Library = (Vec<tobj::Material>, ahash::AHashMap<String, usize>);

fn read_library(files: &Files, path: &Path) -> Result<Library> {
    // One number stands for a grey, and a key with no value is dropped; tobj rejects both.
    let tidy = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [key @ ("Ka" | "Kd" | "Ks" | "Ke"), grey] => format!("{key} {grey} {grey} {grey}\n"),
        [] | [_] => String::new(),
        ref words => words.join(" ") + "\n",
    };
    let text: String = files.read_text(path, limits::SOURCE_BYTES)?.lines().map(tidy).collect();
    tobj::load_mtl_buf(&mut text.as_bytes()).map_err(|error| Problem::input(path, error))
}

fn part_of(material: &tobj::Material, files: &Files, folder: &Path) -> Part {
    let extra = |key: &str| material.unknown_param.get(key);
    let named = [
        (Map::Albedo, material.diffuse_texture.as_ref()),
        (Map::Specular, material.specular_texture.as_ref()),
        (Map::Normal, material.normal_texture.as_ref().or(extra("norm"))),
        (
            Map::Occlusion,
            material.ambient_texture.as_ref().filter(|name| Some(*name) != material.diffuse_texture.as_ref()),
        ),
        (Map::Roughness, extra("map_Pr")),
        (Map::Metallic, extra("map_Pm")),
        (Map::Emission, extra("map_Ke")),
    ];
    // Options such as `-bm 1` come before the name, and exporters often leave their own machine's folder on it.
    let find = |written: &String| {
        let name = if written.starts_with('-') { written.rsplit(' ').next().unwrap_or(written) } else { written };
        let as_written = files.resolve(folder, name);
        let beside = files.resolve(folder, &file_name(&as_written));
        MapSource::File(if !files.exists(&as_written) && files.exists(&beside) { beside } else { as_written })
    };
    let number = |key: &str| extra(key).and_then(|text| text.parse().ok());
    let material = Material {
        color: material.diffuse.map(Vec3::from),
        ambient: material.ambient.map(Vec3::from),
        specular: material.specular.map(Vec3::from),
        emission: material.emissive.map(Vec3::from),
        shininess: material.shininess.map(|shininess| shininess.max(1.0)),
        roughness: number("Pr"),
        metallic: number("Pm"),
        opacity: material.dissolve,
        textures: None,
    };
    Part {
        material,
        maps: named.into_iter().filter_map(|(map, name)| Some((map, find(name?)))).collect(),
        indices: 0..0,
    }
}

fn piece_of(model: tobj::Mesh) -> Piece {
    let positions: Vec<Vec3> = bytemuck::pod_collect_to_vec(&model.positions);
    let scale = if model.vertex_color.iter().any(|value| *value > 2.0) { 255.0 } else { 1.0 };
    let colors =
        model.vertex_color.as_chunks().0.iter().map(|[r, g, b]| [r / scale, g / scale, b / scale, 1.0]).collect();
    let mut indices = model.indices;
    if !model.face_arities.is_empty() {
        let (mut rest, mut triangles) = (&indices[..], Vec::new());
        for polygon in model.face_arities.iter().map_while(|corners| rest.split_off(..*corners as usize)) {
            triangulate(polygon, &positions, &mut triangles);
        }
        indices = triangles;
    }
    Piece {
        positions,
        normals: bytemuck::pod_collect_to_vec(&model.normals),
        uvs: bytemuck::pod_collect_to_vec(&model.texcoords),
        colors,
        indices,
    }
}

/// A fan where the polygon is convex, and ear clipping where it is not.
fn triangulate(polygon: &[u32], positions: &[Vec3], triangles: &mut Vec<u32>) {
    let point = |corner: usize| positions[polygon[corner % polygon.len()] as usize] - positions[polygon[0] as usize];
    let normal: Vec3 = (0..polygon.len()).map(|corner| point(corner).cross(point(corner + 1))).sum();
    let turns_back = |corner: usize| {
        (point(corner + 1) - point(corner)).cross(point(corner + 2) - point(corner + 1)).dot(normal) < 0.0
    };
    if let (Some(normal), true) =
        (normal.try_normalize(), polygon.len() <= MOST_CLIPPED_CORNERS && (0..polygon.len()).any(turns_back))
    {
        let (u, v) = normal.any_orthonormal_pair();
        let flat: Vec<f32> = (0..polygon.len())
            .flat_map(|corner| Vec2::new(point(corner).dot(u), point(corner).dot(v)).to_array())
            .collect();
        if let Some(ears) = earcutr::earcut(&flat, &[], 2).ok().filter(|ears| !ears.is_empty()) {
            for [a, b, c] in ears.as_chunks().0.iter().copied() {
                let faces_front = (point(b) - point(a)).cross(point(c) - point(a)).dot(normal) >= 0.0;
                triangles.extend((if faces_front { [a, b, c] } else { [a, c, b] }).map(|corner| polygon[corner]));
            }
            return;
        }
    }
    triangles.extend((2..polygon.len()).flat_map(|corner| [polygon[0], polygon[corner - 1], polygon[corner]]));
}
