//! Compact storage for the shapes of a scene.

use crate::Error;
use crate::error::finite;
use kurbo::{Affine, PathEl, Point, Rect, Shape};
use std::ops::Range;

/// Shapes that only offer their curves at a tolerance get this share of their size: 0.001 px at a
/// million pixels across.
const RELATIVE_TOLERANCE: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verb {
    Move,
    Line,
    Quad,
    Cubic,
    /// A cubic that leaves level and arrives upright, as the corners of circles and round boxes do. The ends give
    /// one coordinate of each handle, so one point holds the other two, and a third of the memory is saved.
    LevelToUpright,
    /// The same, for one that leaves upright and arrives level.
    UprightToLevel,
    /// A quarter of an ellipse, given by the corner of its tangents and its end. No affine map changes
    /// that, so it stays exact until the zoom is known.
    Quarter,
    Close,
}

impl Verb {
    /// How many points it has in a path. The last of them is its end.
    #[inline(always)]
    pub fn points(self) -> usize {
        match self {
            Self::Close => 0,
            Self::Move | Self::Line => 1,
            Self::Quad | Self::LevelToUpright | Self::UprightToLevel | Self::Quarter => 2,
            Self::Cubic => 3,
        }
    }
}

/// Every contour starts with `Move`, and nothing but `Move` follows `Close`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Path<'a> {
    pub verbs: &'a [Verb],
    pub points: &'a [Point],
}

#[derive(Debug, Clone, Default)]
pub(crate) struct PathId {
    verbs: Range<u32>,
    points: Range<u32>,
}

impl PathId {
    /// With its moves and closes.
    #[inline]
    pub fn segments(&self) -> usize {
        self.verbs.len()
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Paths {
    pub verbs: Vec<Verb>,
    pub points: Vec<Point>,
}

impl Paths {
    pub fn clear(&mut self) {
        self.verbs.clear();
        self.points.clear();
    }

    #[inline]
    pub fn get(&self, PathId { verbs, points }: &PathId) -> Path<'_> {
        Path {
            verbs: &self.verbs[verbs.start as usize..verbs.end as usize],
            points: &self.points[points.start as usize..points.end as usize],
        }
    }

    pub fn all(&self) -> Path<'_> {
        Path { verbs: &self.verbs, points: &self.points }
    }

    /// Stores a shape, and returns it with the box around its control points.
    pub fn add(&mut self, shape: &impl Shape) -> Result<(PathId, Rect), Error> {
        let verbs = self.verbs.len();
        let points = self.points.len();
        if let Some(elements) = shape.as_path_slice() {
            self.add_elements(elements.iter().copied());
        } else if let Some(circle) = shape.as_circle() {
            let radius = circle.radius.abs();
            self.add_rounded(Rect::from_center_size(circle.center, (2. * radius, 2. * radius)), None);
        } else if let Some(rounded) = shape.as_rounded_rect() {
            let r = rounded.radii();
            self.add_rounded(rounded.rect(), Some([r.bottom_right, r.bottom_left, r.top_left, r.top_right]));
        } else {
            let bounds = shape.bounding_box();
            finite(COORDINATE, [bounds.x0, bounds.y0, bounds.x1, bounds.y1])?;
            // Far from the origin, rounding can leave the box of a shape smaller than the shape.
            let rounding = f64::EPSILON * bounds.x0.abs().max(bounds.y0.abs());
            let size = bounds.abs().size().max_side().max(rounding).max(f64::MIN_POSITIVE.sqrt());
            self.add_elements(shape.path_elements(size * RELATIVE_TOLERANCE));
        }
        let bounds = control_box(&self.points[points..])?;
        let (Ok(verbs_end), Ok(points_end)) = (self.verbs.len().try_into(), self.points.len().try_into())
        else {
            return Err(Error::Misuse(
                "a scene can hold at most 4,294,967,295 points; append several scenes",
            ));
        };
        Ok((PathId { verbs: verbs as u32..verbs_end, points: points as u32..points_end }, bounds))
    }

    #[inline(always)]
    pub fn push<const N: usize>(&mut self, verb: Verb, points: [Point; N]) {
        self.verbs.push(verb);
        self.points.extend_from_slice(&points);
    }

    #[inline(always)]
    fn push_cubic(&mut self, first: Point, second: Point, to: Point) {
        let from = self.points[self.points.len() - 1];
        if (first.y == from.y) & (second.x == to.x) {
            self.push(Verb::LevelToUpright, [Point::new(first.x, second.y), to]);
        } else if (first.x == from.x) & (second.y == to.y) {
            self.push(Verb::UprightToLevel, [Point::new(second.x, first.y), to]);
        } else {
            self.push(Verb::Cubic, [first, second, to]);
        }
    }

