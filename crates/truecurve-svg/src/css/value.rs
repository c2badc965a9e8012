//! What a property's value is, and the shapes that many values share.

use super::Input;
use std::sync::Arc;
use truecurve::Color;
use truecurve::kurbo::Size;

/// What relative values refer to at one element.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Context {
    /// `1em`. While `font-size` itself is read, it is the parent's.
    pub font_size: f64,
    pub font_shares: FontShares,
    /// `1rem`.
    pub root_font_size: f64,
    /// `font-size: medium`.
    pub medium_font_size: f64,
    /// `100vw` by `100vh`.
    pub page: Size,
    pub dpi: f64,
    /// `currentColor`. While `color` itself is read, it is the parent's.
    pub color: Color,
    /// Whether `light-dark()` takes its second colour.
    pub is_dark: bool,
    /// Whether a plain number is a length, as it is for SVG's elements and not for HTML's.
    pub allows_unitless: bool,
}

/// The units that a font gives, as shares of its em.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct FontShares {
    pub ex: f64,
    pub ch: f64,
    pub cap: f64,
    pub lh: f64,
}

/// For a font whose metrics are not at hand. The first two are from CSS Values 4, and the others are typical.
impl Default for FontShares {
    fn default() -> Self {
        Self { ex: 0.5, ch: 0.5, cap: 0.66, lh: 1.15 }
    }
}

impl Default for Context {
    fn default() -> Self {
        Self {
            font_size: 16.,
            font_shares: FontShares::default(),
            root_font_size: 16.,
            medium_font_size: 16.,
            page: Size::new(100., 100.),
            dpi: 96.,
            color: Color::BLACK,
            is_dark: false,
            allows_unitless: false,
        }
    }
}

/// A type that CSS text is read into. It holds the computed value: `2em` is read as so many pixels.
pub(crate) trait Value: Sized {
    /// Reads one value, and leaves what follows. After `None`, the input may be anywhere.
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self>;

    /// Settles a value such as `bolder`, which depends on the parent's value of the same property.
    fn relative_to(self, _parent: &Self) -> Self {
        self
    }
}

impl<'a> Input<'a> {
    pub fn parse<T: Value>(&mut self, context: &Context) -> Option<T> {
        self.attempt(|input| T::parse(input, context))
    }

    /// A value with nothing after it.
    pub fn parse_all<T: Value>(mut self, context: &Context) -> Option<T> {
        T::parse(&mut self, context).filter(|_| self.is_empty())
    }

    /// The text of a valid `T`, for a shorthand to pass on to one of its longhands.
    pub fn text_of<T: Value>(&mut self) -> Option<&'a str> {
        let start = *self;
        self.parse::<T>(&Context::default()).map(|_| self.since(start))
    }
}

/// Declares an enum whose variants are CSS keywords. `A = "a" | "alias"` gives one several spellings.
macro_rules! keywords {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $($word:literal)|+),+ $(,)? }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum $name {
            $($(#[$doc])* $variant),+
        }

        impl $crate::css::Value for $name {
            fn parse(input: &mut $crate::css::Input<'_>, _: &$crate::css::Context) -> Option<Self> {
                const VALUES: &[$name] = &[$($({ let _ = $word; $name::$variant }),+),+];
                input.one_of(&[$($($word),+),+]).map(|index| VALUES[index])
            }
        }
    };
}
pub(crate) use keywords;

/// A value, or the keyword `auto`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct OrAuto<T>(pub Option<T>);

impl<T: Value> Value for OrAuto<T> {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        Some(Self(if input.keyword("auto") { None } else { Some(T::parse(input, context)?) }))
    }
}

/// A value, or the keyword `none`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct OrNone<T>(pub Option<T>);

impl<T: Value> Value for OrNone<T> {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        Some(Self(if input.keyword("none") { None } else { Some(T::parse(input, context)?) }))
    }
}

/// For a property whose initial value, `None`, means that CSS does not set it.
impl<T: Value> Value for Option<T> {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        T::parse(input, context).map(Some)
    }
}

/// One or more values with commas between them.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct CommaList<T>(pub Arc<[T]>);

impl<T> CommaList<T> {
    pub fn one(value: T) -> Self {
        Self(Arc::new([value]))
    }

    /// The item at `index`, where a list that is too short starts again.
    pub fn cycled(&self, index: usize) -> &T {
        &self.0[index % self.0.len()]
    }
}

impl<T: Value> Value for CommaList<T> {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let mut items = vec![T::parse(input, context)?];
        while input.delim(',') {
            items.push(T::parse(input, context)?);
        }
        Some(Self(items.into()))
    }
}

/// The link in a `url()`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Url(pub Arc<str>);

impl Value for Url {
    fn parse(input: &mut Input<'_>, _: &Context) -> Option<Self> {
        input.url().map(|link| Self(link.trim().into()))
    }
}
