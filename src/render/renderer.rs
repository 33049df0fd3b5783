//! A frame to a picture.

use std::sync::Arc;

use glam::Vec4;
use half::f16;
use wgpu::TextureFormat;

use super::attachments::{Attachments, Format};
use super::binder::Binder;
use super::caches::Caches;
use super::fallbacks::Fallbacks;
use super::gpu::Gpu;
use super::kernels::Failure;
use super::options::Options;
use super::overlay::Overlays;
use super::picture::{FloatPicture, Picture};
use super::prepared::Prepared;
use super::readback::UNFINISHED;
use super::recorder::Recorder;
use super::reuse::{Known, Reuse};
use super::{adapters, targets, textures};
use crate::compile::Program;
use crate::compile::ir::{self, Variant, cost, fxc};
use crate::host::{Frame, Offscreen, Pass, Purpose};
use crate::limits;
use crate::problem::{Problem, Result};
use crate::scene::image::{srgb_from_linear, to_byte};
use crate::scene::passes::TargetFormat;
use crate::source::map::Place;

const KEPT_PROGRAMS: usize = 48;
const KEPT_ATTACHMENTS: usize = 4;
/// Of larger attachments only the latest is kept, or dragging the window's edge would keep one for each size.
const SMALL_PIXELS: u32 = 200_000;

pub struct Renderer {
    pub(super) gpu: Gpu,
    pub(super) fallbacks: Fallbacks,
    /// Whether this GPU has passed the self-test.
    pub(super) is_trusted: bool,
    pub(super) caches: Caches,
    /// Only where edits are expected.
    pub(super) reuse: Option<Reuse>,
    /// Both are in order of use, the latest last.
    programs: Vec<Arc<Prepared>>,
    attachments: Vec<Attachments>,
    most_loop_turns: u32,
    ran_away: bool,
    /// Why the GPU failed the last picture, if it did.
    refused_for: Option<String>,
    /// The last failure of the GPU that nothing made up for.
    refusal: Option<Problem>,
    /// Since it started.
    pub passes_drawn: u64,
}

fn take_matching<T>(items: &mut Vec<T>, matches: impl Fn(&T) -> bool) -> Option<T> {
    items.iter().position(matches).map(|index| items.remove(index))
}

fn put_last<T>(items: &mut Vec<T>, item: T, kept: usize) {
    items.push(item);
    items.drain(..items.len().saturating_sub(kept));
}

fn endless_loop(program: &Program, at: Place, turns: u32) -> Problem {
    let unit = if program.group_size().is_some() { "invocation" } else { "pixel or vertex" };
    let message = format!("this loop did not end: it was stopped at the limit of {turns} turns for one {unit}");
    let hint = "Check that the counter moves toward the end of the loop, and that the condition can become false.";
    let why_so_few = match turns {
        limits::LOOP_TURNS_ON_CPU => {
            " This machine draws without a GPU, so all loops, inner ones too, share that limit."
        }
        _ => "",
    };
    program.map.error(at, message).with_hint(format!("{hint}{why_so_few}"))
}

fn check_length_for_software(program: &Program) -> Result<()> {
    let limit = limits::INLINED_OPERATIONS_ON_CPU;
    let Some(long) = program.stages.iter().find(|stage| cost::operations(&stage.module) > limit) else { return Ok(()) };
    let message = format!("with its calls inlined, this is past the limit of {limit} operations for a software driver");
    let hint =
        "This machine draws without a GPU, and would take too long to compile it. A GPU takes ten times as many.";
    Err(program.error_in(long.stage, "main", message).with_hint(hint).past_limit())
}

impl Renderer {
    pub fn new() -> Result<Self> {
        Self::on_next_of(Fallbacks::new(adapters::all()))
    }

    pub(super) fn on_next_of(mut fallbacks: Fallbacks) -> Result<Self> {
        Ok(Self {
            gpu: fallbacks.next_gpu()?,
            fallbacks,
            is_trusted: false,
            caches: Caches::default(),
            reuse: None,
            programs: Vec::new(),
            attachments: Vec::new(),
            most_loop_turns: u32::MAX,
            ran_away: false,
            refused_for: None,
            refusal: None,
            passes_drawn: 0,
        })
    }

    /// For a program that is reloaded, most of whose edits then need no compile by the driver.
    pub fn expecting_edits(self) -> Self {
        Self { reuse: Some(Reuse::default()), ..self }
    }

    fn with_settings_of(self, other: &Self) -> Self {
        Self { most_loop_turns: other.most_loop_turns, reuse: other.reuse.as_ref().map(|_| Reuse::default()), ..self }
    }

