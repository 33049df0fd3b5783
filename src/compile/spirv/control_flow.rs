//! Keeps switches and loops from losing their meaning on the way into naga.

use std::collections::HashMap;

use rspirv::dr::{Instruction, Operand};
use rspirv::spirv::{Op, Word};

use super::editor::{Editor, Result, id, ids, literal};
use crate::compile::interface::Scalar;

pub fn preserve(editor: &mut Editor) -> Result<()> {
    let types = editor.value_types();
    let blocks = editor.module.functions.iter().flat_map(|function| &function.blocks);
    let block_order: HashMap<Word, usize> =
        blocks.enumerate().filter_map(|(order, block)| Some((block.label_id()?, order))).collect();
    // A merge instruction must stay just before its branch, so it waits here while code is put in front.
    let mut merge: Option<Instruction> = None;
    editor.rewrite(|editor, mut instruction| {
        match (instruction.class.opcode, &merge) {
            (Op::SelectionMerge, _) => return Ok(merge = Some(instruction)),
            // naga gives loops no span, but it gives this expression one, which the loop guard reports.
            (Op::LoopMerge, _) => {
                let (boolean, truth) = (editor.vector_type(Scalar::Bool, 1), editor.constant(Scalar::Bool, 1, 1.0));
                editor.emit(Op::LogicalNot, boolean, ids(&[truth]));
            }
            (Op::Switch, Some(merge)) => {
                let selector_type = types.get(&id(&instruction.operands[0])).copied().unwrap_or(0);
                instruction.operands = without_default(
                    editor,
                    &instruction.operands,
                    selector_type,
                    id(&merge.operands[0]),
                    &block_order,
                )?;
            }
            _ => {}
        }
        merge.take().into_iter().chain([instruction]).for_each(|instruction| editor.keep(instruction));
        Ok(())
    })
}

/// naga moves `default` to the end, which breaks falling through it. So it becomes a case with an unused number.
fn without_default(
    editor: &mut Editor,
    operands: &[Operand],
    selector_type: Word,
    merge: Word,
    order: &HashMap<Word, usize>,
) -> Result<Vec<Operand>> {
    let (selector, default) = (id(&operands[0]), id(&operands[1]));
    let mut cases: Vec<(u32, Word)> =
        operands[2..].chunks_exact(2).map(|case| (literal(&case[0]), id(&case[1]))).collect();
    let (int, boolean) = (editor.vector_type(Scalar::Int, 1), editor.vector_type(Scalar::Bool, 1));
    let signed = if editor.shape(selector_type)?.scalar == Scalar::Int {
        selector
    } else {
        editor.emit(Op::Bitcast, int, ids(&[selector]))
    };
    let mut chosen = signed;
    if default != merge {
        let unused = (0..).find(|number| cases.iter().all(|case| case.0 != *number)).unwrap_or(0);
        chosen = editor.int(unused);
        for (number, _) in &cases {
            let number = editor.constant(Scalar::Int, 1, f64::from(*number as i32));
            let matches = editor.emit(Op::IEqual, boolean, ids(&[signed, number]));
            chosen = editor.emit(Op::Select, int, ids(&[matches, signed, chosen]));
        }
        cases.push((unused, default));
    }
    cases.sort_by_key(|(_, label)| order.get(label));
    let cases = cases.into_iter().flat_map(|(number, label)| [Operand::LiteralBit32(number), Operand::IdRef(label)]);
    Ok(ids(&[chosen, merge]).into_iter().chain(cases).collect())
}
