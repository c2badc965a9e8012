//! Markdown tables that are printed as they grow.

const FIRST_COLUMN_WIDTH: usize = 30;
const LEAST_WIDTH: usize = 7;

/// One that gets no row prints nothing.
pub struct Table {
    headings: Vec<String>,
    markdown: String,
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { headings: headings.into_iter().map(Into::into).collect(), markdown: String::new() }
    }

    pub fn row(&mut self, title: &str, cells: impl IntoIterator<Item = String>) {
        if self.markdown.is_empty() {
            println!();
            let headings = self.headings.clone();
            self.cells(&headings[0], headings[1..].iter().cloned());
            let rules = headings[1..].iter().map(|heading| "-".repeat(width(heading) - 1) + ":");
            self.cells(&"-".repeat(FIRST_COLUMN_WIDTH), rules);
        }
        self.cells(title, cells);
    }

    /// Adds a paragraph under the table.
    pub fn note(&mut self, text: &str) {
        self.line(&format!("\n{text}"));
    }

    pub fn into_markdown(self) -> String {
        self.markdown
    }

    fn cells(&mut self, title: &str, cells: impl IntoIterator<Item = String>) {
        let widths = self.headings[1..].iter().map(|heading| width(heading));
        let cells: String =
            cells.into_iter().zip(widths).map(|(cell, width)| format!(" {cell:>width$} |")).collect();
        self.line(&format!("| {title:FIRST_COLUMN_WIDTH$} |{cells}"));
    }

    fn line(&mut self, line: &str) {
        println!("{line}");
        self.markdown.extend([line, "\n"]);
    }
}

fn width(heading: &str) -> usize {
    heading.chars().count().max(LEAST_WIDTH)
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
