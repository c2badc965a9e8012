//! Records a drawing whose paint has a blend mode, as a layer with that drawing alone in it.

use super::{Area, Brush, Deferred, Layer, Op, Paint, Scene, View};
use crate::Error;
use crate::blend::erases_where_empty;
use kurbo::Shape;
use peniko::BlendMode;
use std::sync::Arc;

impl Scene {
    #[cold]
    pub(super) fn draw_blended(&mut self, area: Area, paint: Paint<'_>) -> Result<(), Error> {
        let layer = Op::PushLayer(Layer::new().blend(paint.blend), area.transform);
        if erases_where_empty(paint.blend.compose) {
            // The layer must not act beyond the shape, so the shape clips a layer that is painted all over.
            // Adding the paint checks it.
            self.paints.add(paint)?;
            let all_over = AllOver(paint.blend(BlendMode::default()).into());
            let content = Op::Defer(Arc::new(all_over), None, area.transform);
            self.ops.extend([Op::PushClip(area), layer, content, Op::Pop, Op::Pop]);
        } else {
            self.ops.push(layer);
            self.draw_over(area, paint)?;
            self.ops.push(Op::Pop);
        }
        Ok(())
    }
}

/// Paints all that can be seen.
struct AllOver(Brush);

impl Deferred for AllOver {
    fn record(&self, view: &View<'_>, scene: &mut Scene) -> Result<(), Error> {
        let pixels = view.visible().inflate(1., 1.).to_path(0.);
        scene.set_transform(view.transform());
        scene.fill(&(view.transform().inverse() * pixels), &self.0);
        Ok(())
    }
}
