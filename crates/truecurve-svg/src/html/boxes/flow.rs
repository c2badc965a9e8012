//! Sorts the children of a block into blocks and stretches of lines, and collapses their white space.

use super::border::{Edge, widths};
use super::build::Builder;
use super::replaced::is_replaced;
use super::styled::{Role, Styled};
use super::tree::{BoxId, Content, Flow, Inline, InlineKind, Marker, Span};
use crate::Error;
use crate::html::typography::Spaces;
use crate::style::Style;
use crate::style::values::common::Display;
use crate::text::transform_case;

/// The content of one block, while it is gathered.
struct Gathered<'a, 's> {
    container: &'s Styled<'a>,
    blocks: Vec<BoxId>,
    lines: Lines<'a>,
}

/// The lines since the last block.
#[derive(Default)]
struct Lines<'a> {
    flow: Flow<'a>,
    /// The innermost span that has not ended.
    open: Option<usize>,
    /// Whether there is anything that makes a line.
    has_content: bool,
    /// The last character on the line. At its start there is none, and a space is dropped.
    previous: Option<char>,
    /// The item that ends in a space which goes if the line ends there.
    trailing_space: Option<usize>,
}

impl<'a> Builder<'a, '_> {
    pub(super) fn flow(
        &mut self,
        container: &Styled<'a>,
        children: Vec<Styled<'a>>,
        marker: Option<Marker>,
    ) -> Result<Content<'a>, Error> {
        let mut gathered = Gathered { container, blocks: Vec::new(), lines: Lines::default() };
        match marker {
            Some(Marker::Bullet(bullet)) => gathered.lines.add_content(InlineKind::Bullet(bullet), None),
            Some(Marker::Text(text)) => gathered.lines.add_text(&text, container, Spaces::KEPT),
            None => {}
        }
        self.gather(&mut gathered, container, &children)?;
        if gathered.blocks.is_empty() && gathered.lines.has_content {
            return Ok(Content::Lines(gathered.lines.finish()));
        }
        self.end_lines(&mut gathered)?;
        Ok(Content::Blocks(gathered.blocks))
    }

    fn gather(
        &mut self,
        into: &mut Gathered<'a, '_>,
        parent: &Styled<'a>,
        mut children: &[Styled<'a>],
    ) -> Result<(), Error> {
        while let Some(child) = children.first() {
            if !child.is_table_part() {
                self.gather_one(into, child)?;
                children = &children[1..];
                continue;
            }
            let run = children.iter().take_while(|child| child.is_table_part() || child.is_blank());
            let (parts, rest) = children.split_at(run.count());
            let table = self.table(&self.anonymous_child(parent), parts.to_vec())?;
            match into.lines.open {
                Some(_) => into.lines.add_atomic(table),
                None => self.add_block(into, table)?,
            }
            children = rest;
        }
        Ok(())
    }

    fn gather_one(&mut self, into: &mut Gathered<'a, '_>, child: &Styled<'a>) -> Result<(), Error> {
        use Display::{Inline, InlineBlock, InlineFlex, InlineGrid, InlineTable};
        if let Role::Text(text) = &child.role {
            self.host.resources().budget.nodes.spend(text.len() as u64)?;
            into.lines.add_text(text, child, Spaces::of(&child.style));
            return Ok(());
        }
        match child.display() {
            _ if child.tag() == "br" => into.lines.add_break(),
            _ if child.tag() == "wbr" => into.lines.add_text("\u{200B}", child, Spaces::KEPT),
            _ if child.is_absolute() => {
                let id = self.element_box(child)?;
                let is_inline =
                    matches!(child.display(), Inline | InlineBlock | InlineFlex | InlineGrid | InlineTable);
                match into.lines.has_content || into.lines.open.is_some() {
                    true => into.lines.add(InlineKind::Absolute { id, is_inline }),
                    false => into.blocks.push(id),
                }
            }
            _ if child.is_floating() => into.lines.add_atomic(self.element_box(child)?),
            Inline if !is_replaced(child) => {
                into.lines.start(Span {
                    element: child.node,
                    style: child.style.clone(),
                    parent: None,
                    is_first: true,
                    is_last: true,
                });
                self.nested(|builder| {
                    let children = builder.children(child)?;
                    builder.gather(into, child, &children)
                })?;
                into.lines.end();
            }
            Inline | InlineBlock | InlineFlex | InlineGrid | InlineTable => {
                into.lines.add_atomic(self.element_box(child)?)
            }
            _ => {
                let id = self.element_box(child)?;
                self.add_block(into, id)?;
            }
        }
        Ok(())
    }

    /// A block cuts the inline elements that it is in, which go on after it.
    fn add_block(&mut self, into: &mut Gathered<'a, '_>, block: BoxId) -> Result<(), Error> {
        let mut cut = Vec::new();
        while let Some(open) = into.lines.open {
            let span = &mut into.lines.flow.spans[open];
            span.is_last = false;
            cut.push(Span { style: span.style.clone(), is_first: false, is_last: true, ..*span });
            into.lines.end();
        }
        self.host.resources().budget.nodes.spend(cut.len() as u64)?;
        self.end_lines(into)?;
        self.boxes[block].outer_opacity = cut.iter().map(|span| span.style.opacity().0).product();
        into.blocks.push(block);
        cut.into_iter().rev().for_each(|span| into.lines.start(span));
        Ok(())
    }

    /// Wraps the lines so far in a block. Without content they leave nothing but their positioned boxes.
    fn end_lines(&mut self, into: &mut Gathered<'a, '_>) -> Result<(), Error> {
        let lines = std::mem::take(&mut into.lines);
        if lines.has_content {
            let id = self.add(&self.anonymous_child(into.container), Content::Lines(lines.finish()));
            into.blocks.push(id);
            return self.host.resources().budget.nodes.spend(1);
        }
        into.blocks.extend(lines.flow.items.iter().filter_map(|item| match item.kind {
            InlineKind::Absolute { id, .. } => Some(id),
            _ => None,
        }));
        Ok(())
    }
}

