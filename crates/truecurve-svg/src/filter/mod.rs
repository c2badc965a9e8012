//! Filters. They are read into a graph of the core library's, which works them out when they are drawn.
//!
//! Blur, offset, flood, colour matrix and the Porter-Duff operators are the core's. `kernels` has the rest.

mod attributes;
mod element;
pub(crate) mod functions;
mod kernels;
mod matrices;
mod neighbourhood;
mod pointwise;
mod primitive;
mod sources;

use crate::Error;
use crate::geometry::Bounds;
use crate::host::Host;
use crate::style::Style;
use crate::style::values::filter::Filter;
use crate::xml::Node;
use std::sync::Arc;
use truecurve::effect::Graph;
use truecurve::effect::area::EVERYWHERE;
use truecurve::{Affine, Layer, Rect, Scene};

/// An element that has a `filter`, with what it draws without it, in its user space.
pub(crate) struct Subject<'a, 's> {
    pub element: Node<'a>,
    pub style: &'s Style,
    pub content: Scene,
    pub bounds: Bounds,
}

/// Draws an element through its filters, under `transform`. Returns the region that the result can cover.
pub(crate) fn draw<'a>(
    host: &mut dyn Host<'a>,
    scene: &mut Scene,
    subject: Subject<'a, '_>,
    transform: Affine,
    opacity: f32,
) -> Result<Option<Rect>, Error> {
    let Subject { element, style, content, bounds } = subject;
    let filters = usable_filters(host, element, style)?;
    let content = Arc::new(content);
    scene.set_transform(transform);
    if filters.is_empty() {
        scene.push_layer(Layer::new().opacity(opacity));
        scene.append(content);
        scene.pop();
        return Ok(bounds.ink);
    }

    let mut graph = Graph::default();
    let mut value = None;
    let mut ink = bounds.ink;
    for filter in filters {
        let definition = match filter {
            Filter::Link(link) => element.find(&link.0),
            _ => None,
        };
        let region = match definition {
            Some(definition) => element::region(host, definition, bounds.fill)?,
            None => EVERYWHERE,
        };
        graph.set_crop(region);
        let source = match value {
            Some(earlier) => graph.cropped(earlier),
            None => graph.scene(content.clone(), Affine::IDENTITY),
        };
        value = Some(match definition {
            Some(definition) => {
                ink = Some(region).filter(|region| !region.is_zero_area());
                let target = element::Target { source, region, object: bounds.fill };
                element::apply(host, &mut graph, definition, target)?
            }
            None => {
                ink = ink.map(|ink| functions::reach(filter, ink));
                functions::apply(&mut graph, filter, source, style)
            }
        });
    }
    if opacity < 1. {
        scene.push_layer(Layer::new().opacity(opacity));
    }
    value.into_iter().for_each(|value| std::mem::take(&mut graph).draw(value, scene));
    if opacity < 1. {
        scene.pop();
    }
    Ok(ink)
}

/// The element's list of filters. As in Chromium, a link that leads to no filter is left out.
fn usable_filters<'a, 's>(
    host: &dyn Host<'a>,
    element: Node<'a>,
    style: &'s Style,
) -> Result<Vec<&'s Filter>, Error> {
    let filters = style.filter().0.as_ref().map_or(&[][..], |filters| &filters.0);
    let resources = host.resources();
    resources.budget.nesting.check(filters.len() as u64)?;
    resources.budget.nodes.spend(filters.len() as u64)?;
    let is_usable = |filter: &&Filter| {
        let Filter::Link(link) = filter else { return true };
        let is_found = element.find(&link.0).is_some_and(|found| found.svg_name() == "filter");
        match (is_found, link.0.starts_with('#')) {
            (true, _) => {}
            (false, true) => resources.report.note(element, format!("there is no filter \"{}\"", link.0)),
            (false, false) => {
                resources
                    .report
                    .warn(element, format!("the filter \"{}\" is skipped: it is in another file", link.0));
            }
        }
        is_found
    };
    Ok(filters.iter().filter(is_usable).collect())
}

/// The part of a scene inside `region`, with its colours turned into linear light, for a mask.
pub(crate) fn to_linear_light(content: Scene, region: Rect) -> Scene {
    let mut graph = Graph::default();
    graph.set_crop(region);
    let source = graph.scene(Arc::new(content), Affine::IDENTITY);
    let linear = graph.as_linear(source);
    let mut scene = Scene::new();
    graph.draw(linear, &mut scene);
    scene
}
