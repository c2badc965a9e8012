//! Writes literals and matches as a block with Huffman codes of its own (RFC 1951, 3.2.7).

use super::bits::{BitWriter, Bits};
use super::huffman::Code;
use super::{LONGEST_MATCH, SHORTEST_MATCH, Sequence, header};

const END_OF_BLOCK: usize = 256;
/// Bytes, the end of a block, and lengths.
const LITERAL_SYMBOLS: usize = 286;
const DISTANCE_SYMBOLS: usize = 30;
/// Deflate allows 15, but four codes of 14 bits go into the writer at once.
const LONGEST_CODE: u8 = 14;
/// For the header and the ends of the blocks.
const MOST_FRAMING_BYTES: usize = 512;
const NOT_LAST_AND_STORED: Bits = Bits::new(0b000, 3);
/// A stored block's length, and its complement.
const NO_BYTES: [u8; 4] = [0, 0, 0xff, 0xff];

/// The block, then an empty stored one to reach a byte boundary.
pub(super) fn write(filtered: &[u8], sequences: &[Sequence]) -> Vec<u8> {
    let counts = Counts::of(filtered, sequences);
    let literal_counts = counts.literals();
    let literals = Code::new(&literal_counts, LONGEST_CODE);
    let distances = Code::new(&counts.distances, LONGEST_CODE);

    let bits = literals.cost(&literal_counts) + distances.cost(&counts.distances) + counts.bits;
    let mut block = Block { bits: BitWriter::new(bits / 8 + MOST_FRAMING_BYTES), literals, distances };
    header::put(&mut block.bits, &block.literals.lengths, &block.distances.lengths);
    replay(filtered, sequences, &mut block);
    block.bits.put(block.literals.get(END_OF_BLOCK));

    block.bits.put(NOT_LAST_AND_STORED);
    let mut deflated = block.bits.finish();
    deflated.extend(NO_BYTES);
    deflated
}

/// A length or a distance: its symbol, and the bits that say where in the symbol's range it lies.
#[derive(Clone, Copy)]
pub(super) struct Ranged {
    pub symbol: usize,
    pub extra: Bits,
}

impl Ranged {
    #[inline]
    pub fn length(length: usize) -> Self {
        if length == LONGEST_MATCH {
            return Self { symbol: LITERAL_SYMBOLS - 1, extra: Bits::NONE };
        }
        let Self { symbol, extra } = Self::logarithmic(length - SHORTEST_MATCH, 2);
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
        Self { symbol, extra: Bits::new(value & ((1 << shift) - 1), shift) }
    }
}

/// What is done with a block's symbols: they are first counted, and then written.
trait Sink {
    fn bytes<const N: usize>(&mut self, bytes: [u8; N]);
    fn copy(&mut self, length: Ranged, distance: Ranged, times: usize);
}

/// Hands `sink` the literals and the matches, with long copies cut into several.
#[inline]
fn replay(mut filtered: &[u8], sequences: &[Sequence], sink: &mut impl Sink) {
    for sequence in sequences {
        let literals = usize::from(sequence.literals);
        let mut length = usize::from(sequence.length);
        let (words, bytes) = filtered[..literals].as_chunks::<4>();
        words.iter().for_each(|&word| sink.bytes(word));
        bytes.iter().for_each(|&byte| sink.bytes([byte]));
        filtered = &filtered[literals + length..];

        let distance = Ranged::distance(sequence.distance.into());
        if length > LONGEST_MATCH {
            // What is left over must be long enough for a match.
            let times = (length - SHORTEST_MATCH) / LONGEST_MATCH;
            sink.copy(Ranged::length(LONGEST_MATCH), distance, times);
            length -= times * LONGEST_MATCH;
            if length > LONGEST_MATCH {
                sink.copy(Ranged::length(SHORTEST_MATCH), distance, 1);
                length -= SHORTEST_MATCH;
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
        self.bits += times * (length.extra.count + distance.extra.count) as usize;
    }
}

struct Block {
    bits: BitWriter,
    literals: Code<LITERAL_SYMBOLS>,
    distances: Code<DISTANCE_SYMBOLS>,
}

impl Sink for Block {
    #[inline]
    fn bytes<const N: usize>(&mut self, bytes: [u8; N]) {
        self.bits.put(Bits::join(bytes.map(|byte| self.literals.get(byte.into()))));
    }

    #[inline(always)]
    fn copy(&mut self, length: Ranged, distance: Ranged, times: usize) {
        let length_word = self.literals.get(length.symbol);
        let distance_word = self.distances.get(distance.symbol);
        let bits = Bits::join([length_word, length.extra, distance_word, distance.extra]);
        (0..times).for_each(|_| self.bits.put(bits));
    }
}
