//! The `transform` attribute.

use super::Numbers;
use std::f64::consts::FRAC_PI_2;
use truecurve::Affine;

/// A rotation in which quarter turns are exact, so that upright edges stay upright.
pub(crate) fn rotation(radians: f64) -> Affine {
    let quarters = radians / FRAC_PI_2;
    if (quarters - quarters.round()).abs() > 1e-14 {
        return Affine::rotate(radians);
    }
    let (cos, sin) = [(1., 0.), (0., 1.), (-1., 0.), (0., -1.)][quarters.round().rem_euclid(4.) as usize % 4];
    Affine::new([cos, sin, -sin, cos, 0., 0.])
}

/// Gives `None` if any part of the list is invalid.
pub(crate) fn parse_transform(text: &str) -> Option<Affine> {
    let mut transform = Affine::IDENTITY;
    let mut rest = text.trim_ascii();
    while !rest.is_empty() {
        let (name, arguments) = rest.split_at(rest.bytes().position(|byte| byte == b'(')?);
        let mut numbers = Numbers::new(&arguments[1..]);
        let mut values = [0.; 6];
        let count = values.iter_mut().zip(&mut numbers).map(|(value, number)| *value = number).count();
        transform *= function(name.trim_ascii_end(), &values[..count])?;
        numbers.rest.starts_with(')').then(|| numbers.pass(1))?;
        rest = numbers.rest;
    }
    Some(transform)
}

fn function(name: &str, values: &[f64]) -> Option<Affine> {
    Some(match (name, values) {
        ("matrix", _) => Affine::new(values.try_into().ok()?),
        ("translate", &[x]) => Affine::translate((x, 0.)),
        ("translate", &[x, y]) => Affine::translate((x, y)),
        ("scale", &[both]) => Affine::scale(both),
        ("scale", &[x, y]) => Affine::scale_non_uniform(x, y),
        ("rotate", &[degrees]) => rotation(degrees.to_radians()),
        ("rotate", &[degrees, x, y]) => {
            Affine::translate((x, y)) * rotation(degrees.to_radians()) * Affine::translate((-x, -y))
        }
        ("skewX", &[degrees]) => Affine::skew(degrees.to_radians().tan(), 0.),
        ("skewY", &[degrees]) => Affine::skew(0., degrees.to_radians().tan()),
        _ => return None,
    })
}
