//! The textbook formula for a conical gradient, which the benchmark compares with Algorithm 1.
//!
//! It is built only with the feature `plain-quadratic-switch`. It takes the place of the kernel at the centres of
//! pixels, and all else stays as it is. It makes no promise of accuracy.

use super::exact::Exact;
use crate::RenderOptions;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering};

static IS_WANTED: AtomicBool = AtomicBool::new(false);

impl RenderOptions {
    /// Turns the textbook formula on or off, for every drawing that the process makes from now on.
    #[doc(hidden)]
    pub fn plain_quadratic(self, is_wanted: bool) -> Self {
        IS_WANTED.store(is_wanted, Ordering::Relaxed);
        self
    }
}

/// `a t² - 2 b t + c = 0`, in the gradient's unit space.
pub(super) struct PlainQuadratic {
    a: f32,
    distance: f32,
    b_at_origin: f32,
    radius_squared: f32,
    root_sign: f32,
}

impl PlainQuadratic {
    #[inline(always)]
    pub fn if_wanted(exact: Exact) -> Option<Self> {
        let Exact::Conical(quadratic) = exact else { return None };
        IS_WANTED.load(Ordering::Relaxed).then(|| Self {
            a: quadratic.a as f32,
            distance: quadratic.distance as f32,
            b_at_origin: (quadratic.radius * quadratic.growth) as f32,
            radius_squared: (quadratic.radius * quadratic.radius) as f32,
            root_sign: quadratic.root_sign() as f32,
        })
    }

    #[inline(always)]
    pub fn t<S: Simd>(&self, x: f32x16<S>, y: f32x16<S>) -> f32x16<S> {
        let b = x.mul_add(self.distance, self.b_at_origin);
        let c = x.mul_add(x, y.mul_sub(y, self.radius_squared));
        if self.a == 0. {
            c / (b + b).max(1e-20)
        } else {
            b.mul_sub(b, c * self.a).max(0.).sqrt().mul_add(self.root_sign, b) * (1. / self.a)
        }
    }
}
