//! The find and replace bar.

use std::ops::Range;

use eframe::egui::{Key, TextEdit, Ui};

use super::document::{Document, Selection};

#[derive(Default)]
pub struct Find {
    pub query: String,
    replacement: String,
    match_case: bool,
    pub wants_focus: bool,
}

impl Find {
    pub fn matches(&self, text: &str) -> Vec<Range<usize>> {
        let fold = |text: &str| if self.match_case { text.to_owned() } else { text.to_ascii_lowercase() };
        let found = |(at, matched): (usize, &str)| at..at + matched.len();
        if self.query.is_empty() {
            Vec::new()
        } else {
            fold(text).match_indices(&fold(&self.query)).map(found).collect()
        }
    }

    /// Selects the first match from an offset on, or the last one before it, wrapping around.
    fn go(&self, document: &mut Document, from: usize, forward: bool) {
        let all = self.matches(document.text());
        let next =
            all.partition_point(|found| found.start < from) + if forward { 0 } else { all.len().saturating_sub(1) };
        all.get(next % all.len().max(1)).into_iter().for_each(|found| document.select(Selection::of(found.clone())));
    }

    /// Returns whether the bar stays open.
    pub fn show(&mut self, ui: &mut Ui, document: &mut Document) -> bool {
        let (selected, mut open) = (document.selection.range(), !ui.input(|input| input.key_pressed(Key::Escape)));
        let all = self.matches(document.text());
        ui.horizontal_wrapped(|ui| {
            let field = ui
                .add(TextEdit::singleline(&mut self.query).hint_text("Find").desired_width(150.0))
                .accessible_name("Find");
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if std::mem::take(&mut self.wants_focus) || entered {
                field.request_focus();
            }
            let backward = ui.button("Previous").clicked() || (entered && ui.input(|input| input.modifiers.shift));
            let forward = ui.button("Next").clicked() || entered;
            if field.changed() || backward || forward {
                self.go(document, if field.changed() || backward { selected.start } else { selected.end }, !backward);
            }
            ui.checkbox(&mut self.match_case, "Match case");
            ui.weak(
                all.iter()
                    .position(|found| *found == selected)
                    .map_or_else(|| format!("{} found", all.len()), |index| format!("{} of {}", index + 1, all.len())),
            );
        });
        ui.horizontal_wrapped(|ui| {
            ui.add(TextEdit::singleline(&mut self.replacement).hint_text("Replace with").desired_width(150.0))
                .accessible_name("Replace with");
            if ui.button("Replace").clicked() {
                if all.contains(&selected) {
                    document.replace(selected.clone(), &self.replacement);
                }
                self.go(document, document.selection.cursor, true);
            }
            if ui.button("Replace all").clicked() {
                let mut text = document.text().to_owned();
                all.iter().rev().for_each(|found| text.replace_range(found.clone(), &self.replacement));
                document.replace_all(&text);
            }
            open &= !ui.button("Close").clicked();
        });
        open
    }
}
