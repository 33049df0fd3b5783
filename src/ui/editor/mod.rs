//! The code editor: a tab for each stage and include.

mod assist;
pub mod document;
mod editing;
mod find;
pub mod highlight;
mod keyboard;
#[cfg(test)]
mod tests;
mod view;

use std::path::{Path, PathBuf};

use eframe::egui::{self, EventFilter, Id, RichText, Ui, WidgetInfo};

use self::assist::Assistant;
use self::document::{Document, Selection};
use self::find::Find;
use self::keyboard::Completion;
use self::view::{Marks, Viewed};
use super::panels::inspect::Values;
use super::theme::Palette;
use super::widgets::banner;
use crate::problem::{Problem, Result};
use crate::project::buffer::Buffer;
use crate::project::save;
use crate::project::state::Home;
use crate::source::Files;
use crate::source::files::{file_name, tidy};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    Find,
    ToggleComment,
    Complete,
    GoToDefinition,
}

#[derive(Default)]
pub struct Editor {
    pub documents: Vec<Document>,
    active: usize,
    find: Option<Find>,
    completion: Completion,
    column: Option<usize>,
    wants_focus: bool,
    /// Files whose unsaved text came back from an earlier run.
    recovered: Vec<PathBuf>,
    save_failures: Vec<Problem>,
}

pub fn id() -> Id {
    Id::unique("code editor")
}

impl Editor {
    fn position(&self, path: &Path) -> Option<usize> {
        self.documents.iter().position(|document| document.buffer.path == tidy(path))
    }

    pub fn active(&mut self) -> Option<&mut Document> {
        self.documents.get_mut(self.active)
    }

    /// Opens a tab for each file that has none.
    pub fn open(&mut self, paths: &[PathBuf], home: &Home) {
        for path in paths.iter().filter(|path| crate::source::files::extension(path) != "spv") {
            if self.position(path).is_none()
                && let Ok(buffer) = Buffer::open(&tidy(path), home.draft(path))
            {
                self.recovered.extend(buffer.is_edited().then(|| buffer.path.clone()));
                self.documents.push(Document::new(buffer));
            }
        }
    }

    pub fn look_at_disk(&mut self) {
        for document in &mut self.documents {
            document.buffer.look_at_disk().into_iter().for_each(|text| document.replace_all(&text));
        }
    }

    pub fn edited(&self) -> impl Iterator<Item = &Buffer> {
        self.documents.iter().map(|document| &document.buffer).filter(|buffer| buffer.is_edited())
    }

    pub fn unsaved_files(&self) -> Files {
        let mut files = Files::on_disk();
        self.edited().for_each(|buffer| files.insert(&buffer.path, buffer.text.as_bytes()));
        files
    }

    /// Saves every tab with edits. On failure the first such tab is shown, with the reason.
    pub fn save(&mut self) -> bool {
        let unsaved = self
            .documents
            .iter_mut()
            .map(|document| &mut document.buffer)
            .filter(|buffer| buffer.is_edited() || buffer.missing);
        self.save_failures =
            unsaved.filter_map(|buffer| Some(Problem { file: buffer.path.clone(), ..buffer.save().err()? })).collect();
        self.active =
            self.save_failures.first().and_then(|failure| self.position(&failure.file)).unwrap_or(self.active);
        self.save_failures.is_empty()
    }

    /// Lines and columns count from 1. Returns whether the file has a tab.
    pub fn jump(&mut self, path: &Path, line: u32, column: u32) -> bool {
        let Some(index) = self.position(path) else { return false };
        let document = &mut self.documents[index];
        document.select(Selection::at(
            document.offset_of((line as usize).saturating_sub(1), (column as usize).saturating_sub(1)),
        ));
        document.reveal_surroundings = true;
        (self.active, self.wants_focus) = (index, true);
        true
    }