impl<'a> Lines<'a> {
    fn add(&mut self, kind: InlineKind) {
        self.flow.items.push(Inline { span: self.open, kind });
    }

    fn add_content(&mut self, kind: InlineKind, last_character: Option<char>) {
        self.add(kind);
        self.has_content = true;
        self.previous = last_character;
        self.trailing_space = None;
    }

    fn add_atomic(&mut self, id: BoxId) {
        self.add_content(InlineKind::Atomic(id), Some('\u{FFFC}'));
    }

    fn add_break(&mut self) {
        self.drop_trailing_space();
        self.add_content(InlineKind::Break, None);
    }

    fn start(&mut self, span: Span<'a>) {
        self.has_content |= span.is_first && has_sides(&span.style);
        self.flow.spans.push(Span { parent: self.open, ..span });
        self.open = Some(self.flow.spans.len() - 1);
        self.add(InlineKind::Start);
    }

    fn end(&mut self) {
        self.add(InlineKind::End);
        self.open = self.open.and_then(|open| self.flow.spans[open].parent);
    }

    fn add_text(&mut self, text: &str, of: &Styled<'a>, spaces: Spaces) {
        if !spaces.keeps_line_feeds {
            return self.add_line_of_text(text, of, spaces);
        }
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.add_break();
            }
            self.add_line_of_text(line, of, spaces);
        }
    }

    fn add_line_of_text(&mut self, text: &str, of: &Styled<'a>, spaces: Spaces) {
        let is_after_space = self.previous.is_none() || self.trailing_space.is_some();
        let kept = if spaces.are_kept { text.replace('\r', "") } else { collapse(text, is_after_space) };
        let Some(last) = kept.chars().next_back() else { return };
        let before = self.previous.map(String::from).unwrap_or_default();
        let text = transform_case(&kept, &before, of.node, &of.style).into_owned();
        self.add_content(
            InlineKind::Text { text, style: of.style.clone(), decorations: of.decorations.clone() },
            Some(last),
        );
        if last == ' ' && !spaces.are_kept {
            self.trailing_space = Some(self.flow.items.len() - 1);
        }
    }

    fn drop_trailing_space(&mut self) {
        if let Some(index) = self.trailing_space.take()
            && let InlineKind::Text { text, .. } = &mut self.flow.items[index].kind
        {
            text.pop();
        }
    }

    fn finish(mut self) -> Flow<'a> {
        self.drop_trailing_space();
        self.flow
    }
}

/// Each run of white space becomes one space, or none if it follows one.
fn collapse(text: &str, mut is_after_space: bool) -> String {
    let mut kept = String::with_capacity(text.len());
    for character in text.chars() {
        let is_space = character.is_ascii_whitespace();
        if !(is_space && is_after_space) {
            kept.push(if is_space { ' ' } else { character });
        }
        is_after_space = is_space;
    }
    kept
}

/// Whether an inline element takes room even when it is empty.
fn has_sides(style: &Style) -> bool {
    let paddings = [style.padding_left(), style.padding_right()];
    paddings.iter().any(|padding| padding.resolve(1.) > 0.) || widths(&Edge::all_of(style)).x_value() > 0.
}
