//! What can be drawn as an image.

use crate::Error;
use crate::text::registry;
use std::path::Path;
use std::sync::Arc;
use truecurve::kurbo::Size;
use truecurve::{Pixmap, Scene};
use truecurve_svg::{Document, Options};

/// The most that the core decodes by default.
const MOST_PIXELS: u64 = 1 << 27;
/// About how much larger a document's scene is than its file.
const SCENE_TO_FILE: usize = 4;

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
            decoded => Ok(decoded?.into()),
        }
    }

    /// Takes RGBA that is not premultiplied.
    pub fn from_straight(pixels: &[u8], width: u32, height: u32) -> Result<Self, Error> {
        Ok(Pixmap::from_straight(pixels.to_vec(), width, height)?.into())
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

    /// The same for all its clones, and for no other picture while it lives.
    pub(crate) fn address(&self) -> usize {
        match &self.content {
            Content::Bitmap(pixmap) => Arc::as_ptr(pixmap).addr(),
            Content::Document(scene) => Arc::as_ptr(scene).addr(),
        }
    }
}

impl From<Pixmap> for Picture {
    fn from(pixmap: Pixmap) -> Self {
        let size = Size::new(pixmap.width().into(), pixmap.height().into());
        Self { size, bytes: pixmap.data().len(), content: Content::Bitmap(pixmap.into()) }
    }
}
