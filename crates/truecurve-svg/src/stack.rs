//! Room on the stack for deep documents, on whatever thread the caller uses.
//!
//! Each recursion that a document can drive passes through [`descend`], which measures how much of the stack
//! the recursion has taken. Past an allowance, it goes on in a thread with a large stack of its own.

use std::cell::Cell;

/// What is taken of a caller's stack: a quarter of the 2 MiB that Rust gives a thread.
const CALLERS_ALLOWANCE: usize = 512 << 10;
const OWN_ALLOWANCE: usize = 14 << 20;
/// Room for the work between one call of [`descend`] and the next.
const HEADROOM: usize = 2 << 20;

/// The stretch of this thread's stack that the recursion may use.
#[derive(Clone, Copy)]
struct Room {
    start: usize,
    allowance: usize,
}

thread_local! {
    static ROOM: Cell<Option<Room>> = const { Cell::new(None) };
}

#[inline(always)]
fn stack_position() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

/// Whether the next [`descend`] starts a thread.
pub(crate) fn is_low() -> bool {
    ROOM.get().is_some_and(|room| room.start.abs_diff(stack_position()) > room.allowance)
}

/// Runs one level of a recursion. It fails only if the stack is used up and no thread can be started.
pub(crate) fn descend<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    let mut work = Some(work);
    let mut result = None;
    run(&mut || result = work.take().map(|work| work()))?;
    result.ok_or_else(|| std::io::Error::other("the work did not run"))
}

fn run(work: &mut (dyn FnMut() + Send)) -> std::io::Result<()> {
    match ROOM.get() {
        None => with_allowance(CALLERS_ALLOWANCE, work),
        Some(_) if !is_low() => work(),
        Some(_) => return run_on_new_stack(work),
    }
    Ok(())
}

fn with_allowance(allowance: usize, work: &mut (dyn FnMut() + Send)) {
    /// Forgets the room after a panic too.
    struct Leave;
    impl Drop for Leave {
        fn drop(&mut self) {
            ROOM.set(None);
        }
    }
    ROOM.set(Some(Room { start: stack_position(), allowance }));
    let _leave = Leave;
    work();
}

#[cold]
fn run_on_new_stack(work: &mut (dyn FnMut() + Send)) -> std::io::Result<()> {
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(OWN_ALLOWANCE + HEADROOM);
        let thread =
            builder.spawn_scoped(scope, || with_allowance(OWN_ALLOWANCE, work)).map_err(|error| {
                std::io::Error::other(format!("the document is nested too deep for this stack: {error}"))
            })?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        Ok(())
    })
}
