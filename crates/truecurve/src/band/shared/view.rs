//! What the work on shared pixels sees of a band.

use crate::RenderOptions;
use crate::band::bins::{Action, Bins};
use crate::band::command::{Command, Trace};
use crate::band::sums::AlphaStore;
use crate::coverage::fragments::FragmentList;
use crate::paint::Palette;
use crate::simd::{ROWS, TILE};
use fearless_simd::Level;
use kurbo::{Point, Vec2};

/// A band whose coverage is known, and that has yet to be painted.
pub(in crate::band) struct Band<'a> {
    pub bins: &'a [Bins],
    /// Its number in the slab, and its width in pixels.
    pub number: usize,
    pub width: usize,
    /// For each tile, from front to back.
    pub commands: &'a mut [Vec<Command>],
    pub alphas: &'a mut AlphaStore,
    pub fragments: &'a [FragmentList; 2],
    pub traces: &'a mut [Trace],
    /// Whether what is behind translucent shapes may be treated with less care.
    pub sums_translucency: bool,
    pub level: Level,
    pub options: &'a RenderOptions,
}

impl Band<'_> {
    #[inline(always)]
    pub(super) fn action(&self, command: &Command) -> Action {
        command.step(self.bins, self.number).action
    }

    #[inline(always)]
    pub(super) fn palette(&self, command: &Command) -> &Palette {
        &self.bins[command.bins as usize].palette
    }

    /// The alpha of a command's paint, at the centre of a pixel of the band.
    #[inline(never)]
    pub(super) fn alpha_at(&self, command: u32, column: usize, row: usize) -> f32 {
        let command = &self.commands[column / TILE][command as usize];
        let Action::Shade(shade) = self.action(command) else { return 1. };
        let corner = self.corner(0) + Vec2::new(column as f64, row as f64);
        self.palette(command).alpha_in_pixel(self.level, shade, corner)
    }

    /// A tile's top left corner in the slab.
    #[inline(always)]
    pub(super) fn corner(&self, tile: usize) -> Point {
        Point::new((tile * TILE) as f64, (self.number * ROWS) as f64)
    }
}

/// A pixel of a tile.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pixel {
    pub column: usize,
    pub row: usize,
}
