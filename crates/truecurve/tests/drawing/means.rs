//! A gradient gives each pixel its mean.

use crate::gradients::{canvas_t, color_at, conical, wrap};
use crate::support::*;
use fastrand::Rng;
use std::f64::consts::TAU;
use truecurve::color::palette::css::{BLACK, BLUE, RED, WHITE};
use truecurve::{
    BezPath, Circle, Color, Extend, Gradient, Point, Rect, RenderOptions, Renderer, Scene, Shape,
};

const SIDE: u32 = 14;

/// A gradient, its definition, and the point near which nothing is promised.
struct Defined {
    gradient: Gradient,
    t_at: Box<dyn Fn(Point) -> Option<f64>>,
    focus: Option<Point>,
}

fn random_geometry(kind: u64, rng: &mut Rng) -> Defined {
    let from = point(rng, 0.0..14.);
    let to = from + (uniform(rng, 1.0..9.), uniform(rng, -6.0..6.));
    let radius = uniform(rng, 0.5..3.);
    let end_radius = match kind {
        0 => {
            let t_at =
                Box::new(move |point: Point| Some((point - from).dot(to - from) / (to - from).hypot2()));
            return Defined { gradient: Gradient::linear(from, to), t_at, focus: None };
        }
        1 => {
            let end = uniform(rng, 0.8..6.5);
            let t_at = Box::new(move |point: Point| {
                Some(((point - from).angle().rem_euclid(TAU) - 0.3) / (end - 0.3))
            });
            return Defined { gradient: Gradient::sweep(from, 0.3, end), t_at, focus: Some(from) };
        }
        // The focus inside, near the rim and outside, and a strip.
        2 => radius + 1.7 * from.distance(to),
        3 => radius + 1.001 * from.distance(to),
        4 => radius + 0.4 * from.distance(to),
        _ => radius,
    };
    let ends = [[from.x, from.y, radius], [to.x, to.y, end_radius]];
    let [start, end] = if rng.bool() { ends } else { [ends[1], ends[0]] };
    let geometry = [start[0], start[1], start[2], end[0], end[1], end[2]];
    let focus = (end_radius != radius).then(|| from.lerp(to, radius / (radius - end_radius)));
    Defined { gradient: conical(geometry), t_at: Box::new(move |point| canvas_t(geometry, point)), focus }
}

#[test]
fn every_kind_of_gradient_is_within_two_levels_of_its_mean() {
    // In these, repeats keep step with a grid or a lattice of points, or a sweep's seam has no stop on it.
    const RARE_SEEDS: [u64; 5] = [135, 171, 523, 753, 1323];
    for seed in seeds(54).chain(RARE_SEEDS) {
        let mut rng = Rng::with_seed(seed);
        let Defined { gradient, t_at, focus } = random_geometry(seed % 6, &mut rng);
        let extend = [Extend::Pad, Extend::Repeat, Extend::Reflect][(seed / 6 % 3) as usize];
        // Offsets that repeat make hard stops.
        let mut stops: Vec<_> =
            (0..rng.usize(2..7)).map(|_| (f64::from(rng.u8(0..=5)) / 5., color(&mut rng))).collect();
        stops.sort_by(|one, other| one.0.total_cmp(&other.0));
        let area = Rect::from_points(point(&mut rng, -2.0..3.), point(&mut rng, 11.0..16.));
        let mut scene = Scene::new();
        scene.fill(&area, &gradient.stops(stops.iter().copied()).extend(extend));
        let pictures = LEVELS.map(|level| {
            Renderer::new().render(&scene, SIDE, SIDE, &RenderOptions::new().simd(level)).unwrap()
        });
        for (x, y) in (0..SIDE * SIDE).map(|index| (index % SIDE, index / SIDE)) {
            let centre = Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5);
            if focus.is_some_and(|focus| focus.distance(centre) < 2.) {
                continue;
            }
            let is_close = |points| {
                let truth = mean_over_pixel(centre, points, |point| {
                    let t = t_at(point).filter(|_| area.winding(point) != 0);
                    t.map_or([0.; 4], |t| color_at(&stops, wrap(t, extend)))
                });
                let truth = truth.map(|channel| 255. * channel);
                let got = pictures.each_ref().map(|picture| picture.pixel(x, y).unwrap());
                let off = got.iter().flat_map(|got| {
                    got.iter().zip(truth).map(|(&got, truth)| (f64::from(got) - truth).abs())
                });
                (off.fold(0., f64::max), got[0], truth)
            };
            // A few points settle most pixels. Fine repeats can keep step with all but the most.
            if is_close(377).0 > 1. && is_close(46_368).0 > 1.5 {
                let (off, got, truth) = is_close(832_040);
                assert!(off <= 2., "seed {seed}, {extend:?}: {got:?} at ({x}, {y}) should be {truth:.2?}");
            }
        }
    }
}

