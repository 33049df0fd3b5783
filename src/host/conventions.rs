//! How a shader wants its lights written, read from what it does with them.

use std::collections::HashMap;

use naga::MathFunction;

use super::name::{Name, is_fixed_light};
use super::words::{cone, light};
use crate::compile::Program;
use crate::compile::interface::pattern_of;
use crate::compile::ir::flow::{Flow, Meeting, NodeId, Op, Source, Trace, mark};
use crate::scene::conventions::{ConeUnit, Conventions, Pointing, Space};
use crate::scene::feed::{Feed, Semantic};
use crate::scene::settings::BindBy;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settled {
    pub direction: Pointing,
    pub spot_axis: Pointing,
    pub cone: ConeUnit,
    pub space: Space,
    /// The shader divides by distance squared by itself, so its lights must be brighter.
    pub inverse_square: bool,
    /// The shader takes a light's position for the direction to it, as fixed-function OpenGL does where w is 0.
    pub position_is_direction: bool,
    /// It does not normalise that position either, so it must be given one of unit length.
    pub needs_unit_length: bool,
    /// The shader measures from the camera to a place in the world, whatever space it has its lights in.
    pub eye_is_in_world: bool,
}

impl Settled {
    pub fn with(self, chosen: Conventions) -> Self {
        Self {
            direction: chosen.direction.unwrap_or(self.direction),
            spot_axis: chosen.spot_axis.or(chosen.direction).unwrap_or(self.spot_axis),
            cone: chosen.cone.unwrap_or(self.cone),
            space: chosen.space.unwrap_or(self.space),
            // A lesson states its space, and inference must not make up for a forgotten subtraction there.
            position_is_direction: self.position_is_direction && chosen.space.is_none(),
            eye_is_in_world: self.eye_is_in_world && chosen.space.is_none(),
            ..self
        }
    }

    pub fn as_chosen(self) -> Conventions {
        Conventions {
            direction: Some(self.direction),
            spot_axis: Some(self.spot_axis),
            cone: Some(self.cone),
            space: Some(self.space),
        }
    }
}

fn polarity(trace: &Trace) -> i32 {
    if trace.has(mark::NEGATED) { -1 } else { 1 }
}

fn elected(votes: i32) -> Option<Pointing> {
    (votes != 0).then_some(if votes > 0 { Pointing::ToLight } else { Pointing::FromLight })
}

struct Reader<'a> {
    flow: &'a Flow,
    /// What each of the flow's sources is.
    feeds: Vec<Feed>,
    semantics: Vec<Option<Semantic>>,
    /// Projects that bind by names were stored under fewer signs, and keep to those.
    bind_by: BindBy,
}

fn any_has(traces: &[Trace], marks: u16) -> bool {
    traces.iter().any(|trace| trace.has(marks))
}

/// The unit that a cone must be in, to be compared with `other`.
fn unit_of(cone: &Trace, other: &[Trace], bind_by: BindBy) -> Option<ConeUnit> {
    let is_converted_by_hand = cone.has(mark::OVER_180) || any_has(other, mark::TIMES_180);
    if bind_by == BindBy::Use && is_converted_by_hand {
        return Some(ConeUnit::Degrees);
    }
    let meets_an_angle = any_has(other, mark::ARC_COSINE) && !cone.has(mark::ARC_COSINE);
    if cone.has(mark::RADIANS) || any_has(other, mark::DEGREES) {
        Some(ConeUnit::Degrees)
    } else if cone.has(mark::COSINE) || meets_an_angle {
        Some(ConeUnit::Radians)
    } else {
        any_has(other, mark::DOT).then_some(ConeUnit::Cosine)
    }
}

impl<'a> Reader<'a> {
    fn new(program: &'a Program, feeds: &[Feed], semantics: &[Semantic], bind_by: BindBy) -> Self {
        let interface = &program.interface;
        let fed = interface.uniforms.iter().zip(feeds).filter(|(_, feed)| **feed != Feed::Manual);
        let by_pattern: HashMap<String, Feed> = fed.map(|(uniform, feed)| (pattern_of(&uniform.path), *feed)).collect();
        let mut reader = Self { flow: &program.flow, feeds: Vec::new(), semantics: Vec::new(), bind_by };
        for source in &program.flow.graph.sources {
            match source {
                Source::Uniform(pattern) => {
                    reader.feeds.push(by_pattern.get(pattern).copied().unwrap_or(Feed::Manual));
                    reader.semantics.push(None);
                }
                Source::Attribute(name) => {
                    let index = interface.attributes.iter().position(|attribute| attribute.name == *name);
                    reader.feeds.push(Feed::Manual);
                    reader.semantics.push(index.map(|index| semantics[index]));
                }
            }
        }
        reader
    }

