//! The order in which boxes are painted: CSS 2 appendix E.
//!
//! A box that is positioned or has an effect is lifted out of its parent, and painted as a layer of the nearest
//! such box above it. Within a layer, the backgrounds of all blocks come first, and then their content.

use super::decoration::is_visible;
use super::frame::{Frame, snapped};
use super::{Painter, border, shadow};
use crate::geometry::Bounds;
use crate::host::{Painted, Subject};
use crate::html::boxes::HtmlBox;
use crate::html::layout::{Fragment, FragmentId, Item};
use crate::stack::descend;
use crate::style::values::borders::BackgroundClip;
use crate::style::values::boxes::Positioning;
use crate::{Error, background};
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Fill, Layer, Point, Rect, Scene};

/// A fragment, and where its corner is.
#[derive(Clone, Copy)]
struct Placed<'a, 'p> {
    fragment: &'p Fragment<'a>,
    corner: Vec2,
}

impl Placed<'_, '_> {
    /// What its items are measured from.
    fn origin(self) -> Vec2 {
        self.corner + self.fragment.content_origin
    }
}

/// What a lifted box keeps of those that it was lifted out of.
#[derive(Clone)]
struct Surroundings {
    clips: Vec<Frame>,
    opacity: f32,
}

struct Lifted<'a, 'p> {
    placed: Placed<'a, 'p>,
    around: Surroundings,
    z_index: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Backgrounds,
    Content,
    /// Only the text, as the mask of `background-clip: text`.
    Silhouette,
}

fn is_lifted(own: &HtmlBox<'_>) -> bool {
    *own.style.position() != Positioning::Static || own.has_effects() || own.outer_opacity < 1.
}

impl<'a, 'p> Painter<'a, 'p> {
    pub fn paint(&mut self, scene: &mut Scene, root: FragmentId, corner: Point) -> Result<(), Error> {
        self.paint_layer(scene, Placed { fragment: &self.fragments[root], corner: corner.to_vec2() })
    }

    fn own(&self, placed: Placed<'a, 'p>) -> &'p HtmlBox<'a> {
        &self.boxes[placed.fragment.source]
    }

    /// The box that an item is, if it is one.
    fn child(&self, parent: Placed<'a, 'p>, item: &Item<'a>) -> Option<Placed<'a, 'p>> {
        let (Item::Block { fragment, offset } | Item::Whole { fragment, offset, .. }) = item else {
            return None;
        };
        let fragment = &self.fragments[*fragment];
        Some(Placed { fragment, corner: parent.origin() + *offset + fragment.shift })
    }

    fn paint_layer(&mut self, scene: &mut Scene, placed: Placed<'a, 'p>) -> Result<(), Error> {
        let mut lifted = Vec::new();
        self.lift(placed, &Surroundings { clips: Vec::new(), opacity: 1. }, &mut lifted)?;
        let position = |layer: &Lifted<'a, 'p>| self.own(layer.placed).element.id.index();
        lifted.sort_by(|a, b| a.z_index.total_cmp(&b.z_index).then(position(a).cmp(&position(b))));
        let (below, above) = lifted.split_at(lifted.partition_point(|layer| layer.z_index < 0.));
        self.paint_own(scene, placed)?;
        below.iter().try_for_each(|layer| self.paint_lifted(scene, layer))?;
        self.paint_items(scene, placed, Phase::Backgrounds)?;
        self.paint_items(scene, placed, Phase::Content)?;
        above.iter().try_for_each(|layer| self.paint_lifted(scene, layer))
    }

    /// Finds the boxes in a box that are painted as layers.
    fn lift(
        &mut self,
        parent: Placed<'a, 'p>,
        around: &Surroundings,
        found: &mut Vec<Lifted<'a, 'p>>,
    ) -> Result<(), Error> {
        let nodes = &self.typography.resources.budget.nodes;
        let mut around = around.clone();
        around.clips.extend(self.overflow_clip(parent.fragment, parent.corner));
        let mut outer_opacities = Vec::new();
        for item in parent.fragment.items.iter() {
            match item {
                Item::SpanStart(span) => {
                    outer_opacities.push(around.opacity);
                    around.opacity *= span.style.opacity().0;
                }
                Item::SpanEnd => around.opacity = outer_opacities.pop().unwrap_or(1.),
                _ => {}
            }
            let Some(placed) = self.child(parent, item) else { continue };
            nodes.spend(1 + around.clips.len() as u64)?;
            let own = self.own(placed);
            if is_lifted(own) {
                let passed = if let Item::Whole { opacity, .. } = item { *opacity } else { 1. };
                let opacity = around.opacity * own.outer_opacity * passed;
                let z_index = own.style.z_index().0.filter(|_| *own.style.position() != Positioning::Static);
                found.push(Lifted {
                    placed,
                    around: Surroundings { opacity, ..around.clone() },
                    z_index: z_index.unwrap_or(0.),
                });
            } else {
                descend(|| self.lift(placed, &around, found))??;
            }
        }
        Ok(())
    }

