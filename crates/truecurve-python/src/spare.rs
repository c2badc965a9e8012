//! Keeps a renderer between drawings, as its allocations are a good part of the time of a small one.

use std::sync::Mutex;
use std::time::{Duration, Instant};
use truecurve::Renderer;

/// A drawing that took longer may have allocated much, and gains little.
const LONGEST_KEPT: Duration = Duration::from_millis(100);

/// It is never waited for, since a forked child may find it locked for good.
static SPARE: Mutex<Option<Renderer>> = Mutex::new(None);

pub fn with_renderer<T>(draw: impl FnOnce(&mut Renderer) -> T) -> T {
    let mut renderer = SPARE.try_lock().ok().and_then(|mut spare| spare.take()).unwrap_or_default();
    let started = Instant::now();
    let result = draw(&mut renderer);
    if started.elapsed() < LONGEST_KEPT
        && let Ok(mut spare) = SPARE.try_lock()
    {
        *spare = Some(renderer);
    }
    result
}