    fn of<'t>(&self, traces: &'t [Trace], feed: Feed) -> impl Iterator<Item = &'t Trace> + Clone {
        traces.iter().filter(move |trace| self.feeds[trace.source] == feed)
    }

    fn is(&self, trace: &Trace, semantic: Semantic) -> bool {
        self.semantics[trace.source] == Some(semantic)
    }

    /// Each meeting of a kind, both ways round.
    fn meetings(&self, wanted: Meeting) -> impl Iterator<Item = (&[Trace], &[Trace])> {
        let of_kind = self.flow.tracing.meetings.iter().filter(move |meeting| meeting.0 == wanted);
        of_kind.flat_map(|(_, a, b)| [(&a[..], &b[..]), (&b[..], &a[..])])
    }

    /// 1 if the feed is in a vector as it was given, -1 if negated, and 0 if that cannot be told.
    fn sign_in(&self, traces: &[Trace], feed: Feed) -> i32 {
        let unturned = self.of(traces, feed).filter(|trace| !trace.has(mark::TURNED | mark::DOT | mark::LENGTH));
        unturned.map(polarity).sum::<i32>().signum()
    }

    /// Whether a vector owes nothing to a light, the eye or the surface's place.
    fn could_be_normal(&self, traces: &[Trace]) -> bool {
        // A terrain has no normals but those that it makes from its places.
        let makes_normals = self.bind_by == BindBy::Use && !self.semantics.contains(&Some(Semantic::Normal));
        let is_something_else = |trace: &Trace| {
            let feed = self.feeds[trace.source];
            let is_place = self.is(trace, Semantic::Position) && !trace.has(mark::TURNED) && !makes_normals;
            feed.is_light() || feed == Feed::Eye || is_place
        };
        !traces.iter().any(is_something_else)
    }

    /// From dotting the direction with a normal, which points to the light.
    fn direction(&self) -> Option<Pointing> {
        let with_normal = self.meetings(Meeting::Dot).filter(|(_, other)| self.could_be_normal(other));
        let votes: i32 = with_normal.map(|(own, _)| self.sign_in(own, Feed::LightDirection)).sum();
        elected(if self.bind_by == BindBy::Use && self.negates_each_dot() { -votes } else { votes })
    }

    /// As in `max(-dot(normal, direction), 0.0)`.
    fn negates_each_dot(&self) -> bool {
        let traces = |node: NodeId| self.flow.tracing.at(node);
        let lights_surface =
            |own, other| self.sign_in(traces(own), Feed::LightDirection) != 0 && self.could_be_normal(traces(other));
        let dots = self.flow.graph.uses_of(Op::Math(MathFunction::Dot));
        let mut diffuse =
            dots.filter(|(_, sides)| lights_surface(sides[0], sides[1]) || lights_surface(sides[1], sides[0]));
        diffuse.all(|(dot, _)| self.flow.is_taken_negatively(dot))
    }

    /// From dotting the direction with the light's own position.
    fn spot_axis(&self) -> Option<Pointing> {
        let vote = |(own, other)| self.sign_in(own, Feed::LightDirection) * self.sign_in(other, Feed::LightPosition);
        elected(self.meetings(Meeting::Dot).map(vote).sum())
    }

    /// For a shader with only a highlight: what is mirrored toward the eye came from the light.
    fn mirrored(&self) -> Option<Pointing> {
        let mut votes = 0;
        for (own, other) in self.meetings(Meeting::Dot) {
            let mirrored = self.of(own, Feed::LightDirection).filter(|trace| trace.has(mark::TURNED));
            votes -= mirrored.map(polarity).sum::<i32>() * self.of(other, Feed::Eye).map(polarity).sum::<i32>();
        }
        elected(votes)
    }

    fn cone(&self) -> Option<ConeUnit> {
        for (own, other) in self.meetings(Meeting::Difference) {
            // Past its meeting with the angle, a cone only shapes the spot's edge.
            if self.bind_by == BindBy::Use && any_has(own, mark::DOT) {
                continue;
            }
            let mut cones = CONES.into_iter().flat_map(|feed| self.of(own, feed));
            if let Some(unit) = cones.find_map(|cone| unit_of(cone, other, self.bind_by)) {
                return Some(unit);
            }
        }
        None
    }

    fn is_in_eye_space(&self, trace: &Trace) -> bool {
        self.flow.tracing.matrices_of(trace).any(|matrix| self.feeds[matrix].enters_eye_space())
    }

    /// Eye space, when a light as given meets a part of the mesh that went through the view matrix.
    fn space(&self) -> Option<Space> {
        self.meetings(Meeting::Difference).chain(self.meetings(Meeting::Dot)).find_map(|(own, other)| {
            let light = self.of(own, Feed::LightPosition).chain(self.of(own, Feed::LightDirection)).next()?;
            let mesh =
                other.iter().find(|trace| self.is(trace, Semantic::Position) || self.is(trace, Semantic::Normal))?;
            Some(if self.is_in_eye_space(mesh) && !self.is_in_eye_space(light) { Space::Eye } else { Space::World })
        })
    }

    fn eye_is_in_world(&self) -> bool {
        let is_moved_to_world = |trace: &Trace| {
            let mut matrices = self.flow.tracing.matrices_of(trace).map(|matrix| self.feeds[matrix]).peekable();
            self.is(trace, Semantic::Position) && matrices.peek().is_some() && matrices.all(|feed| feed == Feed::Model)
        };
        let meets_world = |(own, other): (&[Trace], &[Trace])| {
            self.of(own, Feed::Eye).any(Trace::is_direct) && other.iter().any(is_moved_to_world)
        };
        self.bind_by == BindBy::Use && self.meetings(Meeting::Difference).any(meets_world)
    }

    /// The position is dotted with the normal, and the surface's place is never taken from it.
    fn position_is_direction(&self) -> bool {
        let is_light = |traces: &[Trace]| self.of(traces, Feed::LightPosition).any(|trace| !trace.has(mark::DOT));
        let has = |traces: &[Trace], semantic| traces.iter().any(|trace| self.is(trace, semantic));
        let is_subtracted = self.meetings(Meeting::Difference).any(|(own, _)| is_light(own));
        // A normal from a texture owes nothing to the mesh.
        let is_normal =
            |traces: &[Trace]| has(traces, Semantic::Normal) || (self.bind_by == BindBy::Use && traces.is_empty());
        let is_bare_dot = |(own, other)| is_light(own) && !has(own, Semantic::Position) && is_normal(other);
        !is_subtracted && self.meetings(Meeting::Dot).any(is_bare_dot)
    }

    fn normalises_position(&self) -> bool {
        let mut normalised = self.flow.graph.uses_of(Op::Math(MathFunction::Normalize));
        normalised.any(|(node, _)| self.of(self.flow.tracing.at(node), Feed::LightPosition).any(Trace::is_direct))
    }

    fn inverse_square(&self) -> bool {
        let mut quotients = self.flow.tracing.meetings.iter().filter(|meeting| meeting.0 == Meeting::Quotient);
        quotients.any(|(_, _, divisor)| {
            let is_attenuated = divisor.iter().any(|trace| self.feeds[trace.source].is_attenuation());
            let is_distance_squared = |trace: &Trace| trace.has(mark::SQUARED) && !trace.has(mark::DOT);
            !is_attenuated && self.of(divisor, Feed::LightPosition).any(is_distance_squared)
        })
    }
}

