//! Reads the primitives that make a picture of their own.

use super::attributes::{number, pair, word};
use super::kernels::Turbulence;
use super::primitive::Primitive;
use crate::Error;
use crate::geometry::AspectRatio;
use crate::host::Placement;
use std::sync::Arc;
use truecurve::effect::Value;
use truecurve::{Affine, Scene};

/// Later octaves add less than a tenth of a level.
const MOST_OCTAVES: f64 = 12.;

pub(super) fn turbulence(primitive: &mut Primitive<'_, '_>) -> Value {
    let element = primitive.element;
    let frequency = pair(element, "baseFrequency").filter(|given| given.x >= 0. && given.y >= 0.);
    let turbulence = Turbulence {
        frequency: frequency.unwrap_or_default(),
        octaves: number(element, "numOctaves").unwrap_or(1.).clamp(0., MOST_OCTAVES) as usize,
        seed: number(element, "seed").unwrap_or(0.) as i64,
        is_fractal: word(element, "type") == "fractalNoise",
        stitch_tile: (word(element, "stitchTiles") == "stitch").then_some(primitive.subregion),
    };
    primitive.graph.primitive(Box::new(turbulence), &[], primitive.space)
}

/// An element of the document, moved to the subregion's corner, or an image that is fitted into the subregion.
pub(super) fn image(primitive: &mut Primitive<'_, '_>) -> Result<Value, Error> {
    let Primitive { host, graph, element, style, subregion, .. } = primitive;
    let link = element.href().unwrap_or_default().trim_ascii();
    let mut scene = Scene::new();
    if link.starts_with('#') {
        match element.linked().and_then(|shown| Some((shown, shown.parent()?))) {
            Some((shown, parent)) => {
                let inherited = host.style_in_place(parent)?;
                host.draw(&mut scene, shown, &inherited, Affine::translate(subregion.origin().to_vec2()))?;
            }
            None => host.resources().report.note(*element, format!("there is no element \"{link}\" to show")),
        }
    } else if !link.is_empty()
        && let Some(picture) = host.picture(link, *element)?
    {
        let placement = Placement {
            rect: *subregion,
            aspect_ratio: AspectRatio::new(element.attribute("preserveAspectRatio")),
            transform: Affine::IDENTITY,
            sampling: style.image_rendering().sampling(),
            opacity: 1.,
        };
        picture.draw(&mut scene, placement);
    }
    Ok(graph.scene(Arc::new(scene), Affine::IDENTITY))
}
