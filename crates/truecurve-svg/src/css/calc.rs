//! `calc()` and the other mathematical functions of CSS Values 4.
//!
//! All is worked out as it is read, apart from percentages of a length. Those stay as a coefficient, and a
//! `min()` or `max()` that depends on one stays as a term of its own.

use super::number::LARGEST;
use super::units::{self, Kind};
use super::{Context, Input, Token};
use std::sync::Arc;

/// `constant + fraction * whole`, and any terms that are not linear in `whole`.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Sum {
    constant: f64,
    fraction: f64,
    extremes: Option<Arc<Vec<Extreme>>>,
}

/// `factor` times the largest of some sums. The smallest is the negative of the largest of the negatives.
#[derive(Debug, Clone, PartialEq)]
struct Extreme {
    factor: f64,
    among: Vec<Sum>,
}

impl Sum {
    pub const fn new(constant: f64, fraction: f64) -> Self {
        Self { constant, fraction, extremes: None }
    }

    pub fn as_constant(&self) -> Option<f64> {
        (self.fraction == 0. && self.extremes.is_none()).then_some(self.constant)
    }

    pub fn resolve(&self, whole: f64) -> f64 {
        let mut total = self.constant + self.fraction * whole;
        for extreme in self.extremes.iter().flat_map(|extremes| extremes.iter()) {
            total +=
                extreme.factor * extreme.among.iter().map(|sum| sum.resolve(whole)).fold(f64::MIN, f64::max);
        }
        tame(total)
    }

    pub fn plus(mut self, other: Self) -> Self {
        if let Some(more) = other.extremes {
            Arc::make_mut(self.extremes.get_or_insert_default()).extend(Arc::unwrap_or_clone(more));
        }
        Self { constant: self.constant + other.constant, fraction: self.fraction + other.fraction, ..self }
    }

    pub fn times(mut self, factor: f64) -> Self {
        for extreme in self.extremes.iter_mut().flat_map(Arc::make_mut) {
            extreme.factor *= factor;
        }
        let fraction = if self.fraction == 0. { 0. } else { self.fraction * factor };
        Self { constant: self.constant * factor, fraction, ..self }
    }

    fn largest(among: Vec<Self>) -> Self {
        match among.iter().map(Self::as_constant).try_fold(f64::MIN, |most, next| Some(most.max(next?))) {
            Some(most) => Self::new(most, 0.),
            None => Self { extremes: Some(vec![Extreme { factor: 1., among }].into()), ..Self::new(0., 0.) },
        }
    }

    fn smallest(among: Vec<Self>) -> Self {
        Self::largest(among.into_iter().map(|sum| sum.times(-1.)).collect()).times(-1.)
    }
}

/// CSS makes zero of what is not a number, and the largest number of infinity.
fn tame(number: f64) -> f64 {
    if number.is_nan() { 0. } else { number.clamp(-LARGEST, LARGEST) }
}

#[derive(Debug, Clone)]
pub(super) struct Quantity {
    pub kind: Kind,
    pub sum: Sum,
}

impl Quantity {
    fn new(kind: Kind, constant: f64) -> Self {
        Self { kind, sum: Sum::new(constant, 0.) }
    }
}

/// Reads a number with any unit, or a calculation. `percentages` is the kind that a percentage has here.
pub(super) fn parse(input: &mut Input<'_>, context: &Context, percentages: Kind) -> Option<Quantity> {
    let mut quantity = Calculator { context, percentages }.literal_or_function(input.next()?)?;
    quantity.sum.constant = tame(quantity.sum.constant);
    Some(quantity)
}

/// A longer sum or product is not read, since each factor can touch every term before it.
const MOST_TERMS: usize = 256;

struct Calculator<'a> {
    context: &'a Context,
    percentages: Kind,
}

