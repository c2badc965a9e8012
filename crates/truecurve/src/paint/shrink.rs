//! Shrinks an image to the resolution that it is seen at, so that sampling it does not alias.
//!
//! A cubic filter is widened by the factor of shrinking, and applied down and then across.

use super::cubic::{Filter, filter};
use crate::{Error, Image, Pixmap, Sampling};
use fearless_simd::{Level, dispatch};
use peniko::Extend;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

type Key = (usize, [u32; 2], bool, [u8; 2]);
type Shrunk = Arc<OnceLock<Result<Arc<Pixmap>, Error>>>;

/// The images shrunk for one drawing, since one may be used many times. Each entry holds on to its source,
/// whose address is its key.
pub(crate) struct ShrunkImages {
    entries: Mutex<HashMap<Key, (Arc<Pixmap>, Shrunk)>>,
    level: Level,
}

impl ShrunkImages {
    pub fn new(level: Level) -> Self {
        Self { entries: Mutex::default(), level }
    }

    pub(super) fn get(&self, image: &Image, size: [u32; 2]) -> Result<Arc<Pixmap>, Error> {
        let is_sharp = image.sampling == Sampling::Bicubic;
        let key =
            (Arc::as_ptr(&image.pixmap) as usize, size, is_sharp, image.extend.map(|extend| extend as u8));
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let shrunk =
            entries.entry(key).or_insert_with(|| (image.pixmap.clone(), Shrunk::default())).1.clone();
        drop(entries);
        shrunk
            .get_or_init(|| {
                shrink(self.level, &image.pixmap, size, filter(image.sampling), image.extend).map(Arc::new)
            })
            .clone()
    }

    /// Forgets the images that nothing else holds any more.
    pub fn prune(&mut self) {
        let entries = self.entries.get_mut().unwrap_or_else(PoisonError::into_inner);
        entries.retain(|_, (source, _)| Arc::strong_count(source) > 1);
    }
}

/// The pixel that stands at `index` along a side of `size` pixels.
fn wrap_index(index: i64, size: i64, extend: Extend) -> usize {
    (match extend {
        Extend::Pad => index.clamp(0, size - 1),
        Extend::Repeat => index.rem_euclid(size),
        Extend::Reflect => index.rem_euclid(2 * size).min((-1 - index).rem_euclid(2 * size)),
    }) as usize
}

/// The source pixels and their weights for pixel `index` of a side that goes from `from` pixels to `to`.
fn taps(index: u32, from: u32, to: u32, filter: Filter, extend: Extend, out: &mut Vec<(usize, f32)>) {
    if from == to {
        return out.push((index as usize, 1.));
    }
    let (factor, first) = (f64::from(from) / f64::from(to), out.len());
    let (centre, radius) = ((f64::from(index) + 0.5) * factor - 0.5, 2. * factor);
    for source in (centre - radius).ceil() as i64..=(centre + radius).floor() as i64 {
        let x = ((source as f64 - centre) / factor).abs() as f32;
        let weight = filter[usize::from(x >= 1.)].into_iter().fold(0., |sum, k| sum * x + k);
        out.push((wrap_index(source, from.into(), extend), weight));
    }
    let total: f32 = out[first..].iter().map(|tap| tap.1).sum();
    out[first..].iter_mut().for_each(|tap| tap.1 /= total);
}

fn shrink(
    level: Level,
    source: &Pixmap,
    [width, height]: [u32; 2],
    filter: Filter,
    extend: [Extend; 2],
) -> Result<Pixmap, Error> {
    let (mut across, mut ends, mut down) = (Vec::new(), vec![0], Vec::new());
    for x in 0..width {
        taps(x, source.width(), width, filter, extend[0], &mut across);
        ends.push(across.len());
    }
    let mut shrunk = Pixmap::new(width, height)?;
    let mut sums = vec![0f32; 4 * source.width() as usize];
    for (y, row) in shrunk.data_mut().chunks_exact_mut(4 * width as usize).enumerate() {
        down.clear();
        taps(y as u32, source.height(), height, filter, extend[1], &mut down);
        sums.fill(0.);
        for &(source_row, weight) in &down {
            let bytes = &source.data()[source_row * sums.len()..];
            dispatch!(level, _ => add_row(&mut sums, bytes, weight));
        }
        let pixels = sums.as_chunks::<4>().0;
        for (pixel, range) in row.as_chunks_mut::<4>().0.iter_mut().zip(ends.windows(2)) {
            let mut sum = [0.5; 4];
            for &(x, weight) in &across[range[0]..range[1]] {
                sum = std::array::from_fn(|channel| sum[channel] + pixels[x][channel] * weight);
            }
            *pixel = sum.map(|channel| channel.min(sum[3]) as u8);
        }
    }
    Ok(shrunk)
}

#[inline(always)]
fn add_row(sums: &mut [f32], bytes: &[u8], weight: f32) {
    for (sum, &byte) in sums.iter_mut().zip(bytes) {
        *sum += f32::from(byte) * weight;
    }
}
