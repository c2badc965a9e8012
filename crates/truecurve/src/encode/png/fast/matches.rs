//! Finds the runs of zeros and the repeats in filtered rows, a word of four bytes at a time.

pub(super) const LONGEST_MATCH: usize = 258;
const WINDOW: usize = 32_768;
const HASH_BITS: u32 = 12;
const WORD: usize = 4;
/// Longer lines are searched in pieces, so that a [`Sequence`] stays small.
const LONGEST_PIECE: usize = 1 << 15;

/// Some bytes as they are, then a copy of earlier ones. The copy may be of none.
pub(super) struct Sequence {
    pub literals: u16,
    pub length: u16,
    pub distance: u16,
}

pub(super) fn find(filtered: &[u8], line_bytes: usize) -> Vec<Sequence> {
    let mut finder = Finder { sequences: Vec::new(), covered: 0, last_seen: [0; 1 << HASH_BITS] };
    for line in (0..filtered.len()).step_by(line_bytes) {
        let line_end = line + line_bytes;
        for start in (line + 1..line_end).step_by(LONGEST_PIECE) {
            finder.search(&filtered[..line_end.min(start + LONGEST_PIECE)], start);
        }
    }
    finder.sequences
}

struct Finder {
    sequences: Vec<Sequence>,
    /// The bytes that the sequences stand for.
    covered: usize,
    /// The low bits of the position where each hash was last met.
    last_seen: [u16; 1 << HASH_BITS],
}

impl Finder {
    fn search(&mut self, bytes: &[u8], mut at: usize) {
        while let Some(word) = word_at(bytes, at) {
            if word == 0 {
                let end = at + leading_zero_words(&bytes[at..]) * WORD;
                // The copy needs a zero before it, and alpha often leaves one.
                let start = at + usize::from(bytes[at - 1] != 0);
                self.push(start, end, 1);
                at = end;
                continue;
            }
            let slot = &mut self.last_seen[(word.wrapping_mul(0x9e37_79b1) >> (32 - HASH_BITS)) as usize];
            let distance = usize::from((at as u16).wrapping_sub(std::mem::replace(slot, at as u16)));
            if (1..=WINDOW).contains(&distance) && word_at(bytes, at - distance) == Some(word) {
                let end = at + common_words(&bytes[at..], &bytes[at - distance..]) * WORD;
                self.push(at, end, distance);
                at = end;
            } else {
                at += WORD;
            }
        }
        if self.covered < at {
            self.push(at, at, 1);
        }
    }

    #[inline]
    fn push(&mut self, start: usize, end: usize, distance: usize) {
        let [literals, length, distance] = [start - self.covered, end - start, distance].map(|n| n as u16);
        self.sequences.push(Sequence { literals, length, distance });
        self.covered = end;
    }
}

#[inline]
fn word_at(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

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

#[inline]
fn common_words(a: &[u8], b: &[u8]) -> usize {
    let mut words = 0;
    for (&a, &b) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        let difference = u128::from_le_bytes(a) ^ u128::from_le_bytes(b);
        words += difference.trailing_zeros() as usize / 32;
        if difference != 0 {
            return words;
        }
    }
    let rest = a.as_chunks::<WORD>().0.iter().zip(b.as_chunks::<WORD>().0).skip(words);
    words + rest.take_while(|(a, b)| a == b).count()
}