    fn add_elements(&mut self, elements: impl Iterator<Item = PathEl>) {
        let mut start = None;
        let mut open = false;
        for element in elements {
            if !open && !matches!(element, PathEl::MoveTo(_)) {
                // After a close, drawing goes on from the contour's start; with no start, from its first point.
                let from = match element {
                    PathEl::LineTo(p) | PathEl::QuadTo(p, _) | PathEl::CurveTo(p, _, _) => {
                        *start.get_or_insert(p)
                    }
                    _ => continue,
                };
                self.push(Verb::Move, [from]);
                open = true;
            }
            match element {
                PathEl::MoveTo(p) => {
                    self.push(Verb::Move, [p]);
                    (start, open) = (Some(p), true);
                }
                PathEl::LineTo(p) => self.push(Verb::Line, [p]),
                PathEl::QuadTo(a, p) => self.push(Verb::Quad, [a, p]),
                PathEl::CurveTo(a, b, p) => self.push_cubic(a, b, p),
                PathEl::ClosePath => {
                    self.push(Verb::Close, []);
                    open = false;
                }
            }
        }
    }

    /// A rounded rectangle with these radii, clockwise from the bottom right, or else the ellipse in `rect`.
    /// Each starts where kurbo starts it, so that dashes fall alike.
    fn add_rounded(&mut self, rect: Rect, radii: Option<[f64; 4]>) {
        let corners =
            [(rect.x1, rect.y1), (rect.x0, rect.y1), (rect.x0, rect.y0), (rect.x1, rect.y0)].map(Point::from);
        let Some(radii) = radii else {
            self.push(Verb::Move, [corners[3].midpoint(corners[0])]);
            for i in 0..4 {
                self.push(Verb::Quarter, [corners[i], corners[i].midpoint(corners[(i + 1) % 4])]);
            }
            return self.push(Verb::Close, []);
        };
        let headings = [(0., 1.), (-1., 0.), (0., -1.), (1., 0.)].map(kurbo::Vec2::from);
        for (verb, i) in [(Verb::Move, 2), (Verb::Line, 3), (Verb::Line, 0), (Verb::Line, 1)] {
            self.push(verb, [corners[i] - radii[i] * headings[i]]);
            if radii[i] > 0. {
                self.push(Verb::Quarter, [corners[i], corners[i] + radii[i] * headings[(i + 1) % 4]]);
            }
        }
        self.push(Verb::Close, []);
    }
}

impl Path<'_> {
    /// The rectangle that this path is under `transform`, if its sides run along the axes.
    #[inline]
    pub fn as_rect(&self, transform: Affine) -> Option<Rect> {
        use Verb::{Close, Line, Move};
        let closes = match self.verbs {
            [Move, Line, Line, Line] | [Move, Line, Line, Line, Close] => true,
            [Move, Line, Line, Line, Line] | [Move, Line, Line, Line, Line, Close] => {
                self.points[4] == self.points[0]
            }
            _ => false,
        };
        let [a, b, c, d] = closes.then(|| std::array::from_fn(|i| transform * self.points[i]))?;
        let square = |b: Point, d: Point| b.x == a.x && b.y == c.y && d.x == c.x && d.y == a.y;
        (square(b, d) || square(d, b)).then(|| Rect::from_points(a, c))
    }
}

const COORDINATE: &str = "a path coordinate";

/// A box that no point is in, and that any union replaces.
pub(crate) const NOWHERE: Rect =
    Rect::new(f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY);

fn control_box(points: &[Point]) -> Result<Rect, Error> {
    let mut low = [f64::INFINITY; 2];
    let mut high = [f64::NEG_INFINITY; 2];
    // It stays zero unless a value is infinite or NaN, which needs no branch to find out.
    let mut poison = [0.; 2];
    for point in points {
        for (axis, value) in [point.x, point.y].into_iter().enumerate() {
            low[axis] = if value < low[axis] { value } else { low[axis] };
            high[axis] = if value > high[axis] { value } else { high[axis] };
            poison[axis] += value * 0.;
        }
    }
    if poison != [0.; 2] {
        finite(COORDINATE, points.iter().flat_map(|p| [p.x, p.y]))?;
    }
    Ok(Rect::new(low[0], low[1], high[0], high[1]))
}

/// As `Affine::transform_rect_bbox`, in a third of the operations.
#[inline(always)]
pub(crate) fn map_box(transform: Affine, bounds: Rect) -> Rect {
    let [a, b, c, d, e, f] = transform.as_coeffs();
    let range = |scale: f64, from: f64, to: f64| {
        if scale < 0. { (scale * to, scale * from) } else { (scale * from, scale * to) }
    };
    let xx = range(a, bounds.x0, bounds.x1);
    let xy = range(c, bounds.y0, bounds.y1);
    let yx = range(b, bounds.x0, bounds.x1);
    let yy = range(d, bounds.y0, bounds.y1);
    Rect::new(xx.0 + xy.0 + e, yx.0 + yy.0 + f, xx.1 + xy.1 + e, yx.1 + yy.1 + f)
}
