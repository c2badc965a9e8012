//! Shaped text, before it has a place on a line.

use crate::{Font, Glyph};
use std::ops::Range;

/// The least part of a [`Line`](super::Line): a letter with its marks, a ligature, a box or a gap.
#[derive(Debug, Clone, PartialEq)]
pub struct Cluster {
    /// The number of the span that it starts in.
    pub span: usize,
    /// Its place in [`Paragraph::text`](super::Paragraph::text).
    pub bytes: Range<usize>,
    /// Its left side, from that of the line.
    pub x: f64,
    /// Its width, with any letter and word spacing.
    pub advance: f64,
    /// The part of its advance that is letter spacing, on its right.
    pub letter_spacing: f64,
    /// Whether it is in a stretch that reads from right to left.
    pub is_right_to_left: bool,
    pub(super) is_space: bool,
    /// Its piece in the line, and its glyphs in that piece.
    pub(super) piece: usize,
    pub(super) glyphs: Range<usize>,
}

impl Cluster {
    pub(super) fn new(span: usize, bytes: Range<usize>, advance: f64, is_right_to_left: bool) -> Self {
        Self {
            span,
            bytes,
            x: 0.,
            advance,
            letter_spacing: 0.,
            is_right_to_left,
            is_space: false,
            piece: 0,
            glyphs: 0..0,
        }
    }
}

/// A shaped item, or the part of one that is on a line.
#[derive(Debug, Clone)]
pub(super) struct Piece {
    /// Nothing for a box, a gap or a tab.
    pub font: Option<SizedFont>,
    /// From left to right, and not yet given an x.
    pub clusters: Vec<Cluster>,
    /// Each relative to its cluster.
    pub glyphs: Vec<Glyph>,
    /// For a tab, the distance between the stops.
    pub tab_stops: Option<f64>,
}

#[derive(Debug, Clone)]
pub(super) struct SizedFont {
    pub font: Font,
    pub size: f64,
}

impl Piece {
    /// The advance of one of its clusters, if that starts `x` from the start of the line.
    pub fn advance_at(&self, cluster: &Cluster, x: f64) -> f64 {
        match self.tab_stops {
            // A tab that starts on a stop, give or take rounding, goes to the next.
            Some(stops) if stops > 0. => ((x / stops + 1e-9).floor() + 1.) * stops - x,
            _ => cluster.advance,
        }
    }
}
