//! How a shape's winding number changes down the left side of a pixel, from all the fragments to its left.
//!
//! Each of those adds its sign between its two heights. Where one goes on from another their ends cancel, and
//! what is left are the heights at which the contour passes into the pixel. The sum is made afresh for each pixel
//! at first. For a large shape that would be quadratic, so once it has cost enough, the sums are kept for every
//! pixel with a fragment.

use crate::band::command::Trace;
use crate::coverage::ONE;
use crate::coverage::fragments::{Fragment, FragmentList, Step, halves};
use crate::simd::{Bits, ROWS, low_bits};
use fearless_simd::prelude::*;
use std::ops::Range;

/// A shape with no more fragments in the band never has its sums kept.
const FEW_FRAGMENTS: usize = 256;
/// Keeping the sums costs about as much as making this many afresh.
const MOST_SUMMED_AFRESH: u32 = 48;

/// The steps on the right side of a pixel that has fragments, and of those after it in its row that have none.
#[derive(Debug, Clone)]
struct Kept {
    /// From [`in_rows`].
    order: u64,
    steps: Range<u32>,
}

#[derive(Default)]
pub(super) struct Sides {
    kept: Vec<Kept>,
    kept_steps: Vec<Step>,
    sorted: Vec<(u64, Fragment)>,
    on_the_left: Vec<Fragment>,
}

/// Orders the accumulator's cells row by row.
fn in_rows(cell: i32) -> u64 {
    (cell as u64 % ROWS as u64) << 32 | (cell as u64 / ROWS as u64)
}

impl Sides {
    pub fn clear(&mut self) {
        self.kept.clear();
        self.kept_steps.clear();
    }

    /// Fills `sum` with the steps of the pixel at `place`, in order of height. Returns the work that it took.
    #[inline(always)]
    pub fn find<S: Simd>(
        &mut self,
        simd: S,
        trace: &mut Trace,
        place: usize,
        lists: &[FragmentList; 2],
        sum: &mut Vec<Step>,
    ) -> usize {
        sum.clear();
        let own_cell = place as i32 + trace.shift;
        let ranges = [lists[0].of_edges(&trace.edges[0]), lists[1].of_edges(&trace.edges[1])];
        let count = ranges[0].len() + ranges[1].len();
        trace.times_summed = trace.times_summed.saturating_add(1);
        if count <= FEW_FRAGMENTS || trace.times_summed <= MOST_SUMMED_AFRESH {
            self.on_the_left.clear();
            for (range, list) in ranges.into_iter().zip(lists) {
                list_on_the_left(simd, list, range, own_cell, &mut self.on_the_left);
            }
            match lone_step(&self.on_the_left) {
                Some(step) => sum.push(step),
                None => self.on_the_left.iter().for_each(|fragment| add_ends(sum, fragment)),
            }
            return 20 + count + count * sum.len() / ROWS;
        }
        let work = if trace.sides.is_empty() { self.keep(trace, lists, sum) } else { 0 };
        let kept = &self.kept[trace.sides.start as usize..trace.sides.end as usize];
        let own = in_rows(own_cell);
        sum.clear();
        let before = kept[..kept.partition_point(|kept| kept.order < own)].last();
        if let Some(Kept { steps, .. }) = before.filter(|kept| kept.order >> 32 == own >> 32) {
            sum.extend_from_slice(&self.kept_steps[steps.start as usize..steps.end as usize]);
        }
        work + 20 + sum.len()
    }

    #[cold]
    fn keep(&mut self, trace: &mut Trace, lists: &[FragmentList; 2], sum: &mut Vec<Step>) -> usize {
        self.sorted.clear();
        for (list, edges) in lists.iter().zip(&trace.edges) {
            let indices = list.of_edges(edges);
            self.sorted.extend(indices.map(|index| (in_rows(list.places[index]), list.fragments[index])));
        }
        self.sorted.sort_unstable_by_key(|&(order, _)| order);
        let first = self.kept.len() as u32;
        let mut work = 0;
        for row in self.sorted.chunk_by(|one, other| one.0 >> 32 == other.0 >> 32) {
            sum.clear();
            for pixel in row.chunk_by(|one, other| one.0 == other.0) {
                pixel.iter().for_each(|(_, fragment)| add_ends(sum, fragment));
                let start = self.kept_steps.len() as u32;
                self.kept_steps.extend_from_slice(sum);
                self.kept.push(Kept { order: pixel[0].0, steps: start..self.kept_steps.len() as u32 });
                work += pixel.len() * (40 + sum.len());
            }
        }
        trace.sides = first..self.kept.len() as u32;
        work
    }
}

/// Lists those of some fragments that are left of a cell, in its row.
#[inline(always)]
fn list_on_the_left<S: Simd>(
    simd: S,
    list: &FragmentList,
    range: Range<usize>,
    cell: i32,
    out: &mut Vec<Fragment>,
) {
    let lanes = S::i32s::LEN;
    for first in range.clone().step_by(64) {
        let count = (range.end - first).min(64);
        let mut found = 0;
        for offset in (0..count).step_by(lanes) {
            // The lists have room past their ends.
            let distances = S::i32s::from_slice(simd, &list.places[first + offset..][..lanes]) - cell;
            found |=
                ((distances & (ROWS as i32 - 1)).simd_eq(0) & distances.simd_lt(0)).to_bitmask() << offset;
        }
        for offset in Bits(found & low_bits(count)) {
            out.push(list.fragments[first + offset]);
        }
    }
}

/// The step that some fragments leave, if that is just one, as it is along a level edge. This needs no sorting.
///
/// The steps that are left go up and down in turn. So if they add up to one, their heights have a mean and a variance,
/// which is zero only for a single step.
#[inline(always)]
fn lone_step(fragments: &[Fragment]) -> Option<Step> {
    let mut change = 0;
    let mut heights = 0;
    let mut squares = 0;
    for fragment in fragments {
        for (y, sign) in halves(fragment.ys).into_iter().zip([fragment.sign(), -fragment.sign()]) {
            let weight = i64::from(if 0 < y && y < ONE { sign } else { 0 });
            change += weight;
            heights += weight * i64::from(y);
            squares += weight * i64::from(y * y);
        }
    }
    let is_lone = change.abs() == 1 && heights.checked_mul(heights) == Some(squares * change);
    is_lone.then_some(Step { y: (heights * change) as i32, change: change as i32 })
}

#[inline(always)]
fn add_ends(sum: &mut Vec<Step>, fragment: &Fragment) {
    let [top, bottom] = halves(fragment.ys);
    add(sum, Step { y: top, change: fragment.sign() });
    add(sum, Step { y: bottom, change: -fragment.sign() });
}

/// Adds a step to others that are in order of height, if it is inside the row.
#[inline(always)]
pub(super) fn add(sum: &mut Vec<Step>, step: Step) {
    if step.change == 0 || step.y <= 0 || step.y >= ONE {
        return;
    }
    match sum.binary_search_by_key(&step.y, |other| other.y) {
        Ok(index) if sum[index].change == -step.change => _ = sum.remove(index),
        Ok(index) => sum[index].change += step.change,
        Err(index) => sum.insert(index, step),
    }
}
