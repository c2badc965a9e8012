//! A document that has been read, as a scene.
#![allow(missing_docs)]
use crate::{Error, Options, Warning};
use truecurve::{Pixmap, Rect, Scene};

#[derive(Debug)]
pub struct Document(Scene);

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Element<'a> {
    pub id: &'a str,
    pub bounds: Option<Rect>,
}

fn no_painter() -> Error {
    Error::Invalid("there is no painter".into())
}

impl Document {
    pub fn parse(_: impl AsRef<[u8]>, _: &Options) -> Result<Self, Error> {
        Err(no_painter())
    }
    pub fn read(_: impl std::io::Read, _: &Options) -> Result<Self, Error> {
        Err(no_painter())
    }
    pub fn size(&self) -> truecurve::kurbo::Size {
        Default::default()
    }
    pub fn warnings(&self) -> &[Warning] {
        &[]
    }
    pub fn files_read(&self) -> &[std::path::PathBuf] {
        &[]
    }
    pub fn render(&self, _: u32, _: u32) -> Result<Pixmap, Error> {
        Err(no_painter())
    }
    pub fn append_to(&self, _: &mut Scene) {}
    pub fn scene(&self) -> &Scene {
        &self.0
    }
    pub fn bounds(&self) -> Option<Rect> {
        None
    }
    pub fn elements(&self) -> Vec<Element<'_>> {
        Vec::new()
    }
    pub fn extract(&self, _: &str) -> Result<(Element<'_>, Scene), Error> {
        Err(no_painter())
    }
}
