//! Numbers, lengths, angles and times, with their units. Each may also be written as a calculation.

use super::calc::{self, Sum};
use super::units::Kind;
use super::{Context, Input, Value};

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
