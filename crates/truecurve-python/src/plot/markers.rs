//! One small path at many places.

use super::Matrix;
use super::path::{Outline, Path};
use super::sheet::Sheet;
use super::style::Style;
use crate::arrays::{Rows, point};
use crate::errors::from_drawing;
use pyo3::prelude::*;
use truecurve::{Affine, Circle, Point};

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
        let marker = self.outline();
        let bounds = self.style.bounds(&marker).map_err(from_drawing)?;
        let visible = sheet.visible();
        let to_pixels = flip * self.place_transform.0;
        let places = self.places.iter().map(|place| to_pixels * point(place));
        let places = places.map(|Point { x, y }| Point::new((x + 0.5).floor(), (y + 0.5).floor()));
        let places = places.filter(|place| place.is_finite() && visible.overlaps(bounds + place.to_vec2()));

        let circle = marker.as_circle();
        let mut moved = Outline::default();
        for place in places {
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

    fn outline(&self) -> Outline {
        let transform = Affine::FLIP_Y * self.marker_transform.0;
        let mut marker = Outline::of(&self.marker, transform);
        if marker.snap_if(self.snap, self.style.width) {
            return marker;
        }
        // Its middle goes to the middle of a pixel.
        Outline::of(&self.marker, transform.then_translate((0.5, 0.5).into()))
    }
}
