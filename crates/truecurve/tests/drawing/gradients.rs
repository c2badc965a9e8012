use crate::support::*;
use fastrand::Rng;
use std::f64::consts::TAU;
use truecurve::color::palette::css::{BLUE, LIME, RED, WHITE};
use truecurve::kurbo::Vec2;
use truecurve::{
    Affine, Circle, Color, ConicalKind, Extend, Fill, Gradient, Interpolation, Point, Rect, RenderOptions,
    Scene,
};

const EXTENDS: [Extend; 3] = [Extend::Pad, Extend::Repeat, Extend::Reflect];
const STOPS: [(f64, Color); 3] = [(0., RED), (0.4, Color::new([0., 1., 0.2, 0.5])), (1., BLUE)];

/// The HTML canvas definition: the greatest t whose circle has a positive radius and holds the point.
pub fn canvas_t([x0, y0, r0, x1, y1, r1]: [f64; 6], point: Point) -> Option<f64> {
    let (centres, growth, offset) = (Vec2::new(x1 - x0, y1 - y0), r1 - r0, point - Point::new(x0, y0));
    let a = (centres.length() - growth) * (centres.length() + growth);
    let (b, c) = (offset.dot(centres) + r0 * growth, offset.hypot2() - r0 * r0);
    let q = b + (b * b - a * c).sqrt().copysign(b);
    [q / a, c / q].into_iter().filter(|t| t.is_finite() && r0 + t * growth > 0.).reduce(f64::max)
}

pub fn conical([x0, y0, r0, x1, y1, r1]: [f64; 6]) -> Gradient {
    Gradient::conical(Circle::new((x0, y0), r0), Circle::new((x1, y1), r1))
}

/// Geometries of every kind, and on the edges between kinds.
pub fn geometries() -> Vec<([f64; 6], ConicalKind)> {
    use ConicalKind::*;
    let mut all = vec![
        ([30., 34., 3., 40., 40., 35.], FocusInside),
        ([30., 34., 0., 40., 40., 35.], FocusInside),
        ([10., 40., 0., 40., 40., 30.], FocusOnRim),
        ([16., 18., 5., 34., 42., 35.], FocusOnRim),
        ([15., 20., 4., 55., 50., 16.], FocusOutside),
        ([15., 20., 0., 55., 50., 16.], FocusOutside),
        ([40., 40., 6., 40., 40., 30.], Concentric),
        ([40., 40., 0., 40., 40., 30.], Concentric),
        ([40., 40., 6., 40. + 1e-9, 40., 30.], FocusInside),
        ([40., 40., 25., 40.001, 40., 25.5], FocusInside),
        ([20., 25., 14., 60., 50., 14.], Strip),
    ];
    for nudge in [1. / 64., 1e-4, 1e-9, 32. * f64::EPSILON] {
        all.push(([10., 40., 0., 40., 40., 30. + nudge], FocusInside));
        all.push(([10., 40., 0., 40., 40., 30. - nudge], FocusOutside));
        all.push(([20., 25., 14., 60., 50., 14. + nudge], FocusOutside));
    }
    let swapped: Vec<_> = all.iter().map(|&([a, b, c, d, e, f], kind)| ([d, e, f, a, b, c], kind)).collect();
    [all, swapped].concat()
}

pub fn wrap(t: f64, extend: Extend) -> f64 {
    match extend {
        Extend::Pad => t,
        Extend::Repeat => t.rem_euclid(1.),
        Extend::Reflect => 1. - (t.rem_euclid(2.) - 1.).abs(),
    }
}

/// The stops on either side of `t`, and the share of the way between them.
fn neighbours(stops: &[(f64, Color)], t: f64) -> ([f64; 4], [f64; 4], f64) {
    let after = stops.partition_point(|stop| stop.0 <= t);
    let (from, to) = (stops[after.saturating_sub(1)], stops[after.min(stops.len() - 1)]);
    let share = if to.0 > from.0 { (t - from.0) / (to.0 - from.0) } else { 0. };
    (from.1.components.map(f64::from), to.1.components.map(f64::from), share)
}

