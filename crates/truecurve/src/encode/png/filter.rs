//! PNG's row filters, which take from each byte what its neighbours predict.

/// With PNG's numbers.
#[derive(Clone, Copy)]
pub(super) enum Filter {
    None = 0,
    Sub = 1,
    Up = 2,
    Paeth = 4,
    /// For each row, whichever of `None` and `Up` has less in it. `Up` does away with upright edges and with
    /// shading, but has every slanting edge twice, and in colours that seldom repeat.
    NoneOrUp,
}

impl Filter {
    pub const ALL: [Self; 5] = [Self::None, Self::Sub, Self::Up, Self::Paeth, Self::NoneOrUp];

    /// Gives a line for each row: the filter's number, then the filtered bytes. The first row cannot look
    /// up, since the row above it belongs to another strip.
    pub fn apply(self, pixels: &[u8], row_bytes: usize, pixel_bytes: usize) -> Vec<u8> {
        let mut lines = Vec::with_capacity(pixels.len() + pixels.len() / row_bytes);
        let mut above = None;
        for row in pixels.chunks(row_bytes) {
            self.add_line(&mut lines, row, above.replace(row), pixel_bytes);
        }
        lines
    }

    fn add_line(self, lines: &mut Vec<u8>, row: &[u8], above: Option<&[u8]>, pixel_bytes: usize) {
        let (first, rest) = row.split_at(pixel_bytes);
        match (self, above) {
            (Self::None, _) => {
                lines.push(Self::None as u8);
                lines.extend_from_slice(row);
            }
            (Self::Sub, _) | (Self::Up | Self::Paeth, None) => {
                lines.push(Self::Sub as u8);
                lines.extend_from_slice(first);
                lines.extend(differences(rest, row));
            }
            (Self::Up, Some(above)) => {
                lines.push(Self::Up as u8);
                lines.extend(differences(row, above));
            }
            (Self::Paeth, Some(above)) => {
                lines.push(Self::Paeth as u8);
                lines.extend(differences(first, above));
                let neighbours = row.iter().zip(&above[pixel_bytes..]).zip(above);
                let predictions = neighbours.map(|((&left, &up), &corner)| paeth(left, up, corner));
                lines.extend(rest.iter().zip(predictions).map(|(byte, guess)| byte.wrapping_sub(guess)));
            }
            (Self::NoneOrUp, _) => {
                let start = lines.len();
                Self::Up.add_line(lines, row, above, pixel_bytes);
                let of_up = roughness(&lines[start + 1..], pixel_bytes);
                if of_up > 0 && roughness(row, pixel_bytes) <= of_up {
                    lines.truncate(start);
                    Self::None.add_line(lines, row, above, pixel_bytes);
                }
            }
        }
    }
}

/// About what a line costs to compress: 2 for each word that is not the same as in the pixel before, or 1
/// if its bytes are all near zero, and not all zero.
fn roughness(line: &[u8], pixel_bytes: usize) -> u32 {
    /// Most blocks of a drawing are flat, and are passed over after one comparison.
    const BLOCK: usize = 64;
    let of_word = |(word, before): (&[u8; 4], &[u8; 4])| {
        let value = u32::from_ne_bytes(*word);
        // From -4 to 3, the top six bits of a byte are all the same.
        let is_slight = (value != 0) & ((value ^ value >> 1) & 0x7c7c_7c7c == 0);
        u32::from(value != u32::from_ne_bytes(*before)) * (2 - u32::from(is_slight))
    };
    let of_part = |part: &[u8], before: &[u8]| -> u32 {
        part.as_chunks().0.iter().zip(before.as_chunks().0).map(of_word).sum()
    };
    let (blocks, rest) = line[pixel_bytes..].as_chunks::<BLOCK>();
    let differ = |a: &[u8; BLOCK], b: &[u8; BLOCK]| a.iter().zip(b).fold(0, |all, (a, b)| all | (a ^ b)) != 0;
    let rough = blocks.iter().zip(line.as_chunks().0).filter(|(block, before)| differ(block, before));
    rough.map(|(block, before)| of_part(block, before)).sum::<u32>()
        + of_part(rest, &line[blocks.len() * BLOCK..])
}

#[inline]
fn differences(bytes: &[u8], predictions: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().zip(predictions).map(|(byte, guess)| byte.wrapping_sub(*guess))
}

/// The neighbour that is nearest to the plane through all three.
#[inline]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let plane = i16::from(left) + i16::from(up) - i16::from(corner);
    let distance = |neighbour: u8| (plane - i16::from(neighbour)).abs();
    let nearer = |a, b| if distance(a) <= distance(b) { a } else { b };
    nearer(nearer(left, up), corner)
}
