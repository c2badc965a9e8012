use crate::support::*;
use fastrand::Rng;
use truecurve::spans::{SpanPath, solve_cubic, solve_linear, solve_quadratic};
use truecurve::{Fill, Point, Rect, Shape};

#[track_caller]
fn assert_roots(found: &[f64], truth: &[f64], tolerance: f64) {
    let is_close = found
        .iter()
        .zip(truth)
        .all(|(found, truth)| (found - truth).abs() <= tolerance * truth.abs().max(1e-3));
    assert!(found.len() == truth.len() && is_close, "{found:?} should be {truth:?}");
}

#[test]
fn solvers_meet_the_special_cases() {
    assert_roots(&solve_linear(2., -3.), &[1.5], 0.);
    assert_roots(&solve_linear(0., 1.), &[], 0.);
    assert_roots(&solve_quadratic(1., -2., 1.), &[1.], 0.);
    assert_roots(&solve_quadratic(1., 0., 1.), &[], 0.);
    assert_roots(&solve_quadratic(0., 2., -3.), &[1.5], 0.);
    assert_roots(&solve_quadratic(1., -1e9, 1.), &[1e-9, 1e9], 1e-15);
    assert_roots(&solve_quadratic(1e300, -3e300, 2e300), &[1., 2.], 1e-15);
    // Cardano's case, with a q that the misprint would get wrong.
    assert_roots(&solve_cubic(1., 0., 6., -20.), &[2.], 1e-15);
    assert_roots(&solve_cubic(1., 0., -3., 2.), &[-2., 1.], 1e-15);
    assert_roots(&solve_cubic(1., -3., 3., -1.), &[1.], 1e-15);
    assert_roots(&solve_cubic(1., 0., 0., 0.), &[0.], 0.);
    assert_roots(&solve_cubic(0., 1., -3., 2.), &[1., 2.], 1e-15);
    assert_roots(&solve_cubic(1e-17, 1., -3., 2.), &[-1e17, 1., 2.], 1e-14);
}

#[test]
fn cubics_built_from_roots_give_them_back() {
    for seed in seeds(2000) {
        let mut rng = Rng::with_seed(seed);
        let (p, q) = (uniform(&mut rng, -2.0..-0.1), uniform(&mut rng, 0.1..2.));
        let r = 3. * 10f64.powf(uniform(&mut rng, 0.0..14.));
        assert_roots(&solve_cubic(1., -(p + q + r), p * q + (p + q) * r, -p * q * r), &[p, q, r], 1e-12);
        // (x - p)(x² + r) has one real root.
        assert_roots(&solve_cubic(1., -p, r, -p * r), &[p], 1e-12);
    }
}

#[test]
fn crossings_cancel_even_through_vertices() {
    for seed in seeds(200) {
        let mut rng = Rng::with_seed(seed);
        let path = random_path(&mut rng, 8, |rng| Point::new(rng.u8(0..5).into(), rng.u8(0..5).into()));
        let spans = SpanPath::new(&path).unwrap();
        for y in 0..=16 {
            let crossings = spans.crossings(f64::from(y) / 4.);
            assert_eq!(crossings.iter().map(|crossing| crossing.direction).sum::<i32>(), 0, "seed {seed}");
            assert!(crossings.is_sorted_by_key(|crossing| crossing.x));
        }
    }
}

#[test]
fn hit_tests_agree_with_kurbo() {
    for seed in seeds(100) {
        let mut rng = Rng::with_seed(seed);
        let mut path = random_path(&mut rng, 6, |rng| point(rng, 0.0..40.));
        path.close_path();
        let spans = SpanPath::new(&path).unwrap();
        for point in (0..40).map(|_| point(&mut rng, 0.0..40.)) {
            assert_eq!(spans.contains(point, Fill::NonZero), path.winding(point) != 0, "seed {seed}");
            assert_eq!(spans.contains(point, Fill::EvenOdd), path.winding(point) % 2 != 0, "seed {seed}");
        }
    }
}

#[test]
fn a_shape_owns_its_top_and_left() {
    let square = SpanPath::new(&Rect::new(0., 0., 1., 1.)).unwrap();
    let inside = [(0., 0.), (1., 0.5), (0.5, 1.)].map(|point| square.contains(point, Fill::NonZero));
    assert_eq!(inside, [true, false, false]);
}
