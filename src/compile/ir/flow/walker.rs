//! Runs one stage on nodes of the graph in place of numbers. A loop is gone through once, and every branch is taken.

use std::collections::BTreeMap;

use naga::valid::{FunctionInfo, ModuleInfo};
use naga::{
    AddressSpace, BinaryOperator, Block, Expression, Function, Handle, Literal, MathFunction, Module, SampleLevel,
    Statement, SwitchCase, SwitchValue, TypeInner, UnaryOperator,
};

use super::fact::{Extent, Fact};
use super::graph::{Graph, Node, NodeId, Op, Site, Source};
use super::parts;
use super::ports::Ports;
use crate::compile::interface::{Scalar, Shape, member_path};
use crate::compile::ir::build::{Value, children, walk};
use crate::compile::ir::{glue, inverse};

/// Past this many steps the facts found so far stand.
pub const MOST_STEPS: usize = 200_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// The same operation on the same inputs is one node, in whichever stage. Bindings are read from this.
    Merged,
    /// Each operation that is written is a node with its site, and interpolation and components are followed.
    Exact,
}

pub struct Walker<'a> {
    pub graph: &'a mut Graph,
    pub module: &'a Module,
    pub info: &'a ModuleInfo,
    pub named_globals: bool,
    pub detail: Detail,
    /// An index into the program's stages.
    pub stage: usize,
    /// The globals, then the locals of each call under way.
    pub cells: Vec<Fact>,
    pub steps: &'a mut usize,
    /// A kernel takes and gives these by calls.
    pub inputs: &'a Ports,
    pub outputs: Ports,
}

struct Call<'a> {
    function: &'a Function,
    info: &'a FunctionInfo,
    arguments: Vec<Fact>,
    first_cell: usize,
    facts: BTreeMap<Handle<Expression>, Fact>,
    returned: Fact,
    /// How many branches it is inside, and whether it has returned outside all of them.
    branch_depth: usize,
    has_ended: bool,
}

/// A sampler that is passed to a function is chosen among all of its type by one such as this.
fn is_picker(function: &Function) -> bool {
    function.name.as_deref() == Some("surfel_pick_texture")
}

fn number_of(literal: Literal) -> Option<f32> {
    match literal {
        Literal::F32(number) => Some(number),
        Literal::I32(number) => Some(number as f32),
        Literal::U32(number) => Some(number as f32),
        Literal::Bool(truth) => Some(f32::from(truth)),
        _ => None,
    }
}

/// The one number that all of a constant's components are.
fn uniform_number(module: &Module, constant: Handle<Expression>) -> Option<f32> {
    match module.global_expressions[constant] {
        Expression::Literal(literal) => number_of(literal),
        Expression::ZeroValue(_) => Some(0.0),
        Expression::Constant(other) => uniform_number(module, module.constants[other].init),
        Expression::Splat { value, .. } => uniform_number(module, value),
        Expression::Compose { ref components, .. } => {
            let first = uniform_number(module, *components.first()?)?;
            components[1..].iter().all(|other| uniform_number(module, *other) == Some(first)).then_some(first)
        }
        _ => None,
    }
}

impl<'a> Walker<'a> {
    pub fn call(&mut self, function: &'a Function, info: &'a FunctionInfo, arguments: Vec<Fact>) -> Fact {
        if inverse::is_replacement(function) {
            let matrix = arguments[0].node();
            return self.value(Op::Math(MathFunction::Inverse), vec![matrix], self.graph.nodes[matrix].shape);
        }
        if let Some(fact) = self.call_glue(function, &arguments) {
            return fact;
        }
        let first_cell = self.cells.len();
        self.cells.resize(first_cell + function.local_variables.len(), Fact::default());
        let mut call = Call {
            function,
            info,
            arguments,
            first_cell,
            facts: BTreeMap::new(),
            returned: Fact::default(),
            branch_depth: 0,
            has_ended: false,
        };
        self.block(&function.body, &mut call);
        self.cells.truncate(first_cell);
        call.returned
    }

