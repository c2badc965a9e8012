//! Images of each format.

use crate::*;

pub fn png(color: png::ColorType, depth: png::BitDepth, width: u32, samples: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, 1);
    encoder.set_color(color);
    encoder.set_depth(depth);
    encoder.write_header().unwrap().write_image_data(samples).unwrap();
    file
}

pub fn red_png() -> Vec<u8> {
    png(png::ColorType::Rgb, png::BitDepth::Eight, 1, &RED[..3])
}

fn webp(color: image_webp::ColorType, samples: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    image_webp::WebPEncoder::new(&mut file).encode(samples, 2, 1, color).unwrap();
    file
}

/// Two pixels wide, with a frame that covers only the second.
fn gif() -> Vec<u8> {
    let mut file = Vec::new();
    let frame = gif::Frame { left: 1, ..gif::Frame::from_indexed_pixels(1, 1, [1], None) };
    gif::Encoder::new(&mut file, 2, 1, &[255, 0, 0, 0, 0, 255]).unwrap().write_frame(&frame).unwrap();
    file
}

#[test]
fn every_format_is_decoded_whatever_it_is_called() {
    use png::{BitDepth::*, ColorType::*};
    let half_blue = [0, 0, 128, 128];
    let cases = [
        (png(Rgb, Eight, 2, &[255, 0, 0, 0, 0, 255]), [RED, BLUE]),
        (
            png(Rgba, Sixteen, 2, &[255, 255, 0, 0, 0, 0, 255, 255, 0, 0, 0, 0, 255, 255, 128, 128]),
            [RED, half_blue],
        ),
        (png(Grayscale, One, 2, &[0b0100_0000]), [BLACK, [255; 4]]),
        (png(GrayscaleAlpha, Eight, 2, &[0, 255, 255, 128]), [BLACK, [128; 4]]),
        (webp(image_webp::ColorType::Rgb8, &[255, 0, 0, 0, 0, 255]), [RED, BLUE]),
        (webp(image_webp::ColorType::Rgba8, &[255, 0, 0, 255, 0, 0, 255, 128]), [RED, half_blue]),
        (gif(), [CLEAR, BLUE]),
        (include_bytes!("orange.jpg").to_vec(), [[200, 100, 50, 255]; 2]),
        (
            gzip(page(r#"<rect x="50" width="500" height="100" fill="var(--c, blue)"/>"#).as_bytes()),
            [CLEAR, BLUE],
        ),
    ];
    for (file, [left, right]) in cases {
        let picture = draw(&format!(
            r#"<g image-rendering="optimizeSpeed">{}</g>"#,
            image(&data_url("image/bmp", file))
        ));
        assert_pixel(&picture, (25, 50), left);
        assert_pixel(&picture, (75, 50), right);
    }
}

#[test]
fn an_svg_image_is_cut_off_at_its_page() {
    let link = data_url("image/svg+xml", page(r#"<rect width="500" height="500"/>"#));
    let picture = draw(&format!(r#"<image width="50" height="50" href="{link}"/>"#));
    assert_eq!([49, 50].map(|x| picture.pixel(x, 10).unwrap()), [BLACK, CLEAR]);
}

#[test]
fn a_data_url_of_50_megabytes_is_drawn() {
    let mut file = red_png();
    file.resize(37_500_000, 0);
    assert_eq!(middle(&parse(&image(&data_url("image/png", file)))), RED);
}

#[test]
fn a_bad_image_is_skipped_with_a_warning() {
    let cases = [
        (data_url("image/png", &red_png()[..45]), "damaged"),
        (data_url("image/png", &red_png()[..12]), "damaged"),
        (data_url("image/png", "%PDF-1.4"), "a PDF document"),
        (data_url("image/png", "hello"), "not PNG, JPEG"),
        (data_url("image/svg+xml", "<svg><g>"), "cut short"),
        ("data:image/png;base64,@@@@".into(), "base64"),
    ];
    for (link, part) in cases {
        let document = parse(&image(&link).repeat(2));
        assert_one_warning(&document, part);
        assert_eq!(middle(&document), CLEAR);
    }
}
