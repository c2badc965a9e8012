//! A grid of quadrilaterals that share their corners.

use super::Matrix;
use super::path::{Grid, Outline, runs_along_axis};
use super::sheet::Sheet;
use super::style::{Style, paint};
use crate::arrays::{Rows, point};
use pyo3::prelude::*;
use std::ops::Range;
use truecurve::{Affine, Color, Pixmap, Point, Rect};

/// A mesh with fewer corners than this is quicker as shapes than as an image.
const SMALLEST_IMAGE: usize = 10_000;

/// `truecurve.mpl._records.Mesh`.
#[derive(FromPyObject)]
pub struct Mesh {
    style: Style,
    /// Row by row, with one more in a row than there are columns.
    corners: Rows<2>,
    columns: usize,
    transform: Matrix,
    faces: Rows<4>,
    edges: Rows<4>,
    snap: Option<bool>,
}

impl Mesh {
    pub fn draw(self, py: Python<'_>, sheet: &mut Sheet, flip: Affine) -> PyResult<()> {
        let transform = flip * self.transform.0;
        let mut corners: Vec<Point> = self.corners.iter().map(|corner| transform * point(corner)).collect();
        // `pcolormesh` asks for snapping by default. That sharpens an upright grid, but makes any other jagged.
        if self.snap != Some(false) && cells(&corners, self.columns).all(is_upright) {
            let grid = Grid::for_stroke(if self.edges.len() > 0 { self.style.width } else { 0. });
            corners.iter_mut().for_each(|corner| *corner = grid.snap(*corner));
            if self.edges.len() == 0 && corners.len() >= SMALLEST_IMAGE && !self.is_translucent() {
                return sheet.draw_apart(py, |pixmap, origin| Ok(self.fill_pixels(&corners, pixmap, origin)));
            }
        }
        self.draw_cells(py, sheet, &corners)
    }

    fn is_translucent(&self) -> bool {
        self.faces.iter().any(|[.., alpha]| 0. < alpha && alpha < 1.)
    }

    fn face(&self, index: usize) -> Color {
        self.faces.cycled(index).map_or(Color::TRANSPARENT, paint)
    }

    fn draw_cells(mut self, py: Python<'_>, sheet: &mut Sheet, corners: &[Point]) -> PyResult<()> {
        let mut outline = Outline::default();
        let visible = sheet.visible();
        for (index, cell) in cells(corners, self.columns).enumerate() {
            // In a mesh that is finer than the pixels, snapping leaves most cells no area.
            let bounds = Rect::from_points(cell[0], cell[2]).union_pt(cell[1]).union_pt(cell[3]);
            let is_unseen = self.edges.len() == 0 && bounds.intersect(visible).is_zero_area();
            if is_unseen || !cell.iter().all(|corner| corner.is_finite()) {
                continue;
            }
            self.style.face = self.face(index);
            self.style.edge = self.edges.cycled(index).map_or(Color::TRANSPARENT, paint);
            outline.set_polygon(&cell);
            self.style.draw(sheet.scene(py, cell.len())?, &outline);
        }
        Ok(())
    }

    /// Opaque cells that are boxes of whole pixels are the pixels of an image, whose top left corner is at `origin`.
    fn fill_pixels(&self, corners: &[Point], mut pixmap: Pixmap, origin: Point) -> Pixmap {
        let width = pixmap.width() as usize;
        let height = pixmap.height() as usize;
        let pixels = pixmap.data_mut().as_chunks_mut().0;
        for (index, cell) in cells(corners, self.columns).enumerate() {
            let first = cell[0] - origin;
            let opposite = cell[2] - origin;
            let columns = between(first.x, opposite.x, width);
            let rows = between(first.y, opposite.y, height);
            if let color @ [.., u8::MAX] = self.face(index).to_rgba8().to_u8_array() {
                rows.for_each(|row| pixels[row * width..][columns.clone()].fill(color));
            }
        }
        pixmap
    }
}

/// The pixels between two whole numbers, of those from 0 up to `length`.
fn between(first: f64, second: f64, length: usize) -> Range<usize> {
    let [first, second] = [first, second].map(|side| length.min(side as usize));
    first.min(second)..first.max(second)
}

/// The corners of each cell, in order around it.
fn cells(corners: &[Point], columns: usize) -> impl Iterator<Item = [Point; 4]> {
    let rows = corners.chunks_exact(columns.saturating_add(1));
    rows.clone().zip(rows.skip(1)).flat_map(move |(row, next)| {
        (0..columns).map(move |column| [row[column], next[column], next[column + 1], row[column + 1]])
    })
}

fn is_upright(cell: [Point; 4]) -> bool {
    (0..4).all(|side| runs_along_axis(cell[side], cell[(side + 1) % 4]))
}
