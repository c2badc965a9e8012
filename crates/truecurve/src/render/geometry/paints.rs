//! Makes an item's paint ready for the bands, and finds the part of the plane that it paints.

use super::{GeometryWorker, Shared};
use crate::band::PixelBox;
use crate::band::bins::{Action, Bins};
use crate::paint::{Setting, Wall, premultiply};
use crate::render::plan::Placed;
use crate::scene::paint::PaintId;
use crate::{Edges, Error};
use kurbo::{Point, Rect};

impl GeometryWorker {
    /// `None` if it paints nothing. A gradient that paints only a cone leaves its sides in `self.walls`.
    #[inline]
    pub(super) fn action(
        &mut self,
        placed: &Placed<'_>,
        paint: &PaintId,
        opacity: f32,
        bounds: PixelBox,
        shared: &Shared<'_>,
        bins: &mut Bins,
    ) -> Result<Option<Action>, Error> {
        let setting = || Setting {
            transform: placed.transform(shared.frames),
            bounds: bounds.rect(),
            opacity,
            tolerance: shared.tolerance,
            takes_means: shared.options.edges == Edges::Exact,
        };
        let shade = match *paint {
            PaintId::Solid(color) => {
                let color = premultiply(color.components.map(|channel| channel.clamp(0., 1.)))
                    .map(|channel| channel * opacity);
                return Ok((color[3] > 0.).then_some(Action::Fill(color)));
            }
            PaintId::Gradient(index) => {
                let (style, stops) = placed.scene.paints.gradient(index);
                bins.palette.add_gradient(style, stops, &setting(), &mut self.walls)
            }
            PaintId::Triangle(index) => {
                bins.palette.add_triangle(&placed.scene.paints.triangles[index], &setting())
            }
            PaintId::Image(index) => {
                bins.palette.add_image(&placed.scene.paints.images[index], &setting(), shared.shrunk)?
            }
        };
        if shared.options.edges != Edges::Exact
            && shade.is_some_and(|shade| !shade.is_smooth || shade.can_spoil_an_edge())
        {
            shared.options.note_inexact();
        }
        Ok(shade.map(Action::Shade))
    }
}

/// The part of `view`, and of a pixel around it, that is inside all the walls. `None` if that is all of it.
#[inline]
pub(super) fn painted_polygon(walls: &[Wall], view: Rect) -> Option<Vec<Point>> {
    if walls.is_empty() {
        return None;
    }
    let Rect { x0, y0, x1, y1 } = view.inflate(1., 1.);
    let whole = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from);
    if walls.iter().all(|wall| whole.iter().all(|&corner| wall.beyond(corner) <= 0.)) {
        return None;
    }
    Some(walls.iter().fold(whole.to_vec(), |corners, wall| cut_by(wall, &corners)))
}

/// The part of a convex polygon that is inside a wall.
fn cut_by(wall: &Wall, corners: &[Point]) -> Vec<Point> {
    let mut kept = Vec::new();
    for (index, &from) in corners.iter().enumerate() {
        let to = corners[(index + 1) % corners.len()];
        let here = wall.beyond(from);
        let there = wall.beyond(to);
        if here <= 0. {
            kept.push(from);
        }
        if (here <= 0.) != (there <= 0.) {
            kept.push(from.lerp(to, here / (here - there)));
        }
    }
    kept
}
