//! Composites everything in a pixel anew in each of its cells, and takes the mean. This is the definition of the
//! true picture, so it holds for any clip, mask, blend mode or paint.

use super::cells::Cells;
use super::outlines::Shape;
use super::parts::Parts;
use super::stack::Stack;
use super::view::{Band, Pixel};
use crate::band::bins::Action;
use crate::blend::{self, Colors, Merge, Surface};
use crate::paint::{Points, Shade};
use crate::simd::{Column, ROWS, lerp};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use kurbo::{Point, Vec2};

/// How much of each cell something covers.
#[derive(Debug, Clone, Copy)]
enum Extent {
    /// This share of every cell.
    Even(f32),
    /// The cells that this shape of the pixel holds.
    Shape(usize),
}

/// One thing to do to the colours of the cells.
#[derive(Debug, Clone, Copy)]
enum Operation {
    Fill([f32; 4], Extent),
    /// With an index into the slab's bins.
    Shade(usize, Shade, Extent),
    BeginClip,
    EndClip(Extent),
    BeginLayer,
    /// With whether the layer acts on this row.
    EndLayer(Merge, bool),
}

#[derive(Default)]
pub(super) struct Repainter {
    pub stack: Stack,
    /// From back to front.
    operations: Vec<Operation>,
    /// What was there when each open group began.
    under: Vec<[Column; 4]>,
}

impl Repainter {
    /// The true colour of a pixel that has been cut into `parts`, if the tile is painted on `backdrop`.
    #[inline(always)]
    pub fn mean<S: Simd>(
        &mut self,
        simd: S,
        band: &Band<'_>,
        tile: usize,
        pixel: Pixel,
        backdrop: &Surface,
        parts: &mut Parts,
    ) -> [f32; 4] {
        parts.steps += self.stack.list(simd, band, tile, pixel.column);
        self.list_operations(simd, band, tile, &parts.shapes, pixel);
        let cells = &mut parts.cells;
        parts.steps += self.stack.commands.len() * cells.count;
        // The cells that fill up the last column have no area.
        cells.areas[cells.count..][..ROWS].fill(0.);
        let corner = band.corner(tile) + Vec2::new(pixel.column as f64, pixel.row as f64);
        let backdrop = blend::splat(simd, backdrop.pixel(pixel.column, pixel.row));
        let mut sums = blend::splat(simd, [0.; 4]);
        for first in (0..cells.count).step_by(ROWS) {
            let areas = f32x16::from_slice(simd, &cells.areas[first..][..ROWS]);
            let colors = self.composite(band, cells, first, corner, backdrop);
            for (sum, color) in sums.iter_mut().zip(colors) {
                *sum = color.mul_add(areas, *sum);
            }
        }
        let [red, green, blue, alpha] = sums;
        [red.reduce_sum(), green.reduce_sum(), blue.reduce_sum(), alpha.reduce_sum()]
            .map(|sum| sum.clamp(0., 1.))
    }

    /// `shapes` run from front to back.
    #[inline(always)]
    fn list_operations<S: Simd>(
        &mut self,
        simd: S,
        band: &Band<'_>,
        tile: usize,
        shapes: &[Shape],
        pixel: Pixel,
    ) {
        self.operations.clear();
        let corner = band.corner(tile) + Vec2::new(pixel.column as f64, pixel.row as f64);
        let mut shapes = shapes.iter().enumerate().peekable();
        let mut depth = 0;
        for &number in &self.stack.commands {
            let command = &band.commands[tile][number as usize];
            let extent = match shapes.next_if(|(_, shape)| shape.command == number) {
                Some((number, _)) => Extent::Shape(number),
                None => {
                    Extent::Even(command.coverage.of_pixel(pixel.column, pixel.row, &band.alphas.columns))
                }
            };
            let action = band.action(command);
            let operation = match action {
                Action::Fill(_) | Action::Shade(_) if matches!(extent, Extent::Even(0.)) => continue,
                Action::Fill(color) => Operation::Fill(color, extent),
                Action::Shade(shade) => match band.palette(command).one_color(simd, shade, corner) {
                    Some(color) => Operation::Fill(color, extent),
                    None => Operation::Shade(command.bins as usize, shade, extent),
                },
                Action::EndClip(_) => Operation::EndClip(extent),
                Action::EndLayer(merge) => Operation::EndLayer(merge, command.rows >> pixel.row & 1 != 0),
                Action::BeginClip => Operation::BeginClip,
                Action::BeginLayer => Operation::BeginLayer,
            };
            self.operations.push(operation);
            match operation {
                Operation::EndClip(_) | Operation::EndLayer(..) => depth += 1,
                Operation::BeginClip | Operation::BeginLayer => depth -= 1,
                Operation::Fill([.., 1.], Extent::Even(1.)) if depth == 0 => break,
                _ => {}
            }
        }
        self.operations.reverse();
    }

    /// The colours of the column of cells that starts at `first`.
    #[inline(always)]
    fn composite<S: Simd>(
        &mut self,
        band: &Band<'_>,
        cells: &Cells,
        first: usize,
        corner: Point,
        mut colors: Colors<S>,
    ) -> Colors<S> {
        let simd = colors[0].token();
        self.under.clear();
        for &operation in &self.operations {
            match operation {
                Operation::Fill(color, extent) => {
                    colors = blend::over(blend::splat(simd, color), colors, extent.of(simd, cells, first));
                }
                Operation::Shade(bins, shade, extent) => {
                    let points = Points {
                        origin: corner,
                        xs: f32x16::from_slice(simd, &cells.xs[first..][..ROWS]),
                        ys: f32x16::from_slice(simd, &cells.ys[first..][..ROWS]),
                    };
                    let source = band.bins[bins].palette.colors_at(shade, points);
                    colors = blend::over(source, colors, extent.of(simd, cells, first));
                }
                Operation::BeginClip => self.under.push(blend::to_columns(colors)),
                Operation::BeginLayer => {
                    self.under.push(blend::to_columns(colors));
                    colors = blend::splat(simd, [0.; 4]);
                }
                Operation::EndClip(extent) => {
                    let inside = extent.of(simd, cells, first);
                    for (color, before) in colors.iter_mut().zip(self.under.pop().unwrap_or_default()) {
                        *color = lerp(before.load(simd), *color, inside);
                    }
                }
                Operation::EndLayer(merge, acts) => {
                    let backdrop = blend::from_columns(simd, &self.under.pop().unwrap_or_default());
                    colors = if acts { merge.apply(colors, backdrop) } else { backdrop };
                }
            }
        }
        colors
    }
}

impl Extent {
    #[inline(always)]
    fn of<S: Simd>(self, simd: S, cells: &Cells, first: usize) -> f32x16<S> {
        match self {
            Self::Even(share) => f32x16::splat(simd, share),
            Self::Shape(number) => {
                let holders =
                    u32x16::from_slice(simd, &cells.holders[number / 32 * cells.count + first..][..ROWS]);
                (holders & (1 << (number % 32)))
                    .simd_eq(0)
                    .select(f32x16::splat(simd, 0.), f32x16::splat(simd, 1.))
            }
        }
    }
}
