//! The ways in which a layer is put onto what is under it.

use super::colors::{ALPHA, Colors, over, scale};
use super::modes;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use peniko::{BlendMode, Compose, Mix};

/// How a finished layer acts on the surface under it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Merge {
    /// With the layer's opacity.
    Blend(BlendMode, f32),
    /// The layer is not shown: it says how much of the surface is kept.
    Mask(MaskKind),
}

/// What of a mask's pixels counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum MaskKind {
    Alpha,
    Luminance,
}

/// Whether an operator takes away what is under it where there is no source.
pub(crate) fn erases_where_empty(operator: Compose) -> bool {
    use Compose::{Clear, Copy, DestAtop, DestIn, SrcIn, SrcOut};
    matches!(operator, Clear | Copy | SrcIn | DestIn | SrcOut | DestAtop)
}

impl Merge {
    /// Whether it changes what is under the layer even where the layer is empty.
    pub fn acts_everywhere(self) -> bool {
        match self {
            Self::Blend(mode, _) => erases_where_empty(mode.compose),
            Self::Mask(_) => true,
        }
    }

    /// Whether the result is affine in the layer, and in what is under it. Then the mean of the results is the
    /// result of the mean.
    pub fn is_affine(self) -> bool {
        match self {
            Self::Blend(mode, _) => {
                matches!(mode.mix, Mix::Normal | Mix::Multiply | Mix::Screen | Mix::Exclusion)
                    && !matches!(mode.compose, Compose::Plus | Compose::PlusLighter)
            }
            Self::Mask(_) => true,
        }
    }

    /// What `layer` makes of `backdrop`.
    #[inline(always)]
    pub fn apply<S: Simd>(self, layer: Colors<S>, backdrop: Colors<S>) -> Colors<S> {
        let simd = layer[0].token();
        match self {
            Self::Blend(_, opacity) if self.is_source_over() => {
                over(layer, backdrop, f32x16::splat(simd, opacity))
            }
            Self::Blend(mode, opacity) => {
                modes::blend(scale(layer, f32x16::splat(simd, opacity)), backdrop, mode)
            }
            Self::Mask(MaskKind::Alpha) => scale(backdrop, layer[ALPHA]),
            Self::Mask(MaskKind::Luminance) => scale(backdrop, luminance(layer)),
        }
    }

    pub fn is_source_over(self) -> bool {
        matches!(self, Self::Blend(BlendMode { mix: Mix::Normal, compose: Compose::SrcOver }, _))
    }
}

/// With the weights of `luminanceToAlpha` in W3C Filter Effects. The colours are premultiplied, so this is
/// already the luminance times alpha.
#[inline(always)]
fn luminance<S: Simd>([red, green, blue, _]: Colors<S>) -> f32x16<S> {
    red.mul_add(0.2125, green.mul_add(0.7154, blue * 0.0721))
}