const CONES: [Feed; 3] = [Feed::LightInner, Feed::LightOuter, Feed::LightCones];
const PLACES: [Feed; 2] = [Feed::LightPosition, Feed::LightDirection];

/// Where the code does not tell, names do, and then the dialect's usual course.
pub fn infer(program: &Program, feeds: &[Feed], semantics: &[Semantic], bind_by: BindBy) -> Settled {
    let reader = Reader::new(program, feeds, semantics, bind_by);
    let fed = || program.interface.uniforms.iter().zip(feeds).filter(|(_, feed)| **feed != Feed::Manual);
    let named = |wanted: &[Feed], list: &str| {
        fed().any(|(uniform, feed)| wanted.contains(feed) && Name::of(uniform).own.any(list))
    };

    let points_to_light = named(&PLACES, light::TOWARD_IT) || !program.dialect.is_opengl();
    let usual_pointing = if points_to_light { Pointing::ToLight } else { Pointing::FromLight };
    let direction = reader.direction().or_else(|| reader.mirrored());
    let spot_axis = reader.spot_axis();

    let named_cone = if named(&CONES, cone::DEGREES) {
        ConeUnit::Degrees
    } else if named(&CONES, cone::ANGLE) && !named(&CONES, cone::COSINE) {
        ConeUnit::Radians
    } else {
        ConeUnit::Cosine
    };
    let named_space = if named(&PLACES, light::IN_EYE_SPACE) { Space::Eye } else { Space::World };
    let is_fixed_function = fed().any(|(uniform, _)| is_fixed_light(uniform));
    Settled {
        direction: direction.or(spot_axis).unwrap_or(usual_pointing),
        spot_axis: spot_axis.or(direction).unwrap_or(usual_pointing),
        cone: reader.cone().unwrap_or(named_cone),
        space: if is_fixed_function { Space::Eye } else { reader.space().unwrap_or(named_space) },
        inverse_square: reader.inverse_square(),
        position_is_direction: reader.position_is_direction(),
        needs_unit_length: bind_by == BindBy::Use && !reader.normalises_position(),
        eye_is_in_world: reader.eye_is_in_world(),
    }
}
