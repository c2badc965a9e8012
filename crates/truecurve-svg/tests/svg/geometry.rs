//! Where shapes go: path data, transforms, geometry in CSS, clip shapes and markers.

use crate::*;
use std::f64::consts::PI;
use truecurve::Rect;

const BOX: &str = r#"id="a" x="20" y="30" width="40" height="20""#;

#[track_caller]
fn assert_box(actual: Option<Rect>, expected: [f64; 4], about: &str) {
    let Rect { x0, y0, x1, y1 } = actual.unwrap_or_else(|| panic!("{about} has no box"));
    let is_near = [x0, y0, x1, y1].iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6);
    assert!(is_near, "{about} is at {actual:?}, not {expected:?}");
}

/// The area that is painted, in pixels.
fn area(picture: &Pixmap) -> f64 {
    picture.data().chunks(4).map(|pixel| f64::from(pixel[3]) / 255.).sum()
}

#[test]
fn css_transforms_take_units_an_origin_and_a_box() {
    let cases = [
        ("transform: translate(1em, 10%)", [32., 40., 72., 60.]),
        ("transform: rotate(.25turn)", [-50., 20., -30., 60.]),
        ("transform: scale(2); transform-origin: center", [-10., 10., 70., 50.]),
        (
            "transform: rotate(90deg); transform-box: fill-box; transform-origin: 50% 50%",
            [30., 20., 50., 60.],
        ),
        ("transform: translate(50%, 100%); transform-box: fill-box", [40., 50., 80., 70.]),
        (
            "scale: 2; transform-box: stroke-box; transform-origin: right bottom; transform: none",
            [-25., 5., 55., 45.],
        ),
        ("translate: 5px; scale: 50%; transform: translate(20px)", [25., 15., 45., 25.]),
        ("transform: rotateY(60deg)", [10., 30., 30., 50.]),
        ("transform: initial", [20., 30., 60., 50.]),
        // With no unit it is invalid, so the attribute holds.
        ("transform: rotate(90)", [21., 30., 61., 50.]),
    ];
    for (style, expected) in cases {
        let content = format!(
            r#"<rect {BOX} transform="translate(1)" stroke="red" stroke-width="10" style="{style}"/>"#
        );
        assert_box(parse(&content).element("a").unwrap().bounds, expected, style);
    }
}

#[test]
fn a_group_turns_about_its_own_middle() {
    let turning = r#"<g style="rotate: 90deg; transform-box: fill-box; transform-origin: center">"#;
    // Each level measures its content once, and not once for each level above it.
    let content = format!("{}<rect {BOX}/>{}", turning.repeat(101), "</g>".repeat(101));
    assert_box(parse(&content).bounds(), [30., 20., 50., 60.], "the group");
}

