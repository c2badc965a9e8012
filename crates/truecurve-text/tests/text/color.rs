//! Colour glyphs against the formulas of the COLR specification.

use crate::build::{self, paint::*};
use crate::picture;
use truecurve::{Color, Pixmap, Rect, Scene};
use truecurve_text::{Error, Font, Glyph, GlyphRun};

fn font(root: Vec<u8>, layers: &[Vec<u8>]) -> Font {
    Font::new(build::sfnt([build::squares("Paints", "a"), tables(&[1], root, layers).into()].concat()))
        .unwrap()
}

/// The em square, at 10 units a pixel.
fn run(font: &Font) -> GlyphRun {
    GlyphRun::new(font, 100., [Glyph::new(1, (0., 100.))])
}

fn draw(root: Vec<u8>) -> Pixmap {
    picture(&run(&font(root, &[])), Color::BLACK, 100, 100)
}

/// `share` gives the share of blue in a red-to-blue gradient, at a point in font units.
#[track_caller]
fn assert_gradient(gradient: Vec<u8>, share: impl Fn(f64, f64) -> Option<f64>) {
    let drawn = draw(square(gradient));
    let mut compared = 0;
    for (x, y) in (0..10_000).map(|index| (index % 100, index / 100)) {
        let at = |dx: f64, dy: f64| share((f64::from(x) + dx) * 10., 1000. - (f64::from(y) + dy) * 10.);
        let middle = at(0.5, 0.5);
        // A pixel on a hard edge is a blend of both sides.
        let near = |other: Option<f64>| (other.unwrap_or(9.) - middle.unwrap_or(9.)).abs() < 0.5;
        if [(-1., -1.), (2., -1.), (-1., 2.), (2., 2.)].into_iter().all(|(dx, dy)| near(at(dx, dy))) {
            // A few points do where the colour changes slowly.
            let corners = [at(0., 0.), at(1., 0.), at(0., 1.), at(1., 1.)];
            let is_gentle = corners
                .into_iter()
                .all(|corner| corner.zip(middle).is_none_or(|(a, b)| (a - b).abs() < 0.01));
            let expected = mean(if is_gentle { 2 } else { 8 }, |dx, dy| {
                at(dx, dy).map_or([0.; 4], |blue| [1. - blue, 0., blue, 1.])
            });
            let pixel = drawn.pixel(x, y).unwrap();
            let close = pixel.iter().zip(expected).all(|(&a, b)| (f64::from(a) - b * 255.).abs() <= 1.);
            assert!(close, "({x}, {y}): {pixel:?} for {expected:?}");
            compared += 1;
        }
    }
    assert!(compared > 7000, "only {compared} pixels are clear of hard edges");
}

/// The mean of a colour over the unit square, from a grid with so many points along a side.
fn mean(side: u32, color_at: impl Fn(f64, f64) -> [f64; 4]) -> [f64; 4] {
    let along = |step: u32| (f64::from(step) + 0.5) / f64::from(side);
    let colors = (0..side * side).map(|point| color_at(along(point % side), along(point / side)));
    colors.fold([0.; 4], |sum, color| std::array::from_fn(|c| sum[c] + color[c] / f64::from(side * side)))
}

fn extended(t: f64, extend: u8) -> f64 {
    [t.clamp(0., 1.), t.rem_euclid(1.), 1. - (t.rem_euclid(2.) - 1.).abs()][usize::from(extend)]
}

#[test]
fn a_linear_gradient_is_level_along_its_third_point() {
    for extend in 0..3 {
        let gradient = linear([0, 0, 800, 0, 500, 1000], line(extend, &[(0.25, RED), (1., BLUE)]));
        assert_gradient(gradient, |x, y| Some(extended(((x - y / 2.) / 800. - 0.25) / 0.75, extend)));
    }
}

/// The stops reach past the cone's apex, on one side or wholly.
#[test]
fn a_radial_gradient_stops_where_its_radius_reaches_zero() {
    let cases = [
        ([300, 50], [600, 250], -1., 1.),
        ([600, 250], [300, 50], 0., 1.75),
        ([300, 50], [600, 250], -2., -0.5),
    ];
    for ([x0, r0], [x1, r1], first, last) in cases {
        for extend in 0..3 {
            let gradient = radial([x0, 500, r0, x1, 500, r1], line(extend, &[(first, RED), (last, BLUE)]));
            let [x0, r0, dx, dr] = [x0, r0, x1 - x0, r1 - r0].map(f64::from);
            assert_gradient(gradient, |x, y| {
                let (a, b) = (dx * dx - dr * dr, (x - x0) * dx + r0 * dr);
                let root = (b * b - a * ((x - x0).powi(2) + (y - 500.).powi(2) - r0 * r0)).sqrt();
                let t = [(b + root) / a, (b - root) / a].into_iter().find(|t| r0 + t * dr > 0.)?;
                Some(extended((t - first) / (last - first), extend))
            });
        }
    }
}

