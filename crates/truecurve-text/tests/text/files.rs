//! The kinds of font file, and damaged ones.

use crate::build::{self, longs, words};
use truecurve::{Color, Rect, Scene, Shape};
use truecurve_text::{Error, Font, FontQuery, Fonts, Glyph, GlyphRun, TextStyle};

#[track_caller]
fn assert_is_squares(font: &Font) {
    let outline = font.outline(font.glyph_id('a').unwrap(), 10.).unwrap();
    assert_eq!(outline.bounding_box(), Rect::new(0., -10., 10., 0.));
}

#[test]
fn woff_is_unpacked() {
    let tables = build::squares("Packed", "a");
    let (mut directory, mut body) = (Vec::new(), Vec::new());
    for (tag, data) in &tables {
        let offset = 44 + 20 * tables.len() + body.len();
        directory.extend([tag.to_vec(), longs([offset, data.len(), data.len(), 0])].concat());
        body.extend(data);
        body.resize(body.len().next_multiple_of(4), 0);
    }
    let (length, count) = (44 + directory.len() + body.len(), tables.len());
    let header = longs([0x1_0000, length, count << 16, build::sfnt(tables).len(), 0, 0, 0, 0, 0, 0]);
    let mut file = [b"wOFF".to_vec(), header, directory, body].concat();
    assert_is_squares(&Font::new(file.clone()).unwrap());
    file[56] = 0xF0;
    assert!(Font::new(file).unwrap_err().to_string().contains("would unpack to more than"));
}

#[test]
fn woff2_is_unpacked() {
    let tables = build::squares("Packed", "a");
    let (mut directory, mut data) = (Vec::new(), Vec::<u8>::new());
    for (tag, table) in &tables {
        let untransformed = if matches!(tag, b"glyf" | b"loca") { 0xFF } else { 0x3F };
        directory.extend([&[untransformed], &tag[..], &[table.len() as u8]].concat());
        data.extend(table);
    }
    // Brotli with one stored block, and then the last, empty one.
    let stream = [&((data.len() as u32 - 1) << 4 | 1 << 20).to_le_bytes()[..3], &data, &[3]].concat();
    let (length, count) = ((48 + directory.len() + stream.len()).next_multiple_of(4), tables.len());
    let header =
        longs([0x1_0000, length, count << 16, build::sfnt(tables).len(), stream.len(), 0, 0, 0, 0, 0, 0]);
    let mut file = [b"wOF2".to_vec(), header, directory, stream].concat();
    file.resize(length, 0);
    assert_is_squares(&Font::new(file.clone()).unwrap());
    file.truncate(length - 40);
    assert!(Font::new(file).unwrap_err().to_string().contains("compressed data is damaged"));
}

#[test]
fn every_face_of_a_collection_is_found() {
    let faces = ["First", "Other"].map(|family| build::sfnt(build::squares(family, "a")));
    let mut file = [b"ttcf".to_vec(), words([1, 0]), longs([2, 20, 20 + faces[0].len()])].concat();
    for mut face in faces {
        for field in face[12..12 + 16 * 8].chunks_mut(16).map(|record| &mut record[8..12]) {
            let offset = u32::from_be_bytes(field.try_into().unwrap()) as usize;
            field.copy_from_slice(&longs([offset + file.len()]));
        }
        file.extend(face);
    }
    assert_eq!(Font::from_collection(file.clone(), 1).unwrap().family(), "Other");
    assert!(Font::from_collection(file.clone(), 2).unwrap_err().to_string().contains("no face 2"));
    let mut fonts = Fonts::new();
    fonts.add_data(file).unwrap();
    let (font, warning) = fonts.select(&FontQuery::new(["Other"])).unwrap();
    assert_eq!((font.family(), warning), ("Other", None));
    assert_is_squares(&font);
}

#[test]
fn a_damaged_file_is_refused_with_its_cause() {
    let without = |tag: &[u8; 4], stump: Option<Vec<u8>>| {
        let others = build::squares("Broken", "a").into_iter().filter(|(other, _)| other != tag);
        build::sfnt(others.chain(stump.map(|data| (*tag, data))).collect())
    };
    let cases = [
        (Vec::new(), "it is empty"),
        (b"<html>".to_vec(), "it is not a TrueType"),
        (dejavu::sans::regular()[..300_000].to_vec(), "it is cut short"),
        (without(b"head", None), "its head table is missing"),
        (without(b"head", Some(vec![0; 54])), "its head table is damaged"),
        (without(b"loca", Some(vec![0; 4])), "its loca table is damaged"),
        (without(b"loca", Some(longs([0, 900, 934]))), "its loca table is damaged"),
        (without(b"loca", Some(longs([0, 34, 0]))), "its loca table is damaged"),
        (without(b"cmap", Some(vec![0xFF; 20])), "its cmap table is damaged"),
        (without(b"glyf", None), "no table of glyphs"),
    ];
    for (file, cause) in cases {
        let message = Font::new(file).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let message = Font::open("no such font.ttf").unwrap_err().to_string();
    assert!(message.contains("cannot read \"no such font.ttf\""), "{message}");
}

#[test]
fn a_damaged_or_absent_glyph_is_an_error_and_nothing_is_drawn() {
    let mut tables = build::squares("Broken", "a");
    let glyf = &mut tables.iter_mut().find(|(tag, _)| tag == b"glyf").unwrap().1;
    let second = glyf.len() / 2;
    glyf[second + 10] = 0x7F;
    let font = Font::new(build::sfnt(tables)).unwrap();
    let mut scene = Scene::new();
    let mut fill = |id| {
        GlyphRun::new(&font, 4., [0, id].map(|id| Glyph::new(id, (0., 4.)))).fill(&mut scene, Color::BLACK)
    };
    assert_eq!(
        fill(1).unwrap_err().to_string(),
        "cannot use the font \"Broken\": glyph 1 has a damaged outline"
    );
    assert!(matches!(fill(2), Err(Error::NotInFont { index: 2, .. })));
    assert_eq!(scene.render(1, 1).unwrap().data(), [0; 4]);
}

#[test]
fn random_damage_gives_an_error_or_a_picture() {
    use font_test_data::*;
    let mut seed = 1_u64;
    let mut random = |below: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % below
    };
    let (mut drawn, mut refused) = (0, 0);
    for original in [VAZIRMATN_VAR, CANTARELL_VF_TRIMMED, NOTO_SERIF_DISPLAY_TRIMMED, COLRV0V1, CBDT] {
        for _ in 0..200 {
            let mut file = original.to_vec();
            for _ in 0..original.len() / 200 {
                file[random(original.len())] = random(256) as u8;
            }
            let mut scene = Scene::new();
            let recorded = Font::new(file).and_then(|font| {
                let font = font.with_variations([(*b"wght", 650.)]);
                let glyphs = (0..4).map(|_| random(if original == COLRV0V1 { 200 } else { 4 }) as u32);
                GlyphRun::new(&font, 12., glyphs.map(|id| Glyph::new(id, (2., 12.))))
                    .fill(&mut scene, Color::BLACK)?;
                TextStyle::new(&font, 12.).shape("AÀij")?.fill(&mut scene, (0., 0.), Color::BLACK)
            });
            if recorded.is_ok() && scene.render(16, 16).is_ok() { drawn += 1 } else { refused += 1 }
        }
    }
    assert!(drawn > 100 && refused > 100, "{drawn} drawn, {refused} refused");
}
