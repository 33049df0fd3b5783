//! Fills the docked panels, lending each only what it needs.

use eframe::egui::Ui;

use super::actions::Action;
use super::layout::{Layout, Pane};
use super::panels::gallery::Gallery;
use super::panels::inspect::Values;
use super::panels::{inspect, problems, scene, timeline, uniforms};
use super::session::Session;
use super::settings::Settings;
use super::studio::{self, Studio};
use super::viewport::Status;

pub fn show(
    ui: &mut Ui,
    layout: &mut Layout,
    session: &mut Session,
    gallery: &mut Gallery,
    settings: &mut Settings,
    actions: &mut Vec<Action>,
) {
    let (all_problems, stale, time) = (session.problems(), session.why_stale().cloned(), session.clock.time);
    let shown_scene = session.project.scene.at(time);
    let mut edited = shown_scene.clone();
    let Session { editor, clock, selection, viewport, lesson, display, insight, loading, .. } = session;
    let (frame, insight) = (display.as_ref().map(|display| &display.shown.frame), insight.as_ref());
    let title = |pane: Pane| {
        if pane == Pane::Problems && !all_problems.is_empty() {
            format!("Problems ({})", all_problems.len())
        } else {
            pane.title()
        }
    };
    layout.show(ui, &title, &mut |ui, pane| {
        let mut studio = frame.map(|frame| Studio { scene: &mut edited, frame, time, selection, actions });
        match (pane, &mut studio) {
            (Pane::Preview, _) => {
                let status =
                    Status { display: display.as_ref(), insight, stale: stale.as_ref(), loading: loading.as_ref() };
                viewport.show(ui, &status, studio.as_mut(), clock, settings);
            }
            (Pane::Editor, _) => editor.show(ui, &mut settings.code_size, &all_problems, insight.and_then(Values::of)),
            (Pane::Problems, _) => problems::show(ui, &all_problems, actions),
            (Pane::Gallery, _) => gallery.show(ui, &settings.lessons_folder, actions),
            (Pane::Lesson, _) => match lesson {
                Some(lesson) => lesson.show(ui, frame.map(|frame| &frame.wiring.program), stale.as_ref(), actions),
                None => drop(ui.weak("This project is not a lesson. Choose one under File, Start a lesson.")),
            },
            (_, None) => drop(ui.weak("This fills in once the shader has drawn a picture.")),
            (Pane::Uniforms, Some(studio)) => uniforms::show(ui, studio),
            (Pane::Scene, Some(studio)) => scene::show(ui, studio),
            (Pane::Timeline, Some(studio)) => timeline::show(ui, studio, clock),
            (Pane::Inspect, Some(studio)) => inspect::show(ui, insight, viewport, studio.actions),
        }
    });
    if let Some((frame, view)) = frame.zip(viewport.view(time, false)).filter(|_| edited != shown_scene) {
        let (scene, keyed) = studio::apply(&session.project.scene, shown_scene, edited, &frame.wiring, &view);
        session.project.scene = scene;
        clock.playing &= !keyed;
    }
}
