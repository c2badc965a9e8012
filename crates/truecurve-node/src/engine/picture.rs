//! Draws documents, and encodes the pixels. Those have straight alpha, so that faint colours keep their hue.

use super::caller::output_copy;
use super::documents::DocumentSpec;
use super::frame::Frame;
use super::{Caller, Failure, Reply};
use serde::Deserialize;
use std::cell::Cell;
use std::sync::atomic::Ordering;
use truecurve::kurbo::Size;
use truecurve::{
    Compression, Error, FileFormat, FileOptions, Format, RenderOptions, Renderer, Scene, Target,
};

/// A renderer keeps what it has allocated, which is too much after a picture of more pixels than this.
const MOST_PIXELS_FOR_REUSE: u64 = 1 << 24;

thread_local! {
    /// It is taken out for each drawing, so a panic leaves none that is in a bad state.
    static RENDERER: Cell<Option<Renderer>> = const { Cell::new(None) };
}

pub fn draw(spec: &DocumentSpec, caller: &mut dyn Caller) -> Result<Reply, Failure> {
    let mut options = spec.options.drawing()?;
    if let Some(flag) = caller.cancellation() {
        if flag.load(Ordering::Relaxed) {
            return Err(Error::Cancelled.into());
        }
        options = options.cancel(flag);
    }
    let opened = spec.open(caller)?;
    let document = &opened.document;
    let view = spec.view(document);
    let Frame { transform, origin, width, height } =
        Frame::new(view.size, &spec.options.fit_to, &spec.options.crop)?;
    let most = spec.options.limits()?.drawing.output_pixels;
    if u64::from(width) * u64::from(height) > most {
        return Err(Error::limit("output_pixels", most).into());
    }
    let options = options.transform(transform * document.transform(view)).origin(origin.0, origin.1);
    output_drawing(caller, document.scene(), Pixels { width, height }, &options)?;
    Ok(opened.describe(Size::new(width.into(), height.into())))
}

pub fn output_drawing(
    caller: &mut dyn Caller,
    scene: &Scene,
    pixels: Pixels,
    options: &RenderOptions,
) -> Result<(), Failure> {
    let mut renderer = RENDERER.take().unwrap_or_default();
    caller.output(pixels.bytes(), &mut |_, output| {
        let target = Target::new(output, pixels.width, pixels.height, Format::StraightRgba8)?;
        Ok(renderer.draw(scene, target, options)?)
    })?;
    RENDERER.set((pixels.count() <= MOST_PIXELS_FOR_REUSE).then_some(renderer));
    Ok(())
}

/// The size of the picture that is the first input.
#[derive(Deserialize, Clone, Copy)]
pub struct Pixels {
    pub width: u32,
    pub height: u32,
}

impl Pixels {
    fn count(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    fn bytes(self) -> usize {
        usize::try_from(self.count()).unwrap_or(usize::MAX).saturating_mul(4)
    }
}

#[derive(Deserialize)]
pub struct Encoding {
    pixels: Pixels,
    format: String,
    quality: Option<u8>,
    compression: Option<String>,
    threads: usize,
}

pub fn encode(encoding: &Encoding, caller: &mut dyn Caller) -> Result<Reply, Failure> {
    let format = match encoding.format.as_str() {
        "jpeg" => FileFormat::Jpeg,
        "webp" => FileFormat::WebP,
        _ => FileFormat::Png,
    };
    let compression = match encoding.compression.as_deref() {
        Some("none") => Compression::None,
        Some("balanced") => Compression::Balanced,
        Some("best") => Compression::Best,
        _ => Compression::Fast,
    };
    let file = FileOptions::new().format(format).compression(compression);
    let file = encoding.quality.into_iter().fold(file, FileOptions::quality);
    let Pixels { width, height } = encoding.pixels;
    let bytes = file.encode_straight(&caller.input(0), width, height, encoding.threads)?;
    output_copy(caller, &bytes)
}

pub fn premultiply(pixels: &Pixels, caller: &mut dyn Caller) -> Result<Reply, Failure> {
    caller.output(pixels.bytes(), &mut |caller, output| {
        let input = caller.input(0);
        for (output, &[red, green, blue, alpha]) in
            output.as_chunks_mut().0.iter_mut().zip(input.as_chunks().0)
        {
            let scaled = |level: u8| ((u16::from(level) * u16::from(alpha) + 127) / 255) as u8;
            *output = [scaled(red), scaled(green), scaled(blue), alpha];
        }
        Ok(())
    })?;
    Ok(Reply::Done {})
}
