//! Paths and the basic shapes.

use super::marker::has_markers;
use super::{Mode, Painter, Place};
use crate::Error;
use crate::css::{Length, NonNegative, OrAuto};
use crate::geometry::{Bounds, Nib, Numbers, Outline, Path, diagonal};
use crate::host::Painted;
use crate::style::Style;
use crate::style::values::boxes::Extent;
use crate::style::values::common::Visibility;
use crate::style::values::paint::{Paint, Part, VectorEffect};
use crate::xml::Node;
use std::borrow::Cow;
use truecurve::kurbo::{RoundedRect, Size, Vec2};
use truecurve::{Circle, Color, Point, Rect, Scene, Shape};

/// A length along a path is found to within this share of the path's size.
const LENGTH_ACCURACY: f64 = 1e-9;

/// A shape's geometry as it is written.
enum Geometry {
    Simple(Outline),
    Path(Path),
}

impl Geometry {
    fn to_path(&self) -> Cow<'_, Path> {
        match self {
            Self::Simple(outline) => Cow::Owned(outline.to_path().unwrap_or_default()),
            Self::Path(path) => Cow::Borrowed(path),
        }
    }
}

impl<'a> Painter<'a> {
    pub(super) fn shape(
        &mut self,
        scene: &mut Scene,
        element: Node<'a>,
        style: &Style,
        place: Place,
    ) -> Result<Bounds, Error> {
        let Some(geometry) = self.geometry(element, style) else { return Ok(Bounds::default()) };
        let outline = self.to_outline(&geometry)?;
        let Some(fill) = outline.bounds() else { return Ok(Bounds::default()) };
        let stroke = Some(self.stroke_bounds(&outline, fill, style));
        let mut bounds = Bounds { fill: Some(fill), stroke, ink: stroke };
        if *style.visibility() == Visibility::Hidden {
            return Ok(bounds);
        }
        let on = Painted { element, style, bounds: fill };
        for part in style.paint_order().0 {
            match (part, self.around.mode) {
                (Part::Fill, Mode::Silhouette) => {
                    prepare(scene, style, place);
                    outline.fill(scene, (*style.clip_rule()).into(), Color::BLACK.into());
                }
                (Part::Fill, Mode::Paint) => self.fill(scene, &outline, on, place)?,
                (Part::Stroke, Mode::Paint) => self.stroke(scene, &outline, on, place)?,
                (Part::Markers, Mode::Paint) if has_markers(style) => {
                    let markers = self.markers(scene, &geometry.to_path(), on, place.transform)?;
                    bounds = bounds.union(Bounds { fill: None, ..markers });
                }
                _ => {}
            }
        }
        Ok(bounds)
    }

    fn fill(
        &mut self,
        scene: &mut Scene,
        outline: &Outline,
        on: Painted<'a, '_>,
        place: Place,
    ) -> Result<(), Error> {
        if on.bounds.is_zero_area() || on.element.name() == "line" {
            return Ok(());
        }
        if let Some(brush) = self.brush_for(on.style.fill(), place.opacity * on.style.fill_opacity().0, on)? {
            prepare(scene, on.style, place);
            outline.fill(scene, (*on.style.fill_rule()).into(), brush.paint());
        }
        Ok(())
    }

    fn stroke(
        &mut self,
        scene: &mut Scene,
        outline: &Outline,
        on: Painted<'a, '_>,
        place: Place,
    ) -> Result<(), Error> {
        let Some(brush) =
            self.brush_for(on.style.stroke(), place.opacity * on.style.stroke_opacity().0, on)?
        else {
            return Ok(());
        };
        if let Some(pen) = self.pen_for(on.style, dash_scale(outline, on))? {
            prepare(scene, on.style, place);
            outline.stroke(scene, &pen, brush.paint());
        }
        Ok(())
    }

    fn stroke_bounds(&self, outline: &Outline, fill: Rect, style: &Style) -> Rect {
        if *style.stroke() == Paint::None {
            return fill;
        }
        let mut radius = 0.5 * self.stroke_width(style);
        if *style.vector_effect() == VectorEffect::NonScalingStroke {
            // It is taken as it is where the page is drawn at its own size.
            radius /= self.around.to_page.determinant().abs().sqrt().max(f64::EPSILON);
        }
        let Outline::Curves(curves) = outline else { return fill.inflate(radius, radius) };
        let (cap, join) = ((*style.stroke_linecap()).into(), (*style.stroke_linejoin()).into());
        Nib { radius, cap, join, miter_limit: style.stroke_miterlimit().0 }.extent(curves, fill)
    }

    /// A shape's outline, unless it has none.
    pub(super) fn shape_outline(&self, element: Node<'a>, style: &Style) -> Result<Option<Outline>, Error> {
        self.geometry(element, style).map(|geometry| self.to_outline(&geometry)).transpose()
    }

    fn to_outline(&self, geometry: &Geometry) -> Result<Outline, Error> {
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

    fn geometry(&self, element: Node<'a>, style: &Style) -> Option<Geometry> {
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
            "path" => self.path(element, style).map(Geometry::Path),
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

fn prepare(scene: &mut Scene, style: &Style, place: Place) {
    scene.set_transform(place.transform);
    scene.set_smoothing(style.shape_rendering().smoothing());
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

/// The true length of a dashed shape, over the length that its `pathLength` claims.
fn dash_scale(outline: &Outline, on: Painted<'_, '_>) -> f64 {
    let claimed = on
        .style
        .stroke_dasharray()
        .0
        .as_ref()
        .and_then(|_| on.style.attribute::<f64>(on.element, "pathLength"));
    let Some(claimed) = claimed.filter(|&length| length >= 0.) else { return 1. };
    let length = outline.to_curves().perimeter(LENGTH_ACCURACY * on.bounds.size().max_side());
    length / claimed.max(f32::MIN_POSITIVE.into())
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
