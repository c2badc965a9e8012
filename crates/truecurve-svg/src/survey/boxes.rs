//! The two boxes that resvg-js gives for a document, by its rules, so that crops come out as they do there.
//!
//! The outer box is the least one around each transformed outline, grown by half the stroke's width. The inner
//! box is rougher: each figure gives the box of its control points or of its stroke, and each group cuts its
//! members' boxes to its clip and to the page, both taken in its own user space, and transforms the result.

use crate::geometry::{Nib, Outline, union};
use truecurve::kurbo::Size;
use truecurve::{Affine, Cap, Join, Rect};

/// The part of a document that is shown, and its size in pixels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct View {
    /// In the user space of the outermost element.
    pub view_box: Rect,
    /// Not rounded.
    pub size: Size,
}

impl View {
    /// Shows a rectangle at one pixel to the unit.
    pub fn of(view_box: Rect) -> Self {
        Self { view_box, size: view_box.size() }
    }
}

/// Boxes in the user space of the outermost element.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Boxes {
    /// `getBBox`: around all geometry, whether it shows or not.
    pub outer: Option<Rect>,
    /// `innerBBox`: around what is painted in the view, before it is rounded.
    pub inner: Option<Rect>,
}

/// A shape, the glyphs of a span, or the place of an image.
pub(crate) struct Figure<'a> {
    pub outline: &'a Outline,
    pub is_filled: bool,
    pub stroke: Option<FigureStroke>,
}

pub(crate) struct FigureStroke {
    pub width: f64,
    pub cap: Cap,
    pub is_visible: bool,
}

/// An element whose content is being measured.
struct Level {
    /// From its user space to its parent's.
    transform: Affine,
    /// From its content to its user space, which differ for an `svg` or a `symbol`.
    fit: Affine,
    content_to_root: Affine,
    clip: Option<Rect>,
    is_group: bool,
    inner: Option<Rect>,
}

pub(crate) struct Measurer {
    view_box: Rect,
    page: Rect,
    levels: Vec<Level>,
    boxes: Boxes,
}

impl Measurer {
    pub fn new(view: View) -> Self {
        let boxes = Boxes { outer: None, inner: None };
        Self { view_box: view.view_box, page: view.size.round().to_rect(), levels: Vec::new(), boxes }
    }

    /// Starts an element. resvg makes a group of one that has children, a transform or any effect.
    pub fn open(&mut self, transform: Affine, is_group: bool, clip: Option<Rect>) {
        let (content_to_root, is_group, clip) = match self.levels.last() {
            Some(parent) => (parent.content_to_root * transform, is_group, clip),
            None if transform == Affine::IDENTITY => (transform, false, Some(self.view_box)),
            None => (transform, true, clip),
        };
        self.levels.push(Level {
            transform,
            fit: Affine::IDENTITY,
            content_to_root,
            clip,
            is_group,
            inner: None,
        });
    }

    /// Makes the innermost element a viewport.
    pub fn fit(&mut self, fit: Affine, clip: Option<Rect>) {
        // Boxes are in the space of the outermost `viewBox`.
        if let [_, .., level] = &mut self.levels[..] {
            level.fit = fit;
            level.content_to_root *= fit;
            level.clip = clip.or(level.clip);
        }
    }

    pub fn add(&mut self, figure: &Figure<'_>) {
        let Some(to_root) = self.levels.last().map(|level| level.content_to_root) else { return };
        let width = figure.stroke.as_ref().map_or(0., |stroke| stroke.width);
        let radius = 0.5 * width * to_root.determinant().abs().sqrt();
        let outer = figure.outline.bounds_under(to_root).map(|rect| rect.inflate(radius, radius));
        self.boxes.outer = union(self.boxes.outer, outer.filter(Rect::is_finite));
        self.add_inner(figure.painted_box());
    }

    pub fn close(&mut self) {
        let Some(level) = self.levels.pop() else { return };
        let inner = if level.is_group { cut(level.inner, self.page) } else { level.inner };
        let inner = inner.map(|rect| level.transform.transform_rect_bbox(rect));
        match self.levels.is_empty() {
            true => self.boxes.inner = cut(inner, self.view_box),
            false => self.add_inner(inner),
        }
    }

    pub fn finish(self) -> Boxes {
        self.boxes
    }

    fn add_inner(&mut self, rect: Option<Rect>) {
        let Some(level) = self.levels.last_mut() else { return };
        // A viewport's content is one more group, inside its clip.
        let rect = if level.fit == Affine::IDENTITY { rect } else { cut(rect, self.page) };
        let rect = rect.map(|rect| level.fit.transform_rect_bbox(rect));
        let bound = level.clip.or(level.is_group.then_some(self.page));
        level.inner = union(level.inner, bound.map_or(rect, |bound| cut(rect, bound)));
    }
}

impl Figure<'_> {
    fn painted_box(&self) -> Option<Rect> {
        let stroke = self.stroke.as_ref().filter(|stroke| stroke.is_visible);
        let bounds = self.outline.bounds().filter(|_| self.is_filled || stroke.is_some())?;
        Some(match (self.outline, stroke) {
            (Outline::Curves(curves), None) => curves.control_box(),
            // resvg-js joins every stroke with miters, and takes the width for their limit.
            (Outline::Curves(curves), Some(&FigureStroke { width, cap, .. })) => {
                Nib { radius: 0.5 * width, cap, join: Join::Miter, miter_limit: width }.extent(curves, bounds)
            }
            (_, None) => bounds,
            (_, Some(stroke)) => bounds.inflate(0.5 * stroke.width, 0.5 * stroke.width),
        })
    }
}

/// A box of no area counts, if it is inside the other.
fn cut(rect: Option<Rect>, to: Rect) -> Option<Rect> {
    let meets = |rect: &Rect| rect.x0 < to.x1 && to.x0 < rect.x1 && rect.y0 < to.y1 && to.y0 < rect.y1;
    rect.filter(meets).map(|rect| rect.intersect(to))
}
