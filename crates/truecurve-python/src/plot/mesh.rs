//! A grid of quadrilaterals that share their corners.

use super::Matrix;
use super::path::{Outline, runs_along_axis, snapped};
use super::sheet::Sheet;
use super::style::{Style, paint};
use crate::arrays::{Rows, point};
use pyo3::prelude::*;
use truecurve::{Affine, Color, Point, Rect};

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
    pub fn draw(mut self, py: Python<'_>, sheet: &mut Sheet, flip: Affine) -> PyResult<()> {
        let transform = flip * self.transform.0;
        let mut corners: Vec<Point> = self.corners.iter().map(|corner| transform * point(corner)).collect();
        // `pcolormesh` asks for snapping by default. That sharpens an upright grid, but makes any other jagged.
        if self.snap != Some(false) && cells(&corners, self.columns).all(is_upright) {
            let width = if self.edges.len() > 0 { self.style.width } else { 0. };
            corners.iter_mut().for_each(|corner| *corner = snapped(*corner, width));
        }
        let (mut outline, visible) = (Outline::default(), sheet.bounds());
        for (index, cell) in cells(&corners, self.columns).enumerate() {
            // In a mesh that is finer than the pixels, snapping leaves most cells no area.
            let bounds = Rect::from_points(cell[0], cell[2]).union_pt(cell[1]).union_pt(cell[3]);
            let is_unseen = self.edges.len() == 0 && bounds.intersect(visible).is_zero_area();
            if is_unseen || !cell.iter().all(|corner| corner.is_finite()) {
                continue;
            }
            self.style.face = self.faces.cycled(index).map_or(Color::TRANSPARENT, paint);
            self.style.edge = self.edges.cycled(index).map_or(Color::TRANSPARENT, paint);
            outline.set_polygon(&cell);
            self.style.draw(sheet.scene(py, cell.len())?, &outline);
        }
        Ok(())
    }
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
