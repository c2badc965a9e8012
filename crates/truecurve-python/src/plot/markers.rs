//! One small path at many places.

use super::Matrix;
use super::path::{Outline, Path};
use super::sheet::Sheet;
use super::style::Style;
use crate::arrays::{Rows, point};
use pyo3::prelude::*;
use truecurve::{Affine, Circle, Point, Shape};

/// `truecurve.mpl._records.Markers`.
#[derive(FromPyObject)]
pub struct Markers {
    style: Style,
    marker: Path,
    marker_transform: Matrix,
    places: Rows<2>,
    place_transform: Matrix,
    snap: Option<bool>,
}

impl Markers {
    /// As in Agg, each marker is moved by whole pixels, so that all look alike.
    pub fn draw(&self, py: Python<'_>, sheet: &mut Sheet, flip: Affine) -> PyResult<()> {
        let transform = Affine::FLIP_Y * self.marker_transform.0;
        let mut marker = Outline::of(&self.marker, transform);
        if !marker.snap_if(self.snap, self.style.width) {
            // Its middle goes to the middle of a pixel.
            marker = Outline::of(&self.marker, transform.then_translate((0.5, 0.5).into()));
        }
        let circle = marker.as_circle().filter(|_| self.style.suits_circles());
        // A miter reaches furthest, and its limit is the width.
        let reach = self.style.width * self.style.width.max(2.);
        let bounds = marker.elements().bounding_box().inflate(reach, reach);
        let (visible, to_pixels) = (sheet.bounds(), flip * self.place_transform.0);

        let mut moved = Outline::default();
        for place in self.places.iter() {
            let Point { x, y } = to_pixels * point(place);
            let place = Point::new((x + 0.5).floor(), (y + 0.5).floor());
            if !(place.is_finite() && visible.overlaps(bounds + place.to_vec2())) {
                continue;
            }
            let scene = sheet.scene(py, marker.len())?;
            match circle {
                Some(Circle { center, radius }) => {
                    self.style.draw_circle(scene, Circle::new(center + place.to_vec2(), radius));
                }
                None => {
                    moved.set_moved(&marker, place);
                    self.style.draw(scene, &moved);
                }
            }
        }
        Ok(())
    }
}
