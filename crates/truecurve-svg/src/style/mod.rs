//! Which properties there are, and the value of each at an element.

mod box_shorthands;
mod cascade;
mod declare;
mod repaint;
mod sheets;
mod shorthand;
mod styler;
mod table;
pub(crate) mod values;
mod variables;

pub(crate) use declare::Longhands;
pub(crate) use sheets::Stylesheets;
pub(crate) use styler::{Extra, Styler};
pub(crate) use table::Property;

use crate::css::{ColorValue, Context, Input, Length, Value};
use crate::xml::Node;
use std::sync::Arc;
use table::Groups;
use truecurve::Color;
use values::common::{Blend, Isolation, SizeBasis};
use variables::Variables;

/// The computed value of every property at an element, with a method for each: see `table.rs`. Clones share it.
#[derive(Debug, Clone)]
pub(crate) struct Style(Arc<Computed>);

#[derive(Debug, Clone)]
struct Computed {
    groups: Groups,
    context: Context,
    variables: Variables,
    /// The style of the nearest ancestor that has a text decoration.
    decorator: Option<Style>,
}

impl Style {
    /// What relative values refer to at the element.
    pub fn context(&self) -> &Context {
        &self.0.context
    }

    /// Whether the two are one and the same, and not only equal.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The styles that decorate the element's text, from its own outwards. A decoration is not inherited, but it
    /// reaches all the text inside.
    pub fn decorators(&self) -> impl Iterator<Item = &Self> {
        let nearest =
            Some(self).filter(|it| !it.text_decoration_line().is_empty()).or(self.0.decorator.as_ref());
        std::iter::successors(nearest, |style| style.0.decorator.as_ref())
    }

    /// Whether the element is drawn as a whole first, and then faded, clipped, masked, filtered or blended.
    pub fn has_effects(&self) -> bool {
        self.opacity().0 < 1.
            || self.clip_path().0.is_some()
            || self.mask().0.is_some()
            || self.filter().0.is_some()
            || *self.mix_blend_mode() != Blend::Normal
            || *self.isolation() == Isolation::Isolate
    }

    /// Whether CSS gives the element a transform. An attribute may too.
    pub fn has_transform(&self) -> bool {
        self.transform().is_some()
            || self.translate().0.is_some()
            || self.rotate().0.is_some()
            || self.scale().0.is_some()
    }

    /// What HTML inherits from an element with this style. It starts from a browser's font size, whatever the
    /// options give to SVG's text.
    pub fn for_html(&self) -> Self {
        const MEDIUM: f64 = 16.;
        let scale = MEDIUM / self.0.context.medium_font_size;
        let mut computed = (*self.0).clone();
        let context = &mut computed.context;
        if context.root_font_size == context.medium_font_size {
            context.root_font_size = MEDIUM;
        }
        context.medium_font_size = MEDIUM;
        if self.font_size().1 == SizeBasis::Medium && scale != 1. && scale.is_finite() {
            context.font_size *= scale;
            Arc::make_mut(&mut computed.groups.common).font_size.0 *= scale;
        }
        Self(Arc::new(computed))
    }

    /// The colour, with `currentColor` put in.
    pub fn resolve(&self, color: ColorValue) -> Color {
        color.resolve(*self.color())
    }

    /// A value with the element's custom properties put in, where they can be.
    pub fn with_variables(&self, value: &str) -> String {
        let substituted = variables::are_in(value).then(|| self.0.variables.substitute_unmetered(value));
        substituted.flatten().unwrap_or_else(|| value.into())
    }

    /// Reads an attribute that is not a property, in the element's units.
    pub fn attribute<T: Value>(&self, element: Node<'_>, name: &str) -> Option<T> {
        Input::new(element.attribute(name)?).parse_all(&Context { allows_unitless: true, ..self.0.context })
    }

    /// An attribute that is a length, in pixels, where `100%` is `whole`.
    pub fn length(&self, element: Node<'_>, name: &str, whole: f64) -> Option<f64> {
        let text = element.attribute(name)?;
        match crate::css::leading_number(text) {
            Some((number, length)) if length == text.len() => Some(number),
            _ if text.contains("var(") => {
                let text = self.0.variables.substitute_unmetered(text)?;
                Some(Input::new(&text).parse_all::<Length>(&self.0.context)?.resolve(whole))
            }
            _ => Some(self.attribute::<Length>(element, name)?.resolve(whole)),
        }
    }
}
