//! Shrinks an image to the resolution that it is seen at, so that sampling it does not alias.

mod resample;

use super::cubic::Filter;
use crate::{Error, Image, Pixmap, Sampling};
use fearless_simd::Level;
use resample::shrink;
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
