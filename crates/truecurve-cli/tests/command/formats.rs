//! JPEG and WebP, and what a file says about itself.

use crate::*;

const JPEG: &[u8] = b"\xff\xd8\xff";
const WEBP: &[u8] = b"RIFF";
const PNG: &[u8] = b"\x89PNG";

/// Holds the middles of the two halves of `flag.svg` to these colours.
#[track_caller]
fn assert_halves_of_jpeg(file: &[u8], halves: [[u8; 3]; 2]) {
    let pixels = zune_jpeg::JpegDecoder::new(Cursor::new(file)).decode().unwrap();
    for (x, truth) in [3, 17].into_iter().zip(halves) {
        let pixel = pixels.as_chunks::<3>().0[5 * 20 + x];
        assert!(pixel.iter().zip(truth).all(|(got, truth)| got.abs_diff(truth) < 8), "{pixel:?} at {x}");
    }
}

#[test]
fn the_name_or_the_flag_chooses_the_format() {
    let folder = Folder::new();
    for (arguments, name, start) in [
        ("flag.svg a.jpg", "a.jpg", JPEG),
        ("flag.svg -o b.JPEG", "b.JPEG", JPEG),
        ("flag.svg c.webp", "c.webp", WEBP),
        ("flag.svg d.tiff", "d.tiff", PNG),
        ("flag.svg e.jpg --format png", "e.jpg", PNG),
        ("flag.svg --format JPEG", "flag.jpg", JPEG),
        ("flag.svg --format webp --out-dir out", "out/flag.webp", WEBP),
        ("text A --skip-system-fonts -o f.jpg --quality 50", "f.jpg", JPEG),
    ] {
        folder.run(arguments).succeeds();
        assert!(fs::read(folder.path(name)).unwrap().starts_with(start), "{arguments}");
    }
    assert_eq!(folder.run("flag.svg -c --format jpg").succeeds(), fs::read(folder.path("a.jpg")).unwrap());
    assert!(folder.run("text A --skip-system-fonts -c --format webp").succeeds().starts_with(WEBP));
    folder.write("flag.webp", FLAG);
    folder.run("flag.svg flag.webp --format webp --out-dir .").ends(2, "is an input");
}

#[test]
fn jpeg_goes_on_white_or_on_the_background() {
    let folder = Folder::new();
    for (flags, right) in
        [("", [255; 3]), ("--background blue", [0, 0, 255]), ("--background #00000080", [127; 3])]
    {
        let file = folder.run(&format!("flag.svg -c --format jpeg {flags}")).succeeds();
        assert_halves_of_jpeg(&file, [[255, 0, 0], right]);
    }
}

#[test]
fn webp_is_lossless_unless_it_has_a_quality() {
    let folder = Folder::new();
    let file = folder.run("flag.svg -w 33 -c --format webp").succeeds();
    let mut pixels = vec![0; 33 * 17 * 4];
    image_webp::WebPDecoder::new(Cursor::new(file)).unwrap().read_image(&mut pixels).unwrap();
    assert_eq!(pixels, folder.draw("flag.svg -w 33").pixels.as_flattened());
    let lossy = folder.run("flag.svg -c --format webp --quality 70").succeeds();
    assert!(image_webp::WebPDecoder::new(Cursor::new(lossy)).unwrap().is_lossy());
}

#[test]
fn what_a_format_cannot_do_is_said() {
    let folder = Folder::new();
    folder.write("old.jpg", "old");
    folder.run("flag.svg -w 70000 old.jpg").ends(1, "a JPEG can have at most 65,500 pixels on a side");
    folder.run("flag.svg -w 16384 new.webp").ends(1, "a WebP can have at most 16,383 pixels on a side");
    folder.run("flag.svg new.jpg --quality 101").ends(2, "--quality");
    assert_eq!(folder.names(), ["flag.svg", "old.jpg"]);
    assert_eq!(fs::read(folder.path("old.jpg")).unwrap(), b"old");
    folder.run("flag.svg --quality 50").ends(0, "--quality does nothing for PNG");
    folder.run("flag.svg a.jpg --depth 16").ends(0, "--depth is for PNG alone");
}

#[test]
fn a_file_gives_its_colour_space_and_the_resolution_that_was_set() {
    let folder = Folder::new();
    for (flags, per_metre) in [("", None), ("--dpi 96", Some(3780)), ("--dpi 300", Some(11_811))] {
        let file = folder.run(&format!("flag.svg -c {flags}")).succeeds();
        let reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
        assert!(reader.info().srgb.is_some());
        let resolution = reader.info().pixel_dims.map(|pixel| (pixel.xppu, pixel.yppu, pixel.unit));
        assert_eq!(resolution, per_metre.map(|count| (count, count, png::Unit::Meter)));
    }
    // JFIF: after the version, the unit (1 is the inch) and the two densities.
    let jpeg = folder.run("flag.svg -c --format jpeg --dpi 300").succeeds();
    assert_eq!((&jpeg[6..11], &jpeg[13..18]), (&b"JFIF\0"[..], &[1, 1, 44, 1, 44][..]));
}
