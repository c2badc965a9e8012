//! Puts colours onto a tile of pixels.
//!
//! A tile is premultiplied f32, so a thousand translucent shapes round no more than one does, and 8-bit,
//! 16-bit and float targets all come from the same pixels.

pub(crate) mod coverage;
mod modes;

use crate::scene::layer::MaskKind;
use crate::simd::{Bits, Column, TILE, lerp};
use coverage::{Alphas, Coverage};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use peniko::{BlendMode, Compose, Mix};

/// Red, green, blue and alpha for each row of a column.
pub(crate) type Colors<S> = [f32x16<S>; 4];

/// How a finished layer acts on the surface under it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Merge {
    Blend(BlendMode, f32),
    Mask(MaskKind),
}

impl Merge {
    /// Whether it changes what is under the layer even where the layer is empty.
    pub fn acts_everywhere(self) -> bool {
        use Compose::{Clear, Copy, DestAtop, DestIn, SrcIn, SrcOut};
        match self {
            Self::Blend(mode, _) => matches!(mode.compose, Clear | Copy | SrcIn | DestIn | SrcOut | DestAtop),
            Self::Mask(_) => true,
        }
    }

    /// Whether the result is affine in the layer, and in what is under it. Then the mean of the results is the
    /// result of the mean.
    pub fn is_affine(self) -> bool {
        match self {
            Self::Blend(mode, _) => {
                matches!(mode.mix, Mix::Normal | Mix::Multiply | Mix::Screen | Mix::Exclusion)
                    && !matches!(mode.compose, Compose::Plus | Compose::PlusLighter)
            }
            Self::Mask(_) => true,
        }
    }

    /// What `layer` makes of `backdrop`.
    #[inline(always)]
    pub fn apply<S: Simd>(self, layer: Colors<S>, backdrop: Colors<S>) -> Colors<S> {
        let simd = layer[0].token();
        match self {
            Self::Blend(_, opacity) if self.is_source_over() => {
                over(layer, backdrop, f32x16::splat(simd, opacity))
            }
            Self::Blend(mode, opacity) => {
                modes::blend(scale(layer, f32x16::splat(simd, opacity)), backdrop, mode)
            }
            Self::Mask(MaskKind::Alpha) => scale(backdrop, layer[3]),
            Self::Mask(MaskKind::Luminance) => {
                scale(backdrop, layer[0].mul_add(0.2125, layer[1].mul_add(0.7154, layer[2] * 0.0721)))
            }
        }
    }

    pub fn is_source_over(self) -> bool {
        matches!(self, Self::Blend(BlendMode { mix: Mix::Normal, compose: Compose::SrcOver }, _))
    }
}

/// The pixels of a tile. Columns that nothing has told apart share one plain colour, and cost nothing.
#[derive(Clone)]
pub(crate) struct Surface {
    /// The last holds the plain colour.
    columns: [[Column; 4]; TILE + 1],
    /// The columns that have pixels of their own.
    pub own: u64,
    /// For the surface of a group, the index of the one that was being drawn on when it began.
    pub parent: usize,
}

impl Surface {
    pub fn new() -> Self {
        Self { columns: [[Column::default(); 4]; TILE + 1], own: 0, parent: 0 }
    }

    #[inline(always)]
    pub fn clear<S: Simd>(&mut self, simd: S, color: [f32; 4]) {
        self.own = 0;
        self.store(TILE, splat(simd, color));
    }

