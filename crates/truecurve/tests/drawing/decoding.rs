//! Image files, built here from their specifications, and the pixels that they must give.

use crate::support::seeds;
use fastrand::Rng;
use truecurve::{Error, Image, Pixmap};

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn pixels(file: &[u8]) -> Vec<[u8; 4]> {
    Pixmap::decode(file, 1000).unwrap().data().as_chunks().0.to_vec()
}

#[track_caller]
fn assert_near(actual: [u8; 4], expected: [u8; 4]) {
    assert!((0..4).all(|c| actual[c].abs_diff(expected[c]) <= 1), "{actual:?} is not {expected:?}");
}

fn segment(marker: u8, body: &[u8]) -> Vec<u8> {
    [&[0xff, marker], &(body.len() as u16 + 2).to_be_bytes(), body].concat()
}

/// A JPEG of flat blocks of 8 by 8 pixels, two to a row, with a restart after each and `fill` before every marker.
fn jpeg(ids: &[u8], blocks: &[&[u8]], metadata: &[Vec<u8>], fill: &[u8]) -> Vec<u8> {
    let mut frame = vec![8, 0, 4 * blocks.len() as u8, 0, 16, ids.len() as u8];
    frame.extend(ids.iter().flat_map(|&id| [id, 0x11, 0]));
    let mut scan = vec![ids.len() as u8];
    scan.extend(ids.iter().flat_map(|&id| [id, 0]).chain([0, 63, 0]));
    // The code of a difference's size is that size in four bits, and a zero bit ends a block.
    let sizes = [&[0, 0, 0, 0, 12][..], &[0; 12], &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]].concat();
    let tables = [sizes, vec![0x10, 1], vec![0; 16]].concat();
    let steps = [&[0][..], &[8; 64]].concat();
    let own = [(0xdb, steps), (0xc0, frame), (0xc4, tables), (0xdd, vec![0, 1]), (0xda, scan)];
    let mut file = vec![0xff, 0xd8];
    for segment in metadata.iter().cloned().chain(own.map(|(marker, body)| segment(marker, &body))) {
        file.extend([fill, &segment].concat());
    }
    for (index, block) in blocks.iter().enumerate() {
        let mut bits = String::new();
        for difference in block.iter().map(|&sample| i32::from(sample) - 128) {
            let size = (32 - difference.unsigned_abs().leading_zeros()) as usize;
            let value = if difference < 0 { difference + (1 << size) - 1 } else { difference };
            bits += &format!("{size:04b}{}0", &format!("{value:016b}")[16 - size..]);
        }
        bits += &"1".repeat(bits.len().next_multiple_of(8) - bits.len());
        for byte in (0..bits.len() / 8).map(|at| u8::from_str_radix(&bits[8 * at..][..8], 2).unwrap()) {
            file.extend(if byte == 0xff { vec![byte, 0] } else { vec![byte] });
        }
        file.extend(
            [fill, &[0xff, if index + 1 == blocks.len() { 0xd9 } else { 0xd0 + index as u8 }]].concat(),
        );
    }
    file
}

fn adobe(transform: u8) -> Vec<u8> {
    segment(0xee, &[b"Adobe\0\x64\0\0\0\0", &[transform][..]].concat())
}

#[test]
fn every_coding_of_jpeg_gives_its_colour() {
    let orange = [200, 100, 50, 255];
    let jfif = segment(0xe0, b"JFIF\0\x01\x01\0\0\x01\0\x01\0\0");
    let cases: [(&[u8], &[u8], _, _); 9] = [
        (&[1], &[77], vec![], [77, 77, 77, 255]),
        (&[1, 2, 3], &[124, 86, 182], vec![], orange),
        (b"RGB", &[124, 86, 182], vec![jfif], orange),
        (b"RGB", &[200, 100, 50], vec![], orange),
        (&[1, 2, 3], &[200, 100, 50], vec![adobe(0)], orange),
        (&[1, 2, 3], &[124, 86, 182], vec![adobe(1)], orange),
        (b"CMYK", &[250, 125, 62, 204], vec![adobe(0)], orange),
        (&[1, 2, 3, 4], &[250, 125, 62, 204], vec![], orange),
        (&[1, 2, 3, 4], &[100, 181, 60, 204], vec![adobe(2)], [200, 100, 49, 255]),
    ];
    for (ids, samples, metadata, expected) in cases {
        for fill in [&[][..], &[0xff], &[0xff; 7]] {
            let decoded = pixels(&jpeg(ids, &[samples; 4], &metadata, fill));
            assert_eq!(decoded.len(), 256);
            decoded.into_iter().for_each(|pixel| assert_near(pixel, expected));
        }
    }
}

