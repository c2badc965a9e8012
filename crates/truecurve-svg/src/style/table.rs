//! Every property, declared once.
//!
//! A group is `inherited` or `reset`. A row says whether the property is also an `attribute` or only `css`, and
//! gives its name with any aliases, its method of [`Style`](super::Style), its type and its initial value.

use super::declare::{Shorthand, properties};
use super::values::{
    animation, background, common, easing, features, filter, font, paint, shape, text, transform,
};
use super::values::{borders, boxes, content, flex, lines};
use crate::css::{ColorValue, CommaList, Context, Length, NonNegative, OrAuto, OrNone, Time, Url};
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
        css "width" width: Option<boxes::Extent> = None;
        css "height" height: Option<boxes::Extent> = None;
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
    inherited filter_space: FilterSpaceGroup {
        attribute "color-interpolation-filters" color_interpolation_filters: common::ColorSpace = common::ColorSpace::LinearRgb;
    }
    reset primitive: PrimitiveGroup {
        attribute "flood-color" flood_color: ColorValue = ColorValue::BLACK;
        attribute "flood-opacity" flood_opacity: common::Opacity = common::Opacity(1.);
        attribute "lighting-color" lighting_color: ColorValue = ColorValue::Fixed(Color::WHITE);
    }
    reset animation: AnimationGroup {
        css "animation-name" | "-webkit-animation-name" animation_name: CommaList<OrNone<animation::Name>> = CommaList::one(OrNone(None));
        css "animation-duration" | "-webkit-animation-duration" animation_duration: CommaList<animation::Duration> = CommaList::one(animation::Duration(0.));
        css "animation-delay" | "-webkit-animation-delay" animation_delay: CommaList<Time> = CommaList::one(Time(0.));
        css "animation-timing-function" | "-webkit-animation-timing-function" animation_timing_function: CommaList<easing::Easing> = CommaList::one(easing::Easing::EASE);
        css "animation-iteration-count" | "-webkit-animation-iteration-count" animation_iteration_count: CommaList<animation::Iterations> = CommaList::one(animation::Iterations(1.));
        css "animation-direction" | "-webkit-animation-direction" animation_direction: CommaList<animation::Direction> = CommaList::one(animation::Direction::Normal);
        css "animation-fill-mode" | "-webkit-animation-fill-mode" animation_fill_mode: CommaList<animation::FillMode> = CommaList::one(animation::FillMode::None);
        css "animation-play-state" | "-webkit-animation-play-state" animation_play_state: CommaList<animation::PlayState> = CommaList::one(animation::PlayState::Running);
        css "animation-composition" animation_composition: CommaList<animation::Composition> = CommaList::one(animation::Composition::Replace);
    }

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

    // The boxes of HTML. A logical name, such as `margin-inline-start`, is that of the side in English text.
    inherited lines: LinesGroup {
        css "line-height" line_height: lines::LineHeight = lines::LineHeight::Normal;
        css "text-align" text_align: lines::TextAlign = lines::TextAlign(lines::LineAlign::Start);
        css "text-indent" text_indent: Length = Length::ZERO;
        css "overflow-wrap" | "word-wrap" overflow_wrap: lines::OverflowWrap = lines::OverflowWrap::Normal;
        css "word-break" word_break: lines::WordBreak = lines::WordBreak::Normal;
        css "-webkit-text-fill-color" text_fill_color: ColorValue = ColorValue::Current;
        css "list-style-type" list_style_type: lines::MarkerType = lines::MarkerType::Bullet(lines::Bullet::Disc);
        css "list-style-position" list_style_position: lines::MarkerPosition = lines::MarkerPosition::Outside;
        css "border-collapse" border_collapse: boxes::BorderCollapse = boxes::BorderCollapse::Separate;
        css "border-spacing" border_spacing: boxes::Pair = boxes::Pair::ZERO;
        css "caption-side" caption_side: boxes::CaptionSide = boxes::CaptionSide::Top;
        // These two only get a warning.
        css "list-style-image" list_style_image: boxes::InUse = boxes::InUse(false);
        css "-webkit-text-stroke" | "-webkit-text-stroke-width" text_stroke: boxes::InUse = boxes::InUse(false);
    }
    reset spacing: SpacingGroup {
        css "margin-top" | "margin-block-start" margin_top: OrAuto<Length> = boxes::NO_MARGIN;
        css "margin-right" | "margin-inline-end" margin_right: OrAuto<Length> = boxes::NO_MARGIN;
        css "margin-bottom" | "margin-block-end" margin_bottom: OrAuto<Length> = boxes::NO_MARGIN;
        css "margin-left" | "margin-inline-start" margin_left: OrAuto<Length> = boxes::NO_MARGIN;
        css "padding-top" | "padding-block-start" padding_top: NonNegative = boxes::NO_LENGTH;
        css "padding-right" | "padding-inline-end" padding_right: NonNegative = boxes::NO_LENGTH;
        css "padding-bottom" | "padding-block-end" padding_bottom: NonNegative = boxes::NO_LENGTH;
        css "padding-left" | "padding-inline-start" padding_left: NonNegative = boxes::NO_LENGTH;
    }
    reset sizing: SizingGroup {
        css "box-sizing" box_sizing: boxes::BoxSizing = boxes::BoxSizing::Content;
        css "min-width" min_width: boxes::Extent = boxes::Extent::Auto;
        css "max-width" max_width: OrNone<boxes::Extent> = OrNone(None);
        css "min-height" min_height: boxes::Extent = boxes::Extent::Auto;
        css "max-height" max_height: OrNone<boxes::Extent> = OrNone(None);
        css "vertical-align" vertical_align: lines::VerticalAlign = lines::VerticalAlign::At(lines::Level::Baseline);
        css "text-overflow" text_overflow: lines::TextOverflow = lines::TextOverflow::Clip;
        css "table-layout" table_layout: boxes::TableLayout = boxes::TableLayout::Auto;
        css "object-fit" object_fit: boxes::ObjectFit = boxes::ObjectFit::Fill;
        css "content" content: content::Content = content::Content::default();
    }
    reset positioning: PositioningGroup {
        css "position" position: boxes::Positioning = boxes::Positioning::Static;
        css "top" top: OrAuto<Length> = OrAuto(None);
        css "right" right: OrAuto<Length> = OrAuto(None);
        css "bottom" bottom: OrAuto<Length> = OrAuto(None);
        css "left" left: OrAuto<Length> = OrAuto(None);
        css "z-index" z_index: OrAuto<f64> = OrAuto(None);
        css "float" float: boxes::Float = boxes::Float::None;
    }
    reset border: BorderGroup {
        css "border-top-width" border_top_width: borders::BorderWidth = borders::BorderWidth::MEDIUM;
        css "border-right-width" border_right_width: borders::BorderWidth = borders::BorderWidth::MEDIUM;
        css "border-bottom-width" border_bottom_width: borders::BorderWidth = borders::BorderWidth::MEDIUM;
        css "border-left-width" border_left_width: borders::BorderWidth = borders::BorderWidth::MEDIUM;
        css "border-top-style" border_top_style: borders::BorderStyle = borders::BorderStyle::None;
        css "border-right-style" border_right_style: borders::BorderStyle = borders::BorderStyle::None;
        css "border-bottom-style" border_bottom_style: borders::BorderStyle = borders::BorderStyle::None;
        css "border-left-style" border_left_style: borders::BorderStyle = borders::BorderStyle::None;
        css "border-top-color" border_top_color: ColorValue = ColorValue::Current;
        css "border-right-color" border_right_color: ColorValue = ColorValue::Current;
        css "border-bottom-color" border_bottom_color: ColorValue = ColorValue::Current;
        css "border-left-color" border_left_color: ColorValue = ColorValue::Current;
        css "border-top-left-radius" border_top_left_radius: boxes::Pair = boxes::Pair::ZERO;
        css "border-top-right-radius" border_top_right_radius: boxes::Pair = boxes::Pair::ZERO;
        css "border-bottom-right-radius" border_bottom_right_radius: boxes::Pair = boxes::Pair::ZERO;
        css "border-bottom-left-radius" border_bottom_left_radius: boxes::Pair = boxes::Pair::ZERO;
        css "box-shadow" box_shadow: OrNone<CommaList<borders::BoxShadow>> = OrNone(None);
        css "background-clip" | "-webkit-background-clip" background_clip: CommaList<borders::BackgroundClip> = CommaList::one(borders::BackgroundClip::Border);
    }
    reset flex: FlexGroup {
        css "flex-direction" flex_direction: flex::FlexDirection = flex::FlexDirection::Row;
        css "flex-wrap" flex_wrap: flex::FlexWrap = flex::FlexWrap::None;
        css "justify-content" justify_content: flex::Alignment = flex::Alignment::NORMAL;
        css "align-items" align_items: flex::Alignment = flex::Alignment::NORMAL;
        css "align-content" align_content: flex::Alignment = flex::Alignment::NORMAL;
        css "align-self" align_self: flex::Alignment = flex::Alignment::AUTO;
        css "flex-grow" flex_grow: flex::Factor = flex::Factor(0.);
        css "flex-shrink" flex_shrink: flex::Factor = flex::Factor(1.);
        css "flex-basis" flex_basis: flex::Basis = flex::Basis(boxes::Extent::Auto);
        css "order" order: f64 = 0.;
        css "row-gap" row_gap: flex::Gap = flex::Gap(boxes::NO_LENGTH);
        css "column-gap" column_gap: flex::Gap = flex::Gap(boxes::NO_LENGTH);
    }
    // Each of these gets a warning on a box of HTML. Only the last would show in SVG.
    reset left_out: LeftOutGroup {
        css "columns" | "column-count" | "column-width" columns: boxes::InUse = boxes::InUse(false);
        css "line-clamp" | "-webkit-line-clamp" line_clamp: boxes::InUse = boxes::InUse(false);
        css "aspect-ratio" aspect_ratio: boxes::InUse = boxes::InUse(false);
        css "backdrop-filter" backdrop_filter: boxes::InUse = boxes::InUse(false);
        css "border-image" | "border-image-source" border_image: boxes::InUse = boxes::InUse(false);
        css "outline" | "outline-style" outline: boxes::InUse = boxes::InUse(false);
    }
}

pub(super) const SHORTHANDS: &[Shorthand] = &[
    Shorthand { name: "marker", longhands: "marker-start marker-mid marker-end", expand: paint::marker },
    Shorthand {
        name: "background",
        longhands: "background-color background-image background-position background-size background-repeat",
        expand: background::shorthand,
    },
    // Filters and animations.
    Shorthand { name: "animation", longhands: animation::LONGHANDS, expand: animation::shorthand },
    Shorthand { name: "-webkit-animation", longhands: animation::LONGHANDS, expand: animation::shorthand },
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
