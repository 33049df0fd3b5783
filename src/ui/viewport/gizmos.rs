//! Handles in the preview for lights, objects and vector uniforms.

use eframe::egui::{self, Color32, CursorIcon, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2, WidgetInfo};
use glam::{Quat, Vec3};

use super::projector::Projector;
use crate::scene::settings::Handle;
use crate::scene::{Light, LightKind, Numbers};
use crate::ui::studio::{Studio, Tool};

/// How far from the origin a direction's handle floats.
const ORBIT: f32 = 1.35;
const AXIS_COLOURS: [Color32; 3] =
    [Color32::from_rgb(245, 90, 85), Color32::from_rgb(110, 215, 100), Color32::from_rgb(90, 155, 255)];

pub struct Gizmos<'a> {
    pub ui: &'a Ui,
    pub projector: &'a Projector,
}

fn tidy(vector: Vec3) -> Vec3 {
    (vector * 1000.0).round() / 1000.0
}

impl Gizmos<'_> {
    /// A handle that would be out of view waits at the edge, so that nothing gets lost.
    fn handle(&self, name: &str, world: Vec3, radius: f32, colour: Color32) -> Option<(Response, Pos2)> {
        let at = self.projector.rect.shrink(10.0).clamp(self.projector.screen(world)?);
        let response = self.ui.interact(
            Rect::from_center_size(at, Vec2::splat(2.0 * radius + 8.0)),
            egui::Id::unique(("gizmo", name)),
            Sense::click_and_drag(),
        );
        response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Button, true, name));
        let grown = if response.hovered() || response.dragged() { 2.0 } else { 0.0 };
        self.projector.painter.circle(at, radius + grown, colour, Stroke::new(1.5, Color32::from_black_alpha(200)));
        Some((response.on_hover_cursor(CursorIcon::Grab).on_hover_text(name), at))
    }

    fn drag_point(&self, response: &Response, point: &mut Vec3) {
        let moved = response.interact_pointer_pos().filter(|_| response.dragged());
        *point = moved
            .and_then(|at| self.projector.on_plane(at, *point, self.ui.input(|input| input.modifiers.shift)))
            .map_or(*point, tidy);
    }

    fn drag_direction(&self, response: &Response, outward: Vec3) -> Option<Vec3> {
        response
            .interact_pointer_pos()
            .filter(|_| response.dragged())
            .map(|at| tidy(self.projector.on_ball(at, ORBIT, outward)))
    }

    pub fn lights(&self, studio: &mut Studio) {
        let wiring = studio.wiring();
        let lights = wiring.lights(studio.scene).into_owned();
        let mut fed = wiring.families.assign(&lights).concat();
        if studio.scene.state.pass_per_light && !fed.is_empty() {
            fed = (0..lights.len()).collect();
        }
        for (index, before) in lights.into_iter().enumerate().filter(|(index, _)| fed.contains(index)) {
            let (mut light, selected) = (before, studio.selection.light == Some(index));
            if self.light(&format!("{} light {}", light.kind.label(), index + 1), &mut light, selected) {
                studio.selection.light = Some(index);
            }
            if light != before {
                wiring.lights_mut(studio.scene)[index] = light;
            }
        }
    }

    /// Returns whether it was touched.
    fn light(&self, name: &str, light: &mut Light, selected: bool) -> bool {
        let [r, g, b, _] = crate::render::picture::opaque(
            light.color / light.color.max_element().max(1e-3) * 0.7 + Vec3::new(0.3, 0.27, 0.1),
        );
        let (projector, colour, along) = (self.projector, Color32::from_rgb(r, g, b), light.unit_direction());
        let faint = Stroke::new(1.0, colour.gamma_multiply(if selected { 0.75 } else { 0.3 }));
        let place = if light.kind == LightKind::Directional { -along * ORBIT } else { light.position };
        match light.kind {
            LightKind::Directional => projector.arrow(place, place + 0.45 * along, colour),
            LightKind::Point if selected => [Vec3::Y, (projector.camera.eye - place).normalize_or(Vec3::Z)]
                .into_iter()
                .for_each(|normal| projector.circle(place, normal, light.reach(0.5), faint)),
            LightKind::Point => {}
            LightKind::Spot => self.cone(name, light, selected, faint),
        }
        let Some((response, at)) = self.handle(name, place, 6.0, colour) else { return false };
        for ray in (0..8)
            .map(|step| Vec2::angled(step as f32 * std::f32::consts::FRAC_PI_4))
            .filter(|_| light.kind != LightKind::Spot)
        {
            projector.painter.line_segment([at + 9.0 * ray, at + 12.0 * ray], Stroke::new(1.5, colour));
        }
        if selected {
            projector.painter.circle_stroke(at, 15.0, Stroke::new(1.0, Color32::WHITE));
        }
        match light.kind {
            LightKind::Directional => {
                light.direction = self.drag_direction(&response, -along).map_or(light.direction, |outward| -outward)
            }
            _ => self.drag_point(&response, &mut light.position),
        }
        response.clicked() || response.dragged()
    }

    /// The cone is drawn as far as the light is from the origin or, when selected, with its range marked on the axis.
    fn cone(&self, name: &str, light: &mut Light, selected: bool, stroke: Stroke) {
        let (along, length) = (light.unit_direction(), if selected { light.position.length().max(0.6) } else { 0.45 });
        let (mut aim, (u, v)) = (light.position + length * along, along.any_orthonormal_pair());
        let radius = |degrees: f32| length * degrees.clamp(0.0, 80.0).to_radians().tan();
        self.projector.circle(aim, along, radius(light.inner), Stroke { width: 1.8, ..stroke });
        self.projector.circle(aim, along, radius(light.outer), stroke);
        [u, -u, v, -v]
            .into_iter()
            .for_each(|side| self.projector.path([light.position, aim + side * radius(light.outer)], stroke));
        if !selected {
            return;
        }
        let halved = light.position + light.reach(0.5) * along;
        self.projector.path([light.position, halved], stroke);
        self.projector.circle(halved, along, 0.05, stroke);
        if let Some((response, _)) = self
            .handle(&format!("Aim of {}", name.to_lowercase()), aim, 4.5, Color32::WHITE)
            .filter(|(response, _)| response.dragged())
        {
            self.drag_point(&response, &mut aim);
            light.direction = tidy((aim - light.position).normalize_or(along));
        }
    }

    pub fn uniforms(&self, studio: &mut Studio) {
        let (interface, values) = (&studio.wiring().program.interface, &studio.draw().values);
        for (uniform, drawn) in
            interface.uniforms.iter().zip(values).filter(|(uniform, _)| uniform.shape.is_floats(3..=4))
        {
            let Some(handle) = studio.scene.handles.get(&uniform.path) else { continue };
            let mut numbers = studio
                .scene
                .values
                .get(&uniform.path)
                .filter(|stored| stored.0.len() == drawn.len())
                .cloned()
                .unwrap_or_else(|| Numbers(drawn.clone()));
            let (mut value, colour) = (numbers.vec3(), Color32::from_rgb(120, 220, 255));
            let outward = value.normalize_or(Vec3::Y);
            if *handle == Handle::Direction {
                self.projector.arrow(Vec3::ZERO, outward * (ORBIT - 0.05), colour);
            }
            let Some((response, at)) =
                self.handle(&uniform.path, if *handle == Handle::Point { value } else { outward * ORBIT }, 5.0, colour)
            else {
                continue;
            };
            self.projector.painter.text(
                at + egui::vec2(10.0, 0.0),
                egui::Align2::LEFT_CENTER,
                &uniform.path,
                egui::FontId::proportional(12.0),
                colour,
            );
            match handle {
                Handle::Point => self.drag_point(&response, &mut value),
                Handle::Direction => {
                    value = self
                        .drag_direction(&response, outward)
                        .map_or(value, |outward| outward * if value == Vec3::ZERO { 1.0 } else { value.length() })
                }
            }
            if response.dragged() {
                numbers.0.splice(..3, Numbers::of(&value.to_array()).0);
                studio.scene.values.insert(uniform.path.clone(), numbers);
            }
        }
    }

    pub fn object(&self, studio: &mut Studio) {
        let (index, tool) = (studio.object(), studio.selection.tool);
        let mut object = studio.scene.objects()[index].clone();
        let (centre, reach) = (object.position, 0.2 * self.projector.camera.eye.distance(object.position));
        for (axis, colour) in AXIS_COLOURS.into_iter().enumerate().filter(|_| tool != Tool::None) {
            let along = if tool == Tool::Scale { object.orientation() * Vec3::AXES[axis] } else { Vec3::AXES[axis] };
            // A ring's handle sits between the other two axes, and is dragged along the ring.
            let spoke = (Vec3::AXES[(axis + 1) % 3] + Vec3::AXES[(axis + 2) % 3]).normalize();
            let (tip, motion) = if tool == Tool::Rotate {
                (centre + reach * spoke, along.cross(spoke))
            } else {
                (centre + reach * along, along)
            };
            if tool == Tool::Rotate {
                self.projector.circle(centre, along, reach, Stroke::new(1.5, colour))
            } else {
                self.projector.path([centre, tip], Stroke::new(2.0, colour))
            }
            let Some((response, _)) = self.handle(&format!("{tool:?} {}", ["X", "Y", "Z"][axis]), tip, 5.5, colour)
            else {
                continue;
            };
            let on_screen = self
                .projector
                .screen(tip + 0.1 * motion)
                .zip(self.projector.screen(tip))
                .map_or(Vec2::ZERO, |(moved, still)| 10.0 * (moved - still));
            let distance = response.drag_delta().dot(on_screen) / on_screen.length_sq().max(400.0);
            match tool {
                _ if distance == 0.0 => continue,
                Tool::Rotate => {
                    object.set_orientation(Quat::from_axis_angle(along, distance / reach) * object.orientation())
                }
                Tool::Scale => object.scale[axis] *= (distance / reach).exp(),
                _ => object.position += distance * along,
            }
            studio.scene.objects_mut()[index] = object.clone();
        }
    }

    /// N, L, V, R and H at the probed point, for the selected light or else the first.
    pub fn vectors(&self, studio: &Studio, position: Vec3, normal: Vec3) {
        let lights = studio.wiring().lights(studio.scene);
        let light = studio.selection.light.and_then(|index| lights.get(index)).or(lights.first());
        let to_eye = (self.projector.camera.eye - position).normalize_or_zero();
        let mut vectors = vec![("N", normal, AXIS_COLOURS[2]), ("V", to_eye, Color32::WHITE)];
        if let Some(light) = light {
            let to_light = light.seen_from(position).normalize_or_zero();
            vectors.extend([
                ("L", to_light, Color32::GOLD),
                ("R", (-to_light).reflect(normal), AXIS_COLOURS[0]),
                ("H", (to_light + to_eye).normalize_or_zero(), AXIS_COLOURS[1]),
            ]);
        }
        for (name, vector, colour) in vectors {
            self.projector.arrow(position, position + 0.5 * vector, colour);
            if let Some(at) = self.projector.screen(position + 0.6 * vector) {
                let beside = if name == "V" { egui::vec2(12.0, 12.0) } else { Vec2::ZERO };
                crate::ui::widgets::caption(self.ui, at + beside, egui::Align2::CENTER_CENTER, name, colour);
            }
        }
    }
}
