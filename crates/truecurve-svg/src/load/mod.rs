//! From a stranger's bytes to usvg's tree.
//!
//! usvg trusts its input, so all that could make it slow, large or nosy is settled before it runs:
//! decode the text, parse the XML, resolve the CSS, and measure what the references expand to.

mod decode;
mod entities;
mod expansion;
mod images;
mod links;
pub(crate) mod resources;
mod segments;
mod survey;
mod xml;

use crate::draw::curves::Curves;
use crate::limits::Meter;
use crate::report::{Report, lock, printable};
use crate::text::Typesetter;
use crate::{Error, Options, css, stack};
use expansion::Budget;
use images::Images;
use resources::Resources;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use survey::Survey;
use usvg::roxmltree::{self, Node};

pub(crate) const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";
pub(crate) const XLINK_NAMESPACE: &str = "http://www.w3.org/1999/xlink";
/// The levels of nesting that one SVG image inside another counts as.
const IMAGE_LEVELS: u64 = 32;

/// A parsed document, with what is needed to draw it.
pub(crate) struct Loaded {
    pub tree: usvg::Tree,
    /// The deepest nesting.
    pub depth: u64,
    pub curves: Curves,
    pub typesetter: Typesetter,
    pub report: Report,
}

pub(crate) fn load(data: &[u8], options: &Options) -> Result<Loaded, Error> {
    let loader = Loader {
        options,
        input: Mutex::new(Meter::new("input_bytes", options.limits.input_bytes)),
        budget: Mutex::new(Budget::new(&options.limits)),
        curves: Mutex::default(),
        images: Images::default(),
        typesetter: Typesetter::new(options),
        report: Report::default(),
    };
    let tree = loader.tree(data, 0)?;
    let (depth, curves) = (lock(&loader.budget).deepest, std::mem::take(&mut *lock(&loader.curves)));
    Ok(Loaded { tree, depth, curves, typesetter: loader.typesetter, report: loader.report })
}

/// What a document shares with the SVG images in it. The parser wants its callbacks to be `Sync`.
struct Loader<'a> {
    options: &'a Options,
    input: Mutex<Meter>,
    budget: Mutex<Budget>,
    curves: Mutex<Curves>,
    images: Images,
    typesetter: Typesetter,
    report: Report,
}

impl Loader<'_> {
    /// Reads a document that starts `level` deep: 0 for the outermost, and more for an image.
    fn tree(&self, data: &[u8], level: u64) -> Result<usvg::Tree, Error> {
        let limits = &self.options.limits;
        let text = decode::text(data, &mut lock(&self.input))?;
        let mut repaired = String::new();
        let xml = xml::parse(&text, &mut repaired, limits)?;
        let survey = Survey::new(&xml, limits, &self.report)?;
        let resources = Resources::new(self.options, level > 0, &self.input, &self.report);
        let stylesheet = self.options.stylesheet.as_deref().filter(|_| level == 0);
        if !survey.has_css && stylesheet.is_none() {
            return self.convert(&xml, &survey, &resources, level);
        }
        let sheet =
            css::Sheet::gather(&xml, stylesheet, self.options.color_scheme, &resources, &self.report)?;
        if survey.has_text {
            sheet
                .font_faces(&resources, &self.report)?
                .into_iter()
                .for_each(|face| self.typesetter.add_face(face));
        }
        let styled = css::resolve(&xml, &sheet, self.options, &self.report)?;
        drop(xml);
        self.convert(&xml::parse_generated(&styled, limits)?, &survey, &resources, level)
    }

    fn convert(
        &self,
        xml: &roxmltree::Document<'_>,
        survey: &Survey,
        resources: &Resources<'_>,
        level: u64,
    ) -> Result<usvg::Tree, Error> {
        let expansion = expansion::measure(xml, level, &mut lock(&self.budget))?;
        lock(&self.curves).learn(xml);
        if survey.has_text {
            self.typesetter.expect(xml);
        }
        let inner = expansion.depth + IMAGE_LEVELS;
        let resolvers = usvg::Resolvers {
            image_href: usvg::ImageHrefResolver {
                resolve_data: Box::new(|_, data, _, _| self.embedded_image(data, inner)),
                resolve_string: Box::new(|href, _, _| self.linked_image(href, resources, inner)),
            },
            font: &self.typesetter,
        };
        // The parser goes on into images, and round a cycle of `use`, as deep as the limit lets it.
        let levels = match survey.has_images || expansion.has_cycle {
            true => self.options.limits.nesting.min(1 << 14).max(expansion.depth),
            false => expansion.depth,
        };
        let parse = || usvg::Tree::from_xmltree(xml, &self.options.parser, &resolvers);
        let parsed = stack::with_room(levels, || catch_unwind(AssertUnwindSafe(parse)));
        self.images.finish(xml, survey, &self.report)?;
        match parsed {
            Ok(Ok(tree)) => Ok(tree),
            Ok(Err(error)) => Err(explain(&error, expansion.has_cycle)),
            Err(_) => {
                Err(Error::Invalid("a value in the document is beyond what the SVG parser can handle".into()))
            }
        }
    }
}

fn explain(error: &usvg::Error, has_cycle: bool) -> Error {
    Error::Invalid(match error {
        usvg::Error::InvalidSize => "the width or height of the <svg> element is not a positive size".into(),
        usvg::Error::ParsingFailed(roxmltree::Error::NodesLimitReached) if has_cycle => {
            "<use> elements refer to each other in a cycle".into()
        }
        usvg::Error::ParsingFailed(roxmltree::Error::NodesLimitReached) => {
            "the document has over 1,000,000 nodes once <use> is expanded, a limit that cannot be raised"
                .into()
        }
        error => printable(&error.to_string()),
    })
}

/// The name of an element of SVG, or else an empty string. No namespace counts as SVG's.
pub(crate) fn svg_name<'a>(node: Node<'a, '_>) -> &'a str {
    let name = node.tag_name();
    if matches!(name.namespace(), None | Some(SVG_NAMESPACE)) { name.name() } else { "" }
}

/// An element's link. `href` wins over `xlink:href`.
pub(crate) fn href<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let in_namespace =
        |namespace| node.attributes().find(|a| a.name() == "href" && a.namespace() == namespace);
    in_namespace(None).or_else(|| in_namespace(Some(XLINK_NAMESPACE))).map(|attribute| attribute.value())
}

/// The `id` that an element links to in its own document.
pub(crate) fn linked_id<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    svgtypes::IRI::from_str(href(node)?).ok().map(|iri| iri.0)
}

/// The attributes that the parser reads, as names and values.
pub(crate) fn svg_attributes<'a>(node: Node<'a, '_>) -> impl Iterator<Item = (&'a str, &'a str)> {
    let known = [SVG_NAMESPACE, XLINK_NAMESPACE, roxmltree::NS_XML_URI];
    node.attributes()
        .filter(move |attribute| attribute.namespace().is_none_or(|namespace| known.contains(&namespace)))
        .map(|attribute| (attribute.name(), attribute.value()))
}