impl Calculator<'_> {
    fn literal_or_function(&self, token: Token<'_>) -> Option<Quantity> {
        match token {
            Token::Number(number) => Some(Quantity::new(Kind::Number, number)),
            Token::Percentage(fraction) if self.percentages == Kind::Length => {
                Some(Quantity { kind: Kind::Length, sum: Sum::new(0., fraction) })
            }
            Token::Percentage(fraction) => Some(Quantity::new(Kind::Percentage, fraction)),
            Token::Dimension(number, unit) => {
                units::unit(&unit, self.context).map(|(kind, size)| Quantity::new(kind, number * size))
            }
            Token::Function(name, arguments) => self.function(&name.to_ascii_lowercase(), arguments),
            _ => None,
        }
    }

    fn sum(&self, mut input: Input<'_>) -> Option<Quantity> {
        let mut total = self.product(&mut input)?;
        for _ in 0..MOST_TERMS {
            let sign = match input.next() {
                None => return Some(total),
                Some(Token::Delim('+')) => 1.,
                Some(Token::Delim('-')) => -1.,
                Some(_) => return None,
            };
            let term = self.product(&mut input).filter(|term| term.kind == total.kind)?;
            total.sum = total.sum.plus(term.sum.times(sign));
        }
        None
    }

    fn product(&self, input: &mut Input<'_>) -> Option<Quantity> {
        let mut product = self.factor(input)?;
        for _ in 0..MOST_TERMS {
            if input.delim('*') {
                let mut factor = self.factor(input)?;
                if factor.kind != Kind::Number {
                    std::mem::swap(&mut factor, &mut product);
                }
                let number = factor.sum.as_constant().filter(|_| factor.kind == Kind::Number)?;
                product.sum = product.sum.times(number);
            } else if input.delim('/') {
                let divisor = self.factor(input)?;
                if divisor.kind != Kind::Number {
                    product.kind = (divisor.kind == product.kind).then_some(Kind::Number)?;
                }
                product.sum = product.sum.times(divisor.sum.as_constant()?.recip());
            } else {
                return Some(product);
            }
        }
        None
    }

    fn factor(&self, input: &mut Input<'_>) -> Option<Quantity> {
        use std::f64::consts::{E, PI};
        if let Some(index) = input.one_of(&["pi", "e", "infinity", "-infinity", "nan"]) {
            return Some(Quantity::new(Kind::Number, [PI, E, LARGEST, -LARGEST, f64::NAN][index]));
        }
        match input.next()? {
            Token::Parentheses(inside) => self.sum(inside),
            token => self.literal_or_function(token),
        }
    }

    fn function(&self, name: &str, mut input: Input<'_>) -> Option<Quantity> {
        let strategy = input.one_of(&["nearest", "up", "down", "to-zero"]);
        if strategy.is_some() && !(name == "round" && input.delim(',')) {
            return None;
        }
        let arguments = input.split_commas().map(|part| self.sum(part)).collect::<Option<Vec<_>>>()?;
        let kind = arguments.first()?.kind;
        if arguments.iter().any(|argument| argument.kind != kind) {
            return None;
        }
        let sums: Vec<Sum> = arguments.into_iter().map(|argument| argument.sum).collect();
        let sum = match (name, &sums[..]) {
            ("calc" | "-webkit-calc", [only]) => only.clone(),
            ("min", _) => Sum::smallest(sums),
            ("max", _) => Sum::largest(sums),
            ("clamp", [low, value, high]) => {
                Sum::largest(vec![low.clone(), Sum::smallest(vec![value.clone(), high.clone()])])
            }
            _ => {
                let numbers = sums.iter().map(Sum::as_constant).collect::<Option<Vec<_>>>()?;
                return function_of_constants(name, kind, &numbers, strategy.unwrap_or(0));
            }
        };
        Some(Quantity { kind, sum })
    }
}

fn function_of_constants(name: &str, kind: Kind, numbers: &[f64], rounding: usize) -> Option<Quantity> {
    let round = |x: f64| [(x + 0.5).floor(), x.ceil(), x.floor(), x.trunc()][rounding];
    let (kind, number) = match (name, kind, numbers) {
        ("abs", _, [x]) => (kind, x.abs()),
        ("sign", _, [x]) => (Kind::Number, if *x == 0. { 0. } else { x.signum() }),
        ("round", Kind::Number, [x]) => (kind, round(*x)),
        ("round", _, [x, step]) => (kind, round(x / step.abs()) * step.abs()),
        ("mod", _, [x, y]) => (kind, x - y * (x / y).floor()),
        ("rem", _, [x, y]) => (kind, x % y),
        ("hypot", _, _) => (kind, numbers.iter().fold(0., |length: f64, &side| length.hypot(side))),
        ("sin", Kind::Number | Kind::Angle, [x]) => (Kind::Number, x.sin()),
        ("cos", Kind::Number | Kind::Angle, [x]) => (Kind::Number, x.cos()),
        ("tan", Kind::Number | Kind::Angle, [x]) => (Kind::Number, x.tan()),
        ("asin", Kind::Number, [x]) => (Kind::Angle, x.asin()),
        ("acos", Kind::Number, [x]) => (Kind::Angle, x.acos()),
        ("atan", Kind::Number, [x]) => (Kind::Angle, x.atan()),
        ("atan2", _, [y, x]) => (Kind::Angle, y.atan2(*x)),
        ("pow", Kind::Number, [x, y]) => (kind, x.powf(*y)),
        ("sqrt", Kind::Number, [x]) => (kind, x.sqrt()),
        ("exp", Kind::Number, [x]) => (kind, x.exp()),
        ("log", Kind::Number, [x]) => (kind, x.ln()),
        ("log", Kind::Number, [x, base]) => (kind, x.log(*base)),
        _ => return None,
    };
    Some(Quantity::new(kind, number))
}
