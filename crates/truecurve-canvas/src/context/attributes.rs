//! Sets and gets the context's attributes. A value that is not valid is ignored.

use super::Context;
use crate::color::CssColor;
use crate::ink::Ink;
use crate::keywords::keywords;
use crate::state::{Antialias, Filter, LineCap, LineJoin, Operator, Quality};
use crate::text::{Align, Baseline, Direction, Kerning, Rendering, Stretch, TextState, VariantCaps};
use std::rc::Rc;
use truecurve_svg::values;

keywords! {
    /// An attribute of the context.
    #[allow(missing_docs)]
    pub Attribute {
        FillStyle = "fillStyle", StrokeStyle = "strokeStyle", GlobalAlpha = "globalAlpha",
        GlobalCompositeOperation = "globalCompositeOperation", Filter = "filter", Antialias = "antialias",
        ImageSmoothingEnabled = "imageSmoothingEnabled", ImageSmoothingQuality = "imageSmoothingQuality",
        LineWidth = "lineWidth", LineCap = "lineCap", LineJoin = "lineJoin", MiterLimit = "miterLimit",
        LineDashOffset = "lineDashOffset",
        ShadowColor = "shadowColor", ShadowBlur = "shadowBlur", ShadowOffsetX = "shadowOffsetX",
        ShadowOffsetY = "shadowOffsetY",
        Font = "font", FontKerning = "fontKerning", FontStretch = "fontStretch",
        FontVariantCaps = "fontVariantCaps", TextRendering = "textRendering", TextAlign = "textAlign",
        TextBaseline = "textBaseline", Direction = "direction", Lang = "lang",
        LetterSpacing = "letterSpacing", WordSpacing = "wordSpacing",
    }
}

/// What an attribute reads as.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    /// A number.
    Number(f64),
    /// A boolean.
    Flag(bool),
    /// A string.
    Text(String),
    /// A gradient or a pattern, whose identity only JavaScript knows.
    Object,
}

impl Context {
    pub(super) fn set_number(&mut self, attribute: Attribute, number: f64) {
        let state = &mut self.state;
        match attribute {
            _ if !number.is_finite() => {}
            Attribute::GlobalAlpha if (0.0..=1.).contains(&number) => state.alpha = number,
            Attribute::ImageSmoothingEnabled => state.smooths_images = number != 0.,
            Attribute::LineWidth if number > 0. => state.pen.width = number,
            Attribute::MiterLimit if number > 0. => state.pen.miter_limit = number,
            Attribute::LineDashOffset => state.pen.dash_offset = number,
            Attribute::ShadowBlur if number >= 0. => state.shadow.blur = number,
            Attribute::ShadowOffsetX => state.shadow.offset.x = number,
            Attribute::ShadowOffsetY => state.shadow.offset.y = number,
            _ => {}
        }
    }

    pub(super) fn set_line_dash(&mut self, lengths: &[f64]) {
        if lengths.iter().all(|length| length.is_finite() && *length >= 0.) {
            self.state.pen.dashes = lengths.repeat(1 + lengths.len() % 2).into();
        }
    }

    pub(super) fn set_ink(&mut self, attribute: Attribute, ink: Ink) {
        *if attribute == Attribute::FillStyle { &mut self.state.fill } else { &mut self.state.stroke } = ink;
    }

