use crate::support::*;
use fastrand::Rng;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;
use truecurve::{
    Affine, Cap, Circle, Color, Error, Fill, Format, Gradient, Join, Layer, Limits, Pattern, Pixmap, Point,
    Rect, RenderOptions, Renderer, Scene, Stroke, Target,
};

const SQUARE: Rect = Rect::new(1., 1., 5., 5.);

fn message(record: impl FnOnce(&mut Scene)) -> String {
    let mut scene = Scene::new();
    record(&mut scene);
    scene.render(8, 8).unwrap_err().to_string()
}

#[test]
fn bad_numbers_are_named() {
    let black = Color::BLACK;
    assert_eq!(
        message(|s| s.fill(&truecurve::kurbo::Line::new((0., 0.), (1., f64::NAN)), black)),
        "a path coordinate is NaN"
    );
    assert_eq!(message(|s| s.fill(&Rect::new(0., 0., f64::NAN, 1.), black)), "a path coordinate is NaN");
    assert_eq!(
        message(|s| s.fill(&Circle::new((f64::INFINITY, 0.), 1.), black)),
        "a path coordinate is infinite"
    );
    assert_eq!(message(|s| s.set_transform(Affine::scale(f64::INFINITY))), "a transform is infinite");
    assert_eq!(message(|s| s.fill(&SQUARE, black.with_alpha(f32::NAN))), "a colour component is NaN");
    assert_eq!(message(|s| s.stroke(&SQUARE, &Stroke::new(-1.), black)), "a stroke's width is negative (-1)");
    assert_eq!(
        message(|s| s.stroke(&SQUARE, &Stroke::new(1.).dashes([1., -2.], 0.), black)),
        "a dash length is negative (-2)"
    );
    assert_eq!(
        message(|s| s.fill(&SQUARE, &Gradient::radial(Circle::new((0., 0.), -3.)))),
        "a gradient's radius is negative (-3)"
    );
    let bad_stop = Gradient::linear((0., 0.), (1., 0.)).stops([(f64::NAN, black)]);
    assert_eq!(message(|s| s.fill(&SQUARE, &bad_stop)), "a gradient stop's offset is NaN");
    assert_eq!(message(|s| s.push_layer(Layer::new().opacity(f32::NAN))), "an opacity is NaN");
    assert_eq!(message(Scene::pop), "`pop` was called with no clip or layer open");
    let overflows = message(|s| {
        s.set_transform(Affine::scale(1e150));
        s.fill(&Rect::new(0., 0., 1e300, 1.), black);
    });
    assert_eq!(overflows, "a coordinate after its transform is infinite");
}

#[test]
fn bad_targets_are_named() {
    assert!(matches!(Scene::new().render(0, 4), Err(Error::ZeroSize { width: 0, height: 4, .. })));
    assert!(matches!(
        Target::new(&mut [0; 15], 2, 2, Format::Rgba8),
        Err(Error::ShortBuffer { needed: 16, actual: 15, .. })
    ));
    assert!(matches!(
        Target::with_stride(&mut [0; 99], 2, 2, 7, Format::Bgra8),
        Err(Error::ShortStride { needed: 8, .. })
    ));
    assert!(matches!(Pixmap::from_straight(vec![0; 15], 2, 2), Err(Error::ShortBuffer { needed: 16, .. })));
    assert!(matches!(Pixmap::from_premultiplied(vec![0; 24], 2, 2), Err(Error::Misuse(_))));
    // The last row needs no padding.
    assert!(Target::with_stride(&mut [0; 20], 2, 2, 12, Format::Rgba8).is_ok());
}

