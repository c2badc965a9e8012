//! Prints the boxes of a document's elements.

use crate::console::printable;
use crate::framing::corner_and_size;
use truecurve::Rect;
use truecurve_svg::Document;

/// A line for each element that has an id.
pub fn all(document: &Document) -> Result<String, &'static str> {
    let elements = document.elements();
    if elements.is_empty() {
        return Err("no element that is drawn has an id");
    }
    let lines = elements
        .iter()
        .filter_map(|element| Some(format!("{},{}", printable(element.id), line(element.bounds?))));
    Ok(lines.collect())
}

pub fn drawing(document: &Document) -> Result<String, &'static str> {
    document.bounds().map(line).ok_or("the document draws nothing")
}

fn line(bounds: Rect) -> String {
    let rounded = corner_and_size(bounds).map(|value| ((f64::from(value) * 1e3).round() / 1e3).to_string());
    rounded.join(",") + "\n"
}
