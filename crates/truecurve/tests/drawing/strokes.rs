use crate::support::*;
use crate::swept::{Pen, Swept};
use fastrand::Rng;
use std::f64::consts::PI;
use truecurve::kurbo::{CubicBez, Line, ParamCurve, ParamCurveArclen, Vec2};
use truecurve::{
    Affine, BezPath, Cap, Circle, Color, Error, Join, Limits, Point, RenderOptions, Renderer, Scene, Shape,
    Stroke,
};

const JOINS: [Join; 4] = [Join::Miter, Join::Round, Join::Bevel, Join::MiterClip];
const CAPS: [Cap; 3] = [Cap::Butt, Cap::Round, Cap::Square];

fn pen(width: f64, join: Join, cap: Cap) -> Pen {
    Pen { width, join, cap, miter_limit: 4., transform: Affine::IDENTITY }
}

fn style(pen: Pen) -> Stroke {
    Stroke::new(pen.width).join(pen.join).cap(pen.cap).miter_limit(pen.miter_limit)
}

fn stroked(shape: &impl Shape, stroke: &Stroke, transform: Affine) -> Scene {
    let mut scene = Scene::new();
    scene.set_transform(transform);
    scene.stroke(shape, stroke, Color::BLACK);
    scene
}

#[track_caller]
fn assert_swept(path: &BezPath, pen: Pen, what: &str) {
    let what = format!("{what}: {} with {pen:?}", path.to_svg());
    assert_coverage(
        &stroked(path, &style(pen), pen.transform),
        &Swept::new(pen).path(path).coverage(),
        &what,
    );
}

/// The dashed `path` must be the solid stroke of `dashes`.
#[track_caller]
fn assert_dashes(path: &BezPath, pen: Pen, (lengths, offset): (&[f64], f64), dashes: &BezPath) {
    let scene = stroked(path, &style(pen).dashes(lengths.iter().copied(), offset), pen.transform);
    assert_coverage(
        &scene,
        &Swept::new(pen).path(dashes).coverage(),
        &format!("{lengths:?} from {offset} with {pen:?}"),
    );
}

#[test]
fn awkward_strokes_are_the_area_that_the_pen_sweeps() {
    let paths = [
        ("a pen wider than the segments", 20., "M18 20 L19 19 L20 21 L21 19.5 L22 20"),
        ("a small closed triangle", 16., "M19 19 L22 19.5 L20 22 Z"),
        ("a pen wider than the curve", 24., "M17 22 C17 17 23 17 23 22"),
        ("a pen wider than an S", 14., "M16 22 C24 14 16 26 24 18"),
        ("a cusp", 7., "M6 32 C34 8 6 8 34 32"),
        ("nearly a cusp", 7., "M6 32 C34.3 8 5.7 8 34 32"),
        ("just short of a cusp", 7., "M6 32 C33.7 8 6.3 8 34 32"),
        ("doubling back", 5., "M8 20.3 L32 20.3 L14 20.3"),
        ("a curve doubling back", 5., "M8 10 C50 38 20 18 14 14"),
        ("repeated points", 5., "M8 8 L8 8 L30 12 L30 12 L30 12 L12 30 L12 30"),
        ("handles on the ends", 6., "M8 8 C8 8 30 4 32 20 C28 36 10 32 10 32 C10 32 20 20 20 20"),
        ("no length", 8., "M10 10 L10 10 M28 12 Z M20 30 C20 30 20 30 20 30 M30 30"),
        ("closed", 4., "M8 8 L33 12 L20 33 Z"),
        ("closed by its own end", 4., "M8 8 L33 12 Q30 30 8 8 Z"),
        ("a hairline", 0.05, "M3 3 C60 10 -20 30 37 37 L3 30"),
        ("passing by", 9., "M-900 -300 L20 -3 L900 -200 L43 20 C300 200 -100 60 -200 20 Z"),
    ];
    for (case, (what, width, data)) in paths.into_iter().enumerate() {
        for index in variants([0, 1, 2, 3], case) {
            let cap = CAPS.get(index).copied().unwrap_or(Cap::Butt);
            assert_swept(&svg(data), pen(width, JOINS[index], cap), what);
        }
    }
}

#[test]
fn random_strokes_are_the_area_that_the_pen_sweeps() {
    for seed in seeds(40) {
        let mut rng = Rng::with_seed(seed);
        let mut pen =
            pen(2f64.powf(uniform(&mut rng, -4.0..4.5)), JOINS[rng.usize(0..4)], CAPS[rng.usize(0..3)]);
        pen.miter_limit = uniform(&mut rng, 1.0..8.);
        if seed % 3 == 0 {
            let skew =
                Affine::new([uniform(&mut rng, 0.3..2.), 0.2, uniform(&mut rng, -1.0..1.), -0.8, 0., 0.]);
            pen.transform = Affine::translate((20., 20.)) * skew * Affine::translate((-20., -20.));
        }
        let segments = rng.usize(1..5);
        let path = random_path(&mut rng, segments, |rng| match seed % 4 {
            0 => Point::new(f64::from(rng.u8(1..4)) * 10., f64::from(rng.u8(1..4)) * 10.),
            1 => point(rng, 17.0..23.),
            _ => point(rng, 0.0..40.),
        });
        assert_swept(&path, pen, &format!("seed {seed}"));
    }
}

