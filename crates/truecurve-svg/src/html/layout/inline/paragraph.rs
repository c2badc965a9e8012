//! Hands the text and the boxes of a flow to the text crate to be shaped.

use super::marker::inside_bullet_advance;
use super::strut::Strut;
use crate::Error;
use crate::html::boxes::border::{Edge, widths};
use crate::html::boxes::{BoxId, Flow, InlineKind, Span};
use crate::html::layout::Layouter;
use crate::html::layout::edges::Edges;
use crate::html::typography::is_right_to_left;
use crate::text::{base_direction, bidi};
use std::sync::Arc;
use truecurve_text::line::{Paragraph, Shaped, Side, SpanStyle, Wrap};

/// The widths in a flow that depend on the room that it is given.
#[derive(Clone, PartialEq)]
pub(super) struct Gaps {
    indent: f64,
    /// For each item. It is 0 for text.
    widths: Vec<f64>,
}

pub(crate) struct ShapedFlow {
    pub(super) shaped: Shaped,
    /// For each of the paragraph's spans, the item that it stands for. The indent has none.
    pub(super) items: Vec<Option<usize>>,
    pub(super) root_strut: Strut,
    /// For each of the flow's spans.
    pub(super) struts: Vec<Strut>,
    gaps: Gaps,
}

pub(super) fn span_edges(span: &Span<'_>, whole: f64) -> Edges {
    Edges::of_style(&span.style, widths(&Edge::all_of(&span.style)), whole)
}

/// The margin, border and padding at one end of a span.
fn side_width(span: &Span<'_>, side: Side, whole: f64) -> f64 {
    let is_there = if side == Side::Start { span.is_first } else { span.is_last };
    let edges = span_edges(span, whole);
    match (side == Side::Start) != is_right_to_left(&span.style) {
        _ if !is_there => 0.,
        true => edges.margin().x0 + edges.frame().x0,
        false => edges.margin().x1 + edges.frame().x1,
    }
}

impl<'a> Layouter<'a, '_> {
    /// `whole` is 100 %, and `atomic_width` gives that of the margin box of an item that is a box.
    pub(super) fn gaps(
        &mut self,
        id: BoxId,
        flow: &Flow<'a>,
        whole: f64,
        atomic_width: &mut dyn FnMut(&mut Self, usize, BoxId) -> Result<f64, Error>,
    ) -> Result<Gaps, Error> {
        self.nodes.spend(flow.items.len() as u64)?;
        let mut widths = Vec::with_capacity(flow.items.len());
        for (index, item) in flow.items.iter().enumerate() {
            widths.push(match (&item.kind, item.span) {
                (InlineKind::Atomic(atomic), _) => atomic_width(self, index, *atomic)?,
                (InlineKind::Start, Some(span)) => side_width(&flow.spans[span], Side::Start, whole),
                (InlineKind::End, Some(span)) => side_width(&flow.spans[span], Side::End, whole),
                _ => 0.,
            });
        }
        Ok(Gaps { indent: self.boxes[id].style.text_indent().resolve(whole), widths })
    }

    /// Most flows are only text, and are shaped once however often they are measured.
    pub(super) fn shape(&mut self, id: BoxId, flow: &Flow<'a>, gaps: Gaps) -> Result<Arc<ShapedFlow>, Error> {
        if let Some(known) = self.shaped.get(&id).filter(|known| known.gaps == gaps) {
            return Ok(known.clone());
        }
        let own = &self.boxes[id];
        let root_font = self.typography.span_style(own.element, &own.style)?;
        let root_strut = Strut::new(&own.style, &root_font.metrics());
        let font_of = |span: &Span<'_>| self.typography.span_style(span.element, &span.style);
        let fonts: Vec<SpanStyle> = flow.spans.iter().map(font_of).collect::<Result<_, _>>()?;
        let mut paragraph = Paragraph::new(base_direction(&own.style));
        let mut items = Vec::new();
        if gaps.indent != 0. {
            paragraph.push_gap(gaps.indent, Side::Start);
            items.push(None);
        }
        for (index, (item, &width)) in flow.items.iter().zip(&gaps.widths).enumerate() {
            let font = item.span.map_or(&root_font, |span| &fonts[span]);
            let span = item.span.map(|span| &flow.spans[span]);
            let direction = span.and_then(|span| Some((bidi(&span.style)?, base_direction(&span.style))));
            let last_pushed = match &item.kind {
                InlineKind::Text { text, style, .. } => {
                    let element = span.map_or(own.element, |span| span.element);
                    Some(paragraph.push(text, &self.typography.span_style(element, style)?))
                }
                // The gap gives a line that has nothing else the height of the spans around the break.
                InlineKind::Break => {
                    paragraph.push_gap(0., Side::End);
                    Some(paragraph.push("\n", font))
                }
                // A gap keeps letters from being kerned or joined, so there is none unless it is needed.
                InlineKind::Start => {
                    let is_empty = matches!(flow.items[index + 1].kind, InlineKind::End);
                    direction.into_iter().for_each(|(bidi, direction)| paragraph.push_bidi(bidi, direction));
                    (width != 0. || is_empty).then(|| paragraph.push_gap(width, Side::Start))
                }
                InlineKind::End => {
                    let pushed = (width != 0.).then(|| paragraph.push_gap(width, Side::End));
                    direction.into_iter().for_each(|_| paragraph.pop_bidi());
                    pushed
                }
                InlineKind::Atomic(_) => Some(
                    paragraph.push_box(width, if font.wrap == Wrap::None { Wrap::None } else { Wrap::Words }),
                ),
                InlineKind::Absolute { .. } => Some(paragraph.push_gap(0., Side::End)),
                InlineKind::Bullet(_) => {
                    Some(paragraph.push_gap(inside_bullet_advance(&root_strut, font.size), Side::Start))
                }
            };
            items.resize(last_pushed.map_or(items.len(), |last| last + 1), Some(index));
        }
        let struts = flow
            .spans
            .iter()
            .zip(&fonts)
            .map(|(span, font)| Strut::new(&span.style, &font.metrics()))
            .collect();
        let shaped = self.typography.shape(paragraph, own.element)?;
        let shaped = Arc::new(ShapedFlow { shaped, items, root_strut, struts, gaps });
        self.shaped.insert(id, shaped.clone());
        Ok(shaped)
    }
}
