//! Selectors 4, as far as a still picture has a use for them.
//!
//! The `selectors` crate would do this too, but it and its macros take longer to compile than this whole folder
//! does.

mod matching;
mod parse;

pub(crate) use matching::Matcher;
pub(crate) use parse::{Scope, parse_list};

use crate::xml::Namespace;
use std::sync::Arc;

/// Compounds joined by combinators, such as `g.a > rect`.
#[derive(Debug)]
pub(crate) struct Selector {
    /// From left to right, so the last is the subject.
    compounds: Vec<Compound>,
    pub(super) specificity: Specificity,
    /// How deep matching it can recurse.
    depth: u32,
}

/// Compared in the order of its fields.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Specificity {
    ids: u16,
    classes: u16,
    types: u16,
}

impl Specificity {
    fn plus(self, other: Self) -> Self {
        Self {
            ids: self.ids.saturating_add(other.ids),
            classes: self.classes.saturating_add(other.classes),
            types: self.types.saturating_add(other.types),
        }
    }
}

/// Tests that one element must pass.
#[derive(Debug)]
struct Compound {
    /// How the element is related to that of the compound before.
    combinator: Combinator,
    tests: Vec<Test>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Combinator {
    Descendant,
    Child,
    NextSibling,
    LaterSibling,
}

#[derive(Debug)]
enum Test {
    Name(Box<str>),
    Namespace(Namespace),
    Id(Box<str>),
    Class(Box<str>),
    Attribute(Box<AttributeTest>),
    Nth(Box<Nth>),
    Is(Arc<[Selector]>),
    Where(Arc<[Selector]>),
    Not(Arc<[Selector]>),
    /// Each of its selectors starts with [`Test::Anchor`].
    Has(Arc<[Selector]>),
    /// The element that a `:has()` is asked of.
    Anchor,
    Language(Vec<String>),
    RightToLeft(bool),
    Root,
    Empty,
    Link,
    /// Passed only while the style of that pseudo-element is looked for.
    Generated(Pseudo),
    /// What is the same for all elements of a picture, such as `:hover`.
    Constant(bool),
}

/// The pseudo-elements that get boxes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pseudo {
    Before,
    After,
}

/// The rarest thing that a selector's subject must have.
pub(super) enum Key<'a> {
    Id(&'a str),
    Class(&'a str),
    Name(&'a str),
    Attribute(&'a str),
    Anything,
}

impl Selector {
    /// `None` if it can match nothing.
    pub(super) fn key(&self) -> Option<Key<'_>> {
        let rarity = |test: &&Test| match test {
            Test::Constant(false) => 5,
            Test::Id(_) => 4,
            Test::Class(_) => 3,
            Test::Name(_) => 2,
            Test::Attribute(test) if !test.in_any_namespace => 1,
            _ => 0,
        };
        Some(match self.compounds.last()?.tests.iter().max_by_key(rarity) {
            Some(Test::Constant(false)) => return None,
            Some(Test::Id(id)) => Key::Id(id),
            Some(Test::Class(class)) => Key::Class(class),
            Some(Test::Name(name)) => Key::Name(name),
            Some(Test::Attribute(test)) if !test.in_any_namespace => Key::Attribute(&test.name),
            _ => Key::Anything,
        })
    }

    pub(super) fn pseudo_element(&self) -> Option<Pseudo> {
        let tests = &self.compounds.last()?.tests;
        tests.iter().find_map(|test| if let Test::Generated(pseudo) = test { Some(*pseudo) } else { None })
    }
}

#[derive(Debug)]
struct AttributeTest {
    /// As the tree spells it.
    name: String,
    in_any_namespace: bool,
    /// `=`, or the character before it. With none, the attribute need only be there.
    operator: Option<char>,
    value: String,
    ignores_case: bool,
}

/// The element is number `step * n + offset` among its siblings, for some n from 0.
#[derive(Debug)]
struct Nth {
    step: i32,
    offset: i32,
    from_end: bool,
    among: Siblings,
}

#[derive(Debug)]
enum Siblings {
    All,
    OfSameType,
    Matching(Arc<[Selector]>),
}

impl Test {
    /// The selectors inside it.
    fn inner(&self) -> &[Selector] {
        match self {
            Self::Is(list) | Self::Where(list) | Self::Not(list) | Self::Has(list) => list,
            Self::Nth(nth) => match &nth.among {
                Siblings::Matching(list) => list,
                Siblings::All | Siblings::OfSameType => &[],
            },
            _ => &[],
        }
    }

    fn specificity(&self) -> Specificity {
        let none = Specificity::default();
        let inner = self.inner().iter().map(|selector| selector.specificity).max().unwrap_or(none);
        match self {
            Self::Id(_) => Specificity { ids: 1, ..none },
            Self::Name(_) | Self::Generated(_) => Specificity { types: 1, ..none },
            Self::Namespace(_) | Self::Where(_) | Self::Anchor => none,
            Self::Is(_) | Self::Not(_) | Self::Has(_) => inner,
            _ => inner.plus(Specificity { classes: 1, ..none }),
        }
    }
}
