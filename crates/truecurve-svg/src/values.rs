//! The values of CSS and SVG that a canvas is given as text.
//!
//! This module is public only so that truecurve-canvas can read them as documents do, and it may change in any
//! release. Each function gives `None` for text that is not valid.

use crate::css::{Angle, Context, Input, Length, Percentage, Value};
use crate::filter::functions;
use crate::geometry::Path;
use crate::style::values::common::FontSize;
use crate::style::values::filter::{Filter, Filters};
use crate::style::values::font::{self, Families, Weight, Width};
use crate::style::values::lines::LineHeight;
use truecurve::color::DynamicColor;
use truecurve::{BezPath, Color, Layer, Rect};
use truecurve_text::Slant;

/// What the shorthand `font` says.
#[derive(Debug, Clone, PartialEq)]
pub struct Font {
    /// The first choice comes first.
    pub families: Vec<String>,
    /// In pixels.
    pub size: f64,
    /// 400 is regular.
    pub weight: f32,
    /// As a percentage.
    pub width: f32,
    /// Whether letters lean.
    pub slant: Slant,
    /// Whether small letters are small capitals.
    pub has_small_caps: bool,
}

/// A list of filter functions.
#[derive(Debug, Clone)]
pub struct FilterList {
    /// A layer with their effects.
    pub layer: Layer,
    /// Where the result of a dot at the origin shows.
    pub reach: Rect,
}

/// One function of a list of transforms.
#[derive(Debug, Clone, PartialEq)]
pub struct TransformFunction {
    /// In small letters.
    pub name: String,
    /// Lengths are in pixels, and angles in degrees.
    pub arguments: Vec<f64>,
}

fn whole<T: Value>(text: &str, font_size: f64) -> Option<T> {
    Input::new(text).parse_all(&Context { font_size, ..Context::default() })
}

/// A colour, in the space that it is written in. `currentColor` is black.
pub fn color(text: &str) -> Option<DynamicColor> {
    whole(text, Context::default().font_size)
}

/// A length in pixels, where `1em` is `font_size`.
pub fn length(text: &str, font_size: f64) -> Option<f64> {
    whole::<Length>(text, font_size)?.as_px().filter(|pixels| pixels.is_finite())
}

/// The shorthand `font`, inside an element whose size is `outer_size`.
pub fn font(text: &str, outer_size: f64) -> Option<Font> {
    let mut input = Input::new(text);
    let longhands = font::shorthand(&mut input).filter(|_| input.is_empty())?;
    let mut font = Font {
        families: Vec::new(),
        size: outer_size,
        weight: Weight::NORMAL.number(),
        width: 100.,
        slant: Slant::Upright,
        has_small_caps: false,
    };
    for (index, (name, value)) in longhands.iter().enumerate() {
        if longhands[..index].iter().any(|(earlier, _)| earlier == name) {
            return None;
        }
        match *name {
            "font-family" => font.families = whole::<Families>(value, outer_size)?.0.to_vec(),
            "font-size" => font.size = whole::<FontSize>(value, outer_size)?.0,
            "font-stretch" => font.width = whole::<Width>(value, outer_size)?.0,
            "font-style" => font.slant = whole(value, outer_size)?,
            "font-variant-caps" => font.has_small_caps = true,
            "font-weight" => {
                font.weight = whole::<Weight>(value, outer_size)?.relative_to(&Weight::NORMAL).number();
            }
            _ => _ = whole::<LineHeight>(value, outer_size)?,
        }
    }
    Some(font)
}

/// The value of `filter`, other than `none`. Links are left out, as there is no document for them to lead to.
pub fn filters(text: &str, font_size: f64) -> Option<FilterList> {
    let mut list = FilterList { layer: Layer::new(), reach: Rect::ZERO };
    for filter in whole::<Filters>(text, font_size)?.0.iter() {
        list.reach = functions::reach(filter, list.reach);
        list.layer = match *filter {
            Filter::Link(_) => list.layer,
            Filter::Blur(deviation) => list.layer.blur(deviation),
            Filter::Shadow { offset, deviation, color } => {
                list.layer.drop_shadow(offset, deviation, color.resolve(Color::BLACK))
            }
            Filter::Adjust(adjustment, amount) => {
                // So much turns any colour fully on or off, and keeps the matrix finite.
                list.layer.color_matrix(functions::matrix(adjustment, amount.clamp(-1e9, 1e9) as f32))
            }
        };
    }
    list.reach.is_finite().then_some(list)
}

/// The functions of a `transform`, with absolute lengths. Their names and numbers of arguments are not checked.
pub fn transform_functions(text: &str) -> Option<Vec<TransformFunction>> {
    // A relative length changes with the font or the page.
    let other = Context { font_size: 1., root_font_size: 1., page: (1., 1.).into(), ..Context::default() };
    read_transform_functions(text, &Context::default())
        .filter(|list| read_transform_functions(text, &other).as_ref() == Some(list))
}

fn read_transform_functions(text: &str, context: &Context) -> Option<Vec<TransformFunction>> {
    let mut input = Input::new(text);
    let mut list = Vec::new();
    while let Some((name, inside)) = input.function() {
        let argument = |(index, mut part): (usize, Input<'_>)| {
            let value = if name.starts_with("translate") || name == "perspective" {
                part.parse::<Length>(context)?.as_px()?
            } else if name.starts_with("scale") {
                Percentage::or_number(&mut part, context)?
            } else if name.starts_with("matrix") || (name == "rotate3d" && index < 3) {
                part.parse(context)?
            } else {
                part.parse::<Angle>(context)?.0.to_degrees()
            };
            (part.is_empty() && value.is_finite()).then_some(value)
        };
        let arguments = inside.split_commas().enumerate().map(argument).collect::<Option<_>>()?;
        list.push(TransformFunction { name, arguments });
    }
    input.is_empty().then_some(list)
}

/// Path data, up to its first error.
pub fn path(data: &str) -> BezPath {
    Path::parse(data, u64::MAX).path.to_curves(u64::MAX)
}

/// Path data that has no error, or else the data from the first error on.
pub fn whole_path(data: &str) -> Result<BezPath, &str> {
    let parsed = Path::parse(data, u64::MAX);
    if parsed.unread.is_empty() { Ok(parsed.path.to_curves(u64::MAX)) } else { Err(parsed.unread) }
}
