//! Puts crossings in the order in which a walk round the contours meets them.

use crate::outline::Piece;

/// A crossing, as one of its two pieces sees it.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Event {
    pub y: f64,
    /// What the winding number of the other piece's region gains.
    pub change: i32,
    pub region: u32,
    pub piece: u32,
}

#[derive(Default)]
pub(super) struct EventSorter {
    /// For each piece, where its next event goes.
    places: Vec<u32>,
    sorted: Vec<Event>,
}

impl EventSorter {
    #[inline]
    pub fn sort(&mut self, events: &mut Vec<Event>, pieces: &[Piece]) {
        self.sorted.clear();
        self.places.clear();
        if events.len() < 16 + pieces.len() / 8
            || self.sorted.try_reserve(events.len()).and(self.places.try_reserve(pieces.len())).is_err()
        {
            events.sort_unstable_by_key(|event| event.piece);
        } else {
            self.count_out(events, pieces.len());
        }
        for along in events.chunk_by_mut(|a, b| a.piece == b.piece).filter(|along| along.len() > 1) {
            let [from, .., to] = pieces[along[0].piece as usize].points;
            let heading = 1f64.copysign(to.y - from.y);
            along.sort_unstable_by(|a, b| (a.y * heading).total_cmp(&(b.y * heading)));
        }
    }

    fn count_out(&mut self, events: &mut Vec<Event>, pieces: usize) {
        self.places.resize(pieces, 0);
        events.iter().for_each(|event| self.places[event.piece as usize] += 1);
        let mut before = 0;
        for place in &mut self.places {
            before += std::mem::replace(place, before);
        }
        self.sorted.resize(events.len(), Event::default());
        for event in events.iter() {
            let place = &mut self.places[event.piece as usize];
            self.sorted[*place as usize] = *event;
            *place += 1;
        }
        std::mem::swap(events, &mut self.sorted);
    }
}
