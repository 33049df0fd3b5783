//! The preview's loop. A new program replaces the old one only once it has drawn a picture.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use glam::UVec2;

use super::analysis::Analyser;
use super::pace::Pace;
use super::report::Report;
use super::request::{Questions, Request};
use super::running::{Activity, Draft, Hold, RunningProgram};
use crate::compile::Program;
use crate::problem::{Problem, Result};
use crate::project::Project;
use crate::project::state::Home;
use crate::render::{Renderer, rest_before_refining};
use crate::scene::Scene;
use crate::scene::assets::Assets;
use crate::timings;
use crate::workers::compiler::Compiled;
use crate::workers::crash_marker::CrashMarker;
use crate::workers::evidence_cache::EvidenceCache;

/// How long nothing must change before the picture is sharpened and analysed.
const SETTLE: Duration = Duration::from_millis(150);
const ANALYSIS_INTERVAL_WHILE_MOVING: Duration = Duration::from_secs(1);

pub enum Message {
    Request(Box<Request>),
    Ask(Questions),
    Program(Compiled),
    Changed(BTreeSet<PathBuf>),
}

/// The work that the messages so far call for.
#[derive(Default)]
struct Due {
    draw: bool,
    /// The change could make the shader slower, so it is drawn under the crash marker.
    risky: bool,
    analysis: bool,
}

pub struct Worker<'a> {
    renderer: Renderer,
    assets: Assets,
    home: Home,
    report: &'a dyn Fn(Report),
    /// The scene that the first request is likely to have, so that the driver can compile while the window opens.
    expected_scene: Option<Scene>,
    request: Option<Request>,
    questions: Questions,
    current: Option<RunningProgram>,
    /// A newer program, which has yet to draw a picture.
    candidate: Option<RunningProgram>,
    shown_size: Option<UVec2>,
    /// When the current program will have stood long enough to be refined.
    refine_at: Option<Instant>,
    failure: Option<Problem>,
    asset_files: BTreeSet<PathBuf>,
    analyser: Analyser,
    evidence: EvidenceCache,
}

impl<'a> Worker<'a> {
    pub fn new(renderer: Renderer, assets: Assets, project: Project, home: Home, report: &'a dyn Fn(Report)) -> Self {
        Self {
            renderer,
            assets,
            home,
            report,
            expected_scene: Some(project.scene),
            request: None,
            questions: Questions::default(),
            current: None,
            candidate: None,
            shown_size: None,
            refine_at: None,
            failure: None,
            asset_files: BTreeSet::new(),
            analyser: Analyser::default(),
            evidence: EvidenceCache::new(project.stages),
        }
    }

    pub fn run(mut self, inbox: &Receiver<Message>) {
        let mut due = Due::default();
        let mut analysed_at = Instant::now();
        loop {
            let first = if due.draw || due.analysis {
                inbox.recv_timeout(if due.draw { Duration::ZERO } else { SETTLE })
            } else if let Some(at) = self.refine_at {
                inbox.recv_timeout(at.saturating_duration_since(Instant::now()))
            } else {
                inbox.recv().map_err(RecvTimeoutError::from)
            };
            let settled = match first {
                Ok(first) => {
                    self.receive(first, &mut due);
                    for message in inbox.try_iter() {
                        self.receive(message, &mut due);
                    }
                    false
                }
                Err(RecvTimeoutError::Timeout) => !due.draw,
                Err(RecvTimeoutError::Disconnected) => return,
            };
            if std::mem::take(&mut due.draw) {
                let risky = std::mem::take(&mut due.risky);
                if risky {
                    analysed_at = Instant::now();
                }
                self.draw(Activity::Moving, risky);
            }
            let is_time_to_analyse = settled || analysed_at.elapsed() > ANALYSIS_INTERVAL_WHILE_MOVING;
            if is_time_to_analyse || !self.evidence.has_tried_anything() {
                self.gather_evidence(inbox, &mut due);
            }
            if due.draw {
                continue;
            }
            if settled && self.can_sharpen() {
                self.draw(Activity::Still, true);
            } else if due.analysis && is_time_to_analyse {
                self.analyse();
                due.analysis = !settled;
                analysed_at = Instant::now();
            } else if self.refine_at.take_if(|at| *at <= Instant::now()).is_some() {
                due.analysis |= self.refine(if settled { Activity::Still } else { Activity::Moving });
            }
        }
    }

