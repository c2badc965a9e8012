//! Content that can only be made once the zoom and the visible area are known.

use super::Scene;
use crate::{Error, Limits, RenderOptions};
use kurbo::{Affine, Rect};

/// Content that depends on the pixel grid, such as a blur. See [`Scene::defer`].
pub trait Deferred: Send + Sync + 'static {
    /// Adds what shows in `view` to `scene`, whose coordinates are the picture's pixels.
    ///
    /// It is called from any thread, and once for each strip of a picture that is drawn in strips.
    fn record(&self, view: &View<'_>, scene: &mut Scene) -> Result<(), Error>;
}

impl std::fmt::Debug for dyn Deferred {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Deferred")
    }
}

/// Where and how [`Deferred`] content is seen.
#[derive(Debug)]
pub struct View<'a> {
    pub(crate) transform: Affine,
    pub(crate) visible: Rect,
    pub(crate) options: &'a RenderOptions,
}

impl View<'_> {
    /// Maps the content's space to the picture's pixels. It is the same for every tile of a picture.
    pub fn transform(&self) -> Affine {
        self.transform
    }

    /// The whole pixels of the picture that are wanted: those of the content's bounds that can show.
    pub fn visible(&self) -> Rect {
        self.visible
    }

    /// Options for drawing other scenes on the way: the threads, limits and deadline of this drawing,
    /// with no transform, origin or background.
    pub fn options(&self) -> RenderOptions {
        self.options.nested()
    }

    /// The limits of this drawing.
    pub fn limits(&self) -> Limits {
        self.options.limits
    }

    /// Counts work on pixels, in steps of about a nanosecond, against [`Limits::painting_steps`]. Call it
    /// before the work, so that too much is refused without being begun. It also fails as
    /// [`keep_going`](Self::keep_going) does.
    pub fn spend(&self, steps: u64) -> Result<(), Error> {
        self.options.spend_painting(steps)
    }

    /// Fails once this drawing is cancelled or past its deadline. Call it during long work.
    pub fn keep_going(&self) -> Result<(), Error> {
        self.options.keep_going()
    }
}
