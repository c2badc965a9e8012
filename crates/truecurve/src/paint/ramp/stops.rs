//! Turns a gradient's stops into segments.
//!
//! Between stops that are interpolated in another colour space, segments are halved until they are within a
//! quarter of the tolerance of the true colours.

use super::premultiply;
use super::segment::Segment;
use crate::scene::gradient::GradientStyle;
use crate::{Color, Interpolation};
use peniko::color::{ColorSpace, LinearSrgb, Oklab, Srgb};
use std::ops::Range;

/// Stops nearer than this are a hard stop, since f32 could not tell the way between them.
const HARD: f64 = 2e-7;
/// Where the colour before a hard first stop begins: anywhere under 0 would do.
pub(super) const BEFORE_ALL: f32 = -1.;
/// Curves are halved this often unchecked, as a whole one can pass through its chord at the points that are tried.
const LEAST_HALVINGS: u32 = 2;
const MOST_HALVINGS: u32 = 16;
/// Where along a segment it is held to the true colours.
const TRIED_AT: [f64; 3] = [0.5, 0.2, 0.8];

/// Red, green, blue and alpha.
type Rgba = [f32; 4];

/// Whether two neighbouring stops make a jump.
pub(super) fn is_hard(pair: &[(f64, Color)]) -> bool {
    matches!(pair, [(from, _), (to, _)] if to - from < HARD)
}

/// The channels of a stop, not premultiplied.
pub(super) fn channels(color: Color, opacity: f32) -> Rgba {
    let [red, green, blue, alpha] = color.components.map(|channel| channel.clamp(0., 1.));
    [red, green, blue, alpha * opacity]
}

/// Writes the segments of one gradient.
pub(super) struct Segmenter<'a> {
    pub style: &'a GradientStyle,
    pub opacity: f32,
    /// Whether segments hold colours that have yet to be multiplied by alpha.
    pub is_straight: bool,
    /// The error allowed in a channel.
    pub tolerance: f32,
    pub out: &'a mut Vec<Segment>,
}

impl Segmenter<'_> {
    pub fn add_all(&mut self, stops: &[(f64, Color)]) {
        if let [(offset, color)] = *stops {
            self.add_level(offset, color);
        }
        for (index, pair) in stops.windows(2).enumerate() {
            let (from, from_color) = pair[0];
            let (to, to_color) = pair[1];
            if !is_hard(pair) {
                self.add_between(from..to, [from_color, to_color]);
                continue;
            }
            // A jump needs no segment, but at an end of the ramp its outer colour has none to belong to.
            if index == 0 {
                self.add_level(BEFORE_ALL.into(), from_color);
            }
            if index + 2 == stops.len() {
                self.add_level(to, to_color);
            }
        }
    }

    fn stored(&self, color: Rgba) -> Rgba {
        if self.is_straight { color } else { premultiply(color) }
    }

    fn add_level(&mut self, start: f64, color: Color) {
        self.out.push(Segment::level(start, self.stored(channels(color, self.opacity))));
    }

    fn add_between(&mut self, t: Range<f64>, colors: [Color; 2]) {
        let ends = colors.map(|color| channels(color, self.opacity));
        let stored = ends.map(|color| self.stored(color));
        if self.style.interpolation == Interpolation::Srgb {
            self.out.push(Segment::between(t, stored));
        } else {
            self.add_curve(&Curve::new(t.clone(), ends, self.style), t, stored, 0);
        }
    }

    /// Follows the part `t` of a curve, whose stored colours at both ends are known.
    fn add_curve(&mut self, curve: &Curve, t: Range<f64>, [from, to]: [Rgba; 2], halvings: u32) {
        let truth = |share: f64| self.stored(curve.at(t.start + (t.end - t.start) * share));
        let is_off = |share: f64| {
            let truth = truth(share);
            let miss = |i: usize| from[i] + (to[i] - from[i]) * share as f32 - truth[i];
            (0..4).any(|channel| miss(channel).abs() > 0.25 * self.tolerance)
        };
        // The halves must stay well wider than a hard stop.
        let can_halve = t.end - t.start > 8. * HARD && halvings < MOST_HALVINGS;
        if can_halve && (halvings < LEAST_HALVINGS || TRIED_AT.into_iter().any(is_off)) {
            let middle = 0.5 * (t.start + t.end);
            let halfway = truth(0.5);
            self.add_curve(curve, t.start..middle, [from, halfway], halvings + 1);
            self.add_curve(curve, middle..t.end, [halfway, to], halvings + 1);
        } else {
            self.out.push(Segment::between(t, [from, to]));
        }
    }
}

/// The way between two stops, which is straight in another colour space.
struct Curve {
    t: Range<f64>,
    /// In that space, with alpha last.
    ends: [Rgba; 2],
    is_oklab: bool,
    is_premultiplied: bool,
}

impl Curve {
    fn new(t: Range<f64>, ends: [Rgba; 2], style: &GradientStyle) -> Self {
        let is_oklab = style.interpolation == Interpolation::Oklab;
        let ends = ends.map(|[red, green, blue, alpha]| {
            let linear = Srgb::to_linear_srgb([red, green, blue]);
            let [first, second, third] = if is_oklab { Oklab::from_linear_srgb(linear) } else { linear };
            [first, second, third, alpha]
        });
        Self { t, ends, is_oklab, is_premultiplied: style.premultiplied }
    }

    /// In sRGB, not premultiplied.
    fn at(&self, t: f64) -> Rgba {
        let [from, to] = self.ends;
        let share = ((t - self.t.start) / (self.t.end - self.t.start)) as f32;
        let alpha = from[3] + (to[3] - from[3]) * share;
        // Premultiplying, mixing and dividing again comes to mixing by each end's share of the alpha.
        let share = if self.is_premultiplied && alpha > 0. { share * to[3] / alpha } else { share };
        let mixed = std::array::from_fn(|i| from[i] + (to[i] - from[i]) * share);
        let linear = if self.is_oklab { Oklab::to_linear_srgb(mixed) } else { mixed };
        let [red, green, blue] = LinearSrgb::convert::<Srgb>(linear).map(|channel| channel.clamp(0., 1.));
        [red, green, blue, alpha]
    }
}
