//! `render --watch`: the window's reloading, into a file.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::arguments::Render;
use super::input::one_project;
use super::output::{Outcome, Status, remark, report, say};
use crate::compile::Program;
use crate::host::companion::Companions;
use crate::host::{Frame, advice};
use crate::problem::Result;
use crate::project::{Project, save};
use crate::render::{Picture, Renderer, rest_before_refining};
use crate::scene::assets::Assets;
use crate::source::Files;
use crate::timings;
use crate::workers::compiler::{Compiler, Notice};
use crate::workers::evidence_cache::EvidenceCache;

struct Watch<'a> {
    command: &'a Render,
    project: Project,
    renderer: Renderer,
    assets: Assets,
    evidence: EvidenceCache,
}

/// What the output holds, until it has been refined.
struct Written {
    frame: Frame,
    picture: Picture,
    refine_at: Instant,
}

impl Watch<'_> {
    fn picture(&mut self, frame: &Frame) -> Result<Picture> {
        match &self.command.scene.pass {
            Some(wanted) => Ok(self.renderer.pass_picture(frame, wanted, frame.size, false)?.0),
            None => self.renderer.picture(frame, Default::default()),
        }
    }

    fn draw(&mut self, program: &Arc<Program>, companions: &Arc<Companions>) -> Result<Written> {
        let Render { scene: flags, input, .. } = self.command;
        let scene = flags.apply(&self.project, program, companions)?;
        let is_first = !self.evidence.has_tried_anything();
        if is_first {
            self.evidence.refresh(program, &scene, &mut self.renderer, &mut self.assets, &|| true);
        }
        let started = Instant::now();
        let wiring = self.evidence.wiring(program, companions, &scene);
        let frame = flags.last_frame(&wiring, &scene, &mut self.assets)?;
        if is_first && !input.json {
            report(&frame.problems, false);
        }
        if frame.has_feedback() {
            self.renderer.last_of_frames(&wiring, &scene, flags.view(), frame.number + 1, &mut self.assets)?;
        }
        let picture = self.picture(&frame)?;
        let took = started.elapsed();
        timings::note("drawn", took);
        save::with_folders(&self.command.output, &picture.png())?;
        let warnings = [advice::warnings(&wiring, &scene), self.renderer.warnings(&frame)].concat();
        if !warnings.is_empty() {
            report(&warnings, input.json);
        }
        if !input.json {
            say(format_args!("wrote {}", self.command.output.display()));
        }
        Ok(Written { frame, picture, refine_at: Instant::now() + rest_before_refining(took) })
    }

    fn refine(&mut self, written: &Written) -> Result<()> {
        let started = Instant::now();
        if self.renderer.refine(&written.frame, false) {
            let picture = self.picture(&written.frame)?;
            if picture.pixels != written.picture.pixels {
                save::with_folders(&self.command.output, &picture.png())?;
            }
        }
        timings::note("refined", started.elapsed());
        Ok(())
    }
}

pub fn render_on_save(command: &Render) -> Outcome {
    let json = command.input.json;
    let project = one_project(&command.input.paths, &command.input.host)?;
    let (notices, inbox) = channel();
    let compiler = Compiler::start(project.clone(), move |notice| _ = notices.send(notice));
    let mut watch = Watch {
        command,
        renderer: Renderer::new()?.expecting_edits(),
        assets: project.assets(&Files::on_disk()),
        evidence: EvidenceCache::new(project.stages.clone()),
        project,
    };
    let mut program: Option<Arc<Program>> = None;
    let mut companions = Arc::default();
    let mut asset_files = BTreeSet::new();
    let mut written: Option<Written> = None;
    loop {
        let wait =
            written.as_ref().map_or(Duration::MAX, |last| last.refine_at.saturating_duration_since(Instant::now()));
        match inbox.recv_timeout(wait) {
            Ok(Notice::Compiled(compiled)) => {
                report(&compiled.outcome.problems, json);
                program = compiled.outcome.program;
                companions = compiled.companions;
            }
            Ok(Notice::Changed(paths)) if paths.is_disjoint(&asset_files) => continue,
            Ok(Notice::Changed(paths)) => watch.assets.expire(&|path| paths.contains(path)),
            Ok(Notice::Polling(reason)) => {
                remark(format_args!("watching failed ({reason}), so files are polled"));
                continue;
            }
            Err(RecvTimeoutError::Timeout) => {
                if let Some(Err(problem)) = written.take().map(|last| watch.refine(&last)) {
                    report(&[problem], json);
                }
                continue;
            }
            Err(RecvTimeoutError::Disconnected) => return Ok(Status::Success),
        }
        let Some(program) = &program else { continue };
        written = watch.draw(program, &companions).map_err(|problem| report(&[problem], json)).ok();
        asset_files = watch.assets.sweep();
        compiler.also_watch("assets", asset_files.clone());
    }
}
