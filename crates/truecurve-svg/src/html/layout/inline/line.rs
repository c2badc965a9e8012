//! Places the spans, text and boxes of one line.
//!
//! A first pass goes from left to right, opening and closing spans, and finds each thing's level. The height of
//! the line follows from those, and a second pass turns them into items.

use super::marker::bullet_rect;
use super::paragraph::{ShapedFlow, span_edges};
use super::strut::{Reach, Seat, Strut};
use crate::Error;
use crate::html::boxes::{Flow, HtmlBox, InlineKind};
use crate::html::layout::fragment::{Body, FragmentId, Item, SpanBox, TextRun, Unplaced};
use crate::html::layout::sizes::{Container, relative_shift};
use crate::html::typography::is_right_to_left;
use crate::limits::Meter;
use crate::style::Style;
use crate::style::values::boxes::Positioning;
use crate::style::values::lines::LineHeight;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;
use truecurve::kurbo::{Insets, Vec2};
use truecurve::{Point, Rect};
use truecurve_text::line::Line;

/// What the lines of one flow share.
pub(super) struct Setting<'a, 's> {
    pub own: &'s HtmlBox<'a>,
    pub flow: &'s Flow<'a>,
    pub shaped: &'s ShapedFlow,
    /// By their places among the flow's items.
    pub atomics: &'s HashMap<usize, Atomic>,
    pub container: Container,
}

/// A box in a line. Its width and its reach are those of its margin box.
pub(super) struct Atomic {
    pub fragment: FragmentId,
    pub style: Style,
    pub width: f64,
    pub reach: Reach,
    /// From the start of its baseline to the corner of its border box.
    pub offset: Vec2,
}

/// Things that keep their levels relative to each other. The first group is the line's own, and each other is
/// aligned with its top or its bottom.
struct Group {
    seat: Seat,
    reach: Reach,
}

#[derive(Clone, Copy, Default)]
struct Level {
    group: usize,
    /// Below the group's baseline.
    drop: f64,
    /// From `position: relative`, which does not count towards the line's height.
    shift: Vec2,
}

/// A stretch of the line that one span covers.
struct Stretch {
    span: usize,
    level: Level,
    x: Range<f64>,
    /// Whether the span's start, or its end, is in it.
    has_start: bool,
    has_end: bool,
}

enum Step {
    Open(usize),
    Close,
    Content { item: usize, clusters: Range<usize>, level: Level, positioned: Option<usize> },
}

pub(super) struct LineBuilder<'a, 's> {
    setting: &'s Setting<'a, 's>,
    line: Arc<Line>,
    groups: Vec<Group>,
    stretches: Vec<Stretch>,
    /// The stretches that are open, the outermost first.
    open: Vec<usize>,
    steps: Vec<Step>,
    end: f64,
}

pub(super) struct PlacedLine {
    /// The right end of its baseline.
    pub end: Point,
    /// The positioned boxes whose containing block is a span of the line.
    pub contained: Vec<(Unplaced, Rect)>,
}

impl<'a, 's> LineBuilder<'a, 's> {
    /// What reaches past `shown_width` is left out.
    pub fn new(
        setting: &'s Setting<'a, 's>,
        line: Arc<Line>,
        shown_width: f64,
        nodes: &Meter,
    ) -> Result<Self, Error> {
        let mut builder = Self {
            setting,
            line: line.clone(),
            groups: vec![Group { seat: Seat::Below(0.), reach: setting.shaped.root_strut.line }],
            stretches: Vec::new(),
            open: Vec::new(),
            steps: Vec::new(),
            end: 0.,
        };
        let fitting = line.clusters().iter().take_while(|cluster| cluster.x + cluster.advance <= shown_width);
        let shown = fitting.count().max(1).min(line.clusters().len());
        let mut first = 0;
        for run in line.clusters()[..shown].chunk_by(|a, b| a.span == b.span) {
            if let Some(item) = setting.shaped.items[run[0].span] {
                let opened = builder.enter(setting.flow.items[item].span, run[0].x);
                nodes.spend(1 + opened as u64)?;
                builder.add(item, first..first + run.len());
            }
            first += run.len();
            builder.end = run[run.len() - 1].x + run[run.len() - 1].advance;
        }
        builder.enter(None, builder.end);
        Ok(builder)
    }

