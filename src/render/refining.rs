//! What a renderer that expects edits does while nobody waits for it.

use std::sync::Arc;

use glam::UVec2;

use super::renderer::Renderer;
use crate::compile::Program;
use crate::host::Frame;

/// Of a picture that is drawn only to make the driver compile.
pub const UNSEEN_SIZE: UVec2 = UVec2::splat(16);

impl Renderer {
    pub fn differ_only_in_numbers(&mut self, old: &Arc<Program>, new: &Arc<Program>) -> bool {
        let [old, new] = [old, new].map(|program| self.known(program)?.shape);
        old.is_some() && old == new
    }

    /// Returns whether the frame should be drawn again, now with its numbers in its code. If they were there already,
    /// this readies the code that the next change of a number will need, and with `for_drafts` also without MSAA.
    pub fn refine(&mut self, frame: &Frame, for_drafts: bool) -> bool {
        if self.fold_numbers(frame) {
            self.caches.targets.distrust();
            return true;
        }
        let program = &frame.wiring.program;
        let shape = self.known(program).and_then(|known| known.shape);
        let is_missing = self.reuse.as_ref().zip(shape).is_some_and(|(reuse, shape)| !reuse.has_code(shape));
        if is_missing {
            self.lift_numbers(program, true);
            self.rehearse(frame);
            if for_drafts {
                self.rehearse(&frame.clone().without_msaa());
            }
            self.fold_numbers(frame);
        }
        false
    }

    /// Draws a picture that nobody sees, so that the driver has compiled its passes.
    pub fn rehearse(&mut self, frame: &Frame) {
        // A picture of another size would start these again.
        let keeps_state = frame.has_feedback() || frame.passes.iter().any(|pass| !pass.stores.is_empty());
        if !keeps_state {
            _ = self.picture(&frame.reduced(UNSEEN_SIZE), Default::default());
            self.caches.targets.distrust();
        }
    }
}
