//! Each sampler's image, and how it is sampled.

use std::sync::{Arc, Weak};

use eframe::egui::{self, Button, TextureHandle, Ui, vec2};
use glam::UVec2;

use crate::render::Picture;
use crate::render::picture::opaque;
use crate::scene::environment::SKIES;
use crate::scene::image::{Image, generated};
use crate::scene::settings::{ColorSpace, Filter, TextureSettings, Wrap};
use crate::ui::actions::Action;
use crate::ui::picker::Purpose;
use crate::ui::studio::Studio;
use crate::ui::widgets::{self, choice};

const SIDE: u32 = 64;

/// Kept for each sampler until its image changes.
fn thumbnail(ui: &Ui, sampler: &str, image: &Arc<Image>) -> TextureHandle {
    let id = egui::Id::unique(("thumbnail", sampler));
    let known = ui
        .data(|data| data.get_temp::<(Weak<Image>, TextureHandle)>(id))
        .filter(|(old, _)| old.as_ptr() == Arc::as_ptr(image));
    known.map(|(_, texture)| texture).unwrap_or_else(|| {
        let share = |index: u32| (index as f32 + 0.5) / SIDE as f32;
        let pixels = (0..SIDE * SIDE)
            .map(|index| opaque(image.sample(share(index % SIDE), share(index / SIDE)).truncate()))
            .collect();
        let texture = widgets::texture(ui.ctx(), &Picture { size: UVec2::splat(SIDE), pixels });
        ui.data_mut(|data| data.insert_temp(id, (Arc::downgrade(image), texture.clone())));
        texture
    })
}

pub fn show(ui: &mut Ui, studio: &mut Studio) {
    for (texture, bound) in studio.wiring().program.interface.textures.iter().zip(&studio.draw().textures) {
        let path = &texture.path;
        let before = studio.scene.textures.get(path).cloned().unwrap_or_default();
        let mut settings = before.clone();
        let browse = Action::Pick(Purpose::Texture { sampler: path.clone() });
        ui.horizontal(|ui| {
            let picture = egui::Image::new((thumbnail(ui, path, &bound.layers[0]).id(), vec2(42.0, 42.0)));
            if ui
                .add(Button::image(picture).frame(false))
                .accessible_name(format!("Choose a file for {path}"))
                .on_hover_text("Choose a file")
                .clicked()
            {
                studio.actions.push(browse.clone());
            }
            ui.vertical(|ui| {
                ui.horizontal(|ui| {
                    ui.label(path);
                    let menu = ui.menu_button(crate::source::files::file_name(bound.label.as_ref()), |ui| {
                        studio.actions.extend(ui.button("A file…").clicked().then_some(browse));
                        image_list(ui, &mut settings, texture.kind.is_cube());
                    });
                    menu.response.accessible_name(format!("Image of {path}"));
                    if before != TextureSettings::default()
                        && ui.add(Button::new("↺").frame(false)).accessible_name(format!("Reset {path}")).clicked()
                    {
                        settings = TextureSettings::default();
                    }
                });
                ui.horizontal_wrapped(|ui| sampling(ui, path, &mut settings, texture.kind.is_cube()));
            });
        });
        if settings != before {
            studio.scene.textures.insert(path.clone(), settings);
            studio.scene.textures.retain(|_, settings| *settings != TextureSettings::default());
        }
    }
}

fn image_list(ui: &mut Ui, settings: &mut TextureSettings, is_cube: bool) {
    let names = if is_cube {
        ["environment", "irradiance"].iter().chain(&SKIES).map(|name| (*name).to_owned()).collect()
    } else {
        generated::names()
    };
    egui::ScrollArea::vertical().max_height(280.0).show(ui, |ui| {
        ui.radio_value(&mut settings.image, None, "By the sampler's name");
        names.into_iter().for_each(|name| drop(ui.radio_value(&mut settings.image, Some(name.clone()), name)));
    });
}

fn sampling(ui: &mut Ui, path: &str, settings: &mut TextureSettings, is_cube: bool) {
    choice(
        ui,
        &format!("Filter of {path}"),
        &mut settings.filter,
        &[(Filter::Nearest, "Nearest"), (Filter::Linear, "Linear"), (Filter::Mipmap, "Mipmaps")],
    );
    if !is_cube {
        choice(
            ui,
            &format!("Wrapping of {path}"),
            &mut settings.wrap,
            &[(Wrap::Repeat, "Repeat"), (Wrap::Clamp, "Clamp"), (Wrap::Mirror, "Mirror")],
        );
        let spaces =
            [(ColorSpace::Automatic, "Auto colour"), (ColorSpace::Srgb, "sRGB"), (ColorSpace::Linear, "Linear data")];
        choice(ui, &format!("Colour space of {path}"), &mut settings.color_space, &spaces);
        ui.checkbox(&mut settings.flip, "Flip");
    }
}
