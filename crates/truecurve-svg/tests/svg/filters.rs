//! Filters: their values, and that any part of a picture comes out as it does in the whole.

use crate::*;

const SHAPES: &str =
    r#"<circle cx="45" cy="48" r="25" fill="teal"/><rect x="50" y="20" width="30" height="35" fill="gold"/>"#;
const EVERYWHERE: &str = r#"filterUnits="userSpaceOnUse" x="-1e5" y="-1e5" width="2e5" height="2e5""#;

fn filtered(region: &str, primitives: &str, content: &str) -> Document {
    parse(&format!(r#"<filter id="f" {region}>{primitives}</filter><g filter="url(#f)">{content}</g>"#))
}

/// The share of a Gaussian that lies before `deviations`, by the midpoint rule.
pub fn normal_distribution(deviations: f64) -> f64 {
    let density = |i: u32| (-0.5 * (deviations * (f64::from(i) + 0.5) / 1e3).powi(2)).exp();
    0.5 + (0..1000).map(density).sum::<f64>() * deviations / 1e3 / std::f64::consts::TAU.sqrt()
}

#[test]
fn a_blurred_edge_is_the_normal_distribution_at_any_radius() {
    for deviation in [1.5, 6., 25., 40., 300., 5000.] {
        for fill in ["black", "red"] {
            let input = if fill == "black" { "SourceAlpha" } else { "SourceGraphic" };
            let blur = format!(r#"<feGaussianBlur in="{input}" stdDeviation="{deviation}"/>"#);
            let half_plane = format!(r#"<rect x="30" y="-9e4" width="9e4" height="18e4" fill="{fill}"/>"#);
            let picture = filtered(EVERYWHERE, &blur, &half_plane).render(100, 100).unwrap();
            for x in 0..100 {
                let expected = 255. * normal_distribution((f64::from(x) + 0.5 - 30.) / deviation);
                let actual = f64::from(picture.pixel(x, 50).unwrap()[3]);
                assert!((actual - expected).abs() <= 1., "{deviation} at {x}: {actual} for {expected}");
            }
        }
    }
}

#[test]
fn a_drop_shadow_lies_under_its_source() {
    let shadow = r#"<feDropShadow dx="40" dy="0" stdDeviation="1" flood-color="blue" flood-opacity=".5"/>"#;
    let picture = filtered(EVERYWHERE, shadow, r#"<rect width="50" height="50" fill="red"/>"#)
        .render(100, 100)
        .unwrap();
    assert_pixel(&picture, (45, 25), RED);
    assert_pixel(&picture, (70, 25), [0, 0, 128, 128]);
    assert_pixel(&picture, (98, 25), CLEAR);
}

#[test]
fn primitives_work_in_their_color_space() {
    let halve = r#"<feComponentTransfer><feFuncR type="linear" slope=".5"/></feComponentTransfer>"#;
    let square = r#"<rect width="100" height="100" fill="red"/>"#;
    for (space, red) in [("sRGB", 128), ("linearRGB", 188)] {
        let document = filtered(&format!(r#"color-interpolation-filters="{space}""#), halve, square);
        assert_pixel(&document.render(100, 100).unwrap(), (50, 50), [red, 0, 0, 255]);
    }
}

#[test]
fn what_is_far_off_the_canvas_can_be_brought_onto_it() {
    let far = r#"<rect x="-9e4" width="100" height="100" fill="red"/>"#;
    assert_eq!(middle(&filtered(EVERYWHERE, r#"<feOffset dx="9e4"/>"#, far)), RED);
    assert_eq!(
        middle(&filtered(EVERYWHERE, r#"<feOffset x="-9e4" y="0" width="50" height="50"/><feTile/>"#, far)),
        RED
    );
}

#[test]
fn steps_that_paint_on_nothing_fill_their_region() {
    let from_nothing = [
        r#"<feColorMatrix values="0 0 0 0 0  0 0 0 0 0  0 0 0 0 0  0 0 0 0 1"/>"#,
        r#"<feComponentTransfer><feFuncA type="table" tableValues="1 0"/></feComponentTransfer>"#,
        r#"<feFlood result="a"/><feComposite in="a" in2="SourceGraphic" operator="out"/>"#,
    ];
    for primitives in from_nothing {
        assert_eq!(
            middle(&filtered(EVERYWHERE, primitives, r#"<rect width="1" height="1"/>"#)),
            BLACK,
            "{primitives}"
        );
    }
}

#[test]
fn a_filter_turns_with_its_element() {
    for (transform, place) in
        [("rotate(90 50 50)", (50, 80)), ("rotate(45 50 50)", (71, 71)), ("matrix(-1 0 0 1 100 0)", (20, 50))]
    {
        let picture = draw(&format!(
            r#"<filter id="f" {EVERYWHERE}><feOffset dx="30"/></filter>
            <rect x="45" y="45" width="10" height="10" filter="url(#f)" transform="{transform}"/>"#
        ));
        assert_pixel(&picture, place, BLACK);
        assert_pixel(&picture, (50, 50), CLEAR);
    }
}

#[test]
fn filters_in_a_list_apply_in_order() {
    let color =
        |list| middle(&parse(&format!(r#"<rect width="100" height="100" fill="red" filter="{list}"/>"#)));
    assert_eq!([color("invert(1) brightness(0)"), color("brightness(0) invert(1)")], [BLACK, [255; 4]]);
}

#[test]
fn tiles_join_to_the_whole() {
    let primitives = [
        r#"<feGaussianBlur stdDeviation=".4 3"/>"#,
        r#"<feGaussianBlur stdDeviation="9"/>"#,
        r#"<feGaussianBlur stdDeviation="70 2"/>"#,
        r#"<feDropShadow dx="7.3" dy="-4" stdDeviation="20"/>"#,
        r#"<feMorphology operator="dilate" radius="4 2"/><feMorphology radius="3"/>"#,
        r#"<feTurbulence baseFrequency=".05" numOctaves="2" stitchTiles="stitch"/><feDisplacementMap in="SourceGraphic" scale="20" xChannelSelector="R"/>"#,
        r#"<feOffset x="40" y="30" width="17" height="23"/><feTile/>"#,
        r#"<feConvolveMatrix x="30" y="30" width="40" height="40" kernelMatrix="1 0 0 0 1 0 0 0 1" edgeMode="wrap" targetX="0"/>"#,
        r#"<feGaussianBlur stdDeviation="2"/><feDiffuseLighting surfaceScale="3"><fePointLight x="30" y="30" z="40"/></feDiffuseLighting>"#,
        r##"<feImage href="#dot"/><feBlend in2="SourceGraphic" mode="multiply"/>"##,
    ];
    for (primitive, transform) in primitives.iter().flat_map(|primitive| {
        ["translate(.3)", "rotate(20 50 50)", "skewX(-25)"].map(|transform| (primitive, transform))
    }) {
        let document = parse(&format!(
            r#"<defs><circle id="dot" cx="40" cy="40" r="20" fill="pink"/></defs>
            <filter id="f" x="-.3" width="1.6">{primitive}</filter><g filter="url(#f)" transform="{transform}">{SHAPES}</g>"#
        ));
        let whole = tile(&document, 2.1, (0, 0), 210);
        assert!(whole.data().iter().any(|&value| value > 50), "{primitive} draws nothing");
        for (left, top) in (0..9).map(|index| (index % 3 * 70, index / 3 * 70)) {
            let part = tile(&document, 2.1, (left as i32, top as i32), 70);
            for (x, y) in (0..70 * 70).map(|index| (index % 70, index / 70)) {
                let [a, b] = [part.pixel(x, y), whole.pixel(left + x, top + y)].map(Option::unwrap);
                assert!(
                    (0..4).all(|c| a[c].abs_diff(b[c]) <= 1),
                    "{primitive} {transform} at {left}+{x}, {top}+{y}: {a:?} {b:?}"
                );
            }
        }
    }
}

#[test]
fn a_wide_strip_of_a_turned_filter_is_whole_and_small() {
    let document = parse(&format!(
        r#"<filter id="f" {EVERYWHERE}><feFlood flood-color="red"/></filter><circle r="1" filter="url(#f)" transform="rotate(45)"/>"#
    ));
    let mut limits = truecurve::Limits::default();
    limits.layer_bytes = 32 << 20;
    let strip =
        Renderer::new().render(document.scene(), 8000, 16, &RenderOptions::new().limits(limits)).unwrap();
    assert!(strip.data().chunks(4).all(|pixel| pixel == RED));
}

#[test]
fn memory_follows_what_shows() {
    let document =
        filtered(EVERYWHERE, r#"<feFlood flood-color="red"/><feGaussianBlur stdDeviation="3"/>"#, SHAPES);
    let mut limits = truecurve::Limits::default();
    let draw = |limits| {
        let options = RenderOptions::new().limits(limits).transform(Affine::scale(1e3)).origin(7000, 7000);
        Renderer::new().render(document.scene(), 64, 64, &options)
    };
    limits.layer_bytes = 16 << 20;
    assert_pixel(&draw(limits).unwrap(), (9, 9), RED);
    limits.layer_bytes = 1 << 16;
    assert!(matches!(draw(limits), Err(truecurve::Error::Limit { name: "layer_bytes", max: 65536, .. })));
}

/// Lighting makes a step of one level in its input into one of many.
#[test]
fn tiles_join_under_a_filter_that_magnifies_rounding() {
    let document = parse(
        r#"<radialGradient id="g" r=".037" fx=".49" spreadMethod="reflect"><stop/><stop offset="1" stop-opacity="0"/></radialGradient>
        <filter id="f"><feDiffuseLighting surfaceScale="40"><feDistantLight elevation="30"/></feDiffuseLighting></filter>
        <g filter="url(#f)"><rect width="100" height="100" fill="url(#g)"/><circle cx="40" cy="20" r="30" opacity=".5"/></g>"#,
    );
    let whole = tile(&document, 12., (0, 0), 1200);
    for (left, top) in [(3, 5), (211, 333), (800, 190), (777, 801)] {
        let part = tile(&document, 12., (left as i32, top as i32), 390);
        for (x, y) in (0..390 * 390).map(|index| (index % 390, index / 390)) {
            let [a, b] = [part.pixel(x, y), whole.pixel(left + x, top + y)].map(Option::unwrap);
            assert!((0..4).all(|c| a[c].abs_diff(b[c]) <= 1), "at {left}+{x}, {top}+{y}: {a:?} {b:?}");
        }
    }
}
