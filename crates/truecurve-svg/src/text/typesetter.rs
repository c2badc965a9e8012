//! Turns computed styles into those of the line layout, and reports what the fonts lacked.

use super::font_face::Defaults;
use super::web_fonts::WebFonts;
use crate::Error;
use crate::report::lock;
use crate::resources::Resources;
use crate::style::values::font::{Families, Switch};
use crate::style::values::text::{self as css, TabSize, UnicodeBidi, WrapMode};
use crate::style::{Style, Stylesheets};
use crate::xml::Node;
use std::collections::HashMap;
use std::sync::Mutex;
use truecurve_text::line::{Bidi, Direction, Orientation, Paragraph, Shaped, SpanStyle, Wrap};
use truecurve_text::{Font, FontQuery, FontStack, Fonts, Slant, Warning};

/// Shaping and drawing so many bytes of text takes about as long as drawing one element.
const BYTES_AS_A_NODE: usize = 4;
/// The same for looking a family up among the installed fonts.
const NODES_FOR_A_FAMILY: u64 = 64;

/// One document's fonts. Text can be drawn from inside other text, in a pattern, so it is only ever shared.
pub(crate) struct Typesetter(Mutex<Shelf>);

struct Shelf {
    fonts: Fonts,
    web_fonts: WebFonts,
    stacks: HashMap<Key, Chosen>,
}

/// All that the choice of fonts depends on.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    families: Families,
    weight_bits: u32,
    width_bits: u32,
    slant: Slant,
    language: Option<String>,
}

#[derive(Clone)]
struct Chosen {
    stack: FontStack,
    defaults: Option<Defaults>,
}

impl Typesetter {
    pub fn new(sheets: &Stylesheets, resources: Resources<'_>) -> Result<Self, Error> {
        let web_fonts = WebFonts::new(sheets, resources)?;
        Ok(Self(Mutex::new(Shelf {
            fonts: resources.options.fonts.clone(),
            web_fonts,
            stacks: HashMap::new(),
        })))
    }

    /// How the text in an element is set. It wraps between words, or not at all.
    pub fn span_style(
        &self,
        element: Node<'_>,
        style: &Style,
        resources: Resources<'_>,
    ) -> Result<SpanStyle, Error> {
        /// BCP 47 asks for room for 35.
        const MAX_LANGUAGE_BYTES: usize = 64;
        let language = element.language().filter(|tag| tag.len() <= MAX_LANGUAGE_BYTES).map(String::from);
        let key = Key {
            families: style.font_family().clone(),
            weight_bits: style.font_weight().number().to_bits(),
            width_bits: style.font_stretch().0.to_bits(),
            slant: *style.font_style(),
            language: language.clone(),
        };
        let chosen = lock(&self.0).choose(key, element, resources)?;
        let mut span = SpanStyle::new(&chosen.stack, style.font_size().0);
        span.language = language;
        if let Some(defaults) = chosen.defaults {
            span.size *= defaults.scale;
            span.features = defaults.features.0.to_vec();
            span.variations = defaults.variations.0.to_vec();
        }
        set_letterforms(&mut span, style);
        set_flow(&mut span, style);
        Ok(span)
    }

    /// Shapes the text of an element, and reports the characters that its fonts lack.
    pub fn shape(
        &self,
        paragraph: Paragraph,
        element: Node<'_>,
        resources: Resources<'_>,
    ) -> Result<Shaped, Error> {
        resources.budget.nodes.spend(paragraph.text().len().div_ceil(BYTES_AS_A_NODE) as u64)?;
        let shaped = paragraph.shape()?;
        for warning in shaped.warnings() {
            let is_shown = !matches!(warning, Warning::MissingGlyphs { used: None, .. });
            report(warning, is_shown && resources.options.fonts.has_system_fonts(), element, resources);
        }
        Ok(shaped)
    }

    pub(super) fn is_from_document(&self, font: &Font) -> bool {
        lock(&self.0).web_fonts.brought(font)
    }
}

