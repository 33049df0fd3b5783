//! Shader modules on the GPU, and a pipeline for each way that they are drawn. Several programs may share them.

use std::borrow::Cow;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

use wgpu::ShaderStages;

use super::gpu::Gpu;
use super::layouts::{self, UsersGroup};
use super::meshes::Slot;
use super::pipeline::PipelineKey;
use crate::compile::interface::Interface;
use crate::compile::ir::probe::Site;
use crate::compile::{Program, ir};
use crate::source::Stage;
use crate::source::map::Place;

/// What the driver is given of a program.
#[derive(Debug)]
pub struct Modules {
    drawing: [naga::Module; 2],
    kernels: Vec<(Stage, naga::Module)>,
    probing: bool,
    tables: usize,
    has_numbers: bool,
}

/// What may differ between programs with the same modules.
pub struct Particulars {
    pub loops: Vec<Place>,
    pub sites: Vec<Site>,
    pub tables: Vec<Vec<u32>>,
    pub numbers: Vec<f32>,
}

impl Modules {
    pub fn of(gpu: &Gpu, program: &Program, variant: ir::Variant) -> Result<(Self, Particulars), String> {
        let probing = variant.probing;
        let ir::Instrumented { modules: mut drawing, kernels, loops, sites, tables, numbers } =
            ir::instrument(program, variant, gpu.vertex_stage_can_report())?;
        // A stage that writes buffers of its own must run for hidden pixels too, unless it says otherwise.
        let asks_early = program.stage(Stage::Fragment).listing.first_mention("early_fragment_tests").is_some();
        let only_guard_writes = !loops.is_empty() && !program.interface.writes_stores();
        if gpu.can_force_early_depth() && !probing && (asks_early || only_guard_writes) {
            ir::keep_early_depth(&mut drawing[1]);
        }
        let modules = Self { drawing, kernels, probing, tables: tables.len(), has_numbers: !numbers.is_empty() };
        Ok((modules, Particulars { loops, sites, tables, numbers }))
    }

    /// Of these, and of all else that a pipeline takes from the program.
    pub fn fingerprint(&mut self, program: &Program) -> u64 {
        self.drawing.iter_mut().chain(self.kernels.iter_mut().map(|(_, module)| module)).for_each(ir::forget_spans);
        let Interface { attributes, textures, resources, outputs, .. } = &program.interface;
        let kinds: Vec<_> = textures.iter().map(|texture| texture.kind).collect();
        let mut hasher = DefaultHasher::new();
        // naga's modules cannot be hashed, but they print whole.
        let printed = format!("{self:?} {attributes:?} {resources:?}");
        (printed, kinds, outputs, program.chain.is_some()).hash(&mut hasher);
        hasher.finish()
    }
}

pub struct Code {
    modules: [wgpu::ShaderModule; 2],
    kernels: Vec<(Stage, wgpu::ShaderModule)>,
    /// For the code that is grafted onto it.
    pub our_group: wgpu::BindGroupLayout,
    pipelines: Mutex<HashMap<PipelineKey, Arc<Pipeline<wgpu::RenderPipeline>>>>,
    computes: Mutex<HashMap<ComputeKey, Arc<Pipeline<wgpu::ComputePipeline>>>>,
}

/// With which of its textures are a pass's depth.
type ComputeKey = (Stage, Vec<bool>);

pub struct Pipeline<Handle> {
    pub handle: Handle,
    pub users_group: UsersGroup,
    /// Of a kernel or the puller.
    pub chain_group: Option<wgpu::BindGroupLayout>,
}

#[allow(unsafe_code)]
fn shader_module(gpu: &Gpu, module: naga::Module) -> wgpu::ShaderModule {
    let descriptor = wgpu::ShaderModuleDescriptor { label: None, source: wgpu::ShaderSource::Naga(Cow::Owned(module)) };
    let checks = wgpu::ShaderRuntimeChecks { force_loop_bounding: false, ..wgpu::ShaderRuntimeChecks::checked() };
    // SAFETY: dropping wgpu's loop bounding requires that every loop ends, which the guard ensures. Code
    // without it is drawn only with values at which its turns have been counted.
    unsafe { gpu.device.create_shader_module_trusted(descriptor, checks) }
}

