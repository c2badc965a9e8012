//! The transforms of a scene. A run of shapes that were recorded under one transform shares it.

use kurbo::Affine;
use std::ops::Index;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct TransformId(u32);

#[derive(Debug, Clone, Default)]
pub(crate) struct Transforms(Vec<Affine>);

impl Transforms {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn add(&mut self, transform: Affine) -> TransformId {
        if self.0.last() != Some(&transform) {
            self.0.push(transform);
        }
        TransformId(self.0.len() as u32 - 1)
    }
}

impl Index<TransformId> for Transforms {
    type Output = Affine;

    #[inline]
    fn index(&self, id: TransformId) -> &Affine {
        &self.0[id.0 as usize]
    }
}
