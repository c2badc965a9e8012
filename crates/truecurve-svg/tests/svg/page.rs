//! The page: its size and its background.

use crate::*;

fn with_background(style: &str) -> Pixmap {
    let svg = format!(r#"<svg width="100" height="100" viewBox="0 0 5 10" style="{style}"/>"#);
    Document::parse(svg, &Options::new()).unwrap().render(100, 100).unwrap()
}

#[test]
fn a_size_in_percent_takes_the_viewport_or_else_the_drawing() {
    let cases = [
        (r#"width="100%" height="120""#, [(300., 120.), (50., 120.)]),
        (r#"width="50%" height="100%""#, [(150., 200.), (50., 40.)]),
        (r#"width="10%" height="10%""#, [(50., 40.), (50., 40.)]),
        ("", [(50., 40.), (50., 40.)]),
        (r#"style="width: 70px; height: 5em""#, [(70., 60.); 2]),
        (r#"width="100%" height="30" viewBox="0 0 20 10""#, [(60., 30.); 2]),
        (r#"width="calc(1in + 4px)" height="auto" viewBox="0 0 20 10""#, [(100., 50.); 2]),
    ];
    for (attributes, expected) in cases {
        let svg = format!(r#"<svg {attributes}><rect width="50" height="40"/></svg>"#);
        let size =
            |options: Options| -> (f64, f64) { Document::parse(&svg, &options).unwrap().size().into() };
        assert_eq!(
            [size(Options::new().viewport(300., 200.)), size(Options::new())],
            expected,
            "{attributes}"
        );
    }
}

#[test]
fn the_background_covers_the_page_by_its_formulas() {
    let red = |share: f64| [(255. * share).round() as u8, 0, 0, 255];
    let cases = [
        ("background: lime", (1, 1), LIME),
        ("background: linear-gradient(black, red)", (9, 20), red(0.205)),
        ("background: linear-gradient(to left, black 20%, red 70px)", (59, 0), red(0.41)),
        ("background: linear-gradient(to bottom right, black, red)", (10, 49), red(0.3)),
        ("background: linear-gradient(90deg, black, 25%, red)", (56, 0), red(0.565_f64.sqrt())),
        ("background: linear-gradient(transparent, red) blue", (0, 20), [52, 0, 203, 255]),
        ("background: repeating-linear-gradient(black 0, red 10px)", (0, 72), red(0.25)),
        ("background: radial-gradient(closest-side, black, red)", (79, 49), red(0.59)),
        ("background: radial-gradient(circle 40px at 0 0, black -100%, red)", (20, 0), red(0.756)),
        ("background: conic-gradient(from 90deg, black, red)", (49, 99), red(0.252)),
        ("background: linear-gradient(red, red) right 10px top / 20px 20px no-repeat, lime", (75, 5), RED),
        ("background: linear-gradient(red, red) right 10px top / 20px 20px no-repeat, lime", (95, 5), LIME),
        ("background: linear-gradient(90deg, red 50%, blue 0) 0 0 / 20px", (52, 50), BLUE),
    ];
    for (style, place, expected) in cases {
        assert_pixel(&with_background(style), place, expected);
    }
}

#[test]
fn a_background_image_is_sized_and_repeated() {
    let link = data_url(
        "image/svg+xml",
        r#"<svg width="20" height="10"><rect width="10" height="10" fill="red"/></svg>"#,
    );
    let row = |layout: &str| {
        let picture = with_background(&format!("background: url({link}) {layout}"));
        [5, 15, 45, 85].map(|x| picture.pixel(x, 5) == Some(RED))
    };
    assert_eq!(row(""), [true, false, true, true]);
    assert_eq!(row("no-repeat"), [true, false, false, false]);
    assert_eq!(row("0 0 / contain"), [true, true, true, false]);
    assert_eq!(row("0 0 / cover"), [true; 4]);
}

#[test]
fn a_drawing_with_only_proportions_responds_to_the_viewport() {
    let color = |size: &str| {
        let style = "<style>@media (min-width: 200px) { rect { fill: lime } }</style>";
        let svg = format!(r#"<svg {size} viewBox="0 0 10 10">{style}<rect width="10" height="10"/></svg>"#);
        middle(&Document::parse(svg, &Options::new().viewport(300., 0.)).unwrap())
    };
    assert_eq!([color(""), color(r#"width="10""#)], [LIME, BLACK]);
}

#[test]
fn the_root_has_margins_a_border_padding_and_round_corners() {
    let style = "<style>svg { margin: 5px; border: 5px solid blue; padding: 10px; border-top-left-radius: 45px }</style>";
    let picture = draw(&format!(r#"{style}<rect width="50" height="50" fill="red"/>"#));
    for (y, expected) in [(4, CLEAR), (5, BLUE), (9, BLUE), (19, CLEAR), (20, RED), (69, RED), (70, CLEAR)] {
        assert_pixel(&picture, (60, y), expected);
    }
    assert_pixel(&picture, (26, 26), CLEAR);
}

#[test]
fn the_drawing_does_not_blend_with_a_background() {
    let blended = r#"<rect width="100" height="100" fill="red" style="mix-blend-mode: difference"/>"#;
    assert_eq!(middle(&parse(&format!("<style>svg {{ background: white }}</style>{blended}"))), RED);
    let on_white = RenderOptions::new().background(truecurve::Color::WHITE);
    assert_pixel(&Renderer::new().render(parse(blended).scene(), 9, 9, &on_white).unwrap(), (5, 5), RED);
}

#[test]
fn an_svg_image_with_no_proportions_is_laid_out_in_its_element() {
    let roots = ["", r#"width="100%" height="100%""#, r#"viewBox="0 0 1 1" preserveAspectRatio="none""#];
    for root in roots {
        let link =
            data_url("image/svg+xml", format!(r#"<svg {root}><rect width="50%" height="100%"/></svg>"#));
        let picture = draw(&format!(r#"<image width="100" height="20" href="{link}"/>"#));
        for (place, expected) in [((0, 0), BLACK), ((49, 19), BLACK), ((50, 19), CLEAR), ((49, 20), CLEAR)] {
            assert_pixel(&picture, place, expected);
        }
    }
}
