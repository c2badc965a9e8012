//! The places where a ramp's premultiplied colour bends or jumps.

use crate::paint::ramp::{Ramp, Segment, Side};
use crate::simd::larger;
use peniko::Extend;

/// For a ramp that repeats, the knots are listed this far past both ends.
pub(super) const MARGIN: f32 = 0.5;

/// Two segments that meet can differ by this much there.
const ROUNDING: f32 = 1e-5;

#[derive(Debug, Clone, Copy)]
pub(in crate::paint) struct Knot {
    pub t: f32,
    /// The change in each channel's slope, and the greatest of them.
    pub kink: [f32; 4],
    pub size: f32,
    /// The greatest change in a channel's value.
    pub jump: f32,
    /// The steepest channel's slope on each side.
    steepest_before: f32,
    steepest_after: f32,
}

impl Knot {
    fn new(t: f32, before: Side, after: Side) -> Self {
        let kink = std::array::from_fn(|channel| after.slope[channel] - before.slope[channel]);
        let jump = greatest(std::array::from_fn(|channel| after.color[channel] - before.color[channel]));
        Self {
            t,
            kink,
            size: greatest(kink),
            jump: if jump > ROUNDING { jump } else { 0. },
            steepest_before: greatest(before.slope),
            steepest_after: greatest(after.slope),
        }
    }

    /// As it is seen in a mirror at `t = mirror`.
    fn reflected(self, mirror: f32) -> Self {
        Self {
            t: 2. * mirror - self.t,
            steepest_before: self.steepest_after,
            steepest_after: self.steepest_before,
            ..self
        }
    }
}

fn greatest(channels: [f32; 4]) -> f32 {
    channels.into_iter().fold(0., |most, value| if value.abs() > most { value.abs() } else { most })
}

/// Adds a ramp's knots to `out`, in order.
pub(in crate::paint) fn list(ramp: &Ramp, segments: &[Segment], extend: Extend, out: &mut Vec<Knot>) {
    let first = out.len();
    let places = ramp.breaks(segments).filter(|&t| extend == Extend::Pad || (0. < t && t < 1.));
    out.extend(places.map(|t| Knot::new(t, ramp.before(segments, t), ramp.after(segments, t))));
    if extend == Extend::Pad {
        return;
    }
    let inner = first..out.len();
    let start = ramp.after(segments, 0.);
    let end = ramp.before(segments, 1.);
    let mirrored = |side: Side| Side { slope: side.slope.map(|slope| -slope), ..side };
    if extend == Extend::Repeat {
        out.extend([0., 1.].map(|t| Knot::new(t, end, start)));
    } else {
        out.extend([Knot::new(0., mirrored(start), start), Knot::new(1., end, mirrored(end))]);
    }
    for index in inner {
        let knot = out[index];
        let images = match extend {
            Extend::Repeat => [Knot { t: knot.t - 1., ..knot }, Knot { t: knot.t + 1., ..knot }],
            _ => [knot.reflected(0.), knot.reflected(1.)],
        };
        out.extend(images.into_iter().filter(|image| (-MARGIN..=1. + MARGIN).contains(&image.t)));
    }
    out[first..].sort_unstable_by(|one, other| one.t.total_cmp(&other.t));
}

/// A range of a ramp.
pub(super) struct Stretch<'a> {
    pub knots: &'a [Knot],
    /// The steepest slope in it, the greatest size of a knot, and the sums of their sizes and jumps.
    pub steepest: f32,
    pub sharpest: f32,
    pub kinks: f32,
    pub jumps: f32,
}

impl<'a> Stretch<'a> {
    /// For `t` as it is before it is repeated or reflected.
    #[inline]
    pub fn between(knots: &'a [Knot], [least, most]: [f64; 2], extend: Extend) -> Self {
        if extend == Extend::Pad {
            return Self::of(knots, least as f32, most as f32);
        }
        let reach = 0.5 * (most - least);
        if reach.is_nan() || reach > f64::from(MARGIN) {
            return Self::of(knots, f32::MIN, f32::MAX);
        }
        let middle = crate::paint::field::wrap_one(least + reach, extend);
        Self::of(knots, (middle - reach) as f32, (middle + reach) as f32)
    }

    #[inline(always)]
    pub fn of(all: &'a [Knot], least: f32, most: f32) -> Self {
        /// Counting so few has no chain of loads that wait for each other.
        const FEW: usize = 8;
        let is_before = |knot: &Knot| knot.t < least;
        let first = if all.len() <= FEW {
            all.iter().filter(|knot| is_before(knot)).count()
        } else {
            all.partition_point(is_before)
        };
        // A slope changes evenly from one knot to the next, so it is steepest at one of them.
        let steepest = first.checked_sub(1).map_or(0., |before| all[before].steepest_after);
        let mut stretch = Self { knots: &all[first..], steepest, sharpest: 0., kinks: 0., jumps: 0. };
        for (count, knot) in all[first..].iter().enumerate() {
            stretch.steepest = larger(stretch.steepest, knot.steepest_before);
            if knot.t > most {
                stretch.knots = &all[first..first + count];
                break;
            }
            stretch.steepest = larger(stretch.steepest, knot.steepest_after);
            stretch.sharpest = larger(stretch.sharpest, knot.size);
            stretch.kinks += knot.size;
            stretch.jumps += knot.jump;
        }
        stretch
    }

    #[inline(always)]
    pub fn is_flat(&self) -> bool {
        self.steepest == 0. && self.jumps == 0.
    }
}
