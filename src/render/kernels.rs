//! Runs a compute stage, or a chain of kernels up to the records that the puller draws.
//!
//! Tessellation levels and emitted strips are read back, so that each buffer has its true size and each limit can be
//! checked before the work that would pass it.

use std::sync::Arc;

use bytemuck::Pod;
use glam::UVec3;
use wgpu::{Buffer, BufferUsages};

use super::binder::Binder;
use super::caches::Cut;
use super::meshes;
use super::pipeline::depths;
use super::plan::Plan;
use super::prepared::Prepared;
use super::tessellator::Levels;
use crate::compile::chain::{Chain, DEFAULT_LEVEL, GROUP_SIZE, GROUPS_IN_ROW, Geometry, Kernel, Patches, Tessellation};
use crate::host::{Draw, Pass};
use crate::limits;
use crate::problem::Problem;
use crate::source::Stage;

const SLOT_BYTES: u64 = 16;
/// A geometry stage's first try has room for this much, since few come near their `max_vertices`.
const FIRST_TRY_BYTES: u64 = 8 << 20;
const KEPT_CUTS: usize = 4;

pub enum Failure {
    Gpu(String),
    PastLimit(Box<Problem>),
}

impl From<String> for Failure {
    fn from(reason: String) -> Self {
        Self::Gpu(reason)
    }
}

/// What a stage has left.
#[derive(Clone)]
pub struct Output {
    pub records: Buffer,
    pub plan: Arc<Plan>,
}

/// What `shaders/kernels/` call the job.
struct Job<'a> {
    kernel: Kernel,
    count: u32,
    corners: u32,
    own: [u32; 4],
    /// The sources, the plan, the results, and the stage's own.
    buffers: [&'a Buffer; 4],
}

/// For one draw.
pub struct Runner<'a, 'b> {
    pub binder: &'a mut Binder<'b>,
    pub encoder: &'a mut wgpu::CommandEncoder,
    pub pass: &'a Pass,
    pub prepared: &'a Prepared,
    pub draw: &'a Draw,
    pub our_group: &'a wgpu::BindGroup,
}

fn most_records(slots: u32) -> u32 {
    limits::STAGE_VERTICES.min((limits::STORAGE_BYTES / SLOT_BYTES) as u32 / slots.max(1))
}

impl Runner<'_, '_> {
    fn empty(&self, bytes: u64) -> Buffer {
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::VERTEX;
        self.binder.gpu.empty_buffer(bytes.max(SLOT_BYTES), usage)
    }

    fn upload<T: Pod>(&self, items: &[T]) -> Buffer {
        if items.is_empty() {
            self.empty(0)
        } else {
            self.binder.gpu.buffer(bytemuck::cast_slice(items), BufferUsages::STORAGE)
        }
    }

    fn too_many(&self, kernel: Kernel, most: u32) -> Failure {
        let (words, advice) = match kernel.stage {
            Stage::Vertex => ("main", "Choose a coarser mesh, or fewer instances."),
            Stage::Geometry => ("max_vertices", "Choose a coarser mesh, or emit fewer vertices."),
            _ => ("gl_TessCoord", "Choose a coarser mesh, or lower tessellation levels."),
        };
        let message =
            format!("the {} shader would give more than the limit of {most} vertices in one draw", kernel.stage.name());
        Failure::PastLimit(Box::new(
            self.pass.program.error_in(kernel.stage, words, message).with_hint(advice).past_limit(),
        ))
    }

    fn check(&self, kernel: Kernel, count: u64) -> Result<u32, Failure> {
        let most = most_records(kernel.writes);
        if count > most.into() { Err(self.too_many(kernel, most)) } else { Ok(count as u32) }
    }

    fn records(&self, kernel: Kernel, count: u32) -> Buffer {
        self.empty(u64::from(count) * u64::from(kernel.writes) * SLOT_BYTES)
    }

