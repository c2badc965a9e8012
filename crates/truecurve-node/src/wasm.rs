//! The engine as a WebAssembly module. It exports one function, and pulls what it needs from its imports, so
//! JavaScript never manages the module's memory. `js/wasm/backend.cjs` is the other side.
#![allow(unsafe_code, reason = "imports and exports are a foreign interface")]

use crate::engine::{self, Caller, Failure, Fill, Reply};
use std::borrow::Cow;

#[link(wasm_import_module = "caller")]
unsafe extern "C" {
    safe fn input_length(index: usize) -> usize;
    /// Writes `input_length(index)` bytes.
    fn read_input(index: usize, to: *mut u8);
    /// These two copy the bytes before they return.
    safe fn give_output(bytes: *const u8, length: usize);
    safe fn give_reply(json: *const u8, length: usize);
}

/// Answers the request that is the input with this index.
#[unsafe(no_mangle)]
extern "C" fn answer(request_index: usize) {
    // The module traps after a panic, but can say why first.
    std::panic::set_hook(Box::new(|panic| {
        let reply = Reply::from(Failure::internal(&panic.to_string())).to_json();
        give_reply(reply.as_ptr(), reply.len());
    }));
    let reply = engine::answer(&String::from_utf8_lossy(&Imports.input(request_index)), &mut Imports);
    give_reply(reply.as_ptr(), reply.len());
}

struct Imports;

impl Caller for Imports {
    fn input(&self, index: usize) -> Cow<'_, [u8]> {
        let length = input_length(index);
        let mut input = Vec::with_capacity(length);
        // SAFETY: There is room for the bytes, and the import writes them all.
        unsafe {
            read_input(index, input.as_mut_ptr());
            input.set_len(length);
        }
        input.into()
    }

    fn output(&mut self, length: usize, fill: Fill<'_>) -> Result<(), Failure> {
        let mut output = engine::allocate(length)?;
        fill(self, &mut output)?;
        give_output(output.as_ptr(), length);
        Ok(())
    }
}
