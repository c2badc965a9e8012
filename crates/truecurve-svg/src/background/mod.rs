//! CSS backgrounds: a colour under layers of images and gradients.

mod gradient;
mod layout;

use crate::Error;
use crate::geometry::{AspectRatio, Outline};
use crate::host::{Host, Painted, Picture, PictureContent, Placement};
use crate::style::Style;
use crate::style::values::background::CssImage;
use layout::{Layer, Tiles};
use truecurve::kurbo::Size;
use truecurve::{Affine, Extend, Fill, Image, Pattern, Rect, Scene, Shape, Smoothing};

/// An outline's curves are followed to within this share of its size.
const RELATIVE_TOLERANCE: f64 = 1e-9;

pub(crate) fn is_visible(style: &Style) -> bool {
    style.resolve(*style.background_color()).components[3] > 0.
        || style.background_image().0.iter().any(|x| x.0.is_some())
}

/// Paints an element's background colour and images inside `outline`. They are laid out in `on.bounds`.
pub(crate) fn draw<'a>(
    host: &mut dyn Host<'a>,
    scene: &mut Scene,
    on: Painted<'a, '_>,
    outline: &impl Shape,
    transform: Affine,
) -> Result<(), Error> {
    if !is_visible(on.style) {
        return Ok(());
    }
    let curves = || outline.to_path(RELATIVE_TOLERANCE * outline.bounding_box().size().max_side().max(1.));
    let outline = outline.as_rect().map(Outline::Rect).or(outline.as_rounded_rect().map(Outline::Rounded));
    draw_in(host, scene, on, &outline.unwrap_or_else(|| Outline::Curves(curves())), transform)
}

pub(crate) fn draw_in<'a>(
    host: &mut dyn Host<'a>,
    scene: &mut Scene,
    on: Painted<'a, '_>,
    outline: &Outline,
    transform: Affine,
) -> Result<(), Error> {
    let style = on.style;
    scene.set_transform(transform);
    scene.set_smoothing(Smoothing::Exact);
    let color = style.resolve(*style.background_color());
    if color.components[3] > 0. {
        outline.fill(scene, Fill::NonZero, color.into());
    }
    // The first layer is on top.
    for (index, image) in style.background_image().0.iter().enumerate().rev() {
        let Some(image) = &image.0 else { continue };
        let layer = Layer {
            position: style.background_position().cycled(index),
            size: style.background_size().cycled(index),
            repeat: *style.background_repeat().cycled(index),
        };
        draw_layer(host, scene, on, outline, image, &layer)?;
    }
    Ok(())
}

/// Paints the image of a `mask-image` over `on.bounds`.
pub(crate) fn draw_mask<'a>(
    host: &mut dyn Host<'a>,
    scene: &mut Scene,
    on: Painted<'a, '_>,
    image: &CssImage,
) -> Result<(), Error> {
    use crate::style::values::background::{Repeat, Size};
    use crate::style::values::common::Position;
    let layer = Layer { position: &Position::TOP_LEFT, size: &Size::AUTO, repeat: Repeat::BOTH };
    draw_layer(host, scene, on, &Outline::Rect(on.bounds), image, &layer)
}

/// Draws under the scene's transform, and leaves that as it was.
fn draw_layer<'a>(
    host: &mut dyn Host<'a>,
    scene: &mut Scene,
    on: Painted<'a, '_>,
    outline: &Outline,
    image: &CssImage,
    layer: &Layer<'_>,
) -> Result<(), Error> {
    let picture = match image {
        CssImage::Link(link) => match host.picture(&link.0, on.element)? {
            None => return Ok(()),
            picture => picture,
        },
        CssImage::Gradient(_) => None,
    };
    let Some(tiles) = layer.lay_out(on.bounds, picture.as_ref().map(|picture| picture.size)) else {
        return Ok(());
    };
    let covered = tiles.covered(outline.bounds().unwrap_or_default());
    host.resources().budget.nodes.spend(4)?;
    outline.push_clip(scene, Fill::NonZero);
    match (image, picture) {
        (CssImage::Gradient(css), _) => {
            host.resources().budget.nodes.spend(css.stops.len() as u64)?;
            let gradient = gradient::resolve(css, tiles.first, *on.style.color());
            // One tile that fills the box needs no pattern, and so is exact at any size.
            if tiles.first.union(on.bounds.intersect(covered)) == tiles.first {
                scene.fill(&covered, &gradient);
            } else {
                let mut tile = Scene::new();
                tile.fill(&tiles.first, &gradient);
                scene.fill(&covered, &Pattern::new(tile, tiles.cell()));
            }
        }
        (_, Some(picture)) => tile_picture(scene, &picture, &tiles, covered, on.style),
        (_, None) => {}
    }
    scene.pop();
    Ok(())
}

fn tile_picture(scene: &mut Scene, picture: &Picture, tiles: &Tiles, covered: Rect, style: &Style) {
    let sampling = style.image_rendering().sampling();
    match &picture.content {
        PictureContent::Raster(pixmap) if tiles.period == tiles.first.size() => {
            let pixels = Size::new(pixmap.width().into(), pixmap.height().into());
            let [across, down] =
                tiles.repeats.map(|repeats| if repeats { Extend::Repeat } else { Extend::Pad });
            let image = Image::new(pixmap.clone()).sampling(sampling).extend(across, down);
            scene.fill(&covered, &image.transform(AspectRatio::Stretch.fit(pixels.to_rect(), tiles.first)));
        }
        content => {
            let is_raster = matches!(content, PictureContent::Raster(_));
            let aspect_ratio = if is_raster { AspectRatio::Stretch } else { AspectRatio::CENTERED };
            let mut tile = Scene::new();
            let placement = Placement {
                rect: tiles.first,
                aspect_ratio,
                transform: Affine::IDENTITY,
                sampling,
                opacity: 1.,
            };
            picture.draw(&mut tile, placement);
            scene.fill(&covered, &Pattern::new(tile, tiles.cell()));
        }
    }
}
