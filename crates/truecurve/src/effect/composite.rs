//! The Porter-Duff operators, and a flood.

use super::ALPHA;
use super::area::{EVERYWHERE, join, meet};
use super::kernel::{Job, LANES, Pointwise, load};
use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use kurbo::Rect;
use peniko::Compose;

/// Puts the first input on the second.
pub(super) struct Composite(pub Compose);

/// The share of one input that is kept: `base` plus `per_alpha` times the other input's alpha.
#[derive(Clone, Copy, PartialEq)]
struct Share {
    base: f32,
    per_alpha: f32,
}

const NONE: Share = Share { base: 0., per_alpha: 0. };
const ALL: Share = Share { base: 1., per_alpha: 0. };
const INSIDE: Share = Share { base: 0., per_alpha: 1. };
const OUTSIDE: Share = Share { base: 1., per_alpha: -1. };

impl Composite {
    fn shares(&self) -> [Share; 2] {
        match self.0 {
            Compose::Clear => [NONE, NONE],
            Compose::Copy => [ALL, NONE],
            Compose::Dest => [NONE, ALL],
            Compose::SrcOver => [ALL, OUTSIDE],
            Compose::DestOver => [OUTSIDE, ALL],
            Compose::SrcIn => [INSIDE, NONE],
            Compose::DestIn => [NONE, INSIDE],
            Compose::SrcOut => [OUTSIDE, NONE],
            Compose::DestOut => [NONE, OUTSIDE],
            Compose::SrcAtop => [INSIDE, OUTSIDE],
            Compose::DestAtop => [OUTSIDE, INSIDE],
            Compose::Xor => [OUTSIDE, OUTSIDE],
            Compose::Plus | Compose::PlusLighter => [ALL, ALL],
        }
    }
}

impl Pointwise for Composite {
    fn support(&self, inputs: &[Rect]) -> Rect {
        let kept = |share: Share, own: Rect, other: Rect| match share {
            NONE => Rect::ZERO,
            INSIDE => meet(own, other),
            _ => own,
        };
        let [of_top, of_bottom] = self.shares();
        join(kept(of_top, inputs[0], inputs[1]), kept(of_bottom, inputs[1], inputs[0]))
    }

    fn makes_color(&self) -> bool {
        false
    }

    fn cost(&self) -> f64 {
        0.2
    }

    fn row(&self, mut job: Job<'_>) {
        let [top, bottom] = job.inputs.map(|input| input.row(job.x, job.y));
        let [of_top, of_bottom] = self.shares();
        dispatch!(job.vectors.0, simd => for at in (0..job.width).step_by(LANES) {
            let top_share = load(simd, bottom[ALPHA], at).mul_add(of_top.per_alpha, of_top.base);
            let bottom_share = load(simd, top[ALPHA], at).mul_add(of_bottom.per_alpha, of_bottom.base);
            for plane in job.planes() {
                let under = load(simd, bottom[plane], at) * bottom_share;
                job.store(plane, at, load(simd, top[plane], at).mul_add(top_share, under).max(0.).min(1.));
            }
        });
    }
}

/// Black with this alpha, everywhere.
pub(super) struct Flood(pub f32);

impl Pointwise for Flood {
    fn support(&self, _: &[Rect]) -> Rect {
        if self.0 > 0. { EVERYWHERE } else { Rect::ZERO }
    }

    fn makes_color(&self) -> bool {
        false
    }

    fn cost(&self) -> f64 {
        0.1
    }

    fn row(&self, job: Job<'_>) {
        job.out[ALPHA].fill(self.0);
    }
}
