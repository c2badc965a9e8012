//! A box that is positioned or has an effect is lifted out of its parent, and painted as a layer of the nearest
//! such box above it, in the order of `z-index`.

use super::frame::{Frame, snapped};
use super::order::{Phase, Placed, is_lifted};
use super::{Painter, shadow};
use crate::Error;
use crate::geometry::Bounds;
use crate::host::Subject;
use crate::html::layout::{FragmentId, Item};
use crate::stack::descend;
use crate::style::values::boxes::Positioning;
use truecurve::{Affine, Fill, Layer, Point, Rect, Scene};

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

impl<'a, 'p> Painter<'a, 'p> {
    pub fn paint(&mut self, scene: &mut Scene, root: FragmentId, corner: Point) -> Result<(), Error> {
        self.paint_layer(scene, Placed { fragment: &self.fragments[root], corner: corner.to_vec2() })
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
}
