//! What is kept of the elements that can be asked for by name.

use crate::xml::NodeId;
use truecurve::kurbo::Size;
use truecurve::{Affine, Rect};

/// A drawn element that has an `id`, with what is needed to draw it again alone.
pub(crate) struct Named {
    pub element: NodeId,
    /// On the page.
    pub bounds: Option<Rect>,
    pub(super) parent_to_page: Affine,
    pub(super) viewport: Size,
}
