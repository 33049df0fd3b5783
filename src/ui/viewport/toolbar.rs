//! The row of controls under the preview.

use eframe::egui::{self, Button, DragValue, Slider, SliderClamping, Ui};

use super::Viewport;
use crate::ui::actions::Action;
use crate::ui::clock::Clock;
use crate::ui::settings::Settings;
use crate::ui::studio::Studio;

pub fn show(ui: &mut Ui, viewport: &Viewport, studio: &mut Studio, clock: &mut Clock, settings: &mut Settings) {
    ui.horizontal_centered(|ui| {
        if ui.add(Button::new(if clock.playing { "Pause" } else { "Play" }).min_size(egui::vec2(48.0, 0.0))).clicked() {
            studio.actions.push(Action::TogglePlay);
        }
        let timeline = &studio.scene.timeline;
        let mut local = timeline.local_time(clock.time);
        ui.spacing_mut().slider_width = (ui.available_width() - 270.0).max(30.0);
        if ui
            .add(Slider::new(&mut local, 0.0..=timeline.duration).clamping(SliderClamping::Never).show_value(false))
            .accessible_name("Time")
            .changed()
        {
            (clock.time, clock.playing) = (local, false);
        }
        if ui
            .add_sized([56.0, 18.0], DragValue::new(&mut clock.time).speed(0.02).fixed_decimals(2).suffix(" s"))
            .accessible_name("Time in seconds")
            .changed()
        {
            clock.playing = false;
        }
        crate::ui::panels::objects::mesh_menu(ui, studio);
        let menu =
            egui::containers::menu::MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        egui::containers::menu::MenuButton::new("Show").config(menu).ui(ui, |ui| {
            let Settings { overlays, gizmos, mark_nan, .. } = settings;
            let boxes = [
                (gizmos, "Lights and handles"),
                (&mut overlays.grid, "Grid"),
                (&mut overlays.normals, "Normals"),
                (&mut overlays.tangents, "Tangents"),
                (&mut overlays.uvs, "UVs"),
                (mark_nan, "NaN and infinite pixels"),
            ];
            boxes.into_iter().for_each(|(shown, label)| drop(ui.checkbox(shown, label)));
        });
        if ui
            .add(Button::new("Freeze").selected(viewport.frozen.is_some()))
            .on_hover_text("Keep this picture, to compare with what comes next")
            .clicked()
        {
            studio.actions.push(Action::ToggleFreeze);
        }
    });
}
