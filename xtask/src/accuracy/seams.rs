//! Drawings in which edges of several shapes share pixels.

use super::case::{Allowance, Case};
use crate::workloads::Workload;
use crate::workloads::random::{OPAQUE, Random, TRANSLUCENT, circle, polygon};
use drawing::{Cap, Drawing, Extend, Geometry, Gradient, Join, Paint, Pen, Shape};
use std::f64::consts::TAU;
use truecurve::kurbo::{self, CubicBez, ParamCurve, Vec2};
use truecurve::{BezPath, Point, Rect, Shape as _};

pub const SIDE: u16 = 96;
pub const CENTER: Point = Point::new(48.3, 47.6);
/// The square that grids fill, whose sides are off the pixels' borders.
const FIELD: Rect = Rect::new(4.3, 4.6, 91.7, 91.2);

type Subject = fn(&mut Random) -> Vec<Shape>;

pub const SUBJECTS: [(&str, Subject); 13] = [
    ("heat map", |random| heat_map(random, FIELD, 5.3)),
    ("cells of 0.45 px", |random| heat_map(random, Rect::new(5.2, 30.1, 35., 60.), 0.45)),
    ("cells of 0.17 px", |random| heat_map(random, Rect::new(5.2, 40.1, 17., 52.), 0.17)),
    ("level slats", slats),
    ("pie", |random| pie(random, 13)),
    ("pie of 90 slices", |random| pie(random, 90)),
    ("opaque mesh", |random| mesh(random, |random| solid(random, OPAQUE))),
    ("translucent mesh", |random| mesh(random, |random| solid(random, TRANSLUCENT))),
    ("shaded mesh", |random| mesh(random, shading)),
    ("curved borders", curved_borders),
    ("discs over their twins", twins),
    ("fills with hairlines", hairlines),
    ("crossing discs", crossing_discs),
];

pub fn cases(seed: u64) -> Vec<Case> {
    let case = |name, subject: Subject| {
        Case::new(Workload::seeded(name, seed, move |random| Drawing::square(SIDE, subject(random))))
    };
    let mut cases: Vec<_> = SUBJECTS.map(|(name, subject)| case(name, subject)).into();
    cases.push(case("striped mesh", |random| mesh(random, stripes)).allowed(Allowance::HARD_STOPS));
    let discs = |name, count, radius, side| {
        Case::new(Workload::seeded(name, seed, move |random| random.discs(count, radius, side)))
    };
    cases.push(discs("300 translucent discs", 300, 40., 256));
    cases.push(discs("a crowd of dots", 3000, 4., 64));
    cases
}

fn solid(random: &mut Random, alpha: u8) -> Paint {
    Paint::Solid(random.color(alpha))
}

/// Opaque and translucent by turns.
fn alternating(random: &mut Random, index: u32) -> Paint {
    solid(random, if index.is_multiple_of(2) { OPAQUE } else { TRANSLUCENT })
}

/// A gentle ramp across the whole picture.
fn shading(random: &mut Random) -> Paint {
    let geometry = Geometry::Linear { start: [-9., random.between(-20., 0.)], end: [110., 105.] };
    Paint::Gradient(Gradient::padded(geometry, [(0., random.color(OPAQUE)), (1., random.color(TRANSLUCENT))]))
}

fn stripes(random: &mut Random) -> Paint {
    let geometry =
        Geometry::Linear { start: [0., 0.], end: [random.between(2., 5.), random.between(-5., 5.)] };
    let stops = vec![(0.5, random.color(OPAQUE)), (0.5, random.color(OPAQUE))];
    Paint::Gradient(Gradient { geometry, stops, extend: Extend::Repeat })
}

fn heat_map(random: &mut Random, field: Rect, cell: f64) -> Vec<Shape> {
    let corner = |column: u32, row: u32| field.origin() + cell * Vec2::new(column.into(), row.into());
    let mut cells = Vec::new();
    for row in 0..(field.height() / cell) as u32 {
        for column in 0..(field.width() / cell) as u32 {
            let outline = Rect::from_points(corner(column, row), corner(column + 1, row + 1)).to_path(0.);
            cells.push(Shape::fill(outline, solid(random, OPAQUE)));
        }
    }
    cells
}

/// Thin bands whose shared borders are nearly level, which sampling on lines gets most wrong.
fn slats(random: &mut Random) -> Vec<Shape> {
    let mut border = |index: u32| {
        let y = 20. + 0.37 * f64::from(index);
        [FIELD.x0, FIELD.x1].map(|x| Point::new(x, y + random.between(-0.15, 0.15)))
    };
    let borders: Vec<_> = (0..150).map(&mut border).collect();
    let slat = |pair: &[[Point; 2]]| {
        Shape::fill(polygon([pair[0][0], pair[0][1], pair[1][1], pair[1][0]]), solid(random, OPAQUE))
    };
    borders.windows(2).map(slat).collect()
}

