//! Moves a module's floats into a uniform buffer, so that texts which differ only in them give the same code.
//!
//! Each use gets a place of its own, since compilers merge equal numbers. naga wants operands before their users, so
//! every function's expressions are written anew. Whole numbers stay, and with them sizes, indices and loops' bounds.

use std::num::NonZeroU32;

use naga::{
    AddressSpace, Arena, ArraySize, Block, Expression, Function, GlobalVariable, Handle, Literal, Module,
    ResourceBinding, Scalar, Span, Statement, Type, TypeInner, VectorSize,
};

use super::build::{Value, Writer, children_mut, functions, functions_mut};
use super::fixed_numbers::{Fixed, FixedNumbers};
use super::operands;

/// In the group of the grafted code.
pub const BINDING: u32 = 7;
/// The buffer's length. Any further floats stay in the code.
pub const MOST: usize = 1024;
/// A constant with more is a table, which would be built anew at each use.
const MOST_IN_A_CONSTANT: usize = 64;

/// Adds to `numbers`, which all of a program's stages share. A module with code that is unknown here stays as it is.
pub fn lift(module: &mut Module, numbers: &mut Vec<f32>) {
    let mut lifted = module.clone();
    let mut all_numbers = numbers.clone();
    let buffer = add_buffer(&mut lifted);
    for (function, original) in functions_mut(&mut lifted).zip(functions(module)) {
        let mut lifter = Lifter {
            module,
            original: &original.expressions,
            fixed: FixedNumbers::of(original),
            moved: vec![None; original.expressions.len()],
            buffer,
            numbers: &mut all_numbers,
        };
        if lifter.function(function).is_none() {
            return;
        }
    }
    // naga keeps a constant that has a name, and with it its number.
    for (_, constant) in lifted.constants.iter_mut() {
        constant.name = None;
    }
    naga::compact::compact(&mut lifted, naga::compact::KeepUnused::No);
    *module = lifted;
    *numbers = all_numbers;
}

fn add_buffer(module: &mut Module) -> Handle<GlobalVariable> {
    let mut add_type = |inner| module.types.insert(Type { name: None, inner }, Span::UNDEFINED);
    let base = add_type(TypeInner::Vector { size: VectorSize::Quad, scalar: Scalar::F32 });
    let size = ArraySize::Constant(const { NonZeroU32::new(MOST as u32 / 4).unwrap() });
    let buffer = GlobalVariable {
        name: Some("surfel_numbers".to_owned()),
        space: AddressSpace::Uniform,
        binding: Some(ResourceBinding { group: 1, binding: BINDING }),
        ty: add_type(TypeInner::Array { base, size, stride: 16 }),
        init: None,
        memory_decorations: Default::default(),
    };
    module.global_variables.append(buffer, Span::UNDEFINED)
}

struct Lifter<'a> {
    module: &'a Module,
    original: &'a Arena<Expression>,
    fixed: FixedNumbers<'a>,
    /// Where each of the original's expressions now is.
    moved: Vec<Option<Value>>,
    buffer: Handle<GlobalVariable>,
    numbers: &'a mut Vec<f32>,
}

impl<'a> Lifter<'a> {
    fn function(&mut self, function: &mut Function) -> Option<()> {
        function.expressions.clear();
        function.named_expressions.clear();
        let mut writer = Writer::new(&mut function.expressions);
        // An initialiser must be constant, and a store need not.
        for (handle, local) in function.local_variables.iter_mut() {
            let Some(initialiser) = local.init.take() else { continue };
            let value = self.operand(initialiser, Fixed::None, &mut writer)?;
            let pointer = writer.value(Expression::LocalVariable(handle));
            writer.push(Statement::Store { pointer, value }, Span::UNDEFINED);
        }
        self.statements(std::mem::take(&mut function.body), &mut writer)?;
        function.body = writer.block;
        Some(())
    }

