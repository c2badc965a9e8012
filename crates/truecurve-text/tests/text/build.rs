//! Writes small fonts whose every number is known. The em is 1,000 units, and so is each advance.

pub type Table = ([u8; 4], Vec<u8>);

/// Big-endian 16-bit fields.
pub fn words(values: impl IntoIterator<Item = i32>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u16).to_be_bytes()).collect()
}

/// Big-endian 32-bit fields.
pub fn longs(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u32).to_be_bytes()).collect()
}

/// The tables of a font in which glyph `i + 1` stands for `characters[i]`, and fills the em above the baseline.
pub fn squares(family: &str, characters: &str) -> Vec<Table> {
    let count = characters.chars().count() + 1;
    let square =
        [words([1, 0, 0, 1000, 1000, 3, 0]), vec![1; 4], words([0, 0, 1000, 0]), words([0, 1000, 0, -1000])]
            .concat();
    let mut mapped: Vec<_> =
        characters.chars().zip(1..).map(|(c, id)| [c as usize, c as usize, id]).collect();
    mapped.sort_unstable();
    let cmap =
        [words([0, 1, 3, 10, 0, 12, 12, 0]), longs([4 + 12 * count, 0, count - 1]), longs(mapped.concat())];
    let name = words(family.encode_utf16().map(i32::from));
    let head = [1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 0, 1000].into_iter().chain([0; 10]).chain([1000, 1000]);
    vec![
        (*b"cmap", cmap.concat()),
        (*b"glyf", square.repeat(count)),
        (*b"head", words(head.chain([0, 8, 2, 1, 0]))),
        (*b"hhea", words([1, 0, 1000, -200, 100].into_iter().chain([0; 12]).chain([count as i32]))),
        (*b"hmtx", words([1000, 0]).repeat(count)),
        (*b"loca", longs((0..=count).map(|glyph| glyph * square.len()))),
        (*b"maxp", words([0, 0x5000, count as i32])),
        (*b"name", [words([0, 1, 18, 3, 1, 0x409, 1, name.len() as i32, 0]), name].concat()),
    ]
}

pub fn sfnt(mut tables: Vec<Table>) -> Vec<u8> {
    tables.sort();
    let (mut file, mut body) = (words([1, 0, tables.len() as i32, 0, 0, 0]), Vec::new());
    for (tag, data) in &tables {
        file.extend(tag.iter().chain(&longs([0, 12 + 16 * tables.len() + body.len(), data.len()])));
        body.extend(data);
        body.resize(body.len().next_multiple_of(4), 0);
    }
    [file, body].concat()
}

/// A GSUB table that joins the glyphs `parts` into the glyph `whole`.
pub fn ligature(parts: &[i32], whole: i32) -> Table {
    let scripts = [words([1]), b"DFLT".to_vec(), words([8, 4, 0, 0, -1, 1, 0])].concat();
    let features = [words([1]), b"ccmp".to_vec(), words([8, 0, 1, 0])].concat();
    let lookups = words([1, 4, 4, 0, 1, 8, 1, 8, 1, 14, 1, 1, parts[0], 1, 4, whole, parts.len() as i32]);
    let header = words([1, 0, 10, 30, 44]);
    (*b"GSUB", [header, scripts, features, lookups, words(parts[1..].iter().copied())].concat())
}

/// Paints of a COLRv1 table. Each is followed by what it refers to.
pub mod paint {
    use super::{Table, longs, words};

    pub const RED: i32 = 0;
    pub const BLUE: i32 = 1;
    pub const CLEAR: i32 = 2;
    pub const FOREGROUND: i32 = 0xFFFF;

    fn f2dot14(value: f64) -> i32 {
        (value * 16384.).round() as i32
    }

    fn parent(format: u8, fields: Vec<u8>, child: Vec<u8>) -> Vec<u8> {
        [vec![format, 0, 0, 4 + fields.len() as u8], fields, child].concat()
    }

    /// `extend` is 0 to pad, 1 to repeat and 2 to reflect.
    pub fn line(extend: u8, stops: &[(f64, i32)]) -> Vec<u8> {
        let fields = stops.iter().flat_map(|&(offset, color)| [f2dot14(offset), color, f2dot14(1.)]);
        [vec![extend], words([stops.len() as i32]), words(fields)].concat()
    }

    pub fn layers(first: usize, count: u8) -> Vec<u8> {
        [vec![1, count], longs([first])].concat()
    }

    pub fn solid(color: i32) -> Vec<u8> {
        [vec![2], words([color, f2dot14(1.)])].concat()
    }

    pub fn linear(points: [i32; 6], line: Vec<u8>) -> Vec<u8> {
        parent(4, words(points), line)
    }

    pub fn radial(circles: [i32; 6], line: Vec<u8>) -> Vec<u8> {
        parent(6, words(circles), line)
    }

    /// About the middle of the em.
    pub fn sweep(degrees: [f64; 2], line: Vec<u8>) -> Vec<u8> {
        let [start, end] = degrees.map(|angle| f2dot14(angle / 180. - 1.));
        parent(8, words([500, 500, start, end]), line)
    }

    /// Keeps a paint inside the em square.
    pub fn square(paint: Vec<u8>) -> Vec<u8> {
        parent(10, words([0]), paint)
    }

    pub fn translate(x: i32, y: i32, paint: Vec<u8>) -> Vec<u8> {
        parent(14, words([x, y]), paint)
    }

    pub fn composite(source: Vec<u8>, mode: u8, backdrop: Vec<u8>) -> Vec<u8> {
        [vec![32, 0, 0, 8, mode, 0, 0, 8 + source.len() as u8], source, backdrop].concat()
    }

    /// COLR and CPAL tables that paint each of `glyphs` with `root`. The second palette swaps red and blue.
    pub fn tables(glyphs: &[i32], root: Vec<u8>, layers: &[Vec<u8>]) -> [Table; 2] {
        let mut bases = longs([glyphs.len()]);
        for &glyph in glyphs {
            bases.extend([words([glyph]), longs([4 + 6 * glyphs.len()])].concat());
        }
        bases.extend(root);
        let offsets = (0..layers.len()).map(|i| 4 + 4 * layers.len() + layers[..i].concat().len());
        let list = [longs([layers.len()]), longs(offsets), layers.concat()].concat();
        let header = [words([1, 0, 0, 0, 0, 0, 0]), longs([34, 34 + bases.len(), 0, 0, 0])].concat();
        let (red, blue, clear) = ([0, 0, 255, 255], [255, 0, 0, 255], [0, 255, 0, 0]);
        let cpal = [words([0, 3, 2, 6, 0, 16, 0, 3]), [red, blue, clear, blue, red, clear].concat()].concat();
        [(*b"COLR", [header, bases, list].concat()), (*b"CPAL", cpal)]
    }
}
