//! The effects of a [`Layer`](crate::Layer), as a graph.

use super::{Graph, Space};
use crate::Scene;
use crate::scene::layer::Effect;
use std::sync::Arc;

impl Scene {
    /// Draws `content` as it is, through effects whose lengths are under the current transform.
    pub(crate) fn append_through(&mut self, content: Scene, effects: &[Effect]) {
        let to_user = self.transform().inverse();
        if !to_user.is_finite() {
            return;
        }
        let mut graph = Graph::default();
        let mut value = graph.scene(Arc::new(content), to_user);
        for effect in effects {
            value = match *effect {
                Effect::Blur(deviation) => graph.blur(value, deviation, Space::Srgb),
                Effect::Shadow { offset, deviation, color } => {
                    graph.drop_shadow(value, offset, (deviation, deviation).into(), color, Space::Srgb)
                }
                Effect::Matrix(ref matrix) => graph.matrix(value, matrix, Space::Srgb),
            };
        }
        graph.draw(value, self);
    }
}
