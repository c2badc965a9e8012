//! Images, which matplotlib has resampled to the figure's pixels, and glyphs, which it has hinted and drawn.

use super::sheet::Sheet;
use super::style::paint;
use crate::errors::from_drawing;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use truecurve::{Affine, Image, Pixmap, Sampling};

/// Bytes, a width and a height.
#[derive(FromPyObject)]
pub struct Raster(PyBackedBytes, u32, u32);

impl Raster {
    pub fn draw_colors(self, py: Python<'_>, sheet: &mut Sheet, corner: (f64, f64)) -> PyResult<()> {
        let image = self.image(self.0.to_vec())?.sampling(Sampling::Nearest);
        sheet.draw_image(py, &image.transform(Affine::translate(corner)))
    }

    pub fn draw_coverage(
        self,
        py: Python<'_>,
        sheet: &mut Sheet,
        bottom_left: (f64, f64),
        degrees: f64,
        rgba: [f64; 4],
    ) -> PyResult<()> {
        let color = paint(rgba);
        let [red, green, blue, _] = color.to_rgba8().to_u8_array();
        let pixels = self.0.iter().flat_map(|&coverage| [red, green, blue, coverage]).collect();
        let transform = Affine::translate((0., -f64::from(self.2)))
            .then_rotate(-degrees.to_radians())
            .then_translate(bottom_left.into());
        let sampling = if degrees == 0. { Sampling::Nearest } else { Sampling::Bicubic };
        sheet.draw_image(
            py,
            &self.image(pixels)?.sampling(sampling).opacity(color.components[3]).transform(transform),
        )
    }

    fn image(&self, rgba: Vec<u8>) -> PyResult<Image> {
        Pixmap::from_straight(rgba, self.1, self.2).map(Image::new).map_err(from_drawing)
    }
}
