//! Finds the declarations that win on an element.

use super::sheet::{ROOT_ATTRIBUTE, Sheet};
use super::syntax::{self, Declaration};
use crate::limits::Meter;
use crate::report::Report;
use crate::{Error, Limits};
use simplecss::{AttributeOperator, PseudoClass, Selector, SelectorToken, SelectorTokenizer};
use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use usvg::roxmltree::Node;

/// Matching recurses once for each part of a selector.
const MAX_SELECTOR_LENGTH: usize = 1024;
/// Steps of matching that count as a node. A selector can backtrack without end.
const STEPS_PER_NODE: u64 = 32;

/// Something that an element must have for a selector to match it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Nothing,
    Name(&'a str),
    Class(&'a str),
    Id(&'a str),
}

struct Rule<'a> {
    selector: Selector<'a>,
    specificity: [u8; 3],
    block: usize,
}

pub(super) struct Cascade<'a> {
    rules: HashMap<Key<'a>, Vec<Rule<'a>>>,
    blocks: Vec<Vec<Declaration<'a>>>,
    nodes: Meter,
    steps_left: Cell<u64>,
}

impl<'a> Cascade<'a> {
    pub fn new(sheet: &'a Sheet, limits: &Limits, report: &Report) -> Result<Self, Error> {
        let mut nodes = Meter::new("nodes", limits.nodes);
        let (mut rules, mut blocks) = (HashMap::<_, Vec<_>>::new(), Vec::new());
        for (selectors, block) in &sheet.rules {
            for text in syntax::split(selectors, b',') {
                nodes.spend(1 + text.len() as u64 / 8)?;
                match parse(text) {
                    Some((key, selector)) => {
                        let rule =
                            Rule { specificity: selector.specificity(), selector, block: blocks.len() };
                        rules.entry(key).or_default().push(rule);
                    }
                    None => {
                        let written = text.replace(&format!("[{ROOT_ATTRIBUTE}]"), ":root");
                        report
                            .warn(format!("the CSS selector \"{written}\" is not supported, and is skipped"));
                    }
                }
            }
            nodes.spend(block.len() as u64 / 64)?;
            blocks.push(syntax::declarations(block).collect());
        }
        Ok(Self { rules, blocks, nodes, steps_left: Cell::new(limits.nodes.saturating_mul(STEPS_PER_NODE)) })
    }

    /// The winner for each property, in the order that they take effect. `inline` has no comments.
    pub fn winners<'b>(&'b self, node: Node<'b, '_>, inline: &'b str) -> Result<Vec<Declaration<'b>>, Error> {
        let element = Element { node, steps_left: &self.steps_left };
        let classes = node.attribute("class").unwrap_or_default().split_ascii_whitespace().map(Key::Class);
        let keys = [Key::Nothing, Key::Name(node.tag_name().name())].into_iter();
        let keys = keys.chain(classes).chain(node.attribute("id").map(Key::Id));
        let candidates =
            keys.filter_map(|key| self.rules.get(&key)).flatten().take_while(|_| element.step(1));
        let mut matched: Vec<_> = candidates.filter(|rule| rule.selector.matches(&element)).collect();
        matched.sort_by_key(|rule| (rule.specificity, rule.block));
        let from_rules = matched.iter().flat_map(|rule| &self.blocks[rule.block]).copied();
        let mut winners: Vec<_> =
            from_rules.chain(syntax::declarations(inline)).take_while(|_| element.step(4)).collect();
        if self.steps_left.get() == 0 {
            return Err(self.nodes.refusal());
        }
        winners.sort_by_key(|declaration| declaration.important);
        winners.reverse();
        let mut seen = HashSet::new();
        winners.retain(|declaration| seen.insert(declaration.name));
        winners.reverse();
        Ok(winners)
    }
}

fn parse(text: &str) -> Option<(Key<'_>, Selector<'_>)> {
    if text.len() > MAX_SELECTOR_LENGTH {
        return None;
    }
    let mut key = Key::Nothing;
    for token in SelectorTokenizer::from(text) {
        key = match (token.ok()?, key) {
            (SelectorToken::IdSelector(id), _) => Key::Id(id),
            (SelectorToken::ClassSelector(class), Key::Nothing | Key::Name(_)) => Key::Class(class),
            (SelectorToken::TypeSelector(name), _) => Key::Name(name),
            (
                SelectorToken::DescendantCombinator
                | SelectorToken::ChildCombinator
                | SelectorToken::AdjacentCombinator,
                _,
            ) => Key::Nothing,
            _ => key,
        };
    }
    Some((key, Selector::parse(text)?))
}

#[derive(Clone, Copy)]
struct Element<'a, 'input> {
    node: Node<'a, 'input>,
    steps_left: &'a Cell<u64>,
}

impl Element<'_, '_> {
    /// Spends steps, and says whether any are left.
    fn step(&self, steps: usize) -> bool {
        self.steps_left.set(self.steps_left.get().saturating_sub(steps as u64));
        self.steps_left.get() > 0
    }
}

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.node.parent_element().filter(|_| self.step(1)).map(|node| Self { node, ..*self })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        let mut before = self.node.prev_siblings().skip(1).take_while(|_| self.step(1));
        before.find(Node::is_element).map(|node| Self { node, ..*self })
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        if name == ROOT_ATTRIBUTE {
            return self.node.parent_element().is_none();
        }
        let value = self.node.attribute(name).filter(|value| self.step(1 + value.len() / 16));
        value.is_some_and(|value| match operator {
            AttributeOperator::Contains(word) => value.split_ascii_whitespace().any(|found| found == word),
            operator => operator.matches(value),
        })
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.prev_sibling_element().is_none()
    }
}
