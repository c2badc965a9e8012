//! Opens and closes the clips and layers of a plan, and leaves out those that would change nothing.

use super::{Context, ExactClip, Item, Kind, Placed, Plan, Turns};
use crate::band::PixelBox;
use crate::blend::Merge;
use crate::scene::layer::MaskKind;
use crate::{Edges, Error, Layer, Scene};
use kurbo::{Affine, Rect};
use std::sync::Arc;

/// A side this close to a line between pixels is on it: the difference is 0.03 of a level.
const ON_THE_GRID: f64 = 1e-4;

pub(super) struct Group<'a> {
    opened: Opened<'a>,
    /// The item that stands for its start.
    first_item: usize,
    outer: Context,
}

enum Opened<'a> {
    /// A clip to whole pixels, which the bounds of what is inside it already express.
    Scissor,
    Clip {
        placed: Placed<'a>,
        /// The rectangle that it is, if it is one.
        rect: Option<Rect>,
    },
    Layer {
        merge: Merge,
        masks: &'a [(MaskKind, Arc<Scene>)],
        /// For the masks.
        to_picture: Affine,
    },
}

impl<'a> Plan<'a> {
    pub(super) fn open_layer(&mut self, layer: &'a Layer, to_picture: Affine) {
        let merge = Merge::Blend(layer.blend, layer.opacity.clamp(0., 1.));
        self.open(Opened::Layer { merge, masks: &layer.masks, to_picture });
    }

    pub(super) fn open_clip(&mut self, placed: Placed<'a>) -> Result<(), Error> {
        let to_pixels = placed.transform(&self.frames);
        let visible = self.context.visible;
        let bounds = self.reach(&placed, to_pixels)?.map_or(PixelBox::NONE, |reach| visible.meet(reach));
        let rect = placed.as_rect(to_pixels);
        let scissor = rect.map(|rect| rect.intersect(visible.rect())).filter(is_on_the_grid);
        if bounds.is_empty() || scissor.is_some() {
            self.open(Opened::Scissor);
            self.context.visible = scissor.map_or(bounds, |rect| bounds.meet(rect.round()));
            return Ok(());
        }
        self.open(Opened::Clip { placed, rect });
        self.context.visible = bounds;
        if placed.is_exact_clip() {
            self.context.clip = Some(self.clips.len() as u32);
            self.context.cuts_left -= u8::from(self.options.edges != Edges::Exact);
            self.clips.push(ExactClip { placed, bounds });
        }
        Ok(())
    }

    /// Closes the innermost group.
    pub(super) fn close(&mut self, recorded: &mut Turns<'a>, depth: usize) -> Result<(), Error> {
        self.add_masks(recorded, depth)?;
        let Some(Group { opened, first_item, outer }) = self.groups.pop() else { return Ok(()) };
        let drawn = std::mem::replace(&mut self.context, outer).drawn;
        match opened {
            Opened::Scissor => self.dissolve(first_item, drawn),
            Opened::Clip { rect: Some(rect), .. } if rect.contains_rect(drawn.rect()) => {
                self.dissolve(first_item, drawn);
            }
            Opened::Clip { placed, .. } => {
                let end = Item { kind: Kind::EndClip(placed), bounds: drawn, weight: placed.weight() };
                self.enclose(first_item, Kind::BeginClip, end);
            }
            Opened::Layer { merge, .. } => self.close_layer(merge, first_item, drawn),
        }
        Ok(())
    }

    fn open(&mut self, opened: Opened<'a>) {
        self.groups.push(Group { opened, first_item: self.items.len(), outer: self.context });
        self.items.push(Item::NOTHING);
        self.context.drawn = PixelBox::NONE;
        self.deepest = self.deepest.max(self.groups.len());
    }

    /// Draws the masks of the innermost group, where it has drawn anything.
    fn add_masks(&mut self, recorded: &mut Turns<'a>, depth: usize) -> Result<(), Error> {
        let Some(&Group { opened: Opened::Layer { masks, to_picture, .. }, .. }) = self.groups.last() else {
            return Ok(());
        };
        self.context.visible = self.context.drawn;
        for (kind, mask) in if self.context.drawn.is_empty() { &[] } else { masks } {
            self.open(Opened::Layer { merge: Merge::Mask(*kind), masks: &[], to_picture });
            self.add_scene(mask, to_picture, recorded, depth + 1)?;
            self.close(recorded, depth)?;
        }
        Ok(())
    }

    fn close_layer(&mut self, merge: Merge, first_item: usize, drawn: PixelBox) {
        // One shape cannot overlap itself, so it can take the layer's opacity.
        if let Merge::Blend(_, layer_opacity) = merge
            && let [Item { kind: Kind::Draw { opacity, .. }, .. }] = &mut self.items[first_item + 1..]
            && merge.is_source_over()
        {
            *opacity *= layer_opacity;
            return self.dissolve(first_item, drawn);
        }
        self.has_blends |= !merge.is_source_over();
        let bounds = if merge.acts_everywhere() { self.context.visible } else { drawn };
        self.enclose(first_item, Kind::BeginLayer, Item { kind: Kind::EndLayer(merge), bounds, weight: 1 });
    }

    /// Leaves what a group has drawn in the group around it.
    fn dissolve(&mut self, first_item: usize, drawn: PixelBox) {
        if drawn.is_empty() {
            self.items.truncate(first_item);
        } else {
            self.context.drawn = self.context.drawn.join(drawn);
        }
    }

    /// Puts what a group has drawn between its two items.
    fn enclose(&mut self, first_item: usize, begin: Kind<'a>, end: Item<'a>) {
        if end.bounds.is_empty() {
            self.items.truncate(first_item);
        } else {
            self.items[first_item] = Item { kind: begin, bounds: end.bounds, weight: 1 };
            self.push(end.kind, end.bounds, end.weight);
        }
    }
}

fn is_on_the_grid(rect: &Rect) -> bool {
    [rect.x0, rect.y0, rect.x1, rect.y1].iter().all(|side| (side - side.round()).abs() < ON_THE_GRID)
}