    fn paint_lifted(&mut self, scene: &mut Scene, layer: &Lifted<'a, 'p>) -> Result<(), Error> {
        let Lifted { placed, around, .. } = layer;
        self.prepare(scene);
        around.clips.iter().for_each(|clip| clip.outline().push_clip(scene, Fill::NonZero));
        let is_faded = around.opacity < 1.;
        is_faded.then(|| scene.push_layer(Layer::new().opacity(around.opacity)));
        descend(|| match self.own(*placed).has_effects() {
            true => self.paint_with_effects(scene, *placed),
            false => self.paint_layer(scene, *placed),
        })??;
        (0..around.clips.len() + usize::from(is_faded)).for_each(|_| scene.pop());
        Ok(())
    }

    fn paint_with_effects(&mut self, scene: &mut Scene, placed: Placed<'a, 'p>) -> Result<(), Error> {
        let own = self.own(placed);
        let mut content = Scene::new();
        let transform = std::mem::replace(&mut self.transform, Affine::IDENTITY);
        self.paint_layer(&mut content, placed)?;
        self.transform = transform;
        let mut bounds = Bounds::of(snapped(placed.fragment.size.to_rect() + placed.corner));
        if own.style.filter().0.is_some() {
            bounds.ink = Some(self.ink(placed)?);
        }
        self.host.draw_with_effects(
            scene,
            Subject { element: own.element, style: &own.style, content, bounds },
            transform,
        )
    }

    /// A box that holds what a fragment paints, with some room to spare.
    fn ink(&mut self, placed: Placed<'a, 'p>) -> Result<Rect, Error> {
        self.typography.resources.budget.nodes.spend(placed.fragment.items.len() as u64)?;
        let rect = placed.fragment.size.to_rect() + placed.corner;
        let shadows = shadow::shadows(&self.own(placed).style);
        let mut ink = shadows.fold(rect, |ink, cast| ink.union(shadow::extent(cast, rect)));
        for item in placed.fragment.items.iter() {
            let inner = match (item, self.child(placed, item)) {
                (_, Some(child)) => descend(|| self.ink(child))??,
                (Item::Text(run), _) => {
                    let em = run.style.font_size().0;
                    Rect::new(-em, -2. * em, run.line.advance() + em, em)
                        + run.origin.to_vec2()
                        + placed.origin()
                }
                (Item::SpanStart(span), _) => span.frame + placed.origin(),
                (Item::Bullet { rect, .. }, _) => *rect + placed.origin(),
                _ => continue,
            };
            ink = ink.union(inner);
        }
        Ok(ink)
    }

    fn paint_own(&mut self, scene: &mut Scene, placed: Placed<'a, 'p>) -> Result<(), Error> {
        self.decorate_box(scene, placed.fragment, placed.corner)?;
        let own = self.own(placed);
        if own.style.background_clip().0.last() == Some(&BackgroundClip::Text) {
            let on = Painted {
                element: own.element,
                style: &own.style,
                bounds: placed.fragment.frame + placed.corner,
            };
            self.paint_through_text(scene, on, placed, &placed.fragment.items)?;
        }
        Ok(())
    }

