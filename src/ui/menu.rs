//! The menu bar, and the shortcuts that it lists.

use eframe::egui::{self, Button, ThemePreference, Ui};

use super::actions::{Action, entries};
use super::layout::Pane;
use super::settings::Settings;
use crate::source::Dialect;

const MOUSE: [(&str, &str); 9] = [
    ("Orbit", "Drag in the preview"),
    ("Pan", "Right-drag, middle-drag or Shift-drag"),
    ("Zoom", "Scroll or pinch"),
    ("See a pixel's values", "Click it"),
    ("Move a light", "Drag it; with Shift, level with the floor"),
    ("Take a completion", "Tab"),
    ("Indent, unindent", "Tab, Shift+Tab"),
    ("Leave the editor", "Esc"),
    ("Go to a definition", "Ctrl-click, or Cmd-click"),
];

pub fn take_shortcuts(context: &egui::Context, actions: &mut Vec<Action>) {
    let mut entries = entries();
    // egui lets Ctrl+Z match Ctrl+Shift+Z, so the longer ones go first.
    entries.sort_by_key(|entry| !entry.shortcut.is_some_and(|shortcut| shortcut.modifiers.shift));
    let in_text_field = context.text_edit_focused();
    for entry in
        entries.into_iter().filter(|entry| !(in_text_field && matches!(entry.action, Action::Undo | Action::Redo)))
    {
        let presses = entry
            .shortcut
            .map_or(0, |keys| context.input_mut(|input| input.count_and_consume_key(keys.modifiers, keys.logical_key)));
        actions.extend(std::iter::repeat_n(entry.action, presses));
    }
}

pub fn show(ui: &mut Ui, settings: &mut Settings, actions: &mut Vec<Action>) {
    for menu in ["File", "Edit", "View", "Panels", "Help"] {
        ui.menu_button(menu, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for entry in entries().into_iter().filter(|entry| entry.menu == menu) {
                let keys = entry.shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
                actions.extend(ui.add(Button::new(entry.label).shortcut_text(keys)).clicked().then_some(entry.action));
            }
            if menu != "Help" {
                ui.separator();
            }
            match menu {
                "File" => recent(ui, settings, actions),
                "Edit" => drop(ui.checkbox(&mut settings.preview_while_typing, "Preview while typing")),
                "View" => appearance(ui, settings),
                "Panels" => actions
                    .extend(Pane::ALL.into_iter().filter(|pane| ui.button(pane.title()).clicked()).map(Action::Show)),
                _ => drop(ui.weak(concat!("Surfel ", env!("CARGO_PKG_VERSION")))),
            }
        });
    }
}

fn recent(ui: &mut Ui, settings: &Settings, actions: &mut Vec<Action>) {
    ui.weak("Recent");
    for recent in &settings.recent {
        if ui.button(recent.label()).on_hover_text(recent.file.display().to_string()).clicked() {
            actions.push(
                recent
                    .project()
                    .map_or_else(|| Action::Open(recent.shaders()), |project| Action::OpenProject(Box::new(project))),
            );
        }
    }
}

fn appearance(ui: &mut Ui, settings: &mut Settings) {
    for (theme, label) in [
        (ThemePreference::System, "The system's theme"),
        (ThemePreference::Dark, "Dark theme"),
        (ThemePreference::Light, "Light theme"),
    ] {
        ui.radio_value(&mut settings.theme, theme, label);
    }
    ui.horizontal(|ui| {
        ui.label("Size");
        [0.85, 1.0, 1.25, 1.5]
            .into_iter()
            .for_each(|zoom| drop(ui.selectable_value(&mut settings.zoom, zoom, format!("{:.0}%", zoom * 100.0))));
    });
}

pub fn shortcuts(ui: &mut Ui) {
    let keys = entries()
        .into_iter()
        .filter_map(|entry| Some((entry.label.trim_end_matches('…'), ui.ctx().format_shortcut(&entry.shortcut?))));
    let rows: Vec<(&str, String)> = MOUSE.into_iter().map(|(what, how)| (what, how.to_owned())).chain(keys).collect();
    egui::Grid::new("shortcuts").striped(true).show(ui, |ui| {
        for (what, how) in rows {
            ui.label(what);
            ui.strong(how);
            ui.end_row();
        }
    });
}

/// Names the language that the shaders are read as, and lets the user overrule that.
pub fn dialect(ui: &mut Ui, chosen: Option<Dialect>, drawn: Option<Dialect>, actions: &mut Vec<Action>) {
    let Some(current) = chosen.or(drawn) else { return };
    if current == Dialect::Wgsl {
        ui.weak(current.label());
        return;
    }
    let menu = ui.menu_button(current.label(), |ui| {
        for dialect in [None, Some(Dialect::OpenGl), Some(Dialect::Es), Some(Dialect::Vulkan)] {
            let label =
                dialect.map_or("Detect from the code".to_owned(), |dialect| format!("Read as {}", dialect.label()));
            actions.extend(ui.radio(chosen == dialect, label).clicked().then_some(Action::ChooseDialect(dialect)));
        }
    });
    menu.response.on_hover_text("The language decides which way is up, the depth range and sRGB. Click to change it.");
}
