//! Follows the painter's walk, and takes down what [`crate::resvg_js`] wants: boxes, and the outlines of text.

use super::element::{Kind, Styled};
use super::marker::has_markers;
use super::outline::Lengths;
use super::{Mode, Painter, Place};
use crate::Error;
use crate::geometry::{Bounds, Outline, diagonal};
use crate::host::Painted;
use crate::resources::is_remote;
use crate::style::Style;
use crate::style::values::background::CssImage;
use crate::style::values::paint::Paint;
use crate::style::values::shape::ClipPath;
use crate::survey::boxes::{Figure, FigureStroke, Measurer, View};
use crate::survey::lettering::Lettering;
use crate::xml::{Node, NodeId};
use std::collections::HashMap;
use truecurve::{Affine, Rect, Scene};

pub(crate) struct Survey {
    pub boxes: Measurer,
    /// It has `None` for a text that outlines cannot stand for, or that is not the same at each `use`.
    pub lettering: HashMap<NodeId, Option<Lettering>>,
    /// The elements that are being drawn. Those of a pattern, a mask and the like do not count towards the boxes,
    /// and are `None`.
    open: Vec<Option<NodeId>>,
}

impl<'a> Painter<'a> {
    pub fn survey_document(mut self, view: View) -> Result<Survey, Error> {
        let blank = || Survey { boxes: Measurer::new(view), lettering: HashMap::new(), open: Vec::new() };
        self.survey = Some(Box::new(blank()));
        self.draw_root()?;
        Ok(self.survey.map_or_else(blank, |survey| *survey))
    }

    /// Draws an element whose own transform is `own`, and takes it down.
    #[cold]
    pub(super) fn surveyed(
        &mut self,
        scene: &mut Scene,
        styled: Styled<'a, '_>,
        own: Affine,
        place: Place,
    ) -> Result<Bounds, Error> {
        let Styled { element, kind, style } = styled;
        let counts = self.is_member(element);
        let clip = if counts { self.first_of_clip_or_mask(element, style)? } else { None };
        if let Some(survey) = &mut self.survey {
            survey.open.push(counts.then_some(element.id));
        }
        let is_plain =
            matches!(kind, Kind::Shape | Kind::Image) && own == Affine::IDENTITY && !style.has_effects();
        self.with_boxes(|boxes| boxes.open(own, !is_plain, clip));
        let bounds = self.with_effects(scene, styled, place)?;
        match kind {
            Kind::Text => self.survey_text(styled, own)?,
            Kind::Shape if counts => self.survey_shape(styled)?,
            Kind::Image => self.survey_rect(bounds.fill.or_else(|| self.place_of_remote_image(styled))),
            // The painter only measures what is wholly transparent.
            _ if kind.is_container() && style.opacity().0 == 0. => self.survey_rect(bounds.stroke),
            _ => {}
        }
        self.with_boxes(Measurer::close);
        self.survey.as_mut().map(|survey| survey.open.pop());
        Ok(bounds)
    }

    /// Takes down that the content of an `svg` or a `symbol` is under `fit`.
    pub(super) fn survey_viewport(&mut self, element: Node<'a>, fit: Affine, clip: Option<Rect>) {
        let is_open =
            self.survey.as_ref().is_some_and(|survey| survey.open.last() == Some(&Some(element.id)));
        if is_open && self.around.mode == Mode::Paint {
            self.with_boxes(|boxes| boxes.fit(fit, clip));
        }
    }

    /// Calls `work` if the innermost element counts towards the boxes.
    fn with_boxes(&mut self, work: impl FnOnce(&mut Measurer)) {
        if let Some(survey) =
            self.survey.as_mut().filter(|survey| matches!(survey.open.last(), Some(Some(_))))
        {
            work(&mut survey.boxes);
        }
    }

    /// Whether an element is drawn as a part of the innermost one, which itself counts.
    fn is_member(&self, element: Node<'a>) -> bool {
        let Some(&outer) = self.survey.as_ref().and_then(|survey| survey.open.last()) else { return true };
        outer.map(|outer| self.source.tree.node(outer)).is_some_and(|outer| {
            element.parent() == Some(outer) || (outer.svg_name() == "use" && outer.linked() == Some(element))
        })
    }

