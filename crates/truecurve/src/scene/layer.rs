//! Groups that are drawn apart and then put onto what is under them.

pub(crate) use crate::blend::MaskKind;

use super::Scene;
use crate::Error;
use crate::error::{check_color, finite, non_negative};
use kurbo::Vec2;
use peniko::{BlendMode, Color};
use std::sync::Arc;

/// How a group is put onto what is under it. See [`Scene::push_layer`].
///
/// ```
/// use truecurve::{Layer, Mix};
///
/// let glaze = Layer::new().opacity(0.5).blend(Mix::Multiply);
/// ```
///
/// Effects (blurs, shadows and colour matrices) apply in the order that they are added, and before masks
/// and opacity. Their lengths are under the transform that the layer is pushed with. A layer with effects
/// must be ended by [`Scene::pop`].
///
/// ```
/// use truecurve::{Color, Layer, Rect, Scene};
///
/// let mut scene = Scene::new();
/// scene.push_layer(Layer::new().drop_shadow((0., 20.), 2., Color::BLACK.with_alpha(0.4)));
/// scene.fill(&Rect::new(10., 10., 90., 40.), Color::WHITE);
/// scene.pop();
/// assert_eq!(scene.render(100, 100)?.pixel(50, 50), Some([0, 0, 0, 102]));
/// # Ok::<(), truecurve::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Layer {
    pub(crate) opacity: f32,
    pub(crate) blend: BlendMode,
    pub(crate) masks: Vec<(MaskKind, Arc<Scene>)>,
    pub(crate) effects: Vec<Effect>,
}

#[derive(Debug, Clone)]
pub(crate) enum Effect {
    Blur(Vec2),
    Shadow { offset: Vec2, deviation: f64, color: Color },
    Matrix([f32; 20]),
}

/// The scene that a layer with effects was pushed on. It is put aside until the layer is popped, so that
/// what is on the layer makes a scene of its own for the effects to read.
#[derive(Debug, Clone)]
pub(super) struct Outer {
    scene: Scene,
    layer: Layer,
}

impl Layer {
    /// An opaque layer that goes over what is under it.
    pub fn new() -> Self {
        Self { opacity: 1., blend: BlendMode::default(), masks: Vec::new(), effects: Vec::new() }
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

    /// Blurs the layer by a Gaussian with this standard deviation, as CSS's `blur()` does.
    pub fn blur(self, deviation: f64) -> Self {
        self.blur_xy(deviation, deviation)
    }

    /// Blurs the layer by a Gaussian with a standard deviation for each axis.
    pub fn blur_xy(mut self, x: f64, y: f64) -> Self {
        self.effects.push(Effect::Blur(Vec2::new(x, y)));
        self
    }

    /// Puts a shadow under the layer: its alpha, moved, blurred and coloured. The standard deviation is half
    /// the blur radius of a CSS `box-shadow` or a canvas.
    pub fn drop_shadow(mut self, offset: impl Into<Vec2>, deviation: f64, color: Color) -> Self {
        self.effects.push(Effect::Shadow { offset: offset.into(), deviation, color });
        self
    }

    /// Transforms each pixel's colour, as SVG's `feColorMatrix` does in sRGB.
    ///
    /// There is a row of five for each of red, green, blue and alpha: the weights of those four, from 0 to 1
    /// and not premultiplied, and then a constant. A positive constant for alpha also acts where the layer
    /// is empty: put the layer in a clip to bound it.
    pub fn color_matrix(mut self, matrix: [f32; 20]) -> Self {
        self.effects.push(Effect::Matrix(matrix));
        self
    }

    /// Whether drawing on it is the same as drawing without it, for content with no blend modes.
    fn is_plain(&self) -> bool {
        self.opacity == 1. && self.blend == BlendMode::default() && self.masks.is_empty()
    }
}

impl Effect {
    fn check(&self) -> Result<(), Error> {
        match *self {
            Self::Blur(deviation) => {
                non_negative("a blur's deviation", deviation.x)?;
                non_negative("a blur's deviation", deviation.y)
            }
            Self::Shadow { offset, deviation, color } => {
                finite("a shadow's offset", [offset.x, offset.y])?;
                non_negative("a shadow's deviation", deviation)?;
                check_color(color)
            }
            Self::Matrix(matrix) => finite("a colour matrix's value", matrix.map(f64::from)),
        }
    }
}

impl Scene {
    pub(super) fn check_effects_are_closed(&self) -> Result<(), Error> {
        match self.outer {
            Some(_) => {
                Err(Error::Misuse("a layer with a blur, shadow or colour matrix must be ended by `pop`"))
            }
            None => Ok(()),
        }
    }

    /// Puts this scene aside, and goes on with an empty one.
    pub(super) fn open_effects(&mut self, layer: Layer) {
        self.note(layer.effects.iter().try_for_each(Effect::check));
        let Self { transform, smoothing, drawings, .. } = *self;
        let inner = Self { transform, smoothing, drawings, error: self.error.take(), ..Self::default() };
        let scene = std::mem::replace(self, inner);
        self.outer = Some(Box::new(Outer { scene, layer }));
    }

    /// Goes back to the scene that was put aside, and draws this one on it.
    pub(super) fn close_effects(&mut self, Outer { scene, mut layer }: Outer) {
        let content = std::mem::replace(self, scene);
        let Self { transform, smoothing, drawings, .. } = content;
        self.error = content.error.clone();
        if self.error.is_none() {
            let effects = std::mem::take(&mut layer.effects);
            if layer.is_plain() {
                self.append_through(content, &effects);
            } else {
                self.push_layer(layer);
                self.append_through(content, &effects);
                self.pop();
            }
        }
        self.transform = transform;
        self.smoothing = smoothing;
        self.drawings = drawings;
    }
}

impl Default for Layer {
    fn default() -> Self {
        Self::new()
    }
}