/// A shape with a gradient that changes by 5 to 40 levels a pixel, and their definitions.
struct Shaded {
    holds: Box<dyn Fn(Point) -> bool>,
    t_at: Box<dyn Fn(Point) -> Option<f64>>,
    stops: Vec<(f64, Color)>,
    extend: Extend,
}

impl Shaded {
    fn add_random(scene: &mut Scene, rng: &mut Rng, focus: Point) -> Self {
        let centre = point(rng, 3.0..17.);
        let radius = uniform(rng, 8.0..16.);
        let reach = centre.distance(focus) + radius;
        let geometry = [focus.x, focus.y, 0., centre.x, centre.y, reach];
        let way = point(rng, -1.0..1.).to_vec2().normalize() * radius;
        let (gradient, t_at): (_, Box<dyn Fn(Point) -> Option<f64>>) = if rng.bool() {
            (conical(geometry), Box::new(move |point| canvas_t(geometry, point)))
        } else {
            let t_at = move |point: Point| Some((point - centre).dot(way) / way.hypot2());
            (Gradient::linear(centre, centre + way), Box::new(t_at))
        };
        let alpha = rng.bool().then(|| rng.f32().max(0.4));
        let stop = |at| (at, color(rng));
        let mut stops = Vec::from([0., 0.5, 1.].map(stop));
        stops.iter_mut().for_each(|(_, color)| color.components[3] = alpha.unwrap_or(color.components[3]));
        let extend = if rng.bool() { Extend::Pad } else { Extend::Reflect };
        let paint = gradient.stops(stops.iter().copied()).extend(extend);

        let disc = Circle::new(centre, uniform(rng, 0.8..9.));
        let rect = Rect::from_points(point(rng, 0.0..20.), point(rng, 0.0..20.));
        let mut triangle = BezPath::new();
        triangle.move_to(point(rng, -4.0..24.));
        (0..2).for_each(|_| triangle.line_to(point(rng, -4.0..24.)));
        triangle.close_path();
        let holds: Box<dyn Fn(Point) -> bool> = match rng.u8(..3) {
            0 => {
                scene.fill(&disc, &paint);
                Box::new(move |point| disc.contains(point))
            }
            1 => {
                scene.fill(&rect, &paint);
                Box::new(move |point| rect.contains(point))
            }
            _ => {
                scene.fill(&triangle, &paint);
                Box::new(move |point| triangle.contains(point))
            }
        };
        Self { holds, t_at, stops, extend }
    }

    fn color_at(&self, point: Point) -> [f64; 4] {
        let t = (self.holds)(point).then(|| (self.t_at)(point)).flatten();
        t.map_or([0.; 4], |t| color_at(&self.stops, wrap(t, self.extend)))
    }
}

#[test]
fn steep_gradients_show_the_part_of_a_pixel_that_edges_leave_them() {
    const SIDE: usize = 20;
    for seed in seeds(12) {
        let mut rng = Rng::with_seed(seed);
        let mut scene = Scene::new();
        let focus = point(&mut rng, 0.0..20.);
        let shapes: Vec<_> =
            (0..rng.usize(1..6)).map(|_| Shaded::add_random(&mut scene, &mut rng, focus)).collect();
        let options = RenderOptions::new().simd(LEVELS[seed as usize % LEVELS.len()]);
        for (index, &got) in floats(&scene, SIDE, SIDE, &options).iter().enumerate() {
            let centre = Point::new((index % SIDE) as f64 + 0.5, (index / SIDE) as f64 + 0.5);
            let off_with = |points| {
                let truth = mean_over_pixel(centre, points, |point| {
                    shapes.iter().fold([0.; 4], |under, shape| over(shape.color_at(point), under))
                });
                worst_difference(&[got], &[truth.map(|channel| channel as f32)]).0
            };
            // A few points settle most pixels. Rounding takes the rest of the two levels.
            if focus.distance(centre) >= 2. && off_with(55) > 0.6 && off_with(987) > 0.6 {
                let off = off_with(17711);
                assert!(off <= 1.5, "seed {seed}: {off} levels off at {centre}");
            }
        }
    }
}

