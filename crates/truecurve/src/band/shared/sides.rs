//! How a shape's winding number changes down the left side of a pixel, from all the fragments to its left.
//!
//! Each of those adds its sign between its two heights. Where one goes on from another their ends cancel, and
//! what is left are the heights at which the contour passes into the pixel. A small shape is summed afresh for
//! each pixel. For a large one that would be quadratic, so its sums are kept for every pixel with a fragment.

use crate::band::command::Trace;
use crate::coverage::ONE;
use crate::coverage::fragments::{Fragment, FragmentList};
use crate::simd::ROWS;
use std::ops::Range;

/// A shape with more fragments in the band has its sums kept.
const MOST_SUMMED_AFRESH: usize = 96;

/// A height at which a shape's winding number changes along a pixel's left side.
#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub y: i32,
    pub change: i32,
}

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
    /// The sum in the making, in order of height.
    sum: Vec<Step>,
    sorted: Vec<(u64, Fragment)>,
    /// The steps of painting that have been done. The caller takes them.
    pub work: usize,
}

/// Orders the accumulator's cells row by row.
fn in_rows(cell: i32) -> u64 {
    (cell as u64 % ROWS as u64) << 32 | cell as u64 / ROWS as u64
}

impl Sides {
    pub fn clear(&mut self) {
        self.kept.clear();
        self.kept_steps.clear();
    }

    /// For the pixel at `place`. The trace must have been linked.
    #[inline(never)]
    pub fn steps(&mut self, trace: &mut Trace, place: usize, lists: &[FragmentList; 2]) -> &[Step] {
        let own_cell = place as i32 + trace.shift;
        let count = trace.fragments[0].len() + trace.fragments[1].len();
        if count <= MOST_SUMMED_AFRESH {
            self.work += count;
            self.sum.clear();
            for (range, list) in trace.fragments.iter().zip(lists) {
                let range = range.start as usize..range.end as usize;
                for (index, &cell) in range.clone().zip(&list.places[range]) {
                    if ((own_cell - cell) % ROWS as i32 == 0) & (cell < own_cell) {
                        add_ends(&mut self.sum, &list.get(index));
                    }
                }
            }
            return &self.sum;
        }
        if trace.sides.is_empty() {
            self.keep(trace, lists);
        }
        let kept = &self.kept[trace.sides.start as usize..trace.sides.end as usize];
        let own = in_rows(own_cell);
        let before = kept[..kept.partition_point(|kept| kept.order < own)].last();
        let in_same_row = before.filter(|kept| kept.order >> 32 == own >> 32);
        in_same_row.map_or(&[], |kept| &self.kept_steps[kept.steps.start as usize..kept.steps.end as usize])
    }

    #[cold]
    fn keep(&mut self, trace: &mut Trace, lists: &[FragmentList; 2]) {
        self.sorted.clear();
        for (range, list) in trace.fragments.iter().zip(lists) {
            let indices = range.start as usize..range.end as usize;
            self.sorted.extend(indices.map(|index| (in_rows(list.places[index]), list.get(index))));
        }
        self.sorted.sort_unstable_by_key(|&(order, _)| order);
        let first = self.kept.len() as u32;
        for row in self.sorted.chunk_by(|one, other| one.0 >> 32 == other.0 >> 32) {
            self.sum.clear();
            for pixel in row.chunk_by(|one, other| one.0 == other.0) {
                pixel.iter().for_each(|(_, fragment)| add_ends(&mut self.sum, fragment));
                let start = self.kept_steps.len() as u32;
                self.kept_steps.extend_from_slice(&self.sum);
                self.kept.push(Kept { order: pixel[0].0, steps: start..self.kept_steps.len() as u32 });
                self.work += pixel.len() * (40 + self.sum.len());
            }
        }
        trace.sides = first..self.kept.len() as u32;
    }
}

/// Adds the ends of a fragment that are inside the row.
#[inline(always)]
fn add_ends(sum: &mut Vec<Step>, fragment: &Fragment) {
    let ends = [
        Step { y: fragment.top_y, change: fragment.sign },
        Step { y: fragment.bottom_y, change: -fragment.sign },
    ];
    for end in ends.into_iter().filter(|end| end.change != 0 && 0 < end.y && end.y < ONE) {
        match sum.binary_search_by_key(&end.y, |step| step.y) {
            Ok(index) if sum[index].change == -end.change => _ = sum.remove(index),
            Ok(index) => sum[index].change += end.change,
            Err(index) => sum.insert(index, end),
        }
    }
}
