//! The reference against closed forms, and against methods that share nothing with it.

use super::*;
use drawing::{Blend, Cap, Extend, Geometry, Gradient, Item, Join, Paint, Pen, Rgba, Shape, Style};
use truecurve::{Affine, BezPath, Fill};

const RED: Rgba = [255, 0, 0, 255];
const BLUE: Rgba = [0, 0, 255, 255];
const PAGE: &str = "M-1 -1H99V99H-1Z";

fn path(data: &str) -> BezPath {
    BezPath::from_svg(data).unwrap()
}

fn fill(data: &str, color: Rgba) -> Item {
    Shape::fill(path(data), Paint::Solid(color)).into()
}

fn only_pixel(items: impl IntoIterator<Item = Item>) -> Pixel {
    picture(&Drawing::square(1, items))[0]
}

#[track_caller]
fn assert_near(found: Levels, expected: Levels, levels: f64) {
    assert!(difference(found, expected) <= levels, "{found:?} is not {expected:?}");
}

#[test]
fn shapes_that_abut_leave_no_seam() {
    let pixel = only_pixel([fill("M-3 -1H4V.25H-3Z", RED), fill("M-3 .25H4V2H-3Z", BLUE)]);
    assert_near(pixel.levels, [63.75, 0., 191.25, 255.], 1e-9);
    assert_near(pixel.blended, [63.75 / 4., 0., 191.25, 191.25 + 63.75 / 4.], 1e-9);
    assert_eq!(pixel.shapes, 2);
}

#[test]
fn edges_that_cross_cut_a_pixel_into_four() {
    let pixel = only_pixel([fill(PAGE, [0; 4]), fill("M-1 -1L2 2H-1Z", RED), fill("M2 -1L-1 2H2Z", BLUE)]);
    assert_near(pixel.levels, [63.75, 0., 127.5, 191.25], 1e-9);
    assert_eq!(pixel.shapes, 2);
}

#[test]
fn clips_and_layers_act_at_points() {
    let left = "M0 0H.5V1H0Z";
    let twice = Item::clipped(path(left), vec![Item::clipped(path(left), vec![fill(left, RED)])]);
    assert_near(only_pixel([twice]).levels, [127.5, 0., 0., 127.5], 1e-9);
    let outside = Item::clipped(path(left), vec![fill("M.5 0H1V1H.5Z", RED)]);
    assert_near(only_pixel([outside]).levels, [0.; 4], 1e-9);

    // A quarter of the pixel has red alone, a quarter has blue alone, and a quarter has both.
    let blended = |opacity, blend| {
        only_pixel([fill(left, RED), Item::layer(opacity, blend, vec![fill("M0 0H1V.5H0Z", BLUE)])]).levels
    };
    let quarters = |counts: Levels| scaled(counts, 63.75);
    assert_near(blended(0.5, Blend::Normal), quarters([1.5, 0., 1., 2.5]), 1e-9);
    assert_near(blended(1., Blend::Multiply), quarters([1., 0., 1., 3.]), 1e-9);
    assert_near(blended(1., Blend::Overlay), quarters([2., 0., 1., 3.]), 1e-9);
    assert_near(blended(1., Blend::Difference), quarters([2., 0., 2., 3.]), 1e-9);
    assert_near(blended(1., Blend::SrcIn), quarters([0., 0., 1., 1.]), 1e-9);
    assert_near(blended(1., Blend::Xor), quarters([1., 0., 1., 2.]), 1e-9);
}

#[test]
fn one_shape_has_the_coverage_that_spans_give() {
    let knot = path("M-3 2.2C40 -9 9 40 4.1 3.3S-9 30 27 20.5Q3 3 12.5 20.5H2");
    let pen = Pen::new(2.7, Join::Miter, Cap::Round);
    for (style, coverage) in [
        (Style::NonZero, Coverage::of_fill(&knot, Fill::NonZero, (24, 24))),
        (Style::EvenOdd, Coverage::of_fill(&knot, Fill::EvenOdd, (24, 24))),
        (Style::Stroke(pen), Coverage::of_stroke(&knot, pen, Affine::IDENTITY, (24, 24))),
    ] {
        let shape = Shape { path: knot.clone(), style, paint: Paint::Solid(RED) };
        for (pixel, area) in picture(&Drawing::square(24, [shape])).iter().zip(coverage.areas()) {
            assert_near(pixel.levels, scaled([255., 0., 0., 255.], *area), 0.125);
        }
    }
}

fn gradient_page(gradient: &Gradient, side: u16) -> Vec<Pixel> {
    picture(&Drawing::square(side, [Shape::fill(path(PAGE), Paint::Gradient(gradient.clone()))]))
}

#[test]
fn a_hard_stop_on_a_circle_has_the_area_of_the_disc() {
    let geometry = Geometry::Conical { start: [6.2, 5.9, 0.], end: [6.2, 5.9, 10.] };
    let pixels = gradient_page(&Gradient::padded(geometry, [(0.5, RED), (0.5, BLUE)]), 12);
    let area: f64 = pixels.iter().map(|pixel| pixel.levels[0] / 255.).sum();
    assert!((area - 25. * std::f64::consts::PI).abs() < 0.01, "{area}");
}

#[test]
fn a_gradient_is_the_mean_of_many_points() {
    /// There is one at a random place in each cell of a grid this many across. A lattice would beat with the repeats.
    const ACROSS: u32 = 500;
    let mut random = fastrand::Rng::with_seed(1);
    let geometries = [
        Geometry::Linear { start: [0.3, 0.], end: [0.5, 0.31] },
        Geometry::Sweep { center: [-2.5, 1.3], start: 0.1, end: 0.3 },
        Geometry::Conical { start: [-3., -1., 0.3], end: [-2.5, -0.8, 0.5] },
        Geometry::Conical { start: [0.5, -4., 0.], end: [1.5, -4., 1.] },
    ];
    for geometry in geometries {
        for extend in [Extend::Pad, Extend::Repeat, Extend::Reflect] {
            let stops = vec![(0.1, RED), (0.4, [0, 200, 0, 90]), (0.4, BLUE), (1., [255; 4])];
            let gradient = Gradient { geometry, stops, extend };
            for (index, pixel) in gradient_page(&gradient, 3).iter().enumerate() {
                let mut mean = [0.; 4];
                for cell in 0..ACROSS * ACROSS {
                    let [x, y] = [cell % ACROSS, cell / ACROSS]
                        .map(|n| (f64::from(n) + random.f64()) / f64::from(ACROSS) - 0.5);
                    let color = gradient_color(&gradient, pixel_center(index, 3) + (x, y));
                    add_weighted(&mut mean, color, 1. / f64::from(ACROSS * ACROSS));
                }
                // An eighth of a level for each method.
                assert_near(pixel.levels, mean, 0.25);
            }
        }
    }
}
