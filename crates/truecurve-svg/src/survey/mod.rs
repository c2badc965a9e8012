//! What the painter takes down of a document for [`crate::resvg_js`], besides its picture.

pub(crate) mod boxes;
pub(crate) mod lettering;
