//! All the rules that apply to one file, gathered from its style sheets.

use super::Declaration;
use super::selector::Selector;
use crate::report::Line;
use std::collections::HashMap;
use std::sync::Arc;

/// Who wrote a sheet.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// What a browser starts from. Even attributes override it.
    Default,
    Author,
}

/// Declarations, with the selectors that apply them.
#[derive(Debug)]
pub(crate) struct Rule {
    pub selectors: Arc<[Selector]>,
    pub declarations: Vec<Declaration<'static>>,
    pub origin: Origin,
    /// An index into the sheet's layers.
    pub layer: usize,
}

/// An `@font-face` rule.
#[derive(Debug)]
pub(crate) struct FontFace {
    pub descriptors: Vec<Declaration<'static>>,
    /// The link to the sheet that it is in, for [`link_beside`](crate::resources::link_beside).
    pub sheet_link: String,
    pub line: Line,
}

/// One block of an `@keyframes` rule.
#[derive(Debug)]
pub(crate) struct Keyframe {
    /// From 0 to 1.
    pub offsets: Vec<f64>,
    pub declarations: Vec<Declaration<'static>>,
}

/// A custom property that `@property` describes.
#[derive(Debug)]
pub(crate) struct Registration {
    pub inherits: bool,
    pub initial: Option<Arc<str>>,
}

/// A cascade layer. The first of a sheet holds the rules that are in no layer.
#[derive(Debug, Default)]
pub(super) struct Layer {
    /// In the order that they were first named.
    pub inner: Vec<usize>,
    pub by_name: HashMap<String, usize>,
}

#[derive(Debug)]
pub(crate) struct Sheet {
    /// In the order that they are written.
    pub rules: Vec<Rule>,
    pub font_faces: Vec<FontFace>,
    /// The last `@keyframes` rule of each name.
    pub keyframes: HashMap<String, Vec<Keyframe>>,
    pub registered: HashMap<String, Registration>,
    pub(super) layers: Vec<Layer>,
}

impl Default for Sheet {
    fn default() -> Self {
        Self {
            rules: Vec::new(),
            font_faces: Vec::new(),
            keyframes: HashMap::new(),
            registered: HashMap::new(),
            layers: vec![Layer::default()],
        }
    }
}

impl Sheet {
    /// Each layer's rank in the cascade: later layers win, and a layer wins over those inside it.
    pub fn layer_ranks(&self) -> Vec<u32> {
        let mut ranks = vec![0; self.layers.len()];
        let mut waiting = vec![0];
        for rank in (0..self.layers.len() as u32).rev() {
            let Some(layer) = waiting.pop() else { break };
            ranks[layer] = rank;
            waiting.extend(&self.layers[layer].inner);
        }
        ranks
    }

    /// The layer of this name inside `outer`. One with no name is always a new one.
    pub(super) fn layer(&mut self, outer: usize, name: Option<&str>) -> usize {
        if let Some(&known) = name.and_then(|name| self.layers[outer].by_name.get(name)) {
            return known;
        }
        let new = self.layers.len();
        self.layers.push(Layer::default());
        self.layers[outer].inner.push(new);
        self.layers[outer].by_name.extend(name.map(|name| (name.into(), new)));
        new
    }
}
