//! Blurs, shadows and colour matrices on a layer, held to their definitions.

use crate::support::{LEVELS, color, floats, point, seeds, uniform};
use fastrand::Rng;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use truecurve::color::palette::css::{BLUE, RED, TEAL};
use truecurve::{
    Affine, Circle, Color, Error, Image, Layer, Limits, Mix, Pixmap, Point, Rect, RenderOptions, Renderer,
    Scene, Stroke,
};

const SWAP_RED_AND_BLUE: [f32; 20] =
    [0., 0., 1., 0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0., 0., 0., 0., 0., 1., 0.];

/// The share of a Gaussian that lies before `deviations`, by the midpoint rule.
fn normal(deviations: f64) -> f64 {
    let end = deviations.clamp(-7., 7.);
    let density = |i: u32| (-0.5 * (end * (f64::from(i) + 0.5) / 200.).powi(2)).exp();
    0.5 + (0..200).map(density).sum::<f64>() * end / 200. / std::f64::consts::TAU.sqrt()
}

/// The alpha of a blurred rectangle at a point.
fn blurred(rect: Rect, deviation: [f64; 2], at: Point) -> f64 {
    let between = |at: f64, from: f64, to: f64, by: f64| normal((at - from) / by) - normal((at - to) / by);
    between(at.x, rect.x0, rect.x1, deviation[0]) * between(at.y, rect.y0, rect.y1, deviation[1])
}

fn layered(transform: Affine, layer: Layer, draw: impl FnOnce(&mut Scene)) -> Scene {
    let mut scene = Scene::new();
    scene.set_transform(transform);
    scene.push_layer(layer);
    draw(&mut scene);
    scene.pop();
    scene
}

/// Holds a picture of 64 by 64 pixels to a function of their centres, in levels.
#[track_caller]
fn assert_picture(scene: &Scene, options: &RenderOptions, most: f64, truth: impl Fn(Point) -> [f64; 4]) {
    for (index, pixel) in floats(scene, 64, 64, options).iter().enumerate().step_by(7) {
        let centre = Point::new((index % 64) as f64 + 0.5, (index / 64) as f64 + 0.5);
        let expected = truth(centre);
        let is_close = (0..4).all(|c| 255. * (f64::from(pixel[c]) - expected[c]).abs() <= most);
        assert!(is_close, "{centre:?} is {pixel:?}, not {expected:?}, in {scene:?}");
    }
}

#[test]
fn a_blurred_rectangle_is_the_gaussian_at_every_deviation() {
    let deviations = [0.1_f64, 0.4, 1., 2.3, 3.7, 3.75, 5., 11., 40., 63.9, 64., 300., 5000.];
    for (index, deviation) in deviations.into_iter().enumerate() {
        for across in [deviation, 2.] {
            // Most of it is out of sight.
            let rect = Rect::new(20., (25. - 2. * deviation).round(), (40. + 3. * across).round(), 37.);
            let layer = Layer::new().blur_xy(across, deviation);
            let scene = layered(Affine::IDENTITY, layer, |scene| scene.fill(&rect, RED));
            assert_picture(&scene, &RenderOptions::new().simd(LEVELS[index % LEVELS.len()]), 0.3, |at| {
                let alpha = blurred(rect, [across, deviation], at);
                [alpha, 0., 0., alpha]
            });
        }
    }
}

