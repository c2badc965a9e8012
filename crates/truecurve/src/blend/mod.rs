//! Puts colours onto a tile of pixels.
//!
//! A tile is premultiplied f32, so a thousand translucent shapes round no more than one does, and 8-bit,
//! 16-bit and float targets all come from the same pixels.

mod colors;
pub(crate) mod coverage;
mod merge;
mod modes;
mod surface;

pub(crate) use colors::{Colors, from_columns, over, premultiplied, splat, to_columns};
pub(crate) use merge::{MaskKind, Merge, erases_where_empty};
pub(crate) use surface::Surface;
