//! `feComposite` with the operator `arithmetic`.

use super::block::{each, load, min, store, unit};
use truecurve::Rect;
use truecurve::effect::area::{EVERYWHERE, join, meet};
use truecurve::effect::{ALPHA, BLOCK, Job, Pointwise};

/// The factors of the product, the first input, the second, and 1.
pub(in crate::filter) struct Arithmetic(pub [f32; 4]);

impl Pointwise for Arithmetic {
    fn support(&self, inputs: &[Rect]) -> Rect {
        let terms = [meet(inputs[0], inputs[1]), inputs[0], inputs[1], EVERYWHERE];
        terms
            .into_iter()
            .zip(self.0)
            .filter(|&(_, factor)| factor > 0.)
            .fold(Rect::ZERO, |all, (term, _)| join(all, term))
    }

    fn makes_color(&self) -> bool {
        self.0[3] > 0.
    }

    fn row(&self, job: Job<'_>) {
        let [first, second] = job.inputs.map(|input| input.row(job.x, job.y));
        let [of_both, of_first, of_second, constant] = self.0;
        let planes = job.planes();
        job.vectors.run(
            #[inline(always)]
            || {
                for at in (0..job.width).step_by(BLOCK) {
                    // Alpha comes first, since no colour may be more than it.
                    let mut most = [1.; BLOCK];
                    for plane in planes.clone().rev() {
                        let a = load(first[plane], at);
                        let b = load(second[plane], at);
                        let sum = |i: usize| (of_both * b[i] + of_first) * a[i] + of_second * b[i] + constant;
                        let result = each(|i| min(unit(sum(i)), most[i]));
                        store(job.out[plane], at, result);
                        if plane == ALPHA {
                            most = result;
                        }
                    }
                }
            },
        );
    }
}
