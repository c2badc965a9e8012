//! The units of lengths, angles and times.

use super::Context;
use std::f64::consts::{PI, TAU};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Length,
    Angle,
    Time,
    /// A percentage that is not of a length.
    Percentage,
}

/// What a unit measures, and its size in pixels, radians or seconds.
pub(super) fn unit(name: &str, context: &Context) -> Option<(Kind, f64)> {
    let name = name.to_ascii_lowercase();
    Some(match &*name {
        "deg" => (Kind::Angle, PI / 180.),
        "grad" => (Kind::Angle, PI / 200.),
        "rad" => (Kind::Angle, 1.),
        "turn" => (Kind::Angle, TAU),
        "s" => (Kind::Time, 1.),
        "ms" => (Kind::Time, 1e-3),
        "px" => (Kind::Length, 1.),
        "in" => (Kind::Length, context.dpi),
        "cm" => (Kind::Length, context.dpi / 2.54),
        "mm" => (Kind::Length, context.dpi / 25.4),
        "q" => (Kind::Length, context.dpi / 101.6),
        "pt" => (Kind::Length, context.dpi / 72.),
        "pc" => (Kind::Length, context.dpi / 6.),
        name => (Kind::Length, font_unit(name, context).or_else(|| viewport_unit(name, context))?),
    })
}

/// `rex` and its like take the root's size, and the shares of the font at hand.
fn font_unit(name: &str, context: &Context) -> Option<f64> {
    let (name, em) =
        name.strip_prefix('r').map_or((name, context.font_size), |x| (x, context.root_font_size));
    Some(match name {
        "em" | "ic" => em,
        "ex" => context.font_shares.ex * em,
        "ch" => context.font_shares.ch * em,
        "cap" => context.font_shares.cap * em,
        "lh" => context.font_shares.lh * em,
        _ => return None,
    })
}

/// A picture's small, large and dynamic viewports are all its page, and so is its container.
fn viewport_unit(name: &str, context: &Context) -> Option<f64> {
    let side = ["v", "sv", "lv", "dv", "cq"].iter().find_map(|prefix| name.strip_prefix(prefix))?;
    let whole = match side {
        "w" | "i" => context.page.width,
        "h" | "b" => context.page.height,
        "min" => context.page.min_side(),
        "max" => context.page.max_side(),
        _ => return None,
    };
    Some(whole / 100.)
}
