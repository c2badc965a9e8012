//! Puts a line's crossings in order from left to right, in time that follows their number.

/// Where an edge meets a line.
#[derive(Clone, Copy, Default)]
pub(super) struct Crossing {
    /// From the left of the area.
    pub x: f64,
    pub change: i32,
    pub region: u32,
}

/// Up to this many are simply sorted.
const FEW: usize = 96;
const PER_BUCKET: usize = 4;

#[derive(Clone, Copy, Default)]
struct Bucket {
    /// How many of its crossings raise the winding number, and how many lower it.
    counts: [i32; 2],
    /// Where its next crossing goes, unless they are left out.
    next: Option<u32>,
}

#[derive(Default)]
pub(super) struct Order {
    buckets: Vec<Bucket>,
    sorted: Vec<Crossing>,
}

impl Order {
    /// `nonzero` is the winding number on the left, if all the crossings are of one region that is filled by
    /// the nonzero rule. Then those that could not bring it to zero in any order are merged.
    #[inline]
    pub fn sort(&mut self, crossings: &mut Vec<Crossing>, sides: [f64; 2], nonzero: Option<i32>) {
        if crossings.len() > FEW {
            self.sort_many(crossings, sides, nonzero);
        } else {
            sort_few(crossings);
        }
    }

    fn sort_many(&mut self, crossings: &mut Vec<Crossing>, [left, right]: [f64; 2], nonzero: Option<i32>) {
        let Self { buckets, sorted } = self;
        let last = crossings.len() / PER_BUCKET;
        let per_pixel = last as f64 / (right - left);
        let bucket_of = |crossing: &Crossing| (((crossing.x - left) * per_pixel) as u32 as usize).min(last);
        buckets.clear();
        buckets.resize(last + 1, Bucket::default());
        for crossing in crossings.iter() {
            buckets[bucket_of(crossing)].counts[usize::from(crossing.change < 0)] += 1;
        }
        sorted.clear();
        let mut winding = nonzero.unwrap_or(0);
        // Stands for all the crossings of a row of buckets that stay covered.
        let mut merged = Crossing { x: left, change: 0, ..crossings[0] };
        for (index, bucket) in buckets.iter_mut().enumerate() {
            let [up, down] = bucket.counts;
            if nonzero.is_some() && (winding - down > 0) | (winding + up < 0) {
                merged.x = left + index as f64 / per_pixel;
                merged.change += up - down;
            } else {
                if merged.change != 0 {
                    sorted.push(merged);
                    merged.change = 0;
                }
                bucket.next = Some(sorted.len() as u32);
                sorted.resize(sorted.len() + (up + down) as usize, Crossing::default());
            }
            winding += up - down;
        }
        sorted.extend((merged.change != 0).then_some(merged));
        for crossing in crossings.iter() {
            if let Some(next) = &mut buckets[bucket_of(crossing)].next {
                sorted[*next as usize] = *crossing;
                *next += 1;
            }
        }
        for &Bucket { counts: [up, down], next } in buckets.iter() {
            if let Some(end) = next.filter(|_| up + down > 1) {
                sort_few(&mut sorted[(end - (up + down) as u32) as usize..end as usize]);
            }
        }
        std::mem::swap(crossings, sorted);
    }
}

#[inline]
fn sort_few(crossings: &mut [Crossing]) {
    // No x is negative, so their bits are in their order.
    crossings.sort_unstable_by_key(|crossing| crossing.x.abs().to_bits());
}
