//! Clip paths.

use super::Painter;
use super::element::{Kind, Styled};
use super::shared::{Key, is_in_box_units};
use crate::Error;
use crate::geometry::{Bounds, Outline, unit_box_to};
use crate::style::Style;
use crate::style::values::common::Visibility;
use crate::style::values::shape::ClipPath;
use crate::xml::Node;
use std::sync::Arc;
use truecurve::{Affine, Fill, Rect, Scene, Smoothing};

/// What an element is kept inside, in its user space.
pub(super) enum Clip {
    /// One plain shape, which needs no layer.
    Shape(ClipShape),
    /// Any number of opaque shapes, to be used as a mask.
    Union(Box<Scene>),
}

#[derive(Clone)]
pub(super) struct ClipShape {
    pub outline: Arc<Outline>,
    rule: Fill,
    smoothing: Smoothing,
    transform: Affine,
}

impl ClipShape {
    fn new(outline: Outline, rule: Fill) -> Self {
        Self { outline: outline.into(), rule, smoothing: Smoothing::Exact, transform: Affine::IDENTITY }
    }

    fn nothing() -> Self {
        Self::new(Outline::Rect(Rect::ZERO), Fill::NonZero)
    }

    pub fn push(&self, scene: &mut Scene, outer: Affine) {
        let transform = outer * self.transform;
        if !transform.is_finite() {
            return Self::nothing().push(scene, outer);
        }
        scene.set_transform(transform);
        scene.set_smoothing(self.smoothing);
        self.outline.push_clip(scene, self.rule);
    }
}

fn has_box_units(clip_path: Node<'_>) -> bool {
    is_in_box_units(clip_path.attribute("clipPathUnits"), false)
}

impl<'a> Painter<'a> {
    pub(super) fn clip_needs_bounds(&mut self, element: Node<'a>, style: &Style) -> Result<bool, Error> {
        Ok(match &style.clip_path().0 {
            None => false,
            Some(ClipPath::Shape(..)) => true,
            Some(ClipPath::Element(link)) => match self.referenced(element, link, &["clipPath"]) {
                Some(clip_path) => {
                    has_box_units(clip_path) || self.own_style(clip_path)?.clip_path().0.is_some()
                }
                None => false,
            },
        })
    }

    /// An element's clip path, and those that clip that.
    pub(super) fn clips(
        &mut self,
        mut element: Node<'a>,
        style: &Style,
        bounds: Bounds,
    ) -> Result<Vec<Clip>, Error> {
        let mut clips = Vec::new();
        let mut seen = Vec::new();
        let mut style = style.clone();
        while let Some(value) = &style.clip_path().0 {
            let link = match value {
                ClipPath::Element(link) => link,
                ClipPath::Shape(shape, reference) => {
                    let within = self.reference_box(*reference, bounds).unwrap_or_default();
                    let curves = shape.outline(within).to_curves(self.resources.budget.path_segments.left());
                    clips
                        .push(Clip::Shape(ClipShape::new(Outline::Curves(curves), shape.fill_rule().into())));
                    break;
                }
            };
            let Some(clip_path) = self.referenced(element, link, &["clipPath"]) else { break };
            if seen.contains(&clip_path) || self.open.contains(&clip_path.id) {
                self.report_cycle(clip_path);
                break;
            }
            seen.push(clip_path);
            self.resources.budget.nesting.check(self.around.depth + seen.len() as u64)?;
            self.resources.budget.nodes.spend(1)?;
            element = clip_path;
            style = self.own_style(clip_path)?;
            clips.push(self.clip(clip_path, &style, bounds)?);
        }
        Ok(clips)
    }

    fn clip(&mut self, clip_path: Node<'a>, style: &Style, bounds: Bounds) -> Result<Clip, Error> {
        let styled = Styled { element: clip_path, kind: Kind::Group, style };
        let mut transform = self.own_transform(styled, Some(bounds))?;
        if has_box_units(clip_path) {
            transform *= unit_box_to(bounds.fill.unwrap_or_default());
        }
        let key = Key::new(clip_path, self.around.viewport);
        let only = match self.clip_shapes.get(&key) {
            Some(known) => known.clone(),
            None => self.only_shape(clip_path, style)?,
        };
        self.clip_shapes.insert(key, only.clone());
        Ok(match only {
            Some(shape) => Clip::Shape(ClipShape { transform: transform * shape.transform, ..shape }),
            None => Clip::Union(Box::new(
                self.shared_content(clip_path, transform)?.map(|x| x.under(transform)).unwrap_or_default(),
            )),
        })
    }

    /// The one plain shape that a clip path comes down to, if it does.
    fn only_shape(&mut self, clip_path: Node<'a>, style: &Style) -> Result<Option<ClipShape>, Error> {
        let mut drawn = clip_path.child_elements().filter(|&child| Kind::of(child).is_some());
        let (Some(mut element), None) = (drawn.next(), drawn.next()) else { return Ok(None) };
        let mut style = style.clone();
        let mut transform = Affine::IDENTITY;
        for kind in [Kind::Use, Kind::Shape] {
            if Kind::of(element) != Some(kind) {
                continue;
            }
            let shown = self.style_if_shown(element, kind, &style)?;
            let Some(own) = shown.filter(|own| own.clip_path().0.is_none()) else { return Ok(None) };
            style = own;
            transform *= self.own_transform(Styled { element, kind, style: &style }, None)?;
            if kind == Kind::Use {
                element = element.linked().unwrap_or(element);
            }
        }
        if Kind::of(element) != Some(Kind::Shape) || *style.visibility() == Visibility::Hidden {
            return Ok(None);
        }
        Ok(self.shape_outline(element, &style)?.map(|outline| ClipShape {
            transform,
            smoothing: style.shape_rendering().smoothing(),
            ..ClipShape::new(outline, (*style.clip_rule()).into())
        }))
    }
}
