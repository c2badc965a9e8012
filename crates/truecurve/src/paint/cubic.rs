//! The two cubic filters for images, from the family of Mitchell and Netravali.

use crate::Sampling;

/// The weight of a pixel, as polynomials in its distance with the highest power first.
#[derive(Debug, Clone, Copy)]
pub(super) struct Filter {
    /// For a distance below 1.
    pub near: [f32; 4],
    /// For a distance from 1 to 2.
    pub far: [f32; 4],
}

const CATMULL_ROM: Filter = Filter::of_family(0., 0.5);
const MITCHELL: Filter = Filter::of_family(1. / 3., 1. / 3.);

impl Filter {
    /// The distance from which the weight is 0.
    pub const RADIUS: f64 = 2.;

    const fn of_family(b: f32, c: f32) -> Self {
        Self {
            near: [2. - 1.5 * b - c, 2. * b + c - 3., 0., 1. - b / 3.],
            far: [-b / 6. - c, b + 5. * c, -2. * b - 8. * c, 4. * b / 3. + 4. * c],
        }
    }

    /// Bilinear sampling shrinks by Mitchell's filter too: a tent would let fine patterns through.
    pub fn new(sampling: Sampling) -> Self {
        if sampling == Sampling::Bicubic { CATMULL_ROM } else { MITCHELL }
    }

    pub fn weight(&self, distance: f32) -> f32 {
        let terms = if distance < 1. { self.near } else { self.far };
        terms.into_iter().fold(0., |sum, term| sum * distance + term)
    }
}
