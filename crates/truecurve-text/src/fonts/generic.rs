//! Which installed families stand in for the generic ones, and for well-known families that are absent.

/// A generic family of CSS.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Generic {
    /// `serif`, which is also used when no family of a query is found.
    Serif,
    /// `sans-serif`. If it is set, `system-ui` follows it.
    SansSerif,
    /// `cursive`.
    Cursive,
    /// `fantasy`.
    Fantasy,
    /// `monospace`.
    Monospace,
}

const TIMES: &[&str] = &["Times New Roman", "Times", "Liberation Serif", "Tinos", "Nimbus Roman"];
const ARIAL: &[&str] = &["Arial", "Helvetica", "Liberation Sans", "Arimo", "Nimbus Sans"];
pub(super) const COURIER: &[&str] =
    &["Courier New", "Courier", "Liberation Mono", "Cousine", "Nimbus Mono PS"];

/// The families of the desktop's own text, on systems that have no fontconfig to ask.
pub(super) const SYSTEM_UI: &[&str] = match () {
    () if cfg!(windows) => &["Segoe UI"],
    () if cfg!(target_vendor = "apple") => &[".SF NS", "System Font", "Helvetica Neue"],
    () => &[],
};

impl Generic {
    pub(super) fn named(name: &str) -> Option<Self> {
        let all = [Self::Serif, Self::SansSerif, Self::Cursive, Self::Fantasy, Self::Monospace];
        all.into_iter().find(|generic| generic.name().eq_ignore_ascii_case(name))
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Serif => "serif",
            Self::SansSerif => "sans-serif",
            Self::Cursive => "cursive",
            Self::Fantasy => "fantasy",
            Self::Monospace => "monospace",
        }
    }

    /// The families to try, in order.
    pub(super) fn families(self) -> impl Iterator<Item = &'static str> {
        let (classic, others): (_, &[_]) = match self {
            Self::Serif => (TIMES, &["DejaVu Serif", "Noto Serif", "FreeSerif"]),
            Self::SansSerif => (ARIAL, &["DejaVu Sans", "Noto Sans", "Roboto", "FreeSans"]),
            Self::Monospace => (COURIER, &["DejaVu Sans Mono", "Noto Sans Mono", "Noto Mono", "FreeMono"]),
            Self::Cursive => (&[][..], &["Comic Sans MS", "Comic Neue", "Apple Chancery", "Z003"]),
            Self::Fantasy => (&[][..], &["Impact", "Papyrus"]),
        };
        classic.iter().chain(others).copied()
    }
}

/// The generic family behind a name such as `ui-monospace`. Chromium passes over these names, so they count
/// only if no other family of a list is found.
pub(super) fn behind(name: &str) -> Option<Generic> {
    match name.to_ascii_lowercase().as_str() {
        "ui-serif" => Some(Generic::Serif),
        "ui-sans-serif" | "ui-rounded" => Some(Generic::SansSerif),
        "ui-monospace" => Some(Generic::Monospace),
        _ => None,
    }
}

/// A language that shares its characters with others, but has fonts of its own.
pub(super) struct EastAsian {
    /// As fontconfig writes it.
    pub tag: &'static str,
    /// A character that every font for it has.
    pub sample: char,
}

impl EastAsian {
    pub fn of(language: &str) -> Option<Self> {
        let language = language.to_ascii_lowercase();
        let mut subtags = language.split(['-', '_']);
        match subtags.next()? {
            "ja" => Some(Self { tag: "ja", sample: 'あ' }),
            "ko" => Some(Self { tag: "ko", sample: '한' }),
            "zh" if subtags.next().is_some_and(|it| ["hant", "tw", "hk", "mo"].contains(&it)) => {
                Some(Self { tag: "zh-tw", sample: '們' })
            }
            "zh" => Some(Self { tag: "zh-cn", sample: '们' }),
            _ => None,
        }
    }
}

/// Families whose letters are as wide as those of `family`, so that a layout made for it still fits.
pub(super) fn same_metrics(family: &str) -> &'static [&'static str] {
    let groups = [TIMES, ARIAL, COURIER, &["Calibri", "Carlito"], &["Cambria", "Caladea"]];
    let named = |group: &&[&str]| group.iter().any(|name| name.eq_ignore_ascii_case(family));
    groups.into_iter().find(named).unwrap_or_default()
}
