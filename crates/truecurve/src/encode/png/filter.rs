//! PNG's row filters, which take from each byte what its neighbours predict.

/// With PNG's numbers.
#[derive(Clone, Copy)]
pub(super) enum Filter {
    None = 0,
    Sub = 1,
    Up = 2,
    Paeth = 4,
}

impl Filter {
    /// Gives a line for each row: the filter's number, then the filtered bytes. The first row cannot look
    /// up, since the row above it belongs to another strip.
    pub fn apply(self, pixels: &[u8], row_bytes: usize, pixel_bytes: usize) -> Vec<u8> {
        let mut lines = Vec::with_capacity(pixels.len() + pixels.len() / row_bytes);
        let mut above = None;
        for row in pixels.chunks(row_bytes) {
            let (first, rest) = row.split_at(pixel_bytes);
            match (self, above.replace(row)) {
                (Self::None, _) => {
                    lines.push(Self::None as u8);
                    lines.extend_from_slice(row);
                }
                (Self::Sub, _) | (_, None) => {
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
            }
        }
        lines
    }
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
