//! Deflate for the filtered rows of a drawing, with two ways to find what repeats.
//!
//! Each gives blocks that end on a byte boundary, none of them marked as the last.

mod bits;
mod block;
mod candidates;
mod cheapest;
mod header;
mod huffman;
mod quick;

use super::lines::Lines;

/// How far back a copy can reach, and how short and long it can be (RFC 1951, 3.2.5).
const WINDOW: usize = 32_768;
const SHORTEST_MATCH: usize = 3;
const LONGEST_MATCH: usize = 258;

/// Some bytes as they are, then a copy of earlier ones. The copy may be of none, or longer than one match.
struct Sequence {
    literals: u16,
    length: u16,
    distance: u16,
}

/// Looks for matches a pixel at a time, and passes over flat areas at the speed of memory.
pub(super) fn quickly(lines: &Lines) -> Vec<u8> {
    block::write(&lines.bytes, &quick::find(lines))
}

/// Lists the matches at each byte, and takes the way through them that has the fewest bits. What a symbol
/// costs depends on the way taken, so that is done a few times, each with the costs of the time before.
pub(super) fn thoroughly(lines: &Lines) -> Vec<u8> {
    const ROUNDS: usize = 3;
    let filtered = &lines.bytes[..];
    let candidates = candidates::find(filtered, lines.line_bytes);
    let mut sequences = quick::find(lines);
    for _ in 0..ROUNDS {
        sequences = cheapest::find(filtered, &candidates, &block::Counts::of(filtered, &sequences));
    }
    write_in_blocks(filtered, &sequences)
}

/// Halves a block for as long as codes of their own make the halves smaller.
fn write_in_blocks(filtered: &[u8], sequences: &[Sequence]) -> Vec<u8> {
    /// Fewer could not pay for a block's header.
    const FEWEST_SEQUENCES: usize = 256;
    let whole = block::write(filtered, sequences);
    if sequences.len() < 2 * FEWEST_SEQUENCES {
        return whole;
    }
    let (first, second) = sequences.split_at(sequences.len() / 2);
    let middle =
        first.iter().map(|sequence| usize::from(sequence.literals) + usize::from(sequence.length)).sum();
    let halves =
        [write_in_blocks(&filtered[..middle], first), write_in_blocks(&filtered[middle..], second)].concat();
    std::cmp::min_by_key(whole, halves, Vec::len)
}

/// How many bytes are the same at the start of both.
#[inline]
fn common_bytes(a: &[u8], b: &[u8]) -> usize {
    /// A match this long is likely a run, which goes on in blocks that the compiler makes vector code of.
    const BLOCK: usize = 64;
    let mut count = 0;
    while let (Some(&own), Some(&other)) = (a[count..].first_chunk(), b[count..].first_chunk()) {
        let difference = u128::from_le_bytes(own) ^ u128::from_le_bytes(other);
        count += difference.trailing_zeros() as usize / 8;
        if difference != 0 {
            return count;
        }
        if count == BLOCK {
            let blocks = a[count..].as_chunks::<BLOCK>().0.iter().zip(b[count..].as_chunks::<BLOCK>().0);
            count += BLOCK
                * blocks
                    .take_while(|(a, b)| a.iter().zip(*b).fold(0, |all, (a, b)| all | (a ^ b)) == 0)
                    .count();
        }
    }
    count + a[count..].iter().zip(&b[count..]).take_while(|(a, b)| a == b).count()
}
