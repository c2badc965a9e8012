//! What a box draws of itself: shadows, background and borders, and the picture in it.

use super::frame::{Frame, snapped};
use super::{Painter, border, shadow};
use crate::geometry::AspectRatio;
use crate::host::{Painted, Picture, Placement};
use crate::html::boxes::border::{Edge, LEFT, RIGHT, widths};
use crate::html::boxes::{Content, Source};
use crate::html::layout::{Fragment, SpanBox};
use crate::style::Style;
use crate::style::values::borders::BackgroundClip;
use crate::style::values::boxes::ObjectFit;
use crate::style::values::common::{Overflow, Visibility};
use crate::style::values::lines::Bullet;
use crate::xml::Node;
use crate::{Error, background};
use truecurve::kurbo::{Insets, Vec2};
use truecurve::{Circle, Fill, Rect, Scene, Smoothing, Stroke};

/// A box, or the part of an inline element on one line.
struct Decorated<'a, 's> {
    element: Node<'a>,
    style: &'s Style,
    frame: Frame,
    edges: [Edge; 4],
    padding: Insets,
}

pub(super) fn is_visible(style: &Style) -> bool {
    *style.visibility() == Visibility::Visible
}

impl<'a> Painter<'a, '_> {
    /// Makes a scene ready for the next shape.
    pub(super) fn prepare(&self, scene: &mut Scene) {
        scene.set_transform(self.transform);
        scene.set_smoothing(Smoothing::Exact);
    }

    pub(super) fn decorate_box(
        &mut self,
        scene: &mut Scene,
        fragment: &Fragment<'a>,
        corner: Vec2,
    ) -> Result<(), Error> {
        let own = &self.boxes[fragment.source];
        let rect = fragment.frame + corner;
        let decorated = Decorated {
            element: own.element,
            style: &own.style,
            frame: if own.has_collapsed_borders { Frame::square(rect) } else { Frame::new(rect, &own.style) },
            edges: if own.has_collapsed_borders { [Edge::NONE; 4] } else { Edge::all_of(&own.style) },
            padding: fragment.padding,
        };
        self.decorate(scene, &decorated)
    }

    pub(super) fn decorate_span(
        &mut self,
        scene: &mut Scene,
        span: &SpanBox<'a>,
        origin: Vec2,
    ) -> Result<(), Error> {
        let mut frame = Frame::new(span.frame + origin, &span.style);
        let mut edges = Edge::all_of(&span.style);
        for (is_there, side, corners) in [(span.has_left, LEFT, [0, 3]), (span.has_right, RIGHT, [1, 2])] {
            // An end that takes no room leaves no trace in the line, and is taken to be there.
            let takes_room = edges[side].width > 0. || span.padding.x_value() > 0.;
            if !is_there && takes_room {
                edges[side] = Edge::NONE;
                corners.into_iter().for_each(|corner| frame.radii[corner] = Vec2::ZERO);
            }
        }
        self.decorate(
            scene,
            &Decorated { element: span.element, style: &span.style, frame, edges, padding: span.padding },
        )
    }

    fn decorate(&mut self, scene: &mut Scene, decorated: &Decorated<'a, '_>) -> Result<(), Error> {
        let &Decorated { element, style, frame, ref edges, padding } = decorated;
        if !is_visible(style) || frame.rect.width() <= 0. || frame.rect.height() <= 0. {
            return Ok(());
        }
        let inside = frame.inset(widths(edges));
        self.draw_shadows(scene, frame, style, false)?;
        let area = match style.background_clip().0.last() {
            Some(BackgroundClip::Text) => None,
            Some(BackgroundClip::Padding) => Some(inside),
            Some(BackgroundClip::Content) => Some(inside.inset(padding)),
            _ => Some(frame),
        };
        if let Some(area) = area.filter(|_| background::is_visible(style)) {
            let on = Painted { element, style, bounds: inside.rect };
            background::draw_in(self.host, scene, on, &area.outline(), self.transform)?;
        }
        self.draw_shadows(scene, inside, style, true)?;
        self.prepare(scene);
        border::draw(scene, frame, edges);
        Ok(())
    }

    fn draw_shadows(
        &self,
        scene: &mut Scene,
        frame: Frame,
        style: &Style,
        is_inset: bool,
    ) -> Result<(), Error> {
        /// Its clip, its layer and its two outlines.
        const NODES_IN_A_SHADOW: u64 = 4;
        for shadow in shadow::shadows(style).filter(|shadow| shadow.is_inset == is_inset) {
            self.typography.resources.budget.nodes.spend(NODES_IN_A_SHADOW)?;
            self.prepare(scene);
            shadow::draw(scene, frame, shadow, style);
        }
        Ok(())
    }

    /// What a box cuts its content off at, if it does.
    pub(super) fn overflow_clip(&self, fragment: &Fragment<'a>, corner: Vec2) -> Option<Frame> {
        let own = &self.boxes[fragment.source];
        let cuts = *own.style.overflow() != Overflow::Visible && !fragment.items.is_empty();
        let insets = if own.is_table() { Insets::ZERO } else { own.border };
        cuts.then(|| Frame::new(fragment.size.to_rect() + corner, &own.style).inset(insets))
    }

    pub(super) fn draw_replaced(
        &mut self,
        scene: &mut Scene,
        fragment: &Fragment<'a>,
        corner: Vec2,
    ) -> Result<(), Error> {
        let own = &self.boxes[fragment.source];
        let Content::Replaced(replaced) = &own.content else { return Ok(()) };
        let frame = Frame::new(fragment.frame + corner, &own.style).inset(own.border).inset(fragment.padding);
        let is_cut =
            !matches!(replaced.source, Source::Svg { .. }) || *own.style.overflow() != Overflow::Visible;
        self.prepare(scene);
        is_cut.then(|| frame.outline().push_clip(scene, Fill::NonZero));
        match &replaced.source {
            Source::Picture(picture) if is_visible(&own.style) => {
                let placement = Placement {
                    rect: fitted(picture, *own.style.object_fit(), snapped(frame.rect)),
                    aspect_ratio: AspectRatio::new(Some("none")),
                    transform: self.transform,
                    sampling: own.style.image_rendering().sampling(),
                    opacity: 1.,
                };
                picture.draw(scene, placement);
            }
            Source::Svg { .. } if !frame.rect.is_zero_area() => {
                let on = Painted { element: own.element, style: &own.style, bounds: frame.rect };
                self.host.draw_svg(scene, on, self.transform)?;
            }
            _ => {}
        }
        is_cut.then(|| scene.pop());
        Ok(())
    }

    pub(super) fn draw_bullet(&self, scene: &mut Scene, bullet: Bullet, rect: Rect, style: &Style) {
        let rect = snapped(rect);
        let circle = Circle::new(rect.center(), rect.width() / 2.);
        self.prepare(scene);
        match bullet {
            _ if !is_visible(style) || rect.is_zero_area() => {}
            Bullet::Disc => scene.fill(&circle, style.color()),
            Bullet::Circle => scene.stroke(&circle, &Stroke::new(1.), style.color()),
            Bullet::Square => scene.fill(&rect, style.color()),
        }
    }
}

/// Where `object-fit` puts a picture.
fn fitted(picture: &Picture, fit: ObjectFit, room: Rect) -> Rect {
    let across = room.width() / picture.size.width;
    let down = room.height() / picture.size.height;
    let scale = match fit {
        ObjectFit::Fill => return room,
        ObjectFit::Contain => across.min(down),
        ObjectFit::Cover => across.max(down),
        ObjectFit::None => 1.,
        ObjectFit::ScaleDown => across.min(down).min(1.),
    };
    Rect::from_center_size(room.center(), picture.size * scale)
}
