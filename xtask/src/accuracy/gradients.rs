//! Gradients over a whole page: smooth, with hard stops, and repeated more finely than the pixels.

use super::case::{Allowance, Case};
use crate::workloads::Workload;
use crate::workloads::random::whole_page;
use drawing::{Drawing, Extend, Geometry, Gradient, Paint, Rgba, Shape};
use std::f64::consts::TAU;

pub const SIDE: u16 = 256;
/// Abrupt gradients are drawn this many times smaller, as the reference has far more to do in each pixel.
const SHRINK: u16 = 4;

const YELLOW: Rgba = [255, 240, 0, 255];
const PINK: Rgba = [220, 30, 90, 255];
const BLUE: Rgba = [0, 40, 255, 255];
const GLASS: Rgba = [0, 160, 60, 120];
const SMOOTH: [(f64, Rgba); 3] = [(0., YELLOW), (0.5, PINK), (1., BLUE)];
const HARD: [(f64, Rgba); 6] =
    [(0., YELLOW), (0.3, YELLOW), (0.3, BLUE), (0.7, PINK), (0.7, GLASS), (1., BLUE)];

const HAIR: f64 = 1. / 64.;

/// A name, and the start and end circles.
pub const GEOMETRIES: [(&str, [f64; 3], [f64; 3]); 15] = [
    ("concentric", [128., 128., 10.], [128., 128., 120.]),
    ("almost concentric", [128. + HAIR, 128., 10.], [128., 128., 120.]),
    ("focus inside", [90., 100., 8.], [128., 128., 120.]),
    ("focus inside, shrinking", [128., 128., 120.], [90., 100., 8.]),
    ("end radius 0", [128., 128., 120.], [100., 90., 0.]),
    ("focus on the rim", [64., 128., 0.], [160., 128., 96.]),
    ("focus on the rim, shrinking", [160., 128., 96.], [80., 128., 16.]),
    ("focus 1/64 px inside the rim", [64. + HAIR, 128., 0.], [160., 128., 96.]),
    ("focus 1/64 px outside the rim", [64. - HAIR, 128., 0.], [160., 128., 96.]),
    ("cone", [60., 80., 10.], [190., 170., 60.]),
    ("cone, shrinking", [190., 170., 60.], [60., 80., 10.]),
    ("cone from a point", [40., 60., 0.], [190., 170., 60.]),
    ("strip", [60., 80., 40.], [190., 170., 40.]),
    ("almost a strip", [60., 80., 40.], [190., 170., 40.0005]),
    ("radius 10,000", [-9900., 128., 9920.], [-9880., 140., 10_120.]),
];

const OTHER_GEOMETRIES: [(&str, Geometry); 5] = [
    ("linear, level", Geometry::Linear { start: [0., 60.3], end: [0., 171.] }),
    ("linear, nearly upright", Geometry::Linear { start: [70.2, 100.], end: [201., 102.] }),
    ("linear, slanted", Geometry::Linear { start: [60., 80.], end: [170., 165.] }),
    ("sweep, a whole turn", Geometry::Sweep { center: [120.3, 131.6], start: 0., end: TAU }),
    ("sweep, a part", Geometry::Sweep { center: [100., 110.], start: 0.5, end: 2.9 }),
];

/// Stops, and how they are laid along a geometry.
struct Ramp {
    name: &'static str,
    stops: &'static [(f64, Rgba)],
    extend: Extend,
    /// How many fit where the geometry has one. A power of two keeps a focus exactly on the rim.
    repeats: f64,
}

const RAMPS: [Ramp; 3] = [
    Ramp { name: "hard stops", stops: &HARD, extend: Extend::Pad, repeats: 1. },
    Ramp { name: "stripes", stops: &HARD, extend: Extend::Reflect, repeats: 8. },
    Ramp { name: "fine repeats", stops: &SMOOTH, extend: Extend::Repeat, repeats: 64. },
];

pub fn smooth() -> Vec<Case> {
    geometries()
        .map(|(name, geometry)| page(name, SIDE, Gradient::padded(geometry, SMOOTH), Allowance::Smooth))
        .collect()
}

/// They share a row for each ramp and each kind of gradient.
pub fn abrupt() -> Vec<Case> {
    let mut cases = Vec::new();
    for ramp in RAMPS {
        for (name, geometry) in geometries() {
            let geometry = shortened(shrunk(geometry), ramp.repeats);
            let gradient = Gradient { geometry, stops: ramp.stops.into(), extend: ramp.extend };
            let case = page(&format!("{}: {name}", ramp.name), SIDE / SHRINK, gradient, Allowance::Abrupt);
            cases.push(case.in_row(&format!("{}, {}", ramp.name, kind(geometry))));
        }
    }
    cases
}

fn geometries() -> impl Iterator<Item = (&'static str, Geometry)> {
    let conical = GEOMETRIES.map(|(name, start, end)| (name, Geometry::Conical { start, end }));
    OTHER_GEOMETRIES.into_iter().chain(conical)
}

fn page(name: &str, side: u16, gradient: Gradient, allowance: fn(Gradient) -> Allowance) -> Case {
    let drawing = Drawing::square(side, [Shape::fill(whole_page(side), Paint::Gradient(gradient.clone()))]);
    Case::new(Workload::seeded(name, 0, move |_| drawing.clone())).allowed(allowance(gradient))
}

fn kind(geometry: Geometry) -> &'static str {
    match geometry {
        Geometry::Linear { .. } => "linear",
        Geometry::Conical { .. } => "conical",
        Geometry::Sweep { .. } => "sweep",
    }
}

fn shrunk(geometry: Geometry) -> Geometry {
    let shrink = |length: f64| length / f64::from(SHRINK);
    match geometry {
        Geometry::Linear { start, end } => {
            Geometry::Linear { start: start.map(shrink), end: end.map(shrink) }
        }
        Geometry::Conical { start, end } => {
            Geometry::Conical { start: start.map(shrink), end: end.map(shrink) }
        }
        Geometry::Sweep { center, start, end } => Geometry::Sweep { center: center.map(shrink), start, end },
    }
}

/// The same lines, circles or rays, with t growing `factor` times as fast.
fn shortened(geometry: Geometry, factor: f64) -> Geometry {
    let nearer = |start: f64, end: f64| start + (end - start) / factor;
    match geometry {
        Geometry::Linear { start, end } => {
            Geometry::Linear { start, end: [0, 1].map(|i| nearer(start[i], end[i])) }
        }
        Geometry::Conical { start, end } => {
            Geometry::Conical { start, end: [0, 1, 2].map(|i| nearer(start[i], end[i])) }
        }
        Geometry::Sweep { center, start, end } => Geometry::Sweep { center, start, end: nearer(start, end) },
    }
}
