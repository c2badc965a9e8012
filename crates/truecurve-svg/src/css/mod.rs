//! Resolves CSS before the parser sees a document.
//!
//! The parser knows no custom properties, `light-dark()`, `vector-effect` or at-rules, and tries every rule
//! on every element. So a document with any CSS beyond plain `style` attributes is written out again, with
//! each element's own final values and no style sheet.

mod cascade;
mod font_face;
mod modern;
mod rewrite;
mod scope;
mod sheet;
mod syntax;

pub(crate) use font_face::FontFace;
pub(crate) use rewrite::resolve;
pub(crate) use sheet::Sheet;

use svgtypes::Length;

pub(crate) const ANIMATION_SKIPPED: &str = "animation is skipped: the document is drawn as it is without it";

/// A non-scaling stroke reaches the drawing code as a miter limit this many times its own. The parser keeps
/// that number exactly through `use` and markers, and no real one comes near.
pub(crate) const NON_SCALING_MARK: f32 = (1_u128 << 64) as f32;

/// Whether an attribute holds something that only this module understands.
pub(crate) fn needs_resolving(name: &str, value: &str) -> bool {
    let is_unknown = |name, value| {
        name == "vector-effect"
            || has_function(value)
            || modern::rewritten(name, value, Length::zero()).is_some()
    };
    if name != "style" {
        return takes_functions(name) && is_unknown(name, value);
    }
    // The parser stops at a custom property, and at a function within a function.
    ["--", "))"].iter().any(|part| value.contains(part))
        || (["(", "rem", "Q", "vector-effect"].iter().any(|part| value.contains(part))
            && syntax::declarations(value).any(|declaration| is_unknown(declaration.name, declaration.value)))
}

/// Rules out the attributes that are not CSS, and may be very long.
fn takes_functions(attribute: &str) -> bool {
    !matches!(attribute, "d" | "points" | "href" | "id" | "class")
}

fn has_function(value: &str) -> bool {
    memchr::memchr_iter(b'(', value.as_bytes()).any(|at| scope::function_before(&value[..at]).is_some())
}
