//! Gathers the characters of a `text` element, with the elements that they are in.

use super::case::transform_case;
use super::on_path::Track;
use crate::Error;
use crate::host::Host;
use crate::style::Style;
use crate::style::values::common::Display;
use crate::style::values::text::WhiteSpace;
use crate::xml::Node;
use std::ops::Range;

/// Going so many times from a span to its parent takes about as long as drawing one element.
pub(super) const STEPS_AS_A_NODE: usize = 64;

/// A `text` element, once its white space has been collapsed and its letters' case changed.
pub(super) struct Content<'a> {
    pub text: String,
    /// Where each character starts in `text`, and then its end. SVG's lists count characters.
    pub starts: Vec<usize>,
    /// The `text` element, and then its descendants as they are written.
    pub spans: Vec<Span<'a>>,
    /// They cover the characters, in order.
    pub runs: Vec<Run>,
    /// How deeply its spans are nested.
    pub depth: usize,
}

/// An element.
pub(super) struct Span<'a> {
    pub element: Node<'a>,
    pub style: Style,
    pub parent: Option<usize>,
    /// With those of its descendants.
    pub characters: Range<usize>,
    /// For a `textPath`, its path.
    pub track: Option<Track>,
    /// The `textPath` that it is, or is in.
    pub on_path: Option<usize>,
}

/// Characters that are directly in one span.
pub(super) struct Run {
    pub span: usize,
    pub characters: Range<usize>,
}

impl<'a> Content<'a> {
    pub fn gather(host: &mut dyn Host<'a>, text: Node<'a>, style: &Style) -> Result<Self, Error> {
        let root = Span {
            element: text,
            style: style.clone(),
            parent: None,
            characters: 0..0,
            track: None,
            on_path: None,
        };
        let content =
            Self { text: String::new(), starts: Vec::new(), spans: vec![root], runs: Vec::new(), depth: 0 };
        let mut gatherer = Gatherer { content, ends_in_loose_space: false, is_parted: false };
        // For each open span, the child to come to next.
        let mut open = vec![(0, text.first_child())];
        while let Some((span, next)) = open.pop() {
            let Some(node) = next else {
                gatherer.content.spans[span].characters.end = gatherer.content.starts.len();
                continue;
            };
            open.push((span, node.next_sibling()));
            gatherer.content.depth = gatherer.content.depth.max(open.len());
            host.resources().budget.nodes.spend((open.len() / STEPS_AS_A_NODE) as u64)?;
            if let Some(text) = node.text() {
                gatherer.add_text(text, span, host)?;
            } else if let Some(child) = gatherer.open(node, span, host)? {
                open.push((child, node.first_child().filter(|_| node.svg_name() != "tref")));
            }
        }
        Ok(gatherer.finish())
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn slice(&self, characters: Range<usize>) -> &str {
        &self.text[self.starts[characters.start]..self.starts[characters.end]]
    }

    /// A span, its parent, and so on.
    pub fn lineage(&self, span: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(span), |&span| self.spans[span].parent)
    }

    /// The index of the run that has a character.
    pub fn run_at(&self, character: usize) -> usize {
        self.runs.partition_point(|run| run.characters.end <= character)
    }
}

struct Gatherer<'a> {
    content: Content<'a>,
    /// Whether the last character is a space that vanishes if it stays the last.
    ends_in_loose_space: bool,
    /// Whether letters that are not drawn have come since the last character.
    is_parted: bool,
}

impl<'a> Gatherer<'a> {
    /// Starts a span, unless the element is one that shows no text.
    fn open(
        &mut self,
        element: Node<'a>,
        parent: usize,
        host: &mut dyn Host<'a>,
    ) -> Result<Option<usize>, Error> {
        let spans = &self.content.spans;
        let name = element.svg_name();
        let may_have_path =
            parent == 0 || (spans[parent].parent == Some(0) && spans[parent].element.name() == "a");
        let is_text =
            matches!(name, "tspan" | "a" | "tref" | "altGlyph") || (name == "textPath" && may_have_path);
        if !is_text || !host.is_enabled(element) {
            return Ok(None);
        }
        let style = host.style(element, &spans[parent].style)?;
        if *style.display() == Display::None {
            return Ok(None);
        }
        let track = if name == "textPath" { Track::of(element, &style, host)? } else { None };
        if name == "textPath" && track.is_none() {
            host.resources().report.warn(element, "a <textPath> with no path is skipped");
            self.is_parted = true;
            return Ok(None);
        }
        let index = spans.len();
        let on_path = track.as_ref().map(|_| index).or(spans[parent].on_path);
        let start = self.content.starts.len();
        self.content.spans.push(Span {
            element,
            style,
            parent: Some(parent),
            characters: start..start,
            track,
            on_path,
        });
        // A name with a hyphen is that of a custom element.
        let is_of_svg = |node: &Node<'_>| !node.svg_name().is_empty() && !node.svg_name().contains('-');
        let linked = element.linked().filter(|linked| name == "tref" && is_of_svg(linked));
        for node in linked.into_iter().flat_map(Node::descendants) {
            self.add_text(node.text().unwrap_or_default(), index, host)?;
        }
        Ok(Some(index))
    }

    /// A line of SVG never breaks, so tabs and line ends are spaces even where white space is kept.
    fn add_text(&mut self, text: &str, span: usize, host: &dyn Host<'a>) -> Result<(), Error> {
        /// What a character takes to keep until it is drawn.
        const BYTES_FOR_A_CHARACTER: u64 = 16;
        host.resources().budget.markup_bytes.spend(BYTES_FOR_A_CHARACTER * text.len() as u64 + 1)?;
        let Content { text: all, starts, spans, runs, .. } = &mut self.content;
        let style = &spans[span].style;
        let collapses =
            matches!(style.white_space_collapse(), WhiteSpace::Collapse | WhiteSpace::PreserveBreaks);
        let first = starts.len();
        for character in transform_case(text, all, spans[span].element, style).chars() {
            let is_space = matches!(character, ' ' | '\t' | '\n' | '\r');
            if is_space && collapses && (all.ends_with(' ') && !self.is_parted || all.is_empty()) {
                continue;
            }
            self.ends_in_loose_space = is_space && collapses;
            self.is_parted = false;
            starts.push(all.len());
            all.push(if is_space { ' ' } else { character });
        }
        if starts.len() > first {
            runs.push(Run { span, characters: first..starts.len() });
        }
        Ok(())
    }

    fn finish(self) -> Content<'a> {
        let mut content = self.content;
        if self.ends_in_loose_space {
            content.text.pop();
            content.starts.pop();
            let count = content.starts.len();
            let ranges = content.spans.iter_mut().map(|span| &mut span.characters);
            for range in ranges.chain(content.runs.last_mut().map(|run| &mut run.characters)) {
                *range = range.start.min(count)..range.end.min(count);
            }
            content.runs.retain(|run| !run.characters.is_empty());
        }
        content.starts.push(content.text.len());
        content
    }
}
