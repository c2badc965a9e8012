//! A gradient's colour as a function of t, and its exact mean where t is linear on a triangle.

use crate::{Levels, add_weighted, premultiplied};
use drawing::{Extend, Gradient, Rgba};
use std::ops::Range;

/// Over more repeats than this, the mean is taken as that of a whole number of them.
const COUNTLESS: f64 = 128.;
/// Gauss's two points on 0..1, which are (1 ± 1/√3)/2. They integrate a cubic exactly, and between two stops
/// a premultiplied colour times a linear weight is one.
const GAUSS: [f64; 2] = [0.211_324_865_405_187_1, 0.788_675_134_594_812_9];

pub(crate) fn color(gradient: &Gradient, t: f64) -> Levels {
    let t = match gradient.extend {
        Extend::Pad => t,
        Extend::Repeat => t - t.floor(),
        Extend::Reflect => (t - 2. * (t / 2.).round()).abs(),
    };
    color_at(&gradient.stops, t)
}

/// The colour at `t` of a padded gradient that is interpolated before it is premultiplied.
pub fn color_at(stops: &[(f64, Rgba)], t: f64) -> Levels {
    let next = stops.partition_point(|&(offset, _)| offset <= t);
    let (from, before) = stops[next.saturating_sub(1)];
    let (to, after) = stops[next.min(stops.len() - 1)];
    let share = if to > from { (t - from) / (to - from) } else { 0. };
    premultiplied(std::array::from_fn(|i| f64::from(before[i]) * (1. - share) + f64::from(after[i]) * share))
}

/// Whether the mean is the same however t is spread over this range.
pub(crate) fn is_flat(gradient: &Gradient, range: Range<f64>) -> bool {
    match gradient.extend {
        Extend::Pad => range.end < 0. || range.start > 1.,
        Extend::Repeat | Extend::Reflect => range.end - range.start > 4. * COUNTLESS,
    }
}

/// `corners` are the values of t there. The share of the triangle that has each t rises in a line from the
/// least to the middle one, and falls in a line to the greatest.
pub(crate) fn mean_on_triangle(gradient: &Gradient, mut corners: [f64; 3]) -> Levels {
    corners.sort_unstable_by(f64::total_cmp);
    let [low, peak, high] = corners;
    if high - low < 1e-9 {
        return color(gradient, peak);
    }
    let mut sum = [0.; 4];
    if gradient.extend != Extend::Pad && high - low > COUNTLESS {
        integrate(gradient, 0.0..1., |_| 1., &mut sum);
    } else {
        let height = 2. / (high - low);
        integrate(gradient, low..peak, |t| height * (t - low) / (peak - low), &mut sum);
        integrate(gradient, peak..high, |t| height * (high - t) / (high - peak), &mut sum);
    }
    sum
}

/// Adds the integral of the colour times a linear weight.
fn integrate(gradient: &Gradient, range: Range<f64>, weight: impl Fn(f64) -> f64, sum: &mut Levels) {
    let mut from = range.start;
    for to in breaks(gradient, &range).map(|t| t.min(range.end)).chain([range.end]) {
        if to > from {
            for t in GAUSS.map(|share| from + share * (to - from)) {
                add_weighted(sum, color(gradient, t), weight(t) * (to - from) / 2.);
            }
            from = to;
        }
    }
}

/// The stops and the ends of every repeat that the range touches, in order.
fn breaks(gradient: &Gradient, range: &Range<f64>) -> impl Iterator<Item = f64> {
    let Gradient { stops, extend, .. } = gradient;
    let repeats =
        if *extend == Extend::Pad { 0..=0 } else { range.start.floor() as i64..=range.end.floor() as i64 };
    repeats.flat_map(move |repeat| {
        let backward = *extend == Extend::Reflect && repeat % 2 != 0;
        let offset = move |i: usize| if backward { 1. - stops[stops.len() - 1 - i].0 } else { stops[i].0 };
        (0..stops.len()).map(offset).chain([1.]).map(move |offset| repeat as f64 + offset)
    })
}
