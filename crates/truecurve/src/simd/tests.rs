//! Each move between lanes beside its plain form.

use super::{at_every_level, fields, permute, previous, rough_sqrt, transposed};
use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use std::array::from_fn;

#[inline(always)]
fn check_moves<S: Simd>(simd: S) {
    let count = S::f32s::LEN;
    let records: [[f32; 4]; 16] = from_fn(|record| from_fn(|field| (10 * record + field + 1) as f32));
    let [first, second, third, fourth] = fields::<S, S::f32s>(simd, &records);
    let order: [i32; 16] = from_fn(|lane| ((3 * lane + 1) % count) as i32);
    let permuted = permute(simd, first, S::i32s::from_slice(simd, &order[..count]));
    let moved_up = previous::<S>(second, first);
    let roots = rough_sqrt(simd, first);
    for lane in 0..count {
        assert_eq!([first[lane], second[lane], third[lane], fourth[lane]], records[lane]);
        assert_eq!(permuted[lane], first[order[lane] as usize]);
        assert_eq!(moved_up[lane], if lane == 0 { second[count - 1] } else { first[lane - 1] });
        assert!((roots[lane] / first[lane].sqrt() - 1.).abs() < 1. / 2048.);
    }
    let columns = from_fn(|column| u32x16::load_array(simd, from_fn(|row| (100 * column + row) as u32)));
    for (row, values) in transposed(simd, columns).iter().enumerate() {
        assert_eq!(values.to_array(), from_fn(|column| (100 * column + row) as u32));
    }
}

#[test]
fn lanes_move_as_they_should_at_every_level() {
    at_every_level!(simd => check_moves(simd));
}
