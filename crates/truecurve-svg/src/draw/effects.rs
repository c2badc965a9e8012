//! What acts on an element as a whole. From the inside out: filters, clip paths, masks, opacity and blending.

use super::clip::Clip;
use super::element::{Kind, Styled};
use super::{Mode, Painter, Place};
use crate::geometry::Bounds;
use crate::host::Subject;
use crate::style::values::common::Blend;
use crate::style::values::paint::Paint;
use crate::{Error, filter};
use truecurve::{Layer, Scene};

/// The clips and the layer that are opened around an element.
struct Groups {
    count: usize,
    /// What is left for the content's own paint to apply.
    opacity: f32,
}

impl<'a> Painter<'a> {
    pub(super) fn with_effects(
        &mut self,
        scene: &mut Scene,
        styled: Styled<'a, '_>,
        place: Place,
    ) -> Result<Bounds, Error> {
        let Styled { element, style, .. } = styled;
        if place.opacity == 1. && !style.has_effects() {
            return self.content(scene, styled, place);
        }
        if self.around.mode == Mode::Paint && place.opacity * style.opacity().0 == 0. {
            return self.measure(styled);
        }
        // These need the content's bounds before they can open, so it is recorded apart.
        let is_painted = self.around.mode == Mode::Paint;
        if (is_painted && (style.filter().0.is_some() || style.mask().0.is_some()))
            || self.clip_needs_bounds(element, style)?
        {
            let mut content = Scene::new();
            let bounds = self.content(&mut content, styled, Place::ORIGIN)?;
            return self.recorded_with_effects(scene, Subject { element, style, content, bounds }, place);
        }
        let groups = self.open_groups(scene, styled, Bounds::default(), self.paints_once(styled), place)?;
        let bounds = self.content(scene, styled, Place { opacity: groups.opacity, ..place })?;
        (0..groups.count).for_each(|_| scene.pop());
        Ok(bounds)
    }

    pub(super) fn recorded_with_effects(
        &mut self,
        scene: &mut Scene,
        subject: Subject<'a, '_>,
        place: Place,
    ) -> Result<Bounds, Error> {
        let Subject { element, style, mut bounds, .. } = subject;
        let is_filtered = self.around.mode == Mode::Paint && style.filter().0.is_some();
        let styled = Styled { element, kind: Kind::Group, style };
        let groups = self.open_groups(scene, styled, bounds, is_filtered, place)?;
        if is_filtered {
            let subject = filter::Subject { element, style, content: subject.content, bounds };
            bounds.ink = filter::draw(self, scene, subject, place.transform, groups.opacity)?;
        } else {
            scene.set_transform(place.transform);
            scene.append(subject.content);
        }
        (0..groups.count).for_each(|_| scene.pop());
        Ok(bounds)
    }

    /// With `takes_opacity`, the content can apply the opacity itself.
    fn open_groups(
        &mut self,
        scene: &mut Scene,
        styled: Styled<'a, '_>,
        bounds: Bounds,
        takes_opacity: bool,
        place: Place,
    ) -> Result<Groups, Error> {
        let Styled { element, kind, style } = styled;
        let mut groups = Groups { count: 0, opacity: place.opacity };
        let mut layer = Layer::new();
        let mut needs_layer = false;
        for clip in self.clips(element, style, bounds)? {
            match clip {
                Clip::Shape(shape) => {
                    self.resources.budget.path_segments.spend(shape.outline.segments())?;
                    shape.push(scene, place.transform);
                    groups.count += 1;
                }
                Clip::Union(shapes) => {
                    layer = layer.alpha_mask(*shapes);
                    needs_layer = true;
                }
            }
        }
        if self.around.mode == Mode::Paint {
            for mask in self.masks(element, style, bounds)? {
                layer = mask.apply_to(layer);
                needs_layer = true;
            }
            let blends = *style.mix_blend_mode() != Blend::Normal;
            self.has_blended |= blends;
            groups.opacity *= style.opacity().0;
            needs_layer |= blends
                || (groups.opacity < 1. && !takes_opacity)
                || (self.source.may_blend && kind.is_container());
            layer = layer.blend(style.mix_blend_mode().mode());
        }
        if needs_layer {
            scene.set_transform(place.transform);
            scene.push_layer(layer.opacity(groups.opacity));
            groups = Groups { count: groups.count + 1, opacity: 1. };
        }
        Ok(groups)
    }

    /// Whether no point gets paint twice, so that opacity can go into the paint and needs no layer. A group of
    /// one element leaves the question to that element.
    fn paints_once(&self, styled: Styled<'a, '_>) -> bool {
        let Styled { element, kind, style } = styled;
        match kind {
            Kind::Shape => {
                (*style.fill() == Paint::None || *style.stroke() == Paint::None)
                    && !super::marker::has_markers(style)
            }
            Kind::Image | Kind::Use | Kind::Switch => true,
            Kind::Group | Kind::Viewport(_) => element.child_elements().nth(1).is_none(),
            Kind::Text | Kind::ForeignObject => false,
        }
    }
}
