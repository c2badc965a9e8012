//! Fills lines greedily, by the widths that the text has when it is shaped in one piece.

use super::breaks::{self, Break, BreakKind, is_hanging_space};
use super::paragraph::Paragraph;
use super::piece::Piece;
use std::ops::Range;
use std::sync::Arc;

/// So that text fits a width that was measured from it, whatever the order of the sums.
const SLACK: f64 = 1e-7;

/// Measures any stretch of the text between two line feeds.
pub(super) struct Ruler<'a> {
    paragraph: &'a Paragraph,
    bytes: Range<usize>,
    /// For each byte and the end, the advance of all before it.
    reach: Vec<f64>,
}

impl<'a> Ruler<'a> {
    /// `pieces` are those of `bytes`, in reading order.
    pub fn new(paragraph: &'a Paragraph, bytes: Range<usize>, pieces: &[Arc<Piece>]) -> Self {
        let mut reach = vec![0.; bytes.len() + 1];
        let mut x = 0.;
        for piece in pieces {
            for cluster in &piece.clusters {
                let advance = piece.advance_at(cluster, x);
                reach[cluster.bytes.start - bytes.start + 1] += advance;
                x += advance;
            }
        }
        for byte in 0..bytes.len() {
            reach[byte + 1] += reach[byte];
        }
        Self { paragraph, bytes, reach }
    }

    /// The width of a stretch as a line, without the spaces at its end.
    pub fn width(&self, line: Range<usize>) -> f64 {
        let spaces = trailing_spaces(self.paragraph, &line);
        self.advance(line) - self.advance(spaces)
    }

    /// The width of the widest stretch that cannot be broken.
    pub fn narrowest(&self) -> f64 {
        let breaks = breaks::find(self.paragraph, self.bytes.clone());
        let ends = breaks.iter().filter(|at| at.kind != BreakKind::LastResort).map(|at| at.byte);
        let mut start = self.bytes.start;
        let widths =
            ends.chain([self.bytes.end]).map(|end| self.width(std::mem::replace(&mut start, end)..end));
        widths.fold(0., f64::max)
    }

    /// The lines, with their trailing spaces.
    pub fn wrap(&self, max_width: f64) -> Vec<Range<usize>> {
        let fits = |line: Range<usize>| self.width(line) <= max_width + SLACK;
        if fits(self.bytes.clone()) {
            return vec![self.bytes.clone()];
        }
        let mut breaks = breaks::find(self.paragraph, self.bytes.clone());
        breaks.push(Break { byte: self.bytes.end, kind: BreakKind::Usual });
        let mut lines = Vec::new();
        let mut start = self.bytes.start;
        let mut rest = breaks.as_slice();
        while !rest.is_empty() {
            let fitting = rest.iter().take_while(|at| fits(start..at.byte)).count();
            let usual = rest[..fitting].iter().rposition(|at| at.kind == BreakKind::Usual);
            let chosen = usual.unwrap_or(fitting.saturating_sub(1));
            lines.push(start..rest[chosen].byte);
            start = rest[chosen].byte;
            rest = &rest[chosen + 1..];
        }
        lines
    }

    fn advance(&self, bytes: Range<usize>) -> f64 {
        self.reach[bytes.end - self.bytes.start] - self.reach[bytes.start - self.bytes.start]
    }
}

/// The spaces at the end of a line. Gaps and controls may follow them.
pub(super) fn trailing_spaces(paragraph: &Paragraph, line: &Range<usize>) -> Range<usize> {
    let mut end = line.end;
    while end > line.start && paragraph.part_at(end - 1).wrap().is_none() {
        end = paragraph.part_at(end - 1).bytes.start;
    }
    if end > line.start && paragraph.part_at(end - 1).style().is_some_and(|style| !style.spaces_hang) {
        return end..end;
    }
    line.start + paragraph.text[line.start..end].trim_end_matches(is_hanging_space).len()..end
}