/// Stripes as fine as the stride of the blur are its worst case.
#[test]
fn any_pixels_are_blurred_within_a_third_of_a_level() {
    const WIDTH: usize = 200;
    for seed in seeds(12) {
        let mut rng = Rng::with_seed(seed);
        let deviation = uniform(&mut rng, 0.3..20.);
        let period = (deviation / 1.25).floor().max(2.) as usize;
        let pixel = |x: usize| [rng.u8(..), if 2 * (x % period) < period { 255 } else { 0 }, 0, 255];
        let row: Vec<[u8; 4]> = (0..WIDTH).map(pixel).collect();
        let image = Image::new(Pixmap::from_premultiplied(row.concat(), WIDTH as u32, 1).unwrap());
        let is_turned = seed % 2 == 1;
        let turn = if is_turned { Affine::new([0., 1., 1., 0., 0., 0.]) } else { Affine::IDENTITY };
        let scene = layered(Affine::IDENTITY, Layer::new().blur(deviation), |scene| {
            scene.set_transform(turn * Affine::translate((-70., 0.)));
            scene.fill(&Rect::new(0., -100., WIDTH as f64, 200.), &image);
        });
        let at_column = |column: usize| {
            let before = |x: usize| normal((column as f64 + 70.5 - x as f64) / deviation);
            let sum = |c: usize| {
                (0..WIDTH).map(|x| f64::from(row[x][c]) * (before(x) - before(x + 1))).sum::<f64>()
            };
            [0, 1, 2, 3].map(|channel| sum(channel) / 255.)
        };
        let truth: Vec<_> = (0..64).map(at_column).collect();
        let options = RenderOptions::new().simd(LEVELS[seed as usize % LEVELS.len()]);
        assert_picture(&scene, &options, 0.33, |at| truth[(turn * at).x as usize]);
    }
}

#[test]
fn a_shadow_is_moved_by_fractions_of_a_pixel_and_lies_under_its_source() {
    let rect = Rect::new(10., 12., 35., 30.);
    for deviation in [0.7, 3., 9.] {
        let layer = Layer::new().drop_shadow((7.3, 11.6), deviation, BLUE.with_alpha(0.8));
        let scene = layered(Affine::IDENTITY, layer, |scene| scene.fill(&rect, RED.with_alpha(0.5)));
        assert_picture(&scene, &RenderOptions::new(), 0.3, |at| {
            let own = if rect.contains(at) { 0.5 } else { 0. };
            let shadow = 0.8 * 0.5 * blurred(rect, [deviation; 2], at - (7.3, 11.6)) * (1. - own);
            [own, 0., shadow, own + shadow]
        });
    }
}

#[test]
fn a_sharp_shadow_has_the_true_area_of_each_pixel() {
    let rect = Rect::new(3.4, 2.7, 20.2, 18.5);
    let layer = Layer::new().drop_shadow((30.3, 25.6), 0., Color::BLACK);
    let scene = layered(Affine::IDENTITY, layer, |scene| scene.fill(&rect, Color::BLACK));
    assert_picture(&scene, &RenderOptions::new(), 0.2, |at| {
        let covered = |centre: Point| Rect::from_center_size(centre, (1., 1.)).intersect(rect).area();
        [0., 0., 0., covered(at) + covered(at - (30.3, 25.6))]
    });
}

#[test]
fn effects_scale_and_turn_with_the_transform() {
    let rect = Rect::new(-8., -5., 8., 5.);
    for (angle, deviation) in [(0., [3., 5.]), (90., [3., 5.]), (30., [4., 4.]), (30., [3., 5.])] {
        let transform =
            Affine::scale(2.).then_rotate(f64::to_radians(angle)).then_translate((32., 32.).into());
        let layer = Layer::new().blur_xy(deviation[0], deviation[1]);
        let scene = layered(transform, layer, |scene| scene.fill(&rect, Color::BLACK));
        let truth = |at: Point| [0., 0., 0., blurred(rect, deviation, transform.inverse() * at)];
        assert_picture(&scene, &RenderOptions::new(), 0.45, truth);
    }
    let layer = Layer::new().drop_shadow((10., 0.), 0.3, BLUE);
    let turn = Affine::scale(2.).then_rotate(f64::atan2(4., 3.)).then_translate((10., 10.).into());
    let scene = layered(turn, layer, |scene| scene.fill(&Circle::new((0., 0.), 2.), RED));
    assert_eq!(scene.render(64, 64).unwrap().pixel(22, 26), Some([0, 0, 255, 255]));
}

