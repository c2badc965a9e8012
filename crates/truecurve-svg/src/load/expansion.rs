//! Measures what a document expands to, before the parser expands it.
//!
//! The walk follows every reference as the parser will, and stops at the first limit. Each element that it
//! visits costs at least a node, so the walk itself is bounded by the limit on nodes.

use super::links::{Links, Owners, PROPERTIES, Property, declarations};
use super::{segments, svg_attributes, svg_name};
use crate::limits::Meter;
use crate::{Error, Limits, stack};
use std::collections::HashSet;

use svgtypes::LengthListParser;
use usvg::roxmltree::{Document, Node, NodeId};

/// Costs are in steps of the parser's quickest loop, a search of the resources that it has made so far.
const NODE: u64 = 4096;
/// For each ancestor of an element, which the parser searches for every inherited property.
const ANCESTOR: u64 = 96;
const ATTRIBUTE: u64 = NODE / 32;
/// A gradient's stop, or a node that is not an SVG element.
const LIGHT_NODE: u64 = NODE / 8;
/// A character is shaped, and its outline copied.
const CHARACTER: u64 = 8 * NODE;
/// Each span of a line shapes all of the line's characters again.
const RESHAPED_CHARACTER: u64 = 700;
/// A marker is drawn with a transform and a clip of its own.
const MARKER: u64 = 2 * NODE;
/// For each byte of an inherited value, which is parsed again for each shape under it.
const INHERITED_BYTE: u64 = 32;
/// A value shorter than this is covered by the cost of a node.
const LONG_VALUE: usize = 128;

/// What a document and its images may still expand to.
#[derive(Debug, Clone)]
pub(super) struct Budget {
    nodes: Meter,
    bytes: Meter,
    segments: Meter,
    nesting: Meter,
    /// Steps that do not yet add up to a node.
    steps: u64,
    pub deepest: u64,
}

impl Budget {
    pub fn new(limits: &Limits) -> Self {
        Self {
            nodes: Meter::new("nodes", limits.nodes),
            bytes: Meter::new("input_bytes", limits.input_bytes),
            segments: Meter::new("path_segments", limits.drawing.path_segments),
            nesting: Meter::new("nesting", limits.nesting),
            steps: 0,
            deepest: 0,
        }
    }

    fn work(&mut self, steps: u64) -> Result<(), Error> {
        let steps = self.steps.saturating_add(steps);
        self.steps = steps % NODE;
        self.nodes.spend(steps / NODE)
    }
}

pub(super) struct Expansion {
    pub depth: u64,
    /// Whether `use` elements lead back to themselves.
    pub has_cycle: bool,
}

/// Spends what a document that starts `level` deep expands to.
pub(super) fn measure(xml: &Document<'_>, level: u64, budget: &mut Budget) -> Result<Expansion, Error> {
    let links = Links::new(xml);
    let attempt = |counts_exactly| {
        let mut walk = Walk {
            xml,
            links: &links,
            budget: budget.clone(),
            segment_counts: segments::count(xml, counts_exactly)?,
            open: HashSet::new(),
            made: HashSet::new(),
            resources: 0,
            line: Line::default(),
            expansion: Expansion { depth: 0, has_cycle: false },
        };
        let root = Visit {
            owners: Owners::default(),
            depth: level + 1,
            copies: 1,
            longest_value: 0,
            drawn: true,
            parsed: true,
        };
        walk.element(xml.root_element(), root).map(|()| (walk.expansion, walk.budget))
    };
    // Nearly every document passes with a segment taken for each byte, which saves parsing its paths.
    let (expansion, rest) = attempt(false).or_else(|_| attempt(true))?;
    *budget = Budget { deepest: rest.deepest.max(expansion.depth), ..rest };
    Ok(expansion)
}

#[derive(Clone, Copy)]
struct Visit {
    owners: Owners,
    depth: u64,
    copies: u64,
    /// The bytes of the longest value that is inherited here.
    longest_value: u64,
    /// False for a definition in its own place, where only `use` is expanded.
    drawn: bool,
    /// False inside a resource that the parser made earlier and only searches again.
    parsed: bool,
}

/// The text since the last place that a position was given.
#[derive(Default)]
struct Line {
    characters: u64,
    spans: u64,
}

