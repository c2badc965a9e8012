//! Masks.

use super::Painter;
use super::shared::is_in_box_units;
use crate::geometry::{Bounds, unit_box_to};
use crate::host::Painted;
use crate::style::Style;
use crate::style::values::background::CssImage;
use crate::style::values::common::{ColorSpace, MaskType};
use crate::xml::Node;
use crate::{Error, background, filter};
use truecurve::kurbo::Size;
use truecurve::{Affine, Fill, Layer, Rect, Scene};

pub(super) struct Mask {
    kind: MaskType,
    scene: Scene,
}

impl Mask {
    pub fn apply_to(self, layer: Layer) -> Layer {
        match self.kind {
            MaskType::Alpha => layer.alpha_mask(self.scene),
            MaskType::Luminance => layer.luminance_mask(self.scene),
        }
    }
}

impl<'a> Painter<'a> {
    /// An element's mask, and those that mask that.
    pub(super) fn masks(
        &mut self,
        mut element: Node<'a>,
        style: &Style,
        bounds: Bounds,
    ) -> Result<Vec<Mask>, Error> {
        let mut masks = Vec::new();
        let mut seen = Vec::new();
        let mut style = style.clone();
        while let Some(image) = &style.mask().0 {
            let link = match image {
                CssImage::Link(link) if link.0.starts_with('#') || element.find(&link.0).is_some() => link,
                image => {
                    let mut scene = Scene::new();
                    let on = Painted { element, style: &style, bounds: bounds.stroke.unwrap_or_default() };
                    background::draw_mask(self, &mut scene, on, image)?;
                    masks.push(Mask { kind: MaskType::Alpha, scene });
                    break;
                }
            };
            let Some(mask) = self.referenced(element, link, &["mask"]) else { break };
            if seen.contains(&mask) || self.open.contains(&mask.id) {
                self.report_cycle(mask);
                // Browsers let no mask mask another, so only the first of a cycle is kept.
                masks.truncate(1);
                break;
            }
            seen.push(mask);
            self.resources.budget.nesting.check(self.around.depth + seen.len() as u64)?;
            self.resources.budget.nodes.spend(1)?;
            element = mask;
            style = self.own_style(mask)?;
            masks.push(Mask {
                kind: *style.mask_type(),
                scene: self.mask_scene(mask, &style, bounds.fill.unwrap_or_default())?,
            });
        }
        Ok(masks)
    }

    fn mask_scene(&mut self, mask: Node<'a>, style: &Style, bounds: Rect) -> Result<Scene, Error> {
        let region = match is_in_box_units(mask.attribute("maskUnits"), true) {
            true => unit_box_to(bounds).transform_rect_bbox(region(mask, style, Size::new(1., 1.))),
            false => region(mask, style, self.around.viewport),
        };
        let has_box_content = is_in_box_units(mask.attribute("maskContentUnits"), false);
        let transform = if has_box_content { unit_box_to(bounds) } else { Affine::IDENTITY };
        let mut scene = Scene::new();
        if region.is_zero_area() || !region.is_finite() || !transform.is_finite() {
            return Ok(scene);
        }
        let Some(content) = self.shared_content(mask, transform)? else { return Ok(scene) };
        scene.push_clip(&region, Fill::NonZero);
        if *style.mask_type() == MaskType::Luminance && *style.color_interpolation() == ColorSpace::LinearRgb
        {
            scene.append(filter::to_linear_light(content.under(transform), region));
        } else {
            scene.set_transform(transform);
            scene.append(content.scene);
        }
        Ok(scene)
    }
}

/// A mask's region, where percentages refer to `whole`. By default it is a tenth larger all round.
fn region(mask: Node<'_>, style: &Style, whole: Size) -> Rect {
    let length = |name, whole: f64, default: f64| style.length(mask, name, whole).unwrap_or(default * whole);
    let origin = (length("x", whole.width, -0.1), length("y", whole.height, -0.1));
    Rect::from_origin_size(
        origin,
        (length("width", whole.width, 1.2).max(0.), length("height", whole.height, 1.2).max(0.)),
    )
}
