//! Runs the stages over a scene.

use crate::{Error, Format, Pixmap, RenderOptions, Scene, Target};

/// Draws scenes. It keeps allocations between drawings, and nothing else.
#[derive(Default)]
pub struct Renderer {}

/// Whole rows of a picture, with no gap between them.
pub(crate) struct Strip<'a> {
    pub first_row: u32,
    pub rows: u32,
    pub data: &'a [u8],
}

impl Renderer {
    /// A renderer that has allocated nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Draws a scene into a buffer.
    pub fn draw(&mut self, scene: &Scene, _target: Target<'_>, options: &RenderOptions) -> Result<(), Error> {
        scene.check()?;
        options.keep_going()?;
        Err(Error::Misuse("drawing is not built yet"))
    }

    /// Draws a scene into a new pixmap.
    pub fn render(
        &mut self,
        scene: &Scene,
        width: u32,
        height: u32,
        options: &RenderOptions,
    ) -> Result<Pixmap, Error> {
        let mut pixmap = Pixmap::new(width, height)?;
        self.draw(scene, pixmap.target(), options)?;
        Ok(pixmap)
    }

    /// Draws a picture in strips without holding it whole. `encode` gets each strip on the thread that drew
    /// it, and `emit` gets the results in order. Where strips are cut depends on the size alone.
    pub(crate) fn stream<T: Send>(
        &mut self,
        _scene: &Scene,
        _size: (u32, u32),
        _format: Format,
        _options: &RenderOptions,
        _encode: impl Fn(Strip<'_>) -> T + Sync,
        _emit: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        Err(Error::Misuse("drawing is not built yet"))
    }
}

impl Scene {
    /// Draws the scene as it is into a new pixmap. A [`Renderer`] offers more.
    pub fn render(&self, width: u32, height: u32) -> Result<Pixmap, Error> {
        Renderer::new().render(self, width, height, &RenderOptions::new())
    }
}
