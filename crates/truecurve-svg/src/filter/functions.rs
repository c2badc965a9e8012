//! CSS's filter functions. They work in sRGB, and have no region to be cut off at.

use super::matrices;
use crate::style::Style;
use crate::style::values::filter::{Adjustment, Filter};
use truecurve::Rect;
use truecurve::effect::{Graph, Space, Value};
use truecurve::kurbo::Vec2;

/// A blur shows to about this many deviations.
const VISIBLE_REACH: f64 = 3.;

pub(super) fn apply(graph: &mut Graph, filter: &Filter, input: Value, style: &Style) -> Value {
    match *filter {
        Filter::Link(_) => input,
        Filter::Blur(deviation) => graph.blur(input, Vec2::splat(deviation), Space::Srgb),
        Filter::Shadow { offset, deviation, color } => {
            graph.drop_shadow(input, offset, Vec2::splat(deviation), style.resolve(color), Space::Srgb)
        }
        Filter::Adjust(adjustment, amount) => {
            graph.matrix(input, &matrix(adjustment, amount as f32), Space::Srgb)
        }
    }
}

/// The box that the result shows in, given the same for the input.
pub(crate) fn reach(filter: &Filter, input: Rect) -> Rect {
    let blurred = |deviation: f64| input.inflate(VISIBLE_REACH * deviation, VISIBLE_REACH * deviation);
    match *filter {
        Filter::Blur(deviation) => blurred(deviation),
        Filter::Shadow { offset, deviation, .. } => input.union(blurred(deviation) + offset),
        Filter::Link(_) | Filter::Adjust(..) => input,
    }
}

/// The equivalents that Filter Effects gives.
pub(crate) fn matrix(adjustment: Adjustment, amount: f32) -> [f32; 20] {
    let share = amount.min(1.);
    let of_colors = |slope: f32, intercept: f32| {
        matrices::linear([slope, slope, slope, 1.], [intercept, intercept, intercept, 0.])
    };
    match adjustment {
        Adjustment::Brightness => of_colors(amount, 0.),
        Adjustment::Contrast => of_colors(amount, 0.5 - 0.5 * amount),
        Adjustment::Invert => of_colors(1. - 2. * share, share),
        Adjustment::Opacity => matrices::linear([1., 1., 1., share], [0.; 4]),
        Adjustment::Grayscale => matrices::grayscale(share),
        Adjustment::Sepia => matrices::sepia(share),
        Adjustment::Saturate => matrices::saturate(amount),
        Adjustment::HueRotate => matrices::hue_rotate(amount),
    }
}
