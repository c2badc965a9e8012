//! Reads the geometry of paths and of the basic shapes.

use super::Painter;
use super::marker::has_markers;
use crate::Error;
use crate::css::{Length, NonNegative, OrAuto};
use crate::geometry::{Numbers, Outline, Path, diagonal};
use crate::style::Style;
use crate::style::values::boxes::Extent;
use crate::style::values::paint::LineCap;
use crate::xml::Node;
use std::borrow::Cow;
use truecurve::kurbo::{RoundedRect, Size, Vec2};
use truecurve::{Circle, Point, Rect};

/// A shape's geometry as it is written.
pub(super) enum Geometry {
    Simple(Outline),
    Path(Path),
}

impl Geometry {
    pub fn to_path(&self) -> Cow<'_, Path> {
        match self {
            Self::Simple(outline) => Cow::Owned(outline.to_path().unwrap_or_default()),
            Self::Path(path) => Cow::Borrowed(path),
        }
    }
}

impl<'a> Painter<'a> {
    /// A shape's outline, unless it has none.
    pub(super) fn shape_outline(&self, element: Node<'a>, style: &Style) -> Result<Option<Outline>, Error> {
        self.geometry(element, style).map(|geometry| self.to_outline(&geometry)).transpose()
    }

    pub(super) fn to_outline(&self, geometry: &Geometry) -> Result<Outline, Error> {
        let segments = &self.resources.budget.path_segments;
        let outline = match geometry {
            Geometry::Simple(outline) => outline.clone(),
            Geometry::Path(path) => {
                segments.check(path.segments.len() as u64)?;
                Outline::Curves(path.to_curves(segments.left()))
            }
        };
        segments.spend(outline.segments())?;
        Ok(outline)
    }

    pub(super) fn geometry(&self, element: Node<'a>, style: &Style) -> Option<Geometry> {
        let lengths = Lengths { element, style, viewport: self.around.viewport };
        match element.name() {
            "circle" => {
                let whole = diagonal(lengths.viewport);
                let radius = style
                    .r()
                    .as_ref()
                    .map(|r| r.resolve(whole))
                    .or_else(|| style.length(element, "r", whole))?;
                (radius > 0.)
                    .then(|| Geometry::Simple(Outline::Circle(Circle::new(lengths.center(), radius))))
            }
            "ellipse" => match lengths.radii() {
                radii if radii.x == 0. || radii.y == 0. => None,
                radii if radii.x == radii.y => {
                    Some(Geometry::Simple(Outline::Circle(Circle::new(lengths.center(), radii.x))))
                }
                radii => Some(Geometry::Path(Path::ellipse(lengths.center(), radii))),
            },
            "rect" => {
                let [width, height] = lengths.size();
                let rect = Rect::from_origin_size(self.corner(element, style), (width?, height?));
                (!rect.is_zero_area()).then(|| rectangle(rect, lengths.radii(), style))
            }
            "line" => Some(Geometry::Path(Path::through(
                [lengths.point("x1", "y1"), lengths.point("x2", "y2")],
                false,
            ))),
            "path" => self.path(element, style).map(|path| simplified(path, style)),
            name => {
                let mut numbers = Numbers::new(element.attribute("points")?);
                let most = usize::try_from(self.resources.budget.path_segments.left()).unwrap_or(usize::MAX);
                let path = Path::through(
                    std::iter::from_fn(|| numbers.point()).take(most.saturating_add(1)),
                    name == "polygon",
                );
                self.report_unread(element, numbers.rest);
                Some(Geometry::Path(path))
            }
        }
    }

    fn path(&self, element: Node<'a>, style: &Style) -> Option<Path> {
        let data = match style.d() {
            Some(css) => &css.0.as_ref()?.0,
            None => element.attribute("d").filter(|&data| data != "none")?,
        };
        let parsed = Path::parse(data, self.resources.budget.path_segments.left());
        self.report_unread(element, parsed.unread);
        Some(parsed.path)
    }

