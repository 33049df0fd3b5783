//! Counts loop turns, so that an endless loop ends and is reported instead of freezing the desktop.

use naga::{Arena, Block, Expression, Literal, Module, Span, Statement};

use super::build::{Graft, Value, Writer, children, first_span, functions_mut, rewrite, run_first};
use super::counted_loops::{Counter, total_turns};
use crate::limits;

/// A loop that provably ends within this many turns, with those of the loops inside it, goes unguarded and can unroll.
const SHORT: f64 = 64.0;

/// What a stage does with the guard's buffer. Its loops end in any case.
#[derive(Clone, Copy, PartialEq)]
pub enum Reporting {
    None,
    WriteOnly,
    /// It also reads it, to give up as soon as another pixel has.
    Shared,
}

/// Returns a span for each guarded loop. The guard reports loop `n` as `first_number + n`. `driver_cuts_loops` makes it
/// also report when the driver has ended a loop before the guard did.
pub fn add(module: &mut Module, first_number: u32, reporting: Reporting, driver_cuts_loops: bool) -> Vec<Span> {
    let reports = reporting != Reporting::None;
    let mut turns_within: Vec<f64> = Vec::new();
    for function in functions_mut(module) {
        turns_within.push(most_turns(&function.body, &function.expressions, &turns_within));
    }
    let are_all_short = turns_within.iter().all(|turns| turns.is_finite());
    // A thousand short loops would spend the driver's budget too.
    if are_all_short && !(driver_cuts_loops && total_turns(module, &[]) > limits::LOOP_TURNS_ON_CPU.into()) {
        return Vec::new();
    }
    let graft = Graft::onto(module, include_str!("../../../shaders/guard.wgsl"));
    turns_within.splice(..0, vec![1.0; graft.len()]);
    let write_report = |writer: &mut Writer| {
        if driver_cuts_loops {
            let first = writer.uint(first_number);
            writer.run(graft.function("surfel_notice_cut"), &[first]);
        }
        writer.run(graft.function("surfel_report"), &[]);
    };
    let entry = module.functions.len();
    let mut spans = Vec::new();
    for (index, function) in functions_mut(module).enumerate().skip(graft.len()) {
        rewrite(&mut function.body, &mut function.expressions, &mut |writer, mut statement, span| {
            let short = turns_of_loop(&statement, &writer.block, writer.expressions, &turns_within).is_finite();
            let mut guarded = None;
            match &mut statement {
                Statement::Loop { body, .. } if !short || are_all_short => {
                    let number = first_number + spans.len() as u32;
                    spans.push(if span.is_defined() { span } else { first_span(body) });
                    guarded = Some(stop_when_exhausted(writer, &graft, body, number));
                }
                Statement::Kill if reports => write_report(writer),
                Statement::Return { .. } if reports && index == entry => write_report(writer),
                _ => {}
            }
            writer.push(statement, span);
            if let Some(number_and_start) = guarded.filter(|_| driver_cuts_loops) {
                writer.run(graft.function("surfel_weigh"), &number_and_start);
            }
        });
    }
    // A compute stage gives nothing back, so it may just run off its end.
    let main = &mut module.entry_points[0].function;
    if reports && !matches!(main.body.last(), Some(Statement::Return { .. })) {
        let mut end = Writer::new(&mut main.expressions);
        write_report(&mut end);
        main.body.append(&mut end.block);
    }
    run_first(
        module,
        graft.function(if reporting == Reporting::Shared { "surfel_begin" } else { "surfel_begin_alone" }),
    );
    spans
}

/// `writer` stands before the loop. Returns the loop's number, and the turns that were made before it.
fn stop_when_exhausted(writer: &mut Writer, graft: &Graft, body: &mut Block, number: u32) -> [Value; 2] {
    let number_and_start = [writer.uint(number), writer.call(graft.function("surfel_turns"), &[])];
    let mut stop = Writer::new(writer.expressions);
    stop.run(graft.function("surfel_blame"), &number_and_start);
    stop.push(Statement::Break, Span::UNDEFINED);
    let accept = stop.block;
    let mut check = Writer::new(writer.expressions);
    let condition = check.call(graft.function("surfel_exhausted"), &[]);
    check.push(Statement::If { condition, accept, reject: Block::new() }, Span::UNDEFINED);
    check.before(body);
    number_and_start
}

/// How often the innermost code of a block may run, or infinity if a loop in it needs the guard. `turns_within` has
/// the same for each function.
fn most_turns(block: &Block, expressions: &Arena<Expression>, turns_within: &[f64]) -> f64 {
    let turns_of = |(index, statement): (usize, &Statement)| match statement {
        Statement::Loop { .. } => turns_of_loop(statement, &block[..index], expressions, turns_within),
        Statement::Call { function, .. } => turns_within[function.index()],
        _ => children(statement).iter().map(|child| most_turns(child, expressions, turns_within)).fold(1.0, f64::max),
    };
    block.iter().enumerate().map(turns_of).fold(1.0, f64::max)
}

/// A loop that cannot be counted from literals alone, or is not short, has infinity.
fn turns_of_loop(
    statement: &Statement,
    before: &[Statement],
    expressions: &Arena<Expression>,
    turns_within: &[f64],
) -> f64 {
    let inner =
        || children(statement).iter().map(|child| most_turns(child, expressions, turns_within)).fold(1.0, f64::max);
    let turns = Counter::of_literals(expressions).steps(statement, before).map(|steps| steps.max(1.0) * inner());
    turns.filter(|turns| *turns <= SHORT).unwrap_or(f64::INFINITY)
}

/// naga's SPIR-V reader makes every number a module constant. As literals, `turns_of_loop` can see them.
pub fn inline_numbers(module: &mut Module) {
    let literal = |(_, constant): (_, &naga::Constant)| match module.global_expressions[constant.init] {
        Expression::Literal(literal) => Some(literal),
        _ => None,
    };
    let literals: Vec<Option<Literal>> = module.constants.iter().map(literal).collect();
    let finite = |literal: &Literal| !matches!(literal, Literal::F32(number) if !number.is_finite());
    for (_, expression) in functions_mut(module).flat_map(|function| function.expressions.iter_mut()) {
        if let Expression::Constant(constant) = expression
            && let Some(literal) = literals[constant.index()].filter(finite)
        {
            *expression = Expression::Literal(literal);
        }
    }
}
