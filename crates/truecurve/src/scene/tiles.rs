//! Lays out the tiles of a pattern, once the zoom is known.
//!
//! Large tiles are drawn as shapes, each clipped to its cell. Small ones, where that would cost more than the pixels do, are drawn once
//! into an image. The choice does not depend on what is visible, so tiles of a picture agree.

use super::{Deferred, Image, Layer, Op, Pattern, Sampling, Scene, View};
use crate::{Edges, Error, Renderer};
use kurbo::{Affine, Rect, Vec2};
use peniko::{Compose, Extend, Fill};

/// A tile is drawn as shapes if it has this many pixels, and this many more for each segment.
const PIXELS_FOR_SHAPES: (f64, f64) = (1024., 32.);
/// And if it is at least this thick in both directions.
const THINNEST_FOR_SHAPES: f64 = 8.;
const LARGEST_IMAGE_SIDE: f64 = 8192.;

pub(super) struct Tiles(pub Pattern);

impl Deferred for Tiles {
    fn record(&self, view: &View<'_>, scene: &mut Scene) -> Result<(), Error> {
        let (tile, to_picture) = (self.0.tile.abs(), view.transform() * self.0.transform);
        let [a, b, c, d, ..] = to_picture.as_coeffs();
        let (across, down) = (Vec2::new(a, b) * tile.width(), Vec2::new(c, d) * tile.height());
        let pixels = across.cross(down).abs();
        if !pixels.is_normal() {
            return Ok(());
        }
        let thickness = pixels / across.length().max(down.length());
        let worth = (pixels - PIXELS_FOR_SHAPES.0) / PIXELS_FOR_SHAPES.1;
        let is_large = pixels > LARGEST_IMAGE_SIDE * 256. || spend(&self.0.content, worth) >= 0.;
        if is_large && thickness >= THINNEST_FOR_SHAPES {
            self.as_shapes(tile, to_picture, view, scene);
            Ok(())
        } else {
            self.as_image(tile, to_picture, [across, down], view, scene)
        }
    }
}

/// What is left of `budget` after the segments of `scene`. It stops counting below zero.
fn spend(scene: &Scene, budget: f64) -> f64 {
    let mut left = budget - scene.paths.verbs.len() as f64 - 16. * scene.outlines.len() as f64 - 1.;
    for op in &scene.ops {
        match op {
            _ if left < 0. => break,
            Op::Append(inner, _) => left = spend(inner, left),
            Op::Defer(..) => left -= 4096.,
            _ => {}
        }
    }
    left
}

impl Tiles {
    fn add_tile(&self, view: &View<'_>, scene: &mut Scene) {
        // Blending would leave a seam where two tiles share a pixel. Added up, their parts make the whole.
        let is_added = view.options.edges != Edges::Exact;
        if is_added {
            scene.push_layer(Layer::new().blend(Compose::Plus));
        }
        scene.push_clip(&self.0.tile, Fill::NonZero);
        scene.append(self.0.content.clone());
        scene.pop();
        if is_added {
            scene.pop();
        }
    }

    fn as_shapes(&self, tile: Rect, to_picture: Affine, view: &View<'_>, scene: &mut Scene) {
        let to_cells = Affine::scale_non_uniform(1. / tile.width(), 1. / tile.height())
            * Affine::translate(-tile.origin().to_vec2())
            * to_picture.inverse();
        let cells = to_cells.transform_rect_bbox(view.visible()).expand();
        let corners = |bounds: Rect| {
            [(bounds.x0, bounds.y0), (bounds.x1, bounds.y0), (bounds.x1, bounds.y1), (bounds.x0, bounds.y1)]
        };
        let seen = corners(view.visible()).map(|corner| to_cells * kurbo::Point::from(corner));
        scene.push_layer(Layer::new().opacity(self.0.opacity));
        for row in (0..cells.height() as i64).map(|row| cells.y0 + row as f64) {
            // Under a skew the box of the view holds many more cells than the view does.
            let (mut first, mut last) = (f64::INFINITY, f64::NEG_INFINITY);
            for (i, from) in seen.iter().enumerate() {
                let to = seen[(i + 1) % 4];
                if from.y != to.y && from.y.min(to.y) <= row + 1. && from.y.max(to.y) >= row {
                    for y in [row, row + 1.] {
                        let x = from.lerp(to, ((y - from.y) / (to.y - from.y)).clamp(0., 1.)).x;
                        (first, last) = (first.min(x.floor()), last.max(x.ceil()));
                    }
                }
            }
            for column in (0..(last - first) as i64).map(|column| first + column as f64) {
                scene.set_transform(
                    to_picture * Affine::translate((column * tile.width(), row * tile.height())),
                );
                self.add_tile(view, scene);
            }
        }
        scene.pop();
    }

    fn as_image(
        &self,
        tile: Rect,
        to_picture: Affine,
        sides: [Vec2; 2],
        view: &View<'_>,
        scene: &mut Scene,
    ) -> Result<(), Error> {
        let is_whole =
            |length: f64| length.abs() >= 0.5 && (length - length.round()).abs() < 1e-6 * length.abs();
        let on_grid = sides[0].y == 0. && sides[1].x == 0. && is_whole(sides[0].x) && is_whole(sides[1].y);
        let [width, height] = sides.map(|side| side.length().round().clamp(1., LARGEST_IMAGE_SIDE));
        if 4. * width * height > view.limits().layer_bytes as f64 {
            return Err(Error::limit("layer_bytes", view.limits().layer_bytes));
        }
        let mut to_image = Affine::scale_non_uniform(width / tile.width(), height / tile.height())
            * Affine::translate(-tile.origin().to_vec2());
        // On the grid, the image takes the tiles' fraction of a pixel, and is then exact.
        let corner = (to_image * to_picture.inverse()).translation();
        let phase = if on_grid {
            Vec2::new(corner.x.ceil() - corner.x, corner.y.ceil() - corner.y)
        } else {
            Vec2::ZERO
        };
        to_image = to_image.then_translate(phase);
        let mut tiles = Scene::new();
        for (x, y) in [(0., 0.), (1., 0.), (0., 1.), (1., 1.)] {
            if (x == 0. || phase.x > 1e-6) && (y == 0. || phase.y > 1e-6) {
                tiles.set_transform(to_image.then_translate(Vec2::new(-x * width, -y * height)));
                self.add_tile(view, &mut tiles);
            }
        }
        let pixmap = Renderer::new().render(&tiles, width as u32, height as u32, &view.options())?;
        if !on_grid {
            view.options.note_inexact();
        }
        let image = Image::new(pixmap)
            .sampling(if on_grid { Sampling::Nearest } else { Sampling::Bicubic })
            .extend(Extend::Repeat, Extend::Repeat)
            .transform(to_picture * to_image.inverse())
            .opacity(self.0.opacity);
        scene.fill(&view.visible().inflate(1., 1.), &image);
        Ok(())
    }
}
