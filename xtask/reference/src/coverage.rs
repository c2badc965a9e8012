//! Areas from spans that are exact in x, on many lines in each row of pixels.

use crate::{pen, union};
use drawing::Pen;
use std::ops::Range;
use truecurve::spans::SpanPath;
use truecurve::{Affine, BezPath, Fill, Shape};

/// This leaves an error of 1/8 level at a horizontal edge, and far less at any other.
const SAMPLES: u32 = 1024;

/// The share of each pixel that a shape covers.
pub struct Coverage {
    width: usize,
    areas: Vec<f64>,
}

impl Coverage {
    /// Of a path filled by `rule`.
    pub fn of_fill(path: &BezPath, rule: Fill, size: (usize, usize)) -> Self {
        let (spans, bounds) = (SpanPath::new(path).expect("the path is finite"), path.bounding_box());
        let mut coverage = Self::empty(size);
        for row in cells(bounds.y0..bounds.y1, size.1) {
            coverage.sample_row(row, |y| spans.spans(y, rule));
        }
        coverage
    }

    /// Of the area that a pen sweeps along a path, under a transform.
    pub fn of_stroke(path: &BezPath, pen: Pen, transform: Affine, size: (usize, usize)) -> Self {
        let mut coverage = Self::empty(size);
        union::cover(&pen::sweep(path, pen, transform), &mut coverage);
        coverage
    }

    /// From 0 to 1, row after row.
    pub fn areas(&self) -> &[f64] {
        &self.areas
    }

    fn empty((width, height): (usize, usize)) -> Self {
        Self { width, areas: vec![0.; width * height] }
    }

    pub(crate) fn size(&self) -> (usize, usize) {
        (self.width, self.areas.len() / self.width)
    }

    /// `spans` gives the spans on a line, which must not overlap. Returns the row's areas.
    pub(crate) fn sample_row<S: IntoIterator<Item = Range<f64>>>(
        &mut self,
        row: usize,
        mut spans: impl FnMut(f64) -> S,
    ) -> &mut [f64] {
        // How the area changes from each pixel to the next.
        let mut steps = vec![0.; self.width + 2];
        for sample in 0..SAMPLES {
            for span in spans(row as f64 + (f64::from(sample) + 0.5) / f64::from(SAMPLES)) {
                for (x, sign) in [(span.start, 1.), (span.end, -1.)] {
                    let x = x.clamp(0., self.width as f64);
                    let (column, within) = (x as usize, x - (x as usize) as f64);
                    steps[column] += sign * (1. - within);
                    steps[column + 1] += sign * within;
                }
            }
        }
        let (areas, mut sum) = (&mut self.areas[row * self.width..][..self.width], 0.);
        for (area, step) in areas.iter_mut().zip(steps) {
            sum += step;
            *area = sum / f64::from(SAMPLES);
        }
        areas
    }
}

/// Which of `count` rows or columns a range touches.
pub(crate) fn cells(range: Range<f64>, count: usize) -> Range<usize> {
    let end = (range.end.ceil() as usize).min(count);
    (range.start as usize).min(end)..end
}
