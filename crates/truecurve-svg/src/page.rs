//! The size of a document's page.

use crate::css::{Context, Input, Length};
use crate::geometry::{AspectRatio, parse_view_box};
use crate::options::DEFAULT_VIEWPORT;
use crate::resources::Resources;
use crate::style::Style;
use crate::style::values::boxes::Extent;
use crate::xml::Node;
use truecurve::Rect;
use truecurve::kurbo::Size;

/// What the outermost `svg` element says of its width or its height.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Pixels(f64),
    /// It has a percentage in it. This is the length where `100%` is the `viewBox`, or else the viewport.
    Relative(f64),
    Auto(f64),
}

impl Side {
    /// `styled` is what CSS says, which counts only where there is no attribute.
    fn new(root: Node<'_>, name: &str, styled: Option<f64>, whole: f64, context: &Context) -> Self {
        let length = root.attribute(name).and_then(|text| Input::new(text).parse_all::<Length>(context));
        match length {
            Some(length) => length.as_px().map_or(Self::Relative(length.resolve(whole)), Self::Pixels),
            None => styled.map_or(Self::Auto(whole), Self::Pixels),
        }
    }

    fn length(self) -> f64 {
        let (Self::Pixels(length) | Self::Relative(length) | Self::Auto(length)) = self;
        length
    }
}

/// How one side of the page depends on what is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Fit {
    Fixed,
    /// It is at least as long as the drawing reaches.
    Grows,
    /// It ends where the drawing does.
    Follows,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Page {
    /// What percentages refer to, and the size unless the drawing decides that.
    pub size: Size,
    /// What `vw` and `@media` go by. A drawing with only proportions fills the viewport, as it does in a browser.
    pub window: Size,
    fits: [Fit; 2],
}

impl Page {
    pub fn new(root: Node<'_>, style: Option<&Style>, context: &Context, resources: Resources<'_>) -> Self {
        let view_box = root.attribute("viewBox").and_then(parse_view_box).filter(|rect| rect.area() > 0.);
        let whole = view_box.map_or(resources.options.viewport_or_default(), |rect| rect.size());
        // With a `viewBox`, a size in CSS is for the web page that the drawing was taken from.
        let style = style.filter(|_| view_box.is_none());
        let fixed = |side: &Option<Extent>| side.as_ref()?.length()?.0.as_px().filter(|&pixels| pixels > 0.);
        let width =
            Side::new(root, "width", style.and_then(|style| fixed(style.width())), whole.width, context);
        let height =
            Side::new(root, "height", style.and_then(|style| fixed(style.height())), whole.height, context);
        let given = resources.options.viewport.map(|side| side.filter(|_| !resources.is_image));
        if view_box.is_some() {
            let size = in_proportion(width, height, whole);
            let has_own_size = matches!(width, Side::Pixels(_)) || matches!(height, Side::Pixels(_));
            let scales = [0, 1].map(|axis| Some(given[axis]? / [size.width, size.height][axis]));
            let scale = scales
                .into_iter()
                .flatten()
                .reduce(f64::min)
                .filter(|scale| scale.is_finite() && !has_own_size);
            return Self { size, window: size * scale.unwrap_or(1.), fits: [Fit::Fixed; 2] };
        }

        let has_fixed_side = matches!(width, Side::Pixels(_)) || matches!(height, Side::Pixels(_));
        if resources.options.is_scaled_to_viewport && !has_fixed_side {
            let side = |name| Side::new(root, name, None, DEFAULT_VIEWPORT, context).length();
            let size = Size::new(side("width"), side("height"));
            return Self { size, window: size, fits: [Fit::Follows; 2] };
        }
        let fit = |side, other, is_given| match (side, other) {
            (Side::Pixels(_), _) => Fit::Fixed,
            // A banner, which is as wide as the place that it is put in.
            (Side::Relative(_), Side::Pixels(_)) if is_given => Fit::Fixed,
            (Side::Relative(_), _) if is_given => Fit::Grows,
            _ => Fit::Follows,
        };
        let fits = [fit(width, height, given[0].is_some()), fit(height, width, given[1].is_some())];
        let size = Size::new(width.length(), height.length());
        Self { size, window: size, fits }
    }

    /// The size, given the box around what the document draws.
    pub fn fitted_to(&self, drawing: Option<Rect>) -> Size {
        let Some(drawing) = drawing.filter(|rect| rect.x1 > 0. && rect.y1 > 0. && rect.is_finite()) else {
            return self.size;
        };
        let side = |fit, own: f64, reach: f64| match fit {
            Fit::Fixed => own,
            Fit::Grows => own.max(reach),
            Fit::Follows => reach,
        };
        Size::new(
            side(self.fits[0], self.size.width, drawing.x1),
            side(self.fits[1], self.size.height, drawing.y1),
        )
    }
}

/// Whether a document has no proportions to keep when it is used as an image.
pub(crate) fn is_elastic(root: Node<'_>) -> bool {
    let is_open = |side| root.attribute(side).is_none_or(|length| length.contains('%'));
    let keeps_view_box = root.attribute("viewBox").is_some()
        && AspectRatio::new(root.attribute("preserveAspectRatio")) != AspectRatio::Stretch;
    !keeps_view_box && (is_open("width") || is_open("height"))
}

/// Of two sides, the one that is less definite follows from the other and the proportions of the `viewBox`.
fn in_proportion(width: Side, height: Side, view_box: Size) -> Size {
    match (width, height) {
        (Side::Pixels(width), Side::Relative(_) | Side::Auto(_)) | (Side::Relative(width), Side::Auto(_)) => {
            Size::new(width, width * view_box.height / view_box.width)
        }
        (Side::Relative(_) | Side::Auto(_), Side::Pixels(height))
        | (Side::Auto(_), Side::Relative(height)) => {
            Size::new(height * view_box.width / view_box.height, height)
        }
        _ => Size::new(width.length(), height.length()),
    }
}
