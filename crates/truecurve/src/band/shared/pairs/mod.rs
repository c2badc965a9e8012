//! Finds the covariance of each pair of shapes in the pixels that have few: by how much their overlap exceeds the
//! product of their areas.
//!
//! That is the sum of the covariances of their fragments, each with its step, so every pair of fragments gets a
//! vector lane, whatever pixel it is from. A constant added to either shape does not change it, and most of what
//! the chords get wrong cancels.

mod kernel;

use super::chains::Chains;
use super::chords::MOST_CHORDS;
use super::few::PAIRS_OF_THREE;
use super::links::END;
use super::roster::{Roster, SharerId};
use crate::coverage::fragments::Fragment;
use crate::simd::{Bits, low_bits};
use fearless_simd::prelude::*;
use kernel::{Block, LANES};
use std::hint::select_unpredictable;

/// Most curves need no more chords. A pair that does is put aside, so that it does not hold up a whole block.
const FEW_CHORDS: usize = 2;
/// Pairs of sharers are taken this many at a time, so that their fragments stay in the fastest cache.
const AT_ONCE: usize = 256;
/// The pairs of fragments that a queue holds.
const ROOM: usize = 2 * AT_ONCE;
/// Two shapes with more pairs of fragments are quicker to cut into cells.
const MOST_ROUNDS: usize = 256;

/// How far a pair of sharers has got through the pairs of its fragments.
#[derive(Clone, Copy, Default)]
struct Cursor {
    /// Links of the two chains, and the first link of the front one.
    back: u32,
    front: u32,
    first_in_front: u32,
    /// The most that their overlap can change the pixel by, and the number of their sum.
    weight: f32,
    sum: u32,
}

struct Queue {
    blocks: Box<[Block; ROOM / LANES]>,
    count: usize,
}

impl Default for Queue {
    fn default() -> Self {
        Self { blocks: bytemuck::zeroed_box(), count: 0 }
    }
}

impl Queue {
    /// `weight` is the most that their overlap can change the pixel by, and `sum` is where it goes.
    #[inline(always)]
    fn put(&mut self, slot: usize, fragments: [&Fragment; 2], weight: f32, sum: u32) {
        let block = &mut self.blocks[slot % ROOM / LANES];
        let lane = slot % LANES;
        block.fragments[0][lane] = *fragments[0];
        block.fragments[1][lane] = *fragments[1];
        block.weights[lane] = weight;
        block.sums[lane] = sum;
    }

    /// Adds one pair of fragments for each cursor. Those that have more move on, and to the start of the list.
    /// Returns how many that is. Loops over each sharer's fragments would end where no processor could guess.
    #[inline(never)]
    fn add_round(&mut self, cursors: &mut [Cursor], chains: &Chains) -> usize {
        let mut kept = 0;
        for number in 0..cursors.len() {
            let cursor = cursors[number];
            let fragments = [chains.fragment(cursor.back), chains.fragment(cursor.front)];
            self.put(self.count + number, fragments, cursor.weight, cursor.sum);
            let front = chains.link_after(cursor.front);
            let back = select_unpredictable(front == END, chains.link_after(cursor.back), cursor.back);
            let front = select_unpredictable(front == END, cursor.first_in_front, front);
            cursors[kept] = Cursor { back, front, ..cursor };
            kept += usize::from(back != END);
        }
        self.count += cursors.len();
        kept
    }

    /// Adds the covariance of each pair to its sum, with up to `CHORDS` chords for a curve. Pairs that need more
    /// go to `rest`, which must have room. Returns the steps of work that it took.
    #[inline(never)]
    fn solve<S: Simd, const CHORDS: usize>(
        &mut self,
        simd: S,
        sums: &mut [f32],
        mut rest: Option<&mut Self>,
    ) -> usize {
        simd.vectorize(
            #[inline(always)]
            || {
                let count = std::mem::take(&mut self.count);
                for (number, block) in self.blocks[..count.div_ceil(LANES)].iter_mut().enumerate() {
                    let used = (count - number * LANES).min(LANES);
                    block.weights[used..].fill(0.);
                    let mut solved = block.solve::<S, CHORDS>(simd);
                    if let Some(rest) = &mut rest {
                        for lane in Bits(solved.needs_more & low_bits(used)).map(|lane| lane % LANES) {
                            let fragments = [&block.fragments[0][lane], &block.fragments[1][lane]];
                            rest.put(rest.count, fragments, block.weights[lane], block.sums[lane]);
                            rest.count += 1;
                            solved.covariances[lane] = 0.;
                        }
                    }
                    for (&sum, covariance) in block.sums[..used].iter().zip(solved.covariances) {
                        sums[sum as usize] += covariance;
                    }
                }
                count * (4 + 2 * CHORDS)
            },
        )
    }
}

#[derive(Default)]
pub(super) struct Pairs {
    /// One for each of the roster's pairs, and then three for each triple. It is NaN for too many fragments.
    pub covariances: Vec<f32>,
    cursors: Vec<Cursor>,
    queues: Option<[Queue; 2]>,
}

impl Pairs {
    /// Returns the steps of work that it took.
    #[inline(always)]
    pub fn solve<S: Simd>(&mut self, simd: S, roster: &Roster, chains: &Chains) -> usize {
        self.start_cursors(roster, chains);
        self.covariances.clear();
        self.covariances.resize(self.cursors.len(), 0.);
        let [queue, bent] = self.queues.get_or_insert_default();
        let mut steps = 0;
        for mut cursors in self.cursors.chunks_mut(AT_ONCE) {
            let mut rounds = 0;
            while !cursors.is_empty() && rounds < MOST_ROUNDS {
                if queue.count + cursors.len() > ROOM {
                    steps += empty(simd, queue, bent, &mut self.covariances);
                }
                let kept = queue.add_round(cursors, chains);
                cursors = &mut cursors[..kept];
                rounds += 1;
            }
            for cursor in cursors {
                self.covariances[cursor.sum as usize] = f32::NAN;
            }
        }
        steps += empty(simd, queue, bent, &mut self.covariances);
        steps + bent.solve::<S, MOST_CHORDS>(simd, &mut self.covariances, None)
    }

    #[inline(never)]
    fn start_cursors(&mut self, roster: &Roster, chains: &Chains) {
        let cursor = |sum: usize, back: SharerId, front: SharerId| Cursor {
            back: chains.first_link(back),
            front: chains.first_link(front),
            first_in_front: chains.first_link(front),
            weight: roster.edged[front.edged()].owner.strength * roster.weight(back),
            sum: sum as u32,
        };
        self.cursors.clear();
        self.cursors
            .extend(roster.pairs.iter().enumerate().map(|(sum, &[back, front])| cursor(sum, back, front)));
        for ids in &roster.triples {
            for [back, front] in PAIRS_OF_THREE {
                self.cursors.push(cursor(self.cursors.len(), ids[back], ids[front]));
            }
        }
    }
}

/// Solves all that is in `queue`, but for the pairs that it passes on to `bent`. Returns the steps of work.
#[inline(always)]
fn empty<S: Simd>(simd: S, queue: &mut Queue, bent: &mut Queue, sums: &mut [f32]) -> usize {
    let is_short_of_room = bent.count + queue.count > ROOM;
    let steps = if is_short_of_room { bent.solve::<S, MOST_CHORDS>(simd, sums, None) } else { 0 };
    steps + queue.solve::<S, FEW_CHORDS>(simd, sums, Some(bent))
}
