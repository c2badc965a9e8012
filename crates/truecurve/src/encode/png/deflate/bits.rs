//! Packs bits as deflate does, the lowest first.

/// A value, and the number of bits that it takes.
pub(super) type Bits = (u64, u32);

#[inline]
pub(super) fn join<const N: usize>(parts: [Bits; N]) -> Bits {
    parts.into_iter().fold((0, 0), |(all, count), (value, more)| (all | value << count, count + more))
}

pub(super) struct BitWriter {
    bytes: Vec<u8>,
    full_bytes: usize,
    /// Under a byte's worth.
    pending: Bits,
}

impl BitWriter {
    pub fn new(most_bytes: usize) -> Self {
        Self { bytes: vec![0; most_bytes + size_of::<u64>()], full_bytes: 0, pending: (0, 0) }
    }

    /// Takes up to 56 bits. Storing a whole word each time saves a branch that could not be predicted.
    #[inline]
    pub fn put(&mut self, bits: Bits) {
        let (value, count) = join([self.pending, bits]);
        self.bytes[self.full_bytes..][..8].copy_from_slice(&value.to_le_bytes());
        self.full_bytes += count as usize / 8;
        self.pending = (value >> (count & !7), count % 8);
    }

    /// Fills the last byte with zeros.
    pub fn finish(mut self) -> Vec<u8> {
        self.bytes.truncate(self.full_bytes + usize::from(self.pending.1 > 0));
        self.bytes
    }
}
