//! Puts a table's cells in its grid, and adds the rows and cells that the markup leaves out.

use super::build::Builder;
use super::collapse::collapse_borders;
use super::styled::Styled;
use super::tree::{BoxId, Cell, Content, Row, Table};
use crate::Error;
use crate::css::leading_number;
use crate::style::values::boxes::BorderCollapse;
use crate::style::values::common::Display;

/// HTML's bound on `colspan` and `span`.
const WIDEST_SPAN: usize = 1000;

/// A `tbody` or a `tr`, with what is in it.
struct Part<'a> {
    own: Styled<'a>,
    children: Vec<Styled<'a>>,
}

impl<'a> Builder<'a, '_> {
    pub(super) fn table(&mut self, element: &Styled<'a>, children: Vec<Styled<'a>>) -> Result<BoxId, Error> {
        let mut table = Table::default();
        let mut body = Vec::new();
        for child in children {
            match child.display() {
                Display::TableCaption => table.captions.push(self.element_box(&child)?),
                Display::TableColumn => self.add_columns(&mut table, &child)?,
                _ => body.push(child),
            }
        }
        let group_kinds = [Display::TableHeader, Display::TableRowGroup, Display::TableFooter];
        let mut groups = self.parts(element, &body, &group_kinds)?;
        groups.sort_by_key(|group| {
            group_kinds.iter().position(|&kind| kind == group.own.display()).unwrap_or(1)
        });
        for group in &groups {
            self.add_group(&mut table, group)?;
        }
        table.column_count = table.column_count.max(table.column_styles.len());
        self.host
            .resources()
            .budget
            .nodes
            .spend((table.rows.len() as u64 + 1) * table.column_count as u64)?;
        let collapses = *element.style.border_collapse() == BorderCollapse::Collapse;
        let border = collapses.then(|| collapse_borders(&mut table, &element.style, &mut self.boxes));
        let id = self.add(element, Content::Table(table));
        if let Some(border) = border {
            self.boxes[id].border = border;
            self.boxes[id].has_collapsed_borders = true;
        }
        Ok(id)
    }

    /// The children of these kinds, and an anonymous one round each run of others.
    fn parts(
        &mut self,
        parent: &Styled<'a>,
        children: &[Styled<'a>],
        kinds: &[Display],
    ) -> Result<Vec<Part<'a>>, Error> {
        let is_part = |child: &Styled<'a>| kinds.contains(&child.display());
        let mut parts = Vec::new();
        for run in children.chunk_by(|a, b| !is_part(a) && !is_part(b)) {
            if is_part(&run[0]) {
                parts.push(Part { own: run[0].clone(), children: self.children(&run[0])? });
            } else if !run.iter().all(Styled::is_blank) {
                parts.push(Part { own: self.anonymous_child(parent), children: run.to_vec() });
            }
        }
        Ok(parts)
    }

    fn add_columns(&mut self, table: &mut Table<'a>, group: &Styled<'a>) -> Result<(), Error> {
        let mut columns = self.children(group)?;
        columns.retain(|column| column.display() == Display::TableColumn);
        if columns.is_empty() {
            columns.push(group.clone());
        }
        for column in columns {
            let count = span(&column, "span").clamp(1, WIDEST_SPAN);
            self.host.resources().budget.nodes.spend(count as u64)?;
            table.column_styles.extend(std::iter::repeat_n(column.style, count));
        }
        Ok(())
    }

    fn add_group(&mut self, table: &mut Table<'a>, group: &Part<'a>) -> Result<(), Error> {
        let rows = self.parts(&group.own, &group.children, &[Display::TableRow])?;
        let group_rows = table.rows.len()..table.rows.len() + rows.len();
        // For each column, the first row that no cell from above reaches into.
        let mut free_from: Vec<usize> = Vec::new();
        for (row, index) in rows.iter().zip(group_rows.clone()) {
            let mut column = 0;
            for Slot { id, columns, rows } in self.cells(row)? {
                column += free_from[column..].iter().take_while(|&&free| free > index).count();
                let columns = column..column + columns;
                let rows = index..index.saturating_add(rows).min(group_rows.end);
                self.host.resources().budget.nodes.spend((columns.len() * rows.len()) as u64)?;
                free_from.resize(free_from.len().max(columns.end), 0);
                free_from[columns.clone()].fill(rows.end);
                column = columns.end;
                table.cells.push(Cell { id, rows, columns });
            }
            table.rows.push(Row {
                element: row.own.node,
                style: row.own.style.clone(),
                group_style: group.own.style.clone(),
                group_rows: group_rows.clone(),
            });
        }
        table.column_count = table.column_count.max(free_from.len());
        Ok(())
    }

    fn cells(&mut self, row: &Part<'a>) -> Result<Vec<Slot>, Error> {
        let is_cell = |child: &Styled<'a>| child.display() == Display::TableCell;
        let mut cells = Vec::new();
        for run in row.children.chunk_by(|a, b| !is_cell(a) && !is_cell(b)) {
            if is_cell(&run[0]) {
                let columns = span(&run[0], "colspan").clamp(1, WIDEST_SPAN);
                // Zero means all the rest.
                let rows = Some(span(&run[0], "rowspan")).filter(|&rows| rows > 0).unwrap_or(usize::MAX);
                cells.push(Slot { id: self.element_box(&run[0])?, columns, rows });
            } else if let Some(run) = without_outer_blanks(run) {
                let id = self.nested(|builder| builder.anonymous_block(&row.own, run.to_vec()))?;
                cells.push(Slot { id, columns: 1, rows: 1 });
            }
        }
        Ok(cells)
    }
}

/// A cell, and how many columns and rows it asks for.
struct Slot {
    id: BoxId,
    columns: usize,
    rows: usize,
}

fn span(element: &Styled<'_>, attribute: &str) -> usize {
    let text = element
        .node
        .attribute(attribute)
        .filter(|_| matches!(element.tag(), "td" | "th" | "col" | "colgroup"));
    text.and_then(|text| leading_number(text.trim()))
        .filter(|found| found.0 >= 0.)
        .map_or(1, |found| found.0 as usize)
}

/// White space between the parts of a table is never shown, even where it would be kept in a line.
fn without_outer_blanks<'a, 'r>(run: &'r [Styled<'a>]) -> Option<&'r [Styled<'a>]> {
    let first = run.iter().position(|child| !child.is_blank())?;
    Some(&run[first..=run.iter().rposition(|child| !child.is_blank())?])
}
