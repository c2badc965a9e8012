//! An array of pixels, and the drawings that are not yet in it.
//!
//! Shapes leave no seams only if they are drawn together, so they wait in a scene until the pixels are wanted.

use super::path::Outline;
use crate::errors::from_drawing;
use crate::output::{Pixels, encode_scene};
use crate::spare::with_renderer;
use pyo3::prelude::*;
use std::sync::Arc;
use truecurve::{
    Affine, FileOptions, Fill, Format, Image, Limits, Pixmap, Point, Rect, RenderOptions, Sampling, Scene,
    Smoothing, Target,
};

/// A scene is drawn once it weighs this much, which keeps its memory under about a gigabyte.
const MOST_WEIGHT: usize = 1 << 25;
/// What a shape weighs besides its points, which weigh 1 each.
const SHAPE_WEIGHT: usize = 8;
/// Four pixels of an image take the memory of a point.
const PIXELS_TO_A_POINT: usize = 4;
/// What Agg leaves where nothing is drawn. It shows when a program drops the alpha.
const CLEAR: [u8; 4] = [255, 255, 255, 0];

#[derive(Default)]
pub struct Clip {
    pub rect: Option<Rect>,
    pub outline: Option<Outline>,
}

pub struct Sheet {
    pixels: Pixels,
    width: u32,
    height: u32,
    /// Whether the array is still to be cleared.
    is_blank: bool,
    scene: Scene,
    weight: usize,
    clip: Clip,
    /// How many of the scene's clips are open, or `None` if they are not yet those of `clip`.
    open_clips: Option<usize>,
}

impl Sheet {
    pub fn new(pixels: Pixels, width: u32, height: u32) -> Self {
        let (scene, clip) = Default::default();
        Self { pixels, width, height, is_blank: true, scene, weight: 0, clip, open_clips: None }
    }

    /// The whole pixels that are inside the clip's box.
    pub fn visible(&self) -> Rect {
        let bounds = Rect::new(0., 0., self.width.into(), self.height.into());
        self.clip.rect.map_or(bounds, |rect| bounds.intersect(rect))
    }

    pub fn clear(&mut self) {
        self.take_scene();
        self.is_blank = true;
    }

    pub fn set_clip(&mut self, clip: Clip) {
        (0..self.open_clips.take().unwrap_or(0)).for_each(|_| self.scene.pop());
        self.clip = clip;
    }

    /// The scene, inside the clip, with room for a shape of so many points.
    #[inline]
    pub fn scene(&mut self, py: Python<'_>, points: usize) -> PyResult<&mut Scene> {
        if self.weight > MOST_WEIGHT {
            self.flush(py)?;
        }
        if self.open_clips.is_none() {
            self.open_clip();
        }
        self.weight += SHAPE_WEIGHT + points;
        Ok(&mut self.scene)
    }

    pub fn draw_image(&mut self, py: Python<'_>, image: &Image) -> PyResult<()> {
        let pixels = image.width() as usize * image.height() as usize;
        self.scene(py, pixels / PIXELS_TO_A_POINT)?.draw_image(image);
        Ok(())
    }

    /// Has `draw` fill in a clear image of what is [`visible`](Self::visible), whose corner it is told, and draws that.
    pub fn draw_apart(
        &mut self,
        py: Python<'_>,
        draw: impl FnOnce(Pixmap, Point) -> PyResult<Pixmap>,
    ) -> PyResult<()> {
        let area = self.visible();
        if area.is_zero_area() {
            return Ok(());
        }
        let pixmap = Pixmap::new(area.width() as u32, area.height() as u32).map_err(from_drawing)?;
        let image = Image::new(draw(pixmap, area.origin())?).sampling(Sampling::Nearest);
        self.draw_image(py, &image.transform(Affine::translate(area.origin().to_vec2())))
    }

    fn open_clip(&mut self) {
        self.scene.set_smoothing(Smoothing::Exact);
        if self.clip.rect.is_some() {
            self.scene.push_clip(&self.visible(), Fill::NonZero);
        }
        if let Some(outline) = &self.clip.outline {
            self.scene.push_clip(&outline.elements(), Fill::NonZero);
        }
        self.open_clips =
            Some(usize::from(self.clip.rect.is_some()) + usize::from(self.clip.outline.is_some()));
    }

    fn take_scene(&mut self) -> Scene {
        self.weight = 0;
        self.open_clips = None;
        std::mem::take(&mut self.scene)
    }

    pub fn flush(&mut self, py: Python<'_>) -> PyResult<()> {
        if self.weight == 0 && !self.is_blank {
            return Ok(());
        }
        let Self { width, height, is_blank, .. } = *self;
        let scene = self.take_scene();
        self.pixels.lend(py, options(), move |pixels, options| {
            let target = Target::new(pixels, width, height, Format::StraightRgba8)?;
            let target = if is_blank { target } else { target.over() };
            with_renderer(|renderer| renderer.draw(&scene, target, options))?;
            for pixel in pixels.as_chunks_mut().0 {
                *pixel = if pixel[3] == 0 { CLEAR } else { *pixel };
            }
            Ok(())
        })?;
        self.is_blank = false;
        Ok(())
    }

    /// The picture as a file. An opaque one has no pixel that is [`CLEAR`], so it need not pass through the array.
    pub fn encode(
        &mut self,
        py: Python<'_>,
        file: FileOptions<'static>,
        is_opaque: bool,
    ) -> PyResult<Vec<u8>> {
        if self.is_blank && is_opaque {
            let scene = Arc::new(std::mem::take(&mut self.scene));
            let encoded = encode_scene(py, scene.clone(), (self.width, self.height), options(), file);
            self.scene = Arc::unwrap_or_clone(scene);
            return encoded;
        }
        self.flush(py)?;
        let Self { width, height, .. } = *self;
        self.pixels.lend(py, options(), move |pixels, _| file.encode_straight(pixels, width, height, 0))
    }
}

/// A figure is its user's own, and Agg would draw it however long that took. Only memory stays bounded.
fn options() -> RenderOptions {
    const NO_LIMIT: u64 = 1 << 60;
    let mut limits = Limits::default();
    limits.output_pixels = NO_LIMIT;
    limits.path_segments = NO_LIMIT;
    limits.geometry_steps = NO_LIMIT;
    limits.painting_steps = NO_LIMIT;
    limits.dashes *= 16;
    limits.layer_bytes *= 4;
    RenderOptions::new().limits(limits)
}
