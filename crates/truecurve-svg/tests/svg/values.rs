//! Lengths, calculations and colours, held to the arithmetic of their specifications.

use crate::*;

/// The length that CSS gives a rectangle's width, at a font size of 10 on a page of 100.
fn width(value: &str) -> f64 {
    let document =
        parse(&format!(r#"<rect id="a" width="7" height="1" font-size="10" style="width: {value}"/>"#));
    document.element("a").unwrap().bounds.unwrap().width()
}

#[test]
fn lengths_take_every_unit_and_calculation() {
    let cases = [
        ("1IN", 96.),
        ("2.54cm", 96.),
        ("25.4mm", 96.),
        ("101.6q", 96.),
        ("72pt", 96.),
        ("6pc", 96.),
        ("1.5em", 15.),
        ("2rem", 24.),
        ("30vw", 30.),
        ("20dvmin", 20.),
        ("1e1px", 10.),
        ("16777217.25px", 16_777_217.25),
        ("calc(100% - 2 * (1em + 5px))", 70.),
        ("calc(10px / 4)", 2.5),
        ("min(50%, 30px)", 30.),
        ("max(50%, 30px, 1em)", 50.),
        ("clamp(10px, 80%, 6em)", 60.),
        ("calc(100% - min(40%, 1in) * 2)", 20.),
        ("round(up, 21px, 10px)", 30.),
        ("mod(-1px, 10px)", 9.),
        ("calc(hypot(30px, 40px) * sin(30deg))", 25.),
        // These are invalid, so the attribute holds.
        ("-1px", 7.),
        ("calc(1px + 2)", 7.),
        ("calc(1px * 2px)", 7.),
        ("calc(1px +2px)", 7.),
        ("3deg", 7.),
        ("3px 4px", 7.),
    ];
    for (value, expected) in cases {
        assert!((width(value) - expected).abs() < 1e-9, "{value} is {}", width(value));
    }
}

#[test]
fn units_of_a_font_come_from_the_font() {
    // DejaVu Sans has 2,048 units to the em, an x of 1,120 and digits of 1,303.
    let svg = page(r#"<rect id="a" font-family="DejaVu Sans" font-size="2048" width="1ch" height="1ex"/>"#);
    let document = Document::parse(svg, &Options::new().fonts(truecurve_svg::Fonts::new())).unwrap();
    assert_eq!(document.element("a").unwrap().bounds.unwrap().size().round(), (1303., 1120.).into());
}

#[test]
fn colours_follow_their_formulas() {
    let ignored = [1, 2, 3, 255];
    let cases = [
        ("rebeccapurple", [102, 51, 153, 255]),
        ("SlateGrey", [112, 128, 144, 255]),
        ("#F008", [136, 0, 0, 136]),
        ("transparent", CLEAR),
        ("rgb(100% 0 none / 50%)", [128, 0, 0, 128]),
        ("rgb(300, -5, 1e2)", [255, 0, 100, 255]),
        ("hsl(120 100 25)", [0, 128, 0, 255]),
        ("hsl(.5turn, 200%, 25%)", [0, 128, 128, 255]),
        ("hwb(0 20% 20%)", [204, 51, 51, 255]),
        ("lab(50 0 0)", [119, 119, 119, 255]),
        ("color(srgb-linear .5 0 1)", [188, 0, 255, 255]),
        ("rgb(calc(100 + 55) calc(50% / 2) min(300, 20))", [155, 64, 20, 255]),
        ("color-mix(in srgb, red 25%, blue)", [64, 0, 191, 255]),
        ("color-mix(in srgb, red 20%, blue 20%)", [51, 0, 51, 102]),
        ("color-mix(in hsl longer hue, red, blue)", LIME),
        ("color-mix(in srgb, currentColor, transparent)", [0, 0, 128, 128]),
        ("rgb(from #102030 b calc(g * 2) r)", [48, 64, 16, 255]),
        ("hsl(from red calc(h + 120) s l / calc(alpha / 2))", [0, 128, 0, 128]),
        (
            "color(from color(from white srgb 0 g b) srgb calc(1 - r) clamp(0, g - 1, 1) b)",
            [255, 0, 255, 255],
        ),
        ("rgb(0, 50%, 0)", ignored),
        ("hsl(120, 100, 25)", ignored),
        ("#12345", ignored),
    ];
    for (color, expected) in cases {
        let picture = draw(&format!(
            r##"<g fill="#010203" color="blue"><rect width="9" height="9" fill="{color}"/></g>"##
        ));
        let actual = picture.pixel(5, 5).unwrap();
        assert!(
            (0..4).all(|channel| actual[channel].abs_diff(expected[channel]) <= 1),
            "{color} is {actual:?}"
        );
    }
}
