//! CSS backgrounds.

use crate::Error;
use crate::host::{Host, Painted};
use truecurve::{Affine, Scene, Shape};

/// Paints an element's background colour and images inside `outline`. They are laid out in `on.bounds`.
pub(crate) fn draw<'a>(
    _host: &mut dyn Host<'a>,
    scene: &mut Scene,
    on: Painted<'a, '_>,
    outline: &impl Shape,
    transform: Affine,
) -> Result<(), Error> {
    scene.set_transform(transform);
    scene.fill(outline, on.style.resolve(*on.style.background_color()));
    Ok(())
}
