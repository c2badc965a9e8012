//! Pulls the rows of a result through the kernels of a plan.

use super::area::is_empty;
use super::plan::Node;
use super::{Job, Vectors, Window};
use crate::{Error, RenderOptions};
use kurbo::Rect;
use std::ops::Range;

/// The nanoseconds of work between looks at the clock.
const COST_BETWEEN_CHECKS: f64 = 1e5;

/// How far one node has got.
struct Progress {
    /// The next row to make.
    next: i32,
    /// For each input, the rows that the next row needs.
    needs: [Range<i32>; 2],
    /// The nodes that read this one, each with the input that it is to them.
    readers: Vec<(usize, usize)>,
    row_cost: f64,
}

pub(super) struct Run<'a> {
    nodes: Vec<Node<'a>>,
    progress: Vec<Progress>,
    windows: Vec<Window>,
    /// The nodes that wait for a row, each for one of the next. A list, since a chain can be very long.
    waiting: Vec<usize>,
    spare_bytes: u64,
    unchecked_cost: f64,
    vectors: Vectors,
    options: &'a RenderOptions,
}

impl<'a> Run<'a> {
    /// The windows may grow to `spare_bytes`.
    pub fn new(nodes: Vec<Node<'a>>, spare_bytes: u64, options: &'a RenderOptions) -> Self {
        let window = |node: &Node<'_>| {
            Window::new(node.read.x0 as i32..node.read.x1 as i32, node.area.y0 as i32, node.has_color)
        };
        let start = |node: &Node<'_>| Progress {
            next: node.area.y0 as i32,
            needs: Default::default(),
            readers: Vec::new(),
            row_cost: node.row_cost(),
        };
        let mut run = Self {
            windows: nodes.iter().map(window).collect(),
            progress: nodes.iter().map(start).collect(),
            nodes,
            waiting: Vec::new(),
            spare_bytes,
            unchecked_cost: 0.,
            vectors: Vectors(crate::simd::pick(options.simd)),
            options,
        };
        for index in 0..run.nodes.len() {
            run.update_needs(index);
            for (position, &input) in run.nodes[index].inputs.iter().enumerate() {
                run.progress[input].readers.push((index, position));
            }
        }
        run
    }

    pub fn vectors(&self) -> Vectors {
        self.vectors
    }

    /// The planes of the result's next row.
    pub fn next_row(&mut self) -> Result<[&[f32]; 4], Error> {
        let result = self.nodes.len() - 1;
        self.waiting.push(result);
        while let Some(&index) = self.waiting.last() {
            let mut inputs = self.nodes[index].inputs.iter().zip(&self.progress[index].needs);
            match inputs.find(|&(&input, needs)| self.progress[input].next < needs.end) {
                Some((&behind, _)) => self.waiting.push(behind),
                None => {
                    self.make_row(index)?;
                    self.waiting.pop();
                }
            }
        }
        Ok(self.windows[result].row(self.nodes[result].area.x0 as i32, self.progress[result].next - 1))
    }

    fn make_row(&mut self, index: usize) -> Result<(), Error> {
        self.make_room(index)?;
        let Node { kernel, inputs, area, .. } = &mut self.nodes[index];
        let (earlier, rest) = self.windows.split_at_mut(index);
        let none = Window::default();
        let input = |position: usize| inputs.get(position).map_or(&none, |&input| &earlier[input]);
        let x = area.x0 as i32;
        let width = area.width() as usize;
        kernel.row(Job {
            x,
            y: self.progress[index].next,
            width,
            area: *area,
            inputs: [input(0), input(1)],
            out: rest[0].begin_row(x, width),
            vectors: self.vectors,
        })?;
        rest[0].end_row(x, width);
        self.progress[index].next += 1;
        self.update_needs(index);
        self.unchecked_cost += self.progress[index].row_cost;
        if self.unchecked_cost > COST_BETWEEN_CHECKS {
            self.unchecked_cost = 0.;
            self.options.keep_going()?;
        }
        Ok(())
    }

    /// Drops the rows that every reader has passed, and counts the memory of one more.
    fn make_room(&mut self, index: usize) -> Result<(), Error> {
        let readers = self.progress[index].readers.iter();
        let first_needed =
            readers.map(|&(reader, position)| self.progress[reader].needs[position].start).min();
        let window = &mut self.windows[index];
        window.forget_above(first_needed.unwrap_or(i32::MAX));
        let refusal = || Error::limit("layer_bytes", self.options.limits.layer_bytes);
        self.spare_bytes = self.spare_bytes.checked_sub(window.growth() as u64).ok_or_else(refusal)?;
        Ok(())
    }

    fn update_needs(&mut self, index: usize) {
        let node = &self.nodes[index];
        let progress = &mut self.progress[index];
        let y = f64::from(progress.next);
        let is_done = is_empty(node.area) || y >= node.area.y1;
        let rows =
            if node.kernel.reads_in_order() { Rect { y0: y, y1: y + 1., ..node.area } } else { node.area };
        for (position, &input) in node.inputs.iter().enumerate() {
            progress.needs[position] = if is_done {
                i32::MAX..i32::MAX
            } else {
                let read = node.kernel.reads(position, rows);
                read.y0 as i32..read.y1.min(self.nodes[input].area.y1) as i32
            };
        }
    }
}