#[test]
fn a_noisy_line_is_the_area_that_the_pen_sweeps() {
    for seed in seeds(6) {
        let (mut rng, mut path) = (Rng::with_seed(seed), svg("M2 20"));
        let mut y = 20.;
        for step in 1..70 {
            y += uniform(&mut rng, -3.0..3.);
            path.line_to((2. + 0.5 * f64::from(step), y));
        }
        assert_swept(&path, pen(1.5, JOINS[seed as usize % 3], Cap::Butt), &format!("seed {seed}"));
    }
}

#[test]
fn rings_are_exact_as_their_holes_close() {
    for (radius, width) in [(2., 3.5), (2., 3.98), (2., 4.), (2., 4.1), (1., 30.), (12., 0.02), (12., 9.)] {
        let centre = Point::new(20.3, 19.8);
        let truth = coverage_of(|_, y| {
            let half = |radius: f64| (radius.max(0.).powi(2) - (y - centre.y).powi(2)).max(0.).sqrt();
            let (inner, outer) = (half(radius - width / 2.), half(radius + width / 2.));
            vec![centre.x - outer..centre.x - inner, centre.x + inner..centre.x + outer]
        });
        let scene = stroked(&Circle::new(centre, radius), &Stroke::new(width), Affine::IDENTITY);
        assert_coverage(&scene, &truth, &format!("radius {radius}, width {width}"));
    }
}

#[test]
fn accuracy_is_set_after_the_transform() {
    let curve = CubicBez::new((0., 0.), (9., 1.), (2., 8.), (10., 10.));
    for (t, reach) in [(0.3, 1.), (1., 0.7)] {
        let edge = curve.eval(t) + (curve.eval(t) - curve.eval(t - 1e-6)).normalize().turn_90() * reach;
        let transform =
            Affine::translate((20., 20.)) * Affine::scale(100.) * Affine::translate(-edge.to_vec2());
        assert_swept(&curve.to_path(0.1), Pen { transform, ..pen(2., Join::Round, Cap::Round) }, "zoomed");
    }
}

#[test]
fn a_width_in_device_pixels_ignores_the_transform() {
    let (path, transform) = (svg("M1 2 L7 3 Q8 12 2 11"), Affine::new([5., 0., 0.4, 3., 0., 0.]));
    let pen = pen(3., Join::Miter, Cap::Square);
    let truth = Swept::new(pen).path(&(transform * &path)).coverage();
    assert_coverage(&stroked(&path, &style(pen).in_device_pixels(), transform), &truth, "device pixels");
}

#[test]
fn hairlines_keep_their_weight_and_overlaps_count_once() {
    let hairline = stroked(&Circle::new((50., 50.), 40.), &Stroke::new(0.004), Affine::IDENTITY);
    assert!((area(&hairline, 100) / (2. * PI * 40. * 0.004) - 1.).abs() < 0.01);
    let mut scene = Scene::new();
    scene.stroke(&svg("M0 5 H10 M5 0 V10"), &Stroke::new(4.), Color::BLACK.with_alpha(0.4));
    assert_eq!(scene.render(10, 10).unwrap().pixel(5, 5), Some([0, 0, 0, 102]));
}

#[test]
fn dashes_fall_at_true_arc_lengths() {
    let curve = CubicBez::new((3., 30.), (10., -20.), (45., 10.), (30., 36.));
    let (total, mut dashes) = (curve.arclen(1e-10), BezPath::new());
    for start in (0..20).map(|index| f64::from(index) * 8. - 2.).filter(|&start| start < total) {
        let [from, to] = [start, start + 5.].map(|length| curve.inv_arclen(length.clamp(0., total), 1e-10));
        dashes.extend(curve.subsegment(from..to).path_elements(0.1));
    }
    for cap in CAPS {
        assert_dashes(&curve.to_path(0.1), pen(2., Join::Miter, cap), (&[5., 3.], 2.), &dashes);
        assert_dashes(&curve.to_path(0.1), pen(2., Join::Miter, cap), (&[5., 3.], -14.), &dashes);
    }
}

