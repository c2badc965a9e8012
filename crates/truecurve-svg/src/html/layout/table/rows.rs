//! The heights of a table's rows, and the places of its cells, rules and captions.

use super::columns::{distribute, spacing, total_spacing};
use crate::Error;
use crate::html::boxes::{Cell, HtmlBox, Row, Table};
use crate::html::layout::Layouter;
use crate::html::layout::edges::Edges;
use crate::html::layout::fragment::{Baselines, Body, Fragment, FragmentId, Item};
use crate::html::layout::sizes::{Container, Height, Room, Space, definite};
use crate::html::layout::width::Fit;
use crate::html::typography::is_right_to_left;
use crate::style::values::boxes::CaptionSide;
use crate::style::values::common::Display;
use crate::style::values::lines::{Level, VerticalAlign};
use std::ops::Range;
use truecurve::Rect;
use truecurve::kurbo::Vec2;

/// Where the rows, or the columns, lie.
struct Tracks {
    /// One more than there are tracks.
    starts: Vec<f64>,
    spacing: f64,
}

impl Tracks {
    fn new(sizes: impl Iterator<Item = f64>, spacing: f64) -> Self {
        let mut starts = vec![spacing];
        for size in sizes {
            starts.push(starts[starts.len() - 1] + size + spacing);
        }
        Self { starts, spacing }
    }

    fn span(&self, tracks: &Range<usize>) -> Range<f64> {
        self.starts[tracks.start]..self.starts[tracks.end] - self.spacing
    }
}

#[derive(Clone, Copy, Default)]
struct RowSize {
    height: f64,
    /// Of the cells that are aligned by their baselines.
    baseline: Option<f64>,
    is_given: bool,
}

/// A cell at the height of its content.
struct Measured {
    fragment: FragmentId,
    height: f64,
    given_height: Option<f64>,
    place: Place,
}

#[derive(Clone, Copy)]
enum Place {
    /// So much of the spare height goes above it.
    Share(f64),
    OnBaseline(f64),
}

impl<'a> Layouter<'a, '_> {
    pub fn table(&mut self, own: &HtmlBox<'a>, table: &Table<'a>, room: Room) -> Result<Body<'a>, Error> {
        let spacing = spacing(own);
        let for_columns = room.width - total_spacing(table.column_count, spacing.width);
        let columns =
            Tracks::new(distribute(&self.columns(own, table)?, for_columns).into_iter(), spacing.width);
        let measure = |cell| self.measure_cell(cell, &columns, room);
        let cells = table.cells.iter().map(measure).collect::<Result<Vec<_>, _>>()?;
        let mut sizes = row_sizes(table, &cells, spacing.height, room);
        let between = total_spacing(sizes.len(), spacing.height);
        fill_height(table, &mut sizes, room.used_height(0.) - between);
        let rows = Tracks::new(sizes.iter().map(|row| row.height), spacing.height);
        let mirrored = |rect: Rect| match is_right_to_left(&own.style) {
            true => Rect { x0: room.width - rect.x1, x1: room.width - rect.x0, ..rect },
            false => rect,
        };

        let mut body =
            Body { height: between + sizes.iter().map(|row| row.height).sum::<f64>(), ..Body::default() };
        if let Some(first) = sizes.first() {
            body.baselines = Baselines::at(rows.starts[0] + first.baseline.unwrap_or(first.height));
        }
        for (cell, measured) in table.cells.iter().zip(&cells) {
            let across = columns.span(&cell.columns);
            let down = rows.span(&cell.rows);
            let rect = mirrored(Rect::new(across.start, down.start, across.end, down.end));
            let row = &table.rows[cell.rows.start];
            let behind =
                table.column_styles.get(cell.columns.start).into_iter().chain([&row.group_style, &row.style]);
            body.items.extend(behind.map(|style| Item::Backdrop {
                element: row.element,
                style: style.clone(),
                rect,
            }));
            let fragment = self.stretch_cell(measured, rect.height(), sizes[cell.rows.start]);
            body.items.push(Item::Block { fragment, offset: rect.origin().to_vec2() });
        }
        body.items.extend(table.rules.iter().map(|rule| {
            let x = columns.starts[rule.column];
            let y = rows.starts[rule.row];
            let half = rule.edge.width / 2.;
            let [before, after] = rule.overhang;
            let rect = match rule.is_vertical {
                true => Rect::new(x - half, y - before, x + half, rows.starts[rule.row + 1] + after),
                false => Rect::new(x - before, y - half, columns.starts[rule.column + 1] + after, y + half),
            };
            Item::Rule { rect: mirrored(rect), edge: rule.edge, is_vertical: rule.is_vertical }
        }));
        Ok(body)
    }

    fn measure_cell(&mut self, cell: &Cell, columns: &Tracks, room: Room) -> Result<Measured, Error> {
        let own = &self.boxes[cell.id];
        let across = columns.span(&cell.columns);
        let container = Container { width: room.width, height: None };
        let space = Space { width: (across.end - across.start).max(0.), height: Height::Content, container };
        let id = self.layout(cell.id, space)?;
        let fragment = &self.fragments[id];
        let edges = Edges::of(own, room.width);
        let place = match own.style.vertical_align() {
            VerticalAlign::At(Level::Top) => Place::Share(0.),
            VerticalAlign::At(Level::Middle) => Place::Share(0.5),
            VerticalAlign::At(Level::Bottom) => Place::Share(1.),
            _ => {
                Place::OnBaseline(fragment.baselines.first.unwrap_or(fragment.size.height - edges.frame().y1))
            }
        };
        Ok(Measured {
            fragment: id,
            height: fragment.size.height,
            given_height: own.given_height(&edges, container),
            place,
        })
    }

    /// A cell's content does not depend on its height, and only moves down in it.
    fn stretch_cell(&mut self, cell: &Measured, height: f64, row: RowSize) -> FragmentId {
        let mut fragment = self.fragments[cell.fragment].clone();
        fragment.content_origin.y += match cell.place {
            Place::Share(share) => (height - cell.height) * share,
            Place::OnBaseline(baseline) => row.baseline.unwrap_or(baseline) - baseline,
        };
        fragment.size.height = height;
        fragment.frame = fragment.size.to_rect();
        self.fragments.add(fragment)
    }

    /// Captions lie outside a table's borders, and inside its margins.
    pub fn add_captions(&mut self, table: &Table<'a>, grid: &mut Fragment<'a>) -> Result<(), Error> {
        if table.captions.is_empty() {
            return Ok(());
        }
        let container = Container { width: grid.size.width, height: None };
        let mut items = grid.items.to_vec();
        let mut top = 0.;
        // From the grid outwards.
        let is_above = |id: &&_| *self.boxes[**id].style.caption_side() == CaptionSide::Top;
        let (above, below): (Vec<_>, Vec<_>) = table.captions.iter().partition(is_above);
        for &id in above.into_iter().rev().chain(below) {
            let width = self.used_width(id, container, container.width, Fit::Fill)?;
            let fragment = self.layout(id, Space { width, height: Height::Styled, container })?;
            let margin = Edges::of(&self.boxes[id], container.width).margin();
            let height = self.fragments[fragment].size.height + margin.y_value();
            let y = match self.boxes[id].style.caption_side() {
                CaptionSide::Top => {
                    top -= height;
                    top
                }
                CaptionSide::Bottom => top + grid.size.height,
            };
            grid.size.height += height;
            items.push(Item::Block {
                fragment,
                offset: Vec2::new(margin.x0, y + margin.y0) - grid.content_origin,
            });
        }
        grid.items = items.into();
        grid.frame = grid.frame - Vec2::new(0., top);
        grid.content_origin.y -= top;
        grid.baselines = grid.baselines.lowered(-top);
        Ok(())
    }
}

