//! The conditions of `@media` and `@supports`, for a still picture on a colour screen.

use super::selector::{self, Scope};
use super::{Context, Declaration, Input, Length, Token};

/// What conditions are held against.
#[derive(Clone, Copy)]
pub(crate) struct Environment {
    /// The page's size, and the colour scheme that the reader prefers.
    pub context: Context,
    /// Whether a declaration is valid and has its effect.
    pub supports: fn(&Declaration<'_>) -> bool,
}

/// The truth of a condition, or `None` if it is unknown. That counts as false, and so does its negation.
type Truth = Option<bool>;

impl Environment {
    /// Whether any query of a list holds. An empty list does.
    pub fn matches_media(&self, list: Input<'_>) -> bool {
        list.is_empty() || list.split_commas().any(|query| self.media_query(query) == Some(true))
    }

    pub(super) fn is_supported(&self, input: Input<'_>) -> bool {
        condition(input, &|token| self.supports_test(token)) == Some(true)
    }

    fn media_query(&self, whole: Input<'_>) -> Truth {
        let test = |token: Token<'_>| match token {
            Token::Parentheses(inside) => self.media_feature(inside),
            _ => None,
        };
        let mut input = whole;
        let is_negated = input.one_of(&["only", "not"]) == Some(1);
        let Some(medium) = input.ident() else { return condition(whole, &test) };
        let mut holds = medium.eq_ignore_ascii_case("all") || medium.eq_ignore_ascii_case("screen");
        if !input.is_empty() {
            input.keyword("and").then_some(())?;
            holds = holds && condition(input, &test)?;
        }
        Some(holds != is_negated)
    }

    fn media_feature(&self, whole: Input<'_>) -> Truth {
        let mut input = whole;
        let Some(name) = input.ident() else { return self.media_range(whole) };
        let name = name.to_ascii_lowercase().replace("-webkit-", "");
        if input.is_empty() {
            let is_on = |word| !matches!(word, "none" | "no-preference");
            return self.word(&name).map(is_on).or_else(|| Some(self.number(&name)? != 0.));
        }
        if !input.delim(':') {
            return self.media_range(whole);
        }
        if let Some(word) = self.word(&name) {
            return Some(input.keyword(word));
        }
        let wanted = self.media_number(&mut input).filter(|_| input.is_empty())?;
        Some(match name.split_at_checked(4) {
            Some(("min-", name)) => self.number(name)? >= wanted,
            Some(("max-", name)) => self.number(name)? <= wanted,
            _ => self.number(&name)? == wanted,
        })
    }

    /// `width > 10px`, or `10px <= width < 20px`.
    fn media_range(&self, mut input: Input<'_>) -> Truth {
        let operand = |input: &mut Input<'_>| match input.ident() {
            Some(name) => self.number(&name.to_ascii_lowercase()),
            None => self.media_number(input),
        };
        let mut left = operand(&mut input)?;
        let mut holds = None;
        while !input.is_empty() {
            let allows_less = input.delim('<');
            let allows_more = !allows_less && input.delim('>');
            let allows_equal = input.delim('=');
            let right = operand(&mut input)?;
            let is_met = (allows_less && left < right)
                || (allows_more && left > right)
                || (allows_equal && left == right);
            holds = Some(holds.unwrap_or(true) && is_met);
            left = right;
        }
        holds
    }

    /// A length, a ratio, a resolution in dots a pixel, or a plain number.
    fn media_number(&self, input: &mut Input<'_>) -> Option<f64> {
        if let Some(number) = input.parse::<f64>(&self.context) {
            return Some(if input.delim('/') { number / input.parse::<f64>(&self.context)? } else { number });
        }
        if let Some(length) = input.parse::<Length>(&self.context) {
            return length.as_px();
        }
        let Token::Dimension(number, unit) = input.next()? else { return None };
        match &*unit.to_ascii_lowercase() {
            "dppx" | "x" => Some(number),
            "dpi" => Some(number / 96.),
            "dpcm" => Some(number * 2.54 / 96.),
            _ => None,
        }
    }

    fn number(&self, feature: &str) -> Option<f64> {
        let page = self.context.page;
        Some(match feature.strip_prefix("device-").unwrap_or(feature) {
            "width" => page.width,
            "height" => page.height,
            "aspect-ratio" => page.width / page.height,
            "resolution" | "pixel-ratio" => 1.,
            "color" => 8.,
            "color-index" | "monochrome" | "grid" => 0.,
            _ => return None,
        })
    }

    fn word(&self, feature: &str) -> Option<&'static str> {
        Some(match feature {
            "prefers-color-scheme" if self.context.is_dark => "dark",
            "prefers-color-scheme" => "light",
            "orientation" if self.context.page.width > self.context.page.height => "landscape",
            "orientation" => "portrait",
            "prefers-reduced-motion" | "prefers-contrast" | "prefers-reduced-transparency" => "no-preference",
            "hover" | "any-hover" | "pointer" | "any-pointer" | "forced-colors" | "inverted-colors"
            | "scripting" => "none",
            "color-gamut" => "srgb",
            "dynamic-range" => "standard",
            "display-mode" => "browser",
            "update" => "fast",
            _ => return None,
        })
    }

    fn supports_test(&self, token: Token<'_>) -> Truth {
        Some(match token {
            Token::Parentheses(inside) => Declaration::parse(inside).is_some_and(|x| (self.supports)(&x)),
            Token::Function(name, inside) if name.eq_ignore_ascii_case("selector") => {
                selector::parse_list(inside, &Scope::default()).is_some()
            }
            _ => false,
        })
    }
}

/// Tests joined by `not`, `and` and `or`.
fn condition(mut input: Input<'_>, test: &dyn Fn(Token<'_>) -> Truth) -> Truth {
    let operand = |token: Token<'_>| match token {
        Token::Parentheses(inside) if is_condition(inside) => condition(inside, test),
        token => test(token),
    };
    if input.keyword("not") {
        return operand(input.next()?).filter(|_| input.is_empty()).map(|holds| !holds);
    }
    let mut truth = operand(input.next()?);
    while !input.is_empty() {
        // The value that settles the matter: false for `and`, and true for `or`.
        let decisive = Some(input.one_of(&["and", "or"])? == 1);
        let next = operand(input.next()?);
        truth = if truth == decisive || next == decisive { decisive } else { truth.and(next) };
    }
    truth
}

fn is_condition(mut input: Input<'_>) -> bool {
    input.keyword("not") || matches!(input.next(), Some(Token::Parentheses(_) | Token::Function(..)))
}
