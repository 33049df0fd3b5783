//! One open project: its parts, and the traffic between them and its threads.

use std::collections::BTreeSet;
use std::path::PathBuf;

use eframe::egui;

use super::clock::Clock;
use super::dock::Pane;
use super::drafts::Drafts;
use super::edit_tracker::EditTracker;
use super::editor::Editor;
use super::history::History;
use super::layout::Layout;
use super::lesson_progress::LessonProgress;
use super::project_file::ProjectFile;
use super::results::{Loading, Results};
use super::selection::Selection;
use super::settings::Settings;
use super::viewport::Viewport;
use super::worker_link::{WorkerEvent, WorkerLink};
use crate::host::Frame;
use crate::lesson::attempt::Attempt;
use crate::problem::Problem;
use crate::project::Project;
use crate::project::state::Home;
use crate::scene::feed::Feed;
use crate::source::{Dialect, Files, Supplied};
use crate::workers::compiler::Notice;
use crate::workers::file_writer::FileWriter;
use crate::workers::preview::{Questions, Report, Request};
use crate::workers::render_queue::{RenderJob, RenderQueue};

pub struct Session {
    pub project: Project,
    pub history: History,
    pub editor: Editor,
    pub clock: Clock,
    pub selection: Selection,
    pub viewport: Viewport,
    pub lesson: Option<LessonProgress>,
    pub results: Results,
    project_file: ProjectFile,
    edit_tracker: EditTracker,
    workers: WorkerLink,
}

impl Session {
    pub fn open(context: &egui::Context, mut project: Project, home: &Home, drafts: &Drafts) -> Self {
        let workers = WorkerLink::start(context, &project, home);
        workers.compiler.also_watch("project", BTreeSet::from([project.file.clone()]));

        let mut editor = Editor::default();
        let fragment_first: Vec<PathBuf> = project.stages.paths().into_iter().rev().map(PathBuf::from).collect();
        editor.open(&fragment_first, drafts);

        let mut file_problems = std::mem::take(&mut project.notes);
        let mut lesson = None;
        match crate::lesson::of_project(&project) {
            Some(Ok(found)) => lesson = Some(LessonProgress::new(found)),
            Some(Err(problem)) => file_problems.push(problem),
            None => {}
        }

        Self {
            history: History::new(&project.scene),
            project_file: ProjectFile::new(project.scene.clone(), file_problems),
            project,
            editor,
            clock: Clock::default(),
            selection: Selection::default(),
            viewport: Viewport::default(),
            lesson,
            results: Results::default(),
            edit_tracker: EditTracker::default(),
            workers,
        }
    }

    pub fn receive(&mut self, context: &egui::Context, drafts: &Drafts) {
        while let Some(event) = self.workers.next_event() {
            match event {
                WorkerEvent::Compiler(notice) => self.receive_notice(notice, drafts),
                WorkerEvent::Preview(Report::Shown(shown), Some(image)) => {
                    self.viewport.mark_non_finite(context, None);
                    self.results.set_picture(context, *shown, image);
                }
                WorkerEvent::Preview(report, _) => self.receive_report(context, report),
            }
        }
    }

    fn receive_notice(&mut self, notice: Notice, drafts: &Drafts) {
        match notice {
            Notice::Compiled(compiled) => {
                self.editor.open(&compiled.files, drafts);
                let tabs = self.editor.documents.iter().map(|document| document.buffer.path.clone()).collect();
                self.workers.compiler.also_watch("tabs", tabs);
                self.results.compile_problems = compiled.outcome.problems;
            }
            Notice::Changed(paths) => {
                self.editor.look_at_disk();
                if paths.contains(&self.project.file) {
                    self.project_file.reread(&mut self.project);
                }
            }
            Notice::Polling(reason) => {
                let message =
                    format!("Files cannot be watched ({reason}), so they are checked five times a second instead.");
                self.results.polling_warning = Some(Problem::general(message).warning());
            }
        }
    }

    fn receive_report(&mut self, context: &egui::Context, report: Report) {
        match report {
            Report::Shown(_) => {}
            Report::DrawFailure(problem) => {
                self.results.draw_failure = problem;
                self.results.undrawn = None;
            }
            Report::Undrawn(frame) => self.results.undrawn = Some(*frame),
            Report::Analysis(analysis) => {
                self.viewport.mark_non_finite(context, analysis.non_finite.as_ref());
                self.results.analysis = Some(*analysis);
            }
            Report::Loading { name, share } => self.results.loading = (share < 1.0).then_some(Loading { name, share }),
            Report::AssetFiles(files) => self.workers.compiler.also_watch("assets", files),
        }
    }

