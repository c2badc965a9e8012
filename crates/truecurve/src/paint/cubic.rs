//! The two cubic filters for images, from the family of Mitchell and Netravali.

use crate::Sampling;

/// The weight of a pixel at distance x, as polynomials for x below 1 and for x from 1 to 2, highest power
/// first.
pub(super) type Filter = [[f32; 4]; 2];

const fn family(b: f32, c: f32) -> Filter {
    [
        [2. - 1.5 * b - c, 2. * b + c - 3., 0., 1. - b / 3.],
        [-b / 6. - c, b + 5. * c, -2. * b - 8. * c, 4. * b / 3. + 4. * c],
    ]
}

/// Bilinear sampling shrinks by Mitchell's filter too: a tent would let fine patterns through.
pub(super) fn filter(sampling: Sampling) -> Filter {
    if sampling == Sampling::Bicubic { const { family(0., 0.5) } } else { const { family(1. / 3., 1. / 3.) } }
}