fn exif(orientation: u8, is_big_endian: bool) -> Vec<u8> {
    match is_big_endian {
        true => [b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0", &[orientation, 0, 0, 0, 0, 0, 0][..]]
            .concat(),
        false => [b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0", &[orientation, 0, 0, 0, 0, 0, 0, 0][..]]
            .concat(),
    }
}

#[test]
fn a_photo_is_turned_upright() {
    // The stored corners, from the top left by rows, that each orientation shows in that order.
    let shown = [
        [1, 2, 3, 4],
        [2, 1, 4, 3],
        [4, 3, 2, 1],
        [3, 4, 1, 2],
        [1, 3, 2, 4],
        [3, 1, 4, 2],
        [4, 2, 3, 1],
        [2, 4, 1, 3],
    ];
    for (orientation, corners) in (1..).zip(shown) {
        let metadata = segment(0xe1, &[b"Exif\0\0", &exif(orientation, orientation % 2 == 0)[..]].concat());
        let blocks: [&[u8]; 6] = [&[50], &[100], &[0], &[0], &[150], &[200]];
        let image = Pixmap::decode(&jpeg(&[1], &blocks, &[metadata], &[]), 1000).unwrap();
        let [right, bottom] = if orientation < 5 { [15, 23] } else { [23, 15] };
        assert_eq!([image.width(), image.height()], [right + 1, bottom + 1]);
        let found = [(0, 0), (right, 0), (0, bottom), (right, bottom)].map(|(x, y)| image.pixel(x, y));
        assert_eq!(found.map(|pixel| pixel.unwrap()[0] / 50), corners, "orientation {orientation}");
    }
}

/// One row of RGBA pixels.
fn png(row: &[[u8; 4]], describe: impl FnOnce(&mut png::Info<'static>)) -> Vec<u8> {
    let mut info = png::Info::with_size(row.len() as u32, 1);
    info.color_type = png::ColorType::Rgba;
    describe(&mut info);
    let mut file = Vec::new();
    let mut writer = png::Encoder::with_info(&mut file, info).unwrap().write_header().unwrap();
    writer.write_image_data(row.as_flattened()).unwrap();
    writer.finish().unwrap();
    file
}

/// A profile with linear curves, whose red and blue are sRGB's blue and red.
fn swapping_profile() -> Vec<u8> {
    let xyz = |values: [f64; 3]| {
        [b"XYZ \0\0\0\0".to_vec(), values.map(|v| ((v * 65536.) as u32).to_be_bytes()).concat()].concat()
    };
    let curve = b"curv\0\0\0\0\0\0\0\0".to_vec();
    let tags = [
        (b"rXYZ", xyz([0.1431, 0.0606, 0.7141])),
        (b"gXYZ", xyz([0.3851, 0.7169, 0.0971])),
        (b"bXYZ", xyz([0.4361, 0.2225, 0.0139])),
        (b"rTRC", curve.clone()),
        (b"gTRC", curve.clone()),
        (b"bTRC", curve),
    ];
    let mut profile = b"\0\0\x01\x44\0\0\0\0\x02\x10\0\0mntrRGB XYZ \0\0\0\0\0\0\0\0\0\0\0\0acsp".to_vec();
    profile.resize(128, 0);
    profile.extend(6_u32.to_be_bytes());
    for (index, (name, data)) in (0..).zip(&tags) {
        profile.extend(
            [**name, (204 + 20 * index as u32).to_be_bytes(), (data.len() as u32).to_be_bytes()].concat(),
        );
    }
    for (_, mut data) in tags {
        data.resize(20, 0);
        profile.extend(data);
    }
    profile
}

#[test]
fn colours_are_converted_to_srgb() {
    let stored = [128, 55, 20, 255];
    // The formula of sRGB, on 128, 55 and 20 of 255 parts of light.
    let lit = [188, 128, 79, 255];
    let gamma = |value: f32| {
        pixels(&png(&[stored], |info| info.source_gamma = Some(png::ScaledFloat::new(value))))[0]
    };
    assert_near(gamma(1.), lit);
    assert_eq!(gamma(0.45455), stored);

    let swapped = [79, 128, 188, 255];
    assert_near(
        pixels(&png(&[stored], |info| info.icc_profile = Some(swapping_profile().into())))[0],
        swapped,
    );
    let primaries = png::SourceChromaticities::new((0.3127, 0.329), (0.15, 0.06), (0.3, 0.6), (0.64, 0.33));
    let with_primaries = png(&[stored], |info| {
        info.source_gamma = Some(png::ScaledFloat::new(1.));
        info.source_chromaticities = Some(primaries);
    });
    assert_near(pixels(&with_primaries)[0], swapped);

    let profile = swapping_profile();
    let chunk = |number: u8, part: &[u8]| segment(0xe2, &[b"ICC_PROFILE\0", &[number, 2][..], part].concat());
    let out_of_order = [chunk(2, &profile[99..]), chunk(1, &profile[..99])];
    assert_near(pixels(&jpeg(b"RGB", &[&stored[..3]; 2], &out_of_order, &[]))[0], swapped);
    assert_eq!(pixels(&png(&[stored], |info| info.icc_profile = Some(vec![7; 200].into())))[0], stored);
}

/// `extra` holds the masks or the palette.
fn bmp(size: [i32; 2], bits: u16, compression: u32, extra: &[u8], data: &[u8]) -> Vec<u8> {
    let start = 54 + extra.len() as i32;
    let fields =
        [0, 0, start, 40, size[0], size[1], 1 | i32::from(bits) << 16, compression as i32, 0, 0, 0, 0, 0];
    [b"BM", &fields.map(i32::to_le_bytes).concat()[..], extra, data].concat()
}

#[test]
fn every_kind_of_bmp_gives_its_pixels() {
    let palette = [0, 0, 255, 0, 255, 0, 0, 0];
    let masks = [0xf800_u32, 0x7e0, 0x1f].map(u32::to_le_bytes).concat();
    let os2 =
        b"BM\0\0\0\0\0\0\0\0\x20\0\0\0\x0c\0\0\0\x03\0\x02\0\x01\0\x01\0\0\0\xff\xff\0\0\xe0\0\0\0\x40\0\0\0";
    let files = [
        os2.to_vec(),
        bmp([3, 2], 1, 0, &palette, &[0xe0, 0, 0, 0, 0x40, 0, 0, 0]),
        bmp([3, -2], 4, 0, &palette, &[0x01, 0, 0, 0, 0x11, 0x10, 0, 0]),
        bmp([3, 2], 8, 0, &palette, &[1, 1, 1, 0, 0, 1, 0]),
        bmp([3, 2], 8, 1, &palette, &[3, 1, 0, 0, 0, 3, 0, 1, 0, 0, 0, 1]),
        bmp([3, 2], 4, 2, &palette, &[0, 3, 0x11, 0x10, 0, 0, 3, 0x01, 0, 1]),
        bmp([3, 2], 16, 0, &[], &[31, 0, 31, 0, 31, 0, 0, 0, 0, 0x7c, 31, 0, 0, 0x7c, 0, 0]),
        bmp([3, 2], 16, 3, &masks, &[31, 0, 31, 0, 31, 0, 0, 0, 0, 0xf8, 31, 0, 0, 0xf8, 0, 0]),
        bmp([3, 2], 24, 0, &[], &[255, 0, 0, 255, 0, 0, 255, 0, 0, 9, 9, 9, 0, 0, 255, 255, 0, 0, 0, 0, 255]),
        bmp([3, 2], 32, 0, &[], &[1, 1, 1, 0, 1, 0].map(|index| &palette[4 * index..][..4]).concat()),
    ];
    for (index, file) in files.iter().enumerate() {
        assert_eq!(pixels(file), [RED, BLUE, RED, BLUE, BLUE, BLUE], "file {index}");
    }
    let with_alpha = [0xff_u32, 0xff00, 0xff_0000, 0xff00_0000].map(u32::to_le_bytes).concat();
    assert_eq!(pixels(&bmp([1, 1], 32, 6, &with_alpha, &[255, 0, 0, 128])), [[128, 0, 0, 128]]);
    assert_eq!(pixels(&bmp([2, 1], 8, 1, &palette, &[0, 2, 1, 0, 1, 1, 0, 1])), [[0; 4], BLUE]);
}

#[test]
fn an_animated_png_gives_its_first_frame_and_not_its_fallback() {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 2, 1);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_animated(1, 0).unwrap();
    encoder.set_sep_def_img(true).unwrap();
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data([RED; 2].as_flattened()).unwrap();
    writer.set_frame_dimension(1, 1).unwrap();
    writer.set_frame_position(1, 0).unwrap();
    writer.write_image_data(&BLUE).unwrap();
    writer.finish().unwrap();
    assert_eq!(pixels(&file), [[0; 4], BLUE]);
}

#[test]
fn a_png_that_lacks_only_its_end_is_whole() {
    let file = png(&[RED, BLUE], |_| {});
    assert_eq!(pixels(&file[..file.len() - 12]), [RED, BLUE]);
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    let message = |file: &[u8]| Image::decode(file).unwrap_err().to_string();
    assert!(message(b"%PDF-1.4").contains("not a PNG, JPEG, GIF, WebP or BMP"));
    assert!(message(&png(&[RED], |_| {})[..45]).contains("the PNG image is damaged"));
    assert!(message(&bmp([3, 2], 24, 0, &[], &[0; 9])).contains("cut short"));
    assert!(message(&[&[0xff, 0xd8][..], &segment(0xc9, &[0; 9])].concat()).contains("arithmetic"));
    let is_refused = |result| matches!(result, Err(Error::Limit { name: "image_pixels", .. }));
    assert!(matches!(Image::decode(&bmp([1 << 30, 1 << 30], 24, 0, &[], &[])), Err(Error::Limit { .. })));
    assert!(is_refused(Pixmap::decode(&png(&[RED; 5], |_| {}), 4)));
    assert!(Pixmap::decode(&png(&[RED; 5], |_| {}), 5).is_ok());
}

#[test]
fn a_file_with_random_damage_gives_an_image_or_an_error() {
    let profile = segment(0xe2, &[b"ICC_PROFILE\0\x01\x01", &swapping_profile()[..]].concat());
    let orientation = segment(0xe1, &[b"Exif\0\0", &exif(6, true)[..]].concat());
    let files = [
        jpeg(b"RGB", &[&[1, 2, 3][..]; 4], &[profile, orientation], &[]),
        jpeg(b"CMYK", &[&[1, 2, 3, 4][..]; 4], &[adobe(2)], &[0xff]),
        bmp([3, 2], 4, 2, &[9; 8], &[0, 3, 0x11, 0x10, 0, 0, 3, 0x01, 0, 1]),
        bmp([1, 2], 32, 6, &[9; 16], &[9; 8]),
    ];
    for seed in seeds(4000) {
        let mut rng = Rng::with_seed(seed);
        let mut file = files[seed as usize % files.len()].clone();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..file.len());
            file[at] = if rng.bool() { rng.u8(..) } else { rng.u8(..5) };
        }
        if let Ok(image) = Pixmap::decode(&file, 10_000) {
            assert!(image.width() * image.height() <= 10_000, "seed {seed}");
        }
    }
}
