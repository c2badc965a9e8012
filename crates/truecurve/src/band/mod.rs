//! Draws a picture in bands of sixteen rows.
//!
//! [`bins`] sorts edges into bands. For each band, [`cover`] works out coverage from front to back and
//! drops what is hidden. Then, tile by tile, [`shared`] settles the pixels that have edges of several shapes,
//! unless edges are blended. The tile is painted from back to front while it sits in the cache, and is written to
//! the target once.

pub(crate) mod bins;
mod command;
mod cover;
mod front;
mod pixel_box;
mod shared;
mod slab;
mod sums;
mod upright;
mod window;

pub(crate) use pixel_box::PixelBox;
pub(crate) use slab::Slab;

use crate::Error;
use crate::blend::Surface;
use crate::paint::Job;
use crate::simd::{Column, ROWS, TILE, dispatch_few};
use crate::target::rows::{Rows, Stage};
use crate::work::Meter;
use bins::Action;
use command::Command;
use cover::{Cover, Covered};
use fearless_simd::{Simd, dispatch};
use front::Front;
use kurbo::Point;
use shared::SharedPixels;
use window::Window;

/// One thread's buffers for drawing bands.
#[derive(Default)]
pub(crate) struct Painter {
    cover: Cover,
    front: Front,
    shared: SharedPixels,
    /// The target's, and one for each open group.
    surfaces: Vec<Surface>,
    scratch: Vec<Column>,
    stage: Stage,
    meter: Meter,
}

impl Painter {
    pub fn draw_band(&mut self, slab: &Slab<'_>, band: usize, rows: &mut Rows<'_>) -> Result<(), Error> {
        slab.for_each_window(
            band,
            rows.width,
            |window| dispatch!(slab.level, simd => self.draw_window(simd, slab, &window, rows)),
        )?;
        self.meter.flush(slab.options)
    }

    /// The steps that painting a band's tiles will take. Nothing is painted.
    pub fn count_band(&mut self, slab: &Slab<'_>, band: usize, width: usize) -> Result<u64, Error> {
        let mut steps = 0;
        slab.for_each_window(band, width, |window| {
            // With exact edges, hiding does not wait for anything to be painted.
            let window = Window { has_exact_edges: true, keeps_moments: false, ..window };
            self.cover.start(&window);
            // No pixel is settled, so nothing would read the fragments.
            self.cover.cells.start_fragments(false);
            let covered = dispatch_few!(slab.level, simd => self.cover.run(simd, &window, &mut self.meter))?;
            if let Covered::TooMuch = covered {
                return Ok(false);
            }
            let commands = self.cover.commands[window.tiles].iter().flatten();
            steps += commands.map(|command| command.steps() as u64).sum::<u64>();
            Ok(true)
        })?;
        Ok(steps)
    }

    #[inline(always)]
    fn draw_window<S: Simd>(
        &mut self,
        simd: S,
        slab: &Slab<'_>,
        window: &Window<'_>,
        rows: &mut Rows<'_>,
    ) -> Result<bool, Error> {
        self.cover.start(window);
        self.front.clear();
        self.shared.start();
        if self.surfaces.is_empty() {
            self.surfaces.reserve_exact(1);
            self.surfaces.push(Surface::new());
        }
        loop {
            let is_last = match self.cover.run(simd, window, &mut self.meter)? {
                Covered::All => true,
                Covered::Sheet => false,
                Covered::TooMuch => return Ok(false),
            };
            for tile in window.tiles.clone() {
                let commands = self.cover.commands[tile].len();
                let is_untouched = slab.keep && slab.background[3] == 0. && self.front.of(tile).is_none();
                if commands == 0 && (is_untouched || !is_last) {
                    continue;
                }
                if commands > 1024 || !is_last {
                    slab.options.keep_going()?;
                }
                self.meter
                    .add_painting(self.cover.commands[tile].iter().map(Command::steps).sum(), slab.options)?;
                if is_last && self.repeats_last_tile(slab, window, tile) {
                    rows.repeat(simd, &self.surfaces[0], tile * TILE, &mut self.stage);
                    continue;
                }
                self.surfaces[0].clear(simd, if is_last { slab.background } else { [0.; 4] });
                if is_last && slab.keep {
                    rows.read(simd, &mut self.surfaces[0], tile * TILE);
                }
                self.settle_shared_pixels(simd, slab, window, tile, is_last)?;
                self.paint_tile(simd, slab, window.band, tile);
                let surface = &mut self.surfaces[0];
                self.shared.patch(surface);
                if !is_last {
                    self.cover.hide(tile, self.front.back_with(simd, tile, surface));
                    continue;
                }
                if let Some(front) = self.front.of(tile) {
                    surface.cover_with(simd, front);
                }
                rows.write(simd, surface, tile * TILE, &mut self.stage);
            }
            if is_last {
                break;
            }
        }
        rows.flush(simd, &mut self.stage);
        Ok(true)
    }

