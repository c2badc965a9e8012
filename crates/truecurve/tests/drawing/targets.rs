use crate::support::*;
use fastrand::Rng;
use truecurve::{
    Affine, Circle, Color, Fill, Format, Gradient, Layer, Rect, RenderOptions, Renderer, Scene, Stroke,
    Target,
};

const FORMATS: [Format; 6] = [
    Format::Rgba8,
    Format::Bgra8,
    Format::Alpha8,
    Format::StraightRgba8,
    Format::StraightRgba16,
    Format::RgbaF32,
];

fn flat(color: Color) -> Scene {
    let mut scene = Scene::new();
    scene.fill(&Rect::new(0., 0., 1e4, 1e4), color);
    scene
}

fn busy(seed: u64, size: f64) -> Scene {
    let (mut rng, mut scene) = (Rng::with_seed(seed), Scene::new());
    for index in 0..150 {
        let corner = point(&mut rng, -40.0..size).to_vec2();
        let path = random_path(&mut rng, 6, |rng| point(rng, 0.0..120.) + corner);
        let glow = Gradient::conical(
            Circle::new(point(&mut rng, 0.0..size), 9.),
            Circle::new(corner.to_point(), 200.),
        );
        match index % 10 {
            0 => scene.fill(&path, &glow.stops([color(&mut rng), color(&mut rng)])),
            1 => scene.stroke(&path, &Stroke::new(3.).dashes([9., 4.], 0.), color(&mut rng)),
            2 => scene.stroke(&path, &Stroke::new(5.), color(&mut rng)),
            3 => scene.push_clip(&Circle::new(corner.to_point(), 150.), Fill::NonZero),
            5 => scene.push_layer(Layer::new().opacity(0.7)),
            8 | 9 => scene.pop(),
            _ => scene.fill(&path, color(&mut rng)),
        }
    }
    scene
}

/// One pixel of any format, premultiplied.
fn decode(bytes: &[u8], format: Format) -> [f64; 4] {
    let channels: [f64; 4] = std::array::from_fn(|i| match format {
        Format::Alpha8 => f64::from(bytes[0]) / 255.,
        Format::Bgra8 => f64::from(bytes[[2, 1, 0, 3][i]]) / 255.,
        Format::StraightRgba16 => f64::from(u16::from_be_bytes(bytes.as_chunks().0[i])) / 65535.,
        Format::RgbaF32 => f32::from_ne_bytes(bytes.as_chunks().0[i]).into(),
        _ => f64::from(bytes[i]) / 255.,
    });
    let is_straight = matches!(format, Format::StraightRgba8 | Format::StraightRgba16);
    std::array::from_fn(|i| channels[i] * if is_straight && i < 3 { channels[3] } else { 1. })
}

