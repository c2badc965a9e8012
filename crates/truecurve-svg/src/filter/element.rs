//! The `filter` element: its region, and how its primitives are wired together.

use super::attributes::word;
use super::primitive::Primitive;
use super::{neighbourhood, pointwise, sources};
use crate::Error;
use crate::css::Length;
use crate::geometry::unit_box_to;
use crate::host::Host;
use crate::style::values::common::ColorSpace;
use crate::xml::Node;
use std::collections::HashMap;
use truecurve::effect::area::{is_empty, join, meet};
use truecurve::effect::{Graph, Space, Value};
use truecurve::kurbo::Size;
use truecurve::{Affine, Color, Compose, Rect};

/// A longer chain of `href`s must be a circle, or as good as one.
const LONGEST_CHAIN: usize = 64;
/// A primitive becomes a few steps, which take about as much memory as this many nodes.
const NODES_PER_PRIMITIVE: u64 = 2;
const SIDES: [&str; 4] = ["x", "y", "width", "height"];

/// What a filter is applied to.
pub(super) struct Target {
    pub source: Value,
    pub region: Rect,
    /// The object bounding box.
    pub object: Option<Rect>,
}

/// A filter, and those that it takes what it lacks from.
fn chain(filter: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let next = |filter: &Node<'_>| {
        filter.linked().filter(|linked| linked.svg_name() == "filter").map(|linked| linked.id)
    };
    std::iter::successors(Some(filter), move |own| next(own).map(|id| filter.tree.node(id)))
        .take(LONGEST_CHAIN)
}

/// The map from the units that an attribute names to user space, unless they are those of user space. A
/// box with no area gives a map that leaves nothing.
fn units(filter: Node<'_>, name: &str, default: &str, object: Option<Rect>) -> Option<Affine> {
    let is_valid = |word: &&str| ["objectBoundingBox", "userSpaceOnUse"].contains(word);
    let units = chain(filter).map(|filter| word(filter, name)).find(is_valid).unwrap_or(default);
    (units == "objectBoundingBox").then(|| unit_box_to(object.unwrap_or_default()))
}

/// One of [`SIDES`] in user space.
fn resolve_side(length: &Length, side: usize, units: Option<Affine>, viewport: Size) -> f64 {
    let Some(units) = units else { return length.resolve([viewport.width, viewport.height][side % 2]) };
    let [width, _, _, height, x, y] = units.as_coeffs();
    [x, y, 0., 0.][side] + [width, height][side % 2] * length.resolve(1.)
}

fn rect_from_sides([x, y, width, height]: [f64; 4]) -> Rect {
    let rect = Rect::new(x, y, x + width, y + height);
    if rect.is_finite() && !is_empty(rect) { rect } else { Rect::ZERO }
}

pub(super) fn region<'a>(
    host: &mut dyn Host<'a>,
    filter: Node<'a>,
    object: Option<Rect>,
) -> Result<Rect, Error> {
    let style = host.style_in_place(filter)?;
    let units = units(filter, "filterUnits", "objectBoundingBox", object);
    Ok(rect_from_sides(std::array::from_fn(|side| {
        let given = chain(filter).find_map(|filter| style.attribute(filter, SIDES[side]));
        let length = given.unwrap_or(Length::fraction([-0.1, -0.1, 1.2, 1.2][side]));
        resolve_side(&length, side, units, host.viewport())
    })))
}

/// A primitive's result, or one of the standard inputs.
#[derive(Clone, Copy)]
struct Output {
    value: Value,
    subregion: Rect,
}

impl Primitive<'_, '_> {
    fn add(&mut self) -> Result<Value, Error> {
        let space = self.space;
        Ok(match self.element.svg_name() {
            "feFlood" => self.graph.flood(self.flood_color()),
            "feOffset" => self.graph.offset(self.inputs[0], self.offset(0.)),
            "feGaussianBlur" => self.graph.blur(self.inputs[0], self.deviation(0.), space),
            "feDropShadow" => self.graph.drop_shadow(
                self.inputs[0],
                self.offset(2.),
                self.deviation(2.),
                self.flood_color(),
                space,
            ),
            "feMerge" => {
                let nothing = self.nothing();
                let over = |under, &top| self.graph.composite(top, under, Compose::SrcOver, space);
                self.inputs.iter().fold(nothing, over)
            }
            "feBlend" => pointwise::blend(self),
            "feComposite" => pointwise::composite(self),
            "feColorMatrix" => pointwise::color_matrix(self),
            "feComponentTransfer" => pointwise::component_transfer(self)?,
            "feMorphology" => neighbourhood::morphology(self),
            "feTile" => neighbourhood::tile(self),
            "feConvolveMatrix" => neighbourhood::convolve_matrix(self)?,
            "feDisplacementMap" => neighbourhood::displacement_map(self),
            "feDiffuseLighting" | "feSpecularLighting" => neighbourhood::lighting(self),
            "feTurbulence" => sources::turbulence(self),
            _ => sources::image(self)?,
        })
    }
}

