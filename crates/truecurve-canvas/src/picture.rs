//! What can be drawn as an image.

use crate::Error;
use crate::text::registry;
use std::path::Path;
use std::sync::Arc;
use truecurve::kurbo::Size;
use truecurve::{Pixmap, Rect, Scene};
use truecurve_svg::{Document, Options};

/// The most that the core decodes by default.
const MOST_PIXELS: u64 = 1 << 27;
/// About how much larger a document's scene is than its file.
const SCENE_TO_FILE: usize = 4;
/// Most blocks of this size are opaque or empty, and are passed over.
const BLOCK_BYTES: usize = 256;

/// A decoded image, or what a canvas showed at one time. Clones share it.
#[derive(Debug, Clone)]
pub struct Picture {
    pub(crate) content: Content,
    size: Size,
    bytes: usize,
}

#[derive(Debug, Clone)]
pub(crate) enum Content {
    Bitmap(Arc<Pixmap>),
    /// It is drawn as shapes, so it is sharp at any scale.
    Document(Arc<Scene>),
}

impl Picture {
    /// Reads an image file or SVG, known by its content. SVG may read the files in `folder`.
    pub fn decode(file: &[u8], folder: Option<&Path>) -> Result<Self, Error> {
        match Pixmap::decode(file, MOST_PIXELS) {
            Err(truecurve::Error::UnknownImageFormat) => Self::read_svg(file, folder),
            decoded => Ok(Arc::new(decoded?).into()),
        }
    }

    /// Takes RGBA that is not premultiplied.
    pub fn from_straight(pixels: &[u8], width: u32, height: u32) -> Result<Self, Error> {
        Ok(Self::of_straight(Arc::new(Pixmap::from_premultiplied(pixels.to_vec(), width, height)?)))
    }

    /// The same for bytes in a pixmap. If premultiplying would change none of them, they are shared.
    pub(crate) fn of_straight(mut pixmap: Arc<Pixmap>) -> Self {
        if let Some(first) = pixmap.data().chunks(BLOCK_BYTES).position(needs_premultiplying) {
            let blocks = Arc::make_mut(&mut pixmap).data_mut().chunks_mut(BLOCK_BYTES).skip(first);
            blocks.filter(|block| needs_premultiplying(block)).for_each(premultiply);
        }
        pixmap.into()
    }

    fn read_svg(file: &[u8], folder: Option<&Path>) -> Result<Self, Error> {
        let options =
            folder.into_iter().fold(Options::new().fonts(registry::fonts()), Options::resources_dir);
        let document =
            Document::parse(file, &options).map_err(|error| Error::UnreadableImage(error.to_string()))?;
        let mut scene = Scene::new();
        document.append_to(&mut scene);
        let content = Content::Document(scene.into());
        Ok(Self { content, size: document.size(), bytes: SCENE_TO_FILE * file.len() })
    }

    /// Its natural size, in pixels.
    pub fn size(&self) -> Size {
        self.size
    }

    /// About how much memory it holds.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Some whole pixels of a bitmap, unless they are all of it.
    pub(crate) fn cropped(&self, part: Rect) -> Option<Self> {
        let Content::Bitmap(pixmap) = &self.content else { return None };
        if part.size() == self.size {
            return None;
        }
        let rows =
            pixmap.data().chunks(4 * pixmap.width() as usize).take(part.y1 as usize).skip(part.y0 as usize);
        let rows: Vec<&[u8]> = rows.map(|row| &row[4 * part.x0 as usize..4 * part.x1 as usize]).collect();
        let cropped = Pixmap::from_premultiplied(rows.concat(), part.width() as u32, part.height() as u32);
        Some(Arc::new(cropped.ok()?).into())
    }

    /// The same for all its clones, and for no other picture while it lives.
    pub(crate) fn address(&self) -> usize {
        match &self.content {
            Content::Bitmap(pixmap) => Arc::as_ptr(pixmap).addr(),
            Content::Document(scene) => Arc::as_ptr(scene).addr(),
        }
    }
}

impl From<Arc<Pixmap>> for Picture {
    fn from(pixmap: Arc<Pixmap>) -> Self {
        let size = Size::new(pixmap.width().into(), pixmap.height().into());
        Self { size, bytes: pixmap.data().len(), content: Content::Bitmap(pixmap) }
    }
}

/// With no early exit, this becomes vector code.
fn needs_premultiplying(block: &[u8]) -> bool {
    let pixels = block.as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes));
    pixels.fold(false, |any, pixel| any | ((pixel != 0) & (pixel >> 24 != 255)))
}

fn premultiply(block: &mut [u8]) {
    for bytes in block.as_chunks_mut().0 {
        let pixel = u32::from_le_bytes(*bytes);
        let alpha = pixel >> 24;
        // Two channels at a time. For x = level * alpha + 128, (x + x / 256) / 256 rounds level * alpha / 255.
        let scaled = |pair: u32| {
            let product = (pair & 0x00ff_00ff) * alpha + 0x0080_0080;
            ((product + ((product >> 8) & 0x00ff_00ff)) >> 8) & 0x00ff_00ff
        };
        *bytes = (scaled(pixel) | (scaled(pixel >> 8) & 0xff) << 8 | alpha << 24).to_le_bytes();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_is_premultiplied_to_the_nearest() {
        let pixel = |index: u32| [index as u8, !index as u8, (7 * index) as u8, (index >> 8) as u8];
        let straight: Vec<u8> = (0..1 << 16).flat_map(pixel).collect();
        let Content::Bitmap(pixmap) = Picture::from_straight(&straight, 256, 256).unwrap().content else {
            panic!("pixels make a bitmap");
        };
        for (&[red, green, blue, alpha], found) in straight.as_chunks().0.iter().zip(pixmap.data().chunks(4))
        {
            let scaled = |level: u8| (f64::from(level) * f64::from(alpha) / 255.).round() as u8;
            assert_eq!(found, [scaled(red), scaled(green), scaled(blue), alpha]);
        }
    }
}
