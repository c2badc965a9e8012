//! `viewBox` and `preserveAspectRatio`.

use super::Numbers;
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Rect};

/// A box of negative size is invalid. One of no size is valid, and keeps its element from being drawn.
pub(crate) fn parse_view_box(text: &str) -> Option<Rect> {
    let mut numbers = Numbers::new(text);
    let origin = numbers.point()?;
    let size = numbers.point()?.to_vec2().to_size();
    (numbers.rest.is_empty() && size.min_side() >= 0.).then(|| Rect::from_origin_size(origin, size))
}

/// The transform of `objectBoundingBox` units.
pub(crate) fn unit_box_to(bounds: Rect) -> Affine {
    Affine::new([bounds.width(), 0., 0., bounds.height(), bounds.x0, bounds.y0])
}

/// How one box is fitted into another.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum AspectRatio {
    Stretch,
    /// All of it shows. The vector is the share of the spare room that goes to its left and above it.
    Meet(Vec2),
    /// It covers all of the other.
    Slice(Vec2),
}

impl AspectRatio {
    pub const CENTERED: Self = Self::Meet(Vec2::new(0.5, 0.5));

    /// Reads a `preserveAspectRatio`. One that is missing or invalid gives the default.
    pub fn new(text: Option<&str>) -> Self {
        text.and_then(Self::parse).unwrap_or(Self::CENTERED)
    }

    fn parse(text: &str) -> Option<Self> {
        let mut words = text.split_ascii_whitespace().skip_while(|&word| word == "defer");
        let alignment = words.next()?;
        if alignment == "none" {
            return Some(Self::Stretch);
        }
        let share =
            |name| ["Min", "Mid", "Max"].iter().position(|&known| known == name).map(|at| 0.5 * at as f64);
        let (x, y) = alignment.strip_prefix('x')?.split_once('Y')?;
        let shares = Vec2::new(share(x)?, share(y)?);
        match words.next() {
            None | Some("meet") => Some(Self::Meet(shares)),
            Some("slice") => Some(Self::Slice(shares)),
            Some(_) => None,
        }
    }

    /// The transform that puts `content` into `viewport`.
    pub fn fit(self, content: Rect, viewport: Rect) -> Affine {
        let across = viewport.width() / content.width();
        let down = viewport.height() / content.height();
        let (scale, shares) = match self {
            Self::Stretch => (Vec2::new(across, down), Vec2::ZERO),
            Self::Meet(shares) => (Vec2::splat(across.min(down)), shares),
            Self::Slice(shares) => (Vec2::splat(across.max(down)), shares),
        };
        let x =
            viewport.x0 + shares.x * (viewport.width() - scale.x * content.width()) - scale.x * content.x0;
        let y =
            viewport.y0 + shares.y * (viewport.height() - scale.y * content.height()) - scale.y * content.y0;
        Affine::new([scale.x, 0., 0., scale.y, x, y])
    }
}
