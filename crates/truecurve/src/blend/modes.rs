//! The blend modes and the Porter-Duff operators of W3C Compositing and Blending Level 1.
//!
//! The functions follow those of the specification. `tests/drawing/layers.rs` has them in their plain form.

use super::colors::{ALPHA, Colors};
use crate::simd::lerp;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use peniko::{BlendMode, Compose, Mix};

type Rgb<S> = [f32x16<S>; 3];

/// Stands in for zero under a division.
const TINY: f32 = 1e-20;
/// Dodge and burn jump at 0 and 1, and undoing the premultiplication must not hide that they are there.
const ROUNDING: f32 = 1e-6;

#[inline(always)]
pub(super) fn blend<S: Simd>(mut source: Colors<S>, backdrop: Colors<S>, mode: BlendMode) -> Colors<S> {
    if mode.mix != Mix::Normal {
        let straight = unpremultiply(source);
        let mixed = mix(straight, unpremultiply(backdrop), mode.mix);
        // Where there is no backdrop, the source keeps its own colour.
        for channel in 0..3 {
            source[channel] = lerp(straight[channel], mixed[channel], backdrop[ALPHA]) * source[ALPHA];
        }
    }
    compose(source, backdrop, mode.compose)
}

#[inline(always)]
fn compose<S: Simd>(mut source: Colors<S>, backdrop: Colors<S>, operator: Compose) -> Colors<S> {
    let source_alpha = source[ALPHA];
    let backdrop_alpha = backdrop[ALPHA];
    let zero = f32x16::splat(source_alpha.token(), 0.);
    let one = f32x16::splat(source_alpha.token(), 1.);
    let (of_source, of_backdrop) = match operator {
        Compose::Clear => (zero, zero),
        Compose::Copy => (one, zero),
        Compose::Dest => (zero, one),
        Compose::SrcOver => (one, one - source_alpha),
        Compose::DestOver => (one - backdrop_alpha, one),
        Compose::SrcIn => (backdrop_alpha, zero),
        Compose::DestIn => (zero, source_alpha),
        Compose::SrcOut => (one - backdrop_alpha, zero),
        Compose::DestOut => (zero, one - source_alpha),
        Compose::SrcAtop => (backdrop_alpha, one - source_alpha),
        Compose::DestAtop => (one - backdrop_alpha, source_alpha),
        Compose::Xor => (one - backdrop_alpha, one - source_alpha),
        Compose::Plus | Compose::PlusLighter => (one, one),
    };
    for (color, under) in source.iter_mut().zip(backdrop) {
        *color = color.mul_add(of_source, under * of_backdrop).max(0.).min(1.);
    }
    source
}

#[inline(always)]
fn unpremultiply<S: Simd>([red, green, blue, alpha]: Colors<S>) -> Rgb<S> {
    let per_alpha = alpha.max(TINY).recip();
    let mut straight = [red, green, blue];
    for channel in &mut straight {
        *channel = (*channel * per_alpha).max(0.).min(1.);
    }
    straight
}

/// The specification's `B(Cb, Cs)`. Its last four modes all end by giving one colour the luminosity of another.
#[inline(always)]
fn mix<S: Simd>(mut source: Rgb<S>, backdrop: Rgb<S>, mix: Mix) -> Rgb<S> {
    let (color, lit_as) = match mix {
        Mix::Hue => (with_saturation(source, saturation(backdrop)), backdrop),
        Mix::Saturation => (with_saturation(backdrop, saturation(source)), backdrop),
        Mix::Color => (source, backdrop),
        Mix::Luminosity => (backdrop, source),
        _ => {
            for (source, backdrop) in source.iter_mut().zip(backdrop) {
                *source = mix_channel(*source, backdrop, mix);
            }
            return source;
        }
    };
    with_luminosity(color, luminosity(lit_as))
}