    /// `None` if the text was ignored.
    pub(super) fn set_text(&mut self, attribute: Attribute, text: &str) -> Option<()> {
        let state = &mut self.state;
        match attribute {
            Attribute::FillStyle => state.fill = Ink::Color(CssColor::parse(text)?),
            Attribute::StrokeStyle => state.stroke = Ink::Color(CssColor::parse(text)?),
            Attribute::GlobalCompositeOperation => state.operator = Operator::named(text)?,
            Attribute::Filter if text.trim_ascii().eq_ignore_ascii_case("none") => state.filter = None,
            Attribute::Filter => {
                let functions = values::filters(text, state.text.style().font.parts.size)?;
                state.filter = Some(Rc::new(Filter { text: text.into(), functions }));
            }
            Attribute::Antialias => state.antialias = Antialias::named(text)?,
            Attribute::ImageSmoothingQuality => state.image_quality = Quality::named(text)?,
            Attribute::LineCap => state.pen.cap = LineCap::named(text)?,
            Attribute::LineJoin => state.pen.join = LineJoin::named(text)?,
            Attribute::ShadowColor => state.shadow.color = CssColor::parse(text)?,
            Attribute::Font => state.text.set_font(text)?,
            Attribute::FontKerning => state.text.style_mut().kerning = Kerning::named(text)?,
            Attribute::FontStretch => state.text.style_mut().stretch = Stretch::named(text)?,
            Attribute::FontVariantCaps => state.text.style_mut().caps = VariantCaps::named(text)?,
            Attribute::TextRendering => state.text.style_mut().rendering = Rendering::named(text)?,
            Attribute::TextAlign => state.text.align = Align::named(text)?,
            Attribute::TextBaseline => state.text.baseline = Baseline::named(text)?,
            Attribute::Direction => state.text.style_mut().direction = Direction::named(text)?,
            Attribute::Lang => state.text.style_mut().language = (text != "inherit").then(|| text.into()),
            Attribute::LetterSpacing => {
                state.text.style_mut().letter_spacing = Some(TextState::spacing(text)?)
            }
            Attribute::WordSpacing => state.text.style_mut().word_spacing = Some(TextState::spacing(text)?),
            _ => return None,
        }
        Some(())
    }

    /// The value of an attribute.
    pub fn get(&self, attribute: Attribute) -> Value {
        let state = &self.state;
        let style = self.state.text.style();
        let text = |text: &str| Value::Text(text.into());
        let ink = |ink: &Ink| {
            if let Ink::Color(color) = ink { Value::Text(color.serialize()) } else { Value::Object }
        };
        match attribute {
            Attribute::FillStyle => ink(&state.fill),
            Attribute::StrokeStyle => ink(&state.stroke),
            Attribute::GlobalAlpha => Value::Number(state.alpha),
            Attribute::GlobalCompositeOperation => text(state.operator.name()),
            Attribute::Filter => text(state.filter.as_ref().map_or("none", |filter| &filter.text)),
            Attribute::Antialias => text(state.antialias.name()),
            Attribute::ImageSmoothingEnabled => Value::Flag(state.smooths_images),
            Attribute::ImageSmoothingQuality => text(state.image_quality.name()),
            Attribute::LineWidth => Value::Number(state.pen.width),
            Attribute::LineCap => text(state.pen.cap.name()),
            Attribute::LineJoin => text(state.pen.join.name()),
            Attribute::MiterLimit => Value::Number(state.pen.miter_limit),
            Attribute::LineDashOffset => Value::Number(state.pen.dash_offset),
            Attribute::ShadowColor => Value::Text(state.shadow.color.serialize()),
            Attribute::ShadowBlur => Value::Number(state.shadow.blur),
            Attribute::ShadowOffsetX => Value::Number(state.shadow.offset.x),
            Attribute::ShadowOffsetY => Value::Number(state.shadow.offset.y),
            Attribute::Font => text(&style.font.text),
            Attribute::FontKerning => text(style.kerning.name()),
            Attribute::FontStretch => text(style.stretch.name()),
            Attribute::FontVariantCaps => text(style.caps.name()),
            Attribute::TextRendering => text(style.rendering.name()),
            Attribute::TextAlign => text(state.text.align.name()),
            Attribute::TextBaseline => text(state.text.baseline.name()),
            Attribute::Direction => text(style.direction.name()),
            Attribute::Lang => text(style.language.as_deref().unwrap_or("inherit")),
            Attribute::LetterSpacing => text(style.letter_spacing.as_deref().unwrap_or("0px")),
            Attribute::WordSpacing => text(style.word_spacing.as_deref().unwrap_or("0px")),
        }
    }
}
