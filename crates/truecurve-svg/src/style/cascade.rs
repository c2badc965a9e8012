//! From an element's declarations to its computed values.
//!
//! Declarations are read from the weakest to the strongest, each over the one before. One that is invalid changes
//! nothing, which is how CSS falls back.

use super::shorthand::{Expansion, Universal, expand};
use super::table::{Groups, SHORTHAND_ATTRIBUTES, UNSUPPORTED};
use super::values::common::ColorSchemes;
use super::variables::{self, Variables};
use super::{Computed, Property};
use crate::css::{Context, Declaration, FontShares, Sheet};
use crate::report::Line;
use crate::resources::Resources;
use crate::xml::{Namespace, Node};
use crate::{ColorScheme, Error};
use std::borrow::Cow;
use std::cmp::Reverse;

/// What others refer to, in the order that they must be known.
const EARLY: [Property; 4] =
    [Property::color_scheme, Property::font_family, Property::font_size, Property::color];

/// What SVG has from CSS. An attribute, `style` too, may leave out their units, but a style sheet may not.
const NEED_UNITS: [Property; 6] = [
    Property::width,
    Property::height,
    Property::font_size,
    Property::letter_spacing,
    Property::word_spacing,
    Property::transform_origin,
];

const GEOMETRY_INITIALS: [(&[&str], &str); 3] = [
    (&["x", "y", "cx", "cy", "r"], "0"),
    (&["width", "height", "rx", "ry"], "auto"),
    (&["d", "transform"], "none"),
];

/// Where a declaration comes from, the weakest first. A rule has the rank of its layer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Default,
    Attribute,
    Rule(u32),
    Inline,
    Animation,
    ImportantRule(Reverse<u32>),
    ImportantInline,
    ImportantDefault,
}

/// A declaration that applies to the element.
pub(super) struct Entry<'a> {
    pub level: Level,
    name: &'a str,
    property: Option<Property>,
    value: &'a str,
    line: Line,
}

impl<'a> Entry<'a> {
    pub fn new(declaration: &'a Declaration<'a>, level: Level) -> Self {
        let level = match level {
            Level::Default if declaration.is_important => Level::ImportantDefault,
            Level::Rule(layer) if declaration.is_important => Level::ImportantRule(Reverse(layer)),
            Level::Inline if declaration.is_important => Level::ImportantInline,
            level => level,
        };
        let Declaration { name, value, line, .. } = declaration;
        Self { level, name, property: Property::named(name), value, line: *line }
    }

    pub fn attribute(property: Property, value: &'a str) -> Self {
        if let Some((name, _)) = SHORTHAND_ATTRIBUTES.iter().find(|(_, first)| *first == property) {
            return Self { level: Level::Attribute, name, property: None, value, line: Line::NONE };
        }
        Self {
            level: Level::Attribute,
            name: property.name(),
            property: Some(property),
            value,
            line: Line::NONE,
        }
    }
}

/// A value for one longhand, with its variables put in.
struct Setting<'a> {
    property: Property,
    value: Cow<'a, str>,
    /// A value that turns out invalid once its variables are put in does not fall back: it is `unset`.
    had_variables: bool,
    entry: &'a Entry<'a>,
}

pub(super) struct Cascade<'a> {
    pub element: Node<'a>,
    pub parent: &'a Computed,
    pub initial: &'a Groups,
    pub sheet: &'a Sheet,
    pub resources: Resources<'a>,
}

