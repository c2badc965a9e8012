//! The kinds of boundary that go into bins: one just resolved, and one that an outline keeps.

use crate::band::bins::Parts;
use crate::outline::Piece;
use crate::outline::curve::Cubic;
use crate::scene::outline::BoundaryPart;
use crate::winding::Boundary;
use kurbo::{Affine, Point};

pub(super) struct Resolved<'a> {
    pub boundaries: &'a [Boundary],
    pub pieces: &'a [Piece],
}

impl Parts for Resolved<'_> {
    #[inline(always)]
    fn for_each(&self, mut visit: impl FnMut(&Cubic, [f64; 2], bool)) {
        for boundary in self.boundaries {
            let pieces = &self.pieces[boundary.pieces.clone()];
            let mut from = boundary.from;
            for (index, Piece { points }) in pieces.iter().enumerate() {
                let to = if index + 1 == pieces.len() { boundary.to } else { points[3].y };
                visit(points, [from, to], boundary.opens_downward);
                from = to;
            }
        }
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.boundaries.iter().map(|boundary| boundary.pieces.len()).sum()
    }
}

pub(super) struct Kept<'a> {
    pub parts: &'a [BoundaryPart],
    /// It only scales and moves, so the parts stay monotone.
    pub transform: Affine,
}

impl Parts for Kept<'_> {
    #[inline(always)]
    fn for_each(&self, mut visit: impl FnMut(&Cubic, [f64; 2], bool)) {
        let [a, _, _, d, e, f] = self.transform.as_coeffs();
        let place = |point: Point| Point::new(a * point.x + e, d * point.y + f);
        for &BoundaryPart { points: [p, q, r, s], heights: [from, to], opens_downward } in self.parts {
            let is_mirrored = (a > 0.) != (d > 0.);
            visit(
                &[place(p), place(q), place(r), place(s)],
                [d * from + f, d * to + f],
                opens_downward != is_mirrored,
            );
        }
    }

    fn count(&self) -> usize {
        self.parts.len()
    }
}
