//! Shares a list of jobs between threads.

use crate::Error;
use std::sync::{Mutex, PoisonError};

/// How many threads to use, given the most that the caller wants (0 for no limit).
pub(super) fn thread_count(most: usize) -> usize {
    #[cfg(feature = "threads")]
    if most != 1 {
        let available = rayon::current_num_threads();
        return if most == 0 { available } else { most.min(available) };
    }
    let _ = most;
    1
}

/// Runs every job, on as many threads as there are `workers`, one of them the caller's. After a failure
/// no job is started, and the error is that of the earliest job that failed.
pub(super) fn share<W: Send, J: Send>(
    workers: &mut [W],
    jobs: impl ExactSizeIterator<Item = J> + Send,
    run: impl Fn(&mut W, J) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    let helpers = workers.len().min(jobs.len()).saturating_sub(1);
    let queue = Mutex::new((jobs.enumerate(), None::<(usize, Error)>));
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let next = || {
        let (jobs, failure) = &mut *lock();
        if failure.is_none() { jobs.next() } else { None }
    };
    let work = |worker: &mut W| {
        while let Some((index, job)) = next() {
            if let Err(error) = run(worker, job) {
                let failure = &mut lock().1;
                if failure.as_ref().is_none_or(|(earliest, _)| index < *earliest) {
                    *failure = Some((index, error));
                }
            }
        }
    };
    match workers {
        #[cfg(feature = "threads")]
        [own, others @ ..] if helpers > 0 => rayon::in_place_scope(|scope| {
            for worker in &mut others[..helpers] {
                scope.spawn(|_| work(worker));
            }
            work(own);
        }),
        _ => workers.iter_mut().take(helpers + 1).for_each(work),
    }
    lock().1.take().map_or(Ok(()), |(_, error)| Err(error))
}
