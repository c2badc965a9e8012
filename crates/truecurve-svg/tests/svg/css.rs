//! Custom properties, colour schemes and non-scaling strokes.

use crate::*;
use truecurve_svg::ColorScheme;

const SQUARE: &str = r#"width="100" height="100""#;

#[test]
fn custom_properties_follow_the_cascade() {
    let lime = [
        format!(r#"<style>:root {{ --c: lime }} rect {{ fill: var(--c) }}</style><rect {SQUARE}/>"#),
        format!(r#"<g style="--c: red"><g style="--c:lime"><rect fill="var(--c)" {SQUARE}/></g></g>"#),
        format!(r#"<rect fill="var(--a, VAR(--b, rgb(0, 255, 0)))" {SQUARE}/>"#),
        format!(r#"<rect style="fill: rgb(var(--rgb)); --rgb: 0, var(--g), 0; --g: 255" {SQUARE}/>"#),
        format!(r#"<rect style="--unused: red; fill: lime" {SQUARE}/>"#),
        format!(r#"<rect style="--c: red; fill: var(--C, lime)" {SQUARE}/>"#),
        // A variable is worked out where it is declared.
        format!(
            r#"<g style="--a: lime; --b: var(--a)"><rect style="--a: red; fill: var(--b)" {SQUARE}/></g>"#
        ),
        // With no value, the property is inherited; it does not fall back to the attribute.
        format!(r#"<g fill="lime"><rect fill="red" style="fill: var(--none)" {SQUARE}/></g>"#),
        format!(r#"<rect style="--a: var(--b, red); --b: var(--a, red); fill: var(--a, lime)" {SQUARE}/>"#),
        format!(r#"<rect style="--c: var(--a, lime); --a: var(--a); fill: var(--c)" {SQUARE}/>"#),
        format!(r#"<g style="--c: red"><rect style="--c: initial; fill: var(--c, lime)" {SQUARE}/></g>"#),
        format!(
            r#"<style>rect {{ --c: lime !important }}</style><rect style="--c: red; fill: var(--c)" {SQUARE}/>"#
        ),
        format!(
            r#"<style>#a {{ fill: lime }} .b.c {{ fill: red }} /* }} */</style><rect id="a" class="b c" {SQUARE}/>"#
        ),
        format!(r#"<style>rect {{ ???; content: "a;}}b"; fill: lime }}</style><rect {SQUARE}/>"#),
        format!(
            r#"<style>@media print {{ * {{ fill: red !important }} }} @media screen {{ * {{ fill: lime }} }}</style><rect {SQUARE}/>"#
        ),
        format!(r#"<rect style="filter: drop-shadow(1px 1px rgba(0, 0, 0, .5)); fill: lime" {SQUARE}/>"#),
    ];
    for content in lime {
        assert_eq!(middle(&parse(&content)), LIME, "{content}");
    }
}

#[test]
fn newer_colors_and_units_are_understood() {
    for color in
        ["oklch(0.8664 0.2948 142.5)", "hwb(120 0% 0%)", "rgba(0, 255, 0, 100%)", "color(display-p3 0 1 0)"]
    {
        assert_pixel(&draw(&format!(r#"<rect fill="{color}" {SQUARE}/>"#)), (50, 50), LIME);
        assert_pixel(&draw(&format!(r#"<rect style="fill: red; fill: {color}" {SQUARE}/>"#)), (50, 50), LIME);
    }
    let svg = r#"<svg font-size="200%"><rect font-size="5" width="1.5rem" height="101.6Q"/></svg>"#;
    let size = Document::parse(svg, &Options::new().font_size(10.)).unwrap().size();
    assert_eq!(size.round(), (30., 96.).into());
}

#[test]
fn each_use_has_its_own_variables() {
    let picture = draw(
        r##"<symbol id="dot"><rect width="10" height="10" fill="var(--c, blue)"/></symbol>
        <defs><g id="outer"><use href="#dot"/></g></defs>
        <use href="#dot" style="--c: red"/><use href="#outer" x="10" style="--c: lime"/><use href="#dot" x="20"/>"##,
    );
    assert_eq!([5, 15, 25].map(|x| picture.pixel(x, 5).unwrap()), [RED, LIME, BLUE]);
}

#[test]
fn a_cycle_of_use_with_variables_ends() {
    let content = r##"<g id="a" style="--c: lime"><rect width="100" height="100" fill="var(--c)"/><use href="#b"/></g>
        <defs><g id="b" style="--d: 1"><use href="#a"/></g></defs>"##;
    assert_eq!(middle(&parse(content)), LIME);
}

#[test]
fn the_color_scheme_picks_a_side() {
    let cases = [
        (format!(r#"<rect fill="light-dark(rgb(255, 0, 0), blue)" {SQUARE}/>"#), [RED, BLUE]),
        (
            format!(r#"<rect style="--c: light-dark(red, var(--d)); --d: blue; fill: var(--c)" {SQUARE}/>"#),
            [RED, BLUE],
        ),
        (
            format!(
                r#"<g style="color-scheme: light dark"><rect fill="light-dark(red, blue)" {SQUARE}/></g>"#
            ),
            [RED, BLUE],
        ),
        (
            format!(r#"<g style="color-scheme: dark"><rect fill="light-dark(red, blue)" {SQUARE}/></g>"#),
            [BLUE, BLUE],
        ),
        (
            format!(
                r#"<g style="color-scheme: only light"><rect fill="light-dark(red, blue)" {SQUARE}/></g>"#
            ),
            [RED, RED],
        ),
        (
            format!(
                r#"<style>@media (prefers-color-scheme: dark) {{ rect {{ fill: blue }} }}</style><rect fill="red" {SQUARE}/>"#
            ),
            [RED, BLUE],
        ),
    ];
    for (content, expected) in cases {
        let color =
            |scheme| middle(&Document::parse(page(&content), &Options::new().color_scheme(scheme)).unwrap());
        assert_eq!([ColorScheme::Light, ColorScheme::Dark].map(color), expected, "{content}");
    }
}

#[test]
fn a_given_stylesheet_yields_to_the_documents_own() {
    let options = Options::new().stylesheet(":root { --c: red } rect { fill: var(--c) }");
    let color =
        |style: &str| middle(&Document::parse(page(&format!("{style}<rect {SQUARE}/>")), &options).unwrap());
    assert_eq!([color(""), color("<style>rect { fill: blue }</style>")], [RED, BLUE]);
}

#[test]
fn a_non_scaling_stroke_keeps_its_width() {
    let line = r#"d="M5 0V10" stroke="black" stroke-width="4""#;
    let cases = [
        (format!(r#"<path {line} transform="scale(10)" vector-effect="non-scaling-stroke"/>"#), 4),
        (
            format!(
                r#"<style>path {{ vector-effect: non-scaling-stroke }}</style><path {line} transform="scale(10 20)"/>"#
            ),
            4,
        ),
        (
            format!(
                r##"<defs><path id="p" {line} vector-effect="non-scaling-stroke"/></defs><use href="#p" transform="scale(10)"/>"##
            ),
            4,
        ),
        // The property is not inherited.
        (format!(r#"<g vector-effect="non-scaling-stroke" transform="scale(10)"><path {line}/></g>"#), 40),
    ];
    for (content, width) in cases {
        let picture = draw(&content);
        assert_eq!(
            (0..100).map(|x| u32::from(picture.pixel(x, 50).unwrap()[3])).sum::<u32>(),
            255 * width,
            "{content}"
        );
    }
}

#[test]
fn a_non_scaling_stroke_keeps_its_inherited_miter_limit() {
    let corner = |limit| {
        let content = format!(
            r##"<defs><path id="p" d="M0 5H5V10" vector-effect="non-scaling-stroke"/></defs>
            <use href="#p" transform="scale(10)" fill="none" stroke="black" stroke-width="20" stroke-miterlimit="{limit}"/>"##
        );
        draw(&content).pixel(58, 41).unwrap()
    };
    assert_eq!([corner(1.4), corner(1.5)], [CLEAR, BLACK]);
}
