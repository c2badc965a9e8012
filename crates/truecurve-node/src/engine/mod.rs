//! What the addon and the WebAssembly module share: they answer the same requests.
//!
//! A request is JSON, with byte arrays beside it, and says all that its answer depends on. JavaScript holds no
//! handle to anything here, so nothing waits for a finalizer, and a module that has trapped can be replaced by a
//! new one. The last few documents and fonts are kept, so that they are not read again for each request.

#[cfg(target_family = "wasm")]
mod conical;
mod documents;
mod fonts;
mod frame;
mod options;
mod picture;
mod recent;
mod reply;

use documents::DocumentSpec;
use fonts::FontSpec;
pub use reply::{Failure, Reply};
use serde::Deserialize;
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

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Request {
    LoadFonts(FontSpec),
    Open(DocumentSpec),
    Close(u64),
    Boxes(DocumentSpec),
    Markup(DocumentSpec),
    Draw(DocumentSpec),
    /// The one input is an image file that a document is to show.
    CheckImage,
    Encode(picture::Encoding),
    Premultiply(picture::Pixels),
    #[cfg(target_family = "wasm")]
    Conical(conical::Conical),
}

/// Returns a [`Reply`] as JSON.
pub fn answer(request: &str, caller: &mut dyn Caller) -> String {
    let request = serde_json::from_str(request).map_err(|error| Failure::internal(&error.to_string()));
    let reply = request.and_then(|request| match request {
        Request::LoadFonts(spec) => Ok(fonts::load(&spec, caller)?.describe()),
        Request::Open(spec) => documents::describe(&spec, caller),
        Request::Close(id) => Ok(documents::close(id)),
        Request::Boxes(spec) => documents::boxes(&spec, caller),
        Request::Markup(spec) => documents::markup(&spec, caller),
        Request::Draw(spec) => picture::draw(&spec, caller),
        Request::CheckImage => documents::check_image(&caller.input(0)),
        Request::Encode(encoding) => picture::encode(&encoding, caller),
        Request::Premultiply(pixels) => picture::premultiply(&pixels, caller),
        #[cfg(target_family = "wasm")]
        Request::Conical(conical) => conical::draw(&conical, caller),
    });
    reply.unwrap_or_else(Reply::from).to_json()
}

/// Zeroed bytes, or an error where there is no room for them.
pub fn allocate(length: usize) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length).map_err(|_| Failure::out_of_memory(length))?;
    bytes.resize(length, 0);
    Ok(bytes)
}

fn output_copy(caller: &mut dyn Caller, bytes: &[u8]) -> Result<Reply, Failure> {
    caller.output(bytes.len(), &mut |_, output| {
        output.copy_from_slice(bytes);
        Ok(())
    })?;
    Ok(Reply::Done {})
}
