//! Answers questions about a stroke, with the stroker that draws it.
//!
//! The stroker works to a fixed share of a pixel, so a small stroke is first magnified by a power of two,
//! which changes no digit. Answers are good to 0.001 units, or to a millionth of the size if that is less.

use crate::error::finite;
use crate::outline::stroke::Stroker;
use crate::outline::{Contours, Region};
use crate::scene::path::Paths;
use crate::spans::descent::Descent;
use crate::{Error, RenderOptions, SimdLevel, Stroke, simd};
use kurbo::{Affine, BezPath, Point, Rect, Shape};
use peniko::Fill;

/// A stroke is magnified until it is at least this large.
const LEAST_SIZE: f64 = 1024.;
/// Stays clear of overflow, even when it is squared.
const MOST_SCALE: f64 = (1_u128 << 120) as f64;

/// These take the shape in the units of the stroke's width, so in pixels for one that is
/// [`in_device_pixels`](Self::in_device_pixels). They fail on what would fail a drawing.
impl Stroke {
    /// The outline of what the stroke paints along `shape`, with its dashes, joins and caps. Fill it by the
    /// nonzero rule: its contours may overlap.
    ///
    /// ```
    /// use truecurve::kurbo::Line;
    /// use truecurve::{Cap, Rect, Shape, Stroke};
    ///
    /// let line = Line::new((0., 0.), (10., 0.));
    /// let stroke = Stroke::new(2.).cap(Cap::Square);
    /// assert_eq!(stroke.outline(&line)?.area().abs(), 24.);
    /// assert_eq!(stroke.bounds(&line)?, Some(Rect::new(-1., -1., 11., 1.)));
    /// assert!(stroke.contains(&line, (10.5, 0.5))?);
    /// # Ok::<(), truecurve::Error>(())
    /// ```
    pub fn outline(&self, shape: &impl Shape) -> Result<BezPath, Error> {
        Magnified::new(self, shape)?.outline()
    }

    /// The smallest box around what the stroke paints along `shape`, if it paints anything.
    pub fn bounds(&self, shape: &impl Shape) -> Result<Option<Rect>, Error> {
        Magnified::new(self, shape)?.bounds()
    }

    /// Whether the stroke along `shape` paints `point`. For many points, make a
    /// [`SpanPath`](crate::spans::SpanPath) of the [`outline`](Self::outline).
    pub fn contains(&self, shape: &impl Shape, point: impl Into<Point>) -> Result<bool, Error> {
        Magnified::new(self, shape)?.contains(point.into())
    }
}

struct Magnified {
    /// Its width and dashes are in the shape's own units.
    stroke: Stroke,
    paths: Paths,
    scale: f64,
}

impl Magnified {
    fn new(stroke: &Stroke, shape: &impl Shape) -> Result<Self, Error> {
        stroke.check()?;
        let mut paths = Paths::default();
        let (_, bounds) = paths.add(shape)?;
        let size = bounds.width().max(bounds.height()).max(stroke.width);
        let scale = (LEAST_SIZE / size).log2().ceil().exp2().clamp(1., MOST_SCALE);
        Ok(Self { stroke: Stroke { in_device_pixels: false, ..stroke.clone() }, paths, scale })
    }

    /// The magnified outline. Given a view, it is right only inside that, and costs only what shows there.
    fn contours(&self, view: Option<Rect>) -> Result<Contours, Error> {
        let everywhere = Rect::new(f64::MIN, f64::MIN, f64::MAX, f64::MAX);
        let mut contours = Contours::default();
        contours.reset(view.unwrap_or(everywhere), false);
        contours.begin_region(Region { rule: Fill::NonZero, is_clip: false }, view.is_some());
        if self.stroke.width > 0. {
            Stroker::default().stroke(
                simd::pick(SimdLevel::Best),
                self.paths.all(),
                &self.stroke,
                Affine::scale(self.scale),
                &RenderOptions::new(),
                &mut contours,
            )?;
        }
        let points = contours.pieces.iter().flat_map(|piece| piece.points);
        finite("a coordinate of a stroke's outline", points.flat_map(|point| [point.x, point.y]))?;
        Ok(contours)
    }

    fn outline(&self) -> Result<BezPath, Error> {
        let area = self.contours(None)?;
        let shrink = Affine::scale(self.scale.recip());
        let mut path = BezPath::new();
        for contour in &area.contours {
            let pieces = &area.pieces[contour.pieces.clone()];
            path.move_to(shrink * pieces[0].points[0]);
            for piece in pieces {
                let [_, first, second, end] = piece.points.map(|point| shrink * point);
                if piece.is_line() { path.line_to(end) } else { path.curve_to(first, second, end) }
            }
            path.close_path();
        }
        Ok(path)
    }

    fn bounds(&self) -> Result<Option<Rect>, Error> {
        let bounds = self.contours(None)?.pieces.iter().map(|piece| piece.bounds()).reduce(|a, b| a.union(b));
        Ok(bounds.map(|bounds| bounds.scale_from_origin(self.scale.recip())))
    }

    fn contains(&self, point: Point) -> Result<bool, Error> {
        finite("a point's coordinate", [point.x, point.y])?;
        let point = Affine::scale(self.scale) * point;
        if !point.is_finite() {
            return Ok(false);
        }
        let area = self.contours(Some(Rect::from_center_size(point, (2., 2.))))?;
        let descents = area.pieces.iter().filter_map(|piece| Descent::new(&piece.points, piece.is_line()));
        let is_on_the_left = |descent: &Descent| {
            descent.meets(point.y) && descent.x_at(point.y, &mut descent.guess(point.y)) <= point.x
        };
        Ok(descents.filter(is_on_the_left).map(|descent| descent.direction).sum::<i32>() != 0)
    }
}
