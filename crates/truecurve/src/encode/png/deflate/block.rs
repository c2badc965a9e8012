//! Writes literals and matches as a block with Huffman codes of its own (RFC 1951, 3.2.7).

use super::bits::{self, BitWriter};
use super::huffman::Code;
use super::{LONGEST_MATCH, Sequence};

const END_OF_BLOCK: usize = 256;
/// Bytes, the end of a block, and lengths.
const LITERAL_SYMBOLS: usize = 286;
const DISTANCE_SYMBOLS: usize = 30;
/// Deflate allows 15, but four codes of 14 bits go into the writer at once.
const LONGEST_CODE: u8 = 14;

/// The block, then an empty stored one to reach a byte boundary.
pub(super) fn write(filtered: &[u8], sequences: &[Sequence]) -> Vec<u8> {
    let counts = Counts::of(filtered, sequences);
    let literal_counts = counts.literals();
    let literals = Code::new(&literal_counts, LONGEST_CODE);
    let distances = Code::new(&counts.distances, LONGEST_CODE);

    const MOST_FRAMING_BYTES: usize = 512;
    let bits = literals.cost(&literal_counts) + distances.cost(&counts.distances) + counts.bits;
    let mut block = Block { bits: BitWriter::new(bits / 8 + MOST_FRAMING_BYTES), literals, distances };
    block.put_header();
    replay(filtered, sequences, &mut block);
    block.bits.put(block.literals.get(END_OF_BLOCK));

    block.bits.put((0b000, 3));
    let mut deflated = block.bits.finish();
    deflated.extend([0, 0, 0xff, 0xff]);
    deflated
}

/// A length or a distance: its symbol, and the bits that say where in the symbol's range it lies.
#[derive(Clone, Copy)]
pub(super) struct Ranged {
    pub symbol: usize,
    pub extra: bits::Bits,
}

impl Ranged {
    #[inline]
    pub fn length(length: usize) -> Self {
        if length == LONGEST_MATCH {
            return Self { symbol: LITERAL_SYMBOLS - 1, extra: (0, 0) };
        }
        let Self { symbol, extra } = Self::logarithmic(length - 3, 2);
        Self { symbol: END_OF_BLOCK + 1 + symbol, extra }
    }

    #[inline]
    pub fn distance(distance: usize) -> Self {
        Self::logarithmic(distance - 1, 1)
    }

    /// Each doubling of `value` has `1 << precision` symbols.
    #[inline]
    fn logarithmic(value: usize, precision: u32) -> Self {
        let shift = (value | 1 << precision).ilog2() - precision;
        let symbol = ((shift as usize) << precision) + (value >> shift);
        Self { symbol, extra: (value as u64 & ((1 << shift) - 1), shift) }
    }
}

trait Sink {
    fn bytes<const N: usize>(&mut self, bytes: [u8; N]);
    fn copy(&mut self, length: Ranged, distance: Ranged, times: usize);
}

#[inline]
fn replay(mut filtered: &[u8], sequences: &[Sequence], sink: &mut impl Sink) {
    for sequence in sequences {
        let (literals, mut length) = (sequence.literals as usize, sequence.length as usize);
        let (words, bytes) = filtered[..literals].as_chunks::<4>();
        words.iter().for_each(|&word| sink.bytes(word));
        bytes.iter().for_each(|&byte| sink.bytes([byte]));
        filtered = &filtered[literals + length..];

        let distance = Ranged::distance(sequence.distance.into());
        if length > LONGEST_MATCH {
            // What is left over must be long enough for a match.
            let times = (length - 3) / LONGEST_MATCH;
            sink.copy(Ranged::length(LONGEST_MATCH), distance, times);
            length -= times * LONGEST_MATCH;
            if length > LONGEST_MATCH {
                sink.copy(Ranged::length(3), distance, 1);
                length -= 3;
            }
        }
        if length > 0 {
            sink.copy(Ranged::length(length), distance, 1);
        }
    }
}

