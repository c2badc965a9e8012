//! An animated document, as it settles.
//!
//! An animation that ends leaves what it would leave for ever after. One that never ends is taken at its start.
//! Values stay text, and go back into the tree as attributes or into the cascade as declarations.

mod arithmetic;
mod css;
mod smil;
mod transforms;
mod underlying;

use crate::Error;
use crate::css::{Context, Declaration, Sheet};
use crate::resources::Resources;
use crate::style::Style;
use crate::xml::{Node, NodeId, Tree};
use std::collections::HashMap;

/// What a document's animations leave.
pub(crate) struct Animations {
    /// SMIL's animations of each element's properties, the weakest first.
    of_properties: HashMap<NodeId, Vec<smil::Frozen>>,
}

impl Animations {
    /// Runs before any style is computed. An attribute that is not a property is changed in the tree itself.
    pub fn settle(tree: &mut Tree, resources: Resources<'_>) -> Result<Self, Error> {
        let mut of_properties: HashMap<_, Vec<_>> = HashMap::new();
        for frozen in smil::settle(tree, resources)? {
            if frozen.is_of_a_property() {
                of_properties.entry(frozen.target).or_default().push(frozen);
                continue;
            }
            let underlying = underlying::of_attribute(tree.node(frozen.target), &frozen.name);
            if let Some(value) = frozen.value(underlying, &Context::default()) {
                resources.budget.markup_bytes.spend(value.len() as u64)?;
                tree.set_attribute(frozen.target, &frozen.name, &value);
            }
        }
        Ok(Self { of_properties })
    }

    /// The values that animations leave an element's properties at, given the style that it has without them.
    /// This is asked of every element, so it is quick to give none.
    pub fn declarations<'a>(
        &'a self,
        element: Node<'a>,
        style: &Style,
        sheet: &'a Sheet,
        resources: Resources<'_>,
    ) -> Result<Vec<Declaration<'a>>, Error> {
        if self.of_properties.is_empty() && sheet.keyframes.is_empty() {
            return Ok(Vec::new());
        }
        let mut values =
            Values { element, style, resources, declarations: Vec::new(), places: HashMap::new() };
        for frozen in self.of_properties.get(&element.id).into_iter().flatten() {
            if let Some(value) = frozen.value(&values.get(&frozen.name), style.context()) {
                values.set(&frozen.name, value)?;
            }
        }
        css::apply(sheet, &mut values)?;
        Ok(values.declarations)
    }
}

/// An element's properties, under the animations that have been applied so far.
struct Values<'a, 's> {
    element: Node<'a>,
    style: &'s Style,
    resources: Resources<'s>,
    declarations: Vec<Declaration<'a>>,
    /// Where each property is among the declarations.
    places: HashMap<&'a str, usize>,
}

impl<'a> Values<'a, '_> {
    /// A property's value, or an empty string if that is not known.
    fn get(&self, name: &str) -> String {
        match self.places.get(name) {
            Some(&place) => self.declarations[place].value.to_string(),
            None => underlying::of_property(self.element, self.style, name),
        }
    }

    fn set(&mut self, name: &'a str, value: String) -> Result<(), Error> {
        self.resources.budget.nodes.spend(1)?;
        self.resources.budget.markup_bytes.spend(value.len() as u64)?;
        // The earlier value stays, for the cascade to fall back on if this one is invalid.
        self.places.insert(name, self.declarations.len());
        self.declarations.push(Declaration::new(name, value));
        Ok(())
    }
}
