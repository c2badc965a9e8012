//! From text to selectors.

use super::{AttributeTest, Combinator, Compound, Nth, Pseudo, Selector, Siblings, Specificity, Test};
use crate::css::{Input, Token};
use crate::xml::Namespace;
use std::collections::HashMap;
use std::sync::Arc;

/// A selector that would recurse deeper than this is taken as invalid.
const DEEPEST: u32 = 128;

/// States that no element of a picture is in.
const IDLE_STATES: &str = "hover active focus focus-visible focus-within visited target checked disabled enabled \
    indeterminate default required optional valid invalid in-range out-of-range placeholder-shown read-write \
    fullscreen modal open popover-open autofill user-valid user-invalid host first-line first-letter";

/// What a selector is written inside.
#[derive(Default, Clone, Copy)]
pub(crate) struct Scope<'a> {
    /// What `&` stands for.
    pub parent: Option<&'a Arc<[Selector]>>,
    /// The sheet's `@namespace` rules. The default namespace has the empty prefix.
    pub namespaces: Option<&'a HashMap<String, String>>,
}

/// The selectors of a rule. If one is invalid, all are.
pub(crate) fn parse_list(input: Input<'_>, scope: &Scope<'_>) -> Option<Arc<[Selector]>> {
    let parse = |part: Input<'_>| {
        // A nested selector that does not say where its parent goes starts with it.
        let is_relative = !part.rest().contains('&') || combinator(&mut { part }).is_some();
        scope.selector(part, scope.parent.filter(|_| is_relative).map(|parent| Test::Is(parent.clone())))
    };
    input.split_commas().map(parse).collect()
}

fn combinator(input: &mut Input<'_>) -> Option<Combinator> {
    let all = [('>', Combinator::Child), ('+', Combinator::NextSibling), ('~', Combinator::LaterSibling)];
    all.into_iter().find(|&(sign, _)| input.delim(sign)).map(|(_, combinator)| combinator)
}

