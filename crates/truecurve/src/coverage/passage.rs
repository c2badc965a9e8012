//! Solves for where an edge enters and leaves a pixel, one pixel to a lane.
//!
//! ```text
//!   +---+---+---+     Pixel k of a staircase is the one that holds the edge's point with x + y = k + 1.
//!   | 0 | 1 |   |     So a lane needs no sorting or merging of roots:
//!   +---+---+---+
//!   |   | 2 | 3 |     1. It solves for the point on the next diagonal, which says which pixel is next.
//!   +---+---+---+     2. It solves for the grid line between its own pixel and that one.
//!   |   |   | 4 |     3. It takes its entry from the exit of the lane before.
//!   +---+---+---+
//! ```

use super::edge::ONE;
use super::roots::{Bracket, LEAST_RISE, Polynomial};
use super::stairs::{Staircases, Turn};
use super::twin::{Twin, TwinMask};
use crate::simd::F32_ROUNDER;
use fearless_simd::prelude::*;

/// The last bit of a float of this size is `1 / ONE`, so adding it rounds a height to the units of a cell.
const ROUNDER: f32 = F32_ROUNDER / ONE as f32;
/// How far, in pixels, a root may miss a diagonal. The tangent there covers the rest.
const DIAGONAL_TOLERANCE: f32 = 0.02;
/// How far, in pixels, a root may miss a grid line.
const EXIT_TOLERANCE: f32 = 5e-4;

/// In each lane, an edge's way through one pixel. Positions are in the space of the edge's staircase.
pub(super) struct Passage<S: Simd, const CURVED: bool> {
    pub x: Polynomial<S, CURVED>,
    pub y: Polynomial<S, CURVED>,
    pub column: Twin<S>,
    pub row: Twin<S>,
    pub entry: Crossing<S>,
    pub exit: Crossing<S>,
}

/// A point of an edge on the border of a pixel, or one of its ends.
#[derive(Clone, Copy)]
pub(super) struct Crossing<S: Simd> {
    pub t: Twin<S>,
    pub x: Twin<S>,
    pub y: Twin<S>,
    /// `y` as the cells count it: on the grid line that is crossed, or else rounded to their units.
    pub level: Twin<S>,
}

/// What one turn hands to the next, whose first lane carries on from its last.
pub(super) struct Trail<S: Simd> {
    next: NextPixel<S>,
    exit: Crossing<S>,
}

/// The pixel that an edge goes on to.
#[derive(Clone, Copy)]
struct NextPixel<S: Simd> {
    column: Twin<S>,
    /// The edge's parameter on that pixel's diagonal.
    t: Twin<S>,
}

/// In each lane, one pixel of a staircase, of which only the number is known.
struct Step<S: Simd, const CURVED: bool> {
    x: Polynomial<S, CURVED>,
    y: Polynomial<S, CURVED>,
    /// Its column plus its row.
    number: Twin<S>,
    /// The column and the row of the staircase's last pixel.
    across: Twin<S>,
    down: Twin<S>,
    is_first: TwinMask<S>,
    is_last: TwinMask<S>,
}

impl<S: Simd> Trail<S> {
    /// Its values are never used, as the first pixel of a group is the first of an edge.
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = Twin::splat(simd, 0.);
        Self {
            next: NextPixel { column: zero, t: zero },
            exit: Crossing { t: zero, x: zero, y: zero, level: zero },
        }
    }
}

impl<S: Simd, const CURVED: bool> Passage<S, CURVED> {
    #[inline(always)]
    pub fn solve(stairs: &Staircases<S>, turn: &Turn<S>, trail: &mut Trail<S>) -> Self {
        let step = Step::<S, CURVED>::new(stairs, turn);
        let mut next = step.next_pixel();
        let column = step.column(&mut next, trail);
        let row = step.number - column;
        let exit = step.exit(column, row, next, trail);
        let entry = step.entry(exit, trail);
        *trail = Trail { next, exit };
        Self { x: step.x, y: step.y, column, row, entry, exit }
    }
}

impl<S: Simd, const CURVED: bool> Step<S, CURVED> {
    #[inline(always)]
    fn new(stairs: &Staircases<S>, turn: &Turn<S>) -> Self {
        let mut x = Polynomial { terms: [turn.pixels.filled(0.); 4] };
        let mut y = x;
        for power in 0..Polynomial::<S, CURVED>::TERMS {
            let Twin(x_term, y_term) = stairs.terms[power];
            x.terms[power] = turn.of_owner(x_term);
            y.terms[power] = turn.of_owner(y_term);
        }
        let across = turn.of_owner(stairs.across);
        let down = turn.of_owner(stairs.down);
        let number = turn.pixels - turn.of_owner(stairs.before);
        Self {
            x,
            y,
            number,
            across,
            down,
            is_first: number.simd_eq(0.),
            is_last: number.simd_eq(across + down),
        }
    }