/// The names of a primitive's inputs, or `None` for an element that is not a primitive.
fn input_names(element: Node<'_>) -> Option<Vec<&str>> {
    Some(match element.svg_name() {
        "feFlood" | "feImage" | "feTurbulence" => Vec::new(),
        "feBlend" | "feComposite" | "feDisplacementMap" => vec![word(element, "in"), word(element, "in2")],
        "feMerge" => {
            let nodes = element.child_elements().filter(|node| node.svg_name() == "feMergeNode");
            nodes.map(|node| word(node, "in")).collect()
        }
        "feColorMatrix"
        | "feComponentTransfer"
        | "feConvolveMatrix"
        | "feDiffuseLighting"
        | "feDropShadow"
        | "feGaussianBlur"
        | "feMorphology"
        | "feOffset"
        | "feSpecularLighting"
        | "feTile" => vec![word(element, "in")],
        _ => return None,
    })
}

/// The results so far.
struct Wiring<'a> {
    source: Output,
    source_alpha: Output,
    last: Option<Output>,
    named: HashMap<&'a str, Output>,
}

impl Wiring<'_> {
    /// A name that stands for nothing is as good as none. Browsers have no backdrop or paint to give.
    fn input(&self, name: &str) -> Output {
        match name {
            "SourceGraphic" => self.source,
            "SourceAlpha" => self.source_alpha,
            _ => self.named.get(name).copied().or(self.last).unwrap_or(self.source),
        }
    }
}

/// Adds a filter's primitives to the graph, and returns the result. A filter with none gives nothing.
pub(super) fn apply<'a>(
    host: &mut dyn Host<'a>,
    graph: &mut Graph,
    filter: Node<'a>,
    target: Target,
) -> Result<Value, Error> {
    let Target { source, region, object } = target;
    let owner = chain(filter).find(|filter| filter.child_elements().next().is_some());
    let Some(owner) = owner else { return Ok(graph.flood(Color::TRANSPARENT)) };
    let owner_style = host.style_in_place(owner)?;
    let units = units(filter, "primitiveUnits", "userSpaceOnUse", object);
    let mut wiring = Wiring {
        source: Output { value: source, subregion: region },
        source_alpha: Output { value: graph.alpha(source), subregion: region },
        last: None,
        named: HashMap::new(),
    };
    for element in owner.child_elements() {
        let budget = host.resources().budget;
        budget.nodes.spend(NODES_PER_PRIMITIVE * (1 + element.children().count() as u64))?;
        budget.markup_bytes.spend(element.attribute_bytes())?;
        let Some(names) = input_names(element) else { continue };
        report_unsupported(host, element, &names);
        let inputs: Vec<Output> = names.into_iter().map(|name| wiring.input(name)).collect();
        let style = host.style(element, &owner_style)?;

        let fills_region = inputs.is_empty() || element.svg_name() == "feTile";
        let default = inputs.iter().fold(Rect::ZERO, |all, input| join(all, input.subregion));
        let default = if fills_region { region } else { default };
        let subregion =
            rect_from_sides(std::array::from_fn(|side| match style.attribute(element, SIDES[side]) {
                Some(length) => resolve_side(&length, side, units, host.viewport()),
                None => [default.x0, default.y0, default.width(), default.height()][side],
            }));
        // A box that is put together again from its sides can differ in its last bits.
        let subregion =
            if SIDES.iter().any(|side| element.attribute(side).is_some()) { subregion } else { default };
        graph.set_crop(meet(subregion, region));

        let is_linear = *style.color_interpolation_filters() == ColorSpace::LinearRgb;
        let mut primitive = Primitive {
            host,
            graph,
            element,
            style,
            space: if is_linear { Space::Linear } else { Space::Srgb },
            units: units.unwrap_or_default(),
            subregion,
            input_subregion: inputs.first().map_or(region, |input| input.subregion),
            inputs: inputs.iter().map(|input| input.value).collect(),
        };
        let output = Output { value: primitive.add()?, subregion };
        wiring.last = Some(output);
        wiring.named.extend(Some((word(element, "result"), output)).filter(|(name, _)| !name.is_empty()));
    }
    Ok(wiring.last.map_or_else(|| graph.flood(Color::TRANSPARENT), |last| last.value))
}

fn report_unsupported<'a>(host: &dyn Host<'a>, element: Node<'a>, inputs: &[&str]) {
    let report = host.resources().report;
    for name in inputs {
        match *name {
            "BackgroundImage" | "BackgroundAlpha" => {
                report.note(element, format!("the filter input {name} is ignored, as it is in browsers"));
            }
            "FillPaint" | "StrokePaint" => {
                report.warn(element, format!("the filter input {name} is not supported"))
            }
            _ => {}
        }
    }
    if element.attribute("kernelUnitLength").is_some() {
        report.note(element, "kernelUnitLength is ignored, as it is in Chromium");
    }
    if element.svg_name() == "feGaussianBlur" && matches!(word(element, "edgeMode"), "duplicate" | "wrap") {
        report.note(element, "the edgeMode of a blur is ignored, as it is in Chromium");
    }
}
