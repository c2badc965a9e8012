//! Strokes against the area that the pen sweeps.

#![no_main]

use drawing::{Cap, Join, Pen};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use reference::Coverage;
use truecurve::{Color, Scene, Stroke};
use truecurve_fuzz::{SIZE, black, check, one_of, path, transform};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = run(&mut Unstructured::new(bytes));
});

const JOINS: [(Join, truecurve::Join); 3] = [
    (Join::Round, truecurve::Join::Round),
    (Join::Miter, truecurve::Join::Miter),
    (Join::Bevel, truecurve::Join::Bevel),
];
const CAPS: [(Cap, truecurve::Cap); 3] = [
    (Cap::Round, truecurve::Cap::Round),
    (Cap::Butt, truecurve::Cap::Butt),
    (Cap::Square, truecurve::Cap::Square),
];

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    let (join, cap, transform) = (one_of(input, &JOINS)?, one_of(input, &CAPS)?, transform(input)?);
    let width = one_of(input, &[1., 0.05, 0.4, 2., 3.3, 8., 30.])?;
    // No corner between points of a grid is exactly at one of these limits.
    let miter_limit = one_of(input, &[4.001, 1.001, 1.501, 30.001])?;
    let path = path(input, 4, |_| Ok(0.))?;
    let stroke = Stroke::new(width).join(join.1).cap(cap.1).miter_limit(miter_limit);
    let pen = Pen { width, join: join.0, cap: cap.0, miter_limit };
    let scene = |stroke: &Stroke| {
        let mut scene = Scene::new();
        scene.set_transform(transform);
        scene.stroke(&path, stroke, Color::BLACK);
        scene
    };
    let case = |stroke: &Stroke| format!("{} with {stroke:?} under {transform:?}", path.to_svg());
    let truth = black(Coverage::of_stroke(&path, pen, transform, SIZE));
    check(input, &scene(&stroke), truth, || case(&stroke))?;

    // Dashes have no reference here, and need only be drawn.
    let mut length = || one_of(input, &[0., 1e-3, 1., 2.5, 40.]);
    let dashed = stroke.dashes([length()?, 0.1 + length()?, length()?], length()? - 1.);
    check(input, &scene(&dashed), |_| None, || case(&dashed))
}