#[test]
fn a_colour_matrix_acts_on_colours_that_are_not_premultiplied() {
    for seed in seeds(40) {
        let mut rng = Rng::with_seed(seed);
        // Zeros make matrices of every shape: those that keep one colour, ignore alpha, and so on.
        let sparseness = rng.f32();
        let matrix: [f32; 20] =
            std::array::from_fn(|_| if rng.f32() < sparseness { 0. } else { rng.f32() * 2. - 0.7 });
        let left = color(&mut rng);
        let right = if rng.bool() { left } else { color(&mut rng) };
        let scene = layered(Affine::IDENTITY, Layer::new().color_matrix(matrix), |scene| {
            scene.fill(&Rect::new(0., 0., 20., 64.), left);
            scene.fill(&Rect::new(20., 0., 40., 64.), right);
        });
        assert_picture(
            &scene,
            &RenderOptions::new().simd(LEVELS[seed as usize % LEVELS.len()]),
            0.05,
            |at| {
                let input =
                    [left, right, Color::TRANSPARENT, Color::TRANSPARENT][at.x as usize / 20].components;
                let row =
                    |c: usize| (0..4).map(|k| matrix[5 * c + k] * input[k]).sum::<f32>() + matrix[5 * c + 4];
                let [red, green, blue, alpha] = [0, 1, 2, 3].map(|c| f64::from(row(c).clamp(0., 1.)));
                [red * alpha, green * alpha, blue * alpha, alpha]
            },
        );
    }
}

#[test]
fn effects_apply_in_order_and_before_opacity_and_blending() {
    let middle = |layer: Layer| {
        let mut scene = Scene::new();
        scene.fill(&Rect::new(0., 0., 9., 9.), Color::WHITE);
        scene.push_layer(layer.opacity(0.6).blend(Mix::Difference));
        scene.fill(&Rect::new(20., 0., 29., 9.), TEAL);
        scene.pop();
        scene.render(9, 9).unwrap().pixel(4, 4).unwrap()
    };
    let shadow = |layer: Layer| layer.drop_shadow((-20., 0.), 0., RED);
    assert_eq!(middle(shadow(Layer::new()).color_matrix(SWAP_RED_AND_BLUE)), [255, 255, 102, 255]);
    assert_eq!(middle(shadow(Layer::new().color_matrix(SWAP_RED_AND_BLUE))), [102, 255, 255, 255]);
}

#[test]
fn a_stroke_in_device_pixels_keeps_its_width_under_an_effect() {
    let scene = layered(Affine::scale(0.01), Layer::new().color_matrix(SWAP_RED_AND_BLUE), |scene| {
        let line = truecurve::kurbo::Line::new((0., 2000.), (6400., 2000.));
        scene.stroke(&line, &Stroke::new(20.).in_device_pixels(), RED);
    });
    assert_eq!(scene.render(64, 64).unwrap().pixel(30, 29), Some([0, 0, 255, 255]));
}

#[test]
fn tiles_and_threads_give_the_same_bytes() {
    for seed in seeds(8) {
        let mut rng = Rng::with_seed(seed);
        let deviation = [0.8, 3., 17., 90.][seed as usize % 4];
        let layer = Layer::new().drop_shadow((5.3, -8.1), 4., color(&mut rng)).blur(deviation);
        let scene = layered(Affine::rotate(seed as f64 / 40.), layer, |scene| {
            for _ in 0..30 {
                let circle = Circle::new(point(&mut rng, -50.0..1150.), uniform(&mut rng, 20.0..200.));
                scene.fill(&circle, color(&mut rng));
            }
        });
        let draw = |options: RenderOptions, width, height| {
            Renderer::new().render(&scene, width, height, &options).unwrap()
        };
        let whole = draw(RenderOptions::new().threads(1), 300, 1100);
        assert!(whole == draw(RenderOptions::new(), 300, 1100), "seed {seed}");
        let [left, top] = [rng.u32(0..200), rng.u32(0..1000)];
        let tile = draw(RenderOptions::new().origin(left as i32, top as i32), 77, 91);
        for index in 0..77 * 91 {
            let [x, y] = [index % 77, index / 77];
            assert_eq!(tile.pixel(x, y), whole.pixel(left + x, top + y), "seed {seed} at {x}, {y}");
        }
    }
}

