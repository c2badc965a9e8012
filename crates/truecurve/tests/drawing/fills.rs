use crate::clips::overlap;
use crate::support::*;
use fastrand::Rng;
use std::f64::consts::PI;
use truecurve::kurbo::{Ellipse, RoundedRect};
use truecurve::spans::SpanPath;
use truecurve::{
    Affine, BezPath, Circle, Color, Fill, Outline, Pattern, Point, Rect, RenderOptions, Renderer, Scene,
    Shape, Smoothing,
};

#[track_caller]
fn assert_both_rules(path: &BezPath, what: &str) {
    for rule in [Fill::NonZero, Fill::EvenOdd] {
        assert_coverage(
            &filled(path, rule),
            &reference(path, rule),
            &format!("{what}, {rule:?}: {}", path.to_svg()),
        );
    }
}

#[test]
fn awkward_shapes_match_the_span_filler() {
    let blob = "M5.3 20 C5.3 2 30 1 33.7 18 C36 35 5.3 39 5.3 20 Z ";
    for (what, data) in [
        ("given twice", blob.repeat(2)),
        ("given seven times", blob.repeat(7)),
        ("given both ways", format!("{blob}M5.3 20 C5.3 39 36 35 33.7 18 C30 1 5.3 2 5.3 20 Z")),
        ("a shared edge", "M3 3 L20.4 5 L17.7 35 Z M20.4 5 L37 20 L17.7 35 Z".into()),
        ("a shared edge, opposite ways", "M3 3 L20.4 5 L17.7 35 Z M20.4 5 L17.7 35 L37 20 Z".into()),
        ("a shared curve", "M20 2 C5 10 35 25 20 38 L2 20 Z M20 2 C5 10 35 25 20 38 L38 20 Z".into()),
        ("part of a shared curve", "M4 4 Q20 36 36 4 Z M4 4 Q12 20 20 20 L4 30 Z".into()),
        ("a star", "M20 2 L31 37 L2 15 L38 15 L9 37 Z".into()),
        ("twice round", "M20 2 L37 20 L20 38 L3 20 L20 6 L33 20 L20 34 L7 20 Z".into()),
        ("a box with a spike", "M5 5 H20 V-9 V30.5 H30 H5 Z".into()),
        ("convex, the other way round", "M20 2.5 Q3 2.5 3 20 L20 37.5 C30 37.5 37 30 37 20 Z".into()),
        ("convex but for one handle", "M4 20 C14 17 26 17 36 20.5 C26 23 14 9 4 20 Z".into()),
        ("a long, thin bow tie", "M-30 20.2 L70 20.4 V20.2 L-30 20.4 Z".into()),
        ("a loop", "M4 34 C60 -10 -20 -10 36 34 Z".into()),
        ("a crossing on a vertex", "M4 4 L20.5 20.5 L37 37 L37 4 L20.5 20.5 L4 37 Z".into()),
        ("on pixel lines", "M4 4 H20 V16 H36 V32 L20 36 L4 32 Z M8 8 H32 V16 H8 Z".into()),
        ("through pixel corners", "M20 0 L40 20 L20 40 L0 20 Z".into()),
        ("nearly a quadratic", "M2 36 C14 -4 26.0000001 -4.0000001 38 36 Z".into()),
        ("a cusp", "M4 36 C36 4 4 4 36 36 Z".into()),
        ("handles on the ends", "M4 4 C4 4 36 8 36 36 C10 30 4 4 4 4 Z".into()),
        ("a speck", "M7.2 7.2 C7.9 7.1 7.8 7.9 7.3 7.7 Z M9.1 9.1 L9.9 9.8 L9.9 9.1 L9.1 9.8 Z".into()),
        ("open contours", "M4 4 L30 8 L10 30 M36 36 Q0 36 36 10".into()),
        (
            "touching circles",
            "M10 20 A10 10 0 0 1 30 20 A10 10 0 0 1 10 20 M20 20 A5 5 0 0 1 30 20 A5 5 0 0 1 20 20".into(),
        ),
        ("nearly level", "M-300 10 L300 10.3 L300 20.00001 L-300 19.99999 Z".into()),
        (
            "nearly upright",
            "M9.999999 -5 L10.000001 45 L30.00001 45 C29.99999 20 30.00001 20 29.99999 -5 Z".into(),
        ),
        ("mostly outside", "M-500 -300 C900 -200 -100 400 30 15 C-400 100 20 900 -600 20 Z".into()),
        ("very far", "M-1e9 -1e9 L1e9 1000000007 L1e9 -1e9 Z M-1e9 30.5 L1e9 33.5 L0 1e9 Z".into()),
        ("a very large curve", "M-1e9 -999999980 Q0 1000000020 1e9 -999999980 Z".into()),
        ("all around", "M-1e9 -1e9 H1e9 V1e9 H-1e9 Z".into()),
        ("no area", "M5 5 L30 30 L5 5 Z M8 20 Z M9 9 C9 9 9 9 9 9".into()),
    ] {
        assert_both_rules(&svg(&data), what);
    }
}

