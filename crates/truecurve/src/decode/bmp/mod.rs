//! BMP: palettes, runs and bit masks.

mod header;

use super::{Decoded, Fault, PixelLimit, profile};
use header::{Header, Storage, cut_short, little_endian};

pub(super) fn decode(file: &[u8], limit: PixelLimit) -> Result<Decoded, Fault> {
    let header = Header::read(file)?;
    let mut image = limit.allocate(header.width, header.height)?;
    let mut rows: Vec<_> = image.pixels().chunks_exact_mut(header.width as usize).collect();
    if !header.is_top_down {
        rows.reverse();
    }
    match header.storage {
        Storage::Runs => read_runs(&header, &mut rows).ok_or_else(cut_short)?,
        _ => read_rows(&header, &mut rows).ok_or_else(cut_short)?,
    }
    // Many programs leave zeros where alpha would be.
    if header.storage != Storage::Runs && image.pixels().iter().all(|pixel| pixel[3] == 0) {
        image.pixels().iter_mut().for_each(|pixel| pixel[3] = 255);
        image.is_opaque = true;
    }
    if let Some(icc) = header.icc_profile {
        profile::apply_icc(icc, false, image.pixels());
    }
    Ok(image)
}

fn read_rows(header: &Header<'_>, rows: &mut [&mut [[u8; 4]]]) -> Option<()> {
    let length = (header.width as usize * header.bits).div_ceil(8);
    for (index, row) in rows.iter_mut().enumerate() {
        let packed = header.pixels.get(index * length.next_multiple_of(4)..)?.get(..length)?;
        for (x, pixel) in row.iter_mut().enumerate() {
            *pixel = match header.storage {
                Storage::Masks(masks) => {
                    let value = little_endian(&packed[x * header.bits / 8..][..header.bits / 8]);
                    masks.map(|mask| level(value, mask))
                }
                _ => header.color(header.index(packed, x)),
            };
        }
    }
    Some(())
}

/// The bits under a mask, scaled to eight.
fn level(value: u32, mask: u32) -> u8 {
    let Some(most) = mask.checked_shr(mask.trailing_zeros()).map(u64::from) else { return 0 };
    let own = u64::from((value & mask) >> mask.trailing_zeros());
    if most == 255 { own as u8 } else { ((own * 255 + most / 2) / most) as u8 }
}

/// Pixels that the runs skip stay transparent.
fn read_runs(header: &Header<'_>, rows: &mut [&mut [[u8; 4]]]) -> Option<()> {
    let mut rest = header.pixels;
    let mut x = 0;
    let mut y = 0;
    while let Some(row) = rows.get_mut(y) {
        let &[count, value] = rest.split_off(..2)? else { return None };
        let onward = row.iter_mut().skip(x).enumerate();
        match (count, value) {
            (0, 0) => {
                x = 0;
                y += 1;
            }
            (0, 1) => break,
            (0, 2) => {
                let jump = rest.split_off(..2)?;
                x += usize::from(jump[0]);
                y += usize::from(jump[1]);
            }
            (0, count) => {
                let count = usize::from(count);
                let packed = rest.split_off(..(count * header.bits).div_ceil(8).next_multiple_of(2))?;
                onward.take(count).for_each(|(at, pixel)| *pixel = header.color(header.index(packed, at)));
                x += count;
            }
            _ => {
                let color = |at: usize| header.color(header.index(&[value], at % (8 / header.bits)));
                onward.take(count.into()).for_each(|(at, pixel)| *pixel = color(at));
                x += usize::from(count);
            }
        }
    }
    Some(())
}
