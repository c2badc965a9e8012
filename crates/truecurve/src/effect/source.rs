//! Draws the scenes that an effect reads.
//!
//! Two tiles can get values for the same pixel that differ in their last bits, and a later step can magnify
//! that. So a scene is drawn in cells that are fixed to the picture, each of them whole.

use super::ALPHA;
use super::area::{ALL_PIXELS, meet};
use super::kernel::{Job, Kernel};
use super::survey::Survey;
use crate::{Error, Format, RenderOptions, Renderer, Scene, Target};
use kurbo::{Rect, Size};
use std::cell::Cell;
use std::sync::Arc;

/// A row of these cells is still in the cache when it is read.
const SMALL_CELL: Size = Size::new(1024., 64.);
/// Each cell goes through the whole scene, so a scene with more segments than this gets larger ones.
const SEGMENTS_FOR_SMALL_CELLS: usize = 1000;
const LARGE_CELL: Size = Size::new(1024., 256.);
/// Effects in effects are drawn by recursion. This many levels fit any thread's stack.
const LEVELS_ON_A_STACK: u16 = 16;
const DEEPEST: u16 = 1024;

thread_local! {
    /// For a small shadow, allocating a renderer would take longer than drawing does.
    static SPARE_RENDERER: Cell<Option<Renderer>> = const { Cell::new(None) };
}

pub(super) struct Source {
    scene: Arc<Scene>,
    /// With the transform to the grid.
    options: RenderOptions,
    /// The pixels that the scene can touch. The cells divide these up.
    support: Rect,
    /// Without cells, all that is wanted is drawn at once.
    cell: Option<Size>,
    has_color: bool,
    /// One row of cells, and its pixels.
    held: Rect,
    pixels: Vec<[f32; 4]>,
}

impl Source {
    pub fn new(
        scene: Arc<Scene>,
        survey: &Survey,
        support: Rect,
        has_color: bool,
        options: RenderOptions,
    ) -> Self {
        let cell = match survey {
            // Each cell would read several of an inner effect's, and so on down.
            Survey { has_effects: true, .. } => None,
            Survey { segments: ..=SEGMENTS_FOR_SMALL_CELLS, .. } => Some(SMALL_CELL),
            _ => Some(LARGE_CELL),
        };
        let support = meet(support, ALL_PIXELS);
        Self { scene, options, support, cell, has_color, held: Rect::ZERO, pixels: Vec::new() }
    }

    /// The row of cells that holds row `y` of `area`.
    fn cells_at(&self, y: f64, area: Rect) -> Rect {
        let Some(cell) = self.cell else { return area };
        let column = |x: f64| x - (x - self.support.x0).rem_euclid(cell.width);
        let top = y - (y - self.support.y0).rem_euclid(cell.height);
        let cells = Rect::new(column(area.x0), top, column(area.x1 - 1.) + cell.width, top + cell.height);
        meet(cells, self.support)
    }

    fn draw(&mut self, cells: Rect) -> Result<(), Error> {
        let width = cells.width() as usize;
        let count = width * cells.height() as usize;
        if self.pixels.len() < count {
            self.pixels = bytemuck::allocation::try_zeroed_vec(count)
                .map_err(|()| crate::error::out_of_memory("the input of an effect"))?;
        }
        self.held = cells;
        let mut renderer = SPARE_RENDERER.take().unwrap_or_default();
        let cell_width = self.cell.map_or(width, |cell| cell.width as usize);
        for left in (0..width).step_by(cell_width) {
            let target = Target::with_stride(
                bytemuck::cast_slice_mut(&mut self.pixels[left..]),
                cell_width.min(width - left) as u32,
                cells.height() as u32,
                width * size_of::<[f32; 4]>(),
                Format::RgbaF32,
            )?;
            let options = self.options.clone().origin(cells.x0 as i32 + left as i32, cells.y0 as i32);
            draw_nested(&mut renderer, &self.scene, target, options)?;
        }
        // What a large scene allocated is not worth holding on to.
        if self.cell == Some(SMALL_CELL) {
            SPARE_RENDERER.set(Some(renderer));
        }
        Ok(())
    }
}

/// Draws one level further in, on a new stack if the old one may be running out.
fn draw_nested(
    renderer: &mut Renderer,
    scene: &Scene,
    target: Target<'_>,
    mut options: RenderOptions,
) -> Result<(), Error> {
    options.nested_effects += 1;
    if options.nested_effects > DEEPEST {
        return Err(Error::Misuse("effects are nested more than 1,024 deep"));
    }
    if !options.nested_effects.is_multiple_of(LEVELS_ON_A_STACK) {
        return renderer.draw(scene, target, &options);
    }
    // The pool's threads may all be waiting here, so the new thread must not wait for them.
    let options = options.threads(1);
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(4 << 20)
            .spawn_scoped(scope, || renderer.draw(scene, target, &options))
            .map_err(|_| Error::Misuse("effects are nested too deep to draw without starting a thread"))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

impl Kernel for Source {
    fn support(&self, _: &[Rect]) -> Rect {
        self.support
    }

    fn has_color(&self, _: bool) -> bool {
        self.has_color
    }

    fn cost(&self) -> f64 {
        0.3
    }

    fn scratch_bytes(&self, area: Rect) -> f64 {
        self.cells_at(area.y0, area).area() * size_of::<[f32; 4]>() as f64
    }

    fn limit_bytes(&mut self, most: u64) {
        self.options.limits.layer_bytes = most;
        self.options.limits.output_pixels = u64::MAX;
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        let y = f64::from(job.y);
        if !(self.held.y0..self.held.y1).contains(&y) {
            self.draw(self.cells_at(y, job.area))?;
        }
        let start = (y - self.held.y0) * self.held.width() + (f64::from(job.x) - self.held.x0);
        let pixels = &self.pixels[start as usize..][..job.width];
        let [red, green, blue, alpha] = job.out;
        job.vectors.run(
            #[inline(always)]
            || {
                if red.is_empty() {
                    alpha.iter_mut().zip(pixels).for_each(|(alpha, pixel)| *alpha = pixel[ALPHA]);
                    return;
                }
                let planes = red.iter_mut().zip(green).zip(blue.iter_mut().zip(alpha));
                for (((red, green), (blue, alpha)), pixel) in planes.zip(pixels) {
                    [*red, *green, *blue, *alpha] = *pixel;
                }
            },
        );
        Ok(())
    }
}
