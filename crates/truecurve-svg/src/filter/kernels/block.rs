//! A block of one plane, and arithmetic with no branches or calls in it.

use truecurve::effect::BLOCK;

pub(super) type Block = [f32; BLOCK];

/// Below this alpha a pixel's colour is rounding error, and is taken to be black.
const FAINTEST: f32 = 1e-6;

#[inline(always)]
pub(super) fn load(plane: &[f32], at: usize) -> Block {
    let mut block = [0.; BLOCK];
    block.copy_from_slice(&plane[at..at + BLOCK]);
    block
}

#[inline(always)]
pub(super) fn store(plane: &mut [f32], at: usize, block: Block) {
    plane[at..at + BLOCK].copy_from_slice(&block);
}

/// The block that has `value(i)` at `i`.
#[inline(always)]
pub(super) fn each(value: impl Fn(usize) -> f32) -> Block {
    let mut block = [0.; BLOCK];
    for (index, own) in block.iter_mut().enumerate() {
        *own = value(index);
    }
    block
}

/// These two are one instruction each, where those of `f32` also look out for NaN.
#[inline(always)]
pub(super) fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Clamps to the range from 0 to 1. A NaN becomes 0.
#[inline(always)]
pub(super) fn unit(value: f32) -> f32 {
    min(max(value, 0.), 1.)
}

/// What undoes the premultiplication.
#[inline(always)]
pub(super) fn per_alpha(alpha: f32) -> f32 {
    if alpha > FAINTEST { 1. / alpha } else { 0. }
}

/// `base`, which is from 0 to 1, to a power. It is within 2e-5 of itself for exponents up to 128.
#[inline(always)]
pub(super) fn power(base: f32, exponent: f32) -> f32 {
    /// Adding this rounds a small number, and leaves it in the low bits of the sum.
    const ROUNDER: f32 = (3 << 22) as f32;
    // The logarithm: split off a power of two, leaving a factor near 1 for the series of artanh.
    let twos = base.to_bits().wrapping_sub(std::f32::consts::FRAC_1_SQRT_2.to_bits()).cast_signed() >> 23;
    let factor = f32::from_bits(base.to_bits().wrapping_sub((twos << 23).cast_unsigned()));
    let z = (factor - 1.) / (factor + 1.);
    let series = z * (2. + z * z * (2. / 3. + z * z * (2. / 5. + z * z * (2. / 7.))));
    let scaled = min(max((twos as f32 + series * std::f32::consts::LOG2_E) * exponent, -100.), 100.);
    // The exponential: split off a whole number, leaving a fraction for Taylor's series.
    let rounded = scaled + ROUNDER;
    let x = (scaled - (rounded - ROUNDER)) * std::f32::consts::LN_2;
    let rest = 1. + x * (1. + x * (1. / 2. + x * (1. / 6. + x * (1. / 24. + x * (1. / 120.)))));
    let result = f32::from_bits(rest.to_bits().wrapping_add(rounded.to_bits() << 23));
    if base > 0. || exponent <= 0. { result } else { 0. }
}

#[test]
fn powers_are_those_of_the_standard_library() {
    for exponent in [0., 0.01, 0.45, 1., 2.2, 20., 128.] {
        for base in (0..=1000).map(|step| step as f32 / 1000.) {
            let truth = f32::powf(base, exponent);
            assert!((power(base, exponent) - truth).abs() <= 2e-5 * truth + 1e-25, "{base} to {exponent}");
        }
    }
}
