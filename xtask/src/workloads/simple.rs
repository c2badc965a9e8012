//! The simple shapes that apps and charts draw, on a screen of 1,280 by 800 px.

use super::Workload;
use super::random::{OPAQUE, PAGE, Random, circle, polygon, polyline};
use drawing::{Cap, Drawing, Geometry, Gradient, Join, Paint, Pen, Shape};
use truecurve::kurbo::Vec2;
use truecurve::{BezPath, Point, Rect, Shape as _};

const WIDTH: u16 = 1280;
const HEIGHT: u16 = 800;
const TINT: u8 = 180;

/// Makes a shape that lies in a square.
type Kind = fn(&mut Random, Rect) -> Shape;

const KINDS: [(&str, Kind); 7] = [
    ("boxes", |random, square| filled(square.to_path(0.), random)),
    ("round boxes", |random, square| filled(round_box(square), random)),
    ("triangles", |random, square| filled(tangle(random, square, 3), random)),
    ("20-gons", |random, square| filled(tangle(random, square, 20), random)),
    ("stroked round boxes", |random, square| stroked(round_box(square), random)),
    ("stroked 10-gons", |random, square| stroked(tangle(random, square, 10), random)),
    ("ramped boxes", ramped_box),
];

/// Each kind small and large, and three charts.
pub fn rows(seed: u64) -> Vec<Workload> {
    let mut rows = Vec::new();
    for (side, count) in [(12., 5000), (96., 500)] {
        for (name, kind) in KINDS {
            rows.push(Workload::seeded(&format!("{name} {side}"), seed, move |random| {
                screen((0..count).map(|_| {
                    let square = Rect::from_origin_size(corner(random, side), (side, side));
                    kind(random, square)
                }))
            }));
        }
    }
    rows.push(Workload::seeded("graph edges", seed, graph_edges));
    rows.push(Workload::seeded("heat map", seed, heat_map));
    rows.push(Workload::seeded("signal, 20,000 points", seed, |random| signal(random, 20_000)));
    rows
}

fn screen(shapes: impl IntoIterator<Item = Shape>) -> Drawing {
    Drawing { width: WIDTH, height: HEIGHT, items: shapes.into_iter().map(Into::into).collect() }
}

/// Of a square of this side that is on the screen.
fn corner(random: &mut Random, side: f64) -> Point {
    Point::new(random.between(0., f64::from(WIDTH) - side), random.between(0., f64::from(HEIGHT) - side))
}

fn filled(path: BezPath, random: &mut Random) -> Shape {
    Shape::fill(path, Paint::Solid(random.color(TINT)))
}

fn stroked(path: BezPath, random: &mut Random) -> Shape {
    Shape::stroke(path, Pen::new(2., Join::Miter, Cap::Butt), Paint::Solid(random.color(TINT)))
}

/// With corners whose radius is a quarter of the side, each one cubic.
fn round_box(square: Rect) -> BezPath {
    /// From the square's corner to a control point, in radii.
    const INSET: f64 = 1. - 4. / 3. * (std::f64::consts::SQRT_2 - 1.);
    let mut along = Vec2::new(square.width() / 4., 0.);
    let mut corner = square.origin();
    let mut path = BezPath::new();
    path.move_to(corner + along);
    for _ in 0..4 {
        let next = along.turn_90();
        corner += 4. * along;
        path.line_to(corner - along);
        path.curve_to(corner - INSET * along, corner + INSET * next, corner + next);
        along = next;
    }
    path.close_path();
    path
}

/// A polygon whose corners lie anywhere in the square.
fn tangle(random: &mut Random, square: Rect, corners: usize) -> BezPath {
    polygon((0..corners).map(|_| square.origin() + random.point(0., square.width()).to_vec2()))
}

fn ramped_box(random: &mut Random, square: Rect) -> Shape {
    let diagonal = Geometry::Linear { start: [square.x0, square.y0], end: [square.x1, square.y1] };
    let stops = [(0., random.color(200)), (1., random.color(OPAQUE))];
    Shape::fill(square.to_path(0.), Paint::Gradient(Gradient::padded(diagonal, stops)))
}

fn graph_edges(random: &mut Random) -> Drawing {
    screen((0..1000).map(|_| {
        let line = polyline([corner(random, 0.), corner(random, 0.)]);
        Shape::stroke(line, Pen::new(0.7, Join::Miter, Cap::Butt), Paint::Solid(random.color(90)))
    }))
}

fn heat_map(random: &mut Random) -> Drawing {
    const CELL: f64 = 8.3;
    let corners = (0..150).flat_map(|x| (0..95).map(move |y| (CELL * f64::from(x), CELL * f64::from(y))));
    screen(corners.map(|corner| {
        Shape::fill(
            Rect::from_origin_size(corner, (CELL, CELL)).to_path(0.),
            Paint::Solid(random.color(OPAQUE)),
        )
    }))
}

/// One line of noise about a slow wave, across the screen.
pub fn signal(random: &mut Random, points: u32) -> Drawing {
    const RADIANS_ACROSS: f64 = 200. / 9.;
    let line = polyline((0..points).map(|index| {
        let along = f64::from(index) / f64::from(points);
        let wave = 400. + 150. * (RADIANS_ACROSS * along).sin();
        Point::new(f64::from(WIDTH) * along, wave + 25. * random.normal())
    }));
    screen([Shape::stroke(line, Pen::new(1.5, Join::Round, Cap::Butt), Paint::Solid(random.color(OPAQUE)))])
}

/// A page of discs, or of rings if a pen's width is given, with at least two pixels between any two.
pub fn discs_apart(random: &mut Random, radius: f64, pen_width: Option<f64>) -> Drawing {
    let pitch = 2. * radius + pen_width.unwrap_or(0.) + 3.;
    let across = (f64::from(PAGE) / pitch) as u32;
    let disc = |index: u32| {
        let cell = Vec2::new(f64::from(index % across) + 0.5, f64::from(index / across) + 0.5);
        let outline = circle(random.point(-0.5, 0.5) + pitch * cell, radius);
        let paint = Paint::Solid(random.color(TINT));
        match pen_width {
            Some(width) => Shape::stroke(outline, Pen::new(width, Join::Miter, Cap::Butt), paint),
            None => Shape::fill(outline, paint),
        }
    };
    Drawing::square(PAGE, (0..across * across).map(disc))
}
