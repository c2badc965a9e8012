//! A drawing in terms that every renderer has, in pixel space.

#![allow(missing_docs, reason = "the names are those of every 2D API")]

mod serve;

pub use serve::{Job, Painter, Reply, Request, Settings, best_frame, serve};

use kurbo::BezPath;
use serde::{Deserialize, Serialize};

/// Red, green, blue and alpha; not premultiplied.
pub type Rgba = [u8; 4];

#[derive(Clone, Serialize, Deserialize)]
pub struct Drawing {
    pub width: u16,
    pub height: u16,
    pub items: Vec<Item>,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Item {
    Shape(Shape),
    /// Shapes that are drawn together, then clipped and faded as one.
    Group {
        #[serde(with = "path_data")]
        clip: BezPath,
        opacity: f32,
        shapes: Vec<Shape>,
    },
    /// A run of black DejaVu Sans.
    Glyphs {
        size: f32,
        glyphs: Vec<Glyph>,
    },
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Shape {
    #[serde(with = "path_data")]
    pub path: BezPath,
    pub style: Style,
    pub paint: Paint,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Style {
    NonZero,
    EvenOdd,
    Stroke(Pen),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Pen {
    pub width: f64,
    pub join: Join,
    pub cap: Cap,
    pub miter_limit: f64,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Join {
    Miter,
    Round,
    Bevel,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Cap {
    Butt,
    Round,
    Square,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Paint {
    Solid(Rgba),
    Conical(Conical),
}

/// A padded gradient between two circles, each given as x, y and radius.
#[derive(Clone, Serialize, Deserialize)]
pub struct Conical {
    pub start: [f64; 3],
    pub end: [f64; 3],
    pub stops: Vec<(f64, Rgba)>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Glyph {
    pub id: u32,
    pub x: f32,
    pub y: f32,
}

impl Drawing {
    pub fn square(side: u16, items: impl IntoIterator<Item = impl Into<Item>>) -> Self {
        Self { width: side, height: side, items: items.into_iter().map(Into::into).collect() }
    }

    /// The shapes, if the drawing has nothing else.
    pub fn only_shapes(&self) -> Option<Vec<&Shape>> {
        self.items.iter().map(|item| if let Item::Shape(shape) = item { Some(shape) } else { None }).collect()
    }
}

impl Shape {
    pub fn fill(path: BezPath, paint: Paint) -> Self {
        Self { path, style: Style::NonZero, paint }
    }

    pub fn stroke(path: BezPath, pen: Pen, paint: Paint) -> Self {
        Self { path, style: Style::Stroke(pen), paint }
    }
}

impl From<Shape> for Item {
    fn from(shape: Shape) -> Self {
        Self::Shape(shape)
    }
}

impl Pen {
    /// With SVG's miter limit.
    pub fn new(width: f64, join: Join, cap: Cap) -> Self {
        Self { width, join, cap, miter_limit: 4. }
    }
}

/// Paths travel as SVG path data.
mod path_data {
    use kurbo::BezPath;
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub fn serialize<S: Serializer>(path: &BezPath, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&path.to_svg())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BezPath, D::Error> {
        BezPath::from_svg(&String::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}
