//! How a page goes into a box of another size.

use crate::css::{Context, Input, Length};
use crate::geometry::{AspectRatio, parse_view_box};
use crate::xml::Node;
use truecurve::kurbo::Size;
use truecurve::{Affine, Rect};

/// What the outermost `svg` element says of its place in a box. It is for the project's own bindings.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct Framing {
    page: Size,
    view_box: Option<Rect>,
    aspect_ratio: AspectRatio,
    /// The share of its parent's width, and of its height, that it asks for, unless that side is a length.
    shares: [Option<f64>; 2],
}

impl Framing {
    pub(crate) fn new(root: Node<'_>, page: Size) -> Self {
        let context = Context { allows_unitless: true, ..Context::default() };
        let share = |name| {
            let parse = |text| Input::new(text).parse_all::<Length>(&context);
            match root.attribute(name).and_then(parse) {
                Some(length) => length.as_px().is_none().then(|| length.resolve(1.) - length.resolve(0.)),
                None => Some(1.),
            }
        };
        Self {
            page,
            view_box: root.attribute("viewBox").and_then(parse_view_box).filter(|rect| rect.area() > 0.),
            aspect_ratio: AspectRatio::new(root.attribute("preserveAspectRatio")),
            shares: [share("width"), share("height")],
        }
    }

    /// The size of the page inside a parent with this width and height, where they are known.
    pub fn size_in(&self, parent: [Option<f64>; 2]) -> Size {
        let side = |axis: usize| Some(self.shares[axis]? * parent[axis]?);
        Size::new(side(0).unwrap_or(self.page.width), side(1).unwrap_or(self.page.height))
    }

    /// Maps the document's scene into `target`, by `preserveAspectRatio`. A document with no `viewBox` has
    /// `page` for one.
    pub fn fit(&self, page: Size, target: Size) -> Affine {
        let fit = |content: Rect, size: Size| self.aspect_ratio.fit(content, size.to_rect());
        match self.view_box {
            Some(view_box) => fit(view_box, target) * fit(view_box, self.page).inverse(),
            None => fit(page.to_rect(), target),
        }
    }
}
