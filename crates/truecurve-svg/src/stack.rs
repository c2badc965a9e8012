//! Room on the stack for deep documents, on whatever thread the caller uses.

/// Above the most that one level of nesting takes, in the parser or here, in an unoptimised build.
const BYTES_PER_LEVEL: usize = 24 << 10;
/// Any thread has room for this many.
const SHALLOW: u64 = 24;

/// Runs work that recurses `levels` deep.
pub(crate) fn with_room<T>(levels: u64, work: impl FnOnce() -> T) -> T {
    if levels <= SHALLOW {
        return work();
    }
    let bytes = (levels as usize + SHALLOW as usize) * BYTES_PER_LEVEL;
    stacker::maybe_grow(bytes, bytes, work)
}

/// Runs one level of a recursion whose full depth is not known.
pub(crate) fn descend<T>(level: u64, work: impl FnOnce() -> T) -> T {
    if level <= SHALLOW { work() } else { stacker::maybe_grow(512 << 10, 4 << 20, work) }
}

/// Runs work that draws a scene from inside the drawing of another.
pub(crate) fn reenter<T>(work: impl FnOnce() -> T) -> T {
    descend(u64::MAX, work)
}
