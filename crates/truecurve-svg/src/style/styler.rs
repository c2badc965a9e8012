//! Gathers the declarations that apply to an element, and shares a style between elements that have the same.

use super::cascade::{Cascade, Entry, Level};
use super::repaint::Spare;
use super::table::Groups;
use super::{Computed, Style, Stylesheets};
use crate::css::Match;
use crate::css::selector::{Matcher, Pseudo};
use crate::css::{Context, Declaration, FontShares, Origin, Sheet, declarations};
use crate::resources::Resources;
use crate::xml::{Attribute, Namespace, Node, NodeId};
use crate::{Error, Options};
use std::sync::Arc;

/// So many tests of a selector take about as long as drawing one element.
const STEPS_AS_A_NODE: u64 = 64;
const REMEMBERED_STYLES: usize = 512;
/// After so many elements in a row whose styles were not remembered, the next is unlikely to be.
const MISSES_IN_A_CHART: u32 = 32;

/// What a style depends on besides the sheets and the element's attributes.
#[derive(Default, Clone, Copy)]
pub(crate) struct Extra<'a> {
    /// What HTML's attributes stand for. They rank as SVG's presentation attributes do.
    pub hints: &'a [Declaration<'a>],
    /// What animations leave. They win over all that is not `!important`.
    pub animated: &'a [Declaration<'a>],
    /// Those of the element's own font, where they are not its parent's.
    pub font_shares: Option<FontShares>,
}

/// A style, with all that it depends on.
struct Remembered {
    parent: Style,
    element: NodeId,
    rules: Vec<Match>,
    style: Style,
}

pub(crate) struct Styler<'a> {
    sheets: &'a Stylesheets,
    resources: Resources<'a>,
    initial: Groups,
    base: Style,
    matcher: Matcher,
    /// Steps of matching that have not been counted as a node yet.
    unpaid_steps: u64,
    matches: Vec<Match>,
    remembered: Vec<Option<Remembered>>,
    misses_in_a_row: u32,
    spare: Option<Spare>,
}

impl<'a> Styler<'a> {
    pub fn new(sheets: &'a Stylesheets, context: Context, resources: Resources<'a>) -> Self {
        let initial = initial_values(resources.options, &context);
        Self {
            sheets,
            resources,
            base: Style(Arc::new(Computed {
                groups: initial.clone(),
                context,
                variables: Default::default(),
                decorator: None,
            })),
            initial,
            matcher: Matcher::default(),
            unpaid_steps: 0,
            matches: Vec::new(),
            remembered: (0..REMEMBERED_STYLES).map(|_| None).collect(),
            misses_in_a_row: 0,
            spare: None,
        }
    }

    /// What the outermost element inherits from.
    pub fn base(&self) -> &Style {
        &self.base
    }

    /// By SVG 2, selectors see what a `use` shows as a tree of its own. `root` is that element, if there is one.
    pub fn confine_to(&mut self, root: Option<NodeId>) {
        self.matcher.shadow_root = root;
    }

    /// The style of a box that has no element, and so only inherits.
    pub fn anonymous(&self, parent: &Style) -> Style {
        Style(Arc::new(Computed { groups: parent.0.groups.for_child(&self.initial), ..(*parent.0).clone() }))
    }

    pub fn style(&mut self, element: Node<'_>, parent: &Style, extra: Extra<'_>) -> Result<Style, Error> {
        let sheet = self.match_rules(element)?;
        if !extra.hints.is_empty() || !extra.animated.is_empty() || extra.font_shares.is_some() {
            return self.compute(element, parent, sheet, extra);
        }
        let spare = self.spare.as_mut().filter(|_| self.matches.is_empty());
        if let Some(style) = spare.and_then(|spare| spare.repaint(element, parent, self.sheets)) {
            return Ok(style);
        }
        self.spare = None;
        self.shared_style(element, parent, sheet)
    }

    /// The style that an element which looks the same had, or else a new one.
    fn shared_style(&mut self, element: Node<'_>, parent: &Style, sheet: &Sheet) -> Result<Style, Error> {
        let slot = self.slot(element, parent);
        if let Some(known) = &self.remembered[slot] {
            let other = element.tree.node(known.element);
            if known.parent.is(parent)
                && known.rules == self.matches
                && (other.namespace(), other.file_index()) == (element.namespace(), element.file_index())
                && self.styling_attributes(other).eq(self.styling_attributes(element))
            {
                self.misses_in_a_row = 0;
                return Ok(known.style.clone());
            }
        }
        let style = self.compute(element, parent, sheet, Extra::default())?;
        self.misses_in_a_row += 1;
        if self.misses_in_a_row >= MISSES_IN_A_CHART && self.matches.is_empty() {
            self.misses_in_a_row = 0;
            self.spare = Some(Spare { parent: parent.clone(), element: element.id, style: style.clone() });
            return Ok(style);
        }
        let rules = self.matches.clone();
        self.remembered[slot] =
            Some(Remembered { parent: parent.clone(), element: element.id, rules, style: style.clone() });
        Ok(style)
    }

    /// The style of a pseudo-element of an element that has `style`, if any rule is for it.
    pub fn generated(
        &mut self,
        element: Node<'_>,
        style: &Style,
        pseudo: Pseudo,
    ) -> Result<Option<Style>, Error> {
        if !self.sheets.files[element.file_index()].1.has_pseudo_elements {
            return Ok(None);
        }
        self.matcher.pseudo_element = Some(pseudo);
        let sheet = self.match_rules(element);
        self.matcher.pseudo_element = None;
        let sheet = sheet?;
        let entries = self.matched_entries(sheet)?;
        (!entries.is_empty())
            .then(|| self.cascade(element, style, sheet, entries, Extra::default()))
            .transpose()
    }

