//! From a stranger's bytes to a tree of elements and text.

mod build;
pub(crate) mod decode;
mod diagnose;
mod entities;
pub(crate) mod names;
mod node;
mod tree;

pub(crate) use names::{NameId, Namespace, qualified_name};
pub(crate) use node::{Attribute, Node};
pub(crate) use tree::{NodeId, Tree};
