//! Clip paths and masks.

use super::shape::{Outline, fill_rule};
use super::{Painter, affine, prepare, rect};
use crate::{Error, filter};
use std::iter::successors;
use truecurve::{Affine, Fill, Layer, Scene};
use usvg::{ClipPath, Group, Node};

pub(super) enum Mask {
    Alpha(Scene),
    Luminance(Scene),
}

impl Mask {
    pub fn apply_to(self, layer: Layer) -> Layer {
        match self {
            Self::Alpha(scene) => layer.alpha_mask(scene),
            Self::Luminance(scene) => layer.luminance_mask(scene),
        }
    }
}

impl Painter<'_> {
    /// Applies a clip path, and those that clip it. One plain shape is pushed as a clip, which needs no
    /// layer; any other is added to `masks`. Returns how many clips were pushed.
    pub(super) fn clip(
        &mut self,
        scene: &mut Scene,
        first: Option<&ClipPath>,
        transform: Affine,
        masks: &mut Vec<Mask>,
    ) -> Result<usize, Error> {
        let mut pushed = 0;
        for clip in successors(first, |clip| clip.clip_path()) {
            let Some((path, inner)) = only_shape(clip.root(), affine(clip.transform())) else {
                let mut mask = Scene::new();
                mask.set_transform(affine(clip.transform()));
                mask.append(self.shared(clip.root())?);
                masks.push(Mask::Alpha(mask));
                continue;
            };
            prepare(scene, transform * inner, path.rendering_mode());
            self.with_outline(path, |_, outline| {
                match outline {
                    Outline::Circle(circle) => scene.push_clip(&circle, Fill::NonZero),
                    Outline::Path(curves) => scene.push_clip(curves, fill_rule(path)),
                }
                Ok(())
            })?;
            pushed += 1;
        }
        Ok(pushed)
    }

    /// Adds a mask, and those that mask it.
    pub(super) fn mask(&mut self, first: Option<&usvg::Mask>, masks: &mut Vec<Mask>) -> Result<(), Error> {
        for mask in successors(first, |mask| mask.mask()) {
            let before = self.filters;
            let (region, content) = (rect(mask.rect().to_rect()), self.shared(mask.root())?);
            let is_luminance = mask.kind() == usvg::MaskType::Luminance;
            let mut scene = Scene::new();
            scene.push_clip(&region, Fill::NonZero);
            if is_luminance && mask.color_interpolation() == usvg::ColorInterpolation::LinearRGB {
                let source = filter::Source {
                    scene: content,
                    extent: Some(region),
                    has_filters: self.filters > before,
                };
                self.filters += 1;
                filter::add(&mut scene, Affine::IDENTITY, filter::Graph::to_linear(region), source, 1.);
            } else {
                scene.append(content);
            }
            masks.push(if is_luminance { Mask::Luminance(scene) } else { Mask::Alpha(scene) });
        }
        Ok(())
    }
}

/// The one shape that a group comes down to, with its transform.
fn only_shape(mut group: &Group, mut transform: Affine) -> Option<(&usvg::Path, Affine)> {
    loop {
        match group.children() {
            [Node::Path(path)] if path.is_visible() && transform.is_finite() => {
                return Some((path, transform));
            }
            [Node::Group(inner)] if inner.clip_path().is_none() => {
                (group, transform) = (inner, transform * affine(inner.transform()));
            }
            _ => return None,
        }
    }
}
