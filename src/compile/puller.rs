//! The vertex stage that draws what the last kernel wrote.

use std::fmt::Write;

use naga::{Binding, Module, TypeInner};

use super::chain::Fetch;
use super::interface::{Scalar, Shape};
use super::spirv::Record;
use crate::limits;

/// What the fragment stage reads besides the ports.
#[derive(Clone, Copy)]
pub struct Wants {
    pub point_coord: bool,
    pub primitive_id: bool,
    /// Whether `gl_PointCoord` grows with clip space's y, as in Vulkan.
    pub y_is_down: bool,
}

const HEADING: &str = "
// One over the target's size; 1 where points are drawn as squares; and 1 where lines are drawn as bands.
@group(2) @binding(0) var<uniform> view: vec4f;
@group(2) @binding(1) var<storage, read> records: array<vec4u>;
// A record, and its primitive's number.
@group(2) @binding(2) var<storage, read> corners: array<vec2u>;
";

fn wgsl_type(shape: Shape) -> String {
    let scalar = match shape.scalar {
        Scalar::Float => "f32",
        Scalar::Int => "i32",
        Scalar::Uint | Scalar::Bool => "u32",
    };
    if shape.rows == 1 { scalar.to_owned() } else { format!("vec{}<{scalar}>", shape.rows) }
}

impl Fetch {
    /// `by_corner` must hold where the record has a size, lines may be bands, or anything is wanted.
    pub fn new(record: &Record, by_corner: bool) -> Self {
        match record.slots() {
            _ if by_corner => Self::Corners,
            slots if slots < limits::ATTRIBUTES => Self::Attributes { slots },
            _ => Self::Vertices,
        }
    }

    fn parameters(self) -> String {
        let slots = if let Self::Attributes { slots } = self { slots } else { 0 };
        (0..slots).map(|slot| format!(", @location({slot}) slot{slot}: vec4u")).collect()
    }

    fn slot(self, shape: Shape, slot: u32) -> String {
        let bits = match self {
            Self::Attributes { .. } => format!("slot{slot}"),
            Self::Vertices | Self::Corners => format!("records[first + {slot}u]"),
        };
        format!("bitcast<{}>({bits}.{})", wgsl_type(shape), &"xyzw"[..shape.rows as usize])
    }
}

/// A band's first corner is at the line's end, whose flat values it takes.
const WIDENS: &str = "if view.w > 0.0 {
    let band = index - index % 6u;
    let start = bitcast<vec4f>(records[corners[band + 1u].x * SLOTS]);
    let end = bitcast<vec4f>(records[corners[band].x * SLOTS]);
    position += vec4f(surfel_widen(position, start, end, side.y, view.xy), 0.0, 0.0);
}";

pub fn generate(record: &Record, wants: Wants, fetch: Fetch, has_bands: bool, fragment: &Module) -> Module {
    let slot = |shape, number| fetch.slot(shape, number);
    let pulls_corners = fetch == Fetch::Corners;
    let int = Shape::vector(Scalar::Int, 1);
    let mut outputs: Vec<(Shape, String)> =
        (1..).zip(&record.ports).map(|(number, port)| (port.shape(), slot(port.shape(), number))).collect();
    if wants.point_coord {
        let y = if wants.y_is_down { "side.y" } else { "-side.y" };
        outputs.push((Shape::vector(Scalar::Float, 2), format!("view.z * (0.5 + 0.5 * vec2f(side.x, {y}))")));
    }
    if wants.primitive_id {
        let written = record.has_primitive_id.then(|| slot(int, record.primitive_id_slot()));
        outputs.push((int, written.unwrap_or("i32(corner.y)".to_owned())));
    }
    let mut members = String::new();
    let mut values = String::new();
    for (location, (shape, value)) in outputs.iter().enumerate() {
        _ = writeln!(members, "@location({location}) @interpolate(flat) port{location}: {},", wgsl_type(*shape));
        _ = write!(values, ", {value}");
    }
    let corner = if pulls_corners { "corners[index]" } else { "vec2u(index, 0u)" };
    let size =
        if record.has_size { slot(Shape::vector(Scalar::Float, 1), record.size_slot()) } else { "1.0".to_owned() };
    let grows = if pulls_corners {
        "position += vec4f(side * view.xy * view.z * max(size, 1.0) * position.w, 0.0, 0.0);"
    } else {
        ""
    };
    let (lines, widens) = if has_bands { (include_str!("../../shaders/lines.wgsl"), WIDENS) } else { ("", "") };
    let (parameters, position) = (fetch.parameters(), slot(Shape::vector(Scalar::Float, 4), 0));
    let text = format!(
        "{HEADING} {lines} const SLOTS = {}u;
        struct Out {{ @builtin(position) position: vec4f, {members} }}
        @vertex fn surfel_pull(@builtin(vertex_index) index: u32{parameters}) -> Out {{
            let corner = {corner};
            let first = corner.x * SLOTS;
            let size = {size};
            // A square's two triangles, as a bit for each of the six corners.
            let side = 2.0 * vec2f((vec2u(0x16u, 0x34u) >> vec2u(index % 6u)) & vec2u(1u)) - 1.0;
            var position = {position};
            {grows}
            {widens}
            return Out(position{values});
        }}",
        record.slots()
    );
    let mut module = naga::front::wgsl::parse_str(&text).expect("the program's own WGSL parses");
    interpolate_like(&mut module, fragment);
    naga::compact::compact(&mut module, naga::compact::KeepUnused::No);
    module
}

fn interpolate_like(puller: &mut Module, fragment: &Module) {
    let location =
        |binding: &Binding| if let Binding::Location { location, .. } = binding { Some(*location) } else { None };
    let inputs = fragment.entry_points[0].function.arguments.iter().filter_map(|argument| argument.binding.as_ref());
    let Some(result) = puller.entry_points[0].function.result.as_ref().map(|result| result.ty) else { return };
    let mut changed = puller.types[result].clone();
    let TypeInner::Struct { members, .. } = &mut changed.inner else { return };
    for own in members.iter_mut().filter_map(|member| member.binding.as_mut()) {
        if let Some(input) = inputs.clone().find(|input| location(input).is_some() && location(input) == location(own))
        {
            own.clone_from(input);
        }
    }
    if puller.types.get(&changed).is_none() {
        puller.types.replace(result, changed);
    }
}
