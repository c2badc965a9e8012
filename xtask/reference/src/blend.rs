//! The formulas of W3C Compositing and Blending.

use crate::{Levels, add_weighted, scaled};
use drawing::Blend;

pub(crate) fn over(mut source: Levels, backdrop: Levels) -> Levels {
    let clear = 1. - source[3] / 255.;
    add_weighted(&mut source, backdrop, clear);
    source
}

pub(crate) fn blend(mode: Blend, source: Levels, backdrop: Levels) -> Levels {
    match mode {
        Blend::Normal => over(source, backdrop),
        Blend::Multiply => mix(source, backdrop, |above, below| above * below),
        Blend::Difference => mix(source, backdrop, |above, below| (above - below).abs()),
        Blend::Overlay => mix(source, backdrop, |above, below| {
            if below <= 0.5 { 2. * above * below } else { 1. - 2. * (1. - above) * (1. - below) }
        }),
        Blend::SrcIn => scaled(source, backdrop[3] / 255.),
        Blend::Xor => xor(source, backdrop),
    }
}

/// Each where the other is not.
fn xor(source: Levels, backdrop: Levels) -> Levels {
    let mut result = scaled(source, 1. - backdrop[3] / 255.);
    add_weighted(&mut result, backdrop, 1. - source[3] / 255.);
    result
}

/// `channel` gives the colour where both are, from channels that are from 0 to 1 and not premultiplied.
fn mix(source: Levels, backdrop: Levels, channel: fn(f64, f64) -> f64) -> Levels {
    let mut result = xor(source, backdrop);
    let both = source[3] * backdrop[3] / 255.;
    if both > 0. {
        let mixed = |i: usize| channel(source[i] / source[3], backdrop[i] / backdrop[3]);
        add_weighted(&mut result, [mixed(0), mixed(1), mixed(2), 1.], both);
    }
    result
}
