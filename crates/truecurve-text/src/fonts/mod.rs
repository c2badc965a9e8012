//! A collection of fonts, and how one is chosen from it.

mod choose;
mod collection;
mod face;
mod fallback;
mod generic;
mod query;
mod scan;
mod stack;
#[cfg_attr(not(feature = "system-fonts"), path = "system/absent.rs")]
mod system;

pub use collection::Fonts;
pub use face::Face;
pub use generic::Generic;
pub use query::{Descriptors, FontQuery, Slant};
pub(crate) use stack::Choice;
pub use stack::FontStack;
