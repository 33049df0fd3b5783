//! Fills the docked panels, lending each only what it needs.

use eframe::egui::Ui;

use super::{
    docking, editor, gallery, inspect, lesson, passes, problems, programs, scene, timeline, uniforms, viewport,
};
use crate::ui::model::dock::Pane;
use crate::ui::model::probed_values::ProbedValues;
use crate::ui::model::scene_edit::{self, SceneEdit};
use crate::ui::model::session::Session;
use crate::ui::model::state::State;

pub fn show(ui: &mut Ui, state: &mut State) {
    let State { layout, session, gallery, settings, actions, workspace, drafts, .. } = state;
    let Some(session) = session else {
        let text = match workspace {
            Some(workspace) => format!("Looking for programs in {}…", workspace.root.display()),
            None => "Drop shaders here, or open them from the File menu.".to_owned(),
        };
        ui.centered_and_justified(|ui| ui.label(text));
        return;
    };
    let all_problems = session.problems();
    let Session { project, editor, clock, selection, viewport, lesson, results, .. } = session;
    let time = clock.time;
    let shown_scene = project.scene.at(time);
    let mut edited_scene = shown_scene.clone();
    let analysis = results.analysis.as_ref();
    let title = |pane: Pane| {
        if pane == Pane::Problems && !all_problems.is_empty() {
            format!("Problems ({})", all_problems.len())
        } else {
            pane.title()
        }
    };
    let idle = all_problems.is_empty().then_some(Pane::Problems);
    docking::show(ui, layout, idle, &title, &mut |ui, pane| {
        let is_about_the_picture = matches!(pane, Pane::Preview | Pane::Passes | Pane::Inspect);
        let frame = if is_about_the_picture { results.frame() } else { results.frame_to_edit() };
        let mut edit = frame.map(|frame| SceneEdit { scene: &mut edited_scene, frame, time, selection, actions });
        match (pane, &mut edit) {
            (Pane::Preview, edit) => viewport::show(ui, viewport, results, edit.as_mut(), clock, settings),
            (Pane::Editor, _) => {
                let values = analysis.and_then(ProbedValues::of);
                editor::show(ui, editor, &mut settings.code_size, &all_problems, values);
            }
            (Pane::Problems, _) => problems::show(ui, &all_problems, actions),
            (Pane::Gallery, _) => gallery::show(ui, gallery, settings, actions),
            (Pane::Programs, _) => {
                let open = programs::Open { project, results, unsaved: drafts.unsaved() };
                programs::show(ui, workspace.as_mut(), &open, actions);
            }
            (Pane::Lesson, _) => lesson::show(ui, lesson.as_mut(), results, actions),
            (_, None) => {
                ui.weak("This fills in once the shader has drawn a picture.");
            }
            (Pane::Uniforms, Some(edit)) => uniforms::show(ui, edit, lesson.is_some()),
            (Pane::Scene, Some(edit)) => scene::show(ui, edit),
            (Pane::Passes, Some(edit)) => passes::show(ui, edit, results, viewport, project.folder()),
            (Pane::Timeline, Some(edit)) => timeline::show(ui, edit, clock),
            (Pane::Inspect, Some(edit)) => inspect::show(ui, analysis, viewport, edit.actions),
        }
    });
    if edited_scene != shown_scene
        && let Some(frame) = results.frame_to_edit()
        && let Some(view) = viewport.view(time, false)
    {
        let (scene, set_keyframe) = scene_edit::apply(&project.scene, shown_scene, edited_scene, &frame.wiring, &view);
        project.scene = scene;
        if set_keyframe {
            clock.playing = false;
        }
    }
}