impl Code {
    pub fn new(gpu: &Gpu, modules: Modules) -> Self {
        let Modules { drawing, kernels, probing, tables, has_numbers } = modules;
        Self {
            modules: drawing.map(|module| shader_module(gpu, module)),
            kernels: kernels.into_iter().map(|(stage, module)| (stage, shader_module(gpu, module))).collect(),
            our_group: layouts::ours(gpu, probing, tables, has_numbers),
            pipelines: Mutex::default(),
            computes: Mutex::default(),
        }
    }

    pub fn pipeline(
        &self,
        gpu: &Gpu,
        program: &Program,
        key: PipelineKey,
        slots: &[Slot],
    ) -> Arc<Pipeline<wgpu::RenderPipeline>> {
        let mut pipelines = self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        pipelines.entry(key).or_insert_with_key(|key| Arc::new(self.create_pipeline(gpu, program, key, slots))).clone()
    }

    fn layout(&self, gpu: &Gpu, users: &UsersGroup, chain: Option<&wgpu::BindGroupLayout>) -> wgpu::PipelineLayout {
        let groups: Vec<_> = [&users.layout, &self.our_group].into_iter().chain(chain).map(Some).collect();
        gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &groups,
            ..Default::default()
        })
    }

    /// Of a compute stage or a kernel.
    pub fn compute(
        &self,
        gpu: &Gpu,
        program: &Program,
        stage: Stage,
        depths: Vec<bool>,
    ) -> Arc<Pipeline<wgpu::ComputePipeline>> {
        let create = |(_, depths): &ComputeKey| {
            let (_, module) = self.kernels.iter().find(|(own, _)| *own == stage).expect("the program has this kernel");
            let users_group = UsersGroup::new(gpu, program, &[(stage, ShaderStages::COMPUTE)], depths);
            let chain_group = (stage != Stage::Compute).then(|| layouts::of_kernel(gpu));
            gpu.count_pipeline();
            let handle = gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: None,
                layout: Some(&self.layout(gpu, &users_group, chain_group.as_ref())),
                module,
                entry_point: None,
                compilation_options: Default::default(),
                cache: None,
            });
            Arc::new(Pipeline { handle, users_group, chain_group })
        };
        self.computes
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry((stage, depths))
            .or_insert_with_key(create)
            .clone()
    }

    fn create_pipeline(
        &self,
        gpu: &Gpu,
        program: &Program,
        key: &PipelineKey,
        slots: &[Slot],
    ) -> Pipeline<wgpu::RenderPipeline> {
        let mut stages = vec![(Stage::Fragment, ShaderStages::FRAGMENT)];
        stages.extend(program.chain.is_none().then_some((Stage::Vertex, ShaderStages::VERTEX)));
        let users_group = UsersGroup::new(gpu, program, &stages, &key.depths);
        let chain_group = program.chain.is_some().then(|| layouts::of_puller(gpu));
        let layout = self.layout(gpu, &users_group, chain_group.as_ref());
        let records = program.chain.as_ref().and_then(|chain| Slot::of_records(chain.fetch));
        let buffers: Vec<_> = slots.iter().chain(&records).map(|slot| Some(slot.layout())).collect();
        gpu.count_pipeline();
        let handle = gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module: &self.modules[0],
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &buffers,
            },
            fragment: Some(wgpu::FragmentState {
                module: &self.modules[1],
                entry_point: None,
                compilation_options: Default::default(),
                targets: &key.color_targets(&program.interface.outputs),
            }),
            primitive: key.primitive(),
            depth_stencil: key.depth(),
            multisample: key.multisample(),
            multiview_mask: None,
            cache: None,
        });
        Pipeline { handle, users_group, chain_group }
    }
}
