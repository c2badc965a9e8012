//! Runs the stages over a scene: a plan for each slab of rows, then its geometry, then its bands.

mod binning;
mod clips;
mod crowd;
mod geometry;
mod parts;
mod picture;
mod plan;
#[cfg(feature = "threads")]
mod pool;
mod recorder;
mod slab;
#[cfg(feature = "png")]
mod stream;
mod trial;
pub(crate) mod workers;

use crate::band::Painter;
use crate::band::bins::Bins;
use crate::simd::ROWS;
use crate::{Error, Format, Pixmap, RenderOptions, Scene, Target};
use geometry::GeometryWorker;
use picture::{Picture, check};

/// Draws scenes. It keeps allocations between drawings, and nothing else.
///
/// ```
/// use truecurve::{Affine, Circle, Color, RenderOptions, Renderer, Scene};
///
/// let mut scene = Scene::new();
/// scene.fill(&Circle::new((8., 8.), 6.), Color::BLACK);
/// let mut renderer = Renderer::new();
/// for size in [16, 32, 512] {
///     let options = RenderOptions::new().transform(Affine::scale(f64::from(size) / 16.));
///     let icon = renderer.render(&scene, size, size, &options)?;
///     assert_eq!(icon.pixel(size / 2, size / 2), Some([0, 0, 0, 255]));
/// }
/// # Ok::<(), truecurve::Error>(())
/// ```
#[derive(Default)]
pub struct Renderer {
    geometry: Vec<GeometryWorker>,
    bins: Vec<Bins>,
    painters: Vec<Painter>,
    is_inexact: bool,
}

impl std::fmt::Debug for Renderer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Renderer").finish_non_exhaustive()
    }
}

impl Renderer {
    /// A renderer that has allocated nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Draws a scene into a buffer. After an error, some of the buffer may have been drawn.
    pub fn draw(&mut self, scene: &Scene, target: Target<'_>, options: &RenderOptions) -> Result<(), Error> {
        let Target { data, width, height, stride, format, keep } = target;
        let picture = Picture { keep, ..Picture::new(scene, (width, height), format, options)? };
        self.for_each_slab(&picture, &mut |slab, rows, painters| {
            let bands = data[rows.start * stride..]
                .chunks_mut(stride.saturating_mul(ROWS))
                .take(rows.len().div_ceil(ROWS));
            workers::share(painters, bands.enumerate(), |painter, (band, data)| {
                painter.draw_band(slab, band, &mut picture.band(data, stride))
            })
        })
    }

    /// Draws a scene into a new pixmap.
    pub fn render(
        &mut self,
        scene: &Scene,
        width: u32,
        height: u32,
        options: &RenderOptions,
    ) -> Result<Pixmap, Error> {
        check(scene, (width, height), options)?;
        let mut pixmap = Pixmap::new(width, height)?;
        self.draw(scene, pixmap.target(), options)?;
        Ok(pixmap)
    }

    /// Draws a scene into new bytes of any format, row after row with no gap. [`Format::StraightRgba8`] gives
    /// straight alpha without the loss of going through a premultiplied [`Pixmap`].
    pub fn render_as(
        &mut self,
        scene: &Scene,
        width: u32,
        height: u32,
        format: Format,
        options: &RenderOptions,
    ) -> Result<Vec<u8>, Error> {
        check(scene, (width, height), options)?;
        let mut data = crate::target::clear_pixels(width, height, format)?;
        self.draw(scene, Target::new(&mut data, width, height, format)?, options)?;
        Ok(data)
    }

    /// Whether the last drawing kept the promise: one level, or two where a gradient is steep. It is false if
    ///
    /// - a path crossed itself so often that it was sampled in y, as a scribble of thousands of lines can;
    /// - a pixel had edges of more than 16 shapes showing in it, or thousands of edges, and was sampled;
    /// - a pattern's tiles were too small to draw as shapes, and were resampled from an image;
    /// - edges are [`Blended`](crate::Edges::Blended), and two shapes may share a pixel or a gradient is steep.
    ///
    /// An image, and smoothing that is sampled or off, count as what they are defined to be.
    pub fn is_exact(&self) -> bool {
        !self.is_inexact
    }
}

impl Scene {
    /// Draws the scene as it is into a new pixmap. A [`Renderer`] offers more.
    pub fn render(&self, width: u32, height: u32) -> Result<Pixmap, Error> {
        Renderer::new().render(self, width, height, &RenderOptions::new())
    }
}
