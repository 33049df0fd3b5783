//! Reads the uniforms that loops use once, at the start.
//!
//! Mesa's software driver would fetch and bounds-check each of them in every turn, for each pixel apart.

use std::collections::{BTreeMap, BTreeSet};

use naga::{AddressSpace, Block, Expression, GlobalVariable, Handle, Module, Span, Statement, Type, TypeInner};

use crate::compile::ir::build::{Value, Writer, children, functions, functions_mut};
use crate::compile::ir::operands;
use crate::compile::ir::uniform_reads::UniformRead;

/// Each stays alive through the whole stage, which makes a compile slower.
const MOST: usize = 128;

/// A module with code that is unknown here stays as it is.
pub fn hoist_uniforms(module: &mut Module) {
    let repeated = repeated_reads(module);
    if repeated.iter().all(Vec::is_empty) {
        return;
    }
    let mut hoisted = module.clone();
    let mut copies: BTreeMap<&UniformRead, Handle<GlobalVariable>> = BTreeMap::new();
    for (_, read) in repeated.iter().flatten() {
        if copies.len() < MOST && !copies.contains_key(read) {
            copies.extend(add_copy(&mut hoisted, read).map(|copy| (read, copy)));
        }
    }
    for (function, reads) in functions_mut(&mut hoisted).zip(&repeated) {
        let (loads, pointers): (Vec<Value>, Vec<Expression>) = reads
            .iter()
            .filter_map(|(load, read)| Some((*load, Expression::GlobalVariable(*copies.get(read)?))))
            .unzip();
        let Some(pointers) = operands::put_first(function, pointers) else { return };
        let moved: Vec<Value> = function.expressions.iter().skip(pointers.len()).map(|(value, _)| value).collect();
        for (load, pointer) in loads.into_iter().zip(pointers) {
            function.expressions[moved[load.index()]] = Expression::Load { pointer };
        }
    }
    let entry = &mut hoisted.entry_points[0].function;
    let mut start = Writer::new(&mut entry.expressions);
    for (read, copy) in copies {
        let (value, pointer) = (read.write(&mut start), start.value(Expression::GlobalVariable(copy)));
        start.push(Statement::Store { pointer, value }, Span::UNDEFINED);
    }
    start.before(&mut entry.body);
    *module = hoisted;
}

/// None for a struct or an array, most of which may go unused.
fn add_copy(module: &mut Module, read: &UniformRead) -> Option<Handle<GlobalVariable>> {
    let (inner, _) = read.type_and_offset(module)?;
    if !matches!(inner, TypeInner::Scalar(_) | TypeInner::Vector { .. } | TypeInner::Matrix { .. }) {
        return None;
    }
    let copy = GlobalVariable {
        name: Some("surfel_hoisted".to_owned()),
        space: AddressSpace::Private,
        binding: None,
        ty: module.types.insert(Type { name: None, inner }, Span::UNDEFINED),
        init: None,
        memory_decorations: Default::default(),
    };
    Some(module.global_variables.append(copy, Span::UNDEFINED))
}

/// For each function, the reads that a loop repeats: one of its own, or one that calls it.
fn repeated_reads(module: &Module) -> Vec<Vec<(Value, UniformRead)>> {
    let mut repeated = Repeated::default();
    let mut reads = Vec::new();
    // Callers come after their callees.
    for (index, function) in functions(module).collect::<Vec<_>>().into_iter().enumerate().rev() {
        repeated.find(&function.body, repeated.functions.contains(&index));
        let as_read = |value| Some((value, UniformRead::of(module, &function.expressions, value)?));
        reads.push(repeated.values.drain(..).filter_map(as_read).collect());
    }
    reads.reverse();
    reads
}

#[derive(Default)]
struct Repeated {
    functions: BTreeSet<usize>,
    values: Vec<Value>,
}

impl Repeated {
    fn find(&mut self, block: &Block, is_in_loop: bool) {
        for statement in block {
            match statement {
                Statement::Emit(values) if is_in_loop => self.values.extend(values.clone()),
                Statement::Call { function, .. } if is_in_loop => _ = self.functions.insert(function.index()),
                _ => {}
            }
            for child in children(statement) {
                self.find(child, is_in_loop || matches!(statement, Statement::Loop { .. }));
            }
        }
    }
}