impl Shelf {
    fn choose(&mut self, key: Key, element: Node<'_>, resources: Resources<'_>) -> Result<Chosen, Error> {
        // Even a list that is known has to be hashed.
        resources.budget.markup_bytes.spend(key.families.0.iter().map(|name| name.len() as u64 + 1).sum())?;
        if let Some(chosen) = self.stacks.get(&key) {
            return Ok(chosen.clone());
        }
        for family in key.families.0.iter() {
            resources.budget.nodes.spend(NODES_FOR_A_FAMILY)?;
            self.web_fonts.load(family, element.tree, &mut self.fonts, resources)?;
        }
        let query = FontQuery::new(key.families.0.iter())
            .weight(f32::from_bits(key.weight_bits))
            .width(f32::from_bits(key.width_bits))
            .slant(key.slant);
        let stack =
            self.fonts.stack(&key.language.as_deref().into_iter().fold(query, FontQuery::language))?;
        if let Some(warning) = stack.warning() {
            report(warning, stack.is_as_asked() || self.fonts.has_system_fonts(), element, resources);
        }
        let chosen = Chosen { defaults: self.web_fonts.defaults(stack.font()).cloned(), stack };
        Ok(self.stacks.entry(key).or_insert(chosen).clone())
    }
}

/// With the system's fonts, a substitute is the one that a browser shows, and does no harm. Without them the
/// caller has chosen the fonts, and needs to know that the choice falls short.
fn report(warning: &Warning, is_harmless: bool, element: Node<'_>, resources: Resources<'_>) {
    if is_harmless {
        resources.report.note(element, warning.to_string());
    } else {
        resources.report.warn(element, warning.to_string());
    }
}

fn set_letterforms(span: &mut SpanStyle, style: &Style) {
    if [*style.font_kerning(), style.kerning().0].contains(&Switch::None) {
        span.features.extend([(*b"kern", 0), (*b"vkrn", 0)]);
    }
    style.font_variant_ligatures().add_to(&mut span.features);
    style.font_variant_numeric().add_to(&mut span.features);
    style.font_variant_east_asian().add_to(&mut span.features);
    style.font_variant_position().add_to(&mut span.features);
    span.features.extend(style.font_variant_caps().feature.map(|tag| (tag, 1)));
    span.features.extend(style.font_feature_settings().0.iter());
    span.variations.extend(style.font_variation_settings().0.iter());
    span.caps = style.font_variant_caps().caps;
    span.optical_sizing = *style.font_optical_sizing() == Switch::Auto;
    span.imitates_bold = *style.font_synthesis_weight() == Switch::Auto;
    span.imitates_italic = *style.font_synthesis_style() == Switch::Auto;
    span.imitates_caps = *style.font_synthesis_small_caps() == Switch::Auto;
    if let Some(wanted) = style.font_size_adjust().0.filter(|_| span.metrics().x_height > 0.) {
        span.size *= wanted * style.font_size().0 / span.metrics().x_height;
    }
}

fn set_flow(span: &mut SpanStyle, style: &Style) {
    /// The width of a space in a monospace font, where tabs are used, in ems.
    const SPACE: f64 = 0.6;
    let em = style.font_size().0;
    span.letter_spacing = style.letter_spacing().0.resolve(em);
    span.word_spacing = style.word_spacing().0.resolve(em);
    span.wrap = if *style.text_wrap_mode() == WrapMode::Wrap { Wrap::Words } else { Wrap::None };
    span.tab_size = match *style.tab_size() {
        TabSize::Spaces(spaces) => spaces,
        TabSize::Pixels(pixels) => pixels / (SPACE * em).max(1e-6),
    };
    span.orientation = match style.text_orientation() {
        _ if !style.writing_mode().is_vertical() => Orientation::Sideways,
        css::Orientation::Mixed => Orientation::Mixed,
        css::Orientation::Upright => Orientation::Upright,
        css::Orientation::Sideways => Orientation::Sideways,
    };
}

/// The direction of a paragraph that has this style.
pub(crate) fn base_direction(style: &Style) -> Direction {
    match style.direction() {
        _ if *style.unicode_bidi() == UnicodeBidi::Plaintext => Direction::Auto,
        css::Direction::LeftToRight => Direction::LeftToRight,
        css::Direction::RightToLeft => Direction::RightToLeft,
    }
}

/// What to push, with its [`base_direction`], for a span that has this style.
pub(crate) fn bidi(style: &Style) -> Option<Bidi> {
    match style.unicode_bidi() {
        UnicodeBidi::Normal => None,
        UnicodeBidi::Embed => Some(Bidi::Embed),
        UnicodeBidi::Isolate | UnicodeBidi::Plaintext => Some(Bidi::Isolate),
        UnicodeBidi::Override => Some(Bidi::Override),
        UnicodeBidi::IsolateOverride => Some(Bidi::IsolateOverride),
    }
}