#[test]
fn random_paths_match_the_span_filler() {
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let range = [2.0..38., -60.0..100., 18.0..22., -3000.0..3000.][seed as usize % 4].clone();
        let segments = rng.usize(1..12);
        assert_both_rules(
            &random_path(&mut rng, segments, |rng| point(rng, range.clone())),
            &format!("seed {seed}"),
        );
    }
}

/// On a coarse grid, edges coincide, touch and meet in vertices all the time.
#[test]
fn random_paths_on_a_grid_match_the_span_filler() {
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let (step, shift) = [(8., 4.), (8., 4.5), (20., -10.), (0.5, 15.25)][seed as usize % 4];
        let on_grid = |rng: &mut Rng| {
            Point::new(f64::from(rng.u8(0..5)) * step + shift, f64::from(rng.u8(0..5)) * step + shift)
        };
        let segments = rng.usize(2..16);
        assert_both_rules(&random_path(&mut rng, segments, on_grid), &format!("seed {seed}"));
    }
}

#[test]
fn many_contours_in_one_path_match_the_span_filler() {
    for seed in seeds(2) {
        let (mut rng, mut path) = (Rng::with_seed(seed), BezPath::new());
        for _ in 0..60 {
            let dot =
                Circle::new(point(&mut rng, 0.0..40.), uniform(&mut rng, 0.2..2.5).powi(2)).to_path(0.1);
            path.extend(if rng.bool() { dot } else { dot.reverse_subpaths() });
        }
        assert_both_rules(&path, &format!("seed {seed}"));
    }
}

#[test]
fn both_fillers_give_closed_form_areas() {
    fn check(shape: &impl Shape, truth: f64) {
        let exact = area(&filled(shape, Fill::NonZero), SIZE);
        let sampled: f64 = reference(shape, Fill::NonZero).iter().sum();
        assert!(
            (exact - truth).abs() < 0.05 && (sampled - truth).abs() < 0.02,
            "{exact} and {sampled} should be {truth}"
        );
    }
    check(&Circle::new((20.3, 19.6), 17.), PI * 17. * 17.);
    check(&Ellipse::new((20., 20.), (18., 5.), 0.5), PI * 18. * 5.);
    check(&RoundedRect::new(2.5, 3.25, 36., 30., 6.), 33.5 * 26.75 - (4. - PI) * 36.);
    check(&svg("M2 2 L38 7 L11 33 Z"), 0.5 * (36. * 31. - 5. * 9.));
    // Archimedes: a parabola's segment is two thirds of the triangle of its control points.
    check(&svg("M2 36 Q20 -20 38 36 Z"), 2. / 3. * 0.5 * 36. * 56.);
    check(&svg("M2 36 C2 0 38 0 38 36 Z"), 0.6 * 36. * 36.);
}

#[test]
fn a_circle_stays_exact_at_any_zoom() {
    for zoom in [1., 100., 1e4, 1e7] {
        let (radius, direction) = (15. * zoom, truecurve::kurbo::Vec2::from_angle(0.4));
        let centre = Point::new(20., 20.) - direction * radius;
        let mut scene = Scene::new();
        scene.set_transform(Affine::translate(centre.to_vec2()) * Affine::scale(zoom));
        scene.fill(&Circle::new((0., 0.), 15.), Color::BLACK);
        let truth = coverage_of(|_, y| {
            let half = (radius * radius - (y - centre.y).powi(2)).max(0.).sqrt();
            vec![centre.x - half..centre.x + half]
        });
        assert_coverage(&scene, &truth, &format!("zoom {zoom}"));
    }
}

