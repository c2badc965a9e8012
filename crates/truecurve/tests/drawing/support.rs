//! Drawing at every SIMD level, the f64 reference, and random shapes.

use fastrand::Rng;
use std::ops::Range;
use truecurve::spans::SpanPath;
use truecurve::{
    BezPath, Color, Fill, Format, Point, RenderOptions, Renderer, Scene, Shape, SimdLevel, Target,
};

pub const SIZE: usize = 40;
pub const SAMPLES: usize = 1024;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub const LEVELS: [SimdLevel; 5] =
    [SimdLevel::Best, SimdLevel::Avx2, SimdLevel::Sse4, SimdLevel::Baseline, SimdLevel::Portable];
/// Elsewhere, all the levels but the portable one are the same.
#[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
pub const LEVELS: [SimdLevel; if cfg!(feature = "portable") { 2 } else { 1 }] =
    *[SimdLevel::Best, SimdLevel::Portable].first_chunk().unwrap();

/// Seeds for a property test. `TRUECURVE_EFFORT=100` tries a hundred times as many, and 0.1 a tenth.
pub fn seeds(count: u64) -> Range<u64> {
    let effort = std::env::var("TRUECURVE_EFFORT").map_or(1., |effort| effort.parse().unwrap());
    0..(count as f64 * effort).ceil() as u64
}

/// The ways to try a test's case number `case`: all of them, or fewer at a low effort, with the cases taking turns.
pub fn variants<T: Copy, const N: usize>(all: [T; N], case: usize) -> impl Iterator<Item = T> {
    seeds(N as u64).take(N).map(move |index| all[(case + index as usize) % N])
}

pub fn uniform(rng: &mut Rng, range: Range<f64>) -> f64 {
    range.start + rng.f64() * (range.end - range.start)
}

pub fn point(rng: &mut Rng, range: Range<f64>) -> Point {
    Point::new(uniform(rng, range.clone()), uniform(rng, range))
}

pub fn color(rng: &mut Rng) -> Color {
    Color::new([rng.f32(), rng.f32(), rng.f32(), if rng.bool() { 1. } else { rng.f32() }])
}

pub fn svg(data: &str) -> BezPath {
    BezPath::from_svg(data).unwrap()
}

/// Lines, quadratics and cubics through the given points, in one or more contours.
pub fn random_path(rng: &mut Rng, segments: usize, mut next: impl FnMut(&mut Rng) -> Point) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(next(rng));
    for _ in 0..segments {
        match rng.u32(0..10) {
            0..3 => path.line_to(next(rng)),
            3..5 => path.quad_to(next(rng), next(rng)),
            5..9 => path.curve_to(next(rng), next(rng), next(rng)),
            _ => {
                path.close_path();
                path.move_to(next(rng));
            }
        }
    }
    path
}

pub fn filled(shape: &impl Shape, rule: Fill) -> Scene {
    let mut scene = Scene::new();
    scene.fill_with(shape, rule, Color::BLACK);
    scene
}

/// Premultiplied pixels from 0 to 1, with no rounding.
pub fn floats(scene: &Scene, width: usize, height: usize, options: &RenderOptions) -> Vec<[f32; 4]> {
    let mut pixels = vec![[0.; 4]; width * height];
    let target = Target::float(pixels.as_flattened_mut(), width as u32, height as u32).unwrap();
    Renderer::new().draw(scene, target, options).unwrap();
    pixels
}

/// The coverage of a square picture whose inside, on the line at each height, is these disjoint spans.
pub fn coverage_of(mut spans: impl FnMut(usize, f64) -> Vec<Range<f64>>) -> Vec<f64> {
    let mut coverage = vec![0.; SIZE * SIZE];
    for line in 0..SIZE * SAMPLES {
        for span in spans(line, (line as f64 + 0.5) / SAMPLES as f64) {
            let (start, end) = (span.start.max(0.), span.end.min(SIZE as f64));
            for x in start as usize..end.ceil() as usize {
                coverage[line / SAMPLES * SIZE + x] +=
                    (end.min(x as f64 + 1.) - start.max(x as f64)).max(0.) / SAMPLES as f64;
            }
        }
    }
    coverage
}

/// The f64 span filler at 1,024 samples.
pub fn reference(shape: &impl Shape, rule: Fill) -> Vec<f64> {
    let path = SpanPath::new(shape).unwrap();
    coverage_of(|_, y| path.spans(y, rule))
}

