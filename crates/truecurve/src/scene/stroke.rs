//! The pen that a path is stroked with.

use super::path::map_box;
use crate::Error;
use crate::error::{finite, non_negative};
use kurbo::{Affine, Point, Rect};

/// The shape of a stroke's corners.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Join {
    /// A point, or a bevel where the point would pass the miter limit.
    Miter,
    /// A point, cut off at the miter limit.
    MiterClip,
    /// An arc.
    Round,
    /// A straight cut.
    Bevel,
}

/// The shape of a stroke's ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cap {
    /// Cut square at the end.
    Butt,
    /// Half a disc past the end.
    Round,
    /// Half a square past the end.
    Square,
}

/// How a path is stroked. The stroke is the area that the pen sweeps, so overlaps count once.
///
/// ```
/// use truecurve::{Cap, Stroke};
///
/// let dotted = Stroke::new(3.).cap(Cap::Round).dashes([0., 6.], 0.);
/// ```
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct Stroke {
    pub(crate) width: f64,
    pub(crate) join: Join,
    pub(crate) start_cap: Cap,
    pub(crate) end_cap: Cap,
    pub(crate) miter_limit: f64,
    pub(crate) dashes: Vec<f64>,
    pub(crate) dash_offset: f64,
    pub(crate) in_device_pixels: bool,
}

impl Stroke {
    /// A solid stroke with SVG's defaults: miter joins with a limit of 4, and butt caps.
    pub fn new(width: f64) -> Self {
        Self {
            width,
            join: Join::Miter,
            start_cap: Cap::Butt,
            end_cap: Cap::Butt,
            miter_limit: 4.,
            dashes: Vec::new(),
            dash_offset: 0.,
            in_device_pixels: false,
        }
    }

    /// Sets the shape of corners.
    pub fn join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// Sets the shape of both ends, and of the ends of dashes.
    pub fn cap(self, cap: Cap) -> Self {
        Self { start_cap: cap, end_cap: cap, ..self }
    }

    /// Sets the longest miter, as a multiple of the width.
    pub fn miter_limit(self, miter_limit: f64) -> Self {
        Self { miter_limit, ..self }
    }

    /// Sets the lengths of dashes and gaps in turn, and how far into them the path starts. An odd number
    /// of lengths is used twice over. Lengths that add up to zero give a solid stroke.
    pub fn dashes(self, lengths: impl IntoIterator<Item = f64>, offset: f64) -> Self {
        let mut dashes: Vec<f64> = lengths.into_iter().collect();
        if dashes.len() % 2 == 1 {
            dashes.extend_from_within(..);
        }
        Self { dashes, dash_offset: offset, ..self }
    }

    /// Measures the width and the dashes in the picture's pixels, whatever the transform.
    pub fn in_device_pixels(self) -> Self {
        Self { in_device_pixels: true, ..self }
    }

    pub(crate) fn has_cap(&self, cap: Cap) -> bool {
        self.start_cap == cap || self.end_cap == cap
    }

    /// The rectangle in pixels that it covers along a level or upright line, such as those of a chart's grid, if its
    /// sides run along the axes.
    #[inline]
    pub(crate) fn rect_along(&self, from: Point, to: Point, transform: Affine) -> Option<Rect> {
        let [_, skew_y, skew_x, ..] = transform.as_coeffs();
        let is_plain = self.dashes.is_empty() && !self.in_device_pixels && self.start_cap == self.end_cap;
        if !is_plain || (from.x == to.x) == (from.y == to.y) || skew_x != 0. || skew_y != 0. {
            return None;
        }
        let across = 0.5 * self.width;
        let along = match self.start_cap {
            Cap::Butt => 0.,
            Cap::Square => across,
            _ => return None,
        };
        let line = Rect::from_points(from, to);
        let rect = if from.y == to.y { line.inflate(along, across) } else { line.inflate(across, along) };
        Some(map_box(transform, rect)).filter(|rect| self.width > 0. && rect.is_finite())
    }

    /// How far the stroke can be from its path.
    pub(crate) fn reach(&self) -> f64 {
        let join = match self.join {
            Join::Miter => self.miter_limit,
            Join::MiterClip => self.miter_limit.hypot(1.),
            Join::Round | Join::Bevel => 1.,
        };
        let cap = if self.has_cap(Cap::Square) { std::f64::consts::SQRT_2 } else { 1. };
        0.5 * self.width * join.max(cap)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        non_negative("a stroke's width", self.width)?;
        non_negative("a miter limit", self.miter_limit)?;
        self.dashes.iter().try_for_each(|&length| non_negative("a dash length", length))?;
        finite("a dash offset or period", [self.dash_offset, self.dashes.iter().sum()])
    }
}

impl From<&kurbo::Stroke> for Stroke {
    fn from(stroke: &kurbo::Stroke) -> Self {
        let cap = |cap| match cap {
            kurbo::Cap::Butt => Cap::Butt,
            kurbo::Cap::Round => Cap::Round,
            kurbo::Cap::Square => Cap::Square,
        };
        let join = match stroke.join {
            kurbo::Join::Bevel => Join::Bevel,
            kurbo::Join::Miter => Join::Miter,
            kurbo::Join::Round => Join::Round,
        };
        Self { start_cap: cap(stroke.start_cap), end_cap: cap(stroke.end_cap), ..Self::new(stroke.width) }
            .join(join)
            .miter_limit(stroke.miter_limit)
            .dashes(stroke.dash_pattern.iter().copied(), stroke.dash_offset)
    }
}

impl From<kurbo::Stroke> for Stroke {
    fn from(stroke: kurbo::Stroke) -> Self {
        Self::from(&stroke)
    }
}