#[test]
fn a_union_has_no_seam_and_no_double_blend() {
    for seed in seeds(12) {
        let mut rng = Rng::with_seed(seed);
        let paths: Vec<_> = (0..3).map(|_| random_path(&mut rng, 5, |rng| point(rng, 0.0..1000.))).collect();
        let outlines: Vec<_> = paths.iter().map(|path| Outline::new(path).unwrap()).collect();
        let mut place = |index: usize| {
            let scale = uniform(&mut rng, 0.004..0.02);
            let turn = if rng.u8(0..4) == 0 {
                Affine::rotate(1.)
            } else {
                [Affine::FLIP_X, Affine::FLIP_Y, Affine::IDENTITY][index]
            };
            (index, Affine::translate(point(&mut rng, 0.0..40.).to_vec2()) * turn * Affine::scale(scale))
        };
        let placed: Vec<_> = (0..6).map(|index| place(index % 3)).collect();
        let mut scene = Scene::new();
        scene.fill_union(placed.iter().map(|&(index, place)| (&outlines[index], place)), Color::BLACK);
        let spans: Vec<_> = placed
            .iter()
            .map(|&(index, place)| truecurve::spans::SpanPath::new(&(place * &paths[index])).unwrap())
            .collect();
        let truth = coverage_of(|_, y| {
            crate::swept::merged(spans.iter().flat_map(|path| path.spans(y, Fill::NonZero)).collect())
        });
        assert_coverage(&scene, &truth, &format!("seed {seed}"));
    }
}

#[test]
fn sampling_and_no_smoothing_follow_their_definitions() {
    let alphas = |smoothing, rect: Rect| {
        let mut scene = Scene::new();
        scene.set_smoothing(smoothing);
        scene.fill(&rect, Color::BLACK);
        scene.render(3, 3).unwrap().data().iter().skip(3).step_by(4).copied().collect::<Vec<_>>()
    };
    // The lines of a row are at 1/8, 3/8, 5/8 and 7/8.
    assert_eq!(
        alphas(Smoothing::Samples(4), Rect::new(0.75, 0.6, 2., 2.2)),
        [32, 128, 0, 64, 255, 0, 16, 64, 0]
    );
    assert_eq!(alphas(Smoothing::None, Rect::new(0.5, 0.6, 2.5, 2.6)), [0, 0, 0, 0, 255, 255, 0, 255, 255]);
    // As in browsers, a centre on an edge belongs to the shape that it ends.
    assert_eq!(alphas(Smoothing::None, Rect::new(0., 0.5, 1., 1.5)), [0, 0, 0, 255, 0, 0, 0, 0, 0]);

    let path = svg("M4 34 C60 -10 -20 -10 36 34 Q20 0 4 34");
    let mut scene = Scene::new();
    scene.set_smoothing(Smoothing::Samples(1024));
    scene.fill_with(&path, Fill::EvenOdd, Color::BLACK);
    assert_coverage(&scene, &reference(&path, Fill::EvenOdd), "1,024 samples");
}

/// Outlines that run along the pixel grid take a shortcut.
#[test]
fn with_no_smoothing_a_pixel_is_painted_if_its_centre_is_inside() {
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let mut at = point(&mut rng, 0.0..40.);
        let (start, lean, reach) = (at, [0., 0.3, 30.][seed as usize % 3], [0., 200.][rng.usize(..2)]);
        let mut path = BezPath::new();
        path.move_to(at);
        for _ in 0..rng.usize(1..12) {
            let to = point(&mut rng, -reach..40. + reach);
            path.line_to((to.x, at.y + uniform(&mut rng, -lean..lean)));
            path.line_to(to);
            at = to;
        }
        path.line_to((start.x, at.y));
        let (rule, spans) = ([Fill::NonZero, Fill::EvenOdd][rng.usize(..2)], SpanPath::new(&path).unwrap());
        let mut scene = Scene::new();
        scene.set_smoothing(Smoothing::None);
        scene.fill_with(&path, rule, Color::BLACK);
        for (index, pixel) in floats(&scene, SIZE, SIZE, &RenderOptions::new()).into_iter().enumerate() {
            let centre = Point::new((index % SIZE) as f64 + 0.5, (index / SIZE) as f64 + 0.5);
            let levels_off = 255. * (pixel[3] - f32::from(spans.contains(centre, rule))).abs();
            assert!(levels_off < 0.25, "seed {seed} at {centre:?}: {pixel:?}");
        }
    }
}

