//! Each filter primitive, held to the formulas of Filter Effects.

use crate::*;
use truecurve::{Format, Target};

const WHOLE_PAGE: &str = r#"filterUnits="userSpaceOnUse" x="0" y="0" width="100" height="100""#;
/// Not premultiplied, in sRGB.
const TOP: [f64; 4] = [0.8, 0.4, 0.2, 0.7];
const BOTTOM: [f64; 4] = [0.2, 0.6, 1., 0.5];

fn filtered(space: &str, primitives: &str, content: &str) -> Document {
    let filter =
        format!(r#"<filter id="f" {WHOLE_PAGE} color-interpolation-filters="{space}">{primitives}</filter>"#);
    parse(&format!(r#"{filter}<g filter="url(#f)">{content}</g>"#))
}

/// Premultiplied levels that have not been rounded.
fn levels(document: &Document) -> Vec<[f64; 4]> {
    let mut pixels = vec![[0_f32; 4]; 100 * 100];
    let target = Target::float(pixels.as_flattened_mut(), 100, 100).unwrap();
    Renderer::new().draw(document.scene(), target, &RenderOptions::new()).unwrap();
    pixels.into_iter().map(|pixel| pixel.map(|value| 255. * f64::from(value))).collect()
}

#[track_caller]
fn assert_levels(actual: [f64; 4], premultiplied: [f64; 4], what: &str) {
    let expected = premultiplied.map(|value| 255. * value);
    assert!((0..4).all(|c| (actual[c] - expected[c]).abs() <= 0.4), "{what}: {actual:?}, not {expected:?}");
}

fn to_linear(srgb: f64) -> f64 {
    if srgb <= 0.04045 { srgb / 12.92 } else { ((srgb + 0.055) / 1.055).powf(2.4) }
}

fn to_srgb(linear: f64) -> f64 {
    if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1. / 2.4) - 0.055 }
}

fn css([red, green, blue, alpha]: [f64; 4]) -> String {
    format!("color(srgb {red} {green} {blue} / {alpha})")
}

fn premultiply([red, green, blue, alpha]: [f64; 4]) -> [f64; 4] {
    [red * alpha, green * alpha, blue * alpha, alpha]
}

fn straighten([red, green, blue, alpha]: [f64; 4]) -> [f64; 4] {
    [red / alpha, green / alpha, blue / alpha, alpha]
}

/// Holds a primitive on `TOP`, and on `BOTTOM` as "b", to a formula on colours that are not premultiplied. It
/// is tried in both spaces, and on a source of one colour and of two, which are stored differently.
#[track_caller]
fn assert_formula(primitive: &str, formula: impl Fn([f64; 4], [f64; 4]) -> [f64; 4]) {
    let primitives = format!(r#"<feFlood flood-color="{}" result="b"/>{primitive}"#, css(BOTTOM));
    for other in ["", r#"<rect width="1" height="1"/>"#] {
        let content = format!(r#"<rect width="100" height="100" fill="{}"/>{other}"#, css(TOP));
        for space in ["sRGB", "linearRGB"] {
            let convert = |[red, green, blue, alpha]: [f64; 4], curve: fn(f64) -> f64| match space {
                "sRGB" => [red, green, blue, alpha],
                _ => [curve(red), curve(green), curve(blue), alpha],
            };
            let result = formula(convert(TOP, to_linear), convert(BOTTOM, to_linear));
            let expected = premultiply(convert(result.map(|value| value.clamp(0., 1.)), to_srgb));
            assert_levels(
                levels(&filtered(space, &primitives, &content))[5050],
                expected,
                &format!("{primitive} in {space}"),
            );
        }
    }
}

#[test]
fn composite_follows_porter_and_duff() {
    let [top, bottom] = [TOP[3], BOTTOM[3]];
    let operators = [
        (r#"operator="over""#, [0., 1., 1. - top, 0.]),
        (r#"operator="in""#, [0., bottom, 0., 0.]),
        (r#"operator="out""#, [0., 1. - bottom, 0., 0.]),
        (r#"operator="atop""#, [0., bottom, 1. - top, 0.]),
        (r#"operator="xor""#, [0., 1. - bottom, 1. - top, 0.]),
        (r#"operator="lighter""#, [0., 1., 1., 0.]),
        (r#"operator="arithmetic" k1=".5" k2=".9" k3="-.6" k4=".1""#, [0.5, 0.9, -0.6, 0.1]),
    ];
    for (operator, [k1, k2, k3, k4]) in operators {
        assert_formula(&format!(r#"<feComposite in="SourceGraphic" in2="b" {operator}/>"#), |top, bottom| {
            let [a, b] = [premultiply(top), premultiply(bottom)];
            straighten([0, 1, 2, 3].map(|c| (k1 * a[c] * b[c] + k2 * a[c] + k3 * b[c] + k4).clamp(0., 1.)))
        });
    }
    assert_formula(
        r#"<feMerge><feMergeNode in="b"/><feMergeNode in="SourceGraphic"/></feMerge>"#,
        |top, bottom| blended(top, bottom, [top[0], top[1], top[2]]),
    );
}

fn blended(top: [f64; 4], bottom: [f64; 4], mixed: [f64; 3]) -> [f64; 4] {
    let [a, b] = [top[3], bottom[3]];
    let channel = |c: usize| a * (1. - b) * top[c] + b * (1. - a) * bottom[c] + a * b * mixed[c];
    straighten([channel(0), channel(1), channel(2), a + b - a * b])
}

#[test]
fn blend_follows_the_separable_modes() {
    type Mode = fn(f64, f64) -> f64;
    let modes: [(&str, Mode); 12] = [
        ("normal", |t, _| t),
        ("multiply", |t, b| t * b),
        ("screen", |t, b| t + b - t * b),
        ("overlay", |t, b| if b <= 0.5 { 2. * t * b } else { 1. - 2. * (1. - t) * (1. - b) }),
        ("hard-light", |t, b| if t <= 0.5 { 2. * t * b } else { 1. - 2. * (1. - t) * (1. - b) }),
        ("darken", f64::min),
        ("lighten", f64::max),
        ("color-dodge", |t, b| (b / (1. - t)).min(1.)),
        ("color-burn", |t, b| 1. - ((1. - b) / t).min(1.)),
        ("soft-light", |t, b| match t <= 0.5 {
            true => b - (1. - 2. * t) * b * (1. - b),
            false => b + (2. * t - 1.) * (((16. * b - 12.) * b + 4.) * b - b),
        }),
        ("difference", |t, b| (t - b).abs()),
        ("exclusion", |t, b| t + b - 2. * t * b),
    ];
    for (name, mode) in modes {
        assert_formula(&format!(r#"<feBlend in="SourceGraphic" in2="b" mode="{name}"/>"#), |top, bottom| {
            blended(top, bottom, [0, 1, 2].map(|c| mode(top[c], bottom[c])))
        });
    }
}

#[test]
fn blend_follows_the_modes_of_hue_and_light() {
    let light = |color: [f64; 3]| 0.3 * color[0] + 0.59 * color[1] + 0.11 * color[2];
    let least = |color: [f64; 3]| color.into_iter().fold(f64::MAX, f64::min);
    let most = |color: [f64; 3]| color.into_iter().fold(f64::MIN, f64::max);
    let saturated_as = |color: [f64; 3], model| {
        color.map(|c| (c - least(color)) * (most(model) - least(model)) / (most(color) - least(color)))
    };
    let lit_as = |color: [f64; 3], model| {
        let wanted = light(model);
        let moved = color.map(|c| c + wanted - light(color));
        let room = (wanted / (wanted - least(moved))).min((1. - wanted) / (most(moved) - wanted));
        moved.map(|c| wanted + (c - wanted) * room.min(1.))
    };
    for name in ["hue", "saturation", "color", "luminosity"] {
        assert_formula(&format!(r#"<feBlend in="SourceGraphic" in2="b" mode="{name}"/>"#), |top, bottom| {
            let [t, b] = [top, bottom].map(|[red, green, blue, _]| [red, green, blue]);
            let mixed = match name {
                "hue" => lit_as(saturated_as(t, b), b),
                "saturation" => lit_as(saturated_as(b, t), b),
                "color" => lit_as(t, b),
                _ => lit_as(b, t),
            };
            blended(top, bottom, mixed)
        });
    }
}

#[test]
fn colour_matrices_and_transfers_follow_their_formulas() {
    let matrix = |attributes: &str| format!(r#"<feColorMatrix in="SourceGraphic" {attributes}/>"#);
    assert_formula(
        &matrix(r#"values="0 1 0 0 .1  .5 0 0 .2 0  0 0 -1 0 .9  .3 0 0 1 -.1""#),
        |[r, g, b, a], _| [g + 0.1, 0.5 * r + 0.2 * a, 0.9 - b, 0.3 * r + a - 0.1],
    );
    assert_formula(&matrix(r#"type="saturate" values=".3""#), |[r, g, b, a], _| {
        let grey = 0.7 * (0.213 * r + 0.715 * g + 0.072 * b);
        [grey + 0.3 * r, grey + 0.3 * g, grey + 0.3 * b, a]
    });
    assert_formula(&matrix(r#"type="hueRotate" values="90""#), |[r, g, b, a], _| {
        [b, 0.356 * r + 0.855 * g - 0.211 * b, -0.574 * r + 1.43 * g + 0.144 * b, a]
    });
    assert_formula(&matrix(r#"type="luminanceToAlpha""#), |[r, g, b, _], _| {
        [0., 0., 0., 0.2125 * r + 0.7154 * g + 0.0721 * b]
    });

    for length in [3, 40] {
        let values: Vec<f64> = (0..length).map(|index| f64::from(index * 7 % 11) / 10.).collect();
        let list = values.iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
        let transfer = format!(
            r#"<feComponentTransfer in="SourceGraphic"><feFuncR type="table" tableValues="{list}"/>
            <feFuncG type="discrete" tableValues="{list}"/><feFuncB type="gamma" amplitude="2" exponent=".8" offset=".1"/>
            <feFuncA type="linear" slope=".5" intercept=".2"/></feComponentTransfer>"#
        );
        assert_formula(&transfer, |[r, g, b, a], _| {
            let place = r * f64::from(length - 1);
            let red =
                values[place as usize] * (1. - place.fract()) + values[place as usize + 1] * place.fract();
            [red, values[(g * f64::from(length)) as usize], 2. * b.powf(0.8) + 0.1, 0.5 * a + 0.2]
        });
    }
}

#[test]
fn filter_functions_follow_their_formulas() {
    let [r, g, b, a] = TOP;
    let grey = 0.2126 * r + 0.7152 * g + 0.0722 * b;
    let cases = [
        ("brightness(50%)", [r / 2., g / 2., b / 2., a]),
        ("contrast(2)", [1., 2. * g - 0.5, 0., a]),
        ("grayscale()", [grey, grey, grey, a]),
        ("invert(.25) OPACITY(.5)", [0.65, 0.45, 0.35, a / 2.]),
        ("sepia(3)", [0.6598, 0.5872, 0.4574, a]),
        ("hue-rotate(1turn) saturate(1)", TOP),
        ("brightness(0) opacity(-1)", TOP),
        ("url(#nothing)", TOP),
        ("url(#nothing) brightness(0)", [0., 0., 0., a]),
    ];
    for (list, expected) in cases {
        let document =
            parse(&format!(r#"<rect width="100" height="100" fill="{}" style="filter: {list}"/>"#, css(TOP)));
        assert_levels(levels(&document)[5050], premultiply(expected), list);
    }
}

#[test]
fn a_filter_function_is_never_cut_off() {
    let picture = draw(
        r#"<path d="M0 5h10" stroke="red" stroke-width="10" color="blue" style="filter: drop-shadow(80px 80px)"/>"#,
    );
    assert_pixel(&picture, (5, 5), RED);
    assert_pixel(&picture, (85, 85), BLUE);
}

#[test]
fn linear_light_leaves_every_dark_level_apart() {
    let strips: String = (0..100)
        .map(|x| format!(r#"<rect x="{x}" width="1" height="100" fill="rgb({x},{x},{x})"/>"#))
        .collect();
    let picture =
        filtered("linearRGB", r#"<feGaussianBlur stdDeviation="0 3"/>"#, &strips).render(100, 100).unwrap();
    for x in 0..100 {
        assert_eq!(picture.pixel(x.into(), 50), Some([x, x, x, 255]));
    }
}

#[test]
fn a_blur_in_linear_light_is_true_in_its_dark_tail() {
    let halves = r#"<rect width="100" height="100"/><rect x="50" width="50" height="100" fill="white"/>"#;
    for deviation in [2., 4., 7.] {
        let document =
            filtered("linearRGB", &format!(r#"<feGaussianBlur stdDeviation="{deviation} 0"/>"#), halves);
        let mut picture = vec![0; 100 * 100 * 4];
        let target = Target::new(&mut picture, 100, 100, Format::StraightRgba8).unwrap();
        Renderer::new().draw(document.scene(), target, &RenderOptions::new()).unwrap();
        for x in 28..72 {
            let expected =
                255. * to_srgb(filters::normal_distribution((x as f64 - 49.5) / deviation).max(0.));
            let actual = f64::from(picture[4 * (5000 + x)]);
            assert!((actual - expected).abs() <= 1., "{deviation} at {x}: {actual} for {expected}");
        }
    }
}

#[test]
fn an_offset_by_a_fraction_gives_each_pixel_its_true_area() {
    let rect = truecurve::Rect::new(10.3, 20.6, 40.8, 50.1);
    let shape = r#"<rect x="10.3" y="20.6" width="30.5" height="29.5"/>"#;
    let flood = r#"<feFlood x="10" y="20" width="30" height="30"/>"#;
    for (first, source) in [("", rect), (flood, truecurve::Rect::new(10., 20., 40., 50.))] {
        let picture = levels(&filtered(
            "linearRGB",
            &format!(r#"{first}<feOffset x="0" y="0" width="100" height="100" dx="5.45" dy="-3.25"/>"#),
            shape,
        ));
        for (index, &actual) in picture.iter().enumerate() {
            let corner = ((index % 100) as f64 - 5.45, (index / 100) as f64 + 3.25);
            let covered = truecurve::Rect::from_origin_size(corner, (1., 1.)).intersect(source).area();
            assert_levels(actual, [0., 0., 0., covered], first);
        }
    }
}

#[test]
fn an_offset_next_to_a_blur_moves_the_gaussian() {
    let blur = r#"<feGaussianBlur stdDeviation="1.2"/>"#;
    let offset = r#"<feOffset dx="10.4"/>"#;
    for primitives in [format!("{blur}{offset}"), format!("{offset}{blur}")] {
        let picture =
            levels(&filtered("linearRGB", &primitives, r#"<rect x="30" width="50" height="100"/>"#));
        for x in 35..46 {
            let expected = filters::normal_distribution((x as f64 + 0.5 - 40.4) / 1.2);
            assert_levels(picture[5000 + x], [0., 0., 0., expected], &primitives);
        }
    }
}

/// Squares of ten pixels, with an alpha of their own each.
fn patchwork() -> (String, impl Fn(i32, i32) -> f64) {
    let alpha = |x: i32, y: i32| f64::from((x / 10 * 7 + y / 10 * 3) % 11) / 10.;
    let square = |index: i32| {
        let [x, y] = [index % 10 * 10, index / 10 * 10];
        format!(r#"<rect x="{x}" y="{y}" width="10" height="10" opacity="{}"/>"#, alpha(x, y))
    };
    let inside = move |x, y| if (0..100).contains(&x) && (0..100).contains(&y) { alpha(x, y) } else { 0. };
    ((0..100).map(square).collect(), inside)
}

#[test]
fn neighbourhoods_follow_their_formulas() {
    let (content, alpha) = patchwork();
    let around = |x: i32, y: i32| {
        (0..25 * 7).map(|index| alpha(x + index % 25 - 12, y + index / 25 - 3)).collect::<Vec<_>>()
    };
    let convolved = |x: i32, y: i32, edge: fn(i32) -> i32| {
        (alpha(edge(x + 1), edge(y + 1)) + 3. * alpha(edge(x - 1), y)) / 4.
    };
    let kernel = |edges| {
        format!(
            r#"<feConvolveMatrix order="3 2" targetY="0" kernelMatrix="1 0 0 0 0 3" edgeMode="{edges}"/>"#
        )
    };
    let displace = r##"<feFlood flood-color="#f00"/><feDisplacementMap in="SourceGraphic" scale="14" xChannelSelector="R" yChannelSelector="G"/>"##;
    type Truth<'a> = &'a dyn Fn(i32, i32) -> f64;
    let cases: [(String, Truth<'_>); 8] = [
        (r#"<feMorphology operator="dilate" radius="12 3"/>"#.into(), &|x, y| {
            around(x, y).into_iter().fold(0., f64::max)
        }),
        (r#"<feMorphology radius="12 3"/>"#.into(), &|x, y| around(x, y).into_iter().fold(1., f64::min)),
        (kernel("none"), &|x, y| convolved(x, y, |place| place)),
        (kernel("duplicate"), &|x, y| convolved(x, y, |place| place.clamp(0, 99))),
        (kernel("wrap"), &|x, y| convolved(x, y, |place| place.rem_euclid(100))),
        (r#"<feOffset x="15" y="25" width="17" height="13"/><feTile/>"#.into(), &|x, y| {
            alpha(15 + (x - 15).rem_euclid(17), 25 + (y - 25).rem_euclid(13))
        }),
        (r#"<feOffset x="20" y="20" width="12.5" height="80"/><feTile/>"#.into(), &|x, y| {
            alpha((20. + (f64::from(x) + 0.5 - 20.).rem_euclid(12.5)) as i32, 20 + (y - 20).rem_euclid(80))
        }),
        (displace.into(), &|x, y| alpha(x + 7, y - 7)),
    ];
    for (primitives, truth) in cases {
        for (index, actual) in (0..).zip(levels(&filtered("sRGB", &primitives, &content))) {
            assert_levels(
                actual,
                [0., 0., 0., truth(index % 100, index / 100)],
                &format!("{primitives} at {index}"),
            );
        }
    }
}

#[test]
fn a_slope_is_lit_by_phongs_model() {
    let ramp = r#"<linearGradient id="g"><stop stop-opacity="0"/><stop offset="1"/></linearGradient>
        <rect width="100" height="100" fill="url(#g)"/>"#;
    let unit = |v: [f64; 3]| v.map(|c| c / v.iter().map(|c| c * c).sum::<f64>().sqrt());
    let dot = |a: [f64; 3], b: [f64; 3]| (0..3).map(|c| a[c] * b[c]).sum::<f64>();
    // Sobel's differences span two pixels.
    let normal = unit([-2. * 20. / 100., 0., 1.]);
    for x in [0, 50, 99] {
        let toward_light = unit([10. - (x as f64 + 0.5), 30. - 50.5, 70. - 20. * (x as f64 + 0.5) / 100.]);
        let lit = |name: &str, attributes: &str, light: &str| {
            let primitive =
                format!(r#"<{name} surfaceScale="20" {attributes}><{light} x="10" y="30" z="70"/></{name}>"#);
            levels(&filtered("sRGB", &primitive, ramp))[5000 + x]
        };
        let diffuse = dot(normal, toward_light);
        assert_levels(
            lit("feDiffuseLighting", r#"lighting-color="red" diffuseConstant=".9""#, "fePointLight"),
            [0.9 * diffuse, 0., 0., 1.],
            "diffuse",
        );
        let spot = diffuse * dot(toward_light, unit([-50., 30., 70.])).powi(3);
        assert_levels(
            lit("feDiffuseLighting", "", r#"feSpotLight pointsAtX="60" specularExponent="3""#),
            [spot, spot, spot, 1.],
            "spot",
        );
        let halfway = unit([toward_light[0], toward_light[1], toward_light[2] + 1.]);
        assert_levels(
            lit("feSpecularLighting", r#"specularExponent="4""#, "fePointLight"),
            [dot(normal, halfway).powi(4); 4],
            "specular",
        );
    }
}

#[test]
fn stitched_noise_meets_itself_at_the_edges_of_its_tile() {
    let seam = |stitch: &str| {
        let noise = format!(
            r#"<feTurbulence type="fractalNoise" baseFrequency=".033" numOctaves="2" stitchTiles="{stitch}"/>"#
        );
        let picture = levels(&filtered("sRGB", &noise, ""));
        let step = |a: usize, b: usize| (picture[a][3] - picture[b][3]).abs();
        (0..100).map(|at| step(100 * at, 100 * at + 99).max(step(at, 9900 + at))).fold(0., f64::max)
    };
    assert!(seam("stitch") < 12. && seam("noStitch") > 40., "{} {}", seam("stitch"), seam("noStitch"));
}

#[test]
fn an_image_that_shows_its_own_element_ends() {
    let document = parse(
        r##"<filter id="f"><feImage href="#r"/></filter><rect id="r" width="50" height="50" filter="url(#f)"/>"##,
    );
    assert_eq!(document.render(100, 100).unwrap().pixel(90, 90), Some(CLEAR));
}
