//! The Rust half of the npm package: a native addon for Node, and a WebAssembly module.

#[cfg(feature = "addon")]
pub mod addon;
#[cfg(feature = "addon")]
pub mod canvas;
#[cfg(feature = "engine")]
mod engine;
#[cfg(all(feature = "wasm", target_family = "wasm"))]
mod wasm;
