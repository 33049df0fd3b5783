//! A compiled program.

use std::sync::OnceLock;

use glam::UVec3;
use naga::{Binding, BuiltIn, TypeInner};

use super::chain::Chain;
use super::interface::{Interface, Texture, Uniform, leaf_name};
use super::ir::flow::{Detail, Flow, Run};
use super::stage_module::StageModule;
use crate::problem::Problem;
use crate::source::hosts::additions::Expectations;
use crate::source::map::SourceMap;
use crate::source::{Dialect, Stage};

#[derive(Debug)]
pub struct Program {
    pub dialect: Dialect,
    pub interface: Interface,
    /// In the order that they run. There is always a vertex and a fragment stage, which after a compute stage show
    /// its image.
    pub stages: Vec<StageModule>,
    pub chain: Option<Chain>,
    pub flow: Flow,
    pub map: SourceMap,
    pub expectations: Expectations,
    /// The answer of `ir::can_go_unguarded`, which every frame asks for.
    pub(super) can_go_unguarded: OnceLock<bool>,
}

impl Program {
    pub fn find(&self, stage: Stage) -> Option<&StageModule> {
        self.stages.iter().find(|module| module.stage == stage)
    }

    /// One that it has.
    pub fn stage(&self, stage: Stage) -> &StageModule {
        self.find(stage).expect("the program has this stage")
    }

    /// The invocations in one group of its compute stage, if it has one.
    pub fn group_size(&self) -> Option<UVec3> {
        self.find(Stage::Compute).map(|compute| compute.module.entry_points[0].workgroup_size.into())
    }

    /// Its values with their places in the code. It is followed anew at each call, so that a compile does not pay
    /// for it. None for a compute program, and one that is too large to follow.
    pub fn exact_flow(&self) -> Option<Run> {
        let modules: Vec<_> = self.stages.iter().map(|stage| (&stage.module, &stage.info)).collect();
        let follow = || Run::of(&modules, &self.interface.attributes, self.dialect == Dialect::Wgsl, Detail::Exact);
        (self.flow.complete && self.group_size().is_none()).then(follow).filter(|run| run.complete)
    }

    /// The last stage before the fragment stage.
    pub fn placing_stage(&self) -> &StageModule {
        &self.stages[self.stages.len() - 2]
    }

    /// Whether its stages take triangles and give triangles, if they say.
    pub fn draws_triangles(&self) -> bool {
        let Some(chain) = &self.chain else { return true };
        chain.patches.is_none_or(|patches| patches.vertices == 3 && patches.tessellation.corners() == 3)
            && chain.geometry.is_none_or(|geometry| geometry.takes % 3 == 0 && geometry.gives == 3)
    }

    pub fn has_layers(&self) -> bool {
        self.chain.as_ref().and_then(|chain| chain.geometry).is_some_and(|geometry| geometry.has_layers)
    }

    /// At the first of these words that a stage has, or else at its `main`.
    pub fn error_in(&self, stage: Stage, words: &str, message: impl std::fmt::Display) -> Problem {
        let listing = &self.stage(stage).listing;
        let token = words.split(' ').chain(["main"]).find_map(|word| listing.first_mention(word));
        self.map.error(listing.place(token), message)
    }

    /// Whether the fragment stage sets its own depth.
    pub fn writes_depth(&self) -> bool {
        let module = &self.stage(Stage::Fragment).module;
        let is_depth = |binding: &Option<Binding>| *binding == Some(Binding::BuiltIn(BuiltIn::FragDepth));
        module.entry_points[0].function.result.as_ref().is_some_and(|result| match &module.types[result.ty].inner {
            TypeInner::Struct { members, .. } => members.iter().any(|member| is_depth(&member.binding)),
            _ => is_depth(&result.binding),
        })
    }

    /// Whether the vertex stage is Surfel's, since the fragment stage came alone.
    pub fn has_generated_vertex_stage(&self) -> bool {
        self.interface.uniforms.iter().any(|uniform| uniform.path == "surfel.model")
    }

    /// At a sampler's declaration.
    pub fn error_at_texture(&self, texture: &Texture, message: impl std::fmt::Display) -> Problem {
        for stage in self.stages.iter().rev() {
            if let Some(token) = stage.listing.first_mention(leaf_name(&texture.path)) {
                return self.map.error(stage.listing.place(Some(token)), message);
            }
        }
        self.error(message)
    }

    pub fn error_at_store(&self, name: &str, message: impl std::fmt::Display) -> Problem {
        let declaring = self.stages.iter().find(|module| module.listing.first_mention(name).is_some());
        self.error_in(declaring.unwrap_or(&self.stages[0]).stage, name, message)
    }

    /// At a uniform's declaration, where that is known.
    pub fn error_at_uniform(&self, uniform: &Uniform, message: impl std::fmt::Display) -> Problem {
        match uniform.declared_at {
            Some(at) => self.map.error(at, message),
            None => self.error(message),
        }
    }

    /// A problem with the program as a whole.
    pub fn error(&self, message: impl std::fmt::Display) -> Problem {
        let listing = &self.stage(Stage::Fragment).listing;
        self.map.error(listing.place(listing.first_mention("main")), message)
    }
}
