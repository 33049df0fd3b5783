//! Errors and warnings, each with its place and its line.

use eframe::egui::{self, Label, RichText, Sense, Ui};

use crate::problem::Problem;
use crate::source::files::file_name;
use crate::ui::actions::Action;
use crate::ui::theme::Palette;

pub fn show(ui: &mut Ui, problems: &[Problem], actions: &mut Vec<Action>) {
    let palette = Palette::of_ui(ui);
    if problems.is_empty() {
        ui.colored_label(palette.success, "No problems.");
    }
    for problem in problems {
        let place = if problem.file.as_os_str().is_empty() {
            String::new()
        } else {
            format!("{}:{}:{}: ", file_name(&problem.file), problem.line, problem.column)
        };
        let entry = ui.scope_builder(egui::UiBuilder::new().sense(Sense::click()), |ui| {
            ui.set_width(ui.available_width());
            ui.colored_label(palette.of(problem.severity), format!("{place}{}", problem.message));
            if let Some((line, caret)) = problem.source_line.as_ref().zip(problem.caret()) {
                // Starts near the caret, so that indentation or a long line does not push it out of the panel.
                let skipped =
                    (line.len() - line.trim_start().len()).max(caret.len().saturating_sub(50)).min(caret.len() - 1);
                let quoted = format!("{}\n{}", line.chars().skip(skipped).collect::<String>(), &caret[skipped..]);
                ui.add(Label::new(RichText::new(quoted).monospace()).wrap_mode(egui::TextWrapMode::Extend));
            }
            problem.hint.iter().for_each(|hint| drop(ui.colored_label(palette.accent, &**hint)));
        });
        if entry.response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
            actions.push(Action::Jump { file: problem.file.clone(), line: problem.line, column: problem.column });
        }
        ui.separator();
    }
}
