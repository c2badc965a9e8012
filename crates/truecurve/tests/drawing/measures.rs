//! A stroke's outline, bounds and hit tests, and a fill's bounds.

use crate::support::*;
use fastrand::Rng;
use std::f64::consts::{PI, SQRT_2};
use truecurve::kurbo::{Line, ParamCurveNearest, Vec2};
use truecurve::spans::SpanPath;
use truecurve::{Affine, BezPath, Cap, Circle, Color, Error, Fill, Join, Point, Rect, Scene, Shape, Stroke};

#[track_caller]
fn assert_box(got: Option<Rect>, truth: Rect, tolerance: f64) {
    let got = got.unwrap();
    let errors = [got.x0 - truth.x0, got.y0 - truth.y0, got.x1 - truth.x1, got.y1 - truth.y1];
    assert!(errors.iter().all(|error| error.abs() <= tolerance), "{got:?} should be {truth:?}");
}

#[test]
fn the_outline_of_a_ring_has_its_area_at_any_size() {
    for radius in [1e-6, 1., 300., 1e6] {
        let outline = Stroke::new(radius / 4.).outline(&Circle::new((radius, 0.), radius)).unwrap();
        let truth = 2. * PI * radius * radius / 4.;
        assert!((outline.area().abs() / truth - 1.).abs() < 1e-5, "{radius}");
    }
}

#[test]
fn bounds_follow_joins_caps_and_dashes() {
    let corner = svg("M0 0L10 10L20 0");
    let slant = SQRT_2 / 2.;
    for (stroke, beyond_ends, below_corner) in [
        (Stroke::new(2.), slant, SQRT_2),
        (Stroke::new(2.).miter_limit(1.2), slant, slant),
        (Stroke::new(2.).join(Join::Round).cap(Cap::Round), 1., 1.),
        (Stroke::new(2.).join(Join::Bevel).cap(Cap::Square), SQRT_2, slant),
    ] {
        let truth = Rect::new(-beyond_ends, -beyond_ends, 20. + beyond_ends, 10. + below_corner);
        assert_box(stroke.bounds(&corner).unwrap(), truth, 1e-4);
    }
    let line = Line::new((0., 0.), (10., 0.));
    let dashed = Stroke::new(2.).dashes([2., 3.], -1.);
    assert_box(dashed.bounds(&line).unwrap(), Rect::new(1., -1., 8., 1.), 1e-4);
    let hits: Vec<bool> =
        (0..10).map(|x| dashed.contains(&line, (f64::from(x) + 0.5, 0.9)).unwrap()).collect();
    assert_eq!(hits, [0, 1, 1, 0, 0, 0, 1, 1, 0, 0].map(|hit| hit == 1));
}

#[test]
fn what_paints_nothing_has_no_bounds_and_what_is_bad_fails() {
    let dot = svg("M5 5L5 5");
    assert_eq!(Stroke::new(2.).bounds(&dot).unwrap(), None);
    assert_eq!(Stroke::new(2.).bounds(&BezPath::new()).unwrap(), None);
    assert_eq!(Stroke::new(0.).bounds(&svg("M0 0L5 5")).unwrap(), None);
    assert_box(Stroke::new(2.).cap(Cap::Round).bounds(&dot).unwrap(), Rect::new(4., 4., 6., 6.), 1e-6);
    assert!(matches!(Stroke::new(-1.).outline(&dot), Err(Error::Negative { .. })));
    assert!(matches!(Stroke::new(1.).contains(&dot, (f64::NAN, 0.)), Err(Error::NotFinite { .. })));
    // A hit test makes only the dashes that are near the point.
    let endless = Line::new((0., 0.), (1e9, 0.));
    let dashed = Stroke::new(1.).dashes([1.], 0.);
    assert!(matches!(dashed.outline(&endless), Err(Error::Limit { name: "dashes", .. })));
    assert!(dashed.contains(&endless, (5e8 + 0.5, 0.)).unwrap());
    assert!(!dashed.contains(&endless, (5e8 + 1.5, 0.)).unwrap());
}

#[test]
fn a_round_pen_hits_what_is_within_half_its_width() {
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let mut path = BezPath::new();
        path.move_to(point(&mut rng, 0.0..40.));
        for _ in 0..3 {
            path.curve_to(point(&mut rng, 0.0..40.), point(&mut rng, 0.0..40.), point(&mut rng, 0.0..40.));
        }
        let radius = uniform(&mut rng, 0.1..8.);
        let stroke = Stroke::new(2. * radius).join(Join::Round).cap(Cap::Round);
        assert_box(stroke.bounds(&path).unwrap(), path.bounding_box().inflate(radius, radius), 1e-3);
        let outline = SpanPath::new(&stroke.outline(&path).unwrap()).unwrap();
        for _ in 0..30 {
            let at = point(&mut rng, -5.0..45.);
            let distances = path.segments().map(|segment| segment.nearest(at, 1e-9).distance_sq.sqrt());
            let distance = distances.fold(f64::INFINITY, f64::min);
            if (distance - radius).abs() > 1e-3 {
                assert_eq!(stroke.contains(&path, at).unwrap(), distance < radius, "seed {seed} at {at}");
                assert_eq!(outline.contains(at, Fill::NonZero), distance < radius, "seed {seed} at {at}");
            }
        }
    }
}

#[test]
fn a_hit_test_is_sharp() {
    let ring = Circle::new((3., 4.), 10.);
    for degrees in 0..360 {
        let hits = |radius: f64| {
            let at = ring.center + Vec2::from_angle(f64::from(degrees).to_radians()) * radius;
            Stroke::new(2.).contains(&ring, at).unwrap()
        };
        assert_eq!([8.9999, 9.0001, 10.9999, 11.0001].map(hits), [false, true, true, false], "{degrees}");
    }
}

#[test]
fn filling_the_outline_draws_the_stroke() {
    for seed in seeds(20) {
        let mut rng = Rng::with_seed(seed);
        let path = random_path(&mut rng, 4, |rng| point(rng, 0.0..40.));
        let stroke = Stroke::new(uniform(&mut rng, 0.5..9.))
            .join(rng.choice([Join::Miter, Join::MiterClip, Join::Round, Join::Bevel]).unwrap())
            .cap(rng.choice([Cap::Butt, Cap::Round, Cap::Square]).unwrap())
            .dashes((0..seed % 3).map(|_| uniform(&mut rng, 1.0..20.)), 2.);
        let mut scene = Scene::new();
        scene.stroke(&path, &stroke, Color::BLACK);
        assert_coverage(
            &scene,
            &reference(&stroke.outline(&path).unwrap(), Fill::NonZero),
            &format!("seed {seed}"),
        );
    }
}

#[test]
fn the_bounds_of_a_fill_are_those_of_its_curves() {
    let bounds = |path: &BezPath| SpanPath::new(path).unwrap().bounds();
    assert_box(bounds(&svg("M0 0Q5 10 10 0M99 99")), Rect::new(0., 0., 10., 5.), 1e-9);
    let turned = Affine::rotate(0.4) * Circle::new(Point::ZERO, 2.).to_path(1e-9);
    assert_box(bounds(&turned), Rect::new(-2., -2., 2., 2.), 1e-6);
    assert_eq!(bounds(&svg("M0 0H9")), None);
}