/// How often each symbol is used.
pub(super) struct Counts {
    /// A table for each channel, so that equal bytes in a row do not wait for one another.
    literals: [[usize; LITERAL_SYMBOLS]; 4],
    pub distances: [usize; DISTANCE_SYMBOLS],
    /// The extra bits of lengths and distances.
    bits: usize,
}

impl Counts {
    pub fn of(filtered: &[u8], sequences: &[Sequence]) -> Self {
        let mut counts =
            Self { literals: [[0; LITERAL_SYMBOLS]; 4], distances: [0; DISTANCE_SYMBOLS], bits: 0 };
        counts.literals[0][END_OF_BLOCK] = 1;
        replay(filtered, sequences, &mut counts);
        counts
    }

    /// Of bytes, the end of the block, and lengths.
    pub fn literals(&self) -> [usize; LITERAL_SYMBOLS] {
        std::array::from_fn(|symbol| self.literals.iter().map(|lane| lane[symbol]).sum())
    }
}

impl Sink for Counts {
    #[inline]
    fn bytes<const N: usize>(&mut self, bytes: [u8; N]) {
        for (lane, byte) in self.literals.iter_mut().zip(bytes) {
            lane[usize::from(byte)] += 1;
        }
    }

    #[inline(always)]
    fn copy(&mut self, length: Ranged, distance: Ranged, times: usize) {
        self.literals[0][length.symbol] += times;
        self.distances[distance.symbol] += times;
        self.bits += times * (length.extra.1 + distance.extra.1) as usize;
    }
}

struct Block {
    bits: BitWriter,
    literals: Code<LITERAL_SYMBOLS>,
    distances: Code<DISTANCE_SYMBOLS>,
}

impl Block {
    /// Says what the two codes are, as section 3.2.7 of RFC 1951 has it.
    fn put_header(&mut self) {
        const NOT_LAST_WITH_OWN_CODES: bits::Bits = (0b100, 3);
        const ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

        let lengths = [&self.literals.lengths[..], &self.distances.lengths].concat();
        let mut symbols = Vec::new();
        for run in lengths.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(138)) {
            match (run[0], run.len() as u64) {
                (0, count @ 11..) => symbols.push((18, (count - 11, 7))),
                (0, count @ 3..) => symbols.push((17, (count - 3, 3))),
                (length, _) => {
                    let plain = (usize::from(length), (0, 0));
                    symbols.push(plain);
                    for repeats in run[1..].chunks(6) {
                        match repeats.len() {
                            count @ 3.. => symbols.push((16, (count as u64 - 3, 2))),
                            count => symbols.extend(std::iter::repeat_n(plain, count)),
                        }
                    }
                }
            }
        }
        let mut counts = [0; ORDER.len()];
        symbols.iter().for_each(|&(symbol, _)| counts[symbol] += 1);
        let code = Code::new(&counts, 7);

        self.bits.put(NOT_LAST_WITH_OWN_CODES);
        for (count, bits) in [(LITERAL_SYMBOLS - 257, 5), (DISTANCE_SYMBOLS - 1, 5), (ORDER.len() - 4, 4)] {
            self.bits.put((count as u64, bits));
        }
        for symbol in ORDER {
            self.bits.put((code.lengths[symbol].into(), 3));
        }
        for (symbol, extra) in symbols {
            self.bits.put(bits::join([code.get(symbol), extra]));
        }
    }
}

impl Sink for Block {
    #[inline]
    fn bytes<const N: usize>(&mut self, bytes: [u8; N]) {
        self.bits.put(bits::join(bytes.map(|byte| self.literals.get(byte.into()))));
    }

    #[inline(always)]
    fn copy(&mut self, length: Ranged, distance: Ranged, times: usize) {
        let codes = (self.literals.get(length.symbol), self.distances.get(distance.symbol));
        let bits = bits::join([codes.0, length.extra, codes.1, distance.extra]);
        (0..times).for_each(|_| self.bits.put(bits));
    }
}
