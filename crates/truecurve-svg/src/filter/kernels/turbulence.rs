//! `feTurbulence`: Perlin's noise, with the random numbers that SVG 1.1 lays down.

use super::block::unit;
use truecurve::effect::area::ALL_PIXELS;
use truecurve::effect::{ALPHA, Job, Kernel, Placement, Primitive};
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Error, Point, Rect};

/// The lattice repeats after this many cells.
const PERIOD: usize = 256;
/// Coordinates are moved by this many cells, which matters to stitching.
const CELL_OFFSET: f64 = 4096.;
/// Where in a pixel the noise is taken: at the far corner, as in Chromium, so that fine grain is the same.
const SAMPLE: f64 = 1.;
/// Park and Miller's generator.
const MODULUS: i64 = 2_147_483_647;
const MULTIPLIER: i64 = 16_807;

/// One value for each channel.
type Channels = [f32; 4];

pub(in crate::filter) struct Turbulence {
    pub frequency: Vec2,
    pub octaves: usize,
    pub seed: i64,
    pub is_fractal: bool,
    /// The box whose opposite sides are to match.
    pub stitch_tile: Option<Rect>,
}

impl Primitive for Turbulence {
    fn place(&self, placement: Placement) -> Box<dyn Kernel + '_> {
        let tile = self.stitch_tile;
        Box::new(Placed {
            turbulence: self,
            lattice: None,
            to_user: placement.grid.to_pixels.inverse(),
            across: Axis::new(self.frequency.x, tile.map(|tile| [tile.x0, tile.width()])),
            down: Axis::new(self.frequency.y, tile.map(|tile| [tile.y0, tile.height()])),
            columns: Vec::new(),
            sums: Vec::new(),
        })
    }
}

struct Lattice {
    shuffled: [u8; PERIOD],
    /// The x and the y of each channel's gradient.
    gradients: [[Channels; 2]; PERIOD],
}

impl Lattice {
    fn new(seed: i64) -> Self {
        let mut state = if seed <= 0 { 1 - seed % (MODULUS - 1) } else { seed.min(MODULUS - 1) };
        let mut random = |range: usize| {
            state = state * MULTIPLIER % MODULUS;
            state as usize % range
        };
        let mut gradients = [[[0.; 4]; 2]; PERIOD];
        for channel in 0..4 {
            for gradient in &mut gradients {
                let [x, y] =
                    [random(2 * PERIOD), random(2 * PERIOD)].map(|number| number as f32 - PERIOD as f32);
                let length = (x * x + y * y).sqrt().max(1.);
                gradient[0][channel] = x / length;
                gradient[1][channel] = y / length;
            }
        }
        let mut shuffled = std::array::from_fn(|index| index as u8);
        for index in (1..PERIOD).rev() {
            shuffled.swap(index, random(PERIOD));
        }
        Self { shuffled, gradients }
    }

    /// The noise along one side of a cell is `slope` times the distance from that side, plus `level`.
    fn side(&self, column: u8, row: Place) -> Side {
        let gradient = |row: u8| {
            let index = self.shuffled[usize::from(self.shuffled[usize::from(column)].wrapping_add(row))];
            &self.gradients[usize::from(index)]
        };
        let [above, below] = [gradient(row.cells[0]), gradient(row.cells[1])];
        let mut side = Side::default();
        for channel in 0..4 {
            side.slope[channel] = lerp(above[0][channel], below[0][channel], row.eased);
            let levels = [above[1][channel] * row.fraction, below[1][channel] * (row.fraction - 1.)];
            side.level[channel] = lerp(levels[0], levels[1], row.eased);
        }
        side
    }
}

#[derive(Default)]
struct Side {
    slope: Channels,
    level: Channels,
}

#[inline(always)]
fn lerp(from: f32, to: f32, share: f32) -> f32 {
    from + share * (to - from)
}

/// Where a pixel lies in the lattice, along one axis.
#[derive(Clone, Copy)]
struct Place {
    /// The lines before and after it.
    cells: [u8; 2],
    fraction: f32,
    eased: f32,
}

struct Axis {
    frequency: f64,
    /// The cell at which the noise starts again, and how many cells it goes back.
    stitch: Option<[f64; 2]>,
}

