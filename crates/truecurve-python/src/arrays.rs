//! Reads numpy arrays of `float64`, which arrive as their bytes.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use truecurve::{Affine, Color, Point};

/// An array with `N` numbers in each row. Bytes after the last whole row are ignored.
pub struct Rows<const N: usize>(PyBackedBytes);

impl<const N: usize> FromPyObject<'_, '_> for Rows<N> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self(object.extract()?))
    }
}

impl<const N: usize> Rows<N> {
    fn rows(&self) -> &[[[u8; 8]; N]] {
        self.0.as_chunks().0.as_chunks().0
    }

    pub fn len(&self) -> usize {
        self.rows().len()
    }

    pub fn get(&self, index: usize) -> Option<[f64; N]> {
        self.rows().get(index).map(|row| row.map(f64::from_ne_bytes))
    }

    pub fn iter(&self) -> impl Iterator<Item = [f64; N]> {
        self.rows().iter().map(|row| row.map(f64::from_ne_bytes))
    }

    /// The row at `index`, if the rows are repeated for ever. An empty array has none.
    pub fn cycled(&self, index: usize) -> Option<[f64; N]> {
        self.get(index).or_else(|| self.get(index.checked_rem(self.len())?))
    }
}

pub fn point([x, y]: [f64; 2]) -> Point {
    Point::new(x, y)
}

pub fn color(rgba: [f64; 4]) -> Color {
    Color::new(rgba.map(|channel| channel as f32))
}

/// The corners of a triangle, and their colours.
pub fn triangle(corners: [f64; 6], colors: [f64; 12]) -> ([Point; 3], [Color; 3]) {
    let corners = corners.as_chunks().0;
    let colors = colors.as_chunks().0;
    ([0, 1, 2].map(|index| point(corners[index])), [0, 1, 2].map(|index| color(colors[index])))
}

/// From a 3 by 3 matrix, row by row.
pub fn affine([xx, xy, x, yx, yy, y, ..]: [f64; 9]) -> Affine {
    Affine::new([xx, yx, xy, yy, x, y])
}
