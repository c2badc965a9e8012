//! Gathers a document's style sheets into one flat list of rules.

use super::{ANIMATION_SKIPPED, syntax};
use crate::load::resources::{Resources, is_data_url};
use crate::report::Report;
use crate::{ColorScheme, Error};
use std::collections::HashSet;
use usvg::roxmltree::Document;

/// Levels of `@media` and `@import` within each other.
const MAX_DEPTH: u32 = 16;
/// The selector parser knows no `:root`, so it becomes this attribute, which is just as specific.
pub(super) const ROOT_ATTRIBUTE: &str = "truecurve-root";

/// The rules that apply, in order.
#[derive(Default)]
pub(crate) struct Sheet {
    /// Each list of selectors, with its block.
    pub(super) rules: Vec<(String, String)>,
    /// Each block of `@font-face`, with the folder that its links start from.
    pub(super) faces: Vec<(String, String)>,
}

impl Sheet {
    /// `first` comes before the document's own sheets.
    pub fn gather(
        xml: &Document<'_>,
        first: Option<&str>,
        scheme: ColorScheme,
        resources: &Resources<'_>,
        report: &Report,
    ) -> Result<Self, Error> {
        let mut reader =
            Reader { sheet: Self::default(), imported: HashSet::new(), scheme, resources, report };
        reader.text(first.unwrap_or_default(), "", 0)?;
        for style in xml.descendants().filter(|node| node.tag_name().name() == "style") {
            let is_css =
                style.attribute("type").is_none_or(|t| t.is_empty() || t.eq_ignore_ascii_case("text/css"));
            if is_css && reader.media_applies(style.attribute("media").unwrap_or_default()) {
                let parts = style.children().filter(|child| child.is_text()).filter_map(|child| child.text());
                reader.text(&parts.collect::<String>(), "", 0)?;
            }
        }
        Ok(reader.sheet)
    }
}

/// A link in a sheet that is in `folder`, as the document would write it.
pub(super) fn link_from(folder: &str, link: &str) -> String {
    if link.starts_with('/') || link.contains(':') { link.into() } else { format!("{folder}{link}") }
}

struct Reader<'a> {
    sheet: Sheet,
    imported: HashSet<String>,
    scheme: ColorScheme,
    resources: &'a Resources<'a>,
    report: &'a Report,
}

impl Reader<'_> {
    fn text(&mut self, text: &str, folder: &str, depth: u32) -> Result<(), Error> {
        if depth > MAX_DEPTH {
            self.report.warn(format!("CSS inside more than {MAX_DEPTH} at-rules is skipped"));
            return Ok(());
        }
        let text = syntax::without_comments(text.trim_start_matches('\u{feff}'));
        for (prelude, block) in syntax::statements(&text) {
            match prelude.strip_prefix('@') {
                Some(rule) => self.at_rule(rule, block, folder, depth)?,
                None => {
                    let selectors = prelude.replace(":root", &format!("[{ROOT_ATTRIBUTE}]"));
                    self.sheet.rules.push((selectors, block.into()));
                }
            }
        }
        Ok(())
    }

    fn at_rule(&mut self, rule: &str, block: &str, folder: &str, depth: u32) -> Result<(), Error> {
        let rest = rule.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '-');
        match rule[..rule.len() - rest.len()].to_ascii_lowercase().as_str() {
            "media" if self.media_applies(rest) => return self.text(block, folder, depth + 1),
            "import" => return self.import(rest.trim(), folder, depth),
            "font-face" => self.sheet.faces.push((block.into(), folder.into())),
            "media" | "charset" | "namespace" | "page" => {}
            name if name.ends_with("keyframes") => self.report.warn(ANIMATION_SKIPPED),
            name => self.report.warn(format!("the CSS rule @{name} is skipped")),
        }
        Ok(())
    }

    fn import(&mut self, target: &str, folder: &str, depth: u32) -> Result<(), Error> {
        let (link, media) = syntax::url(target).unwrap_or_else(|| {
            let (quoted, media) = syntax::split_once(target, b' ');
            (syntax::unquote(quoted), media.unwrap_or_default())
        });
        let link = link_from(folder, link);
        if !self.media_applies(media) || !self.imported.insert(link.clone()) {
            return Ok(());
        }
        let Some(data) = self.resources.read("style sheet", &[&link])? else { return Ok(()) };
        let folder = link.rfind('/').filter(|_| !is_data_url(&link)).map_or("", |slash| &link[..=slash]);
        self.text(&encoding_rs::UTF_8.decode(&data).0, folder, depth + 1)
    }

    fn media_applies(&self, queries: &str) -> bool {
        queries.trim().is_empty() || syntax::split(queries, b',').any(|query| self.query_applies(query))
    }

    fn query_applies(&self, query: &str) -> bool {
        let lower = query.to_ascii_lowercase();
        let negated = lower.strip_prefix("not ");
        let terms = negated.or(lower.strip_prefix("only ")).unwrap_or(&lower).split(" and ");
        let holds = |term: &str| match term.replace(char::is_whitespace, "").as_str() {
            "all" | "screen" | "(prefers-reduced-motion:no-preference)" => Some(true),
            "print" | "(prefers-reduced-motion)" | "(prefers-reduced-motion:reduce)" => Some(false),
            "(prefers-color-scheme:light)" => Some(self.scheme == ColorScheme::Light),
            "(prefers-color-scheme:dark)" => Some(self.scheme == ColorScheme::Dark),
            _ => None,
        };
        let Some(terms) = terms.map(holds).collect::<Option<Vec<bool>>>() else {
            self.report.warn(format!("the CSS under @media {query} is skipped"));
            return false;
        };
        terms.iter().all(|&holds| holds) != negated.is_some()
    }
}
