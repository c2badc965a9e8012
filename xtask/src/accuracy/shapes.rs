//! Fills and strokes that are kept apart, so that each pixel shows the error of one shape.

use super::case::Case;
use crate::workloads::Workload;
use crate::workloads::random::{Random, circle, polyline};
use crate::workloads::text::Page;
use drawing::{Cap, Drawing, Join, Paint, Pen, Shape, Style};
use truecurve::kurbo::Vec2;
use truecurve::{Affine, BezPath, Point, Rect, Shape as _};

const SIDE: u16 = 256;
const CELL: f64 = 64.;
const BLACK: Paint = Paint::Solid([0, 0, 0, 255]);

pub fn cases(seed: u64) -> Vec<Case> {
    let in_cells = |name, shape: fn(&mut Random, Point, u32) -> Shape| {
        Workload::seeded(name, seed, move |random| {
            let corner = |cell| Point::new(CELL * f64::from(cell % 4), CELL * f64::from(cell / 4));
            Drawing::square(SIDE, (0..16).map(|cell| shape(random, corner(cell), cell)))
        })
    };
    let text = |name, size, count| {
        Workload::seeded(name, seed, move |_| Page::new(SIDE, size, size, count).outlines())
    };
    vec![
        Case::new(in_cells("simple fills", simple_fill)),
        Case::new(text("text 11 px", 11., 700)).with_plate("error-text.png"),
        Case::new(text("text 48 px", 48., 36)),
        Case::new(in_cells("overlapping fills", overlapping_fill)).with_plate("error-overlaps.png"),
        Case::new(in_cells("thin strokes", |random, corner, cell| stroke(random, corner, cell, 0.2, 1.5))),
        Case::new(in_cells("wide strokes", |random, corner, cell| stroke(random, corner, cell, 3., 14.)))
            .with_plate("error-strokes.png"),
    ]
}

fn simple_fill(random: &mut Random, corner: Point, cell: u32) -> Shape {
    let size = random.between(1.5, 20.);
    let outline = match cell % 3 {
        0 => circle(Point::ZERO, size),
        1 => Affine::scale_non_uniform(1.4, 0.4) * circle(Point::ZERO, size),
        _ => Rect::new(-size, -20., size, 20.).to_path(0.),
    };
    let center = corner.to_vec2() + random.point(31., 33.).to_vec2();
    Shape::fill(Affine::rotate(random.between(0., 3.)).then_translate(center) * outline, BLACK)
}

fn overlapping_fill(random: &mut Random, corner: Point, cell: u32) -> Shape {
    let mut disc = || circle(corner + random.point(26., 38.).to_vec2(), 22.);
    let together = |a: BezPath, b: BezPath| a.into_iter().chain(b).collect();
    let path = match cell {
        0 => together(disc(), disc()),
        1 => together(disc(), disc().reverse_subpaths()),
        2 => disc().elements().repeat(2).into_iter().collect(),
        _ => random.scribble(corner + Vec2::new(2., 2.), CELL - 4., 4),
    };
    Shape { path, style: if cell < 10 { Style::NonZero } else { Style::EvenOdd }, paint: BLACK }
}

fn stroke(random: &mut Random, corner: Point, cell: u32, thinnest: f64, widest: f64) -> Shape {
    let (width, corner) = (random.between(thinnest, widest), corner + Vec2::new(10., 10.));
    let mut point = || corner + random.point(0., CELL - 20.).to_vec2();
    let path = match cell % 4 {
        0 => circle(point(), 0.5 * width + 0.4),
        1 => polyline((0..6).map(|_| point())),
        2 => truecurve::kurbo::CubicBez::new(point(), point(), point(), point()).to_path(0.),
        _ => random.scribble(corner, CELL - 20., 2),
    };
    let (join, cap) =
        [(Join::Round, Cap::Round), (Join::Miter, Cap::Butt), (Join::Bevel, Cap::Square)][cell as usize % 3];
    Shape::stroke(path, Pen::new(width, join, cap), BLACK)
}
