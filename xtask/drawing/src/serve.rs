//! Every renderer runs in a process of its own, so that each is built as suits it, is timed by the same loop,
//! and can be stopped if it hangs. The process reads a [`Job`] and a [`Drawing`] and says whether it is
//! ready, then answers each [`Request`] with a [`Reply`]. Each of these is a line of JSON.

use crate::Drawing;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub renderer: String,
    pub settings: Settings,
    /// Whether the renderer and its target are made anew for each frame, inside the time.
    pub from_scratch: bool,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Settings {
    /// In the renderer's own terms.
    pub threads: u16,
    pub avx2_only: bool,
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Draw frames for this many seconds, and at least one.
    Time(f64),
    /// Draw a frame and write it to this file as premultiplied RGBA.
    Pixels(PathBuf),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Done,
    /// The renderer has no way to draw something in the drawing.
    Unable,
    /// The seconds that the quickest frame took.
    Best(f64),
}

/// A renderer that has been given a drawing.
pub trait Painter {
    /// Clears the target and draws. Only paths and allocations are kept from the frame before.
    fn draw(&mut self);

    /// The last frame, as premultiplied RGBA.
    fn pixels(&mut self) -> Vec<u8>;
}

/// Answers requests until standard input ends. `painter` gives `None` for a drawing that is beyond it.
pub fn serve(painter: for<'a> fn(&Job, &'a Drawing) -> Option<Box<dyn Painter + 'a>>) -> io::Result<()> {
    let (Some(job), Some(parsed)) = (receive::<Job>()?, receive::<Drawing>()?) else { return Ok(()) };
    // Parsing scatters the paths over the heap. A copy lies in order, as the peers' own copies do.
    let drawing = parsed.clone();
    let Some(mut kept) = painter(&job, &drawing) else { return send(&Reply::Unable) };
    send(&Reply::Done)?;
    while let Some(request) = receive()? {
        send(&match request {
            Request::Time(seconds) if job.from_scratch => Reply::Best(best_frame(seconds, || {
                painter(&job, &drawing).expect("it has taken this drawing before").draw();
            })),
            Request::Time(seconds) => Reply::Best(best_frame(seconds, || kept.draw())),
            Request::Pixels(file) => {
                kept.draw();
                std::fs::write(file, kept.pixels())?;
                Reply::Done
            }
        })?;
    }
    Ok(())
}

/// The seconds that the quickest call of `frame` takes, of those that start within `seconds`.
pub fn best_frame(seconds: f64, mut frame: impl FnMut()) -> f64 {
    let (start, mut best) = (Instant::now(), f64::INFINITY);
    while best.is_infinite() || start.elapsed().as_secs_f64() < seconds {
        let before = Instant::now();
        frame();
        best = best.min(before.elapsed().as_secs_f64());
    }
    best
}

fn receive<T: DeserializeOwned>() -> io::Result<Option<T>> {
    io::stdin().lines().next().map(|line| Ok(serde_json::from_str(&line?)?)).transpose()
}

fn send(reply: &Reply) -> io::Result<()> {
    writeln!(io::stdout(), "{}", serde_json::to_string(reply)?)
}