    /// The same on the next adapter, since this one does what `why` says.
    pub(super) fn successor(&self, why: &str) -> Result<Self> {
        let mut fallbacks = self.fallbacks.clone();
        fallbacks.give_up(&self.gpu, why);
        Ok(Self::on_next_of(fallbacks)?.with_settings_of(self))
    }

    /// Runs work under a lower limit on loop turns.
    pub fn with_loop_limit<T>(&mut self, turns: u32, work: impl FnOnce(&mut Self) -> T) -> T {
        let usual = std::mem::replace(&mut self.most_loop_turns, turns);
        let result = work(self);
        self.most_loop_turns = usual;
        result
    }

    pub fn picture(&mut self, frame: &Frame, overlays: Overlays) -> Result<Picture> {
        let options = Options { overlays, ..Options::default() };
        let target = frame.surfaces().target;
        let format = |color| Format { color, samples: target.samples };
        let pixels = if frame.adds_lights() {
            // Rounding each pass to 8 bits would show as bands.
            let halves: Vec<[f16; 4]> = self.draw(frame, format(TextureFormat::Rgba16Float), options)?;
            let encode = |value: f16| to_byte(if target.srgb { srgb_from_linear(value.into()) } else { value.into() });
            halves.into_iter().map(|pixel| pixel.map(encode)).collect()
        } else if target.srgb {
            self.draw(frame, format(TextureFormat::Rgba8UnormSrgb), options)?
        } else {
            self.draw(frame, format(TextureFormat::Rgba8Unorm), options)?
        };
        Ok(Picture { size: frame.size, pixels })
    }

    pub fn floats(&mut self, frame: &Frame) -> Result<FloatPicture> {
        self.floats_with(frame, Options::default())
    }

    pub(super) fn floats_with(&mut self, frame: &Frame, options: Options) -> Result<FloatPicture> {
        let options = Options { raw: true, ..options };
        let format = |color| Format { color, samples: 1 };
        // Not every GPU can blend 32-bit floats.
        let pixels = if frame.adds_lights() {
            let halves: Vec<[f16; 4]> = self.draw(frame, format(TextureFormat::Rgba16Float), options)?;
            halves.into_iter().map(|pixel| Vec4::from_array(pixel.map(f32::from))).collect()
        } else {
            self.draw(frame, format(TextureFormat::Rgba32Float), options)?
        };
        Ok(FloatPicture { size: frame.size, pixels })
    }

    /// A driver reset or a laptop's sleep loses the device. The next picture starts on a new one.
    pub(super) fn recover(&mut self) -> Result<()> {
        if self.gpu.is_lost() {
            let mut fallbacks = self.fallbacks.clone();
            fallbacks.retry(self.gpu.adapter.clone());
            // A reset may have taken the adapters along.
            let fresh = Self::on_next_of(fallbacks).or_else(|_| Self::new())?;
            *self = Self { refusal: self.refusal.take(), ..fresh.with_settings_of(self) };
        }
        Ok(())
    }

    /// Where this GPU falls short of what the frame asks for.
    pub fn warnings(&self, frame: &Frame) -> Vec<Problem> {
        let mut warnings = textures::precision_warnings(&self.gpu, frame);
        warnings.extend(self.change_of_gpu());
        warnings.extend(self.fallbacks.lost_mipmaps(frame));
        for Offscreen { name, storage, .. } in &frame.offscreens {
            let is_halved = targets::colour_format(&self.gpu, storage) == TextureFormat::Rgba16Float;
            if storage.colours > 0 && storage.format == TargetFormat::Float && is_halved {
                let message = format!("this GPU keeps the pass '{name}' in half floats, which have about three digits");
                warnings.push(Problem::general(message).warning());
            }
        }
        warnings
    }

    /// Says so if this is not the first choice of GPU.
    pub fn change_of_gpu(&self) -> Option<Problem> {
        self.fallbacks.change_of_gpu(&self.gpu)
    }

    /// The GPU's last failure since this was last asked. It says nothing of whether a shader is right.
    pub fn take_refusal(&mut self) -> Option<Problem> {
        self.refusal.take()
    }

    /// How often the driver has compiled a user's program.
    pub fn pipelines_made(&self) -> u64 {
        self.gpu.pipelines_made()
    }

    pub fn is_software(&self) -> bool {
        self.gpu.is_software
    }

    pub fn is_lost(&self) -> bool {
        self.gpu.is_lost()
    }

    /// Whether the last picture failed because a loop reached its limit.
    pub fn ran_away(&self) -> bool {
        self.ran_away
    }

