//! The shortcuts for what charts draw: long noisy lines, rings, and markers that hide each other.

use crate::support::*;
use crate::swept::{Pen, Swept};
use fastrand::Rng;
use truecurve::kurbo::{Ellipse, PathEl, RoundedRect};
use truecurve::{
    Affine, BezPath, Cap, Circle, Color, Edges, Fill, Join, Limits, Point, Rect, RenderOptions, Renderer,
    Scene, Shape, Stroke,
};

fn random_pen(rng: &mut Rng) -> Pen {
    let turn = [0., 0., 1., 2., 3., rng.f64()][rng.usize(..6)] * std::f64::consts::FRAC_PI_2;
    Pen {
        width: [0.2, 1., 1.5, uniform(rng, 0.1..6.)][rng.usize(..4)],
        join: [Join::Round, Join::Round, Join::Round, Join::Miter, Join::MiterClip, Join::Bevel]
            [rng.usize(..6)],
        cap: [Cap::Butt, Cap::Round, Cap::Square][rng.usize(..3)],
        miter_limit: uniform(rng, 1.0..8.),
        transform: Affine::rotate_about(turn, (20., 20.))
            * Affine::scale_non_uniform(1., uniform(rng, 0.7..1.5)),
    }
}

fn stroked(path: &BezPath, pen: Pen) -> Scene {
    let mut scene = Scene::new();
    scene.set_transform(pen.transform);
    let stroke = Stroke::new(pen.width).join(pen.join).cap(pen.cap).miter_limit(pen.miter_limit);
    scene.stroke(path, &stroke, Color::BLACK);
    scene
}

/// Noise about a wave, along any axis. Some have values that repeat, as rounded data does, and some turn back.
fn chart(rng: &mut Rng, points: u32) -> BezPath {
    let noise = [0., 0.05, 1., 5., 12.][rng.usize(..5)];
    let span = [3., 12., 30., 50.][rng.usize(..4)];
    let wander = [0., 0., 0., 0.2][rng.usize(..4)];
    let [x_step, y_step] = [(); 2].map(|()| [1e-12, 1e-12, 0.1, 0.5][rng.usize(..4)]);
    let round = |value: f64, step: f64| (value / step).round() * step;
    let mut path = BezPath::new();
    for index in 0..points {
        let along = f64::from(index) / f64::from(points) - 0.5;
        let x = round(span * along + wander * rng.f64(), x_step);
        let y = round(5. * (9. * along).sin() + noise * (rng.f64() - rng.f64()), y_step);
        if index == 0 { path.move_to((x, y)) } else { path.line_to((x, y)) }
    }
    // So that the last segment has a length.
    path.line_to((0.5 * span + 1., 0.3));
    let [a, b, c, d] =
        [[1., 0., 0., 1.], [-1., 0., 0., 1.], [0., 1., 1., 0.], [0., -1., 1., 0.]][rng.usize(..4)];
    Affine::new([a, b, c, d, 20., 18.]) * path
}

#[test]
fn a_chart_is_what_its_pen_sweeps() {
    for seed in seeds(8) {
        let mut rng = Rng::with_seed(seed);
        let (path, pen) = (chart(&mut rng, 100), random_pen(&mut rng));
        let truth = Swept::new(pen).path(&path).coverage();
        assert_coverage(&stroked(&path, pen), &truth, &format!("seed {seed}, {pen:?}"));
    }
}

#[test]
fn a_chart_is_the_same_if_its_last_line_is_a_straight_curve() {
    for seed in seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let points = rng.u32(40..400);
        let (path, pen) = (chart(&mut rng, points), random_pen(&mut rng));
        // A curve anywhere in a line rules out the shortcuts.
        let mut curved = path.clone();
        let Some(PathEl::LineTo(end)) = curved.pop() else { unreachable!() };
        curved.quad_to(curved.current_position().unwrap().midpoint(end), end);
        let [quick, plain] =
            [path, curved].map(|path| floats(&stroked(&path, pen), SIZE, SIZE, &RenderOptions::new()));
        let (levels, pixel) = worst_difference(&quick, &plain);
        assert!(levels < 0.75, "seed {seed}, {pen:?}: {levels} at ({}, {})", pixel % SIZE, pixel / SIZE);
    }
}

