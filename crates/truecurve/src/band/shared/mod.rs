//! Gives the true colour to the pixels of a band that several shapes share.
//!
//! Blending takes each shape's coverage as its opacity, which is right only if the shapes lie in the pixel
//! independently of each other. [`suspects`] finds the columns where edges may meet, and those that have only
//! upright [`boxes`] are settled at once. For the rest, [`survey`] bounds how wrong blending can be, sixteen pixels
//! at a time. The pixels where it matters go on a [`roster`], and [`chains`] fetches their edges from what the
//! coverage kernel kept. Then one of two things follows.
//!
//! - **Shapes that go over each other in one group** get new coverages, and are then painted as usual. A shape's
//!   new coverage is the share that it has of the light that gets through those in front: `∫ inside · T / ∫ T`,
//!   where `T` is their transmittance at each point. For a [`few`] shapes, that follows from the overlaps of their
//!   [`pairs`]. For more, the pixel is cut into [`parts`], which are [weighed](weigh). A steep gradient is shaded
//!   at the [`centroids`] of its shares.
//! - **Anything else**, such as the edge of a clip, a blend mode or a hard stop, is composited anew in each
//!   part of the pixel by [`repaint`], and the mean replaces what was painted. The [`stack`] of its paints says how
//!   finely it is cut.
//!
//! Each step is one long loop over the pixels of many tiles. A loop for each pixel would spend most of its time on
//! branches that cannot be guessed.

mod boxes;
mod cells;
mod centroids;
mod chains;
mod chords;
mod few;
mod lattice;
mod lines;
mod links;
mod outlines;
mod pairs;
mod parts;
mod repaint;
mod roster;
mod sides;
mod sieve;
mod slopes;
mod stack;
mod survey;
mod suspects;
mod view;
mod weigh;

pub(super) use suspects::has_shared_columns;
pub(super) use view::Band;

use crate::Error;
use crate::blend::Surface;
use crate::paint::Offsets;
use crate::simd::{TILE, dispatch_wide};
use crate::work::Meter;
use centroids::Centroids;
use chains::Chains;
use fearless_simd::Simd;
use pairs::Pairs;
use parts::Parts;
use repaint::Repainter;
use roster::{Repainted, Roster, Shared};
use std::ops::Range;
use survey::Survey;
use view::Pixel;

/// Tiles are settled together until they have this many columns of edges, so that those stay in the cache.
const MOST_EDGED: usize = 512;

/// The true colour of a pixel, to replace the one that is painted.
#[derive(Debug, Clone, Copy)]
struct Patch {
    pixel: Pixel,
    color: [f32; 4],
}

/// One thread's buffers for shared pixels.
#[derive(Default)]
pub(super) struct SharedPixels {
    /// The tiles that the roster is for.
    settled: Range<usize>,
    survey: Survey,
    roster: Roster,
    chains: Chains,
    pairs: Pairs,
    parts: Parts,
    centroids: Centroids,
    repainter: Repainter,
    patches: Vec<Patch>,
}

impl SharedPixels {
    /// Forgets the last window of a band.
    pub fn start(&mut self) {
        self.settled = 0..0;
        self.chains.forget_sides();
        self.centroids.clear();
    }

    /// Corrects the coverages of the first of these tiles, and maybe of more, unless that has been done.
    #[inline(always)]
    pub fn settle<S: Simd>(
        &mut self,
        simd: S,
        band: &mut Band<'_>,
        tiles: Range<usize>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        if self.settled.contains(&tiles.start) {
            return Ok(());
        }
        self.roster.clear();
        for tile in tiles.clone() {
            meter.add_painting(self.survey.run(simd, band, tile, &mut self.roster), band.options)?;
            self.settled = tiles.start..tile + 1;
            if self.roster.used > MOST_EDGED {
                break;
            }
        }
        if self.roster.pixel_count() == 0 {
            return Ok(());
        }
        self.chains.link(simd, band, &self.roster, meter)?;
        meter.add_painting(self.pairs.solve(simd, &self.roster, &self.chains), band.options)?;
        self.correct_coverages(band, meter)
    }

