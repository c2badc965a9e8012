//! Finds the runs and the repeats in filtered rows, a word of four bytes at a time.

use super::{LONGEST_MATCH, Lines, Sequence, WINDOW, common_bytes};
use crate::simd::GOLDEN;

const HASH_BITS: u32 = 12;
const WORD: usize = 4;
/// Longer lines are searched in pieces, so that a [`Sequence`] stays small.
const LONGEST_PIECE: usize = 1 << 14;
/// Beyond this distance, a copy of one word takes more bits than three zeros and an alpha do.
const NEAR: usize = 16;

pub(super) fn find(lines: &Lines) -> Vec<Sequence> {
    let mut finder =
        Finder { sequences: Vec::new(), covered: 0, words: [0; 1 << HASH_BITS], pairs: [0; 1 << HASH_BITS] };
    for (line, &is_blank) in (0..).step_by(lines.line_bytes).zip(&lines.blank) {
        let line_end = line + lines.line_bytes;
        for start in (line + 1..line_end).step_by(LONGEST_PIECE) {
            let bytes = &lines.bytes[..line_end.min(start + LONGEST_PIECE)];
            if is_blank {
                finder.push_zeros(bytes, start, bytes.len());
            } else {
                finder.search(bytes, start);
            }
        }
    }
    finder.sequences
}

struct Finder {
    sequences: Vec<Sequence>,
    /// The bytes that the sequences stand for.
    covered: usize,
    /// The low bits of the position where each hash of a word, and of two words, was last met.
    words: [u16; 1 << HASH_BITS],
    pairs: [u16; 1 << HASH_BITS],
}

impl Finder {
    fn search(&mut self, bytes: &[u8], mut at: usize) {
        while let Some(word) = word_at(bytes, at) {
            if word == 0 {
                let end = at + leading_zero_words(&bytes[at..]) * WORD;
                self.push_zeros(bytes, at, end);
                at = end;
            } else if let Some(distance) = self.distance_to_repeat(bytes, at, word) {
                // What goes on for longer is most likely a run, which is cheaper to copy from next to it.
                let most = if distance == WORD { bytes.len() } else { bytes.len().min(at + LONGEST_MATCH) };
                let end = at + common_bytes(&bytes[at..most], &bytes[at - distance..]) / WORD * WORD;
                let is_alpha_alone = end == at + WORD && word << 8 == 0;
                if !is_alpha_alone || distance <= NEAR {
                    self.push(bytes, at, end, distance);
                }
                at = end;
            } else {
                at += WORD;
            }
        }
        if self.covered < at {
            self.push(bytes, at, at, 1);
        }
    }

    /// How far back `word` is to be found. It is best in a run, and next best with the word after it.
    #[inline]
    fn distance_to_repeat(&mut self, bytes: &[u8], at: usize, word: u32) -> Option<usize> {
        let next = word_at(bytes, at + WORD).unwrap_or(0);
        if next == word && at >= WORD && word_at(bytes, at - WORD) == Some(word) {
            return Some(WORD);
        }
        // Notes this place under a key, and gives the distance to the last that was. It may be stale, or another key's.
        let swap = |table: &mut [u16; 1 << HASH_BITS], key: u64| {
            let slot = &mut table[(key.wrapping_mul(GOLDEN) >> (64 - HASH_BITS)) as usize];
            usize::from((at as u16).wrapping_sub(std::mem::replace(slot, at as u16)))
        };
        let to_word = swap(&mut self.words, word.into());
        let to_pair = swap(&mut self.pairs, u64::from(word) | u64::from(next) << 32);
        let has_word =
            |distance| (1..=WINDOW).contains(&distance) && word_at(bytes, at - distance) == Some(word);
        if next != 0 && has_word(to_pair) && word_at(bytes, at - to_pair + WORD) == Some(next) {
            Some(to_pair)
        } else {
            has_word(to_word).then_some(to_word)
        }
    }

    #[inline]
    fn push_zeros(&mut self, bytes: &[u8], start: usize, end: usize) {
        // The copy needs a zero before it, and alpha often leaves one.
        self.push(bytes, start + usize::from(bytes[start - 1] != 0), end, 1);
    }

    /// Adds a copy. It and the one before it first take what bytes they can from the literals between them.
    #[inline]
    fn push(&mut self, bytes: &[u8], mut start: usize, end: usize, distance: usize) {
        if let Some(last) = self.sequences.last_mut().filter(|last| last.length > 0) {
            let most = start.min(self.covered + WORD);
            while self.covered < most
                && bytes[self.covered] == bytes[self.covered - usize::from(last.distance)]
            {
                self.covered += 1;
                last.length += 1;
            }
        }
        while start < end
            && start > self.covered.max(distance)
            && bytes[start - 1] == bytes[start - 1 - distance]
        {
            start -= 1;
        }
        let [literals, length, distance] = [start - self.covered, end - start, distance].map(|n| n as u16);
        self.sequences.push(Sequence { literals, length, distance });
        self.covered = end;
    }
}

#[inline]
fn word_at(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// Short runs are read sixteen bytes at a time, and long ones in blocks that the compiler makes vector code of.
#[inline]
fn leading_zero_words(bytes: &[u8]) -> usize {
    const BLOCK: usize = 64;
    let mut zeros = 0;
    while let Some(&sixteen) = bytes[zeros..].first_chunk() {
        let value = u128::from_le_bytes(sixteen);
        if value != 0 {
            return (zeros + value.trailing_zeros() as usize / 8) / WORD;
        }
        zeros += sixteen.len();
        if zeros == BLOCK {
            let is_zero = |block: &&[u8; BLOCK]| block.iter().fold(0, |all, byte| all | byte) == 0;
            zeros += BLOCK * bytes[zeros..].as_chunks().0.iter().take_while(is_zero).count();
        }
    }
    (zeros + bytes[zeros..].iter().take_while(|&&byte| byte == 0).count()) / WORD
}
