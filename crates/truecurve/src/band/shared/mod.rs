//! Gives the true colour to the pixels of a tile that several shapes share.
//!
//! Blending takes each shape's coverage as its opacity, which is right only if the shapes lie in the pixel
//! independently of each other. [`column`] bounds how wrong that can be, sixteen pixels at a time. Where it
//! matters, [`outlines`] recovers the edges inside the pixel from what the coverage kernel kept, and one of two
//! things follows.
//!
//! - **Shapes that go over each other in one group** get new coverages, and are then painted as usual. A shape's
//!   new coverage is the share that it has of the light that gets through those in front: `∫ inside · T / ∫ T`,
//!   where `T` is their transmittance at each point. Two shapes need only their overlap, from [`pair`] or [`queue`]. More go
//!   to [`weigh`].
//! - **Anything else**, such as the edge of a clip, a blend mode or a steep gradient, is composited anew in each
//!   part of the pixel by [`repaint`], and the mean replaces what was painted.
//!
//! The parts of a pixel are exact [`cells`]. Past [`MOST_EXACT_SHAPES`], they are the points of a [`lattice`].

mod cells;
mod chords;
mod column;
mod items;
mod lattice;
mod links;
mod outlines;
mod pair;
mod queue;
mod repaint;
mod sides;
mod weigh;

pub(super) use items::has_shared_columns;

use super::bins::{Action, Bins};
use super::command::{Command, Trace};
use super::sums::AlphaStore;
use crate::blend::Surface;
use crate::coverage::fragments::FragmentList;
use crate::simd::{Bits, ROWS, dispatch_few};
use crate::work::Meter;
use crate::{Error, RenderOptions};
use cells::Cells;
use column::{Scan, Verdict};
use fearless_simd::{Level, Simd};
use items::Items;
use kurbo::Point;
use lattice::Lattice;
use links::Links;
use outlines::{Outlines, Shape};
use queue::PairQueue;
use repaint::Repainter;

/// A pixel with edges of more shapes is sampled.
const MOST_EXACT_SHAPES: usize = 16;

/// A tile whose coverage is known, and that has yet to be painted.
pub(super) struct Tile<'a> {
    pub bins: &'a [Bins],
    pub band: usize,
    /// Its top left corner in the slab.
    pub corner: Point,
    /// The column of the band that it starts at.
    pub left: usize,
    /// From front to back.
    pub commands: &'a mut [Command],
    pub alphas: &'a mut AlphaStore,
    pub fragments: &'a [FragmentList; 2],
    pub traces: &'a mut [Trace],
    /// What it will be painted on.
    pub backdrop: &'a Surface,
    /// Whether what is behind translucent shapes may be treated with less care.
    pub sums_translucency: bool,
    pub options: &'a RenderOptions,
}

impl Tile<'_> {
    #[inline(always)]
    fn action(&self, command: &Command) -> Action {
        self.bins[command.bins as usize].bands[self.band].entries[command.entry as usize].step.action
    }

    /// A pixel's number in the band, counting column by column.
    #[inline(always)]
    fn place_of(&self, pixel: Pixel) -> usize {
        (self.left + pixel.column) * ROWS + pixel.row
    }

    /// Changes a command's coverage in a pixel, and in those to its right up to the next of the `changes`.
    #[inline(always)]
    fn set_coverage(&mut self, command: u32, pixel: Pixel, value: f32, changes: u64) {
        let coverage = &mut self.commands[command as usize].coverage;
        self.alphas.separate(coverage, changes);
        self.alphas.columns[coverage.index(pixel.column)].0[pixel.row % ROWS] = value;
    }
}

/// A pixel of a tile.
#[derive(Debug, Clone, Copy)]
struct Pixel {
    column: usize,
    row: usize,
}

/// The true colour of a pixel, to replace the one that is painted.
#[derive(Debug, Clone, Copy)]
struct Patch {
    pixel: Pixel,
    color: [f32; 4],
}

