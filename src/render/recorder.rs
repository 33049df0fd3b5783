//! Records and submits the commands of a frame's passes.

use std::ops::Range;
use std::sync::Arc;

use glam::{UVec2, Vec4};
use wgpu::BufferUsages;

use super::attachments::{Attachments, Format};
use super::binder::Binder;
use super::gpu::Gpu;
use super::kernels::{Failure, Output, Runner};
use super::meshes::{self, Slot, Stream};
use super::options::Probe;
use super::overlay::Canvas;
use super::picture::NOTHING;
use super::pipeline::{Destination, PipelineKey};
use super::plan::Listing;
use super::prepared::Prepared;
use super::targets;
use crate::compile::Program;
use crate::compile::chain::{Chain, Fetch};
use crate::host::{Draw, Frame, Pass, Raster, Target};
use crate::scene::image::linear_from_srgb;
use crate::scene::mesh::Primitive;
use crate::source::map::Place;

/// What the loop guard has to say of one pass, once it has run.
pub struct GuardReport<'a> {
    pub program: &'a Program,
    loops: &'a [Place],
    buffer: wgpu::Buffer,
}

impl GuardReport<'_> {
    pub fn stopped_loop(&self, gpu: &Gpu) -> Result<Option<Place>, String> {
        let [stopped, culprit] = gpu.read(&self.buffer, bytemuck::pod_read_unaligned::<[u32; 2]>)?;
        // Loops are numbered from 1, and 0 means none.
        let number = if culprit > 0 { culprit } else { stopped };
        let Some(index) = number.checked_sub(1) else { return Ok(None) };
        let place = self.loops.get(index as usize).ok_or("it gave back a buffer that no shader wrote")?;
        Ok(Some(*place))
    }
}

/// A pass whose compute stage or kernels have run.
struct Ready<'p> {
    pass: &'p Pass,
    prepared: &'p Prepared,
    /// What the loop guard writes.
    guard_buffer: wgpu::Buffer,
    our_group: wgpu::BindGroup,
    /// Of a chain, one for each draw.
    outputs: Vec<Output>,
}

pub struct Recorder<'a> {
    pub binder: Binder<'a>,
    pub frame: &'a Frame,
}

