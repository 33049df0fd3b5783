//! Follows uniforms and attributes through both stages, to see how the shader uses them.
//!
//! It records facts only, such as "minus `light.direction` is dotted with `normal`". `scene` gives them meaning.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use naga::valid::{FunctionInfo, ModuleInfo};
use naga::{
    AddressSpace, BinaryOperator, Binding, Block, Expression, Function, Handle, MathFunction, Module, Statement, Type,
    TypeInner,
};

use crate::compile::interface::{Attribute, member_path};

/// Past this many steps the facts found so far stand.
const MOST_STEPS: usize = 200_000;
const MOST_TRACES: usize = 24;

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

/// What is known of an expression. An array is known as all its elements together.
#[derive(Clone, Debug, Default, PartialEq)]
enum Fact {
    #[default]
    Nothing,
    Traces(Rc<[Trace]>),
    Struct(Rc<[Fact]>),
    UniformPointer(Rc<str>),
    /// A cell, struct members within it, and whether it is only a part of what they lead to.
    Pointer(usize, Vec<usize>, bool),
}

impl From<Traces> for Fact {
    fn from(mut traces: Traces) -> Self {
        traces.sort_unstable();
        traces.dedup();
        traces.truncate(MOST_TRACES);
        if traces.is_empty() { Self::Nothing } else { Self::Traces(traces.into()) }
    }
}

impl Fact {
    fn traces(&self) -> Traces {
        if let Self::Traces(traces) = self { traces.to_vec() } else { Vec::new() }
    }

    fn members(&self) -> &[Self] {
        if let Self::Struct(members) = self { members } else { &[] }
    }

    fn member(&self, index: usize) -> Self {
        self.members().get(index).cloned().unwrap_or_default()
    }

    fn join(&self, other: &Self) -> Self {
        match self.members().len().max(other.members().len()) {
            _ if self == other => self.clone(),
            0 => [self.traces(), other.traces()].concat().into(),
            count => Self::Struct((0..count).map(|index| self.member(index).join(&other.member(index))).collect()),
        }
    }

    fn with(&self, path: &[usize], value: &Self, partly: bool) -> Self {
        let Some((first, rest)) = path.split_first() else {
            return if partly { self.join(value) } else { value.clone() };
        };
        let member =
            |index| if index == *first { self.member(index).with(rest, value, partly) } else { self.member(index) };
        Self::Struct((0..self.members().len().max(first + 1)).map(member).collect())
    }

    fn map(&self, change: impl Fn(Trace) -> Trace) -> Self {
        self.traces().into_iter().map(change).collect::<Traces>().into()
    }

    fn marked(&self, marks: u16) -> Self {
        self.map(|trace| Trace { marks: trace.marks | marks, ..trace })
    }

    fn negated(&self) -> Self {
        self.map(|trace| Trace { marks: trace.marks ^ mark::NEGATED, ..trace })
    }
}

struct Walker<'a> {
    flow: &'a mut Flow,
    module: &'a Module,
    info: &'a ModuleInfo,
    named_globals: bool,
    /// The globals, then the locals of each call under way.
    cells: Vec<Fact>,
    steps: &'a mut usize,
}

struct Frame<'a> {
    function: &'a Function,
    info: &'a FunctionInfo,
    arguments: Vec<Fact>,
    first_cell: usize,
    facts: BTreeMap<Handle<Expression>, Fact>,
    returned: Fact,
}

impl<'a> Walker<'a> {
    fn call(&mut self, function: &'a Function, info: &'a FunctionInfo, arguments: Vec<Fact>) -> Fact {
        let first_cell = self.cells.len();
        self.cells.resize(first_cell + function.local_variables.len(), Fact::Nothing);
        let mut frame =
            Frame { function, info, arguments, first_cell, facts: BTreeMap::new(), returned: Fact::Nothing };
        self.block(&function.body, &mut frame);
        self.cells.truncate(first_cell);
        frame.returned
    }

