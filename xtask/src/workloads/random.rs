//! Drawings made from a seed.

use drawing::{
    Blend, Cap, Clip, Drawing, Geometry, Gradient, Group, Item, Join, Layer, Paint, Pen, Rgba, Shape,
};
use truecurve::kurbo::Vec2;
use truecurve::{BezPath, Point, Rect, Shape as _};

/// The side of most drawings, in pixels.
pub const PAGE: u16 = 1024;
pub const TRANSLUCENT: u8 = 160;
pub const OPAQUE: u8 = 255;

pub struct Random(fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    /// Both coordinates are from `low` to `high`.
    pub fn point(&mut self, low: f64, high: f64) -> Point {
        Point::new(self.between(low, high), self.between(low, high))
    }

    pub fn color(&mut self, alpha: u8) -> Rgba {
        [self.0.u8(..), self.0.u8(..), self.0.u8(..), alpha]
    }

    fn tinted(&mut self, path: BezPath) -> Shape {
        Shape::fill(path, Paint::Solid(self.color(TRANSLUCENT)))
    }

    /// Roughly normal, about 0 with a deviation of 1.
    pub fn normal(&mut self) -> f64 {
        (0..12).map(|_| self.0.f64()).sum::<f64>() - 6.
    }

    pub fn gradient(&mut self, geometry: Geometry, alpha: u8) -> Paint {
        Paint::Gradient(Gradient::padded(geometry, [0., 0.5, 1.].map(|at| (at, self.color(alpha)))))
    }

    pub fn discs(&mut self, count: usize, radius: f64, side: u16) -> Drawing {
        let disc = |_| {
            let center = self.point(radius, f64::from(side) - radius);
            self.tinted(circle(center, radius))
        };
        Drawing::square(side, (0..count).map(disc))
    }

    /// A closed path of cubics whose points lie anywhere in a square.
    pub fn scribble(&mut self, corner: Point, side: f64, cubics: usize) -> BezPath {
        let mut point = || corner + self.point(0., side).to_vec2();
        let mut path = BezPath::new();
        path.move_to(point());
        (0..cubics).for_each(|_| path.curve_to(point(), point(), point()));
        path.close_path();
        path
    }

    pub fn scribbles(&mut self, count: usize) -> Drawing {
        let scribble = |_| {
            let corner = self.point(0., 768.);
            let path = self.scribble(corner, 256., 10);
            self.tinted(path)
        };
        Drawing::square(PAGE, (0..count).map(scribble))
    }

    /// Random walks of 1,000 points, a pixel apart.
    pub fn charts(&mut self, count: usize) -> Drawing {
        let chart = |_| {
            let mut y = self.between(200., 800.);
            let path = polyline((0..1000).map(|i| {
                y += self.between(-8., 8.);
                Point::new(12. + f64::from(i), y)
            }));
            self.chart_line(path, Join::Round)
        };
        Drawing::square(PAGE, (0..count).map(chart))
    }

    /// One line of noise, 200 px tall, about a slow wave.
    pub fn dense_chart(&mut self, points: u32, join: Join) -> Drawing {
        let path = polyline((0..points).map(|i| {
            let along = f64::from(i) / f64::from(points);
            let noise = self.between(-50., 50.) + self.between(-50., 50.);
            Point::new(12. + 1000. * along, 512. + 300. * (12. * along).sin() + noise)
        }));
        Drawing::square(PAGE, [self.chart_line(path, join)])
    }

    /// Each is three overlapping discs, clipped to a disc 64 px across.
    pub fn clipped_groups(&mut self, count: usize, side: u16) -> Drawing {
        let group = |_| {
            let center = self.point(32., f64::from(side) - 32.);
            let shapes = [(); 3].map(|()| {
                let disc = circle(center + self.point(-20., 20.).to_vec2(), 24.);
                Shape::fill(disc, Paint::Solid(self.color(OPAQUE))).into()
            });
            let layer = Some(Layer { opacity: 0.6, blend: Blend::Normal });
            Item::Group(Group { clip: Some(Clip(circle(center, 32.))), layer, items: shapes.into() })
        };
        Drawing::square(side, (0..count).map(group))
    }

    fn chart_line(&mut self, path: BezPath, join: Join) -> Shape {
        Shape::stroke(path, Pen::new(1.5, join, Cap::Butt), Paint::Solid(self.color(OPAQUE)))
    }

    pub fn gradient_page(&mut self, geometry: Geometry) -> Drawing {
        Drawing::square(PAGE, [Shape::fill(whole_page(PAGE), self.gradient(geometry, OPAQUE))])
    }

    pub fn orbs(&mut self, count: usize) -> Drawing {
        let orb = |_| {
            let center @ Point { x, y } = self.point(24., 1000.);
            let geometry = Geometry::Conical { start: [x - 8., y - 8., 2.], end: [x, y, 24.] };
            Shape::fill(circle(center, 24.), self.gradient(geometry, 200))
        };
        Drawing::square(PAGE, (0..count).map(orb))
    }
}

/// Four cubics, so that every renderer is given the same curves.
pub fn circle(center: Point, radius: f64) -> BezPath {
    const HANDLE: f64 = 4. / 3. * (std::f64::consts::SQRT_2 - 1.);
    let mut spoke = Vec2::new(radius, 0.);
    let mut path = BezPath::new();
    path.move_to(center + spoke);
    for _ in 0..4 {
        let next = spoke.turn_90();
        path.curve_to(center + spoke + HANDLE * next, center + next + HANDLE * spoke, center + next);
        spoke = next;
    }
    path.close_path();
    path
}

pub fn polyline(points: impl IntoIterator<Item = Point>) -> BezPath {
    let mut path = BezPath::new();
    for point in points {
        if path.elements().is_empty() { path.move_to(point) } else { path.line_to(point) }
    }
    path
}

pub fn polygon(corners: impl IntoIterator<Item = Point>) -> BezPath {
    let mut path = polyline(corners);
    path.close_path();
    path
}

pub fn whole_page(side: u16) -> BezPath {
    Rect::new(0., 0., side.into(), side.into()).to_path(0.)
}
