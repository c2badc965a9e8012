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
    Group(Group),
    /// A run of black DejaVu Sans.
    Glyphs {
        size: f32,
        glyphs: Vec<Glyph>,
    },
}

/// Items inside a clip, on a layer of their own, or both. The clip goes round the layer.
#[derive(Clone, Serialize, Deserialize)]
pub struct Group {
    pub clip: Option<Clip>,
    pub layer: Option<Layer>,
    pub items: Vec<Item>,
}

/// By the nonzero rule.
#[derive(Clone, Serialize, Deserialize)]
pub struct Clip(#[serde(with = "path_data")] pub BezPath);

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Layer {
    pub opacity: f32,
    pub blend: Blend,
}

/// Some blend modes and operators of W3C Compositing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Blend {
    Normal,
    Multiply,
    Overlay,
    Difference,
    SrcIn,
    Xor,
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
    Gradient(Gradient),
}

/// Its colours are interpolated before they are premultiplied.
#[derive(Clone, Serialize, Deserialize)]
pub struct Gradient {
    pub geometry: Geometry,
    pub stops: Vec<(f64, Rgba)>,
    pub extend: Extend,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Geometry {
    Linear {
        start: [f64; 2],
        end: [f64; 2],
    },
    /// Each circle is x, y and radius.
    Conical {
        start: [f64; 3],
        end: [f64; 3],
    },
    /// The angles are in radians, from the x axis toward the y axis.
    Sweep {
        center: [f64; 2],
        start: f64,
        end: f64,
    },
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Extend {
    Pad,
    Repeat,
    Reflect,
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

    /// Whether any item, at any depth, passes the test.
    pub fn has(&self, test: impl Fn(&Item) -> bool) -> bool {
        let mut waiting: Vec<_> = self.items.iter().collect();
        while let Some(item) = waiting.pop() {
            if test(item) {
                return true;
            }
            if let Item::Group(group) = item {
                waiting.extend(&group.items);
            }
        }
        false
    }

    pub fn has_sweep(&self) -> bool {
        self.has(|item| {
            let Item::Shape(Shape { paint: Paint::Gradient(gradient), .. }) = item else { return false };
            matches!(gradient.geometry, Geometry::Sweep { .. })
        })
    }
}

impl Item {
    pub fn clipped(clip: BezPath, items: Vec<Self>) -> Self {
        Self::Group(Group { clip: Some(Clip(clip)), layer: None, items })
    }

    pub fn layer(opacity: f32, blend: Blend, items: Vec<Self>) -> Self {
        Self::Group(Group { clip: None, layer: Some(Layer { opacity, blend }), items })
    }
}

impl Gradient {
    pub fn padded(geometry: Geometry, stops: impl Into<Vec<(f64, Rgba)>>) -> Self {
        Self { geometry, stops: stops.into(), extend: Extend::Pad }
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
