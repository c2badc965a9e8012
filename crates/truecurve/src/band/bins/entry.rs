//! What a band is told of each step.

use crate::band::PixelBox;
use crate::band::upright::{Slice, UprightBox};
use crate::blend::Merge;
use crate::paint::Shade;
use std::ops::Range;

/// What is done with an area, or to the stack of surfaces.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Action {
    /// With a premultiplied colour.
    Fill([f32; 4]),
    Shade(Shade),
    BeginClip,
    /// With whether areas inside it may be relative to it.
    EndClip(bool),
    BeginLayer,
    EndLayer(Merge),
}

impl Action {
    /// `None` unless it paints.
    #[inline(always)]
    pub fn least_alpha(&self) -> Option<f32> {
        match self {
            Self::Fill([.., alpha]) => Some(*alpha),
            Self::Shade(shade) => Some(shade.least_alpha),
            _ => None,
        }
    }

    /// `None` unless it paints with the same alpha at every point.
    #[inline(always)]
    pub fn one_alpha(&self) -> Option<f32> {
        self.least_alpha().filter(|_| !matches!(self, Self::Shade(shade) if !shade.has_one_alpha))
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Step {
    pub action: Action,
    /// Outside this, its edges mean nothing.
    pub bounds: PixelBox,
}

/// A change in coverage from one pixel of a row to the next.
#[derive(Debug, Clone, Copy)]
pub(in crate::band) struct Change {
    pub column: i32,
    pub row: u16,
    pub amount: i16,
}

/// What bounds an area in a band.
#[derive(Debug, Clone)]
pub(in crate::band) enum Border {
    /// Ranges of its bin's lists.
    Listed {
        edges: Range<u32>,
        changes: Range<u32>,
        /// Whether the area was cut to the clips around it, so that its coverage has to be divided by theirs.
        is_relative: bool,
    },
    /// The sides of an [`UprightBox`].
    Box(Slice),
}

/// A step's share of a band.
#[derive(Debug, Clone)]
pub(in crate::band) struct Entry {
    pub step: Step,
    pub border: Border,
    /// The columns that its border can touch. A listed one has one more on the right.
    pub columns: Range<i32>,
}

impl Entry {
    #[inline(always)]
    pub fn upright_box(&self) -> Option<UprightBox> {
        let Border::Box(sides) = self.border else { return None };
        Some(UprightBox { columns: self.columns.clone(), sides })
    }

    #[inline(always)]
    pub fn is_relative(&self) -> bool {
        matches!(self.border, Border::Listed { is_relative: true, .. })
    }

    /// How many columns it can act on.
    pub fn most_columns(&self) -> u64 {
        let is_paint = self.step.action.least_alpha().is_some();
        (if is_paint { self.columns.len() } else { self.step.bounds.columns().len() }) as u64
    }
}
