//! A gradient's colours, as straight segments in `t`.
//!
//! There is no lookup table: each pixel evaluates its own segment, so a hard stop stays where it is.

mod segment;
mod stops;

pub(super) use segment::{FEW_SEGMENTS, Segment, among_few, among_many, narrow};

use crate::Color;
use crate::blend::{Colors, premultiplied};
use crate::scene::gradient::GradientStyle;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use std::ops::Range;
use stops::{BEFORE_ALL, Segmenter, channels, is_hard};

/// Trying this many segments in every lane is quicker than finding out which are needed.
const ALWAYS_TRIED: usize = 3;

#[derive(Debug, Clone)]
pub(super) struct Ramp {
    /// Where its own are, in the list that it was made with.
    pub segments: Range<usize>,
    /// Outside this range of `t`, the colour no longer changes.
    pub range: [f32; 2],
    /// Whether the colours have yet to be multiplied by alpha.
    pub is_straight: bool,
    pub least_alpha: f32,
    /// The most that a premultiplied channel changes with `t`, hard stops aside, and the most that alpha does.
    pub steepest: f32,
    pub steepest_alpha: f32,
    pub has_hard_stop: bool,
    /// The greatest second derivative of a premultiplied channel, between stops.
    pub bend: f32,
    pub has_one_alpha: bool,
}

/// The premultiplied colour on one side of a value of `t`: `color + slope d + square d²` at a distance `d`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Side {
    pub color: [f32; 4],
    pub slope: [f32; 4],
    pub square: [f32; 4],
}

impl Ramp {
    /// `None` without stops. `tolerance` is the error allowed in a channel.
    pub fn new(
        style: &GradientStyle,
        stops: &[(f64, Color)],
        opacity: f32,
        tolerance: f32,
        out: &mut Vec<Segment>,
    ) -> Option<Self> {
        let &(start, first_color) = stops.first()?;
        let &(end, _) = stops.last()?;
        let alphas = stops.iter().map(|&(_, color)| channels(color, opacity)[3]);
        let first_alpha = channels(first_color, opacity)[3];
        let has_one_alpha = alphas.clone().all(|alpha| alpha == first_alpha);
        // With one alpha it makes no difference when it is multiplied in, so that is done here, once.
        let is_straight = !style.premultiplied && !has_one_alpha;
        let begin = out.len();
        Segmenter { style, opacity, is_straight, tolerance, out }.add_all(stops);
        let segments = &out[begin..];
        let starts_hard = stops.get(..2).is_some_and(is_hard);
        let steepest = largest(segments.iter().flat_map(|segment| segment.slope));
        // A straight ramp's premultiplied channel is a product of two lines, each from 0 to 1.
        let bends =
            segments.iter().flat_map(|Segment { slope, .. }| (0..3).map(|i| 2. * slope[i] * slope[3]));
        Some(Self {
            segments: begin..out.len(),
            range: [if starts_hard { BEFORE_ALL } else { start as f32 }, end as f32],
            is_straight,
            least_alpha: alphas.fold(1., f32::min),
            steepest: if is_straight { 2. * steepest } else { steepest },
            steepest_alpha: largest(segments.iter().map(|segment| segment.slope[3])),
            has_hard_stop: stops.windows(2).any(is_hard),
            bend: if is_straight { largest(bends) } else { 0. },
            has_one_alpha,
        })
    }

    /// The premultiplied colours at `t`, which has been repeated or reflected.
    #[inline(always)]
    pub fn colors<S: Simd>(&self, segments: &[Segment], t: f32x16<S>) -> Colors<S> {
        let t = t.max_precise(self.range[0]).min(self.range[1]);
        let colors = match segments {
            [first, others @ ..] if others.len() < ALWAYS_TRIED => among_few(first, others, t),
            _ => among_many(segments, t),
        };
        if self.is_straight { premultiplied(colors) } else { colors }
    }

    /// Where one formula gives way to another, in order.
    pub fn breaks<'a>(&self, segments: &'a [Segment]) -> impl Iterator<Item = f32> + use<'a> {
        let end = self.range[1];
        let starts =
            segments.iter().map(|segment| segment.start).filter(move |&start| 0. <= start && start < end);
        starts.chain([end])
    }

    /// Just before `t`.
    pub fn before(&self, segments: &[Segment], t: f32) -> Side {
        let index = segments[1..].partition_point(|segment| segment.start < t);
        self.side(&segments[index], t, self.range[0] < t && t <= self.range[1])
    }

    /// From `t` on.
    #[inline]
    pub fn after(&self, segments: &[Segment], t: f32) -> Side {
        let index = segment::index_at(segments, t);
        self.side(&segments[index], t, self.range[0] <= t && t < self.range[1])
    }

    #[inline]
    fn side(&self, segment: &Segment, t: f32, is_changing: bool) -> Side {
        let color = segment.at_one(t.clamp(self.range[0], self.range[1]));
        let slope = if is_changing { segment.slope } else { [0.; 4] };
        let mut side = Side { color, slope, square: [0.; 4] };
        if self.is_straight {
            for channel in 0..3 {
                side.color[channel] = color[channel] * color[3];
                side.slope[channel] = slope[channel] * color[3] + color[channel] * slope[3];
                side.square[channel] = slope[channel] * slope[3];
            }
        }
        side
    }
}

pub(crate) fn premultiply([red, green, blue, alpha]: [f32; 4]) -> [f32; 4] {
    [red * alpha, green * alpha, blue * alpha, alpha]
}

/// The greatest magnitude, or 0 if there is none.
fn largest(values: impl Iterator<Item = f32>) -> f32 {
    values.fold(0., |most, value| value.abs().max(most))
}
