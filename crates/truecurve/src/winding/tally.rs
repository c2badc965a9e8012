//! Keeps the winding number of each region at a moving point, and whether the point is in the area.

use crate::outline::Region;
use crate::spans::is_inside;

#[derive(Default)]
pub(super) struct Tally {
    regions: Vec<(Region, i32)>,
    touched: Vec<usize>,
    clips: i32,
    /// How many regions that are not clips hold the point, and how many clips do not.
    counts: [i32; 2],
}

impl Tally {
    pub fn reset(&mut self, regions: &[Region]) {
        self.regions.clear();
        self.regions.extend(regions.iter().map(|&region| (region, 0)));
        self.touched.clear();
        self.clips = regions.iter().map(|region| i32::from(region.is_clip)).sum();
        self.counts = [0, self.clips];
    }

    /// Moves the point outside everything.
    #[inline]
    pub fn clear(&mut self) {
        for region in self.touched.drain(..) {
            self.regions[region].1 = 0;
        }
        self.counts = [0, self.clips];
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
        self.regions[region].1 += change;
    }

    #[inline]
    pub fn winding(&self, region: usize) -> i32 {
        self.regions[region].1
    }

    #[inline]
    pub fn is_inside(&self) -> bool {
        holds(self.counts)
    }

    /// 1 if one more winding of `region` takes the point into the area, -1 if out of it, and else 0.
    #[inline]
    pub fn gain_from_one_more(&self, region: usize) -> i32 {
        i32::from(holds(self.counts_after(region, 1))) - i32::from(self.is_inside())
    }

    #[inline]
    fn counts_after(&self, region: usize, change: i32) -> [i32; 2] {
        let (Region { rule, is_clip }, winding) = self.regions[region];
        let entered = i32::from(is_inside(winding + change, rule)) - i32::from(is_inside(winding, rule));
        let [members, missing] = self.counts;
        if is_clip { [members, missing - entered] } else { [members + entered, missing] }
    }
}

#[inline(always)]
fn holds([members, missing]: [i32; 2]) -> bool {
    (members > 0) & (missing == 0)
}
