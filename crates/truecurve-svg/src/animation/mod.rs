//! An animated document, as it settles.

use crate::Error;
use crate::css::{Declaration, Sheet};
use crate::resources::Resources;
use crate::style::Style;
use crate::xml::{Node, Tree};

/// What a document's animations leave.
pub(crate) struct Animations;

impl Animations {
    /// Runs before any style is computed. An attribute that is not a property is changed in the tree itself.
    pub fn settle(_tree: &mut Tree, _resources: Resources<'_>) -> Result<Self, Error> {
        Ok(Self)
    }

    /// The values that animations leave an element's properties at, given the style that it has without them.
    /// This is asked of every element, so it is quick to give none.
    pub fn declarations<'a>(
        &'a self,
        _element: Node<'a>,
        _style: &Style,
        _sheet: &'a Sheet,
        _resources: Resources<'_>,
    ) -> Result<Vec<Declaration<'a>>, Error> {
        Ok(Vec::new())
    }
}
