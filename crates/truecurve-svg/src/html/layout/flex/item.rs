//! Measures an item before it flexes.

use super::axes::Flex;
use super::lengths::Flexible;
use crate::Error;
use crate::html::boxes::{BoxId, Content};
use crate::html::layout::Layouter;
use crate::html::layout::edges::{Edges, MarginPair};
use crate::html::layout::fragment::FragmentId;
use crate::html::layout::sizes::{Height, Space, Widths};
use crate::html::layout::width::{Across, Fit};
use crate::style::values::boxes::Extent;
use crate::style::values::common::Overflow;
use crate::style::values::flex::{Align, Alignment};

pub(super) struct FlexItem {
    pub id: BoxId,
    pub edges: Edges,
    pub alignment: Alignment,
    pub main_margins: MarginPair,
    pub cross_margins: MarginPair,
    pub flexible: Flexible,
    pub fragment: Option<FragmentId>,
    pub main: f64,
    pub cross: f64,
    /// From the top of its margin box, if it is aligned by that.
    pub baseline: Option<f64>,
}

/// Sizes of an item's border box along the main axis.
struct Measured {
    base: f64,
    /// Its `width` or `height`.
    given: Option<f64>,
    /// The least that its content needs.
    content: f64,
    bounds: Widths,
}

impl Layouter<'_, '_> {
    pub(super) fn flex_item(&mut self, flex: &Flex<'_>, id: BoxId) -> Result<FlexItem, Error> {
        let own = &self.boxes[id];
        let edges = Edges::of(own, flex.room.width);
        let turned = |pair: MarginPair, is_reversed| {
            if is_reversed { MarginPair { start: pair.end, end: pair.start } } else { pair }
        };
        let main_margins = turned(if flex.is_row { edges.across } else { edges.down }, flex.is_main_reversed);
        let cross_margins =
            turned(if flex.is_row { edges.down } else { edges.across }, flex.is_cross_reversed);
        let alignment = flex.alignment_of(&own.style);
        let mut cross = 0.;
        let measured = if flex.is_row {
            self.measure_in_row(flex, id, &edges)?
        } else {
            let fills = alignment.align == Align::Stretch && cross_margins.auto_count() == 0 && !flex.wraps;
            cross = self.used_width(
                id,
                flex.room.container(),
                flex.room.width,
                if fills { Fit::Fill } else { Fit::Shrink },
            )?;
            self.measure_in_column(flex, id, &edges, cross)?
        };
        // An item does not shrink below its content unless it is told that it may.
        let least = if flex.is_row { own.style.min_width() } else { own.style.min_height() };
        let mut bounds = measured.bounds;
        if *least == Extent::Auto && *own.style.overflow() == Overflow::Visible {
            bounds.min =
                bounds.min.max(measured.content.min(measured.given.unwrap_or(f64::INFINITY)).min(bounds.max));
        }
        let flexible = Flexible {
            base: measured.base,
            bounds,
            margins: main_margins.sum(),
            frame: if flex.is_row { edges.frame().x_value() } else { edges.frame().y_value() },
            grow: own.style.flex_grow().0,
            shrink: own.style.flex_shrink().0,
        };
        Ok(FlexItem {
            id,
            edges,
            alignment,
            main_margins,
            cross_margins,
            flexible,
            fragment: None,
            main: 0.,
            cross,
            baseline: None,
        })
    }

    fn measure_in_row(&mut self, flex: &Flex<'_>, id: BoxId, edges: &Edges) -> Result<Measured, Error> {
        let own = &self.boxes[id];
        let across = Across { whole: Some(flex.room.width), available: flex.room.width - edges.across.sum() };
        let content = match &own.content {
            Content::Replaced(replaced) => {
                Widths::both(own.replaced_width(replaced, flex.room.container()) + edges.frame().x_value())
            }
            _ => self.content_widths(id)?,
        };
        let given = self.resolve_width(id, own.width(), across)?;
        let base =
            self.resolve_width(id, &own.style.flex_basis().0, across)?.or(given).unwrap_or(content.max);
        Ok(Measured { base, given, content: content.min, bounds: self.width_bounds(id, across)? })
    }

    fn measure_in_column(
        &mut self,
        flex: &Flex<'_>,
        id: BoxId,
        edges: &Edges,
        width: f64,
    ) -> Result<Measured, Error> {
        let own = &self.boxes[id];
        let container = flex.room.container();
        let natural = self.layout(id, Space { width, height: Height::Content, container })?;
        let content = self.fragments[natural].size.height;
        let given = own.given_height(edges, container);
        let base = match &own.style.flex_basis().0 {
            Extent::Auto => given,
            basis => own.outer_size(basis, container.height, edges.frame().y_value()),
        };
        Ok(Measured {
            base: base.unwrap_or(content),
            given,
            content,
            bounds: own.height_bounds(edges, container),
        })
    }
}