    fn statements(&mut self, block: Block, writer: &mut Writer) -> Option<()> {
        for (mut statement, span) in block.span_into_iter() {
            if let Statement::Emit(values) = statement {
                for value in values {
                    self.emit(value, span, writer)?;
                }
                continue;
            }
            let fixed = self.fixed.in_statement(&statement);
            for operand in operands::of_statement(&mut statement)? {
                *operand = self.operand(*operand, fixed, writer)?;
            }
            for child in children_mut(&mut statement) {
                let mut inner = Writer::new(writer.expressions);
                self.statements(std::mem::take(child), &mut inner)?;
                *child = inner.block;
            }
            if let Statement::Loop { continuing, break_if: Some(condition), .. } = &mut statement {
                let mut end = Writer::new(writer.expressions);
                *condition = self.operand(*condition, Fixed::All, &mut end)?;
                continuing.append(&mut end.block);
            }
            writer.push(statement, span);
        }
        Some(())
    }

    fn emit(&mut self, value: Value, span: Span, writer: &mut Writer) -> Option<()> {
        if self.floats_in(self.original, value).is_some() {
            return Some(());
        }
        let mut expression = self.original[value].clone();
        for operand in operands::of_expression(&mut expression)? {
            *operand = self.operand(*operand, self.fixed.in_expression(value, *operand), writer)?;
        }
        let moved = writer.expressions.append(expression, Span::UNDEFINED);
        writer.push(Statement::Emit(naga::Range::new_from_bounds(moved, moved)), span);
        self.moved[value.index()] = Some(moved);
        Some(())
    }

    fn operand(&mut self, value: Value, fixed: Fixed, writer: &mut Writer) -> Option<Value> {
        if let Some(floats) = self.floats_in(self.original, value) {
            let fixed = if (1..=MOST_IN_A_CONSTANT).contains(&floats) { fixed } else { Fixed::All };
            return Some(self.constant(self.original, value, fixed, writer));
        }
        let expression = &self.original[value];
        let is_result = matches!(
            expression,
            Expression::CallResult(_) | Expression::AtomicResult { .. } | Expression::WorkGroupUniformLoadResult { .. }
        );
        let moved = &mut self.moved[value.index()];
        if moved.is_none() && (is_result || expression.needs_pre_emit()) {
            *moved = Some(writer.expressions.append(expression.clone(), Span::UNDEFINED));
        }
        *moved
    }

    /// None unless it is a constant.
    fn floats_in(&self, arena: &Arena<Expression>, value: Value) -> Option<usize> {
        match arena[value] {
            Expression::Literal(Literal::F32(_)) => Some(1),
            Expression::Literal(_) | Expression::ZeroValue(_) => Some(0),
            Expression::Constant(constant) => {
                self.floats_in(&self.module.global_expressions, self.module.constants[constant].init)
            }
            Expression::Splat { value, .. } => self.floats_in(arena, value),
            Expression::Compose { ref components, .. } => {
                components.iter().map(|part| self.floats_in(arena, *part)).sum()
            }
            _ => None,
        }
    }

    fn constant(&mut self, arena: &'a Arena<Expression>, value: Value, fixed: Fixed, writer: &mut Writer) -> Value {
        let module = self.module;
        let expression = match arena[value] {
            Expression::Literal(Literal::F32(number)) if !fixed.holds(number) && self.numbers.len() < MOST => {
                let index = self.numbers.len() as u32;
                self.numbers.push(number);
                let buffer = writer.value(Expression::GlobalVariable(self.buffer));
                let vector = writer.part(buffer, index / 4);
                Expression::Load { pointer: writer.part(vector, index % 4) }
            }
            Expression::Constant(constant) if fixed != Fixed::All => {
                return self.constant(&module.global_expressions, module.constants[constant].init, fixed, writer);
            }
            Expression::Splat { size, value } => {
                Expression::Splat { size, value: self.constant(arena, value, fixed, writer) }
            }
            Expression::Compose { ty, ref components } => {
                let components = components.iter().map(|part| self.constant(arena, *part, fixed, writer)).collect();
                Expression::Compose { ty, components }
            }
            ref leaf => leaf.clone(),
        };
        writer.value(expression)
    }
}