impl Recorder<'_> {
    /// Returns a report for each pass that has guarded loops.
    pub fn submit<'p>(
        mut self,
        passes: &'p [(&Pass, Arc<Prepared>)],
        attachments: &Attachments,
    ) -> Result<Vec<GuardReport<'p>>, Failure> {
        let gpu = self.binder.gpu;
        let options = self.binder.options;
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        if passes.iter().any(|(pass, _)| pass.writes_stores() && !pass.only_displays()) {
            self.binder.caches.stores.rewind(&mut encoder);
        }
        let mut all: Vec<Ready> = Vec::new();
        for neighbours in passes.chunk_by(|(a, _), (b, _)| a.target == b.target) {
            let first = all.len();
            for (pass, prepared) in neighbours {
                all.push(self.run_kernels(&mut encoder, pass, prepared, all.last())?);
            }
            let target = neighbours[0].0.target;
            let destination = self.destination(target, attachments.format);
            let mut commands = match target.offscreen {
                Some((index, face)) => {
                    self.binder.caches.targets.written(index).begin(&mut encoder, face, self.clear_colour(target))
                }
                None => attachments.begin(&mut encoder, self.clear_colour(target)),
            };
            for ready in &all[first..] {
                self.record(&mut commands, ready, destination);
            }
            if !options.raw && target.offscreen.is_none() {
                self.set_viewport(&mut commands, target, Raster::default());
                let mut canvas = Canvas { gpu, commands: &mut commands, frame: self.frame, format: attachments.format };
                let caches = &mut *self.binder.caches;
                caches.painter.overlays(&mut canvas, &mut caches.meshes, options.overlays);
            }
        }
        attachments.copy_out(gpu, &mut encoder);

        let mut reports = Vec::new();
        for Ready { pass, prepared, guard_buffer, .. } in
            all.into_iter().filter(|ready| !ready.prepared.loops.is_empty())
        {
            let buffer = gpu.readable_buffer(guard_buffer.size());
            encoder.copy_buffer_to_buffer(&guard_buffer, 0, &buffer, 0, None);
            reports.push(GuardReport { program: &pass.program, loops: &prepared.loops, buffer });
        }
        gpu.queue.submit([encoder.finish()]);
        Ok(reports)
    }

    fn run_kernels<'p>(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        pass: &'p Pass,
        prepared: &'p Prepared,
        before: Option<&Ready>,
    ) -> Result<Ready<'p>, Failure> {
        let guard_buffer = self.binder.gpu.empty_buffer(8, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
        let our_group = self.binder.our_group(prepared, &guard_buffer);
        // A stage that sets `gl_Layer` has drawn all of a cube's faces at the first.
        if let Some(before) =
            before.filter(|before| pass.program.has_layers() && targets::is_same_pass(before.pass, pass))
        {
            return Ok(Ready { pass, prepared, guard_buffer, our_group, outputs: before.outputs.clone() });
        }
        let mut outputs = Vec::new();
        for draw in &pass.draws {
            let mut runner = Runner { binder: &mut self.binder, encoder, pass, prepared, draw, our_group: &our_group };
            match &pass.program.chain {
                Some(chain) => outputs.push(runner.chain(chain)?),
                None if pass.program.group_size().is_some() => runner.compute(),
                None => {}
            }
        }
        Ok(Ready { pass, prepared, guard_buffer, our_group, outputs })
    }

    fn destination(&self, target: Target, picture: Format) -> Destination {
        let Some((index, _)) = target.offscreen else {
            let raw = self.binder.options.raw;
            return Destination { format: picture, colours: 1, has_depth: true, keeps_alpha: raw, blends: !raw };
        };
        let storage = &self.frame.offscreens[index].storage;
        let format = Format { color: targets::colour_format(self.binder.gpu, storage), samples: 1 };
        Destination { format, colours: storage.colours, has_depth: storage.has_depth, keeps_alpha: true, blends: true }
    }

    fn size_of(&self, target: Target) -> UVec2 {
        target.offscreen.map_or(self.frame.size, |(index, _)| self.frame.offscreens[index].storage.size)
    }

    fn set_viewport(&self, commands: &mut wgpu::RenderPass, target: Target, raster: Raster) {
        let size = self.size_of(target);
        let nearest = if raster.is_at_far_plane { 1.0 } else { 0.0 };
        commands.set_viewport(0.0, 0.0, size.x as f32, size.y as f32, nearest, 1.0);
        if raster.leaves_border {
            commands.set_scissor_rect(1, 1, size.x - 2, size.y - 2);
        }
    }

    fn clear_colour(&self, target: Target) -> wgpu::Color {
        let colour = if let Some((index, _)) = target.offscreen {
            self.frame.offscreens[index].storage.clear
        } else if self.binder.options.raw {
            Vec4::splat(NOTHING)
        } else if target.srgb {
            target.background.map(linear_from_srgb).extend(1.0)
        } else {
            target.background.extend(1.0)
        };
        let [r, g, b, a] = colour.as_dvec4().to_array();
        wgpu::Color { r, g, b, a }
    }

    fn record(&mut self, commands: &mut wgpu::RenderPass, ready: &Ready, destination: Destination) {
        let Ready { pass, prepared, .. } = *ready;
        let program = &pass.program;
        let is_of_picture = pass.target.offscreen.is_none();
        self.set_viewport(commands, pass.target, pass.raster);
        if let Some(Probe::Log(Some(pixel), _)) = self.binder.options.probe.filter(|_| is_of_picture) {
            let row = if pass.target.upside_down { self.frame.size.y - 1 - pixel.y } else { pixel.y };
            commands.set_scissor_rect(pixel.x, row, 1, 1);
        }
        let slots = if program.chain.is_some() {
            Vec::new()
        } else {
            meshes::slots(&program.interface.attributes, &pass.attributes)
        };
        commands.set_bind_group(1, &ready.our_group, &[]);
        for (index, draw) in pass.draws.iter().enumerate() {
            if self.binder.options.strip && is_of_picture {
                commands.set_viewport(index as f32, 0.0, 1.0, 1.0, 0.0, 1.0);
            }
            let pulled = program.chain.as_ref().zip(ready.outputs.get(index));
            let corners = match pulled {
                Some((chain, _)) if has_bands(chain, destination) => None,
                Some((chain, output)) => Some(output.plan.corners).filter(|corners| *corners > 1 || !chain.has_sprites),
                None => Some(draw.primitive.corners()),
            };
            let key = PipelineKey::new(pass, draw, corners, destination);
            let pipeline = prepared.code.pipeline(self.binder.gpu, program, key, &slots);
            commands.set_pipeline(&pipeline.handle);
            commands.set_bind_group(0, &self.binder.users_group(&pipeline.users_group, &program.interface, draw), &[]);
            match pulled.zip(pipeline.chain_group.as_ref()) {
                Some(((chain, output), layout)) => {
                    self.draw_pulled(commands, pass, chain, output, layout, has_bands(chain, destination));
                }
                None => self.draw_directly(commands, pass, draw, &slots),
            }
        }
    }

    fn draw_directly(&mut self, commands: &mut wgpu::RenderPass, pass: &Pass, draw: &Draw, slots: &[Slot]) {
        let (indices, range) = self.indices(pass, draw);
        if range.is_empty() {
            return;
        }
        for (number, slot) in (0..).zip(slots) {
            let buffer = self.binder.caches.meshes.buffer(self.binder.gpu, &draw.mesh, Stream::of(slot.semantic, draw));
            commands.set_vertex_buffer(number, buffer.slice(..));
        }
        commands.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
        commands.draw_indexed(range, 0, 0..pass.counts.instances);
    }

    fn indices(&mut self, pass: &Pass, draw: &Draw) -> (wgpu::Buffer, Range<u32>) {
        let gpu = self.binder.gpu;
        let last_first = pass.program.dialect.is_opengl();
        if !pass.program.interface.reads_attributes() {
            let mut indices: Vec<u32> = (0..pass.counts.vertices).collect();
            for primitive in indices.chunks_exact_mut(draw.primitive.corners() as usize).filter(|_| last_first) {
                primitive.rotate_right(1);
            }
            return (gpu.buffer(bytemuck::cast_slice(&indices), BufferUsages::INDEX), 0..pass.counts.vertices);
        }
        let meshes = &mut self.binder.caches.meshes;
        if draw.primitive != Primitive::Triangles {
            let stream = Stream::Loose { indices: (draw.indices.start, draw.indices.end), primitive: draw.primitive };
            return (meshes.buffer(gpu, &draw.mesh, stream), 0..meshes.assembled(draw).len() as u32);
        }
        if pass.raster.wireframe {
            return (meshes.buffer(gpu, &draw.mesh, Stream::Edges), 2 * draw.indices.start..2 * draw.indices.end);
        }
        (meshes.buffer(gpu, &draw.mesh, Stream::Triangles { last_first }), draw.indices.clone())
    }

    fn draw_pulled(
        &self,
        commands: &mut wgpu::RenderPass,
        pass: &Pass,
        chain: &Chain,
        output: &Output,
        layout: &wgpu::BindGroupLayout,
        bands: bool,
    ) {
        let gpu = self.binder.gpu;
        let plan = &output.plan;
        let of_cube = pass.target.offscreen.filter(|(index, _)| self.frame.offscreens[*index].storage.is_cube);
        let listing = Listing {
            layer: of_cube.filter(|_| pass.program.has_layers()).map(|(_, face)| face),
            last_first: pass.program.dialect.is_opengl() && (plan.corners == 3 || chain.has_flat_ports),
            wireframe: pass.raster.wireframe,
            squares: chain.has_sprites && plan.corners == 1,
            bands,
            with_numbers: chain.pulls_corners(),
        };
        let upload = || {
            let listed = plan.listed(listing);
            let count = listed.len() as u32 / (1 + u32::from(listing.with_numbers));
            (listing, gpu.buffer(bytemuck::cast_slice(&listed), BufferUsages::INDEX | BufferUsages::STORAGE), count)
        };
        let (_, listed, count) =
            Some(plan.indices.get_or_init(upload).clone()).filter(|kept| kept.0 == listing).unwrap_or_else(upload);
        if count == 0 {
            return;
        }
        let view =
            self.size_of(pass.target).as_vec2().recip().extend(f32::from(listing.squares)).extend(f32::from(bands));
        let view = gpu.buffer(bytemuck::bytes_of(&view), BufferUsages::UNIFORM);
        let buffers = [&view, &output.records, if chain.pulls_corners() { &listed } else { &output.records }];
        commands.set_bind_group(
            2,
            &gpu.bind_group(layout, (0..).zip(buffers.map(wgpu::Buffer::as_entire_binding))),
            &[],
        );
        if chain.pulls_corners() {
            commands.draw(0..count, 0..1);
        } else {
            if matches!(chain.fetch, Fetch::Attributes { .. }) {
                commands.set_vertex_buffer(0, output.records.slice(..));
            }
            commands.set_index_buffer(listed.slice(..), wgpu::IndexFormat::Uint32);
            commands.draw_indexed(0..count, 0, 0..1);
        }
    }
}

/// With several samples, OpenGL's lines are rectangles like any other API's.
fn has_bands(chain: &Chain, destination: Destination) -> bool {
    chain.has_bands && destination.format.samples == 1
}
