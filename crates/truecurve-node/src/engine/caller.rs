//! How byte arrays pass between JavaScript and the engine.

use super::failure::Failure;
use super::reply::Reply;
use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Where a request's byte arrays come from, and where the answer's goes.
pub trait Caller {
    fn input(&self, index: usize) -> Cow<'_, [u8]>;

    /// Makes the answer's array, and has `fill` write all of it.
    fn output(&mut self, length: usize, fill: Fill<'_>) -> Result<(), Failure>;

    /// A flag that another thread sets to stop the work.
    fn cancellation(&self) -> Option<Arc<AtomicBool>> {
        None
    }
}

pub type Fill<'a> = &'a mut dyn FnMut(&dyn Caller, &mut [u8]) -> Result<(), Failure>;

/// Zeroed bytes, or an error where there is no room for them.
pub fn allocate(length: usize) -> Result<Vec<u8>, Failure> {
    // `vec!` gets memory that is zero already, but aborts if there is none. So the room is tried first.
    let mut trial = Vec::<u8>::new();
    trial.try_reserve_exact(length).map_err(|_| Failure::out_of_memory(length))?;
    drop(std::hint::black_box(trial));
    Ok(vec![0; length])
}

pub fn output_copy(caller: &mut dyn Caller, bytes: &[u8]) -> Result<Reply, Failure> {
    caller.output(bytes.len(), &mut |_, output| {
        output.copy_from_slice(bytes);
        Ok(())
    })?;
    Ok(Reply::Done {})
}