#[test]
fn a_sweep_runs_counterclockwise_from_the_x_axis() {
    let angle = |x: f64, y: f64| (y - 500.).atan2(x - 500.).to_degrees().rem_euclid(360.);
    for [start, end] in [[45., 225.], [270., 90.], [-90., 180.]] {
        for extend in 0..3 {
            let gradient = sweep([start, end], line(extend, &[(0., RED), (1., BLUE)]));
            assert_gradient(gradient, |x, y| Some(extended((angle(x, y) - start) / (end - start), extend)));
        }
    }
    let hard = sweep([135., 135.], line(0, &[(0., RED), (1., BLUE)]));
    assert_gradient(hard, |x, y| Some(f64::from(angle(x, y) >= 135.)));
}

#[test]
fn stops_are_mixed_without_premultiplying() {
    let drawn = draw(square(linear([0, 0, 1000, 0, 0, 1000], line(0, &[(0., RED), (1., CLEAR)]))));
    let [_, green, _, alpha] = drawn.pixel(49, 50).unwrap();
    // 49.5 % of the way from red to transparent green, and then multiplied by alpha.
    assert_eq!((green, alpha), (64, 129));
}

#[test]
fn porter_duff_modes_keep_the_right_parts() {
    let (o, s, d) = ([0; 4], [255, 0, 0, 255], [0, 0, 255, 255]);
    // What is left of the source alone, of both, and of the backdrop alone.
    let modes = [
        [o, o, o],
        [s, s, o],
        [o, d, d],
        [s, s, d],
        [s, d, d],
        [o, s, o],
        [o, d, o],
        [s, o, o],
        [o, o, d],
        [o, s, d],
        [s, d, o],
        [s, o, d],
        [s, [255, 0, 255, 255], d],
    ];
    for (mode, expected) in (0..).zip(modes) {
        let (source, backdrop) =
            (translate(-300, 0, square(solid(RED))), translate(300, 0, square(solid(BLUE))));
        let drawn = draw(composite(source, mode, backdrop));
        assert_eq!([10, 50, 90].map(|x| drawn.pixel(x, 50).unwrap()), expected, "mode {mode}");
    }
}

#[test]
fn nested_glyph_clips_intersect_and_bound_the_ink() {
    let font = font(square(translate(400, 200, square(layers(0, 1)))), &[solid(RED)]);
    assert_eq!(run(&font).ink_bounds().unwrap(), Some(Rect::new(40., 0., 100., 80.)));
    let drawn = picture(&run(&font), Color::BLACK, 120, 100);
    let alphas = [(39, 9), (40, 9), (99, 79), (100, 9), (50, 80)].map(|(x, y)| drawn.pixel(x, y).unwrap()[3]);
    assert_eq!(alphas, [0, 255, 255, 0, 0]);
}

#[test]
fn the_palette_and_the_text_colour_are_followed_on_every_use() {
    let halves = [square(solid(RED)), translate(500, 0, square(solid(FOREGROUND)))];
    let font = font(layers(0, 2), &halves);
    let colors =
        |font: &Font, color| [10, 90].map(|x| picture(&run(font), color, 100, 9).pixel(x, 5).unwrap());
    assert_eq!(colors(&font, Color::WHITE), [[255, 0, 0, 255], [255; 4]]);
    assert_eq!(colors(&font, Color::BLACK), [[255, 0, 0, 255], [0, 0, 0, 255]]);
    assert_eq!(colors(&font.with_palette(1).unwrap(), Color::BLACK)[0], [0, 0, 255, 255]);
    assert_eq!(colors(&font, Color::BLACK.with_alpha(0.8))[1], [0, 0, 0, 204]);
    assert!(matches!(font.with_palette(2), Err(Error::NotInFont { index: 2, .. })));
}