    fn dispatch(&mut self, stage: Stage, groups: UVec3, buffers: &[&Buffer]) {
        let gpu = self.binder.gpu;
        let program = &self.pass.program;
        let pipeline = self.prepared.code.compute(gpu, program, stage, depths(self.draw));
        let users_group = self.binder.users_group(&pipeline.users_group, &program.interface, self.draw);
        let mut commands = self.encoder.begin_compute_pass(&Default::default());
        commands.set_pipeline(&pipeline.handle);
        commands.set_bind_group(0, &users_group, &[]);
        commands.set_bind_group(1, self.our_group, &[]);
        if let Some(layout) = &pipeline.chain_group {
            commands.set_bind_group(
                2,
                &gpu.bind_group(layout, (0..).zip(buffers.iter().map(|one| one.as_entire_binding()))),
                &[],
            );
        }
        commands.dispatch_workgroups(groups.x, groups.y, groups.z);
    }

    pub fn compute(&mut self) {
        self.dispatch(Stage::Compute, self.pass.counts.groups, &[]);
    }

    fn run(&mut self, job: Job) {
        let Job { kernel, count, corners, own, buffers } = job;
        let numbers = [[0; 4], [count, kernel.reads, kernel.writes, corners], own];
        let uniform = self.binder.gpu.buffer(bytemuck::bytes_of(&numbers), BufferUsages::UNIFORM);
        let groups = if kernel.stage == Stage::Control { count } else { count.div_ceil(GROUP_SIZE) };
        let groups = UVec3::new(groups.min(GROUPS_IN_ROW), groups.div_ceil(GROUPS_IN_ROW), 1);
        self.dispatch(kernel.stage, groups, &[&[&uniform], &buffers[..]].concat());
    }

    /// Submits all that is recorded, and waits for it.
    fn read<T: Pod>(&mut self, buffer: &Buffer) -> Result<Vec<T>, String> {
        let gpu = self.binder.gpu;
        let copy = gpu.readable_buffer(buffer.size());
        self.encoder.copy_buffer_to_buffer(buffer, 0, &copy, 0, None);
        let recorded = std::mem::replace(self.encoder, gpu.device.create_command_encoder(&Default::default()));
        gpu.queue.submit([recorded.finish()]);
        gpu.read(&copy, bytemuck::pod_collect_to_vec)
    }

    fn vertices(&mut self, kernel: Kernel) -> Result<Output, Failure> {
        let gpu = self.binder.gpu;
        let interface = &self.pass.program.interface;
        let counts = self.pass.counts;
        let meshes = &mut self.binder.caches.meshes;
        let indices =
            if interface.reads_attributes() { meshes.assembled(self.draw) } else { (0..counts.vertices).collect() };
        let first = indices.iter().copied().min().unwrap_or(0);
        let vertices = first..indices.iter().max().map_or(0, |last| last + 1);
        let instances = u64::from(counts.instances);
        let count = self.check(kernel, vertices.len() as u64 * instances)?;
        self.check(Kernel { writes: kernel.reads, ..kernel }, self.draw.mesh.vertices.len() as u64)?;
        // Each index becomes a word or two of the plan.
        if 8 * indices.len() as u64 * instances > limits::STORAGE_BYTES {
            return Err(self.too_many(kernel, (limits::STORAGE_BYTES / 8) as u32));
        }
        let slots = meshes::slots(&interface.attributes, &self.pass.attributes);
        let sources = self.binder.caches.meshes.records(gpu, self.draw, &slots);
        let records = self.records(kernel, count);
        let own = [first, vertices.len() as u32, 0, 0];
        self.run(Job { kernel, count, corners: 1, own, buffers: [&sources, &sources, &records, &self.empty(0)] });
        let plan = Plan::of_mesh(&indices, self.draw.primitive.corners(), vertices, counts.instances);
        Ok(Output { records, plan: Arc::new(plan) })
    }

    fn control(&mut self, kernel: Kernel, input: &Output, gives: u32) -> Result<(Output, Vec<Levels>), Failure> {
        let count = input.plan.len() as u32;
        let records = self.records(kernel, self.check(kernel, u64::from(count) * u64::from(gives))?);
        let levels = self.empty(u64::from(count) * size_of::<Levels>() as u64);
        let buffers = [&input.records, &self.upload(&input.plan.entries), &records, &levels];
        self.run(Job { kernel, count, corners: input.plan.corners, own: [gives, 0, 0, 0], buffers });
        Ok((Output { records, plan: Arc::new(input.plan.controlled(gives)) }, self.read(&levels)?))
    }

