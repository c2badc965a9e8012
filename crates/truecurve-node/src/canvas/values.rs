//! The names on a tape, and the values that JavaScript needs read at once.

use napi_derive::napi;
use truecurve_canvas::{Attribute, Call};
use truecurve_svg::values::{self, TransformFunction};

/// The calls, in the order of their numbers.
#[napi]
pub fn canvas_calls() -> Vec<&'static str> {
    Call::ALL.iter().map(|call| call.name()).collect()
}

/// The attributes, in the order of their numbers.
#[napi]
pub fn canvas_attributes() -> Vec<&'static str> {
    Attribute::ALL.iter().map(|attribute| attribute.name()).collect()
}

/// Whether the text is a colour of CSS.
#[napi(catch_unwind)]
pub fn canvas_is_color(text: String) -> bool {
    truecurve_canvas::is_color(&text)
}

/// The calls that build the path which SVG's path data describes.
#[napi(catch_unwind)]
pub fn canvas_path_calls(data: String) -> Vec<f64> {
    truecurve_canvas::path_calls(&data)
}

/// The name and the arguments of each function in a `transform` of CSS, if it is valid.
#[napi(catch_unwind)]
pub fn canvas_transform_functions(text: String) -> Option<Vec<(String, Vec<f64>)>> {
    let as_pair = |function: TransformFunction| (function.name, function.arguments);
    Some(values::transform_functions(&text)?.into_iter().map(as_pair).collect())
}
