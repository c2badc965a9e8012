//! Goes through a tile's commands from front to back, and lists the pixels that blending would get wrong.

mod commands;
mod listing;
mod sums;

use super::centroids;
use super::roster::Roster;
use super::slopes::{Slopes, Surroundings};
use super::suspects::Suspects;
use super::view::Band;
use crate::simd::{Bits, ColumnMask, dispatch_wide};
use fearless_simd::Simd;
use sums::Sums;

/// The columns of the tile that hold something more than flat colours, one over another.
#[derive(Debug, Clone, Copy, Default)]
struct Found {
    shaded: ColumnMask,
    /// A blend mode or a mask, and one for which the mean of the results is not the result of the mean.
    blended: ColumnMask,
    not_affine: ColumnMask,
}

#[derive(Default)]
pub(super) struct Survey {
    suspects: Suspects,
    sums: Box<Sums>,
    slopes: Box<Slopes>,
    found: Found,
}

impl Survey {
    /// Adds a tile's pixels to the roster. Returns the steps of work that it took.
    #[inline(never)]
    pub fn run<S: Simd>(&mut self, simd: S, band: &mut Band<'_>, tile: usize, roster: &mut Roster) -> usize {
        simd.vectorize(
            #[inline(always)]
            || {
                self.suspects.find(simd, band, tile);
                if self.suspects.columns == 0 {
                    return 0;
                }
                let used = roster.used;
                let first_run = roster.runs.len();
                self.add_commands(simd, band, tile, roster);
                let mut steps = 4 * (roster.used - used);
                if self.slopes.columns != 0 {
                    steps += self.judge_slopes(band, tile);
                }
                self.list_pixels(simd, tile, first_run, roster);
                if roster.runs.len() == first_run {
                    roster.used = used;
                }
                steps
            },
        )
    }

    #[inline(never)]
    fn judge_slopes(&mut self, band: &Band<'_>, tile: usize) -> usize {
        let followed = centroids::followed_columns(band, tile);
        let around = Surroundings { blended: self.found.blended, followed };
        dispatch_wide!(band.level, simd => {
            for column in Bits(self.slopes.columns) {
                self.slopes.variances[column] = self.sums.columns[column].variance;
            }
            self.slopes.judge(simd, band, tile, &self.suspects.steep_paints, around)
        })
    }
}
