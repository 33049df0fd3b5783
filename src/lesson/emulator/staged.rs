//! A frame's uniforms, textures and vertices as the emulator's values.

use std::collections::HashMap;
use std::f32::consts::TAU;
use std::rc::Rc;
use std::sync::Arc;

use glam::{UVec2, Vec3, Vec4};

use super::construct::{matrix_of, sort_of};
use super::machine::Machine;
use super::textures::Texture;
use super::value::{Sort, Value, Vector};
use crate::compile::interface::Interface;
use crate::compile::original;
use crate::host::{BoundTexture, Draw, Frame, Purpose};
use crate::render::Renderer;
use crate::scene::cube::{cube_from_fn, on_cube};
use crate::scene::feed::Semantic;
use crate::scene::image::Image;
use crate::scene::passes::PassOutput;
use crate::source::outline::Storage;
use crate::source::syntax::{Tree, Type, VariableId};

/// What one draw gives to the stages.
pub struct Given {
    /// For the vertex and the fragment stage.
    pub uniforms: [Vec<(VariableId, Value)>; 2],
    pub textures: Vec<Rc<Texture>>,
}

pub struct Staged {
    pub frame: Frame,
    /// By draw, and then by pass: one, or one for each light that is added.
    pub given: Vec<Vec<Given>>,
    pub has_mipmaps: bool,
}

struct Reader<'a> {
    by_path: &'a HashMap<&'a str, usize>,
    interface: &'a Interface,
    draw: &'a Draw,
}

impl Reader<'_> {
    fn value(&self, machine: &mut Machine, type_of: &Type, path: String) -> Option<Value> {
        let numbers =
            self.by_path.get(&*path).map(|index| self.draw.values[*index].iter().map(|number| *number as f32));
        Some(match (type_of, sort_of(type_of), numbers) {
            (Type::Struct(index), ..) => {
                let members = machine.tree.structs[*index].members.iter();
                let each = members
                    .map(|member| self.value(machine, &member.type_of, format!("{path}.{}", original(&member.name))));
                Value::Struct(*index, Rc::new(each.collect::<Option<_>>()?))
            }
            (Type::Array { of, length }, ..) => {
                let each =
                    (0..machine.length(*length)?).map(|index| self.value(machine, of, format!("{path}[{index}]")));
                Value::Array(Rc::new(each.collect::<Option<_>>()?))
            }
            (_, Sort::Vector(number, rows), Some(mut numbers)) => Value::Vector(Vector::new(
                Vec4::from_array([0; 4].map(|_| numbers.next().unwrap_or(0.0))),
                rows,
                number,
            )),
            (_, Sort::Matrix(columns, rows), Some(numbers)) => matrix_of(&Vec::from_iter(numbers), columns, rows),
            _ => match self.interface.textures.iter().position(|texture| texture.path == path) {
                Some(index) => Value::Texture(index),
                None => machine.zero(type_of)?,
            },
        })
    }

    fn uniforms(&self, tree: &Tree) -> Option<Vec<(VariableId, Value)>> {
        let mut memory = vec![Value::Nothing; tree.variables.len()];
        let mut machine = Machine::new(tree, &mut memory, &[]);
        let mut uniforms = Vec::new();
        for (id, variable) in tree.variables.iter().enumerate().filter(|(_, variable)| variable.is_global) {
            if variable.storage == Storage::Uniform {
                uniforms.push((id, self.value(&mut machine, &variable.type_of, original(&variable.name))?));
            } else {
                // Only the constants matter, as lengths of arrays.
                machine.declare(id);
            }
        }
        Some(uniforms)
    }
}

