//! A gradient's colours, as straight segments in `t`.
//!
//! There is no lookup table: each pixel evaluates its own segment, so a hard stop stays where it is. Between
//! stops that are interpolated in another colour space, segments are halved until they are within a quarter
//! of the tolerance of the true colours.

use crate::scene::gradient::GradientStyle;
use crate::simd::{Column, ROWS};
use crate::{Color, Interpolation};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use peniko::color::{ColorSpace, LinearSrgb, Oklab};
use std::ops::Range;

/// Stops nearer than this are a hard stop, since f32 could not tell the way between them.
const HARD: f64 = 2e-7;
/// A column that meets more segments than this looks them up lane by lane.
pub(super) const FEW_SEGMENTS: usize = 6;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Segment {
    start: f32,
    color: [f32; 4],
    slope: [f32; 4],
}

#[derive(Debug, Clone)]
pub(super) struct Ramp {
    pub segments: Range<usize>,
    /// Outside this range of `t`, the colour no longer changes.
    pub range: [f32; 2],
    /// Whether the colours have yet to be multiplied by alpha.
    pub is_straight: bool,
    pub least_alpha: f32,
    /// The most that a premultiplied channel changes with `t`, hard stops aside.
    pub steepest: f32,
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
        let (first, last) = (stops.first()?, stops.last()?);
        let channels = |color: &Color| {
            let [red, green, blue, alpha] = color.components.map(|channel| channel.clamp(0., 1.));
            [red, green, blue, alpha * opacity]
        };
        let alpha = channels(&first.1)[3];
        let has_one_alpha = stops.iter().all(|stop| channels(&stop.1)[3] == alpha);
        let is_straight = !style.premultiplied && !has_one_alpha;
        let stored = |color: [f32; 4]| if is_straight { color } else { premultiply(color) };
        let level = |start: f64, color: &Color| Segment {
            start: start as f32,
            color: stored(channels(color)),
            slope: [0.; 4],
        };
        let begin = out.len();
        let mut ramp = Self {
            segments: begin..begin,
            range: [first.0 as f32, last.0 as f32],
            is_straight,
            least_alpha: stops.iter().map(|stop| channels(&stop.1)[3]).fold(1., f32::min),
            steepest: 0.,
            has_hard_stop: false,
            bend: 0.,
            has_one_alpha,
        };
        for (index, pair) in stops.windows(2).enumerate() {
            let [(from, from_color), (to, to_color)] = [pair[0], pair[1]];
            let ends = [channels(&from_color), channels(&to_color)];
            if to - from < HARD {
                ramp.has_hard_stop = true;
                if index == 0 {
                    ramp.range[0] = -1.;
                    out.push(level(-1., &from_color));
                }
                if index + 2 == stops.len() {
                    out.push(level(to, &to_color));
                }
            } else if style.interpolation == Interpolation::Srgb {
                out.push(Segment::between(from..to, ends.map(stored)));
            } else {
                let mix = Mix::new(ends, style);
                let color = |t: f64| stored(mix.at(((t - from) / (to - from)) as f32));
                subdivide(from..to, ends.map(stored), &color, 0.25 * tolerance, 0, out);
            }
        }
        if stops.len() == 1 {
            out.push(level(first.0, &first.1));
        }
        ramp.segments.end = out.len();
        let steepest = out[begin..]
            .iter()
            .flat_map(|segment| segment.slope)
            .fold(0., |most, slope| slope.abs().max(most));
        ramp.steepest = if is_straight { 2. * steepest } else { steepest };
        if is_straight {
            let bends = out[begin..]
                .iter()
                .flat_map(|Segment { slope, .. }| (0..3).map(|i| 2. * slope[i] * slope[3]));
            ramp.bend = bends.fold(0., |most, bend| bend.abs().max(most));
        }
        Some(ramp)
    }

    /// The premultiplied colours at `t`, which has been repeated or reflected.
    #[inline(always)]
    pub fn colors<S: Simd>(&self, segments: &[Segment], t: f32x16<S>) -> [f32x16<S>; 4] {
        let t = t.max_precise(self.range[0]).min(self.range[1]);
        let [red, green, blue, alpha] = match segments {
            [first, others @ ..] if others.len() < 3 => among_few(first, others, t),
            _ => among_many(segments, t),
        };
        if self.is_straight {
            [red * alpha, green * alpha, blue * alpha, alpha]
        } else {
            [red, green, blue, alpha]
        }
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
    pub fn after(&self, segments: &[Segment], t: f32) -> Side {
        let index = segments[1..].partition_point(|segment| segment.start <= t);
        self.side(&segments[index], t, self.range[0] <= t && t < self.range[1])
    }

    fn side(&self, segment: &Segment, t: f32, is_changing: bool) -> Side {
        let past = t.clamp(self.range[0], self.range[1]) - segment.start;
        let color: [f32; 4] = std::array::from_fn(|i| segment.color[i] + segment.slope[i] * past);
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

impl Segment {
    fn between(t: Range<f64>, [from, to]: [[f32; 4]; 2]) -> Self {
        // The width that the kernel will see, so that the colour never overshoots.
        let (start, per_t) = (t.start as f32, 1. / (t.end as f32 - t.start as f32));
        Self { start, color: from, slope: std::array::from_fn(|i| (to[i] - from[i]) * per_t) }
    }

    #[inline(always)]
    fn at<S: Simd>(&self, t: f32x16<S>) -> [f32x16<S>; 4] {
        let (past, Self { color, slope, .. }) = (t - self.start, self);
        [
            past.mul_add(slope[0], color[0]),
            past.mul_add(slope[1], color[1]),
            past.mul_add(slope[2], color[2]),
            past.mul_add(slope[3], color[3]),
        ]
    }
}

fn subdivide(
    t: Range<f64>,
    ends: [[f32; 4]; 2],
    color: &impl Fn(f64) -> [f32; 4],
    tolerance: f32,
    depth: u32,
    out: &mut Vec<Segment>,
) {
    let at = |share: f64| color(t.start + (t.end - t.start) * share);
    let is_off = |share: f64| {
        let truth = at(share);
        (0..4).any(|i| (ends[0][i] + (ends[1][i] - ends[0][i]) * share as f32 - truth[i]).abs() > tolerance)
    };
    if t.end - t.start > 8. * HARD && depth < 16 && (depth < 2 || [0.5, 0.2, 0.8].into_iter().any(is_off)) {
        let (middle, halfway) = (0.5 * (t.start + t.end), at(0.5));
        subdivide(t.start..middle, [ends[0], halfway], color, tolerance, depth + 1, out);
        subdivide(middle..t.end, [halfway, ends[1]], color, tolerance, depth + 1, out);
    } else {
        out.push(Segment::between(t, ends));
    }
}

/// Two colours in the space that they are interpolated in.
struct Mix {
    ends: [([f32; 3], f32); 2],
    oklab: bool,
    premultiplied: bool,
}

impl Mix {
    fn new(ends: [[f32; 4]; 2], style: &GradientStyle) -> Self {
        let oklab = style.interpolation == Interpolation::Oklab;
        let ends = ends.map(|[red, green, blue, alpha]| {
            let linear = peniko::color::Srgb::to_linear_srgb([red, green, blue]);
            (if oklab { Oklab::from_linear_srgb(linear) } else { linear }, alpha)
        });
        Self { ends, oklab, premultiplied: style.premultiplied }
    }

    /// In sRGB, not premultiplied.
    fn at(&self, share: f32) -> [f32; 4] {
        let [(from, from_alpha), (to, to_alpha)] = self.ends;
        let alpha = from_alpha + (to_alpha - from_alpha) * share;
        let share = if self.premultiplied && alpha > 0. { share * to_alpha / alpha } else { share };
        let mixed = std::array::from_fn(|i| from[i] + (to[i] - from[i]) * share);
        let linear = if self.oklab { Oklab::to_linear_srgb(mixed) } else { mixed };
        let [red, green, blue] =
            LinearSrgb::convert::<peniko::color::Srgb>(linear).map(|channel| channel.clamp(0., 1.));
        [red, green, blue, alpha]
    }
}

/// The segments that `t` from `least` to `most` can fall in.
#[inline(always)]
pub(super) fn narrow(segments: &[Segment], [least, most]: [f32; 2]) -> &[Segment] {
    let index = |t: f32| segments[1..].partition_point(|segment| segment.start <= t);
    let first = index(least);
    &segments[first..=index(most).max(first)]
}

/// The colours at `t`, given a few segments that hold all of it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn among_few<S: Simd>(first: &Segment, others: &[Segment], t: f32x16<S>) -> [f32x16<S>; 4] {
    let mut color = first.at(t);
    for segment in others {
        let (reached, later) = (t.simd_ge(segment.start), segment.at(t));
        for channel in 0..4 {
            color[channel] = reached.select(later[channel], color[channel]);
        }
    }
    color
}

/// The same, given any number.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn among_many<S: Simd>(segments: &[Segment], t: f32x16<S>) -> [f32x16<S>; 4] {
    let segments = narrow(segments, [t.reduce_min(), t.reduce_max()]);
    if segments.len() <= FEW_SEGMENTS {
        return among_few(&segments[0], &segments[1..], t);
    }
    let [red, green, blue, alpha] = look_up(segments, t.to_array());
    let simd = t.token();
    [red.load(simd), green.load(simd), blue.load(simd), alpha.load(simd)]
}

fn look_up(segments: &[Segment], ts: [f32; ROWS]) -> [Column; 4] {
    let mut color = [Column::default(); 4];
    for (row, t) in ts.into_iter().enumerate() {
        let segment = &segments[segments[1..].partition_point(|segment| segment.start <= t)];
        for (channel, column) in color.iter_mut().enumerate() {
            column.0[row] = segment.color[channel] + segment.slope[channel] * (t - segment.start);
        }
    }
    color
}
