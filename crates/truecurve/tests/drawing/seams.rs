//! Pixels that several shapes share.

use crate::support::*;
use fastrand::Rng;
use truecurve::color::palette::css::{BLUE, RED, WHITE};
use truecurve::kurbo::{CubicBez, ParamCurve};
use truecurve::{
    Affine, BezPath, Circle, Color, Compose, Edges, Extend, Fill, Gradient, Layer, Mix, Pattern, Point, Rect,
    RenderOptions, Renderer, Scene, Shape, Stroke,
};

const PAGE: (u32, u32) = (SIZE as u32, SIZE as u32);

fn polygon(corners: &[Point]) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(corners[0]);
    corners[1..].iter().for_each(|&corner| path.line_to(corner));
    path
}

fn on_white() -> RenderOptions {
    RenderOptions::new().background(WHITE)
}

fn is_exact(scene: &Scene, options: &RenderOptions) -> bool {
    let mut renderer = Renderer::new();
    renderer.render(scene, PAGE.0, PAGE.1, options).unwrap();
    renderer.is_exact()
}

/// Holds two scenes to within `levels` of each other before rounding, at every SIMD level.
#[track_caller]
fn assert_alike(scene: &Scene, truth: &Scene, levels: f32, what: &str) {
    let truth = floats(truth, SIZE, SIZE, &on_white());
    for level in LEVELS {
        let (off, pixel) = worst_difference(&floats(scene, SIZE, SIZE, &on_white().simd(level)), &truth);
        assert!(
            off <= levels,
            "{what}: {off} levels off at ({}, {}) with {level:?}",
            pixel % SIZE,
            pixel / SIZE
        );
    }
}

/// Cuts a triangle in two, again and again, so that corners of some parts lie on the sides of others.
fn cut(triangle: [Point; 3], depth: u32, rng: &mut Rng, parts: &mut Vec<BezPath>) {
    if depth == 0 {
        return parts.push(polygon(&triangle));
    }
    let mut corners = triangle;
    corners.rotate_left(rng.usize(..3));
    let [apex, from, to] = corners;
    let foot = from.lerp(to, uniform(rng, 0.2..0.8));
    cut([apex, from, foot], depth - 1, rng, parts);
    cut([apex, to, foot], depth - 1, rng, parts);
}

#[test]
fn cutting_a_triangle_into_random_parts_does_not_change_the_picture() {
    for seed in seeds(40) {
        let mut rng = Rng::with_seed(seed);
        let corners = [(); 3].map(|()| point(&mut rng, -10.0..50.));
        let paint = color(&mut rng);
        let mut parts = Vec::new();
        cut(corners, rng.u32(1..5), &mut rng, &mut parts);
        rng.shuffle(&mut parts);
        let (mut whole, mut in_parts) = (Scene::new(), Scene::new());
        whole.fill(&polygon(&corners), paint);
        parts.iter().for_each(|part| in_parts.fill(part, paint));
        assert_alike(&in_parts, &whole, 0.4, &format!("seed {seed}"));
    }
}

#[test]
fn cutting_any_shape_by_clips_does_not_change_the_picture() {
    for seed in seeds(30) {
        let mut rng = Rng::with_seed(seed);
        let shape = random_path(&mut rng, 6, |rng| point(rng, -5.0..45.));
        let paint = color(&mut rng);
        let mut parts = Vec::new();
        cut([(-40., -10.), (80., -10.), (20., 110.)].map(Point::from), 3, &mut rng, &mut parts);
        let (mut whole, mut in_parts) = (Scene::new(), Scene::new());
        whole.fill(&shape, paint);
        for part in &parts {
            in_parts.push_clip(part, Fill::NonZero);
            in_parts.fill(&shape, paint);
            in_parts.pop();
        }
        assert_alike(&in_parts, &whole, 0.4, &format!("seed {seed}"));
    }
}

