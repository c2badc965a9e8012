//! What the native addon exports for SVG.

use napi_derive::napi;

/// The version of the crates that the addon was built from.
#[napi]
pub fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}
