//! Chains together the [fragments](crate::coverage::fragments) that each sharer has in its pixel.
//!
//! Level edges leave no fragments, so their steps are missing. That shows, as the fragments then do not add up to
//! the coverage. The steps that [`sides`] finds from the whole row are then added as level fragments.

use super::links::{Destination, END, Heads, Links};
use super::roster::{Roster, Run, SharerId};
use super::sides::{self, Sides};
use super::sieve::Sieve;
use super::view::Band;
use crate::Error;
use crate::band::command::BOXED;
use crate::coverage::ONE;
use crate::coverage::fragments::{Fragment, Step};
use crate::simd::{Bits, ROWS, TILE};
use crate::work::Meter;
use fearless_simd::i32x16;
use fearless_simd::prelude::*;

/// Ends a chain of runs.
const NO_RUN: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Chains {
    links: Links,
    /// For each column of the band.
    destinations: Vec<Destination>,
    /// The traces that have runs. For each trace, its last run, and for each run, the one before.
    traces: Vec<u32>,
    last_runs: Vec<u32>,
    earlier_runs: Vec<u32>,
    sides: Sides,
    missing: Vec<Step>,
}

impl Chains {
    pub fn forget_sides(&mut self) {
        self.sides.clear();
    }

    #[inline(always)]
    pub fn fragments(&self, id: SharerId) -> impl Iterator<Item = &Fragment> {
        let mut at = self.first_link(id);
        std::iter::from_fn(
            #[inline(always)]
            move || {
                let fragment = (at != END).then_some(self.fragment(at))?;
                at = self.link_after(at);
                Some(fragment)
            },
        )
    }

    #[inline(always)]
    pub fn first_link(&self, id: SharerId) -> u32 {
        self.links.heads[id.edged()].links[id.row()]
    }

    #[inline(always)]
    pub fn link_after(&self, link: u32) -> u32 {
        self.links.nexts[link as usize]
    }

    #[inline(always)]
    pub fn fragment(&self, link: u32) -> &Fragment {
        &self.links.fragments[link as usize]
    }

    /// Whether a sharer holds the points that are left of all its fragments, and above their steps.
    #[inline(always)]
    pub fn starts_inside(&self, id: SharerId) -> bool {
        (self.links.heads[id.edged()].unexplained[id.row()] + ONE / 2) & ONE != 0
    }

    #[inline(never)]
    pub fn link<S: Simd>(
        &mut self,
        simd: S,
        band: &mut Band<'_>,
        roster: &Roster,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        simd.vectorize(
            #[inline(always)]
            || {
                self.start(simd, band, roster);
                let mut steps = 0;
                for number in 0..self.traces.len() {
                    steps += self.link_trace(simd, band, roster, self.traces[number] as usize);
                }
                meter.add_painting(steps, band.options)?;
                self.add_missing_steps(simd, band, roster, meter)
            },
        )
    }

    #[inline(always)]
    fn start<S: Simd>(&mut self, simd: S, band: &Band<'_>, roster: &Roster) {
        self.destinations.resize(band.width, Destination::default());
        self.last_runs.resize(self.last_runs.len().max(band.traces.len()), NO_RUN);
        self.traces.clear();
        self.earlier_runs.clear();
        self.links.used = END as usize + 1;
        self.links.reserve(0);
        self.links.heads.resize(self.links.heads.len().max(roster.used), Heads::default());
        for (heads, edged) in self.links.heads.iter_mut().zip(&roster.edged[..roster.used]).skip(1) {
            heads.links = [END; ROWS];
            let units = band.alphas.columns[edged.index as usize].load(simd).mul_add(ONE as f32, 0.5);
            units.to_int::<i32x16<S>>().store_array(&mut heads.unexplained);
        }
        self.earlier_runs.resize(roster.runs.len(), NO_RUN);
        for (number, run) in roster.runs.iter().enumerate() {
            if run.trace == BOXED {
                self.link_box(band, roster, run);
                continue;
            }
            self.earlier_runs[number] =
                std::mem::replace(&mut self.last_runs[run.trace as usize], number as u32);
            if self.earlier_runs[number] == NO_RUN {
                self.traces.push(run.trace);
            }
        }
    }

