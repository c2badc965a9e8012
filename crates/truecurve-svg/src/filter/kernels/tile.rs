//! `feTile`. Tiles keep their true spacing, and each pixel is the one that its centre falls on in the first.

use truecurve::effect::area::{ALL_PIXELS, is_empty, meet};
use truecurve::effect::{Job, Kernel, Placement, Primitive};
use truecurve::{Error, Rect};

/// Repeats this box of its input.
pub(in crate::filter) struct Tile(pub Rect);

impl Primitive for Tile {
    fn place(&self, Placement { grid, .. }: Placement) -> Box<dyn Kernel + '_> {
        let cell = grid.to_pixels.transform_rect_bbox(self.0);
        let pixels = if is_empty(cell) { Rect::ZERO } else { grid.covered(self.0) };
        Box::new(Placed { cell, pixels, runs: Vec::new() })
    }
}

struct Placed {
    cell: Rect,
    /// Those that the cell touches.
    pixels: Rect,
    /// The columns of the input that make up a row.
    runs: Vec<std::ops::Range<i32>>,
}

/// What of a repeating `cell` shows in `area`: along an axis where the area leaves the cell, all of it.
pub(super) fn wrapped(area: Rect, cell: Rect) -> Rect {
    let columns = if cell.x0 <= area.x0 && area.x1 <= cell.x1 { area } else { cell };
    let rows = if cell.y0 <= area.y0 && area.y1 <= cell.y1 { area } else { cell };
    Rect::new(columns.x0, rows.y0, columns.x1, rows.y1)
}

/// The pixel from `start` to `end` that stands for one anywhere.
pub(super) fn wrap(pixel: i32, start: f64, end: f64) -> i32 {
    (start + (f64::from(pixel) + 0.5 - start).rem_euclid(end - start)).floor() as i32
}

impl Kernel for Placed {
    fn support(&self, inputs: &[Rect]) -> Rect {
        if is_empty(meet(inputs[0], self.pixels)) { Rect::ZERO } else { ALL_PIXELS }
    }

    fn reads(&self, _: usize, area: Rect) -> Rect {
        wrapped(area, self.cell).expand().intersect(ALL_PIXELS)
    }

    fn reads_in_order(&self) -> bool {
        false
    }

    fn cost(&self) -> f64 {
        0.2 + 5. / self.pixels.width().max(1.)
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        // Rounding must not take a pixel out of what was asked for.
        let read = self.reads(0, job.area);
        let within = |pixel: i32, start: f64, end: f64| pixel.min(end as i32 - 1).max(start as i32);
        if self.runs.is_empty() {
            for x in job.x..job.x + job.width as i32 {
                let column = within(wrap(x, self.cell.x0, self.cell.x1), read.x0, read.x1);
                match self.runs.last_mut() {
                    Some(run) if run.end == column => run.end += 1,
                    _ => self.runs.push(column..column + 1),
                }
            }
        }
        let y = within(wrap(job.y, self.cell.y0, self.cell.y1), read.y0, read.y1);
        for plane in job.planes() {
            let mut done = 0;
            for run in &self.runs {
                let input = &job.inputs[0].plane(plane, run.start, y)[..run.len()];
                job.out[plane][done..][..run.len()].copy_from_slice(input);
                done += run.len();
            }
        }
        Ok(())
    }
}