#[test]
fn a_curved_border_leaves_no_seam_however_each_side_splits_it() {
    for seed in seeds(40) {
        let mut rng = Rng::with_seed(seed);
        let border = CubicBez::new(
            Point::new(uniform(&mut rng, 5.0..35.), -1.),
            point(&mut rng, 0.0..40.),
            point(&mut rng, 0.0..40.),
            Point::new(uniform(&mut rng, 5.0..35.), 41.),
        );
        let paint = color(&mut rng);
        let (mut whole, mut in_parts) = (Scene::new(), Scene::new());
        whole.fill(&Rect::new(-1., -1., 41., 41.), paint);
        for (ends, x) in [([0., 1.], -1.), ([1., 0.], 41.)] {
            let split = rng.f64();
            let mut side = BezPath::new();
            side.move_to(border.eval(ends[0]));
            for part in [border.subsegment(ends[0]..split), border.subsegment(split..ends[1])] {
                side.curve_to(part.p1, part.p2, part.p3);
            }
            side.line_to((x, border.eval(ends[1]).y));
            side.line_to((x, border.eval(ends[0]).y));
            // If the border loops, the loop is on one side only by this rule.
            in_parts.fill_with(&side, Fill::EvenOdd, paint);
        }
        assert_alike(&in_parts, &whole, 0.4, &format!("seed {seed}"));
    }
}

#[test]
fn an_opaque_shape_hides_its_twin() {
    for radius in [0.3, 0.9, 2.5, 15.] {
        let disc = Circle::new((20.3, 19.6), radius);
        let (mut alone, mut twins) = (Scene::new(), Scene::new());
        alone.fill(&disc, BLUE);
        twins.fill(&disc, RED);
        twins.fill(&disc.to_path(1e-6).reverse_subpaths(), BLUE);
        assert_alike(&twins, &alone, 0.4, &format!("radius {radius}"));
    }
}

#[test]
fn the_cells_of_a_heat_map_count_by_their_areas() {
    // From a few to each pixel, to over a hundred.
    for (side, opacity) in [(3.3, 1.), (0.7, 1.), (0.4, 0.6), (0.09, 1.), (0.13, 0.5)] {
        let mut rng = Rng::with_seed(1);
        let mut scene = Scene::new();
        let mut truth = vec![[0.; 4]; 64];
        let count = (7.5 / side) as usize;
        for (column, row) in (0..count * count).map(|index| ((index % count) as f64, (index / count) as f64))
        {
            let cell = Rect::from_origin_size((0.21 + side * column, 0.37 + side * row), (side, side));
            let paint = color(&mut rng).with_alpha(opacity);
            scene.fill(&cell, paint);
            for (index, sum) in truth.iter_mut().enumerate() {
                let pixel = Rect::from_origin_size(((index % 8) as f64, (index / 8) as f64), (1., 1.));
                let area = cell.intersect(pixel).area();
                sum.iter_mut().zip(premultiplied(paint)).for_each(|(sum, channel)| *sum += area * channel);
            }
        }
        assert_colors(&scene, (8, 8), &format!("cells of {side}"), |centre| {
            Some(truth[centre.y as usize * 8 + centre.x as usize])
        });
        assert_eq!(is_exact(&scene, &RenderOptions::new()), side > 0.3, "cells of {side}");
    }
}

/// Fills and strokes, in clips, layers, masks and blend modes.
fn add_random(scene: &mut Scene, rng: &mut Rng, depth: u32) {
    for _ in 0..rng.usize(2..4) {
        let path = match rng.u8(..4) {
            0 => Circle::new(point(rng, 0.0..16.), uniform(rng, 0.4..7.)).to_path(1e-4),
            1 => Rect::from_points(point(rng, -2.0..18.), point(rng, -2.0..18.)).to_path(0.1),
            _ => random_path(rng, 4, |rng| point(rng, -3.0..19.)),
        };
        match rng.u8(..if depth == 0 { 4 } else { 8 }) {
            0..3 => scene.fill(&path, color(rng)),
            3 => scene.stroke(&path, &Stroke::new(uniform(rng, 0.1..2.)), color(rng)),
            kind => {
                let mut layer = Layer::new().opacity(if rng.bool() { 1. } else { rng.f32() });
                match kind {
                    4 => scene.push_clip(&path, Fill::EvenOdd),
                    5 => scene.push_layer(
                        layer.blend(rng.choice([Mix::Normal, Mix::Multiply, Mix::Difference]).unwrap()),
                    ),
                    6 => scene.push_layer(
                        layer.blend(rng.choice([Compose::Xor, Compose::Plus, Compose::DestOver]).unwrap()),
                    ),
                    _ => {
                        let mut mask = Scene::new();
                        add_random(&mut mask, rng, 0);
                        layer = if rng.bool() { layer.alpha_mask(mask) } else { layer.luminance_mask(mask) };
                        scene.push_layer(layer);
                    }
                }
                add_random(scene, rng, depth - 1);
                scene.pop();
            }
        }
    }
}

