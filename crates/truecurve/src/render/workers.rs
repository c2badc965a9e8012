//! Shares a list of jobs between threads.

use crate::{Error, RenderOptions};
use std::sync::{Mutex, PoisonError};

/// Waking a thread costs about as much as this many segments.
pub(super) const SEGMENTS_PER_THREAD: u64 = 512;

/// How many threads to use, given the most that the caller wants (0 for no limit).
pub(crate) fn thread_count(most: usize) -> usize {
    #[cfg(feature = "threads")]
    if most != 1 {
        let available = super::pool::cores();
        return if most == 0 { available } else { most.min(available) };
    }
    let _ = most;
    1
}

/// How many threads to use for work that could keep `wanted` busy.
pub(super) fn threads_for(wanted: u64, options: &RenderOptions) -> usize {
    // The cores are not even counted for a small picture.
    if wanted > 1 { (thread_count(options.threads) as u64).min(wanted) as usize } else { 1 }
}

/// The first of a pool of buffers, which grows if it has too few.
pub(super) fn first<T: Default>(pool: &mut Vec<T>, count: usize) -> &mut [T] {
    pool.resize_with(count.max(pool.len()), T::default);
    &mut pool[..count]
}

/// Runs every job, on up to as many threads as there are `workers`, one of them the caller's. After a
/// failure no job is started, and the error is that of the earliest job that failed.
///
/// A job may share jobs of its own. All of them together stay within the outermost call's threads.
pub(crate) fn share<W: Send, J: Send>(
    workers: &mut [W],
    jobs: impl ExactSizeIterator<Item = J> + Send,
    run: impl Fn(&mut W, J) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    let job_count = jobs.len();
    let queue = Mutex::new(Queue { jobs: jobs.enumerate(), failure: None });
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let next = || lock().next();
    let work = |worker: &mut W| {
        while let Some((index, job)) = next() {
            if let Err(error) = run(worker, job) {
                lock().fail(index, error);
            }
        }
    };
    match workers {
        #[cfg(feature = "threads")]
        [own, others @ ..] if !others.is_empty() && job_count > 1 => {
            let wanted =
                super::pool::Wanted { helpers: others.len().min(job_count - 1), with_nested: others.len() };
            let unclaimed = Mutex::new(others.iter_mut());
            let claim = || unclaimed.lock().unwrap_or_else(PoisonError::into_inner).next();
            super::pool::run_together(wanted, &mut || work(own), &|| claim().into_iter().for_each(&work));
        }
        [own, ..] if job_count > 0 => work(own),
        _ => {}
    }
    lock().failure.take().map_or(Ok(()), |(_, error)| Err(error))
}

struct Queue<I> {
    jobs: I,
    /// The earliest job that has failed, by its index.
    failure: Option<(usize, Error)>,
}

impl<I: Iterator> Queue<I> {
    fn next(&mut self) -> Option<I::Item> {
        if self.failure.is_none() { self.jobs.next() } else { None }
    }

    fn fail(&mut self, index: usize, error: Error) {
        if self.failure.as_ref().is_none_or(|(earliest, _)| index < *earliest) {
            self.failure = Some((index, error));
        }
    }
}
