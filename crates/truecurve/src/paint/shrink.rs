//! Shrinks an image to the resolution that it is seen at, so that sampling it does not alias.
//!
//! A cubic filter is widened by the factor of shrinking, and applied down and then across.

use super::cubic::Filter;
use crate::{Error, Image, Pixmap, Sampling};
use fearless_simd::{Level, dispatch};
use peniko::Extend;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// All that a shrunk image depends on.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    source_address: usize,
    size: [u32; 2],
    is_sharp: bool,
    extend: [u8; 2],
}

struct Entry {
    /// Held, so that no other image can come to have its address.
    source: Arc<Pixmap>,
    /// The first thread to want it does the work, and holds up only those that want the same.
    shrunk: Arc<OnceLock<Result<Arc<Pixmap>, Error>>>,
}

/// The images shrunk for one drawing, since one may be used many times.
pub(crate) struct ShrunkImages {
    entries: Mutex<HashMap<Key, Entry>>,
    level: Level,
}

impl ShrunkImages {
    pub fn new(level: Level) -> Self {
        Self { entries: Mutex::default(), level }
    }

    pub(super) fn get(&self, image: &Image, size: [u32; 2]) -> Result<Arc<Pixmap>, Error> {
        let key = Key {
            source_address: Arc::as_ptr(&image.pixmap) as usize,
            size,
            is_sharp: image.sampling == Sampling::Bicubic,
            extend: image.extend.map(|extend| extend as u8),
        };
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let new_entry = || Entry { source: image.pixmap.clone(), shrunk: Arc::default() };
        let shrunk = entries.entry(key).or_insert_with(new_entry).shrunk.clone();
        drop(entries);
        shrunk
            .get_or_init(|| {
                shrink(self.level, &image.pixmap, size, Filter::new(image.sampling), image.extend)
                    .map(Arc::new)
            })
            .clone()
    }

    /// Forgets the images that nothing else holds any more.
    pub fn prune(&mut self) {
        let entries = self.entries.get_mut().unwrap_or_else(PoisonError::into_inner);
        entries.retain(|_, entry| Arc::strong_count(&entry.source) > 1);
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

/// A pixel of the source along one side, and its share in a pixel of the result.
#[derive(Clone, Copy)]
struct Tap {
    index: usize,
    weight: f32,
}

/// How one side of an image shrinks.
struct Side {
    from: u32,
    to: u32,
    filter: Filter,
    extend: Extend,
}

impl Side {
    /// Adds the taps of the result's pixel `index` to `out`.
    fn taps(&self, index: u32, out: &mut Vec<Tap>) {
        if self.from == self.to {
            return out.push(Tap { index: index as usize, weight: 1. });
        }
        let factor = f64::from(self.from) / f64::from(self.to);
        let centre = (f64::from(index) + 0.5) * factor - 0.5;
        let radius = Filter::RADIUS * factor;
        let first = out.len();
        for source in (centre - radius).ceil() as i64..=(centre + radius).floor() as i64 {
            let weight = self.filter.weight(((source as f64 - centre) / factor).abs() as f32);
            out.push(Tap { index: wrap_index(source, self.from.into(), self.extend), weight });
        }
        // Widened by a factor that is not whole, the weights no longer have a fixed sum.
        let total: f32 = out[first..].iter().map(|tap| tap.weight).sum();
        out[first..].iter_mut().for_each(|tap| tap.weight /= total);
    }
}

fn shrink(
    level: Level,
    source: &Pixmap,
    [width, height]: [u32; 2],
    filter: Filter,
    extend: [Extend; 2],
) -> Result<Pixmap, Error> {
    let across = Side { from: source.width(), to: width, filter, extend: extend[0] };
    let down = Side { from: source.height(), to: height, filter, extend: extend[1] };
    // Every row has the same taps across. Those of pixel x are between `ends[x]` and `ends[x + 1]`.
    let mut taps_across = Vec::new();
    let mut ends = vec![0];
    for x in 0..width {
        across.taps(x, &mut taps_across);
        ends.push(taps_across.len());
    }
    let mut shrunk = Pixmap::new(width, height)?;
    let mut taps_down = Vec::new();
    let mut sums = vec![0f32; 4 * source.width() as usize];
    for (y, row) in shrunk.data_mut().chunks_exact_mut(4 * width as usize).enumerate() {
        taps_down.clear();
        down.taps(y as u32, &mut taps_down);
        sums.fill(0.);
        for tap in &taps_down {
            let bytes = &source.data()[tap.index * sums.len()..];
            dispatch!(level, _ => add_row(&mut sums, bytes, tap.weight));
        }
        for (pixel, range) in row.as_chunks_mut::<4>().0.iter_mut().zip(ends.windows(2)) {
            *pixel = filter_across(sums.as_chunks().0, &taps_across[range[0]..range[1]]);
        }
    }
    Ok(shrunk)
}

#[inline]
fn filter_across(pixels: &[[f32; 4]], taps: &[Tap]) -> [u8; 4] {
    // The half makes the conversion round.
    let mut sum = [0.5; 4];
    for tap in taps {
        sum = std::array::from_fn(|channel| sum[channel] + pixels[tap.index][channel] * tap.weight);
    }
    // A cubic overshoots, and a premultiplied channel must not pass alpha.
    sum.map(|channel| channel.min(sum[3]) as u8)
}

#[inline(always)]
fn add_row(sums: &mut [f32], bytes: &[u8], weight: f32) {
    for (sum, &byte) in sums.iter_mut().zip(bytes) {
        *sum += f32::from(byte) * weight;
    }
}
