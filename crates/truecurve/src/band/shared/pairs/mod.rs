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
use super::roster::{Roster, SharerId};
use crate::coverage::fragments::Fragment;
use crate::simd::{Bits, low_bits};
use fearless_simd::prelude::*;
use kernel::{Block, LANES};

/// Most curves need no more chords. A pair that does is put aside, so that it does not hold up a whole block.
const FEW_CHORDS: usize = 2;
/// A queue is emptied once it has this many pairs of fragments, while they are in the fastest cache.
const MOST_QUEUED: usize = 256;
/// Two shapes with so many pairs of fragments as to fill it are quicker to cut into cells.
const ROOM: usize = 1024;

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

    /// Adds each pair of two sharers' fragments, or returns false if there is no room.
    #[inline(always)]
    fn add(&mut self, [back, front]: [SharerId; 2], sum: usize, roster: &Roster, chains: &Chains) -> bool {
        let weight = roster.edged[front.edged()].owner.strength * roster.weight(back);
        let mut count = self.count;
        for one in chains.fragments(back) {
            for other in chains.fragments(front) {
                if count >= ROOM {
                    return false;
                }
                self.put(count, [one, other], weight, sum as u32);
                count += 1;
            }
        }
        self.count = count;
        true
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
    /// The sharers of the triples' pairs.
    of_triples: Vec<[SharerId; 2]>,
    queues: Option<[Queue; 2]>,
}

impl Pairs {
    /// Returns the steps of work that it took.
    #[inline(always)]
    pub fn solve<S: Simd>(&mut self, simd: S, roster: &Roster, chains: &Chains) -> usize {
        self.of_triples.clear();
        for ids in &roster.triples {
            self.of_triples.extend(PAIRS_OF_THREE.map(|[back, front]| [ids[back], ids[front]]));
        }
        self.covariances.clear();
        self.covariances.resize(roster.pairs.len() + self.of_triples.len(), 0.);
        let [queue, bent] = self.queues.get_or_insert_default();
        let mut done = 0;
        let mut steps = 0;
        for mut left in [&roster.pairs[..], &self.of_triples[..]] {
            while !left.is_empty() {
                let taken = fill(queue, left, done, &mut self.covariances, roster, chains);
                left = &left[taken..];
                done += taken;
                if bent.count + queue.count > ROOM {
                    steps += bent.solve::<S, MOST_CHORDS>(simd, &mut self.covariances, None);
                }
                steps += queue.solve::<S, FEW_CHORDS>(simd, &mut self.covariances, Some(bent));
            }
        }
        steps + bent.solve::<S, MOST_CHORDS>(simd, &mut self.covariances, None)
    }
}

/// Queues some pairs of sharers, whose sums start at `first`. Returns how many it took.
#[inline(never)]
fn fill(
    queue: &mut Queue,
    pairs: &[[SharerId; 2]],
    first: usize,
    sums: &mut [f32],
    roster: &Roster,
    chains: &Chains,
) -> usize {
    for (number, &ids) in pairs.iter().enumerate() {
        if !queue.add(ids, first + number, roster, chains) {
            sums[first + number] = f32::NAN;
        }
        if queue.count >= MOST_QUEUED {
            return number + 1;
        }
    }
    pairs.len()
}
