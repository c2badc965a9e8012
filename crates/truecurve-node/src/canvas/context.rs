//! A canvas and its 2D context.

use super::held::Held;
use super::{CanvasFile, CanvasPicture, Encoding, thrown};
use napi::bindgen_prelude::{
    AsyncTask, BufferSlice, ClassInstance, Either, Either3, Float64ArraySlice, JavaScriptClassExt,
    ObjectFinalize, Uint8ArraySlice, Utf16String,
};
use napi::{Env, JsValue, Result, ScopedTask};
use napi_derive::napi;
use std::cell::RefCell;
use truecurve::{Fill, Point};
use truecurve_canvas::{Attribute, Context, Error, ImageData, PixelRect, Tape, Value, convert_pixels};

/// A [`Context`].
#[napi(custom_finalize)]
pub struct CanvasContext {
    held: Held<RefCell<Context>>,
}

impl ObjectFinalize for CanvasContext {
    fn finalize(self, _: Env) -> Result<()> {
        self.held.release();
        Ok(())
    }
}

/// A blank canvas of no size.
#[napi]
pub fn canvas_context(env: &Env) -> Result<ClassInstance<'_, CanvasContext>> {
    let instance =
        CanvasContext { held: Held::new(env, RefCell::new(Context::new(0, 0, false))) }.into_instance(env)?;
    instance.held.tie_to(env, instance.raw())?;
    Ok(instance)
}

#[napi]
impl CanvasContext {
    fn with<T>(
        &self,
        env: &Env,
        work: impl FnOnce(&mut Context) -> std::result::Result<T, Error>,
    ) -> Result<T> {
        let context = self.held.get()?;
        let result = work(&mut context.borrow_mut());
        self.held.weigh(env, context.borrow().bytes())?;
        result.map_err(thrown)
    }

    /// Starts afresh, at a size.
    #[napi(catch_unwind)]
    pub fn resize(&self, env: &Env, width: u32, height: u32, is_opaque: bool) -> Result<()> {
        self.with(env, |context| {
            *context = Context::new(width, height, is_opaque);
            Ok(())
        })
    }

    /// Plays the first `count` numbers of a tape. A canvas among its sources is taken as it is before that.
    #[napi(catch_unwind)]
    pub fn play(
        &self,
        env: &Env,
        numbers: &[f64],
        count: u32,
        text: Option<Utf16String>,
        sources: Option<Vec<Either<&CanvasPicture, &CanvasContext>>>,
    ) -> Result<()> {
        let picture = |source: &Either<&CanvasPicture, &CanvasContext>| match source {
            Either::A(picture) => picture.picture().map(Ok),
            Either::B(canvas) => canvas.with(env, |context| Ok(context.picture())),
        };
        let pictures = sources.iter().flatten().map(picture).collect::<Result<Vec<_>>>()?;
        let numbers = numbers.get(..count as usize).ok_or_else(|| thrown(Error::DamagedTape))?;
        let text = text.as_deref().unwrap_or_default();
        self.with(env, |context| context.play(Tape { numbers, text, pictures: &pictures }))
    }

    /// The attribute at a place in [`Attribute::ALL`]. A gradient or a pattern reads as nothing.
    #[napi(catch_unwind)]
    pub fn get(&self, attribute: u32) -> Result<Option<Either3<f64, bool, String>>> {
        let attribute =
            Attribute::ALL.get(attribute as usize).ok_or_else(|| thrown("there is no such attribute"))?;
        Ok(match self.held.get()?.borrow().get(*attribute) {
            Value::Number(number) => Some(Either3::A(number)),
            Value::Flag(flag) => Some(Either3::B(flag)),
            Value::Text(text) => Some(Either3::C(text)),
            Value::Object => None,
        })
    }

    /// Writes the six numbers of the transform into `answer`.
    #[napi(catch_unwind)]
    pub fn transform(&self, answer: Float64ArraySlice<'_>) -> Result<()> {
        give(answer, &self.held.get()?.borrow().transform().as_coeffs());
        Ok(())
    }

    /// For `getLineDash`.
    #[napi(catch_unwind)]
    pub fn line_dash(&self) -> Result<Vec<f64>> {
        Ok(self.held.get()?.borrow().line_dash().to_vec())
    }

