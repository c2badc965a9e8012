//! Markdown tables that are printed as they grow.

const FIRST_COLUMN_WIDTH: usize = 30;
const LEAST_WIDTH: usize = 7;

pub struct Table {
    widths: Vec<usize>,
    markdown: String,
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let headings: Vec<String> = headings.into_iter().map(Into::into).collect();
        let mut widths: Vec<_> = headings.iter().map(|text| text.chars().count().max(LEAST_WIDTH)).collect();
        widths[0] = FIRST_COLUMN_WIDTH;
        let rule = |(i, &width)| if i == 0 { "-".repeat(width) } else { "-".repeat(width - 1) + ":" };
        let rules: Vec<_> = widths.iter().enumerate().map(rule).collect();
        let mut table = Self { widths, markdown: String::new() };
        table.row(&headings[0], headings[1..].iter().cloned());
        table.row(&rules[0], rules[1..].iter().cloned());
        table
    }

    pub fn row(&mut self, title: &str, cells: impl IntoIterator<Item = String>) {
        let cells =
            cells.into_iter().zip(&self.widths[1..]).map(|(cell, width)| format!(" {cell:>width$} |"));
        self.line(&format!("| {title:FIRST_COLUMN_WIDTH$} |{}", cells.collect::<String>()));
    }

    /// Adds a paragraph under the table.
    pub fn note(&mut self, text: &str) {
        self.line(&format!("\n{text}"));
    }

    pub fn into_markdown(self) -> String {
        self.markdown
    }

    fn line(&mut self, line: &str) {
        println!("{line}");
        self.markdown.extend([line, "\n"]);
    }
}

/// Three significant figures, and more only before the point.
pub fn figure(value: f64) -> String {
    let decimals = (2. - value.abs().log10().floor()).clamp(0., 5.) as usize;
    format!("{value:.decimals$}")
}

pub fn milliseconds(seconds: f64) -> String {
    figure(seconds * 1e3)
}

pub fn ratio(value: Option<f64>) -> String {
    value.map_or_else(|| "-".into(), |value| format!("{value:.2}"))
}

pub fn geometric_mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| (values.iter().map(|v| v.ln()).sum::<f64>() / values.len() as f64).exp())
}
