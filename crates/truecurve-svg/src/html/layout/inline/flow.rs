//! Breaks a flow into lines, and aligns each from side to side.

use super::line::{Atomic, LineBuilder, Setting};
use super::strut::Reach;
use crate::Error;
use crate::html::boxes::{BoxId, Decorations, Flow, HtmlBox, InlineKind};
use crate::html::layout::Layouter;
use crate::html::layout::edges::Edges;
use crate::html::layout::edges::LAYOUT_UNIT;
use crate::html::layout::fragment::{Baselines, Body, Item, TextRun};
use crate::html::layout::sizes::{Height, Room, Space, Widths};
use crate::html::layout::width::Fit;
use crate::style::values::common::Overflow;
use crate::style::values::lines::{LineAlign, TextOverflow};
use std::collections::HashMap;
use std::sync::Arc;
use truecurve::Point;
use truecurve::kurbo::Vec2;
use truecurve_text::line::Line;

impl<'a> Layouter<'a, '_> {
    pub fn lines_widths(&mut self, id: BoxId, flow: &Flow<'a>) -> Result<Widths, Error> {
        let narrow =
            self.gaps(id, flow, 0., &mut |layouter, _, atomic| Ok(layouter.contribution(atomic)?.min))?;
        let min = self.shape(id, flow, narrow)?.shaped.min_content_width();
        let wide =
            self.gaps(id, flow, 0., &mut |layouter, _, atomic| Ok(layouter.contribution(atomic)?.max))?;
        let max = self.shape(id, flow, wide)?.shaped.max_content_width();
        Ok(Widths { min, max: max.max(min) })
    }

    pub fn set_lines(&mut self, id: BoxId, flow: &Flow<'a>, room: Room) -> Result<Body<'a>, Error> {
        let own = &self.boxes[id];
        let mut atomics = HashMap::new();
        let gaps = self.gaps(id, flow, room.width, &mut |layouter, item, atomic| {
            let atomic = layouter.atomic(atomic, room)?;
            let width = atomic.width;
            atomics.insert(item, atomic);
            Ok(width)
        })?;
        let shaped = self.shape(id, flow, gaps)?;
        let setting = Setting { own, flow, shaped: &shaped, atomics: &atomics, container: room.container() };
        let mut body = Body::default();
        // A browser lets a line run over by its least unit.
        for mut line in shaped.shaped.lines(room.width + LAYOUT_UNIT)? {
            self.nodes.spend(1 + line.clusters().len() as u64 / CLUSTERS_AS_A_NODE)?;
            if is_blank(&line, &setting) {
                continue;
            }
            let left = align(&mut line, own.style.text_align().0, room.width);
            let ellipsis = self.ellipsis(own, &line, room.width)?;
            let shown_width =
                ellipsis.as_ref().map_or(f64::INFINITY, |ellipsis| room.width - ellipsis.advance());
            let builder = LineBuilder::new(&setting, Arc::new(line), shown_width, self.nodes)?;
            let line_top = body.height;
            let placed = builder.place(Point::new(left, line_top), &mut body);
            for (waiting, within) in placed.contained {
                body.items.push(self.place_absolute(waiting, within)?);
            }
            body.items.extend(ellipsis.map(|line| {
                Item::Text(TextRun {
                    clusters: 0..line.clusters().len(),
                    line: Arc::new(line),
                    origin: placed.end,
                    line_top,
                    style: own.style.clone(),
                    decorations: Decorations::default(),
                })
            }));
            body.baselines = body.baselines.followed_by(Baselines::at(placed.end.y));
        }
        Ok(body)
    }

    fn atomic(&mut self, id: BoxId, room: Room) -> Result<Atomic, Error> {
        let own = &self.boxes[id];
        let container = room.container();
        let width = self.used_width(id, container, room.width, Fit::Shrink)?;
        let fragment = self.layout(id, Space { width, height: Height::Styled, container })?;
        let margin = Edges::of(own, room.width).margin();
        let laid_out = &self.fragments[fragment];
        let height = laid_out.size.height + margin.y_value();
        let baseline = if own.is_table() { laid_out.baselines.first } else { laid_out.baselines.last };
        let above = baseline.map_or(height, |baseline| margin.y0 + baseline);
        Ok(Atomic {
            fragment,
            style: own.style.clone(),
            width: width + margin.x_value(),
            reach: Reach { above, below: height - above },
            offset: Vec2::new(margin.x0, margin.y0 - above),
        })
    }

    /// What stands for the part of a line that is cut off.
    fn ellipsis(&self, own: &HtmlBox<'a>, line: &Line, width: f64) -> Result<Option<Line>, Error> {
        let is_cut = *own.style.overflow() != Overflow::Visible && line.width() > width + LAYOUT_UNIT;
        if !is_cut || *own.style.text_overflow() == TextOverflow::Clip {
            return Ok(None);
        }
        if line.is_right_to_left() {
            let message = "text-overflow in right-to-left text is not supported in HTML";
            self.typography.resources.report.warn(own.element, message);
            return Ok(None);
        }
        self.typography.label("…", own.element, &own.style)
    }
}

/// Placing so many clusters takes about as long as drawing one element.
const CLUSTERS_AS_A_NODE: u64 = 8;

/// What follows the last line break makes no line, unless there is something in it.
fn is_blank(line: &Line, setting: &Setting<'_, '_>) -> bool {
    line.clusters().iter().all(|cluster| {
        let kind = setting.shaped.items[cluster.span].map(|item| &setting.flow.items[item].kind);
        cluster.advance == 0. && matches!(kind, Some(InlineKind::Start | InlineKind::End))
    })
}

/// Where the line starts. One that is too long runs over at its end, whatever its alignment.
fn align(line: &mut Line, alignment: LineAlign, width: f64) -> f64 {
    let free = width - line.width();
    let at_start = if line.is_right_to_left() { free } else { 0. };
    let hanging = if line.is_right_to_left() { line.advance() - line.width() } else { 0. };
    let left = match alignment {
        _ if free <= 0. => at_start,
        LineAlign::Justify if !line.ends_paragraph() => {
            line.stretch_spaces(free);
            if line.is_right_to_left() { width - line.width() } else { 0. }
        }
        LineAlign::Left | LineAlign::AllLeft => 0.,
        LineAlign::Right | LineAlign::AllRight => free,
        LineAlign::Center | LineAlign::AllCenter => free / 2.,
        LineAlign::End => free - at_start,
        _ => at_start,
    };
    left - hanging
}
