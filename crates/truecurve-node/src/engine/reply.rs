//! What the engine says back.

use super::failure::Failure;
use serde::Serialize;
use truecurve::Rect;

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub enum Reply {
    Done {},
    Fonts {
        families: Vec<String>,
    },
    /// The size is that of the document for `open`, and that of the picture for `draw`.
    Document {
        width: f64,
        height: f64,
        warnings: Vec<String>,
        notes: Vec<String>,
        remote_images: Vec<String>,
        /// Those of the warnings that an option would mend.
        blocked: Vec<String>,
    },
    Boxes {
        outer: Option<BBox>,
        inner: Option<BBox>,
    },
    #[cfg(target_family = "wasm")]
    Conical {
        kind: String,
        shrinking: bool,
        nearly_degenerate: bool,
        wgsl: String,
        glsl: String,
        matrix: [f32; 6],
        uniforms: [f32; 4],
    },
    Failed {
        error: Failure,
    },
}

impl Reply {
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a reply has no map whose keys are not strings")
    }
}

#[derive(Serialize, serde::Deserialize, Clone, Copy)]
pub struct BBox {
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

impl From<Rect> for BBox {
    /// In single precision, as resvg-js has them.
    fn from(rect: Rect) -> Self {
        let [left, top, right, bottom] = [rect.x0, rect.y0, rect.x1, rect.y1].map(|edge| edge as f32);
        Self { x: left.into(), y: top.into(), width: (right - left).into(), height: (bottom - top).into() }
    }
}

impl From<BBox> for Rect {
    fn from(bbox: BBox) -> Self {
        Self::from_origin_size((bbox.x, bbox.y), (bbox.width, bbox.height))
    }
}

impl From<Failure> for Reply {
    fn from(error: Failure) -> Self {
        Self::Failed { error }
    }
}
