//! An array of pixels, and the drawings that are not yet in it.
//!
//! Shapes leave no seams only if they are drawn together, so they wait in a scene until the pixels are wanted.

use super::path::Outline;
use crate::errors::from_drawing;
use crate::interrupt::interruptible;
use crate::output::{Pixels, encode_scene};
use pyo3::prelude::*;
use std::sync::Arc;
use truecurve::{
    FileOptions, Fill, Format, Limits, Pixmap, Rect, RenderOptions, Renderer, Scene, Smoothing, Target,
};

/// A scene is drawn once it weighs this much, which keeps its memory under about a gigabyte.
const MOST_WEIGHT: usize = 1 << 25;
/// What a shape weighs besides its points, which weigh 1 each.
const SHAPE_WEIGHT: usize = 8;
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

    pub fn bounds(&self) -> Rect {
        Rect::new(0., 0., self.width.into(), self.height.into())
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

    fn open_clip(&mut self) {
        self.scene.set_smoothing(Smoothing::Exact);
        if let Some(rect) = self.clip.rect {
            // Cutting it to the sheet also does away with sides that are not finite.
            self.scene.push_clip(&self.bounds().intersect(rect), Fill::NonZero);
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
        self.pixels.change(py, options(), move |pixels, options| {
            let target = Target::new(pixels, width, height, Format::StraightRgba8)?;
            Renderer::new().draw(&scene, if is_blank { target } else { target.over() }, options)?;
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
        let straight = Pixmap::from_premultiplied(self.pixels.to_vec(py)?, self.width, self.height);
        interruptible(py, move |_| {
            straight.and_then(|pixmap| pixmap.encode_straight(&file)).map_err(from_drawing)
        })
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