/// What a pass has drawn is read back from the GPU.
fn texture_of(bound: &BoundTexture, frame: &Frame, renderer: &mut Renderer) -> Texture {
    let Some(drawn) = bound.drawn() else { return Texture::new(bound, bound.layers().to_vec(), bound.bottom_up) };
    let offscreen = &frame.offscreens[drawn.offscreen];
    let output = PassOutput { pass: offscreen.name.clone(), output: drawn.output };
    let size = if offscreen.storage.is_cube { drawn.size * UVec2::new(4, 2) } else { drawn.size };
    let Ok(picture) = frame.showing(&output, size).and_then(|showing| renderer.floats(&showing)) else {
        return Texture::new(bound, Vec::new(), false);
    };
    let image = Image::from_fn(size.x, size.y, true, |x, y| picture.pixels[(y * size.x + x) as usize]);
    if !offscreen.storage.is_cube {
        return Texture::new(bound, vec![Arc::new(image)], offscreen.upside_down);
    }
    // A cube is shown unrolled, with -Z in the middle.
    let faces = cube_from_fn(drawn.size.x, 1, |face, u, v| {
        let way = on_cube(face, u, v).normalize();
        image.sample(0.5 + way.x.atan2(-way.z) / TAU, 2.0 * way.y.acos() / TAU).truncate()
    });
    Texture::new(bound, faces.to_vec(), false)
}

impl Staged {
    pub(super) fn new(frame: Frame, trees: [&Tree; 2], renderer: &mut Renderer) -> Option<Self> {
        let interface = &frame.surfaces().program.interface;
        let by_path = interface.uniforms.iter().enumerate().map(|(index, uniform)| (&*uniform.path, index)).collect();
        let mut given: Vec<Vec<Given>> = frame.surfaces().draws.iter().map(|_| Vec::new()).collect();
        let mut known: HashMap<String, Rc<Texture>> = HashMap::new();
        let mut has_mipmaps = false;
        for pass in
            frame.passes.iter().filter(|pass| pass.target.offscreen.is_none() && pass.purpose != Purpose::Scenery)
        {
            for (draw, passes) in pass.draws.iter().zip(&mut given) {
                let reader = Reader { by_path: &by_path, interface, draw };
                let mut textures = Vec::new();
                for bound in &draw.textures {
                    let mut new = || Rc::new(texture_of(bound, &frame, renderer));
                    textures.push(match bound.drawn() {
                        Some(drawn) => known.entry(format!("{drawn:?} {:?}", bound.filter)).or_insert_with(new).clone(),
                        None => new(),
                    });
                }
                has_mipmaps |= textures.iter().any(|texture| texture.has_mipmaps());
                passes.push(Given { uniforms: [reader.uniforms(trees[0])?, reader.uniforms(trees[1])?], textures });
            }
        }
        Some(Self { frame, given, has_mipmaps })
    }

    pub(super) fn attribute(&self, name: &str, draw: usize, index: u32) -> Vec4 {
        let pass = self.frame.surfaces();
        let Draw { mesh, flip_v, paint, .. } = &pass.draws[draw];
        let place = pass.program.interface.attributes.iter().position(|attribute| attribute.name == name);
        let (Some(place), Some(vertex)) = (place, mesh.vertices.get(index as usize)) else { return Vec4::W };
        let tangent = || mesh.tangents()[index as usize];
        match pass.attributes[place].semantic {
            Semantic::Position => vertex.position.extend(1.0),
            Semantic::Normal => vertex.normal.extend(0.0),
            Semantic::Uv => Vec4::new(vertex.uv.x, if *flip_v { 1.0 - vertex.uv.y } else { vertex.uv.y }, 0.0, 1.0),
            Semantic::PositionAndUv => (vertex.position.truncate(), vertex.uv).into(),
            Semantic::Color => {
                paint.map_or(vertex.color.into(), |paint| (Vec3::from(paint.map(f32::from)) / 255.0).extend(1.0))
            }
            Semantic::Tangent => tangent(),
            Semantic::Bitangent => (vertex.normal.cross(tangent().truncate()) * tangent().w).extend(0.0),
            Semantic::Identity => Vec4::X,
            other => other.part_of_material().map_or(Vec4::W, |part| Semantic::MATERIAL[part]),
        }
    }
}
