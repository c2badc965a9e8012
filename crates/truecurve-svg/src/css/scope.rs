//! Custom properties and `light-dark()`: what an element inherits, and putting it into values.

use super::syntax::{self, Declaration};
use crate::limits::Meter;
use crate::{ColorScheme, Error, Limits, stack};
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    Var,
    LightDark,
}

/// The function whose name ends `text`, and the text before that name.
pub(super) fn function_before(text: &str) -> Option<(Function, &str)> {
    let before = text.trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '-' | '_'));
    let names = [("var", Function::Var), ("light-dark", Function::LightDark)];
    let found = names.iter().find(|(name, _)| text[before.len()..].eq_ignore_ascii_case(name));
    found.map(|&(_, function)| (function, before))
}

/// What this module tracks down the tree. Elements that change nothing share their parent's.
pub(super) struct Scope {
    parent: Option<Rc<Scope>>,
    /// `None` for a property that is invalid here.
    variables: HashMap<String, Option<String>>,
    pub scheme: ColorScheme,
    pub miter_limit: f32,
}

impl Scope {
    pub fn root(scheme: ColorScheme) -> Rc<Self> {
        Rc::new(Self { parent: None, variables: HashMap::new(), scheme, miter_limit: 4. })
    }

    /// This scope with a change, or the very same one if that changes nothing.
    pub fn with(self: Rc<Self>, change: impl FnOnce(&mut Self)) -> Rc<Self> {
        let mut child = self.child();
        change(&mut child);
        if (child.scheme, child.miter_limit) == (self.scheme, self.miter_limit) {
            self
        } else {
            Rc::new(child)
        }
    }

    fn child(self: &Rc<Self>) -> Self {
        Self { parent: Some(self.clone()), variables: HashMap::new(), ..**self }
    }

    fn get(&self, name: &str) -> Option<&str> {
        let mut scopes = std::iter::successors(Some(self), |scope| scope.parent.as_deref());
        scopes.find_map(|scope| scope.variables.get(name))?.as_deref()
    }
}

/// Expands values within the limits, since variables can multiply as entities do.
pub(super) struct Expander {
    bytes: Meter,
    nesting: Meter,
}

/// The custom properties of one element, while they are worked out.
struct Pending<'a> {
    declared: HashMap<&'a str, &'a str>,
    /// Those being expanded, each for the one before it.
    open: Vec<&'a str>,
    /// How many of the open ones are not known to be in a cycle.
    acyclic: usize,
    scope: Scope,
}

impl Expander {
    pub fn new(limits: &Limits) -> Self {
        Self {
            bytes: Meter::new("entity_bytes", limits.entity_bytes),
            nesting: Meter::new("nesting", limits.nesting),
        }
    }

    /// The scope inside an element with these declarations.
    pub fn declare(
        &mut self,
        parent: &Rc<Scope>,
        declarations: &[Declaration<'_>],
    ) -> Result<Rc<Scope>, Error> {
        let custom = declarations
            .iter()
            .filter(|d| d.name.starts_with("--") && !matches!(d.value, "inherit" | "unset"));
        let declared: HashMap<_, _> =
            custom.clone().map(|declaration| (declaration.name, declaration.value)).collect();
        if declared.is_empty() {
            return Ok(parent.clone());
        }
        let mut pending = Pending { declared, open: Vec::new(), acyclic: usize::MAX, scope: parent.child() };
        for declaration in custom {
            self.variable(&mut pending, declaration.name, 0)?;
        }
        Ok(Rc::new(pending.scope))
    }

    fn variable(
        &mut self,
        pending: &mut Pending<'_>,
        name: &str,
        depth: u64,
    ) -> Result<Option<String>, Error> {
        if let Some(start) = pending.open.iter().position(|open| *open == name) {
            pending.acyclic = pending.acyclic.min(start);
            return Ok(None);
        }
        if let Some((name, value)) = pending.declared.remove_entry(name) {
            pending.open.push(name);
            let mut lookup = |expander: &mut Self, name: &str, depth| expander.variable(pending, name, depth);
            let expanded = self.substitute(value, Function::Var, &mut lookup, depth + 1)?;
            pending.open.pop();
            // Every property in a cycle is invalid, whatever its fallback.
            let is_valid = value != "initial" && pending.open.len() < pending.acyclic;
            if pending.open.len() <= pending.acyclic {
                pending.acyclic = usize::MAX;
            }
            self.bytes.spend((name.len() + size_of::<[String; 2]>()) as u64)?;
            pending.scope.variables.insert(name.into(), expanded.filter(|_| is_valid));
        }
        Ok(pending.scope.get(name).map(String::from))
    }

    /// A property's value with no functions left in it, or `None` if a variable is missing.
    pub fn value(&mut self, value: &str, scope: &Scope) -> Result<Option<String>, Error> {
        let mut lookup = |_: &mut Self, name: &str, _| Ok(scope.get(name).map(String::from));
        let Some(value) = self.substitute(value, Function::Var, &mut lookup, 0)? else { return Ok(None) };
        // The light colour stands where a variable's name does, and the dark one where its fallback does.
        let mut light = |expander: &mut Self, light: &str, _| match scope.scheme {
            ColorScheme::Light => expander.light(light, 0),
            ColorScheme::Dark => Ok(None),
        };
        let value = self.substitute(&value, Function::LightDark, &mut light, 0)?;
        Ok(value.map(|value| value.trim().to_owned()).filter(|value| !value.is_empty()))
    }

    fn light(&mut self, color: &str, depth: u64) -> Result<Option<String>, Error> {
        let mut first = |expander: &mut Self, light: &str, depth| expander.light(light, depth);
        self.substitute(color, Function::LightDark, &mut first, depth + 1)
    }

    /// Replaces each `function(first, second)` with what `lookup` gives for `first`, or else with `second`.
    fn substitute(
        &mut self,
        value: &str,
        function: Function,
        lookup: &mut Lookup<'_>,
        depth: u64,
    ) -> Result<Option<String>, Error> {
        self.nesting.check(depth)?;
        self.bytes.spend(if depth > 1 { value.len() as u64 } else { 0 })?;
        stack::descend(depth, || {
            let (mut result, mut rest) = (String::new(), value);
            while let Some((before, inside)) = next_call(rest, function) {
                let (arguments, after) = syntax::split_once(inside, b')');
                let (first, second) = syntax::split_once(arguments, b',');
                let replacement = match (lookup(self, first.trim(), depth)?, second) {
                    (None, Some(second)) => self.substitute(second.trim(), function, lookup, depth + 1)?,
                    (found, _) => found,
                };
                let Some(replacement) = replacement else { return Ok(None) };
                self.bytes.spend(replacement.len() as u64)?;
                result.extend([before, &replacement]);
                rest = after.unwrap_or_default();
                // Two values side by side stay two tokens.
                result.extend(rest.starts_with(char::is_alphanumeric).then_some(' '));
            }
            Ok(Some(result + rest))
        })
    }
}

type Lookup<'a> = dyn FnMut(&mut Expander, &str, u64) -> Result<Option<String>, Error> + 'a;

/// The text before the first call of `function`, and the text after its opening bracket.
fn next_call(text: &str, function: Function) -> Option<(&str, &str)> {
    syntax::unquoted(text).filter(|&(_, byte)| byte == b'(').find_map(|(at, _)| {
        let (found, before) = function_before(&text[..at])?;
        (found == function).then(|| (before, &text[at + 1..]))
    })
}
