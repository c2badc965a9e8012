//! The entries of a plan.

use crate::band::PixelBox;
use crate::blend::Merge;
use crate::scene::paint::PaintId;
use crate::scene::path::{Path, Verb};
use crate::scene::{Area, AreaKind};
use crate::{Scene, Smoothing};
use kurbo::{Affine, Rect};

#[derive(Clone, Copy)]
pub(in crate::render) struct Item<'a> {
    pub kind: Kind<'a>,
    pub bounds: PixelBox,
    /// Roughly the work on its geometry, in segments.
    pub weight: u32,
}

#[derive(Clone, Copy)]
pub(in crate::render) enum Kind<'a> {
    Draw {
        placed: Placed<'a>,
        paint: &'a PaintId,
        opacity: f32,
    },
    BeginClip,
    EndClip(Placed<'a>),
    BeginLayer,
    EndLayer(Merge),
    /// The start of a group that turned out not to be needed, or a shape that is hidden.
    Nothing,
}

/// An area of some scene, placed in the slab.
#[derive(Clone, Copy)]
pub(in crate::render) struct Placed<'a> {
    pub scene: &'a Scene,
    pub area: &'a Area,
    /// From the scene's space to pixels, as an index into the plan's frames.
    pub frame: u32,
    /// The innermost exact clip around it, as an index into the plan's clips.
    pub clip: Option<u32>,
    /// How many more clips may cut what is inside them.
    pub cuts_left: u8,
    /// Whether it may reach outside the bounds of its item.
    pub may_leave: bool,
}

impl Item<'_> {
    pub const NOTHING: Self = Self { kind: Kind::Nothing, bounds: PixelBox::NONE, weight: 0 };
}

impl Placed<'_> {
    /// From the area's space to the slab's pixels.
    #[inline(always)]
    pub fn transform(&self, frames: &[Affine]) -> Affine {
        frames[self.frame as usize] * self.scene.transforms[self.area.transform]
    }

    /// The rectangle that it covers, if it is one whose sides run along the axes.
    #[inline]
    pub fn as_rect(&self, transform: Affine) -> Option<Rect> {
        match &self.area.kind {
            AreaKind::Fill(path, _) => self.scene.paths.get(path).as_rect(transform),
            AreaKind::Stroke(path, stroke) => {
                let Path { verbs: [Verb::Move, Verb::Line], points: &[from, to] } =
                    self.scene.paths.get(path)
                else {
                    return None;
                };
                self.scene.strokes[*stroke as usize].rect_along(from, to, transform)
            }
            AreaKind::Union(_) => None,
        }
    }

    /// Whether, as a clip, it can be resolved together with what it clips.
    pub fn is_exact_clip(&self) -> bool {
        self.cuts_left > 0
            && self.area.smoothing == Smoothing::Exact
            && !matches!(self.area.kind, AreaKind::Union(_))
    }

    /// Roughly the work on its geometry, in segments.
    #[inline]
    pub fn weight(&self) -> u32 {
        let segments = match &self.area.kind {
            AreaKind::Fill(path, _) => path.segments(),
            // Two sides and a join, and the stroking itself.
            AreaKind::Stroke(path, _) => 5 * path.segments(),
            AreaKind::Union(outlines) => 8 * outlines.len(),
        };
        segments.min(1 << 30) as u32 + 2
    }
}