    fn match_rules(&mut self, element: Node<'_>) -> Result<&'a Sheet, Error> {
        let (sheet, index) = &self.sheets.files[element.file_index()];
        let nodes = &self.resources.budget.nodes;
        let allowed = nodes.left().saturating_add(1).saturating_mul(STEPS_AS_A_NODE);
        self.matcher.steps_left = allowed;
        index.find(sheet, element, &mut self.matcher, &mut self.matches);
        self.unpaid_steps += allowed - self.matcher.steps_left;
        nodes.spend(self.unpaid_steps / STEPS_AS_A_NODE)?;
        self.unpaid_steps %= STEPS_AS_A_NODE;
        Ok(sheet)
    }

    fn styling_attributes<'t>(&self, element: Node<'t>) -> impl Iterator<Item = Attribute<'t>> {
        let is_property = |found: &Attribute<'_>| {
            matches!(self.sheets.attributes.get(found.name_id.index()), Some(Some(_)))
        };
        element.attributes().filter(move |attribute| is_property(attribute) || attribute.name == "style")
    }

    /// Where the element's style would be remembered.
    fn slot(&self, element: Node<'_>, parent: &Style) -> usize {
        // Fibonacci hashing: the multiplier is 2^64 over the golden ratio.
        let mix = |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut hash = mix(0, Arc::as_ptr(&parent.0).addr() as u64);
        hash = self.matches.iter().fold(hash, |hash, found| mix(hash, found.rule.into()));
        for attribute in self.styling_attributes(element) {
            let words = attribute.value.as_bytes().chunks(8);
            hash = words
                .fold(hash, |hash, word| mix(hash, word.iter().fold(0, |x, &byte| x << 8 | u64::from(byte))));
        }
        (hash >> 40) as usize % REMEMBERED_STYLES
    }

    fn compute(
        &self,
        element: Node<'_>,
        parent: &Style,
        sheet: &Sheet,
        extra: Extra<'_>,
    ) -> Result<Style, Error> {
        let inline = element.attribute("style").unwrap_or_default();
        self.resources.budget.nodes.check(memchr::memchr_iter(b';', inline.as_bytes()).count() as u64 / 4)?;
        let inline: Vec<_> = declarations(inline).collect();
        let mut entries = self.matched_entries(sheet)?;
        for attribute in element.attributes().filter(|_| element.namespace() == Namespace::Svg) {
            if let Some(&Some(property)) = self.sheets.attributes.get(attribute.name_id.index()) {
                entries.push(Entry::attribute(property, attribute.value));
            }
        }
        entries.extend(extra.hints.iter().map(|declaration| Entry::new(declaration, Level::Attribute)));
        entries.extend(inline.iter().map(|declaration| Entry::new(declaration, Level::Inline)));
        entries.extend(extra.animated.iter().map(|declaration| Entry::new(declaration, Level::Animation)));
        self.cascade(element, parent, sheet, entries, extra)
    }

    fn matched_entries<'s>(&self, sheet: &'s Sheet) -> Result<Vec<Entry<'s>>, Error> {
        let mut entries = Vec::new();
        for found in &self.matches {
            let level =
                if found.origin == Origin::Default { Level::Default } else { Level::Rule(found.layer_rank) };
            let declarations = &sheet.rules[found.rule as usize].declarations;
            entries.extend(declarations.iter().map(|declaration| Entry::new(declaration, level)));
            self.resources.budget.nodes.check(entries.len() as u64 / 4)?;
        }
        Ok(entries)
    }

    fn cascade(
        &self,
        element: Node<'_>,
        parent: &Style,
        sheet: &Sheet,
        mut entries: Vec<Entry<'_>>,
        extra: Extra<'_>,
    ) -> Result<Style, Error> {
        entries.sort_by_key(|entry| entry.level);
        let cascade =
            Cascade { element, parent: &parent.0, initial: &self.initial, sheet, resources: self.resources };
        let decorator = parent.decorators().next().cloned();
        Ok(Style(Arc::new(Computed { decorator, ..cascade.compute(entries, extra.font_shares)? })))
    }
}

/// The table's initial values, apart from those that the options set.
fn initial_values(options: &Options, context: &Context) -> Groups {
    use crate::{ImageRendering, ShapeRendering, TextRendering};
    let settings = [
        ("font-size", "medium"),
        ("font-family", &format!("{:?}", options.font_family)),
        // Where it is a valid list, or a generic family, that is what it means.
        ("font-family", &options.font_family),
        (
            "shape-rendering",
            if options.shape_rendering == ShapeRendering::Crisp { "crispEdges" } else { "auto" },
        ),
        (
            "text-rendering",
            if options.text_rendering == TextRendering::Crisp { "optimizeSpeed" } else { "auto" },
        ),
        match options.image_rendering {
            ImageRendering::Bicubic => ("image-rendering", "auto"),
            ImageRendering::Bilinear => ("image-rendering", "smooth"),
            ImageRendering::Nearest => ("image-rendering", "pixelated"),
        },
    ];
    let table = Groups::initial();
    let mut groups = table.clone();
    for (name, value) in settings {
        super::Property::named(name).and_then(|property| groups.set(property, value, context, &table));
    }
    groups
}
