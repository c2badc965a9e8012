//! Converts many files at once, each on one thread.

use crate::console::{Failure, Progress};
use crate::convert::Converter;
use crate::jobs::Job;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use truecurve::Renderer;

/// As much as the main thread has, so that a file converts in a batch if it does alone.
const STACK_BYTES: usize = 8 << 20;

/// A file that fails is named, and the rest go on. `threads` is 0 for one on each core.
pub fn run(converter: &Converter<'_>, jobs: &[Result<Job, String>], threads: usize) -> Result<(), Failure> {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let workers = if threads == 0 { cores() } else { threads }.min(jobs.len());
    let progress = Progress::start(jobs.len() as u64, "files");
    let [next, done, failed] = [0; 3].map(AtomicUsize::new);
    let work = || {
        let mut renderer = Renderer::new();
        while let Some(job) = jobs.get(next.fetch_add(1, Relaxed)) {
            let job = job.as_ref().map_err(|problem| Failure::Input(problem.clone()));
            if let Err(failure) = job.and_then(|job| converter.in_batch(job, &mut renderer)) {
                failure.report();
                failed.fetch_add(1, Relaxed);
            }
            progress.reach(done.fetch_add(1, Relaxed) as u64 + 1);
        }
    };
    thread::scope(|scope| {
        // If the system will start no more threads, those that there are do it all.
        (1..workers)
            .find(|_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).is_err());
        work();
    });
    match failed.into_inner() {
        0 => Ok(()),
        failed => Err(Failure::Input(format!("{failed} of {} files could not be converted", jobs.len()))),
    }
}
