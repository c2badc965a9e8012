//! Steps whose edges are solved together, so that small shapes fill the vector lanes between them.
//!
//! Each step gets columns of the accumulator to itself, side by side with the others.

use crate::band::bins::{Action, Bin, Border, Entry};
use crate::band::command::{BOXED, Trace, UNTRACED};
use crate::band::window::Window;
use crate::coverage::Accumulator;
use crate::simd::TILE;
use fearless_simd::Simd;

/// A batch ends once it has this many edges.
const MOST_EDGES: usize = 128;
/// A box has none to solve, but counts as its two upright sides, so that it soon hides what is behind it.
const EDGES_PER_BOX: usize = 2;
/// What solving an edge in a band counts as, and how many columns are summed in one step of painting.
const EDGE_STEPS: usize = 40;
const COLUMNS_PER_STEP: usize = 4;

/// A step whose edges are being solved.
#[derive(Debug, Clone, Copy)]
pub(super) struct Waiting {
    /// Indices into the slab's bins, and the band's entries there.
    pub bins: u32,
    pub entry: u32,
    /// From its columns of the band to its columns of the accumulator.
    pub shift: i32,
    /// An index into the band's traces, or [`UNTRACED`] or [`BOXED`].
    pub trace: u32,
}

#[derive(Default)]
pub(super) struct Batch {
    pub waiting: Vec<Waiting>,
    /// How many columns of the accumulator are taken.
    pub columns: i32,
    edges: usize,
    /// Whether a step goes out of a clip or a layer.
    pub leaves_group: bool,
}

/// The columns of the accumulator for a batch. Edges reach a little past both sides of the band.
pub(super) fn room(window: &Window<'_>) -> usize {
    2 * window.width + 4 * TILE
}

/// The steps of painting that covering an entry counts as.
#[inline(always)]
pub(super) fn steps(entry: &Entry) -> usize {
    match &entry.border {
        Border::Listed { edges, .. } => EDGE_STEPS * edges.len() + entry.columns.len() / COLUMNS_PER_STEP,
        Border::Box(_) => EDGE_STEPS + entry.columns.len() / COLUMNS_PER_STEP,
    }
}

impl Batch {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.waiting.clear();
        // Tiles are read whole, so the first step needs room on its left.
        self.columns = TILE as i32;
        self.edges = 0;
        self.leaves_group = false;
    }

    #[inline(always)]
    pub fn has_room_for(&self, entry: &Entry, window: &Window<'_>) -> bool {
        self.edges < MOST_EDGES && self.columns as usize + entry.columns.len() <= room(window)
    }

    /// Adds entry number `index` of a bin, which is from the bins numbered `bins`. With `traces`, it notes where
    /// the fragments will be.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        simd: S,
        bin: &Bin,
        bins: usize,
        index: usize,
        cells: &mut Accumulator,
        traces: Option<&mut Vec<Trace>>,
    ) {
        let entry = &bin.entries[index];
        let Border::Listed { edges, changes, .. } = &entry.border else {
            // It waits only to keep its place in the order.
            self.waiting.push(Waiting { bins: bins as u32, entry: index as u32, shift: 0, trace: BOXED });
            self.edges += EDGES_PER_BOX;
            return;
        };
        let shift = self.columns - entry.columns.start;
        let edges_before = cells.edge_counts();
        // Backwards, as the entries go, so that the processor sees one stream to fetch.
        for edge in bin.edges[edges.start as usize..edges.end as usize].iter().rev() {
            cells.add(simd, edge, shift);
        }
        for change in &bin.changes[changes.start as usize..changes.end as usize] {
            cells.step((change.column + shift) as usize, change.row.into(), change.amount.into());
        }
        let mut trace = UNTRACED;
        if let Some(traces) = traces.filter(|_| changes.is_empty()) {
            trace = traces.len() as u32;
            traces.push(Trace::new(edges_before, cells.edge_counts(), shift));
        }
        self.waiting.push(Waiting { bins: bins as u32, entry: index as u32, shift, trace });
        self.columns += entry.columns.len() as i32;
        self.edges += edges.len();
        self.leaves_group |= matches!(entry.step.action, Action::BeginClip | Action::BeginLayer);
    }
}
