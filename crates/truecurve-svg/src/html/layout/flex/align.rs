//! What `justify-content` and the `align-*` properties do with free room.

use crate::style::values::flex::{Align, Alignment};

/// Where the room goes, among things in a row.
pub(super) struct Spread {
    pub before: f64,
    pub between: f64,
}

pub(super) fn spread(alignment: Alignment, free: f64, count: usize, is_reversed: bool) -> Spread {
    let count = count as f64;
    match alignment.align {
        Align::SpaceBetween if free > 0. && count > 1. => Spread { before: 0., between: free / (count - 1.) },
        Align::SpaceAround if free > 0. => Spread { before: free / count / 2., between: free / count },
        Align::SpaceEvenly if free > 0. => {
            Spread { before: free / (count + 1.), between: free / (count + 1.) }
        }
        Align::SpaceAround | Align::SpaceEvenly => Spread { before: 0., between: 0. },
        _ if free < 0. && alignment.is_safe => Spread { before: 0., between: 0. },
        align => Spread { before: free * share_before(align, is_reversed), between: 0. },
    }
}

/// The share of the free room that goes before a single thing.
pub(super) fn share_before(align: Align, is_reversed: bool) -> f64 {
    match align {
        Align::Center | Align::SpaceAround | Align::SpaceEvenly => 0.5,
        Align::FlexEnd => 1.,
        Align::Start if is_reversed => 1.,
        Align::End if !is_reversed => 1.,
        _ => 0.,
    }
}
