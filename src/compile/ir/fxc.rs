//! Rewrites what FXC, the compiler that every Windows has for Direct3D, refuses although it is valid.

use naga::{
    Arena, BinaryOperator, Block, Expression, Function, Handle, Literal, Module, SampleLevel, ScalarKind, Span,
    Statement, TypeInner,
};

use super::build::{Value, Writer, children, children_mut, functions, functions_mut, rewrite, walk};
use super::operands;
use super::valid::validate;
use crate::compile::program::Program;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lowering {
    /// FXC must unroll a loop that takes derivatives if pixels may leave it at different turns, and seldom can.
    /// This reads a loop's textures without them. It is the only rewrite that can change a picture.
    pub at_level_zero: bool,
}

pub fn lower(module: &mut Module, lowering: Lowering) -> Result<(), String> {
    store_by_fixed_indices(module)?;
    let mut zeros = Vec::new();
    if lowering.at_level_zero {
        for function in functions_mut(module) {
            let zero = operands::put_first(function, vec![Expression::Literal(Literal::F32(0.0))]);
            zeros.extend(zero.ok_or("it has code that FXC cannot be given")?);
        }
    }
    let in_loops = samples_in_loops(module);
    for (index, (function, samples)) in functions_mut(module).zip(in_loops).enumerate() {
        drop_last_continues(&mut function.body);
        for sample in samples {
            match (&mut function.expressions[sample], zeros.get(index)) {
                // A texture that is compared with has no mipmaps. HLSL has this form for no other.
                (Expression::ImageSample { level, depth_ref: Some(_), .. }, _) => *level = SampleLevel::Zero,
                (Expression::ImageSample { level, .. }, Some(zero)) => *level = SampleLevel::Exact(*zero),
                _ => {}
            }
        }
    }
    Ok(())
}

fn chooses_mipmap(expression: &Expression) -> bool {
    matches!(expression, Expression::ImageSample { level: SampleLevel::Auto | SampleLevel::Bias(_), .. })
}

/// FXC allows none that depends on a written buffer.
pub fn takes_derivatives(module: &Module) -> bool {
    let mut expressions = functions(module).flat_map(|function| function.expressions.iter());
    expressions.any(|(_, expression)| chooses_mipmap(expression) || matches!(expression, Expression::Derivative { .. }))
}

pub fn has_mipmaps_in_loops(program: &Program) -> bool {
    program.stages.iter().any(|stage| !samples_in_loops(&stage.module).concat().is_empty())
}

/// For each function, its reads that choose a mipmap and may run within a loop, its own or a caller's.
pub fn samples_in_loops(module: &Module) -> Vec<Vec<Value>> {
    let all: Vec<&Function> = functions(module).collect();
    let mut is_called_in_loop = vec![false; all.len()];
    let mut found = vec![Vec::new(); all.len()];
    // Callers come after their callees.
    for (index, function) in all.into_iter().enumerate().rev() {
        let mut looped: Vec<&Block> = Vec::from_iter(is_called_in_loop[index].then_some(&function.body));
        walk(&function.body, &mut |statement, _| {
            if matches!(statement, Statement::Loop { .. }) {
                looped.extend(children(statement));
            }
        });
        for block in looped {
            walk(block, &mut |statement, _| match statement {
                Statement::Call { function, .. } => is_called_in_loop[function.index()] = true,
                Statement::Emit(values) => {
                    found[index].extend(values.clone().filter(|value| chooses_mipmap(&function.expressions[*value])));
                }
                _ => {}
            });
        }
    }
    found
}

/// FXC fails with an internal error on a `continue` that ends its loop's body.
fn drop_last_continues(block: &mut Block) {
    for statement in block.iter_mut() {
        if let Statement::Loop { body, .. } = statement {
            drop_last_continue(body);
        }
        children_mut(statement).into_iter().for_each(drop_last_continues);
    }
}