    fn innermost(&self) -> Option<&Stretch> {
        self.open.last().map(|&stretch| &self.stretches[stretch])
    }

    fn level(&self) -> Level {
        self.innermost().map(|stretch| stretch.level).unwrap_or_default()
    }

    fn strut(&self) -> &'s Strut {
        let shaped = self.setting.shaped;
        self.innermost().map_or(&shaped.root_strut, |stretch| &shaped.struts[stretch.span])
    }

    /// Closes and opens stretches at `x` until `span` is the innermost. Returns how many it opened.
    fn enter(&mut self, mut span: Option<usize>, x: f64) -> usize {
        let spans = &self.setting.flow.spans;
        let mut to_open = Vec::new();
        // A span comes after its ancestors, so of two different spans the later is not around the other.
        loop {
            let current = self.innermost().map(|stretch| stretch.span);
            if current > span {
                self.open.pop().into_iter().for_each(|stretch| self.stretches[stretch].x.end = x);
                self.steps.push(Step::Close);
            } else if let Some(inner) = span.filter(|_| span > current) {
                to_open.push(inner);
                span = spans[inner].parent;
            } else {
                break;
            }
        }
        for &span in to_open.iter().rev() {
            let mut level = self.seat(&spans[span].style, self.setting.shaped.struts[span].line);
            level.shift += relative_shift(&spans[span].style, self.setting.container);
            self.open.push(self.stretches.len());
            self.steps.push(Step::Open(self.stretches.len()));
            self.stretches.push(Stretch { span, level, x: x..x, has_start: false, has_end: false });
        }
        to_open.len()
    }

    /// Finds the level of a child of the innermost span, and makes room for it.
    fn seat(&mut self, style: &Style, reach: Reach) -> Level {
        let parent = self.level();
        let level = match self.strut().seat(style, reach) {
            Seat::Below(drop) => Level { drop: parent.drop + drop, ..parent },
            seat => {
                self.groups.push(Group { seat, reach: Reach::NOTHING });
                Level { group: self.groups.len() - 1, drop: 0., ..parent }
            }
        };
        self.groups[level.group].reach.include(reach.lowered(level.drop));
        level
    }

    fn add(&mut self, item: usize, clusters: Range<usize>) {
        let Setting { flow, atomics, .. } = self.setting;
        let mut level = self.level();
        let mut positioned = None;
        match (&flow.items[item].kind, self.open.last()) {
            (InlineKind::Start, Some(&open)) => self.stretches[open].has_start = true,
            (InlineKind::End, Some(&open)) => self.stretches[open].has_end = true,
            (InlineKind::Atomic(_), _) => level = self.seat(&atomics[&item].style, atomics[&item].reach),
            // A fallback font can make such a line taller.
            (InlineKind::Text { style, .. }, _) if *style.line_height() == LineHeight::Normal => {
                for metrics in
                    self.line.clusters()[clusters.clone()].iter().filter_map(|x| self.line.metrics(x))
                {
                    self.groups[level.group]
                        .reach
                        .include(Reach::of_normal_line(&metrics).lowered(level.drop));
                }
            }
            (InlineKind::Absolute { .. }, _) => {
                let style_of = |stretch: usize| &flow.spans[self.stretches[stretch].span].style;
                positioned =
                    self.open.iter().copied().rfind(|&x| *style_of(x).position() != Positioning::Static);
            }
            _ => {}
        }
        self.steps.push(Step::Content { item, clusters, level, positioned });
    }

    fn reach(&self) -> Reach {
        let mut line = self.groups[0].reach;
        for group in &self.groups[1..] {
            let lacking = (group.reach.height() - line.height()).max(0.);
            match group.seat {
                Seat::Top => line.below += lacking,
                _ => line.above += lacking,
            }
        }
        line
    }

    /// Adds the line to a body, with its top left corner at `corner`.
    pub fn place(self, corner: Point, body: &mut Body<'a>) -> PlacedLine {
        let Setting { own, flow, shaped, atomics, .. } = self.setting;
        let reach = self.reach();
        let origin = |level: Level| {
            let group = &self.groups[level.group];
            let baseline = match group.seat {
                Seat::Below(_) => reach.above,
                Seat::Top => group.reach.above,
                Seat::Bottom => reach.height() - group.reach.below,
            };
            corner + Vec2::new(0., baseline + level.drop) + level.shift
        };
        let span_box =
            |stretch: usize| self.span_box(&self.stretches[stretch], origin(self.stretches[stretch].level));
        body.height += reach.height();
        let mut contained = Vec::new();
        for step in &self.steps {
            let (item, clusters, origin, positioned) = match step {
                Step::Content { item, clusters, level, positioned } => {
                    (item, clusters, origin(*level), positioned)
                }
                Step::Open(stretch) => {
                    body.items.push(Item::SpanStart(span_box(*stretch)));
                    continue;
                }
                Step::Close => {
                    body.items.push(Item::SpanEnd);
                    continue;
                }
            };
            let start = origin + Vec2::new(self.line.clusters()[clusters.start].x, 0.);
            match &flow.items[*item].kind {
                InlineKind::Text { style, decorations, .. } => body.items.push(Item::Text(TextRun {
                    line: self.line.clone(),
                    clusters: clusters.clone(),
                    origin,
                    line_top: corner.y,
                    style: style.clone(),
                    decorations: decorations.clone(),
                })),
                InlineKind::Atomic(_) => {
                    let Atomic { fragment, offset, .. } = atomics[item];
                    body.items.push(Item::Whole { fragment, offset: start.to_vec2() + offset, opacity: 1. });
                }
                InlineKind::Bullet(bullet) => {
                    let rect = bullet_rect(&shaped.root_strut, start);
                    body.items.push(Item::Bullet { bullet: *bullet, rect, style: own.style.clone() });
                }
                InlineKind::Absolute { id, is_inline } => {
                    let anchor =
                        if *is_inline { Point::new(start.x, corner.y) } else { Point::new(0., body.height) };
                    match positioned {
                        Some(stretch) => {
                            contained.push((Unplaced::at(*id, anchor), span_box(*stretch).frame))
                        }
                        None => body.unplaced.push(Unplaced::at(*id, anchor)),
                    }
                }
                InlineKind::Break | InlineKind::Start | InlineKind::End => {}
            }
        }
        PlacedLine { end: corner + Vec2::new(self.end, reach.above), contained }
    }

    fn span_box(&self, stretch: &Stretch, origin: Point) -> SpanBox<'a> {
        let span = &self.setting.flow.spans[stretch.span];
        let glyphs = self.setting.shaped.struts[stretch.span].glyphs;
        let edges = span_edges(span, self.setting.container.width);
        let has_start = stretch.has_start && span.is_first;
        let has_end = stretch.has_end && span.is_last;
        let has_left = if is_right_to_left(&span.style) { has_end } else { has_start };
        let has_right = if is_right_to_left(&span.style) { has_start } else { has_end };
        let left = if has_left { edges.margin().x0 } else { 0. };
        let right = if has_right { edges.margin().x1 } else { 0. };
        let frame = Rect::new(stretch.x.start + left, -glyphs.above, stretch.x.end - right, glyphs.below)
            + Insets::new(0., edges.frame().y0, 0., edges.frame().y1);
        SpanBox {
            element: span.element,
            style: span.style.clone(),
            frame: frame + origin.to_vec2(),
            padding: edges.padding,
            has_left,
            has_right,
        }
    }
}
