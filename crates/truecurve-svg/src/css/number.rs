//! Numbers as CSS and SVG write them, in `f64`.

/// The number that a text starts with, and its length. CSS and SVG's attributes write numbers alike.
pub(crate) fn leading_number(text: &str) -> Option<(f64, usize)> {
    /// Up to here, both the digits and the power of ten are exact in an `f64`, and so is their quotient.
    const POWERS: [f64; 16] =
        [1., 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let mut digits = 0_u64;
    let mut take_digits = |at: &mut usize| {
        let start = *at;
        while is_digit(*at) {
            digits = digits.wrapping_mul(10).wrapping_add(u64::from(bytes[*at] - b'0'));
            *at += 1;
        }
        *at - start
    };
    let mut end = usize::from(matches!(bytes.first()?, b'+' | b'-'));
    let whole = take_digits(&mut end);
    let mut decimals = 0;
    if bytes.get(end) == Some(&b'.') && is_digit(end + 1) {
        end += 1;
        decimals = take_digits(&mut end);
    }
    let exponent = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
    let has_exponent = matches!(bytes.get(end), Some(b'e' | b'E')) && is_digit(exponent);
    if has_exponent {
        end = exponent;
        take_digits(&mut end);
    }
    let number = match whole + decimals {
        0 => return None,
        1..16 if !has_exponent => digits as f64 / POWERS[decimals] * if bytes[0] == b'-' { -1. } else { 1. },
        _ => text[..end].parse::<f64>().ok()?.clamp(-LARGEST, LARGEST),
    };
    Some((number, end))
}

/// Numbers are clamped to this, as CSS allows, so that their products stay finite.
pub(crate) const LARGEST: f64 = f32::MAX as f64;
