//! Upright boxes, which have a way of their own to their coverage and to the pixels that they share.

use crate::support::*;
use fastrand::Rng;
use truecurve::kurbo::Line;
use truecurve::{Affine, Cap, Circle, Color, Fill, Point, Rect, RenderOptions, Scene, Shape, Stroke};

/// Wider than a tile, and taller than two bands.
const WIDTH: usize = 80;
const HEIGHT: usize = 36;

/// Sides often fall on a pixel's border, or where another box has one.
fn random_box(rng: &mut Rng) -> Rect {
    let mut side = |length: usize| match (rng.u8(..4), uniform(rng, -2.0..length as f64 + 2.)) {
        (0, place) => place.round(),
        (1, place) => (place / 7.3).round() * 7.3,
        (_, place) => place,
    };
    let rect = Rect::new(side(WIDTH), side(HEIGHT), side(WIDTH), side(HEIGHT)).abs();
    if rng.u8(..4) == 0 { rect.with_size((rng.f64(), rect.height())) } else { rect }
}

/// The boxes' sides cut a pixel into rectangles of one colour each.
fn true_color(pixel: Rect, boxes: &[(Rect, Color)]) -> [f32; 4] {
    let cuts = |low: f64, high: f64, sides: &dyn Fn(&Rect) -> [f64; 2]| {
        let inside = boxes.iter().flat_map(|(rect, _)| sides(rect)).filter(|&at| low < at && at < high);
        let mut cuts: Vec<f64> = inside.chain([low, high]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts
    };
    let ys = cuts(pixel.y0, pixel.y1, &|rect| [rect.y0, rect.y1]);
    let mut mean = [0.; 4];
    for across in cuts(pixel.x0, pixel.x1, &|rect| [rect.x0, rect.x1]).windows(2) {
        for down in ys.windows(2) {
            let part = Rect::new(across[0], down[0], across[1], down[1]);
            let holders = boxes.iter().filter(|(rect, _)| rect.contains(part.center()));
            let color = holders.fold([0.; 4], |under, &(_, color)| over(premultiplied(color), under));
            mean.iter_mut().zip(color).for_each(|(mean, channel)| *mean += (part.area() * channel) as f32);
        }
    }
    mean
}

#[track_caller]
fn assert_near(scene: &Scene, truth: &[[f32; 4]], levels: f32, seed: u64) {
    for level in variants(LEVELS, seed as usize) {
        let (off, pixel) =
            worst_difference(&floats(scene, WIDTH, HEIGHT, &RenderOptions::new().simd(level)), truth);
        assert!(
            off <= levels,
            "seed {seed}: {off} levels off at ({}, {}), {level:?}",
            pixel % WIDTH,
            pixel / WIDTH
        );
    }
}

#[test]
fn boxes_that_overlap_and_abut_have_their_true_colours() {
    for seed in seeds(24) {
        let mut rng = Rng::with_seed(seed);
        let clip = if seed % 3 == 0 { random_box(&mut rng) } else { Rect::new(-9., -9., 99., 99.) };
        let mut scene = Scene::new();
        scene.push_clip(&clip, Fill::NonZero);
        let mut boxes = Vec::new();
        for _ in 0..rng.usize(2..40) {
            let (rect, paint) = (random_box(&mut rng), color(&mut rng));
            boxes.push((rect.intersect(clip), paint));
            // With a corner twice over, it is no longer known for a box.
            let mut path = rect.to_path(0.);
            if seed % 2 == 0 && rng.bool() {
                path.pop();
                path.line_to((rect.x0, rect.y1));
            }
            scene.fill(&path, paint);
        }
        let corners =
            (0..WIDTH * HEIGHT).map(|index| Point::new((index % WIDTH) as f64, (index / WIDTH) as f64));
        let truth: Vec<_> =
            corners.map(|corner| true_color(Rect::from_origin_size(corner, (1., 1.)), &boxes)).collect();
        assert_near(&scene, &truth, 0.25, seed);
    }
}

#[test]
fn a_level_or_upright_line_is_the_same_as_with_a_point_in_its_middle() {
    for seed in seeds(12) {
        let mut rng = Rng::with_seed(seed);
        let transform =
            Affine::scale_non_uniform(uniform(&mut rng, 1.0..2.), -0.9).then_translate((0., 36.).into());
        let [mut whole, mut in_two] = [Scene::new(), Scene::new()];
        for scene in [&mut whole, &mut in_two] {
            scene.fill(&Circle::new((30., 18.), 15.), Color::WHITE);
            scene.set_transform(transform);
        }
        for _ in 0..12 {
            let from = point(&mut rng, 0.0..40.);
            let length = uniform(&mut rng, -30.0..30.);
            let line = Line::new(from, from + if rng.bool() { (length, 0.) } else { (0., length) });
            let cap = rng.choice([Cap::Butt, Cap::Square, Cap::Round]).unwrap();
            let (stroke, paint) = (Stroke::new(uniform(&mut rng, 0.2..4.)).cap(cap), color(&mut rng));
            whole.stroke(&line, &stroke, paint);
            let mut halves = Line::new(from, line.midpoint()).to_path(0.);
            halves.line_to(line.p1);
            in_two.stroke(&halves, &stroke, paint);
        }
        assert_near(&whole, &floats(&in_two, WIDTH, HEIGHT, &RenderOptions::new()), 0.25, seed);
    }
}
