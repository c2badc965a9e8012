//! Whether an element matches a selector.
//!
//! Compounds are tried from right to left. A failure says how far it reaches, as in the browsers, so that a
//! selector of many descendant combinators does not try every choice of ancestors.

use super::{AttributeTest, Combinator, Compound, Nth, Pseudo, Selector, Siblings, Test};
use crate::xml::{NameId, Node, NodeId};
use std::collections::HashMap;
use std::iter::successors;

/// The selectors of a large sheet do not stay in the cache.
const STEPS_TO_FETCH_A_SELECTOR: u64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Matches,
    Fails,
    /// No earlier sibling can do better.
    FailsForSiblings,
    /// No ancestor can do better either.
    FailsForAll,
}

/// An element's place among its siblings, from 1: from the start, and from the end.
#[derive(Clone, Copy, Default)]
struct Place {
    among_all: [u32; 2],
    among_type: [u32; 2],
}

/// Matches selectors in one tree, and counts the work.
#[derive(Default)]
pub(crate) struct Matcher {
    /// Tests of one element that may still be made. At zero, nothing matches.
    pub steps_left: u64,
    /// Which of the element's pseudo-elements is asked about, if not the element itself.
    pub pseudo_element: Option<Pseudo>,
    /// An element that is taken to have no parent and no siblings.
    pub shadow_root: Option<NodeId>,
    anchor: Option<NodeId>,
    /// Of every node, once a selector has asked.
    places: Vec<Place>,
}

impl Matcher {
    pub fn matches(&mut self, selector: &Selector, element: Node<'_>) -> bool {
        self.steps_left = self.steps_left.saturating_sub(STEPS_TO_FETCH_A_SELECTOR);
        self.compounds(&selector.compounds, element) == Outcome::Matches
    }

    fn matches_any(&mut self, list: &[Selector], element: Node<'_>) -> bool {
        list.iter().any(|selector| self.matches(selector, element))
    }

