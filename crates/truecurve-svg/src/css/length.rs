//! Numbers, lengths, angles and times, with their units. Each may also be written as a calculation.

use super::calc::{self, Kind, Sum};
use super::{Context, Input, Value};
use std::f64::consts::{PI, TAU};

/// A length in pixels, which may depend on a percentage of something that is not known yet.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Length(Sum);

impl Length {
    pub const ZERO: Self = Self::px(0.);

    pub const fn px(pixels: f64) -> Self {
        Self(Sum::new(pixels, 0.))
    }

    /// `fraction(0.5)` is `50%`.
    pub const fn fraction(fraction: f64) -> Self {
        Self(Sum::new(0., fraction))
    }

    /// The length in pixels, where `100%` is `whole`.
    pub fn resolve(&self, whole: f64) -> f64 {
        self.0.resolve(whole)
    }

    /// The length in pixels, if it holds no percentage.
    pub fn as_px(&self) -> Option<f64> {
        self.0.as_constant()
    }

    /// `100%` less this length, which measures it from the far side.
    pub fn mirrored(&self) -> Self {
        Self(Sum::new(0., 1.).plus(self.0.clone().times(-1.)))
    }
}

impl Value for Length {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let quantity = calc::parse(input, context, Kind::Length)?;
        let is_unitless_length = context.allows_unitless || quantity.sum.as_constant() == Some(0.);
        (quantity.kind == Kind::Length || (quantity.kind == Kind::Number && is_unitless_length))
            .then_some(Self(quantity.sum))
    }
}

/// A length that is invalid if it is plainly below zero. A calculation can still come out so.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct NonNegative(pub Length);

impl NonNegative {
    pub fn resolve(&self, whole: f64) -> f64 {
        self.0.resolve(whole).max(0.)
    }
}

impl Value for NonNegative {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        input.skip_space();
        let is_negative = super::leading_number(input.rest()).is_some_and(|(number, _)| number < 0.);
        Length::parse(input, context).filter(|_| !is_negative).map(Self)
    }
}

fn constant(input: &mut Input<'_>, context: &Context, kind: Kind) -> Option<f64> {
    calc::parse(input, context, Kind::Percentage).filter(|found| found.kind == kind)?.sum.as_constant()
}

/// A plain number.
impl Value for f64 {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        constant(input, context, Kind::Number)
    }
}

/// A percentage, as a fraction: `50%` is 0.5.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Percentage(pub f64);

impl Value for Percentage {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        constant(input, context, Kind::Percentage).map(Self)
    }
}

impl Percentage {
    /// Reads a number or a percentage, for which 1 and `100%` are the same.
    pub fn or_number(input: &mut Input<'_>, context: &Context) -> Option<f64> {
        input.parse::<f64>(context).or_else(|| Some(input.parse::<Self>(context)?.0))
    }
}

/// An angle in radians. Only zero needs no unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Angle(pub f64);

impl Value for Angle {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let zero = input.attempt(|input| f64::parse(input, context).filter(|&number| number == 0.));
        zero.or_else(|| constant(input, context, Kind::Angle)).map(Self)
    }
}

/// A time in seconds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Time(pub f64);

impl Value for Time {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        constant(input, context, Kind::Time).map(Self)
    }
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