impl Cascade<'_> {
    pub fn compute(
        &self,
        entries: Vec<Entry<'_>>,
        font_shares: Option<FontShares>,
    ) -> Result<Computed, Error> {
        let budget = self.resources.budget;
        budget.markup_bytes.spend(entries.iter().map(|entry| entry.value.len() as u64 + 1).sum())?;
        let custom = entries.iter().filter(|entry| entry.name.starts_with("--"));
        let variables =
            self.parent.variables.with(custom.map(|entry| (entry.name, entry.value)), self.sheet, budget)?;
        let mut settings = Vec::with_capacity(entries.len());
        for entry in entries.iter().filter(|entry| !entry.name.starts_with("--")) {
            self.add_settings(entry, &variables, &mut settings)?;
            budget.nodes.check(settings.len() as u64 / 4)?;
        }
        budget.nodes.spend(settings.len() as u64 / SETTINGS_AS_A_NODE)?;
        let context =
            Context { allows_unitless: self.element.namespace() == Namespace::Svg, ..self.parent.context };
        let mut computed = Computed {
            groups: self.parent.groups.for_child(self.initial),
            context,
            variables,
            decorator: None,
        };
        let mut invalid = Vec::new();
        for early in EARLY {
            for setting in settings.iter().filter(|setting| setting.property == early) {
                self.apply(setting, &mut computed, &mut invalid);
            }
            self.update_context(early, &mut computed);
        }
        computed.context.font_shares = font_shares.unwrap_or(computed.context.font_shares);
        for setting in settings.iter().filter(|setting| !EARLY.contains(&setting.property)) {
            self.apply(setting, &mut computed, &mut invalid);
        }
        invalid.into_iter().for_each(|setting| self.report_invalid(setting.entry));
        Ok(computed)
    }

    fn update_context(&self, known: Property, computed: &mut Computed) {
        if known == Property::font_size {
            let size = computed.groups.common.font_size;
            let fitted =
                size.for_family(computed.groups.font.font_family.is_only_monospace(), &computed.context);
            if fitted != size {
                std::sync::Arc::make_mut(&mut computed.groups.common).font_size = fitted;
            }
        }
        let common = &computed.groups.common;
        let context = &mut computed.context;
        match known {
            Property::color_scheme => {
                context.is_dark = match common.color_scheme {
                    ColorSchemes::Either => self.resources.options.color_scheme == ColorScheme::Dark,
                    only => only == ColorSchemes::Dark,
                };
            }
            Property::font_size => {
                context.font_size = common.font_size.0;
                if self.element == self.element.tree.root() {
                    context.root_font_size = context.font_size;
                }
            }
            Property::color => context.color = common.color,
            _ => {}
        }
    }

    fn add_settings<'e>(
        &self,
        entry: &'e Entry<'e>,
        variables: &Variables,
        settings: &mut Vec<Setting<'e>>,
    ) -> Result<(), Error> {
        let had_variables = variables::are_in(entry.value);
        let value = match had_variables {
            true => {
                variables.substitute(entry.value, self.resources.budget)?.map_or("unset".into(), Cow::Owned)
            }
            false => Cow::Borrowed(entry.value),
        };
        // A list takes many times the memory of its text. An image in a data URL does not.
        if value.len() > LONG_VALUE && !value.contains("data:") {
            self.resources.budget.nodes.spend(value.len() as u64 / 8)?;
        }
        if value.starts_with(['r', 'R']) && Universal::of(&value).is_some() {
            self.resources.budget.nodes.spend(settings.len() as u64 / SETTINGS_AS_A_NODE)?;
        }
        let mut add = |property, value: Cow<'e, str>| {
            // These go back to what there was before the author's styles, or before this layer of them.
            match Universal::of(&value) {
                Some(Universal::Revert) => {
                    settings.retain(|x| x.property != property || x.entry.level == Level::Default)
                }
                Some(Universal::RevertLayer) => {
                    settings.retain(|x| x.property != property || x.entry.level != entry.level)
                }
                _ => settings.push(Setting { property, value, had_variables, entry }),
            }
        };
        if let Some(property) = entry.property {
            add(property, value);
            return Ok(());
        }
        match expand(entry.name, &value) {
            Expansion::Longhands(longhands) => {
                longhands.into_iter().for_each(|(property, value)| add(property, value.into()))
            }
            Expansion::Invalid if had_variables => {
                if let Expansion::Longhands(longhands) = expand(entry.name, "unset") {
                    longhands.into_iter().for_each(|(property, value)| add(property, value.into()));
                }
            }
            Expansion::Invalid => self.report_invalid(entry),
            Expansion::Unknown => self.report_unknown(entry),
        }
        Ok(())
    }

    /// `invalid` keeps the settings that could not be read and that no later one has made up for.
    fn apply<'s>(
        &self,
        setting: &'s Setting<'s>,
        computed: &mut Computed,
        invalid: &mut Vec<&'s Setting<'s>>,
    ) {
        let Setting { property, value, .. } = setting;
        invalid.retain(|earlier| earlier.property != *property);
        let mut universal = Universal::of(value);
        let is_in_sheet = matches!(setting.entry.level, Level::Rule(_) | Level::ImportantRule(_));
        let allows_unitless =
            computed.context.allows_unitless && !(is_in_sheet && NEED_UNITS.contains(property));
        let context = Context { allows_unitless, ..computed.context };
        if universal.is_none()
            && computed.groups.set(*property, value, &context, &self.parent.groups).is_none()
        {
            invalid.push(setting);
            universal = setting.had_variables.then_some(Universal::Unset);
        }
        match universal {
            None => {}
            Some(Universal::Inherit) => computed.groups.copy(*property, &self.parent.groups),
            Some(Universal::Unset) if property.is_inherited() => {
                computed.groups.copy(*property, &self.parent.groups)
            }
            Some(_) => {
                computed.groups.copy(*property, self.initial);
                // In the table, these start as not set, which would leave their attributes in force.
                if let Some((_, initial)) =
                    GEOMETRY_INITIALS.iter().find(|(names, _)| names.contains(&property.name()))
                {
                    computed.groups.set(*property, initial, &context, self.initial);
                }
            }
        }
    }

    fn line(&self, entry: &Entry<'_>) -> Line {
        if entry.line == Line::NONE { self.element.line() } else { entry.line }
    }

    /// A browser ignores an invalid value too, so most do no harm. A colour that is lost does, and so may a
    /// function, which can be one that only a browser knows.
    fn report_invalid(&self, entry: &Entry<'_>) {
        use Property::{color, fill, stop_color, stroke};
        let value = entry.value.trim();
        let is_from_a_script = ["undefined", "null", "NaN"].iter().any(|word| value.contains(word));
        let is_for_another_browser =
            ["-moz-", "-ms-", "-o-", "progid:", "alpha("].iter().any(|x| value.starts_with(x));
        let is_color = matches!(entry.property, Some(fill | stroke | color | stop_color))
            && !["", "none", "default"].contains(&value);
        // Every flat transform that a browser reads is read here.
        let is_flat_transform = entry.property == Some(Property::transform)
            && !["perspective", "3d", "attr(", "env("].iter().any(|word| value.contains(word));
        let is_harmless = is_from_a_script || is_for_another_browser || is_flat_transform;
        let message = format!("the value \"{value}\" of {} is not understood, and is ignored", entry.name);
        match (is_color || value.contains('(')) && !is_harmless {
            true => self.resources.report.warn(self.line(entry), message),
            false => self.resources.report.note(self.line(entry), message),
        }
    }

    fn report_unknown(&self, entry: &Entry<'_>) {
        let Some((_, idle_values)) = UNSUPPORTED.iter().find(|(name, _)| *name == entry.name) else { return };
        let is_idle = idle_values.iter().any(|idle| entry.value.eq_ignore_ascii_case(idle));
        if !is_idle && Universal::of(entry.value).is_none() {
            self.resources
                .report
                .warn(self.line(entry), format!("the property {} is not supported", entry.name));
        }
    }
}

/// Reading so many values takes about as long as drawing one element.
const SETTINGS_AS_A_NODE: u64 = 16;
/// In bytes.
const LONG_VALUE: usize = 1 << 12;
