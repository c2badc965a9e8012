//! Raster images, and SVG documents used as images.

use super::outline::Lengths;
use super::{Mode, Painter, Place, place_page};
use crate::geometry::{AspectRatio, Bounds};
use crate::host::{Picture, PictureContent, Placement};
use crate::image::{self, Decoded};
use crate::load::{KnownPicture, Source};
use crate::report::lock;
use crate::resources::{Resources, describe, is_data_url};
use crate::style::Style;
use crate::style::values::common::Visibility;
use crate::xml::Node;
use crate::{Error, page};
use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;
use truecurve::kurbo::Size;
use truecurve::{Rect, Scene};

/// The levels of nesting that an SVG image counts as.
const IMAGE_LEVELS: u64 = 32;

impl<'a> Painter<'a> {
    pub(super) fn image(
        &mut self,
        scene: &mut Scene,
        element: Node<'a>,
        style: &Style,
        place: Place,
    ) -> Result<Bounds, Error> {
        let given = Lengths { element, style, viewport: self.around.viewport }.size();
        let link =
            element.href().map(str::trim).filter(|link| !link.is_empty() && !given.contains(&Some(0.)));
        let Some(link) = link else { return Ok(Bounds::default()) };
        let Some(picture) = self.linked_picture(link, element)? else { return Ok(Bounds::default()) };
        let own = picture.size;
        let size = match given {
            [Some(width), Some(height)] => Size::new(width, height),
            [Some(width), None] => Size::new(width, width * own.height / own.width),
            [None, Some(height)] => Size::new(height * own.width / own.height, height),
            [None, None] => own,
        };
        let rect = Rect::from_origin_size(self.corner(element, style), size);
        let resized = if picture.is_elastic && size != own {
            self.picture_at(link, element, Some(size))?
        } else {
            None
        };
        let picture = resized.unwrap_or(picture);
        if self.around.mode == Mode::Paint && *style.visibility() == Visibility::Visible {
            let placement = Placement {
                rect,
                aspect_ratio: AspectRatio::new(element.attribute("preserveAspectRatio")),
                transform: place.transform,
                sampling: style.image_rendering().sampling(),
                opacity: place.opacity,
            };
            picture.draw(scene, placement);
        }
        Ok(Bounds::of(rect))
    }

    pub(super) fn linked_picture(&mut self, link: &str, element: Node<'a>) -> Result<Option<Picture>, Error> {
        self.picture_at(link, element, None)
    }

    /// `size` is for an elastic picture to be laid out at. Each link is read once for each size.
    fn picture_at(
        &mut self,
        link: &str,
        element: Node<'a>,
        size: Option<Size>,
    ) -> Result<Option<Picture>, Error> {
        // A data URL is too long to keep as a key. No document can aim at a hash whose seed is secret.
        static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::new);
        let link = element.link_from_document(link.trim());
        let key = HASHER.hash_one((&*link, size.map(|size| [size.width.to_bits(), size.height.to_bits()])));
        let nodes = &self.resources.budget.nodes;
        if let Some(known) = lock(&self.source.pictures).get(&key) {
            return known
                .as_ref()
                .map(|known| nodes.spend(known.nodes).map(|()| known.picture.clone()))
                .transpose();
        }
        let before = nodes.used();
        let picture = self.read_picture(&link, element, size)?;
        let known = picture.clone().map(|picture| KnownPicture { picture, nodes: nodes.used() - before });
        lock(&self.source.pictures).insert(key, known);
        Ok(picture)
    }

    fn read_picture(
        &mut self,
        link: &str,
        element: Node<'a>,
        size: Option<Size>,
    ) -> Result<Option<Picture>, Error> {
        let Resources { report, budget, .. } = self.resources;
        let Some(data) = self.resources.read("image", &[link], element.line())? else {
            (!is_data_url(link) && !self.resources.is_image).then(|| report.unresolved_image(link));
            return Ok(None);
        };
        let problem = match image::decode(&data, &budget.image_pixels)? {
            Decoded::Pixmap(mut pixmap) => {
                if self.resources.options.inverts_images {
                    image::invert(&mut pixmap);
                }
                let size = Size::new(pixmap.width().into(), pixmap.height().into());
                return Ok(Some(Picture {
                    size,
                    is_elastic: false,
                    content: PictureContent::Raster(pixmap.into()),
                }));
            }
            Decoded::Problem(problem) => problem,
            Decoded::Unknown => {
                match report.in_file_named_on(element.line(), || self.svg_picture(data, link, size)) {
                    Ok(picture) => return Ok(Some(picture)),
                    Err(limit @ Error::Limit { .. }) => return Err(limit),
                    Err(Error::NotSvg { .. }) => "it is not PNG, JPEG, GIF, WebP, BMP or SVG".into(),
                    Err(error) => error.to_string(),
                }
            }
        };
        report.warn(element, format!("the image {} is skipped: {problem}", describe(link)));
        Ok(None)
    }

    fn svg_picture(&self, data: Vec<u8>, link: &str, size: Option<Size>) -> Result<Picture, Error> {
        let resources = Resources { is_image: true, ..self.resources };
        let mut source = Source::new(data.into(), resources)?;
        if let Some((_, fragment)) = link.rsplit_once('#') {
            source.show_view(fragment);
        }
        let is_elastic = page::is_elastic(source.tree.root());
        size.into_iter().for_each(|size| source.resize(size));
        let drawing = Painter::new(&source, resources, self.around.depth + IMAGE_LEVELS).draw_document()?;
        let mut scene = Scene::new();
        place_page(&mut scene, drawing.scene.into(), drawing.size);
        Ok(Picture { size: drawing.size, is_elastic, content: PictureContent::Vector(scene.into()) })
    }
}