/// One thread's buffers for shared pixels.
#[derive(Default)]
pub(super) struct SharedPixels {
    items: Items,
    scan: Scan,
    links: Links,
    /// Those with an edge in the pixel in hand, from front to back.
    shapes: Vec<Shape>,
    pairs: PairQueue,
    outlines: Outlines,
    cells: Cells,
    lattice: Lattice,
    repainter: Repainter,
    patches: Vec<Patch>,
    /// Whether a pixel has been too crowded to be exact. The caller takes this.
    pub has_sampled: bool,
    /// The steps of painting that the meter has not been told of.
    steps: usize,
}

impl SharedPixels {
    /// Forgets the fragments of the last window. The next has this many columns.
    pub fn start(&mut self, width: usize) {
        self.links.reset(width);
        self.outlines.sides.clear();
    }

    /// Corrects the tile's coverages, and works out the pixels that [`patch`](Self::patch) will replace.
    #[inline(never)]
    pub fn resolve(&mut self, level: Level, tile: &mut Tile<'_>, meter: &mut Meter) -> Result<(), Error> {
        dispatch_few!(level, simd => self.resolve_columns(simd, tile, meter))
    }

    /// Finishes the tile that was last resolved, once it has been painted.
    #[inline]
    pub fn patch(&mut self, surface: &mut Surface) {
        for Patch { pixel, color } in self.patches.drain(..) {
            surface.set_pixel(pixel.column, pixel.row, color);
        }
    }

    #[inline(always)]
    fn resolve_columns<S: Simd>(
        &mut self,
        simd: S,
        tile: &mut Tile<'_>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        self.patches.clear();
        self.pairs.clear();
        let suspects = self.items.gather(tile);
        let mut verdict = Verdict::default();
        for column in Bits(suspects) {
            // Along a level edge, columns are alike and share their stored coverage, corrections and all.
            if self.items.changes >> column & 1 == 0 {
                self.repeat_patches(simd, tile, column, &verdict);
                continue;
            }
            verdict = self.scan.run(simd, tile, &self.items, column);
            self.steps += 8 * self.items.in_column(column).len();
            for row in Bits(verdict.shared | verdict.repainted) {
                let pixel = Pixel { column, row };
                let is_one_group = self.scan.shapes_in(row, tile, &mut self.shapes);
                if is_one_group && verdict.repainted >> row & 1 == 0 {
                    if !self.queue_pair(tile, pixel) {
                        self.correct_coverages(simd, tile, pixel);
                    }
                } else {
                    verdict.repainted |= 1 << row;
                    self.repaint(simd, tile, pixel, &verdict);
                }
            }
            meter.add_painting(std::mem::take(&mut self.steps), tile.options)?;
        }
        self.finish_pairs(simd, tile);
        Ok(())
    }

    /// Returns whether the pixel has two shapes, and will be done with the other such pixels of the tile.
    #[inline(always)]
    fn queue_pair(&mut self, tile: &mut Tile<'_>, pixel: Pixel) -> bool {
        let Ok(shapes) = <&[Shape; 2]>::try_from(&self.shapes[..]) else { return false };
        for shape in shapes {
            self.links.link(shape.trace, tile.traces, tile.fragments);
        }
        self.pairs.push(pixel, tile.place_of(pixel), shapes, &self.links, tile.fragments)
    }

    #[inline(always)]
    fn finish_pairs<S: Simd>(&mut self, simd: S, tile: &mut Tile<'_>) {
        self.steps += self.pairs.solve(simd);
        for index in 0..self.pairs.queued.len() {
            let queued = &self.pairs.queued[index];
            let pixel = queued.pixel;
            if let Some(covariance) = queued.covariance() {
                let coverage = pair::coverage_behind(&queued.shapes, covariance);
                tile.set_coverage(queued.shapes[1].command, pixel, coverage, self.items.changes);
            } else {
                self.shapes.clear();
                self.shapes.extend_from_slice(&queued.shapes);
                self.correct_coverages(simd, tile, pixel);
            }
        }
    }

