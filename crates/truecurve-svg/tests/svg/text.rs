//! `<text>`. Most cases use Ahem, whose X fills the em from 0.8 above the baseline to 0.2 below it.

use crate::{BLACK, BLUE, CLEAR, RED, assert_one_warning, assert_pixel, data_url, page};
use font_test_data::{AHEM, COLRV0V1};
use truecurve::Pixmap;
use truecurve_svg::{Document, Error, Fonts, Limits, Options};

/// Glyphs of the colour test font, each one em wide.
const SWEEP: char = '\u{F0200}';
const CYCLE: char = '\u{F1100}';

fn options() -> Options {
    let mut fonts = Fonts::new();
    [AHEM, COLRV0V1, dejavu::serif::regular()].into_iter().for_each(|font| fonts.add_data(font).unwrap());
    Options::new().fonts(fonts).font_family("Ahem").font_size(20.)
}

fn parse(content: &str) -> Document {
    Document::parse(page(content), &options()).unwrap()
}

fn draw(content: &str) -> Pixmap {
    parse(content).render(100, 100).unwrap()
}

#[track_caller]
fn assert_alike(content: &str, reference: &str) {
    let (drawn, expected) = (draw(content), draw(reference));
    assert!(expected.data().iter().any(|&level| level > 0));
    assert!(drawn.data().iter().zip(expected.data()).all(|(a, b)| a.abs_diff(*b) <= 1), "{content}");
}

fn font_face(descriptors: &str, font: &[u8]) -> String {
    let url = data_url("font/ttf", font);
    format!("<style>@font-face {{ font-family: Web; {descriptors}; src: url({url}) }}</style>")
}