fn row_sizes(table: &Table<'_>, cells: &[Measured], spacing: f64, room: Room) -> Vec<RowSize> {
    let given = table.rows.iter().map(|row| definite(&row.style.height().as_ref()?.length()?.0, room.height));
    let mut rows: Vec<RowSize> = given
        .map(|given| RowSize { height: given.unwrap_or(0.), baseline: None, is_given: given.is_some() })
        .collect();
    let mut cells: Vec<_> = table.cells.iter().zip(cells).collect();
    for (cell, measured) in &cells {
        let row = &mut rows[cell.rows.start];
        row.is_given |= measured.given_height.is_some() && cell.rows.len() == 1;
        if let Place::OnBaseline(baseline) = measured.place {
            row.baseline = Some(row.baseline.map_or(baseline, |other| other.max(baseline)));
        }
    }
    cells.sort_by_key(|(cell, _)| cell.rows.len());
    for (cell, measured) in cells {
        let lowered = match (measured.place, rows[cell.rows.start].baseline) {
            (Place::OnBaseline(own), Some(rows)) => rows - own,
            _ => 0.,
        };
        let height = (measured.height + lowered).max(measured.given_height.unwrap_or(0.));
        grow(&mut rows[cell.rows.clone()], height - spacing * (cell.rows.len() - 1) as f64);
    }
    rows
}

/// What a table has over the height of its rows goes to those between its header and its footer, if it has any.
fn fill_height(table: &Table<'_>, rows: &mut [RowSize], total: f64) {
    let is_body =
        |row: &Row<'_>| !matches!(row.group_style.display(), Display::TableHeader | Display::TableFooter);
    let first = table.rows.iter().position(is_body).unwrap_or(0);
    let end = table.rows.iter().rposition(is_body).map_or(rows.len(), |last| last + 1);
    let others: f64 = rows[..first].iter().chain(&rows[end..]).map(|row| row.height).sum();
    grow(&mut rows[first..end], total - others);
}

/// Makes rows add up to at least `total`. Those whose height is not given grow first, in proportion.
fn grow(rows: &mut [RowSize], total: f64) {
    let claims: [fn(&RowSize) -> f64; 4] = [
        |row| if row.is_given { 0. } else { row.height },
        |row| f64::from(!row.is_given),
        |row| row.height,
        |_| 1.,
    ];
    let excess = (total - rows.iter().map(|row| row.height).sum::<f64>()).max(0.);
    for claim in claims {
        let all: f64 = rows.iter().map(claim).sum();
        if all > 0. {
            return rows.iter_mut().for_each(|row| row.height += excess * claim(row) / all);
        }
    }
}
