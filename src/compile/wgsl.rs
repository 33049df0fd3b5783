//! WGSL, which naga reads as it is. Its bindings are renumbered into one group and reflected.

use std::collections::HashMap;

use naga::valid::ModuleInfo;
use naga::{
    AddressSpace, ArraySize, Binding, Handle, ImageClass, ImageDimension, Module, ScalarKind, ShaderStage, Type,
    TypeInner,
};

use super::interface::{
    Attribute, Dimension, Interface, ResourceKind, Scalar, Shape, Slot, Texture, TextureKind, Uniform, member_path,
};
use super::isolate::Job;
use super::link::{self, Interpolation, Rule, Varying};
use super::listing::Listing;
use super::stage_module::{Spans, StageModule};
use super::{glsl::hints, ir, recent_jobs, wgsl_images};
use crate::limits;
use crate::problem::{Problem, Result};
use crate::source::map::{Place, SourceMap};
use crate::source::vocabulary::Language;
use crate::source::{Sources, Stage, Unit, lexer};

pub const FULL_SCREEN: &str =
    "@vertex fn surfel_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(4.0 * vec2f(f32(index & 1u), f32(index >> 1u)) - 1.0, 0.0, 1.0);
}";
pub const GREY: &str = "@fragment fn surfel_fragment() -> @location(0) vec4f { return vec4f(0.5, 0.5, 0.5, 1.0); }";

/// `unit` is the stage's file or, where its text is `generated`, another stage's.
pub fn stage(
    unit: &Unit,
    stage: Stage,
    generated: Option<&str>,
    sources: &Sources,
    interface: &mut Interface,
) -> Result<StageModule> {
    let map = &sources.gathered.map;
    let own = &*map.file(unit.file).text;
    let text = generated.unwrap_or(own);
    let start = Place::start_of(unit.file);
    let mut listing = Listing { file: unit.file, tokens: lexer::code_tokens(own, unit.file), header: Vec::new() };
    let place = |span: naga::Span| span.to_range().map_or(start, |range| map.place_of_offset(unit.file, range.start));
    recent_jobs::run(Job::Wgsl(text.to_owned())).map_err(|fate| map.error(start, fate).past_limit())?;
    let mut module = naga::front::wgsl::parse_str(text).map_err(|error| {
        let at = error.labels().next().map_or(start, |(span, _)| place(span));
        explained(&error, at, unit, &listing, map)
    })?;
    bind_immediates(&mut module);
    let mut info = ir::validate(&module).map_err(|invalid| map.error(place(invalid.span), invalid.message))?;
    let mut spans = spans_of(own);
    if let Some(tokens) = generated.is_none().then(|| wgsl_images::rewrite(&listing.tokens)).flatten() {
        let text = lexer::joined(&tokens);
        let refusal =
            |reason: &str| map.error(start, format!("a storage texture must be used by its own name: {reason}"));
        module = naga::front::wgsl::parse_str(&text).map_err(|error| refusal(error.message()))?;
        bind_immediates(&mut module);
        info = ir::validate(&module).map_err(|invalid| refusal(&invalid.message))?;
        spans = spans_of(&text);
        listing.tokens = tokens;
    }
    let invalid = |invalid: ir::Invalid| map.error(listing.place(spans.token(&listing, invalid.span)), invalid.message);
    let wanted = match stage {
        Stage::Compute => ShaderStage::Compute,
        Stage::Vertex => ShaderStage::Vertex,
        _ => ShaderStage::Fragment,
    };
    let entry = module.entry_points.iter().position(|entry| entry.stage == wanted);
    let entry = entry.ok_or_else(|| map.error(start, format!("there is no function marked @{}", stage.name())))?;
    let name = module.entry_points[entry].name.clone();

    let mut module = {
        let fixed = naga::back::pipeline_constants::process_overrides(
            &module,
            &info,
            Some((wanted, &name)),
            &Default::default(),
        );
        fixed.map_err(|error| map.error(start, format!("{error}; give each override a default value")))?.0.into_owned()
    };
    module.entry_points.retain(|entry| entry.name == name);
    naga::compact::compact(&mut module, naga::compact::KeepUnused::No);
    let info = ir::validate(&module).map_err(invalid)?;
    let is_real = |name: &str| sources.unit(Stage::Compute).is_some() || sources.written_elsewhere.contains(name);
    reflect(&mut module, &info, stage, &is_real, interface)
        .map_err(|(name, reason)| map.error(listing.place(listing.first_mention(&name)), reason))?;
    interface.lay_out_stores(&module);
    StageModule::new(stage, module, listing, spans, map)
}

