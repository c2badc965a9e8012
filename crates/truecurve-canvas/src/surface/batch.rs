//! Drawings that wait to become pixels.

use crate::Error;
use crate::picture::{Content, Picture};
use std::cell::Cell;
use std::collections::HashSet;
use std::sync::Arc;
use truecurve::{Format, Limits, Pixmap, Rect, RenderOptions, Renderer, Scene, Target};

/// About what a scene holds for each drawing, for each of its segments, and for an effect.
const DRAWING_BYTES: usize = 128;
const SEGMENT_BYTES: usize = 24;
const EFFECT_BYTES: usize = 4096;
/// A batch is full once its scene holds this much: some 300,000 rectangles.
const MOST_SCENE_BYTES: usize = 64 << 20;
/// Or once the pictures that it keeps alive, beside the largest, hold this much.
const MOST_PICTURE_BYTES: usize = 64 << 20;

thread_local! {
    /// All canvases of a thread share these allocations, so one that is idle holds only its pixels.
    static RENDERER: Cell<Renderer> = Cell::default();
    static SPARE_SCENE: Cell<Scene> = Cell::default();
}

/// What a drawing adds to a batch.
pub(crate) struct Cost<'a> {
    pub segments: usize,
    pub has_effects: bool,
    pub picture: Option<&'a Picture>,
}

impl Cost<'_> {
    pub fn of_segments(segments: usize) -> Self {
        Self { segments, has_effects: false, picture: None }
    }
}

pub(super) struct Batch {
    pub scene: Scene,
    /// Around all that it changes.
    changed: Rect,
    scene_bytes: usize,
    pictures: HashSet<usize>,
    picture_bytes: usize,
    largest_picture: usize,
    has_document: bool,
}

impl Batch {
    /// `first` is around its first drawing.
    pub fn new(first: Rect) -> Self {
        Self {
            scene: SPARE_SCENE.take(),
            changed: first,
            scene_bytes: 0,
            pictures: HashSet::new(),
            picture_bytes: 0,
            largest_picture: 0,
            has_document: false,
        }
    }

    #[inline]
    pub fn count(&mut self, bounds: Rect, cost: &Cost<'_>) {
        self.changed = self.changed.union(bounds);
        self.scene_bytes +=
            DRAWING_BYTES + SEGMENT_BYTES * cost.segments + EFFECT_BYTES * usize::from(cost.has_effects);
        let Some(picture) = cost.picture else { return };
        if self.pictures.insert(picture.address()) {
            self.picture_bytes += picture.bytes();
            self.largest_picture = self.largest_picture.max(picture.bytes());
        }
        if let Content::Document(_) = picture.content {
            // Its shapes are shared, but their edges are not.
            self.scene_bytes += picture.bytes();
            self.has_document = true;
        }
    }

    pub fn is_full(&self) -> bool {
        self.scene_bytes > MOST_SCENE_BYTES || self.picture_bytes - self.largest_picture > MOST_PICTURE_BYTES
    }

    pub fn bytes(&self) -> usize {
        self.scene_bytes + self.picture_bytes
    }

    /// Draws on RGBA that is not premultiplied. Only the pixels around the drawings are touched.
    pub fn draw(self, pixels: &mut Arc<Pixmap>, is_blank: bool) -> Result<(), Error> {
        let width = pixels.width();
        let height = pixels.height();
        let area =
            self.changed.inflate(1., 1.).expand().intersect(Rect::new(0., 0., width.into(), height.into()));
        let stride = 4 * width as usize;
        let data = &mut Arc::make_mut(pixels).data_mut()[area.y0 as usize * stride + 4 * area.x0 as usize..];
        let target = Target::with_stride(
            data,
            area.width() as u32,
            area.height() as u32,
            stride,
            Format::StraightRgba8,
        )?;
        let options = RenderOptions::new().origin(area.x0 as i32, area.y0 as i32).limits(self.limits());
        let mut renderer = RENDERER.take();
        let drawn = renderer.draw(&self.scene, if is_blank { target } else { target.over() }, &options);
        RENDERER.set(renderer);
        Ok(drawn?)
    }

    /// A program may ask for as much work as it likes, but an SVG image may be a stranger's.
    fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        if !self.has_document {
            limits.path_segments = u64::MAX;
            limits.geometry_steps = u64::MAX;
            limits.painting_steps = u64::MAX;
        }
        limits
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.scene.clear();
        // A canvas can outlive the thread's other values as the thread ends.
        _ = SPARE_SCENE.try_with(|spare| spare.set(std::mem::take(&mut self.scene)));
    }
}
