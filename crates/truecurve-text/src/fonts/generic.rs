//! Which installed families stand in for the generic ones, and for well-known families that are absent.

/// A generic family of CSS.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Generic {
    /// `serif`, which is also used when no family of a query is found.
    Serif,
    /// `sans-serif`, and `system-ui`.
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
const COURIER: &[&str] = &["Courier New", "Courier", "Liberation Mono", "Cousine", "Nimbus Mono PS"];

impl Generic {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "serif" | "ui-serif" => Self::Serif,
            "sans-serif" | "ui-sans-serif" | "system-ui" => Self::SansSerif,
            "cursive" => Self::Cursive,
            "fantasy" => Self::Fantasy,
            "monospace" | "ui-monospace" => Self::Monospace,
            _ => return None,
        })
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

/// Families whose letters are as wide as those of `family`, so that a layout made for it still fits.
pub(super) fn same_metrics(family: &str) -> &'static [&'static str] {
    let groups = [TIMES, ARIAL, COURIER, &["Calibri", "Carlito"], &["Cambria", "Caladea"]];
    let named = |group: &&[&str]| group.iter().any(|name| name.eq_ignore_ascii_case(family));
    groups.into_iter().find(named).unwrap_or_default()
}
