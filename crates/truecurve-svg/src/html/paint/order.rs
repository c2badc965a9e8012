//! The order in which the boxes of one layer are painted, by CSS 2 appendix E: the backgrounds of all blocks come
//! first, and then their content.

use super::decoration::is_visible;
use super::frame::snapped;
use super::{Painter, border};
use crate::host::Painted;
use crate::html::boxes::HtmlBox;
use crate::html::layout::{Fragment, Item};
use crate::stack::descend;
use crate::style::values::borders::BackgroundClip;
use crate::style::values::boxes::Positioning;
use crate::{Error, background};
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Fill, Layer, Scene};

/// A fragment, and where its corner is.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a, 'p> {
    pub fragment: &'p Fragment<'a>,
    pub corner: Vec2,
}

impl Placed<'_, '_> {
    /// What its items are measured from.
    pub(super) fn origin(self) -> Vec2 {
        self.corner + self.fragment.content_origin
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Backgrounds,
    Content,
    /// Only the text, as the mask of `background-clip: text`.
    Silhouette,
}

pub(super) fn is_lifted(own: &HtmlBox<'_>) -> bool {
    *own.style.position() != Positioning::Static || own.has_effects() || own.outer_opacity < 1.
}

impl<'a, 'p> Painter<'a, 'p> {
    pub(super) fn own(&self, placed: Placed<'a, 'p>) -> &'p HtmlBox<'a> {
        &self.boxes[placed.fragment.source]
    }

    /// The box that an item is, if it is one.
    pub(super) fn child(&self, parent: Placed<'a, 'p>, item: &Item<'a>) -> Option<Placed<'a, 'p>> {
        let (Item::Block { fragment, offset } | Item::Whole { fragment, offset, .. }) = item else {
            return None;
        };
        let fragment = &self.fragments[*fragment];
        Some(Placed { fragment, corner: parent.origin() + *offset + fragment.shift })
    }

    pub(super) fn paint_own(&mut self, scene: &mut Scene, placed: Placed<'a, 'p>) -> Result<(), Error> {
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

    pub(super) fn paint_items(
        &mut self,
        scene: &mut Scene,
        parent: Placed<'a, 'p>,
        phase: Phase,
    ) -> Result<(), Error> {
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
