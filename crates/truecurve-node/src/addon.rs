//! The engine as Node calls it: on the caller's thread, or on one of libuv's.

use crate::engine::{self, Caller, Failure, Fill, Reply};
use napi::bindgen_prelude::{AsyncTask, Buffer, BufferSlice, Function, Uint8Array, Uint8ArraySlice};
use napi::{Env, Task};
use napi_derive::napi;
use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// A number that no other call in the process gives, whatever its thread or its copy of the package.
#[napi]
pub fn svg_next_id() -> f64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed) as f64
}

/// Answers a request. Its bytes go into a buffer from `allocate`, which V8 owns and can free in the middle of a
/// loop. Node frees an addon's own buffers only when the event loop turns.
#[napi]
pub fn svg_call(
    request: String,
    inputs: Vec<Uint8ArraySlice<'_>>,
    allocate: Function<'_, f64, BufferSlice<'_>>,
) -> String {
    answer(&request, &mut Waiting { inputs: &inputs, allocate: &allocate })
}

/// Answers a request on another thread. Nothing may change the inputs until it has.
#[napi]
pub fn svg_call_async(
    request: String,
    inputs: Vec<Uint8Array>,
    cancellation: Option<&SvgCancellation>,
) -> AsyncTask<SvgJob> {
    let is_cancelled = cancellation.map(|cancellation| cancellation.0.clone());
    AsyncTask::new(SvgJob { request, inputs, is_cancelled, output: Vec::new() })
}

/// Stops a call that has been given it.
#[napi]
#[derive(Default)]
pub struct SvgCancellation(Arc<AtomicBool>);

#[napi]
impl SvgCancellation {
    /// One that is not cancelled yet.
    #[napi(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// The call ends soon after this.
    #[napi]
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// A panic is a fault of ours, and must not end the caller's process.
fn answer(request: &str, caller: &mut dyn Caller) -> String {
    catch_unwind(AssertUnwindSafe(|| engine::answer(request, caller))).unwrap_or_else(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let cause = formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        Reply::from(Failure::internal(cause)).to_json()
    })
}

/// JavaScript that waits for the answer.
struct Waiting<'a, 'env> {
    inputs: &'a [Uint8ArraySlice<'env>],
    allocate: &'a Function<'env, f64, BufferSlice<'env>>,
}

impl Caller for Waiting<'_, '_> {
    fn input(&self, index: usize) -> Cow<'_, [u8]> {
        Cow::Borrowed(&self.inputs[index])
    }

    fn output(&mut self, length: usize, fill: Fill<'_>) -> Result<(), Failure> {
        let mut buffer = self.allocate.call(length as f64).map_err(|_| Failure::out_of_memory(length))?;
        fill(self, &mut buffer)
    }
}

/// A request that is answered on another thread.
pub struct SvgJob {
    request: String,
    inputs: Vec<Uint8Array>,
    is_cancelled: Option<Arc<AtomicBool>>,
    output: Vec<u8>,
}

impl Caller for SvgJob {
    fn input(&self, index: usize) -> Cow<'_, [u8]> {
        Cow::Borrowed(&self.inputs[index])
    }

    fn output(&mut self, length: usize, fill: Fill<'_>) -> Result<(), Failure> {
        let mut output = engine::allocate(length)?;
        fill(self, &mut output)?;
        self.output = output;
        Ok(())
    }

    fn cancellation(&self) -> Option<Arc<AtomicBool>> {
        self.is_cancelled.clone()
    }
}

impl Task for SvgJob {
    type Output = String;
    type JsValue = (String, Buffer);

    fn compute(&mut self) -> napi::Result<String> {
        Ok(answer(&std::mem::take(&mut self.request), self))
    }

    fn resolve(&mut self, _: Env, reply: String) -> napi::Result<Self::JsValue> {
        Ok((reply, std::mem::take(&mut self.output).into()))
    }
}