    fn report_unread(&self, element: Node<'a>, unread: &str) {
        let start: String = unread.chars().take(24).collect();
        let message = || format!("<{}> is drawn only up to an error, at \"{start}\"", element.name());
        // With no further number, nothing is lost.
        match unread.contains(|c: char| c.is_ascii_digit()) {
            true => self.resources.report.warn(element, message()),
            false if !unread.is_empty() => self.resources.report.note(element, message()),
            false => {}
        }
    }
}

/// Charts write their dots as two half circles, which a scene keeps far better as one circle. Only markers, dashes
/// and the ends of a stroke could tell the difference.
fn simplified(path: Path, style: &Style) -> Geometry {
    let is_plain = || {
        !has_markers(style)
            && style.stroke_dasharray().0.is_none()
            && *style.stroke_linecap() == LineCap::Butt
    };
    match path.as_circle().filter(|_| is_plain()) {
        Some(circle) => Geometry::Simple(Outline::Circle(circle)),
        None => Geometry::Path(path),
    }
}

fn rectangle(rect: Rect, radii: Vec2, style: &Style) -> Geometry {
    let radii = Vec2::new(radii.x.min(0.5 * rect.width()), radii.y.min(0.5 * rect.height()));
    if radii.x == 0. || radii.y == 0. {
        Geometry::Simple(Outline::Rect(rect))
    // A scene starts this shape at another point than SVG does, which only dashes show.
    } else if radii.x == radii.y && style.stroke_dasharray().0.is_none() {
        Geometry::Simple(Outline::Rounded(RoundedRect::from_rect(rect, radii.x)))
    } else {
        Geometry::Path(Path::rounded_rect(rect, [radii; 4]))
    }
}

/// Reads an element's geometry from CSS, or else from its attributes.
pub(super) struct Lengths<'a, 's> {
    pub element: Node<'a>,
    pub style: &'s Style,
    pub viewport: Size,
}

impl Lengths<'_, '_> {
    fn coordinate(&self, css: &Option<Length>, name: &str, whole: f64) -> f64 {
        css.as_ref()
            .map(|length| length.resolve(whole))
            .or_else(|| self.style.length(self.element, name, whole))
            .unwrap_or(0.)
    }

    fn point(&self, x: &str, y: &str) -> Point {
        Point::new(
            self.coordinate(&None, x, self.viewport.width),
            self.coordinate(&None, y, self.viewport.height),
        )
    }

    fn center(&self) -> Point {
        let x = self.coordinate(self.style.cx(), "cx", self.viewport.width);
        Point::new(x, self.coordinate(self.style.cy(), "cy", self.viewport.height))
    }

    /// It gives `None` for `auto`, which is also what a negative length counts as.
    fn extent(&self, css: &Option<OrAuto<NonNegative>>, name: &str, whole: f64) -> Option<f64> {
        match css {
            Some(OrAuto(length)) => length.as_ref().map(|length| length.resolve(whole)),
            None => self.style.length(self.element, name, whole).filter(|&length| length >= 0.),
        }
    }

    pub fn size(&self) -> [Option<f64>; 2] {
        // The keywords that size HTML's boxes count as `auto`.
        let plain = |css: &Option<Extent>| css.as_ref().map(|extent| OrAuto(extent.length().cloned()));
        let width = self.extent(&plain(self.style.width()), "width", self.viewport.width);
        [width, self.extent(&plain(self.style.height()), "height", self.viewport.height)]
    }

    /// A radius that is `auto` is the same as the other.
    fn radii(&self) -> Vec2 {
        let x = self.extent(self.style.rx(), "rx", self.viewport.width);
        let y = self.extent(self.style.ry(), "ry", self.viewport.height);
        Vec2::new(x.or(y).unwrap_or(0.), y.or(x).unwrap_or(0.))
    }
}