#[test]
fn a_very_dense_chart_is_not_sampled() {
    let mut rng = Rng::with_seed(0);
    let mut path = BezPath::new();
    path.move_to((3., 20.));
    (1..40_000).for_each(|index| path.line_to((3. + f64::from(index) / 1200., 10. + 20. * rng.f64())));
    for join in [Join::Round, Join::Miter] {
        let pen = Pen { width: 1.5, join, cap: Cap::Butt, miter_limit: 4., transform: Affine::IDENTITY };
        let mut renderer = Renderer::new();
        let picture = renderer.render(&stroked(&path, pen), 40, 40, &RenderOptions::new()).unwrap();
        assert!(renderer.is_exact(), "{join:?}");
        assert_eq!([7, 20].map(|y| picture.pixel(20, y).unwrap()[3]), [0, 255], "{join:?}");
    }
}

#[test]
fn the_stroke_round_a_convex_shape_has_a_hole_only_if_the_pen_leaves_one() {
    for seed in seeds(12) {
        let mut rng = Rng::with_seed(seed);
        let size = (uniform(&mut rng, 0.5..14.), uniform(&mut rng, 0.5..14.));
        let rect = Rect::from_center_size(point(&mut rng, 15.0..25.), size);
        let path = match seed % 3 {
            0 => rect.to_path(0.),
            1 => RoundedRect::from_rect(rect, 0.3 * rect.size().min_side()).to_path(0.01),
            _ => Ellipse::from_rect(rect).to_path(0.01),
        };
        let mut path = if rng.bool() { path } else { path.reverse_subpaths() };
        if path.elements().last() != Some(&PathEl::ClosePath) {
            path.close_path();
        }
        let pen = random_pen(&mut rng);
        let truth = Swept::new(pen).path(&path).coverage();
        assert_coverage(&stroked(&path, pen), &truth, &format!("seed {seed}, {pen:?}"));
    }
}

/// Markers of several shapes, some with holes, and some with an edge.
fn scatter(seed: u64, count: usize, alpha: f32) -> Scene {
    let mut rng = Rng::with_seed(seed);
    let mut scene = Scene::new();
    for _ in 0..count {
        let color = color(&mut rng).with_alpha(alpha);
        let disc = Circle::new(Point::ZERO, uniform(&mut rng, 1.0..5.));
        scene.set_transform(Affine::translate(point(&mut rng, -3.0..73.).to_vec2()));
        match rng.u32(..6) {
            0 => scene.fill(&disc.bounding_box(), color),
            1 => scene.fill_with(&svg("M-4-4H4V4H-4Z M-2-2H2V2H-2Z"), Fill::EvenOdd, color),
            2 => scene.fill(&random_path(&mut rng, 5, |rng| point(rng, -5.0..5.)), color),
            3 => scene.stroke(&disc, &Stroke::new(1.), color),
            _ => scene.fill(&disc, color),
        }
    }
    scene
}

#[test]
fn dropping_hidden_markers_changes_no_pixel() {
    // Markers that are not quite opaque hide nothing.
    let options = RenderOptions::new().edges(Edges::Blended);
    for seed in seeds(4) {
        let [opaque, nearly] =
            [1., 1. - 1e-6].map(|alpha| floats(&scatter(seed, 3000, alpha), 70, 70, &options));
        let (levels, pixel) = worst_difference(&opaque, &nearly);
        assert!(levels < 0.01, "seed {seed}: {levels} at pixel {pixel}");
    }
}

#[test]
fn hidden_markers_do_not_count_as_geometry() {
    let mut limits = Limits::default();
    limits.geometry_steps = 1_000_000;
    let draw = |alpha| {
        Renderer::new().render(&scatter(0, 30_000, alpha), 70, 70, &RenderOptions::new().limits(limits))
    };
    assert!(draw(1.).is_ok());
    assert!(draw(0.9).is_err());
}