#[inline(always)]
fn mix_channel<S: Simd>(source: f32x16<S>, backdrop: f32x16<S>, mix: Mix) -> f32x16<S> {
    let one = f32x16::splat(source.token(), 1.);
    match mix {
        Mix::Multiply => source * backdrop,
        Mix::Screen => screen(source, backdrop),
        Mix::Overlay => hard_light(backdrop, source),
        Mix::Darken => source.min(backdrop),
        Mix::Lighten => source.max(backdrop),
        Mix::ColorDodge => dodge(source, backdrop),
        Mix::ColorBurn => one - dodge(one - source, one - backdrop),
        Mix::HardLight => hard_light(source, backdrop),
        Mix::SoftLight => soft_light(source, backdrop),
        Mix::Difference => (source - backdrop).abs(),
        Mix::Exclusion => (source * backdrop).mul_add(-2., source + backdrop),
        _ => source,
    }
}

#[inline(always)]
fn screen<S: Simd>(source: f32x16<S>, backdrop: f32x16<S>) -> f32x16<S> {
    source + backdrop - source * backdrop
}

#[inline(always)]
fn hard_light<S: Simd>(source: f32x16<S>, backdrop: f32x16<S>) -> f32x16<S> {
    source.simd_le(0.5).select(backdrop * source * 2., screen(source.mul_add(2., -1.), backdrop))
}

#[inline(always)]
fn soft_light<S: Simd>(source: f32x16<S>, backdrop: f32x16<S>) -> f32x16<S> {
    let if_dark = backdrop.mul_add(16., -12.).mul_add(backdrop, 4.) * backdrop;
    let most_lightening = backdrop.simd_le(0.25).select(if_dark, backdrop.sqrt()) - backdrop;
    let most_darkening = backdrop * (f32x16::splat(source.token(), 1.) - backdrop);
    let strength = source.mul_add(2., -1.);
    strength.mul_add(source.simd_le(0.5).select(most_darkening, most_lightening), backdrop)
}

#[inline(always)]
fn dodge<S: Simd>(source: f32x16<S>, backdrop: f32x16<S>) -> f32x16<S> {
    let zero = f32x16::splat(source.token(), 0.);
    backdrop.simd_le(ROUNDING).select(zero, (backdrop / (-source + 1.).max(TINY)).min(1.))
}

/// The specification's `Lum`.
#[inline(always)]
fn luminosity<S: Simd>([red, green, blue]: Rgb<S>) -> f32x16<S> {
    red.mul_add(0.3, green.mul_add(0.59, blue * 0.11))
}

#[inline(always)]
fn least<S: Simd>([red, green, blue]: Rgb<S>) -> f32x16<S> {
    red.min(green).min(blue)
}

#[inline(always)]
fn most<S: Simd>([red, green, blue]: Rgb<S>) -> f32x16<S> {
    red.max(green).max(blue)
}

#[inline(always)]
fn saturation<S: Simd>(color: Rgb<S>) -> f32x16<S> {
    most(color) - least(color)
}

#[inline(always)]
fn with_saturation<S: Simd>(mut color: Rgb<S>, wanted: f32x16<S>) -> Rgb<S> {
    let least = least(color);
    let now = saturation(color);
    // A grey has no hue, whatever rounding left in it.
    let scale = now.simd_gt(ROUNDING).select(wanted / now.max(TINY), f32x16::splat(now.token(), 0.));
    for channel in &mut color {
        *channel = (*channel - least) * scale;
    }
    color
}

#[inline(always)]
fn with_luminosity<S: Simd>(mut color: Rgb<S>, wanted: f32x16<S>) -> Rgb<S> {
    let now = luminosity(color);
    // Draws the channels toward the grey just enough to keep them from 0 to 1.
    let to_reach_black = wanted / (now - least(color)).max(TINY);
    let to_reach_white = (-wanted + 1.) / (most(color) - now).max(TINY);
    let scale = to_reach_black.min(to_reach_white).min(1.);
    for channel in &mut color {
        *channel = (*channel - now).mul_add(scale, wanted);
    }
    color
}