#[test]
fn deeply_nested_effects_fit_a_small_stack() {
    let work = || {
        let mut scene = Scene::new();
        (0..201).for_each(|_| scene.push_layer(Layer::new().color_matrix(SWAP_RED_AND_BLUE)));
        scene.fill(&Rect::new(0., 0., 4., 4.), RED);
        (0..201).for_each(|_| scene.pop());
        assert_eq!(scene.render(4, 4).unwrap().pixel(2, 2), Some([0, 0, 255, 255]));
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn bad_values_are_errors() {
    let cases = [
        (Layer::new().blur(-1.), "a blur's deviation is negative"),
        (Layer::new().blur_xy(1., f64::NAN), "a blur's deviation is NaN"),
        (Layer::new().drop_shadow((f64::INFINITY, 0.), 1., RED), "a shadow's offset is infinite"),
        (Layer::new().drop_shadow((0., 0.), -1., RED), "a shadow's deviation is negative"),
        (Layer::new().drop_shadow((0., 0.), 1., RED.with_alpha(f32::NAN)), "a colour component is NaN"),
        (Layer::new().color_matrix([f32::NAN; 20]), "a colour matrix's value is NaN"),
    ];
    for (layer, message) in cases {
        let error = layered(Affine::IDENTITY, layer, |_| {}).render(4, 4).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
    let bad_content = |scene: &mut Scene| scene.fill(&Circle::new((f64::NAN, 0.), 1.), RED);
    let error = layered(Affine::IDENTITY, Layer::new().blur(1.), bad_content).render(4, 4);
    assert!(matches!(error, Err(Error::NotFinite { .. })));

    let mut open = Scene::new();
    open.push_layer(Layer::new().blur(1.));
    assert!(open.render(4, 4).unwrap_err().to_string().contains("must be ended by `pop`"));
    open.clear();
    assert!(open.render(4, 4).is_ok());
}

#[test]
fn a_blur_far_wider_than_its_content_leaves_nothing() {
    for deviation in [1e5, 1e12, 1e300] {
        let disc = |scene: &mut Scene| scene.fill(&Circle::new((9., 9.), 500.), RED);
        let picture = layered(Affine::IDENTITY, Layer::new().blur(deviation), disc).render(16, 16).unwrap();
        assert!(picture.data().iter().all(|&level| level == 0), "{deviation}");
    }
}

#[test]
fn limits_and_cancelling_hold() {
    let page = |scene: &mut Scene| scene.fill(&Rect::new(0., 0., 4000., 4000.), RED);
    let scene = layered(Affine::IDENTITY, Layer::new().blur(20.), page);
    let draw = |scene: &Scene, options: RenderOptions| {
        Renderer::new().render(scene, 2000, 2000, &options).unwrap_err()
    };
    let mut limits = Limits::default();
    limits.layer_bytes = 1 << 18;
    let refusal = draw(&scene, RenderOptions::new().limits(limits));
    assert!(matches!(refusal, Error::Limit { name: "layer_bytes", max: 262_144, .. }), "{refusal}");
    let cancelled = RenderOptions::new().cancel(Arc::new(AtomicBool::new(true)));
    assert!(matches!(draw(&scene, cancelled), Error::Cancelled));

    // Minutes of work, which a test that began it would not get through.
    let endless = (0..20_000).fold(Layer::new(), |layer, _| layer.drop_shadow((0., 0.), 0.1, BLUE));
    limits.layer_bytes = u64::MAX;
    let refusal = draw(&layered(Affine::IDENTITY, endless, page), RenderOptions::new().limits(limits));
    assert!(matches!(refusal, Error::Limit { name: "painting_steps", .. }), "{refusal}");
}
