//! Linear, sweep and conical gradients against their definitions.

#![no_main]

use drawing::Rgba;
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use reference::{color_at, conical_t, pixel_center, settled_color};
use std::f64::consts::TAU;
use truecurve::kurbo::Line;
use truecurve::{Circle, Color, Extend, Gradient, Point, Rect, Scene};
use truecurve_fuzz::{SIZE, check, coordinate, one_of, point, transform};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = run(&mut Unstructured::new(bytes));
});

struct Case {
    gradient: Gradient,
    t_at: Box<dyn Fn(Point) -> Option<f64>>,
    /// Through a conical gradient's centres, and long enough to keep its direction under a transform.
    axis: Option<Line>,
}

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    let Case { gradient, t_at, axis } = one_of(input, &[conical, conical, conical, linear, sweep])?(input)?;
    let (transform, stops) = (transform(input)?, stops(input)?);
    let extend = one_of(input, &[Extend::Pad, Extend::Repeat, Extend::Reflect])?;
    let colors = stops.iter().map(|&(at, [r, g, b, a])| (at, Color::from_rgba8(r, g, b, a)));
    let gradient = gradient.stops(colors).extend(extend).transform(transform);
    let mut scene = Scene::new();
    scene.fill(&Rect::new(0., 0., SIZE.0 as f64, SIZE.1 as f64), &gradient);

    let inverse = transform.inverse();
    let truth = |index| {
        let center = pixel_center(index, SIZE.0);
        // A cone or strip may be too thin for samples to find, and its smooth edge still shows.
        let near = |axis: Line| (center - axis.p0).cross(axis.p1 - axis.p0).abs() < axis.length();
        if t_at(inverse * center).is_none() && axis.is_some_and(|axis| near(transform * axis)) {
            return None;
        }
        let t_near = |dx, dy| t_at(inverse * (center + (dx, dy))).unwrap_or_default();
        // Where the stops repeat many times in a pixel, samples can miss the jumps between them.
        let slope = (t_near(1e-3, 0.) - t_near(0., 0.)).hypot(t_near(0., 1e-3) - t_near(0., 0.)) / 1e-3;
        let color = |point| Some(color_at(&stops, extended(t_at(inverse * point)?, extend)));
        settled_color(center, color).filter(|_| extend == Extend::Pad || slope < 10.)
    };
    check(input, &scene, truth, || format!("{gradient:?}"))
}

fn extended(t: f64, extend: Extend) -> f64 {
    match extend {
        Extend::Pad => t,
        Extend::Repeat => t.rem_euclid(1.),
        Extend::Reflect => 1. - (t.rem_euclid(2.) - 1.).abs(),
    }
}

fn stops(input: &mut Unstructured<'_>) -> Result<Vec<(f64, Rgba)>> {
    let count = input.int_in_range(1..=5)?;
    let stop = |_| Ok((f64::from(input.int_in_range(0..=20)?) / 20., input.arbitrary()?));
    let mut stops = (0..count).map(stop).collect::<Result<Vec<_>>>()?;
    stops.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(stops)
}

/// Most are at or near a border between cases: a focus on the rim, equal radii, or one centre.
fn conical(input: &mut Unstructured<'_>) -> Result<Case> {
    let nudge = one_of(input, &[0., 4e-15, 1e-12, 1e-9, 1e-6, 1e-4, 1. / 64.])? * one_of(input, &[1., -1.])?;
    let start = Circle::new(point(input)?, coordinate(input)?.max(0.));
    let far = point(input)? + (one_of(input, &[0., 0., 1e3, 1e6])?, 0.);
    let free_radius = coordinate(input)?.max(0.);
    let end = match input.int_in_range(0..=3)? {
        0 => Circle::new(far, free_radius),
        1 => Circle::new(far, (start.radius + start.center.distance(far) + nudge).abs()),
        2 => Circle::new(far, (start.radius + nudge).abs()),
        _ => Circle::new(start.center + (nudge, 0.), free_radius),
    };
    let (start, end) = if input.arbitrary()? { (start, end) } else { (end, start) };
    let [from, to] = [start, end].map(|circle| [circle.center.x, circle.center.y, circle.radius]);
    let t_at = Box::new(move |point| conical_t(from, to, point));
    Ok(Case {
        gradient: Gradient::conical(start, end),
        t_at,
        axis: Some(Line::new(start.center, start.center + (end.center - start.center).normalize())),
    })
}

fn linear(input: &mut Unstructured<'_>) -> Result<Case> {
    let (start, end) = (point(input)? - (one_of(input, &[0., 1e4])?, 0.), point(input)?);
    let t_at =
        move |point: Point| (start != end).then(|| (point - start).dot(end - start) / (end - start).hypot2());
    Ok(Case { gradient: Gradient::linear(start, end), t_at: Box::new(t_at), axis: None })
}

fn sweep(input: &mut Unstructured<'_>) -> Result<Case> {
    let (center, start) = (point(input)?, coordinate(input)? / 4.);
    let end = start + one_of(input, &[TAU, 1., 0.1, -2., 20.])?;
    let t_at = move |point: Point| Some(((point - center).atan2().rem_euclid(TAU) - start) / (end - start));
    Ok(Case { gradient: Gradient::sweep(center, start, end), t_at: Box::new(t_at), axis: None })
}