#[test]
fn css_sets_geometry() {
    let cases = [
        (r#"<circle r="1" style="cx: 50%; cy: 2em; r: 10px"/>"#, [40., 14., 60., 34.]),
        (r#"<ellipse cx="50" cy="50" rx="1" style="rx: auto; ry: 5px"/>"#, [45., 45., 55., 55.]),
        (r#"<rect width="1" style="x: 1px; y: 2px; width: 3px; height: 4%"/>"#, [1., 2., 4., 6.]),
        (r#"<path d="M0 0h1v1" style="d: path('M5 5H9V20Z')"/>"#, [5., 5., 9., 20.]),
        (
            r#"<rect style="--w: 8px" width="calc(var(--w) * 2)" height="calc(100% - 20px)"/>"#,
            [0., 0., 16., 80.],
        ),
    ];
    for (content, expected) in cases {
        assert_box(parse(content).bounds(), expected, content);
    }
}

#[test]
fn path_data_is_read_as_it_is_packed_and_up_to_an_error() {
    let cases = [
        ("M1.5.5 9-.1e1,4e1 40z", [1.5, -1., 40., 40.]),
        ("m10 10h10v10zl-5-5", [5., 5., 20., 20.]),
        ("M0 0Q10 20 20 0T40 0", [0., -10., 40., 10.]),
        ("M0 0C0 40 20 40 20 0s20-40 20 0", [0., -30., 40., 30.]),
        ("M0 0a1 1 0 0020 0", [0., 0., 20., 10.]),
        ("M10 0A10 10 0 1 1 0 10", [0., 0., 20., 20.]),
        ("M0 0A0 9 0 0 1 20 5", [0., 0., 20., 5.]),
        ("M0 0H10V10L9 x 90 90", [0., 0., 10., 10.]),
    ];
    for (data, expected) in cases {
        let bounds = parse(&format!(r#"<path d="{data}"/>"#)).bounds();
        assert_box(bounds, expected, data);
    }
}

#[test]
fn a_strokes_box_follows_its_caps_and_joins() {
    let tip = 5. * 2_f64.sqrt();
    let side = 5. / 2_f64.sqrt();
    let cases = [
        (r#"d="M10 10H50""#, [10., 5., 50., 15.]),
        (r#"d="M10 10H50" stroke-linecap="square""#, [5., 5., 55., 15.]),
        (r#"d="M10 50L30 30L50 50""#, [10. - side, 30. - tip, 50. + side, 50. + side]),
        (r#"d="M10 50L30 30L50 50" stroke-linejoin="round""#, [10. - side, 25., 50. + side, 50. + side]),
        (
            r#"d="M10 50L30 30L50 50" stroke-miterlimit="1.4""#,
            [10. - side, 30. - side, 50. + side, 50. + side],
        ),
        (r#"d="M10 50C10 10 50 10 50 50""#, [5., 15., 55., 50.]),
    ];
    for (attributes, expected) in cases {
        assert_box(
            parse(&format!(r#"<path {attributes} stroke="red" stroke-width="10"/>"#)).bounds(),
            expected,
            attributes,
        );
    }
}

#[test]
fn small_shapes_keep_their_places_at_coordinates_in_the_millions() {
    let triangle = |x: f64, y: f64| {
        draw(&format!(
            r#"<svg viewBox="{x} {y} 2 2"><path d="M{} {}h1.6l-.8 .9z"/></svg>"#,
            x + 0.15,
            y + 0.15
        ))
    };
    let (near, far) = (triangle(0., 0.), triangle(20_037_500.25, 6_000_000.25));
    assert!((area(&near) - 0.5 * 80. * 45.).abs() < 0.5);
    assert!(near.data().iter().zip(far.data()).all(|(a, b)| a.abs_diff(*b) <= 1));
}

#[test]
fn arcs_are_true_in_a_picture_a_million_pixels_wide() {
    const ZOOM: f64 = 1e4;
    let shapes = [
        (r#"<path d="M10 50A40 40 0 1 1 50 90"/>"#, 40.),
        (r#"<ellipse cx="50" cy="50" rx="40" ry="25"/>"#, 25.),
        (r#"<rect x="10" y="25" width="80" height="50" rx="40" ry="25"/>"#, 25.),
    ];
    for (content, ry) in shapes {
        let document = parse(content);
        for angle in (1..12).map(|step| 0.13 * f64::from(step)) {
            let (x, y) =
                ((ZOOM * (50. + 40. * angle.cos())).floor(), (ZOOM * (50. + ry * angle.sin())).floor());
            let reach = |y: f64| ZOOM * (50. + 40. * (1. - ((y / ZOOM - 50.) / ry).powi(2)).sqrt());
            let heights = (0..1000).map(|row| y + (f64::from(row) + 0.5) / 1000.);
            let expected = heights.map(|y| (reach(y) - x).clamp(0., 1.)).sum::<f64>() * 0.255;
            let actual = tile(&document, ZOOM, (x as i32, y as i32), 1).pixel(0, 0).unwrap()[3];
            assert!(
                (f64::from(actual) - expected).abs() <= 1.,
                "{content} at {angle}: {actual}, not {expected}"
            );
        }
    }
}

#[test]
fn basic_shapes_clip_to_their_areas() {
    let cases = [
        ("circle() fill-box", PI * 100.),
        ("circle()", PI * 225.),
        ("circle(10px at left top)", PI * 25.),
        ("circle(5px at 40px 40px) view-box", PI * 25.),
        ("ellipse(25% 5px) fill-box", PI * 50.),
        ("inset(5px 10%)", 40. * 20.),
        ("inset(0 round 10px / 5px)", 1500. - (4. - PI) * 50.),
        ("rect(5px 20px auto 10px)", 10. * 25.),
        ("xywh(1px 2px 10% 10px)", 50.),
        ("polygon(50% 0, 100% 100%, 0 100%)", 750.),
        ("polygon(evenodd, 0 0, 9px 0, 9px 9px, 0 0, 9px 0, 9px 9px)", 0.),
        ("path('M0 0h10v10z')", 50.),
        ("fill-box", 800.),
    ];
    for (shape, expected) in cases {
        let picture =
            draw(&format!(r#"<rect {BOX} stroke="black" stroke-width="10" style="clip-path: {shape}"/>"#));
        assert!((area(&picture) - expected).abs() < 0.5, "{shape} has {}, not {expected}", area(&picture));
    }
}

#[test]
fn path_length_scales_dashes() {
    let ring = r#"<circle cx="50" cy="50" r="30" fill="none" stroke="red" stroke-width="4" pathLength="100" stroke-dasharray="25 75"/>"#;
    assert!((area(&draw(ring)) - 0.25 * 2. * PI * 30. * 4.).abs() < 0.5);
}

#[test]
fn markers_sit_on_written_vertices_and_turn_with_the_path() {
    let marker = r#"<marker id="m" orient="auto-start-reverse" markerUnits="userSpaceOnUse" overflow="visible">
        <rect x="4" y="-1" width="4" height="2" fill="context-stroke"/></marker>"#;
    let path = r#"<path d="M20 50A30 30 0 0 1 80 50" fill="none" stroke="red" stroke-opacity="0" style="marker: url(#m)"/>"#;
    let picture = draw(&format!("{marker}{path}"));
    assert_eq!([picture.pixel(20, 55), picture.pixel(80, 55)], [Some(RED); 2]);
    assert!((area(&picture) - 16.).abs() < 0.1);
}

#[test]
fn markers_on_a_non_scaling_stroke_keep_their_size_as_it_does() {
    let document = parse(
        r#"<marker id="m" markerWidth="2" markerHeight="2"><rect width="2" height="2"/></marker>
        <path d="M1 1H2" transform="scale(4)" stroke-width="3" vector-effect="non-scaling-stroke" marker-end="url(#m)"/>"#,
    );
    assert_eq!([1., 5.].map(|zoom| area(&tile(&document, zoom, (0, 0), 100)).round()), [36.; 2]);
}

#[test]
fn only_two_halves_of_one_circle_are_a_disc() {
    let cases = [
        ("M80 50A30 30 0 1 1 20 50A30 30 0 1 1 80 50", PI * 900.),
        ("M50 50m-30 0a1 1 0 0 0 60 0a1 1 0 0 0-60 0z", PI * 900.),
        ("M80 50A30 30 0 1 1 20 50A30 30 0 1 0 80 50", 0.),
        ("M80 50A30 10 0 1 1 20 50A30 10 0 1 1 80 50", PI * 300.),
        // A lens of two sixths of a circle.
        ("M80 50A60 60 0 0 1 20 50A60 60 0 0 1 80 50", 3600. * (PI / 3. - (PI / 3.).sin())),
    ];
    for (data, expected) in cases {
        assert!((area(&draw(&format!(r#"<path d="{data}"/>"#))) - expected).abs() < 0.5, "{data}");
    }
}

#[test]
fn a_crisp_stroke_is_faint_where_it_is_thinner_than_a_pixel() {
    let document = parse(r#"<path d="M10.2 0V100" stroke="black" shape-rendering="crispEdges"/>"#);
    let row = |zoom: f64| -> Vec<u8> {
        let picture = tile(&document, zoom, (0, 0), 25);
        (0..25).map(|x| picture.pixel(x, 5).unwrap()[3]).filter(|&alpha| alpha > 0).collect()
    };
    assert_eq!([row(0.25), row(1.), row(2.)], [vec![64], vec![255], vec![255; 2]]);
}

#[test]
fn a_shape_can_be_shown_in_its_own_marker() {
    let picture = draw(
        r##"<marker id="m" overflow="visible"><use href="#p" x="50"/></marker>
        <defs><path id="p" d="M0 0h10v10H0z"/></defs><use href="#p" fill="red" marker-start="url(#m)"/>"##,
    );
    assert_pixel(&picture, (5, 5), RED);
    assert_pixel(&picture, (55, 5), BLACK);
}

#[test]
fn a_marker_where_a_path_turns_back_points_to_one_side_for_any_heading() {
    let marker = r#"<marker id="m" orient="auto" overflow="visible"><circle cx="20" r="5"/></marker>"#;
    for (step, place) in [("v9", (30, 50)), ("h-9", (50, 30)), ("v-9", (70, 50)), ("h9", (50, 70))] {
        assert_pixel(
            &draw(&format!(r#"{marker}<path d="M50 50{step}z" marker-start="url(#m)"/>"#)),
            place,
            BLACK,
        );
    }
}

#[test]
fn a_straight_quadratic_has_its_length() {
    let picture = draw(
        r#"<path d="M0 50Q0 50 100 50" pathLength="2" stroke="red" stroke-width="9" stroke-dasharray="1"/>"#,
    );
    assert_pixel(&picture, (49, 50), RED);
    assert_pixel(&picture, (50, 50), CLEAR);
}
