//! The kernels beside their plain form, which is the definition.

use super::{Field, Needs, Wall};
use crate::scene::gradient::Geometry;
use crate::simd::{Column, ColumnMask, ROWS, TILE, at_every_level};
use kurbo::{Affine, Circle, Point, Rect};
use peniko::Extend;

const ALLOWED: f64 = 1e-3;

fn geometries() -> [Geometry; 8] {
    let conical = |start_radius, end_x, end_radius| Geometry::Conical {
        start: Circle::new((10., 7.), start_radius),
        end: Circle::new((end_x, 7.), end_radius),
    };
    [
        Geometry::Linear { start: Point::new(3., 20.), end: Point::new(50., -4.) },
        Geometry::Sweep { center: Point::new(30.2, 7.3), start: 0.5, end: 6. },
        conical(2., 10., 40.),
        conical(2., 20., 40.),
        conical(5., 30., 25.),
        conical(2., 50., 9.),
        conical(9., 50., 2.),
        conical(6., 50., 6.),
    ]
}

fn check(field: &Field, walls: &[Wall], found: &[Column; TILE]) {
    let mut checked = 0;
    for (column, row) in (0..TILE).flat_map(|column| (0..ROWS).map(move |row| (column, row))) {
        let centre = Point::new(column as f64 + 0.5, row as f64 + 0.5);
        if walls.iter().all(|wall| wall.beyond(centre) < -0.25 * wall.normal.length()) {
            let expected = field.exact_t(centre).clamp(0., 1.);
            let error = (f64::from(found[column].0[row]) - expected).abs();
            assert!(error <= ALLOWED, "{field:?} is off by {error} at {centre}");
            checked += 1;
        }
    }
    assert!(checked > 200, "{field:?} paints too little of the tile");
}

#[test]
fn each_kernel_keeps_to_the_error_that_it_was_chosen_for() {
    let bounds = Rect::new(0., 0., TILE as f64, ROWS as f64);
    let needs = Needs { error: ALLOWED, has_jumps: false, extend: Extend::Pad };
    for geometry in geometries() {
        let mut walls = Vec::new();
        let field = Field::new(geometry, Affine::rotate(0.05), bounds, needs, &mut walls).unwrap();
        assert!(!field.needs_f64, "{field:?}");
        at_every_level!(simd => {
            let mut found = [Column::default(); TILE];
            field.evaluate(simd, Point::ZERO, ColumnMask::MAX, [0., 1.], &mut found);
            check(&field, &walls, &found);
        });
    }
}
