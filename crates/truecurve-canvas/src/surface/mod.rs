//! A canvas's pixels, and the drawings that are not yet on them.
//!
//! Drawings wait in a batch, so that they are drawn together: with no seams between them, and on all cores. The
//! pixels are kept as RGBA that is not premultiplied, which is how image data and files want them, and which
//! keeps the hue of faint ones.

mod batch;
mod image_data;
mod snapshot;

pub(crate) use batch::Cost;
pub use image_data::{ImageData, PixelRect};
pub use snapshot::Snapshot;

use crate::clip::Clips;
use crate::{Error, Picture};
use batch::Batch;
use std::sync::Arc;
use truecurve::{Pixmap, Rect, Scene};

const MOST_PIXELS: u64 = 1 << 30;

pub(crate) struct Surface {
    size: Extent,
    under: Under,
    batch: Option<Batch>,
    /// Those that are open in the batch's scene.
    open_clips: Clips,
    /// The pixels as an image, until they change.
    picture: Option<Picture>,
}

#[derive(Clone, Copy)]
struct Extent {
    width: u32,
    height: u32,
    is_opaque: bool,
}

/// What the batch goes on.
#[derive(Default)]
enum Under {
    #[default]
    Blank,
    Pixels(Arc<Pixmap>),
    /// Another thread may be drawing it.
    Promised(Snapshot),
    /// A drawing failed, so there is no true picture until the canvas is cleared.
    Failed(Error),
}

impl Under {
    fn with(self, batch: Option<Batch>, size: Extent) -> Result<Arc<Pixmap>, Error> {
        let is_blank = matches!(self, Self::Blank) && !size.is_opaque;
        let mut pixels = match self {
            Self::Blank => Arc::new(size.blank()?),
            Self::Pixels(pixels) => pixels,
            Self::Promised(snapshot) => snapshot.into_pixels()?,
            Self::Failed(error) => return Err(error),
        };
        if let Some(batch) = batch {
            batch.draw(&mut pixels, is_blank)?;
        }
        Ok(pixels)
    }
}

impl Extent {
    fn blank(self) -> Result<Pixmap, Error> {
        let Self { width, height, is_opaque } = self;
        if u64::from(width) * u64::from(height) > MOST_PIXELS {
            return Err(Error::TooLarge { width, height });
        }
        let mut pixmap = Pixmap::new(width, height)?;
        if is_opaque {
            pixmap.data_mut().as_chunks_mut().0.fill([0, 0, 0, u8::MAX]);
        }
        Ok(pixmap)
    }
}

impl Surface {
    pub fn new(width: u32, height: u32, is_opaque: bool) -> Self {
        let size = Extent { width, height, is_opaque };
        Self { size, under: Under::Blank, batch: None, open_clips: Clips::default(), picture: None }
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(0., 0., self.size.width.into(), self.size.height.into())
    }

    pub fn is_opaque(&self) -> bool {
        self.size.is_opaque
    }

    /// About how much memory it holds.
    pub fn bytes(&self) -> usize {
        let pixels = match self.under {
            Under::Pixels(_) | Under::Promised(_) => 4 * self.bounds().area() as usize,
            Under::Blank | Under::Failed(_) => 0,
        };
        pixels + self.batch.as_ref().map_or(0, Batch::bytes) + self.picture.as_ref().map_or(0, Picture::bytes)
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.size.width, self.size.height, self.size.is_opaque);
    }

    pub fn fail(&mut self, error: Error) {
        self.clear();
        self.under = Under::Failed(error);
    }

    /// Adds what `draw` records, which changes nothing beyond `bounds`.
    #[inline]
    pub fn record(
        &mut self,
        clips: &Clips,
        bounds: Rect,
        mut cost: Cost<'_>,
        draw: impl FnOnce(&mut Scene) -> Result<(), Error>,
    ) {
        let bounds = clips.bound(self.bounds().intersect(bounds));
        if bounds.is_zero_area() {
            return;
        }
        self.picture = None;
        let batch = self.batch.get_or_insert_with(|| Batch::new(bounds));
        cost.segments += self.open_clips.change_to(clips, &mut batch.scene);
        batch.count(bounds, &cost);
        match draw(&mut batch.scene) {
            // A failure is kept for whoever reads the pixels.
            Ok(()) if batch.is_full() => _ = self.pixels(),
            Ok(()) => {}
            Err(error) => self.fail(error),
        }
    }

    /// The pixels, with all that has been drawn.
    fn pixels(&mut self) -> Result<&mut Arc<Pixmap>, Error> {
        self.open_clips = Clips::default();
        let drawn = std::mem::take(&mut self.under).with(self.batch.take(), self.size);
        self.under = drawn.map_or_else(Under::Failed, Under::Pixels);
        match &mut self.under {
            Under::Pixels(pixels) => Ok(pixels),
            Under::Failed(error) => Err(error.clone()),
            Under::Blank | Under::Promised(_) => unreachable!("it was just drawn"),
        }
    }

    /// What it shows now, as an image.
    pub fn picture(&mut self) -> Result<Picture, Error> {
        if let Some(picture) = &self.picture {
            return Ok(picture.clone());
        }
        let picture = Picture::of_straight(self.pixels()?.clone());
        Ok(self.picture.insert(picture).clone())
    }

    /// What it shows now, to be drawn by the first thread that needs it.
    pub fn snapshot(&mut self) -> Snapshot {
        let under = match std::mem::take(&mut self.under) {
            Under::Promised(earlier) if self.batch.is_none() => {
                self.under = Under::Promised(earlier.clone());
                return earlier;
            }
            // Waiting here keeps promises from piling up, each on the one before.
            Under::Promised(earlier) => earlier.into_pixels().map_or_else(Under::Failed, Under::Pixels),
            under => under,
        };
        self.open_clips = Clips::default();
        let batch = self.batch.take();
        let size = self.size;
        let snapshot = Snapshot::new(move || under.with(batch, size));
        self.under = Under::Promised(snapshot.clone());
        snapshot
    }
}
