//! The HTML in a `foreignObject`.

use crate::Error;
use crate::css::Declaration;
use crate::host::Host;
use crate::style::Style;
use crate::text::Typesetter;
use crate::xml::Node;
use truecurve::{Affine, Rect, Scene};

/// What a browser starts from.
pub(crate) const DEFAULT_SHEET: &str = "@namespace \"http://www.w3.org/1999/xhtml\";";

/// The declarations that an element's attributes stand for, such as `color` on `font`.
pub(crate) fn hints(_element: Node<'_>) -> Vec<Declaration<'_>> {
    Vec::new()
}

/// Draws the background and the content of a `foreignObject` into `rect`, which is under `transform`. Its
/// transform, overflow, opacity, clip path, mask and filter are the caller's business.
pub(crate) fn draw<'a>(
    host: &mut dyn Host<'a>,
    _typesetter: &Typesetter,
    _scene: &mut Scene,
    object: Node<'a>,
    _style: &Style,
    _rect: Rect,
    _transform: Affine,
) -> Result<(), Error> {
    host.resources().report.warn(object, "<foreignObject> is skipped");
    Ok(())
}
