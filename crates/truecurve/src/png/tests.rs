//! Everything written is read back with the `png` crate.

use super::*;

fn decode(bytes: &[u8]) -> (png::OutputInfo, Vec<u8>) {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
    decoder.ignore_checksums(false);
    let mut reader = decoder.read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut pixels).unwrap();
    reader.finish().unwrap();
    (info, pixels)
}

#[test]
fn every_premultiplied_colour_survives_a_round_trip() {
    let pixel = |i: u32| {
        let (alpha, level) = ((i / 1024) as u8, (i % 256) as u8);
        [level.min(alpha), alpha / 2, 0, alpha]
    };
    let pixmap = Pixmap::from_premultiplied((0..1024 * 256).flat_map(pixel).collect(), 1024, 256).unwrap();
    let (info, pixels) = decode(&pixmap.encode_png().unwrap());
    assert_eq!(Pixmap::from_straight(pixels, info.width, info.height).unwrap(), pixmap);
}
