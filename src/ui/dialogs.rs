//! The questions that the window asks in front of everything else.

use std::path::PathBuf;

use clap::ValueEnum;
use eframe::egui::{self, DragValue, Id, Key, Modal, ProgressBar, TextEdit, Ui};
use glam::UVec2;

use super::actions::Action;
use super::picker::Purpose;
use super::theme::Palette;
use super::widgets::{banner, choice, row};
use crate::compile::translate::Language;
use crate::limits;
use crate::problem::Problem;
use crate::project::Project;
use crate::render::animation::Motion;

pub enum Dialog {
    Choose(Vec<Project>),
    /// With a purpose, the system's own file dialog did not appear.
    TypePath {
        text: String,
        purpose: Option<Purpose>,
    },
    Export {
        output: String,
        language: Option<Language>,
        warnings: Vec<String>,
    },
    SavePicture {
        output: String,
        size: UVec2,
        motion: Option<Motion>,
    },
    Working(Option<f32>),
    Said {
        title: String,
        problems: Vec<Problem>,
    },
    Unsaved(Vec<String>),
    Reset(String),
    Shortcuts,
}

pub enum Answer {
    Close,
    Do(Action),
    Picked(Purpose, Vec<PathBuf>),
    Export(PathBuf, Option<Language>),
    SavePicture(PathBuf, UVec2, Option<Motion>),
    Cancel,
    Leave { saving: bool },
}

fn output_row(ui: &mut Ui, output: &mut String, actions: &mut Vec<Action>) {
    row(ui, "Save as", |ui| {
        ui.add(TextEdit::singleline(output).desired_width(290.0)).accessible_name("Save as");
        actions.extend(ui.button("Browse…").clicked().then(|| Action::Pick(Purpose::Output(output.clone().into()))));
    });
    if std::path::Path::new(output).is_file() {
        ui.colored_label(Palette::of_ui(ui).warning, "This file exists, and will be replaced.");
    }
}

/// `yes` when its button or Enter is pressed.
fn confirm(ui: &mut Ui, label: &str, yes: Answer) -> Option<Answer> {
    ui.add_space(6.0);
    let buttons = |ui: &mut Ui| match (
        ui.button(label).clicked() || ui.input(|input| input.key_pressed(Key::Enter)),
        ui.button("Cancel").clicked(),
    ) {
        (true, _) => Some(yes),
        (_, cancelled) => cancelled.then_some(Answer::Close),
    };
    ui.horizontal(buttons).inner
}

impl Dialog {
    pub fn show(&mut self, context: &egui::Context, actions: &mut Vec<Action>) -> Option<Answer> {
        let modal = Modal::new(Id::unique("dialog")).show(context, |ui| {
            ui.set_width(500.0);
            let room = context.content_rect().height() - 80.0;
            // Without the minimum, a dialog could grow no taller than the one before it.
            egui::ScrollArea::vertical()
                .min_scrolled_height(room)
                .max_height(room)
                .show(ui, |ui| self.contents(ui, actions))
                .inner
        });
        let dismissed = modal.should_close() && !matches!(self, Self::Working(_));
        modal.inner.or(dismissed.then_some(Answer::Close))
    }

