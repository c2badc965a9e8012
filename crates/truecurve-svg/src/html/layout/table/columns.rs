//! The widths of a table's columns: section 3.9, "Available Width Distribution".

use crate::Error;
use crate::html::boxes::{BoxId, HtmlBox, Table};
use crate::html::layout::Layouter;
use crate::html::layout::edges::Edges;
use crate::html::layout::sizes::Widths;
use crate::html::layout::width::Across;
use crate::style::values::boxes::{Extent, TableLayout};
use truecurve::kurbo::Size;

/// Wider than any picture. It is what a table asks for if its percentages leave no room for its other columns.
const BOUNDLESS: f64 = 1e6;

/// What a column, or one cell, asks for.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Column {
    widths: Widths,
    /// Its width as a share of the table's, or 0.
    share: f64,
    /// Whether its width is given as a length.
    is_fixed: bool,
}

impl Column {
    fn include(&mut self, cell: Self) {
        // Where a width is given, content that would like more is wrapped.
        let max = match (self.is_fixed, cell.is_fixed) {
            (true, false) => self.widths.max,
            (false, true) => cell.widths.max,
            _ => self.widths.max.max(cell.widths.max),
        };
        let min = self.widths.min.max(cell.widths.min);
        self.widths = Widths { min, max: max.max(min) };
        self.share = self.share.max(cell.share);
        self.is_fixed |= cell.is_fixed;
    }
}

/// The room between cells.
pub(super) fn spacing(own: &HtmlBox<'_>) -> Size {
    let spacing = own.style.border_spacing();
    if own.has_collapsed_borders {
        Size::ZERO
    } else {
        Size::new(spacing.x.resolve(0.), spacing.y.resolve(0.))
    }
}

/// The room between and around so many rows or columns.
pub(super) fn total_spacing(count: usize, spacing: f64) -> f64 {
    if count == 0 { 0. } else { (count + 1) as f64 * spacing }
}

fn share_of(width: &Extent) -> f64 {
    width.length().filter(|length| length.0.as_px().is_none()).map_or(0., |length| length.resolve(1.).min(1.))
}

impl<'a> Layouter<'a, '_> {
    pub fn table_widths(&mut self, own: &HtmlBox<'a>, table: &Table<'a>) -> Result<Widths, Error> {
        let columns = self.columns(own, table)?;
        let mut widths = Widths::default();
        // The table is wide enough for each share to hold its column, and for what is left to hold the others.
        let mut for_shares = 0_f64;
        let mut unshared = 0.;
        for column in &columns {
            widths.min += column.widths.min;
            widths.max += column.widths.max;
            match column.share > 0. {
                true => for_shares = for_shares.max(column.widths.max / column.share),
                false => unshared += column.widths.max,
            }
        }
        let left = (1. - columns.iter().map(|column| column.share).sum::<f64>()).max(0.);
        let for_others = if unshared > 0. { unshared / left } else { 0. };
        widths.max = widths.max.max(for_shares.max(for_others).min(BOUNDLESS));
        let widths = widths.plus(total_spacing(columns.len(), spacing(own).width));
        Ok(widths.widest(Widths::both(self.blocks_widths(&table.captions)?.min)))
    }

    pub(super) fn columns(&mut self, own: &HtmlBox<'a>, table: &Table<'a>) -> Result<Vec<Column>, Error> {
        self.nodes.spend((table.column_count + table.cells.len()) as u64)?;
        let ignores_content = *own.style.table_layout() == TableLayout::Fixed && *own.width() != Extent::Auto;
        let mut columns = vec![Column::default(); table.column_count];
        for (column, style) in columns.iter_mut().zip(&table.column_styles) {
            let width = style.width().as_ref().unwrap_or(&Extent::Auto);
            let given = width.length().and_then(|length| length.0.as_px());
            let max = given.unwrap_or(0.);
            let min = if ignores_content { max } else { 0. };
            *column =
                Column { widths: Widths { min, max }, share: share_of(width), is_fixed: given.is_some() };
        }
        let mut cells: Vec<_> =
            table.cells.iter().filter(|cell| !ignores_content || cell.rows.start == 0).collect();
        cells.sort_by_key(|cell| cell.columns.len());
        for cell in cells {
            let asked = self.asked_by(cell.id, ignores_content)?;
            match &mut columns[cell.columns.clone()] {
                [column] => column.include(asked),
                spanned => widen(spanned, asked, spacing(own).width),
            }
        }
        let mut left = 1.;
        for column in &mut columns {
            column.share = column.share.min(left);
            left -= column.share;
        }
        Ok(columns)
    }

    fn asked_by(&mut self, cell: BoxId, ignores_content: bool) -> Result<Column, Error> {
        let own = &self.boxes[cell];
        let given = own.outer_size(own.width(), None, Edges::of(own, 0.).frame().x_value());
        let widths = if ignores_content {
            Widths::both(given.unwrap_or(0.))
        } else {
            let content = self.content_widths(cell)?;
            let bounds = self.width_bounds(cell, Across { whole: None, available: 0. })?;
            let min = bounds.clamp(content.min);
            Widths { min, max: bounds.clamp(given.unwrap_or(content.max)).max(min) }
        };
        Ok(Column { widths, share: share_of(own.width()), is_fixed: given.is_some() })
    }
}

