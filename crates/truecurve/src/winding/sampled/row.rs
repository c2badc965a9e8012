//! Sums spans into the changes of coverage along a row.

#[derive(Default)]
pub(super) struct Row {
    /// For each column.
    changes: Vec<f64>,
    /// The columns that have been changed, some more than once, unless they are over [`Self::most_listed`].
    changed: Vec<u32>,
    has_whole_pixels: bool,
    /// The columns with a change, in order.
    finished: Vec<(u32, f64)>,
}

impl Row {
    pub fn reset(&mut self, width: usize, has_whole_pixels: bool) {
        self.changes.clear();
        self.changes.resize(width + 2, 0.);
        self.changed.clear();
        self.has_whole_pixels = has_whole_pixels;
    }

    /// With more, looking at every column is quicker than sorting.
    fn most_listed(&self) -> usize {
        self.changes.len() / 16
    }

    /// Adds to the coverage of all that is on the right of `x`.
    #[inline]
    pub fn change(&mut self, x: f64, amount: f64) {
        let x = if self.has_whole_pixels { f64::from((x + 0.5) as u32) } else { x };
        let column = x as u32;
        if self.changed.len() <= self.most_listed() {
            self.changed.push(column);
        }
        let spill = amount * (x - f64::from(column));
        self.changes[column as usize] += amount - spill;
        self.changes[column as usize + 1] += spill;
    }

    /// The columns at which coverage changes, and by how much. It leaves the row empty.
    pub fn finish(&mut self) -> &[(u32, f64)] {
        let is_listed = self.changed.len() <= self.most_listed();
        let columns = self.changes.len() as u32;
        let changes = &mut self.changes;
        let take =
            |column: u32| Some((column, std::mem::take(&mut changes[column as usize]))).filter(|c| c.1 != 0.);
        self.finished.clear();
        if is_listed {
            self.changed.sort_unstable();
            self.finished
                .extend(self.changed.iter().flat_map(|&column| [column, column + 1]).filter_map(take));
        } else {
            self.finished.extend((0..columns).filter_map(take));
        }
        self.changed.clear();
        &self.finished
    }
}
