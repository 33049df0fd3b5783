//! The Scene panel: lights, objects, the environment, and how things are drawn.

use eframe::egui::{CollapsingHeader, Ui};

use super::{lights, objects};
use crate::scene::environment::SKIES;
use crate::scene::settings::{Blend, Cull, Depth};
use crate::source::files::file_name;
use crate::ui::actions::Action;
use crate::ui::picker::Purpose;
use crate::ui::studio::Studio;
use crate::ui::widgets::{choice, colour, row, slider};

pub fn show(ui: &mut Ui, studio: &mut Studio) {
    CollapsingHeader::new("Lights").default_open(true).show(ui, |ui| lights::show(ui, studio));
    CollapsingHeader::new("Objects").show(ui, |ui| objects::show(ui, studio));
    CollapsingHeader::new("Environment").show(ui, |ui| environment(ui, studio));
    CollapsingHeader::new("Drawing").show(ui, |ui| drawing(ui, studio));
}

fn environment(ui: &mut Ui, studio: &mut Studio) {
    let settings = &mut studio.scene.environment;
    let current = if settings.faces.is_some() {
        "six faces".to_owned()
    } else {
        file_name(settings.image.as_deref().unwrap_or(SKIES[0]).as_ref())
    };
    row(ui, "Sky", |ui| {
        let menu = ui.menu_button(&current, |ui| {
            for sky in SKIES.into_iter().filter(|sky| ui.radio(current == *sky, *sky).clicked()) {
                (settings.image, settings.faces) = (Some(sky.to_owned()), None);
            }
            for (label, purpose) in
                [("An equirectangular image…", Purpose::Environment), ("Six faces…", Purpose::CubeFaces)]
            {
                studio.actions.extend(ui.button(label).clicked().then_some(Action::Pick(purpose)));
            }
        });
        menu.response.accessible_name("Sky");
        ui.checkbox(&mut settings.sky_box, "Show it as a sky box");
    });
    row(ui, "Background", |ui| colour(ui, "Background", &mut studio.scene.state.background));
    ui.weak("Cube samplers get the sky. Bind a vec3 to its harmonics or six-direction colours in the Uniforms panel.");
}

fn drawing(ui: &mut Ui, studio: &mut Studio) {
    let mut srgb = studio.wiring().srgb(studio.scene);
    let (state, field_of_view) = (&mut studio.scene.state, &mut studio.scene.camera.field_of_view);
    ui.checkbox(&mut state.pass_per_light, "One pass per light")
        .on_hover_text("Draws once for each light, and adds the passes together");
    ui.checkbox(&mut state.wireframe, "Wireframe");
    row(ui, "Depth test", |ui| {
        choice(
            ui,
            "Depth test",
            &mut state.depth,
            &[(Depth::Less, "Less"), (Depth::LessEqual, "Less or equal"), (Depth::Off, "Off")],
        );
        ui.checkbox(&mut state.depth_write, "Write depth");
    });
    row(ui, "Culling", |ui| {
        choice(
            ui,
            "Culling",
            &mut state.cull,
            &[(Cull::None, "None"), (Cull::Back, "Back faces"), (Cull::Front, "Front faces")],
        )
    });
    row(ui, "Blending", |ui| {
        choice(
            ui,
            "Blending",
            &mut state.blend,
            &[(Blend::None, "None"), (Blend::Alpha, "Alpha"), (Blend::Additive, "Additive")],
        )
    });
    row(ui, "Smooth edges", |ui| choice(ui, "Smooth edges", &mut state.msaa, &[(1, "Off"), (4, "4× MSAA")]));
    if ui.checkbox(&mut srgb, "sRGB output and colour images").changed() {
        state.srgb = Some(srgb);
    }
    if row(ui, "Field of view, °", |ui| slider(ui, "Field of view", field_of_view, (10.0, 120.0))) {
        *field_of_view = field_of_view.clamp(1.0, 170.0);
    }
}
