//! Parts long code into stretches, which the driver then compiles one by one.
//!
//! Its time grows with the square of a stretch's length, and more than doubles with each loop in it: sixteen loops in a
//! row would take a minute, and thirty would never be done.

use naga::{Block, Expression, Module, Span, Statement};

use crate::compile::ir::build::{Graft, Writer, functions, functions_mut, rewrite, walk};

/// In operations.
const STRETCH: usize = 4000;
const LOOP: usize = STRETCH / 8;

/// Without the statements inside it. `of_functions` has the weight of a call to each.
fn weight(statement: &Statement, of_functions: &[usize]) -> usize {
    match statement {
        Statement::Loop { .. } => LOOP,
        Statement::Emit(values) => values.index_range().len(),
        Statement::Call { function, .. } => of_functions[function.index()],
        _ => 1,
    }
}

/// Of each function with its calls inlined, the entry point last.
fn weights(module: &Module) -> Vec<usize> {
    let mut of_functions = Vec::new();
    for function in functions(module) {
        let mut total: usize = 0;
        walk(&function.body, &mut |statement, _| total = total.saturating_add(weight(statement, &of_functions)));
        of_functions.push(total);
    }
    of_functions
}

/// A stage that gives nothing back has no way to keep its fences.
pub fn are_needed(module: &Module) -> bool {
    module.entry_points[0].function.result.is_some() && weights(module).pop() > Some(STRETCH)
}

pub fn add(module: &mut Module, graft: &Graft) {
    let of_functions = weights(module);
    for function in functions_mut(module).skip(graft.len()) {
        let mut since_fence: usize = 0;
        rewrite(&mut function.body, &mut function.expressions, &mut |writer, statement, span| {
            let weight = weight(&statement, &of_functions);
            since_fence = since_fence.saturating_add(weight);
            if since_fence > STRETCH {
                writer.run(graft.function("surfel_fence"), &[]);
                since_fence = weight;
            }
            writer.push(statement, span);
        });
    }
    keep(module, graft);
}

/// Makes the stage's result seem to depend on the fences, which the driver would otherwise drop.
fn keep(module: &mut Module, graft: &Graft) {
    let entry = &mut module.entry_points[0].function;
    let Some(ty) = entry.result.as_ref().map(|result| result.ty) else { return };
    rewrite(&mut entry.body, &mut entry.expressions, &mut |writer: &mut Writer, statement, span| {
        if matches!(statement, Statement::Return { .. }) {
            let condition = writer.call(graft.function("surfel_never"), &[]);
            let value = Some(writer.value(Expression::ZeroValue(ty)));
            let accept = Block::from_vec(vec![Statement::Return { value }]);
            writer.push(Statement::If { condition, accept, reject: Block::new() }, Span::UNDEFINED);
        }
        writer.push(statement, span);
    });
}