impl Axis {
    /// A tile is its start and its length. It has to hold a whole number of cells.
    fn new(frequency: f64, tile: Option<[f64; 2]>) -> Self {
        let Some([start, length]) = tile.filter(|_| frequency > 0.) else {
            return Self { frequency, stitch: None };
        };
        let wanted = length * frequency;
        let cells =
            if wanted / wanted.floor() < wanted.ceil() / wanted { wanted.floor() } else { wanted.ceil() };
        let frequency = cells / length;
        Self { frequency, stitch: Some([(start * frequency + cells).floor(), cells]) }
    }

    fn place(&self, user: f64, octave: usize) -> Place {
        let scale = f64::from(1 << octave);
        let exact = user * self.frequency * scale;
        let cell = |cell: f64| match self.stitch {
            Some([end, count]) if cell >= end * scale => cell - count * scale,
            _ => cell,
        };
        let fraction = (exact - exact.floor()) as f32;
        Place {
            cells: [exact.floor(), exact.floor() + 1.].map(|line| (cell(line) + CELL_OFFSET) as i64 as u8),
            fraction,
            eased: fraction * fraction * (3. - 2. * fraction),
        }
    }
}

struct Placed<'a> {
    turbulence: &'a Turbulence,
    /// Made at the first row, since many a plan is never run.
    lattice: Option<Box<Lattice>>,
    to_user: Affine,
    across: Axis,
    down: Axis,
    /// Those of each octave in turn.
    columns: Vec<Place>,
    sums: Vec<Channels>,
}

fn add_octave(
    lattice: &Lattice,
    columns: &[Place],
    row: Place,
    weight: f32,
    is_fractal: bool,
    sums: &mut [Channels],
) {
    // Clearing the sign bit gives turbulence its creases.
    let kept_bits = if is_fractal { u32::MAX } else { u32::MAX >> 1 };
    let mut cells = None;
    let mut sides = [Side::default(), Side::default()];
    for (sum, column) in sums.iter_mut().zip(columns) {
        if cells.replace(column.cells) != Some(column.cells) {
            sides = [lattice.side(column.cells[0], row), lattice.side(column.cells[1], row)];
        }
        let [left, right] = &sides;
        for (channel, sum) in sum.iter_mut().enumerate() {
            let from_left = left.slope[channel] * column.fraction + left.level[channel];
            let from_right = right.slope[channel] * (column.fraction - 1.) + right.level[channel];
            *sum += weight * f32::from_bits(lerp(from_left, from_right, column.eased).to_bits() & kept_bits);
        }
    }
}

impl Kernel for Placed<'_> {
    fn support(&self, _: &[Rect]) -> Rect {
        ALL_PIXELS
    }

    fn has_color(&self, _: bool) -> bool {
        true
    }

    fn cost(&self) -> f64 {
        0.5 + self.turbulence.octaves as f64
    }

    fn scratch_bytes(&self, area: Rect) -> f64 {
        area.width() * (size_of::<Channels>() + size_of::<Place>() * self.turbulence.octaves) as f64
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        let Turbulence { octaves, seed, is_fractal, .. } = *self.turbulence;
        let sample = |x: i32| self.to_user * Point::new(f64::from(x) + SAMPLE, f64::from(job.y) + SAMPLE);
        if self.lattice.is_none() {
            for octave in 0..octaves {
                let columns = job.x..job.x + job.width as i32;
                self.columns.extend(columns.map(|x| self.across.place(sample(x).x, octave)));
            }
        }
        let lattice = self.lattice.get_or_insert_with(|| Box::new(Lattice::new(seed)));
        self.sums.clear();
        self.sums.resize(job.width, [if is_fractal { 0.5 } else { 0. }; 4]);
        for (octave, columns) in self.columns.chunks_exact(job.width).enumerate() {
            let weight = if is_fractal { 0.5 } else { 1. } / (1 << octave) as f32;
            let row = self.down.place(sample(job.x).y, octave);
            add_octave(lattice, columns, row, weight, is_fractal, &mut self.sums);
        }
        for (plane, out) in job.out.into_iter().enumerate() {
            for (out, sum) in out.iter_mut().zip(&self.sums) {
                *out = unit(sum[ALPHA]) * if plane == ALPHA { 1. } else { unit(sum[plane]) };
            }
        }
        Ok(())
    }
}
