//! One walk over the tree, which styles each element and records it in a scene.

mod clip;
mod conditions;
mod crisp;
mod effects;
mod element;
mod font_units;
mod gradient;
mod image;
mod marker;
mod mask;
mod named;
mod outline;
mod paint;
mod pattern;
mod root;
mod services;
mod shape;
mod shared;
mod structure;
mod survey;
mod transform;

pub(crate) use named::Named;
pub(crate) use root::place_page;
pub(crate) use survey::Survey;

use crate::css::Url;
use crate::load::Source;
use crate::resources::Resources;
use crate::style::{Extra, Style, Styler};
use crate::xml::{Namespace, Node, NodeId};
use crate::{Error, html, stack};
use font_units::has_same_font;
use std::collections::HashMap;
use std::sync::Arc;
use truecurve::Affine;
use truecurve::kurbo::Size;

/// Starting a thread takes about as long as drawing so many elements.
const NODES_FOR_A_THREAD: u64 = 64;

/// What the walk is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Mode {
    Paint,
    /// The content of a clip path: geometry in opaque black.
    Silhouette,
    /// Only bounds are wanted, and the scene is thrown away.
    Measure,
}

/// What the elements above give to the one that is being drawn, apart from its style.
#[derive(Clone, Copy)]
struct Surroundings {
    mode: Mode,
    /// What percentages refer to.
    viewport: Size,
    /// From user space to the page.
    to_page: Affine,
    /// Whether the element is drawn where it is written, and not through a reference.
    is_in_place: bool,
    depth: u64,
}

/// Where an element's parent is in the scene that is being recorded.
#[derive(Clone, Copy)]
struct Place {
    transform: Affine,
    /// The opacity of groups above that hold nothing else, and so have no layer of their own.
    opacity: f32,
}

impl Place {
    const ORIGIN: Self = Self::at(Affine::IDENTITY);

    const fn at(transform: Affine) -> Self {
        Self { transform, opacity: 1. }
    }
}

pub(crate) struct Painter<'a> {
    source: &'a Source,
    resources: Resources<'a>,
    styler: Styler<'a>,
    around: Surroundings,
    /// The elements that are being drawn through a reference. To meet one again is a cycle.
    open: Vec<NodeId>,
    /// The same for what `use` shows, since the innermost of `open`. A shape may be shown again in its own
    /// marker, as it is the marker that would close the cycle.
    shown: Vec<NodeId>,
    /// The elements that `context-fill` and `context-stroke` refer to, the innermost last.
    contexts: Vec<paint::ContextElement<'a>>,
    /// Goes up whenever a paint comes from a context element, so that what is drawn depends on who refers to it.
    dependences: u64,
    has_blended: bool,
    named: Vec<Named>,
    survey: Option<Box<Survey>>,
    styles_in_place: HashMap<NodeId, Style>,
    contents: HashMap<shared::Key, shared::Content>,
    clip_shapes: HashMap<shared::Key, Option<clip::ClipShape>>,
    gradients: HashMap<NodeId, Arc<gradient::Definition>>,
}

impl<'a> Painter<'a> {
    /// `depth` is the nesting that the document starts at, which is more than 0 for an image.
    pub fn new(source: &'a Source, resources: Resources<'a>, depth: u64) -> Self {
        let viewport = source.context.page;
        Self {
            source,
            resources,
            styler: Styler::new(&source.sheets, source.context, resources),
            around: Surroundings {
                mode: Mode::Paint,
                viewport,
                to_page: Affine::IDENTITY,
                is_in_place: true,
                depth,
            },
            open: Vec::new(),
            shown: Vec::new(),
            contexts: Vec::new(),
            dependences: 0,
            has_blended: false,
            named: Vec::new(),
            survey: None,
            styles_in_place: HashMap::new(),
            contents: HashMap::new(),
            clip_shapes: HashMap::new(),
            gradients: HashMap::new(),
        }
    }

