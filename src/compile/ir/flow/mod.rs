//! Follows uniforms and attributes through both stages, to see how the shader uses them.
//!
//! It records facts only, such as "minus `light.direction` is dotted with `normal`". `scene` gives them meaning.

mod fact;
mod walker;

use std::collections::{BTreeMap, BTreeSet};

use naga::valid::ModuleInfo;
use naga::{Binding, Handle, Module, Type, TypeInner};

use self::fact::Fact;
use self::walker::Walker;
use crate::compile::interface::Attribute;

/// Past this many steps the facts found so far stand.
const MOST_STEPS: usize = 200_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    /// A path without indices.
    Uniform(String),
    Attribute(String),
}

/// What has happened to a value on its way.
pub mod mark {
    pub const NEGATED: u16 = 1;
    pub const DOT: u16 = 2;
    pub const LENGTH: u16 = 4;
    pub const SQUARED: u16 = 8;
    pub const RADIANS: u16 = 16;
    pub const DEGREES: u16 = 32;
    pub const COSINE: u16 = 64;
    pub const ARC_COSINE: u16 = 128;
    /// Reflected or crossed, so that its sign no longer says which way it points.
    pub const TURNED: u16 = 256;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trace {
    /// An index into `Flow::sources`.
    pub source: usize,
    pub marks: u16,
    /// A bit for each of `Flow::matrices` that has transformed it.
    through: u64,
}

impl Trace {
    pub fn has(&self, marks: u16) -> bool {
        self.marks & marks != 0
    }
}

pub type Traces = Vec<Trace>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Meeting {
    Dot,
    /// A subtraction or a comparison.
    Difference,
    /// The second is the divisor.
    Quotient,
}

#[derive(Clone, Debug, Default)]
pub struct Flow {
    pub sources: Vec<Source>,
    matrices: Vec<usize>,
    pub meetings: BTreeSet<(Meeting, Traces, Traces)>,
    /// Whether the whole program was followed, so that `sources` holds every uniform that is read.
    pub complete: bool,
}

impl Flow {
    /// `stages` are the vertex and the fragment stage. With `named_globals`, paths start with the variable's name.
    pub fn of(stages: [(&Module, &ModuleInfo); 2], attributes: &[Attribute], named_globals: bool) -> Self {
        let mut flow = Self::default();
        let mut carried = BTreeMap::new();
        for attribute in attributes {
            carried.extend(
                attribute.location.map(|location| (location, flow.origin(Source::Attribute(attribute.name.clone())))),
            );
        }
        let mut steps = 0;
        for (module, info) in stages {
            let globals = vec![Fact::default(); module.global_variables.len()];
            let mut walker = Walker { flow: &mut flow, module, info, named_globals, cells: globals, steps: &mut steps };
            let entry = &module.entry_points[0].function;
            let arguments = entry
                .arguments
                .iter()
                .map(|argument| gather(module, argument.ty, &argument.binding, &carried))
                .collect();
            let returned = walker.call(entry, info.get_entry_point(0), arguments);
            carried.clear();
            if let Some(result) = &entry.result {
                scatter(module, result.ty, &result.binding, &returned, &mut carried);
            }
        }
        flow.complete = steps < MOST_STEPS;
        flow
    }

    /// The uniform matrices that have transformed a value.
    pub fn matrices_of(&self, trace: &Trace) -> impl Iterator<Item = &Source> {
        let through = trace.through;
        self.matrices
            .iter()
            .enumerate()
            .filter(move |(bit, _)| through >> bit & 1 == 1)
            .map(|(_, source)| &self.sources[*source])
    }

    fn origin(&mut self, source: Source) -> Fact {
        let source = self.sources.iter().position(|known| *known == source).unwrap_or_else(|| {
            self.sources.push(source);
            self.sources.len() - 1
        });
        Fact::from(vec![Trace { source, marks: 0, through: 0 }])
    }

    fn matrix_bit(&mut self, source: usize) -> u64 {
        if !self.matrices.contains(&source) && self.matrices.len() < 64 {
            self.matrices.push(source);
        }
        self.matrices.iter().position(|known| *known == source).map_or(0, |bit| 1 << bit)
    }
}

fn gather(module: &Module, ty: Handle<Type>, binding: &Option<Binding>, carried: &BTreeMap<u32, Fact>) -> Fact {
    match (&module.types[ty].inner, binding) {
        (_, Some(Binding::Location { location, .. })) => carried.get(location).cloned().unwrap_or_default(),
        (TypeInner::Struct { members, .. }, None) => {
            Fact::Struct(members.iter().map(|m| gather(module, m.ty, &m.binding, carried)).collect())
        }
        _ => Fact::default(),
    }
}

fn scatter(
    module: &Module,
    ty: Handle<Type>,
    binding: &Option<Binding>,
    fact: &Fact,
    carried: &mut BTreeMap<u32, Fact>,
) {
    match (&module.types[ty].inner, binding) {
        (_, Some(Binding::Location { location, .. })) => drop(carried.insert(*location, fact.clone())),
        (TypeInner::Struct { members, .. }, None) => {
            members
                .iter()
                .enumerate()
                .for_each(|(index, m)| scatter(module, m.ty, &m.binding, &fact.member(index), carried));
        }
        _ => {}
    }
}
