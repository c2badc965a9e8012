//! Decoded images.

use super::held::Held;
use super::thrown;
use napi::bindgen_prelude::{AsyncTask, ClassInstance, JavaScriptClassExt, ObjectFinalize};
use napi::{Env, JsValue, Result};
use napi_derive::napi;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use truecurve_canvas::Picture;

/// A [`Picture`].
#[napi(custom_finalize)]
pub struct CanvasPicture {
    held: Held<Picture>,
    /// Its natural width.
    #[napi(readonly)]
    pub width: f64,
    /// Its natural height.
    #[napi(readonly)]
    pub height: f64,
}

impl ObjectFinalize for CanvasPicture {
    fn finalize(self, _: Env) -> Result<()> {
        self.held.release();
        Ok(())
    }
}

impl CanvasPicture {
    pub(super) fn wrap(env: &Env, picture: Picture) -> Result<ClassInstance<'_, Self>> {
        let size = picture.size();
        let bytes = picture.bytes();
        let wrapped = Self { held: Held::new(env, picture), width: size.width, height: size.height };
        let instance = wrapped.into_instance(env)?;
        instance.held.tie_to(env, instance.raw())?;
        instance.held.weigh(env, bytes)?;
        Ok(instance)
    }

    pub(super) fn picture(&self) -> Result<Picture> {
        Ok(Picture::clone(&*self.held.get()?))
    }
}

/// Decodes an image file. SVG may read the files in `folder`.
#[napi(catch_unwind)]
pub fn canvas_decode<'env>(
    env: &'env Env,
    file: &[u8],
    folder: Option<String>,
) -> Result<ClassInstance<'env, CanvasPicture>> {
    CanvasPicture::wrap(env, Picture::decode(file, folder.as_deref().map(Path::new)).map_err(thrown)?)
}

/// As [`canvas_decode`], on another thread.
#[napi]
pub fn canvas_decode_async(file: &[u8], folder: Option<String>) -> AsyncTask<Decoding> {
    AsyncTask::new(Decoding { file: file.to_vec(), folder })
}

/// A picture of RGBA that is not premultiplied.
#[napi(catch_unwind)]
pub fn canvas_picture_of<'env>(
    env: &'env Env,
    pixels: &[u8],
    width: u32,
    height: u32,
) -> Result<ClassInstance<'env, CanvasPicture>> {
    CanvasPicture::wrap(env, Picture::from_straight(pixels, width, height).map_err(thrown)?)
}

/// The work of [`canvas_decode_async`].
pub struct Decoding {
    file: Vec<u8>,
    folder: Option<String>,
}

impl<'env> napi::ScopedTask<'env> for Decoding {
    type Output = Picture;
    type JsValue = ClassInstance<'env, CanvasPicture>;

    fn compute(&mut self) -> Result<Picture> {
        let file = std::mem::take(&mut self.file);
        without_panic(|| Picture::decode(&file, self.folder.as_deref().map(Path::new)))
    }

    fn resolve(&mut self, env: &'env Env, picture: Picture) -> Result<Self::JsValue> {
        CanvasPicture::wrap(env, picture)
    }
}

/// A panic on one of Node's own threads would end the process.
pub(super) fn without_panic<T>(
    work: impl FnOnce() -> std::result::Result<T, truecurve_canvas::Error>,
) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work))
        .map_err(|_| thrown("truecurve has met a fault of its own"))?
        .map_err(thrown)
}