pub fn color_at(stops: &[(f64, Color)], t: f64) -> [f64; 4] {
    let (from, to, share) = neighbours(stops, t);
    let [red, green, blue, alpha] = std::array::from_fn(|i| from[i] + (to[i] - from[i]) * share);
    [red * alpha, green * alpha, blue * alpha, alpha]
}

fn page(gradient: &Gradient) -> Scene {
    let mut scene = Scene::new();
    scene.fill(&Rect::new(0., 0., 1e5, 1e5), gradient);
    scene
}

/// With these, a pixel has the colour of its centre. `means` tests the default.
fn at_centres() -> RenderOptions {
    RenderOptions::new().edges(truecurve::Edges::Blended)
}

/// Checks the centres that are away from the edge of the painted area, and from any jump in colour.
#[track_caller]
fn assert_gradient(
    gradient: Gradient,
    stops: &[(f64, Color)],
    extend: Extend,
    what: &str,
    t_at: impl Fn(Point) -> Option<f64>,
) {
    let scene = page(&gradient.stops(stops.iter().copied()).extend(extend));
    assert_colors_with(&at_centres(), &scene, (80, 80), &format!("{what}, {extend:?}"), |centre| {
        let around = |reach: f64| {
            [(1., 1.), (1., -1.), (-1., 1.), (-1., -1.), (0., 1.), (1., 0.), (0., -1.), (-1., 0.)]
                .map(|step| t_at(centre + Vec2::from(step) * reach))
        };
        let Some(t) = t_at(centre) else {
            // A thin cone can slip between a few probes, so all of the pixel is searched.
            let offsets =
                (-16..=16).flat_map(|x| (-16..=16).map(move |y| Vec2::new(x.into(), y.into()) / 32.));
            let is_clear = around(1.).iter().all(Option::is_none)
                && offsets.map(|offset| t_at(centre + offset)).all(|t| t.is_none());
            return is_clear.then_some([0.; 4]);
        };
        let color = color_at(stops, wrap(t, extend));
        let is_like = |t: &Option<f64>| {
            t.is_some_and(|t| {
                color_at(stops, wrap(t, extend)).iter().zip(color).all(|(a, b)| (a - b).abs() < 0.2)
            })
        };
        // Where the pattern repeats a million times in a pixel, f64 itself has no answer.
        let has_answer = extend == Extend::Pad || t.abs() < 1e6;
        (has_answer && around(0.5).iter().all(Option::is_some) && around(0.02).iter().all(is_like))
            .then_some(color)
    });
}

#[test]
fn conical_gradients_follow_the_canvas_definition() {
    for (case, (geometry, kind)) in geometries().into_iter().enumerate() {
        assert_eq!(conical(geometry).conical_case().unwrap().kind, kind, "{geometry:?}");
        for extend in variants(EXTENDS, case) {
            assert_gradient(conical(geometry), &STOPS, extend, &format!("{geometry:?}"), |point| {
                canvas_t(geometry, point)
            });
        }
    }
}

#[test]
fn t_at_follows_the_canvas_definition() {
    let mut rng = Rng::with_seed(0);
    for (geometry, _) in geometries() {
        for point in (0..200).map(|_| point(&mut rng, 0.0..80.)) {
            let (got, truth) = (conical(geometry).t_at(point), canvas_t(geometry, point));
            let agree = got
                .zip(truth)
                .map_or(got == truth, |(got, truth)| (got - truth).abs() <= 1e-7 * truth.abs().max(1.));
            assert!(agree, "{geometry:?} at {point:?}: {got:?} should be {truth:?}");
        }
    }
}

