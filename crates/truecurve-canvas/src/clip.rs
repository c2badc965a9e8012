//! The clipping region.

use crate::path::Path;
use std::rc::Rc;
use truecurve::kurbo::PathEl;
use truecurve::{Fill, Rect, Scene};

/// What all of some shapes cover, in pixels. Clones share the shapes.
#[derive(Debug, Clone, Default)]
pub(crate) struct Clips(Option<Rc<Region>>);

#[derive(Debug)]
struct Region {
    shapes: Vec<Rc<Clip>>,
    bounds: Rect,
}

#[derive(Debug, PartialEq)]
enum Clip {
    Rect(Rect),
    Path(Vec<PathEl>, Fill),
}

impl Clips {
    pub fn add(&mut self, path: &Path, rule: Fill) {
        let mut shapes = self.shapes().to_vec();
        let clip = match (path.as_rect(), shapes.last().map(Rc::as_ref)) {
            // Programs that clip at each frame and never restore must not pile up shapes.
            (Some(rect), Some(&Clip::Rect(last))) => {
                shapes.pop();
                Clip::Rect(rect.intersect(last))
            }
            (Some(rect), _) => Clip::Rect(rect),
            (None, _) => Clip::Path(path.elements().to_vec(), rule),
        };
        if !shapes.iter().any(|shape| **shape == clip) {
            shapes.push(Rc::new(clip));
        }
        self.0 = Some(Rc::new(Region { shapes, bounds: self.bound(path.bounds()) }));
    }

    /// A box around the part of `area` that shows.
    pub fn bound(&self, area: Rect) -> Rect {
        self.0.as_ref().map_or(area, |region| area.intersect(region.bounds))
    }

    /// Whether all of `area` is known to show.
    pub fn spare(&self, area: Rect) -> bool {
        self.shapes().iter().all(|shape| matches!(**shape, Clip::Rect(rect) if rect.contains_rect(area)))
    }

    /// Changes these, which are open in `scene`, to `wanted`. Returns the number of segments recorded.
    #[inline]
    pub fn change_to(&mut self, wanted: &Self, scene: &mut Scene) -> usize {
        if self.0.as_ref().map(Rc::as_ptr) == wanted.0.as_ref().map(Rc::as_ptr) {
            return 0;
        }
        let kept = self.shapes().iter().zip(wanted.shapes()).take_while(|(a, b)| Rc::ptr_eq(a, b) || a == b);
        let kept = kept.count();
        self.shapes()[kept..].iter().for_each(|_| scene.pop());
        scene.set_transform(truecurve::Affine::IDENTITY);
        let segments = wanted.shapes()[kept..].iter().map(|shape| shape.open(scene)).sum();
        self.clone_from(wanted);
        segments
    }

    fn shapes(&self) -> &[Rc<Clip>] {
        self.0.as_ref().map_or(&[], |region| &region.shapes)
    }
}

impl Clip {
    /// Returns its number of segments.
    fn open(&self, scene: &mut Scene) -> usize {
        match self {
            Self::Rect(rect) => {
                scene.push_clip(rect, Fill::NonZero);
                4
            }
            Self::Path(elements, rule) => {
                scene.push_clip(&&elements[..], *rule);
                elements.len()
            }
        }
    }
}
