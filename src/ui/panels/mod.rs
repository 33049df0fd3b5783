//! The panels beside the preview and the editor.

mod controls;
pub mod gallery;
pub mod inspect;
pub mod lesson;
mod lights;
pub mod objects;
mod polar;
pub mod problems;
pub mod scene;
mod textures;
pub mod timeline;
pub mod uniforms;
