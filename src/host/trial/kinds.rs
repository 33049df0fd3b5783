//! Which number a shader means by each kind of light, found by what the picture answers to.

use std::sync::Arc;

use super::bench::{Bench, at_side, halves};
use super::options::codes_of;
use crate::host::adjustments::{Adjustments, USUAL_KIND_CODES};
use crate::host::exposure::{Pixels, grey};
use crate::host::wiring::Wiring;
use crate::scene::feed::Feed;
use crate::scene::{Light, LightKind};

fn differ(first: &Pixels, second: &Pixels) -> bool {
    let colour = |pixel: &Option<glam::Vec3>| pixel.unwrap_or_default().min(glam::Vec3::ONE);
    first.iter().zip(second).filter(|(a, b)| !colour(a).abs_diff_eq(colour(b), 0.02)).count() > 10
}

fn is_lit_from_left(pixels: &Pixels) -> bool {
    let [left, right] = halves(pixels, grey);
    left > right
}

/// The kind of light that the shader takes one of `kind` for, under this code. None inside where it ignores it.
fn kind_seen(
    bench: &mut Bench,
    wiring: &Wiring,
    adjustments: &Adjustments,
    kind: LightKind,
    code: f32,
) -> Option<Option<LightKind>> {
    let wiring = Arc::new(wiring.adjusted(&Adjustments { kind_codes: Some([code; 3]), ..adjustments.clone() }));
    let left = at_side(Light::standard(kind, 0), -1.0);
    let right = at_side(left, 1.0);
    let still = bench.picture(&wiring, Some(vec![left]))?;
    let moved = bench.picture(&wiring, Some(vec![Light { position: right.position, ..left }]))?;
    let turned = bench.picture(&wiring, Some(vec![Light { direction: right.direction, ..left }]))?;
    Some(match (differ(&still, &moved), differ(&still, &turned)) {
        (false, false) => None,
        (false, true) => Some(LightKind::Directional),
        (true, _) if !is_lit_from_left(&still) => None,
        (true, false) => Some(LightKind::Point),
        (true, true) => Some(LightKind::Spot),
    })
}

/// The codes for each kind, the usual ones where nothing speaks against them.
pub fn codes(bench: &mut Bench, wiring: &Wiring, adjustments: &Adjustments) -> Option<[f32; 3]> {
    let mut uniforms = wiring.program.interface.uniforms.iter().zip(&wiring.feeds);
    let Some((uniform, _)) = uniforms.find(|(uniform, feed)| uniform.used && **feed == Feed::LightKind) else {
        return Some(USUAL_KIND_CODES);
    };
    let others = codes_of(&wiring.program.flow, uniform);
    let mut found = [None; 3];
    for kind in LightKind::ALL {
        let usual = USUAL_KIND_CODES[kind as usize];
        for code in [usual].into_iter().chain(others.iter().map(|code| *code as f32).filter(|code| *code != usual)) {
            if kind_seen(bench, wiring, adjustments, kind, code)? == Some(kind) {
                found[kind as usize] = Some(code);
                break;
            }
        }
    }
    // A kind that the shader lacks is drawn as one that it has, a point light if it can be.
    let stand_in = found[LightKind::Point as usize].or(found.into_iter().flatten().next());
    Some(std::array::from_fn(|kind| found[kind].or(stand_in).unwrap_or(USUAL_KIND_CODES[kind])))
}
