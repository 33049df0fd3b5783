//! The value of each uniform for one draw.

use chrono::{Datelike, Timelike};
use glam::camera::rh::proj;
use glam::{Mat4, Vec2, Vec3, Vec4, vec4};

use super::clip_space::{self, dialect_from_opengl};
use super::conventions::Settled;
use super::evidence::Clue;
use super::evidence::shadow_use::factor;
use super::lens::{Bounds, Lens};
use super::name::{is_fixed_light, last_index};
use super::needs::Shadow;
use super::view::View;
use super::wiring::Wiring;
use crate::compile::interface::{Shape, Uniform};
use crate::scene::conventions::{ConeUnit, Pointing, Space};
use crate::scene::environment::Environment;
use crate::scene::feed::Feed;
use crate::scene::mesh::built_in;
use crate::scene::object::Material;
use crate::scene::passes::Draws;
use crate::scene::{Light, LightKind, Object, Scene, camera};
use crate::source::Dialect;

#[derive(Clone)]
pub struct Inputs<'a> {
    pub wiring: &'a Wiring,
    pub scene: &'a Scene,
    pub view: &'a View,
    pub object: &'a Object,
    /// The object's and the mesh's own, without the defaults.
    pub material: Material,
    /// One for each texture, once they are bound.
    pub texture_sizes: Vec<Vec2>,
    pub lights: &'a [Light],
    pub assigned: Vec<Vec<usize>>,
    pub conventions: Settled,
    pub environment: Option<&'a Environment>,
    pub lens: Lens,
    /// The target's rows run the other way than the dialect's do, so the projection turns the picture over.
    pub is_flipped: bool,
    /// What a light's point of view is fitted to.
    pub bounds: Bounds,
    /// In the passes after the first, light that belongs to no one lamp is left out, or it would add up.
    pub later_pass: bool,
}

impl Wiring {
    pub fn inputs<'a>(
        &'a self,
        scene: &'a Scene,
        view: &'a View,
        object: &'a Object,
        lights: &'a [Light],
    ) -> Inputs<'a> {
        Inputs {
            wiring: self,
            scene,
            view,
            object,
            material: object.material.clone(),
            texture_sizes: Vec::new(),
            lights,
            assigned: self.families.assign(lights),
            conventions: self.inferred.with(scene.conventions),
            environment: None,
            lens: Lens::of_camera(&scene.camera, view.aspect()),
            is_flipped: false,
            bounds: Bounds::default(),
            later_pass: false,
        }
    }
}

fn number(value: f32) -> Vec4 {
    Vec4::splat(value)
}