/// Holds a scene's alpha to within one level of `truth` at every SIMD level, and the levels to each other.
#[track_caller]
pub fn assert_coverage(scene: &Scene, truth: &[f64], what: &str) {
    let mut first = Vec::new();
    for level in LEVELS {
        let (mut alpha, mut renderer) = (vec![0; SIZE * SIZE], Renderer::new());
        let target = Target::new(&mut alpha, SIZE as u32, SIZE as u32, Format::Alpha8).unwrap();
        renderer.draw(scene, target, &RenderOptions::new().simd(level)).unwrap();
        assert!(renderer.is_exact(), "{what}: fell back to sampling");
        for (index, (&got, truth)) in alpha.iter().zip(truth).enumerate() {
            let (x, y, truth) = (index % SIZE, index / SIZE, truth * 255.);
            assert!(
                (f64::from(got) - truth).abs() <= 1.,
                "{what}: {got} at ({x}, {y}) should be {truth:.2}, with {level:?}"
            );
        }
        assert!(alpha.iter().zip(&first).all(|(a, &b)| a.abs_diff(b) <= 1), "{what}: {level:?} disagrees");
        if first.is_empty() {
            first = alpha;
        }
    }
}

/// The painted area of a square picture, in pixels.
pub fn area(scene: &Scene, size: usize) -> f64 {
    floats(scene, size, size, &RenderOptions::new()).iter().map(|pixel| f64::from(pixel[3])).sum()
}

/// Holds every pixel to within one level of the premultiplied colour that `truth` gives it, if any.
#[track_caller]
pub fn assert_colors(scene: &Scene, size: (u32, u32), what: &str, truth: impl Fn(Point) -> Option<[f64; 4]>) {
    assert_colors_with(&RenderOptions::new(), scene, size, what, truth);
}

#[track_caller]
pub fn assert_colors_with(
    options: &RenderOptions,
    scene: &Scene,
    (width, height): (u32, u32),
    what: &str,
    truth: impl Fn(Point) -> Option<[f64; 4]>,
) {
    let pictures = LEVELS
        .map(|level| Renderer::new().render(scene, width, height, &options.clone().simd(level)).unwrap());
    let mut checked = 0;
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        let Some(truth) = truth(Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5)) else { continue };
        checked += 1;
        for (picture, level) in pictures.iter().zip(LEVELS) {
            let (got, truth) = (picture.pixel(x, y).unwrap(), truth.map(|channel| channel * 255.));
            let is_close = got.iter().zip(truth).all(|(&got, truth)| (f64::from(got) - truth).abs() <= 1.);
            assert!(is_close, "{what}: {got:?} at ({x}, {y}) should be {truth:.2?}, with {level:?}");
        }
    }
    assert!(checked * 16 >= width * height, "{what}: only {checked} pixels were checked");
}

/// The furthest that two pictures are apart in any channel, in levels, and in which pixel.
pub fn worst_difference(one: &[[f32; 4]], other: &[[f32; 4]]) -> (f32, usize) {
    let differences = one.as_flattened().iter().zip(other.as_flattened()).map(|(a, b)| (a - b).abs() * 255.);
    differences
        .enumerate()
        .fold((0., 0), |worst, (index, off)| if off <= worst.0 { worst } else { (off, index / 4) })
}

/// The mean of `color` over a pixel, from points that share no row or column.
pub fn mean_over_pixel(centre: Point, points: u32, color: impl Fn(Point) -> [f64; 4]) -> [f64; 4] {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let mut sum = [0.; 4];
    for index in (0..points).map(f64::from) {
        let point = centre + ((index * GOLDEN).fract() - 0.5, (index + 0.5) / f64::from(points) - 0.5);
        sum.iter_mut().zip(color(point)).for_each(|(sum, channel)| *sum += channel);
    }
    sum.map(|sum| sum / f64::from(points))
}

/// Source over, for premultiplied colours.
pub fn over(source: [f64; 4], under: [f64; 4]) -> [f64; 4] {
    std::array::from_fn(|channel| source[channel] + under[channel] * (1. - source[3]))
}

pub fn premultiplied(color: Color) -> [f64; 4] {
    color.premultiply().components.map(f64::from)
}
