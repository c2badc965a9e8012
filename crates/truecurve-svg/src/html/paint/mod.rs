//! Draws fragments into a scene.
//!
//! The edges of boxes and the tops of lines are rounded to whole CSS pixels, as a browser rounds them.

pub(super) mod border;
mod decoration;
mod frame;
mod layers;
mod order;
mod shadow;
mod text;

pub(super) use frame::Frame;

use super::boxes::Boxes;
use super::layout::Fragments;
use super::typography::Typography;
use crate::host::Host;
use truecurve::Affine;

pub(super) struct Painter<'a, 'p> {
    pub host: &'p mut dyn Host<'a>,
    pub typography: Typography<'p>,
    pub boxes: &'p Boxes<'a>,
    pub fragments: &'p Fragments<'a>,
    /// From CSS pixels to the space of the scene that is being drawn into.
    pub transform: Affine,
}
