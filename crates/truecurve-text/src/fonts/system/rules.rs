//! fontconfig's rules that turn one family into a list of them. Rules that depend on anything but the family
//! and the language are left out.

use super::xml::Element;

/// The usual settings give under 300. Rules that feed each other could give any number.
const MAX_FAMILIES: usize = 2000;

#[derive(Debug)]
pub(super) struct Rule {
    tests: Vec<Test>,
    edits: Vec<Edit>,
}

#[derive(Debug)]
enum Test {
    HasFamily(String),
    LacksFamily(String),
    Language(String),
}

#[derive(Debug)]
struct Edit {
    mode: Mode,
    families: Vec<String>,
}

/// Where an edit puts its families, given the one that was tested for.
#[derive(Debug, Clone, Copy)]
enum Mode {
    Before,
    After,
    Instead,
    First,
    Last,
    Alone,
}

impl Rule {
    pub fn from_alias(alias: Element<'_>) -> Option<Self> {
        let mut rule = Self { tests: Vec::new(), edits: Vec::new() };
        for child in alias.children() {
            let edit = |mode| Edit { mode, families: texts(child).collect() };
            match child.name() {
                "family" => rule.tests.push(Test::HasFamily(child.text()?.into())),
                "test" => rule.tests.push(Test::read(child)?),
                "prefer" => rule.edits.push(edit(Mode::Before)),
                "accept" => rule.edits.push(edit(Mode::After)),
                "default" => rule.edits.push(edit(Mode::Last)),
                _ => {}
            }
        }
        Some(rule)
    }

    pub fn from_match(element: Element<'_>) -> Option<Self> {
        if element.attribute("target").is_some_and(|target| target != "pattern") {
            return None;
        }
        let named = |name: &'static str| element.children().filter(move |child| child.name() == name);
        let edits = named("edit").filter(|edit| edit.has_attribute("name", "family"));
        let edits: Vec<Edit> = edits.map(Edit::read).collect::<Option<_>>()?;
        let tests = named("test").map(Test::read).collect::<Option<_>>()?;
        (!edits.is_empty()).then_some(Self { tests, edits })
    }

    fn apply<'a>(&'a self, families: &mut Vec<&'a str>, language: &str) -> Option<()> {
        let find = |wanted: &str| families.iter().position(|family| family.eq_ignore_ascii_case(wanted));
        let mut tested = None;
        for test in &self.tests {
            match test {
                Test::HasFamily(family) => tested = tested.or(Some(find(family)?)),
                Test::LacksFamily(family) if find(family).is_some() => return None,
                Test::Language(tag) if !is_within(language, tag) => return None,
                _ => {}
            }
        }
        for edit in &self.edits {
            let end = families.len();
            let replaced = match (edit.mode, tested.filter(|&at| at < end)) {
                (Mode::Before, Some(at)) => at..at,
                (Mode::After, Some(at)) => at + 1..at + 1,
                (Mode::Instead, Some(at)) => at..at + 1,
                (Mode::Before | Mode::First, _) => 0..0,
                (Mode::After | Mode::Last, _) => end..end,
                (Mode::Instead | Mode::Alone, _) => 0..end,
            };
            tested = tested.map(|at| if replaced.end <= at { at + edit.families.len() } else { at });
            families.splice(replaced, edit.families.iter().map(String::as_str));
        }
        Some(())
    }
}

impl Test {
    fn read(test: Element<'_>) -> Option<Self> {
        let value = texts(test).next()?;
        match (&*test.attribute("name")?, test.attribute("compare").as_deref().unwrap_or("eq")) {
            ("family", "eq") => Some(Self::HasFamily(value)),
            ("family", "not_eq") => Some(Self::LacksFamily(value)),
            ("lang", "eq" | "contains") => Some(Self::Language(value)),
            _ => None,
        }
    }
}

impl Edit {
    fn read(edit: Element<'_>) -> Option<Self> {
        let mode = match edit.attribute("mode").as_deref().unwrap_or("assign") {
            "prepend" => Mode::Before,
            "append" => Mode::After,
            "assign" => Mode::Instead,
            "prepend_first" => Mode::First,
            "append_last" => Mode::Last,
            "assign_replace" => Mode::Alone,
            _ => return None,
        };
        Some(Self { mode, families: texts(edit).collect() })
    }
}

pub(super) fn apply<'a>(rules: &'a [Rule], family: &'a str, language: &str) -> Vec<&'a str> {
    let mut families = vec![family];
    for rule in rules {
        rule.apply(&mut families, language);
        families.truncate(MAX_FAMILIES);
    }
    families
}

fn texts(parent: Element<'_>) -> impl Iterator<Item = String> {
    parent.children().filter_map(|child| Some(child.text()?.into()))
}

/// Whether `language` is `tag`, or a regional form of it.
fn is_within(language: &str, tag: &str) -> bool {
    language.eq_ignore_ascii_case(tag) || language.split('-').next() == Some(tag)
}
