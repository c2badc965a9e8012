//! The style sheets of each file of a tree.

use super::table::SHORTHAND_ATTRIBUTES;
use super::{Property, shorthand};
use crate::Error;
use crate::css::RuleIndex;
use crate::css::{Context, Environment, Input, Origin, Sheet};
use crate::report::Line;
use crate::resources::Resources;
use crate::xml::{Namespace, Node, Tree};

/// SVG's default styles. The outermost `svg` is cut off by the picture's edges, and needs no clip.
const SVG_DEFAULTS: &str =
    "svg:not(:root), symbol, marker, pattern, image, foreignObject { overflow: hidden }";

/// White space is not inherited from outside a `text`, and `xml:space` yields to any style.
const TEXT_DEFAULTS: &str = r"text { white-space: nowrap }
    text[xml\:space=preserve], tspan[xml\:space=preserve], textPath[xml\:space=preserve], tref[xml\:space=preserve] {
        white-space: pre
    }
    tspan[xml\:space=default], textPath[xml\:space=default], tref[xml\:space=default] { white-space: nowrap }";

#[derive(Debug)]
pub(crate) struct Stylesheets {
    pub(super) files: Vec<(Sheet, RuleIndex)>,
    /// For each of the tree's names, the property that an attribute of that name sets.
    pub(super) attributes: Vec<Option<Property>>,
}

impl Stylesheets {
    /// `html_defaults` is the default sheet for HTML, which is read only if the tree can hold some.
    pub fn new(
        tree: &Tree,
        html_defaults: &str,
        context: Context,
        resources: Resources<'_>,
    ) -> Result<Self, Error> {
        let environment = Environment { context, supports: shorthand::supports };
        let has_styles = tree.has_name("style");
        let mut files = Vec::new();
        for (file, root) in tree.files() {
            let mut sheet = Sheet::default();
            let mut add =
                |css: &str, origin, line| sheet.add(css, origin, (&file.link, line), &environment, resources);
            add(SVG_DEFAULTS, Origin::Default, Line::NONE)?;
            if tree.has_name("text") {
                add(TEXT_DEFAULTS, Origin::Default, Line::NONE)?;
            }
            if tree.has_name("foreignObject") {
                add(html_defaults, Origin::Default, Line::NONE)?;
            }
            if let Some(css) = resources.options.stylesheet.as_deref().filter(|_| !resources.is_image) {
                add(css, Origin::Author, Line::NONE)?;
            }
            for link in &file.style_sheets {
                add(&import(link), Origin::Author, Line(1))?;
            }
            for element in root.descendants().filter(|_| has_styles || tree.has_name("link")) {
                if let Some((css, line)) = css_of(element, &environment) {
                    add(&css, Origin::Author, if file.link.is_empty() { line } else { Line::NONE })?;
                }
            }
            let index = RuleIndex::new(&sheet, tree);
            files.push((sheet, index));
        }
        let attribute = |name| {
            let shorthand = SHORTHAND_ATTRIBUTES
                .iter()
                .find(|(known, _)| known.trim_end_matches(" attribute") == name)
                .map(|&(_, first)| first);
            shorthand.or(Property::named(name).filter(|found| found.is_attribute() && found.name() == name))
        };
        Ok(Self { files, attributes: tree.names().map(attribute).collect() })
    }

    /// The rules of the file that a node is in.
    pub fn of(&self, node: Node<'_>) -> &Sheet {
        &self.files[node.file_index()].0
    }

    /// The rules of every file, the document's first.
    pub fn all(&self) -> impl Iterator<Item = &Sheet> {
        self.files.iter().map(|(sheet, _)| sheet)
    }

    /// Whether any rule sets a property whose name starts so.
    pub fn mention(&self, prefix: &str) -> bool {
        let rules = self.all().flat_map(|sheet| &sheet.rules);
        rules.flat_map(|rule| &rule.declarations).any(|declaration| declaration.name.starts_with(prefix))
    }
}

fn import(link: &str) -> String {
    format!("@import \"{}\";", link.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The CSS that a `style` or `link` element brings, and the line that it starts on.
fn css_of(element: Node<'_>, environment: &Environment) -> Option<(String, Line)> {
    let css = match (element.name(), element.namespace()) {
        ("style", Namespace::Svg | Namespace::Html) => element.children().filter_map(Node::text).collect(),
        ("link", Namespace::Html) if element.attribute("rel")?.eq_ignore_ascii_case("stylesheet") => {
            import(element.attribute("href")?)
        }
        _ => return None,
    };
    let is_css =
        element.attribute("type").is_none_or(|kind| kind.is_empty() || kind.eq_ignore_ascii_case("text/css"));
    let applies = environment.matches_media(Input::new(element.attribute("media").unwrap_or_default()));
    (is_css && applies).then(|| (css, element.first_child().unwrap_or(element).line()))
}
