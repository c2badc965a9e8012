//! Ends a run at `--timeout`, wherever it is waiting.
//!
//! Drawing watches the deadline itself, and so does reading on Linux. A sleeping thread covers the rest: the
//! parser, an encoder, and an output that no one reads. If it cannot be started, the run goes on without it.

use crate::console::Failure;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// How long the run is given to notice its own deadline, before the process is ended.
const GRACE: Duration = Duration::from_millis(250);
const STACK_BYTES: usize = 1 << 17;

/// Whether the run is to be left to finish. It stays locked while the process is being ended.
static IS_SPARED: Mutex<bool> = Mutex::new(false);

/// Ends the process with `failure` soon after `timeout`.
pub fn end_process_after(timeout: Duration, failure: Failure) {
    let watch = move || {
        std::thread::sleep(timeout + GRACE);
        let is_spared = IS_SPARED.lock().unwrap_or_else(PoisonError::into_inner);
        if !*is_spared {
            failure.report();
            std::process::exit(1);
        }
    };
    _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(watch);
}

/// Lets the run finish, as ending it while a file is being overwritten would damage that.
pub fn spare_process() {
    *IS_SPARED.lock().unwrap_or_else(PoisonError::into_inner) = true;
}

/// A file or a stream, whose reads fail with [`io::ErrorKind::TimedOut`] after a deadline.
pub struct TimedReader {
    /// `None` is standard input.
    file: Option<File>,
    deadline: Option<Instant>,
}

impl TimedReader {
    /// With no path, it reads standard input.
    pub fn open(path: Option<&Path>, deadline: Option<Instant>) -> io::Result<Self> {
        let mut options = File::options();
        // Opening a named pipe would wait for a writer.
        #[cfg(target_os = "linux")]
        if deadline.is_some() {
            use std::os::unix::fs::OpenOptionsExt;
            options.custom_flags(rustix::fs::OFlags::NONBLOCK.bits() as i32);
        }
        Ok(Self { file: path.map(|path| options.read(true).open(path)).transpose()?, deadline })
    }

    /// The bytes that there are to read, where that is known, or else 0.
    pub fn length(&self) -> io::Result<u64> {
        self.file.as_ref().map_or(Ok(0), |file| Ok(file.metadata()?.len()))
    }

    #[cfg(target_os = "linux")]
    fn read_before(&mut self, deadline: Instant, buffer: &mut [u8]) -> io::Result<usize> {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        use std::os::fd::AsFd;
        // Not through `Stdin`, as `poll` would not see what is in its buffer.
        let stdin = io::stdin();
        let source = self.file.as_ref().map_or(stdin.as_fd(), File::as_fd);
        let left = deadline.checked_duration_since(Instant::now()).ok_or(io::ErrorKind::TimedOut)?;
        let left = Timespec::try_from(left).map_err(io::Error::other)?;
        match poll(&mut [PollFd::new(&source, PollFlags::IN)], Some(&left))? {
            0 => Err(io::ErrorKind::TimedOut.into()),
            _ => Ok(rustix::io::read(source, buffer)?),
        }
    }
}

impl Read for TimedReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match (self.deadline, &mut self.file) {
            #[cfg(target_os = "linux")]
            (Some(deadline), _) => self.read_before(deadline, buffer),
            (_, Some(file)) => file.read(buffer),
            (_, None) => io::stdin().read(buffer),
        }
    }
}
