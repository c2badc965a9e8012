//! Cuts one pixel into parts, in each of which every shape is either there or not.
//!
//! The parts are exact [`cells`](super::cells). Past [`MOST_EXACT_SHAPES`], where a gradient jumps along
//! a curve, or where hardly any light gets, they are the points of a [`lattice`].

use super::cells::Cells;
use super::chains::Chains;
use super::lattice::{self, Lattice, Pattern};
use super::outlines::{Outlines, Shape};
use super::roster::{Roster, Shared, Sharer, SharerId};
use super::view::Band;
use super::weigh;
use crate::work::Meter;
use crate::{Error, RenderOptions};
use fearless_simd::Simd;
use kurbo::Line;

/// A pixel with edges of more shapes is sampled.
const MOST_EXACT_SHAPES: usize = 16;
/// With more shapes, a few hundred points take less time than cells.
const MOST_QUICKLY_CUT: usize = 4;

/// How fast the paints change in a pixel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Slope {
    /// Each part is halved this many times each way. With none, one colour from each paint will do for it.
    Smooth(usize),
    /// One jumps, or jumps many times.
    Abrupt,
    Fine,
}

#[derive(Default)]
pub(super) struct Parts {
    /// Those with an edge in the pixel in hand, from front to back.
    pub shapes: Vec<Shape>,
    /// The same, from back to front.
    ids: Vec<SharerId>,
    /// The lines along which its paints jump or bend, if its slope is smooth only between them.
    pub creases: Vec<Line>,
    pub cells: Cells,
    outlines: Outlines,
    lattice: Lattice,
    /// What has yet to be [reported](Self::report): steps of painting, and whether a pixel was too crowded.
    pub steps: usize,
    has_sampled: bool,
}

impl Parts {
    /// Gives new coverages to shapes that go straight over each other.
    #[inline(always)]
    pub fn correct<S: Simd>(
        &mut self,
        simd: S,
        pixel: Shared,
        roster: &Roster,
        chains: &Chains,
        band: &mut Band<'_>,
    ) {
        self.trace(simd, pixel, roster, chains, band);
        for (shape, &id) in self.shapes.iter_mut().zip(self.ids.iter().rev()) {
            shape.alpha = roster.alpha(id, band);
        }
        let few_points =
            if self.shapes.len() > MOST_QUICKLY_CUT { lattice::points_if_dim(&self.shapes) } else { None };
        if few_points.is_none() && self.cut_exactly(simd, 0) {
            weigh::over_cells(simd, &mut self.cells, &mut self.shapes);
        } else {
            self.has_sampled |= few_points.is_none();
            let count = few_points.unwrap_or_else(|| lattice::points_for(&self.shapes));
            self.sample(simd, Pattern::Golden(count));
            weigh::over_points(simd, &mut self.cells, &mut self.shapes);
        }
        // Nothing is in front of the first shape, so its coverage stands.
        for (shape, id) in self.shapes.iter().zip(self.ids.iter().rev()).skip(1) {
            band.alphas.columns[roster.edged[id.edged()].index as usize].0[id.row()] = shape.coverage;
        }
    }

    /// Cuts so finely that one point of each part gives the mean of the paints there.
    #[inline(always)]
    pub fn cut_for_paints<S: Simd>(
        &mut self,
        simd: S,
        pixel: Shared,
        slope: Slope,
        roster: &Roster,
        chains: &Chains,
        band: &Band<'_>,
    ) {
        self.trace(simd, pixel, roster, chains, band);
        let has_room = self.creases.is_empty() || self.shapes.len() + self.creases.len() <= MOST_EXACT_SHAPES;
        let (Slope::Smooth(splits), true) = (slope, has_room) else {
            self.has_sampled |= self.shapes.len() > MOST_EXACT_SHAPES;
            let for_jumps = Pattern::Golden(lattice::POINTS_FOR_JUMPS);
            self.sample(simd, if slope == Slope::Fine { Pattern::Shuffled } else { for_jumps });
            return;
        };
        self.shapes.extend(self.creases.iter().map(|&crease| self.outlines.add_crease(crease)));
        if self.cut_exactly(simd, splits) {
            self.cells.drop_empty(simd);
        } else {
            self.has_sampled = true;
            let count = lattice::points_for(&self.shapes).max(lattice::POINTS_FOR_JUMPS);
            self.sample(simd, Pattern::Golden(count));
        }
    }

    #[inline(always)]
    pub fn report(&mut self, meter: &mut Meter, options: &RenderOptions) -> Result<(), Error> {
        if std::mem::take(&mut self.has_sampled) {
            options.note_inexact();
        }
        meter.add_painting(std::mem::take(&mut self.steps), options)
    }

    /// Lists the pixel's shapes and their outlines.
    #[inline(never)]
    fn trace<S: Simd>(&mut self, simd: S, pixel: Shared, roster: &Roster, chains: &Chains, band: &Band<'_>) {
        simd.vectorize(
            #[inline(always)]
            || {
                self.ids.clear();
                self.ids.extend(roster.sharers_of(pixel));
                self.shapes.clear();
                self.outlines.clear();
                for &id in self.ids.iter().rev() {
                    let Sharer { owner, coverage, .. } = roster.sharer(id, band);
                    let weight = roster.weight(id);
                    let first = self.outlines.len() as u32;
                    for fragment in chains.fragments(id) {
                        self.outlines.add(fragment, weight);
                    }
                    self.shapes.push(Shape {
                        command: owner.command,
                        coverage,
                        alpha: owner.alpha,
                        strength: owner.strength,
                        weight,
                        segments: first..self.outlines.len() as u32,
                        starts_inside: chains.starts_inside(id),
                        cells: 0..0,
                    });
                }
                self.steps += 10 * self.outlines.len();
            },
        );
    }

    /// Returns false if the pixel is too crowded.
    #[inline(always)]
    fn cut_exactly<S: Simd>(&mut self, simd: S, splits: usize) -> bool {
        let is_cut = self.shapes.len() <= MOST_EXACT_SHAPES
            && self.cells.cut(simd, &self.outlines, &self.shapes, splits);
        self.steps += if is_cut { self.cells.count * self.shapes.len() } else { 0 };
        is_cut
    }

    #[inline(always)]
    fn sample<S: Simd>(&mut self, simd: S, pattern: Pattern) {
        self.steps += self.lattice.sample(simd, pattern, &self.outlines, &mut self.shapes, &mut self.cells);
    }
}
