//! What the addon and the WebAssembly module share: they answer the same requests.
//!
//! A request is JSON, with byte arrays beside it, and says all that its answer depends on. JavaScript holds no
//! handle to anything here, so nothing waits for a finalizer, and a module that has trapped can be replaced by a
//! new one. The last few documents and fonts are kept, so that they are not read again for each request.

mod caller;
#[cfg(target_family = "wasm")]
mod conical;
mod documents;
mod failure;
mod fonts;
mod frame;
mod options;
mod picture;
mod recent;
mod reply;

pub use caller::{Caller, Fill, allocate};
use documents::DocumentSpec;
pub use failure::Failure;
use fonts::FontSpec;
pub use reply::Reply;
use serde::Deserialize;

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