    fn contents(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) -> Option<Answer> {
        match self {
            Self::Choose(projects) => {
                ui.heading("Which program?");
                let several_folders = projects.iter().any(|project| project.folder() != projects[0].folder());
                let label = |project: &Project| match several_folders {
                    true => {
                        format!("{}: {}", crate::source::files::file_name(project.folder()), project.stages.label())
                    }
                    false => project.stages.label(),
                };
                let chosen: Vec<&Project> =
                    projects.iter().filter(|project| ui.button(label(project)).clicked()).collect();
                ui.add_space(6.0);
                let cancelled = ui.button("Cancel").clicked().then_some(Answer::Close);
                chosen
                    .first()
                    .map(|project| Answer::Do(Action::OpenProject(Box::new((*project).clone()))))
                    .or(cancelled)
            }
            Self::TypePath { text, purpose } => {
                ui.heading("Type a path");
                ui.label(if purpose.is_some() {
                    "The system's file dialog did not open. You can also drop files on the window."
                } else {
                    "A shader, a project, a folder, a mesh or an image."
                });
                ui.add(TextEdit::singleline(text).desired_width(f32::INFINITY)).accessible_name("Path").request_focus();
                let paths = vec![PathBuf::from(text.trim().trim_matches('"'))];
                confirm(
                    ui,
                    "Open",
                    purpose.clone().map_or_else(
                        || Answer::Do(Action::Open(paths.clone())),
                        |purpose| Answer::Picked(purpose, paths.clone()),
                    ),
                )
            }
            Self::Export { output, language, warnings } => {
                ui.heading("Export the hand-in");
                ui.label("Your shaders are saved, and packed with the project, a picture and a report. A name without .zip makes a folder.");
                warnings.iter().for_each(|warning| _ = banner(ui, Palette::of_ui(ui).warning, warning, &[]));
                output_row(ui, output, actions);
                let names: Vec<(Option<Language>, String)> =
                    Language::value_variants().iter().map(|language| (Some(*language), language.name())).collect();
                let options: Vec<_> = [(None, "nothing")]
                    .into_iter()
                    .chain(names.iter().map(|(language, name)| (*language, name.as_str())))
                    .collect();
                row(ui, "Also translate to", |ui| choice(ui, "Also translate to", language, &options));
                confirm(ui, "Export", Answer::Export(output.clone().into(), *language))
            }
            Self::SavePicture { output, size, motion } => {
                ui.heading("Save a picture or animation");
                let kinds = [
                    (None, "A picture (PNG)"),
                    (Some(Motion::Turntable), "A turntable (GIF)"),
                    (Some(Motion::Timeline), "The timeline (GIF)"),
                ];
                if row(ui, "Kind", |ui| choice(ui, "Kind", motion, &kinds)) {
                    *output = PathBuf::from(&output)
                        .with_extension(if motion.is_some() { "gif" } else { "png" })
                        .display()
                        .to_string();
                    *size = if motion.is_some() { *size * 480 / size.x.max(480) } else { *size }.max(UVec2::ONE);
                }
                row(ui, "Size", |ui| {
                    [(&mut size.x, "Width"), (&mut size.y, "Height")].map(|(side, name)| {
                        ui.add(DragValue::new(side).range(1..=limits::IMAGE_SIDE)).accessible_name(name)
                    })
                });
                output_row(ui, output, actions);
                let path = PathBuf::from(&output).with_extension(if motion.is_some() { "gif" } else { "png" });
                confirm(ui, "Save", Answer::SavePicture(path, *size, *motion))
            }
            Self::Working(share) => {
                ui.heading("Working…");
                share.iter().for_each(|share| drop(ui.add(ProgressBar::new(*share).show_percentage())));
                (share.is_some() && ui.button("Cancel").clicked()).then_some(Answer::Cancel)
            }
            Self::Said { title, problems } => {
                ui.heading(&*title);
                for problem in problems {
                    let text = [Some(problem.brief()), problem.hint.as_deref().map(str::to_owned)]
                        .into_iter()
                        .flatten()
                        .collect::<Vec<_>>()
                        .join("\n");
                    banner(ui, Palette::of_ui(ui).of(problem.severity), &text, &[]);
                }
                (ui.button("OK").clicked() || ui.input(|input| input.key_pressed(Key::Enter))).then_some(Answer::Close)
            }
            Self::Unsaved(names) => {
                ui.heading("Save before you go?");
                let text = format!(
                    "{} has unsaved edits. If you do not save, they come back the next time you open it in Surfel.",
                    names.join(", ")
                );
                banner(ui, Palette::of_ui(ui).warning, &text, &["Save and quit", "Quit without saving", "Stay"])
                    .map(|button| if button == 2 { Answer::Close } else { Answer::Leave { saving: button == 0 } })
            }
            Self::Reset(name) => {
                ui.heading(format!("Start {name} again?"));
                ui.label("The file goes back to the lesson's template. Your version is kept beside it as a backup, and Undo brings it back too.");
                confirm(ui, "Reset", Answer::Do(Action::ResetFile))
            }
            Self::Shortcuts => {
                ui.heading("Keys and mouse");
                super::menu::shortcuts(ui);
                ui.button("OK").clicked().then_some(Answer::Close)
            }
        }
    }
}
