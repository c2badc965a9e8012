//! The Rust half of the npm package: a native addon for Node, and a WebAssembly module.

#[cfg(feature = "addon")]
pub mod addon;
