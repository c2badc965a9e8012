//! One step of an effect, in user space, and what is known of its result.

use super::area::{EVERYWHERE, grow, meet};
use super::blur::REACH;
use super::survey::Survey;
use super::{Grid, Pointwise, Primitive, Space};
use crate::Scene;
use kurbo::{Affine, Rect, Vec2};
use std::sync::Arc;

const FEW_SEGMENTS: usize = 1000;

/// The result of a step.
#[derive(Debug, Clone, Copy)]
pub struct Value {
    pub(super) step: usize,
    pub(super) coloring: Coloring,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Coloring {
    /// Every pixel has this sRGB colour, so the step holds only alpha. It is a quarter of the work, and is
    /// the same in both spaces.
    Flat([f32; 3]),
    Varied(Space),
}

pub(super) enum Op {
    Scene(Content),
    /// Its input in black.
    Alpha,
    Offset(Vec2),
    /// The whole pixels of an offset whose fraction a blur takes.
    WholeOffset(Vec2),
    /// It also moves by the fraction of a pixel that is in `offset`, which costs a blur nothing.
    Blur {
        deviation: Vec2,
        offset: Vec2,
    },
    Pointwise(Box<dyn Pointwise>),
    Primitive(Box<dyn Primitive>),
}

/// A scene that an effect reads.
#[derive(Clone)]
pub(super) struct Content {
    pub scene: Arc<Scene>,
    /// From the scene to user space.
    pub transform: Affine,
    pub survey: Survey,
}

#[derive(Clone, Copy)]
pub(super) struct SceneOnTop {
    /// The step of the scene.
    pub scene: usize,
    pub under: Value,
}

pub(super) struct Step {
    pub op: Op,
    /// Earlier steps.
    pub inputs: Vec<usize>,
    /// The result is cut off at the pixels that this touches.
    pub crop: Rect,
    /// Outside this it is transparent.
    pub extent: Rect,
    /// Whether the crop cuts anything off.
    is_cut: bool,
    /// Whether working it out on a coarser grid gives the mean of its pixels.
    pub is_linear: bool,
    /// Whether it has so few edges that averaging across them changes little, even if it is not linear.
    pub is_simple: bool,
    /// Whether it comes from scenes pixel by pixel, so that it can be moved exactly by drawing them again.
    pub is_redrawable: bool,
    /// Set if it puts a scene over another value in sRGB, as a picture does by itself.
    pub scene_on_top: Option<SceneOnTop>,
}

impl Step {
    pub fn new(op: Op, inputs: Vec<usize>, crop: Rect, earlier: &[Self]) -> Self {
        let read: Vec<&Self> = inputs.iter().map(|&input| &earlier[input]).collect();
        let extents: Vec<Rect> = read.iter().map(|input| input.extent).collect();
        let extent = match &op {
            Op::Scene(content) => content.survey.extent,
            Op::Alpha => extents[0],
            Op::Offset(by) | Op::WholeOffset(by) => extents[0] + *by,
            Op::Blur { deviation, .. } => grow(extents[0], *deviation * REACH),
            Op::Pointwise(pointwise) => pointwise.support(&extents),
            Op::Primitive(_) => EVERYWHERE,
        };
        let is_linear = match &op {
            Op::Scene(content) => !content.survey.depends_on_pixels,
            // A coarse grid has lines on the edges of one crop only.
            Op::Alpha | Op::Blur { .. } => read[0].is_linear && read[0].crop == crop,
            Op::Offset(by) | Op::WholeOffset(by) => {
                read[0].is_linear && read[0].crop == crop && (*by == Vec2::ZERO || crop == EVERYWHERE)
            }
            Op::Pointwise(_) | Op::Primitive(_) => false,
        };
        let is_simple = match &op {
            Op::Scene(content) => is_linear && content.survey.segments <= FEW_SEGMENTS,
            Op::Primitive(_) => false,
            _ => read.iter().all(|input| input.is_simple && input.crop == crop),
        };
        let is_redrawable = match &op {
            Op::Scene(content) => !content.survey.has_effects,
            Op::Alpha | Op::Offset(_) | Op::Pointwise(_) => {
                read.iter().any(|input| input.is_redrawable)
                    && read.iter().all(|input| input.is_redrawable || input.is_flood())
            }
            Op::WholeOffset(_) | Op::Blur { .. } | Op::Primitive(_) => false,
        };
        let is_cut = meet(extent, crop) != meet(extent, EVERYWHERE);
        Self {
            op,
            inputs,
            crop,
            extent: meet(extent, crop),
            is_cut,
            is_linear,
            is_simple,
            is_redrawable,
            scene_on_top: None,
        }
    }

    fn is_flood(&self) -> bool {
        matches!(self.op, Op::Pointwise(_)) && self.inputs.is_empty()
    }

    pub fn moves_pixels(&self) -> bool {
        match self.op {
            Op::Offset(by) | Op::WholeOffset(by) => by != Vec2::ZERO,
            Op::Blur { .. } | Op::Primitive(_) => true,
            Op::Scene(_) | Op::Alpha | Op::Pointwise(_) => false,
        }
    }
}

/// Whether the steps can work on a grid that is turned. Their crop then becomes a clip, on the scenes that
/// go in and on the result, so no step may bring back what should have been cut off in between.
pub(super) fn can_turn(steps: &[Step], grid: Grid) -> bool {
    let crop = steps.last().map_or(EVERYWHERE, |last| last.crop);
    // For each step, whether it has pixels outside the crop that it should not have.
    let mut spills: Vec<bool> = Vec::with_capacity(steps.len());
    for step in steps {
        let reads_spill = step.inputs.iter().any(|&input| spills[input]);
        let fits = match &step.op {
            Op::Primitive(_) => false,
            Op::Blur { deviation, .. } => grid.keeps_axes(*deviation),
            _ => true,
        };
        if !fits || (step.is_cut && step.crop != crop) || (reads_spill && step.moves_pixels()) {
            return false;
        }
        spills.push(reads_spill || (step.is_cut && !matches!(step.op, Op::Scene(_))));
    }
    true
}
