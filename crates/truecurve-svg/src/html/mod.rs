//! The HTML in a `foreignObject`: `boxes` makes boxes of its elements, `layout` places them, and `paint` draws.
//!
//! Where CSS leaves a choice, or a browser rounds, this does as Chromium does. The tools that write such labels
//! measure them in a browser, and size the shapes around them to fit.

mod boxes;
mod hints;
mod layout;
mod page_box;
mod paint;
mod typography;

pub(crate) use hints::hints;
pub(crate) use page_box::PageBox;

use crate::Error;
use crate::background;
use crate::host::{Host, Painted};
use crate::style::Style;
use crate::style::values::common::Visibility;
use crate::text::Typesetter;
use crate::xml::Node;
use truecurve::{Affine, Rect, Scene};
use typography::Typography;

/// What a browser starts from.
pub(crate) const DEFAULT_SHEET: &str = include_str!("defaults.css");

/// Draws the background and the content of a `foreignObject` into `rect`, which is under `transform`. Its
/// transform, overflow, opacity, clip path, mask and filter are the caller's business.
pub(crate) fn draw<'a>(
    host: &mut dyn Host<'a>,
    typesetter: &Typesetter,
    scene: &mut Scene,
    object: Node<'a>,
    style: &Style,
    rect: Rect,
    transform: Affine,
) -> Result<(), Error> {
    if *style.visibility() == Visibility::Visible {
        background::draw(host, scene, Painted { element: object, style, bounds: rect }, &rect, transform)?;
    }
    let typography = Typography { typesetter, resources: host.resources() };
    let (boxes, root) = boxes::build(host, object, &style.for_html())?;
    let (fragments, root) = layout::lay_out(&boxes, root, rect.size(), typography)?;
    let mut painter = paint::Painter { host, typography, boxes: &boxes, fragments: &fragments, transform };
    painter.paint(scene, root, rect.origin())
}
