//! Finds the literals and matches that take the fewest bits, as the shortest path through the stops.

use super::block::{Counts, Ranged};
use super::candidates::{Candidates, Stop};
use super::{LONGEST_MATCH, SHORTEST_MATCH, Sequence};

/// The cheapest way that is known to a stop.
#[derive(Clone, Copy)]
struct Way {
    bits: f64,
    /// The index of the stop before.
    from: usize,
    /// Of the match from there, or 0 for a literal.
    distance: u16,
}

/// Symbols are priced by how often `counts` has them.
pub(super) fn find(bytes: &[u8], candidates: &Candidates, counts: &Counts) -> Vec<Sequence> {
    let literal_bits = prices(&counts.literals());
    let distance_bits = prices(&counts.distances);
    let price = |prices: &[f64], ranged: Ranged| prices[ranged.symbol] + f64::from(ranged.extra.count);
    let length_bits: Vec<f64> = (0..=LONGEST_MATCH)
        .map(|length| price(&literal_bits, Ranged::length(length.max(SHORTEST_MATCH))))
        .collect();

    let stops = &candidates.stops;
    let mut ways = vec![Way { bits: f64::INFINITY, from: 0, distance: 0 }; stops.len()];
    ways[0].bits = 0.;
    for (from, stop) in stops[..stops.len() - 1].iter().enumerate() {
        let so_far = ways[from].bits;
        let mut offer = |to: usize, bits: f64, distance: u16| {
            if so_far + bits < ways[to].bits {
                ways[to] = Way { bits: so_far + bits, from, distance };
            }
        };
        if stops[from + 1].at == stop.at + 1 {
            offer(from + 1, literal_bits[usize::from(bytes[stop.at])], 0);
        }
        // Each later stop is reached with the first match that is long enough, which is the nearest.
        let mut to = from + 1;
        for found in &candidates.matches[stop.matches.clone()] {
            let bits = price(&distance_bits, Ranged::distance(found.distance.into()));
            while let Some(length) = stops.get(to).map(|next| next.at - stop.at)
                && length <= found.length.into()
            {
                if length >= SHORTEST_MATCH {
                    offer(to, bits + length_bits[length], found.distance);
                }
                to += 1;
            }
        }
    }
    sequences(stops, &ways)
}

/// About the bits that a Huffman code would give each symbol. One that was not used is dear, but possible.
fn prices(counts: &[usize]) -> Vec<f64> {
    let total = counts.iter().sum::<usize>().max(counts.len()) as f64;
    counts.iter().map(|&count| (total / (count as f64).max(0.5)).log2().max(1.)).collect()
}

/// Follows the cheapest ways back from the last stop.
fn sequences(stops: &[Stop], ways: &[Way]) -> Vec<Sequence> {
    let backwards = std::iter::successors(Some(stops.len() - 1), |&stop| Some(ways[stop].from));
    let path: Vec<usize> = backwards.take_while(|&stop| stop > 0).collect();
    let mut sequences = Vec::new();
    let mut literals = 0;
    for &stop in path.iter().rev() {
        let Way { from, distance, .. } = ways[stop];
        let length = if distance == 0 { 0 } else { (stops[stop].at - stops[from].at) as u16 };
        literals += u16::from(distance == 0);
        if length > 0 || literals == u16::MAX || stop == stops.len() - 1 {
            sequences.push(Sequence { literals, length, distance: distance.max(1) });
            literals = 0;
        }
    }
    sequences
}