fn spans_of(text: &str) -> Spans {
    let tokens = lexer::lexemes(text).filter(|(kind, _)| !matches!(kind, lexer::Kind::Comment | lexer::Kind::Newline));
    Spans::Text(tokens.map(|(_, range)| range.start).collect())
}

fn bind_immediates(module: &mut Module) {
    for (_, global) in module.global_variables.iter_mut().filter(|(_, global)| global.space == AddressSpace::Immediate)
    {
        global.space = AddressSpace::Uniform;
        global.binding = Some(naga::ResourceBinding { group: u32::MAX, binding: 0 });
    }
}

fn explained(
    error: &naga::front::wgsl::ParseError,
    at: Place,
    unit: &Unit,
    listing: &Listing,
    map: &SourceMap,
) -> Problem {
    let token = listing.tokens.iter().position(|token| token.at == at);
    let message = error.message();
    if let Some(hint) = early_draft(&listing.tokens, at) {
        return map.error(at, message).with_hint(hint);
    }
    let previous = token.and_then(|token| listing.tokens.get(token.checked_sub(1)?));
    if let Some(previous) = previous.filter(|_| message.starts_with("expected `;`")) {
        let remedy = map.replacement(previous.at, &previous.text, &format!("{};", previous.text)).map(Box::new);
        let hint = format!("A semicolon seems to be missing after '{}'.", previous.text);
        return Problem { remedy, ..map.error(previous.end(), message).with_hint(hint) };
    }
    let unknown = token.filter(|_| message.contains("no definition in scope") || message.contains("invalid field"));
    let own = unit.outline.iter().map(|found| found.name.as_str());
    if let Some(unknown) = unknown.map(|token| &listing.tokens[token].text)
        && let Some(guess) = hints::spelling(unknown, own, Language::Wgsl)
    {
        let remedy = map.replacement(at, unknown, guess).map(Box::new);
        return Problem { remedy, ..map.error(at, message).with_hint(format!("Did you mean '{guess}'?")) };
    }
    Problem { hint: error.notes().next().map(Into::into), ..map.error(at, message) }
}

/// Tutorials from before 2022 use a syntax that was changed. Only what stands on the failing line is blamed.
fn early_draft(tokens: &[lexer::Token], at: Place) -> Option<&'static str> {
    let line: String =
        tokens.iter().filter(|token| token.at.line == at.line).map(|token| token.text.as_str()).collect();
    let in_struct = tokens.iter().take_while(|token| token.at < at).filter(|token| token.is("struct") || token.is("}"));
    if line.contains("[[") {
        Some(
            "This is an early draft of WGSL. '[[...]]' is now written with '@': [[location(0)]] is @location(0), and \
             [[stage(fragment)]] is @fragment. Drop [[block]], and end a struct's members with commas.",
        )
    } else if line.contains("@stage(") {
        Some("This is an early draft of WGSL. @stage(fragment) is now @fragment, and @stage(vertex) is @vertex.")
    } else if line.ends_with(';') && in_struct.last().is_some_and(|token| token.is("struct")) {
        Some("A struct's members end with commas. Only early drafts of WGSL had semicolons there.")
    } else {
        None
    }
}

