//! The limits on work: what is within them is drawn, and what is far beyond is refused early.

use crate::support::*;
use fastrand::Rng;
use std::sync::Arc;
use truecurve::spans::SpanPath;
use truecurve::{
    BezPath, Circle, Color, Deferred, Error, Fill, Limits, Point, Rect, RenderOptions, Renderer, Scene, View,
};

fn limited(set: impl FnOnce(&mut Limits)) -> RenderOptions {
    let mut limits = Limits::default();
    set(&mut limits);
    RenderOptions::new().limits(limits)
}

/// Thin leaves, straight and curved, that cross each other between two heights.
fn thicket(rng: &mut Rng, leaves: usize, heights: std::ops::Range<f64>) -> BezPath {
    let mut path = BezPath::new();
    for leaf in 0..leaves {
        let [from, to] = [heights.start, heights.end].map(|y| Point::new(uniform(rng, -3.0..43.), y));
        let bend = point(rng, 0.0..40.).midpoint(from.midpoint(to));
        let across = truecurve::kurbo::Vec2::new(0.4, 0.);
        path.move_to(from);
        if leaf % 2 == 0 {
            path.line_to(to)
        } else {
            path.quad_to(Point::new(bend.x, from.midpoint(to).y), to)
        }
        path.line_to(to + across);
        if leaf % 2 == 0 {
            path.line_to(from + across)
        } else {
            path.quad_to(Point::new(bend.x, from.midpoint(to).y) + across, from + across)
        }
        path.close_path();
    }
    path
}

#[test]
fn a_scribble_is_drawn_cheaply_and_close_to_the_truth() {
    for (seed, rule) in [Fill::NonZero, Fill::EvenOdd].into_iter().enumerate() {
        // An odd number of copies is the same area by either rule, with 120,000 edges in a row.
        let once = thicket(&mut Rng::with_seed(seed as u64), 60, 2.0..30.);
        let mut path = BezPath::from_vec(once.elements().repeat(1001));
        let disc = truecurve::Shape::to_path(&Circle::new((20., 35.3), 4.), 1e-6);
        path.extend(disc.iter());
        let clip = svg("M1.3 0H33.6Q45 30 25 40H1.3Z M9 9L14 25L22 12Z");
        let mut scene = Scene::new();
        scene.push_clip(&clip, Fill::EvenOdd);
        scene.fill_with(&path, rule, Color::BLACK);
        let pixels = floats(&scene, SIZE, SIZE, &limited(|limits| limits.geometry_steps = 60_000_000));

        let [once, disc, clip] = [once, disc, clip].map(|path| SpanPath::new(&path).unwrap());
        let truth = coverage_of(|_, y| {
            let spans = once.spans(y, rule).into_iter().chain(disc.spans(y, rule));
            let windows = clip.spans(y, Fill::EvenOdd);
            spans.flat_map(|a| windows.iter().map(move |b| a.start.max(b.start)..a.end.min(b.end))).collect()
        });
        let errors: Vec<f64> =
            pixels.iter().zip(truth).map(|(got, truth)| (f64::from(got[3]) - truth).abs()).collect();
        let worst = |errors: &[f64]| 255. * errors.iter().copied().fold(0., f64::max);
        let mean = 255. * errors.iter().sum::<f64>() / errors.len() as f64;
        assert!(
            worst(&errors) < 12. && mean < 1.,
            "{rule:?}: {} at worst, {mean} on average",
            worst(&errors)
        );
        // Below the scribble, the rows are sampled as finely as ever.
        assert!(worst(&errors[30 * SIZE..]) < 1., "{rule:?}: {}", worst(&errors[30 * SIZE..]));
    }
}

/// Copies of a small shape that crosses itself often.
fn tangles(copies: usize) -> Scene {
    let mut rng = Rng::with_seed(0);
    let tangle = Arc::new(filled(&random_path(&mut rng, 60, |rng| point(rng, 0.0..8.)), Fill::NonZero));
    let mut scene = Scene::new();
    (0..copies).for_each(|_| scene.append(tangle.clone()));
    scene
}

