//! Repeats a pattern's content, once the zoom is known.
//!
//! Large tiles are drawn as shapes, each clipped to its cell. Small ones, where that would cost more than the
//! pixels do, are drawn once into an image. The choice does not depend on what is visible, so the parts of a
//! picture agree.

use crate::scene::{Op, RepeatedContent};
use crate::{Deferred, Edges, Error, Image, Layer, Pattern, Renderer, Sampling, Scene, View};
use kurbo::{Affine, Point, Rect, Vec2};
use peniko::{Compose, Extend, Fill};
use std::ops::Range;

/// Drawing a tile as shapes costs as much as this many pixels of an image, and this many more for each segment.
const PIXELS_PER_TILE: f64 = 1024.;
const PIXELS_PER_SEGMENT: f64 = 32.;
/// What a glyph, and content that cannot be looked into, count as.
const SEGMENTS_PER_OUTLINE: f64 = 16.;
const SEGMENTS_PER_DEFERRED: f64 = 4096.;
/// A tile that is thinner than this many pixels is never drawn as shapes.
const THINNEST_FOR_SHAPES: f64 = 8.;
const LARGEST_IMAGE_SIDE: f64 = 8192.;
/// A tile with more pixels is drawn as shapes, however many it has.
const MOST_IMAGE_PIXELS: f64 = (1 << 21) as f64;
/// A difference of this share of a length is put down to rounding.
const ROUNDING: f64 = 1e-6;

/// A pattern as it lies in the picture.
struct Repeats<'a> {
    pattern: &'a Pattern,
    view: &'a View<'a>,
    tile: Rect,
    to_picture: Affine,
    /// The sides of a tile, in the picture.
    across: Vec2,
    down: Vec2,
}

impl Deferred for RepeatedContent {
    fn record(&self, view: &View<'_>, scene: &mut Scene) -> Result<(), Error> {
        let repeats = Repeats::new(&self.0, view);
        if !repeats.pixels_per_tile().is_normal() {
            Ok(())
        } else if repeats.is_quicker_as_shapes() {
            repeats.add_as_shapes(scene);
            Ok(())
        } else {
            repeats.add_as_image(scene)
        }
    }
}

impl<'a> Repeats<'a> {
    fn new(pattern: &'a Pattern, view: &'a View<'a>) -> Self {
        let tile = pattern.tile.abs();
        let to_picture = view.transform() * pattern.transform;
        let [xx, yx, xy, yy, ..] = to_picture.as_coeffs();
        let across = Vec2::new(xx, yx) * tile.width();
        let down = Vec2::new(xy, yy) * tile.height();
        Self { pattern, view, tile, to_picture, across, down }
    }

    fn pixels_per_tile(&self) -> f64 {
        self.across.cross(self.down).abs()
    }

    fn is_quicker_as_shapes(&self) -> bool {
        let pixels = self.pixels_per_tile();
        let thickness = pixels / self.across.length().max(self.down.length());
        let segments_worth = (pixels - PIXELS_PER_TILE) / PIXELS_PER_SEGMENT;
        let is_large =
            pixels > MOST_IMAGE_PIXELS || less_segments(segments_worth, &self.pattern.content) >= 0.;
        is_large && thickness >= THINNEST_FOR_SHAPES
    }

    /// From the pattern's space to one in which the tile runs from the origin to (`width`, `height`).
    fn tile_to(&self, width: f64, height: f64) -> Affine {
        Affine::scale_non_uniform(width / self.tile.width(), height / self.tile.height())
            * Affine::translate(-self.tile.origin().to_vec2())
    }

    /// Adds the content once, under the scene's transform.
    fn add_tile(&self, scene: &mut Scene) {
        // Blending would leave a seam where two tiles share a pixel. Added up, their parts make the whole.
        let is_added = self.view.options.edges != Edges::Exact;
        if is_added {
            scene.push_layer(Layer::new().blend(Compose::Plus));
        }
        scene.push_clip(&self.pattern.tile, Fill::NonZero);
        scene.append(self.pattern.content.clone());
        scene.pop();
        if is_added {
            scene.pop();
        }
    }

