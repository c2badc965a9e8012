//! What the targets share: small drawings made from the fuzzer's bytes. They favour the coincidences that
//! renderers get wrong, such as points on pixel lines and points that come twice.

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use reference::{Coverage, Levels, difference};
use truecurve::{Affine, BezPath, Point, RenderOptions, Renderer, Scene, SimdLevel};

/// More than a band of rows and a vector of columns, and a multiple of neither.
pub const SIZE: (usize, usize) = (21, 19);

pub fn one_of<T: Copy>(input: &mut Unstructured<'_>, choices: &[T]) -> Result<T> {
    input.choose(choices).copied()
}

/// From -4 to 28, on a grid that is often the pixels' own.
pub fn coordinate(input: &mut Unstructured<'_>) -> Result<f64> {
    let steps = one_of(input, &[1, 2, 7, 1024])?;
    Ok(f64::from(input.int_in_range(-4 * steps..=28 * steps)?) / f64::from(steps))
}

pub fn point(input: &mut Unstructured<'_>) -> Result<Point> {
    Ok(Point::new(coordinate(input)?, coordinate(input)?))
}

/// Up to `most` segments. `displace` may move each coordinate.
pub fn path(
    input: &mut Unstructured<'_>,
    most: usize,
    displace: fn(&mut Unstructured<'_>) -> Result<f64>,
) -> Result<BezPath> {
    let mut used = Vec::new();
    let mut next = |input: &mut Unstructured<'_>| {
        let place =
            if !used.is_empty() && input.ratio(1, 4)? { one_of(input, &used)? } else { point(input)? };
        used.push(place);
        Ok(place + (displace(input)?, displace(input)?))
    };
    let mut path = BezPath::new();
    let mut contour_is_open = false;
    for _ in 0..input.int_in_range(1..=most)? {
        if !contour_is_open {
            path.move_to(next(input)?);
        }
        match input.int_in_range(1..=3)? {
            1 => path.line_to(next(input)?),
            2 => path.quad_to(next(input)?, next(input)?),
            _ => path.curve_to(next(input)?, next(input)?, next(input)?),
        }
        contour_is_open = !input.ratio(1, 5)?;
        if !contour_is_open && input.arbitrary()? {
            path.close_path();
        }
    }
    Ok(path)
}

/// The identity, or a mirror, stretch, skew and turn about the middle of the picture.
pub fn transform(input: &mut Unstructured<'_>) -> Result<Affine> {
    if input.arbitrary()? {
        return Ok(Affine::IDENTITY);
    }
    let scales = [1., -1., 0.3, 2.5];
    let stretch = Affine::scale_non_uniform(one_of(input, &scales)?, one_of(input, &scales)?);
    let skew = Affine::skew(one_of(input, &[0., 0.7])?, 0.);
    let middle = Affine::translate((10., 10.));
    Ok(middle * Affine::rotate(coordinate(input)?) * skew * stretch * middle.inverse())
}

/// Draws a scene at one of the SIMD levels, and panics if a pixel is over a level from its truth. A drawing
/// that passes the sweep's budget is outside the promise.
pub fn check(
    input: &mut Unstructured<'_>,
    scene: &Scene,
    truth: impl Fn(usize) -> Option<Levels>,
    case: impl Fn() -> String,
) -> Result<()> {
    let simd = one_of(input, &[SimdLevel::Best, SimdLevel::Avx2, SimdLevel::Sse4, SimdLevel::Portable])?;
    let mut renderer = Renderer::new();
    let drawn = renderer.render(scene, SIZE.0 as u32, SIZE.1 as u32, &RenderOptions::new().simd(simd));
    let drawn = drawn.unwrap_or_else(|error| panic!("{error}: {}", case()));
    for (index, pixel) in drawn.data().as_chunks().0.iter().enumerate().filter(|_| renderer.is_exact()) {
        if let Some(truth) = truth(index).filter(|&truth| difference(pixel.map(f64::from), truth) > 1.) {
            let (x, y) = (index % SIZE.0, index / SIZE.0);
            panic!("pixel ({x}, {y}) is {pixel:?} and not {truth:.2?}, at {simd:?}: {}", case());
        }
    }
    Ok(())
}

/// The truth of a shape that is drawn in black.
pub fn black(coverage: Coverage) -> impl Fn(usize) -> Option<Levels> {
    move |index| Some([0., 0., 0., 255. * coverage.areas()[index]])
}
