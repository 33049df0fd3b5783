//! Chooses the preview's resolution, so that a slow shader gets fewer pixels instead of a frozen desktop.

use std::time::Duration;

use glam::UVec2;

use crate::limits;

/// A shader whose loops stay under this many turns is drawn at full size straight away.
pub const LIGHT_LOOP_TURNS: u32 = limits::UNGUARDED_TURNS;
/// Seconds. A picture that takes longer is worth a draft.
const NOTICED: f32 = 0.04;
const MOVING: f32 = 0.12;
/// Windows resets a GPU that is busy for two seconds.
const STILL: f32 = 1.0;
const FEWEST_PIXELS: f32 = 48.0 * 32.0;

#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// Whether its loops have run past `LIGHT_LOOP_TURNS`.
    pub heavy: bool,
    /// The last picture's pixels and seconds. A program's first picture includes the driver's compile, and is not used.
    measured: Option<(f32, f32)>,
    compiled: bool,
}

impl Pace {
    pub const UNKNOWN: Self = Self { heavy: false, measured: None, compiled: false };
    pub const HEAVY: Self = Self { heavy: true, measured: None, compiled: true };

    pub fn record(&mut self, size: UVec2, took: Duration, has_compiled: bool) {
        let is_first = !std::mem::replace(&mut self.compiled, true);
        let has_better = has_compiled && self.measured.is_some();
        if !is_first && !has_better {
            self.measured = Some((size.element_product() as f32, took.as_secs_f32().max(1e-4)));
        }
    }

    /// Whether a picture of this size would keep the user waiting. None until one has been timed.
    pub fn is_slow_at(&self, size: UVec2) -> Option<bool> {
        self.measured.map(|(pixels, seconds)| seconds * size.element_product() as f32 / pixels > NOTICED)
    }

    pub fn size(&self, full: UVec2, still: bool) -> UVec2 {
        let pixels = match self.measured {
            None if self.heavy => FEWEST_PIXELS,
            None => return full,
            // Growth is capped because a small picture's time says little about a large one's.
            Some((pixels, seconds)) => {
                (pixels * (if still { STILL } else { MOVING } / seconds).min(16.0)).max(FEWEST_PIXELS)
            }
        };
        // Steps of about 1.4 keep the size from changing with every picture.
        let steps = (full.element_product() as f32 / pixels).log2().ceil().max(0.0);
        (full.as_vec2() * (-steps / 2.0).exp2()).round().as_uvec2().max(UVec2::ONE)
    }
}

#[test]
fn a_slow_shader_gets_fewer_pixels_while_moving_and_more_when_still() {
    let full = UVec2::new(1280, 720);
    let mut pace = Pace::HEAVY;
    assert!(pace.size(full, true).element_product() <= 48 * 32);
    pace.record(full / 4, Duration::from_millis(200), false);
    assert_eq!([pace.size(full, false), pace.size(full, true)], [UVec2::new(226, 127), full / 2]);
    pace.record(full, Duration::from_millis(20), false);
    pace.record(full, Duration::from_secs(3), true);
    assert_eq!(pace.size(full, false), full);
    assert_eq!([pace.is_slow_at(full), pace.is_slow_at(2 * full)], [Some(false), Some(true)]);
}