    fn cut(
        &mut self,
        kernel: Kernel,
        patches: &Plan,
        levels: &[Levels],
        tessellation: Tessellation,
    ) -> Result<Arc<Cut>, Failure> {
        let last_number = patches.primitives().last().map(|(number, _)| number);
        let is_same = |cut: &&Arc<Cut>| {
            (cut.tessellation, cut.last_number) == (tessellation, last_number) && cut.levels == levels
        };
        if let Some(known) = self.binder.caches.cuts.iter().find(is_same) {
            return self.check(kernel, known.count.into()).map(|_| known.clone());
        }
        let most = most_records(kernel.writes);
        let (points, plan) =
            patches.tessellated(levels, tessellation, most as usize).ok_or_else(|| self.too_many(kernel, most))?;
        let count = points.len() as u32;
        let cut = Arc::new(Cut {
            tessellation,
            levels: levels.to_vec(),
            last_number,
            points: self.upload(&points),
            count,
            plan: Arc::new(plan),
        });
        let cuts = &mut self.binder.caches.cuts;
        cuts.push(cut.clone());
        cuts.drain(..cuts.len().saturating_sub(KEPT_CUTS));
        Ok(cut)
    }

    /// `kernels` are the control stage's, if there is one, and the evaluation stage's.
    fn tessellate(&mut self, kernels: &[Kernel], input: Output, patches: Patches) -> Result<Output, Failure> {
        let (input, levels) = match patches.controlled {
            Some(gives) => self.control(kernels[0], &input, gives)?,
            None => (input.clone(), vec![[DEFAULT_LEVEL; 6]; input.plan.len()]),
        };
        let kernel = kernels[usize::from(patches.controlled.is_some())];
        let cut = self.cut(kernel, &input.plan, &levels, patches.tessellation)?;
        let records = self.records(kernel, cut.count);
        let buffers = [&input.records, &self.upload(&input.plan.with_levels(&levels)), &records, &cut.points];
        self.run(Job { kernel, count: cut.count, corners: input.plan.corners, own: [0; 4], buffers });
        Ok(Output { records, plan: cut.plan.clone() })
    }

    fn emit(&mut self, kernel: Kernel, input: &Output, geometry: Geometry) -> Result<Output, Failure> {
        let count = self.check(kernel, input.plan.len() as u64 * u64::from(geometry.invocations))?;
        let at_most =
            (u64::from(count) * u64::from(geometry.most_vertices)).min(most_records(kernel.writes).into()) as u32;
        let first_try = (FIRST_TRY_BYTES / SLOT_BYTES) as u32 / kernel.writes;
        let mut room = at_most.min(first_try.max(self.binder.caches.most_emitted));
        let plan = self.upload(&input.plan.entries);
        loop {
            let records = self.records(kernel, room);
            let ledger = self.empty(8 * (1 + u64::from(room)));
            let own = [geometry.invocations, geometry.most_vertices, room, 0];
            self.run(Job {
                kernel,
                count,
                corners: input.plan.corners,
                own,
                buffers: [&input.records, &plan, &records, &ledger],
            });
            let ledger: Vec<[u32; 2]> = self.read(&ledger)?;
            let taken = self.check(kernel, ledger[0][0].into())?;
            if taken <= room {
                let plan =
                    input.plan.emitted(&ledger[1..=taken as usize], geometry, self.pass.program.dialect.is_opengl());
                return Ok(Output { records, plan: Arc::new(plan) });
            }
            if room == at_most {
                return Err(Failure::Gpu("it counted more vertices than the geometry stage can emit".to_owned()));
            }
            room = at_most.min(taken + taken / 4);
            self.binder.caches.most_emitted = room;
        }
    }

    pub fn chain(&mut self, chain: &Chain) -> Result<Output, Failure> {
        let mut output = self.vertices(chain.kernels[0])?;
        if let Some(patches) = chain.patches {
            output = self.tessellate(&chain.kernels[1..], output, patches)?;
        }
        if let Some(geometry) = chain.geometry {
            output = self.emit(chain.kernels[chain.kernels.len() - 1], &output, geometry)?;
        }
        // Each corner is listed with its primitive's number, and a square has six.
        if chain.pulls_corners() && 48 * output.plan.len() as u64 > limits::STORAGE_BYTES {
            return Err(self.too_many(chain.kernels[chain.kernels.len() - 1], (limits::STORAGE_BYTES / 48) as u32));
        }
        Ok(output)
    }
}
