//! A straight piece of a ramp, and how each lane finds its own.

use crate::blend::Colors;
use crate::simd::{Column, ROWS};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use std::ops::Range;

/// A column that meets more segments than this looks them up lane by lane.
pub(in crate::paint) const FEW_SEGMENTS: usize = 6;

/// The colour is `color + slope (t - start)`, up to the start of the next.
#[derive(Debug, Clone, Copy)]
pub(in crate::paint) struct Segment {
    pub(super) start: f32,
    pub(super) color: [f32; 4],
    pub(super) slope: [f32; 4],
}

impl Segment {
    pub(super) fn level(start: f64, color: [f32; 4]) -> Self {
        Self { start: start as f32, color, slope: [0.; 4] }
    }

    pub(super) fn between(t: Range<f64>, [from, to]: [[f32; 4]; 2]) -> Self {
        // The width that the kernel will see, so that the colour never overshoots.
        let per_t = 1. / (t.end as f32 - t.start as f32);
        Self { start: t.start as f32, color: from, slope: std::array::from_fn(|i| (to[i] - from[i]) * per_t) }
    }

    /// The plain form of [`at`](Self::at).
    #[inline]
    pub(super) fn at_one(&self, t: f32) -> [f32; 4] {
        std::array::from_fn(|channel| self.color[channel] + self.slope[channel] * (t - self.start))
    }

    #[inline(always)]
    fn at<S: Simd>(&self, t: f32x16<S>) -> Colors<S> {
        let Self { start, color, slope } = self;
        let past = t - *start;
        [
            past.mul_add(slope[0], color[0]),
            past.mul_add(slope[1], color[1]),
            past.mul_add(slope[2], color[2]),
            past.mul_add(slope[3], color[3]),
        ]
    }
}

/// The index of the segment that holds `t`. The first also holds all before it.
#[inline(always)]
pub(super) fn index_at(segments: &[Segment], t: f32) -> usize {
    segments[1..].partition_point(|segment| segment.start <= t)
}

/// The segments that `t` from `least` to `most` can fall in.
#[inline(always)]
pub(in crate::paint) fn narrow(segments: &[Segment], [least, most]: [f32; 2]) -> &[Segment] {
    let first = index_at(segments, least);
    &segments[first..=index_at(segments, most).max(first)]
}

/// The colours at `t`, given a few segments that hold all of it. Every lane tries them all.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::paint) fn among_few<S: Simd>(first: &Segment, others: &[Segment], t: f32x16<S>) -> Colors<S> {
    let mut color = first.at(t);
    for segment in others {
        let is_reached = t.simd_ge(segment.start);
        let later = segment.at(t);
        for channel in 0..4 {
            color[channel] = is_reached.select(later[channel], color[channel]);
        }
    }
    color
}

/// The same, given any number.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::paint) fn among_many<S: Simd>(segments: &[Segment], t: f32x16<S>) -> Colors<S> {
    let segments = narrow(segments, [t.reduce_min(), t.reduce_max()]);
    if segments.len() <= FEW_SEGMENTS {
        return among_few(&segments[0], &segments[1..], t);
    }
    crate::blend::from_columns(t.token(), &look_up(segments, t.to_array()))
}

fn look_up(segments: &[Segment], ts: [f32; ROWS]) -> [Column; 4] {
    let mut channels = [Column::default(); 4];
    for (row, t) in ts.into_iter().enumerate() {
        let color = segments[index_at(segments, t)].at_one(t);
        for (channel, value) in channels.iter_mut().zip(color) {
            channel.0[row] = value;
        }
    }
    channels
}
