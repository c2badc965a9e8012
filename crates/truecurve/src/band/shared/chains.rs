//! Chains together the [fragments](crate::coverage::fragments) that each sharer has in its pixel.
//!
//! Level edges leave no fragments, so their steps are missing. That shows, as the fragments then do not add up to
//! the coverage. The steps that [`sides`] finds from the whole row are then added as level fragments.

use super::roster::{Roster, SharerId};
use super::sides::{self, Sides};
use super::view::Band;
use crate::Error;
use crate::coverage::ONE;
use crate::coverage::fragments::{Fragment, FragmentList, Step};
use crate::simd::{Bits, ROWS, dispatch_few};
use crate::work::Meter;
use fearless_simd::prelude::*;
use fearless_simd::{Level, i32x16};
use std::ops::Range;

/// Ends a chain of links, and a chain of runs.
const END: u32 = u32::MAX;

/// The chains of one column of edges.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C, align(64))]
struct Heads {
    links: [u32; ROWS],
    /// The units of coverage that the fragments do not account for. That is the shape's constant.
    unexplained: [i32; ROWS],
}

/// Where the fragments that an area has in a column go. By default that is the roster's unused first entry.
#[derive(Debug, Clone, Copy, Default)]
struct Destination {
    edged: u32,
    rows: u32,
}

#[derive(Default)]
struct Links {
    /// These only grow. There are heads for each of the roster's columns of edges.
    heads: Vec<Heads>,
    fragments: Vec<Fragment>,
    nexts: Vec<u32>,
    used: usize,
}

#[derive(Default)]
pub(super) struct Chains {
    links: Links,
    /// For each column of the band. One more takes the fragments outside the picture.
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
        let mut at = self.links.heads[id.edged()].links[id.row()] as usize;
        std::iter::from_fn(
            #[inline(always)]
            move || {
                let fragment = self.links.fragments.get(at)?;
                at = self.links.nexts[at] as usize;
                Some(fragment)
            },
        )
    }

    /// Whether a sharer holds the points that are left of all its fragments, and above their steps.
    #[inline(always)]
    pub fn starts_inside(&self, id: SharerId) -> bool {
        (self.links.heads[id.edged()].unexplained[id.row()] + ONE / 2) & ONE != 0
    }

    #[inline(never)]
    pub fn link(
        &mut self,
        level: Level,
        band: &mut Band<'_>,
        roster: &Roster,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        dispatch_few!(level, simd => {
            self.start(simd, band, roster);
            let mut steps = 0;
            for number in 0..self.traces.len() {
                steps += self.link_trace(band, roster, self.traces[number] as usize);
            }
            meter.add_painting(steps, band.options)?;
            self.add_missing_steps(simd, band, roster, meter)
        })
    }

    #[inline(always)]
    fn start<S: Simd>(&mut self, simd: S, band: &Band<'_>, roster: &Roster) {
        self.destinations.resize(band.width + 1, Destination::default());
        self.last_runs.resize(self.last_runs.len().max(band.traces.len()), END);
        self.traces.clear();
        self.earlier_runs.clear();
        for (number, run) in (0..).zip(&roster.runs) {
            let earlier = std::mem::replace(&mut self.last_runs[run.trace as usize], number);
            self.earlier_runs.push(earlier);
            if earlier == END {
                self.traces.push(run.trace);
            }
        }
        self.links.used = 0;
        self.links.heads.resize(self.links.heads.len().max(roster.used), Heads::default());
        for (heads, edged) in self.links.heads.iter_mut().zip(&roster.edged[..roster.used]).skip(1) {
            heads.links = [END; ROWS];
            let units = band.alphas.columns[edged.index as usize].load(simd).mul_add(ONE as f32, 0.5);
            units.to_int::<i32x16<S>>().store_array(&mut heads.unexplained);
        }
    }

    /// Returns the steps of work that it took.
    #[inline(always)]
    fn link_trace(&mut self, band: &Band<'_>, roster: &Roster, number: usize) -> usize {
        let last_run = std::mem::replace(&mut self.last_runs[number], END);
        self.set_destinations(roster, last_run, true);
        let trace = &band.traces[number];
        let mut steps = 0;
        for (list, edges) in band.fragments.iter().zip(&trace.edges) {
            let range = list.of_edges(edges);
            steps += 2 * range.len();
            self.links.add_all(list, range, trace.shift, &self.destinations);
        }
        self.set_destinations(roster, last_run, false);
        steps
    }

    /// Opens or closes the columns of a run, and of those before it.
    #[inline(always)]
    fn set_destinations(&mut self, roster: &Roster, mut at: u32, is_open: bool) {
        while let Some(run) = roster.runs.get(at as usize) {
            for (number, edged) in run.edged.clone().zip(&roster.edged[run.edged.start as usize..]) {
                let open = Destination { edged: number, rows: edged.rows };
                self.destinations[edged.column as usize] =
                    if is_open { open } else { Destination::default() };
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
        for run in &roster.runs {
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

impl Links {
    #[inline(always)]
    fn reserve(&mut self, more: usize) {
        if self.nexts.len() < self.used + more {
            self.nexts.resize(2 * (self.used + more), END);
            self.fragments.resize(2 * (self.used + more), Fragment::default());
        }
    }

    /// Adds those of an area's fragments that have a destination. Its cells are `shift` past its places.
    #[inline(always)]
    fn add_all(
        &mut self,
        list: &FragmentList,
        range: Range<usize>,
        shift: i32,
        destinations: &[Destination],
    ) {
        self.reserve(range.len());
        let Some(outside) = destinations.len().checked_sub(1) else { return };
        // As slices, these stay in registers.
        let all_heads = &mut self.heads[..];
        let nexts = &mut self.nexts[..];
        let fragments = &mut self.fragments[..nexts.len()];
        let mut used = self.used;
        let sources = list.fragments[range.clone()].iter().zip(&list.areas[range.clone()]);
        for ((fragment, area), cell) in sources.zip(&list.places[range]) {
            let place = (cell - shift) as u32 as usize;
            let row = place % ROWS;
            let destination = destinations[(place / ROWS).min(outside)];
            // A row that is not wanted is written too, and never read, as a branch here could not be guessed.
            let heads = &mut all_heads[destination.edged as usize];
            heads.unexplained[row] = heads.unexplained[row].wrapping_sub(*area);
            nexts[used] = std::mem::replace(&mut heads.links[row], used as u32);
            fragments[used] = *fragment;
            used += (destination.rows >> row & 1) as usize;
        }
        self.used = used;
    }

    #[inline(always)]
    fn add_step(&mut self, id: SharerId, step: Step) {
        self.reserve(1);
        let heads = &mut self.heads[id.edged()];
        heads.unexplained[id.row()] -= step.area();
        self.nexts[self.used] = std::mem::replace(&mut heads.links[id.row()], self.used as u32);
        self.fragments[self.used] = Fragment::of_step(step);
        self.used += 1;
    }
}