/// The least limit on geometry, to a few percent, under which a scene is drawn.
fn steps_needed(scene: &Scene) -> u64 {
    let is_drawn =
        |steps| Renderer::new().render(scene, 8, 8, &limited(|limits| limits.geometry_steps = steps)).is_ok();
    std::iter::successors(Some(1000), |steps| Some(steps + steps / 32))
        .find(|&steps| is_drawn(steps))
        .unwrap()
}

#[test]
fn many_costly_shapes_are_refused_long_before_the_limit_is_reached() {
    let each = steps_needed(&tangles(1));
    let options = limited(|limits| limits.geometry_steps = 400 * each).threads(1);
    // A stroke that fails in its own way, if a tenth of the limit is spent on getting to it.
    let mut scene = tangles(40);
    scene.stroke(&Rect::new(0., 0., 1., 1.), &truecurve::Stroke::new(1e13), Color::BLACK);
    scene.append(tangles(4000));
    let refusal = Renderer::new().render(&scene, 8, 8, &options);
    assert!(matches!(refusal, Err(Error::Limit { name: "geometry_steps", .. })), "{refusal:?}");
    // What is just within the limit is not taken for too much.
    Renderer::new().render(&tangles(395), 8, 8, &options).unwrap();
}

#[test]
fn deferred_content_spends_from_one_limit_on_painting() {
    struct Costly;
    impl Deferred for Costly {
        fn record(&self, view: &View<'_>, _: &mut Scene) -> Result<(), Error> {
            view.spend(400_000_000)
        }
    }
    let draw = |copies: usize| {
        let mut scene = Scene::new();
        (0..copies).for_each(|_| scene.defer(Rect::new(0., 0., 8., 8.), Costly));
        Renderer::new().render(&scene, 8, 8, &limited(|limits| limits.painting_steps = 1_000_000_000))
    };
    assert!(draw(2).is_ok());
    assert!(matches!(draw(3), Err(Error::Limit { name: "painting_steps", max: 1_000_000_000, .. })));
}

/// Pages of a blend mode, none of which hides another.
fn glazes(count: usize) -> Scene {
    let mut scene = Scene::new();
    let glaze = truecurve::Gradient::linear((0., 0.), (900., 900.)).stops([Color::WHITE, Color::TRANSPARENT]);
    for _ in 0..count {
        scene.push_layer(truecurve::Layer::new().blend(truecurve::Mix::Overlay));
        scene.fill(&truecurve::Rect::new(0., 0., 1e4, 1e4), &glaze);
        scene.pop();
    }
    scene
}

#[test]
fn painting_that_would_pass_its_limit_is_not_begun() {
    let options = limited(|limits| limits.painting_steps = 2_000_000);
    assert!(Renderer::new().render(&glazes(2), 256, 256, &options).is_ok());
    let mut pixels = vec![7; 256 * 256 * 4];
    let target = truecurve::Target::new(&mut pixels, 256, 256, truecurve::Format::Rgba8).unwrap();
    let drawn = Renderer::new().draw(&glazes(40), target, &options);
    assert!(matches!(drawn, Err(Error::Limit { name: "painting_steps", .. })), "{drawn:?}");
    assert!(pixels.iter().all(|&byte| byte == 7));
}

#[test]
fn what_is_hidden_does_not_count_as_painting() {
    let mut scene = glazes(40);
    scene.fill(&truecurve::Rect::new(0., 0., 1e4, 1e4), Color::BLACK);
    let options = limited(|limits| limits.painting_steps = 2_000_000);
    assert_eq!(Renderer::new().render(&scene, 256, 256, &options).unwrap().pixel(9, 9), Some([0, 0, 0, 255]));
}