    /// resvg-js takes the box of the first element in a clip path or a mask for that of the whole.
    fn first_of_clip_or_mask(&mut self, element: Node<'a>, style: &Style) -> Result<Option<Rect>, Error> {
        let (link, units) = match (&style.clip_path().0, &style.mask().0) {
            (Some(ClipPath::Element(link)), _) => (link, "clipPathUnits"),
            (_, Some(CssImage::Link(link))) => (link, "maskContentUnits"),
            _ => return Ok(None),
        };
        let is_in_user_space = |holder: &Node<'_>| holder.attribute(units) != Some("objectBoundingBox");
        let Some(holder) = element.find(&link.0).filter(is_in_user_space) else { return Ok(None) };
        let Some(first) = holder.child_elements().find(|&child| Kind::of(child).is_some()) else {
            return Ok(None);
        };
        let holder_style = self.own_style(holder)?;
        self.nested(|painter| {
            painter.around.mode = Mode::Measure;
            Ok(painter.element(&mut Scene::new(), first, &holder_style, Place::ORIGIN)?.stroke)
        })
    }

    fn survey_shape(&mut self, styled: Styled<'a, '_>) -> Result<(), Error> {
        let Styled { element, style, .. } = styled;
        let Some(geometry) = self.geometry(element, style) else { return Ok(()) };
        let outline = self.to_outline(&geometry)?;
        self.survey_outline(&outline, style);
        if let Some(bounds) = outline.bounds().filter(|_| has_markers(style)) {
            let on = Painted { element, style, bounds };
            let markers = self.markers(&mut Scene::new(), &geometry.to_path(), on, Affine::IDENTITY)?;
            self.survey_rect(markers.stroke);
        }
        Ok(())
    }

    fn survey_text(&mut self, styled: Styled<'a, '_>, own: Affine) -> Result<(), Error> {
        let Styled { element, style, .. } = styled;
        let outlines = match self.source.typesetter.outlines(self, element, style) {
            Err(Error::Font(_)) => return Ok(()),
            outlines => outlines?,
        };
        let diagonal = diagonal(self.around.viewport);
        let lettering = (!outlines.has_more).then(|| Lettering::new(&outlines.pieces, style, own, diagonal));
        if let Some(survey) = &mut self.survey {
            let differs = survey.lettering.get(&element.id).is_some_and(|known| *known != lettering);
            survey.lettering.insert(element.id, lettering.filter(|_| !differs));
        }
        for piece in outlines.pieces {
            self.survey_outline(&Outline::Curves(piece.path), &piece.style);
        }
        outlines.colored.into_iter().for_each(|rect| self.survey_rect(Some(rect)));
        Ok(())
    }

    fn survey_outline(&mut self, outline: &Outline, style: &Style) {
        let width = self.stroke_width(style);
        let stroke = (*style.stroke() != Paint::None && width > 0.).then(|| FigureStroke {
            width,
            cap: (*style.stroke_linecap()).into(),
            is_visible: style.stroke_opacity().0 > 0.,
        });
        let is_clear =
            matches!(style.fill(), Paint::Color(color) if style.resolve(*color).components[3] == 0.);
        let is_filled = *style.fill() != Paint::None && style.fill_opacity().0 > 0. && !is_clear;
        self.with_boxes(|boxes| boxes.add(&Figure { outline, is_filled, stroke }));
    }

    fn survey_rect(&mut self, rect: Option<Rect>) {
        if let Some(outline) = rect.map(Outline::Rect) {
            self.with_boxes(|boxes| boxes.add(&Figure { outline: &outline, is_filled: true, stroke: None }));
        }
    }

    /// An image that is yet to be fetched has its place, and is taken to be of one pixel.
    fn place_of_remote_image(&self, styled: Styled<'a, '_>) -> Option<Rect> {
        let Styled { element, style, .. } = styled;
        element.href().filter(|link| is_remote(link.trim()))?;
        let [width, height] = Lengths { element, style, viewport: self.around.viewport }.size();
        Some(Rect::from_origin_size(self.corner(element, style), (width.unwrap_or(1.), height.unwrap_or(1.))))
    }
}
