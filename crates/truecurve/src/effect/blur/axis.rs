//! The weights of a blur along one axis.

use crate::effect::kernel::LANES;
use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::Range;

/// Weights are cut off at this many deviations, which leaves out 7e-5 of them on each side.
const CUTOFF: f64 = 3.8;
/// The deviation is at least this many strides. Aliasing is then 2 exp(-pi^2 1.25^2 / 2) = 9e-4.
const DEVIATION_IN_STRIDES: f64 = 1.25;
/// With a shorter stride, one pass over every pixel is quicker than two over fewer.
const SHORTEST_STRIDE: f64 = 3.;
/// A narrower Gaussian cannot carry a move by a fraction of a pixel: it would snap to whole ones.
const NARROWEST_TO_MOVE: f64 = 0.5;

/// Sample `i` is the sum of `weights` times the input's pixels from `i * stride + first`. With a stride of
/// one, the samples are the result. Otherwise a second Gaussian spreads them back over the pixels.
pub(super) struct Axis {
    pub stride: i32,
    pub first: i32,
    pub weights: Vec<f32>,
    /// The deviation of the second Gaussian, in strides.
    spread: f64,
}

impl Axis {
    /// A blur that also moves its input by `shift`, which is less than a pixel.
    pub fn new(deviation: f64, shift: f64) -> Self {
        let stride = (deviation / DEVIATION_IN_STRIDES).floor();
        if stride >= SHORTEST_STRIDE {
            let half = deviation * FRAC_1_SQRT_2;
            Self { stride: stride as i32, spread: half / stride, ..Self::direct(half, shift) }
        } else if deviation >= NARROWEST_TO_MOVE || shift == 0. {
            Self::direct(deviation, shift)
        } else {
            Self::direct(deviation, 0.).interpolated(shift)
        }
    }

    /// Each pixel weighs as much as the part of the Gaussian that lies over it.
    fn direct(deviation: f64, shift: f64) -> Self {
        let reach = CUTOFF * deviation;
        let first = (-shift - reach).round();
        let count = ((-shift + reach).round() - first) as usize + 1;
        let before = |tap: usize| normal_distribution((first + tap as f64 - 0.5 + shift) / deviation);
        let edges: Vec<f64> = (0..=count).map(before).collect();
        let total = edges[count] - edges[0];
        let weights = edges.windows(2).map(|pair| ((pair[1] - pair[0]) / total) as f32).collect();
        Self { stride: 1, first: first as i32, weights, spread: 0. }
    }

    fn interpolated(self, shift: f64) -> Self {
        let start = (-shift).floor();
        let fraction = (-shift - start) as f32;
        let mut weights = vec![0.; self.weights.len() + 1];
        for (tap, weight) in self.weights.iter().enumerate() {
            weights[tap] += weight * (1. - fraction);
            weights[tap + 1] += weight * fraction;
        }
        Self { first: self.first + start as i32, weights, ..self }
    }

    pub fn is_identity(&self) -> bool {
        self.first == 0 && self.weights.len() == 1
    }

    /// The pixels that these samples are made from.
    pub fn pixels_read(&self, samples: Range<f64>) -> Range<f64> {
        let start = |sample: f64| sample * f64::from(self.stride) + f64::from(self.first);
        start(samples.start)..start(samples.end - 1.) + self.weights.len() as f64
    }

    /// The samples that these pixels go into.
    pub fn samples_reached(&self, pixels: Range<f64>) -> Range<f64> {
        let starting_at = |pixel: f64| (pixel - f64::from(self.first)) / f64::from(self.stride);
        starting_at(pixels.start - self.weights.len() as f64).floor() + 1.
            ..starting_at(pixels.end - 1.).floor() + 1.
    }

    /// The samples that a pixel is made from, counted from the last one that is not after it.
    pub fn spread_taps(&self) -> Range<i32> {
        let reach = (CUTOFF * self.spread).floor() as i32;
        if self.stride == 1 { 0..1 } else { -reach..reach + 2 }
    }

    /// The samples that these pixels of the result are made from.
    pub fn samples_read(&self, pixels: Range<f64>) -> Range<f64> {
        let taps = self.spread_taps();
        let sample = |pixel: f64| (pixel / f64::from(self.stride)).floor();
        sample(pixels.start) + f64::from(taps.start)..sample(pixels.end - 1.) + f64::from(taps.end)
    }

    /// The pixels of the result that these samples go into.
    pub fn pixels_reached(&self, samples: Range<f64>) -> Range<f64> {
        let taps = self.spread_taps();
        let stride = f64::from(self.stride);
        (samples.start + f64::from(1 - taps.end)) * stride..(samples.end - f64::from(taps.start)) * stride
    }

    /// The weights of [`spread_taps`](Self::spread_taps), for a pixel that is `phase` past its sample.
    pub fn spread_weights(&self, phase: i32) -> Vec<f32> {
        let place = phase as f32 / self.stride as f32;
        let gaussian = |tap: i32| (-0.5 * ((tap as f32 - place) / self.spread as f32).powi(2)).exp();
        let mut weights: Vec<f32> = self.spread_taps().map(gaussian).collect();
        let total: f32 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
        weights
    }

    /// Those weights for every phase, as [`enlarge`](super::sums::enlarge) takes them.
    pub fn spread_table(&self) -> Vec<f32> {
        let padded = (self.stride as usize).next_multiple_of(LANES);
        let mut table = vec![0.; self.spread_taps().len() * padded];
        for phase in 0..self.stride {
            for (tap, weight) in self.spread_weights(phase).into_iter().enumerate() {
                table[tap * padded + phase as usize] = weight;
            }
        }
        table
    }
}

/// The share of a Gaussian that lies before `deviations`, within 1e-7: Abramowitz and Stegun, 26.2.17.
fn normal_distribution(deviations: f64) -> f64 {
    const TERMS: [f64; 5] = [1.330_274_429, -1.821_255_978, 1.781_477_937, -0.356_563_782, 0.319_381_530];
    let t = 1. / (1. + 0.231_641_9 * deviations.abs());
    let density = (-0.5 * deviations * deviations).exp() / std::f64::consts::TAU.sqrt();
    let tail = density * TERMS.iter().fold(0., |sum, term| (sum + term) * t);
    if deviations < 0. { tail } else { 1. - tail }
}
