//! Values from inside the fragment shader, as the GPU computed them.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{UVec2, Vec4};
use wgpu::BufferUsages;

use super::options::{Options, Probe};
use super::picture::{FloatPicture, is_drawn};
use super::renderer::Renderer;
use crate::compile::Program;
use crate::compile::ir::Variant;
use crate::compile::ir::probe::Site;
use crate::host::{Frame, Purpose};
use crate::problem::{Problem, Result};
use crate::scene::settings::Depth;

pub const MOST_RECORDS: usize = 4096;
const MOST_RUNS: usize = 32;

/// These mirror `shaders/probe.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Record {
    bits: [u32; 4],
    site: u32,
    padding: [u32; 3],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct RunHeader {
    colour: [f32; 4],
    depth: f32,
    count: u32,
    finished: u32,
    padding: u32,
}

const LOG_HEADER_BYTES: usize = 16;
const RUN_BYTES: usize = size_of::<RunHeader>() + MOST_RECORDS * size_of::<Record>();

#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub site: Site,
    pub value: Vec<f64>,
}

/// One pixel's run through the fragment shader, in order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Probed {
    /// The shader's output. Absent where nothing is drawn.
    pub colour: Option<Vec4>,
    pub readings: Vec<Reading>,
    pub cut_short: bool,
}

impl Probed {
    /// Where NaN or infinity first arises.
    pub fn first_non_finite(&self) -> Option<&Reading> {
        self.readings.iter().find(|reading| reading.value.iter().any(|number| !number.is_finite()))
    }
}

/// The run of the surface that is seen: the nearest, or without a depth test the last.
fn visible_run(log: &[u8], depth_tested: bool) -> Option<(RunHeader, &[u8])> {
    let runs = log[LOG_HEADER_BYTES..].chunks(RUN_BYTES).map(|run| run.split_at(size_of::<RunHeader>()));
    let mut runs = runs
        .map(|(header, records)| (bytemuck::pod_read_unaligned::<RunHeader>(header), records))
        .filter(|run| run.0.finished == 1);
    if depth_tested { runs.min_by(|a, b| a.0.depth.total_cmp(&b.0.depth)) } else { runs.next_back() }
}

fn readings(records: &[u8], count: usize, sites: &[Site]) -> Vec<Reading> {
    let mut readings: Vec<Reading> = Vec::new();
    for record in records.chunks(size_of::<Record>()).take(count).map(bytemuck::pod_read_unaligned::<Record>) {
        let site = &sites[record.site as usize];
        let column = record.bits[..site.shape.rows as usize].iter().map(|bits| site.shape.scalar.of_bits(*bits));
        match readings.last_mut().filter(|last| last.value.len() < last.site.shape.count()) {
            Some(matrix) => matrix.value.extend(column),
            None => readings.push(Reading { site: site.clone(), value: column.collect() }),
        }
    }
    readings.pop_if(|last| last.value.len() < last.site.shape.count());
    readings
}

impl Renderer {
    pub fn sites(&mut self, program: &Arc<Program>) -> Result<Arc<[Site]>> {
        self.recover()?;
        Ok(self.prepare(program, Variant { probing: true, ..self.usual_variant(program) })?.sites.clone())
    }

    fn log_buffer(&self) -> wgpu::Buffer {
        self.gpu.empty_buffer(
            (LOG_HEADER_BYTES + MOST_RUNS * RUN_BYTES) as u64,
            BufferUsages::STORAGE | BufferUsages::COPY_SRC,
        )
    }

    /// `pixel` counts from the top left. With one pass for each light, it shows the first pass.
    pub fn probe(&mut self, frame: &Frame, pixel: UVec2) -> Result<Probed> {
        if pixel.cmpge(frame.size).any() {
            return Err(Problem::general(format!(
                "pixel {},{} is outside the {}x{} picture",
                pixel.x, pixel.y, frame.size.x, frame.size.y
            )));
        }
        let program = &frame.wiring.program;
        let frame = &without_added_lights(frame);
        let sites = self.sites(program)?;
        let log = self.log_buffer();
        let picture =
            self.floats_with(frame, Options { probe: Some(Probe::Log(Some(pixel), &log)), ..Options::default() })?;
        let colour = picture.pixels[(pixel.y * frame.size.x + pixel.x) as usize];
        if !is_drawn(colour) {
            return Ok(Probed::default());
        }
        let readable = self.gpu.readable_buffer(log.size());
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        encoder.copy_buffer_to_buffer(&log, 0, &readable, 0, None);
        self.gpu.queue.submit([encoder.finish()]);
        let probed = self.gpu.read(&readable, |log| {
            let (count, records) = visible_run(log, frame.surfaces().raster.depth != Depth::Off)
                .map_or((0, &[][..]), |(header, records)| (header.count as usize, records));
            Probed { colour: Some(colour), readings: readings(records, count, &sites), cut_short: count > MOST_RECORDS }
        });
        probed.map_err(|reason| self.refuse(program, reason))
    }

    /// The last value that each pixel has at a site, or without one the shader's output as the probe draws it.
    pub fn values_at(&mut self, frame: &Frame, site: Option<usize>) -> Result<FloatPicture> {
        self.recover()?;
        let log = self.log_buffer();
        let probe = site.map_or(Probe::Log(None, &log), |site| Probe::Show(site as u32, &log));
        self.floats_with(&without_added_lights(frame), Options { probe: Some(probe), ..Options::default() })
    }
}

fn without_added_lights(frame: &Frame) -> Frame {
    let mut frame = frame.clone();
    frame.passes.retain(|pass| pass.purpose != Purpose::AddedLight || pass.target.offscreen.is_some());
    frame
}
