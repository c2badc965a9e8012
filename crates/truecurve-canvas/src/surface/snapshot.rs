//! What a canvas showed at one time, for another thread to draw and encode.

use crate::Error;
use std::sync::{Arc, LazyLock};
use truecurve::{FileOptions, Pixmap};

type Outcome = Result<Arc<Pixmap>, Error>;

/// A canvas's pixels, which are drawn once, when first needed. Later calls on the canvas do not change them.
#[derive(Clone)]
pub struct Snapshot(Arc<LazyLock<Outcome, Box<dyn FnOnce() -> Outcome + Send>>>);

impl Snapshot {
    pub(super) fn new(draw: impl FnOnce() -> Outcome + Send + 'static) -> Self {
        Self(Arc::new(LazyLock::new(Box::new(draw))))
    }

    /// Once no clone is left, the pixels are not shared, and can be drawn on without a copy.
    pub(super) fn into_pixels(self) -> Outcome {
        Outcome::clone(&self.0)
    }

    /// The bytes of a file.
    pub fn encode(self, file: &FileOptions<'_>) -> Result<Vec<u8>, Error> {
        Ok(self.into_pixels()?.encode_straight(file)?)
    }
}