impl Inputs<'_> {
    /// The scene's or the object's own value, where there is one of the right size.
    pub fn stored(&self, uniform: &Uniform) -> Option<&Vec<f64>> {
        let stored =
            [&self.object.values, &self.scene.values].into_iter().filter_map(|values| values.get(&uniform.path));
        stored.map(|numbers| &numbers.0).find(|numbers| numbers.len() == uniform.shape.count())
    }

    pub fn value(&self, index: usize) -> Vec<f64> {
        let uniform = &self.wiring.program.interface.uniforms[index];
        let feed = self.wiring.feeds[index];
        if self.later_pass && (feed == Feed::Emission || feed.is_ambient()) {
            return [0.0, 0.0, 0.0, 1.0][..uniform.shape.count()].to_vec();
        }
        self.stored(uniform).cloned().unwrap_or_else(|| self.automatic(index))
    }

    /// Whether the scene has its own value for a feed, which beats a literal of the host program.
    pub(super) fn overrules_literal(&self, feed: Feed) -> bool {
        // A count's literal only says how many lights the scene starts with.
        feed == Feed::LightCount || self.material.sets(feed)
    }

    /// The value that the uniform has when left alone.
    pub fn automatic(&self, index: usize) -> Vec<f64> {
        let Shape { rows, columns, .. } = self.wiring.program.interface.uniforms[index].shape;
        let Clue { feed, shaping, .. } = *self.wiring.clue(index);
        let start = self.wiring.start(index);
        if !start.is_empty() && !self.overrules_literal(feed) {
            let gain = |(row, number): (usize, &f64)| if row < 3 { number * f64::from(shaping.gain) } else { *number };
            return start.iter().enumerate().map(gain).collect();
        }
        let matrix = if columns == 1 {
            Mat4 { x_axis: self.shaped_vector(feed, index), ..Mat4::ZERO }
        } else if feed.is_light() {
            let first = self.shaped_vector(feed, index);
            let other = if feed.places_light() { first } else { Vec4::ZERO };
            Mat4::from_cols(first, other, other, other)
        } else if shaping.transposed {
            self.matrix(feed, index).transpose()
        } else {
            self.matrix(feed, index)
        };
        let column = |column: usize| matrix.col(column).to_array().into_iter().take(rows as usize);
        (0..columns as usize).flat_map(column).map(f64::from).collect()
    }

    fn shaped_vector(&self, feed: Feed, index: usize) -> Vec4 {
        let shaping = self.wiring.clue(index).shaping;
        let factor = self.wiring.factors[index].map_or(Vec4::ONE, |factor| self.material(factor));
        // A position has its gain from the world's origin, before it goes into the shader's space.
        let gain = if feed == Feed::LightPosition { 1.0 } else { shaping.gain };
        let vector = self.vector(feed, index) * factor * Vec3::splat(shaping.scale * gain).extend(1.0);
        shaping.component.map_or(vector, |component| number(vector[component]))
    }

    /// The quad fills the picture, whatever the camera does. A pass over the screen may still read the camera.
    fn ignores_camera(&self) -> bool {
        let wiring = self.wiring;
        match wiring.needs.draws {
            None => wiring.mesh_name(self.object) == built_in::QUAD && wiring.reads(Feed::projects),
            Some(draws) => draws == Draws::Screen && wiring.needs.lays_screen_out,
        }
    }

    fn view_from_world(&self) -> Mat4 {
        if self.ignores_camera() { Mat4::IDENTITY } else { self.lens.view_from_world }
    }

    fn projection_of(&self, lens: &Lens) -> Mat4 {
        let flip = if self.is_flipped && *lens == self.lens { -1.0 } else { 1.0 };
        Mat4::from_scale(Vec3::new(1.0, flip, 1.0))
            * dialect_from_opengl(self.wiring.program.dialect)
            * lens.clip_from_view
    }

    fn world_from_object(&self) -> Mat4 {
        if self.wiring.draws_objects() { self.object.world_from_object() } else { Mat4::IDENTITY }
    }

    /// What projects that bind by names and have no passes were stored with.
    fn unfitted_light_lens(&self) -> Lens {
        let light = self.lights.first().copied().unwrap_or_default();
        let from = match light.kind {
            LightKind::Directional => -light.unit_direction(),
            _ => light.position.normalize_or(Vec3::Y),
        };
        Lens {
            view_from_world: camera::look_at(5.0 * from, Vec3::ZERO),
            clip_from_view: proj::opengl::orthographic(-2.5, 2.5, -2.5, 2.5, 1.0, 9.0),
            ..self.lens
        }
    }

    fn light_lens(&self, uniform: usize) -> Lens {
        let wiring = self.wiring;
        let shadows = &wiring.needs.shadows;
        match shadows.iter().find(|shadow| shadow.usage.matrices.contains(&uniform)).or(shadows.first()) {
            _ if self.lens.is_of_light => self.lens,
            Some(shadow) => shadow.lens(&wiring.families, self.lights, self.bounds),
            None => match self.scene.passes.iter().find_map(|pass| pass.from.light()) {
                Some(number) => Shadow::of_listed_light(number).lens(&wiring.families, self.lights, self.bounds),
                None => self.unfitted_light_lens(),
            },
        }
    }

    fn shadow_matrix(&self, feed: Feed, uniform: usize) -> Mat4 {
        let whole = factor::LIGHT_VIEW | factor::LIGHT_PROJECTION;
        let usual = if feed == Feed::ShadowModelViewProjection { whole | factor::MODEL } else { whole };
        let factors = self.wiring.clue(uniform).shaping.shadow_factors.unwrap_or(usual);
        let lens = self.light_lens(uniform);
        let all = [
            (factor::BIAS, clip_space::texture_from_clip(self.wiring.program.dialect)),
            (factor::LIGHT_PROJECTION, self.projection_of(&lens)),
            (factor::LIGHT_VIEW, lens.view_from_world),
            (factor::MODEL, self.world_from_object()),
            (factor::INVERSE_VIEW, self.lens.view_from_world.inverse()),
        ];
        let starts_in_eye_space =
            self.wiring.needs.is_in_eye_space && !self.wiring.reads(|feed| feed == Feed::InverseView);
        let undoes_view = starts_in_eye_space && factors & factor::LIGHT_VIEW != 0;
        let factors = if undoes_view { factors | factor::INVERSE_VIEW } else { factors };
        all.iter().filter(|(factor, _)| factors & factor != 0).map(|(_, matrix)| matrix).product()
    }

    /// A stage that sets `gl_Layer` has an array of matrices, one for each face of a cube.
    fn for_layer(&self, uniform: usize) -> Option<Self> {
        let program = &self.wiring.program;
        let face =
            last_index(&program.interface.uniforms[uniform].path).filter(|face| *face < 6 && program.has_layers())?;
        let lens = Lens { is_of_light: self.lens.is_of_light, ..Lens::of_cube_face(self.lens.eye, face) };
        (lens != self.lens).then(|| Self { lens, ..self.clone() })
    }

    fn matrix(&self, feed: Feed, uniform: usize) -> Mat4 {
        if let Some(of_face) = self.for_layer(uniform) {
            return of_face.matrix(feed, uniform);
        }
        let model = self.world_from_object();
        let view = self.view_from_world();
        let projection = if self.ignores_camera() { Mat4::IDENTITY } else { self.projection_of(&self.lens) };
        match feed {
            Feed::Model => model,
            Feed::View => view,
            Feed::Projection => projection,
            Feed::ModelView => view * model,
            Feed::ViewProjection => projection * view,
            Feed::ModelViewProjection => projection * view * model,
            Feed::InverseModel => model.inverse_or_zero(),
            Feed::InverseView => view.inverse_or_zero(),
            Feed::InverseProjection => projection.inverse_or_zero(),
            Feed::InverseModelView => (view * model).inverse_or_zero(),
            Feed::InverseViewProjection => (projection * view).inverse_or_zero(),
            Feed::InverseModelViewProjection => (projection * view * model).inverse_or_zero(),
            Feed::NormalWorld => model.inverse_or_zero().transpose(),
            Feed::NormalEye => (view * model).inverse_or_zero().transpose(),
            Feed::ShadowViewProjection | Feed::ShadowModelViewProjection => self.shadow_matrix(feed, uniform),
            Feed::Viewport => {
                let half = self.view.size.as_vec2() / 2.0;
                Mat4::from_translation(half.extend(0.0)) * Mat4::from_scale(half.extend(1.0))
            }
            _ => Mat4::IDENTITY,
        }
    }

    fn vector(&self, feed: Feed, index: usize) -> Vec4 {
        let camera = &self.scene.camera;
        let size = self.view.size.as_vec2();
        let axis = |row: usize| self.lens.view_from_world.row(row).with_w(0.0);
        match feed {
            Feed::Eye if self.conventions.eye_is_in_world => self.lens.eye.extend(1.0),
            Feed::Eye => self.in_light_space(self.lens.eye.extend(1.0)),
            Feed::Target => camera.target.extend(1.0),
            Feed::Right => axis(0),
            Feed::Up => axis(1),
            Feed::Forward => -axis(2),
            Feed::Near => number(self.lens.near),
            Feed::Far => number(self.lens.far),
            Feed::HalfWidth => number(self.lens.near / self.lens.clip_from_view.x_axis.x),
            Feed::HalfHeight => number(self.lens.near / self.lens.clip_from_view.y_axis.y),
            Feed::Resolution => vec4(size.x, size.y, 1.0, 1.0),
            Feed::Aspect => number(size.x / size.y),
            Feed::Time => number(self.view.time),
            Feed::TimeStep => number(1.0 / 60.0),
            Feed::FrameNumber => number(self.view.frame.map_or((self.view.time * 60.0).floor(), |frame| frame as f32)),
            Feed::FirstPass => number(f32::from(!self.later_pass)),
            Feed::Mouse => self.mouse(),
            Feed::Date => date(),
            Feed::TextureSize => (self.texture_size(index), 1.0, 1.0).into(),
            Feed::TexelSize => (self.texture_size(index).recip(), self.texture_size(index)).into(),
            Feed::LightCount => number(self.wiring.families.count(index, &self.assigned) as f32),
            Feed::Ambient => self.scene.ambient.unwrap_or(Scene::AMBIENT).extend(1.0),
            _ if feed.is_light() => self.light(feed, index),
            _ if feed.is_material() => self.material(feed),
            _ => self.environment.map_or(Vec3::ZERO, |environment| surroundings(environment, feed)).extend(1.0),
        }
    }

    fn texture_size(&self, index: usize) -> Vec2 {
        self.texture_sizes.get(self.wiring.clue(index).partner.unwrap_or(0)).copied().unwrap_or(Vec2::ONE)
    }

    /// As Shadertoy has it: the position in pixels, then where the button went down, negative once it is up.
    fn mouse(&self) -> Vec4 {
        let Some(mouse) = self.view.mouse else { return Vec4::ZERO };
        let bottom_up = self.wiring.program.dialect.is_opengl();
        let pixels = |share: glam::Vec2| {
            share.with_y(if bottom_up { 1.0 - share.y } else { share.y }) * self.view.size.as_vec2()
        };
        let now = if self.wiring.program.dialect == Dialect::Shadertoy { mouse.dragged_to } else { mouse.at };
        (pixels(now), pixels(mouse.pressed_at) * if mouse.down { 1.0 } else { -1.0 }).into()
    }

    fn in_light_space(&self, world: Vec4) -> Vec4 {
        let view = if self.wiring.needs.draws.is_some() { self.lens.view_from_world } else { self.view_from_world() };
        if self.conventions.space == Space::Eye { view * world } else { world }
    }

    /// The way that a light's direction points in this uniform.
    pub(super) fn pointing(&self, index: usize) -> Pointing {
        let is_spot = self.wiring.families.slots[index].is_some_and(|(family, slot)| {
            let kind = self.assigned[family].get(slot).map(|light| self.lights[*light].kind);
            kind == Some(LightKind::Spot) || self.wiring.families.all[family].kind == Some(LightKind::Spot)
        });
        if is_spot { self.conventions.spot_axis } else { self.conventions.direction }
    }

    /// A light that has no colour to turn down is put far beyond a real one, where it fades or joins that one.
    fn missing_light(&self, family: usize, slot: usize) -> Light {
        const FAR: f32 = 1e4;
        let assigned = &self.assigned[family];
        if assigned.is_empty() || self.wiring.families.all[family].can_be_dark() || !self.wiring.binds_by_use() {
            return Light::dark();
        }
        let real = self.lights[assigned[slot % assigned.len()]];
        Light { position: real.position * FAR, direction: real.direction, ..Light::dark() }
    }

    fn light(&self, feed: Feed, index: usize) -> Vec4 {
        let Some((family, slot)) = self.wiring.families.slots[index] else { return Vec4::ZERO };
        let uniform = &self.wiring.program.interface.uniforms[index];
        let found = self.assigned[family].get(slot).map(|light| self.lights[*light]);
        let light = found.unwrap_or_else(|| self.missing_light(family, slot));
        let family = &self.wiring.families.all[family];
        let colour = light.color * if family.has(Feed::LightIntensity) { 1.0 } else { light.intensity };
        let cone = |degrees: f32| match self.conventions.cone {
            ConeUnit::Cosine => degrees.to_radians().cos(),
            ConeUnit::Radians => degrees.to_radians(),
            ConeUnit::Degrees => degrees,
        };
        match feed {
            Feed::LightKind => number(self.wiring.kind_codes()[light.kind as usize]),
            Feed::LightOn => number(f32::from(found.is_some())),
            Feed::LightSelector => Vec3::AXES[light.kind as usize].extend(1.0),
            Feed::LightPosition if self.conventions.position_is_direction => {
                let way = light.seen_from(Vec3::ZERO);
                self.in_light_space(
                    if self.conventions.needs_unit_length { way.normalize_or_zero() } else { way }.extend(0.0),
                )
            }
            Feed::LightPosition => {
                self.in_light_space((light.position * self.wiring.clue(index).shaping.gain).extend(1.0))
            }
            Feed::LightDirection => {
                let sign = if self.pointing(index) == Pointing::ToLight { -1.0 } else { 1.0 };
                self.in_light_space((light.unit_direction() * sign).extend(0.0))
            }
            Feed::LightHalfVector => {
                let halfway = light.position.normalize_or_zero() + self.scene.camera.eye.normalize_or_zero();
                self.in_light_space(halfway.normalize_or_zero().extend(0.0))
            }
            Feed::LightColor => colour.extend(1.0),
            Feed::LightAmbient => (colour * light.ambient).extend(1.0),
            Feed::LightIntensity => number(light.intensity),
            Feed::LightConstant => number(light.attenuation.x),
            Feed::LightLinear => number(light.attenuation.y),
            Feed::LightQuadratic => number(light.attenuation.z),
            Feed::LightAttenuation => light.attenuation.extend(0.0),
            Feed::LightRange => number(light.reach(0.2)),
            // OpenGL fixes the unit of both, and a light that is no spot has a cone of 180°.
            Feed::LightOuter if is_fixed_light(uniform) => {
                let degrees = if light.kind == LightKind::Spot { light.outer } else { 180.0 };
                number(if uniform.path.ends_with("CosCutoff") { degrees.to_radians().cos() } else { degrees })
            }
            Feed::LightInner => number(cone(light.inner)),
            Feed::LightOuter => number(cone(light.outer)),
            Feed::LightCones => vec4(cone(light.inner), cone(light.outer), 0.0, 0.0),
            // Brightness is (z / distance)^w, so it is halved at the same distance as under attenuation.
            _ => vec4(light.outer.to_radians().cos(), light.inner.to_radians().cos(), light.reach(0.5) / 2.0, 1.0),
        }
    }

    fn material(&self, feed: Feed) -> Vec4 {
        let material = self.material.or(&self.wiring.default_material);
        let colour = material.color.unwrap_or_default();
        let opacity = material.opacity.unwrap_or(1.0);
        // With no ambient light to multiply it, the ambient colour is added as it is, so it must be dim.
        let ambient = colour * if self.wiring.has_ambient_light { 1.0 } else { 0.15 };
        match feed {
            Feed::Color => colour.extend(opacity),
            Feed::AmbientColor => material.ambient.unwrap_or(ambient).extend(1.0),
            Feed::Specular => material.specular.unwrap_or_default().extend(1.0),
            Feed::Emission => material.emission.unwrap_or_default().extend(1.0),
            Feed::Shininess => number(material.shininess.unwrap_or_default()),
            Feed::Roughness => number(material.roughness.unwrap_or_default()),
            Feed::Metallic => number(material.metallic.unwrap_or_default()),
            _ => number(opacity),
        }
    }
}

/// As Shadertoy has it: the year, the month from 0, the day from 1, and the seconds since local midnight.
fn date() -> Vec4 {
    let now = chrono::Local::now();
    let seconds = now.num_seconds_from_midnight() as f32 + now.nanosecond() as f32 * 1e-9;
    vec4(now.year() as f32, now.month0() as f32, now.day() as f32, seconds)
}

fn surroundings(environment: &Environment, feed: Feed) -> Vec3 {
    match feed {
        Feed::Horizon => [0, 1, 4, 5].map(|side| environment.sides[side]).iter().sum::<Vec3>() / 4.0,
        _ if feed >= Feed::Harmonic0 => environment.harmonics[feed as usize - Feed::Harmonic0 as usize],
        _ => environment.sides[feed as usize - Feed::SideRight as usize],
    }
}