#[test]
fn a_dash_across_the_start_of_a_closed_contour_has_a_join() {
    let (square, pen) = (svg("M10 10 H30 V30 H10 Z"), pen(5., Join::Miter, Cap::Round));
    assert_dashes(&square, pen, (&[25., 15.], 10.), &svg("M10 20 V10 H25 M30 20 V30 H15"));
    assert_dashes(&square, pen, (&[500., 15.], 0.), &square);
    // Dashes that start or end exactly on a corner get a cap there, and no join.
    assert_dashes(&square, pen, (&[20.], 0.), &svg("M10 10 H30 M30 30 H10"));
    assert_dashes(&square, pen, (&[20.], 20.), &svg("M30 10 V30 M10 30 V10"));
}

#[test]
fn dashes_of_no_length_are_dots_that_face_along_the_path() {
    let (centre, radius) = (Point::new(20., 20.), 14.);
    for (cap, length) in
        [(Cap::Square, 0.), (Cap::Square, 1e-9), (Cap::Square, 1e-5), (Cap::Round, 0.), (Cap::Butt, 0.)]
    {
        let pen = pen(4., Join::Miter, cap);
        let mut truth = Swept::new(pen);
        for outward in (0..8).map(|index| Vec2::from_angle(f64::from(index) * 11.5 / radius)) {
            truth.dot(centre + outward * radius, outward.turn_90());
        }
        let scene = stroked(
            &Circle::new(centre, radius),
            &style(pen).dashes([length, 11.5 - length], 0.),
            Affine::IDENTITY,
        );
        assert_coverage(&scene, &truth.coverage(), &format!("{cap:?}, {length}"));
    }
}

#[test]
fn only_the_dashes_that_show_are_made() {
    let (pen, mut limits) = (pen(3., Join::Miter, Cap::Butt), Limits::default());
    let line = Line::new((-1e9 + 0.5, 20.), (1e9, 20.));
    assert_dashes(&line.to_path(0.1), pen, (&[6., 4.], 0.), &svg("M0.5 20 h6 m4 0 h6 m4 0 h6 m4 0 h6"));
    limits.dashes = 40;
    let draw = |lengths: [f64; 2]| {
        let scene = stroked(&line, &style(pen).dashes(lengths, 0.), Affine::IDENTITY);
        Renderer::new().render(&scene, 40, 40, &RenderOptions::new().limits(limits))
    };
    assert!(draw([6., 4.]).is_ok());
    assert!(matches!(draw([1e-9, 1e-9]), Err(Error::Limit { name: "dashes", .. })));
}

/// An egg about 2 wide. It starts at its top, with a slight kink, between two bends of about the given radius.
fn blob(rng: &mut Rng, bend: f64) -> BezPath {
    let mut shoulder = |side: f64| {
        let handle = bend * uniform(rng, 0.4..1.);
        let kink = handle * uniform(rng, -0.03..0.03);
        // A cubic that leaves along a handle of length h, and drops by d to its next, bends with radius 1.5 h² / d.
        let drop = 1.5 * handle * handle / bend;
        let reach = uniform(rng, 1.9..2.3);
        [(1., kink), (reach, drop + reach * kink), (reach + 1., 3.2 * drop)]
            .map(|(x, y)| Point::new(side * x * handle, y - 1.))
    };
    let [left, right] = [shoulder(-1.), shoulder(1.)];
    let onward = |[_, handle, end]: [Point; 3]| end + (end - handle).normalize() * 0.4;
    let top = Point::new(0., -1.);
    let mut path = BezPath::new();
    path.move_to(top);
    path.curve_to(left[0], left[1], left[2]);
    path.curve_to(onward(left), Point::new(-1.3, 1.3), Point::new(0., 1.3));
    path.curve_to(Point::new(1.3, 1.3), onward(right), right[2]);
    path.curve_to(right[1], right[0], top);
    path.close_path();
    path
}

/// Where the inner side of a stroke all but stalls, it has hooks too small to see, which must not turn it
/// inside out.
#[test]
fn a_closed_stroke_that_bends_as_tightly_as_its_pen_keeps_its_hole() {
    for seed in seeds(600) {
        let mut rng = Rng::with_seed(seed);
        let width = uniform(&mut rng, 0.1..0.4);
        let bend = 0.5 * width * uniform(&mut rng, 0.95..1.1);
        let path = blob(&mut rng, bend);
        let scale = 2f64.powf(uniform(&mut rng, -1.0..3.5));
        let quarter_turns = if seed % 4 == 0 { rng.u8(1..4) } else { 0 };
        let transform = Affine::translate((20., 20.))
            * Affine::rotate(f64::from(quarter_turns) * PI / 2.)
            * Affine::scale(scale);
        let pen = Pen { transform, ..pen(width, JOINS[seed as usize % 3], Cap::Butt) };
        if seed % 100 == 0 {
            assert_swept(&path, pen, &format!("seed {seed}"));
        }
        // A band that does not fold has the area of its width times its length.
        let truth = width * path.perimeter(1e-6) * scale * scale;
        let got = area(&stroked(&path, &style(pen), transform), SIZE);
        assert!((got / truth - 1.).abs() < 0.03, "seed {seed}: {got} should be {truth}");
    }
}