#[test]
fn random_gradients_follow_their_definitions_under_any_transform() {
    for seed in seeds(45) {
        let mut rng = Rng::with_seed(seed);
        let mut stops: Vec<_> = (0..[2, 5, 40][rng.usize(0..3)])
            .map(|_| (f64::from(rng.u8(0..=20)) / 20., color(&mut rng)))
            .collect();
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        // A radius of about 1 zoomed in, or far from the origin, or neither.
        let (unit, far) = [(1., 0.), (0.001, 0.), (1., 1e7)][rng.usize(0..3)];
        let skew = Affine::new([
            1.,
            uniform(&mut rng, -0.7..0.7),
            uniform(&mut rng, -0.7..0.7),
            uniform(&mut rng, 0.6..2.),
            0.,
            0.,
        ]);
        let transform = skew * Affine::scale(1. / unit) * Affine::translate((-far, far));
        let [from, to] = [(); 2].map(|()| transform.inverse() * point(&mut rng, 0.0..80.));
        let (what, extend, back) = (format!("seed {seed}"), EXTENDS[rng.usize(0..3)], transform.inverse());
        let geometry = [
            from.x,
            from.y,
            unit * uniform(&mut rng, 0.0..30.),
            to.x,
            to.y,
            unit * uniform(&mut rng, 0.0..90.),
        ];
        let (start, end) = (uniform(&mut rng, -1.0..3.), uniform(&mut rng, 3.5..7.));
        let gradient = [Gradient::linear(from, to), Gradient::sweep(from, start, end), conical(geometry)]
            [seed as usize % 3]
            .clone();
        assert_gradient(gradient.transform(transform), &stops, extend, &what, |point| match seed % 3 {
            0 => Some((back * point - from).dot(to - from) / (to - from).hypot2()),
            1 => Some(((back * point - from).angle().rem_euclid(TAU) - start) / (end - start)),
            _ => canvas_t(geometry, back * point),
        });
    }
}

#[test]
fn the_edge_of_the_painted_area_is_as_smooth_as_a_path() {
    let covered = |geometry| {
        let mut scene = Scene::new();
        scene.fill(&svg("M1.5 2 L39 3 L20 39 Z"), &conical(geometry).stops([RED, BLUE]));
        scene
    };
    let truth = |polygon: &str| {
        crate::clips::overlap(&[(svg("M1.5 2 L39 3 L20 39 Z"), Fill::NonZero), (svg(polygon), Fill::NonZero)])
    };
    // The tangents of this cone make 3-4-5 triangles with its axis.
    assert_coverage(&covered([10.3, 15., 0., 20.3, 15., 6.]), &truth("M10.3 15 l40 30 v-60 Z"), "a cone");
    assert_coverage(
        &covered([10., 10., 5., 18., 16., 5.]),
        &truth("M-27 -24 l120 90 l-6 8 l-120 -90 Z"),
        "a strip",
    );
    assert_coverage(
        &covered([20., 20., 0., 23., 24., 5.]),
        &truth("M-20 50 L60 -10 L99 99 Z"),
        "a half-plane",
    );
}

#[test]
fn equal_circles_and_no_stops_paint_nothing() {
    assert_eq!(area(&page(&conical([9., 9., 5., 9., 9., 5.]).stops([RED, BLUE])), 20), 0.);
    assert_eq!(area(&page(&conical([2., 9., 0., 9., 9., 0.]).stops([RED, BLUE])), 20), 0.);
    assert_eq!(area(&page(&Gradient::linear((0., 0.), (9., 0.))), 20), 0.);
    assert_eq!(area(&page(&Gradient::linear((3., 3.), (3., 3.)).stops([RED, BLUE])), 20), 0.);
}

#[test]
fn hard_stops_stay_put_on_a_long_gradient() {
    let stops = [(0., WHITE), (0., RED), (0.7, RED), (0.7, WHITE), (0.7, BLUE), (1., BLUE), (1., LIME)];
    let picture = page(&Gradient::linear((10.4, 0.), (16010.4, 0.)).stops(stops)).render(16020, 1).unwrap();
    let [white, red, blue, lime] = [WHITE, RED, BLUE, LIME].map(|color| color.to_rgba8().to_u8_array());
    let found = [9, 11, 11209, 11211, 16009, 16011].map(|x| picture.pixel(x, 0).unwrap());
    assert_eq!(found, [white, red, red, blue, blue, lime]);
    // Each stop is two fifths of the way across its pixel.
    let found = [10, 11210, 16010].map(|x| picture.pixel(x, 0).unwrap());
    assert_eq!(found, [[255, 102, 102, 255], [102, 0, 153, 255], [0, 153, 102, 255]]);
}

