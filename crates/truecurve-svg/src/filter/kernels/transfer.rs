//! `feComponentTransfer`.

use super::block::{Block, each, load, min, per_alpha, power, store, unit};
use truecurve::Rect;
use truecurve::effect::area::EVERYWHERE;
use truecurve::effect::{ALPHA, BLOCK, Job, Pointwise};

/// A table with no more values than this is quicker to sum, piece by piece, than to look things up in.
const LONGEST_SUMMED: usize = 12;
/// A value that is on a step takes the higher side, whichever way it was rounded.
const ROUNDING: f32 = 2e-6;

/// A function from one channel to itself.
pub(in crate::filter) enum Curve {
    Line(Line),
    /// At least two values at even distances, joined by lines.
    Table(Vec<f32>),
    /// The values of at least one step of even width.
    Steps(Vec<f32>),
    Gamma {
        amplitude: f32,
        exponent: f32,
        offset: f32,
    },
}

#[derive(Clone, Copy)]
pub(in crate::filter) struct Line {
    pub slope: f32,
    pub intercept: f32,
}

impl Curve {
    pub const IDENTITY: Self = Self::line(1., 0.);

    pub const fn line(slope: f32, intercept: f32) -> Self {
        Self::Line(Line { slope, intercept })
    }

    pub fn as_line(&self) -> Option<Line> {
        if let Self::Line(line) = self { Some(*line) } else { None }
    }

    fn lifts_zero(&self) -> bool {
        match self {
            Self::Line(line) => line.intercept > 0.,
            Self::Table(values) | Self::Steps(values) => values[0] > 0.,
            Self::Gamma { amplitude, exponent, offset } => amplitude * power(0., *exponent) + offset > 0.,
        }
    }

    #[inline(always)]
    fn apply(&self, x: Block) -> Block {
        match self {
            Self::Line(line) => each(|i| line.slope * x[i] + line.intercept),
            Self::Gamma { amplitude, exponent, offset } => {
                each(|i| amplitude * power(x[i], *exponent) + offset)
            }
            Self::Table(values) | Self::Steps(values) if values.len() > LONGEST_SUMMED => {
                self.look_up(values, x)
            }
            Self::Table(values) | Self::Steps(values) => {
                let is_table = matches!(self, Self::Table(_));
                let pieces = (values.len() - usize::from(is_table)) as f32;
                let mut sum = [values[0]; BLOCK];
                for (piece, ends) in values.windows(2).enumerate() {
                    let rise = ends[1] - ends[0];
                    let step = (piece + 1) as f32 / pieces - ROUNDING;
                    sum = match is_table {
                        true => each(|i| sum[i] + rise * unit(x[i] * pieces - piece as f32)),
                        false => each(|i| if x[i] >= step { ends[1] } else { sum[i] }),
                    };
                }
                sum
            }
        }
    }

    #[inline(never)]
    fn look_up(&self, values: &[f32], x: Block) -> Block {
        let last = values.len() - 1;
        if matches!(self, Self::Steps(_)) {
            return each(|i| values[(((x[i] + ROUNDING) * values.len() as f32) as u32 as usize).min(last)]);
        }
        each(|i| {
            let place = x[i] * last as f32;
            let piece = (place as u32).min(last as u32 - 1);
            let start = values[piece as usize];
            start + (values[piece as usize + 1] - start) * (place - piece as f32)
        })
    }
}

/// The curves of red, green, blue and alpha.
pub(in crate::filter) struct Transfer(pub [Curve; 4]);

impl Pointwise for Transfer {
    fn support(&self, inputs: &[Rect]) -> Rect {
        if self.0[ALPHA].lifts_zero() { EVERYWHERE } else { inputs[0] }
    }

    fn makes_color(&self) -> bool {
        self.0[..ALPHA].iter().any(Curve::lifts_zero)
    }

    fn cost(&self) -> f64 {
        1.5
    }

    fn row(&self, job: Job<'_>) {
        let input = job.inputs[0].row(job.x, job.y);
        let planes = job.planes();
        job.vectors.run(
            #[inline(always)]
            || {
                for at in (0..job.width).step_by(BLOCK) {
                    // Alpha comes first. It has no premultiplication to undo or redo.
                    let mut undo = [1.; BLOCK];
                    let mut redo = [1.; BLOCK];
                    for plane in planes.clone().rev() {
                        let stored = load(input[plane], at);
                        let changed = self.0[plane].apply(each(|i| min(stored[i] * undo[i], 1.)));
                        let result = each(|i| unit(changed[i]) * redo[i]);
                        store(job.out[plane], at, result);
                        if plane == ALPHA {
                            undo = each(|i| per_alpha(stored[i]));
                            redo = result;
                        }
                    }
                }
            },
        );
    }
}