    #[inline(always)]
    fn next_pixel(&self) -> NextPixel<S> {
        let mut sum = self.x;
        for power in 0..Polynomial::<S, CURVED>::TERMS {
            sum.terms[power] = self.x.terms[power] + self.y.terms[power];
        }
        let diagonal = self.number + 2.;
        let mut t = sum.chord_root(diagonal);
        let x = if CURVED {
            let whole = Bracket { low: t.filled(0.), high: t.filled(1.) };
            t = sum.root::<1>(diagonal, t, whole, DIAGONAL_TOLERANCE);
            let x = self.x.expand(t);
            let sum = sum.expand(t);
            // The root is rough, so the rest of the way to the diagonal is along the tangent.
            let share_of_x = (x.slope * sum.slope.max(LEAST_RISE).rough_recip()).clamp(0., 1.);
            (diagonal - sum.value).mul_add(share_of_x, x.value)
        } else {
            self.x.at(t)
        };
        // Whatever the rounding, the pixel stays in the box of the staircase.
        let number = self.number + 1.;
        NextPixel { column: x.floor().clamp((number - self.down).max(0.), number.min(self.across)), t }
    }

    /// The pixel's own column, which the lane before has found. `next` is put right if it does not adjoin.
    #[inline(always)]
    fn column(&self, next: &mut NextPixel<S>, trail: &Trail<S>) -> Twin<S> {
        let mut column = self.is_first.select(0., next.column.previous(trail.next.column));
        let moves = next.column - column;
        if ((moves.simd_lt(0.) | moves.simd_gt(1.)) & !self.is_last).any_true() {
            column.0 = mend::<S>(trail.next.column.1, self.number.0, &mut next.column.0);
            column.1 = mend::<S>(next.column.0, self.number.1, &mut next.column.1);
        }
        column
    }

    #[inline(always)]
    fn exit(&self, column: Twin<S>, row: Twin<S>, next: NextPixel<S>, trail: &Trail<S>) -> Crossing<S> {
        let leaves_right = next.column.simd_gt(column);
        let mut axis = self.x;
        for power in 0..Polynomial::<S, CURVED>::TERMS {
            axis.terms[power] = leaves_right.select(self.x.terms[power], self.y.terms[power]);
        }
        let grid_line = leaves_right.select(column, row) + 1.;
        // The exit is between this pixel's diagonal and the next one's. From the last pixel it is the edge's end.
        let own_t = self.is_first.select(0., next.t.previous(trail.next.t));
        let t = if CURVED {
            let bracket = Bracket {
                low: self.is_last.select(1., own_t),
                high: self.is_last.select(1., next.t.max(own_t)),
            };
            axis.root::<1>(grid_line, (own_t + next.t) * 0.5, bracket, EXIT_TOLERANCE)
        } else {
            self.is_last.select(1., axis.chord_root(grid_line).clamp(own_t, next.t))
        };
        let x = self.x.at(t);
        let y = self.y.at(t);
        let level = (leaves_right | self.is_last).select((y + ROUNDER) - ROUNDER, grid_line);
        Crossing { t, x, y, level }
    }

    #[inline(always)]
    fn entry(&self, exit: Crossing<S>, trail: &Trail<S>) -> Crossing<S> {
        Crossing {
            t: self.is_first.select(0., exit.t.previous(trail.exit.t)),
            x: self.is_first.select(self.x.terms[0], exit.x.previous(trail.exit.x)),
            y: self.is_first.select(self.y.terms[0], exit.y.previous(trail.exit.y)),
            level: self.is_first.select(self.y.terms[0], exit.level.previous(trail.exit.level)),
        }
    }
}

/// Rounding can make an edge that runs along a grid line step back or skip. This makes each step one pixel
/// right or down, and returns each lane's own column.
#[inline(always)]
fn mend<S: Simd>(earlier_next_columns: S::f32s, numbers: S::f32s, next_columns: &mut S::f32s) -> S::f32s {
    // Lanes that are reached by index live in memory. Copies keep the common path's vectors in registers.
    let mut mended = *next_columns;
    let mut columns = mended;
    let mut reached = earlier_next_columns[S::f32s::LEN - 1];
    // Rare, so not worth unrolling.
    for lane in 0..std::hint::black_box(S::f32s::LEN) {
        columns[lane] = if numbers[lane] == 0. { 0. } else { reached };
        reached = mended[lane].max(columns[lane]).min(columns[lane] + 1.);
        mended[lane] = reached;
    }
    *next_columns = mended;
    columns
}