#[test]
fn bare_colours_are_spaced_evenly() {
    let draw = |gradient: Gradient| page(&gradient).render(30, 1).unwrap();
    let line = || Gradient::linear((0., 0.), (30., 0.));
    let spaced =
        line().stops([RED.into(), LIME.into(), (0.5, BLUE).into(), WHITE.into(), truecurve::Stop::from(RED)]);
    assert_eq!(
        draw(spaced),
        draw(line().stops([(0., RED), (0.25, LIME), (0.5, BLUE), (0.75, WHITE), (1., RED)]))
    );
    assert_eq!(draw(line().stops([LIME])).pixel(20, 0), Some([0, 255, 0, 255]));
}

/// Björn Ottosson's matrices. The cube root between them is all that makes Oklab more than linear, so
/// interpolating the roots is interpolating in Oklab.
const TO_CONES: [[f64; 3]; 3] = [
    [0.4122214708, 0.5363325363, 0.0514459929],
    [0.2119034982, 0.6806995451, 0.1073969566],
    [0.0883024619, 0.2817188376, 0.6299787005],
];
const FROM_CONES: [[f64; 3]; 3] = [
    [4.0767416621, -3.3077115913, 0.2309699292],
    [-1.2684380046, 2.6097574011, -0.3413193965],
    [-0.0041960863, -0.7034186147, 1.7076147010],
];

#[test]
fn every_interpolation_follows_its_formula() {
    let stops = [
        (0., Color::BLACK),
        (0.3, RED),
        (0.6, Color::new([0.1, 0.9, 1., 0.2])),
        (0.8, BLUE),
        (1., Color::TRANSPARENT),
    ];
    let decode = |v: f64| if v <= 0.04045 { v / 12.92 } else { ((v + 0.055) / 1.055).powf(2.4) };
    let encode = |v: f64| if v <= 0.0031308 { v * 12.92 } else { 1.055 * v.powf(1. / 2.4) - 0.055 };
    let apply =
        |matrix: [[f64; 3]; 3], v: [f64; 3]| matrix.map(|row| row[0] * v[0] + row[1] * v[1] + row[2] * v[2]);
    for space in [Interpolation::Srgb, Interpolation::LinearSrgb, Interpolation::Oklab] {
        let enter = |[red, green, blue, _]: [f64; 4]| match space {
            Interpolation::Srgb => [red, green, blue],
            Interpolation::LinearSrgb => [red, green, blue].map(decode),
            _ => apply(TO_CONES, [red, green, blue].map(decode)).map(f64::cbrt),
        };
        let leave = |mixed: [f64; 3]| match space {
            Interpolation::Srgb => mixed,
            Interpolation::LinearSrgb => mixed.map(encode),
            _ => apply(FROM_CONES, mixed.map(|root| root.powi(3))).map(encode),
        };
        for premultiplied in [false, true] {
            let gradient = Gradient::linear((0., 0.), (4000., 0.))
                .stops(stops)
                .interpolation(space)
                .premultiplied(premultiplied);
            assert_colors(&page(&gradient), (4000, 1), &format!("{space:?}, {premultiplied}"), |centre| {
                let (from, to, share) = neighbours(&stops, centre.x / 4000.);
                let alpha = from[3] * (1. - share) + to[3] * share;
                let weights = if premultiplied {
                    [from[3] * (1. - share) / alpha, to[3] * share / alpha]
                } else {
                    [1. - share, share]
                };
                let mixed =
                    leave(std::array::from_fn(|i| enter(from)[i] * weights[0] + enter(to)[i] * weights[1]));
                let [red, green, blue] = mixed.map(|channel| channel.clamp(0., 1.) * alpha);
                Some([red, green, blue, alpha])
            });
        }
    }
}

#[test]
fn a_float_target_has_real_precision() {
    let geometry = [30., 34., 3., 40., 40., 60.];
    let pixels = floats(&page(&conical(geometry).stops(STOPS)), 80, 80, &at_centres());
    for (index, pixel) in pixels.iter().enumerate() {
        let t = canvas_t(geometry, Point::new((index % 80) as f64 + 0.5, (index / 80) as f64 + 0.5)).unwrap();
        assert!(
            pixel.iter().zip(color_at(&STOPS, t)).all(|(&got, truth)| (f64::from(got) - truth).abs() < 2e-5)
        );
    }
}
