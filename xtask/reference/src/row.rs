//! Cuts edges at the borders of pixels, and carries the winding numbers along a row.
//!
//! An edge adds its direction to the winding number of all that is to its right, from its top to its bottom.
//! So the edges that a row has passed come down to steps in y. The steps of two edges that meet are at the
//! very same height and cancel, and no tolerance is needed.

use crate::Pixel;
use crate::cell::{self, Border, Edge, Step};
use crate::coverage::cells;
use crate::stack::{AreaId, Stack};
use rayon::prelude::*;
use truecurve::Point;
use truecurve::kurbo::Line;

/// For each row of pixels, the parts of edges that are in it. Level edges change no winding number along
/// a line, and are left out.
pub(crate) fn split(stack: &Stack, height: usize) -> Vec<Vec<Edge>> {
    let outlines: Vec<_> = stack.areas.par_iter().map(|area| area.edges()).collect();
    let mut rows = vec![Vec::new(); height];
    for (area, outline) in outlines.into_iter().enumerate() {
        for edge in outline.into_iter().filter_map(|line| downward(line, area)) {
            for row in cells(edge.top.y..edge.bottom.y, height) {
                let at = |y| Point::new(edge.x_at(y), y);
                let top = at(edge.top.y.max(row as f64));
                let bottom = at(edge.bottom.y.min(row as f64 + 1.));
                rows[row].push(Edge { top, bottom, ..edge });
            }
        }
    }
    rows
}

fn downward(Line { p0, p1 }: Line, area: AreaId) -> Option<Edge> {
    if p0.y < p1.y {
        Some(Edge { area, top: p0, bottom: p1, direction: 1 })
    } else {
        (p0.y > p1.y).then_some(Edge { area, top: p1, bottom: p0, direction: -1 })
    }
}

pub(crate) fn pixels(stack: &Stack, edges: &[Edge], row: usize, width: usize) -> Vec<Pixel> {
    // The first holds all that is left of the picture.
    let mut columns = vec![Vec::new(); width + 1];
    edges.iter().for_each(|edge| cut_into_columns(edge, &mut columns));

    let top = row as f64;
    let mut border = Border::default();
    let everywhere = stack.areas.iter().enumerate().filter(|(_, area)| area.is_everywhere());
    border.windings.extend(everywhere.map(|(id, _)| (id, 1)));
    pass(&mut border, &columns[0], top);
    let pixel = |(x, edges): (usize, &Vec<Edge>)| {
        let pixel = cell::pixel(stack, Point::new(x as f64, top), &border, edges);
        pass(&mut border, edges, top);
        pixel
    };
    columns[1..].iter().enumerate().map(pixel).collect()
}

fn cut_into_columns(edge: &Edge, columns: &mut [Vec<Edge>]) {
    let Edge { top, bottom, .. } = *edge;
    let crossed = cells(top.x.min(bottom.x)..top.x.max(bottom.x), columns.len());
    let mut borders: Vec<_> = crossed.map(|x| x as f64).filter(|&x| x > top.x.min(bottom.x)).collect();
    if top.x > bottom.x {
        borders.reverse();
    }
    let on_border = |x: f64| Point::new(x, top.y + (x - top.x) / (bottom.x - top.x) * (bottom.y - top.y));
    let mut from = top;
    for mut to in borders.into_iter().map(on_border).chain([bottom]) {
        to.y = to.y.clamp(from.y, bottom.y);
        let column = (from.x.midpoint(to.x).floor() + 1.).max(0.) as usize;
        if let Some(column) = columns.get_mut(column).filter(|_| from.y < to.y) {
            column.push(Edge { top: from, bottom: to, ..*edge });
        }
        from = to;
    }
}

/// Moves the border to the right, past these edges.
fn pass(border: &mut Border, edges: &[Edge], top: f64) {
    for edge in edges {
        if edge.top.y == top {
            *border.windings.entry(edge.area).or_default() += edge.direction;
        } else {
            border.steps.push(Step { area: edge.area, y: edge.top.y, change: edge.direction });
        }
        if edge.bottom.y < top + 1. {
            border.steps.push(Step { area: edge.area, y: edge.bottom.y, change: -edge.direction });
        }
    }
    border.windings.retain(|_, winding| *winding != 0);
    border.steps.sort_unstable_by(|a, b| a.y.total_cmp(&b.y).then(a.area.cmp(&b.area)));
    border.steps.dedup_by(|next, kept| {
        let together = next.y == kept.y && next.area == kept.area;
        if together {
            kept.change += next.change;
        }
        together
    });
    border.steps.retain(|step| step.change != 0);
}