fn located(module: &Module, name: &Option<String>, ty: Handle<Type>, binding: &Option<Binding>) -> Vec<Varying> {
    match (&module.types[ty].inner, binding) {
        (TypeInner::Struct { members, .. }, None) => {
            members.iter().flat_map(|member| located(module, &member.name, member.ty, &member.binding)).collect()
        }
        (inner, Some(Binding::Location { location, .. })) => {
            let name = name.clone().unwrap_or_default();
            let location = Some(*location);
            let varying = |shape| Varying {
                link_name: name.clone(),
                name,
                shape,
                location,
                interpolation: Interpolation::default(),
                used: true,
                variable: 0,
                chain: Vec::new(),
                vertex: None,
            };
            Shape::of_naga(inner).map(varying).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

fn inputs(module: &Module) -> Vec<Varying> {
    module.entry_points[0]
        .function
        .arguments
        .iter()
        .flat_map(|argument| located(module, &argument.name, argument.ty, &argument.binding))
        .collect()
}

fn outputs(module: &Module) -> Vec<Varying> {
    let result = module.entry_points[0].function.result.iter();
    result.flat_map(|result| located(module, &None, result.ty, &result.binding)).collect()
}

pub fn check_link(vertex: &Module, fragment: &Module) -> Vec<link::Mismatch> {
    link::link(&outputs(vertex), &inputs(fragment), Rule::Vulkan, Stage::Vertex).errors
}

fn texture_kind(inner: &TypeInner) -> Option<TextureKind> {
    let TypeInner::Image { dim, arrayed, class } = *inner else { return None };
    let (scalar, shadow) = match class {
        ImageClass::Sampled { kind: ScalarKind::Sint, multi: false } => (Scalar::Int, false),
        ImageClass::Sampled { kind: ScalarKind::Uint, multi: false } => (Scalar::Uint, false),
        ImageClass::Sampled { multi: false, .. } => (Scalar::Float, false),
        ImageClass::Depth { multi: false } => (Scalar::Float, true),
        _ => return None,
    };
    let dimension = match (dim, arrayed) {
        (ImageDimension::D1, _) => Dimension::D1,
        (ImageDimension::D2, false) => Dimension::D2,
        (ImageDimension::D2, true) => Dimension::D2Array,
        (ImageDimension::D3, _) => Dimension::D3,
        (ImageDimension::Cube, false) => Dimension::Cube,
        (ImageDimension::Cube, true) => Dimension::CubeArray,
    };
    Some(TextureKind { dimension, scalar, shadow })
}

fn reflect(
    module: &mut Module,
    info: &ModuleInfo,
    stage: Stage,
    is_real: &dyn Fn(&str) -> bool,
    interface: &mut Interface,
) -> Result<(), (String, String)> {
    let mut textures = HashMap::new();
    for (handle, global) in module.global_variables.iter() {
        if let Some(kind) = texture_kind(&module.types[global.ty].inner) {
            textures
                .insert(handle, interface.add_texture(Texture { path: global.name.clone().unwrap_or_default(), kind }));
        }
    }
    let mut bindings = HashMap::new();
    for (handle, global) in module.global_variables.iter().filter(|(_, global)| global.binding.is_some()) {
        let name = global.name.clone().unwrap_or_default();
        let inner = &module.types[global.ty].inner;
        let refuse = |feature: &str| Err((name.clone(), format!("{feature} are not supported ('{name}')")));
        let kind = match (global.space, inner) {
            (AddressSpace::Storage { access }, _) if access != naga::StorageAccess::LOAD || is_real(&name) => {
                bindings.insert(handle, interface.bind_store(&name, access != naga::StorageAccess::LOAD, stage));
                continue;
            }
            (AddressSpace::Handle, TypeInner::Sampler { comparison }) => {
                let sampled = info.get_entry_point(0).sampling_set.iter().filter(|pair| pair.sampler == handle);
                ResourceKind::Sampler {
                    texture: sampled.filter_map(|pair| textures.get(&pair.image).copied()).min(),
                    comparison: *comparison,
                }
            }
            (AddressSpace::Handle, _) => match textures.get(&handle) {
                Some(texture) => ResourceKind::Texture(*texture),
                None => {
                    return refuse("external and multisampled textures, and storage textures that are not 2D or 3D,");
                }
            },
            (space, _) => {
                let size = buffer_size(module, global.ty).next_multiple_of(16);
                if size > limits::UNIFORM_BYTES {
                    return Err((
                        name.clone(),
                        format!("'{name}' is past the limit of {} KiB for a buffer", limits::UNIFORM_BYTES >> 10),
                    ));
                }
                ResourceKind::Buffer { size: size as u32, storage: space != AddressSpace::Uniform }
            }
        };
        let mut binding = interface.bind(kind, stage);
        if bindings.values().any(|taken| *taken == binding) {
            // Two samplers on one texture are still two bindings.
            interface.resources.push(interface.resources[binding as usize]);
            binding = interface.resources.len() as u32 - 1;
        }
        bindings.insert(handle, binding);
        if matches!(kind, ResourceKind::Buffer { .. }) {
            let block = module.types[global.ty]
                .name
                .clone()
                .filter(|_| matches!(inner, TypeInner::Struct { .. }))
                .unwrap_or_else(|| name.clone());
            let mut uniforms = Vec::new();
            flatten(module, global.ty, name, None, 0, &mut |path, shape, owner, offset| {
                let slot = Slot { binding, offset, column_stride: (4 * shape.rows).next_power_of_two() };
                uniforms.push(Uniform::new(path, shape, Some(block.clone()), owner, slot));
            });
            interface.add_uniforms(uniforms)?;
        }
    }
    for (handle, binding) in bindings {
        module.global_variables[handle].binding = Some(naga::ResourceBinding { group: 0, binding });
    }
    if stage == Stage::Vertex {
        let attribute = |input: Varying| Attribute {
            name: input.name,
            shape: input.shape,
            location: input.location,
            declared_location: input.location,
        };
        interface.attributes = inputs(module).into_iter().map(attribute).collect();
    } else if stage == Stage::Fragment {
        for output in outputs(module) {
            let location = output.location.unwrap_or(0);
            if (location as usize) < limits::TARGETS {
                interface.add_output(location, &output.name);
            }
        }
    }
    Ok(())
}

fn buffer_size(module: &Module, ty: Handle<Type>) -> u64 {
    match &module.types[ty].inner {
        TypeInner::Array { size: ArraySize::Dynamic, stride, .. } => {
            u64::from(limits::UNSIZED_ARRAY_LENGTH) * u64::from(*stride)
        }
        TypeInner::Struct { members, span } => {
            members.last().map_or(0, |last| u64::from(last.offset) + buffer_size(module, last.ty)).max(u64::from(*span))
        }
        inner => inner.size(module.to_ctx()).into(),
    }
}

fn flatten(
    module: &Module,
    ty: Handle<Type>,
    path: String,
    owner: Option<String>,
    offset: u32,
    leaf: &mut impl FnMut(String, Shape, Option<String>, u32),
) {
    match &module.types[ty].inner {
        TypeInner::Struct { members, .. } => {
            for member in members {
                let path = member_path(&path, member.name.as_deref().unwrap_or(""));
                flatten(module, member.ty, path, module.types[ty].name.clone(), offset + member.offset, leaf);
            }
        }
        TypeInner::Array { base, size, stride } => {
            let length =
                if let ArraySize::Constant(length) = size { length.get() } else { limits::UNSIZED_ARRAY_LENGTH };
            for index in 0..length {
                flatten(module, *base, format!("{path}[{index}]"), owner.clone(), offset + index * stride, leaf);
            }
        }
        inner => {
            if let Some(shape) = Shape::of_naga(inner) {
                leaf(path, shape, owner, offset);
            }
        }
    }
}
