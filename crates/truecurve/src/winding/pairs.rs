//! Finds the boxes that overlap: sorted from left to right, within level shelves a few boxes tall.

use super::budget::Sample;
use super::{Budget, Stop};
use crate::Error;
use crate::error::reserve;
use kurbo::Rect;

/// Up to this many boxes, trying every pair is quicker than sorting.
const FEW: usize = 24;
/// With more, a sample of the boxes goes first.
const MANY: usize = 2048;

/// A box in one of the shelves that it reaches.
#[derive(Clone, Copy)]
struct Entry {
    /// The shelf in the high half, and the box's left side in the low half.
    key: u64,
    index: u32,
}

/// Rounding keeps the order of any two sides, so boxes that touched still do.
#[derive(Clone, Copy)]
struct Sides {
    left: f32,
    top: f32,
    right: f32,
    bottom: f32,
}

/// Divides the plane into level shelves of one height.
#[derive(Clone, Copy, Default)]
struct Shelves {
    top: f32,
    per_pixel: f32,
}

#[derive(Default)]
pub(crate) struct PairFinder {
    shelves: Shelves,
    /// In the order of their keys, and the sides of each.
    entries: Vec<Entry>,
    sides: Vec<Sides>,
    /// Starts with the boxes that overlap the one in hand.
    found: Vec<u32>,
}

/// What was found for one box.
struct Overlaps {
    index: usize,
    count: usize,
    tried: usize,
}

impl PairFinder {
    /// Hands `visit` a box and others that it overlaps or touches. Each such pair comes once; a pair that
    /// all but touches may come too. Each box comes first at least once.
    #[inline(always)]
    pub fn for_each(
        &mut self,
        boxes: &[Rect],
        budget: &mut Budget<'_>,
        mut visit: impl FnMut(usize, &[u32], &mut Budget<'_>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let are_few = boxes.len() <= FEW;
        if !are_few {
            self.sort(boxes)?;
        }
        self.found.resize(boxes.len(), 0);
        let positions = if are_few { boxes.len() } else { self.entries.len() };
        let sampled = if positions > MANY { positions.div_ceil(Sample::STRIDE) } else { 0 };
        let mut sample = Sample::new(budget);
        // One loop takes the sample and then the rest, so that `visit` is compiled once.
        for turn in 0..sampled + positions {
            let position = match turn.checked_sub(sampled) {
                None => turn * Sample::STRIDE,
                Some(position) if sampled > 0 && position.is_multiple_of(Sample::STRIDE) => continue,
                Some(position) => position,
            };
            let overlaps = if are_few { self.try_all(boxes, position) } else { self.scan(position) };
            budget.earn(1);
            budget.spend(overlaps.tried / 8 + overlaps.count / 2)?;
            visit(overlaps.index, &self.found[..overlaps.count], budget)?;
            if turn < sampled {
                sample.note(budget)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn try_all(&mut self, boxes: &[Rect], index: usize) -> Overlaps {
        let a = boxes[index];
        let mut count = 0;
        for (other, b) in boxes.iter().enumerate().skip(index + 1) {
            // Each is written down, and kept only if it counts, so that there is no branch to mispredict.
            self.found[count] = other as u32;
            count += usize::from((a.x0 <= b.x1) & (b.x0 <= a.x1) & (a.y0 <= b.y1) & (b.y0 <= a.y1));
        }
        Overlaps { index, count, tried: 0 }
    }

    fn sort(&mut self, boxes: &[Rect]) -> Result<(), Error> {
        let top = boxes.iter().fold(f64::INFINITY, |top, b| top.min(b.y0)) as f32;
        let mean_height = boxes.iter().map(Rect::height).sum::<f64>() / boxes.len() as f64;
        // At four boxes tall, a box is in 1.25 shelves on average.
        self.shelves = Shelves { top, per_pixel: 1. / (4. * mean_height as f32).max(0.25) };
        self.entries.clear();
        for (index, bounds) in boxes.iter().enumerate() {
            let sides = Sides::of(bounds);
            let reached = self.shelves.at(sides.top)..self.shelves.at(sides.bottom) + 1;
            reserve(&mut self.entries, reached.len())?;
            self.entries
                .extend(reached.map(|shelf| Entry { key: key(shelf, sides.left), index: index as u32 }));
        }
        self.entries.sort_unstable_by_key(|entry| entry.key);
        self.sides.clear();
        reserve(&mut self.sides, self.entries.len())?;
        self.sides.extend(self.entries.iter().map(|entry| Sides::of(&boxes[entry.index as usize])));
        Ok(())
    }

    /// Finds the later entries of its shelf that the one at `position` overlaps.
    fn scan(&mut self, position: usize) -> Overlaps {
        let entry = self.entries[position];
        let a = self.sides[position];
        let shelf = (entry.key >> 32) as u32;
        let last_key = key(shelf, a.right);
        // A pair that shares several shelves counts in the first.
        let starts_here = self.shelves.at(a.top) == shelf;
        let mut overlaps = Overlaps { index: entry.index as usize, count: 0, tried: 0 };
        let later = self.entries[position + 1..].iter().zip(&self.sides[position + 1..]);
        for (other, b) in later.take_while(|(other, _)| other.key <= last_key) {
            let is_first_shelf = starts_here | (self.shelves.at(b.top) == shelf);
            self.found[overlaps.count] = other.index;
            overlaps.count += usize::from((a.top <= b.bottom) & (b.top <= a.bottom) & is_first_shelf);
            overlaps.tried += 1;
        }
        overlaps
    }
}

impl Sides {
    #[inline(always)]
    fn of(bounds: &Rect) -> Self {
        Self {
            left: bounds.x0 as f32,
            top: bounds.y0 as f32,
            right: bounds.x1 as f32,
            bottom: bounds.y1 as f32,
        }
    }
}

impl Shelves {
    #[inline(always)]
    fn at(self, y: f32) -> u32 {
        ((y - self.top) * self.per_pixel).min(1e6) as u32
    }
}

/// Sorts by shelf, and then by x.
#[inline(always)]
fn key(shelf: u32, x: f32) -> u64 {
    // Adding zero makes -0 into 0. The bits of a negative number sort backwards, so they are inverted.
    let bits = (x + 0.).to_bits();
    u64::from(shelf) << 32 | u64::from(bits ^ (((bits as i32) >> 31) as u32 | 1 << 31))
}