    fn add_as_shapes(&self, scene: &mut Scene) {
        let to_cells = self.tile_to(1., 1.) * self.to_picture.inverse();
        let Rect { x0, y0, x1, y1 } = self.view.visible();
        let seen = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|corner| to_cells * Point::from(corner));
        let cells = to_cells.transform_rect_bbox(self.view.visible()).expand();
        scene.push_layer(Layer::new().opacity(self.pattern.opacity));
        for row in whole_numbers(cells.y0..cells.y1) {
            // Under a skew the box of the view holds many more cells than the view does.
            for column in whole_numbers(columns_met(&seen, row)) {
                let offset = Vec2::new(column * self.tile.width(), row * self.tile.height());
                scene.set_transform(self.to_picture * Affine::translate(offset));
                self.add_tile(scene);
            }
        }
        scene.pop();
    }

    /// Whether the tiles are upright, and a whole number of pixels apart.
    fn is_on_grid(&self) -> bool {
        let is_whole =
            |length: f64| length.abs() >= 0.5 && (length - length.round()).abs() < ROUNDING * length.abs();
        self.across.y == 0. && self.down.x == 0. && is_whole(self.across.x) && is_whole(self.down.y)
    }

    fn add_as_image(&self, scene: &mut Scene) -> Result<(), Error> {
        let Self { view, to_picture, .. } = *self;
        let [width, height] =
            [self.across, self.down].map(|side| side.length().round().clamp(1., LARGEST_IMAGE_SIDE));
        if 4. * width * height > view.limits().layer_bytes as f64 {
            return Err(Error::limit("layer_bytes", view.limits().layer_bytes));
        }
        let is_on_grid = self.is_on_grid();
        // On the grid, the image takes the tiles' fraction of a pixel, and is then exact.
        let corner = (self.tile_to(width, height) * to_picture.inverse()).translation();
        let phase = if is_on_grid { corner.ceil() - corner } else { Vec2::ZERO };
        let to_image = self.tile_to(width, height).then_translate(phase);
        // Moved by that fraction, the tile leaves gaps for its neighbours on the left and above.
        let mut tiles = Scene::new();
        for (left, up) in [(0., 0.), (1., 0.), (0., 1.), (1., 1.)] {
            if (left == 0. || phase.x > ROUNDING) && (up == 0. || phase.y > ROUNDING) {
                tiles.set_transform(to_image.then_translate(Vec2::new(-left * width, -up * height)));
                self.add_tile(&mut tiles);
            }
        }
        let pixmap = Renderer::new().render(&tiles, width as u32, height as u32, &view.options())?;
        if !is_on_grid {
            view.options.note_inexact();
        }
        let image = Image::new(pixmap)
            .sampling(if is_on_grid { Sampling::Nearest } else { Sampling::Bicubic })
            .extend(Extend::Repeat, Extend::Repeat)
            .transform(to_picture * to_image.inverse())
            .opacity(self.pattern.opacity);
        scene.fill(&view.visible().inflate(1., 1.), &image);
        Ok(())
    }
}

/// `count` less the segments of `scene`. It stops counting below zero.
fn less_segments(count: f64, scene: &Scene) -> f64 {
    let mut left =
        count - scene.paths.verbs.len() as f64 - SEGMENTS_PER_OUTLINE * scene.outlines.len() as f64 - 1.;
    for op in &scene.ops {
        match op {
            _ if left < 0. => break,
            Op::Append(inner, _) => left = less_segments(left, inner),
            Op::Defer(..) => left -= SEGMENTS_PER_DEFERRED,
            _ => {}
        }
    }
    left
}

/// The cells of a row that a convex polygon reaches.
fn columns_met(corners: &[Point; 4], row: f64) -> Range<f64> {
    let mut columns = f64::INFINITY..f64::NEG_INFINITY;
    for (index, from) in corners.iter().enumerate() {
        let to = corners[(index + 1) % corners.len()];
        if from.y != to.y && from.y.min(to.y) <= row + 1. && from.y.max(to.y) >= row {
            for y in [row, row + 1.] {
                let x = from.lerp(to, ((y - from.y) / (to.y - from.y)).clamp(0., 1.)).x;
                columns = columns.start.min(x.floor())..columns.end.max(x.ceil());
            }
        }
    }
    columns
}

/// The ends are whole, but may be too large for an integer.
fn whole_numbers(range: Range<f64>) -> impl Iterator<Item = f64> {
    (0..(range.end - range.start) as i64).map(move |count| range.start + count as f64)
}
