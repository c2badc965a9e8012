//! One element: whether it is drawn, under what transform, and by which part of the painter.

use super::{Mode, Named, Painter, Place};
use crate::Error;
use crate::geometry::Bounds;
use crate::style::Style;
use crate::style::values::common::Display;
use crate::xml::Node;
use truecurve::{Affine, Scene};

/// The kinds of element that draw something.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Group,
    Switch,
    Use,
    /// An `svg` or a `symbol`, with the width and the height that the `use` or the page that shows it gives.
    Viewport([Option<f64>; 2]),
    Shape,
    Image,
    Text,
    ForeignObject,
}

impl Kind {
    pub fn of(element: Node<'_>) -> Option<Self> {
        Some(match element.svg_name() {
            "path" | "rect" | "circle" | "ellipse" | "line" | "polyline" | "polygon" => Self::Shape,
            "g" | "a" => Self::Group,
            "switch" => Self::Switch,
            "use" => Self::Use,
            "svg" => Self::Viewport([None; 2]),
            "image" => Self::Image,
            "text" => Self::Text,
            "foreignObject" => Self::ForeignObject,
            _ => return None,
        })
    }

    pub fn is_container(self) -> bool {
        matches!(self, Self::Group | Self::Switch | Self::Use | Self::Viewport(_))
    }
}

/// An element that is to be drawn.
#[derive(Clone, Copy)]
pub(super) struct Styled<'a, 's> {
    pub element: Node<'a>,
    pub kind: Kind,
    pub style: &'s Style,
}

impl<'a> Painter<'a> {
    /// Draws the children of an element with this style.
    pub(super) fn children(
        &mut self,
        scene: &mut Scene,
        parent: Node<'a>,
        style: &Style,
        place: Place,
    ) -> Result<Bounds, Error> {
        let mut bounds = Bounds::default();
        for child in parent.child_elements() {
            bounds = bounds.union(self.element(scene, child, style, place)?);
        }
        Ok(bounds)
    }

    /// Draws an element, and gives its bounds in its parent's user space.
    pub(super) fn element(
        &mut self,
        scene: &mut Scene,
        element: Node<'a>,
        parent: &Style,
        place: Place,
    ) -> Result<Bounds, Error> {
        match Kind::of(element) {
            Some(kind) => self.element_as(scene, element, kind, parent, place),
            None => self.pass_over(element).map(|()| Bounds::default()),
        }
    }

    pub(super) fn element_as(
        &mut self,
        scene: &mut Scene,
        element: Node<'a>,
        kind: Kind,
        parent: &Style,
        place: Place,
    ) -> Result<Bounds, Error> {
        let Some(style) = self.style_if_shown(element, kind, parent)? else { return Ok(Bounds::default()) };
        let styled = Styled { element, kind, style: &style };
        self.nested(|painter| painter.transformed(scene, styled, place))
    }

    pub(super) fn style_if_shown(
        &mut self,
        element: Node<'a>,
        kind: Kind,
        parent: &Style,
    ) -> Result<Option<Style>, Error> {
        let may_clip = matches!(kind, Kind::Shape | Kind::Text | Kind::Use);
        if (self.around.mode == Mode::Silhouette && !may_clip) || !self.passes_conditions(element) {
            return self.pass_over(element).map(|()| None);
        }
        let style = self.compute_style(element, parent)?;
        let is_shown = match style.display() {
            Display::None => element.name() == "symbol",
            Display::Contents => kind.is_container(),
            _ => true,
        };
        if is_shown && style.outline().0 {
            self.resources.report.warn(element, "the property outline is not supported");
        }
        Ok(is_shown.then_some(style))
    }

    fn pass_over(&self, element: Node<'a>) -> Result<(), Error> {
        let has_words = || element.descendants().filter_map(Node::text).any(|text| !text.trim().is_empty());
        if element.svg_name() == "flowRoot" && has_words() {
            self.resources.report.warn(element, "<flowRoot> is skipped: convert flowed text to <text>");
        }
        // What is passed over again at each `use` takes time too.
        self.resources.budget.nodes.spend(u64::from(!self.around.is_in_place))
    }

