//! Paints the window with a shader of one texture look-up, where the driver is software.
//!
//! egui's own shader also holds dithering and a filter of four look-ups. A software driver compiles those and runs them
//! for every pixel even when they are off, on the cores that the user's shader is waiting for.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use eframe::egui::epaint::{ClippedPrimitive, ClippedShape, Mesh, Primitive, Vertex};
use eframe::egui::mutex::RwLock;
use eframe::egui::{self, PaintCallbackInfo, Rect, TextureFilter, TextureId, pos2};
use eframe::egui_wgpu::{Callback, CallbackResources, CallbackTrait, RenderState, Renderer, ScreenDescriptor};
use wgpu::util::DeviceExt;

#[derive(Clone)]
pub struct LeanPainter {
    device: wgpu::Device,
    /// It still keeps the textures.
    renderer: Arc<RwLock<Renderer>>,
    pipeline: wgpu::RenderPipeline,
    smooth: wgpu::Sampler,
    blocky: wgpu::Sampler,
}

impl LeanPainter {
    /// None for a GPU, which egui's shader does not slow.
    pub fn for_software(state: &RenderState) -> Option<Self> {
        let is_software = state.adapter.get_info().device_type == wgpu::DeviceType::Cpu;
        let suits = is_software && !state.target_format.is_srgb();
        suits.then(|| Self::new(&state.device, state.target_format, state.renderer.clone()))
    }

    fn new(device: &wgpu::Device, format: wgpu::TextureFormat, renderer: Arc<RwLock<Renderer>>) -> Self {
        let module = device.create_shader_module(wgpu::include_wgsl!("../../../shaders/window.wgsl"));
        let vertices = wgpu::VertexBufferLayout {
            array_stride: size_of::<Vertex>() as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Unorm8x4],
        };
        let blend = Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[Some(vertices)],
            },
            fragment: Some(wgpu::FragmentState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(wgpu::ColorTargetState { format, blend, write_mask: wgpu::ColorWrites::ALL })],
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        let sampler = |filter| {
            device.create_sampler(&wgpu::SamplerDescriptor {
                mag_filter: filter,
                min_filter: filter,
                ..Default::default()
            })
        };
        let [smooth, blocky] = [wgpu::FilterMode::Linear, wgpu::FilterMode::Nearest].map(sampler);
        Self { device: device.clone(), renderer, pipeline, smooth, blocky }
    }

    fn bind(&self, id: TextureId) -> Option<wgpu::BindGroup> {
        let renderer = self.renderer.read();
        let kept = renderer.texture(&id)?;
        let view = kept.texture.as_ref()?.create_view(&Default::default());
        let sampler = if kept.options?.magnification == TextureFilter::Nearest { &self.blocky } else { &self.smooth };
        Some(self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.pipeline.get_bind_group_layout(0),
            entries: &[
                wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(&view) },
                wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(sampler) },
            ],
        }))
    }
}

impl egui::Plugin for LeanPainter {
    fn debug_name(&self) -> &'static str {
        "lean painter"
    }

    /// Leaves egui one shape to paint, which is all the others.
    fn output_hook(&mut self, context: &egui::Context, output: &mut egui::FullOutput) {
        let mesh_of = |clipped: ClippedPrimitive| match clipped.primitive {
            Primitive::Mesh(mesh) if !mesh.is_empty() => Some((clipped.clip_rect, mesh)),
            _ => None,
        };
        let primitives = context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point);
        let meshes: Vec<(Rect, Mesh)> = primitives.into_iter().filter_map(mesh_of).collect();
        if !meshes.is_empty() {
            let whole = context.viewport_rect();
            let painting = Painting { painter: self.clone(), meshes, buffers: OnceLock::new() };
            output.shapes.push(ClippedShape::new(whole, Callback::new_paint_callback(whole, painting)));
        }
    }
}

/// One frame's meshes, each with its clip rectangle.
struct Painting {
    painter: LeanPainter,
    meshes: Vec<(Rect, Mesh)>,
    /// All their vertices, and all their indices.
    buffers: OnceLock<[wgpu::Buffer; 2]>,
}

impl CallbackTrait for Painting {
    fn prepare(
        &self,
        device: &wgpu::Device,
        _: &wgpu::Queue,
        screen: &ScreenDescriptor,
        _: &mut wgpu::CommandEncoder,
        _: &mut CallbackResources,
    ) -> Vec<wgpu::CommandBuffer> {
        let [width, height] = screen.size_in_pixels.map(|side| side as f32 / screen.pixels_per_point);
        let in_clip_space = |vertex: &Vertex| Vertex {
            pos: pos2(2.0 * vertex.pos.x / width - 1.0, 1.0 - 2.0 * vertex.pos.y / height),
            ..*vertex
        };
        let vertices: Vec<Vertex> =
            self.meshes.iter().flat_map(|(_, mesh)| &mesh.vertices).map(in_clip_space).collect();
        let indices: Vec<u32> = self.meshes.iter().flat_map(|(_, mesh)| &mesh.indices).copied().collect();
        let buffer = |contents, usage| {
            device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
        };
        self.buffers.get_or_init(|| {
            [
                buffer(bytemuck::cast_slice(&vertices), wgpu::BufferUsages::VERTEX),
                buffer(bytemuck::cast_slice(&indices), wgpu::BufferUsages::INDEX),
            ]
        });
        Vec::new()
    }

