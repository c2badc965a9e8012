//! Two vectors that go through the same sums side by side.
//!
//! Solving for a pixel is one long chain of dependent steps, and a processor waits through most of it. With
//! two chains in flight, the second is nearly free.

use crate::simd::{permute, previous, rough_sqrt};
use fearless_simd::prelude::*;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Not, Sub};

/// Mostly the two halves of one long vector, but also x and y, or a top and a bottom.
#[derive(Clone, Copy)]
pub(super) struct Twin<S: Simd>(pub S::f32s, pub S::f32s);

/// The outcome of comparing twins.
#[derive(Clone, Copy)]
pub(super) struct TwinMask<S: Simd>(pub S::mask32s, pub S::mask32s);

/// A twin, or one number for all its lanes.
pub(super) trait Operand<S: Simd>: Copy {
    fn like(self, other: Twin<S>) -> Twin<S>;
}

impl<S: Simd> Operand<S> for Twin<S> {
    #[inline(always)]
    fn like(self, _: Twin<S>) -> Twin<S> {
        self
    }
}

impl<S: Simd> Operand<S> for f32 {
    #[inline(always)]
    fn like(self, other: Twin<S>) -> Twin<S> {
        other.filled(self)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd, T: Operand<S>> $operator<T> for Twin<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                let other = other.like(self);
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

macro_rules! methods {
    ($($method:ident($($operand:ident),*) -> $output:ident;)*) => {$(
        #[inline(always)]
        pub fn $method(self $(, $operand: impl Operand<S>)*) -> $output<S> {
            $(let $operand = $operand.like(self);)*
            $output(self.0.$method($($operand.0),*), self.1.$method($($operand.1),*))
        }
    )*};
}

impl<S: Simd> Twin<S> {
    methods! {
        abs() -> Twin;
        floor() -> Twin;
        round_ties_even() -> Twin;
        min(other) -> Twin;
        max(other) -> Twin;
        mul_add(factor, term) -> Twin;
        mul_sub(factor, term) -> Twin;
        simd_eq(other) -> TwinMask;
        simd_lt(other) -> TwinMask;
        simd_le(other) -> TwinMask;
        simd_gt(other) -> TwinMask;
    }

    #[inline(always)]
    pub fn both(values: S::f32s) -> Self {
        Self(values, values)
    }

    #[inline(always)]
    pub fn splat(simd: S, value: f32) -> Self {
        Self::both(S::f32s::splat(simd, value))
    }

    /// Another twin, with `value` in every lane.
    #[inline(always)]
    pub fn filled(self, value: f32) -> Self {
        Self::splat(self.0.token(), value)
    }

    #[inline(always)]
    pub fn halves(self) -> [S::f32s; 2] {
        [self.0, self.1]
    }

    #[inline(always)]
    pub fn clamp(self, least: impl Operand<S>, most: impl Operand<S>) -> Self {
        self.max(least).min(most)
    }

    /// Good to 12 bits, and much sooner than a division. NEON's estimate has only 8, so others divide.
    #[inline(always)]
    pub fn rough_recip(self) -> Self {
        if cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
            Self(self.0.approximate_recip(), self.1.approximate_recip())
        } else {
            Self(self.0.recip(), self.1.recip())
        }
    }

    #[inline(always)]
    pub fn rough_sqrt(self) -> Self {
        Self(rough_sqrt(self.0.token(), self.0), rough_sqrt(self.0.token(), self.1))
    }

    /// The lanes of `table` that `lanes` name.
    #[inline(always)]
    pub fn look_up(table: S::f32s, lanes: [S::i32s; 2]) -> Self {
        Self(permute(table.token(), table, lanes[0]), permute(table.token(), table, lanes[1]))
    }

    /// Moved up one lane, as one long vector, with the last lane of `before` coming in.
    #[inline(always)]
    pub fn previous(self, before: Self) -> Self {
        Self(previous::<S>(before.1, self.0), previous::<S>(self.0, self.1))
    }
}

impl<S: Simd> TwinMask<S> {
    #[inline(always)]
    pub fn both(mask: S::mask32s) -> Self {
        Self(mask, mask)
    }

    #[inline(always)]
    pub fn select(self, yes: impl Operand<S>, no: Twin<S>) -> Twin<S> {
        let yes = yes.like(no);
        Twin(self.0.select(yes.0, no.0), self.1.select(yes.1, no.1))
    }

    #[inline(always)]
    pub fn any_true(self) -> bool {
        (self.0 | self.1).any_true()
    }
}

impl<S: Simd> BitAnd for TwinMask<S> {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0, self.1 & other.1)
    }
}

impl<S: Simd> BitOr for TwinMask<S> {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0, self.1 | other.1)
    }
}

impl<S: Simd> Not for TwinMask<S> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0, !self.1)
    }
}