    fn transformed(
        &mut self,
        scene: &mut Scene,
        styled: Styled<'a, '_>,
        outer: Place,
    ) -> Result<Bounds, Error> {
        // When only measuring, the content is wanted first, since the transform can depend on its bounds.
        if self.around.mode == Mode::Measure {
            let bounds = self.content(scene, styled, Place::ORIGIN)?;
            return Ok(bounds.transformed(self.own_transform(styled, Some(bounds))?));
        }
        let name = self.begin_naming(styled.element);
        let own = self.own_transform(styled, None)?;
        let mut place = outer;
        if own != Affine::IDENTITY {
            place.transform *= own;
            self.around.to_page *= own;
        }
        if !place.transform.is_finite() {
            let message = "an element whose transform is too large for a number is skipped";
            self.resources.report.warn(styled.element, message);
            return Ok(Bounds::default());
        }
        let bounds = match self.survey {
            Some(_) => self.surveyed(scene, styled, own, place)?,
            None => self.with_effects(scene, styled, place)?,
        };
        if let Some(index) = name {
            self.finish_naming(index, styled, bounds)?;
        }
        Ok(bounds.transformed(own))
    }

    /// Draws what an element holds or is, with none of its effects. The bounds are in its own user space.
    pub(super) fn content(
        &mut self,
        scene: &mut Scene,
        styled: Styled<'a, '_>,
        place: Place,
    ) -> Result<Bounds, Error> {
        let Styled { element, kind, style } = styled;
        let typesetter = &self.source.typesetter;
        match kind {
            Kind::Shape => self.shape(scene, element, style, place),
            Kind::Group => self.children(scene, element, style, place),
            Kind::Switch => self.switch(scene, element, style, place),
            Kind::Use => self.instance(scene, element, style, place),
            Kind::Viewport(size) => self.viewport_content(scene, styled, size, place),
            Kind::Image => self.image(scene, element, style, place),
            Kind::ForeignObject => self.foreign_object(scene, element, style, place),
            Kind::Text if self.around.mode == Mode::Silhouette => {
                let drawn = typesetter.draw_silhouette(self, scene, element, style, place.transform);
                self.skipped_without_fonts(element, drawn)
            }
            Kind::Text => {
                let drawn = typesetter.draw(self, scene, element, style, place.transform);
                self.skipped_without_fonts(element, drawn)
            }
        }
    }

    /// A build without the embedded font can have none at all. The rest of the picture is still worth having.
    pub(super) fn skipped_without_fonts<T: Default>(
        &self,
        element: Node<'a>,
        drawn: Result<T, Error>,
    ) -> Result<T, Error> {
        match drawn {
            Err(Error::Font(why)) if self.resources.options.fonts.faces().next().is_none() => {
                self.resources.report.warn(element, format!("text is skipped: {why}"));
                Ok(T::default())
            }
            drawn => drawn,
        }
    }

    /// The bounds that an element's content would have.
    pub(super) fn measure(&mut self, styled: Styled<'a, '_>) -> Result<Bounds, Error> {
        let mode = std::mem::replace(&mut self.around.mode, Mode::Measure);
        let bounds = self.content(&mut Scene::new(), styled, Place::ORIGIN);
        self.around.mode = mode;
        bounds
    }

    /// Lists an element that has an `id`. It is listed before what is inside it.
    fn begin_naming(&mut self, element: Node<'a>) -> Option<usize> {
        let is_listed = self.around.is_in_place && !self.resources.is_image && element.parent().is_some();
        element.attribute("id").filter(|id| is_listed && !id.is_empty())?;
        let parent_to_page = self.around.to_page;
        let viewport = self.around.viewport;
        self.named.push(Named { element: element.id, bounds: None, parent_to_page, viewport });
        Some(self.named.len() - 1)
    }

    fn finish_naming(&mut self, index: usize, styled: Styled<'a, '_>, bounds: Bounds) -> Result<(), Error> {
        let to_page = self.around.to_page;
        let is_upright = matches!(to_page.as_coeffs(), [_, 0., 0., ..]);
        self.named[index].bounds = match styled.kind {
            Kind::Shape if !is_upright => self
                .shape_outline(styled.element, styled.style)?
                .and_then(|outline| outline.bounds_under(to_page)),
            kind if kind.is_container() => bounds.transformed(to_page).ink,
            _ => bounds.transformed(to_page).fill,
        };
        Ok(())
    }
}
