//! Moves shaped chunks to their anchors and onto their paths.

use super::chunk::Chunk;
use super::content::Content;
use super::length::{self, Slot};
use super::positions::Position;
use crate::style::values::text::{Anchor, Direction, WritingMode};
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Point};

/// A cluster in its place.
pub(super) struct Letter {
    pub line: usize,
    pub cluster: usize,
    pub run: usize,
    /// Before any stretching, which is part of `place`.
    pub advance: f64,
    /// From the left end of its baseline, to user space.
    pub place: Affine,
}

/// Moves chunks to where they belong, in the order they are written.
pub(super) struct Placer<'a> {
    content: &'a Content<'a>,
    positions: &'a [Position],
    baselines: Vec<f64>,
    /// From the frame in which the text is horizontal, to user space.
    frame: Affine,
    /// For each character, the sum of `dx` and `dy` up to it, in that frame.
    shifts: Vec<Vec2>,
    is_right_to_left: bool,
    /// What the last absolute position added to the unbroken line. It lasts until the next one.
    carried: Vec2,
    previous_path: Option<usize>,
}

impl<'a> Placer<'a> {
    pub fn new(content: &'a Content<'a>, positions: &'a [Position], baselines: Vec<f64>) -> Self {
        let style = &content.spans[0].style;
        let frame = match style.writing_mode() {
            WritingMode::Horizontal => Affine::IDENTITY,
            WritingMode::SidewaysUp => Affine::new([0., -1., 1., 0., 0., 0.]),
            _ => Affine::new([0., 1., -1., 0., 0., 0.]),
        };
        let unturn = frame.inverse();
        let shifts = positions.iter().scan(Vec2::ZERO, |sum, position| {
            *sum += (unturn * position.shift.to_point()).to_vec2();
            Some(*sum)
        });
        Self {
            content,
            positions,
            baselines,
            frame,
            shifts: shifts.collect(),
            is_right_to_left: *style.direction() == Direction::RightToLeft,
            carried: Vec2::ZERO,
            previous_path: None,
        }
    }

    /// Sets the chunks on one line, from left to right, which starts at 0.
    pub fn end_to_end(&self, chunks: &mut [Chunk]) -> Vec<Slot> {
        let mut slots = Vec::with_capacity(self.positions.len());
        let mut left =
            if self.is_right_to_left { -chunks.iter().map(|it| it.line.advance()).sum::<f64>() } else { 0. };
        let add = |chunk: &mut Chunk| {
            chunk.slots = slots.len()..slots.len() + chunk.firsts.len();
            slots.extend(chunk.line.clusters().iter().zip(&chunk.firsts).map(|(cluster, &character)| Slot {
                character,
                x: left + cluster.x + self.shifts[character].x,
                advance: cluster.advance,
                stretch: 1.,
                is_tied: false,
            }));
            left += chunk.line.advance();
        };
        if self.is_right_to_left {
            chunks.iter_mut().rev().for_each(add)
        } else {
            chunks.iter_mut().for_each(add)
        }
        slots
    }

    pub fn place(&mut self, chunk: &Chunk, line: usize, slots: &[Slot], letters: &mut Vec<Letter>) {
        let content = self.content;
        let first = chunk.characters.start;
        let span = &content.spans[content.runs[content.run_at(first)].span];
        let start = match self.is_right_to_left {
            true => slots.last().map(|slot| slot.x + slot.advance - self.shifts[slot.character].x),
            false => slots.first().map(|slot| slot.x - self.shifts[slot.character].x),
        };
        let Some(start) = start.map(|start| start + self.shifts[first].x) else { return };
        self.move_to_position(first, start, span.on_path);
        // By CSS Text 3, letter spacing goes between letters, and not after the last.
        let last = slots.len() - 1;
        let trailing = chunk.line.clusters()[last].letter_spacing;
        let trimmed = Slot { advance: slots[last].advance - trailing * slots[last].stretch, ..slots[last] };
        let extent = length::extent(slots[..last].iter().chain([&trimmed]));
        let anchor = match (span.style.text_anchor(), span.style.direction()) {
            (Anchor::Middle, _) => (extent.start + extent.end) / 2.,
            (Anchor::Start, Direction::LeftToRight) | (Anchor::End, Direction::RightToLeft) => extent.start,
            _ => extent.end,
        };
        let track = span.on_path.and_then(|span| content.spans[span].track.as_ref());
        for (cluster, slot) in slots.iter().enumerate() {
            let run = content.run_at(slot.character);
            let origin = Vec2::new(slot.x + start - anchor, self.shifts[slot.character].y) + self.carried;
            let half = slot.advance / 2.;
            let frame = match track {
                Some(track) => track
                    .frame_at(origin.x + track.start_offset + half)
                    .map(|frame| frame.pre_translate(Vec2::new(-half, origin.y))),
                None => Some(self.frame.pre_translate(origin)),
            };
            let place =
                frame.map(|frame| self.adjust(frame, slot, content.runs[run].span)).filter(Affine::is_finite);
            let advance =
                chunk.line.clusters()[cluster].advance - if cluster == last { trailing } else { 0. };
            letters.extend(place.map(|place| Letter { line, cluster, run, advance, place }));
        }
    }

    /// Takes in the absolute position of the character that starts a chunk, at `start` on the unbroken line.
    fn move_to_position(&mut self, character: usize, start: f64, path: Option<usize>) {
        let position = &self.positions[character];
        let unturn = self.frame.inverse();
        let own_shift = (unturn * position.shift.to_point()).to_vec2();
        let unshifted = Vec2::new(start, self.shifts[character].y) - own_shift;
        let mut pen = self.frame * (unshifted + self.carried).to_point();
        if path != self.previous_path {
            // A path starts at 0, and what follows one starts at its end.
            let left = self.previous_path.and_then(|span| self.content.spans[span].track.as_ref()?.end());
            pen = left.filter(|_| path.is_none()).unwrap_or(Point::ZERO);
        }
        self.previous_path = path;
        let pen = Point::new(position.x.unwrap_or(pen.x), position.y.unwrap_or(pen.y));
        self.carried = (unturn * pen).to_vec2() - unshifted;
    }

    /// Turns a letter, stretches it, and moves it to its baseline.
    fn adjust(&self, frame: Affine, slot: &Slot, span: usize) -> Affine {
        let degrees = self.positions[slot.character].rotation;
        let turned = if degrees == 0. { frame } else { frame.pre_rotate(degrees.to_radians()) };
        turned * Affine::new([slot.stretch, 0., 0., 1., 0., self.baselines[span]])
    }
}
