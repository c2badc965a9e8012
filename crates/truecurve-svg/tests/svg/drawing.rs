//! Groups, paints, clips and masks.

use crate::*;
use truecurve::{Color, Rect, Scene};

const ALL: &str = r#"width="100" height="100""#;

#[test]
fn opacity_fades_a_group_as_one() {
    let overlapping = [
        r#"<g opacity=".5"><rect width="60" height="100" fill="red"/><rect x="40" width="60" height="100" fill="blue"/></g>"#,
        r#"<rect x="50" width="60" height="100" fill="red" stroke="blue" stroke-width="10" opacity=".5"/>"#,
        r#"<g opacity=".8"><g><rect width="60" height="100" fill="blue" opacity=".625"/></g></g>"#,
        r#"<g opacity=".5" filter="blur(1px)"><rect width="90" height="100" fill="red"/><rect width="90" height="100" fill="blue"/></g>"#,
    ];
    for content in overlapping {
        assert_pixel(&draw(content), (52, 50), [0, 0, 128, 128]);
    }
}

#[test]
fn blending_stops_at_an_isolated_group() {
    let over_red = |group: &str| {
        middle(&parse(&format!(
            r#"<clipPath id="c"><rect {ALL}/></clipPath><rect {ALL} fill="red"/>
            <g {group}><g><rect {ALL} fill="blue" style="mix-blend-mode: screen"/></g></g>"#
        )))
    };
    assert_eq!(over_red(""), [255, 0, 255, 255]);
    assert_eq!(over_red(r#"style="isolation: isolate""#), BLUE);
    assert_eq!(over_red(r#"clip-path="url(#c)""#), BLUE);
}

#[test]
fn paint_order_puts_the_stroke_under() {
    let shape =
        format!(r#"<rect x="48" {ALL} fill="red" stroke="blue" stroke-width="10" paint-order="stroke"/>"#);
    assert_eq!(middle(&parse(&shape)), RED);
}

#[test]
fn crisp_edges_are_whole_pixels() {
    let alpha = |hint| {
        draw(&format!(r#"<rect width="10.75" height="10" shape-rendering="{hint}"/>"#)).pixel(10, 5).unwrap()
            [3]
    };
    assert_eq!([alpha("auto"), alpha("crispEdges")], [191, 255]);
}

#[test]
fn gradients_follow_their_formula() {
    let stops = r#"<stop stop-color="black"/><stop offset="1" stop-color="red"/>"#;
    let filled = |kind: &str, more: &str| {
        draw(&format!(r#"<{kind} id="g" {more}>{stops}</{kind}><rect {ALL} fill="url(#g)"/>"#))
    };
    assert_pixel(&filled("linearGradient", ""), (20, 0), [52, 0, 0, 255]);
    assert_pixel(&filled("linearGradient", r#"x2=".5" spreadMethod="reflect""#), (79, 0), [105, 0, 0, 255]);
    assert_pixel(&filled("linearGradient", r#"x2="0""#), (20, 0), RED);
    assert_pixel(&filled("radialGradient", ""), (79, 49), [150, 0, 0, 255]);
}

#[test]
fn a_pattern_repeats_from_its_corner() {
    let picture = draw(&format!(
        r#"<pattern id="p" x="3" width="20" height="20" patternUnits="userSpaceOnUse"><rect width="10" height="20" fill="red"/></pattern>
        <rect {ALL} fill="url(#p)"/>"#
    ));
    assert_eq!([42, 43, 52, 53].map(|x| picture.pixel(x, 50).unwrap()), [CLEAR, RED, RED, CLEAR]);
}

#[test]
fn clip_paths_unite_their_shapes_and_meet_their_own_clip() {
    let picture = draw(&format!(
        r#"<clipPath id="top"><rect width="100" height="50.5"/></clipPath>
        <clipPath id="c" clip-path="url(#top)" transform="translate(10)"><rect width="10" height="100"/><rect x="30" width="10" height="100"/></clipPath>
        <rect {ALL} clip-path="url(#c)"/>"#
    ));
    assert_eq!([5, 15, 25, 45].map(|x| picture.pixel(x, 10).unwrap()), [CLEAR, BLACK, CLEAR, BLACK]);
    assert_pixel(&picture, (15, 50), [0, 0, 0, 128]);
    assert_pixel(&picture, (15, 51), CLEAR);
}

#[test]
fn masks_take_luminance_or_alpha() {
    for (kind, alpha) in
        [("", 128), (r#"color-interpolation="linearRGB""#, 55), (r#"mask-type="alpha""#, 255)]
    {
        let picture = draw(&format!(
            r#"<mask id="m" width=".7" {kind}><rect {ALL} fill="grey"/></mask><rect {ALL} mask="url(#m)"/>"#
        ));
        assert_pixel(&picture, (50, 50), [0, 0, 0, alpha]);
        assert_pixel(&picture, (70, 50), CLEAR);
    }
}

#[test]
fn an_appended_document_keeps_to_its_page_and_to_itself() {
    let mut scene = Scene::new();
    scene.fill(&Rect::new(0., 0., 200., 100.), Color::from_rgb8(255, 0, 0));
    parse(r#"<rect width="500" height="500" fill="blue" style="mix-blend-mode: screen"/>"#)
        .append_to(&mut scene);
    let picture = scene.render(200, 100).unwrap();
    assert_eq!([99, 100].map(|x| picture.pixel(x, 50).unwrap()), [BLUE, RED]);
}

#[test]
fn an_element_is_extracted_where_it_is() {
    let document = parse(&format!(
        r#"<rect {ALL}/><g transform="translate(20 30)"><rect id="a" width="10" height="5" fill="red"/></g>"#
    ));
    let (element, scene) = document.extract("a").unwrap();
    assert_eq!(element.bounds, Some(Rect::new(20., 30., 30., 35.)));
    assert_eq!(document.elements(), [element]);
    let picture = scene.render(100, 100).unwrap();
    assert_eq!([(20, 30), (5, 2)].map(|(x, y)| picture.pixel(x, y).unwrap()), [RED, CLEAR]);
    assert!(document.extract("b").unwrap_err().to_string().contains("\"b\""));
}
