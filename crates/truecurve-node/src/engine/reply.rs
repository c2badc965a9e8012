//! What the engine says back.

use super::options::camel_case;
use serde::Serialize;
use truecurve::Rect;
use truecurve_svg::Error;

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
    Conical(super::conical::Description),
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

/// It becomes an exception, with these properties.
#[derive(Serialize)]
pub struct Failure {
    message: String,
    /// The limit that was passed, by its name among the options.
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<String>,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), limit: None }
    }

    pub fn internal(cause: &str) -> Self {
        Self::new(format!("truecurve has a fault, which is worth reporting: {cause}"))
    }

    pub fn out_of_memory(bytes: usize) -> Self {
        Self::new(format!("a result of {bytes} bytes does not fit in memory"))
    }
}

impl From<Failure> for Reply {
    fn from(error: Failure) -> Self {
        Self::Failed { error }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Limit { name, max, .. } => {
                let name = camel_case(name);
                let message =
                    format!("the limit `{name}` of {max} is exceeded; raise it in the option `limits`");
                Self { message, limit: Some(name) }
            }
            Error::Draw(truecurve::Error::DeadlinePassed) => Self {
                message: "drawing took longer than the option `timeout` allows".into(),
                limit: Some("timeout".into()),
            },
            Error::Empty => Self::new("the SVG is empty"),
            Error::Syntax { .. } => Self::new(format!("the SVG is not well-formed: {error}")),
            error => Self::new(error.to_string()),
        }
    }
}

impl From<truecurve::Error> for Failure {
    fn from(error: truecurve::Error) -> Self {
        Error::from(error).into()
    }
}

impl From<truecurve_text::Error> for Failure {
    fn from(error: truecurve_text::Error) -> Self {
        Error::from(error).into()
    }
}
