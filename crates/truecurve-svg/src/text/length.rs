//! `textLength`: spreads or stretches an element's letters to a given length.

use super::content::Content;
use crate::Error;
use crate::host::Host;

/// A cluster on the unbroken line that all the text is first set on.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// The index of its first character.
    pub character: usize,
    pub x: f64,
    /// Once it is stretched.
    pub advance: f64,
    pub stretch: f64,
    /// Whether a `textLength` has settled its distance from the cluster on its left.
    pub is_tied: bool,
}

/// `slots` are from left to right.
pub(super) fn apply(content: &Content<'_>, slots: &mut [Slot], host: &dyn Host<'_>) -> Result<(), Error> {
    /// Moving so many clusters takes about as long as drawing one element.
    const SLOTS_AS_A_NODE: usize = 256;
    let viewport = host.viewport();
    let is_vertical = content.spans[0].style.writing_mode().is_vertical();
    let whole = if is_vertical { viewport.height } else { viewport.width };
    // Descendants come first.
    for span in content.spans.iter().rev() {
        let length = span.style.length(span.element, "textLength", whole);
        let Some(length) = length.filter(|&length| length > 0.) else { continue };
        host.resources().budget.nodes.spend((slots.len() / SLOTS_AS_A_NODE) as u64)?;
        let is_own = |slot: &Slot| span.characters.contains(&slot.character);
        let Some(first) = slots.iter().position(is_own) else { continue };
        let count = slots[first..].iter().rposition(is_own).unwrap_or(0) + 1;
        let (own, following) = slots[first..].split_at_mut(count);
        let gain = match span.element.attribute("lengthAdjust") {
            Some("spacingAndGlyphs") => stretch(own, length),
            _ => spread(own, length),
        };
        own[1..].iter_mut().for_each(|slot| slot.is_tied = true);
        following.iter_mut().for_each(|slot| slot.x += gain);
    }
    Ok(())
}

/// From the left of the leftmost to the right of the rightmost.
pub(super) fn extent<'s>(slots: impl Iterator<Item = &'s Slot> + Clone) -> std::ops::Range<f64> {
    let sides = || slots.clone().flat_map(|slot| [slot.x, slot.x + slot.advance]);
    sides().fold(f64::INFINITY, f64::min)..sides().fold(f64::NEG_INFINITY, f64::max)
}

/// Returns the length gained.
fn spread(slots: &mut [Slot], length: f64) -> f64 {
    let extent = extent(slots.iter());
    let is_gap = |slot: &Slot| !slot.is_tied && slot.advance != 0.;
    let gaps = slots[1..].iter().filter(|slot| is_gap(slot)).count();
    let share = (length - (extent.end - extent.start)) / gaps.max(1) as f64;
    let mut gain = 0.;
    for slot in &mut slots[1..] {
        gain += if is_gap(slot) { share } else { 0. };
        slot.x += gain;
    }
    // Like letter spacing, the share also follows the last letter.
    if gaps > 0 { gain + share } else { 0. }
}

/// Returns the length gained.
fn stretch(slots: &mut [Slot], length: f64) -> f64 {
    let extent = extent(slots.iter());
    let natural = extent.end - extent.start;
    if natural <= 0. {
        return 0.;
    }
    for slot in slots {
        slot.x = extent.start + (slot.x - extent.start) * length / natural;
        slot.advance *= length / natural;
        slot.stretch *= length / natural;
    }
    length - natural
}