    /// Writes the attributes of `TextMetrics` into `answer`, in the standard's order.
    #[napi(catch_unwind)]
    pub fn measure_text(&self, text: String, answer: Float64ArraySlice<'_>) -> Result<()> {
        let metrics = self.held.get()?.borrow_mut().measure_text(&text).map_err(thrown)?;
        let numbers = [
            metrics.width,
            metrics.actual_bounding_box_left,
            metrics.actual_bounding_box_right,
            metrics.font_bounding_box_ascent,
            metrics.font_bounding_box_descent,
            metrics.actual_bounding_box_ascent,
            metrics.actual_bounding_box_descent,
            metrics.em_height_ascent,
            metrics.em_height_descent,
            metrics.hanging_baseline,
            metrics.alphabetic_baseline,
            metrics.ideographic_baseline,
        ];
        give(answer, &numbers);
        Ok(())
    }

    /// For `isPointInPath`.
    #[napi(catch_unwind)]
    pub fn is_point_in_path(&self, x: f64, y: f64, is_even_odd: bool) -> Result<bool> {
        let rule = if is_even_odd { Fill::EvenOdd } else { Fill::NonZero };
        Ok(self.held.get()?.borrow().is_point_in_path(Point::new(x, y), rule))
    }

    /// For `isPointInStroke`.
    #[napi(catch_unwind)]
    pub fn is_point_in_stroke(&self, x: f64, y: f64) -> Result<bool> {
        self.held.get()?.borrow().is_point_in_stroke(Point::new(x, y)).map_err(thrown)
    }

    /// Copies pixels into `bytes`, which must be new.
    #[napi(catch_unwind)]
    #[allow(unsafe_code, reason = "napi-rs has no safe way to write to a typed array")]
    pub fn read_pixels(&self, env: &Env, mut bytes: Uint8ArraySlice<'_>, place: CanvasPlace) -> Result<()> {
        // SAFETY: No JavaScript runs during this call, and no other thread has the new buffer.
        let bytes = unsafe { bytes.as_mut() };
        self.with(env, |context| context.read_pixels(ImageData { bytes: &mut *bytes, place: place.rect() }))?;
        if place.is_display_p3 {
            convert_pixels(bytes, true);
        }
        Ok(())
    }

    /// Copies the pixels of `bytes` that fall in `wanted` to the canvas.
    #[napi(catch_unwind)]
    pub fn write_pixels(
        &self,
        env: &Env,
        bytes: &[u8],
        place: CanvasPlace,
        wanted: CanvasPlace,
    ) -> Result<()> {
        let mut bytes = std::borrow::Cow::Borrowed(bytes);
        if place.is_display_p3 {
            convert_pixels(bytes.to_mut(), false);
        }
        self.with(env, |context| {
            context.write_pixels(ImageData { bytes: &bytes, place: place.rect() }, wanted.rect())
        })
    }

    /// What the canvas shows. It is then blanked if `clears`.
    #[napi(catch_unwind)]
    pub fn picture<'env>(&self, env: &'env Env, clears: bool) -> Result<ClassInstance<'env, CanvasPicture>> {
        let picture = self.with(env, |context| {
            let picture = context.picture()?;
            if clears {
                context.clear();
            }
            Ok(picture)
        })?;
        CanvasPicture::wrap(env, picture)
    }

    /// The bytes of a file.
    #[napi(catch_unwind)]
    pub fn encode<'env>(&self, env: &'env Env, file: CanvasFile) -> Result<BufferSlice<'env>> {
        let mut encoding = Encoding::new(self.with(env, |context| Ok(context.snapshot()))?, file);
        let bytes = encoding.compute()?;
        encoding.resolve(env, bytes)
    }

    /// As [`encode`](Self::encode). The drawing, too, is done on another thread.
    #[napi(catch_unwind)]
    pub fn encode_async(&self, env: &Env, file: CanvasFile) -> Result<AsyncTask<Encoding>> {
        Ok(AsyncTask::new(Encoding::new(self.with(env, |context| Ok(context.snapshot()))?, file)))
    }
}

/// Where image data lies on a canvas.
#[napi(object)]
#[allow(missing_docs)]
pub struct CanvasPlace {
    pub x: i64,
    pub y: i64,
    pub width: i64,
    pub height: i64,
    pub is_display_p3: bool,
}

impl CanvasPlace {
    fn rect(&self) -> PixelRect {
        PixelRect { left: self.x, top: self.y, right: self.x + self.width, bottom: self.y + self.height }
    }
}

/// Making an array for each answer would take longer than the question does.
#[allow(unsafe_code, reason = "napi-rs has no safe way to write to a typed array")]
fn give(mut answer: Float64ArraySlice<'_>, numbers: &[f64]) {
    // SAFETY: No JavaScript runs during this call, and the array is this thread's own.
    unsafe { answer.as_mut() }.iter_mut().zip(numbers).for_each(|(place, number)| *place = *number);
}
