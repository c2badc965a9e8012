//! From bytes to all that is needed to draw a document: its tree, its style sheets and its fonts.

use crate::animation::Animations;
use crate::css::Context;
use crate::host::Picture;
use crate::page::Page;
use crate::resources::{Resources, describe};
use crate::style::Stylesheets;
use crate::text::Typesetter;
use crate::xml::{NodeId, Tree, decode};
use crate::{ColorScheme, Error, html};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::sync::Mutex;
use truecurve::kurbo::Size;

/// What another file counts as besides its content. It bounds the files that each link is looked for among.
const NODES_FOR_A_FILE: u64 = 1000;

pub(crate) struct Source {
    pub tree: Tree,
    pub sheets: Stylesheets,
    pub animations: Animations,
    pub typesetter: Typesetter,
    /// What relative values refer to outside the outermost element.
    pub context: Context,
    /// Whether any element can have a blend mode. If none has, no group needs a layer to isolate it.
    pub may_blend: bool,
    /// Whether a length can be in a unit such as `ex`. If none is, styles need no fonts.
    pub has_font_units: bool,
    /// The images that have been read, by a hash of their links.
    pub pictures: Mutex<HashMap<u64, Option<KnownPicture>>>,
}

#[derive(Clone)]
pub(crate) struct KnownPicture {
    pub picture: Picture,
    /// The nodes that each use of it counts as.
    pub nodes: u64,
}

impl Source {
    pub fn new(data: Cow<'_, [u8]>, resources: Resources<'_>) -> Result<Self, Error> {
        let mut tree = Tree::default();
        tree.add_file(decode::text(data, &resources.budget.input_bytes)?, "", resources.budget)?;
        if tree.has_name("use") || tree.has_name("tref") {
            add_used_files(&mut tree, resources)?;
        }
        let animations = Animations::settle(&mut tree, resources)?;
        let context = outermost_context(&tree, resources);
        let sheets = Stylesheets::new(&tree, html::DEFAULT_SHEET, context, resources)?;
        let typesetter = Typesetter::new(&sheets, resources)?;
        let has_font_units = has_font_units(&tree, &sheets);
        let may_blend = may_blend(&tree, &sheets);
        Ok(Self {
            tree,
            sheets,
            animations,
            typesetter,
            context,
            may_blend,
            has_font_units,
            pictures: Mutex::default(),
        })
    }

    /// Gives the page another size.
    pub fn resize(&mut self, size: Size) {
        let root = self.tree.root().id;
        self.tree.set_attribute(root, "width", &size.width.to_string());
        self.tree.set_attribute(root, "height", &size.height.to_string());
        self.context.page = size;
    }

    /// Shows what the fragment of a link asks for: a `view` element by its id, or `svgView(viewBox(…))`.
    pub fn show_view(&mut self, fragment: &str) {
        let root = self.tree.root().id;
        for name in ["viewBox", "preserveAspectRatio"] {
            let view =
                self.tree.root().find(&format!("#{fragment}")).filter(|view| view.svg_name() == "view");
            let written = || {
                Some(fragment.strip_prefix("svgView(")?.split_once(&format!("{name}("))?.1.split_once(')')?.0)
            };
            if let Some(value) = view.map_or_else(written, |view| view.attribute(name)).map(String::from) {
                self.tree.set_attribute(root, name, &value);
            }
        }
    }
}

fn outermost_context(tree: &Tree, resources: Resources<'_>) -> Context {
    let options = resources.options;
    let context = Context {
        font_size: options.font_size,
        root_font_size: options.font_size,
        medium_font_size: options.font_size,
        page: options.viewport_or_default(),
        dpi: options.dpi,
        is_dark: options.color_scheme == ColorScheme::Dark,
        allows_unitless: true,
        ..Context::default()
    };
    Context { page: Page::new(tree.root(), None, &context, resources).window, ..context }
}

/// Adds the files that `use` and `tref` elements name to the tree, and then those that they name.
fn add_used_files(tree: &mut Tree, resources: Resources<'_>) -> Result<(), Error> {
    let mut tried = HashSet::new();
    let mut waiting = vec![(tree.root().id, None)];
    while let Some((root, named_on)) = waiting.pop() {
        for (element, link) in links_to_other_files(tree, root) {
            let path = link.split('#').next().unwrap_or_default();
            if !tried.insert(path.to_owned()) {
                continue;
            }
            resources.budget.stored_nodes.spend(NODES_FOR_A_FILE)?;
            let line = named_on.unwrap_or(tree.node(element).line());
            let Some(data) = resources.read("file", &[&link], line)? else { continue };
            let text = decode::text(data.into(), &resources.budget.input_bytes);
            match text.and_then(|text| tree.add_file(text, path, resources.budget)) {
                Ok(root) => waiting.push((root, Some(line))),
                Err(limit @ Error::Limit { .. }) => return Err(limit),
                Err(error) => {
                    resources.report.warn(line, format!("the file {} is skipped: {error}", describe(&link)))
                }
            }
        }
    }
    Ok(())
}

fn links_to_other_files(tree: &Tree, root: NodeId) -> Vec<(NodeId, String)> {
    let uses = tree.node(root).descendants().filter(|node| matches!(node.svg_name(), "use" | "tref"));
    let links = uses.filter_map(|node| Some((node, node.href()?.trim())));
    let others = links.filter(|(_, link)| !link.is_empty() && !link.starts_with('#'));
    others.map(|(node, link)| (node.id, node.link_from_document(link).into_owned())).collect()
}

fn may_blend(tree: &Tree, sheets: &Stylesheets) -> bool {
    // Some editors write the initial value on every element.
    let is_set = |rest: &str| !rest.trim_start_matches([':', ' ']).starts_with("normal");
    ["lend-mode", "lend-Mode", "LEND-MODE"].iter().any(|name| tree.text_after(name).any(is_set))
        || sheets.mention("mix-blend-mode")
}

fn has_font_units(tree: &Tree, sheets: &Stylesheets) -> bool {
    let is_in = |text: &str| {
        ["ex", "ch", "cap", "lh"].into_iter().any(|unit| {
            memchr::memmem::find_iter(text.as_bytes(), unit).any(|start| {
                // Letters on either side make it a part of a name, or of base64.
                let before = text[..start].trim_end_matches('r');
                let number = before.trim_end_matches(|c: char| c.is_ascii_digit());
                let is_word = |c: char| c.is_ascii_alphanumeric() || "+/_".contains(c);
                number.len() < before.len()
                    && !number.ends_with(is_word)
                    && !text[start + unit.len()..].starts_with(is_word)
            })
        })
    };
    let rules = sheets.all().flat_map(|sheet| &sheet.rules);
    is_in(tree.source())
        || rules.flat_map(|rule| &rule.declarations).any(|declaration| is_in(&declaration.value))
}
