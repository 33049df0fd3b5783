//! Refuses shaders that would stall the driver's own compiler, which cannot be interrupted.

use naga::{AddressSpace, Function, Module, Statement};

use super::build::{first_span, functions, walk};
use super::valid::Invalid;
use crate::limits;

/// Each function with its operations once its calls are inlined, the entry point last.
fn inlined_operations(module: &Module) -> Vec<(&Function, u64)> {
    let mut counted: Vec<(&Function, u64)> = Vec::new();
    for function in functions(module) {
        let mut operations: u64 = 1;
        walk(&function.body, &mut |statement, _| {
            operations = operations.saturating_add(match statement {
                Statement::Call { function, .. } => counted[function.index()].1,
                Statement::Emit(range) => range.index_range().len() as u64,
                _ => 1,
            });
        });
        counted.push((function, operations));
    }
    counted
}

pub fn operations(module: &Module) -> u64 {
    inlined_operations(module).last().map_or(0, |(_, operations)| *operations)
}

pub fn check(module: &Module) -> Result<(), Invalid> {
    for (function, operations) in inlined_operations(module) {
        if operations > limits::INLINED_OPERATIONS {
            let message = format!(
                "with its calls inlined, this function is past the limit of {} operations",
                limits::INLINED_OPERATIONS
            );
            return Err(Invalid { message, span: first_span(&function.body) });
        }
        check_variables(module, function)?;
    }
    Ok(())
}

fn check_variables(module: &Module, function: &Function) -> Result<(), Invalid> {
    let locals = function.local_variables.iter().map(|(_, local)| (&local.name, local.ty));
    let private = module.global_variables.iter().filter(|(_, global)| global.space == AddressSpace::Private);
    let mut variables = locals.chain(private.map(|(_, global)| (&global.name, global.ty)));
    let Some((name, _)) =
        variables.find(|(_, ty)| module.types[*ty].inner.size(module.to_ctx()) > limits::VARIABLE_BYTES)
    else {
        return Ok(());
    };
    let message = format!(
        "'{}' is larger than the limit of {} KiB for a variable",
        name.as_deref().unwrap_or("a temporary"),
        limits::VARIABLE_BYTES >> 10
    );
    Err(Invalid { message, span: first_span(&function.body) })
}
