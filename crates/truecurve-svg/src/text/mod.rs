//! `<text>`, and the fonts that a document brings.

use crate::Error;
use crate::geometry::Bounds;
use crate::host::Host;
use crate::resources::Resources;
use crate::style::{Style, Stylesheets};
use crate::xml::Node;
use truecurve::{Affine, Scene};

/// One document's fonts. Text can be drawn from inside other text, in a pattern, so it is only ever shared.
pub(crate) struct Typesetter;

impl Typesetter {
    pub fn new(_sheets: &Stylesheets, _resources: Resources<'_>) -> Result<Self, Error> {
        Ok(Self)
    }

    /// Draws a `text` element whose user space is under `transform`. Its transform, opacity, clip path, mask and
    /// filter are the caller's business.
    pub fn draw<'a>(
        &self,
        host: &mut dyn Host<'a>,
        _scene: &mut Scene,
        text: Node<'a>,
        _style: &Style,
        _transform: Affine,
    ) -> Result<Bounds, Error> {
        host.resources().report.warn(text, "<text> is skipped");
        Ok(Bounds::default())
    }

    /// Fills the glyphs in opaque black, whatever their paint, for a clip path.
    pub fn draw_silhouette<'a>(
        &self,
        host: &mut dyn Host<'a>,
        scene: &mut Scene,
        text: Node<'a>,
        style: &Style,
        transform: Affine,
    ) -> Result<Bounds, Error> {
        self.draw(host, scene, text, style, transform)
    }
}
