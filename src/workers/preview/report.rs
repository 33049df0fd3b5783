//! What the preview's thread sends back.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::analysis::Analysis;
use super::shown::Shown;
use crate::host::Frame;
use crate::problem::Problem;

#[derive(Debug)]
pub enum Report {
    Shown(Box<Shown>),
    /// Why the newest program or scene is not what is shown, or None once it is.
    DrawFailure(Option<Problem>),
    /// Follows a failure, with the frame that could not be drawn.
    Undrawn(Box<Frame>),
    Analysis(Box<Analysis>),
    Loading {
        name: String,
        share: f32,
    },
    AssetFiles(BTreeSet<PathBuf>),
}