/// Makes the columns under a cell wide enough for it.
fn widen(columns: &mut [Column], cell: Column, spacing: f64) {
    let wanted = cell.widths.plus(-spacing * (columns.len() - 1) as f64);
    let least = distribute(columns, wanted.min);
    let most = distribute(columns, wanted.max);
    let share_left = (cell.share - columns.iter().map(|column| column.share).sum::<f64>()).max(0.);
    let unshared = columns.iter().filter(|column| column.share == 0.).count();
    for ((column, min), max) in columns.iter_mut().zip(least).zip(most) {
        column.widths = column.widths.widest(Widths { min, max: max.max(min) });
        if column.share == 0. {
            column.share = share_left / unshared as f64;
        }
    }
}

/// Shares out a width. Each column gets its least; then shares are met, then given widths, then the wishes of
/// the rest.
pub(super) fn distribute(columns: &[Column], total: f64) -> Vec<f64> {
    let guess = |stage: u8| -> Vec<f64> {
        let width = |column: &Column| match stage {
            1.. if column.share > 0. => (column.share * total).max(column.widths.min),
            2.. if column.is_fixed => column.widths.max,
            3.. => column.widths.max,
            _ => column.widths.min,
        };
        columns.iter().map(width).collect()
    };
    let mut narrower = guess(0);
    for stage in 1..=3 {
        let wider = guess(stage);
        let least = narrower.iter().sum::<f64>();
        let most = wider.iter().sum::<f64>();
        if total <= least {
            return narrower;
        }
        if total < most {
            let progress = (total - least) / (most - least);
            return narrower.iter().zip(wider).map(|(from, to)| from + (to - from) * progress).collect();
        }
        narrower = wider;
    }
    share_excess(columns, narrower, total)
}

/// What is left over goes to the first of these kinds of column that there is.
fn share_excess(columns: &[Column], widths: Vec<f64>, total: f64) -> Vec<f64> {
    let claims: [fn(&Column) -> f64; 5] = [
        |column| if column.share == 0. && !column.is_fixed { column.widths.max } else { 0. },
        |column| f64::from(column.share == 0. && !column.is_fixed),
        |column| if column.share == 0. { column.widths.max } else { 0. },
        |column| column.share,
        |_| 1.,
    ];
    let excess = total - widths.iter().sum::<f64>();
    for claim in claims {
        let all: f64 = columns.iter().map(claim).sum();
        if all > 0. {
            return columns
                .iter()
                .zip(widths)
                .map(|(column, width)| width + excess * claim(column) / all)
                .collect();
        }
    }
    widths
}
