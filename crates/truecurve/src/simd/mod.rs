//! What the kernels share: the choice of instruction set, and lane moves that `fearless_simd` lacks.
//!
//! A kernel only gets its instruction set if it is inlined into the dispatch. So all that it calls is
//! `#[inline(always)]`, and it has plain loops where `map` with a closure would read better. The largest kernels
//! are left out of line in debug builds, where each inlined copy would keep a stack frame of its own.

mod bits;
mod lanes;
mod level;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use bits::{Bits, has, low_bits};
pub(crate) use lanes::{fields, permute, previous, rough_inverse_sqrt, rough_sqrt, transpose, transposed};
#[cfg(test)]
pub(crate) use level::at_every_level;
pub(crate) use level::{dispatch_few, dispatch_wide, pick};

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u8x64, u32x16};

/// Rows in a band. A vector holds one column of a band, so sums along a row need no shuffles.
pub(crate) const ROWS: usize = 16;

/// Columns in a tile: one for each bit of a mask, and few enough that a tile stays in the fastest cache.
pub(crate) const TILE: usize = 64;

/// One value for each row of a band.
#[derive(Debug, Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Column(pub [f32; ROWS]);

impl Column {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, value: f32x16<S>) {
        value.store_array(&mut self.0);
    }
}

/// A set of a tile's columns, with the leftmost in the lowest bit. [`Bits`] goes through them.
pub(crate) type ColumnMask = u64;

/// Adding one of these to a small number of either sign leaves it, rounded, in the low bits of the float.
pub(crate) const F32_ROUNDER: f32 = 1.5 * (1 << 23) as f32;
pub(crate) const F64_ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// 2⁶⁴ over the golden ratio. Its multiples are spread as evenly as any can be, which suits hashes and sample points.
pub(crate) const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// Each lane's own number.
pub(crate) const COUNTING: [f32; 16] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];

/// [`COUNTING`], at the processor's own width.
#[inline(always)]
pub(crate) fn counting<S: Simd>(simd: S) -> S::f32s {
    S::f32s::from_slice(simd, &COUNTING[..S::f32s::LEN])
}

/// Unlike `f32::max`, this makes no allowance for NaN, and is one instruction.
#[inline(always)]
pub(crate) fn larger(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

#[inline(always)]
pub(crate) fn smaller(one: f32, other: f32) -> f32 {
    if one < other { one } else { other }
}

/// The point `share` of the way from `from` to `to`.
#[inline(always)]
pub(crate) fn lerp<S: Simd>(from: f32x16<S>, to: f32x16<S>, share: f32x16<S>) -> f32x16<S> {
    (to - from).mul_add(share, from)
}

/// The first sixteen, each with its first byte lowest. Any that are missing are clear.
#[inline(always)]
pub(crate) fn sixteen_pixels<S: Simd>(simd: S, pixels: &[[u8; 4]]) -> u32x16<S> {
    let bytes = match pixels.first_chunk::<ROWS>() {
        Some(all) => u8x64::from_slice(simd, all.as_flattened()),
        None => u8x64::from_slice(simd, padded(pixels).as_flattened()),
    };
    little_endian(bytes.bitcast())
}

/// Sixteen items from fewer. Out of line, or the compiler would make one call of `memcpy` of this and the usual case.
#[cold]
#[inline(never)]
pub(crate) fn padded<T: Copy + Default>(items: &[T]) -> [T; ROWS] {
    std::array::from_fn(|index| items.get(index).copied().unwrap_or_default())
}

/// Swaps the bytes of each lane where the processor would not have the lowest first.
#[inline(always)]
pub(crate) fn little_endian<S: Simd>(words: u32x16<S>) -> u32x16<S> {
    if cfg!(target_endian = "big") { words.swap_bytes() } else { words }
}

/// The four bytes of each lane, lowest first, as numbers from 0 to 255.
#[inline(always)]
pub(crate) fn unpack<S: Simd>(packed: u32x16<S>) -> [f32x16<S>; 4] {
    let mut channels = [f32x16::splat(packed.token(), 0.); 4];
    for (byte, channel) in channels.iter_mut().enumerate() {
        *channel = ((packed >> (8 * byte as u32)) & 255).cast_signed().to_float();
    }
    channels
}
