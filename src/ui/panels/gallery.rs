//! The list of lessons, each one click from a folder of the student's own.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use eframe::egui::{self, Sense, TextureHandle, Ui, WidgetInfo, vec2};

use crate::lesson::{self, Lesson};
use crate::render::Picture;
use crate::ui::actions::Action;
use crate::ui::picker::Purpose;
use crate::ui::widgets;

#[derive(Default)]
pub struct Gallery {
    /// Read when first shown.
    lessons: Option<Vec<Arc<Lesson>>>,
    /// None while one is being drawn.
    thumbnails: HashMap<String, Option<TextureHandle>>,
}

impl Gallery {
    fn lessons(&mut self) -> &mut Vec<Arc<Lesson>> {
        self.lessons.get_or_insert_with(|| lesson::built_in().to_vec())
    }

    pub fn add(&mut self, pack: Vec<Arc<Lesson>>) {
        self.lessons().retain(|known| pack.iter().all(|new| new.manifest.id != known.manifest.id));
        pack.iter().for_each(|lesson| drop(self.thumbnails.remove(&lesson.manifest.id)));
        self.lessons().splice(..0, pack);
    }

    /// Each is asked for once.
    pub fn wanted_thumbnails(&mut self) -> Vec<Arc<Lesson>> {
        let wanted: Vec<_> = self
            .lessons
            .iter()
            .flatten()
            .filter(|lesson| !self.thumbnails.contains_key(&lesson.manifest.id))
            .cloned()
            .collect();
        self.thumbnails.extend(wanted.iter().map(|lesson| (lesson.manifest.id.clone(), None)));
        wanted
    }

    pub fn take(&mut self, context: &egui::Context, id: String, picture: &Picture) {
        self.thumbnails.insert(id, Some(widgets::texture(context, picture)));
    }

    pub fn show(&mut self, ui: &mut Ui, folder: &Path, actions: &mut Vec<Action>) {
        ui.label("Click a lesson to start it, or to go on with it.");
        for lesson in self.lessons().clone() {
            let manifest = &lesson.manifest;
            let card = ui.scope_builder(egui::UiBuilder::new().sense(Sense::click()), |ui| {
                let fill = if ui.response().hovered() {
                    ui.visuals().widgets.hovered.weak_bg_fill
                } else {
                    ui.visuals().faint_bg_color
                };
                egui::Frame::new().fill(fill).corner_radius(5.0).inner_margin(5.0).show(ui, |ui| {
                    ui.set_width(ui.available_width());
                    ui.horizontal_top(|ui| {
                        let (_, rect) = ui.allocate_space(vec2(88.0, 66.0));
                        ui.painter().rect_filled(rect, 0.0, ui.visuals().extreme_bg_color);
                        self.thumbnails
                            .get(&manifest.id)
                            .into_iter()
                            .flatten()
                            .for_each(|texture| widgets::paint_picture(ui, texture, rect, 0.0, 1.0));
                        ui.vertical(|ui| {
                            ui.strong(&manifest.title);
                            ui.label(egui::RichText::new(&manifest.summary).size(12.0).weak());
                        });
                    });
                });
            });
            card.response.widget_info(|| {
                WidgetInfo::labeled(egui::accesskit::Role::Button, true, format!("Start {}", manifest.title))
            });
            actions.extend(
                card.response
                    .on_hover_cursor(egui::CursorIcon::PointingHand)
                    .clicked()
                    .then(|| Action::StartLesson(lesson.clone())),
            );
        }
        ui.weak(format!("Your copies go in {}", folder.display()));
        ui.horizontal_wrapped(|ui| {
            for (label, purpose) in
                [("Change the folder…", Purpose::LessonsFolder), ("Add a teacher's pack…", Purpose::Pack)]
            {
                actions.extend(ui.button(label).clicked().then_some(Action::Pick(purpose)));
            }
        });
    }
}
