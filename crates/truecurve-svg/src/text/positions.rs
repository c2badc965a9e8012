//! What the lists `x`, `y`, `dx`, `dy` and `rotate` give each character.

use super::content::{Content, Span};
use crate::Error;
use crate::css::{Context, Input, Length};
use crate::geometry::Numbers;
use crate::host::Host;
use truecurve::kurbo::Vec2;
use unicode_segmentation::GraphemeCursor;

#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    pub x: Option<f64>,
    pub y: Option<f64>,
    pub shift: Vec2,
    /// In degrees.
    pub rotation: f64,
    /// Whether the text is anchored afresh here.
    pub starts_chunk: bool,
}

/// One for each character. An element's lists win over those of the elements around it.
pub(super) fn resolve(content: &Content<'_>, host: &dyn Host<'_>) -> Result<Vec<Position>, Error> {
    let mut positions = vec![Position::default(); content.len()];
    for span in content.spans.iter().filter(|span| !matches!(span.element.name(), "textPath" | "a")) {
        host.resources().budget.markup_bytes.spend(span.element.attribute_bytes())?;
        apply_lists(span, &mut positions[span.characters.clone()], host);
    }
    let is_horizontal = !content.spans[0].style.writing_mode().is_vertical();
    let mut previous_path = None;
    for run in &content.runs {
        let path = content.spans[run.span].on_path;
        for index in run.characters.clone() {
            let position = &mut positions[index];
            // On a path, only the coordinate along it counts.
            match path {
                Some(_) if is_horizontal => position.y = None,
                Some(_) => position.x = None,
                None => {}
            }
            let is_placed = position.x.is_some() || position.y.is_some();
            position.starts_chunk =
                index == 0 || path != previous_path || (is_placed && starts_letter(content, index));
            previous_path = path;
        }
    }
    Ok(positions)
}

fn apply_lists(span: &Span<'_>, positions: &mut [Position], host: &dyn Host<'_>) {
    let viewport = host.viewport();
    let mut apply = |name: &str, whole: f64, set: fn(&mut Position, f64)| {
        let Some(list) = span.element.attribute(name) else { return };
        let values = lengths(list, span.style.context(), whole).unwrap_or_default();
        positions.iter_mut().zip(values).for_each(|(position, value)| set(position, value));
    };
    apply("x", viewport.width, |position, x| position.x = Some(x));
    apply("y", viewport.height, |position, y| position.y = Some(y));
    apply("dx", viewport.width, |position, dx| position.shift.x = dx);
    apply("dy", viewport.height, |position, dy| position.shift.y = dy);
    let mut list = Numbers::new(span.element.attribute("rotate").unwrap_or_default());
    let angles: Vec<f64> = list.by_ref().collect();
    if let Some(&last) = angles.last().filter(|_| list.rest.trim().is_empty()) {
        let angles = angles.into_iter().chain(std::iter::repeat(last));
        positions.iter_mut().zip(angles).for_each(|(position, angle)| position.rotation = angle);
    }
}

fn lengths(list: &str, context: &Context, whole: f64) -> Option<Vec<f64>> {
    let mut input = Input::new(list);
    let mut values = Vec::new();
    if let Some((number, _)) = crate::css::leading_number(list).filter(|&(_, length)| length == list.len()) {
        return Some(vec![number]);
    }
    while !input.is_empty() {
        values.push(input.parse::<Length>(context)?.resolve(whole));
        input.delim(',');
    }
    Some(values)
}

/// A mark, or a later part of an emoji, cannot be placed by itself.
fn starts_letter(content: &Content<'_>, character: usize) -> bool {
    /// The rules look back over a whole run of flags or marks, which could make this quadratic.
    const CONTEXT: usize = 32;
    let first = character.saturating_sub(CONTEXT);
    let text = content.slice(first..character + 1);
    let offset = content.starts[character] - content.starts[first];
    text.as_bytes()[offset].is_ascii()
        || GraphemeCursor::new(offset, text.len(), true).is_boundary(text, 0).unwrap_or(true)
}
