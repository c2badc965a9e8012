//! Tells a scene of very many small shapes, whose edges take several times the memory of the scene itself.

use crate::Scene;
use crate::scene::Op;
use crate::scene::path::map_box;
use kurbo::Affine;

/// The slabs that a crowd is drawn in. Each passes over the whole scene, so the number does not grow with it.
pub(super) const SLABS: usize = 16;
/// The edges of fewer shapes take under 40 MB.
const LEAST_SHAPES: usize = 50_000;
const SAMPLES: usize = 64;
/// A shape is small if so many fit the height of a slab. Few of those are in two slabs, and worked out twice.
const SHAPES_TO_A_SLAB: f64 = 4.;
/// A crowd is looked for inside scenes that hold little else, such as a page, down to this depth.
const WRAPPERS: u32 = 4;
const MOST_IN_A_WRAPPER: usize = 8;

/// `height` is that of the picture.
pub(super) fn is_crowd(scene: &Scene, transform: Affine, height: u32) -> bool {
    holds_crowd(scene, transform, f64::from(height) / (SLABS as f64 * SHAPES_TO_A_SLAB), WRAPPERS)
}

fn holds_crowd(scene: &Scene, transform: Affine, tallest: f64, wrappers: u32) -> bool {
    if scene.ops.len() <= MOST_IN_A_WRAPPER && wrappers > 0 {
        return scene.ops.iter().any(|op| match op {
            Op::Append(inner, placed) => {
                holds_crowd(inner, transform * scene.transforms[*placed], tallest, wrappers - 1)
            }
            _ => false,
        });
    }
    let is_tall = |op: &Op| match op {
        Op::Draw(area, ..) => {
            map_box(transform * scene.transforms[area.transform], area.bounds).height() > tallest
        }
        _ => false,
    };
    scene.ops.len() >= LEAST_SHAPES
        && !scene.ops.iter().skip(1).step_by(scene.ops.len() / SAMPLES).any(is_tall)
}
