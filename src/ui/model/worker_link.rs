//! The window's end of one project's compiler and preview threads.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use eframe::egui::{self, ColorImage};

use super::texture::colour_image;
use crate::project::Project;
use crate::project::state::Home;
use crate::workers::compiler::{Compiler, Notice};
use crate::workers::preview::{Preview, Questions, Report, Request};

pub enum WorkerEvent {
    Compiler(Notice),
    /// With a picture comes its copy in egui's form, made off the window's thread.
    Preview(Report, Option<Arc<ColorImage>>),
}

pub struct WorkerLink {
    pub compiler: Compiler,
    preview: Preview,
    inbox: Receiver<WorkerEvent>,
    last_project: Project,
    last_request: Option<Request>,
    last_questions: Questions,
    awaits_picture: bool,
}

impl WorkerLink {
    pub fn start(context: &egui::Context, project: &Project, home: &Home) -> Self {
        let (events, inbox) = channel();
        let preview = start_preview(project, home, events.clone(), context.clone());
        let compiler = start_compiler(project, preview.clone(), events, context.clone());
        Self {
            compiler,
            preview,
            inbox,
            last_project: project.clone(),
            last_request: None,
            last_questions: Questions::default(),
            awaits_picture: false,
        }
    }

    pub fn next_event(&mut self) -> Option<WorkerEvent> {
        let event = self.inbox.try_recv().ok()?;
        if matches!(event, WorkerEvent::Preview(Report::Shown(_), _)) {
            self.awaits_picture = false;
        }
        Some(event)
    }

    /// Whether no picture has come since the last request.
    pub fn awaits_picture(&self) -> bool {
        self.awaits_picture
    }

    pub fn rebuild_if_changed(&mut self, project: &Project) {
        if !self.last_project.builds_like(project) {
            self.compiler.use_project(project.clone());
            self.last_project.clone_from(project);
        }
    }

    pub fn request_if_changed(&mut self, request: Request) {
        if self.last_request.as_ref() != Some(&request) {
            self.preview.request(request.clone());
            self.last_request = Some(request);
            self.awaits_picture = true;
        }
    }

    pub fn ask_if_changed(&mut self, questions: Questions) {
        if self.last_questions != questions {
            self.preview.ask(questions.clone());
            self.last_questions = questions;
        }
    }
}

fn start_preview(project: &Project, home: &Home, events: Sender<WorkerEvent>, context: egui::Context) -> Preview {
    Preview::start(project.clone(), home.clone(), move |report| {
        let image = match &report {
            Report::Shown(shown) => Some(Arc::new(colour_image(&shown.picture))),
            _ => None,
        };
        _ = events.send(WorkerEvent::Preview(report, image));
        // With no delay at all, egui would draw the window twice.
        context.request_repaint_after(Duration::from_micros(1));
    })
}

/// Programs go straight to the preview, without waiting for the window.
fn start_compiler(
    project: &Project,
    preview: Preview,
    events: Sender<WorkerEvent>,
    context: egui::Context,
) -> Compiler {
    Compiler::start(project.clone(), move |notice| {
        match &notice {
            Notice::Compiled(compiled) => preview.compiled(compiled.clone()),
            Notice::Changed(paths) => preview.files_changed(paths.clone()),
            Notice::Polling(_) => {}
        }
        let is_failure = matches!(&notice, Notice::Compiled(compiled) if compiled.outcome.program.is_none());
        _ = events.send(WorkerEvent::Compiler(notice));
        // A picture usually follows and wakes the window. Redrawing before it would only slow it down.
        context.request_repaint_after(Duration::from_millis(if is_failure { 0 } else { 500 }));
    })
}
