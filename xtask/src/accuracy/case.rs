//! A drawing whose error is measured, and the error that each of its pixels is allowed.

use crate::workloads::Workload;
use drawing::Gradient;
use reference::{Pixel, difference, focus, gradient_color};
use truecurve::Point;

/// In 8-bit levels, as are the two below.
pub const PROMISE: f64 = 1.;
/// Where a gradient's mean is not its colour at the centre.
const IN_ABRUPT_GRADIENT: f64 = 2.;
const IN_CROWD: f64 = 4.;
/// A pixel with edges of more shapes than this may be sampled.
const CROWD: usize = 16;
/// Within this many pixels of a gradient's focus, nothing is promised.
const NEAR_FOCUS: f64 = 2.;
/// A gradient is smooth in a pixel if no point of it is this many levels from the centre.
const GENTLE: f64 = 8.;

pub struct Case {
    pub workload: Workload,
    /// Neighbouring cases with the same row are shown as one.
    pub row: String,
    pub allowance: Allowance,
    /// The name of its picture in the docs.
    pub plate: Option<&'static str>,
}

pub enum Allowance {
    /// This many levels, and more in a crowd.
    Levels(f64),
    /// For a page of this gradient, which is held to the promise wherever it is smooth.
    Smooth(Gradient),
    /// For a page of this gradient, which has hard stops or fine repeats.
    Abrupt(Gradient),
}

impl Case {
    pub fn new(workload: Workload) -> Self {
        Self { row: workload.name.clone(), workload, allowance: Allowance::Levels(PROMISE), plate: None }
    }

    pub fn in_row(self, row: &str) -> Self {
        Self { row: row.into(), ..self }
    }

    pub fn allowed(self, allowance: Allowance) -> Self {
        Self { allowance, ..self }
    }

    pub fn with_plate(self, name: &'static str) -> Self {
        Self { plate: Some(name), ..self }
    }
}

impl Allowance {
    /// For shapes whose gradients have hard stops, and no focus in the picture.
    pub const HARD_STOPS: Self = Self::Levels(IN_ABRUPT_GRADIENT);

    /// In levels, and infinite where nothing is promised.
    pub fn at(&self, center: Point, truth: &Pixel) -> f64 {
        match self {
            Self::Levels(_) if is_crowded(truth) => IN_CROWD,
            Self::Levels(levels) => *levels,
            Self::Smooth(gradient) | Self::Abrupt(gradient) if is_near_focus(gradient, center) => {
                f64::INFINITY
            }
            Self::Smooth(gradient) if is_gentle(gradient, center) => PROMISE,
            Self::Smooth(_) | Self::Abrupt(_) => IN_ABRUPT_GRADIENT,
        }
    }
}

pub fn is_crowded(truth: &Pixel) -> bool {
    truth.shapes > CROWD
}

fn is_near_focus(gradient: &Gradient, center: Point) -> bool {
    focus(gradient.geometry).is_some_and(|focus| focus.distance(center) <= NEAR_FOCUS)
}

fn is_gentle(gradient: &Gradient, center: Point) -> bool {
    let here = gradient_color(gradient, center);
    let corners = [(-0.5, -0.5), (0.5, -0.5), (-0.5, 0.5), (0.5, 0.5)];
    corners.into_iter().all(|corner| difference(gradient_color(gradient, center + corner), here) < GENTLE)
}