    /// Paints a background only where the text of some items is.
    fn paint_through_text(
        &mut self,
        scene: &mut Scene,
        on: Painted<'a, '_>,
        parent: Placed<'a, 'p>,
        items: &[Item<'a>],
    ) -> Result<(), Error> {
        self.typography.resources.budget.nodes.spend(items.len() as u64)?;
        let mut mask = Scene::new();
        items.iter().try_for_each(|item| self.paint_item(&mut mask, parent, item, Phase::Silhouette))?;
        scene.set_transform(Affine::IDENTITY);
        scene.push_layer(Layer::new().alpha_mask(mask));
        background::draw(self.host, scene, on, &on.bounds, self.transform)?;
        scene.pop();
        Ok(())
    }

    fn paint_items(&mut self, scene: &mut Scene, parent: Placed<'a, 'p>, phase: Phase) -> Result<(), Error> {
        let items = &parent.fragment.items;
        if phase == Phase::Content {
            self.draw_replaced(scene, parent.fragment, parent.corner)?;
        } else if phase == Phase::Backgrounds && !items.iter().any(|item| matches!(item, Item::Block { .. }))
        {
            return Ok(());
        }
        let clip = self.overflow_clip(parent.fragment, parent.corner);
        self.prepare(scene);
        clip.iter().for_each(|clip| clip.outline().push_clip(scene, Fill::NonZero));
        // For each span that is open, whether it has a layer.
        let mut layers = Vec::new();
        for (index, item) in items.iter().enumerate() {
            match item {
                Item::SpanStart(span) if phase == Phase::Content => {
                    let opacity = span.style.opacity().0;
                    layers.push(
                        (opacity < 1.).then(|| scene.push_layer(Layer::new().opacity(opacity))).is_some(),
                    );
                    self.decorate_span(scene, span, parent.origin())?;
                    if span.style.background_clip().0.last() == Some(&BackgroundClip::Text) {
                        let on = Painted {
                            element: span.element,
                            style: &span.style,
                            bounds: span.frame + parent.origin(),
                        };
                        self.paint_through_text(scene, on, parent, inside_span(&items[index + 1..]))?;
                    }
                }
                Item::SpanEnd if layers.pop() == Some(true) => scene.pop(),
                _ => self.paint_item(scene, parent, item, phase)?,
            }
        }
        clip.iter().for_each(|_| scene.pop());
        Ok(())
    }

    fn paint_item(
        &mut self,
        scene: &mut Scene,
        parent: Placed<'a, 'p>,
        item: &Item<'a>,
        phase: Phase,
    ) -> Result<(), Error> {
        if let Some(child) = self.child(parent, item) {
            return descend(|| self.paint_child(scene, child, matches!(item, Item::Whole { .. }), phase))?;
        }
        let origin = parent.origin();
        match (item, phase) {
            (Item::Text(run), Phase::Content | Phase::Silhouette) => {
                self.draw_text(scene, run, self.own(parent).element, origin, phase == Phase::Silhouette)?;
            }
            (Item::Bullet { bullet, rect, style }, Phase::Content) => {
                self.draw_bullet(scene, *bullet, *rect + origin, style)
            }
            (Item::Backdrop { element, style, rect }, Phase::Backgrounds) if is_visible(style) => {
                let bounds = snapped(*rect + origin);
                background::draw(
                    self.host,
                    scene,
                    Painted { element: *element, style, bounds },
                    &bounds,
                    self.transform,
                )?;
            }
            (Item::Rule { rect, edge, is_vertical }, Phase::Backgrounds)
                if is_visible(&self.own(parent).style) =>
            {
                self.prepare(scene);
                border::draw_rule(scene, *rect + origin, *edge, *is_vertical);
            }
            _ => {}
        }
        Ok(())
    }

    fn paint_child(
        &mut self,
        scene: &mut Scene,
        child: Placed<'a, 'p>,
        is_whole: bool,
        phase: Phase,
    ) -> Result<(), Error> {
        match phase {
            Phase::Silhouette => self.paint_items(scene, child, phase),
            _ if is_lifted(self.own(child)) => Ok(()),
            Phase::Backgrounds if is_whole => Ok(()),
            Phase::Backgrounds => {
                self.paint_own(scene, child)?;
                self.paint_items(scene, child, phase)
            }
            Phase::Content => {
                if is_whole {
                    self.paint_child(scene, child, false, Phase::Backgrounds)?;
                }
                self.paint_items(scene, child, phase)
            }
        }
    }
}

/// The items up to the end of a span that has just started.
fn inside_span<'a, 'i>(items: &'i [Item<'a>]) -> &'i [Item<'a>] {
    let mut depth = 1;
    let inside = items.iter().take_while(|item| {
        depth += i32::from(matches!(item, Item::SpanStart(_))) - i32::from(matches!(item, Item::SpanEnd));
        depth > 0
    });
    &items[..inside.count()]
}