fn refusal(run: &GlyphRun) -> String {
    run.fill(&mut Scene::new(), Color::BLACK).unwrap_err().to_string()
}

#[test]
fn cycles_and_exponential_graphs_are_refused() {
    assert!(refusal(&run(&font(layers(0, 1), &[layers(0, 1)]))).contains("cycle"));
    // Each pair of layers draws the next pair twice: 2 to the 40th squares in all.
    let doubling = (0..80).map(|layer| layers(layer / 2 * 2 + 2, 2));
    let graph: Vec<_> = doubling.chain([square(solid(RED)), square(solid(BLUE))]).collect();
    assert!(refusal(&run(&font(layers(0, 2), &graph))).contains("16,384"));
    assert!(refusal(&run(&font(square(solid(7)), &[]))).contains("palette"));
}

#[test]
fn the_step_limit_is_named_and_can_be_raised() {
    let heavy = square(linear([0, 0, 1000, 0, 0, 1000], line(0, &[(0.5, RED); 2000])));
    let font = font(layers(1, 200), &[vec![heavy], vec![layers(0, 1); 200]].concat());
    assert!(refusal(&run(&font)).contains("`color_glyph_steps` of 250000"));
    run(&font).color_glyph_steps(500_000).fill(&mut Scene::new(), Color::BLACK).unwrap();
    assert!(refusal(&run(&font)).contains("color_glyph_steps"), "a kept painting must not pass the limit");
}

/// A repeating gradient whose stops coincide paints nothing, but its stops must still be sorted.
#[test]
fn stops_count_even_where_they_paint_nothing() {
    let idle = square(linear([0, 0, 1000, 0, 0, 1000], line(1, &[(0.5, RED); 2000])));
    let pair = composite(translate(1, 1, layers(0, 1)), 3, layers(0, 1));
    let font = font(layers(1, 70), &[vec![idle], vec![pair; 70]].concat());
    assert!(refusal(&run(&font)).contains("color_glyph_steps"));
}

#[test]
fn the_most_intricate_real_emoji_are_within_the_default_limit() {
    let flags = Font::new(font_test_data::NOTO_COLOR_EMOJI_FLAGS).unwrap();
    let glyphs: Vec<_> = (0..20_000).filter(|&id| flags.is_color_glyph(id)).collect();
    assert!(!glyphs.is_empty());
    let run = GlyphRun::new(&flags, 16., glyphs.into_iter().map(|id| Glyph::new(id, (0., 16.))));
    run.color_glyph_steps(GlyphRun::DEFAULT_COLOR_GLYPH_STEPS / 2).ink_bounds().unwrap();
}

#[test]
fn an_sbix_picture_is_placed_upright_at_its_offset() {
    let (red, blue) = ([255, 0, 0, 255], [0, 0, 255, 255]);
    let png =
        Pixmap::from_straight([[red; 8], [blue; 8]].concat().concat(), 4, 4).unwrap().encode_png().unwrap();
    // One strike of 10 pixels to the em, with the picture 3 to the right and 2 up.
    let strike = [build::words([10, 72]), build::longs([16, 16, 24 + png.len()]), build::words([3, 2])];
    let sbix = [build::words([1, 1]), build::longs([1, 12]), strike.concat(), b"png ".to_vec(), png].concat();
    let font =
        Font::new(build::sfnt([build::squares("Pictures", "a"), vec![(*b"sbix", sbix)]].concat())).unwrap();
    assert_eq!(run(&font).ink_bounds().unwrap(), Some(Rect::new(30., 40., 70., 80.)));
    let drawn = picture(&run(&font), Color::BLACK, 100, 100);
    assert_eq!([39, 41, 78, 80].map(|y| drawn.pixel(50, y).unwrap()), [[0; 4], red, blue, [0; 4]]);
}

#[test]
fn cbdt_pictures_are_drawn() {
    let font = Font::new(font_test_data::CBDT).unwrap();
    let id = (0..9).find(|&id| font.is_color_glyph(id)).unwrap();
    let run = GlyphRun::new(&font, 40., [Glyph::new(id, (10., 50.))]);
    let ink = run.ink_bounds().unwrap().unwrap();
    let painted = picture(&run, Color::BLACK, 80, 80).data().chunks(4).filter(|pixel| pixel[3] > 0).count();
    assert!((ink.area() / 4. ..=ink.expand().area()).contains(&(painted as f64)), "{painted} in {ink:?}");
}
