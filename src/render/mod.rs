//! Runs a frame's passes. One renderer serves the window, the command line and the lesson checker.

pub mod adapters;
pub mod animation;
mod attachments;
mod binder;
mod caches;
mod code;
pub mod doctor;
pub mod explain;
#[cfg(test)]
mod fallback_tests;
mod fallbacks;
mod gpu;
mod kernels;
mod layouts;
#[cfg(test)]
mod loop_tests;
mod meshes;
mod options;
mod overlay;
mod pass_faults;
pub mod passes;
pub mod picture;
mod pipeline;
mod plan;
mod prepared;
pub mod probe;
mod readback;
mod recorder;
mod refining;
mod renderer;
pub mod response;
mod reuse;
#[cfg(test)]
mod reuse_tests;
mod self_test;
mod stores;
pub mod table;
mod targets;
mod tessellator;
#[cfg(test)]
mod tests;
mod texel_format;
mod textures;
mod trial;
pub mod visualise;

pub use self::overlay::Overlays;
pub use self::picture::{FloatPicture, Picture};
pub use self::refining::UNSEEN_SIZE;
pub use self::renderer::Renderer;
pub use self::reuse::rest_before_refining;
