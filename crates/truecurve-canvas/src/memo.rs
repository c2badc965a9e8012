//! Remembers what was worked out, in bounded memory.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::hash::Hash;

/// Programs set the same few colours and fonts again and again, and measure each label before they draw it.
pub(crate) struct Memo<K, V> {
    entries: HashMap<K, V>,
    weight: usize,
    most_weight: usize,
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub fn new(most_weight: usize) -> Self {
        Self { entries: HashMap::new(), weight: 0, most_weight }
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.entries.get(key).cloned()
    }

    /// Returns the value. Once the entries weigh too much, all are forgotten.
    pub fn keep(&mut self, key: K, value: V, weight: usize) -> V {
        if self.weight + weight > self.most_weight {
            self.entries.clear();
            self.weight = 0;
        }
        self.weight += weight;
        self.entries.insert(key, value.clone());
        value
    }
}
