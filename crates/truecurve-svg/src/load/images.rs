//! Gives the parser the images that a document names.

use super::resources::{self, Resources};
use super::survey::Survey;
use super::{Loader, decode, href, svg_name};
use crate::Error;
use crate::report::{Report, lock};
use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex};
use usvg::ImageKind;
use usvg::roxmltree::Document;

type Bytes = Arc<Vec<u8>>;

/// The parser asks again at each use of an image. Giving it the same bytes lets them be decoded once.
#[derive(Default)]
pub(super) struct Images {
    embedded: Mutex<HashSet<Embedded>>,
    linked: Mutex<HashMap<String, Option<Bytes>>>,
    /// The parser's callbacks cannot fail, so a passed limit waits here.
    refusal: Mutex<Option<Error>>,
}

#[derive(PartialEq, Eq)]
struct Embedded(Bytes);

impl std::hash::Hash for Embedded {
    /// The ends of a large image tell it from others well enough.
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        let (length, sample) = (self.0.len(), self.0.len().min(4096));
        (length, &self.0[..sample], &self.0[length - sample..]).hash(state);
    }
}

impl Images {
    /// Returns a limit that an image passed, and warns of data URLs that the parser silently gave up on.
    pub fn finish(&self, xml: &Document<'_>, survey: &Survey, report: &Report) -> Result<(), Error> {
        if let Some(refusal) = lock(&self.refusal).take() {
            return Err(refusal);
        }
        if lock(&self.embedded).len() < survey.data_urls {
            let images = xml.descendants().filter(|&node| matches!(svg_name(node), "image" | "feImage"));
            let mut links = images.filter_map(href).filter(|link| resources::is_data_url(link));
            if links.any(|link| resources::decode_data_url(link).is_none()) {
                report.warn("the image in a data URL is skipped: it is not valid base64");
            }
        }
        Ok(())
    }

    fn unless_refused<T>(&self, work: impl FnOnce() -> Result<Option<T>, Error>) -> Option<T> {
        if lock(&self.refusal).is_some() {
            return None;
        }
        work().unwrap_or_else(|error| {
            *lock(&self.refusal) = Some(error);
            None
        })
    }
}

impl Loader<'_> {
    pub(super) fn embedded_image(&self, data: Bytes, level: u64) -> Option<ImageKind> {
        let data = {
            let (mut known, image) = (lock(&self.images.embedded), Embedded(data));
            let data = known.get(&image).unwrap_or(&image).0.clone();
            known.insert(image);
            data
        };
        self.images.unless_refused(|| self.image("in a data URL", data, level))
    }

    pub(super) fn linked_image(
        &self,
        link: &str,
        resources: &Resources<'_>,
        level: u64,
    ) -> Option<ImageKind> {
        self.images.unless_refused(|| {
            let key = format!("{level} {link}");
            let known = lock(&self.images.linked).get(&key).cloned();
            let data = match known {
                Some(data) => data,
                None => resources.read("image", &[link])?.map(Arc::new),
            };
            lock(&self.images.linked).insert(key, data.clone());
            data.map_or(Ok(None), |data| self.image(&format!("\"{link}\""), data, level))
        })
    }

    /// Goes by the content, since names and media types are often wrong.
    fn image(&self, name: &str, data: Bytes, level: u64) -> Result<Option<ImageKind>, Error> {
        let problem = match decode::other_format(&data) {
            // The parser would drop these without a word.
            Some(decode::PNG | decode::JPEG | decode::GIF | decode::WEBP) if !has_size(&data) => {
                "it is damaged".into()
            }
            Some(decode::PNG) => return Ok(Some(ImageKind::PNG(data))),
            Some(decode::JPEG) => return Ok(Some(ImageKind::JPEG(data))),
            Some(decode::GIF) => return Ok(Some(ImageKind::GIF(data))),
            Some(decode::WEBP) => return Ok(Some(ImageKind::WEBP(data))),
            Some(format) => format!("it is {format}, which cannot be drawn"),
            None => match self.tree(&data, level) {
                Ok(tree) => return Ok(Some(ImageKind::SVG(tree))),
                Err(limit @ Error::Limit { .. }) => return Err(limit),
                Err(Error::NotSvg { .. }) => "it is not PNG, JPEG, GIF, WebP or SVG".into(),
                Err(error) => error.to_string(),
            },
        };
        self.report.warn(format!("the image {name} is skipped: {problem}"));
        Ok(None)
    }
}

fn has_size(image: &[u8]) -> bool {
    imagesize::blob_size(image).is_ok_and(|size| size.width > 0 && size.height > 0)
}
