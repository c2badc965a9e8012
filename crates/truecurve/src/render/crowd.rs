//! Tells a scene of very many small shapes, whose edges take more memory than the scene itself.
//!
//! Such a crowd is drawn in several slabs, each of which holds only its own edges.

use super::picture::Picture;
use crate::Scene;
use crate::scene::Op;
use crate::scene::path::map_box;
use crate::simd::ROWS;
use kurbo::Affine;

/// The slabs that a crowd is drawn in. Each passes over the whole scene, so the number does not grow with it.
const SLABS: usize = 16;
/// A slab has a band for each of a few threads.
const LEAST_ROWS: usize = 4 * ROWS;
/// A shape's edges take about 400 bytes. A streamed picture holds little else, so fewer are worth the passes.
const LEAST_SHAPES_STREAMED: usize = 50_000;
const LEAST_SHAPES: usize = 250_000;
const SAMPLES: usize = 64;
/// A shape is small if so many fit the height of a slab. Few of those are in two slabs, and worked out twice.
const SHAPES_TO_A_SLAB: f64 = 4.;
/// A crowd is looked for inside scenes that hold little else, such as a page, down to this depth.
const WRAPPERS: u32 = 4;
const MOST_IN_A_WRAPPER: usize = 8;

/// What it takes to be a crowd.
struct Crowd {
    least_shapes: usize,
    /// In pixels.
    tallest_shape: f64,
}

/// The rows of a slab, if the picture is of a crowd.
pub(super) fn slab_rows(picture: &Picture<'_>) -> Option<usize> {
    let rows = (picture.height as usize).div_ceil(SLABS).max(LEAST_ROWS);
    let crowd = Crowd {
        least_shapes: if picture.is_streamed { LEAST_SHAPES_STREAMED } else { LEAST_SHAPES },
        tallest_shape: rows as f64 / SHAPES_TO_A_SLAB,
    };
    crowd.is_in(picture.scene, picture.options.transform, WRAPPERS).then_some(rows)
}

impl Crowd {
    fn is_in(&self, scene: &Scene, transform: Affine, wrappers: u32) -> bool {
        if scene.ops.len() <= MOST_IN_A_WRAPPER && wrappers > 0 {
            return scene.ops.iter().any(|op| match op {
                Op::Append(inner, own) => self.is_in(inner, transform * scene.transforms[*own], wrappers - 1),
                _ => false,
            });
        }
        let is_tall = |op: &Op| match op {
            Op::Draw(area, _) => {
                map_box(transform * scene.transforms[area.transform], area.bounds).height()
                    > self.tallest_shape
            }
            _ => false,
        };
        // The first is often a background.
        scene.ops.len() >= self.least_shapes
            && !scene.ops.iter().skip(1).step_by(scene.ops.len() / SAMPLES).any(is_tall)
    }
}
