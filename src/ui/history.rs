//! Undo and redo for the scene. Moving the camera is looking, not editing, so it is left out.

use crate::scene::Scene;

const MOST_STEPS: usize = 200;

pub struct History {
    undo: Vec<Scene>,
    redo: Vec<Scene>,
    current: Scene,
}

impl History {
    pub fn new(scene: &Scene) -> Self {
        Self { undo: Vec::new(), redo: Vec::new(), current: scene.clone() }
    }

    /// Called when no drag is under way, so that a whole drag is one step.
    /// Returns whether there was one.
    pub fn note(&mut self, scene: &Scene) -> bool {
        self.current.camera = scene.camera;
        let changed = self.current != *scene;
        if changed {
            self.undo.push(std::mem::replace(&mut self.current, scene.clone()));
            self.undo.drain(..self.undo.len().saturating_sub(MOST_STEPS));
            self.redo.clear();
        }
        changed
    }

    pub fn step(&mut self, scene: &mut Scene, back: bool) {
        self.note(scene);
        let (from, to) = if back { (&mut self.undo, &mut self.redo) } else { (&mut self.redo, &mut self.undo) };
        if let Some(restored) = from.pop() {
            *scene = Scene { camera: scene.camera, ..restored };
            to.push(std::mem::replace(&mut self.current, scene.clone()));
        }
    }
}