    fn compounds<'t>(&mut self, compounds: &[Compound], element: Node<'t>) -> Outcome {
        let Some((last, before)) = compounds.split_last() else { return Outcome::Matches };
        self.steps_left =
            self.steps_left.saturating_sub(last.tests.len().max(1) as u64 * search_cost(element));
        if self.steps_left == 0 {
            return Outcome::FailsForAll;
        }
        if !last.tests.iter().all(|test| self.passes(test, element)) {
            return Outcome::Fails;
        }
        if before.is_empty() {
            return Outcome::Matches;
        }
        let shadow_root = self.shadow_root;
        let parent_of = |node: &Node<'t>| node.parent().filter(|_| Some(node.id) != shadow_root);
        match last.combinator {
            _ if Some(element.id) == shadow_root => Outcome::FailsForAll,
            Combinator::Child => match element.parent().map(|parent| self.compounds(before, parent)) {
                Some(Outcome::Fails) => Outcome::FailsForSiblings,
                outcome => outcome.unwrap_or(Outcome::FailsForAll),
            },
            Combinator::Descendant => successors(element.parent(), parent_of)
                .map(|ancestor| self.compounds(before, ancestor))
                .find(|outcome| matches!(outcome, Outcome::Matches | Outcome::FailsForAll))
                .unwrap_or(Outcome::FailsForAll),
            Combinator::NextSibling => element
                .previous_element()
                .map_or(Outcome::FailsForSiblings, |sibling| self.compounds(before, sibling)),
            Combinator::LaterSibling => (earlier_siblings(element)
                .map(|sibling| self.compounds(before, sibling)))
            .find(|&outcome| outcome != Outcome::Fails)
            .unwrap_or(Outcome::FailsForSiblings),
        }
    }

    fn passes(&mut self, test: &Test, element: Node<'_>) -> bool {
        if matches!(test, Test::Language(_) | Test::RightToLeft(_)) {
            self.steps_left = self.steps_left.saturating_sub(element.ancestors().map(search_cost).sum());
        }
        match test {
            Test::Name(name) => element.name() == &**name,
            Test::Namespace(namespace) => element.namespace() == *namespace,
            Test::Id(id) => element.attribute("id") == Some(id),
            Test::Class(class) => {
                let list = element.attribute("class").unwrap_or_default();
                self.read_bytes(list.len() as u64);
                list.split_ascii_whitespace().any(|own| own == &**class)
            }
            Test::Attribute(test) => {
                self.read_bytes(element.attribute(&test.name).map_or(0, str::len) as u64);
                test.passes(element)
            }
            Test::Nth(nth) => self.is_nth(nth, element),
            Test::Is(list) | Test::Where(list) => self.matches_any(list, element),
            Test::Not(list) => !self.matches_any(list, element),
            Test::Has(list) => list.iter().any(|selector| self.has(selector, element)),
            Test::Anchor => self.anchor == Some(element.id),
            Test::Language(ranges) => element.language().is_some_and(|language| {
                ranges.iter().any(|range| is_in_language_range(&language.to_ascii_lowercase(), range))
            }),
            Test::RightToLeft(wanted) => {
                let direction =
                    successors(Some(element), |node| node.parent()).find_map(|x| x.attribute("dir"));
                direction.is_some_and(|direction| direction.eq_ignore_ascii_case("rtl")) == *wanted
            }
            Test::Root => element.parent().is_none(),
            Test::Empty => element.first_child().is_none(),
            Test::Link => element.name() == "a" && element.href().is_some(),
            Test::Generated(pseudo) => self.pseudo_element == Some(*pseudo),
            Test::Constant(holds) => *holds,
        }
    }

    fn read_bytes(&mut self, count: u64) {
        self.steps_left = self.steps_left.saturating_sub(count / 32);
    }

    fn has(&mut self, relative: &Selector, element: Node<'_>) -> bool {
        let outer = self.anchor.replace(element.id);
        let combinators: Vec<_> =
            relative.compounds[1..].iter().map(|compound| compound.combinator).collect();
        let later = successors(element.next_element(), |node| node.next_element());
        let mut candidates: Box<dyn Iterator<Item = Node<'_>>> = match combinators[..] {
            [Combinator::Child] => Box::new(element.children()),
            [Combinator::NextSibling] => Box::new(later.take(1)),
            [Combinator::Child | Combinator::Descendant, ..] => Box::new(element.descendants().skip(1)),
            _ => Box::new(later.flat_map(Node::descendants)),
        };
        let found = candidates
            .any(|node| self.steps_left == 0 || (node.is_element() && self.matches(relative, node)));
        self.anchor = outer;
        found
    }

    fn is_nth(&mut self, nth: &Nth, element: Node<'_>) -> bool {
        let number = match &nth.among {
            Siblings::All => self.place(element).among_all[usize::from(nth.from_end)] as usize,
            Siblings::OfSameType => self.place(element).among_type[usize::from(nth.from_end)] as usize,
            Siblings::Matching(list) if !self.matches_any(list, element) => return false,
            Siblings::Matching(list) => {
                let next = if nth.from_end { Node::next_element } else { Node::previous_element };
                successors(Some(element), |&node| next(node))
                    .filter(|&node| self.matches_any(list, node))
                    .count()
            }
        };
        let distance = number as i64 - i64::from(nth.offset);
        match i64::from(nth.step) {
            0 => distance == 0,
            step => distance % step == 0 && distance / step >= 0,
        }
    }

    fn place(&mut self, element: Node<'_>) -> Place {
        if self.places.is_empty() {
            self.places = vec![Place { among_all: [1; 2], among_type: [1; 2] }; element.tree.nodes().len()];
            element.tree.nodes().for_each(|parent| self.number_children(parent));
        }
        self.places[element.id.index()]
    }

    fn number_children(&mut self, parent: Node<'_>) {
        let mut total = 0;
        let mut of_type: HashMap<NameId, u32> = HashMap::new();
        for child in parent.child_elements() {
            let same = of_type.entry(child.name_id()).or_default();
            *same += 1;
            total += 1;
            self.places[child.id.index()] = Place { among_all: [total, 0], among_type: [*same, 0] };
        }
        for child in parent.child_elements() {
            let place = &mut self.places[child.id.index()];
            place.among_all[1] = total + 1 - place.among_all[0];
            place.among_type[1] = of_type[&child.name_id()] + 1 - place.among_type[0];
        }
    }
}

/// The steps that it takes to look for one of an element's attributes.
fn search_cost(element: Node<'_>) -> u64 {
    1 + element.attributes().len() as u64 / 16
}

fn earlier_siblings(element: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    successors(element.previous_element(), |node| node.previous_element())
}

/// The extended filtering of RFC 4647: `de-de` takes in `de-latn-de`.
fn is_in_language_range(language: &str, range: &str) -> bool {
    let mut subtags = language.split('-');
    let mut wanted = range.split('-');
    let first = wanted.next();
    (subtags.next() == first || first == Some("*"))
        && wanted.all(|part| part == "*" || subtags.any(|subtag| subtag == part))
}

impl AttributeTest {
    fn passes(&self, element: Node<'_>) -> bool {
        let has_name = |name: &str| match self.in_any_namespace {
            true => name.rsplit([':', '}']).next() == Some(&self.name),
            false => name == self.name,
        };
        element.attributes().filter(|found| has_name(found.name)).any(|found| match self.ignores_case {
            true => self.accepts(&found.value.to_ascii_lowercase()),
            false => self.accepts(found.value),
        })
    }

    fn accepts(&self, value: &str) -> bool {
        let wanted = &*self.value;
        match self.operator {
            None => true,
            Some('=') => value == wanted,
            Some('|') => {
                value.strip_prefix(wanted).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
            }
            Some(_) if wanted.is_empty() => false,
            Some('~') => value.split_ascii_whitespace().any(|word| word == wanted),
            Some('^') => value.starts_with(wanted),
            Some('$') => value.ends_with(wanted),
            Some(_) => value.contains(wanted),
        }
    }
}