struct Walk<'a, 'input> {
    xml: &'a Document<'input>,
    links: &'a Links,
    budget: Budget,
    segment_counts: Vec<u64>,
    /// The targets being expanded, and the shared resources made so far.
    open: HashSet<NodeId>,
    made: HashSet<NodeId>,
    resources: u64,
    line: Line,
    expansion: Expansion,
}

impl Walk<'_, '_> {
    fn element(&mut self, node: Node<'_, '_>, above: Visit) -> Result<(), Error> {
        let name = svg_name(node);
        let depth = above.depth + self.links.filter_functions(node);
        let longest_value = above.longest_value.max(longest_inherited_value(node));
        let visit = Visit { owners: self.links.owners(node, &above.owners), depth, longest_value, ..above };
        let has_position =
            |axis| node.attribute(axis).is_some_and(|x| LengthListParser::from(x).any(|x| x.is_ok()));
        if matches!(name, "text" | "textPath")
            || (name == "tspan" && ["x", "y"].into_iter().any(has_position))
        {
            self.line = Line::default();
        }
        self.budget.nesting.check(depth)?;
        self.expansion.depth = self.expansion.depth.max(depth);
        let segments = self.spend_own(node, name, visit)?;
        let inside = Visit { depth: depth + 1, ..visit };
        stack::descend(depth, || {
            if visit.drawn {
                self.properties(name, segments, inside)?;
            }
            self.href(node, name, inside)?;
            node.children().try_for_each(|child| self.child(child, name, inside))
        })
    }

    /// Spends what the element itself costs, and returns its number of segments.
    fn spend_own(&mut self, node: Node<'_, '_>, name: &str, visit: Visit) -> Result<u64, Error> {
        let mut steps = if name == "stop" { LIGHT_NODE } else { NODE + visit.depth * ANCESTOR };
        let mut bytes = 0;
        for (name, value) in svg_attributes(node) {
            // Each declaration of a style becomes an attribute.
            steps += ATTRIBUTE * if name == "style" { 1 + value.len() as u64 / 32 } else { 1 };
            bytes += value.len() as u64;
        }

        let segments = self.segment_counts[node.id().get_usize()];
        steps += if visit.drawn { visit.longest_value * INHERITED_BYTE } else { 0 };
        self.budget.work(steps.saturating_mul(visit.copies))?;
        // Text can follow a path that is not drawn, and arcs are learnt from all paths.
        if visit.parsed {
            self.budget.bytes.spend(if visit.drawn { bytes.saturating_mul(visit.copies) } else { 0 })?;
            self.budget.segments.spend(segments.saturating_mul(if visit.drawn {
                visit.copies
            } else {
                1
            }))?;
        }
        Ok(segments)
    }

    fn child(&mut self, child: Node<'_, '_>, parent: &str, visit: Visit) -> Result<(), Error> {
        match svg_name(child) {
            "" if visit.drawn && visit.parsed && matches!(parent, "text" | "tspan" | "textPath" | "a") => {
                let text = child.text().unwrap_or_default();
                let characters =
                    text.split_whitespace().map(|word| word.chars().count() as u64 + 1).sum::<u64>();
                self.budget.bytes.spend((text.len() as u64).saturating_mul(visit.copies))?;
                self.text(characters, visit)
            }
            "" => child.descendants().try_for_each(|node| {
                self.budget.segments.spend(self.segment_counts[node.id().get_usize()])?;
                self.budget.work(LIGHT_NODE)
            }),
            "defs" | "symbol" | "marker" | "pattern" | "mask" | "clipPath" | "filter" | "linearGradient"
            | "radialGradient" => self.element(child, Visit { drawn: false, ..visit }),
            "svg" => self.add_resources(visit.copies, visit.copies).and_then(|()| self.element(child, visit)),
            _ => self.element(child, visit),
        }
    }

    /// Adds a span to the line. The parser's time goes with the square of a line's length.
    fn text(&mut self, characters: u64, visit: Visit) -> Result<(), Error> {
        let Line { characters: before, spans } = self.line;
        self.line = Line { characters: before + characters, spans: spans + 1 };
        let each = CHARACTER + 2 * before + characters + spans * RESHAPED_CHARACTER;
        let steps = characters.saturating_mul(each).saturating_add(LIGHT_NODE + before * RESHAPED_CHARACTER);
        self.budget.work(steps.saturating_mul(visit.copies))
    }

