//! Lists the crossings of an area, and puts them in the order in which a walk round its contours meets them.

use super::{MOST_LISTED, Stop, crossing};
use crate::outline::Piece;
use crate::simd::{dispatch_few, low_bits};
use fearless_simd::prelude::*;
use fearless_simd::{Level, f64x8};

/// Keys are compared this many at a time.
const LANES: usize = 8;
/// A piece with more events has them sorted. With fewer, each finds its place by counting those before it.
const MOST_COUNTED: usize = 64;

/// A crossing, as one of its two pieces sees it.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Event {
    pub y: f64,
    /// What the winding number of the other piece's region gains.
    pub change: i32,
    pub region: u32,
    pub piece: u32,
}

/// A piece and its region, as indices.
#[derive(Clone, Copy)]
pub(super) struct PieceId {
    pub piece: usize,
    pub region: usize,
}

#[derive(Default)]
pub(super) struct Events {
    pub list: Vec<Event>,
    /// Whether the search may take the shortcuts of [`crossing`].
    takes_shortcuts: bool,
    /// For each piece, and for one past the last, where its events start in the sorted list.
    starts: Vec<u32>,
    /// For each event, how many of its piece's came before it in the list.
    arrivals: Vec<u32>,
    /// Grouped by piece. They rise along it.
    keys: Vec<f64>,
    sorted: Vec<Event>,
}

impl Events {
    #[inline]
    pub fn reset(&mut self, takes_shortcuts: bool) {
        self.list.clear();
        self.takes_shortcuts = takes_shortcuts;
    }

    /// Makes room for what this many pairs usually add. An area whose crossings do not fit is tangled.
    #[inline(always)]
    pub fn make_room(&mut self, pairs: usize) -> Result<(), Stop> {
        let has_room = self.list.len() <= 2 * MOST_LISTED && self.list.try_reserve(2 * pairs + 64).is_ok();
        if has_room { Ok(()) } else { Err(Stop::Tangled) }
    }

    /// Adds the crossings of two pieces, and returns the steps that it took.
    #[inline(always)]
    pub fn add_crossings(&mut self, pieces: &[Piece], a: PieceId, b: PieceId) -> usize {
        crossing::for_each(&pieces[a.piece], &pieces[b.piece], self.takes_shortcuts, &mut |y, change| {
            self.list.extend([
                Event { y, change, region: b.region as u32, piece: a.piece as u32 },
                Event { y, change: -change, region: a.region as u32, piece: b.piece as u32 },
            ]);
        })
    }

    #[inline]
    pub fn sort(&mut self, level: Level, pieces: &[Piece]) {
        // Counting passes over every piece, which a few events are not worth.
        if self.list.len() < 12 + pieces.len() / 8 || !self.make_room_to_count(pieces.len()) {
            self.list.sort_unstable_by_key(|event| event.piece);
            return self.sort_along_pieces(pieces, 1);
        }
        let most_on_a_piece = self.group_keys(pieces);
        dispatch_few!(level, simd => self.place_by_keys(simd));
        std::mem::swap(&mut self.list, &mut self.sorted);
        if most_on_a_piece > MOST_COUNTED {
            self.sort_along_pieces(pieces, MOST_COUNTED);
        }
    }

    fn make_room_to_count(&mut self, pieces: usize) -> bool {
        fn resize<T: Default + Clone>(list: &mut Vec<T>, length: usize) -> bool {
            let has_room = list.try_reserve(length.saturating_sub(list.len())).is_ok();
            list.resize(if has_room { length } else { 0 }, T::default());
            has_room
        }
        let events = self.list.len();
        self.starts.clear();
        resize(&mut self.starts, pieces + 1)
            && resize(&mut self.arrivals, events)
            && resize(&mut self.keys, events + LANES)
            && resize(&mut self.sorted, events)
    }

    /// Fills `starts`, `arrivals` and `keys`. Returns the most events that a piece has.
    fn group_keys(&mut self, pieces: &[Piece]) -> usize {
        for (event, arrival) in self.list.iter().zip(&mut self.arrivals) {
            let count = &mut self.starts[event.piece as usize];
            *arrival = *count;
            *count += 1;
        }
        let mut total = 0;
        let mut most = 0;
        for start in &mut self.starts {
            most = most.max(*start);
            total += std::mem::replace(start, total);
        }
        for (event, &arrival) in self.list.iter().zip(&self.arrivals) {
            // No two keys of a piece may be equal, so each has its arrival in place of its last few bits.
            let bits = progress(event, pieces).to_bits() & !(MOST_COUNTED as u64 - 1);
            let key = f64::from_bits(bits | (u64::from(arrival) % MOST_COUNTED as u64));
            self.keys[(self.starts[event.piece as usize] + arrival) as usize] = key;
        }
        most as usize
    }

    /// An event's place is after those of its piece that have lesser keys. Unlike a sort, that has no branches
    /// to mispredict.
    #[inline(always)]
    fn place_by_keys<S: Simd>(&mut self, simd: S) {
        for (event, &arrival) in self.list.iter().zip(&self.arrivals) {
            let start = self.starts[event.piece as usize] as usize;
            let count = self.starts[event.piece as usize + 1] as usize - start;
            let mut rank = arrival as usize;
            if count <= MOST_COUNTED {
                let key = self.keys[start + rank];
                let mut lesser = 0;
                let mut first = 0;
                while first < count {
                    let keys = f64x8::from_slice(simd, &self.keys[start + first..][..LANES]);
                    lesser |= keys.simd_lt(key).to_bitmask() << first;
                    first += LANES;
                }
                rank = (lesser & low_bits(count)).count_ones() as usize;
            }
            self.sorted[start + rank] = *event;
        }
    }

    /// Sorts the events of each piece that has more than `least`. They are grouped by piece already.
    fn sort_along_pieces(&mut self, pieces: &[Piece], least: usize) {
        for along in self.list.chunk_by_mut(|a, b| a.piece == b.piece).filter(|along| along.len() > least) {
            along.sort_unstable_by(|a, b| progress(a, pieces).total_cmp(&progress(b, pieces)));
        }
    }
}

/// A number that rises along the event's piece.
#[inline(always)]
fn progress(event: &Event, pieces: &[Piece]) -> f64 {
    let [from, .., to] = pieces[event.piece as usize].points;
    event.y * 1f64.copysign(to.y - from.y)
}
