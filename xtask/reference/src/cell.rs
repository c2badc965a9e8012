//! One pixel, cut into trapezoids that no edge passes through.
//!
//! It is cut into level strips at every height where an edge begins, ends or crosses another. In a strip the
//! edges keep their order, so between each two neighbours the same shapes are there at every point.

use crate::gradient::Trapezoid;
use crate::stack::{AreaId, Stack};
use crate::{Levels, Pixel, add_weighted};
use std::collections::BTreeMap;
use std::ops::Range;
use truecurve::Point;

/// Edges that are out of order by less than this many pixels, or in a strip thinner than it, stay so.
const NEGLIGIBLE: f64 = 1e-7;

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub area: AreaId,
    pub top: Point,
    pub bottom: Point,
    /// What passing it from left to right adds to the area's winding number.
    pub direction: i32,
}

impl Edge {
    pub fn x_at(&self, y: f64) -> f64 {
        self.top.x + (y - self.top.y) / (self.bottom.y - self.top.y) * (self.bottom.x - self.top.x)
    }
}

/// The winding numbers down the left side of a pixel.
#[derive(Default)]
pub(crate) struct Border {
    /// Those at its top that are not zero.
    pub windings: BTreeMap<AreaId, i32>,
    /// From top to bottom.
    pub steps: Vec<Step>,
}

pub(crate) struct Step {
    pub area: AreaId,
    pub y: f64,
    pub change: i32,
}

/// An area that reaches the pixel.
struct Presence {
    area: AreaId,
    winding: i32,
    coverage: f64,
}

struct Cell<'a> {
    stack: &'a Stack<'a>,
    left: f64,
    /// In the order of painting.
    present: Vec<Presence>,
    /// The areas of the trapezoid in hand.
    there: Vec<AreaId>,
    sum: Levels,
}

pub(crate) fn pixel(stack: &Stack, corner: Point, border: &Border, edges: &[Edge]) -> Pixel {
    let stepping = border.steps.iter().map(|step| step.area);
    let with_edges = sorted_set(stepping.chain(edges.iter().map(|edge| edge.area)));
    let reaching = sorted_set(with_edges.iter().chain(border.windings.keys()).copied());
    let at_top = |area| Presence { area, winding: *border.windings.get(&area).unwrap_or(&0), coverage: 0. };
    let present = reaching.into_iter().map(at_top).collect();
    let mut cell = Cell { stack, left: corner.x, present, there: Vec::new(), sum: [0.; 4] };

    let mut steps = border.steps.iter().peekable();
    let mut spanning = Vec::new();
    for strip in heights(corner.y, border, edges).windows(2) {
        while let Some(step) = steps.next_if(|step| step.y <= strip[0]) {
            cell.presence(step.area).winding += step.change;
        }
        spanning.clear();
        spanning.extend(edges.iter().filter(|edge| edge.top.y <= strip[0] && edge.bottom.y >= strip[1]));
        cell.add_strip(strip[0]..strip[1], &mut spanning);
    }
    let blended = stack.blended(cell.present.iter().map(|presence| (presence.area, presence.coverage)));
    Pixel { levels: cell.sum, blended, shapes: with_edges.len() }
}

fn sorted_set(areas: impl Iterator<Item = AreaId>) -> Vec<AreaId> {
    let mut areas: Vec<_> = areas.collect();
    areas.sort_unstable();
    areas.dedup();
    areas
}

/// Where the pixel or an edge in it begins or ends, in order.
fn heights(top: f64, border: &Border, edges: &[Edge]) -> Vec<f64> {
    let mut heights = vec![top, top + 1.];
    heights.extend(border.steps.iter().map(|step| step.y));
    heights.extend(edges.iter().flat_map(|edge| [edge.top.y, edge.bottom.y]));
    heights.sort_unstable_by(f64::total_cmp);
    heights.dedup();
    heights
}

impl Cell<'_> {
    fn presence(&mut self, area: AreaId) -> &mut Presence {
        let index = self.present.partition_point(|presence| presence.area < area);
        &mut self.present[index]
    }

    /// Every edge runs from the strip's top to its bottom.
    fn add_strip(&mut self, strip: Range<f64>, edges: &mut [Edge]) {
        let middle = strip.start.midpoint(strip.end);
        edges.sort_by(|a, b| a.x_at(middle).total_cmp(&b.x_at(middle)));
        // If any two cross, then so do two that are neighbours in the middle.
        match edges.windows(2).find_map(|pair| crossing(&pair[0], &pair[1], &strip)) {
            Some(y) => {
                self.add_strip(strip.start..y, edges);
                self.add_strip(y..strip.end, edges);
            }
            None => self.add_ordered_strip(&strip, edges),
        }
    }

    fn add_ordered_strip(&mut self, strip: &Range<f64>, edges: &[Edge]) {
        let mut left = [self.left; 2];
        for edge in edges {
            let area = &self.stack.areas[edge.area];
            let winding = self.presence(edge.area).winding;
            if area.holds(winding) != area.holds(winding + edge.direction) {
                let right = [edge.x_at(strip.start), edge.x_at(strip.end)];
                self.add_part(&Trapezoid { heights: [strip.start, strip.end], left, right });
                left = right;
            }
            self.presence(edge.area).winding += edge.direction;
        }
        self.add_part(&Trapezoid { heights: [strip.start, strip.end], left, right: [self.left + 1.; 2] });
        for edge in edges {
            self.presence(edge.area).winding -= edge.direction;
        }
    }

    fn add_part(&mut self, part: &Trapezoid) {
        let size = part.area();
        if size <= 0. {
            return;
        }
        self.there.clear();
        for presence in &mut self.present {
            if self.stack.areas[presence.area].holds(presence.winding) {
                presence.coverage += size;
                self.there.push(presence.area);
            }
        }
        add_weighted(&mut self.sum, self.stack.color(&self.there, part), size);
    }
}

/// The height at which two edges change places, if that is well inside the strip.
fn crossing(a: &Edge, b: &Edge, strip: &Range<f64>) -> Option<f64> {
    let [above, below] = [strip.start, strip.end].map(|y| b.x_at(y) - a.x_at(y));
    let y = strip.start + above / (above - below) * (strip.end - strip.start);
    let inside = y > strip.start + NEGLIGIBLE && y < strip.end - NEGLIGIBLE;
    (above.min(below) < -NEGLIGIBLE && inside).then_some(y)
}
