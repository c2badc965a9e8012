//! Every property, declared once.
//!
//! A group is `inherited` or `reset`. A row says whether the property is also an `attribute` or only `css`, and
//! gives its name with any aliases, its method of [`Style`](super::Style), its type and its initial value.

use super::declare::{Shorthand, properties};
use super::values::{background, common, filter, paint, shape, transform};
use crate::css::{ColorValue, CommaList, Context, Length, NonNegative, OrAuto, OrNone, Url};
use truecurve::Color;

properties! {
    inherited paint: PaintGroup {
        attribute "fill" fill: paint::Paint = paint::Paint::Color(ColorValue::BLACK);
        attribute "fill-opacity" fill_opacity: common::Opacity = common::Opacity(1.);
        attribute "fill-rule" fill_rule: paint::FillRule = paint::FillRule::NonZero;
        attribute "stroke" stroke: paint::Paint = paint::Paint::None;
        attribute "stroke-opacity" stroke_opacity: common::Opacity = common::Opacity(1.);
        attribute "stroke-width" stroke_width: paint::StrokeWidth = paint::StrokeWidth(NonNegative(Length::px(1.)));
    }
    inherited pen: PenGroup {
        attribute "stroke-linecap" stroke_linecap: paint::LineCap = paint::LineCap::Butt;
        attribute "stroke-linejoin" stroke_linejoin: paint::LineJoin = paint::LineJoin::Miter;
        attribute "stroke-miterlimit" stroke_miterlimit: paint::MiterLimit = paint::MiterLimit(4.);
        attribute "stroke-dasharray" stroke_dasharray: OrNone<paint::Dashes> = OrNone(None);
        attribute "stroke-dashoffset" stroke_dashoffset: Length = Length::ZERO;
        attribute "paint-order" paint_order: paint::PaintOrder = paint::PaintOrder::NORMAL;
        attribute "marker-start" marker_start: OrNone<Url> = OrNone(None);
        attribute "marker-mid" marker_mid: OrNone<Url> = OrNone(None);
        attribute "marker-end" marker_end: OrNone<Url> = OrNone(None);
        attribute "clip-rule" clip_rule: paint::FillRule = paint::FillRule::NonZero;
    }
    inherited common: CommonGroup {
        attribute "color" color: Color = Color::BLACK;
        css "color-scheme" color_scheme: common::ColorSchemes = common::ColorSchemes::Either;
        attribute "font-size" font_size: common::FontSize = common::FontSize(16.);
        attribute "visibility" visibility: common::Visibility = common::Visibility::Visible;
        attribute "shape-rendering" shape_rendering: common::ShapeRendering = common::ShapeRendering::Smooth;
        attribute "text-rendering" text_rendering: common::TextRendering = common::TextRendering::Smooth;
        attribute "image-rendering" image_rendering: common::ImageRendering = common::ImageRendering::Bicubic;
        attribute "color-interpolation" color_interpolation: common::ColorSpace = common::ColorSpace::Srgb;
    }

    reset group: GroupGroup {
        attribute "display" display: common::Display = common::Display::Inline;
        attribute "opacity" opacity: common::Opacity = common::Opacity(1.);
        attribute "overflow" | "overflow-x" | "overflow-y" overflow: common::Overflow = common::Overflow::Visible;
        attribute "clip-path" | "-webkit-clip-path" clip_path: OrNone<shape::ClipPath> = OrNone(None);
        attribute "mask" | "mask-image" | "-webkit-mask" | "-webkit-mask-image" mask: OrNone<background::CssImage> = OrNone(None);
        attribute "filter" | "-webkit-filter" filter: OrNone<filter::Filters> = OrNone(None);
        css "mix-blend-mode" mix_blend_mode: common::Blend = common::Blend::Normal;
        css "isolation" isolation: common::Isolation = common::Isolation::Auto;
        attribute "vector-effect" vector_effect: paint::VectorEffect = paint::VectorEffect::None;
    }
    // An attribute of one of these names is read by the element that it belongs to, where CSS gives no value:
    // it differs from element to element, and would keep them from sharing a style.
    reset geometry: GeometryGroup {
        css "x" x: Option<Length> = None;
        css "y" y: Option<Length> = None;
        css "width" width: Option<OrAuto<NonNegative>> = None;
        css "height" height: Option<OrAuto<NonNegative>> = None;
        css "cx" cx: Option<Length> = None;
        css "cy" cy: Option<Length> = None;
        css "r" r: Option<NonNegative> = None;
        css "rx" rx: Option<OrAuto<NonNegative>> = None;
        css "ry" ry: Option<OrAuto<NonNegative>> = None;
        css "d" d: Option<OrNone<shape::PathFunction>> = None;
        css "transform" | "-webkit-transform" transform: Option<transform::Transform> = None;
    }
    reset placement: PlacementGroup {
        attribute "transform-origin" | "-webkit-transform-origin" transform_origin: Option<transform::Origin> = None;
        css "transform-box" transform_box: shape::ReferenceBox = shape::ReferenceBox::View;
        css "translate" translate: OrNone<transform::Translate> = OrNone(None);
        css "rotate" rotate: OrNone<transform::Rotate> = OrNone(None);
        css "scale" scale: OrNone<transform::Scale> = OrNone(None);
    }
    reset resource: ResourceGroup {
        attribute "stop-color" stop_color: ColorValue = ColorValue::BLACK;
        attribute "stop-opacity" stop_opacity: common::Opacity = common::Opacity(1.);
        attribute "mask-type" mask_type: common::MaskType = common::MaskType::Luminance;
    }
    reset background: BackgroundGroup {
        css "background-color" background_color: ColorValue = ColorValue::TRANSPARENT;
        css "background-image" background_image: CommaList<OrNone<background::CssImage>> = CommaList::one(OrNone(None));
        css "background-position" background_position: CommaList<common::Position> = CommaList::one(common::Position::TOP_LEFT);
        css "background-size" background_size: CommaList<background::Size> = CommaList::one(background::Size::AUTO);
        css "background-repeat" background_repeat: CommaList<background::Repeat> = CommaList::one(background::Repeat::BOTH);
    }

    // Filters and animations.

    // Text.

    // The boxes of HTML.
}

pub(super) const SHORTHANDS: &[Shorthand] = &[
    Shorthand { name: "marker", longhands: "marker-start marker-mid marker-end", expand: paint::marker },
    Shorthand {
        name: "background",
        longhands: "background-color background-image background-position background-size background-repeat",
        expand: background::shorthand,
    },
    // Filters and animations.

    // Text.

    // The boxes of HTML.
];

/// Properties that would show and are not supported, each with the values at which it does nothing.
pub(super) const UNSUPPORTED: &[(&str, &[&str])] = &[
    ("offset-path", &["none"]),
    ("offset", &["none"]),
    ("perspective", &["none"]),
    ("zoom", &["normal", "1", "100%"]),
    ("mask-mode", &["match-source"]),
    ("mask-size", &["auto"]),
    ("mask-position", &[]),
    ("background-blend-mode", &["normal"]),
    ("background-position-x", &["0", "0%", "0px", "left"]),
    ("background-position-y", &["0", "0%", "0px", "top"]),
];
