//! Starts the preview's thread, and sends it messages.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc::{Sender, channel};

use super::report::Report;
use super::request::{Questions, Request};
use super::worker::{Message, Worker};
use crate::project::Project;
use crate::project::state::Home;
use crate::render::Renderer;
use crate::source::Files;
use crate::threads;
use crate::workers::compiler::Compiled;

/// The thread ends when the last of these is dropped.
#[derive(Clone)]
pub struct Preview(Sender<Message>);

impl Preview {
    pub fn start(project: Project, home: Home, report: impl Fn(Report) + Clone + Send + 'static) -> Self {
        let (messages, inbox) = channel();
        let progress = report.clone();
        let assets = project
            .assets(&Files::on_disk())
            .with_progress(move |name, share| progress(Report::Loading { name: name.to_owned(), share }));
        threads::spawn("preview", move || match Renderer::new() {
            Ok(renderer) => Worker::new(renderer.expecting_edits(), assets, project, home, &report).run(&inbox),
            Err(problem) => report(Report::DrawFailure(Some(problem))),
        });
        Self(messages)
    }

    pub fn request(&self, request: Request) {
        _ = self.0.send(Message::Request(Box::new(request)));
    }

    pub fn ask(&self, questions: Questions) {
        _ = self.0.send(Message::Ask(questions));
    }

    pub fn compiled(&self, compiled: Compiled) {
        _ = self.0.send(Message::Program(compiled));
    }

    pub fn files_changed(&self, paths: BTreeSet<PathBuf>) {
        _ = self.0.send(Message::Changed(paths));
    }
}