    fn paint(&self, info: PaintCallbackInfo, commands: &mut wgpu::RenderPass<'static>, _: &CallbackResources) {
        let Some([vertices, indices]) = self.buffers.get() else { return };
        let [width, height] = info.screen_size_px;
        commands.set_viewport(0.0, 0.0, width as f32, height as f32, 0.0, 1.0);
        commands.set_pipeline(&self.painter.pipeline);
        commands.set_vertex_buffer(0, vertices.slice(..));
        commands.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
        let mut groups = HashMap::new();
        let (mut first_index, mut first_vertex) = (0, 0);
        for (clip_rect, mesh) in &self.meshes {
            let clip = PaintCallbackInfo { clip_rect: *clip_rect, ..info }.clip_rect_in_pixels();
            let end = first_index + mesh.indices.len() as u32;
            let group = groups.entry(mesh.texture_id).or_insert_with(|| self.painter.bind(mesh.texture_id));
            if let Some(group) = group.as_ref().filter(|_| clip.width_px > 0 && clip.height_px > 0) {
                commands.set_scissor_rect(
                    clip.left_px as u32,
                    clip.top_px as u32,
                    clip.width_px as u32,
                    clip.height_px as u32,
                );
                commands.set_bind_group(0, group, &[]);
                commands.draw_indexed(first_index..end, first_vertex, 0..1);
            }
            first_index = end;
            first_vertex += mesh.vertices.len() as i32;
        }
    }
}

#[cfg(test)]
mod tests {
    use eframe::egui::{Color32, ColorImage, TextureOptions, vec2};
    use eframe::egui_wgpu::RendererOptions;

    use super::*;
    use crate::render::adapters;

    const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
    const SIDE: u32 = 256;
    const SCALE: f32 = 1.25;

    /// Text, a widget, and two enlarged images of which one is clipped.
    fn output_of(context: &egui::Context) -> egui::FullOutput {
        let pixels = (0..15).map(|number| Color32::from_rgb(17 * number, 255 - 17 * number, 90)).collect();
        let image = ColorImage::new([5, 3], pixels);
        let textures = [TextureOptions::LINEAR, TextureOptions::NEAREST]
            .map(|options| context.load_texture("image", image.clone(), options));
        let screen_rect = Some(Rect::from_min_size(pos2(0.0, 0.0), egui::Vec2::splat(SIDE as f32 / SCALE)));
        let mut input = egui::RawInput { screen_rect, ..Default::default() };
        input.viewports.entry(egui::ViewportId::ROOT).or_default().native_pixels_per_point = Some(SCALE);
        context.run_ui(input, |ui| {
            _ = ui.button("Freeze");
            ui.image((textures[0].id(), vec2(150.0, 50.0)));
            ui.shrink_clip_rect(Rect::from_min_max(pos2(20.3, 0.0), pos2(110.6, 900.0)));
            ui.image((textures[1].id(), vec2(150.0, 50.0)));
        })
    }

    fn painted(is_lean: bool) -> Vec<u8> {
        let (device, queue) = pollster::block_on(adapters::all()[0].request_device(&Default::default())).unwrap();
        let options = RendererOptions { dithering: false, ..Default::default() };
        let renderer = Arc::new(RwLock::new(Renderer::new(&device, FORMAT, options)));
        let context = egui::Context::default();
        if is_lean {
            context.add_plugin(LeanPainter::new(&device, FORMAT, renderer.clone()));
        }
        let mut output = output_of(&context);
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas.iter().for_each(|delta| renderer.write().update_texture(&device, &queue, id, delta));
        }
        output.textures_delta.clear();
        let primitives = context.tessellate(output.shapes, SCALE);
        assert_eq!(primitives.len() == 1, is_lean);

        let size = wgpu::Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 1 };
        let target = device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: FORMAT,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
        });
        let screen = ScreenDescriptor { size_in_pixels: [SIDE; 2], pixels_per_point: SCALE };
        let mut encoder = device.create_command_encoder(&Default::default());
        renderer.write().update_buffers(&device, &queue, &mut encoder, &primitives, &screen);
        let view = target.create_view(&Default::default());
        let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::BLUE), store: wgpu::StoreOp::Store };
        let colour = wgpu::RenderPassColorAttachment { view: &view, depth_slice: None, resolve_target: None, ops };
        let pass = wgpu::RenderPassDescriptor { color_attachments: &[Some(colour)], ..Default::default() };
        renderer.read().render(&mut encoder.begin_render_pass(&pass).forget_lifetime(), &primitives, &screen);

        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        let bytes = u64::from(4 * SIDE * SIDE);
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: bytes,
            usage,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * SIDE), rows_per_image: None };
        encoder.copy_texture_to_buffer(
            target.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            size,
        );
        queue.submit([encoder.finish()]);
        buffer.map_async(wgpu::MapMode::Read, .., Result::unwrap);
        device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
        buffer.get_mapped_range(..).unwrap().to_vec()
    }

    #[test]
    fn it_paints_what_eguis_own_shader_paints() {
        let [lean, own] = [true, false].map(painted);
        assert!(own.chunks(4).filter(|pixel| pixel[2] != 255).count() > 10_000);
        assert!(lean.iter().zip(own).all(|(lean, own)| lean.abs_diff(own) <= 1));
    }
}
