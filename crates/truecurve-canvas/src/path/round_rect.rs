//! Rectangles with round corners.

use super::{Ellipse, Path};
use std::f64::consts::FRAC_PI_2;
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Point, Rect};

impl Path {
    /// The radii go round from (`x0`, `y0`), along x first. Where they overlap, all shrink alike.
    pub fn round_rect(&mut self, rect: Rect, radii: [Vec2; 4]) {
        let width = rect.width().abs();
        let height = rect.height().abs();
        let [a, b, c, d] = radii;
        let room = (width / (a.x + b.x).max(c.x + d.x)).min(height / (a.y + d.y).max(b.y + c.y));
        let radii = radii.map(|radii| radii * room.min(1.));

        // A negative side mirrors the shape, so it is drawn from the origin and put in place.
        let outer = self.transform;
        self.transform *=
            Affine::new([rect.width().signum(), 0., 0., rect.height().signum(), rect.x0, rect.y0]);
        let corners = [(0., 0.), (width, 0.), (width, height), (0., height)].map(Point::from);
        // From each corner's centre to the start of its arc.
        let outwards = [(-1., 0.), (0., -1.), (1., 0.), (0., 1.)].map(Vec2::from);
        self.move_to(Point::new(radii[0].x, 0.));
        for corner in [1, 2, 3, 0] {
            let radii = radii[corner];
            let start = outwards[corner];
            let diagonal = start + start.turn_90();
            let center = corners[corner] - Vec2::new(diagonal.x * radii.x, diagonal.y * radii.y);
            if radii.x > 0. && radii.y > 0. {
                self.arc_through(Ellipse { center, radii, rotation: 0. }, start, FRAC_PI_2);
            } else {
                self.line_to(corners[corner]);
            }
        }
        self.close();
        self.move_to(Point::ZERO);
        self.transform = outer;
    }
}
