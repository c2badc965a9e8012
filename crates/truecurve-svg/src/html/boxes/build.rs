//! Makes the box of an element, with all the boxes in it.

use super::border::{Edge, widths};
use super::markers::Counter;
use super::styled::Styled;
use super::tree::{BoxId, Boxes, Content, Flow, HtmlBox, Marker};
use crate::Error;
use crate::host::Host;
use crate::stack::descend;
use crate::style::Style;
use crate::style::values::common::{Display, Overflow};
use crate::style::values::lines::MarkerPosition;
use crate::xml::Node;

/// The boxes of a `foreignObject`, and which of them is its own.
pub(crate) fn build<'a>(
    host: &mut dyn Host<'a>,
    object: Node<'a>,
    style: &Style,
) -> Result<(Boxes<'a>, BoxId), Error> {
    let mut builder = Builder { host, boxes: Boxes::default(), counter: Counter::FROM_ONE, depth: 0 };
    let object = Styled::object(object, style);
    let children = builder.children(&object)?;
    // The object's own opacity, transform and so on are SVG's business, so its box does not have them.
    let root = builder.anonymous_block(&object, children)?;
    Ok((builder.boxes, root))
}

pub(super) struct Builder<'a, 'h> {
    pub host: &'h mut dyn Host<'a>,
    pub boxes: Boxes<'a>,
    counter: Counter,
    depth: u64,
}

impl<'a> Builder<'a, '_> {
    /// Runs one level of the recursion over elements.
    pub fn nested<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        self.depth += 1;
        self.host.resources().budget.nesting.check(self.depth)?;
        let result = descend(|| work(self))?;
        self.depth -= 1;
        result
    }

    pub fn element_box(&mut self, element: &Styled<'a>) -> Result<BoxId, Error> {
        if let Some(replaced) = self.replaced(element)? {
            return Ok(self.add(element, Content::Replaced(replaced)));
        }
        let marker = match element.display() {
            Display::ListItem => self.counter.mark(element.node, element.style.list_style_type()),
            _ => None,
        };
        let outer_counter = Counter::of(element.node).map(|own| std::mem::replace(&mut self.counter, own));
        let id = self.nested(|builder| builder.container(element, marker))?;
        self.counter = outer_counter.unwrap_or(self.counter);
        Ok(id)
    }

    fn container(&mut self, element: &Styled<'a>, mut marker: Option<Marker>) -> Result<BoxId, Error> {
        let children = self.children(element)?;
        let content = match element.display() {
            Display::Table | Display::InlineTable => return self.table(element, children),
            Display::Flex | Display::InlineFlex => Content::Flex(self.flex_items(element, children)?),
            _ => {
                let inside =
                    marker.take_if(|_| *element.style.list_style_position() == MarkerPosition::Inside);
                match self.flow(element, children, inside)? {
                    // An empty item still has a line, for its marker.
                    Content::Blocks(blocks) if blocks.is_empty() && marker.is_some() => {
                        Content::Lines(Flow::blank_line())
                    }
                    content => content,
                }
            }
        };
        let id = self.add(element, content);
        self.boxes[id].marker = marker;
        Ok(id)
    }

    /// A box round some of an element's children.
    pub fn anonymous_block(
        &mut self,
        parent: &Styled<'a>,
        children: Vec<Styled<'a>>,
    ) -> Result<BoxId, Error> {
        let anonymous = self.anonymous_child(parent);
        let content = self.flow(&anonymous, children, None)?;
        let id = self.add(&anonymous, content);
        self.boxes[id].is_independent = true;
        Ok(id)
    }

    pub fn add(&mut self, element: &Styled<'a>, content: Content<'a>) -> BoxId {
        let is_plain_block = matches!(element.display(), Display::Block | Display::ListItem)
            && matches!(content, Content::Blocks(_) | Content::Lines(_))
            && *element.style.overflow() == Overflow::Visible
            && !element.is_absolute()
            && !element.is_floating();
        self.boxes.add(HtmlBox {
            element: element.node,
            style: element.style.clone(),
            content,
            border: widths(&Edge::all_of(&element.style)),
            has_collapsed_borders: false,
            is_independent: !is_plain_block,
            marker: None,
            outer_opacity: 1.,
        })
    }

    /// Each element is an item, and so is each stretch of text that is not blank.
    fn flex_items(&mut self, container: &Styled<'a>, children: Vec<Styled<'a>>) -> Result<Vec<BoxId>, Error> {
        let is_text = |child: &Styled<'a>| child.is_text() || child.tag() == "br";
        let mut items = Vec::new();
        for run in children.chunk_by(|a, b| is_text(a) && is_text(b)) {
            if !is_text(&run[0]) {
                items.push(self.element_box(&run[0])?);
            } else if !run.iter().all(Styled::is_blank) {
                items.push(self.anonymous_block(container, run.to_vec())?);
            }
        }
        items.iter().for_each(|&item| self.boxes[item].is_independent = true);
        items.sort_by(|&a, &b| self.boxes[a].style.order().total_cmp(self.boxes[b].style.order()));
        Ok(items)
    }
}