    #[inline(always)]
    pub fn plain<S: Simd>(&self, simd: S) -> Colors<S> {
        self.load(simd, TILE)
    }

    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S, column: usize) -> Colors<S> {
        self.load(simd, std::hint::select_unpredictable(self.own >> column & 1 != 0, column % TILE, TILE))
    }

    #[inline(always)]
    pub fn pixel(&self, column: usize, row: usize) -> [f32; 4] {
        self.columns[if self.own >> column & 1 != 0 { column } else { TILE }]
            .each_ref()
            .map(|channel| channel.0[row])
    }

    #[inline]
    pub fn set_pixel(&mut self, column: usize, row: usize, color: [f32; 4]) {
        if self.own >> column & 1 == 0 {
            self.columns[column] = self.columns[TILE];
            self.mark(1 << column);
        }
        for (channel, value) in self.columns[column].iter_mut().zip(color) {
            channel.0[row] = value;
        }
    }

    /// Takes effect once the column is [`mark`](Self::mark)ed.
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, column: usize, colors: Colors<S>) {
        self.store(column % TILE, colors);
    }

    /// Source over, for a column that is then [`mark`](Self::mark)ed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn blend<S: Simd>(&mut self, column: usize, source: Colors<S>, coverage: f32x16<S>) {
        self.set(column, over(source, self.get(coverage.token(), column), coverage));
    }

    #[inline(always)]
    pub fn mark(&mut self, columns: u64) {
        self.own |= columns;
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, index: usize) -> Colors<S> {
        from_columns(simd, &self.columns[index])
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, index: usize, colors: Colors<S>) {
        self.columns[index] = to_columns(colors);
    }

    /// Paints one colour. What becomes of the `hidden` columns does not matter.
    #[inline(always)]
    pub fn fill<S: Simd>(
        &mut self,
        simd: S,
        color: [f32; 4],
        coverage: &Coverage,
        hidden: u64,
        alphas: &Alphas,
    ) {
        let (source, whole) = (splat(simd, color), f32x16::splat(simd, 1.));
        for column in Bits(coverage.partial) {
            self.blend(column, source, coverage.partial_at(simd, column, alphas));
        }
        self.mark(coverage.partial);
        let mut full = coverage.full;
        if full == 0 {
            return;
        }
        if self.own | hidden | full == !0 {
            self.store(TILE, over(source, self.plain(simd), whole));
            if color[3] >= 1. {
                self.own &= !full;
            }
            full &= self.own;
        }
        for column in Bits(full) {
            self.blend(column, source, whole);
        }
        self.mark(full);
    }

    #[inline(always)]
    pub fn copy_from<S: Simd>(&mut self, simd: S, other: &Self, columns: u64) {
        for column in Bits(columns) {
            self.set(column, other.get(simd, column));
        }
        self.mark(columns);
    }

    /// Puts all of `front` over it.
    #[inline(always)]
    pub fn cover_with<S: Simd>(&mut self, simd: S, front: &Self) {
        let (columns, whole) = (self.own | front.own, f32x16::splat(simd, 1.));
        for column in Bits(columns) {
            self.blend(column, front.get(simd, column), whole);
        }
        self.store(TILE, over(front.plain(simd), self.plain(simd), whole));
        self.mark(columns);
    }

    /// Ends a clip: along its edge, goes back toward the pixels from `before` it.
    #[inline(always)]
    pub fn restore<S: Simd>(&mut self, simd: S, before: &Self, clip: &Coverage, alphas: &Alphas) {
        for column in Bits(clip.partial) {
            let (mut colors, inside) = (before.get(simd, column), clip.partial_at(simd, column, alphas));
            for (color, drawn) in colors.iter_mut().zip(self.get(simd, column)) {
                *color = lerp(*color, drawn, inside);
            }
            self.set(column, colors);
        }
        self.mark(clip.partial);
    }

    /// Merges `layer` into the given columns, in the rows where `rows` is 1 and not 0.
    #[inline(never)]
    pub fn merge<S: Simd>(&mut self, simd: S, layer: &Self, merge: Merge, mut columns: u64, rows: &Column) {
        simd.vectorize(
            #[inline(always)]
            || {
                if !merge.acts_everywhere() && layer.plain(simd)[3][0] == 0. {
                    columns &= layer.own;
                }
                let rows = rows.load(simd);
                for column in Bits(columns) {
                    let mut backdrop = self.get(simd, column);
                    let merged = merge.apply(layer.get(simd, column), backdrop);
                    for (color, merged) in backdrop.iter_mut().zip(merged) {
                        *color = lerp(*color, merged, rows);
                    }
                    self.set(column, backdrop);
                }
                self.mark(columns);
            },
        );
    }
}

#[inline(always)]
pub(crate) fn from_columns<S: Simd>(simd: S, [red, green, blue, alpha]: &[Column; 4]) -> Colors<S> {
    [red.load(simd), green.load(simd), blue.load(simd), alpha.load(simd)]
}

#[inline(always)]
pub(crate) fn to_columns<S: Simd>([red, green, blue, alpha]: Colors<S>) -> [Column; 4] {
    [Column(red.to_array()), Column(green.to_array()), Column(blue.to_array()), Column(alpha.to_array())]
}

#[inline(always)]
pub(crate) fn splat<S: Simd>(simd: S, [red, green, blue, alpha]: [f32; 4]) -> Colors<S> {
    [
        f32x16::splat(simd, red),
        f32x16::splat(simd, green),
        f32x16::splat(simd, blue),
        f32x16::splat(simd, alpha),
    ]
}

#[inline(always)]
fn scale<S: Simd>([red, green, blue, alpha]: Colors<S>, by: f32x16<S>) -> Colors<S> {
    [red * by, green * by, blue * by, alpha * by]
}

#[inline(always)]
pub(crate) fn over<S: Simd>(source: Colors<S>, mut backdrop: Colors<S>, coverage: f32x16<S>) -> Colors<S> {
    for (under, color) in backdrop.iter_mut().zip(source) {
        *under = under.mul_add(-source[3], color).mul_add(coverage, *under);
    }
    backdrop
}
