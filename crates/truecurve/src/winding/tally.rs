//! Keeps the winding number of each region at a moving point, and whether the point is in the area.

use crate::outline::Region;
use crate::spans::is_inside;

#[derive(Default)]
pub(super) struct Tally {
    regions: Vec<Region>,
    windings: Vec<i32>,
    /// The regions whose winding numbers may not be 0. A page of text has thousands that are.
    touched: Vec<usize>,
    counts: Counts,
    /// Those of a point outside everything.
    outside: Counts,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    /// The regions that hold the point, and are not clips.
    shapes_inside: i32,
    /// The clips that do not hold it.
    clips_outside: i32,
}

impl Counts {
    #[inline(always)]
    fn are_inside(self) -> bool {
        (self.shapes_inside > 0) & (self.clips_outside == 0)
    }
}

impl Tally {
    pub fn reset(&mut self, regions: &[Region]) {
        regions.clone_into(&mut self.regions);
        self.windings.clear();
        self.windings.resize(regions.len(), 0);
        self.touched.clear();
        let clips = regions.iter().map(|region| i32::from(region.is_clip)).sum();
        self.outside = Counts { shapes_inside: 0, clips_outside: clips };
        self.counts = self.outside;
    }

    /// Moves the point outside everything.
    #[inline]
    pub fn clear(&mut self) {
        for region in self.touched.drain(..) {
            self.windings[region] = 0;
        }
        self.counts = self.outside;
    }

    #[inline]
    pub fn add(&mut self, region: usize, change: i32) {
        if self.touched.last() != Some(&region) {
            self.touched.push(region);
        }
        self.shift(region, change);
    }

    /// As `add`, for a change that will be undone before the next `clear`.
    #[inline]
    pub fn shift(&mut self, region: usize, change: i32) {
        self.counts = self.counts_after(region, change);
        self.windings[region] += change;
    }

    #[inline]
    pub fn winding(&self, region: usize) -> i32 {
        self.windings[region]
    }

    #[inline]
    pub fn is_inside(&self) -> bool {
        self.counts.are_inside()
    }

    /// 1 if one more winding of `region` takes the point into the area, -1 if out of it, and else 0.
    #[inline]
    pub fn gain_from_one_more(&self, region: usize) -> i32 {
        i32::from(self.counts_after(region, 1).are_inside()) - i32::from(self.is_inside())
    }

    #[inline]
    fn counts_after(&self, region: usize, change: i32) -> Counts {
        let Region { rule, is_clip } = self.regions[region];
        let winding = self.windings[region];
        let entered = i32::from(is_inside(winding + change, rule)) - i32::from(is_inside(winding, rule));
        let mut counts = self.counts;
        if is_clip {
            counts.clips_outside -= entered;
        } else {
            counts.shapes_inside += entered;
        }
        counts
    }
}
