//! Draws a scene into an array, the bytes of a file, or a file.

use crate::arrays::color;
use crate::errors::{from_drawing, from_io, invalid};
use crate::interrupt::{interruptible, is_main_thread};
use crate::names::Named;
use crate::scene::Scene;
use crate::settings::limits;
use crate::spare::with_renderer;
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};
use truecurve::{Affine, FileOptions, Format, RenderOptions, Renderer, Target};

/// A picture this small is first tried on the caller's thread, for so long that Ctrl-C need not be looked for.
const LONGEST_ICON_SIDE: u32 = 128;
const ICON_TIME: Duration = Duration::from_millis(100);

/// `truecurve._view.Job`: what to draw, and how.
#[derive(FromPyObject)]
pub struct Job<'py> {
    scene: PyRef<'py, Scene>,
    transform: [f64; 6],
    origin: (i32, i32),
    width: u32,
    height: u32,
    background: Option<[f64; 4]>,
    edges: String,
    dither: bool,
    threads: usize,
    timeout: Option<f64>,
    #[pyo3(from_py_with = limits)]
    limits: truecurve_svg::Limits,
}

impl Job<'_> {
    fn options(&self) -> PyResult<RenderOptions> {
        let options = RenderOptions::new()
            .transform(Affine::new(self.transform))
            .origin(self.origin.0, self.origin.1)
            .edges(Named::named("edges", &self.edges)?)
            .dither(self.dither)
            .threads(self.threads)
            .limits(self.limits.drawing);
        let options = self.background.map(color).into_iter().fold(options, RenderOptions::background);
        // A time that is too far off for the clock never comes.
        let deadline = |seconds| Instant::now().checked_add(Duration::try_from_secs_f64(seconds).ok()?);
        Ok(self.timeout.and_then(deadline).into_iter().fold(options, RenderOptions::deadline))
    }
}

/// `truecurve._view.Encoding`.
#[derive(FromPyObject)]
pub struct Encoding {
    format: String,
    quality: Option<u8>,
    compression: String,
    dpi: Option<f64>,
}

impl Encoding {
    pub fn options(&self) -> PyResult<FileOptions<'static>> {
        let file = FileOptions::new()
            .format(Named::named("format", &self.format)?)
            .compression(Named::named("compression", &self.compression)?);
        let file = self.quality.into_iter().fold(file, FileOptions::quality);
        Ok(self.dpi.into_iter().fold(file, FileOptions::dpi))
    }
}

#[pyfunction]
pub fn encode(py: Python<'_>, job: Job<'_>, encoding: Encoding) -> PyResult<Vec<u8>> {
    let scene = job.scene.0.clone();
    let options = job.options()?;
    let file = encoding.options()?;
    let Job { width, height, timeout, .. } = job;
    if width.max(height) <= LONGEST_ICON_SIDE && timeout.is_none() && is_main_thread(py)? {
        let options = options.clone().deadline(Instant::now() + ICON_TIME);
        let mut bytes = Vec::new();
        let draw =
            |renderer: &mut Renderer| renderer.write(&scene, width, height, &options, &file, &mut bytes);
        match py.detach(|| with_renderer(draw)) {
            Err(truecurve::Error::DeadlinePassed) => {}
            written => return written.map(|()| bytes).map_err(from_drawing),
        }
    }
    encode_scene(py, scene, (width, height), options, file)
}

pub fn encode_scene(
    py: Python<'_>,
    scene: Arc<truecurve::Scene>,
    (width, height): (u32, u32),
    options: RenderOptions,
    file: FileOptions<'static>,
) -> PyResult<Vec<u8>> {
    interruptible(py, move |cancel| {
        let mut bytes = GrowingBytes::default();
        let written = with_renderer(|renderer| {
            renderer.write(&scene, width, height, &options.cancel(cancel), &file, &mut bytes)
        });
        written.map(|()| bytes.0).map_err(from_drawing)
    })
}

#[pyfunction]
pub fn save(py: Python<'_>, job: Job<'_>, encoding: Encoding, path: PathBuf) -> PyResult<()> {
    let scene = job.scene.0.clone();
    let options = job.options()?;
    let file = encoding.options()?;
    let Job { width, height, .. } = job;
    interruptible(py, move |cancel| {
        let saved = with_renderer(|renderer| {
            renderer.save(&scene, width, height, &options.cancel(cancel), &file, &path)
        });
        saved.map_err(|error| match error {
            truecurve::Error::Io(error) => from_io(&error, Some(&path)),
            error => from_drawing(error),
        })
    })
}

#[pyfunction]
pub fn draw_into(py: Python<'_>, job: Job<'_>, array: PyBuffer<u8>) -> PyResult<()> {
    let scene = job.scene.0.clone();
    let options = job.options()?;
    let Job { width, height, .. } = job;
    Pixels::new(array)?.lend(py, options, move |pixels, options| {
        let target = Target::new(pixels, width, height, Format::StraightRgba8)?;
        with_renderer(|renderer| renderer.draw(&scene, target, options))
    })
}

/// A numpy array of bytes that the package has made to draw in.
pub struct Pixels(Arc<PyBuffer<u8>>);

impl Pixels {
    pub fn new(array: PyBuffer<u8>) -> PyResult<Self> {
        if array.readonly() || !array.is_c_contiguous() || array.len_bytes() == 0 {
            return Err(invalid("the array to draw in must be writable, contiguous and not empty"));
        }
        Ok(Self(array.into()))
    }

    /// Lends the bytes to `draw`, with options that stop it on Ctrl-C.
    #[expect(unsafe_code)]
    pub fn lend<T: Send + 'static>(
        &mut self,
        py: Python<'_>,
        options: RenderOptions,
        draw: impl FnOnce(&mut [u8], &RenderOptions) -> Result<T, truecurve::Error> + Send + 'static,
    ) -> PyResult<T> {
        let array = self.0.clone();
        interruptible(py, move |cancel| {
            // SAFETY: `new` checked that these are the array's bytes and may be written, and holding its buffer
            // keeps them in place. No other Rust code has them. A Python thread that reads a canvas's array during
            // a drawing sees a part of the picture, as it would during any numpy operation.
            let bytes = unsafe { std::slice::from_raw_parts_mut(array.buf_ptr().cast(), array.len_bytes()) };
            draw(bytes, &options.cancel(cancel)).map_err(from_drawing)
        })
    }
}

/// As a `Vec`, but running out of memory is an error and not the end of the interpreter.
#[derive(Default)]
struct GrowingBytes(Vec<u8>);

impl std::io::Write for GrowingBytes {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