    /// Repaints the same rows as in the column before, whose geometry is the same.
    #[inline(always)]
    fn repeat_patches<S: Simd>(&mut self, simd: S, tile: &mut Tile<'_>, column: usize, verdict: &Verdict) {
        let has_same_colors = !verdict.has_shades && tile.backdrop.own == 0;
        let count = verdict.repainted.count_ones() as usize;
        for row in Bits(verdict.repainted) {
            let pixel = Pixel { column, row };
            if has_same_colors {
                self.patches.push(Patch { pixel, ..self.patches[self.patches.len() - count] });
            } else {
                self.scan.shapes_in(row, tile, &mut self.shapes);
                self.repaint(simd, tile, pixel, verdict);
            }
        }
    }

    #[inline(never)]
    fn correct_coverages<S: Simd>(&mut self, simd: S, tile: &mut Tile<'_>, pixel: Pixel) {
        simd.vectorize(
            #[inline(always)]
            || {
                self.trace(tile, pixel);
                if let Ok(shapes) = <&mut [Shape; 2]>::try_from(&mut self.shapes[..])
                    && self.outlines.len() <= pair::MOST_SEGMENTS
                {
                    shapes[1].coverage =
                        pair::coverage_behind(shapes, pair::covariance(simd, &self.outlines, shapes));
                    self.steps += 40 + self.outlines.len().pow(2) / 4;
                } else if self.cut_exactly(simd, false) {
                    weigh::over_cells(simd, &mut self.cells, &mut self.shapes);
                } else {
                    self.has_sampled = true;
                    self.sample(simd, lattice::points_for(&self.shapes));
                    weigh::over_points(simd, &mut self.cells, &mut self.shapes);
                }
                // Nothing is in front of the first shape, so its coverage stands.
                for shape in &self.shapes[1..] {
                    tile.set_coverage(shape.command, pixel, shape.coverage, self.items.changes);
                }
            },
        );
    }

    #[inline(never)]
    fn repaint<S: Simd>(&mut self, simd: S, tile: &mut Tile<'_>, pixel: Pixel, verdict: &Verdict) {
        simd.vectorize(
            #[inline(always)]
            || {
                self.trace(tile, pixel);
                let is_steep = verdict.steep >> pixel.row & 1 != 0;
                if verdict.abrupt >> pixel.row & 1 != 0 {
                    self.has_sampled |= self.shapes.len() > MOST_EXACT_SHAPES;
                    let is_fine = verdict.fine >> pixel.row & 1 != 0;
                    self.sample(simd, if is_fine { lattice::MOST_POINTS } else { lattice::POINTS_FOR_JUMPS });
                } else if self.cut_exactly(simd, is_steep) {
                    self.cells.drop_empty(simd);
                } else {
                    self.has_sampled = true;
                    self.sample(simd, lattice::points_for(&self.shapes).max(lattice::POINTS_FOR_JUMPS));
                }
                let stack = self.items.in_column(pixel.column);
                let color = self.repainter.mean(simd, tile, stack, &self.shapes, &mut self.cells, pixel);
                self.steps += stack.len() * self.cells.count;
                self.patches.push(Patch { pixel, color });
            },
        );
    }

    /// Fills `self.outlines` with the edges that `self.shapes` have in the pixel.
    #[inline(always)]
    fn trace(&mut self, tile: &mut Tile<'_>, pixel: Pixel) {
        let place = tile.place_of(pixel);
        for shape in &self.shapes {
            self.links.link(shape.trace, tile.traces, tile.fragments);
        }
        self.links.find_starts(place, tile.traces);
        self.outlines.clear();
        for shape in &mut self.shapes {
            let trace = &mut tile.traces[shape.trace as usize];
            self.steps += self.outlines.add(shape, trace, place, &self.links, tile.fragments);
        }
    }

    /// Cuts the pixel into `self.cells`, unless it is too crowded.
    #[inline(always)]
    fn cut_exactly<S: Simd>(&mut self, simd: S, is_steep: bool) -> bool {
        let is_cut = self.shapes.len() <= MOST_EXACT_SHAPES
            && self.cells.cut(simd, &self.outlines, &self.shapes, is_steep);
        self.steps += if is_cut { self.cells.count * self.shapes.len() } else { 0 };
        is_cut
    }

    #[inline(always)]
    fn sample<S: Simd>(&mut self, simd: S, points: usize) {
        self.steps += self.lattice.sample(simd, points, &self.outlines, &mut self.shapes, &mut self.cells);
    }
}
