//! What drawing gives back. The top row is first.

use std::io::Cursor;

use glam::{UVec2, Vec3, Vec4};

use crate::host::exposure::Pixels;
use crate::scene::image::{srgb_from_linear, to_byte};

#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub size: UVec2,
    /// Always opaque.
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    pub fn png(&self) -> Vec<u8> {
        let rgb: Vec<u8> = self.pixels.iter().flat_map(|pixel| &pixel[..3]).copied().collect();
        let mut png = Cursor::new(Vec::new());
        image::write_buffer_with_format(
            &mut png,
            &rgb,
            self.size.x,
            self.size.y,
            image::ColorType::Rgb8,
            image::ImageFormat::Png,
        )
        .expect("the pixels fit the size, and memory takes any write");
        png.into_inner()
    }
}

/// What a float picture holds where nothing was drawn. A half float holds it exactly.
pub const NOTHING: f32 = -60_000.0;

/// The shader's own outputs: not clamped, encoded or smoothed.
#[derive(Clone, Debug, PartialEq)]
pub struct FloatPicture {
    pub size: UVec2,
    pub pixels: Vec<Vec4>,
}

pub fn is_drawn(pixel: Vec4) -> bool {
    pixel.x != NOTHING
}

pub fn opaque(colour: Vec3) -> [u8; 4] {
    colour.extend(1.0).to_array().map(to_byte)
}

impl FloatPicture {
    pub fn position(&self, index: usize) -> UVec2 {
        UVec2::new(index as u32 % self.size.x, index as u32 / self.size.x)
    }

    pub fn drawn(&self) -> impl Iterator<Item = Vec4> + Clone {
        self.pixels.iter().copied().filter(|pixel| is_drawn(*pixel))
    }

    /// As it would go to a screen, where NaN is black. What is brighter than white is kept, up to a point.
    pub fn as_seen(&self, srgb: bool) -> Pixels {
        let channel = |value: f32| {
            let value = if value.is_nan() { 0.0 } else { value.clamp(0.0, 1e4) };
            if srgb && value < 1.0 { srgb_from_linear(value) } else { value }
        };
        self.pixels.iter().map(|pixel| is_drawn(*pixel).then(|| pixel.truncate().map(channel))).collect()
    }

    /// As a screen would show it, but with magenta for what is not a finite number.
    pub fn shown(&self, srgb: bool, background: Vec3) -> Picture {
        let colour = |pixel: &Vec4| match pixel.truncate() {
            _ if !is_drawn(*pixel) => background,
            colour if !colour.is_finite() => Vec3::new(1.0, 0.0, 1.0),
            colour if srgb => colour.map(srgb_from_linear),
            colour => colour,
        };
        Picture { size: self.size, pixels: self.pixels.iter().map(colour).map(opaque).collect() }
    }
}