    pub(super) fn refuse(&mut self, program: &Program, reason: String) -> Problem {
        self.reuse.iter_mut().for_each(Reuse::forget_codes);
        // The loss is reported only when the device is polled.
        _ = self.gpu.device.poll(wgpu::PollType::Poll);
        if self.gpu.is_lost() || reason == UNFINISHED {
            let message = "the GPU stopped responding, perhaps because this shader is too slow for it; \
                it restarts with the next picture";
            self.refused_for = None;
            return self.refusal.insert(program.error(message)).clone();
        }
        let message = format!("this shader compiles, but Surfel could not run it on {}: {reason}", self.gpu.name());
        let hint = "That is a fault of Surfel or the driver, or a limit of this GPU, and no mistake of yours. \
            'surfel doctor', or Help → Check this machine, gives a report to send with the shader.";
        self.refused_for = Some(reason);
        self.refusal.insert(program.error(message).with_hint(hint).past_limit()).clone()
    }

    /// That of its picture, while its uniforms keep its loops short.
    pub(super) fn usual_variant(&self, program: &Arc<Program>) -> Variant {
        let fxc = fxc::Lowering { at_level_zero: self.fallbacks.is_at_level_zero(program) };
        let is_unguarded = ir::can_go_unguarded(program);
        let is_for_mesa = self.gpu.is_software;
        Variant { fxc: self.gpu.is_direct3d.then_some(fxc), is_unguarded, is_for_mesa, ..Variant::default() }
    }

    fn variant(&self, pass: &Pass, probing: bool) -> Variant {
        let usual = self.usual_variant(&pass.program);
        let turns = limits::UNGUARDED_TURNS.min(self.most_loop_turns);
        let is_unguarded =
            usual.is_unguarded && pass.draws.iter().all(|draw| ir::is_guard_idle(&pass.program, &draw.values, turns));
        Variant { probing, first_output: pass.first_output, is_unguarded, ..usual }
    }

    pub(super) fn known(&mut self, program: &Arc<Program>) -> Option<&mut Known> {
        let usual = self.usual_variant(program);
        Some(self.reuse.as_mut()?.known(&self.gpu, program, usual))
    }

    /// Returns whether that is a change.
    pub(super) fn lift_numbers(&mut self, program: &Arc<Program>, lifts: bool) -> bool {
        self.known(program).is_some_and(|known| std::mem::replace(&mut known.lifts_numbers, lifts) != lifts)
    }

    /// From now on its programs have their numbers in their code. Returns whether any had not.
    pub(super) fn fold_numbers(&mut self, frame: &Frame) -> bool {
        frame.passes.iter().filter(|pass| self.lift_numbers(&pass.program, false)).count() > 0
    }

    pub(super) fn prepare(&mut self, program: &Arc<Program>, variant: Variant) -> Result<Arc<Prepared>> {
        let variant =
            Variant { lifts_numbers: self.known(program).is_some_and(|known| known.lifts_numbers), ..variant };
        self.programs.retain(|prepared| prepared.program.strong_count() > 0);
        let known =
            take_matching(&mut self.programs, |prepared| prepared.is_of(program) && prepared.variant == variant);
        let prepared = match known {
            Some(known) => known,
            None => {
                if self.gpu.is_software {
                    check_length_for_software(program)?;
                }
                let made = self.gpu.checked(|| Prepared::new(&self.gpu, program, variant, self.reuse.as_mut()));
                let made = made.flatten();
                Arc::new(made.map_err(|reason| self.refuse(program, reason))?)
            }
        };
        put_last(&mut self.programs, prepared.clone(), KEPT_PROGRAMS);
        Ok(prepared)
    }