#[test]
fn every_format_is_cleared_or_drawn_over_and_keeps_its_padding() {
    let (under, scene, (width, height)) = (Color::new([0.8, 0.4, 0.2, 0.6]), busy(0, 60.), (83, 37));
    let truths = [RenderOptions::new(), RenderOptions::new().background(under)]
        .map(|options| floats(&scene, width, height, &options));
    for (format, level) in FORMATS.into_iter().flat_map(|format| LEVELS.map(|level| (format, level))) {
        let (size, options) = (format.bytes_per_pixel(), RenderOptions::new().simd(level));
        let stride = width * size + 5;
        for (over, truth) in [false, true].into_iter().zip(&truths) {
            let mut data = vec![77; stride * height];
            for (scene, over) in [(&flat(under), false), (&scene, over)] {
                let target =
                    Target::with_stride(&mut data, width as u32, height as u32, stride, format).unwrap();
                Renderer::new().draw(scene, if over { target.over() } else { target }, &options).unwrap();
            }
            for (row, truth) in data.chunks(stride).zip(truth.chunks(width)) {
                assert_eq!(row[width * size..], [77; 5]);
                for (got, truth) in row.chunks(size).map(|bytes| decode(bytes, format)).zip(truth) {
                    let mut channels = if format == Format::Alpha8 { 3..4 } else { 0..4 };
                    assert!(
                        channels.all(|i| (got[i] - f64::from(truth[i])).abs() <= 1. / 255.),
                        "{format:?}: {got:?}, {truth:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_number_of_threads_never_changes_a_byte() {
    let (scene, mut renderer) = (busy(1, 500.), Renderer::new());
    let [one, two, all] = [1, 2, 0]
        .map(|threads| renderer.render(&scene, 500, 500, &RenderOptions::new().threads(threads)).unwrap());
    assert!(one == two && one == all);
}

#[test]
fn tiles_join_to_the_whole_picture() {
    for seed in seeds(2) {
        let (scene, options) = (busy(seed, 200.), RenderOptions::new().transform(Affine::scale(1.3)));
        let whole = Renderer::new().render(&scene, 260, 260, &options).unwrap();
        for (left, top) in [(0, 0), (77, 13), (150, 171)] {
            let tile = Renderer::new()
                .render(&scene, 101, 67, &options.clone().origin(left as i32, top as i32))
                .unwrap();
            for (x, y) in (0..67).flat_map(|y| (0..101).map(move |x| (x, y))) {
                let (part, all) = (tile.pixel(x, y).unwrap(), whole.pixel(left + x, top + y).unwrap());
                assert!(
                    part.iter().zip(all).all(|(a, b)| a.abs_diff(b) <= 1),
                    "seed {seed} at ({}, {})",
                    left + x,
                    top + y
                );
            }
        }
    }
}

#[test]
fn a_picture_whose_edges_do_not_fit_is_drawn_in_slabs() {
    let (mut comb, mut limits) = (svg("M0 0"), truecurve::Limits::default());
    (0..1000).for_each(|tooth| comb.line_to((f64::from(tooth) / 100., f64::from(tooth % 2) * 2000.)));
    let scene = filled(&comb, Fill::NonZero);
    limits.layer_bytes = 1 << 19;
    let [whole, in_slabs] = [RenderOptions::new(), RenderOptions::new().limits(limits)]
        .map(|options| Renderer::new().render(&scene, 10, 2000, &options).unwrap());
    assert!(whole.data().iter().zip(in_slabs.data()).all(|(a, &b)| a.abs_diff(b) <= 1));
    assert_eq!(whole.pixel(0, 1000).map(|pixel| pixel[3].abs_diff(128) <= 1), Some(true));
}

#[test]
fn very_wide_and_very_tall_pictures_are_exact() {
    let mut scene = Scene::new();
    scene.fill(&svg("M0 0 L100000 2 H0 Z"), Color::BLACK);
    for (size, transform) in
        [((100_000, 2), Affine::IDENTITY), ((2, 100_000), Affine::new([0., 1., 1., 0., 0., 0.]))]
    {
        let mut turned = Scene::new();
        turned.set_transform(transform);
        turned.append(scene.clone());
        assert_colors(&turned, size, "a long wedge", |centre| {
            let centre = transform * centre;
            Some([0., 0., 0., (centre.y + 0.5 - centre.x / 50_000.).clamp(0., 1.)])
        });
    }
}

#[test]
fn dithering_keeps_the_mean_and_stays_within_a_level() {
    let options = RenderOptions::new().dither(true);
    let picture =
        Renderer::new().render(&flat(Color::new([100.3 / 255., 0., 1., 1.])), 32, 32, &options).unwrap();
    let pixels = picture.data().as_chunks::<4>().0;
    assert!(pixels.iter().all(|pixel| matches!(pixel, [100 | 101, 0, 255, 255])));
    assert!((pixels.iter().map(|pixel| f64::from(pixel[0])).sum::<f64>() / 1024. - 100.3).abs() < 0.01);
}

#[test]
fn a_faint_colour_keeps_its_hue() {
    let (scene, mut bytes) = (flat(Color::from_rgb8(200, 100, 30).with_alpha(0.02)), [0; 8]);
    Renderer::new()
        .draw(&scene, Target::new(&mut bytes, 1, 1, Format::StraightRgba16).unwrap(), &RenderOptions::new())
        .unwrap();
    assert_eq!(
        std::array::from_fn(|i| u16::from_be_bytes(bytes.as_chunks().0[i])),
        [200 * 257, 100 * 257, 30 * 257, 1311]
    );
    Renderer::new()
        .draw(&scene, Target::new(&mut bytes, 1, 1, Format::StraightRgba8).unwrap(), &RenderOptions::new())
        .unwrap();
    assert_eq!(bytes[..4], [200, 100, 30, 5]);
}
