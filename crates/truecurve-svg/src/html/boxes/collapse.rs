//! `border-collapse`: one border wins on each stretch of a table's grid, by CSS 2 section 17.6.2.

use super::border::{BOTTOM, Edge, LEFT, RIGHT, TOP};
use super::tree::{Boxes, Rule, Table};
use crate::style::Style;
use crate::style::values::borders::BorderStyle;
use std::ops::Range;
use truecurve::kurbo::Insets;

/// The edges above and to the left of each slot, with one more row and one more column than the table has.
struct Grid {
    across: Vec<Vec<Edge>>,
    down: Vec<Vec<Edge>>,
}

/// Gives the table its rules and each cell half of those around it. Returns the table's own half.
pub(super) fn collapse_borders(table: &mut Table<'_>, style: &Style, boxes: &mut Boxes<'_>) -> Insets {
    let rows = 0..table.rows.len();
    let columns = 0..table.column_count;
    let blank = vec![vec![Edge::NONE; columns.end + 1]; rows.end + 1];
    let mut grid = Grid { across: blank.clone(), down: blank };
    for cell in &table.cells {
        grid.offer(&boxes[cell.id].style, &cell.rows, &cell.columns);
    }
    for (index, row) in table.rows.iter().enumerate() {
        grid.offer(&row.style, &(index..index + 1), &columns);
    }
    for (_, row) in table.rows.iter().enumerate().filter(|(index, row)| *index == row.group_rows.start) {
        grid.offer(&row.group_style, &row.group_rows, &columns);
    }
    for (index, column) in table.column_styles.iter().enumerate() {
        grid.offer(column, &rows, &(index..index + 1));
    }
    grid.offer(style, &rows, &columns);
    for cell in &table.cells {
        grid.clear_inside(&cell.rows, &cell.columns);
        boxes[cell.id].border = grid.half_widths(&cell.rows, &cell.columns);
        boxes[cell.id].has_collapsed_borders = true;
    }
    table.rules = grid.rules();
    grid.half_widths(&rows, &columns)
}

/// Of two that are as strong, the one that was offered first stays.
fn contest(holder: &mut Edge, challenger: Edge) {
    let strength = |edge: &Edge| (edge.style == BorderStyle::Hidden, edge.width, edge.style as u8);
    if strength(&challenger) > strength(holder) {
        *holder = challenger;
    }
}

impl Grid {
    fn offer(&mut self, style: &Style, rows: &Range<usize>, columns: &Range<usize>) {
        let edges = Edge::all_of(style);
        for column in columns.clone() {
            contest(&mut self.across[rows.start][column], edges[TOP]);
            contest(&mut self.across[rows.end][column], edges[BOTTOM]);
        }
        for row in rows.clone() {
            contest(&mut self.down[row][columns.start], edges[LEFT]);
            contest(&mut self.down[row][columns.end], edges[RIGHT]);
        }
    }

    fn clear_inside(&mut self, rows: &Range<usize>, columns: &Range<usize>) {
        for row in rows.clone() {
            self.down[row][columns.start + 1..columns.end].fill(Edge::NONE);
            if row > rows.start {
                self.across[row][columns.clone()].fill(Edge::NONE);
            }
        }
    }

    fn half_widths(&self, rows: &Range<usize>, columns: &Range<usize>) -> Insets {
        let across = |row: usize| columns.clone().map(|x| self.across[row][x].width).fold(0., f64::max) / 2.;
        let down = |column: usize| rows.clone().map(|y| self.down[y][column].width).fold(0., f64::max) / 2.;
        Insets::new(down(columns.start), across(rows.start), down(columns.end), across(rows.end))
    }

    /// The widest are last, so that they win the corners.
    fn rules(&self) -> Vec<Rule> {
        let half_down = |row: usize, column: usize| {
            self.down[row][column].width.max(self.down[row.saturating_sub(1)][column].width) / 2.
        };
        let half_across = |row: usize, column: usize| {
            self.across[row][column].width.max(self.across[row][column.saturating_sub(1)].width) / 2.
        };
        let mut rules = Vec::new();
        for row in 0..self.across.len() {
            for column in 0..self.across[row].len() {
                let edge = self.down[row][column];
                if edge.width > 0. {
                    let overhang = [half_across(row, column), half_across(row + 1, column)];
                    rules.push(Rule { row, column, is_vertical: true, edge, overhang });
                }
                let edge = self.across[row][column];
                if edge.width > 0. {
                    let overhang = [half_down(row, column), half_down(row, column + 1)];
                    rules.push(Rule { row, column, is_vertical: false, edge, overhang });
                }
            }
        }
        rules.sort_by(|a, b| a.edge.width.total_cmp(&b.edge.width));
        rules
    }
}