    pub fn choose_dialect(&mut self, dialect: Option<Dialect>, writer: &FileWriter) {
        self.project.dialect = dialect;
        self.project_file.save(&self.project, writer);
    }

    pub fn change_supplied(&mut self, change: impl FnOnce(&mut Supplied), writer: &FileWriter) {
        change(&mut self.project.supplied);
        self.project_file.save(&self.project, writer);
    }

    /// Errors first.
    pub fn problems(&self) -> Vec<Problem> {
        let results = &self.results;
        let mut all = Vec::new();
        all.extend(results.draw_failure.clone());
        all.extend_from_slice(&results.compile_problems);
        all.extend_from_slice(&self.project_file.problems);
        if let Some(frame) = results.frame() {
            all.extend_from_slice(&frame.problems);
        }
        if let Some(analysis) = &results.analysis
            && results.why_stale().is_none()
        {
            all.extend_from_slice(&analysis.warnings);
            // A lesson's scene can be switched to binding by use, and advice would still give its answers away.
            if self.project.lesson.is_none() {
                all.extend_from_slice(&analysis.advice);
            }
        }
        all.extend(self.lesson.iter().filter(|_| results.why_stale().is_none()).flat_map(LessonProgress::problems));
        all.extend(results.polling_warning.clone());
        all.sort_by_key(|problem| problem.severity);
        all
    }

    pub fn reload(&mut self) {
        self.editor.look_at_disk();
        self.workers.compiler.force();
    }

    pub fn tick(&mut self) {
        // Each picture wakes the window, which asks for the next, so animation goes at the pace of the drawing.
        if self.clock.playing && self.workers.awaits_picture() {
            return;
        }
        let has_keyframes = !self.project.scene.timeline.tracks.is_empty();
        let has_feedback = self.results.frame().is_some_and(Frame::has_feedback);
        self.clock.tick(has_keyframes || has_feedback || self.results.program_reads(Feed::is_animated));
    }

    /// Sends the threads whatever has changed during this frame.
    pub fn send(&mut self, settings: &Settings, layout: &Layout, render_queue: &RenderQueue) {
        self.workers.rebuild_if_changed(&self.project);
        let inspecting = layout.is_showing(Pane::Inspect);
        let reads_mouse = self.results.program_reads(|feed| feed == Feed::Mouse);
        if let Some(view) = self.viewport.view(self.clock.time, reads_mouse) {
            self.workers.request_if_changed(Request {
                scene: self.project.scene.clone(),
                view,
                overlays: settings.overlays,
                variable: self.viewport.variable.clone(),
                pass: self.viewport.pass.clone(),
                wants_thumbnails: layout.is_showing(Pane::Passes),
                first_rows: self.viewport.first_rows.clone(),
            });
        }
        self.workers.ask_if_changed(Questions {
            probe_at: self.viewport.probe_at,
            light_angle: if inspecting { self.viewport.light_angle } else { None },
            lists_variables: inspecting,
            lesson: self.lesson.as_ref().map(|progress| progress.lesson.clone()),
        });
        if let (Some(progress), Some(frame)) = (&mut self.lesson, self.results.frame()) {
            let attempt = Attempt::new(&self.project, frame.whole.program.clone(), frame.whole.companions.clone());
            if progress.submit(&attempt) {
                render_queue.add(RenderJob::Check(progress.lesson.clone(), attempt));
            }
        }
    }

    /// Writes a draft of each edit at once, and has it compiled when typing pauses.
    pub fn follow_edits(
        &mut self,
        context: &egui::Context,
        settings: &Settings,
        drafts: &mut Drafts,
        writer: &FileWriter,
    ) {
        self.edit_tracker.follow(&self.editor, settings.preview_while_typing, drafts, writer);
        if self.edit_tracker.take_due_compile(context) {
            let files = if settings.preview_while_typing { self.editor.unsaved_files() } else { Files::on_disk() };
            self.workers.compiler.use_unsaved(files);
        }
    }

    pub fn save_scene_when_rested(&mut self, context: &egui::Context, writer: &FileWriter) {
        self.project_file.save_when_rested(context, &self.project, writer);
    }

    pub fn save_scene_now(&mut self, writer: &FileWriter) {
        if self.project_file.has_scene_to_save(&self.project.scene) {
            self.project_file.save(&self.project, writer);
        }
    }
}
