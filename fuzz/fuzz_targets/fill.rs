//! The exact filler against the span filler.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use reference::Coverage;
use truecurve::{Color, Fill, Scene};
use truecurve_fuzz::{SIZE, black, check, one_of, path, transform};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = run(&mut Unstructured::new(bytes));
});

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    let (rule, transform) = (one_of(input, &[Fill::NonZero, Fill::EvenOdd])?, transform(input)?);
    let path = path(input, 12, hair_or_far)?;
    let mut scene = Scene::new();
    scene.set_transform(transform);
    scene.fill_with(&path, rule, Color::BLACK);
    let truth = black(Coverage::of_fill(&(transform * &path), rule, SIZE));
    check(input, &scene, truth, || format!("{} by {rule:?} under {transform:?}", path.to_svg()))
}

fn hair_or_far(input: &mut Unstructured<'_>) -> Result<f64> {
    if !input.ratio(1, 8)? {
        return Ok(0.);
    }
    Ok(one_of(input, &[1., -1.])? * one_of(input, &[1e-14, 1e-9, 1e-6, 1e-3, 1e2, 1e4, 1e9])?)
}