    /// The passes that must be drawn and that the options leave in, each with its program on the GPU.
    fn prepare_passes<'a>(&mut self, frame: &'a Frame, options: Options) -> Result<Vec<(&'a Pass, Arc<Prepared>)>> {
        let is_due = self.gpu.checked(|| self.caches.due_offscreens(&self.gpu, frame, options.raw));
        let is_due = is_due.map_err(|reason| self.fail(frame, reason))?;
        let mut passes = Vec::new();
        for pass in &frame.passes {
            let is_drawn = match pass.target.offscreen {
                Some((index, _)) => is_due[index],
                None => !options.raw || pass.purpose != Purpose::Scenery,
            };
            if is_drawn {
                let probing = options.probe.is_some() && pass.target.offscreen.is_none();
                let prepared = self.prepare(&pass.program, self.variant(pass, probing));
                passes.push((pass, prepared.inspect_err(|_| self.caches.targets.distrust())?));
            }
        }
        self.passes_drawn += passes.len() as u64;
        Ok(passes)
    }

    /// What was made inside a failed scope may be invalid, so it is all dropped.
    fn fail(&mut self, frame: &Frame, reason: String) -> Problem {
        self.caches = Caches::default();
        self.programs.retain(|prepared| !frame.passes.iter().any(|pass| prepared.is_of(&pass.program)));
        self.refuse(&frame.wiring.program, reason)
    }

    /// `T` is one pixel of the format. A frame that this GPU refuses is tried on the others, and the first that draws
    /// it stays.
    fn draw<T: bytemuck::Pod>(&mut self, frame: &Frame, format: Format, options: Options) -> Result<Vec<T>> {
        let earlier = self.refusal.clone();
        let mut drawn = self.draw_here(frame, format, options);
        // A probe's log is a buffer of this device.
        let mut reason = self.refused_for.clone().filter(|_| options.probe.is_none());
        let mut other: Option<Self> = None;
        while let Some(why) = reason.map(|reason| format!("failed on a valid shader: {reason}")) {
            let Ok(next) = other.as_ref().unwrap_or(self).successor(&why) else { break };
            let next = other.insert(next);
            let tried = next.draw_here(frame, format, options);
            reason = next.refused_for.clone();
            if next.refusal.is_none() {
                std::mem::swap(self, next);
                drawn = tried;
            }
        }
        self.refusal = self.refusal.take().filter(|_| drawn.is_err()).or(earlier);
        drawn
    }

    fn draw_here<T: bytemuck::Pod>(&mut self, frame: &Frame, format: Format, options: Options) -> Result<Vec<T>> {
        let mut drawn = self.draw_once(frame, format, options);
        if self.refused_for.is_some() && self.fold_numbers(frame) {
            self.refusal = None;
            drawn = self.draw_once(frame, format, options);
        }
        if self.refused_for.is_none() || !self.gpu.is_direct3d {
            return drawn;
        }
        let mut programs: Vec<&Arc<Program>> = frame.passes.iter().map(|pass| &pass.program).collect();
        programs.retain(|program| !self.fallbacks.is_at_level_zero(program) && fxc::has_mipmaps_in_loops(program));
        if programs.is_empty() {
            return drawn;
        }
        programs.into_iter().for_each(|program| self.fallbacks.put_at_level_zero(program));
        self.refusal = None;
        self.draw_once(frame, format, options)
    }

    fn draw_once<T: bytemuck::Pod>(&mut self, frame: &Frame, format: Format, options: Options) -> Result<Vec<T>> {
        self.refused_for = None;
        if frame.size.min_element() == 0 || frame.size.max_element() > limits::IMAGE_SIDE {
            let message = format!("a picture's sides are limited to 1 to {} pixels", limits::IMAGE_SIDE);
            return Err(Problem::general(message));
        }
        if frame.offscreens.iter().map(|offscreen| offscreen.storage.bytes()).sum::<u64>() > limits::TARGET_BYTES {
            let limit = limits::in_mib(limits::TARGET_BYTES);
            return Err(Problem::general(format!(
                "at this size, the passes' targets together are past the limit of {limit}"
            )));
        }
        self.ran_away = false;
        self.recover()?;
        let passes = self.prepare_passes(frame, options)?;
        self.caches.sweep();
        let known = take_matching(&mut self.attachments, |known| known.size == frame.size && known.format == format);
        let gpu = &self.gpu;
        let loop_turns = gpu.loop_turns().min(self.most_loop_turns);
        let drawn = gpu.checked(|| -> Result<_, Failure> {
            let mut attachments = known.unwrap_or_else(|| Attachments::new(gpu, frame.size, format));
            attachments.readback.await_next_frame();
            let binder = Binder { gpu, caches: &mut self.caches, options, loop_turns };
            let reports = Recorder { binder, frame }.submit(&passes, &attachments)?;
            let pixels = attachments.readback.read(gpu, frame.surfaces().target.upside_down)?;
            let mut runaway = None;
            for report in reports {
                if let Some(at) = report.stopped_loop(gpu)? {
                    runaway.get_or_insert_with(|| endless_loop(report.program, at, loop_turns));
                }
            }
            Ok((attachments, pixels, runaway))
        });
        let (attachments, pixels, runaway) = match drawn {
            Ok(Ok(drawn)) => drawn,
            Ok(Err(Failure::PastLimit(problem))) => {
                self.caches.targets.distrust();
                return Err(*problem);
            }
            Ok(Err(Failure::Gpu(reason))) | Err(reason) => return Err(self.fail(frame, reason)),
        };
        if runaway.is_some() {
            self.caches.targets.distrust();
        }
        self.attachments.retain(|other| other.format != format || other.size.element_product() < SMALL_PIXELS);
        put_last(&mut self.attachments, attachments, KEPT_ATTACHMENTS);
        self.ran_away = runaway.is_some();
        runaway.map_or(Ok(pixels), Err)
    }
}
