//! Raster images, and SVG documents used as images.

use super::{Painter, place_page};
use crate::Error;
use std::sync::Arc;
use truecurve::{Affine, Image, Pixmap, Sampling, Scene, Smoothing};
use usvg::{ImageKind, ImageRendering};

impl Painter<'_> {
    pub(super) fn image(
        &mut self,
        scene: &mut Scene,
        image: &usvg::Image,
        transform: Affine,
        opacity: f32,
    ) -> Result<(), Error> {
        if !image.is_visible() {
            return Ok(());
        }
        scene.set_transform(transform);
        scene.set_smoothing(Smoothing::Exact);
        let data = match image.kind() {
            ImageKind::SVG(tree) => {
                return self.shared(tree.root()).map(|content| place_page(scene, tree, content));
            }
            ImageKind::PNG(data) | ImageKind::JPEG(data) | ImageKind::GIF(data) | ImageKind::WEBP(data) => {
                data
            }
        };
        let pixmap = match self.pixmaps.get(&Arc::as_ptr(data)) {
            Some(known) => known.clone(),
            None => self.decode(image.kind())?.map(Arc::new),
        };
        self.pixmaps.insert(Arc::as_ptr(data), pixmap.clone());
        let Some(pixmap) = pixmap else { return Ok(()) };
        let sampling = match image.rendering_mode() {
            ImageRendering::OptimizeQuality | ImageRendering::HighQuality => Sampling::Mitchell,
            ImageRendering::Smooth => Sampling::Bilinear,
            ImageRendering::OptimizeSpeed | ImageRendering::CrispEdges | ImageRendering::Pixelated => {
                Sampling::Nearest
            }
        };
        let fit = Affine::scale_non_uniform(
            f64::from(image.size().width()) / f64::from(pixmap.width()),
            f64::from(image.size().height()) / f64::from(pixmap.height()),
        );
        scene.draw_image(&Image::new(pixmap).sampling(sampling).transform(fit).opacity(opacity));
        Ok(())
    }

    #[cfg(feature = "images")]
    fn decode(&mut self, kind: &ImageKind) -> Result<Option<Pixmap>, Error> {
        match super::raster::decode(kind, &mut self.image_pixels) {
            Ok(pixmap) => Ok(Some(pixmap)),
            Err(problem) => match problem.downcast::<Error>() {
                Ok(refusal) => Err(*refusal),
                Err(damage) => {
                    self.loaded.report.warn(format!("a damaged image is skipped: {damage}"));
                    Ok(None)
                }
            },
        }
    }

    #[cfg(not(feature = "images"))]
    fn decode(&mut self, _: &ImageKind) -> Result<Option<Pixmap>, Error> {
        self.loaded.report.warn("a raster image is skipped: this build lacks the feature `images`");
        Ok(None)
    }
}
