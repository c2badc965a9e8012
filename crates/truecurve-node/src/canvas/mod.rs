//! What the native addon exports for `truecurve/canvas`. Only `js/canvas` calls it.

mod context;
mod encode;
mod fonts;
mod held;
mod picture;
mod values;

pub use context::*;
pub use encode::*;
pub use fonts::*;
pub use picture::*;
pub use values::*;

fn thrown(error: impl ToString) -> napi::Error {
    napi::Error::from_reason(error.to_string())
}
