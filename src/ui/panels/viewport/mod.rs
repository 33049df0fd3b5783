//! The preview: the picture, the camera, and what is drawn over them.

mod captions;
mod gizmos;
mod light_gizmos;
mod projector;
mod toolbar;

use eframe::egui::emath::GuiRounding;
use eframe::egui::{self, Align2, Color32, Key, PointerButton, Rect, Response, Sense, Ui, WidgetInfo, vec2};
use glam::{UVec2, Vec2};

use self::gizmos::Gizmos;
use self::projector::Projector;
use super::widgets::{arrow_keys, caption, fitted, paint_picture, wipe};
use crate::limits;
use crate::scene::Camera;
use crate::ui::model::action::Action;
use crate::ui::model::clock::Clock;
use crate::ui::model::results::{Display, Results};
use crate::ui::model::scene_edit::SceneEdit;
use crate::ui::model::settings::Settings;
use crate::ui::model::viewport::Viewport;

const TOOLBAR_HEIGHT: f32 = 28.0;
/// An arrow key does what a drag of so many points does.
const KEY_STEP: f32 = 20.0;

pub fn show(
    ui: &mut Ui,
    viewport: &mut Viewport,
    results: &Results,
    edit: Option<&mut SceneEdit>,
    clock: &mut Clock,
    settings: &mut Settings,
) {
    // On whole pixels, so that each of the picture's lands on one of the screen's at any scale.
    let whole = ui.max_rect();
    let scale = ui.pixels_per_point();
    let rect = whole.with_max_y((whole.bottom() - TOOLBAR_HEIGHT).max(whole.top() + 1.0)).round_to_pixels(scale);
    let pixels = glam::vec2(rect.width() * scale, rect.height() * scale).round().as_uvec2();
    viewport.size = Some(pixels.clamp(UVec2::ONE, UVec2::splat(limits::IMAGE_SIDE)));

    let picture_rect = results.display.as_ref().map_or(rect, |display| fitted_to_pass(rect, display));
    let response = ui.interact(picture_rect, ui.scope_id().with("picture"), Sense::click_and_drag());
    let name = if results.why_stale().is_some() { "Stale picture" } else { "Picture" };
    response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Image, true, name));

    if let Some(display) = &results.display
        && let Some(edit) = edit
    {
        ui.scope(|ui| {
            ui.shrink_clip_rect(rect);
            picture(ui, viewport, picture_rect, display, settings.mark_nan);
            follow_mouse(&response, viewport, edit.actions);
            probe_marker(ui, viewport, picture_rect);
            let wiring = &edit.frame.whole;
            if wiring.uses_camera(edit.scene) || wiring.reads(|feed| feed.follows_camera()) {
                let mut camera = wiring.camera(edit.scene);
                steer(ui, &response, &mut camera);
                if camera != wiring.camera(edit.scene) {
                    edit.scene.camera = camera;
                }
            }
            if let Some((output, scale)) = &display.shown.pass {
                captions::shown_pass(ui, rect, output, *scale, &mut viewport.pass);
            } else if wiring.uses_camera(edit.scene) {
                handles(ui, viewport, response.rect, results, edit, settings.gizmos);
            }
        });
        let bar = Rect::from_min_max(egui::pos2(whole.left() + 6.0, rect.bottom()), whole.max);
        ui.scope_builder(egui::UiBuilder::new().max_rect(bar), |ui| toolbar::show(ui, viewport, edit, clock, settings));
    } else {
        // Filling the whole panel would take a software driver's time from the first picture.
        let filled = if results.awaits_first_picture() { Rect::from_min_size(rect.min, vec2(1.0, 1.0)) } else { rect };
        paint_picture(ui, viewport.blank(ui.ctx()), filled, 0.0, 1.0);
    }
    if response.has_focus() {
        ui.painter().rect_stroke(rect, 0.0, ui.visuals().selection.stroke, egui::StrokeKind::Inside);
    }
    captions::notices(ui, rect, results);
}

/// A target with a size of its own keeps its shape.
fn fitted_to_pass(rect: Rect, display: &Display) -> Rect {
    let Some((output, _)) = &display.shown.pass else { return rect };
    let offscreen = display.shown.frame.offscreens.iter().find(|offscreen| offscreen.name == output.pass);
    let Some(storage) = offscreen.map(|offscreen| &offscreen.storage).filter(|storage| !storage.is_cube) else {
        return rect;
    };
    fitted(vec2(storage.size.x as f32, storage.size.y as f32), rect)
}

