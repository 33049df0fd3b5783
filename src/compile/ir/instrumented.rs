//! The copy of a program that is drawn.

use naga::Module;

use super::guard::{self, Reporting};
use super::{build, clip, counted_loops, fxc, mesa, numbers, probe, tables};
use crate::compile::program::Program;
use crate::limits;
use crate::source::Stage;
use crate::source::map::Place;

/// A program's stages as they are drawn.
pub struct Instrumented {
    /// The vertex stage or the puller, and the fragment stage.
    pub modules: [Module; 2],
    /// Those that run before them as compute stages.
    pub kernels: Vec<(Stage, Module)>,
    /// Where each guarded loop stands, in the order of the guard's numbers.
    pub loops: Vec<Place>,
    pub sites: Vec<probe::Site>,
    pub tables: Vec<Vec<u32>>,
    /// Those that were lifted.
    pub numbers: Vec<f32>,
}

/// Which copy of a program is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Variant {
    pub probing: bool,
    /// The location of the output that changes places with the first.
    pub first_output: u32,
    pub fxc: Option<fxc::Lowering>,
    /// Whether its floats come from a buffer.
    pub lifts_numbers: bool,
    /// Only for values at which `is_guard_idle`.
    pub is_unguarded: bool,
    /// Whether it is drawn by Mesa's software driver.
    pub is_for_mesa: bool,
}

/// Whether at these values of its uniforms, each stage's loops provably end within so many turns in all.
pub fn is_guard_idle(program: &Program, values: &[Vec<f64>], turns: u32) -> bool {
    let buffers = program.interface.pack(values);
    program.stages.iter().all(|stage| counted_loops::total_turns(&stage.module, &buffers) <= turns.into())
}

/// Whether the guard is idle with every uniform at 1, which stands for the small counts that are usual.
pub fn can_go_unguarded(program: &Program) -> bool {
    *program.can_go_unguarded.get_or_init(|| {
        let ones: Vec<_> = program.interface.uniforms.iter().map(|uniform| vec![1.0; uniform.shape.count()]).collect();
        is_guard_idle(program, &ones, limits::UNGUARDED_TURNS)
    })
}

/// `vertex_reports` says whether the GPU lets a vertex stage write the guard's buffer.
pub fn instrument(program: &Program, variant: Variant, vertex_reports: bool) -> Result<Instrumented, String> {
    let mut vertex = program.chain.as_ref().map_or(&program.stage(Stage::Vertex).module, |chain| &chain.puller).clone();
    let fragment = program.stage(Stage::Fragment);
    clip::convert(&mut vertex, program.dialect);
    let (mut fragment, sites) = if variant.probing {
        probe::add(fragment, variant.first_output).map_err(|invalid| invalid.message)?
    } else {
        (fragment.module.clone(), Vec::new())
    };
    put_first(&mut fragment, variant.first_output);
    let mut loops = Vec::new();
    let mut tables = Vec::new();
    let mut numbers = Vec::new();
    let mut finish = |module: &mut Module, stage: Stage, reports: bool| -> Result<(), String> {
        let mut reporting = if reports { Reporting::Shared } else { Reporting::None };
        if let Some(lowering) = variant.fxc {
            fxc::lower(module, lowering)?;
            if reports && fxc::takes_derivatives(module) {
                reporting = Reporting::WriteOnly;
            }
        }
        tables::lift(module, &mut tables);
        if variant.lifts_numbers {
            numbers::lift(module, &mut numbers);
        }
        if !variant.is_unguarded {
            let spans = guard::add(module, loops.len() as u32 + 1, reporting, variant.is_for_mesa);
            loops.extend(spans.into_iter().map(|span| program.stage(stage).place(span)));
        }
        if variant.is_for_mesa {
            mesa::adapt(module);
        }
        Ok(())
    };
    let mut kernels = Vec::new();
    for stage in program.stages.iter().filter(|stage| stage.is_compute()) {
        let mut module = stage.module.clone();
        finish(&mut module, stage.stage, true)?;
        kernels.push((stage.stage, module));
    }
    finish(&mut vertex, Stage::Vertex, vertex_reports)?;
    finish(&mut fragment, Stage::Fragment, true)?;
    Ok(Instrumented { modules: [vertex, fragment], kernels, loops, sites, tables, numbers })
}

fn put_first(fragment: &mut Module, wanted: u32) {
    let Some(result) = fragment.entry_points[0].function.result.as_ref().map(|result| result.ty) else { return };
    let mut swapped = fragment.types[result].clone();
    let naga::TypeInner::Struct { members, .. } = &mut swapped.inner else { return };
    for member in members {
        match &mut member.binding {
            Some(naga::Binding::Location { location, .. }) if *location == wanted => *location = 0,
            Some(naga::Binding::Location { location: location @ 0, .. }) => *location = wanted,
            _ => {}
        }
    }
    if fragment.types.get(&swapped).is_none() {
        fragment.types.replace(result, swapped);
    }
}

/// A stage that writes a buffer, as the guard does, would be run for hidden pixels too. Testing depth first is
/// right unless the stage discards or sets the depth.
pub fn keep_early_depth(fragment: &mut Module) {
    let mut discards = false;
    for function in build::functions_mut(fragment) {
        build::walk(&function.body, &mut |statement, _| discards |= matches!(statement, naga::Statement::Kill));
    }
    let entry = &mut fragment.entry_points[0];
    let is_colour = |binding: &Option<naga::Binding>| matches!(binding, Some(naga::Binding::Location { .. }));
    let gives_only_colours =
        entry.function.result.as_ref().is_some_and(|result| match &fragment.types[result.ty].inner {
            naga::TypeInner::Struct { members, .. } => members.iter().all(|member| is_colour(&member.binding)),
            _ => is_colour(&result.binding),
        });
    if gives_only_colours && !discards {
        entry.early_depth_test = Some(naga::EarlyDepthTest::Force);
    }
}

/// Afterwards it prints the same wherever in the text its statements stood.
pub fn forget_spans(module: &mut Module) {
    for function in build::functions_mut(module) {
        build::rewrite(&mut function.body, &mut function.expressions, &mut |writer, statement, _| {
            writer.push(statement, naga::Span::UNDEFINED);
        });
    }
}
