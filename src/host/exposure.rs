//! How a picture of a mesh looks, in a few numbers.

use glam::Vec3;

/// A picture's pixels as they go to a screen, which shows them from 0 to 1, row by row. None where nothing is drawn.
pub type Pixels = Vec<Option<Vec3>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    Empty,
    Dark,
    WashedOut,
    Flat,
    /// Only a trial knows how large its ball should be.
    Oversized,
}

impl Flaw {
    pub fn word(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Dark => "too dark",
            Self::WashedOut => "washed out",
            Self::Flat => "flat",
            Self::Oversized => "filled to its edges",
        }
    }
}

/// Where a picture starts to be flawed.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub least_brightness: f32,
    pub most_clipped: f32,
    pub least_contrast: f32,
}

impl Bounds {
    /// Past these, the user is told.
    pub const POOR: Self = Self { least_brightness: 0.2, most_clipped: 0.35, least_contrast: 0.03 };
    /// Within these, a trial changes nothing. They leave room for another size or GPU.
    pub const FAIR: Self = Self { least_brightness: 0.22, most_clipped: 0.32, least_contrast: 0.033 };
    /// What a trial that changes something aims for.
    pub const GOOD: Self = Self { least_brightness: 0.28, most_clipped: 0.28, least_contrast: 0.036 };
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Exposure {
    /// The share of the picture that is drawn.
    pub coverage: f32,
    /// What the strongest channel stays under in nine drawn pixels of ten.
    pub brightness: f32,
    /// The strongest channel of all.
    pub peak: f32,
    /// The share of drawn pixels with a channel at its limit.
    pub clipped: f32,
    /// The standard deviation of the drawn pixels' greys.
    pub contrast: f32,
}

/// As a screen shows it.
pub fn grey(colour: Vec3) -> f32 {
    colour.min(Vec3::ONE).element_sum() / 3.0
}

impl Exposure {
    pub fn of(pixels: &[Option<Vec3>]) -> Self {
        let drawn: Vec<Vec3> = pixels.iter().flatten().copied().collect();
        if drawn.is_empty() {
            return Self::default();
        }
        let count = drawn.len() as f32;
        let mut peaks: Vec<f32> = drawn.iter().map(|colour| colour.max_element()).collect();
        let mean = drawn.iter().copied().map(grey).sum::<f32>() / count;
        let variance = drawn.iter().map(|colour| (grey(*colour) - mean).powi(2)).sum::<f32>() / count;
        Self {
            coverage: count / pixels.len() as f32,
            peak: peaks.iter().copied().fold(0.0, f32::max),
            clipped: peaks.iter().filter(|peak| **peak > 0.99).count() as f32 / count,
            brightness: *peaks.select_nth_unstable_by(drawn.len() * 9 / 10, f32::total_cmp).1,
            contrast: variance.sqrt(),
        }
    }

    pub fn flaw(&self, bounds: Bounds) -> Option<Flaw> {
        let flaws = [
            (Flaw::Empty, self.coverage == 0.0),
            (Flaw::Dark, self.brightness < bounds.least_brightness),
            (Flaw::WashedOut, self.clipped > bounds.most_clipped),
            (Flaw::Flat, self.contrast < bounds.least_contrast),
        ];
        flaws.iter().find(|(_, is_seen)| *is_seen).map(|(flaw, _)| *flaw)
    }
}