    #[inline(never)]
    fn correct_coverages(&mut self, band: &mut Band<'_>, meter: &mut Meter) -> Result<(), Error> {
        dispatch_wide!(band.level, simd => {
            self.correct_few(band);
            for &pixel in &self.roster.crowds {
                self.parts.correct(simd, pixel, &self.roster, &self.chains, band);
                self.parts.report(meter, band.options)?;
            }
            Ok(())
        })
    }

    /// Pixels that their pairs do not settle join the crowds.
    #[inline(always)]
    fn correct_few(&mut self, band: &mut Band<'_>) {
        let mut crowds = std::mem::take(&mut self.roster.crowds);
        let (of_pairs, of_triples) = self.pairs.covariances.split_at(self.roster.pairs.len());
        for (&ids, &covariance) in self.roster.pairs.iter().zip(of_pairs) {
            if !few::correct_pair(ids, covariance, &self.roster, band) {
                crowds.push(Shared { last: ids[0], count: 2 });
            }
        }
        for (&ids, &covariances) in self.roster.triples.iter().zip(of_triples.as_chunks().0) {
            if !few::correct_triple(ids, covariances, &self.roster, band) {
                crowds.push(Shared { last: ids[0], count: 3 });
            }
        }
        self.roster.crowds = crowds;
    }

    /// Finds where the steep gradients of a settled tile show in their pixels.
    #[inline(always)]
    pub fn find_centroids(&mut self, band: &Band<'_>, tile: usize) {
        self.centroids.clear();
        if band.alphas.keeps_leans {
            self.find_centroids_by_leans(band, tile);
        }
    }

    #[inline(never)]
    fn find_centroids_by_leans(&mut self, band: &Band<'_>, tile: usize) {
        dispatch_wide!(band.level, simd => self.centroids.find(simd, band, tile));
    }

    /// Those centroids, for one of the tile's commands.
    #[inline]
    pub fn offsets(&self, command: usize) -> Offsets<'_> {
        self.centroids.of(command)
    }

    /// Works out the pixels of a settled tile that [`patch`](Self::patch) will replace. The tile will be painted
    /// on `backdrop`.
    #[inline(always)]
    pub fn repaint(
        &mut self,
        band: &Band<'_>,
        tile: usize,
        backdrop: &Surface,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        self.patches.clear();
        if self.roster.repainted.is_empty() {
            return Ok(());
        }
        self.repaint_listed(band, tile, backdrop, meter)
    }

    #[inline(never)]
    fn repaint_listed(
        &mut self,
        band: &Band<'_>,
        tile: usize,
        backdrop: &Surface,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let all = &self.roster.repainted;
        let before = |tile: usize| all.partition_point(|one| (one.column as usize) < tile * TILE);
        self.repainter.stack.start_tile();
        dispatch_wide!(band.level, simd => {
            for repainted in &all[before(tile)..before(tile + 1)] {
                let Repainted { shared, run, .. } = *repainted;
                let first = Pixel { column: repainted.column as usize % TILE, row: shared.last.row() };
                let slope = self.repainter.stack.slope(simd, band, tile, first, &mut self.parts);
                self.parts.cut_for_paints(simd, shared, slope, &self.roster, &self.chains, band);
                // Along a level edge the parts are the same in each column, and the colours may be too.
                let has_same_colors = !repainted.has_shades && backdrop.is_one_color();
                let mut color = [0.; 4];
                for column in first.column..first.column + usize::from(run) {
                    let pixel = Pixel { column, ..first };
                    if column == first.column || !has_same_colors {
                        color = self.repainter.mean(simd, band, tile, pixel, backdrop, &mut self.parts);
                    }
                    self.patches.push(Patch { pixel, color });
                }
                self.parts.report(meter, band.options)?;
            }
            Ok(())
        })
    }

    /// Finishes the tile that was last repainted, once it has been painted.
    #[inline]
    pub fn patch(&mut self, surface: &mut Surface) {
        for Patch { pixel, color } in self.patches.drain(..) {
            surface.set_pixel(pixel.column, pixel.row, color);
        }
    }
}
