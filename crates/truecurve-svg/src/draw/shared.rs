//! The content of markers, patterns, masks and clip paths, recorded once for all that use it.

use super::{Mode, Painter, Place};
use crate::Error;
use crate::geometry::Bounds;
use crate::xml::{Node, NodeId};
use std::sync::Arc;
use truecurve::kurbo::Size;
use truecurve::{Affine, Scene};

/// All that an element's content depends on, unless it takes a paint from its context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    element: NodeId,
    viewport: [u64; 2],
}

impl Key {
    pub fn new(element: Node<'_>, viewport: Size) -> Self {
        Self { element: element.id, viewport: [viewport.width.to_bits(), viewport.height.to_bits()] }
    }
}

#[derive(Clone)]
pub(super) struct Content {
    pub scene: Arc<Scene>,
    pub bounds: Bounds,
    /// What it counted as. It counts again at each use, since it is drawn again.
    nodes: u64,
}

impl Content {
    pub fn under(&self, transform: Affine) -> Scene {
        let mut scene = Scene::new();
        if transform.is_finite() {
            scene.set_transform(transform);
            scene.append(self.scene.clone());
        }
        scene
    }
}

impl<'a> Painter<'a> {
    /// The children of an element, whose user space is under `transform` in the current one. It gives `None` if
    /// they are already being drawn.
    pub(super) fn shared_content(
        &mut self,
        parent: Node<'a>,
        transform: Affine,
    ) -> Result<Option<Content>, Error> {
        let budget = self.resources.budget;
        let key = Key::new(parent, self.around.viewport);
        if let Some(content) = self.contents.get(&key).filter(|_| !self.open.contains(&parent.id)) {
            budget.nodes.spend(content.nodes)?;
            return Ok(Some(content.clone()));
        }
        let style = self.own_style(parent)?;
        let nodes_before = budget.nodes.used();
        let dependences = self.dependences;
        let content = self.following(parent, |painter| {
            painter.around.mode = if parent.name() == "clipPath" { Mode::Silhouette } else { Mode::Paint };
            painter.around.to_page *= transform;
            let mut scene = Scene::new();
            let bounds = painter.children(&mut scene, parent, &style, Place::ORIGIN)?;
            Ok(Content { scene: scene.into(), bounds, nodes: budget.nodes.used() - nodes_before })
        })?;
        if let Some(content) = content.as_ref().filter(|_| self.dependences == dependences) {
            self.contents.insert(key, content.clone());
        }
        Ok(content)
    }

    /// An element, and those that it takes attributes and content from by `href`, while they have these names.
    pub(super) fn templates(&self, element: Node<'a>, names: &[&str]) -> Result<Vec<Node<'a>>, Error> {
        let mut chain = vec![element];
        while let Some(next) = chain.last().and_then(|last| last.linked()) {
            if !names.contains(&next.svg_name()) || chain.contains(&next) {
                break;
            }
            chain.push(next);
            self.resources.budget.markup_bytes.spend(next.attribute_bytes())?;
            self.resources.budget.nodes.spend(1)?;
            self.resources.budget.nesting.check(chain.len() as u64)?;
        }
        Ok(chain)
    }
}

/// Whether an attribute such as `maskUnits` says `objectBoundingBox`.
pub(super) fn is_in_box_units(value: Option<&str>, default: bool) -> bool {
    match value.map(str::trim) {
        Some("objectBoundingBox") => true,
        Some("userSpaceOnUse") => false,
        _ => default,
    }
}