/// A straight jump is cut like an edge, so it has none of the noise of samples. The ramps are steps, so that
/// there is no other error.
#[test]
fn straight_jumps_under_edges_are_within_a_quarter_of_a_level() {
    const SIDE: usize = 14;
    for seed in seeds(12) {
        let mut rng = Rng::with_seed(seed);
        let Defined { gradient, t_at, focus } = random_geometry(seed % 2, &mut rng);
        let extend = [Extend::Pad, Extend::Repeat, Extend::Reflect][(seed / 2 % 3) as usize];
        let jump = uniform(&mut rng, 0.1..0.9);
        let stops = [(0., BLACK), (jump, BLACK), (jump, WHITE), (1., WHITE)];
        let corners = [(); 3].map(|()| point(&mut rng, -4.0..18.));
        let mut triangle = BezPath::new();
        triangle.move_to(corners[0]);
        corners[1..].iter().for_each(|&corner| triangle.line_to(corner));
        triangle.close_path();
        let mut scene = Scene::new();
        scene.fill(&triangle, &gradient.stops(stops).extend(extend));
        let options = RenderOptions::new().simd(LEVELS[seed as usize % LEVELS.len()]);
        for (index, &got) in floats(&scene, SIDE, SIDE, &options).iter().enumerate() {
            let centre = Point::new((index % SIDE) as f64 + 0.5, (index / SIDE) as f64 + 0.5);
            if !(0.05..0.95).contains(&got[3]) || focus.is_some_and(|focus| focus.distance(centre) < 4.) {
                continue;
            }
            let off_with = |points| {
                let truth = mean_over_pixel(centre, points, |point| {
                    let t = t_at(point).filter(|_| triangle.contains(point));
                    t.map_or([0.; 4], |t| color_at(&stops, wrap(t, extend)))
                });
                worst_difference(&[got], &[truth.map(|channel| channel as f32)]).0
            };
            if off_with(4181) > 0.1 {
                let off = off_with(121_393);
                assert!(off <= 0.25, "seed {seed}, {extend:?}: {off} levels off at {centre}");
            }
        }
    }
}

#[test]
fn repeats_finer_than_a_pixel_turn_flat() {
    let stripes = [(0., BLACK), (0.25, BLACK), (0.25, WHITE), (1., WHITE)];
    for (period, extend) in
        [(0.004, Extend::Repeat), (1e-3, Extend::Reflect), (1e-9, Extend::Repeat), (0.25, Extend::Repeat)]
    {
        let mut scene = Scene::new();
        scene.fill(
            &Rect::new(0., 0., 70., 20.),
            &Gradient::linear((0., 0.), (period, 0.)).stops(stripes).extend(extend),
        );
        assert_colors(&scene, (70, 20), &format!("period {period}"), |_| Some([0.75, 0.75, 0.75, 1.]));
    }
}

/// Such a pixel is composited anew, though its edges alone would not move the gradient's mean.
#[test]
fn a_hard_stop_stays_smooth_where_edges_only_graze_its_pixel() {
    let stops = [(0., RED), (0.5, RED), (0.5, BLUE.with_alpha(0.5)), (1., BLUE.with_alpha(0.5))];
    let paint = Gradient::linear((0.3, 0.), (10.3, 0.)).stops(stops);
    let mut scene = Scene::new();
    scene.fill(&Rect::new(0., 0., 12., 3.002), &paint);
    scene.fill(&Rect::new(0., 3.002, 12., 8.), &paint);
    assert_colors(&scene, (12, 8), "halves", |centre| (centre.x == 5.5).then_some([0.3, 0., 0.35, 0.65]));
}

#[test]
fn a_jump_on_the_edge_of_a_shape_does_not_show() {
    let mut scene = Scene::new();
    let stops = [(0., RED), (0.5, RED), (0.5, BLUE), (1., BLUE)];
    scene.fill(
        &Rect::new(2.4, 0., 10.7, 8.),
        &Gradient::linear((2.4, 0.), (10.7, 0.)).stops(stops).extend(Extend::Repeat),
    );
    assert_colors(&scene, (12, 8), "stripes", |centre| match centre.x as u32 {
        2 => Some(premultiplied(RED.with_alpha(0.6))),
        10 => Some(premultiplied(BLUE.with_alpha(0.7))),
        6 => Some(premultiplied(Color::new([0.55, 0., 0.45, 1.]))),
        _ => None,
    });
}
