//! A picture beside the truth.

use super::case::is_crowded;
use crate::picture::Picture;
use reference::{Levels, Pixel, difference};
use std::fmt;

/// Less than this many levels is rounding in the reference.
const NOISE: f64 = 1e-3;

pub struct Measured {
    pub picture: Picture,
    /// For each pixel.
    pub errors: Vec<f64>,
    pub score: Score,
}

/// The errors of one picture or more.
#[derive(Clone, Copy, Default)]
pub struct Score {
    /// Leaving out the pixels that have edges of a crowd of shapes.
    pub worst: f64,
    pub worst_in_crowd: Option<f64>,
    sum: f64,
    /// The pixels that are wrong, or have an edge in them.
    soft_pixels: usize,
}

/// What a picture should be.
pub struct Expected<'a> {
    pub truth: &'a [Pixel],
    /// Which of a pixel's colours is the one to draw.
    pub levels: fn(&Pixel) -> Levels,
    /// For each pixel, the error that it may have. Those that may have any are not scored.
    pub allowances: &'a [f64],
}

impl Expected<'_> {
    pub fn measure(&self, picture: Picture) -> Measured {
        let error = |(drawn, truth)| difference(drawn, (self.levels)(truth));
        let errors: Vec<_> = picture.levels().zip(self.truth).map(error).collect();
        let mut score = Score::default();
        for ((&error, truth), allowance) in errors.iter().zip(self.truth).zip(self.allowances) {
            if allowance.is_finite() {
                score.add(error, truth);
            }
        }
        Measured { picture, errors, score }
    }

    /// Lists the `count` pixels that are furthest past their allowance. `None` if none is past it.
    pub fn faults(&self, measured: &Measured, count: usize) -> Option<String> {
        let excess = |index: usize| measured.errors[index] - self.allowances[index];
        let is_fault =
            |&index: &usize| excess(index) > 0. || self.truth[index].levels.iter().any(|v| v.is_nan());
        let mut faults: Vec<_> = (0..self.truth.len()).filter(is_fault).collect();
        faults.sort_by(|&a, &b| excess(b).total_cmp(&excess(a)));
        let lines: String = faults.iter().take(count).map(|&index| self.describe(measured, index)).collect();
        (!faults.is_empty()).then(|| format!("{} pixels are too far off{lines}", faults.len()))
    }

    fn describe(&self, measured: &Measured, index: usize) -> String {
        let Picture(pixmap) = &measured.picture;
        let width = pixmap.width() as usize;
        format!(
            "\n    ({}, {}): drawn {:?}, true {:.2?}, off by {:.2} of {} allowed, with edges of {} shapes",
            index % width,
            index / width,
            &pixmap.data()[4 * index..][..4],
            (self.levels)(&self.truth[index]),
            measured.errors[index],
            self.allowances[index],
            self.truth[index].shapes,
        )
    }
}

impl Score {
    fn add(&mut self, error: f64, truth: &Pixel) {
        let worst = if is_crowded(truth) { self.worst_in_crowd.get_or_insert(0.) } else { &mut self.worst };
        *worst = worst.max(error);
        self.sum += error;
        self.soft_pixels += usize::from(error > NOISE || truth.shapes > 0);
    }

    pub fn with(self, other: Self) -> Self {
        Self {
            worst: self.worst.max(other.worst),
            worst_in_crowd: self.worst_in_crowd.into_iter().chain(other.worst_in_crowd).reduce(f64::max),
            sum: self.sum + other.sum,
            soft_pixels: self.soft_pixels + other.soft_pixels,
        }
    }
}

/// The worst, then the worst in a crowd if there is any, then the mean.
impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1}", self.worst)?;
        if let Some(worst) = self.worst_in_crowd {
            write!(f, " / {worst:.1}")?;
        }
        write!(f, " ({:.2})", self.sum / self.soft_pixels.max(1) as f64)
    }
}
