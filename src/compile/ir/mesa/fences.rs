//! Parts long code into stretches, which the driver then compiles one by one.
//!
//! Its time grows with the square of a stretch's length, and more than doubles with each loop in it: sixteen loops in a
//! row would take a minute, and thirty would never be done.

use naga::{Block, Expression, Function, Handle, Module, ShaderStage, Span, Statement};

use crate::compile::ir::build::{Graft, children, children_mut, functions, functions_mut, rewrite};

/// In operations.
const STRETCH: usize = 4000;
const LOOP: usize = STRETCH / 8;

/// With all that is inside it. `of_functions` has the weight of a call to each.
fn weight(statement: &Statement, of_functions: &[usize]) -> usize {
    let own = match statement {
        Statement::Loop { .. } => LOOP,
        Statement::Emit(values) => values.index_range().len(),
        Statement::Call { function, .. } => of_functions[function.index()],
        _ => 1,
    };
    children(statement).iter().map(|child| weight_of_block(child, of_functions)).fold(own, usize::saturating_add)
}

fn weight_of_block(block: &Block, of_functions: &[usize]) -> usize {
    block.iter().map(|statement| weight(statement, of_functions)).fold(0, usize::saturating_add)
}

/// Of each function with its calls inlined, the entry point last.
fn weights(module: &Module) -> Vec<usize> {
    let mut of_functions = Vec::new();
    for function in functions(module) {
        of_functions.push(weight_of_block(&function.body, &of_functions));
    }
    of_functions
}

pub fn are_needed(module: &Module) -> bool {
    weights(module).pop() > Some(STRETCH)
}

pub fn add(module: &mut Module, graft: &Graft) {
    let of_functions = weights(module);
    let is_kernel = module.entry_points[0].stage == ShaderStage::Compute;
    let fence = graft.function(if is_kernel { "surfel_fence_with_effect" } else { "surfel_fence" });
    for function in functions_mut(module).skip(graft.len()) {
        part(&mut function.body, fence, &of_functions);
    }
    keep(module, graft);
}

/// A loop that fits in a stretch stays whole, since each pass through a fence spends the driver's budget of turns.
fn part(block: &mut Block, fence: Handle<Function>, of_functions: &[usize]) {
    let mut since_fence: usize = 0;
    for (mut statement, span) in std::mem::take(block).span_into_iter() {
        let weight = weight(&statement, of_functions);
        since_fence = since_fence.saturating_add(weight);
        if since_fence > STRETCH {
            block.push(Statement::Call { function: fence, arguments: Vec::new(), result: None }, Span::UNDEFINED);
            since_fence = weight;
        }
        if weight > STRETCH {
            children_mut(&mut statement).into_iter().for_each(|child| part(child, fence, of_functions));
        }
        block.push(statement, span);
    }
}

/// Makes the stage's result seem to depend on the fences, which the driver would otherwise drop.
fn keep(module: &mut Module, graft: &Graft) {
    let entry = &mut module.entry_points[0].function;
    let Some(ty) = entry.result.as_ref().map(|result| result.ty) else { return };
    rewrite(&mut entry.body, &mut entry.expressions, &mut |writer, statement, span| {
        if matches!(statement, Statement::Return { .. }) {
            let condition = writer.call(graft.function("surfel_never"), &[]);
            let value = Some(writer.value(Expression::ZeroValue(ty)));
            let accept = Block::from_vec(vec![Statement::Return { value }]);
            writer.push(Statement::If { condition, accept, reject: Block::new() }, Span::UNDEFINED);
        }
        writer.push(statement, span);
    });
}
