//! Documents in, pixels out, held to closed forms and to the specifications' formulas.

mod animation;
mod arcs;
mod cascade;
mod css;
mod drawing;
mod filters;
mod geometry;
mod html;
mod images;
mod limits;
mod mutations;
mod page;
mod primitives;
mod reach;
mod reports;
mod saved;
mod text;
mod typography;
mod values;

use base64::Engine;
use truecurve::{Affine, Pixmap, RenderOptions, Renderer};
use truecurve_svg::{Document, Options};

const RED: [u8; 4] = [255, 0, 0, 255];
const LIME: [u8; 4] = [0, 255, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const BLACK: [u8; 4] = [0, 0, 0, 255];
const CLEAR: [u8; 4] = [0; 4];

/// A document of 100 by 100 pixels.
fn page(content: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100">{content}</svg>"#)
}

fn parse(content: &str) -> Document {
    Document::parse(page(content), &Options::new()).unwrap()
}

fn draw(content: &str) -> Pixmap {
    parse(content).render(100, 100).unwrap()
}

/// The square of `side` pixels at (`x`, `y`) in the picture at this zoom.
fn tile(document: &Document, zoom: f64, (x, y): (i32, i32), side: u32) -> Pixmap {
    let options = RenderOptions::new().transform(Affine::scale(zoom)).origin(x, y);
    Renderer::new().render(document.scene(), side, side, &options).unwrap()
}

fn middle(document: &Document) -> [u8; 4] {
    document.render(100, 100).unwrap().pixel(50, 50).unwrap()
}

#[track_caller]
fn assert_pixel(picture: &Pixmap, (x, y): (u32, u32), expected: [u8; 4]) {
    let actual = picture.pixel(x, y).unwrap();
    assert!(
        (0..4).all(|c| actual[c].abs_diff(expected[c]) <= 1),
        "({x}, {y}) is {actual:?}, not {expected:?}"
    );
}

#[track_caller]
fn assert_one_warning(document: &Document, part: &str) {
    assert!(matches!(document.warnings(), [only] if only.to_string().contains(part)), "{part}: {document:?}");
}

fn data_url(media_type: &str, data: impl AsRef<[u8]>) -> String {
    format!("data:{media_type};base64,{}", base64::prelude::BASE64_STANDARD.encode(data))
}

/// An image that covers the page.
fn image(link: &str) -> String {
    format!(r#"<image width="100" height="100" preserveAspectRatio="none" href="{link}"/>"#)
}

fn gzip(data: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    let mut encoder = flate2::read::GzEncoder::new(data, flate2::Compression::fast());
    std::io::copy(&mut encoder, &mut packed).unwrap();
    packed
}
