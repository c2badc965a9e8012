//! Custom properties, and `var()`.

use crate::css::{Input, Sheet, Token};
use crate::limits::{Budget, Meter};
use crate::{Error, stack};
use std::collections::HashMap;
use std::iter::successors;
use std::sync::Arc;

/// A variable's text, or `None` if it has no valid value.
type Text = Option<Arc<str>>;

/// The variables at an element: its own, over those of its ancestors.
#[derive(Debug, Clone, Default)]
pub(super) struct Variables(Option<Arc<Scope>>);

#[derive(Debug)]
struct Scope {
    own: HashMap<Box<str>, Text>,
    /// Whether `@property` keeps any of them from being inherited.
    has_uninherited: bool,
    /// How many scopes a search can pass, this one included.
    depth: u64,
    outer: Option<Arc<Scope>>,
}

impl Drop for Scope {
    /// A chain is as long as the document is deep, so it is taken apart without recursion.
    fn drop(&mut self) {
        let mut outer = self.outer.take();
        while let Some(mut scope) = outer.and_then(Arc::into_inner) {
            outer = scope.outer.take();
        }
    }
}

/// Whether a value may hold `var()` or `env()`.
pub(super) fn are_in(value: &str) -> bool {
    let is_call =
        |five: &[u8]| five[3] == b'(' && [b"var", b"env"].iter().any(|x| five[..3].eq_ignore_ascii_case(*x));
    value.as_bytes().windows(5).any(is_call)
}

impl Variables {
    fn depth(&self) -> u64 {
        self.0.as_ref().map_or(0, |scope| scope.depth)
    }

    /// Each scope that the search can pass counts as a byte of markup.
    fn get_metered(&self, name: &str, budget: &Budget) -> Result<Text, Error> {
        budget.markup_bytes.spend(self.depth()).map(|()| self.get(name))
    }

    fn get(&self, name: &str) -> Text {
        successors(self.0.as_deref(), |scope| scope.outer.as_deref())
            .find_map(|scope| scope.own.get(name))?
            .clone()
    }

    /// The variables of a child with these declarations, the weakest first.
    pub fn with<'a>(
        &self,
        declarations: impl Iterator<Item = (&'a str, &'a str)>,
        sheet: &Sheet,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let mut declarations = declarations.peekable();
        let starts_afresh =
            self.0.as_ref().map_or(!sheet.registered.is_empty(), |scope| scope.has_uninherited);
        if declarations.peek().is_none() && !starts_afresh {
            return Ok(self.clone());
        }
        let declared: HashMap<_, _> = declarations.collect();
        let mut resolver = Resolver {
            outer: self,
            sheet,
            budget,
            declared: &declared,
            own: HashMap::new(),
            open: Vec::new(),
        };
        if starts_afresh {
            budget.nodes.spend(sheet.registered.len() as u64 / 4)?;
            let fresh = sheet
                .registered
                .iter()
                .filter(|(_, registration)| self.0.is_none() || !registration.inherits);
            let undeclared = fresh.filter(|(name, _)| !declared.contains_key(name.as_str()));
            resolver.own.extend(
                undeclared.map(|(name, registration)| (name.as_str().into(), registration.initial.clone())),
            );
        }
        budget.nodes.spend(declared.len() as u64 / 4)?;
        // In a fixed order, so that a document passes a limit always or never.
        let mut names: Vec<_> = declared.keys().collect();
        names.sort_unstable();
        for name in names {
            resolver.resolve(name)?;
        }
        let has_uninherited =
            declared.keys().any(|&name| sheet.registered.get(name).is_some_and(|x| !x.inherits));
        Ok(Self(Some(Arc::new(Scope {
            own: resolver.own,
            has_uninherited,
            depth: self.depth() + 1,
            outer: self.0.clone(),
        }))))
    }

    /// A value with its variables put in, or `None` if one has neither a value nor a fallback.
    pub fn substitute(&self, value: &str, budget: &Budget) -> Result<Option<String>, Error> {
        // Using a variable is ordinary work. It is variables made of variables that can grow without bound.
        substitute(value, &budget.markup_bytes, &mut |name| self.get_metered(name, budget))
    }

    /// The same for a length in an attribute, which has no reason to be long.
    pub fn substitute_unmetered(&self, value: &str) -> Option<String> {
        substitute(value, &Meter::new("", 1 << 10), &mut |name| Ok(self.get(name))).ok()?
    }
}