    fn href(&mut self, node: Node<'_, '_>, name: &str, visit: Visit) -> Result<(), Error> {
        let Some(target) = self.links.href(node).and_then(|id| self.xml.get_node(id)) else { return Ok(()) };
        match name {
            "use" => {
                self.expansion.has_cycle |= self.open.contains(&target.id());
                if matches!(svg_name(target), "symbol" | "svg") && visit.drawn {
                    self.add_resources(visit.copies, visit.copies)?;
                }
                self.expand(target, Visit { depth: visit.depth + 1, ..visit })
            }
            "a" | "image" => Ok(()),
            "tref" => {
                let text = target.descendants().filter(Node::is_text).filter_map(|node| node.text());
                let bytes = text.map(|text| text.len() as u64).sum::<u64>();
                self.budget.work(self.xml.descendants().len() as u64 * ANCESTOR)?;
                self.text(bytes, visit)
            }
            _ if visit.drawn => self.expand(target, Visit { owners: self.links.inherited(target), ..visit }),
            _ => Ok(()),
        }
    }

    fn properties(&mut self, name: &str, segments: u64, visit: Visit) -> Result<(), Error> {
        let (xml, links) = (self.xml, self.links);
        let (is_shape, is_text) = (segments > 0, matches!(name, "text" | "tspan" | "textPath"));
        for property in PROPERTIES {
            let each = match property {
                Property::Fill | Property::Stroke if is_shape || is_text => 1,
                Property::MarkerStart | Property::MarkerEnd if is_shape => 1,
                Property::MarkerMid if is_shape => segments,
                Property::ClipPath | Property::Mask | Property::Filter => 1,
                _ => continue,
            };
            for target in links.targets(&visit.owners, property).filter_map(|id| xml.get_node(id)) {
                self.resource(target, each, visit)?;
            }
        }
        Ok(())
    }

    /// Expands a resource, which each user draws `each` times.
    fn resource(&mut self, target: Node<'_, '_>, each: u64, visit: Visit) -> Result<(), Error> {
        let units = |attribute| target.attribute(attribute);
        let (user_space, bounding_box) = (Some("userSpaceOnUse"), Some("objectBoundingBox"));
        let name = svg_name(target);
        // What does not depend on its user's box is made once.
        let is_shared = match name {
            "linearGradient" | "radialGradient" => units("gradientUnits") == user_space,
            "pattern" => units("patternUnits") == user_space && units("patternContentUnits") != bounding_box,
            "clipPath" => units("clipPathUnits") != bounding_box,
            "mask" => units("maskUnits") == user_space && units("maskContentUnits") != bounding_box,
            "filter" => units("filterUnits") == user_space && units("primitiveUnits") != bounding_box,
            "marker" => false,
            _ => return Ok(()),
        };
        let is_first = self.made.insert(target.id());
        let copies = visit.copies.saturating_mul(each);
        self.add_resources(if is_shared { is_first.into() } else { visit.copies }, copies)?;
        self.budget.work(if name == "marker" { MARKER.saturating_mul(copies) } else { 0 })?;
        let is_parsed_once = is_shared || name == "pattern";
        let parsed = if is_parsed_once { is_first } else { visit.parsed };
        self.expand(target, Visit { owners: self.links.inherited(target), copies, parsed, ..visit })
    }

    /// The parser lists its resources, and searches the list at each use of one.
    fn add_resources(&mut self, new: u64, uses: u64) -> Result<(), Error> {
        self.resources = self.resources.saturating_add(new);
        self.budget.work(self.resources.saturating_mul(uses))
    }

    fn expand(&mut self, target: Node<'_, '_>, visit: Visit) -> Result<(), Error> {
        if self.open.insert(target.id()) {
            self.element(target, visit)?;
            self.open.remove(&target.id());
        }
        Ok(())
    }
}

fn longest_inherited_value(node: Node<'_, '_>) -> u64 {
    const FAMILIES: [&str; 9] =
        ["fill", "stroke", "font", "marker", "color", "text", "letter", "word", "paint"];
    if !svg_attributes(node).any(|(name, value)| value.len() >= LONG_VALUE && name != "d") {
        return 0;
    }
    let inherited =
        declarations(node).filter(|(name, _)| FAMILIES.iter().any(|family| name.starts_with(family)));
    inherited.map(|(_, value)| value.len() as u64).max().unwrap_or(0)
}