#[test]
fn limits_cancelling_and_deadlines_stop_a_drawing() {
    let mut scene = filled(&SQUARE, Fill::NonZero);
    let draw = |scene: &Scene, options: RenderOptions| Renderer::new().render(scene, 8, 8, &options);
    assert!(matches!(
        draw(&scene, RenderOptions::new().cancel(Arc::new(AtomicBool::new(true)))),
        Err(Error::Cancelled)
    ));
    assert!(matches!(
        draw(&scene, RenderOptions::new().deadline(Instant::now())),
        Err(Error::DeadlinePassed)
    ));
    assert!(matches!(scene.render(1 << 20, 1 << 20), Err(Error::Limit { name: "output_pixels", .. })));

    let (mut deep, mut limits) = (Scene::new(), Limits::default());
    (0..100).for_each(|_| deep.push_layer(Layer::new()));
    limits.layer_bytes = 1 << 20;
    assert!(matches!(
        draw(&deep, RenderOptions::new().limits(limits)),
        Err(Error::Limit { name: "layer_bytes", .. })
    ));

    for _ in 0..60 {
        let half = Arc::new(std::mem::take(&mut scene));
        scene.append(half.clone());
        scene.append(half);
    }
    limits.path_segments = 10_000;
    assert!(matches!(
        draw(&scene, RenderOptions::new().limits(limits)),
        Err(Error::Limit { name: "path_segments", .. })
    ));
}

#[test]
fn work_on_geometry_adds_up_across_shapes_and_patterns() {
    let mut rng = Rng::with_seed(0);
    let scribble = Arc::new(filled(&random_path(&mut rng, 60, |rng| point(rng, 0.0..8.)), Fill::NonZero));
    let mut limits = Limits::default();
    limits.geometry_steps = 1_000_000;
    for as_pattern in [false, true] {
        let draw = |copies: usize| {
            let (mut scene, pattern) =
                (Scene::new(), Pattern::new(scribble.clone(), Rect::new(0., 0., 8., 8.)));
            for _ in 0..copies {
                if as_pattern { scene.fill(&SQUARE, &pattern) } else { scene.append(scribble.clone()) }
            }
            Renderer::new().render(&scene, 8, 8, &RenderOptions::new().limits(limits))
        };
        assert!(draw(1).is_ok());
        assert!(matches!(draw(500), Err(Error::Limit { name: "geometry_steps", .. })));
    }
}

/// Only the errors that such numbers can earn are allowed, and the renderer must be sound afterwards.
#[test]
fn extreme_numbers_never_panic_or_hang() {
    let (mut renderer, mut limits) = (Renderer::new(), Limits::default());
    limits.dashes = 2000;
    for seed in seeds(1500) {
        let mut rng = Rng::with_seed(seed);
        let number = |rng: &mut Rng| match rng.u8(0..8) {
            0 => {
                [0., 1e-320, 1e-160, 1e-20, 1e-7, 1e9, 1e18, 1e40, 1e160, 1e305][rng.usize(0..10)]
                    * if rng.bool() { 1. } else { -1. }
            }
            _ => uniform(rng, -5.0..25.),
        };
        let path = random_path(&mut rng, 3, |rng| Point::new(number(rng), number(rng)));
        let [start, end] =
            [(); 2].map(|()| Circle::new((number(&mut rng), number(&mut rng)), number(&mut rng).abs()));
        let gradient = Gradient::conical(start, end).stops([Color::BLACK, Color::WHITE]);
        let mut scene = Scene::new();
        if rng.u8(0..4) == 0 {
            scene.set_transform(Affine::new([(); 6].map(|()| number(&mut rng))));
        }
        let stroke = Stroke::new(number(&mut rng).abs()).miter_limit(number(&mut rng).abs());
        match seed % 4 {
            0 => scene.fill(&path, &gradient),
            1 => scene.stroke(&path, &stroke, Color::BLACK),
            2 => scene.stroke(&path, &stroke.join(Join::Round).cap(Cap::Round), Color::BLACK),
            _ => scene.stroke(
                &path,
                &stroke.dashes([(); 2].map(|()| number(&mut rng).abs()), number(&mut rng)),
                Color::BLACK,
            ),
        }
        let outcome = renderer.render(&scene, 20, 20, &RenderOptions::new().limits(limits));
        assert!(
            matches!(outcome, Ok(_) | Err(Error::NotFinite { .. } | Error::Limit { .. } | Error::Misuse(_))),
            "seed {seed}: {outcome:?}"
        );
    }
    let square = filled(&SQUARE, Fill::NonZero);
    assert_eq!(
        renderer.render(&square, 20, 20, &RenderOptions::new()).unwrap(),
        square.render(20, 20).unwrap()
    );
}
