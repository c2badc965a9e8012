//! The kernel beside its plain form, which cuts an edge into short chords and sums them in `f64`.

use super::{Accumulator, Edge, Moments, ONE};
use crate::simd::{ROWS, at_every_level};
use fearless_simd::Simd;
use kurbo::{CubicBez, ParamCurve, Point};

const COLUMNS: usize = 24;
const CHORDS: usize = 4000;

/// What edges add to each pixel, by row and then by column: to its coverage, and to its moments in x and in y.
type Picture = [[[f64; 3]; COLUMNS]; ROWS];
const ALLOWED: [f64; 3] = [6e-4, 0.01, 0.01];

fn add_plainly(edge: &Edge, picture: &mut Picture) {
    let [[x0, y0, x1, y1], [x2, y2, x3, y3]] = edge.points.map(|pair| pair.map(f64::from));
    let curve = CubicBez::new((x0, y0), (x1, y1), (x2, y2), (x3, y3));
    let top = f64::from(edge.top) / f64::from(ONE);
    let bottom = f64::from(edge.bottom) / f64::from(ONE);
    for chord in 0..CHORDS {
        let from = curve.eval(chord as f64 / CHORDS as f64);
        let to = curve.eval((chord + 1) as f64 / CHORDS as f64);
        let x = f64::from(edge.column) + from.midpoint(to).x;
        let upper = from.y.min(to.y).max(top);
        let lower = from.y.max(to.y).min(bottom);
        for (row, pixels) in picture.iter_mut().enumerate().take(lower.ceil() as usize).skip(upper as usize) {
            let height = (lower.min(row as f64 + 1.) - upper.max(row as f64)).max(0.);
            for (column, pixel) in pixels.iter_mut().enumerate() {
                let width_on_the_right = (column as f64 + 1. - x).clamp(0., 1.);
                let area = f64::from(edge.sign) * height * width_on_the_right;
                let middle_y = upper.max(row as f64) + 0.5 * height - (row as f64 + 0.5);
                pixel[0] += area;
                pixel[1] += area * 0.5 * (1. - width_on_the_right);
                pixel[2] += area * middle_y;
            }
        }
    }
}

/// Each edge is given columns of its own, so that all share the lanes and each is checked alone.
#[inline(always)]
fn by_kernel<S: Simd>(simd: S, edges: &[Edge]) -> Vec<Picture> {
    let mut accumulator = Accumulator::default();
    accumulator.reserve(edges.len() * COLUMNS);
    accumulator.start_fragments(true);
    for (index, edge) in edges.iter().enumerate() {
        accumulator.add(simd, edge, (index * COLUMNS) as i32);
    }
    accumulator.flush(simd);
    let mut pictures: Vec<_> = accumulator.cells.chunks(COLUMNS).map(sum_along_rows).collect();
    let mut moments = Moments::default();
    moments.start(accumulator.cells.len());
    moments.catch_up(simd, &accumulator.fragments);
    for (index, picture) in pictures.iter_mut().enumerate() {
        moments.start_rows();
        for column in 0..COLUMNS {
            let [x, y] = moments.take(simd, index * COLUMNS + column);
            for (row, pixels) in picture.iter_mut().enumerate() {
                pixels[column][1..].copy_from_slice(&[x[row].into(), y[row].into()]);
            }
        }
    }
    pictures
}

fn sum_along_rows(columns: &[super::Cells]) -> Picture {
    std::array::from_fn(|row| {
        let mut from_the_left = 0;
        std::array::from_fn(|column| {
            let cell = columns[column].0[row];
            let area = i32::from(cell as i16);
            let coverage = from_the_left + area;
            from_the_left += (cell - area) >> 16;
            [f64::from(coverage) / f64::from(ONE), 0., 0.]
        })
    })
}

/// Some run along the grid or through its corners, some have flat ends, and some are cut.
fn random_edge(random: &mut fastrand::Rng) -> Edge {
    let is_on_grid = random.u8(..4) == 0;
    let mut point = || {
        let point = Point::new(random.f64() * 20., random.f64() * ROWS as f64);
        if is_on_grid { point.round() } else { point }
    };
    let [start, end] = [point(), point()];
    let is_curve = random.bool();
    // Handles that stay in the box of the ends make a monotone cubic.
    let mut handle = |on_a_line: f64| {
        let mut share = || if is_curve { (random.f64() * 1.4 - 0.2).clamp(0., 1.) } else { on_a_line };
        Point::new(start.x + (end.x - start.x) * share(), start.y + (end.y - start.y) * share())
    };
    let [first, second] = [handle(1. / 3.), handle(2. / 3.)];
    let [mut top, mut bottom] =
        [start.y.min(end.y), start.y.max(end.y)].map(|y| (y * f64::from(ONE)).round() as i32);
    if top == bottom {
        return random_edge(random);
    }
    if random.bool() {
        top = random.i32(top..bottom);
        bottom = random.i32(top + 1..=bottom);
    }
    Edge {
        points: [[start, first], [second, end]].map(|[a, b]| [a.x, a.y, b.x, b.y].map(|value| value as f32)),
        top,
        bottom,
        column: 2,
        is_curve: is_curve.into(),
        sign: if random.bool() { 1 } else { -1 },
    }
}

#[test]
fn the_kernel_agrees_with_a_sum_over_short_chords() {
    let mut random = fastrand::Rng::with_seed(1);
    let edges: Vec<Edge> = (0..300).map(|_| random_edge(&mut random)).collect();
    let mut expected = vec![Picture::default(); edges.len()];
    for (edge, picture) in edges.iter().zip(&mut expected) {
        add_plainly(edge, picture);
    }
    let check = |found: Vec<Picture>| {
        for (index, edge) in edges.iter().enumerate() {
            let pairs = found[index].as_flattened().iter().zip(expected[index].as_flattened());
            for (found, expected) in pairs {
                let is_near = (0..3).all(|part| (found[part] - expected[part]).abs() < ALLOWED[part]);
                assert!(is_near, "{edge:?} gives {found:?} for {expected:?}");
            }
        }
    };
    at_every_level!(simd => check(by_kernel(simd, &edges)));
}