    /// A box has no fragments until they are asked for. Its two upright sides are all that it needs.
    #[inline(always)]
    fn link_box(&mut self, band: &Band<'_>, roster: &Roster, run: &Run) {
        let Some(first) = roster.edged[run.edged.start as usize..run.edged.end as usize].first() else {
            return;
        };
        let command = &band.commands[first.column as usize / TILE][first.owner.command as usize];
        let Some(area) = command.entry(band.bins, band.number).upright_box() else { return };
        let units = |pixels: f32| (pixels * ONE as f32) as i32;
        for number in run.edged.clone() {
            let edged = &roster.edged[number as usize];
            let slice = area.slice(edged.column as i32);
            for row in Bits(edged.rows.into()) {
                let id = SharerId::new(number, row);
                let heights = [slice.top, slice.bottom].map(|y| (units(y) - row as i32 * ONE).clamp(0, ONE));
                let starts_inside = slice.left == 0. && heights == [0, ONE];
                self.links.heads[id.edged()].unexplained[row] = if starts_inside { ONE } else { 0 };
                if !starts_inside {
                    self.links.add(id, Fragment::upright(units(slice.left), heights, 1));
                }
                if slice.right < 1. {
                    self.links.add(id, Fragment::upright(units(slice.right), heights, -1));
                }
            }
        }
    }

    /// Returns the steps of work that it took.
    #[inline(always)]
    fn link_trace<S: Simd>(&mut self, simd: S, band: &Band<'_>, roster: &Roster, number: usize) -> usize {
        let last_run = std::mem::replace(&mut self.last_runs[number], NO_RUN);
        let trace = &band.traces[number];
        let sieve = self.open_destinations::<S>(roster, last_run);
        let mut steps = 0;
        for (list, edges) in band.fragments.iter().zip(&trace.edges) {
            let range = list.of_edges(edges);
            steps += 2 * range.len();
            self.links.add_all(simd, list, range, trace.shift, &sieve, &self.destinations);
        }
        self.close_destinations(roster, last_run);
        steps
    }

    /// Opens the columns of a run, and of those before it. Returns a sieve for their pixels.
    #[inline(always)]
    fn open_destinations<S: Simd>(&mut self, roster: &Roster, mut at: u32) -> Sieve {
        let mut sieve = Sieve::new();
        while let Some(run) = roster.runs.get(at as usize) {
            for (number, edged) in run.edged.clone().zip(&roster.edged[run.edged.start as usize..]) {
                self.destinations[edged.column as usize] = Destination { edged: number, rows: edged.rows };
                sieve.add::<S>(edged.column, edged.rows);
            }
            at = self.earlier_runs[at as usize];
        }
        sieve
    }

    #[inline(always)]
    fn close_destinations(&mut self, roster: &Roster, mut at: u32) {
        while let Some(run) = roster.runs.get(at as usize) {
            for edged in &roster.edged[run.edged.start as usize..run.edged.end as usize] {
                self.destinations[edged.column as usize] = Destination::default();
            }
            at = self.earlier_runs[at as usize];
        }
    }

    #[inline(always)]
    fn add_missing_steps<S: Simd>(
        &mut self,
        simd: S,
        band: &mut Band<'_>,
        roster: &Roster,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        for run in roster.runs.iter().filter(|run| run.trace != BOXED) {
            for number in run.edged.clone() {
                let edged = &roster.edged[number as usize];
                // The constant should be a whole number of pixels, but for the rounding of some heights.
                let constants = i32x16::load_array_ref(simd, &self.links.heads[number as usize].unexplained);
                let incomplete =
                    ((constants + 2) & (ONE - 1)).simd_gt(4).to_bitmask() & u64::from(edged.rows);
                for row in Bits(incomplete) {
                    let place = edged.column as usize * ROWS + row;
                    let trace = &mut band.traces[run.trace as usize];
                    let steps = self.sides.find(simd, trace, place, band.fragments, &mut self.missing);
                    self.complete(SharerId::new(number, row));
                    meter.add_painting(steps, band.options)?;
                }
            }
        }
        Ok(())
    }

    /// Gives a sharer those of the steps in `self.missing` that it lacks, and undoes those that it should not have.
    #[inline(always)]
    fn complete(&mut self, id: SharerId) {
        let mut missing = std::mem::take(&mut self.missing);
        for step in self.fragments(id).map(Fragment::step) {
            sides::add(&mut missing, Step { change: -step.change, ..step });
        }
        for step in &missing {
            for _ in 0..step.change.abs() {
                self.links.add_step(id, Step { change: step.change.signum(), ..*step });
            }
        }
        self.missing = missing;
    }
}
