//! The 2D context: its state, its path and its surface, and what can be asked of them.

mod attributes;
mod draw;
mod play;

pub use attributes::{Attribute, Value};

use crate::path::{self, Path};
use crate::state::State;
use crate::surface::Surface;
use crate::transform::{is_usable, stretch};
use crate::{Error, ImageData, Picture, PixelRect, Snapshot, TextMetrics};
use truecurve::{Affine, BezPath, Fill, Point};

/// A canvas and its 2D context.
pub struct Context {
    surface: Surface,
    state: State,
    saved: Vec<State>,
    /// The path that calls build and use.
    path: Path,
    /// The context's own path, while a `Path2D` is in its place. At other times it is only an allocation.
    other_path: Path,
    /// For each `Path2D` that has been entered, the transform to go back to.
    outer_transforms: Vec<Affine>,
}

impl Context {
    /// A transparent canvas, or a black one that can never be anything but opaque. It holds no pixels yet.
    pub fn new(width: u32, height: u32, is_opaque: bool) -> Self {
        Self {
            surface: Surface::new(width, height, is_opaque),
            state: State::default(),
            saved: Vec::new(),
            path: Path::default(),
            other_path: Path::default(),
            outer_transforms: Vec::new(),
        }
    }

    /// About how much memory it holds.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.surface.bytes() + size_of_val(self.path.elements())
    }

    /// For `getTransform`.
    pub fn transform(&self) -> Affine {
        self.state.transform
    }

    /// For `getLineDash`.
    pub fn line_dash(&self) -> &[f64] {
        &self.state.pen.dashes
    }

    /// For `measureText`.
    pub fn measure_text(&mut self, text: &str) -> Result<TextMetrics, Error> {
        self.state.text.measure(text)
    }

    /// For `isPointInPath`. The point is in pixels.
    pub fn is_point_in_path(&self, point: Point, rule: Fill) -> bool {
        point.is_finite()
            && is_usable(self.state.transform)
            && path::contains(self.path.elements(), point, rule)
    }

    /// For `isPointInStroke`. The point is in pixels.
    pub fn is_point_in_stroke(&self, point: Point) -> Result<bool, Error> {
        let transform = self.state.transform;
        let reach = self.state.pen.reach() * stretch(transform) + 1.;
        if !is_usable(transform) || !self.path.bounds().inflate(reach, reach).contains(point) {
            return Ok(false);
        }
        let outline = self.state.pen.stroke(1., stretch(transform)).outline(&self.path_in_user_space())?;
        Ok(path::contains(outline.elements(), transform.inverse() * point, Fill::NonZero))
    }

    /// For `getImageData`. The data must start out transparent.
    pub fn read_pixels(&mut self, data: ImageData<&mut [u8]>) -> Result<(), Error> {
        self.surface.read(data)
    }

    /// For `putImageData`. Only the pixels of the canvas in `wanted` change.
    pub fn write_pixels(&mut self, data: ImageData<&[u8]>, wanted: PixelRect) -> Result<(), Error> {
        self.surface.write(data, wanted)
    }

    /// What the canvas shows, to draw with.
    pub fn picture(&mut self) -> Result<Picture, Error> {
        self.surface.picture()
    }

    /// What the canvas shows, to encode on any thread.
    pub fn snapshot(&mut self) -> Snapshot {
        self.surface.snapshot()
    }

    /// Blanks the canvas, and leaves the state as it is.
    pub fn clear(&mut self) {
        self.surface.clear();
    }

    fn path_in_user_space(&self) -> BezPath {
        let to_user = self.state.transform.inverse();
        self.path.elements().iter().map(|&element| to_user * element).collect()
    }
}
