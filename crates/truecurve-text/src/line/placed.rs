//! One line, with its clusters in the order they are seen.

use super::piece::{Cluster, Piece};
use crate::{FontMetrics, GlyphRun};
use std::ops::Range;
use std::sync::Arc;
use truecurve::Affine;

/// One line of a paragraph. Its left end is at x = 0, and its baseline is y = 0.
#[derive(Debug, Clone)]
pub struct Line {
    pieces: Vec<Arc<Piece>>,
    clusters: Vec<Cluster>,
    extent: Extent,
}

/// Which part of a paragraph a line is.
#[derive(Debug, Clone)]
pub(super) struct Extent {
    pub bytes: Range<usize>,
    /// Where the spaces at its end start.
    pub trimmed_end: usize,
    pub is_right_to_left: bool,
    pub ends_paragraph: bool,
}

impl Line {
    /// `pieces` are from left to right.
    pub(super) fn new(pieces: Vec<Arc<Piece>>, extent: Extent) -> Self {
        let mut clusters = Vec::with_capacity(pieces.iter().map(|piece| piece.clusters.len()).sum());
        let mut x = 0.;
        for (index, piece) in pieces.iter().enumerate() {
            for cluster in &piece.clusters {
                let advance = piece.advance_at(cluster, x);
                clusters.push(Cluster { x, advance, piece: index, ..cluster.clone() });
                x += advance;
            }
        }
        Self { pieces, clusters, extent }
    }

    /// Its clusters, from left to right.
    pub fn clusters(&self) -> &[Cluster] {
        &self.clusters
    }

    /// Its place in [`Paragraph::text`](super::Paragraph::text), without a line feed at its end.
    pub fn bytes(&self) -> Range<usize> {
        self.extent.bytes.clone()
    }

    /// Its length, with any spaces at its end. Spaces at which a line was wrapped are in neither line.
    pub fn advance(&self) -> f64 {
        self.clusters.last().map_or(0., |last| last.x + last.advance)
    }

    /// Its length, without the spaces at its end.
    pub fn width(&self) -> f64 {
        let trailing = self.clusters.iter().filter(|cluster| self.is_trailing_space(cluster));
        self.advance() - trailing.map(|cluster| cluster.advance).sum::<f64>()
    }

    /// The greatest ascent of its fonts.
    pub fn ascent(&self) -> f64 {
        self.all_metrics().map(|metrics| metrics.ascent).fold(0., f64::max)
    }

    /// The greatest descent of its fonts.
    pub fn descent(&self) -> f64 {
        self.all_metrics().map(|metrics| metrics.descent).fold(0., f64::max)
    }

    /// Whether its base direction is from right to left.
    pub fn is_right_to_left(&self) -> bool {
        self.extent.is_right_to_left
    }

    /// Whether a line feed or the end of the text ends it, and not wrapping.
    pub fn ends_paragraph(&self) -> bool {
        self.extent.ends_paragraph
    }

    /// The measures of the font that one of its clusters is drawn in. A box, a gap or a tab has none.
    pub fn metrics(&self, cluster: &Cluster) -> Option<FontMetrics> {
        self.pieces.get(cluster.piece)?.font.as_ref().map(|sized| sized.font.metrics(sized.size))
    }

    /// Justifies the line: shares `extra` between the spaces inside it, if it has any.
    pub fn stretch_spaces(&mut self, extra: f64) {
        let end = self.extent.trimmed_end;
        let stretches = |cluster: &Cluster| cluster.is_space && cluster.bytes.start < end;
        let share = extra / self.clusters.iter().filter(|cluster| stretches(cluster)).count().max(1) as f64;
        let mut x = 0.;
        for cluster in &mut self.clusters {
            cluster.x = x;
            cluster.advance += if stretches(cluster) { share } else { 0. };
            x += cluster.advance;
        }
    }

    /// All its glyphs, to draw or to measure the ink of.
    pub fn run(&self) -> GlyphRun {
        let mut run = GlyphRun::default();
        for cluster in &self.clusters {
            self.add_glyphs(cluster, Affine::translate((cluster.x, 0.)), &mut run);
        }
        run
    }

    /// Adds the glyphs of one of its clusters to a run. `place` says where the left end of the cluster's
    /// baseline goes, and may turn or stretch it.
    pub fn add_glyphs(&self, cluster: &Cluster, place: Affine, run: &mut GlyphRun) {
        if let Some(piece) = self.pieces.get(cluster.piece)
            && let Some(sized) = &piece.font
            && let Some(glyphs) = piece.glyphs.get(cluster.glyphs.clone())
        {
            run.add(&sized.font, sized.size, glyphs.iter().map(|glyph| glyph.moved(place)));
        }
    }

    pub(crate) fn all_metrics(&self) -> impl Iterator<Item = FontMetrics> {
        self.pieces.iter().flat_map(|piece| &piece.font).map(|sized| sized.font.metrics(sized.size))
    }

    fn is_trailing_space(&self, cluster: &Cluster) -> bool {
        let piece = &self.pieces[cluster.piece];
        cluster.bytes.start >= self.extent.trimmed_end && (piece.font.is_some() || piece.tab_stops.is_some())
    }
}
