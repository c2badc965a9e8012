//! Reads path data.

use super::arc::Arc;
use super::{Numbers, Path, Segment};
use truecurve::Point;
use truecurve::kurbo::Vec2;

/// A path is drawn up to its first error.
pub(crate) struct ParsedPath<'a> {
    pub path: Path,
    /// The data from the command that could not be read. It is empty if all could.
    pub unread: &'a str,
}

impl Path {
    /// It stops once it has more than `most` segments.
    pub fn parse(data: &str, most: u64) -> ParsedPath<'_> {
        let mut reader = Reader {
            numbers: Numbers::new(data),
            segments: Vec::new(),
            start: Point::ZERO,
            current: Point::ZERO,
        };
        let mut command = None;
        let unread = loop {
            let unread = reader.numbers.rest;
            let Some(&next) = unread.as_bytes().first().filter(|_| reader.segments.len() as u64 <= most)
            else {
                break "";
            };
            if next.is_ascii_alphabetic() {
                command = Some(next);
                reader.numbers = Numbers::new(&unread[1..]);
            }
            let may_be_first =
                |command: &u8| !reader.segments.is_empty() || command.eq_ignore_ascii_case(&b'm');
            if command.filter(may_be_first).and_then(|command| reader.read(command)).is_none() {
                break unread;
            }
            // What more numbers with no letter would mean.
            command = match command {
                Some(b'M') => Some(b'L'),
                Some(b'm') => Some(b'l'),
                Some(b'Z' | b'z') => None,
                command => command,
            };
        };
        ParsedPath { path: Self { segments: reader.segments }, unread }
    }
}

struct Reader<'a> {
    numbers: Numbers<'a>,
    segments: Vec<Segment>,
    start: Point,
    current: Point,
}

impl Reader<'_> {
    fn read(&mut self, command: u8) -> Option<()> {
        let current = self.current;
        let origin = if command.is_ascii_lowercase() { current.to_vec2() } else { Vec2::ZERO };
        let numbers = &mut self.numbers;
        let mut point = || numbers.point().map(|point| point + origin);
        let segment = match (command.to_ascii_uppercase(), self.segments.last()) {
            (b'M', _) => {
                self.start = point()?;
                Segment::Move(self.start)
            }
            (b'L', _) => Segment::Line(point()?),
            (b'H', _) => Segment::Line(Point::new(origin.x + numbers.next()?, current.y)),
            (b'V', _) => Segment::Line(Point::new(current.x, origin.y + numbers.next()?)),
            (b'C', _) => Segment::Cubic(point()?, point()?, point()?),
            (b'S', Some(&Segment::Cubic(_, last, _))) => {
                Segment::Cubic(current + (current - last), point()?, point()?)
            }
            (b'S', _) => Segment::Cubic(current, point()?, point()?),
            (b'Q', _) => Segment::Quad(point()?, point()?),
            (b'T', Some(&Segment::Quad(last, _))) => Segment::Quad(current + (current - last), point()?),
            (b'T', _) => Segment::Quad(current, point()?),
            (b'A', _) => self.arc(origin)?,
            (b'Z', _) => Segment::Close(self.start),
            _ => return None,
        };
        self.current = segment.end();
        self.segments.push(segment);
        Some(())
    }

    fn arc(&mut self, origin: Vec2) -> Option<Segment> {
        let radii = self.numbers.point()?.to_vec2();
        let degrees = self.numbers.next()?;
        let is_large = self.flag()?;
        let is_clockwise = self.flag()?;
        let end = self.numbers.point()? + origin;
        let arc = Arc::with_chord(end - self.current, radii, degrees, is_large, is_clockwise);
        Some(arc.map_or(Segment::Line(end), |arc| Segment::Arc(arc.into(), end)))
    }

    /// A flag is one digit, and needs no separator after it.
    fn flag(&mut self) -> Option<bool> {
        let digit = self.numbers.rest.bytes().next().filter(|digit| matches!(digit, b'0' | b'1'))?;
        self.numbers.pass(1);
        Some(digit == b'1')
    }
}
