//! The shorthands for the boxes of HTML.

use super::declare::Shorthand;
use super::values::{borders, boxes, flex, lines};
use crate::css::{ColorValue, Length, NonNegative, OrAuto};

pub(super) const BOX_SHORTHANDS: &[Shorthand] = &[
    Shorthand {
        name: "margin",
        longhands: "margin-top margin-right margin-bottom margin-left",
        expand: |input| {
            boxes::four::<OrAuto<Length>>(
                input,
                ["margin-top", "margin-right", "margin-bottom", "margin-left"],
            )
        },
    },
    Shorthand {
        name: "margin-inline",
        longhands: "margin-left margin-right",
        expand: |input| boxes::two::<OrAuto<Length>>(input, ["margin-left", "margin-right"]),
    },
    Shorthand {
        name: "margin-block",
        longhands: "margin-top margin-bottom",
        expand: |input| boxes::two::<OrAuto<Length>>(input, ["margin-top", "margin-bottom"]),
    },
    Shorthand {
        name: "padding",
        longhands: "padding-top padding-right padding-bottom padding-left",
        expand: |input| {
            boxes::four::<NonNegative>(
                input,
                ["padding-top", "padding-right", "padding-bottom", "padding-left"],
            )
        },
    },
    Shorthand {
        name: "padding-inline",
        longhands: "padding-left padding-right",
        expand: |input| boxes::two::<NonNegative>(input, ["padding-left", "padding-right"]),
    },
    Shorthand {
        name: "padding-block",
        longhands: "padding-top padding-bottom",
        expand: |input| boxes::two::<NonNegative>(input, ["padding-top", "padding-bottom"]),
    },
    Shorthand {
        name: "inset",
        longhands: "top right bottom left",
        expand: |input| boxes::four::<OrAuto<Length>>(input, ["top", "right", "bottom", "left"]),
    },
    Shorthand {
        name: "border",
        longhands: "border-top-width border-right-width border-bottom-width border-left-width \
            border-top-style border-right-style border-bottom-style border-left-style \
            border-top-color border-right-color border-bottom-color border-left-color",
        expand: |input| borders::shorthand(input, &[0, 1, 2, 3]),
    },
    Shorthand {
        name: "border-top",
        longhands: "border-top-width border-top-style border-top-color",
        expand: |input| borders::shorthand(input, &[0]),
    },
    Shorthand {
        name: "border-right",
        longhands: "border-right-width border-right-style border-right-color",
        expand: |input| borders::shorthand(input, &[1]),
    },
    Shorthand {
        name: "border-bottom",
        longhands: "border-bottom-width border-bottom-style border-bottom-color",
        expand: |input| borders::shorthand(input, &[2]),
    },
    Shorthand {
        name: "border-left",
        longhands: "border-left-width border-left-style border-left-color",
        expand: |input| borders::shorthand(input, &[3]),
    },
    Shorthand {
        name: "border-width",
        longhands: "border-top-width border-right-width border-bottom-width border-left-width",
        expand: |input| boxes::four::<borders::BorderWidth>(input, borders::WIDTHS),
    },
    Shorthand {
        name: "border-style",
        longhands: "border-top-style border-right-style border-bottom-style border-left-style",
        expand: |input| boxes::four::<borders::BorderStyle>(input, borders::STYLES),
    },
    Shorthand {
        name: "border-color",
        longhands: "border-top-color border-right-color border-bottom-color border-left-color",
        expand: |input| boxes::four::<ColorValue>(input, borders::COLORS),
    },
    Shorthand {
        name: "border-radius",
        longhands: "border-top-left-radius border-top-right-radius border-bottom-right-radius \
            border-bottom-left-radius",
        expand: borders::radius,
    },
    Shorthand { name: "flex", longhands: "flex-grow flex-shrink flex-basis", expand: flex::shorthand },
    Shorthand { name: "flex-flow", longhands: "flex-direction flex-wrap", expand: flex::flow },
    Shorthand {
        name: "gap",
        longhands: "row-gap column-gap",
        expand: |input| boxes::two::<flex::Gap>(input, ["row-gap", "column-gap"]),
    },
    Shorthand {
        name: "place-content",
        longhands: "align-content justify-content",
        expand: |input| boxes::two::<flex::Alignment>(input, ["align-content", "justify-content"]),
    },
    Shorthand {
        name: "list-style",
        longhands: "list-style-type list-style-position list-style-image",
        expand: lines::list_style,
    },
];