fn pie(random: &mut Random, slices: u32) -> Vec<Shape> {
    const RADIUS: f64 = 42.;
    let mut angles: Vec<_> = (0..slices).map(|_| random.between(0., TAU)).collect();
    angles.sort_by(f64::total_cmp);
    angles.push(angles[0] + TAU);
    let slice = |ends: &[f64]| {
        let mut outline = BezPath::new();
        outline.move_to(CENTER);
        outline.line_to(CENTER + RADIUS * Vec2::from_angle(ends[0]));
        let rim = kurbo::Arc::new(CENTER, (RADIUS, RADIUS), ends[0], ends[1] - ends[0], 0.);
        outline.extend(rim.append_iter(1e-3));
        outline.close_path();
        Shape::fill(outline, solid(random, OPAQUE))
    };
    angles.windows(2).map(slice).collect()
}

/// Triangles on a shaken grid. The two of each cell turn opposite ways.
fn mesh(random: &mut Random, paint: fn(&mut Random) -> Paint) -> Vec<Shape> {
    const CELLS: usize = 10;
    let mut corner = |column: usize, row: usize| {
        let on_grid = FIELD.origin() + FIELD.width() / CELLS as f64 * Vec2::new(column as f64, row as f64);
        on_grid + random.point(-2., 2.).to_vec2()
    };
    let grid: Vec<Vec<_>> =
        (0..=CELLS).map(|row| (0..=CELLS).map(|column| corner(column, row)).collect()).collect();
    let mut triangles = Vec::new();
    for rows in grid.windows(2) {
        for (upper, lower) in rows[0].windows(2).zip(rows[1].windows(2)) {
            for third in [upper[1], lower[0]] {
                triangles.push(Shape::fill(polygon([upper[0], third, lower[1]]), paint(random)));
            }
        }
    }
    triangles
}

/// Bands between wavy borders. Each border is run both ways, and split at other places each time.
fn curved_borders(random: &mut Random) -> Vec<Shape> {
    let mut border = |index: u32| {
        let y = 8. + 8. * f64::from(index);
        let mut near = |x, rise| Point::new(x, y + rise + random.between(-3., 3.));
        CubicBez::new(near(FIELD.x0, 0.), near(70., -40.), near(25., 40.), near(FIELD.x1, 0.))
    };
    let borders: Vec<_> = (0..=10).map(&mut border).collect();
    let band = |(pair, index): (&[CubicBez], u32)| {
        let mut outline = BezPath::new();
        outline.move_to(pair[0].p0);
        append_in_parts(&mut outline, pair[0], random);
        outline.line_to(pair[1].p3);
        append_in_parts(&mut outline, pair[1].subsegment(1.0..0.), random);
        outline.close_path();
        Shape::fill(outline, alternating(random, index / 3))
    };
    borders.windows(2).zip(0..).map(band).collect()
}

fn append_in_parts(outline: &mut BezPath, curve: CubicBez, random: &mut Random) {
    for cuts in [0., random.between(0.1, 0.45), random.between(0.55, 0.9), 1.].windows(2) {
        let part = curve.subsegment(cuts[0]..cuts[1]);
        outline.curve_to(part.p1, part.p2, part.p3);
    }
}

/// The centres of nine cells.
fn spots() -> impl Iterator<Item = (Point, u32)> {
    (0..9).map(|cell| (CENTER + 30. * Vec2::new(f64::from(cell % 3) - 1., f64::from(cell / 3) - 1.), cell))
}

fn twins(random: &mut Random) -> Vec<Shape> {
    let pair = |(center, index)| {
        let disc = circle(center, random.between(6., 14.));
        let twin = if index < 5 { disc.clone() } else { disc.reverse_subpaths() };
        [Shape::fill(disc, solid(random, OPAQUE)), Shape::fill(twin, alternating(random, index))]
    };
    spots().flat_map(pair).collect()
}

fn hairlines(random: &mut Random) -> Vec<Shape> {
    let pair = |(center, index): (Point, u32)| {
        let outline = match index % 3 {
            0 => circle(center, random.between(6., 14.)),
            1 => Rect::from_center_size(center, (23.3, 18.9)).to_path(0.),
            _ => random.scribble(center - Vec2::new(14., 14.), 28., 2),
        };
        let pen = Pen::new(random.between(0.1, 1.), Join::Round, Cap::Butt);
        let fill = Shape::fill(outline.clone(), solid(random, OPAQUE));
        [fill, Shape::stroke(outline, pen, alternating(random, index))]
    };
    spots().flat_map(pair).collect()
}

fn crossing_discs(random: &mut Random) -> Vec<Shape> {
    let disc = |index| {
        let outline = circle(random.point(12., 84.), random.between(4., 20.));
        Shape::fill(outline, alternating(random, index))
    };
    (0..60).map(disc).collect()
}