#[test]
fn an_area_past_the_budget_is_sampled_and_says_so() {
    let (mut rng, mut path) = (Rng::with_seed(1), BezPath::new());
    path.move_to((0., 0.));
    (0..8000).for_each(|_| path.line_to(point(&mut rng, 1.0..7.)));
    let mut renderer = Renderer::new();
    let picture = renderer.render(&filled(&path, Fill::NonZero), 40, 40, &RenderOptions::new()).unwrap();
    assert!(!renderer.is_exact());
    let errors = picture
        .data()
        .chunks(4)
        .zip(reference(&path, Fill::NonZero))
        .map(|(got, truth)| (f64::from(got[3]) - truth * 255.).abs());
    let worst = errors.fold(0., f64::max);
    assert!(worst < 2., "{worst}");

    // A small tile is drawn on its own, into an image.
    let mut tiled = Scene::new();
    tiled.fill(
        &Rect::new(0., 0., 40., 40.),
        &Pattern::new(filled(&path, Fill::NonZero), Rect::new(0., 0., 8., 8.)),
    );
    for (scene, is_exact) in [(filled(&Circle::new((9., 9.), 5.), Fill::NonZero), true), (tiled, false)] {
        renderer.render(&scene, 40, 40, &RenderOptions::new()).unwrap();
        assert_eq!(renderer.is_exact(), is_exact);
    }
}

/// Leaning bars and discs, all wound one way, that lie many deep in the middle.
fn heap(rng: &mut Rng) -> BezPath {
    let (mut path, lean) = (BezPath::new(), [0., 0.002, 0.1, 1.][rng.usize(..4)]);
    let step = [1e-9, 0.5][rng.usize(..2)];
    for _ in 0..rng.usize(50..700) {
        let corner =
            ((point(rng, -3.0..15.).to_vec2() + point(rng, 0.0..15.).to_vec2()) / step).round() * step;
        let place = Affine::translate(corner) * Affine::skew(uniform(rng, -lean..lean), 0.);
        let (width, height) = (uniform(rng, 0.1..3.), uniform(rng, 0.0..15.));
        path.extend(match rng.u8(..8) {
            0 => place * Circle::new((0., 0.), width).to_path(0.1),
            _ => place * Rect::new(0., 0., width, height).to_path(0.1),
        });
    }
    path
}

/// The span filler passes over the parts of a row that are sure to be covered.
#[test]
fn sampling_a_heap_changes_nothing() {
    for seed in seeds(6) {
        let mut rng = Rng::with_seed(seed);
        let (path, rule) = (heap(&mut rng), [Fill::NonZero, Fill::NonZero, Fill::EvenOdd][seed as usize % 3]);
        let mut scene = Scene::new();
        scene.set_smoothing(Smoothing::Samples(SAMPLES as u16));
        scene.fill_with(&path, rule, Color::BLACK);
        let (pixels, truth) = (floats(&scene, SIZE, SIZE, &RenderOptions::new()), reference(&path, rule));
        let worst = pixels.iter().zip(truth).map(|(got, truth)| (f64::from(got[3]) - truth).abs());
        let worst = worst.fold(0., f64::max);
        assert!(worst < 2e-4, "seed {seed}: {worst}");
    }
}

#[test]
fn a_heap_past_the_budget_keeps_its_level_edges_and_its_clip() {
    for seed in seeds(2) {
        let mut rng = Rng::with_seed(seed);
        let (once, clip) = (heap(&mut rng), svg("M2.3 2.6 H30.1 Q45 30 12 33.3 Z M9 9 L14 25 L22 12 Z"));
        let (mut scene, mut renderer) = (Scene::new(), Renderer::new());
        scene.push_clip(&clip, Fill::EvenOdd);
        scene.fill(&BezPath::from_vec(once.elements().repeat(120_000 / once.elements().len())), Color::BLACK);
        let picture = renderer.render(&scene, SIZE as u32, SIZE as u32, &RenderOptions::new()).unwrap();
        assert!(!renderer.is_exact());
        let truth = overlap(&[(once, Fill::NonZero), (clip, Fill::EvenOdd)]);
        let errors =
            picture.data().chunks(4).zip(truth).map(|(got, truth)| (f64::from(got[3]) - truth * 255.).abs());
        let worst = errors.fold(0., f64::max);
        assert!(worst < 2., "seed {seed}: {worst}");
    }
}

#[test]
fn empty_paths_and_singular_transforms_draw_nothing() {
    let mut scene = Scene::new();
    scene.fill(&BezPath::new(), Color::BLACK);
    scene.stroke(&BezPath::new(), &truecurve::Stroke::new(3.), Color::BLACK);
    scene.set_transform(Affine::new([1., 1., 2., 2., 0., 0.]));
    scene.fill(&Rect::new(0., 0., 9., 9.), Color::BLACK);
    scene.stroke(&Rect::new(0., 0., 9., 9.), &truecurve::Stroke::new(3.).in_device_pixels(), Color::BLACK);
    assert_eq!(area(&scene, 20), 0.);
}