/// The means of the pixels of a picture that is drawn several `times` as large.
fn shrunk_from(times: usize, scene: &Scene, side: usize, options: &RenderOptions) -> Vec<[f32; 4]> {
    let large_side = side * times;
    let large =
        floats(scene, large_side, large_side, &options.clone().transform(Affine::scale(times as f64)));
    let mut shrunk = vec![[0.; 4]; side * side];
    for (index, pixel) in large.iter().enumerate() {
        let sum = &mut shrunk[index / large_side / times * side + index % large_side / times];
        sum.iter_mut().zip(pixel).for_each(|(sum, channel)| *sum += channel / (times * times) as f32);
    }
    shrunk
}

#[test]
fn a_picture_is_the_mean_of_itself_drawn_larger() {
    const SIDE: usize = 16;
    for seed in seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let mut scene = Scene::new();
        add_random(&mut scene, &mut rng, 2);
        let times = rng.usize(2..8);
        let options = RenderOptions::new().simd(LEVELS[seed as usize % LEVELS.len()]);
        let shrunk = shrunk_from(times, &scene, SIDE, &options);
        let (off, pixel) = worst_difference(&floats(&scene, SIDE, SIDE, &options), &shrunk);
        assert!(off <= 0.5, "seed {seed}: {off} levels off at ({}, {})", pixel % SIDE, pixel / SIDE);
    }
}

#[test]
fn a_crowd_of_dots_is_within_four_levels() {
    let mut rng = Rng::with_seed(7);
    for (count, radius, alpha) in [(900, 0.12, 1.), (300, 1.5, 0.05), (2000, 0.5, 0.3)] {
        let dots: Vec<_> = (0..count)
            .map(|_| (Circle::new(point(&mut rng, 0.0..4.), radius), color(&mut rng).with_alpha(alpha)))
            .collect();
        let mut scene = Scene::new();
        dots.iter().for_each(|(dot, paint)| scene.fill(dot, paint));
        let picture = scene.render(4, 4).unwrap();
        for (x, y) in [(1, 1), (2, 1), (0, 3)] {
            let centre = Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5);
            let near: Vec<_> =
                dots.iter().filter(|(dot, _)| dot.center.distance(centre) < radius + 0.71).collect();
            let truth = mean_over_pixel(centre, 28657, |point| {
                let over = near
                    .iter()
                    .filter(|(dot, _)| dot.contains(point))
                    .map(|(_, paint)| premultiplied(*paint));
                over.fold([0.; 4], |under, over| std::array::from_fn(|i| over[i] + under[i] * (1. - over[3])))
            });
            let got = picture.pixel(x, y).unwrap();
            let is_close =
                got.iter().zip(truth).all(|(&got, truth)| (f64::from(got) - 255. * truth).abs() <= 4.);
            assert!(is_close, "radius {radius}: {got:?} should be {:?}", truth.map(|channel| 255. * channel));
        }
    }
}

/// Fills of one colour are surveyed together, and those behind an edge may hide it.
#[test]
fn dots_of_one_colour_are_the_mean_of_themselves_drawn_larger() {
    const SIDE: usize = 12;
    for seed in seeds(12) {
        let mut rng = Rng::with_seed(seed);
        let paints = [BLUE.with_alpha([0.3, 0.7, 1.][seed as usize % 3]), color(&mut rng)];
        let mut scene = Scene::new();
        for _ in 0..40 {
            let dot = Circle::new(point(&mut rng, 0.0..SIDE as f64), uniform(&mut rng, 1.5..4.));
            scene.fill(&dot, paints[usize::from(rng.u8(..10) == 0)]);
        }
        let options = on_white().simd(LEVELS[seed as usize % LEVELS.len()]);
        let truth = shrunk_from(96, &scene, SIDE, &options.clone().edges(Edges::Blended));
        let (off, pixel) = worst_difference(&floats(&scene, SIDE, SIDE, &options), &truth);
        assert!(off <= 0.5, "seed {seed}: {off} levels off at pixel {pixel}");
    }
}

