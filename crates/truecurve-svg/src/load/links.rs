//! Which elements refer to which, as the parser will see it.

use super::{linked_id, svg_attributes, svg_name};
use std::collections::HashMap;
use usvg::roxmltree::{Document, Node, NodeId};

/// A property that can refer to an element. Those before `ClipPath` are inherited.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Property {
    Fill,
    Stroke,
    MarkerStart,
    MarkerMid,
    MarkerEnd,
    ClipPath,
    Mask,
    Filter,
}

use Property::{ClipPath, Fill, Filter, MarkerEnd, MarkerMid, MarkerStart, Mask, Stroke};

pub(super) const PROPERTIES: [Property; 8] =
    [Fill, Stroke, MarkerStart, MarkerMid, MarkerEnd, ClipPath, Mask, Filter];

/// For each property, the element whose value for it is in force, if that value has a link.
pub(super) type Owners = [Option<NodeId>; PROPERTIES.len()];

#[derive(Debug, Default, Clone)]
struct Entry {
    /// A bit for each property that has a value here, and for each that says `inherit`.
    set: u8,
    inherited: u8,
    targets: Vec<(Property, NodeId)>,
    href: Option<NodeId>,
    filter_functions: u64,
    /// What is in force at the element's own place in the document.
    owners: Owners,
}

pub(super) struct Links(Vec<Entry>);

impl Links {
    pub fn new(xml: &Document<'_>) -> Self {
        // Of elements that share an id, the parser gives `use` the first and all else the last.
        let mut ids: HashMap<&str, [NodeId; 2]> = HashMap::new();
        let mut has_links = false;
        for node in xml.descendants().filter(Node::is_element) {
            has_links |= !matches!(svg_name(node), "svg" | "g" | "defs" | "path" | "rect" | "circle")
                || svg_attributes(node)
                    .any(|(name, value)| matches!(name, "filter" | "style") && value.contains('('));
            if let Some(id) = node.attribute("id") {
                let both = ids.entry(id).or_insert([node.id(); 2]);
                if !svg_name(node).is_empty() {
                    both[1] = node.id();
                }
            }
        }
        let mut links = Self(Vec::new());
        for node in xml.descendants().filter(|_| has_links) {
            let mut entry = Entry::default();
            if node.is_element() {
                let which = usize::from(svg_name(node) != "use");
                entry.href = linked_id(node).and_then(|id| ids.get(id)).map(|both| both[which]);
                for (name, value) in declarations(node) {
                    entry.declare(name, value, |id| ids.get(id).map(|both| both[1]));
                }
            }
            links.0.push(entry);
            links.0[node.id().get_usize()].owners = links.owners(node, &links.inherited(node));
        }
        links
    }

    /// What an element inherits at its own place in the document.
    pub fn inherited(&self, node: Node<'_, '_>) -> Owners {
        node.parent()
            .and_then(|parent| self.entry(parent.id()))
            .map_or_else(Owners::default, |entry| entry.owners)
    }

    /// What is in force on an element, given what is on the one above it.
    pub fn owners(&self, node: Node<'_, '_>, above: &Owners) -> Owners {
        let Some(entry) = self.entry(node.id()) else { return *above };
        PROPERTIES.map(|property| {
            let bit = 1 << property as u8;
            if entry.targets.iter().any(|&(linking, _)| linking == property) {
                Some(node.id())
            } else if entry.inherited & bit != 0 || (entry.set & bit == 0 && property < ClipPath) {
                above[property as usize]
            } else {
                None
            }
        })
    }

    pub fn targets(&self, owners: &Owners, property: Property) -> impl Iterator<Item = NodeId> {
        let entry = owners[property as usize].and_then(|owner| self.entry(owner));
        let targets = entry.into_iter().flat_map(|entry| &entry.targets);
        targets.filter(move |(linking, _)| *linking == property).map(|&(_, target)| target)
    }

    pub fn href(&self, node: Node<'_, '_>) -> Option<NodeId> {
        self.entry(node.id())?.href
    }

    /// The length of an element's list of filters, each of which is drawn inside the next.
    pub fn filter_functions(&self, node: Node<'_, '_>) -> u64 {
        self.entry(node.id()).map_or(0, |entry| entry.filter_functions)
    }

    fn entry(&self, id: NodeId) -> Option<&Entry> {
        self.0.get(id.get_usize())
    }
}

pub(super) fn declarations<'a>(node: Node<'a, '_>) -> impl Iterator<Item = (&'a str, &'a str)> {
    let style = simplecss::DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
    svg_attributes(node).chain(style.map(|declaration| (declaration.name, declaration.value)))
}

impl Entry {
    /// A link is kept even if a later value overrides it, since too many can only overstate the cost.
    fn declare(&mut self, name: &str, value: &str, find: impl Fn(&str) -> Option<NodeId>) {
        let properties: &[Property] = match name {
            "fill" => &[Fill],
            "stroke" => &[Stroke],
            "marker" => &[MarkerStart, MarkerMid, MarkerEnd],
            "marker-start" => &[MarkerStart],
            "marker-mid" => &[MarkerMid],
            "marker-end" => &[MarkerEnd],
            "clip-path" => &[ClipPath],
            "mask" => &[Mask],
            "filter" => &[Filter],
            _ => return,
        };
        if name == "filter" {
            self.filter_functions =
                svgtypes::FilterValueListParser::from(value).map_while(Result::ok).count() as u64;
        }
        for &property in properties {
            // The parser ignores the shorthand as an attribute, so it must not hide what is inherited.
            self.set |= u8::from(name != "marker" || value == "none") << property as u8;
            self.inherited |= u8::from(value == "inherit" || value.starts_with("context-")) << property as u8;
            let ids = value.split("url(").skip(1).filter_map(|rest| {
                let (_, id) = rest.split(')').next()?.split_once('#')?;
                find(id.trim_end().trim_end_matches(['"', '\'']).trim_end())
            });
            self.targets.extend(ids.map(|target| (property, target)));
        }
    }
}
