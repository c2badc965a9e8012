//! Finds the rules that match an element, trying only those that name its id, a class of it, or its type.

use super::selector::{Key, Matcher, Selector, Specificity};
use super::{Origin, Sheet};
use crate::xml::{Node, Tree};
use std::collections::HashMap;

/// A selector of a rule. The order of the fields is that of the cascade, the weakest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Match {
    pub origin: Origin,
    pub layer_rank: u32,
    specificity: Specificity,
    /// An index into the sheet's rules.
    pub rule: u32,
    selector: u32,
}

#[derive(Debug, Default)]
pub(crate) struct RuleIndex {
    by_id: HashMap<Box<str>, Vec<Match>>,
    by_class: HashMap<Box<str>, Vec<Match>>,
    /// By the tree's number for the name of the element, or of an attribute that it must have.
    by_type: HashMap<usize, Vec<Match>>,
    by_attribute: HashMap<usize, Vec<Match>>,
    /// Whether `by_type` has anything for each of the tree's names, which spares most elements a look-up.
    has_type_rules: Vec<bool>,
    for_all: Vec<Match>,
    /// Whether any rule is for `::before` or `::after`.
    pub has_pseudo_elements: bool,
}

impl RuleIndex {
    pub fn new(sheet: &Sheet, tree: &Tree) -> Self {
        let names: HashMap<&str, usize> = tree.names().enumerate().map(|(id, name)| (name, id)).collect();
        let ranks = sheet.layer_ranks();
        let mut index = Self::default();
        for (rule_number, rule) in sheet.rules.iter().enumerate() {
            for (selector_number, selector) in rule.selectors.iter().enumerate() {
                index.has_pseudo_elements |= selector.pseudo_element().is_some();
                let Some(list) = index.list_for(selector, &names) else { continue };
                list.push(Match {
                    origin: rule.origin,
                    layer_rank: ranks[rule.layer],
                    specificity: selector.specificity,
                    rule: rule_number as u32,
                    selector: selector_number as u32,
                });
            }
        }
        index.has_type_rules = (0..names.len()).map(|name| index.by_type.contains_key(&name)).collect();
        index
    }

    /// Where a selector is filed. It is nowhere if the tree lacks what its subject must have.
    fn list_for(&mut self, selector: &Selector, names: &HashMap<&str, usize>) -> Option<&mut Vec<Match>> {
        Some(match selector.key()? {
            Key::Id(id) => self.by_id.entry(id.into()).or_default(),
            Key::Class(class) => self.by_class.entry(class.into()).or_default(),
            Key::Name(name) => self.by_type.entry(*names.get(name)?).or_default(),
            Key::Attribute(name) => self.by_attribute.entry(*names.get(name)?).or_default(),
            Key::Anything => &mut self.for_all,
        })
    }

    /// Fills `found` with what matches the element, the weakest first.
    pub fn find(&self, sheet: &Sheet, element: Node<'_>, matcher: &mut Matcher, found: &mut Vec<Match>) {
        found.clear();
        let mut try_all = |candidates: Option<&Vec<Match>>| {
            for candidate in candidates.into_iter().flatten() {
                if matcher.steps_left == 0 {
                    break;
                }
                let selector = &sheet.rules[candidate.rule as usize].selectors[candidate.selector as usize];
                let is_for_subject =
                    matcher.pseudo_element.is_none() || matcher.pseudo_element == selector.pseudo_element();
                found.extend((is_for_subject && matcher.matches(selector, element)).then_some(candidate));
            }
        };
        try_all(Some(&self.for_all));
        if self.has_type_rules.get(element.name_id().index()) == Some(&true) {
            try_all(self.by_type.get(&element.name_id().index()));
        }
        if !self.by_id.is_empty() {
            try_all(element.attribute("id").and_then(|id| self.by_id.get(id)));
        }
        if !self.by_class.is_empty() {
            let classes = element.attribute("class").unwrap_or_default().split_ascii_whitespace();
            classes.for_each(|class| try_all(self.by_class.get(class)));
        }
        if !self.by_attribute.is_empty() {
            element
                .attributes()
                .for_each(|attribute| try_all(self.by_attribute.get(&attribute.name_id.index())));
        }
        found.sort();
        found.dedup_by_key(|found| found.rule);
    }
}
