//! Finds the boxes that overlap: sorted from left to right, within horizontal strips a few boxes tall.

use super::budget::Forecast;
use super::{Budget, Stop};
use crate::Error;
use crate::error::reserve;
use kurbo::Rect;

/// Up to this many boxes, trying every pair is quicker than sorting.
const FEW: usize = 12;
/// With more, a sample of the boxes goes first.
const MANY: usize = 2048;

#[derive(Default)]
pub(crate) struct PairFinder {
    /// The strip, the left side as bits that sort, and the box.
    keys: Vec<(u64, u32)>,
    sorted: Vec<[f32; 4]>,
    found: Vec<u32>,
}

impl PairFinder {
    /// Hands `visit` a box and others that it overlaps or touches. Each such pair comes once; a pair that
    /// all but touches may come too.
    #[inline(always)]
    pub fn for_each(
        &mut self,
        boxes: &[Rect],
        budget: &mut Budget<'_>,
        mut visit: impl FnMut(usize, &[u32], &mut Budget<'_>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let few = boxes.len() <= FEW;
        let strips = if few { None } else { Some(self.sort(boxes).map_err(Stop::Failed)?) };
        self.found.resize(boxes.len(), 0);
        let positions = if few { boxes.len() } else { self.keys.len() };
        let (sampled, mut forecast) =
            (if positions > MANY { positions.div_ceil(Forecast::STRIDE) } else { 0 }, Forecast::new(budget));
        for turn in 0..sampled + positions {
            let position = match turn.checked_sub(sampled) {
                None => turn * Forecast::STRIDE,
                Some(position) if sampled > 0 && position.is_multiple_of(Forecast::STRIDE) => continue,
                Some(position) => position,
            };
            let (index, count, tried) = match strips {
                Some(strips) => self.scan(position, strips),
                None => (position, self.try_all(boxes, position), 0),
            };
            budget.earn(1);
            budget.spend(tried / 8 + count / 2)?;
            visit(index, &self.found[..count], budget)?;
            if turn < sampled {
                forecast.note(budget)?;
            }
        }
        Ok(())
    }

    fn try_all(&mut self, boxes: &[Rect], index: usize) -> usize {
        let (a, mut count) = (boxes[index], 0);
        for (other, b) in boxes.iter().enumerate().skip(index + 1) {
            self.found[count] = other as u32;
            count += usize::from((a.x0 <= b.x1) & (b.x0 <= a.x1) & (a.y0 <= b.y1) & (b.y0 <= a.y1));
        }
        count
    }

    fn sort(&mut self, boxes: &[Rect]) -> Result<Strips, Error> {
        let top = boxes.iter().fold(f64::INFINITY, |top, b| top.min(b.y0)) as f32;
        let mean_height = boxes.iter().map(Rect::height).sum::<f64>() / boxes.len() as f64;
        let strips = Strips { top, per_pixel: 1. / (4. * mean_height as f32).max(0.25) };
        let narrow = |b: &Rect| [b.x0, b.y0, b.x1, b.y1].map(|side| side as f32);
        self.keys.clear();
        for (index, bounds) in boxes.iter().enumerate() {
            let [left, top, _, bottom] = narrow(bounds);
            let in_strip = |strip| (u64::from(strip) << 32 | u64::from(sortable(left)), index as u32);
            let reached = strips.at(top)..strips.at(bottom) + 1;
            reserve(&mut self.keys, reached.len())?;
            self.keys.extend(reached.map(in_strip));
        }
        self.keys.sort_unstable_by_key(|key| key.0);
        self.sorted.clear();
        reserve(&mut self.sorted, self.keys.len())?;
        self.sorted.extend(self.keys.iter().map(|key| narrow(&boxes[key.1 as usize])));
        Ok(strips)
    }

    /// The box at `position`, how many later ones it overlaps, and how many were tried.
    fn scan(&mut self, position: usize, strips: Strips) -> (usize, usize, usize) {
        let ((key, index), [_, top, right, bottom]) = (self.keys[position], self.sorted[position]);
        let (strip, last) = ((key >> 32) as u32, key >> 32 << 32 | u64::from(sortable(right)));
        // A pair that shares several strips counts in the first.
        let starts_here = strips.at(top) == strip;
        let (mut count, mut tried) = (0, 0);
        for (&(key, other), b) in self.keys[position + 1..].iter().zip(&self.sorted[position + 1..]) {
            if key > last {
                break;
            }
            self.found[count] = other;
            count +=
                usize::from((top <= b[3]) & (b[1] <= bottom) & (starts_here | (strips.at(b[1]) == strip)));
            tried += 1;
        }
        (index as usize, count, tried)
    }
}

#[derive(Clone, Copy)]
struct Strips {
    top: f32,
    per_pixel: f32,
}

impl Strips {
    #[inline(always)]
    fn at(self, y: f32) -> u32 {
        ((y - self.top) * self.per_pixel).min(1e6) as u32
    }
}

#[inline(always)]
fn sortable(value: f32) -> u32 {
    let bits = (value + 0.).to_bits();
    bits ^ (((bits as i32) >> 31) as u32 | 1 << 31)
}