type Lookup<'a> = dyn FnMut(&str) -> Result<Text, Error> + 'a;

fn substitute(value: &str, bytes: &Meter, lookup: &mut Lookup<'_>) -> Result<Option<String>, Error> {
    let mut output = String::new();
    Ok(write_substituted(Input::new(value), bytes, lookup, &mut output)?.then_some(output))
}

/// Tells whether every variable had a value. It goes on after one that had none, to find every cycle.
fn write_substituted(
    mut input: Input<'_>,
    bytes: &Meter,
    lookup: &mut Lookup<'_>,
    output: &mut String,
) -> Result<bool, Error> {
    let mut is_valid = true;
    loop {
        let start = input;
        let token = input.next();
        let written = &start.rest()[..start.rest().len() - input.rest().len()];
        match token {
            None => return Ok(is_valid),
            Some(Token::Function(name, mut inside))
                if name.eq_ignore_ascii_case("var") || name.eq_ignore_ascii_case("env") =>
            {
                // The spaces keep what is put in from joining its neighbours into one token.
                output.push(' ');
                match inside.ident().map(|name| lookup(&name)).transpose()?.flatten() {
                    Some(text) => bytes.spend(text.len() as u64).map(|()| output.push_str(&text))?,
                    None => {
                        is_valid &= inside.delim(',') && write_substituted(inside, bytes, lookup, output)?
                    }
                }
                output.push(' ');
            }
            Some(Token::Function(_, inside) | Token::Parentheses(inside)) if are_in(inside.rest()) => {
                output.extend(written.split_inclusive('(').next());
                is_valid &= write_substituted(inside, bytes, lookup, output)?;
                output.push(')');
            }
            Some(_) => output.push_str(written),
        }
    }
}

/// Works out one element's variables, which can refer to each other in any order.
struct Resolver<'a> {
    outer: &'a Variables,
    sheet: &'a Sheet,
    budget: &'a Budget,
    declared: &'a HashMap<&'a str, &'a str>,
    own: HashMap<Box<str>, Text>,
    /// Those that are being worked out, each waiting for the next.
    open: Vec<Open<'a>>,
}

struct Open<'a> {
    name: &'a str,
    is_in_cycle: bool,
}

impl Resolver<'_> {
    fn resolve(&mut self, name: &str) -> Result<Text, Error> {
        if let Some(known) = self.own.get(name) {
            return Ok(known.clone());
        }
        let Some((&name, &value)) = self.declared.get_key_value(name) else {
            return self.outer.get_metered(name, self.budget);
        };
        if let Some(start) = self.open.iter().position(|open| open.name == name) {
            self.open[start..].iter_mut().for_each(|open| open.is_in_cycle = true);
            return Ok(None);
        }
        let initial =
            || self.sheet.registered.get(name).and_then(|registration| registration.initial.clone());
        let text = match Input::new(value).one_of(&["initial", "inherit", "unset", "revert", "revert-layer"])
        {
            Some(0) => initial(),
            Some(_) => self.outer.get_metered(name, self.budget)?,
            None if are_in(value) => self.expand(name, value)?,
            None => Some(value.into()),
        };
        self.own.insert(name.into(), text.clone());
        Ok(text)
    }

    fn expand(&mut self, name: &str, value: &str) -> Result<Text, Error> {
        let budget = self.budget;
        let declared = self.declared;
        budget.nesting.check(self.open.len() as u64 + 1)?;
        self.open.extend(declared.get_key_value(name).map(|(&name, _)| Open { name, is_in_cycle: false }));
        let text =
            stack::descend(|| substitute(value, &budget.entity_bytes, &mut |inner| self.resolve(inner)))??;
        let is_in_cycle = self.open.pop().is_some_and(|open| open.is_in_cycle);
        Ok(text.filter(|_| !is_in_cycle).map(Arc::from))
    }
}
