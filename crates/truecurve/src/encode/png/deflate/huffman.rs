//! Huffman codes of bounded length, in deflate's canonical form.

use super::bits::Bits;

/// A word has up to 15 bits.
const LENGTHS: usize = 16;

pub(super) struct Code<const SYMBOLS: usize> {
    /// 0 for a symbol that has no code.
    pub lengths: [u8; SYMBOLS],
    /// Reversed, as they are written.
    words: [u16; SYMBOLS],
}

impl<const SYMBOLS: usize> Code<SYMBOLS> {
    pub fn new(counts: &[usize; SYMBOLS], longest: u8) -> Self {
        let mut used: Vec<usize> = (0..SYMBOLS).filter(|&symbol| counts[symbol] > 0).collect();
        // Decoders may refuse a code with fewer than two words.
        let missing = 2_usize.saturating_sub(used.len());
        used.extend((0..SYMBOLS).filter(|&symbol| counts[symbol] == 0).take(missing));
        let used = rarest_first(&used, counts);

        // Making the rarest symbols less rare flattens the tree, at little cost.
        let mut floor = (counts.iter().sum::<usize>() >> longest).max(1);
        let depths = loop {
            let depths = leaf_depths(used.iter().map(|&symbol| counts[symbol].max(floor)).collect());
            if depths.iter().all(|&depth| depth <= longest) {
                break depths;
            }
            floor *= 2;
        };

        let mut code = Self { lengths: [0; SYMBOLS], words: [0; SYMBOLS] };
        for (&symbol, depth) in used.iter().zip(depths) {
            code.lengths[symbol] = depth;
        }
        code.assign_words();
        code
    }

    /// In the canonical form, words count up in the order of their lengths and then of their symbols (RFC 1951, 3.2.2).
    fn assign_words(&mut self) {
        let mut counts = [0_u16; LENGTHS];
        self.lengths.iter().for_each(|&length| counts[usize::from(length)] += 1);
        let mut next_words = [0_u16; LENGTHS];
        for length in 2..LENGTHS {
            next_words[length] = (next_words[length - 1] + counts[length - 1]) << 1;
        }
        for (word, &length) in self.words.iter_mut().zip(&self.lengths).filter(|(_, length)| **length > 0) {
            let next = &mut next_words[usize::from(length)];
            *word = next.reverse_bits() >> (u16::BITS - u32::from(length));
            *next += 1;
        }
    }

    #[inline]
    pub fn get(&self, symbol: usize) -> Bits {
        Bits::new(self.words[symbol].into(), self.lengths[symbol].into())
    }

    /// The bits that so many of each symbol take.
    pub fn cost(&self, counts: &[usize; SYMBOLS]) -> usize {
        counts.iter().zip(self.lengths).map(|(count, length)| count * usize::from(length)).sum()
    }
}

/// Each symbol goes below its count in one number, as those sort more quickly than pairs.
fn rarest_first(symbols: &[usize], counts: &[usize]) -> Vec<usize> {
    let key = |&symbol: &usize| (counts[symbol] as u64) << u16::BITS | symbol as u64;
    let mut keys: Vec<u64> = symbols.iter().map(key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| usize::from(key as u16)).collect()
}

/// Huffman's algorithm, for weights in rising order. The inner nodes are made in rising order too, so the
/// lightest node is at the head of one of two queues.
fn leaf_depths(mut weights: Vec<usize>) -> Vec<u8> {
    let leaves = weights.len();
    let mut parents = vec![0; 2 * leaves - 2];
    let mut next_leaf = 0;
    let mut next_inner = leaves;
    for parent in leaves..2 * leaves - 1 {
        let children = [(); 2].map(|()| {
            let leaf =
                next_leaf < leaves && (next_inner == parent || weights[next_leaf] <= weights[next_inner]);
            let queue = if leaf { &mut next_leaf } else { &mut next_inner };
            std::mem::replace(queue, *queue + 1)
        });
        weights.push(weights[children[0]] + weights[children[1]]);
        children.into_iter().for_each(|child| parents[child] = parent);
    }
    let mut depths = vec![0; weights.len()];
    for (node, &parent) in parents.iter().enumerate().rev() {
        depths[node] = depths[parent] + 1;
    }
    depths.truncate(leaves);
    depths
}