    fn block(&mut self, block: &'a Block, frame: &mut Frame<'a>) {
        for statement in block.iter() {
            *self.steps += 1;
            match statement {
                _ if *self.steps >= MOST_STEPS => return,
                Statement::Emit(range) => {
                    for handle in range.clone() {
                        let fact = self.expression(handle, frame);
                        frame.facts.insert(handle, fact);
                    }
                }
                Statement::Store { pointer, value } => {
                    if let Fact::Pointer(cell, path, partly) = self.fact(*pointer, frame) {
                        self.cells[cell] = self.cells[cell].with(&path, &self.fact(*value, frame), partly);
                    }
                }
                Statement::Call { function, arguments, result } => {
                    let arguments = arguments.iter().map(|argument| self.fact(*argument, frame)).collect();
                    let returned = self.call(&self.module.functions[*function], &self.info[*function], arguments);
                    frame.facts.extend(result.map(|result| (result, returned)));
                }
                Statement::Return { value: Some(value) } => {
                    frame.returned = frame.returned.join(&self.fact(*value, frame))
                }
                Statement::If { .. } | Statement::Switch { .. } => {
                    self.branches(super::build::children(statement), frame)
                }
                _ => super::build::children(statement).into_iter().for_each(|child| self.block(child, frame)),
            }
        }
    }

    fn branches(&mut self, blocks: Vec<&'a Block>, frame: &mut Frame<'a>) {
        let (before, mut after) = (self.cells.clone(), vec![Fact::Nothing; self.cells.len()]);
        for block in blocks {
            *self.steps += before.len() / 16;
            self.cells.clone_from(&before);
            self.block(block, frame);
            after.iter_mut().zip(&self.cells).for_each(|(joined, cell)| *joined = joined.join(cell));
        }
        self.cells = after;
    }

    fn fact(&self, handle: Handle<Expression>, frame: &Frame) -> Fact {
        match frame.function.expressions[handle] {
            Expression::FunctionArgument(index) => frame.arguments[index as usize].clone(),
            Expression::LocalVariable(local) => Fact::Pointer(frame.first_cell + local.index(), Vec::new(), false),
            Expression::GlobalVariable(handle) => match &self.module.global_variables[handle] {
                global if global.space == AddressSpace::Private => Fact::Pointer(handle.index(), Vec::new(), false),
                global => {
                    Fact::UniformPointer(global.name.as_deref().filter(|_| self.named_globals).unwrap_or("").into())
                }
            },
            _ => frame.facts.get(&handle).cloned().unwrap_or_default(),
        }
    }

    fn load_uniform(&mut self, path: &str, inner: &TypeInner) -> Fact {
        let types = &self.module.types;
        match inner {
            TypeInner::Struct { members, .. } => Fact::Struct(
                members
                    .iter()
                    .map(|m| self.load_uniform(&member_path(path, m.name.as_deref().unwrap_or("")), &types[m.ty].inner))
                    .collect(),
            ),
            TypeInner::Array { base, .. } => self.load_uniform(path, &types[*base].inner),
            _ => self.flow.origin(Source::Uniform(path.to_owned())),
        }
    }

    fn meet(&mut self, meeting: Meeting, first: &Fact, second: &Fact) {
        self.flow.meetings.insert((meeting, first.traces(), second.traces()));
    }

    fn expression(&mut self, handle: Handle<Expression>, frame: &Frame) -> Fact {
        *self.steps += 1;
        let types = &self.module.types;
        let type_of = |handle: Handle<Expression>| frame.info[handle].ty.inner_with(types);
        let fact = |handle| self.fact(handle, frame);
        match frame.function.expressions[handle] {
            Expression::AccessIndex { base, index } => {
                let inner = if let TypeInner::Pointer { base, .. } = type_of(base) {
                    &types[*base].inner
                } else {
                    type_of(base)
                };
                let TypeInner::Struct { members, .. } = inner else { return partly(fact(base)) };
                match fact(base) {
                    Fact::UniformPointer(path) => Fact::UniformPointer(
                        member_path(&path, members[index as usize].name.as_deref().unwrap_or("")).into(),
                    ),
                    Fact::Pointer(cell, path, partly) => {
                        Fact::Pointer(cell, [&path[..], &[index as usize]].concat(), partly)
                    }
                    value => value.member(index as usize),
                }
            }
            Expression::Access { base, .. } => partly(fact(base)),
            Expression::Load { pointer } => match fact(pointer) {
                Fact::UniformPointer(path) => self.load_uniform(&path, type_of(handle)),
                Fact::Pointer(cell, path, _) => {
                    path.iter().fold(self.cells[cell].clone(), |fact, index| fact.member(*index))
                }
                _ => Fact::Nothing,
            },
            Expression::Compose { ref components, .. } => match type_of(handle) {
                TypeInner::Struct { .. } => Fact::Struct(components.iter().map(|part| fact(*part)).collect()),
                _ => components.iter().fold(Fact::Nothing, |all, part| all.join(&fact(*part))),
            },
            Expression::Splat { value: inner, .. }
            | Expression::Swizzle { vector: inner, .. }
            | Expression::As { expr: inner, .. } => fact(inner),
            Expression::Unary { op: naga::UnaryOperator::Negate, expr } => fact(expr).negated(),
            Expression::Select { accept, reject, .. } => fact(accept).join(&fact(reject)),
            Expression::Binary { op: BinaryOperator::Multiply, left, right } => {
                self.product([left, right].map(|side| (fact(side), type_of(side), number(frame, side))))
            }
            Expression::Binary { op, left, right } => self.binary(op, fact(left), fact(right)),
            Expression::Math { fun, arg, arg1, arg2, .. } => {
                self.maths(fun, [Some(arg), arg1, arg2].map(|arg| arg.map(fact).unwrap_or_default()))
            }
            _ => Fact::Nothing,
        }
    }

