//! Hides from Mesa's software driver that a branch depends only on uniforms.
//!
//! Where that saves much code, Mesa 22 compiles the shader again for every draw, and never frees the copies.

use naga::{Arena, Expression, Module, Statement, SwitchValue};

use crate::compile::ir::build::{Graft, functions, functions_mut, rewrite, walk};

/// The test that ends a loop at a fixed count is left alone, so that the loop can still unroll.
fn is_open_branch(statement: &Statement, expressions: &Arena<Expression>) -> bool {
    match statement {
        Statement::If { condition, reject, .. } => {
            let is_literal = |value| matches!(expressions[value], Expression::Literal(_));
            let is_local = |pointer| matches!(expressions[pointer], Expression::LocalVariable(_));
            let is_counter = |value| matches!(expressions[value], Expression::Load { pointer } if is_local(pointer));
            let is_fixed = matches!(
                expressions[*condition],
                Expression::Binary { left, right, .. } if is_counter(left) && is_literal(right)
            );
            !(is_fixed && matches!(reject[..], [Statement::Break]))
        }
        Statement::Switch { cases, .. } => cases.iter().any(|case| case.value != SwitchValue::Default),
        _ => false,
    }
}

pub fn has_any(module: &Module) -> bool {
    let mut found = false;
    for function in functions(module) {
        walk(&function.body, &mut |statement, _| found |= is_open_branch(statement, &function.expressions));
    }
    found
}

pub fn hide(module: &mut Module, graft: &Graft) {
    let [boolean, int, uint] = ["bool", "int", "uint"].map(|name| graft.function(&format!("surfel_hide_{name}")));
    for function in functions_mut(module).skip(graft.len()) {
        rewrite(&mut function.body, &mut function.expressions, &mut |writer, mut statement, span| {
            let is_open = is_open_branch(&statement, writer.expressions);
            match &mut statement {
                Statement::If { condition, .. } if is_open => *condition = writer.call(boolean, &[*condition]),
                Statement::Switch { selector, cases } if is_open => {
                    let is_signed = cases.iter().any(|case| matches!(case.value, SwitchValue::I32(_)));
                    *selector = writer.call(if is_signed { int } else { uint }, &[*selector]);
                }
                _ => {}
            }
            writer.push(statement, span);
        });
    }
}
