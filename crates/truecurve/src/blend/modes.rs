//! The blend modes and the Porter-Duff operators of W3C Compositing and Blending Level 1.

use super::Colors;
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
    let (alpha, under) = (source[3], backdrop[3]);
    if mode.mix != Mix::Normal {
        let straight = unpremultiply(source);
        let mixed = mix(straight, unpremultiply(backdrop), mode.mix);
        for channel in 0..3 {
            source[channel] = lerp(straight[channel], mixed[channel], under) * alpha;
        }
    }
    let (zero, one) = (f32x16::splat(alpha.token(), 0.), f32x16::splat(alpha.token(), 1.));
    let (of_source, of_backdrop) = match mode.compose {
        Compose::Clear => (zero, zero),
        Compose::Copy => (one, zero),
        Compose::Dest => (zero, one),
        Compose::SrcOver => (one, one - alpha),
        Compose::DestOver => (one - under, one),
        Compose::SrcIn => (under, zero),
        Compose::DestIn => (zero, alpha),
        Compose::SrcOut => (one - under, zero),
        Compose::DestOut => (zero, one - alpha),
        Compose::SrcAtop => (under, one - alpha),
        Compose::DestAtop => (one - under, alpha),
        Compose::Xor => (one - under, one - alpha),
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
        Mix::SoftLight => {
            let dark = backdrop.mul_add(16., -12.).mul_add(backdrop, 4.) * backdrop;
            let lighter = backdrop.simd_le(0.25).select(dark, backdrop.sqrt()) - backdrop;
            source
                .mul_add(2., -1.)
                .mul_add(source.simd_le(0.5).select(backdrop * (one - backdrop), lighter), backdrop)
        }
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
fn dodge<S: Simd>(source: f32x16<S>, backdrop: f32x16<S>) -> f32x16<S> {
    let zero = f32x16::splat(source.token(), 0.);
    backdrop.simd_le(ROUNDING).select(zero, (backdrop / (-source + 1.).max(TINY)).min(1.))
}

#[inline(always)]
fn luminosity<S: Simd>([red, green, blue]: Rgb<S>) -> f32x16<S> {
    red.mul_add(0.3, green.mul_add(0.59, blue * 0.11))
}

#[inline(always)]
fn extremes<S: Simd>([red, green, blue]: Rgb<S>) -> (f32x16<S>, f32x16<S>) {
    (red.min(green).min(blue), red.max(green).max(blue))
}

#[inline(always)]
fn saturation<S: Simd>(color: Rgb<S>) -> f32x16<S> {
    let (least, most) = extremes(color);
    most - least
}

#[inline(always)]
fn with_saturation<S: Simd>(mut color: Rgb<S>, wanted: f32x16<S>) -> Rgb<S> {
    let (least, now) = (extremes(color).0, saturation(color));
    // A grey has no hue, whatever rounding left in it.
    let scale = now.simd_gt(ROUNDING).select(wanted / now.max(TINY), f32x16::splat(now.token(), 0.));
    for channel in &mut color {
        *channel = (*channel - least) * scale;
    }
    color
}

#[inline(always)]
fn with_luminosity<S: Simd>(mut color: Rgb<S>, wanted: f32x16<S>) -> Rgb<S> {
    let (now, (least, most)) = (luminosity(color), extremes(color));
    // Draws the channels toward the grey just enough to keep them from 0 to 1.
    let scale = (wanted / (now - least).max(TINY)).min((-wanted + 1.) / (most - now).max(TINY)).min(1.);
    for channel in &mut color {
        *channel = (*channel - now).mul_add(scale, wanted);
    }
    color
}
