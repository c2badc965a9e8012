//! The outlines of clips, kept so that what is drawn across a clip's edge can be cut to it.
//!
//! Multiplying two coverages is wrong where both edges pass through one pixel: a disc clipped by itself
//! would get a quarter where it should get a half. Resolving the two together gives the true overlap.

use crate::outline::curve::union;
use crate::outline::segments::Sink;
use crate::outline::{Contours, Region};
use crate::scene::path::NOWHERE;
use kurbo::Rect;

/// Pieces are passed over this many at a time.
const BLOCK: usize = 32;

#[derive(Default)]
pub(super) struct ClipOutline {
    contours: Contours,
    /// Around each block of each contour.
    blocks: Vec<Rect>,
    /// The clip around this one.
    pub outer: Option<u32>,
}

impl ClipOutline {
    pub fn new(contours: &Contours, outer: Option<u32>) -> Self {
        let blocks = contours
            .contours
            .iter()
            .flat_map(|contour| contours.pieces[contour.pieces.clone()].chunks(BLOCK));
        let blocks =
            blocks.map(|block| block.iter().fold(NOWHERE, |all, piece| union(all, piece.bounds()))).collect();
        Self { contours: contours.clone(), blocks, outer }
    }

    /// Whether its edge may pass through `view`.
    pub fn crosses(&self, view: Rect) -> bool {
        let Contours { contours, pieces, .. } = &self.contours;
        let blocks = contours.iter().flat_map(|contour| pieces[contour.pieces.clone()].chunks(BLOCK));
        blocks
            .zip(&self.blocks)
            .any(|(block, bounds)| bounds.overlaps(view) && block.iter().any(|p| p.bounds().overlaps(view)))
    }

    /// Adds the clip to `area`, as one region.
    pub fn add_to(&self, area: &mut Contours) {
        let Some(&Region { rule, .. }) = self.contours.regions.first() else { return };
        area.begin_region(Region { rule, is_clip: true }, true);
        let mut bounds = self.blocks.iter();
        for contour in &self.contours.contours {
            let pieces = &self.contours.pieces[contour.pieces.clone()];
            area.begin(pieces[0].points[0]);
            for (block, &bounds) in pieces.chunks(BLOCK).zip(&mut bounds) {
                let sides = area.sides_beyond(bounds);
                if sides != 0 {
                    area.skip(sides, block[block.len() - 1].points[3]);
                    continue;
                }
                for piece in block {
                    if piece.is_line() {
                        area.line(piece.points[0], piece.points[3])
                    } else {
                        area.cubic(piece.points)
                    }
                }
            }
            area.end(true);
        }
    }
}