    fn compute_style(&mut self, element: Node<'a>, parent: &Style) -> Result<Style, Error> {
        self.resources.budget.nodes.spend(1)?;
        self.resources.budget.markup_bytes.spend(element.attribute_bytes())?;
        let hints = if element.namespace() == Namespace::Html { html::hints(element) } else { Vec::new() };
        let mut extra = Extra { hints: &hints, ..Extra::default() };
        self.styler.confine_to(self.shown.last().copied());
        let mut style = self.styler.style(element, parent, extra)?;
        let sheet = self.source.sheets.of(element);
        let animated = self.source.animations.declarations(element, &style, sheet, self.resources)?;
        extra.animated = &animated;
        if self.source.has_font_units && (element.parent().is_none() || !has_same_font(&style, parent)) {
            extra.font_shares = Some(self.font_shares(element, &style)?);
        }
        if !animated.is_empty() || extra.font_shares.is_some() {
            style = self.styler.style(element, parent, extra)?;
        }
        Ok(style)
    }

    /// The style of an element where it is written.
    fn own_style(&mut self, element: Node<'a>) -> Result<Style, Error> {
        // Whoever asks goes on to read its attributes.
        self.resources.budget.markup_bytes.spend(element.attribute_bytes())?;
        let line = std::iter::once(element).chain(element.ancestors());
        let unknown: Vec<_> = line.take_while(|node| !self.styles_in_place.contains_key(&node.id)).collect();
        let nearest = unknown.last().map_or(Some(element), |outermost| outermost.parent());
        let mut style =
            nearest.and_then(|node| self.styles_in_place.get(&node.id)).unwrap_or(self.styler.base()).clone();
        let shown = std::mem::take(&mut self.shown);
        for node in unknown.into_iter().rev() {
            style = self.compute_style(node, &style)?;
            self.styles_in_place.insert(node.id, style.clone());
        }
        self.shown = shown;
        Ok(style)
    }

    /// Runs work one level further in. What it changes of the surroundings is put back.
    fn nested<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let outside = self.around;
        self.around.depth += 1;
        self.resources.budget.nesting.check(self.around.depth)?;
        if stack::is_low() {
            self.resources.budget.nodes.spend(NODES_FOR_A_THREAD)?;
        }
        let result = stack::descend(|| work(self))?;
        self.around = outside;
        result
    }

    /// Runs work on an element that another refers to. It gives `None` if the reference closes a cycle.
    fn following<T: Send>(
        &mut self,
        target: Node<'a>,
        work: impl FnOnce(&mut Self) -> Result<T, Error> + Send,
    ) -> Result<Option<T>, Error> {
        if self.open.contains(&target.id) {
            self.report_cycle(target);
            return Ok(None);
        }
        self.open.push(target.id);
        let shown = std::mem::take(&mut self.shown);
        let result = self.elsewhere(work);
        self.shown = shown;
        self.open.pop();
        result.map(Some)
    }

    /// Runs work on elements that are not drawn where they are written.
    fn elsewhere<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        self.nested(|painter| {
            painter.around.is_in_place = false;
            work(painter)
        })
    }

    /// As in Chromium, content that is shared keeps the cut that was made where its cycle was first met.
    fn report_cycle(&self, target: Node<'_>) {
        let message = format!("a reference to <{}> is skipped: it leads back to itself", target.name());
        self.resources.report.warn(target, message);
    }

    /// The element that a property's link names, if it has one of these names.
    fn referenced(&self, from: Node<'a>, link: &Url, names: &[&str]) -> Option<Node<'a>> {
        // An element of another file can inherit a link that was written in the document.
        let target = from.find(&link.0).or_else(|| from.tree.root().find(&link.0));
        let report = self.resources.report;
        let link = crate::resources::describe(&link.0);
        match target {
            Some(target) if names.contains(&target.svg_name()) => return Some(target),
            Some(target)
                if ["meshgradient", "hatch", "solidcolor", "solidColor"].contains(&target.name()) =>
            {
                report.warn(target, format!("<{}> is not supported", target.name()));
            }
            Some(target) => {
                report.note(from, format!("the link {link} is ignored: it is to <{}>", target.name()))
            }
            None if link.starts_with("\"#") || link == "\"\"" => {
                report.note(from, format!("the link {link} is ignored: nothing has that id"));
            }
            None => report.warn(
                from,
                format!("the link {link} is skipped: only <use> and images can name another file"),
            ),
        }
        None
    }
}