#[test]
fn a_span_is_painted_as_the_shape_that_it_covers() {
    let ramp = r#"<linearGradient id="g" gradientUnits="userSpaceOnUse"><stop/><stop offset="1" stop-color="red"/></linearGradient>"#;
    for paint in [r#"fill-opacity=".5""#, r#"fill="url(#g)""#, r#"transform="rotate(17) skewX(9)""#] {
        assert_alike(
            &format!(r#"{ramp}<text x="10.3 30.3 41" y="36.6" {paint}>XXX</text>"#),
            &format!(r#"{ramp}<rect x="10.3" y="20.6" width="50.7" height="20" {paint}/>"#),
        );
    }
    for order in ["fill", "stroke"] {
        let paint = format!(r#"fill="red" stroke="blue" stroke-width="5" paint-order="{order}""#);
        assert_alike(
            &format!(r#"<text x="10" y="36" {paint}>X</text>"#),
            &format!(r#"<rect x="10" y="20" width="20" height="20" {paint}/>"#),
        );
    }
}

#[test]
fn text_can_clip_and_can_be_in_the_pattern_of_other_text() {
    let picture = draw(
        r#"<clipPath id="c"><text y="16">X</text></clipPath><rect width="99" height="99" fill="red" clip-path="url(#c)"/>
        <pattern id="p" width="40" height="40" patternUnits="userSpaceOnUse"><text y="16" fill="blue">X</text></pattern>
        <text x="40" y="72" font-size="40" fill="url(#p)">X</text>"#,
    );
    for (place, expected) in [((19, 19), RED), ((20, 19), CLEAR), ((50, 50), BLUE), ((70, 50), CLEAR)] {
        assert_pixel(&picture, place, expected);
    }
}

#[test]
fn a_missing_family_or_glyph_is_drawn_and_warned_of_once() {
    let twice = |text: &str| parse(&text.repeat(2));
    let family = twice(
        r#"<text y="20" font-family="Gone">a</text><text y="20" font-family="Gone" font-weight="300">a</text>"#,
    );
    assert_one_warning(&family, r#""Gone"; used "DejaVu Serif""#);
    assert!(family.bounds().is_some());
    assert_one_warning(&twice("<text>XЖ</text>"), r#""Ahem" has no glyph for "Ж" (U+0416); used "DejaVu"#);
    assert_one_warning(&twice("<text>X漢</text>"), "(U+6F22); used its missing-glyph box");
    assert_one_warning(&twice(r#"<text font-family="'A&#x9B;2J'">a</text>"#), r"A\u{9b}2J");
}

#[test]
fn a_fallback_that_the_document_names_is_no_cause_for_a_warning() {
    assert!(parse(r#"<text font-family="Ahem, DejaVu Serif">XЖ</text>"#).warnings().is_empty());
    assert!(parse(r#"<text>X<tspan font-family="serif">Ж</tspan></text>"#).warnings().is_empty());
}

/// The ligature makes the two fonts disagree on the number of glyphs.
#[test]
fn fallback_works_beside_a_ligature() {
    let text = |attributes: &str, content: &str| {
        format!(r#"<text y="50" font-family="serif" font-size="20" {attributes}>{content}</text>"#)
    };
    let colored = format!(r#"<tspan font-family="COLRv1 Static Test Glyphs">{SWEEP}</tspan>"#);
    assert_alike(
        &text(r#"x="50" text-anchor="middle""#, &format!("fi{SWEEP}fi")),
        &[("40", "end", "fi"), ("40", "start", &colored), ("60", "start", "fi")]
            .map(|(x, anchor, content)| text(&format!(r#"x="{x}" text-anchor="{anchor}""#), content))
            .concat(),
    );
}

#[test]
fn a_colour_glyph_is_painted_from_the_font() {
    let picture = draw(&format!(r#"<text y="100" font-size="100">{SWEEP}</text>"#));
    // A sweep keeps its colour along a ray from its centre, at (50, 40), and changes it around the centre.
    let colour = |x, y| picture.pixel(x, y).unwrap();
    assert_pixel(&picture, (40, 30), colour(30, 20));
    assert!(colour(30, 20)[3] == 255 && colour(30, 20) != colour(30, 60));
}

#[test]
fn colour_glyphs_are_bounded() {
    let refusal = |glyph: char, steps| {
        let mut limits = Limits::default();
        limits.color_glyph_steps = steps;
        Document::parse(page(&format!("<text>{glyph}</text>")), &options().limits(limits)).unwrap_err()
    };
    assert!(refusal(CYCLE, 1000).to_string().contains("form a cycle"));
    assert!(matches!(refusal(SWEEP, 3), Error::Limit { name: "color_glyph_steps", max: 3, .. }));
}

#[test]
fn font_face_rules_are_chosen_by_style_and_range() {
    let serif = dejavu::serif::regular();
    for (wanted, other) in
        [("font-weight: 600 900", "font-weight: normal"), ("", "unicode-range: U+4??, U+30-39")]
    {
        let rules = font_face(wanted, AHEM) + &font_face(other, serif);
        let document =
            parse(&format!(r#"{rules}<text y="16" font-family="Web" font-weight="bold">X</text>"#));
        assert!(document.warnings().is_empty());
        assert_pixel(&document.render(100, 100).unwrap(), (19, 19), BLACK);
    }
}

/// Where the record of one of Ahem's tables is.
fn record(tag: &[u8; 4]) -> usize {
    AHEM.windows(4).position(|window| window == tag).unwrap()
}

/// Browsers draw none.
#[test]
fn the_svg_glyphs_of_a_documents_font_are_not_run() {
    let glyph = br#"<svg xmlns="http://www.w3.org/2000/svg"><rect y="-800" width="999" height="999" fill="red"/></svg>"#;
    let id = truecurve_svg::truecurve_text::Font::new(AHEM).unwrap().glyph_id('X').unwrap() as u16;
    let table = [0, 0, 10, 0, 0, 1, id, id, 0, 14, 0, glyph.len() as u16].map(u16::to_be_bytes);
    let mut font = [AHEM, table.as_flattened(), glyph].concat();
    let place = [AHEM.len(), font.len() - AHEM.len()].map(|number| (number as u32).to_be_bytes());
    font[record(b"OS/2")..][..16].copy_from_slice([*b"SVG ", [0; 4], place[0], place[1]].as_flattened());

    let from_document = parse(&(font_face("", &font) + r#"<text y="16" font-family="Web">X</text>"#));
    assert_one_warning(&from_document, "SVG glyphs");
    assert_pixel(&from_document.render(100, 100).unwrap(), (9, 9), BLACK);

    let mut fonts = Fonts::new();
    fonts.add_data(font).unwrap();
    let from_caller = Document::parse(page(r#"<text y="16">X</text>"#), &options().fonts(fonts)).unwrap();
    assert_pixel(&from_caller.render(100, 100).unwrap(), (9, 9), RED);
}
