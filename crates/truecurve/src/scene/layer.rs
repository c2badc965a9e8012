//! Groups that are drawn apart and then put onto what is under them.

use super::Scene;
use peniko::BlendMode;
use std::sync::Arc;

/// How a group is put onto what is under it. See [`Scene::push_layer`].
///
/// ```
/// use truecurve::{Layer, Mix};
///
/// let glaze = Layer::new().opacity(0.5).blend(Mix::Multiply);
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Layer {
    pub(crate) opacity: f32,
    pub(crate) blend: BlendMode,
    pub(crate) masks: Vec<(MaskKind, Arc<Scene>)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum MaskKind {
    Alpha,
    Luminance,
}

impl Layer {
    /// An opaque layer that goes over what is under it.
    pub fn new() -> Self {
        Self { opacity: 1., blend: BlendMode::default(), masks: Vec::new() }
    }

    /// Multiplies the layer's alpha.
    pub fn opacity(self, opacity: f32) -> Self {
        Self { opacity, ..self }
    }

    /// Sets a blend mode of W3C Compositing ([`Mix`](crate::Mix)), a Porter-Duff operator
    /// ([`Compose`](crate::Compose)), or both. An operator such as `SrcIn` also acts where the layer is
    /// empty: put the layer in a clip to bound it.
    pub fn blend(self, blend: impl Into<BlendMode>) -> Self {
        Self { blend: blend.into(), ..self }
    }

    /// Multiplies the layer by the alpha of `mask`, drawn under the transform that the layer is pushed with.
    pub fn alpha_mask(mut self, mask: impl Into<Arc<Scene>>) -> Self {
        self.masks.push((MaskKind::Alpha, mask.into()));
        self
    }

    /// Multiplies the layer by the luminance and the alpha of `mask`, as an SVG mask does.
    pub fn luminance_mask(mut self, mask: impl Into<Arc<Scene>>) -> Self {
        self.masks.push((MaskKind::Luminance, mask.into()));
        self
    }
}

impl Default for Layer {
    fn default() -> Self {
        Self::new()
    }
}