impl Scope<'_> {
    /// With `start`, the selector is relative to an element that passes it, and may begin with a combinator.
    fn selector(&self, mut input: Input<'_>, start: Option<Test>) -> Option<Selector> {
        let start = start.map(|test| Compound { combinator: Combinator::Descendant, tests: vec![test] });
        let mut compounds = Vec::from_iter(start);
        loop {
            let sign = if compounds.is_empty() { None } else { combinator(&mut input) };
            let tests = self.compound(&mut input)?;
            compounds.push(Compound { combinator: sign.unwrap_or(Combinator::Descendant), tests });
            if input.is_empty() {
                break;
            }
        }
        let tests = || compounds.iter().flat_map(|compound| &compound.tests);
        let specificity = tests().map(Test::specificity).fold(Specificity::default(), Specificity::plus);
        let inner_depth = tests().flat_map(Test::inner).map(|inner| inner.depth).max().unwrap_or(0);
        let depth = inner_depth.saturating_add(compounds.len() as u32);
        (depth <= DEEPEST).then_some(Selector { compounds, specificity, depth })
    }

    fn list(&self, input: Input<'_>) -> Option<Arc<[Selector]>> {
        input.split_commas().map(|part| self.selector(part, None)).collect()
    }

    /// The list of `:is()` or `:where()`, which drops what is invalid.
    fn forgiving_list(&self, input: Input<'_>) -> Arc<[Selector]> {
        input.split_commas().filter_map(|part| self.selector(part, None)).collect()
    }

    fn compound(&self, input: &mut Input<'_>) -> Option<Vec<Test>> {
        input.skip_space();
        let length = input.rest().len();
        let mut tests = self.type_selector(input)?;
        loop {
            let mut ahead = *input;
            let is_started = input.rest().len() < length;
            if (ahead.skip_space() && is_started)
                || ahead.is_empty()
                || ahead.rest().starts_with(['>', '+', '~'])
            {
                return is_started.then_some(tests);
            }
            tests.push(match input.next()? {
                Token::Hash(id, true) => Test::Id((*id).into()),
                Token::Delim('.') if !input.skip_space() => Test::Class((*input.ident()?).into()),
                Token::Delim(':') if !input.skip_space() => self.pseudo_class(input)?,
                Token::Delim('&') => self.parent.map_or(Test::Root, |parent| Test::Is(parent.clone())),
                Token::Brackets(inside) => Test::Attribute(self.attribute(inside)?.into()),
                _ => return None,
            });
        }
    }

    /// Takes `prefix|`, `*|` or `|`.
    fn prefix(input: &mut Input<'_>) -> Option<String> {
        input.attempt(|input| {
            let prefix = if input.delim('*') {
                "*".into()
            } else {
                input.ident().map(|x| x.to_string()).unwrap_or_default()
            };
            (input.rest().starts_with('|') && input.delim('|')).then_some(prefix)
        })
    }

    fn uri(&self, prefix: &str) -> Option<&str> {
        self.namespaces?.get(prefix).map(String::as_str)
    }

    fn type_selector(&self, input: &mut Input<'_>) -> Option<Vec<Test>> {
        let uri = match Self::prefix(input).as_deref() {
            None => self.uri(""),
            Some("*") => None,
            Some("") => Some(""),
            Some(prefix) => Some(self.uri(prefix)?),
        };
        let name = if input.delim('*') { None } else { input.ident() };
        let namespace = uri.map(|uri| Test::Namespace(Namespace::from_uri(uri)));
        Some(name.map(|name| Test::Name((*name).into())).into_iter().chain(namespace).collect())
    }

    fn attribute(&self, mut input: Input<'_>) -> Option<AttributeTest> {
        let prefix = Self::prefix(&mut input).unwrap_or_default();
        let local = input.ident()?;
        let name = match &*prefix {
            "" | "*" => local.to_string(),
            prefix => crate::xml::qualified_name(self.uri(prefix)?, &local),
        };
        let operator = match input.next() {
            None => None,
            Some(Token::Delim(sign @ '=') | Token::Match(sign)) => Some(sign),
            Some(_) => return None,
        };
        let value = match operator {
            Some(_) => input.ident().or_else(|| input.string())?.to_string(),
            None => String::new(),
        };
        let ignores_case = input.one_of(&["i", "s"]) == Some(0);
        let value = if ignores_case { value.to_ascii_lowercase() } else { value };
        let test = AttributeTest { name, in_any_namespace: prefix == "*", operator, value, ignores_case };
        input.is_empty().then_some(test)
    }

    fn pseudo_class(&self, input: &mut Input<'_>) -> Option<Test> {
        match input.next()? {
            // A pseudo-element.
            Token::Delim(':') => match input.next()? {
                Token::Ident(name) | Token::Function(name, _) if !name.starts_with("-moz-") => {
                    Some(generated(&name.to_ascii_lowercase()).unwrap_or(Test::Constant(false)))
                }
                _ => None,
            },
            Token::Ident(name) => plain_pseudo_class(&name.to_ascii_lowercase()),
            Token::Function(name, inside) => self.functional_pseudo_class(&name.to_ascii_lowercase(), inside),
            _ => None,
        }
    }

    fn functional_pseudo_class(&self, name: &str, mut inside: Input<'_>) -> Option<Test> {
        Some(match name {
            "is" | "-webkit-any" => Test::Is(self.forgiving_list(inside)),
            "where" => Test::Where(self.forgiving_list(inside)),
            "not" => Test::Not(self.list(inside)?),
            "has" => {
                let relative = |part| self.selector(part, Some(Test::Anchor));
                Test::Has(inside.split_commas().map(relative).collect::<Option<_>>()?)
            }
            "lang" => {
                let range =
                    |mut part: Input<'_>| Some(part.ident().or_else(|| part.string())?.to_ascii_lowercase());
                Test::Language(inside.split_commas().map(range).collect::<Option<_>>()?)
            }
            "dir" => Test::RightToLeft(inside.one_of(&["ltr", "rtl"])? == 1),
            "host" | "host-context" | "state" => Test::Constant(false),
            "nth-child" | "nth-last-child" | "nth-of-type" | "nth-last-of-type" => self.nth(name, inside)?,
            _ => return None,
        })
    }

    fn nth(&self, name: &str, inside: Input<'_>) -> Option<Test> {
        let mut parser = cssparser::Parser::new(inside.rest());
        let (step, offset) = cssparser::parse_nth(&mut parser).ok()?;
        let mut rest = inside.skipping(parser.position().byte_index());
        let among = match name.ends_with("type") {
            true => rest.is_empty().then_some(Siblings::OfSameType)?,
            false if rest.keyword("of") => Siblings::Matching(self.list(rest)?),
            false => rest.is_empty().then_some(Siblings::All)?,
        };
        Some(Test::Nth(Nth { step, offset, from_end: name.contains("last"), among }.into()))
    }
}

fn plain_pseudo_class(name: &str) -> Option<Test> {
    let first = |from_end| {
        let among = if name.ends_with("type") { Siblings::OfSameType } else { Siblings::All };
        Test::Nth(Nth { step: 0, offset: 1, from_end, among }.into())
    };
    Some(match name {
        "root" | "scope" => Test::Root,
        "empty" => Test::Empty,
        "link" | "any-link" => Test::Link,
        "defined" | "read-only" => Test::Constant(true),
        "first-child" | "first-of-type" => first(false),
        "last-child" | "last-of-type" => first(true),
        "only-child" | "only-of-type" => {
            let compound =
                Compound { combinator: Combinator::Descendant, tests: vec![first(false), first(true)] };
            let specificity = first(false).specificity();
            Test::Is([Selector { compounds: vec![compound], specificity, depth: 1 }].into())
        }
        _ if IDLE_STATES.split(' ').any(|state| state == name) => Test::Constant(false),
        _ => return generated(name),
    })
}

fn generated(name: &str) -> Option<Test> {
    match name {
        "before" => Some(Test::Generated(Pseudo::Before)),
        "after" => Some(Test::Generated(Pseudo::After)),
        _ => None,
    }
}
