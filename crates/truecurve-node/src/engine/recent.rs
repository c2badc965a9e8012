//! A few things that were used lately, shared by all threads.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub struct Recent<T> {
    /// The latest is last.
    items: Mutex<Vec<Arc<T>>>,
    capacity: usize,
}

impl<T> Recent<T> {
    pub const fn new(capacity: usize) -> Self {
        Self { items: Mutex::new(Vec::new()), capacity }
    }

    pub fn find(&self, is_wanted: impl Fn(&T) -> bool) -> Option<Arc<T>> {
        let mut items = self.lock();
        let index = items.iter().rposition(|item| is_wanted(item))?;
        items[index..].rotate_left(1);
        items.last().cloned()
    }

    pub fn add(&self, item: Arc<T>) {
        let mut items = self.lock();
        items.push(item);
        let oldest = (items.len() > self.capacity).then(|| items.remove(0));
        // Other threads need not wait while it is freed.
        drop(items);
        drop(oldest);
    }

    pub fn remove(&self, is_unwanted: impl Fn(&T) -> bool) {
        self.lock().retain(|item| !is_unwanted(item));
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Arc<T>>> {
        self.items.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
