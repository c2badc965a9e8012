//! Sizes the items of a flex container, breaks them into lines and places them.

use super::align::{share_before, spread};
use super::axes::{Flex, is_row};
use super::item::FlexItem;
use super::lengths::{self, Flexible};
use crate::Error;
use crate::html::boxes::BoxId;
use crate::html::layout::Layouter;
use crate::html::layout::fragment::{Baselines, Body, FragmentId, Item, Unplaced};
use crate::html::layout::sizes::{Height, Room, Space, Widths};
use crate::html::layout::width::Fit;
use crate::style::Style;
use crate::style::values::boxes::Extent;
use crate::style::values::flex::{Align, FlexWrap};
use truecurve::kurbo::Size;

/// So many steps of sharing a line take as long as drawing one element.
const STEPS_AS_A_NODE: u64 = 64;

/// The strip of a container that one line takes.
#[derive(Clone, Copy)]
struct Band {
    start: f64,
    thickness: f64,
    main_size: f64,
    /// The container's content box.
    size: Size,
}

impl<'a> Layouter<'a, '_> {
    pub fn flex_widths(&mut self, style: &Style, items: &[BoxId]) -> Result<Widths, Error> {
        if !is_row(style) {
            return self.blocks_widths(items);
        }
        let boxes = self.boxes;
        let mut total = Widths::default();
        for (index, &item) in items.iter().filter(|&&item| !boxes[item].is_absolute()).enumerate() {
            let widths = self.contribution(item)?;
            let gap = if index > 0 { style.column_gap().0.resolve(0.) } else { 0. };
            total.max += gap + widths.max;
            total.min = if *style.flex_wrap() == FlexWrap::None {
                total.min + gap + widths.min
            } else {
                total.min.max(widths.min)
            };
        }
        Ok(total)
    }

    pub fn flex(&mut self, style: &Style, children: &[BoxId], room: Room) -> Result<Body<'a>, Error> {
        let flex = Flex::new(style, room);
        let (absolutes, in_flow): (Vec<BoxId>, Vec<BoxId>) =
            children.iter().partition(|&&id| self.boxes[id].is_absolute());
        let mut items = in_flow.iter().map(|&id| self.flex_item(&flex, id)).collect::<Result<Vec<_>, _>>()?;
        let wanted =
            items.iter().map(|item| item.flexible.outer_size() + flex.main_gap).sum::<f64>() - flex.main_gap;
        let main_size = if flex.is_row { room.width } else { room.used_height(wanted.max(0.)) };
        let mut lines = lines(&flex, &mut items, main_size);
        for line in &mut lines {
            self.size_line(&flex, line, main_size)?;
        }
        let thicknesses: Vec<f64> = lines.iter().map(|line| thickness(line)).collect();
        let wanted = (thicknesses.iter().map(|thickness| thickness + flex.cross_gap).sum::<f64>()
            - flex.cross_gap)
            .max(0.);
        let cross_size = if flex.is_row { room.used_height(wanted) } else { room.width };
        let size = flex.physical(main_size, cross_size).to_size();

        let free = cross_size - wanted;
        let stretches = !flex.wraps || (style.align_content().align == Align::Stretch && free > 0.);
        let growth = if stretches { free / lines.len() as f64 } else { 0. };
        let spread = spread(
            *style.align_content(),
            if stretches { 0. } else { free },
            lines.len(),
            flex.is_cross_reversed,
        );
        let mut body = Body { height: size.height, ..Body::default() };
        let mut start = spread.before;
        for (line, thickness) in lines.into_iter().zip(thicknesses) {
            let band = Band { start, thickness: thickness + growth, main_size, size };
            self.place_line(&flex, line, band, &mut body)?;
            start += band.thickness + flex.cross_gap + spread.between;
        }
        body.unplaced = absolutes.into_iter().map(|id| self.unplaced_in_flex(&flex, id, size)).collect();
        Ok(body)
    }

    /// Gives each item its main size, and the cross size that goes with it.
    fn size_line(&mut self, flex: &Flex<'_>, line: &mut [FlexItem], main_size: f64) -> Result<(), Error> {
        let flexibles: Vec<Flexible> = line.iter().map(|item| item.flexible).collect();
        let room = main_size - flex.main_gap * (line.len() - 1) as f64;
        let sizes = lengths::resolve(&flexibles, room, |steps| self.nodes.spend(steps / STEPS_AS_A_NODE))?;
        for (item, main) in line.iter_mut().zip(sizes) {
            item.main = main;
            if flex.is_row {
                let id = self.layout(
                    item.id,
                    Space { width: main, height: Height::Styled, container: flex.room.container() },
                )?;
                let fragment = &self.fragments[id];
                item.fragment = Some(id);
                item.cross = fragment.size.height;
                let baseline = item.edges.margin().y0 + fragment.baselines.first.unwrap_or(item.cross);
                item.baseline = (item.alignment.align == Align::Baseline).then_some(baseline);
            }
        }
        Ok(())
    }

    /// An item's last layout, in a line of this thickness.
    fn stretched(&mut self, flex: &Flex<'_>, item: &FlexItem, thickness: f64) -> Result<FragmentId, Error> {
        let own = &self.boxes[item.id];
        let container = flex.room.container();
        let stretches = item.alignment.align == Align::Stretch && item.cross_margins.auto_count() == 0;
        match item.fragment {
            Some(fragment) if !stretches || *own.height() != Extent::Auto => Ok(fragment),
            Some(_) => {
                let height =
                    own.height_bounds(&item.edges, container).clamp(thickness - item.cross_margins.sum());
                self.layout(item.id, Space { width: item.main, height: Height::Forced(height), container })
            }
            None => {
                let width = if stretches {
                    self.used_width(item.id, container, thickness, Fit::Fill)?
                } else {
                    item.cross
                };
                self.layout(item.id, Space { width, height: Height::Forced(item.main), container })
            }
        }
    }

    fn place_line(
        &mut self,
        flex: &Flex<'_>,
        line: &[FlexItem],
        band: Band,
        body: &mut Body<'a>,
    ) -> Result<(), Error> {
        let used: f64 = line.iter().map(|item| item.main + item.main_margins.sum() + flex.main_gap).sum();
        let free = band.main_size - used + flex.main_gap;
        let auto_count: usize = line.iter().map(|item| item.main_margins.auto_count()).sum();
        let auto_margin = if auto_count > 0 { free.max(0.) / auto_count as f64 } else { 0. };
        let free = if auto_count > 0 { free.min(0.) } else { free };
        let spread = spread(*flex.style.justify_content(), free, line.len(), flex.is_main_reversed);
        let ascent = ascent(line);
        let mut main = spread.before;
        for item in line {
            let fragment = self.stretched(flex, item, band.thickness)?;
            let size = self.fragments[fragment].size;
            let free = band.thickness
                - item.cross_margins.sum()
                - if flex.is_row { size.height } else { size.width };
            let aligned = (item
                .cross_margins
                .auto_share(free)
                .or(item.baseline.map(|baseline| ascent - baseline)))
            .unwrap_or_else(|| super::align::spread(item.alignment, free, 1, flex.is_cross_reversed).before);
            main += item.main_margins.start.unwrap_or(auto_margin);
            let offset = flex.physical(main, band.start + aligned + item.cross_margins.start.unwrap_or(0.));
            let offset = flex.turned_round(offset, band.size - size);
            main += item.main + item.main_margins.end.unwrap_or(auto_margin) + flex.main_gap + spread.between;
            if body.items.is_empty() {
                body.baselines =
                    Baselines::at(offset.y + self.fragments[fragment].baselines.first.unwrap_or(size.height));
            }
            body.items.push(Item::Whole { fragment, offset, opacity: 1. });
        }
        Ok(())
    }

    /// A positioned box is aligned as if it were the only item.
    fn unplaced_in_flex(&self, flex: &Flex<'_>, id: BoxId, size: Size) -> Unplaced {
        let main = share_before(flex.style.justify_content().align, flex.is_main_reversed);
        let cross = share_before(flex.alignment_of(&self.boxes[id].style).align, flex.is_cross_reversed);
        let alignment = flex.turned_round(flex.physical(main, cross), Size::new(1., 1.));
        Unplaced {
            alignment,
            ..Unplaced::at(id, (alignment.x * size.width, alignment.y * size.height).into())
        }
    }
}

fn lines<'i>(flex: &Flex<'_>, mut items: &'i mut [FlexItem], main_size: f64) -> Vec<&'i mut [FlexItem]> {
    let mut lines = Vec::new();
    while !items.is_empty() {
        let mut used = -flex.main_gap;
        let fitting = items.iter().take_while(|item| {
            used += flex.main_gap + item.flexible.outer_size();
            !flex.wraps || used <= main_size + 1e-7
        });
        let count = fitting.count().max(1);
        let (line, rest) = items.split_at_mut(count);
        lines.push(line);
        items = rest;
    }
    lines
}

/// The cross size of a line, before it is stretched.
fn thickness(line: &[FlexItem]) -> f64 {
    let ascent = ascent(line);
    let reach =
        |item: &FlexItem| item.cross + item.cross_margins.sum() + item.baseline.map_or(0., |y| ascent - y);
    line.iter().map(reach).fold(0., f64::max)
}

fn ascent(line: &[FlexItem]) -> f64 {
    line.iter().filter_map(|item| item.baseline).fold(0., f64::max)
}
