//! Chooses the grids that each step is worked out on.
//!
//! Most steps share the effect's grid. What is moved by a fraction of a pixel is drawn again on a shifted
//! one, and what goes into a very wide blur is drawn on a coarser one, so that its margins stay small.

use super::Grid;
use super::area::{ALL_PIXELS, is_empty};
use super::step::{Op, Step};
use kurbo::{Affine, Vec2};

/// The widest deviation in pixels that is blurred as it is. Its tables take about a megabyte.
pub(super) const WIDEST_BLUR: f64 = 16384.;
/// The deviation, in coarse pixels, that a wide blur is brought down to. Averaging first can then change
/// the result by half a level, for stripes as fine as the grid, and by 0.01 at an edge.
const COARSE_DEVIATION: f64 = 32.;
/// Where averaging changes the input, as it does for colours in linear light, the grid stays finer.
const COARSE_DEVIATION_OF_ANY_INPUT: f64 = 64.;
/// One that may also have fine detail is not averaged at all if it has no more pixels than this.
const MOST_FINE_PIXELS: f64 = (1 << 24) as f64;
/// A blur this many times as wide as its input leaves a tenth of a level.
const VANISHING_RATIO: f64 = 1000.;
/// Offsets that branch and join could double the grids at every step.
const MOST_GRIDS: usize = 16;

/// A step on one grid.
#[derive(Debug, Clone, Copy)]
pub(super) struct Placed {
    pub grid: Grid,
    pub inputs: InputGrid,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum InputGrid {
    Same,
    /// The inputs' pixels are these under a map.
    Mapped(Affine),
    /// The result is empty, so they are not needed.
    Unread,
}

impl Placed {
    pub fn input_grid(&self) -> Grid {
        if let InputGrid::Mapped(map) = self.inputs { self.grid.then(map) } else { self.grid }
    }
}

/// For each step, the grids that it is needed on for the last step to be worked out on `grid`.
pub(super) fn place(steps: &[Step], grid: Grid) -> Vec<Vec<Placed>> {
    let mut placed = vec![Vec::new(); steps.len()];
    let mut grids = vec![grid];
    placed[steps.len() - 1].push(Placed { grid, inputs: InputGrid::Same });
    for (index, step) in steps.iter().enumerate().rev() {
        let (earlier, rest) = placed.split_at_mut(index);
        for own in &mut rest[0] {
            own.inputs = input_grid(step, steps, own.grid);
            if own.inputs == InputGrid::Unread {
                continue;
            }
            if !grids.contains(&own.input_grid()) {
                if grids.len() < MOST_GRIDS {
                    grids.push(own.input_grid());
                } else {
                    own.inputs = InputGrid::Same;
                }
            }
            let grid = own.input_grid();
            for &input in &step.inputs {
                if earlier[input].iter().all(|known| known.grid != grid) {
                    earlier[input].push(Placed { grid, inputs: InputGrid::Same });
                }
            }
        }
    }
    placed
}

fn input_grid(step: &Step, steps: &[Step], grid: Grid) -> InputGrid {
    match step.op {
        Op::Offset(by) if steps[step.inputs[0]].is_redrawable => match grid.shift(by) {
            shift if shift == shift.round() => InputGrid::Same,
            shift => InputGrid::Mapped(Affine::translate(shift)),
        },
        Op::Blur { deviation, .. } => blur_grid(grid.lengths(deviation), &steps[step.inputs[0]], grid),
        _ => InputGrid::Same,
    }
}

fn blur_grid(deviation: Vec2, input: &Step, grid: Grid) -> InputGrid {
    // A step's pixels can reach a little past its extent.
    let size = grid.to_pixels.transform_rect_bbox(input.extent).inflate(1., 1.).size();
    let leaves_something =
        deviation.x < VANISHING_RATIO * size.width && deviation.y < VANISHING_RATIO * size.height;
    if is_empty(input.extent) || !leaves_something {
        return InputGrid::Unread;
    }
    let is_vast = deviation.x.max(deviation.y) > WIDEST_BLUR;
    if !input.is_linear && !input.is_simple && size.area() <= MOST_FINE_PIXELS && !is_vast {
        return InputGrid::Same;
    }
    let cell = deviation / if input.is_linear { COARSE_DEVIATION } else { COARSE_DEVIATION_OF_ANY_INPUT };
    let crop = grid.covered(input.crop);
    if cell.x.max(cell.y) < 2. || is_empty(crop) {
        return InputGrid::Same;
    }
    let [scale_x, shift_x] = coarser(crop.x0, crop.x1, cell.x);
    let [scale_y, shift_y] = coarser(crop.y0, crop.y1, cell.y);
    InputGrid::Mapped(Affine::new([scale_x, 0., 0., scale_y, shift_x, shift_y]))
}

/// The scale and shift to cells of at most `cell` pixels, with lines at `start` and `end`.
fn coarser(start: f64, end: f64, cell: f64) -> [f64; 2] {
    if cell < 2. {
        return [1., 0.];
    }
    if start == ALL_PIXELS.x0 && end == ALL_PIXELS.x1 {
        return [1. / cell, 0.];
    }
    let scale = ((end - start) / cell).ceil() / (end - start);
    [scale, (start * scale).round() - start * scale]
}