    /// None for any other function.
    fn call_glue(&mut self, function: &Function, arguments: &[Fact]) -> Option<Fact> {
        let name = function.name.as_deref()?;
        let slot = || Some(self.graph.number(arguments.get(1)?.node())? as u32);
        if name.starts_with(glue::TAKE) {
            return Some(self.inputs.slot(slot()?));
        }
        if name.starts_with(glue::GIVE) {
            self.outputs.add_to_slot(slot()?, &arguments[2], self.graph);
            return Some(Fact::default());
        }
        if name.strip_prefix(glue::GLUE) == Some("level") {
            self.graph.levels.push(arguments[1].node());
        }
        let shape = function.result.as_ref().and_then(|result| Shape::of_naga(&self.module.types[result.ty].inner));
        (name.starts_with(glue::GIVEN) || name.starts_with(glue::GLUE))
            .then(|| self.value(Op::Unknown, Vec::new(), shape))
    }

    fn value(&mut self, op: Op, inputs: Vec<NodeId>, shape: Option<Shape>) -> Fact {
        Fact::Value(match self.detail {
            Detail::Merged => self.graph.add(op, inputs, shape),
            Detail::Exact => parts::simplified(self.graph, op, inputs, shape),
        })
    }

    fn store(&mut self, pointer: Handle<Expression>, value: Handle<Expression>, call: &Call<'a>) {
        let Fact::Pointer(cell, path, mut extent) = self.fact(pointer, call) else { return };
        let mut value = self.fact(value, call);
        if let (Detail::Exact, Extent::Component(index)) = (self.detail, extent)
            && let Some(shape) = self.shape_of_variable(pointer, call)
        {
            let old = path.iter().fold(self.cells[cell].clone(), |fact, index| fact.member(*index));
            value = Fact::Value(parts::with_part(self.graph, old.node(), shape, index, value.node()));
            extent = Extent::Whole;
        }
        self.cells[cell] = self.cells[cell].with(&path, &value, extent, self.graph);
    }

    /// Of the vector or matrix that a pointer leads into, unless that is itself a part of an array or a matrix.
    fn shape_of_variable(&mut self, pointer: Handle<Expression>, call: &Call<'a>) -> Option<Shape> {
        let (Expression::Access { base, .. } | Expression::AccessIndex { base, .. }) =
            call.function.expressions[pointer]
        else {
            return None;
        };
        match (self.fact(base, call), self.type_of(base, call)) {
            (Fact::Pointer(_, _, Extent::Whole), TypeInner::Pointer { base, .. }) => {
                Shape::of_naga(&self.module.types[*base].inner)
            }
            _ => None,
        }
    }

    /// A constant vector, with each of its numbers.
    fn spelt_out(&mut self, constant: Handle<Expression>, shape: Shape) -> Option<Fact> {
        let Expression::Compose { components, .. } = &self.module.global_expressions[constant] else { return None };
        let part_shape = Some(Shape::vector(shape.scalar, 1));
        let number = |part: &Handle<Expression>| {
            Some(self.graph.add(Op::Number(uniform_number(self.module, *part)?.to_bits()), Vec::new(), part_shape))
        };
        let numbers: Vec<NodeId> = components.iter().map(number).collect::<Option<_>>()?;
        (numbers.len() == shape.count()).then(|| self.value(Op::Compose, numbers, Some(shape)))
    }

