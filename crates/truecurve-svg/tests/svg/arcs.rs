//! Circles and arcs are true at any zoom, and cubics that resemble them stay cubics.

use crate::{parse, tile};
use truecurve::kurbo::{CubicBez, ParamCurve};

const ZOOM: f64 = 10.;

/// The worst error, in levels, in the picture's lower right quarter. `reach` gives how far a shape that is
/// centred there reaches to the right, at a distance below the centre, both in user units.
fn worst_error(content: &str, reach: impl Fn(f64) -> f64) -> f64 {
    const SAMPLES: u32 = 512;
    let picture = tile(&parse(content), ZOOM, (500, 500), 500);
    let mut worst = 0_f64;
    for y in 0..500 {
        let heights = (0..SAMPLES).map(|i| (f64::from(y) + (f64::from(i) + 0.5) / f64::from(SAMPLES)) / ZOOM);
        let ends: Vec<f64> = heights.map(|height| ZOOM * reach(height)).collect();
        let crossed = (ends[ends.len() - 1] as u32).saturating_sub(1)..(ends[0] as u32 + 2).min(500);
        for x in crossed {
            let area =
                ends.iter().map(|end| (end - f64::from(x)).clamp(0., 1.)).sum::<f64>() / f64::from(SAMPLES);
            worst = worst.max((255. * area - f64::from(picture.pixel(x, y).unwrap()[3])).abs());
        }
    }
    worst
}

fn ellipse(rx: f64, ry: f64) -> impl Fn(f64) -> f64 {
    move |y| rx * (1. - (y / ry).powi(2)).max(0.).sqrt()
}

#[test]
fn round_shapes_and_arcs_are_within_a_level() {
    let ring = r#"<path d="M98 50A48 48 0 0 1 50 98" fill="none"/>"#;
    let cases = [
        (r#"<circle cx="50" cy="50" r="48"/>"#.to_owned(), 48.),
        (r#"<circle cx="50%" cy="50%" r="0.5in"/>"#.into(), 48.),
        (format!(r#"{ring}<circle cx="50" cy="50" r="48"/>"#), 48.),
        (r#"<ellipse cx="50" cy="50" rx="48" ry="30"/>"#.into(), 30.),
        (r#"<rect x="-40" y="2" width="138" height="96" rx="48"/>"#.into(), 48.),
        (r#"<path d="m2 50a48 48 0 1 0 96 0a48 48 0 1 0-96 0"/>"#.into(), 48.),
        (r#"<path d="M50 2h0A48 48 0 1 1 2 50z"/>"#.into(), 48.),
        (r#"<path d="M2 50A30 48 90 0 0 98 50"/>"#.into(), 30.),
        (r##"<clipPath id="c"><circle cx="50" cy="50" r="48"/></clipPath><path d="M0 0H100V100H0" clip-path="url(#c)"/>"##.into(), 48.),
        (r##"<defs><circle id="c" r="1"/></defs><use href="#c" transform="translate(50 50) scale(48)"/>"##.into(), 48.),
        (r#"<circle cx="50" cy="50" r="24" fill="none" stroke="black" stroke-width="48"/>"#.into(), 48.),
    ];
    for (content, ry) in cases {
        let error = worst_error(&content, ellipse(48., ry));
        assert!(error <= 1., "{content} is {error} levels off");
    }
}

#[test]
fn cubics_that_spell_a_circle_stay_cubics() {
    let arm = 48. * 4. / 3. * std::f64::consts::FRAC_PI_8.tan();
    let (far, near) = (50. + arm, 50. - arm);
    let data = format!(
        "M98 50C98 {far} {far} 98 50 98C{near} 98 2 {far} 2 50C2 {near} {near} 2 50 2C{far} 2 98 {near} 98 50Z"
    );
    let content = format!(r#"<circle r="1"/><path d="{data}"/>"#);
    let quarter = CubicBez::new((48., 0.), (48., arm), (arm, 48.), (0., 48.));
    let reach = |y: f64| {
        let halve = |(low, high): (f64, f64), _| match f64::midpoint(low, high) {
            t if quarter.eval(t).y < y => (t, high),
            t => (low, t),
        };
        quarter.eval((0..40).fold((0., 1.), halve).0).x
    };
    assert!(worst_error(&content, reach) <= 1.);
    // This is what every circle would suffer.
    let as_circle = worst_error(&content, ellipse(48., 48.));
    assert!((30.0..40.).contains(&as_circle), "{as_circle}");
}