fn drop_last_continue(block: &mut Block) {
    let length = block.len();
    match block.last_mut() {
        Some(Statement::Continue) => block.cull(length - 1..),
        Some(last @ (Statement::Block(_) | Statement::If { .. })) => {
            children_mut(last).into_iter().for_each(drop_last_continue);
        }
        _ => {}
    }
}

/// One index of a pointer.
#[derive(Clone, Copy)]
enum Step {
    Fixed(u32),
    /// Into an array, which FXC can write to.
    Element(Value),
    /// Into a vector or a matrix of so many parts.
    Part(Value, u32),
}

/// `parts` has, for each expression that points to a vector or a matrix, how many parts that has.
fn path_of(pointer: Value, expressions: &Arena<Expression>, parts: &[Option<u32>]) -> (Value, Vec<Step>) {
    let (base, step) = match expressions[pointer] {
        Expression::AccessIndex { base, index } => (base, Step::Fixed(index)),
        Expression::Access { base, index } => {
            (base, parts[base.index()].map_or(Step::Element(index), |count| Step::Part(index, count)))
        }
        _ => return (pointer, Vec::new()),
    };
    let (root, mut steps) = path_of(base, expressions, parts);
    steps.push(step);
    (root, steps)
}

fn store_along(writer: &mut Writer, base: Value, steps: &[Step], value: Value, span: Span) {
    let Some((step, rest)) = steps.split_first() else {
        return writer.push(Statement::Store { pointer: base, value }, span);
    };
    let next = match *step {
        Step::Fixed(index) => writer.part(base, index),
        Step::Element(index) => writer.value(Expression::Access { base, index }),
        Step::Part(index, count) => {
            let left = writer.value(Expression::As { expr: index, kind: ScalarKind::Uint, convert: Some(4) });
            for fixed in 0..count {
                let right = writer.uint(fixed);
                let condition = writer.value(Expression::Binary { op: BinaryOperator::Equal, left, right });
                let mut branch = Writer::new(writer.expressions);
                let part = branch.part(base, fixed);
                store_along(&mut branch, part, rest, value, span);
                let accept = branch.block;
                writer.push(Statement::If { condition, accept, reject: Block::new() }, span);
            }
            return;
        }
    };
    store_along(writer, next, rest, value, span);
}

fn parts_behind(pointer: &TypeInner, module: &Module) -> Option<u32> {
    let pointee: Handle<naga::Type> = match *pointer {
        TypeInner::ValuePointer { size, .. } => return size.map(|size| size as u32),
        TypeInner::Pointer { base, .. } => base,
        _ => return None,
    };
    match module.types[pointee].inner {
        TypeInner::Vector { size, .. } | TypeInner::Matrix { columns: size, .. } => Some(size as u32),
        _ => None,
    }
}

/// FXC cannot write to a vector's component or a matrix's column by a variable index, so each gets a branch.
fn store_by_fixed_indices(module: &mut Module) -> Result<(), String> {
    let info = validate(module).map_err(|invalid| invalid.message)?;
    let infos = module.functions.iter().map(|(handle, _)| &info[handle]).chain([info.get_entry_point(0)]);
    let parts_in = |(function, info): (&Function, &naga::valid::FunctionInfo)| -> Vec<Option<u32>> {
        let types = function.expressions.iter().map(|(value, _)| info[value].ty.inner_with(&module.types));
        types.map(|ty| parts_behind(ty, module)).collect()
    };
    let parts: Vec<Vec<Option<u32>>> = functions(module).zip(infos).map(parts_in).collect();
    for (function, parts) in functions_mut(module).zip(parts) {
        rewrite(&mut function.body, &mut function.expressions, &mut |writer, statement, span| {
            if let Statement::Store { pointer, value } = statement {
                let (root, steps) = path_of(pointer, writer.expressions, &parts);
                if steps.iter().any(|step| matches!(step, Step::Part(..))) {
                    return store_along(writer, root, &steps, value, span);
                }
            }
            writer.push(statement, span);
        });
    }
    Ok(())
}
