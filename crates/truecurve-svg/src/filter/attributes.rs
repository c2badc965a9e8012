//! Reads the attributes of filter primitives. One that is invalid counts as missing.

use crate::geometry::Numbers;
use crate::xml::Node;
use truecurve::kurbo::Vec2;

pub(super) fn numbers(element: Node<'_>, name: &str) -> Option<Vec<f64>> {
    let mut numbers = Numbers::new(element.attribute(name)?);
    let list = numbers.by_ref().collect();
    numbers.rest.is_empty().then_some(list)
}

pub(super) fn floats(element: Node<'_>, name: &str) -> Option<Vec<f32>> {
    Some(numbers(element, name)?.into_iter().map(|number| number as f32).collect())
}

pub(super) fn number(element: Node<'_>, name: &str) -> Option<f64> {
    match numbers(element, name)?[..] {
        [only] => Some(only),
        _ => None,
    }
}

pub(super) fn float(element: Node<'_>, name: &str, default: f32) -> f32 {
    number(element, name).map_or(default, |number| number as f32)
}

/// One number for both axes, or one for each.
pub(super) fn pair(element: Node<'_>, name: &str) -> Option<Vec2> {
    match numbers(element, name)?[..] {
        [both] => Some(Vec2::splat(both)),
        [x, y] => Some(Vec2::new(x, y)),
        _ => None,
    }
}

/// A keyword, or an empty string.
pub(super) fn word<'a>(element: Node<'a>, name: &str) -> &'a str {
    element.attribute(name).unwrap_or_default().trim_ascii()
}
