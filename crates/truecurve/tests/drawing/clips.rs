use crate::support::*;
use fastrand::Rng;
use truecurve::color::palette::css::{BLUE, RED};
use truecurve::spans::SpanPath;
use truecurve::{Affine, BezPath, Circle, Color, Fill, Layer, Outline, Rect, Scene, Shape, Stroke};

/// The true coverage of what all the shapes hold.
pub fn overlap(shapes: &[(BezPath, Fill)]) -> Vec<f64> {
    let paths: Vec<_> = shapes.iter().map(|(path, rule)| (SpanPath::new(path).unwrap(), *rule)).collect();
    coverage_of(|_, y| {
        let each = paths.iter().map(|(path, rule)| path.spans(y, *rule));
        each.reduce(|kept, next| {
            kept.iter()
                .flat_map(|a| next.iter().map(|b| a.start.max(b.start)..a.end.min(b.end)))
                .filter(|span| !span.is_empty())
                .collect()
        })
        .unwrap()
    })
}

/// The last shape, clipped by the others.
fn clipped(shapes: &[(BezPath, Fill)], in_layer: bool) -> Scene {
    let (mut scene, ((shape, rule), clips)) = (Scene::new(), shapes.split_last().unwrap());
    for (clip, rule) in clips {
        scene.push_clip(clip, *rule);
        if in_layer {
            scene.push_layer(Layer::new().blend(truecurve::Mix::Multiply));
        }
    }
    scene.fill_with(shape, *rule, Color::BLACK);
    scene
}

#[test]
fn nested_clips_leave_the_true_overlap() {
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let shapes: Vec<_> = (0..rng.usize(2..5))
            .map(|_| {
                let rect = Rect::from_points(point(&mut rng, -5.0..15.), point(&mut rng, 25.0..45.));
                let path = match rng.u8(0..6) {
                    0 => rect.to_path(0.1),
                    1 => rect.round().to_path(0.1),
                    2 => Rect::new(-99., -99., 99., 99.).to_path(0.1),
                    _ => random_path(&mut rng, 6, |rng| point(rng, -20.0..60.)),
                };
                (path, if rng.bool() { Fill::NonZero } else { Fill::EvenOdd })
            })
            .collect();
        assert_coverage(&clipped(&shapes, seed % 4 == 0), &overlap(&shapes), &format!("seed {seed}"));
    }
}

#[test]
fn a_shape_clipped_by_itself_is_unchanged() {
    for path in [Circle::new((20.2, 19.7), 15.).to_path(1e-3), Rect::new(3.5, 4.5, 30.25, 31.5).to_path(0.1)]
    {
        let shapes = vec![(path.clone(), Fill::NonZero); 3];
        assert_coverage(&clipped(&shapes, false), &reference(&path, Fill::NonZero), "itself");
    }
}

#[test]
fn what_is_hidden_inside_a_clip_does_not_show_at_its_edge() {
    let (clip, page) = (Circle::new((20., 20.), 15.), Rect::new(0., 0., 40., 40.));
    let mut scene = Scene::new();
    scene.fill(&page, Color::WHITE);
    scene.push_clip(&clip, Fill::NonZero);
    scene.fill(&page, RED);
    scene.fill(&page, BLUE);
    scene.pop();
    let inside = reference(&clip, Fill::NonZero);
    assert_colors(&scene, (40, 40), "blue over red", |centre| {
        let white = 1. - inside[centre.y as usize * SIZE + centre.x as usize];
        Some([white, white, 1., 1.])
    });
}

#[test]
fn an_empty_clip_hides_all_until_it_is_popped() {
    let mut scene = Scene::new();
    scene.push_clip(&BezPath::new(), Fill::NonZero);
    scene.fill(&Rect::new(0., 0., 9., 9.), RED);
    scene.pop();
    scene.fill(&Rect::new(0., 0., 2., 3.), RED);
    assert_eq!(area(&scene, 10), 6.);
}

#[test]
fn a_clip_to_a_stroke_leaves_the_true_overlap() {
    let circle = |radius: f64| Circle::new((20., 20.), radius).to_path(1e-6);
    let shape = svg("M1.3 2.2L38.4 9.1L11.7 37.5Z");
    let mut scene = Scene::new();
    scene.push_clip_stroke(&circle(12.), &Stroke::new(5.));
    scene.fill(&shape, Color::BLACK);
    let ring = circle(14.5).into_iter().chain(circle(9.5)).collect();
    assert_coverage(&scene, &overlap(&[(ring, Fill::EvenOdd), (shape, Fill::NonZero)]), "a ring");
}

#[test]
fn a_clip_to_a_union_has_no_seam_however_its_parts_are_wound() {
    let square = Outline::new(&Rect::new(0., 0., 10., 10.)).unwrap();
    let mirrored = |x: f64| Affine::translate((x, 5.25)) * Affine::FLIP_X;
    let mut scene = Scene::new();
    scene.push_clip_union(
        [Affine::translate((3.5, 5.25)), mirrored(23.5), mirrored(30.5)].map(|at| (&square, at)),
    );
    scene.fill(&Rect::new(0., 0., 40., 40.), Color::BLACK);
    scene.pop();
    scene.push_clip_union([]);
    scene.fill(&Rect::new(0., 0., 40., 40.), Color::BLACK);
    assert_coverage(&scene, &reference(&Rect::new(3.5, 5.25, 30.5, 15.25), Fill::NonZero), "three squares");
}
