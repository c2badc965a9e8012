//! SMIL: the elements `set`, `animate`, `animateTransform` and `animateMotion`.

mod function;
mod motion;
mod schedule;
mod timing;

use super::arithmetic;
use crate::Error;
use crate::css::Context;
use crate::resources::Resources;
use crate::style::Property;
use crate::xml::{Node, NodeId, Tree};
use function::{Function, Kind};
use schedule::Moment;

const ELEMENTS: [&str; 4] = ["set", "animate", "animateTransform", "animateMotion"];

/// An animation, stopped where the document settles.
pub(super) struct Frozen {
    pub target: NodeId,
    /// That of the attribute or property.
    pub name: String,
    function: Function,
    moment: Moment,
}

impl Frozen {
    /// Whether it goes into the cascade, above the style sheets, and not into the tree.
    pub fn is_of_a_property(&self) -> bool {
        self.function.kind == Kind::Motion || Property::named(&self.name).is_some_and(Property::is_attribute)
    }

    /// Its value, given the one under it. `None` leaves that as it is.
    pub fn value(&self, underlying: &str, context: &Context) -> Option<String> {
        let own = self.function.value(self.moment, underlying, context)?;
        Some(match self.function.kind {
            Kind::Transform(name) if self.function.is_additive => format!("{underlying} {name}({own})"),
            Kind::Transform(name) => format!("{name}({own})"),
            _ if self.function.is_additive => arithmetic::add(underlying, &own, 1., context).unwrap_or(own),
            _ => own,
        })
    }
}

/// The animations that have an effect once the document has settled, the weakest first.
pub(super) fn settle(tree: &Tree, resources: Resources<'_>) -> Result<Vec<Frozen>, Error> {
    if !ELEMENTS.iter().any(|name| tree.has_name(name)) {
        return Ok(Vec::new());
    }
    let elements: Vec<Node<'_>> = tree.nodes().filter(|node| ELEMENTS.contains(&node.svg_name())).collect();
    let moments = schedule::moments(&elements, &resources.budget.nodes)?;
    let mut frozen = Vec::new();
    for (element, moment) in elements.into_iter().zip(moments) {
        let target = if element.href().is_some() { element.linked() } else { element.parent() };
        let (Some(target), Some(moment)) = (target, moment) else { continue };
        let functions = match element.svg_name() {
            "animateMotion" => motion::functions(element, moment, resources.budget)?,
            _ => function_of_attribute(element, target).into_iter().collect(),
        };
        frozen.extend(functions.into_iter().map(|(name, function)| Frozen {
            target: target.id,
            name: name.into(),
            function,
            moment,
        }));
    }
    // One that began later wins, and then one that is written later.
    frozen.sort_by(|a, b| a.moment.begin.total_cmp(&b.moment.begin));
    Ok(frozen)
}

fn function_of_attribute<'a>(element: Node<'a>, target: Node<'_>) -> Option<(&'a str, Function)> {
    let name = element.attribute("attributeName")?.trim_ascii();
    let is_transform = ["transform", "gradientTransform", "patternTransform"].contains(&name);
    // As in browsers, only `animateTransform` can change a transform, and it can change nothing else.
    if is_transform != (element.svg_name() == "animateTransform") {
        return None;
    }
    let name = if name == "xlink:href" && target.attribute("href").is_some() { "href" } else { name };
    Some((name, Function::read(element)?))
}
