//! Packs bits as deflate does, the lowest first.

/// A value, and the number of bits that it takes.
#[derive(Clone, Copy)]
pub(super) struct Bits {
    pub value: u64,
    pub count: u32,
}

impl Bits {
    pub const NONE: Self = Self::new(0, 0);

    #[inline]
    pub const fn new(value: usize, count: u32) -> Self {
        Self { value: value as u64, count }
    }

    #[inline]
    pub fn join<const N: usize>(parts: [Self; N]) -> Self {
        parts.into_iter().fold(Self::NONE, |all, part| Self {
            value: all.value | part.value << all.count,
            count: all.count + part.count,
        })
    }
}

pub(super) struct BitWriter {
    bytes: Vec<u8>,
    full_bytes: usize,
    /// Under a byte's worth.
    pending: Bits,
}

impl BitWriter {
    pub fn new(most_bytes: usize) -> Self {
        Self { bytes: vec![0; most_bytes + size_of::<u64>()], full_bytes: 0, pending: Bits::NONE }
    }

    /// Takes up to 56 bits. Storing a whole word each time saves a branch that could not be predicted.
    #[inline]
    pub fn put(&mut self, bits: Bits) {
        let Bits { value, count } = Bits::join([self.pending, bits]);
        self.bytes[self.full_bytes..][..8].copy_from_slice(&value.to_le_bytes());
        self.full_bytes += count as usize / 8;
        self.pending = Bits { value: value >> (count / 8 * 8), count: count % 8 };
    }

    /// Fills the last byte with zeros.
    pub fn finish(mut self) -> Vec<u8> {
        self.bytes.truncate(self.full_bytes + usize::from(self.pending.count > 0));
        self.bytes
    }
}