    fn assistant(&mut self) -> Assistant<'_> {
        let outlines = self.documents.iter_mut().map(Document::outline).collect();
        Assistant { documents: &self.documents, outlines, active: self.active }
    }

    pub fn run(&mut self, command: Command) {
        let Some(document) = self.documents.get_mut(self.active) else { return };
        self.wants_focus = command != Command::Find;
        match command {
            Command::Find => {
                let (selected, find) =
                    (&document.text()[document.selection.range()], self.find.get_or_insert_default());
                if !selected.is_empty() && !selected.contains('\n') {
                    selected.clone_into(&mut find.query);
                }
                find.wants_focus = true;
            }
            Command::ToggleComment => document.toggle_comment(),
            Command::Complete => self.offer(true),
            Command::GoToDefinition => {
                let cursor = document.selection.cursor;
                if let Some((file, at)) = self.assistant().definition(cursor).map(|(file, found)| (file, found.at)) {
                    self.jump(&self.documents[file].buffer.path.clone(), at.line, at.column);
                }
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, font_size: &mut f32, problems: &[Problem], values: Option<Values>) {
        if self.documents.is_empty() {
            ui.weak("There is no shader text to edit.");
            return;
        }
        egui::Frame::new().inner_margin(4.0).show(ui, |ui| {
            self.tabs(ui, problems);
            self.banners(ui).unwrap_or_else(|failure| self.save_failures.push(failure));
            if self.find.as_mut().is_some_and(|find| !find.show(ui, &mut self.documents[self.active])) {
                (self.find, self.wants_focus) = (None, true);
            }
        });
        if ui.memory(|memory| memory.has_focus(id())) {
            ui.memory_mut(|memory| {
                memory.set_focus_lock_filter(
                    id(),
                    EventFilter {
                        tab: true,
                        horizontal_arrows: true,
                        vertical_arrows: true,
                        escape: !self.completion.offers_nothing(),
                    },
                )
            });
            self.take_keys(ui);
        }
        let document = &mut self.documents[self.active];
        let problems = problems.iter().filter(|problem| problem.file == document.buffer.path).collect();
        let values = values.map(|values| values.by_line(&document.buffer.path, document.text())).unwrap_or_default();
        let marks = Marks { problems, values, find: self.find.as_ref() };
        let viewed = view::show(ui, id(), document, *font_size, &marks);
        let on_line: Vec<Problem> = viewed
            .hovered_line
            .map(|line| view::problems_on(document, line, &marks).cloned().collect())
            .unwrap_or_default();
        let label = format!("Code of {}", file_name(&document.buffer.path));
        viewed.response.widget_info(|| WidgetInfo {
            current_text_value: Some(document.line(document.line_of(document.selection.cursor)).to_owned()),
            ..WidgetInfo::labeled(egui::accesskit::Role::MultilineTextInput, true, &label)
        });
        if viewed.response.hovered() {
            *font_size = (*font_size * ui.input(egui::InputState::zoom_delta)).clamp(8.0, 40.0);
        }
        self.respond(ui, viewed, &on_line);
    }

    fn respond(&mut self, ui: &Ui, viewed: Viewed, problems: &[Problem]) {
        let response = viewed.response;
        if std::mem::take(&mut self.wants_focus) {
            response.request_focus();
        }
        if response.has_focus() {
            let ime = egui::output::IMEOutput {
                purpose: Default::default(),
                rect: response.rect,
                cursor_rect: viewed.cursor,
                should_interrupt_composition: false,
            };
            ui.output_mut(|output| output.ime = Some(ime));
        }
        self.show_completion(ui, viewed.cursor);
        if response.is_pointer_button_down_on() || response.clicked_elsewhere() {
            self.offer(false);
        }
        if response.clicked() && ui.input(|input| input.modifiers.command) {
            self.run(Command::GoToDefinition);
        }
        let mouse_rests =
            ui.input(|input| input.pointer.time_since_last_movement() < 5.0) && self.completion.offers_nothing();
        let about = viewed.hovered.filter(|_| mouse_rests).and_then(|offset| self.assistant().describe(offset));
        if mouse_rests && (about.is_some() || !problems.is_empty()) {
            response.on_hover_ui_at_pointer(|ui| {
                for problem in problems {
                    ui.colored_label(Palette::of_ui(ui).of(problem.severity), &problem.message);
                    problem.hint.iter().for_each(|hint| drop(ui.label(&**hint)));
                }
                if let Some((signature, sentence)) = about {
                    ui.monospace(signature);
                    ui.label(sentence);
                }
            });
        }
    }

    fn tabs(&mut self, ui: &mut Ui, problems: &[Problem]) {
        ui.horizontal_wrapped(|ui| {
            for (index, Document { buffer, .. }) in self.documents.iter().enumerate() {
                let mut title =
                    RichText::new(format!("{}{}", file_name(&buffer.path), if buffer.is_edited() { " ●" } else { "" }));
                if buffer.conflict.is_some()
                    || problems.iter().any(|problem| problem.is_error() && problem.file == buffer.path)
                {
                    title = title.color(Palette::of_ui(ui).error);
                }
                let about =
                    format!("{}{}", buffer.path.display(), if buffer.is_edited() { "\nHas unsaved edits" } else { "" });
                if ui.selectable_label(self.active == index, title).on_hover_text(about).clicked() {
                    (self.active, self.wants_focus, self.completion) = (index, true, Completion::default());
                }
            }
        });
    }

    fn banners(&mut self, ui: &mut Ui) -> Result<()> {
        let (document, palette) = (&mut self.documents[self.active], Palette::of_ui(ui));
        let path = document.buffer.path.clone();
        if !document.buffer.is_edited() && !document.buffer.missing {
            self.recovered.retain(|recovered| *recovered != path);
            self.save_failures.retain(|failure| failure.file != path);
        }
        if let Some(disk) = document.buffer.conflict.clone() {
            let text = "Another program changed this file while you had edits here. The version that you do not choose is kept as a backup.";
            let Some(choice) = banner(ui, palette.warning, text, &["Keep my edits", "Load the file"]) else {
                return Ok(());
            };
            save::backup(&path, if choice == 0 { &disk } else { document.text() }.as_bytes())?;
            document.buffer.settle().filter(|_| choice == 1).into_iter().for_each(|text| document.replace_all(&text));
            self.save_failures.clear();
        } else if let Some(failure) = self.save_failures.iter().rfind(|failure| failure.file == path) {
            let choices = if document.buffer.fits_encoding() { &[][..] } else { &["Save as UTF-8"] };
            if banner(ui, palette.error, &format!("{}. Your text is kept here.", failure.message), choices).is_some() {
                document.buffer.save_as_utf8()?;
            }
        } else if document.buffer.missing {
            banner(ui, palette.warning, "This file is gone from the disk. Saving writes it again.", &[]);
        } else if self.recovered.contains(&path) {
            match banner(
                ui,
                palette.accent,
                "Unsaved text from last time was recovered.",
                &["Keep it", "Back to the saved file"],
            ) {
                Some(0) => self.recovered.retain(|recovered| *recovered != path),
                Some(_) => document.replace_all(&Buffer::open(&path, None)?.text),
                None => {}
            }
        }
        Ok(())
    }
}