    fn product(&mut self, mut sides: [(Fact, &TypeInner, Option<f32>); 2]) -> Fact {
        let rank = |inner: &TypeInner| match inner {
            TypeInner::Scalar(_) => 0,
            TypeInner::Matrix { .. } => 1,
            _ => 2,
        };
        sides.sort_by_key(|side| (rank(side.1), side.2.is_none()));
        let [(factor, factor_type, constant), (value, value_type, _)] = sides;
        match (rank(factor_type), rank(value_type), constant) {
            (_, _, Some(constant)) if constant < 0.0 => value.negated(),
            (_, _, Some(constant)) if (constant - 1f32.to_radians()).abs() < 1e-4 => value.marked(mark::RADIANS),
            (1, 2, _) => {
                let is_uniform = |trace: &Trace| matches!(self.flow.sources[trace.source], Source::Uniform(_));
                let (matrices, frame): (Traces, Traces) = factor.traces().into_iter().partition(is_uniform);
                let through = matrices.iter().fold(0, |bits, matrix| bits | self.flow.matrix_bit(matrix.source));
                // A tangent frame stands in for the normal only when it turns a texture's value.
                let value = if value == Fact::Nothing { frame.into() } else { value };
                value.map(|trace| Trace { through: trace.through | through, ..trace })
            }
            (0, 1 | 2, _) => value,
            _ => {
                let is_length = |fact: &Fact| fact.traces().iter().any(|trace| trace.has(mark::LENGTH));
                factor.join(&value).marked(if is_length(&factor) && is_length(&value) { mark::SQUARED } else { 0 })
            }
        }
    }

    fn binary(&mut self, op: BinaryOperator, left: Fact, right: Fact) -> Fact {
        use BinaryOperator::*;
        match op {
            Subtract | Less | LessEqual | Greater | GreaterEqual => self.meet(Meeting::Difference, &left, &right),
            Divide => self.meet(Meeting::Quotient, &left, &right),
            _ => {}
        }
        match op {
            Add => left.join(&right),
            Subtract => left.join(&right.negated()),
            Divide => left,
            _ => Fact::Nothing,
        }
    }

    fn maths(&mut self, function: MathFunction, [first, second, third]: [Fact; 3]) -> Fact {
        use MathFunction::*;
        match function {
            Dot if first == second => first.marked(mark::LENGTH | mark::SQUARED),
            Dot => {
                self.meet(Meeting::Dot, &first, &second);
                first.join(&second).marked(mark::DOT)
            }
            Distance | Step => {
                self.meet(Meeting::Difference, &first, &second);
                first.join(&second).marked(if function == Distance { mark::LENGTH } else { 0 })
            }
            SmoothStep => {
                self.meet(Meeting::Difference, &first.join(&second), &third);
                Fact::Nothing
            }
            Length => first.marked(mark::LENGTH),
            Pow => first.map(|trace| {
                if trace.has(mark::LENGTH) { Trace { marks: trace.marks | mark::SQUARED, ..trace } } else { trace }
            }),
            Sqrt | InverseSqrt => first.map(|trace| Trace { marks: trace.marks & !mark::SQUARED, ..trace }),
            Radians => first.marked(mark::RADIANS),
            Degrees => first.marked(mark::DEGREES),
            Cos => first.marked(mark::COSINE),
            Acos => first.marked(mark::ARC_COSINE),
            Reflect | Refract => first.marked(mark::TURNED),
            Cross => first.join(&second).marked(mark::TURNED),
            _ => first.join(&second),
        }
    }
}

fn partly(fact: Fact) -> Fact {
    if let Fact::Pointer(cell, path, _) = fact { Fact::Pointer(cell, path, true) } else { fact }
}

fn number(frame: &Frame, handle: Handle<Expression>) -> Option<f32> {
    if let Expression::Literal(naga::Literal::F32(number)) = frame.function.expressions[handle] {
        Some(number)
    } else {
        None
    }
}
