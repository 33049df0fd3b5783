//! Matrices that are only a way to pass several vectors.

use super::reading::Reading;
use crate::compile::interface::Shape;
use crate::compile::ir::flow::{Meeting, NodeId, Op};
use crate::host::evidence::clue::{Clue, Origin};
use crate::host::evidence::names;
use crate::host::name::Name;
use crate::scene::feed::Feed;

pub fn read(reading: &mut Reading) {
    let graph = reading.graph;
    for source in reading.sources() {
        let Some(uniform) = reading.uniform(source).filter(|uniform| uniform.shape.is_matrix()) else { continue };
        let is_whole = |id: &NodeId| graph.nodes[*id].is_matrix() && graph.source_of(*id) == Some(source);
        let mut calculations = graph.nodes.iter().filter(|node| matches!(node.op, Op::Binary(_) | Op::Math(_)));
        if calculations.any(|node| node.inputs.iter().any(is_whole)) {
            continue;
        }
        let feed = names::light_feed(&Name::of(uniform), Shape { columns: 1, ..uniform.shape });
        let mut dots = reading.program.flow.tracing.meetings.iter().filter(|meeting| meeting.0 == Meeting::Dot);
        let is_dotted = dots.any(|(_, a, b)| a.iter().chain(b.iter()).any(|trace| trace.source == source));
        let feed = feed.filter(|feed| is_dotted || !feed.places_light());
        if let Some(feed @ (Feed::LightPosition | Feed::LightDirection | Feed::LightColor)) = feed {
            let because =
                format!("Only its columns are used, so the first is {}, and the rest are unlit.", feed.meaning());
            reading.conclude(source, Clue::new(Origin::Use, feed, because), None);
        }
    }
}
