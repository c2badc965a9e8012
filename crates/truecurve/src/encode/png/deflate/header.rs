//! The start of a block, which says what its two codes are (RFC 1951, 3.2.7).
//!
//! A code is given by the length of each of its words. The lengths have their runs shortened, and are then written
//! in a third code, whose own lengths come first.

use super::bits::{BitWriter, Bits};
use super::huffman::Code;

const NOT_LAST_WITH_OWN_CODES: Bits = Bits::new(0b100, 3);
/// The symbols of the third code. Those below 16 are lengths.
const REPEAT_LAST: usize = 16;
const FEW_ZEROS: usize = 17;
const MANY_ZEROS: usize = 18;
/// The most that `REPEAT_LAST` and `MANY_ZEROS` can stand for.
const MOST_REPEATS: usize = 6;
const MOST_ZEROS: usize = 138;
/// The order in which the third code's lengths are written, in three bits each.
const ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const LONGEST_WORD: u8 = 7;

/// A length, or a run of them.
#[derive(Clone, Copy)]
struct Token {
    symbol: usize,
    /// How much longer the run is than the shortest that its symbol stands for.
    extra: Bits,
}

pub(super) fn put(bits: &mut BitWriter, literal_lengths: &[u8], distance_lengths: &[u8]) {
    let tokens = tokens(&[literal_lengths, distance_lengths].concat());
    let mut counts = [0; ORDER.len()];
    tokens.iter().for_each(|token| counts[token.symbol] += 1);
    let code = Code::new(&counts, LONGEST_WORD);

    bits.put(NOT_LAST_WITH_OWN_CODES);
    // The size of each code, less the least that it can be.
    bits.put(Bits::new(literal_lengths.len() - 257, 5));
    bits.put(Bits::new(distance_lengths.len() - 1, 5));
    bits.put(Bits::new(ORDER.len() - 4, 4));
    for symbol in ORDER {
        bits.put(Bits::new(code.lengths[symbol].into(), 3));
    }
    for Token { symbol, extra } in tokens {
        bits.put(Bits::join([code.get(symbol), extra]));
    }
}

fn tokens(lengths: &[u8]) -> Vec<Token> {
    let mut tokens = Vec::new();
    for run in lengths.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(MOST_ZEROS)) {
        match (run[0], run.len()) {
            (0, count @ 11..) => tokens.push(Token { symbol: MANY_ZEROS, extra: Bits::new(count - 11, 7) }),
            (0, count @ 3..) => tokens.push(Token { symbol: FEW_ZEROS, extra: Bits::new(count - 3, 3) }),
            (length, _) => {
                let plain = Token { symbol: length.into(), extra: Bits::NONE };
                tokens.push(plain);
                for repeats in run[1..].chunks(MOST_REPEATS) {
                    match repeats.len() {
                        count @ 3.. => {
                            tokens.push(Token { symbol: REPEAT_LAST, extra: Bits::new(count - 3, 2) })
                        }
                        count => tokens.extend(std::iter::repeat_n(plain, count)),
                    }
                }
            }
        }
    }
    tokens
}
