//! A gradient's `t` at the centres of a tile's pixels.

use super::Field;
use super::kernel::{self, Kernel, wrap, wrap_one};
use crate::simd::{Bits, COUNTING, Column, ColumnMask, TILE};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use kurbo::{Affine, Point, Vec2};
use peniko::Extend;

const TO_CENTRE: Vec2 = Vec2::new(0.5, 0.5);

/// Each column's number. Loading one is quicker than converting it.
const COLUMNS: [f32; TILE] = {
    let mut columns = [0.; TILE];
    let mut index = 0;
    while index < TILE {
        columns[index] = index as f32;
        index += 1;
    }
    columns
};

/// One coordinate of a kernel's space, at the centres of a tile.
struct Coordinate<S: Simd> {
    first_column: f32x16<S>,
    per_column: f32,
}

impl<S: Simd> Coordinate<S> {
    /// x and y. The first centre is mapped in `f64`, so only the steps within the tile round.
    #[inline(always)]
    fn both(simd: S, from_pixels: Affine, corner: Point) -> [Self; 2] {
        let first = from_pixels * (corner + TO_CENTRE);
        let [xx, yx, xy, yy, ..] = from_pixels.as_coeffs();
        let rows = f32x16::load_array(simd, COUNTING);
        [
            Self { first_column: rows.mul_add(xy as f32, first.x as f32), per_column: xx as f32 },
            Self { first_column: rows.mul_add(yy as f32, first.y as f32), per_column: yx as f32 },
        ]
    }

    #[inline(always)]
    fn at(&self, column: usize) -> f32x16<S> {
        f32x16::splat(self.first_column.token(), COLUMNS[column]).mul_add(self.per_column, self.first_column)
    }
}

/// Stores columns of `t`, kept within limits, and notes their extremes.
struct Writer<'a, S: Simd> {
    columns: &'a mut [Column; TILE],
    limits: [f32; 2],
    least: f32x16<S>,
    most: f32x16<S>,
}

impl<'a, S: Simd> Writer<'a, S> {
    #[inline(always)]
    fn new(simd: S, limits: [f32; 2], columns: &'a mut [Column; TILE]) -> Self {
        let [low, high] = limits;
        Self { columns, limits, least: f32x16::splat(simd, high), most: f32x16::splat(simd, low) }
    }

    #[inline(always)]
    fn put(&mut self, column: usize, t: f32x16<S>) {
        let [low, high] = self.limits;
        // The precise form turns NaN into the limit.
        let t = t.max_precise(low).min(high);
        self.least = self.least.min(t);
        self.most = self.most.max(t);
        self.columns[column].store(t);
    }
}

impl Field {
    /// Writes `t`, repeated or reflected and then kept in `range`, for the chosen columns of the tile at
    /// `corner`. Returns the least and the greatest.
    #[inline(never)]
    pub(in crate::paint) fn evaluate<S: Simd>(
        &self,
        simd: S,
        corner: Point,
        columns: ColumnMask,
        range: [f32; 2],
        out: &mut [Column; TILE],
    ) -> [f32; 2] {
        simd.vectorize(
            #[inline(always)]
            || {
                // Wrapping is a pass of its own, which keeps its branch out of the kernels.
                let wraps_after = self.extend != Extend::Pad && !self.needs_f64;
                let mut writer =
                    Writer::new(simd, if wraps_after { [f32::MIN, f32::MAX] } else { range }, out);
                if self.needs_f64 {
                    self.write_by_definition(simd, corner, columns, &mut writer);
                } else {
                    self.write_by_kernel(simd, corner, columns, &mut writer);
                }
                if wraps_after {
                    writer = Writer::new(simd, range, writer.columns);
                    for column in Bits(columns) {
                        writer.put(column, wrap(writer.columns[column].load(simd), self.extend));
                    }
                }
                [writer.least.reduce_min(), writer.most.reduce_max()]
            },
        )
    }

    #[inline(always)]
    fn write_by_kernel<S: Simd>(
        &self,
        simd: S,
        corner: Point,
        columns: ColumnMask,
        writer: &mut Writer<'_, S>,
    ) {
        #[cfg(feature = "plain-quadratic-switch")]
        if let Some(plain) = super::plain_quadratic::PlainQuadratic::if_wanted(self.exact) {
            let [x, y] = Coordinate::both(simd, self.to_unit, corner);
            for column in Bits(columns) {
                writer.put(column, plain.t(x.at(column), y.at(column)));
            }
            return;
        }
        let [xs, ys] = Coordinate::both(simd, self.to_kernel, corner);
        let Self { offset, scale, softening, .. } = *self;
        // Each kernel gets a loop of its own. A closure would not be sure to be inlined.
        macro_rules! each {
            (|$x:pat_param, $y:pat_param| $u:expr) => {
                for column in Bits(columns) {
                    let $x = xs.at(column);
                    let $y = ys.at(column);
                    writer.put(column, $u.mul_add(scale, offset));
                }
            };
        }
        match self.kernel {
            Kernel::Linear => each!(|x, _| x),
            Kernel::Inside { per_radius } => each!(|x, y| kernel::inside(x, y, per_radius, softening)),
            Kernel::Rim => each!(|x, y| kernel::rim(x, y)),
            Kernel::Outside { per_radius, root_sign } => {
                each!(|x, y| kernel::outside(x, y, per_radius, root_sign))
            }
            Kernel::Strip { radius_squared } => each!(|x, y| kernel::strip(x, y, radius_squared)),
            Kernel::Sweep => each!(|x, y| kernel::angle(x, y)),
        }
    }

    /// This wraps `t` too, before it is narrowed to `f32`.
    #[inline(always)]
    fn write_by_definition<S: Simd>(
        &self,
        simd: S,
        corner: Point,
        columns: ColumnMask,
        writer: &mut Writer<'_, S>,
    ) {
        let first = self.to_unit * (corner + TO_CENTRE);
        let [xx, yx, xy, yy, ..] = self.to_unit.as_coeffs();
        let Self { exact, extend, .. } = *self;
        for column in Bits(columns) {
            let values = exact.column(first + Vec2::new(xx, yx) * column as f64, Vec2::new(xy, yy));
            let mut wrapped = Column::default();
            for (wrapped, t) in wrapped.0.iter_mut().zip(values) {
                *wrapped = wrap_one(t, extend) as f32;
            }
            writer.put(column, wrapped.load(simd));
        }
    }
}