    /// Returns whether it has drawn anew.
    fn refine(&mut self, activity: Activity) -> bool {
        let (Some(current), Some(request)) = (&self.current, &self.request) else { return false };
        if current.held.is_some() {
            return false;
        }
        let started = Instant::now();
        let frame = current.frame_at(current.affordable_size(request, Activity::Moving), request, &mut self.assets);
        let for_drafts = current.is_worth_a_draft(request, false);
        let is_due = current.crash_marker.around(|| self.renderer.refine(&frame, for_drafts));
        if is_due {
            self.draw(activity, true);
        }
        timings::note("refined", started.elapsed());
        is_due
    }

    fn receive(&mut self, message: Message, due: &mut Due) {
        match message {
            Message::Request(request) => {
                let has_same_values = self.request.as_ref().is_some_and(|old| old.has_values_of(&request));
                if !has_same_values {
                    due.risky = true;
                    for running in [&mut self.current, &mut self.candidate].into_iter().flatten() {
                        running.note_new_values();
                    }
                }
                self.request = Some(*request);
                due.draw = true;
            }
            Message::Ask(questions) => self.questions = questions,
            Message::Program(compiled) => {
                if compiled.forced {
                    self.assets.expire(&|_| true);
                }
                self.candidate = compiled.outcome.program.as_ref().map(|program| self.adopt(program, &compiled));
                if self.candidate.is_some() {
                    due.draw = true;
                } else {
                    self.set_failure(None);
                }
                due.risky = true;
            }
            Message::Changed(paths) => {
                self.assets.expire(&|path| paths.contains(path));
                // A changed shader is about to arrive compiled, and analysing the old one would delay it.
                if paths.is_disjoint(&self.asset_files) {
                    return;
                }
                due.draw = true;
            }
        }
        due.analysis = true;
    }

    /// Messages that come meanwhile wait, but a new program ends the trial pictures at once.
    fn gather_evidence(&mut self, inbox: &Receiver<Message>, due: &mut Due) {
        let (Some(current), Some(request)) = (&mut self.current, &self.request) else { return };
        if current.held.is_some() || self.candidate.is_some() {
            return;
        }
        let waiting = RefCell::new(Vec::new());
        let go_on = || {
            waiting.borrow_mut().extend(inbox.try_iter());
            !waiting.borrow().iter().any(|message| matches!(message, Message::Program(_)))
        };
        let program = current.wiring.program.clone();
        if self.evidence.refresh(&program, &request.scene, &mut self.renderer, &mut self.assets, &go_on) {
            current.wiring = self.evidence.wiring(&program, &current.wiring.companions, &request.scene);
            due.draw = true;
            due.analysis = true;
        }
        for message in waiting.take() {
            self.receive(message, due);
        }
    }

    fn adopt(&mut self, program: &Arc<Program>, compiled: &Compiled) -> RunningProgram {
        let crash_marker = CrashMarker(self.home.drawing_marker(compiled.fingerprint));
        let mut held = None;
        if crash_marker.was_left() && !compiled.forced {
            held = Some(Hold::UntilAsked);
            let problem =
                program.error("Surfel stopped while drawing this shader last time, so it is not run automatically");
            self.set_failure(Some(problem.with_hint("Edit it, or press F3 to run it as it is.")));
        }
        let scene = self.request.as_ref().map(|request| &request.scene).or(self.expected_scene.as_ref());
        let wiring = match scene {
            Some(scene) => self.evidence.wiring(program, &compiled.companions, scene),
            None => self.evidence.wiring(program, &compiled.companions, &Scene::default()),
        };
        let counter = self.current.as_ref().map(|current| current.counter.clone()).unwrap_or_default();
        // Another number is like another value of a uniform, so the picture keeps its size.
        let alike =
            self.current.as_ref().filter(|old| self.renderer.differ_only_in_numbers(&old.wiring.program, program));
        let pace = alike.map_or(Pace::UNKNOWN, |old| old.pace);
        let is_software = self.renderer.is_software();
        let is_slow = match (&self.current, &self.request) {
            (Some(old), Some(request)) => old.is_worth_a_draft(request, is_software),
            _ => is_software,
        };
        let draft =
            is_slow.then_some(if alike.is_some() || self.current.is_none() { Draft::Rough } else { Draft::Smooth });
        RunningProgram { wiring, pace, crash_marker, held, counter, feedback_view: None, draft }
    }

