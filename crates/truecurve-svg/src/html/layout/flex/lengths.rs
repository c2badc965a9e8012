//! Shares a line between its items: section 9.7, "Resolving Flexible Lengths".

use crate::Error;
use crate::html::layout::sizes::Widths;

/// An item along the main axis. Sizes are those of its border box.
#[derive(Debug, Clone, Copy)]
pub(super) struct Flexible {
    pub base: f64,
    pub bounds: Widths,
    pub margins: f64,
    /// Its border and padding, which do not shrink.
    pub frame: f64,
    pub grow: f64,
    pub shrink: f64,
}

impl Flexible {
    /// The size that it has if it does not flex, with its margins.
    pub fn outer_size(&self) -> f64 {
        self.bounds.clamp(self.base) + self.margins
    }
}

/// The size of each item. `spend` is told of the steps that are taken, as they can be quadratic.
pub(super) fn resolve(
    items: &[Flexible],
    room: f64,
    spend: impl Fn(u64) -> Result<(), Error>,
) -> Result<Vec<f64>, Error> {
    let grows = items.iter().map(Flexible::outer_size).sum::<f64>() < room;
    let factor = |item: &Flexible| if grows { item.grow } else { item.shrink };
    let weight = |item: &Flexible| if grows { item.grow } else { item.shrink * (item.base - item.frame) };
    let mut sizes: Vec<f64> = items.iter().map(|item| item.bounds.clamp(item.base)).collect();
    let can_flex = |&index: &usize| {
        let item = &items[index];
        factor(item) > 0. && if grows { item.base <= sizes[index] } else { item.base >= sizes[index] }
    };
    let mut flexing: Vec<usize> = (0..items.len()).filter(can_flex).collect();
    let margins: f64 = items.iter().map(|item| item.margins).sum();
    let mut first_free = None;
    while !flexing.is_empty() {
        spend(items.len() as u64)?;
        flexing.iter().for_each(|&index| sizes[index] = items[index].base);
        let free = room - margins - sizes.iter().sum::<f64>();
        // Factors that add up to less than 1 take only that share of the room.
        let factors: f64 = flexing.iter().map(|&index| factor(&items[index])).sum();
        let share = *first_free.get_or_insert(free) * factors;
        let free = if factors < 1. && share.abs() < free.abs() { share } else { free };
        let weights: f64 = flexing.iter().map(|&index| weight(&items[index])).sum();
        let wanted =
            |item: &Flexible| item.base + if weights > 0. { free * weight(item) / weights } else { 0. };
        flexing.iter().for_each(|&index| sizes[index] = items[index].bounds.clamp(wanted(&items[index])));
        // Those that were stopped on the side that was overstepped most keep their sizes.
        let correction = |index: usize| sizes[index] - wanted(&items[index]);
        let total: f64 = flexing.iter().map(|&index| correction(index)).sum();
        flexing.retain(|&index| {
            (total > 0. && correction(index) <= 0.) || (total < 0. && correction(index) >= 0.)
        });
    }
    Ok(sizes)
}
