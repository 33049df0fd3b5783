//! What panels, menus and keys ask the application to do.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{Key, KeyboardShortcut, Modifiers};

use super::editor;
use super::layout::Pane;
use super::picker::Purpose;
use crate::lesson::Lesson;
use crate::project::Project;
use crate::source::Dialect;

#[derive(Clone, Debug)]
pub enum Action {
    Open(Vec<PathBuf>),
    OpenProject(Box<Project>),
    OpenExample,
    AskForPath,
    ListPrograms,
    Pick(Purpose),
    StartLesson(Arc<Lesson>),
    AskToResetFile,
    ResetFile,
    Save,
    Export,
    SavePicture,
    Quit,
    Reload,
    ChooseDialect(Option<Dialect>),
    Undo,
    Redo,
    Edit(editor::Command),
    ZoomCode(f32),
    Jump { file: PathBuf, line: u32, column: u32 },
    JumpToStep(usize),
    Show(Pane),
    ResetLayout,
    TogglePlay,
    Pause,
    ResetCamera,
    ToggleFreeze,
    ShowShortcuts,
}

pub struct Entry {
    pub menu: &'static str,
    pub label: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
    pub action: Action,
}

/// The menus are made from this list, so no shortcut can be missing from them.
pub fn entries() -> Vec<Entry> {
    let entry = |menu, label, shortcut, action| Entry { menu, label, shortcut, action };
    let with = |modifiers, key| Some(KeyboardShortcut::new(modifiers, key));
    let (command, shifted, plain) = (
        |key| with(Modifiers::COMMAND, key),
        |key| with(Modifiers::COMMAND | Modifiers::SHIFT, key),
        |key| with(Modifiers::NONE, key),
    );
    vec![
        entry("File", "Open shaders or a project…", command(Key::O), Action::Pick(Purpose::Shaders)),
        entry("File", "Open a folder…", shifted(Key::O), Action::Pick(Purpose::Folder)),
        entry("File", "Open by typing a path…", command(Key::L), Action::AskForPath),
        entry("File", "Other programs in this folder…", None, Action::ListPrograms),
        entry("File", "Start a lesson…", command(Key::N), Action::Show(Pane::Gallery)),
        entry("File", "Open the example", None, Action::OpenExample),
        entry("File", "Save", command(Key::S), Action::Save),
        entry("File", "Reload", plain(Key::F3), Action::Reload),
        entry("File", "Export the hand-in…", command(Key::E), Action::Export),
        entry("File", "Save a picture or animation…", command(Key::P), Action::SavePicture),
        entry("File", "Quit", command(Key::Q), Action::Quit),
        entry("Edit", "Undo", command(Key::Z), Action::Undo),
        entry("Edit", "Redo", shifted(Key::Z), Action::Redo),
        entry("", "Redo", command(Key::Y), Action::Redo),
        entry("Edit", "Find and replace", command(Key::F), Action::Edit(editor::Command::Find)),
        entry("Edit", "Toggle comment", command(Key::Slash), Action::Edit(editor::Command::ToggleComment)),
        entry("Edit", "Complete", with(Modifiers::CTRL, Key::Space), Action::Edit(editor::Command::Complete)),
        entry("Edit", "Go to definition", plain(Key::F12), Action::Edit(editor::Command::GoToDefinition)),
        entry("View", "Play or pause", plain(Key::F5), Action::TogglePlay),
        entry("View", "Reset the camera", plain(Key::F6), Action::ResetCamera),
        entry("View", "Freeze the picture, or let it go", plain(Key::F7), Action::ToggleFreeze),
        entry("View", "Larger code", command(Key::Plus), Action::ZoomCode(1.0)),
        entry("", "Larger code", command(Key::Equals), Action::ZoomCode(1.0)),
        entry("View", "Smaller code", command(Key::Minus), Action::ZoomCode(-1.0)),
        entry("Panels", "Reset the layout", None, Action::ResetLayout),
        entry("Help", "Keys and mouse", plain(Key::F1), Action::ShowShortcuts),
    ]
}
