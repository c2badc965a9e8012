//! The exact filler against the span filler.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use reference::Coverage;
use truecurve::{BezPath, Color, Fill, Scene, Smoothing};
use truecurve_fuzz::{SIZE, black, check, one_of, path, transform};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = run(&mut Unstructured::new(bytes));
});

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    let (rule, transform) = (one_of(input, &[Fill::NonZero, Fill::EvenOdd])?, transform(input)?);
    let path = path(input, 12, hair_or_far)?;
    let mut scene = Scene::new();
    scene.set_transform(transform);
    // An odd number of copies fills the same area, and crowds the rows that the scene's span filler follows.
    let copies = if input.ratio(1, 16)? { 15 } else { 1 };
    scene.set_smoothing(if copies > 1 { Smoothing::Samples(1024) } else { Smoothing::Exact });
    scene.fill_with(&BezPath::from_vec(path.elements().repeat(copies)), rule, Color::BLACK);
    let truth = black(Coverage::of_fill(&(transform * &path), rule, SIZE));
    check(input, &scene, truth, || format!("{copies} of {} by {rule:?} under {transform:?}", path.to_svg()))
}

fn hair_or_far(input: &mut Unstructured<'_>) -> Result<f64> {
    if !input.ratio(1, 8)? {
        return Ok(0.);
    }
    Ok(one_of(input, &[1., -1.])? * one_of(input, &[1e-14, 1e-9, 1e-6, 1e-3, 1e2, 1e4, 1e9])?)
}