#[test]
fn clips_are_exact_at_any_depth() {
    let disc = Circle::new((20.2, 19.7), 15.);
    let mut scene = Scene::new();
    (0..14).for_each(|_| scene.push_clip(&disc, Fill::NonZero));
    scene.fill(&disc, Color::BLACK);
    let truth = reference(&disc.to_path(1e-5), Fill::NonZero);
    assert_coverage(&scene, &truth, "14 clips");
    (0..50).for_each(|_| scene.push_clip(&disc, Fill::NonZero));
    scene.fill(&disc, WHITE);
    let picture = scene.render(PAGE.0, PAGE.1).unwrap();
    for (pixel, truth) in picture.data().chunks(4).zip(truth) {
        assert!(
            pixel.iter().all(|&got| (f64::from(got) - 255. * truth).abs() <= 1.),
            "{pixel:?} for {truth}"
        );
    }
}

#[test]
fn the_tiles_of_a_pattern_and_the_shapes_that_it_fills_leave_no_seams() {
    let mut tile = Scene::new();
    tile.fill(&Rect::new(0., 0., 20.1, 50.), BLUE);
    tile.fill(&Rect::new(20.1, 0., 50., 50.), BLUE);
    let pattern =
        Pattern::new(tile, Rect::new(0., 0., 50., 50.)).transform(Affine::rotate_about(0.4, (9., 60.)));
    let (mut plain, mut tiled) = (Scene::new(), Scene::new());
    plain.fill(&Rect::new(0., 0., 40., 40.), BLUE);
    tiled.fill(&svg("M0 0 H40 L0 40"), &pattern);
    tiled.fill(&svg("M40 40 V0 L0 40"), &pattern);
    assert_alike(&tiled, &plain, 0.4, "a pattern");
    assert!(is_exact(&tiled, &on_white()));
}

#[test]
fn two_parts_of_one_steep_gradient_join() {
    for extend in [Extend::Pad, Extend::Repeat] {
        let paint =
            Gradient::linear((17.3, 3.), (22.9, 5.)).stops([RED, BLUE.with_alpha(0.3), WHITE]).extend(extend);
        let (mut whole, mut in_parts) = (Scene::new(), Scene::new());
        whole.fill(&Rect::new(0., 0., 40., 40.), &paint);
        in_parts.fill(&svg("M0 0 H23.4 L9 40 H0"), &paint);
        in_parts.fill(&svg("M40 0 H23.4 L9 40 H40"), &paint);
        // Drawn so large, the gradient is gentle.
        let truth = shrunk_from(16, &whole, SIZE, &on_white());
        for level in LEVELS {
            let (off, pixel) =
                worst_difference(&floats(&in_parts, SIZE, SIZE, &on_white().simd(level)), &truth);
            assert!(off <= 1.5, "{extend:?}: {off} levels off at pixel {pixel} with {level:?}");
        }
    }
}

#[test]
fn blended_edges_leave_the_usual_seam_and_say_so() {
    let blended = on_white().edges(Edges::Blended);
    let mut scene = Scene::new();
    scene.fill(&Rect::new(0., 0., 4.5, 8.), Color::BLACK);
    assert!(is_exact(&scene, &blended));
    scene.fill(&Rect::new(4.5, 0., 9., 8.), Color::BLACK);
    let seam = |options| Renderer::new().render(&scene, 9, 8, options).unwrap().pixel(4, 3).unwrap();
    assert_eq!(seam(&blended), [64, 64, 64, 255]);
    assert!(!is_exact(&scene, &blended));
    let exact = on_white();
    assert_eq!(seam(&exact), [0, 0, 0, 255]);
    assert!(is_exact(&scene, &exact));
}

/// So many shapes in a band that some are dropped as hidden, and those that abut are far apart in the order.
#[test]
fn a_crowded_band_has_no_seams() {
    let mut strips: Vec<_> = (0..30_000).collect();
    Rng::with_seed(2).shuffle(&mut strips);
    let mut scene = Scene::new();
    for strip in strips {
        let (x, y) = (f64::from(strip % 3000) * 0.7, f64::from(strip / 3000) * 1.7);
        scene.fill(&Rect::new(x, y, x + 0.7, y + 1.7), Color::BLACK);
    }
    assert_colors(&scene, (2100, 17), "strips", |_| Some([0., 0., 0., 1.]));
}
