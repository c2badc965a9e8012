//! The 2D context of the HTML canvas. It is what `truecurve/canvas` in the npm package runs on, and is not a
//! public API.
//!
//! JavaScript converts arguments, throws the standard's exceptions, and writes each call on a [`Tape`]. A
//! [`Context`] plays the tape: it keeps the state and the path, and records drawings in a scene. The scene is
//! drawn when its pixels are needed, or when it has grown large.

mod clip;
mod color;
mod context;
mod drawing;
mod error;
mod ink;
mod keywords;
mod memo;
mod path;
mod picture;
mod state;
mod surface;
mod tape;
mod text;
mod transform;

pub use color::{convert_pixels, is_color};
pub use context::{Attribute, Context, Value};
pub use error::Error;
pub use picture::Picture;
pub use surface::{ImageData, PixelRect, Snapshot};
pub use tape::{Call, Tape, path_calls};
pub use text::{TextMetrics, registry};
