//! Turns the calls that draw into figures.

use super::Context;
use crate::drawing::{Drawing, Figure};
use crate::ink::{Ink, Pattern};
use crate::path::{Path, within_reach};
use crate::state::{Operator, State};
use crate::transform::{even_scale, is_upright, is_usable, stretch};
use crate::{Error, Picture};
use std::rc::Rc;
use truecurve::{Affine, Fill, Point, Rect};

#[derive(Clone, Copy)]
pub(super) enum Mark {
    Fill,
    Stroke,
}

impl Context {
    pub(super) fn fill(&mut self, rule: Fill) {
        let figure = match self.path.as_circle() {
            Some((circle, _)) => Figure::Disc(circle),
            None => Figure::Area(self.path.elements(), rule),
        };
        if !self.path.elements().is_empty() {
            in_pixels(figure, self.path.bounds(), &self.state.fill, &self.state).record(&mut self.surface);
        }
    }

    pub(super) fn stroke(&mut self) {
        let State { transform, ref pen, stroke: ref ink, .. } = self.state;
        if self.path.elements().is_empty() || !is_usable(transform) {
            return;
        }
        let reach = pen.reach() * stretch(transform);
        let bounds = self.path.bounds().inflate(reach, reach);
        let Some(scale) = even_scale(transform) else {
            // The pen is stretched too, so the path goes back to the space that it is round in.
            let path = self.path_in_user_space();
            let stroke = pen.stroke(1., stretch(transform));
            let figure = Figure::Stroke(path.elements(), &stroke);
            return Drawing { figure, transform, bounds, ink, state: &self.state }.record(&mut self.surface);
        };
        let stroke = pen.stroke(scale, 1.);
        let figure = match self.path.as_circle() {
            // Where a circle starts shows only in dashes and square caps.
            Some((circle, is_closed)) if pen.dashes.is_empty() && (is_closed || !pen.has_square_caps()) => {
                Figure::Ring(circle, &stroke)
            }
            _ => Figure::Stroke(self.path.elements(), &stroke),
        };
        in_pixels(figure, bounds, ink, &self.state).record(&mut self.surface);
    }

    pub(super) fn fill_rect(&mut self, rect: Rect) {
        let state = &self.state;
        let (figure, bounds) = rect_figure(rect, state.transform, &mut self.other_path);
        let is_opaque = matches!(&state.fill, Ink::Color(color) if color.value.components[3] == 1.)
            && state.alpha == 1.
            && state.operator == Operator::SourceOver
            && state.filter.is_none();
        if is_opaque && covers(figure, state, self.surface.bounds()) {
            self.surface.clear();
        }
        if !rect.is_zero_area() {
            in_pixels(figure, bounds, &state.fill, state).record(&mut self.surface);
        }
    }

    pub(super) fn clear_rect(&mut self, rect: Rect) {
        let state = &self.state;
        let (figure, bounds) = rect_figure(rect, state.transform, &mut self.other_path);
        if covers(figure, state, self.surface.bounds()) {
            self.surface.clear();
        } else if is_usable(state.transform) {
            in_pixels(figure, bounds, &state.fill, state).erase(&mut self.surface);
        }
    }

    pub(super) fn stroke_rect(&mut self, rect: Rect) {
        self.enter_path(Affine::IDENTITY);
        self.path.rect(rect);
        self.stroke();
        self.leave_path();
    }

    /// Draws the part of `source` that is in the picture on the matching part of `destination`.
    pub(super) fn draw_image(&mut self, picture: &Picture, source: Rect, destination: Rect) {
        let source = source.abs();
        let destination = destination.abs();
        let scale = (destination.width() / source.width(), destination.height() / source.height());
        let transform = Affine::translate(-source.origin().to_vec2())
            .then_scale_non_uniform(scale.0, scale.1)
            .then_translate(destination.origin().to_vec2());
        let shown = source.intersect(picture.size().to_rect());
        if shown.is_zero_area() || !is_usable(transform) {
            return;
        }
        // Mapping the corners would round them, and tiles that abut would no longer.
        let rect = if shown == source { destination } else { transform.transform_rect_bbox(shown) };
        let (figure, bounds) = rect_figure(rect, self.state.transform, &mut self.other_path);
        let mut pattern = Pattern { picture: picture.clone(), repetition: None, transform };
        // The filter that shrinks is wide. It must not bring in a sprite's neighbours, nor go over its whole sheet.
        let shrinks =
            self.state.smooths_images && stretch((self.state.transform * transform).inverse()) > 1.01;
        if shrinks && let Some(part) = picture.cropped(shown.expand()) {
            pattern.picture = part;
            pattern.transform *= Affine::translate(shown.expand().origin().to_vec2());
        }
        let ink = Ink::Pattern(Rc::new(pattern));
        in_pixels(figure, bounds, &ink, &self.state).record(&mut self.surface);
    }

    /// Text that is wider than `most_width` is squeezed to fit.
    pub(super) fn draw_text(
        &mut self,
        mark: Mark,
        text: &str,
        anchor: Point,
        most_width: f64,
    ) -> Result<(), Error> {
        let (line, offset) = self.state.text.set(text)?;
        let Some(ink_bounds) = line.ink else { return Ok(()) };
        let state = &self.state;
        let squeeze = if line.width > most_width { most_width / line.width } else { 1. };
        let origin = Point::new(anchor.x + squeeze * offset.x, anchor.y + offset.y);
        let transform = state.transform * Affine::new([squeeze, 0., 0., 1., origin.x, origin.y]);
        match mark {
            Mark::Fill => {
                let bounds = transform.transform_rect_bbox(ink_bounds);
                Drawing { figure: Figure::Text(&line), transform, bounds, ink: &state.fill, state }
                    .record(&mut self.surface);
            }
            Mark::Stroke => {
                let path = line.glyphs.to_path()?;
                let stroke = state.pen.stroke(1., stretch(transform));
                let bounds =
                    transform.transform_rect_bbox(ink_bounds.inflate(state.pen.reach(), state.pen.reach()));
                Drawing {
                    figure: Figure::Stroke(path.elements(), &stroke),
                    transform,
                    bounds,
                    ink: &state.stroke,
                    state,
                }
                .record(&mut self.surface);
            }
        }
        Ok(())
    }
}

fn in_pixels<'a>(figure: Figure<'a>, bounds: Rect, ink: &'a Ink, state: &'a State) -> Drawing<'a> {
    Drawing { figure, transform: Affine::IDENTITY, bounds, ink, state }
}

/// A rectangle under a transform, and its bounds. It is built in `scratch` if it is not upright.
fn rect_figure(rect: Rect, transform: Affine, scratch: &mut Path) -> (Figure<'_>, Rect) {
    if is_upright(transform) {
        let corner = |x, y| within_reach(transform * Point::new(x, y));
        let rect = Rect::from_points(corner(rect.x0, rect.y0), corner(rect.x1, rect.y1));
        return (Figure::Rect(rect), rect);
    }
    scratch.clear();
    scratch.transform = transform;
    scratch.rect(rect);
    (Figure::Area(scratch.elements(), Fill::NonZero), scratch.bounds())
}

/// Whether a figure reaches all of the canvas. What was drawn before it can then be forgotten.
fn covers(figure: Figure<'_>, state: &State, canvas: Rect) -> bool {
    matches!(figure, Figure::Rect(rect) if rect.contains_rect(canvas))
        && state.clips.spare(canvas)
        && is_usable(state.transform)
}
