//! Lists the matches that start at each byte, but for the bytes deep inside a long match.

use super::{LONGEST_MATCH, SHORTEST_MATCH, WINDOW, common_bytes};
use std::ops::Range;

const HASH_BITS: u32 = 16;
/// A prime near 2³² over the golden ratio: multiplying by it spreads any key over the top bits.
const HASH_FACTOR: u32 = 0x9e37_79b1;
/// How many earlier places with the same hash are tried.
const MOST_TRIES: usize = 96;
/// A match this long is taken to be good enough, and only its first and last few bytes are searched.
const LONG: usize = 48;
const SEARCHED_AT_ENDS: usize = 6;
/// A match no further back than a pixel is a run of one colour.
const PIXEL: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Match {
    pub length: u16,
    pub distance: u16,
}

/// A byte at which a literal or a match may start.
pub(super) struct Stop {
    pub at: usize,
    /// Each is longer than the one before.
    pub matches: Range<usize>,
}

/// Each stop is one byte, or one of its matches, short of the next. The last is at the end.
pub(super) struct Candidates {
    pub stops: Vec<Stop>,
    pub matches: Vec<Match>,
}

pub(super) fn find(bytes: &[u8], line_bytes: usize) -> Candidates {
    let mut found = Candidates { stops: Vec::new(), matches: Vec::new() };
    let mut history = History::new(bytes);
    let mut long_in_a_row = 0;
    let mut at = 0;
    while at < bytes.len() {
        let distances = [1, PIXEL].into_iter().chain(history.distances(at)).chain([line_bytes]);
        let longest = found.add_stop(bytes, at, distances);
        history.note(at);

        let length = usize::from(longest.length);
        let is_run = usize::from(longest.distance) <= PIXEL;
        long_in_a_row = if length >= LONG { long_in_a_row + 1 } else { 0 };
        if length >= LONG && (is_run || long_in_a_row > SEARCHED_AT_ENDS) {
            let next = at + if length == LONGEST_MATCH { length } else { length - SEARCHED_AT_ENDS };
            // The inside of a run would crowd everything else out of the history.
            (at + 1..next).take_while(|_| !is_run).for_each(|skipped| history.note(skipped));
            long_in_a_row = 0;
            at = next;
        } else {
            at += 1;
        }
    }
    found.stops.push(Stop { at, matches: 0..0 });
    found
}

impl Candidates {
    /// Returns its longest match, which is too short to use if it has none.
    fn add_stop(&mut self, bytes: &[u8], at: usize, distances: impl Iterator<Item = usize>) -> Match {
        let ahead = &bytes[at..bytes.len().min(at + LONGEST_MATCH)];
        let first = self.matches.len();
        let mut longest = Match { length: SHORTEST_MATCH as u16 - 1, distance: 0 };
        for distance in distances.filter(|&distance| distance <= at.min(WINDOW)) {
            let earlier = &bytes[at - distance..];
            let to_beat = usize::from(longest.length);
            let Some(&deciding_byte) = ahead.get(to_beat) else { break };
            let length = if earlier[to_beat] == deciding_byte { common_bytes(ahead, earlier) } else { 0 };
            if length > to_beat {
                longest = Match { length: length as u16, distance: distance as u16 };
                self.matches.push(longest);
            }
        }
        self.stops.push(Stop { at, matches: first..self.matches.len() });
        longest
    }
}

/// Where the same few bytes have been met before. A place is kept as one more than it is, so 0 is none.
struct History<'a> {
    bytes: &'a [u8],
    /// The last place for each hash of three bytes, and of four.
    last_three: Vec<usize>,
    last_four: Vec<usize>,
    /// For each place in the window, the one before it with the same hash of four bytes.
    before: Vec<usize>,
}

impl<'a> History<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        let table = vec![0; 1 << HASH_BITS];
        Self { bytes, last_three: table.clone(), last_four: table, before: vec![0; WINDOW] }
    }

    /// Of three bytes, and of four.
    fn hashes(&self, at: usize) -> [usize; 2] {
        let word = self.bytes[at..].first_chunk().map_or(0, |&word| u32::from_le_bytes(word));
        [word << 8, word].map(|key| (key.wrapping_mul(HASH_FACTOR) >> (32 - HASH_BITS)) as usize)
    }

    fn note(&mut self, at: usize) {
        let [three, four] = self.hashes(at);
        self.last_three[three] = at + 1;
        self.before[at % WINDOW] = std::mem::replace(&mut self.last_four[four], at + 1);
    }

    /// How far back a match may be, with the nearest first.
    fn distances(&self, at: usize) -> impl Iterator<Item = usize> {
        let [three, four] = self.hashes(at);
        let in_window = move |kept: usize| kept.checked_sub(1).filter(|place| at - place <= WINDOW);
        let earlier = move |place: &usize| in_window(self.before[place % WINDOW]);
        let chain = std::iter::successors(in_window(self.last_four[four]), earlier).take(MOST_TRIES);
        in_window(self.last_three[three]).into_iter().chain(chain).map(move |place| at - place)
    }
}
