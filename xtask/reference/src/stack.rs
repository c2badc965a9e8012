//! The shapes and groups of a drawing in the order of painting, and the colour where some of them are there.

use crate::blend::{blend, over};
use crate::gradient::{self, Trapezoid};
use crate::{Levels, outline, premultiplied, scaled};
use drawing::{Clip, Group, Item, Paint, Shape, Style};
use truecurve::kurbo::Line;

/// An index into the stack. A group comes just before what it holds.
pub(crate) type AreaId = usize;

/// A shape, or a group, which is there wherever its clip is.
pub(crate) struct Area<'a> {
    content: Content<'a>,
    parent: Option<AreaId>,
    /// The first area after this one that it does not hold.
    end: AreaId,
}

enum Content<'a> {
    Shape(&'a Shape),
    Group(&'a Group),
}

pub(crate) struct Stack<'a> {
    pub areas: Vec<Area<'a>>,
}

impl Area<'_> {
    pub fn edges(&self) -> Vec<Line> {
        match self.content {
            Content::Shape(Shape { path, style: Style::Stroke(pen), .. }) => outline::of_stroke(path, *pen),
            Content::Shape(Shape { path, .. }) | Content::Group(Group { clip: Some(Clip(path)), .. }) => {
                outline::of_fill(path)
            }
            Content::Group(_) => Vec::new(),
        }
    }

    pub fn holds(&self, winding: i32) -> bool {
        match self.content {
            Content::Shape(Shape { style: Style::EvenOdd, .. }) => winding % 2 != 0,
            _ => winding != 0,
        }
    }

    fn hides_all_below(&self) -> bool {
        self.parent.is_none()
            && matches!(self.content, Content::Shape(Shape { paint: Paint::Solid([.., 255]), .. }))
    }

    pub fn is_everywhere(&self) -> bool {
        matches!(self.content, Content::Group(Group { clip: None, .. }))
    }
}

impl<'a> Stack<'a> {
    pub fn new(items: &'a [Item]) -> Self {
        let mut stack = Self { areas: Vec::new() };
        stack.add(items, None);
        stack
    }

    fn add(&mut self, items: &'a [Item], parent: Option<AreaId>) {
        for item in items {
            let id = self.areas.len();
            match item {
                Item::Shape(shape) => {
                    self.areas.push(Area { content: Content::Shape(shape), parent, end: id + 1 })
                }
                Item::Group(group) => {
                    self.areas.push(Area { content: Content::Group(group), parent, end: id + 1 });
                    self.add(&group.items, Some(id));
                    self.areas[id].end = self.areas.len();
                }
                Item::Glyphs { .. } => panic!("the reference takes text as outlines"),
            }
        }
    }

    /// The colour of a part of a pixel, all of which is inside the areas `there`, given in order.
    pub fn color(&self, there: &[AreaId], part: &Trapezoid) -> Levels {
        let shown = there.iter().rposition(|&id| self.areas[id].hides_all_below()).unwrap_or(0);
        self.composite(None, &there[shown..], part, [0.; 4])
    }

    fn composite(
        &self,
        group: Option<AreaId>,
        there: &[AreaId],
        part: &Trapezoid,
        mut color: Levels,
    ) -> Levels {
        for (index, &id) in there.iter().enumerate() {
            let area = &self.areas[id];
            // What lies deeper is painted by its own group, if that is there.
            if area.parent != group {
                continue;
            }
            color = match area.content {
                Content::Shape(shape) => over(mean_color(&shape.paint, part), color),
                Content::Group(Group { layer, .. }) => {
                    let held = &there[index + 1..there.partition_point(|&other| other < area.end)];
                    match layer {
                        None => self.composite(Some(id), held, part, color),
                        Some(layer) => {
                            let apart = self.composite(Some(id), held, part, [0.; 4]);
                            blend(layer.blend, scaled(apart, layer.opacity.into()), color)
                        }
                    }
                }
            };
        }
        color
    }

    /// The shapes of one colour, each over the last with its coverage as an opacity.
    pub fn blended(&self, coverages: impl Iterator<Item = (AreaId, f64)>) -> Levels {
        coverages.fold([0.; 4], |below, (id, coverage)| match self.areas[id].content {
            Content::Shape(Shape { paint: Paint::Solid(rgba), .. }) => {
                over(scaled(premultiplied(rgba.map(f64::from)), coverage), below)
            }
            _ => below,
        })
    }
}

fn mean_color(paint: &Paint, part: &Trapezoid) -> Levels {
    match paint {
        Paint::Solid(rgba) => premultiplied(rgba.map(f64::from)),
        Paint::Gradient(gradient) => gradient::mean(gradient, part),
    }
}