    fn set_failure(&mut self, problem: Option<Problem>) {
        if self.failure != problem {
            self.failure.clone_from(&problem);
            (self.report)(Report::DrawFailure(problem));
        }
    }

    fn can_sharpen(&self) -> bool {
        let (Some(current), Some(request), Some(shown_size)) = (&self.current, &self.request, self.shown_size) else {
            return false;
        };
        current.held.is_none() && current.affordable_size(request, Activity::Still).x > shown_size.x
    }

    /// Draws with the candidate or, failing that, with the current program.
    fn draw(&mut self, activity: Activity, risky: bool) {
        let Some(request) = self.request.clone() else { return self.rehearse() };
        if let Some(mut candidate) = self.candidate.take_if(|candidate| candidate.held.is_none()) {
            let started = Instant::now();
            match self.draw_with_retries(&mut candidate, &request, activity, true) {
                Ok(()) => {
                    self.refine_at = Some(Instant::now() + rest_before_refining(started.elapsed()));
                    self.current = Some(candidate);
                    self.set_failure(None);
                    return;
                }
                Err(problem) => {
                    self.candidate = Some(candidate);
                    self.set_failure(Some(problem));
                }
            }
        }
        if let Some(mut current) = self.current.take_if(|current| current.held.is_none()) {
            let drawn = self.draw_with_retries(&mut current, &request, activity, risky);
            self.current = Some(current);
            if self.candidate.is_none() {
                self.set_failure(drawn.err());
            }
        }
        self.report_undrawn(&request);
    }

    /// One of a failed frame's values may be the cause, so the window needs it to offer controls.
    fn report_undrawn(&mut self, request: &Request) {
        let newest = self.candidate.as_ref().or(self.current.as_ref());
        if let Some(failed) = newest.filter(|_| self.failure.is_some()) {
            let frame = failed.frame_at(request.view.size, request, &mut self.assets);
            (self.report)(Report::Undrawn(Box::new(frame)));
        }
    }

    fn rehearse(&mut self) {
        if let Some(candidate) = self.candidate.as_ref().filter(|candidate| candidate.held.is_none())
            && let Some(scene) = self.expected_scene.take()
        {
            candidate.rehearse(&mut self.renderer, &mut self.assets, &scene);
        }
    }

    fn draw_with_retries(
        &mut self,
        running: &mut RunningProgram,
        request: &Request,
        activity: Activity,
        risky: bool,
    ) -> Result<()> {
        if !running.wiring.suits(&request.scene) {
            running.wiring = self.evidence.wiring(&running.wiring.program, &running.wiring.companions, &request.scene);
        }
        let mut drawn = running.draw(&mut self.renderer, &mut self.assets, request, activity, risky);
        let reached_loop_limit = drawn.is_err() && self.renderer.ran_away();
        if reached_loop_limit && !running.pace.heavy {
            running.pace = Pace::HEAVY;
            drawn = running.draw(&mut self.renderer, &mut self.assets, request, activity, true);
        }
        self.report_asset_files();
        // After a sleep or a driver update, the device is lost through no fault of a shader that has already run.
        let lost_device = drawn.is_err() && self.renderer.is_lost();
        if lost_device && !risky {
            drawn = running.draw(&mut self.renderer, &mut self.assets, request, activity, true);
        }
        if drawn.is_err() {
            running.held = Some(if self.renderer.is_lost() { Hold::UntilAsked } else { Hold::UntilValuesChange });
        }
        let shown = drawn?;
        self.shown_size = Some(shown.size);
        (self.report)(Report::Shown(Box::new(shown)));
        Ok(())
    }

    fn report_asset_files(&mut self) {
        let files = self.assets.sweep();
        if files != self.asset_files {
            self.asset_files.clone_from(&files);
            (self.report)(Report::AssetFiles(files));
        }
    }

    fn analyse(&mut self) {
        let (Some(current), Some(request)) = (&self.current, &self.request) else { return };
        if current.held.is_none() {
            let analysis =
                self.analyser.analyse(&mut self.renderer, &mut self.assets, current, request, &self.questions);
            (self.report)(Report::Analysis(Box::new(analysis)));
        }
    }
}