    /// Whether the tile before this one came out as one colour, and this one is sure to as well. Most of a drawing's
    /// tiles are in such runs of background or of a wide fill.
    #[inline(always)]
    fn repeats_last_tile(&self, slab: &Slab<'_>, window: &Window<'_>, tile: usize) -> bool {
        let is_all_on_surface = !slab.keep && self.front.is_empty();
        if tile == window.tiles.start || !is_all_on_surface || !self.surfaces[0].is_one_color() {
            return false;
        }
        let before = &self.cover.commands[tile - 1];
        let own = &self.cover.commands[tile];
        let is_shaded =
            |command: &Command| matches!(command.step(slab.bins, window.band).action, Action::Shade(_));
        before.len() == own.len()
            && before.iter().zip(own).all(|(one, other)| one.fills_like(other) && !is_shaded(one))
    }

    /// This is the one step that blended edges leave out.
    #[inline(always)]
    fn settle_shared_pixels<S: Simd>(
        &mut self,
        simd: S,
        slab: &Slab<'_>,
        window: &Window<'_>,
        tile: usize,
        is_last_sheet: bool,
    ) -> Result<(), Error> {
        let Cover { commands, alphas, cells, traces, .. } = &mut self.cover;
        if !window.has_exact_edges {
            if !slab.options.is_inexact() && (!is_last_sheet || shared::has_shared_columns(&commands[tile])) {
                slab.options.note_inexact();
            }
            return Ok(());
        }
        let mut band = shared::Band {
            bins: slab.bins,
            number: window.band,
            width: window.width,
            commands,
            alphas,
            fragments: &cells.fragments,
            traces,
            sums_translucency: slab.sums_translucency,
            level: slab.level,
            options: slab.options,
        };
        self.shared.settle(simd, &mut band, tile..window.tiles.end, &mut self.meter)?;
        self.shared.find_centroids(&band, tile);
        self.shared.repaint(&band, tile, &self.surfaces[0], &mut self.meter)
    }

    /// A layer is drawn on the next surface up. A clip is drawn in place, and the next surface up keeps
    /// what was there along its edge.
    #[inline(always)]
    fn paint_tile<S: Simd>(&mut self, simd: S, slab: &Slab<'_>, band: usize, tile: usize) {
        let alphas = &self.cover.alphas.columns[..];
        // Indices into the surfaces: the one that is drawn on, and that of the innermost group.
        let mut current = 0;
        let mut top = 0;
        for (number, command) in self.cover.commands[tile].iter().enumerate().rev() {
            let bins = &slab.bins[command.bins as usize];
            let step = command.step(slab.bins, band);
            let coverage = &command.coverage;
            match step.action {
                Action::Fill(color) => {
                    self.surfaces[current].fill(simd, color, coverage, command.hidden, alphas)
                }
                Action::Shade(shade) => {
                    self.scratch.resize(TILE, Column::default());
                    let corner = Point::new((tile * TILE) as f64, (band * ROWS) as f64);
                    let surface = &mut self.surfaces[current];
                    let scratch = &mut self.scratch.as_chunks_mut().0[0];
                    let offsets = self.shared.offsets(number);
                    bins.palette.shade(
                        simd,
                        shade,
                        Job { corner, coverage, alphas, offsets, surface, scratch },
                    );
                }
                Action::BeginClip | Action::BeginLayer => {
                    top += 1;
                    if self.surfaces.len() == top {
                        self.surfaces.push(Surface::new());
                    }
                    let (below, new) = self.surfaces.split_at_mut(top);
                    new[0].clear(simd, [0.; 4]);
                    new[0].parent = current;
                    match step.action {
                        Action::BeginClip => new[0].copy_from(simd, &below[current], coverage.partial),
                        _ => current = top,
                    }
                }
                Action::EndClip(_) | Action::EndLayer(_) => {
                    let (below, ended) = self.surfaces.split_at_mut(top);
                    current = ended[0].parent;
                    top -= 1;
                    if let Action::EndLayer(merge) = step.action {
                        let rows = Column(std::array::from_fn(|row| f32::from(command.rows >> row & 1)));
                        below[current].merge(simd, &ended[0], merge, coverage.full, &rows);
                    } else {
                        below[current].restore(simd, &ended[0], coverage, alphas);
                    }
                }
            }
        }
    }
}
