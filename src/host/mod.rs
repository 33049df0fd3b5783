//! Stands in for a course's own program: what each uniform means, its value, and which passes run.
//!
//! Its result is a `Frame`. It knows no GPU or window.

mod adjustments;
pub mod advice;
mod attribute_uses;
mod attributes;
mod channel;
pub mod clip_space;
pub mod companion;
mod conventions;
mod evidence;
pub mod exposure;
pub mod families;
mod fit;
mod frame;
pub mod gather;
mod lens;
mod name;
mod needs;
pub mod pass_files;
pub mod pick;
mod primitives;
mod reasons;
mod samplers;
mod staging;
pub mod start;
pub mod suspects;
#[cfg(test)]
mod tests;
mod textures;
mod toy_channels;
pub mod trial;
mod values;
mod view;
mod wiring;
mod words;

pub use self::adjustments::Adjustments;
pub use self::attributes::AttributeFeed;
pub use self::evidence::Reason;
pub use self::fit::fits;
pub use self::frame::{
    BoundTexture, Content, Draw, Drawn, Frame, Offscreen, Pass, Purpose, Raster, Storage, Stored, Target,
};
pub use self::view::{Mouse, View};
pub use self::wiring::{Evidence, Wiring};
