//! Rows after filtering, as deflate takes them.

use zlib_rs::adler32::{adler32, adler32_combine};

/// Adler-32 sums modulo this (RFC 1950, 8.2).
const ADLER_MODULUS: usize = 65_521;

/// A line for each row: the filter's number, then the filtered bytes, which are a whole number of 4-byte words.
pub(super) struct Lines {
    pub bytes: Vec<u8>,
    pub line_bytes: usize,
    /// For each line, whether it is known to be all zeros after its filter's number. Many rows of a diagram repeat
    /// the one above, and nothing has to read those again.
    pub blank: Vec<bool>,
}

impl Lines {
    pub fn with_room(count: usize, line_bytes: usize) -> Self {
        Self { bytes: Vec::with_capacity(count * line_bytes), line_bytes, blank: Vec::with_capacity(count) }
    }

    pub fn add_blank(&mut self, filter: u8) {
        self.bytes.push(filter);
        self.bytes.resize(self.bytes.len() + self.line_bytes - 1, 0);
        self.blank.push(true);
    }

    pub fn adler(&self) -> u32 {
        let zeros = self.line_bytes - 1;
        // Zeros leave the first sum at 1, and each adds that to the second.
        let of_zeros = ((zeros % ADLER_MODULUS) as u32) << 16 | 1;
        let lines = self.bytes.chunks(self.line_bytes).zip(&self.blank);
        lines.fold(1, |adler, (line, &is_blank)| match is_blank {
            true => adler32_combine(adler32(adler, &line[..1]), of_zeros, zeros as u64),
            false => adler32(adler, line),
        })
    }
}
