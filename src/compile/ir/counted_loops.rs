//! Loops whose turns can be counted before they run: `for (int i = A; i < B; i += C)`, with no other write to `i`.

use naga::{
    Arena, BinaryOperator, Block, Expression, Handle, Literal, LocalVariable, MathFunction, Module, ScalarKind,
    Statement, UnaryOperator,
};

use super::build::{Value, children, functions, walk};
use super::uniform_reads::UniformRead;

/// Below this, floats count exactly and integers cannot overflow.
const LARGEST: f64 = 1e6;

/// The most turns that all of a stage's loops make together in one invocation, or infinity if one cannot be counted.
/// `buffers` hold its uniforms, by binding.
pub fn total_turns(module: &Module, buffers: &[Vec<u8>]) -> f64 {
    let mut of_functions: Vec<f64> = Vec::new();
    for function in functions(module) {
        let counter = Counter { expressions: &function.expressions, uniforms: Some((module, buffers)) };
        of_functions.push(counter.total_in(&function.body, &of_functions));
    }
    of_functions.pop().unwrap_or(0.0)
}

pub struct Counter<'a> {
    expressions: &'a Arena<Expression>,
    uniforms: Option<(&'a Module, &'a [Vec<u8>])>,
}

impl<'a> Counter<'a> {
    pub fn of_literals(expressions: &'a Arena<Expression>) -> Self {
        Self { expressions, uniforms: None }
    }

    fn total_in(&self, block: &Block, of_functions: &[f64]) -> f64 {
        let total_of = |(index, statement): (usize, &Statement)| {
            let within: f64 = children(statement).iter().map(|child| self.total_in(child, of_functions)).sum();
            match statement {
                // One more for `<=`, and one for the test that ends it.
                Statement::Loop { .. } => self
                    .steps(statement, &block[..index])
                    .map_or(f64::INFINITY, |steps| (steps.max(0.0) + 1.0) * (1.0 + within) + 1.0),
                Statement::Call { function, .. } => of_functions[function.index()],
                _ => within,
            }
        };
        block.iter().enumerate().map(total_of).sum()
    }

    /// (B - A) / C, if the statement is such a loop. `before` is what precedes it in its block.
    pub fn steps(&self, statement: &Statement, before: &[Statement]) -> Option<f64> {
        let Statement::Loop { body, continuing, .. } = statement else { return None };
        let mut code = body.iter().filter(|statement| !matches!(statement, Statement::Emit(_)));
        let Statement::If { condition, reject, .. } = code.next()? else { return None };
        let (counter, bound) =
            self.counter_and_number(*condition, body, &[BinaryOperator::Less, BinaryOperator::LessEqual])?;
        let start = self.number(self.stored(before.last()?, counter)?)?;
        let next = continuing.iter().find_map(|statement| self.stored(statement, counter))?;
        let (stepped, step) = self.counter_and_number(next, continuing, &[BinaryOperator::Add])?;
        let mut writes = 0;
        let mut count = |statement: &Statement, _| match statement {
            Statement::Call { arguments, .. } => {
                writes += arguments.iter().filter(|argument| self.local(**argument) == Some(counter)).count()
            }
            other => writes += usize::from(self.stored(other, counter).is_some()),
        };
        for block in [body, continuing] {
            walk(block, &mut count);
        }
        (matches!(reject[..], [Statement::Break]) && stepped == counter && writes == 1 && step >= 1.0)
            .then_some((bound - start) / step)
    }

    fn local(&self, pointer: Value) -> Option<Handle<LocalVariable>> {
        if let Expression::LocalVariable(local) = self.expressions[pointer] { Some(local) } else { None }
    }

    fn number(&self, value: Value) -> Option<f64> {
        let number = match self.expressions[value] {
            Expression::Unary { op: UnaryOperator::Negate, expr } => -self.plain_number(expr)?,
            Expression::Binary { op: BinaryOperator::Add, left, right } => {
                self.plain_number(left)? + self.plain_number(right)?
            }
            // Below zero, an unsigned difference would be huge.
            Expression::Binary { op: BinaryOperator::Subtract, left, right } => {
                Some(self.plain_number(left)? - self.plain_number(right)?).filter(|difference| *difference >= 0.0)?
            }
            Expression::Math { fun: MathFunction::Min, arg, arg1: Some(other), .. } => {
                self.plain_number(arg)?.min(self.plain_number(other)?)
            }
            // The 1 of an unsigned counter's `++` is signed.
            Expression::As { expr, kind: ScalarKind::Uint, convert: None } => match self.expressions[expr] {
                Expression::Literal(Literal::I32(1)) => 1.0,
                _ => return None,
            },
            _ => self.plain_number(value)?,
        };
        Some(number)
    }

    /// A literal or a uniform.
    fn plain_number(&self, value: Value) -> Option<f64> {
        let number = match self.expressions[value] {
            Expression::Literal(Literal::I32(number)) => number.into(),
            Expression::Literal(Literal::U32(number)) => number.into(),
            Expression::Literal(Literal::F32(number)) => number.into(),
            _ => {
                let (module, buffers) = self.uniforms?;
                UniformRead::of(module, self.expressions, value)?.number_in(module, buffers)?
            }
        };
        (number.abs() < LARGEST).then_some(number)
    }

    fn stored(&self, statement: &Statement, counter: Handle<LocalVariable>) -> Option<Value> {
        let Statement::Store { pointer, value } = statement else { return None };
        (self.local(*pointer) == Some(counter)).then_some(*value)
    }

    /// The counter must be read in `block`: a value from before the loop would never change.
    fn counter_and_number(
        &self,
        value: Value,
        block: &Block,
        operators: &[BinaryOperator],
    ) -> Option<(Handle<LocalVariable>, f64)> {
        let Expression::Binary { op, left, right } = self.expressions[value] else { return None };
        let Expression::Load { pointer } = self.expressions[left] else { return None };
        let reads = |statement: &Statement| matches!(statement, Statement::Emit(values) if values.clone().any(|one| one == left));
        (operators.contains(&op) && block.iter().any(reads)).then_some((self.local(pointer)?, self.number(right)?))
    }
}
