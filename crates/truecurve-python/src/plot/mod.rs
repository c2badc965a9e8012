//! What the matplotlib backend draws on.
//!
//! Each method takes what one of matplotlib's `draw_` methods is given, with lengths in pixels.
//! Shapes land where Agg puts them, except where that would leave a seam.

mod collection;
mod images;
mod markers;
mod mesh;
mod path;
mod sheet;
mod style;

use crate::arrays::{Rows, affine, triangle};
use crate::output::{Encoding, Pixels};
use collection::Collection;
use images::Raster;
use mesh::Mesh;
use path::{Outline, Path};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use sheet::{Clip, Sheet};
use style::Style;
use truecurve::{Affine, Rect};

/// A 3 by 3 matrix.
struct Matrix(Affine);

impl FromPyObject<'_, '_> for Matrix {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self(object.extract::<Rows<9>>()?.get(0).map_or(Affine::IDENTITY, affine)))
    }
}

#[pyclass(module = "truecurve._native")]
pub struct Plot {
    sheet: Sheet,
    /// Takes matplotlib's coordinates, whose y runs up, to pixels.
    flip: Affine,
}

#[pymethods]
impl Plot {
    #[new]
    fn new(array: PyBuffer<u8>, width: u32, height: u32) -> PyResult<Self> {
        let flip = Affine::FLIP_Y.then_translate((0., f64::from(height)).into());
        Ok(Self { sheet: Sheet::new(Pixels::new(array)?, width, height), flip })
    }

    fn clear(&mut self) {
        self.sheet.clear();
    }

    /// Brings the array up to date.
    fn flush(&mut self, py: Python<'_>) -> PyResult<()> {
        self.sheet.flush(py)
    }

    fn encode(&mut self, py: Python<'_>, encoding: Encoding, is_opaque: bool) -> PyResult<Vec<u8>> {
        self.sheet.encode(py, encoding.options()?, is_opaque)
    }

    /// Keeps what follows inside a box and a path.
    fn set_clip(&mut self, rect: Option<[f64; 4]>, path: Option<(Path, Matrix, Option<bool>)>) {
        let round = |value: f64| (value + 0.5).floor();
        let rect = rect.map(|[x0, y0, x1, y1]| {
            let Rect { x0, y0, x1, y1 } = self.flip.transform_rect_bbox(Rect::new(x0, y0, x1, y1));
            Rect::new(round(x0), round(y0), round(x1), round(y1))
        });
        let outline = path.map(|(path, transform, snap)| {
            let mut outline = Outline::of(&path, self.flip * transform.0);
            outline.snap_if(snap, 0.);
            outline
        });
        self.sheet.set_clip(Clip { rect, outline });
    }

    fn draw_path(
        &mut self,
        py: Python<'_>,
        style: Style,
        path: Path,
        transform: Matrix,
        snap: Option<bool>,
    ) -> PyResult<()> {
        let mut outline = Outline::of(&path, self.flip * transform.0);
        outline.snap_if(snap, style.visible_width());
        style.draw(self.sheet.scene(py, outline.len())?, &outline);
        Ok(())
    }

    fn draw_markers(&mut self, py: Python<'_>, markers: markers::Markers) -> PyResult<()> {
        markers.draw(py, &mut self.sheet, self.flip)
    }

    fn draw_collection(&mut self, py: Python<'_>, collection: Collection) -> PyResult<()> {
        collection.draw(py, &mut self.sheet, self.flip)
    }

    fn draw_mesh(&mut self, py: Python<'_>, mesh: Mesh) -> PyResult<()> {
        mesh.draw(py, &mut self.sheet, self.flip)
    }

    fn draw_triangles(
        &mut self,
        py: Python<'_>,
        corners: Rows<6>,
        colors: Rows<12>,
        transform: Matrix,
    ) -> PyResult<()> {
        let transform = self.flip * transform.0;
        for (corners, colors) in corners.iter().zip(colors.iter()) {
            let (corners, colors) = triangle(corners, colors);
            let corners = corners.map(|corner| transform * corner);
            if corners.iter().all(|corner| corner.is_finite()) {
                self.sheet.scene(py, corners.len())?.fill_triangle(corners, colors.map(style::sanitized));
            }
        }
        Ok(())
    }

    /// Draws rows of straight RGBA, from the top, with their corner on a pixel's.
    fn draw_image(&mut self, py: Python<'_>, image: Raster, corner: (f64, f64)) -> PyResult<()> {
        image.draw_colors(py, &mut self.sheet, corner)
    }

    /// Draws a colour through rows of coverage, which turn by `degrees` about their bottom left corner.
    fn draw_mask(
        &mut self,
        py: Python<'_>,
        mask: Raster,
        bottom_left: (f64, f64),
        degrees: f64,
        color: [f64; 4],
    ) -> PyResult<()> {
        mask.draw_coverage(py, &mut self.sheet, bottom_left, degrees, color)
    }
}
