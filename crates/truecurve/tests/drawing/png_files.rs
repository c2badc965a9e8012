//! Pictures written as PNG, and read back with the `png` crate.

mod reader;

use reader::decode;
use std::io::Write;
use std::sync::Mutex;
use truecurve::{
    BitDepth, Circle, Color, Compression, Error, FileOptions, Pixmap, PngOptions, Rect, RenderOptions,
    Renderer, Scene,
};

const COMPRESSIONS: [Compression; 4] =
    [Compression::None, Compression::Fast, Compression::Balanced, Compression::Best];

#[test]
fn every_premultiplied_colour_survives_a_round_trip() {
    let pixel = |i: u32| {
        let (alpha, level) = ((i / 1024) as u8, (i % 256) as u8);
        [level.min(alpha), alpha / 2, 0, alpha]
    };
    let pixmap = Pixmap::from_premultiplied((0..1024 * 256).flat_map(pixel).collect(), 1024, 256).unwrap();
    let (info, pixels) = decode(&pixmap.encode_png().unwrap());
    assert_eq!(Pixmap::from_straight(pixels, info.width, info.height).unwrap(), pixmap);
}

#[test]
fn flat_colours_with_slanting_edges_are_smaller_than_the_png_crate_makes_them() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut scene = Scene::new();
    for _ in 0..150 {
        let disc = Circle::new((400. * random.f64(), 300. * random.f64()), 5. + 40. * random.f64());
        scene.fill(&disc, Color::from_rgb8(random.u8(..), random.u8(..), random.u8(..)));
    }
    let picture = scene.render(400, 300).unwrap();
    let mut theirs = Vec::new();
    let mut encoder = png::Encoder::new(&mut theirs, 400, 300);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().unwrap().write_image_data(&picture.clone().into_straight()).unwrap();
    let [_, fast, _, best] = COMPRESSIONS
        .map(|compression| picture.encode(&FileOptions::new().compression(compression)).unwrap().len());
    assert!(fast < theirs.len() * 9 / 10 && best < fast, "{fast} and {best} for {}", theirs.len());
}

const SIZE: (u32, u32) = (700, 900);

fn write(threads: usize, png: &PngOptions<'_>, writer: impl Write) -> Result<(), Error> {
    let mut scene = Scene::new();
    scene.fill(&Circle::new((350., 500.), 333.3), Color::from_rgb8(10, 120, 250));
    scene.fill(&Rect::new(0., 0., 9., 9.), Color::from_rgb8(200, 100, 50).with_alpha(0.02));
    Renderer::new().write_png(&scene, SIZE.0, SIZE.1, &RenderOptions::new().threads(threads), png, writer)
}

fn bytes(threads: usize, png: &PngOptions<'_>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(threads, png, &mut bytes).unwrap();
    bytes
}

#[test]
fn threads_do_not_change_a_byte() {
    for compression in COMPRESSIONS {
        let png = PngOptions::new().compression(compression);
        assert!(bytes(1, &png) == bytes(3, &png), "{compression:?}");
    }
}

#[test]
fn the_strips_add_up_to_the_disc() {
    let (_, pixels) = decode(&bytes(0, &PngOptions::new()));
    let below_the_square = &pixels.as_chunks::<4>().0[9 * SIZE.0 as usize..];
    let area: f64 = below_the_square.iter().map(|pixel| f64::from(pixel[3]) / 255.).sum();
    assert!((area - std::f64::consts::PI * 333.3 * 333.3).abs() < 2., "{area}");
}

#[test]
fn a_faint_colour_keeps_its_hue() {
    assert_eq!(decode(&bytes(0, &PngOptions::new())).1[..4], [200, 100, 50, 5]);
    let (_, deep) = decode(&bytes(0, &PngOptions::new().depth(BitDepth::Sixteen)));
    assert_eq!(deep[..8], *[200 * 257, 100 * 257, 50 * 257, 1311].map(u16::to_be_bytes).as_flattened());
}

#[test]
fn progress_rises_to_the_height() {
    let reports = Mutex::new(Vec::new());
    bytes(0, &PngOptions::new().progress(&|rows| reports.lock().unwrap().push(rows)));
    let reports = reports.into_inner().unwrap();
    assert!(reports.len() > 1 && reports.is_sorted_by(|a, b| a < b), "{reports:?}");
    assert_eq!(reports.last(), Some(&SIZE.1));
}

#[test]
fn a_full_writer_is_an_error() {
    for compression in [Compression::None, Compression::Fast] {
        let written = write(0, &PngOptions::new().compression(compression), &mut [0; 100][..]);
        assert!(matches!(written, Err(Error::Io(error)) if error.kind() == std::io::ErrorKind::WriteZero));
    }
}
