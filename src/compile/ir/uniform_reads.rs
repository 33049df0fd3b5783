//! Reads of uniforms at addresses that are known before the shader runs.

use naga::{AddressSpace, Arena, ArraySize, Expression, GlobalVariable, Handle, Literal, Module, Scalar, TypeInner};

use super::build::{Value, Writer};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct UniformRead {
    buffer: Handle<GlobalVariable>,
    /// Members, elements and components, the outermost first.
    path: Vec<u32>,
}

/// The whole that a pointer is into, and which part of it.
fn fixed_part(expressions: &Arena<Expression>, pointer: Value) -> Option<(Value, u32)> {
    match expressions[pointer] {
        Expression::AccessIndex { base, index } => Some((base, index)),
        Expression::Access { base, index } => match expressions[index] {
            Expression::Literal(Literal::U32(index)) => Some((base, index)),
            Expression::Literal(Literal::I32(index)) => Some((base, index.try_into().ok()?)),
            _ => None,
        },
        _ => None,
    }
}

impl UniformRead {
    /// None unless `value` is one.
    pub fn of(module: &Module, expressions: &Arena<Expression>, value: Value) -> Option<Self> {
        let Expression::Load { mut pointer } = expressions[value] else { return None };
        let mut path = Vec::new();
        while let Some((base, index)) = fixed_part(expressions, pointer) {
            path.insert(0, index);
            pointer = base;
        }
        let Expression::GlobalVariable(buffer) = expressions[pointer] else { return None };
        (module.global_variables[buffer].space == AddressSpace::Uniform).then_some(Self { buffer, path })
    }

    /// What it reads, and at which byte. None for a part of a matrix, and past an end.
    pub fn type_and_offset(&self, module: &Module) -> Option<(TypeInner, u32)> {
        let whole = module.types[module.global_variables[self.buffer].ty].inner.clone();
        self.path.iter().try_fold((whole, 0), |(outer, offset), index| match outer {
            TypeInner::Struct { members, .. } => {
                let member = members.get(*index as usize)?;
                Some((module.types[member.ty].inner.clone(), offset + member.offset))
            }
            TypeInner::Array { base, stride, size: ArraySize::Constant(size) } if *index < size.get() => {
                Some((module.types[base].inner.clone(), offset + index * stride))
            }
            TypeInner::Vector { scalar, size } if *index < size as u32 => {
                Some((TypeInner::Scalar(scalar), offset + index * u32::from(scalar.width)))
            }
            _ => None,
        })
    }

    /// `buffers` are the user's, by binding.
    pub fn number_in(&self, module: &Module, buffers: &[Vec<u8>]) -> Option<f64> {
        let at = module.global_variables[self.buffer].binding.filter(|at| at.group == 0)?;
        let (ty, offset) = self.type_and_offset(module)?;
        let bytes = *buffers.get(at.binding as usize)?.get(offset as usize..)?.first_chunk()?;
        match ty {
            TypeInner::Scalar(Scalar::I32) => Some(i32::from_le_bytes(bytes).into()),
            TypeInner::Scalar(Scalar::U32) => Some(u32::from_le_bytes(bytes).into()),
            TypeInner::Scalar(Scalar::F32) => Some(f32::from_le_bytes(bytes).into()),
            _ => None,
        }
    }

    pub fn write(&self, writer: &mut Writer) -> Value {
        let buffer = writer.value(Expression::GlobalVariable(self.buffer));
        let pointer = self.path.iter().fold(buffer, |base, index| writer.part(base, *index));
        writer.value(Expression::Load { pointer })
    }
}