fn picture(ui: &Ui, viewport: &mut Viewport, rect: Rect, display: &Display, mark_nan: bool) {
    paint_picture(ui, &display.texture, rect, 0.0, 1.0);
    if mark_nan && let Some(marks) = &viewport.non_finite_marks {
        paint_picture(ui, marks, rect, 0.0, 1.0);
    }
    if let Some(frozen) = &mut viewport.frozen {
        paint_picture(ui, &frozen.texture, rect, 0.0, frozen.wipe);
        wipe(ui, "Wipe between the frozen and the live picture", rect, &mut frozen.wipe);
        let foot = rect.lerp_inside(vec2(frozen.wipe, 1.0));
        caption(ui, foot + vec2(-6.0, -6.0), Align2::RIGHT_BOTTOM, "Frozen", Color32::WHITE);
        caption(ui, foot + vec2(6.0, -6.0), Align2::LEFT_BOTTOM, "Live", Color32::WHITE);
    }
    if let Some(legend) = &display.shown.legend {
        captions::legend(ui, rect, legend);
    }
}

fn share_of(rect: Rect, at: egui::Pos2) -> Vec2 {
    Vec2::from(<[f32; 2]>::from((at - rect.min) / rect.size())).clamp(Vec2::ZERO, Vec2::ONE)
}

fn follow_mouse(response: &Response, viewport: &mut Viewport, actions: &mut Vec<Action>) {
    // From the keyboard, it is the middle that is probed.
    let middle = (response.clicked() && !response.clicked_by(PointerButton::Primary)).then(|| response.rect.center());
    let Some(at) = middle.or(response.interact_pointer_pos()).or(response.hover_pos()) else { return };
    let share = share_of(response.rect, at);
    viewport.move_mouse(share, response.is_pointer_button_down_on());
    if response.clicked() {
        viewport.probe_at = Some(share);
        actions.push(Action::ShowProbe);
    }
}

fn probe_marker(ui: &Ui, viewport: &Viewport, rect: Rect) {
    let Some(share) = viewport.probe_at else { return };
    let at = rect.lerp_inside(vec2(share.x, share.y));
    ui.painter().circle_stroke(at, 4.5, (3.0, Color32::BLACK));
    ui.painter().circle_stroke(at, 4.5, (1.5, Color32::WHITE));
}

fn steer(ui: &Ui, response: &Response, camera: &mut Camera) {
    let keys = arrow_keys(ui, response);
    let moved = response.drag_delta() + KEY_STEP * keys;
    let drag = glam::vec2(-moved.x, moved.y);
    let shift = ui.input(|input| input.modifiers.shift);
    if response.has_focus() {
        let steps = ui.input(|input| input.num_presses(Key::PageUp) as i32 - input.num_presses(Key::PageDown) as i32);
        if steps != 0 {
            camera.zoom(1.15_f32.powi(steps));
        }
    }
    if drag != Vec2::ZERO {
        if (response.dragged_by(PointerButton::Primary) || keys != egui::Vec2::ZERO) && !shift {
            camera.orbit(drag * 0.008);
        } else {
            camera.pan(drag / response.rect.height());
        }
    }
    let zoom = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y * 0.002).exp());
    if response.hovered() && zoom != 1.0 {
        camera.zoom(zoom);
    }
}

fn handles(ui: &Ui, viewport: &Viewport, rect: Rect, results: &Results, edit: &mut SceneEdit, with_gizmos: bool) {
    let gizmos = Gizmos { ui, projector: &Projector::new(ui.painter(), rect, edit.scene.camera) };
    let hit = results.analysis.as_ref().and_then(|analysis| analysis.hit);
    if viewport.probe_at.is_some()
        && let Some(hit) = hit
    {
        gizmos.vectors(edit, hit.position, hit.normal);
    }
    if with_gizmos {
        gizmos.objects(edit);
        gizmos.object(edit);
        light_gizmos::show(&gizmos, edit);
        gizmos.uniforms(edit);
    }
}
