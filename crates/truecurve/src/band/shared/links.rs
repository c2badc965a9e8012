//! The store behind [`chains`](super::chains): fragments, each with a link to the next of its sharer's.

use super::roster::SharerId;
use super::sieve::Sieve;
use crate::coverage::fragments::{Fragment, FragmentList, Step};
use crate::simd::{Bits, ROWS};
use fearless_simd::Simd;
use std::ops::Range;

/// Ends a chain of links. The fragment there has no area.
pub(super) const END: u32 = 0;

/// The chains of one column of edges.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C, align(64))]
pub(super) struct Heads {
    pub links: [u32; ROWS],
    /// The units of coverage that the fragments do not account for. That is the shape's constant.
    pub unexplained: [i32; ROWS],
}

/// Where the fragments that an area has in a column go. By default that is the roster's unused first entry.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Destination {
    pub edged: u32,
    pub rows: u32,
}

#[derive(Default)]
pub(super) struct Links {
    /// These only grow. There are heads for each of the roster's columns of edges.
    pub heads: Vec<Heads>,
    pub fragments: Vec<Fragment>,
    pub nexts: Vec<u32>,
    pub used: usize,
}

impl Links {
    #[inline(always)]
    pub fn reserve(&mut self, more: usize) {
        if self.nexts.len() < self.used + more {
            self.nexts.resize(2 * (self.used + more), END);
            self.fragments.resize(2 * (self.used + more), Fragment::default());
        }
    }

    /// Adds those of an area's fragments that have a destination. Its cells are `shift` past its places.
    #[inline(always)]
    pub fn add_all<S: Simd>(
        &mut self,
        simd: S,
        list: &FragmentList,
        range: Range<usize>,
        shift: i32,
        sieve: &Sieve,
        destinations: &[Destination],
    ) {
        self.reserve(range.len());
        // As slices, these stay in registers.
        let all_heads = &mut self.heads[..];
        let nexts = &mut self.nexts[..];
        let fragments = &mut self.fragments[..nexts.len()];
        let places = &list.places[..];
        let areas = &list.areas[..places.len()];
        let sources = &list.fragments[..places.len()];
        let mut used = self.used;
        for first in range.clone().step_by(Sieve::AT_ONCE) {
            for offset in Bits(sieve.sift(simd, &places[first..], range.end - first, shift)) {
                let place = (places[first + offset] - shift) as u32 as usize;
                let row = place % ROWS;
                let destination = destinations[place / ROWS];
                // A row that is not wanted is written too, and never read, as a branch here could not be guessed.
                let heads = &mut all_heads[destination.edged as usize];
                heads.unexplained[row] = heads.unexplained[row].wrapping_sub(areas[first + offset]);
                nexts[used] = std::mem::replace(&mut heads.links[row], used as u32);
                fragments[used] = sources[first + offset];
                used += (destination.rows >> row & 1) as usize;
            }
        }
        self.used = used;
    }

    #[inline(always)]
    pub fn add_step(&mut self, id: SharerId, step: Step) {
        self.heads[id.edged()].unexplained[id.row()] -= step.area();
        self.add(id, Fragment::of_step(step));
    }

    #[inline(always)]
    pub fn add(&mut self, id: SharerId, fragment: Fragment) {
        self.reserve(1);
        self.nexts[self.used] =
            std::mem::replace(&mut self.heads[id.edged()].links[id.row()], self.used as u32);
        self.fragments[self.used] = fragment;
        self.used += 1;
    }
}
