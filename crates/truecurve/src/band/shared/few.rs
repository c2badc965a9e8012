//! New coverages for two or three shapes in a pixel, from the overlaps of their pairs.
//!
//! Three shapes cut a pixel into eight regions. Given the pairs' overlaps, the area of each is a constant plus or
//! minus the area that all three share. No region has less than none, which bounds that area from both sides, and
//! if any two of the shapes are nested or apart, the bounds meet.

use super::roster::{Roster, Sharer, SharerId};
use super::view::Band;
use crate::simd::{larger, smaller};

/// What taking the middle of the bounds may cost: a tenth of a level.
const TRIPLE_ERROR: f32 = 4e-4;
/// With less light than this left, the coverages of the shapes behind make no difference.
pub(super) const DARK: f32 = 1e-5;

/// The pairs of a triple, by the numbers of its sharers from the back.
pub(super) const PAIRS_OF_THREE: [[usize; 2]; 3] = [[0, 1], [0, 2], [1, 2]];

/// Returns false if the covariance is NaN, as it was not worked out.
#[inline(always)]
pub(super) fn correct_pair(
    ids: [SharerId; 2],
    covariance: f32,
    roster: &Roster,
    band: &mut Band<'_>,
) -> bool {
    if covariance.is_nan() {
        return false;
    }
    let back = roster.sharer(ids[0], band);
    let front = roster.sharer(ids[1], band);
    band.alphas.columns[back.index].0[ids[0].row()] =
        coverage_behind(&back, &front, roster.alpha(ids[1], band), overlap(&back, &front, covariance));
    true
}

/// Returns false if the covariances of its [pairs](PAIRS_OF_THREE) do not tell enough.
#[inline(always)]
pub(super) fn correct_triple(
    ids: [SharerId; 3],
    covariances: [f32; 3],
    roster: &Roster,
    band: &mut Band<'_>,
) -> bool {
    let back = roster.sharer(ids[0], band);
    let middle = roster.sharer(ids[1], band);
    let front = roster.sharer(ids[2], band);
    let back_middle = overlap(&back, &middle, covariances[0]);
    let back_front = overlap(&back, &front, covariances[1]);
    let middle_front = overlap(&middle, &front, covariances[2]);
    let in_pairs = back_middle + back_front + middle_front;
    let least = larger(
        larger(in_pairs - middle_front - back.coverage, in_pairs - back_front - middle.coverage),
        larger(in_pairs - back_middle - front.coverage, 0.),
    );
    let most = smaller(
        smaller(back_middle, back_front),
        smaller(middle_front, 1. - back.coverage - middle.coverage - front.coverage + in_pairs),
    );
    let [middle_alpha, front_alpha] = [roster.alpha(ids[1], band), roster.alpha(ids[2], band)];
    let both_alphas = front_alpha * middle_alpha;
    let is_unknown = (covariances[0] + covariances[1] + covariances[2]).is_nan();
    if is_unknown || 0.5 * (most - least) * both_alphas * roster.weight(ids[0]) > TRIPLE_ERROR {
        return false;
    }
    let in_all = 0.5 * (least + most);
    let caught = back.coverage - front_alpha * back_front - middle_alpha * back_middle + both_alphas * in_all;
    let light =
        1. - front_alpha * front.coverage - middle_alpha * middle.coverage + both_alphas * middle_front;
    let row = ids[0].row();
    band.alphas.columns[middle.index].0[row] = coverage_behind(&middle, &front, front_alpha, middle_front);
    band.alphas.columns[back.index].0[row] = smaller(larger(caught / larger(light, DARK), 0.), 1.);
    true
}

/// The area that two shapes share, kept within what is possible.
#[inline(always)]
fn overlap(one: &Sharer, other: &Sharer, covariance: f32) -> f32 {
    let least = larger(one.coverage + other.coverage - 1., 0.);
    smaller(larger(one.coverage * other.coverage + covariance, least), smaller(one.coverage, other.coverage))
}

/// The share that `back` has of the light that gets through `front`, which has this `alpha`.
#[inline(always)]
fn coverage_behind(back: &Sharer, front: &Sharer, alpha: f32, overlap: f32) -> f32 {
    smaller((back.coverage - alpha * overlap) / (1. - alpha * front.coverage), 1.)
}
