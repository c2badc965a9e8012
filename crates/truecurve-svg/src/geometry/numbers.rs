//! Lists of numbers with spaces or commas between them.

use crate::css::leading_number;
use truecurve::Point;

/// Yields numbers up to the first thing that is not one.
#[derive(Debug, Clone)]
pub(crate) struct Numbers<'a> {
    /// What has not been read. It never starts with space.
    pub rest: &'a str,
}

impl<'a> Numbers<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text.trim_ascii_start() }
    }

    #[inline]
    pub fn point(&mut self) -> Option<Point> {
        Some(Point::new(self.next()?, self.next()?))
    }

    /// Passes over so many bytes, and the separator after them.
    #[inline]
    pub(super) fn pass(&mut self, length: usize) {
        let rest = self.rest[length..].trim_ascii_start();
        self.rest = rest.strip_prefix(',').map_or(rest, str::trim_ascii_start);
    }
}

impl Iterator for Numbers<'_> {
    type Item = f64;

    #[inline]
    fn next(&mut self) -> Option<f64> {
        let (number, length) = leading_number(self.rest)?;
        self.pass(length);
        Some(number)
    }
}
