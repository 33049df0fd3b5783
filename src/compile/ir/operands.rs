//! The values that an expression or a statement names. Each gives None for a kind that Surfel's devices cannot run.

use naga::{AtomicFunction, Expression, Function, ImageQuery, Range, SampleLevel, Span, Statement};

use super::build::{Value, rewrite};

pub fn of_expression(expression: &mut Expression) -> Option<Vec<&mut Value>> {
    Some(match expression {
        Expression::Compose { components, .. } => components.iter_mut().collect(),
        Expression::AccessIndex { base: only, .. }
        | Expression::Splat { value: only, .. }
        | Expression::Swizzle { vector: only, .. }
        | Expression::Load { pointer: only }
        | Expression::Unary { expr: only, .. }
        | Expression::Derivative { expr: only, .. }
        | Expression::Relational { argument: only, .. }
        | Expression::As { expr: only, .. }
        | Expression::ArrayLength(only) => vec![only],
        Expression::Access { base, index } => vec![base, index],
        Expression::Binary { left, right, .. } => vec![left, right],
        Expression::Select { condition, accept, reject } => vec![condition, accept, reject],
        Expression::Math { arg, arg1, arg2, arg3, .. } => {
            [arg].into_iter().chain(arg1).chain(arg2).chain(arg3).collect()
        }
        Expression::ImageSample { image, sampler, coordinate, array_index, offset, level, depth_ref, .. } => {
            let mut all = match level {
                SampleLevel::Auto | SampleLevel::Zero => Vec::new(),
                SampleLevel::Exact(only) | SampleLevel::Bias(only) => vec![only],
                SampleLevel::Gradient { x, y } => vec![x, y],
            };
            all.extend([image, sampler, coordinate]);
            all.extend([array_index, offset, depth_ref].into_iter().flatten());
            all
        }
        Expression::ImageLoad { image, coordinate, array_index, sample, level } => {
            [image, coordinate].into_iter().chain(array_index).chain(sample).chain(level).collect()
        }
        Expression::ImageQuery { image, query: ImageQuery::Size { level: Some(level) } } => vec![image, level],
        Expression::ImageQuery { image, .. } => vec![image],
        Expression::CallResult(_) | Expression::AtomicResult { .. } | Expression::WorkGroupUniformLoadResult { .. } => {
            Vec::new()
        }
        leaf if leaf.needs_pre_emit() => Vec::new(),
        _ => return None,
    })
}

/// With its result, and without what an `Emit` covers or a loop's `break_if`.
pub fn of_statement(statement: &mut Statement) -> Option<Vec<&mut Value>> {
    Some(match statement {
        Statement::If { condition: only, .. } | Statement::Switch { selector: only, .. } => vec![only],
        Statement::Return { value } => value.iter_mut().collect(),
        Statement::Store { pointer, value } => vec![pointer, value],
        Statement::Call { arguments, result, .. } => arguments.iter_mut().chain(result).collect(),
        Statement::Atomic { pointer, fun, value, result } => {
            let compared = if let AtomicFunction::Exchange { compare } = fun { compare.as_mut() } else { None };
            [pointer, value].into_iter().chain(compared).chain(result).collect()
        }
        Statement::WorkGroupUniformLoad { pointer, result } => vec![pointer, result],
        Statement::Emit(_)
        | Statement::Block(_)
        | Statement::Loop { .. }
        | Statement::Break
        | Statement::Continue
        | Statement::Kill
        | Statement::ControlBarrier(_)
        | Statement::MemoryBarrier(_) => Vec::new(),
        _ => return None,
    })
}

/// Puts literals or variables before all of a function's expressions, so that any of those may name them.
pub fn put_first(function: &mut Function, leaves: Vec<Expression>) -> Option<Vec<Value>> {
    let mut old = function.expressions.take();
    let first = leaves.into_iter().map(|leaf| function.expressions.append(leaf, Span::UNDEFINED)).collect();
    let mut moved: Vec<Value> = Vec::new();
    for (_, mut expression, span) in old.drain() {
        of_expression(&mut expression)?.into_iter().for_each(|operand| *operand = moved[operand.index()]);
        moved.push(function.expressions.append(expression, span));
    }
    let follow = |operand: &mut Value| *operand = moved[operand.index()];
    function.local_variables.iter_mut().filter_map(|(_, local)| local.init.as_mut()).for_each(follow);
    function.named_expressions.clear();
    let mut is_known = true;
    rewrite(&mut function.body, &mut function.expressions, &mut |writer, mut statement, span| {
        match &mut statement {
            Statement::Emit(values) => {
                let Some((from, to)) = values.first_and_last() else { return };
                *values = Range::new_from_bounds(moved[from.index()], moved[to.index()]);
            }
            Statement::Loop { break_if, .. } => break_if.iter_mut().for_each(follow),
            other => match of_statement(other) {
                Some(operands) => operands.into_iter().for_each(follow),
                None => is_known = false,
            },
        }
        writer.push(statement, span);
    });
    is_known.then_some(first)
}
