//! Runs long work without the GIL, and stops it on Ctrl-C.
//!
//! Python acts on a signal only when its main thread asks it to. So the work goes to a thread of its own, and the
//! caller waits and asks. That thread also has a large stack, however small the caller's is.

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

const STACK_BYTES: usize = 8 << 20;
const TIME_BETWEEN_CHECKS: Duration = Duration::from_millis(20);
/// Drawing stops well within this. Parsing cannot be stopped, and is left to end by itself.
const TIME_TO_STOP: Duration = Duration::from_millis(250);

/// `work` is given a flag, which is set when a signal's handler raises an exception.
pub fn interruptible<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Arc<AtomicBool>) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let cancel = Arc::new(AtomicBool::new(false));
    let (sender, mut receiver) = mpsc::channel();
    let flag = cancel.clone();
    start(py, Box::new(move || _ = sender.send(work(flag))));
    let mut wait = |time| {
        // A receiver can be lent to another thread only as a unique borrow.
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(time))
    };
    loop {
        match wait(TIME_BETWEEN_CHECKS) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("stopped by a bug in truecurve; see standard error"));
            }
            Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| {
                cancel.store(true, Ordering::Relaxed);
                _ = wait(TIME_TO_STOP);
            })?,
        }
    }
}

/// Whether this thread is known to have a large stack. If so, brief work is better done on it, as starting a thread
/// takes as long as drawing an icon.
pub fn is_main_thread(py: Python<'_>) -> PyResult<bool> {
    static THREADING: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let threading = THREADING.get_or_try_init(py, || py.import("threading").map(Bound::unbind))?.bind(py);
    Ok(threading.call_method0("current_thread")?.is(threading.call_method0("main_thread")?))
}

/// Where the system will start no thread, the job is done on this one.
fn start(py: Python<'_>, job: Box<dyn FnOnce() + Send>) {
    let job = Arc::new(Mutex::new(Some(job)));
    let run = move || {
        if let Some(job) = job.lock().ok().and_then(|mut job| job.take()) {
            job();
        }
    };
    if std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run.clone()).is_err() {
        py.detach(run);
    }
}