    fn type_of(&self, handle: Handle<Expression>, call: &Call<'a>) -> &'a TypeInner {
        call.info[handle].ty.inner_with(&self.module.types)
    }

    fn block(&mut self, block: &'a Block, call: &mut Call<'a>) {
        for statement in block.iter() {
            *self.steps += 1;
            if *self.steps >= MOST_STEPS || (call.has_ended && is_picker(call.function)) {
                return;
            }
            self.statement(statement, call);
        }
    }

    fn statement(&mut self, statement: &'a Statement, call: &mut Call<'a>) {
        match statement {
            Statement::Emit(range) => {
                for handle in range.clone() {
                    let fact = self.expression(handle, call);
                    call.facts.insert(handle, fact);
                }
            }
            Statement::Store { pointer, value } => self.store(*pointer, *value, call),
            Statement::Call { function, arguments, result } => {
                let arguments = arguments.iter().map(|argument| self.fact(*argument, call)).collect();
                let returned = self.call(&self.module.functions[*function], &self.info[*function], arguments);
                call.facts.extend(result.map(|result| (result, returned)));
            }
            Statement::Return { value: Some(value) } => {
                call.has_ended = call.branch_depth == 0;
                let value = self.fact(*value, call);
                call.returned = call.returned.join(&value, self.graph);
            }
            Statement::If { condition, accept, reject } => match self.picks_texture(*condition, call) {
                Some(is_picked) => self.block(if is_picked { accept } else { reject }, call),
                None => self.branches(children(statement), call),
            },
            Statement::Switch { selector, cases } => {
                self.compare_with_cases(*selector, cases, call);
                self.branches(children(statement), call);
            }
            Statement::Loop { body, continuing, .. } => {
                self.start_counters([body, continuing], call);
                self.block(body, call);
                self.block(continuing, call);
            }
            Statement::Block(block) => self.block(block, call),
            _ => {}
        }
    }

    /// Whether a picker's test holds, where that is known.
    fn picks_texture(&mut self, condition: Handle<Expression>, call: &Call<'a>) -> Option<bool> {
        if !is_picker(call.function) {
            return None;
        }
        let test = self.fact(condition, call).node();
        let &[given, tested] = &self.graph.nodes[test].inputs[..] else { return None };
        Some(self.graph.number(given)? == self.graph.number(tested)?)
    }

    fn compare_with_cases(&mut self, selector: Handle<Expression>, cases: &[SwitchCase], call: &Call<'a>) {
        let selector = self.fact(selector, call).node();
        for case in cases {
            let number = match case.value {
                SwitchValue::I32(number) => number as f32,
                SwitchValue::U32(number) => number as f32,
                SwitchValue::Default => continue,
            };
            let number = self.graph.add(Op::Number(number.to_bits()), Vec::new(), self.graph.nodes[selector].shape);
            self.value(Op::Binary(BinaryOperator::Equal), vec![selector, number], None);
        }
    }

    /// Makes a counter of each whole-number variable that a loop writes.
    fn start_counters(&mut self, blocks: [&'a Block; 2], call: &Call<'a>) {
        let mut written = Vec::new();
        for block in blocks {
            walk(block, &mut |statement, _| {
                if let Statement::Store { pointer, .. } = statement
                    && let Expression::LocalVariable(local) = call.function.expressions[*pointer]
                {
                    written.push(local);
                }
            });
        }
        for local in written {
            let shape = Shape::of_naga(&self.module.types[call.function.local_variables[local].ty].inner);
            if shape.is_some_and(|shape| shape.count() == 1 && matches!(shape.scalar, Scalar::Int | Scalar::Uint)) {
                let cell = call.first_cell + local.index();
                let start = self.cells[cell].node();
                self.cells[cell] = self.value(Op::Counter(self.graph.nodes.len()), vec![start], shape);
            }
        }
    }

    fn branches(&mut self, blocks: Vec<&'a Block>, call: &mut Call<'a>) {
        let before = self.cells.clone();
        let mut after = vec![Fact::default(); before.len()];
        for block in blocks {
            *self.steps += before.len() / 16;
            self.cells.clone_from(&before);
            call.branch_depth += 1;
            self.block(block, call);
            call.branch_depth -= 1;
            for (joined, cell) in after.iter_mut().zip(&self.cells) {
                *joined = joined.join(cell, self.graph);
            }
        }
        self.cells = after;
    }

    /// What an expression that has been emitted, or needs no emitting, stands for.
    fn fact(&mut self, handle: Handle<Expression>, call: &Call<'a>) -> Fact {
        let number = match call.function.expressions[handle] {
            Expression::FunctionArgument(index) => return call.arguments[index as usize].clone(),
            Expression::LocalVariable(local) => {
                return Fact::Pointer(call.first_cell + local.index(), Vec::new(), Extent::Whole);
            }
            Expression::GlobalVariable(global) => return self.global(global),
            Expression::Literal(literal) => number_of(literal),
            Expression::ZeroValue(_) => Some(0.0),
            Expression::Constant(constant) => uniform_number(self.module, self.module.constants[constant].init),
            _ => return call.facts.get(&handle).cloned().unwrap_or_default(),
        };
        let shape = Shape::of_naga(self.type_of(handle, call));
        if let (Detail::Exact, None, Some(shape)) = (self.detail, number, shape)
            && let Expression::Constant(constant) = call.function.expressions[handle]
            && let Some(fact) = self.spelt_out(self.module.constants[constant].init, shape)
        {
            return fact;
        }
        self.value(number.map_or(Op::Constant, |number| Op::Number(number.to_bits())), Vec::new(), shape)
    }

    fn global(&self, handle: Handle<naga::GlobalVariable>) -> Fact {
        let global = &self.module.global_variables[handle];
        match global.space {
            AddressSpace::Private | AddressSpace::WorkGroup => Fact::Pointer(handle.index(), Vec::new(), Extent::Whole),
            AddressSpace::Handle => Fact::Texture(global.binding.as_ref().map_or(0, |at| at.binding)),
            _ => {
                let name = global.name.as_deref().filter(|_| self.named_globals).unwrap_or("");
                Fact::UniformPointer(name.into(), Extent::Whole)
            }
        }
    }

    fn load_uniform(&mut self, path: &str, inner: &TypeInner) -> Fact {
        let types = &self.module.types;
        match inner {
            TypeInner::Struct { members, .. } => {
                let load = |member: &naga::StructMember| {
                    self.load_uniform(&member_path(path, member.name.as_deref().unwrap_or("")), &types[member.ty].inner)
                };
                Fact::Struct(members.iter().map(load).collect())
            }
            TypeInner::Array { base, .. } => {
                self.graph.note_index(path, 0);
                self.load_uniform(path, &types[*base].inner)
            }
            _ => Fact::Value(self.graph.source(Source::Uniform(path.to_owned()), Shape::of_naga(inner))),
        }
    }

    fn load(&mut self, pointer: Fact, inner: &TypeInner) -> Fact {
        let (whole, extent) = match pointer {
            Fact::UniformPointer(path, extent) => (self.load_uniform(&path, inner), extent),
            Fact::Pointer(cell, path, extent) => {
                (path.iter().fold(self.cells[cell].clone(), |fact, index| fact.member(*index)), extent)
            }
            _ => return Fact::default(),
        };
        self.narrowed(whole, extent, Shape::of_naga(inner))
    }

    /// A part of a value, or a pointer to a part.
    fn narrowed(&mut self, whole: Fact, extent: Extent, shape: Option<Shape>) -> Fact {
        match (whole, extent) {
            (Fact::UniformPointer(path, _), _) => Fact::UniformPointer(path, extent),
            (Fact::Pointer(cell, path, _), _) => Fact::Pointer(cell, path, extent),
            (Fact::Value(node), Extent::Component(index)) => self.value(Op::Component(index), vec![node], shape),
            (Fact::Value(node), _) if shape.is_some() && self.graph.nodes[node].shape != shape => {
                self.value(Op::Reshape, vec![node], shape)
            }
            (whole, _) => whole,
        }
    }

    fn access(&mut self, base: Handle<Expression>, index: u32, shape: Option<Shape>, call: &Call<'a>) -> Fact {
        let whole = self.fact(base, call);
        let inner = match self.type_of(base, call) {
            TypeInner::Pointer { base, .. } => &self.module.types[*base].inner,
            inner => inner,
        };
        match (inner, whole) {
            (TypeInner::Struct { members, .. }, Fact::UniformPointer(path, _)) => {
                let path = member_path(&path, members[index as usize].name.as_deref().unwrap_or(""));
                Fact::UniformPointer(path.into(), Extent::Whole)
            }
            (TypeInner::Struct { .. }, Fact::Pointer(cell, mut path, extent)) => {
                path.push(index as usize);
                Fact::Pointer(cell, path, extent)
            }
            (TypeInner::Struct { .. }, whole) => whole.member(index as usize),
            (TypeInner::Array { .. }, whole) => self.narrowed(whole, Extent::Element, shape),
            (_, whole) => self.narrowed(whole, Extent::Component(index), shape),
        }
    }

    fn note_index(&mut self, base: Handle<Expression>, index: u32, call: &Call<'a>) {
        if let (Fact::UniformPointer(path, _), TypeInner::Pointer { base, .. }) =
            (self.fact(base, call), self.type_of(base, call))
            && matches!(self.module.types[*base].inner, TypeInner::Array { .. })
        {
            self.graph.note_index(&path, index);
        }
    }

    fn element(&mut self, whole: Fact, index: NodeId, shape: Option<Shape>) -> Fact {
        let index = self.graph.bare(index);
        if let (Fact::UniformPointer(path, _), Op::Counter(_)) = (&whole, self.graph.nodes[index].op) {
            self.graph.looped_arrays.push((index, path.to_string()));
        }
        self.narrowed(whole, Extent::Element, shape)
    }

    /// For an array, which is known as all its elements together, or a choice between two values.
    fn any_of(&mut self, handles: &[Handle<Expression>], call: &Call<'a>) -> Fact {
        let mut all = Fact::default();
        for handle in handles {
            all = all.join(&self.fact(*handle, call), self.graph);
        }
        all
    }

    fn sample(&mut self, image: Value, inputs: Vec<Value>, call: &Call<'a>) -> (Op, Vec<Value>) {
        match self.fact(image, call) {
            Fact::Texture(binding) => (Op::Sample(binding), inputs),
            _ => (Op::Unknown, Vec::new()),
        }
    }

    fn expression(&mut self, handle: Handle<Expression>, call: &Call<'a>) -> Fact {
        *self.steps += 1;
        let inner = self.type_of(handle, call);
        let shape = Shape::of_naga(inner);
        let (op, inputs) = match call.function.expressions[handle] {
            Expression::AccessIndex { base, index } => {
                self.note_index(base, index, call);
                return self.access(base, index, shape, call);
            }
            Expression::Access { base, index } => {
                let whole = self.fact(base, call);
                // A variable that holds a number on the first turn of a loop may hold another on the next.
                let is_written_out =
                    matches!(call.function.expressions[index], Expression::Literal(_) | Expression::Constant(_));
                let index = self.fact(index, call).node();
                self.note_index(base, self.graph.number(index).filter(|_| is_written_out).unwrap_or(0.0) as u32, call);
                // SPIR-V reaches a variable's `.x` by an index that is a value.
                if let (Fact::Pointer(..), Some(number)) = (&whole, self.graph.number(index)) {
                    return self.access(base, number as u32, shape, call);
                }
                return self.element(whole, index, shape);
            }
            Expression::Load { pointer } => {
                let pointer = self.fact(pointer, call);
                return self.load(pointer, inner);
            }
            Expression::Compose { ref components, .. } => match inner {
                TypeInner::Struct { .. } => {
                    return Fact::Struct(components.iter().map(|part| self.fact(*part, call)).collect());
                }
                TypeInner::Array { .. } => return self.any_of(components, call),
                _ => (Op::Compose, components.clone()),
            },
            Expression::Select { accept, reject, .. } => return self.any_of(&[accept, reject], call),
            Expression::Splat { value, .. } => (Op::Reshape, vec![value]),
            Expression::Swizzle { vector, size, pattern } => match (self.detail, shape) {
                (Detail::Exact, Some(shape)) => {
                    let whole = self.fact(vector, call).node();
                    let pattern = pattern[..size as usize].iter().map(|component| *component as u32);
                    return Fact::Value(parts::swizzled(self.graph, whole, pattern, shape));
                }
                _ => (Op::Reshape, vec![vector]),
            },
            Expression::As { expr, .. } => (Op::Reshape, vec![expr]),
            Expression::Unary { op: UnaryOperator::Negate, expr } => (Op::Negate, vec![expr]),
            Expression::Binary { op, left, right } => (Op::Binary(op), vec![left, right]),
            Expression::Math { fun, arg, arg1, arg2, .. } => {
                (Op::Math(fun), [Some(arg), arg1, arg2].into_iter().flatten().collect())
            }
            Expression::Derivative { expr, .. } => (Op::Derivative, vec![expr]),
            Expression::ImageSample { image, coordinate, depth_ref, level, .. } => {
                let level = if let SampleLevel::Exact(level) = level { Some(level) } else { None };
                self.sample(image, [coordinate].into_iter().chain(depth_ref.or(level)).collect(), call)
            }
            Expression::ImageLoad { image, coordinate, .. } => self.sample(image, vec![coordinate], call),
            _ => (Op::Unknown, Vec::new()),
        };
        let inputs = inputs.into_iter().map(|input| self.fact(input, call).node()).collect();
        if self.detail == Detail::Exact && matches!(op, Op::Binary(_) | Op::Math(_)) {
            let site = Site { stage: self.stage, span: call.function.expressions.get_span(handle) };
            return Fact::Value(self.graph.add_at(site, Node { op, inputs, shape }));
        }
        self.value(op, inputs, shape)
    }
}
