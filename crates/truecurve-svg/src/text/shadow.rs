//! `text-shadow`.

use crate::Error;
use crate::geometry::union;
use crate::resources::Resources;
use crate::style::Style;
use crate::style::values::text::Shadow;
use truecurve::{Affine, Color, Layer, Rect, Scene};

/// How far a blur is seen, in standard deviations.
const REACH: f64 = 3.;

/// Draws the shadows of a style, the last first. `silhouette` draws what casts them in one colour, under a
/// transform, and `glyphs` is how many it has.
pub(crate) fn draw_shadows(
    scene: &mut Scene,
    style: &Style,
    transform: Affine,
    glyphs: usize,
    resources: Resources<'_>,
    silhouette: &mut dyn FnMut(&mut Scene, Color, Affine) -> Result<(), Error>,
) -> Result<(), Error> {
    for shadow in shadows(style).iter().rev() {
        resources.budget.nodes.spend(1 + glyphs as u64)?;
        let color = shadow.color.map_or(*style.color(), |color| style.resolve(color));
        scene.set_transform(transform);
        // The parts of the silhouette overlap, and must not darken each other.
        let layer = Layer::new().opacity(color.components[3]);
        scene.push_layer(if shadow.blur > 0. { layer.blur(shadow.blur) } else { layer });
        silhouette(scene, color.with_alpha(1.), transform.pre_translate(shadow.offset))?;
        scene.pop();
    }
    Ok(())
}

/// The box around some ink and its shadows.
pub(super) fn with_shadows(ink: Option<Rect>, style: &Style) -> Option<Rect> {
    let cast =
        |shadow: &Shadow| Some((ink? + shadow.offset).inflate(REACH * shadow.blur, REACH * shadow.blur));
    shadows(style).iter().map(cast).fold(ink, union)
}

fn shadows(style: &Style) -> &[Shadow] {
    style.text_shadow().0.as_ref().map_or(&[], |list| &list.0)
}
