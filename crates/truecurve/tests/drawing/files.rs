//! JPEG and WebP, read back with decoders.

use truecurve::{Error, FileFormat, FileOptions, Pixmap};

#[test]
fn a_name_never_gets_a_format_other_than_its_own() {
    let folder = tempfile::tempdir().unwrap();
    for (name, is_built, start) in [
        ("a.JPG", cfg!(feature = "jpeg"), &b"\xff\xd8"[..]),
        ("a.webp", cfg!(feature = "webp"), b"RIFF"),
        ("a.unknown", true, b"\x89PNG"),
    ] {
        let path = folder.path().join(name);
        assert_eq!(Pixmap::new(3, 3).unwrap().save(&FileOptions::new(), &path).is_ok(), is_built);
        assert_eq!(std::fs::read(path).is_ok_and(|bytes| bytes.starts_with(start)), is_built);
    }
}

#[test]
fn settings_out_of_range_are_refused() {
    let file = FileOptions::new().format(FileFormat::Png);
    for file in [file.clone().quality(101), file.clone().dpi(0.), file.dpi(f64::NAN)] {
        assert!(matches!(Pixmap::new(1, 1).unwrap().encode(&file), Err(Error::Misuse(_))));
    }
}

#[cfg(all(feature = "jpeg", feature = "webp"))]
mod lossy {
    use super::*;
    use std::io::Cursor;
    use truecurve::{Circle, Color, Format, Gradient, Rect, RenderOptions, Renderer, Scene};

    /// Sizes that end inside a block, and one of over eight strips, as JPEG has eight restart markers.
    const SIZES: [(u32, u32); 4] = [(1, 1), (17, 33), (301, 15), (35, 2500)];

    /// Smooth, and different in every row.
    fn wash(width: u32, height: u32) -> Scene {
        let colors = [Color::new([0.9, 0.6, 0.2, 1.]), Color::new([0.5, 0.6, 0.9, 0.6])];
        let mut scene = Scene::new();
        let gradient = Gradient::linear((0., 0.), (300., f64::from(height) + 300.)).stops(colors);
        scene.fill(&Rect::new(0., 0., width.into(), height.into()), &gradient);
        scene
    }

    fn straight(scene: &Scene, width: u32, height: u32) -> Vec<[u8; 4]> {
        let pixels =
            Renderer::new().render_as(scene, width, height, Format::StraightRgba8, &RenderOptions::new());
        pixels.unwrap().as_chunks().0.to_vec()
    }

    fn written(scene: &Scene, width: u32, height: u32, file: &FileOptions<'_>) -> Vec<u8> {
        let mut bytes = Vec::new();
        Renderer::new().write(scene, width, height, &RenderOptions::new(), file, &mut bytes).unwrap();
        bytes
    }

    fn read_webp(file: &[u8], size: (u32, u32)) -> Vec<[u8; 4]> {
        let mut decoder = image_webp::WebPDecoder::new(Cursor::new(file)).unwrap();
        assert_eq!(decoder.dimensions(), size);
        let mut bytes = vec![0; decoder.output_buffer_size().unwrap()];
        decoder.read_image(&mut bytes).unwrap();
        let pixels = bytes.chunks(if decoder.has_alpha() { 4 } else { 3 });
        pixels.map(|pixel| std::array::from_fn(|i| pixel.get(i).copied().unwrap_or(255))).collect()
    }

    #[test]
    fn a_jpeg_is_the_picture_on_white() {
        for ((width, height), quality) in SIZES.into_iter().flat_map(|size| [(size, 80), (size, 95)]) {
            let scene = wash(width, height);
            let file = FileOptions::new().format(FileFormat::Jpeg).quality(quality);
            let on_white = RenderOptions::new().background(Color::WHITE);
            let truth = Renderer::new().render(&scene, width, height, &on_white).unwrap();
            let from_pixmap = scene.render(width, height).unwrap().encode(&file).unwrap();
            for jpeg in [written(&scene, width, height, &file), from_pixmap] {
                let pixels = zune_jpeg::JpegDecoder::new(Cursor::new(jpeg)).decode().unwrap();
                assert_eq!(pixels.len(), (3 * width * height) as usize);
                for (got, truth) in pixels.chunks(3).zip(truth.data().chunks(4)) {
                    let is_close = got.iter().zip(truth).all(|(got, &truth)| got.abs_diff(truth) <= 6);
                    assert!(is_close, "{got:?} for {truth:?} in {width} x {height} at {quality}");
                }
            }
        }
    }

    #[test]
    fn a_webp_is_the_picture_up_to_its_last_row_and_column() {
        let file = FileOptions::new().format(FileFormat::WebP);
        for (width, height) in SIZES {
            let scene = wash(width, height);
            let truth = straight(&scene, width, height);
            assert!(read_webp(&written(&scene, width, height, &file), (width, height)) == truth);
            let lossy =
                read_webp(&written(&scene, width, height, &file.clone().quality(90)), (width, height));
            for (got, truth) in lossy.iter().zip(&truth) {
                let is_close = got.iter().zip(truth).all(|(got, &truth)| got.abs_diff(truth) <= 6);
                assert!(is_close && got[3] == truth[3], "{got:?} for {truth:?} in {width} x {height}");
            }
        }
    }

    #[test]
    fn what_is_clear_leaves_no_dark_fringe_in_a_lossy_webp() {
        let mut scene = Scene::new();
        scene.fill(&Circle::new((30., 30.), 21.), Color::from_rgb8(250, 200, 20));
        let file = written(&scene, 60, 60, &FileOptions::new().format(FileFormat::WebP).quality(75));
        let shown: Vec<_> = read_webp(&file, (60, 60)).into_iter().filter(|pixel| pixel[3] > 0).collect();
        assert!(shown.len() > 1300);
        for pixel in shown {
            assert!(
                pixel.iter().zip([250, 200, 20]).all(|(got, truth)| got.abs_diff(truth) <= 16),
                "{pixel:?}"
            );
        }
    }

    #[test]
    fn a_lower_quality_makes_a_smaller_file() {
        let mut scene = wash(200, 200);
        for ring in 1..20 {
            let circle = Circle::new((100., 100.), f64::from(5 * ring));
            scene.stroke(&circle, &truecurve::Stroke::new(1.), Color::BLACK);
        }
        for format in [FileFormat::Jpeg, FileFormat::WebP] {
            let file = FileOptions::new().format(format);
            let sizes = [0, 50, 90, 100]
                .map(|quality| written(&scene, 200, 200, &file.clone().quality(quality)).len());
            assert!(sizes.is_sorted_by(|a, b| a < b), "{format:?}: {sizes:?}");
        }
    }
}
