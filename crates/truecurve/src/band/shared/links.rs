//! Finds the fragments that lie in a pixel.
//!
//! Each pixel of the band has a linked list. An area's fragments are added to the lists when it is first seen
//! to share a pixel, so areas that share none cost nothing.

use crate::band::command::Trace;
use crate::coverage::fragments::FragmentList;
use crate::simd::ROWS;

/// Ends a list. The first link is never used.
const END: u32 = 0;

#[derive(Debug, Clone, Copy, Default)]
struct Link {
    next: u32,
    trace: u32,
    fragment: FragmentId,
}

/// One of the band's fragments: twice its index in its list, and one more for a curve.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct FragmentId(u32);

impl FragmentId {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize / 2
    }

    #[inline(always)]
    pub fn is_curve(self) -> bool {
        self.0 % 2 == 1
    }
}

#[derive(Default)]
pub(super) struct Links {
    /// For each pixel, column by column. One more takes the fragments that are outside the picture.
    heads: Vec<u32>,
    pixels: usize,
    /// Only grows: the first `used` are in use.
    links: Vec<Link>,
    used: usize,
}

impl Links {
    pub fn reset(&mut self, width: usize) {
        self.pixels = width * ROWS;
        self.heads.clear();
        self.used = 1;
    }

    #[inline(always)]
    pub fn link(&mut self, trace: u32, traces: &mut [Trace], fragments: &[FragmentList; 2]) {
        if !traces[trace as usize].is_linked {
            self.link_anew(trace, &mut traces[trace as usize], fragments);
        }
    }

    #[inline(never)]
    fn link_anew(&mut self, number: u32, trace: &mut Trace, fragments: &[FragmentList; 2]) {
        trace.is_linked = true;
        self.heads.resize(self.pixels + 1, END);
        for (kind, (range, list)) in trace.fragments.iter_mut().zip(fragments).enumerate() {
            // The areas of a batch have their cells in the order that they were solved in.
            let batch = &list.places[range.start as usize..range.end as usize];
            let before = batch.partition_point(|&place| place < trace.places.start);
            let count = batch[before..].partition_point(|&place| place < trace.places.end);
            let first = range.start + before as u32;
            *range = first..first + count as u32;

            if self.links.len() < self.used + count {
                self.links.resize(2 * (self.used + count), Link::default());
            }
            let links = &mut self.links[self.used..][..count];
            for (offset, (link, place)) in (0..).zip(links.iter_mut().zip(&batch[before..])) {
                let head = &mut self.heads[((place - trace.shift) as usize).min(self.pixels)];
                *link = Link {
                    next: *head,
                    trace: number,
                    fragment: FragmentId(2 * (first + offset) + kind as u32),
                };
                *head = self.used as u32 + offset;
            }
            self.used += count;
        }
    }

    /// The fragments in a pixel, each with the number of its area's trace.
    #[inline(always)]
    pub fn all_in(&self, place: usize) -> impl Iterator<Item = (u32, FragmentId)> {
        let mut at = self.heads[place];
        std::iter::from_fn(
            #[inline(always)]
            move || {
                let link = self.links.get(at as usize).filter(|_| at != END)?;
                at = link.next;
                Some((link.trace, link.fragment))
            },
        )
    }

    /// Tells each area with fragments in a pixel where they start. They follow each other in its list.
    #[inline(always)]
    pub fn find_starts(&self, place: usize, traces: &mut [Trace]) {
        let mut at = self.heads[place];
        let mut last_trace = u32::MAX;
        while at != END {
            let link = self.links[at as usize];
            let trace = &mut traces[link.trace as usize];
            trace.first_link = if link.trace == last_trace { trace.first_link } else { at };
            trace.found_in = place as u32;
            last_trace = link.trace;
            at = link.next;
        }
    }

    /// An area's fragments in the pixel that [`find_starts`](Self::find_starts) was last given.
    #[inline(always)]
    pub fn fragments(
        &self,
        number: u32,
        trace: &Trace,
        place: usize,
    ) -> impl Iterator<Item = FragmentId> + use<'_> {
        let mut at = if trace.found_in == place as u32 { trace.first_link } else { END };
        std::iter::from_fn(
            #[inline(always)]
            move || {
                let link = self.links.get(at as usize).filter(|link| at != END && link.trace == number)?;
                at = link.next;
                Some(link.fragment)
            },
        )
    }
}
