//! Every property, declared once.
//!
//! A group is `inherited` or `reset`. A row says whether the property is also an `attribute` or only `css`, and
//! gives its name with any aliases, its method of [`Style`](super::Style), its type and its initial value.

use super::declare::{Shorthand, properties};
use super::values::{background, common, features, filter, font, paint, shape, text, transform};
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
        attribute "font-size" font_size: common::FontSize = common::FontSize(16., common::SizeBasis::Medium);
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
    inherited font: FontGroup {
        attribute "font-family" font_family: font::Families = font::Families::one("serif");
        attribute "font-weight" font_weight: font::Weight = font::Weight::NORMAL;
        attribute "font-style" font_style: truecurve_text::Slant = truecurve_text::Slant::Upright;
        attribute "font-stretch" | "font-width" font_stretch: font::Width = font::Width(100.);
        attribute "font-size-adjust" font_size_adjust: font::SizeAdjust = font::SizeAdjust(None);
    }
    inherited features: FeaturesGroup {
        css "font-feature-settings" | "-webkit-font-feature-settings" font_feature_settings: features::Features = Default::default();
        css "font-variation-settings" font_variation_settings: features::Variations = Default::default();
        css "font-variant-caps" font_variant_caps: features::Capitals = Default::default();
        css "font-variant-ligatures" font_variant_ligatures: features::Variants<{ features::LIGATURES }> = Default::default();
        css "font-variant-numeric" font_variant_numeric: features::Variants<{ features::NUMERIC }> = Default::default();
        css "font-variant-east-asian" font_variant_east_asian: features::Variants<{ features::EAST_ASIAN }> = Default::default();
        css "font-variant-position" font_variant_position: features::Variants<{ features::POSITION }> = Default::default();
        css "font-kerning" font_kerning: font::Switch = font::Switch::Auto;
        attribute "kerning" kerning: font::Kerning = font::Kerning(font::Switch::Auto);
        css "font-optical-sizing" font_optical_sizing: font::Switch = font::Switch::Auto;
        css "font-synthesis-weight" font_synthesis_weight: font::Switch = font::Switch::Auto;
        css "font-synthesis-style" font_synthesis_style: font::Switch = font::Switch::Auto;
        css "font-synthesis-small-caps" font_synthesis_small_caps: font::Switch = font::Switch::Auto;
    }
    inherited text: TextGroup {
        attribute "text-anchor" text_anchor: text::Anchor = text::Anchor::Start;
        attribute "direction" direction: text::Direction = text::Direction::LeftToRight;
        attribute "writing-mode" | "-webkit-writing-mode" writing_mode: text::WritingMode = text::WritingMode::Horizontal;
        css "text-orientation" | "-webkit-text-orientation" text_orientation: text::Orientation = text::Orientation::Mixed;
        attribute "dominant-baseline" dominant_baseline: text::Baseline = text::Baseline::Auto;
        attribute "letter-spacing" letter_spacing: text::Spacing = text::Spacing(Length::ZERO);
        attribute "word-spacing" word_spacing: text::Spacing = text::Spacing(Length::ZERO);
        css "white-space-collapse" white_space_collapse: text::WhiteSpace = text::WhiteSpace::Collapse;
        css "text-wrap-mode" text_wrap_mode: text::WrapMode = text::WrapMode::Wrap;
        css "tab-size" tab_size: text::TabSize = text::TabSize::Spaces(8.);
        css "text-transform" text_transform: text::Case = text::Case::None;
        css "text-shadow" text_shadow: OrNone<CommaList<text::Shadow>> = OrNone(None);
        css "text-underline-offset" text_underline_offset: OrAuto<Length> = OrAuto(None);
        css "text-underline-position" text_underline_position: text::UnderlinePosition = text::UnderlinePosition::Auto;
        css "text-decoration-skip-ink" text_decoration_skip_ink: text::SkipInk = text::SkipInk::Auto;
    }
    reset span: SpanGroup {
        attribute "unicode-bidi" unicode_bidi: text::UnicodeBidi = text::UnicodeBidi::Normal;
        attribute "alignment-baseline" alignment_baseline: text::Baseline = text::Baseline::Auto;
        attribute "baseline-shift" baseline_shift: text::BaselineShift = text::BaselineShift::By(0.);
        css "text-decoration-line" text_decoration_line: text::DecorationLines = Default::default();
        css "text-decoration-style" text_decoration_style: text::LineStyle = text::LineStyle::Solid;
        css "text-decoration-color" text_decoration_color: Option<ColorValue> = None;
        css "text-decoration-thickness" text_decoration_thickness: text::Thickness = text::Thickness::Auto;
    }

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
    Shorthand {
        name: "font",
        longhands: "font-style font-variant-caps font-weight font-stretch font-size line-height font-family \
            font-size-adjust font-kerning font-feature-settings font-variation-settings font-optical-sizing \
            font-variant-ligatures font-variant-numeric font-variant-east-asian font-variant-position",
        expand: font::shorthand,
    },
    Shorthand {
        name: "font-variant",
        longhands: "font-variant-caps font-variant-ligatures font-variant-numeric font-variant-east-asian \
            font-variant-position",
        expand: features::shorthand,
    },
    Shorthand {
        name: "font-synthesis",
        longhands: "font-synthesis-weight font-synthesis-style font-synthesis-small-caps",
        expand: font::synthesis,
    },
    Shorthand {
        name: "white-space",
        longhands: "white-space-collapse text-wrap-mode",
        expand: text::white_space,
    },
    Shorthand { name: "text-wrap", longhands: "text-wrap-mode", expand: text::text_wrap },
    Shorthand {
        name: "text-decoration",
        longhands: "text-decoration-line text-decoration-style text-decoration-color text-decoration-thickness",
        expand: text::decoration,
    },
    Shorthand {
        name: "text-decoration attribute",
        longhands: "text-decoration-line text-decoration-style text-decoration-color text-decoration-thickness",
        expand: text::decoration_attribute,
    },
    // The boxes of HTML.
];

/// The shorthands that are also attributes, each with the longhand that stands for it in a table of attributes.
pub(super) const SHORTHAND_ATTRIBUTES: [(&str, Property); 2] = [
    ("text-decoration attribute", Property::text_decoration_line),
    ("font-variant", Property::font_variant_caps),
];

/// Properties that would show and are not supported, each with the values at which it does nothing.
pub(super) const UNSUPPORTED: &[(&str, &[&str])] = &[
    ("offset-path", &["none"]),
    ("offset", &["none"]),
    ("text-emphasis", &["none"]),
    ("text-emphasis-style", &["none"]),
    ("text-combine-upright", &["none"]),
    ("font-palette", &["normal"]),
    ("font-variant-alternates", &["normal"]),
    ("perspective", &["none"]),
    ("zoom", &["normal", "1", "100%"]),
    ("mask-mode", &["match-source"]),
    ("mask-size", &["auto"]),
    ("mask-position", &[]),
    ("background-blend-mode", &["normal"]),
    ("background-position-x", &["0", "0%", "0px", "left"]),
    ("background-position-y", &["0", "0%", "0px", "top"]),
];
