//! Glyph coverage against a plain scanline integrator that shares nothing with the renderer.

use crate::{build, picture, sans};
use truecurve::kurbo::{PathEl, flatten};
use truecurve::{Affine, BezPath, Color, Gradient, Point, Scene, Stroke};
use truecurve_text::{Font, Glyph, GlyphRun, TextStyle};

const LINES_PER_ROW: usize = 2048;

/// The area of each pixel that any of the paths covers by the nonzero rule.
fn true_areas(paths: &[BezPath], width: usize, height: usize) -> Vec<f64> {
    let mut crossings = vec![Vec::new(); height * LINES_PER_ROW];
    for (index, path) in paths.iter().enumerate() {
        let (mut start, mut from) = (Point::ZERO, Point::ZERO);
        flatten(path, 1e-4, |element| {
            let to = element.end_point().unwrap_or(start);
            if let PathEl::MoveTo(_) = element {
                (start, from) = (to, to);
            }
            let first_line_below = |y: f64| (y * LINES_PER_ROW as f64 - 0.5).ceil() as usize;
            let lines = first_line_below(from.y.min(to.y))..first_line_below(from.y.max(to.y));
            for (line, found) in crossings.iter_mut().enumerate().take(lines.end).skip(lines.start) {
                let t = ((line as f64 + 0.5) / LINES_PER_ROW as f64 - from.y) / (to.y - from.y);
                found.push((from.lerp(to, t).x, index, if to.y > from.y { 1 } else { -1 }));
            }
            from = to;
        });
    }
    let mut areas = vec![0.; width * height];
    for (line, found) in crossings.iter_mut().enumerate() {
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut windings = vec![0; paths.len()];
        for (&(left, path, turn), &(right, ..)) in found.iter().zip(found.iter().skip(1)) {
            windings[path] += turn;
            if windings.iter().any(|&winding| winding != 0) {
                for x in left as usize..(right.ceil() as usize).min(width) {
                    let length = right.min(x as f64 + 1.) - left.max(x as f64);
                    areas[line / LINES_PER_ROW * width + x] += length / LINES_PER_ROW as f64;
                }
            }
        }
    }
    areas
}

#[track_caller]
fn assert_true_coverage(font: &Font, size: f64, glyphs: &[(u32, Affine)]) {
    let run = GlyphRun::new(font, size, glyphs.iter().map(|&(id, at)| Glyph::transformed(id, at)));
    let ink = run.ink_bounds().unwrap().unwrap();
    let (width, height) = (ink.x1 as usize + 2, ink.y1 as usize + 2);
    let paths: Vec<_> = glyphs.iter().map(|&(id, at)| at * font.outline(id, size).unwrap()).collect();
    let truth = true_areas(&paths, width, height);
    assert!(truth.iter().sum::<f64>() > 1.);
    let drawn = picture(&run, Color::BLACK, width as u32, height as u32);
    for (index, (pixel, area)) in drawn.data().chunks(4).zip(truth).enumerate() {
        let (x, y, level) = (index % width, index / width, area * 255.);
        assert!((f64::from(pixel[3]) - level).abs() <= 1., "{size} px ({x}, {y}): {pixel:?} for {level}");
    }
}

/// The first glyphs of a font, so close that they overlap.
fn crowded(font: &Font, size: f64, first: u32) -> Vec<(u32, Affine)> {
    let place = |i: u32| Affine::translate((0.37 + f64::from(i) * 0.41 * size, 1.13 * size));
    (0..6).map(|i| (first + i, place(i))).filter(|(id, _)| font.outline(*id, size).is_ok()).collect()
}

#[test]
fn every_outline_format_has_true_coverage_from_6_px() {
    let variable = |data, weight| Font::new(data).unwrap().with_variations([(*b"wght", weight)]);
    let fonts = [
        (sans(), 35),
        (Font::new(font_test_data::NOTO_SERIF_DISPLAY_TRIMMED).unwrap(), 1),
        (variable(font_test_data::CANTARELL_VF_TRIMMED, 633.), 1),
        (variable(font_test_data::VAZIRMATN_VAR, 777.), 1),
    ];
    for (font, first) in &fonts {
        for size in [6., 7.3, 9., 14., 31.7] {
            assert_true_coverage(font, size, &crowded(font, size, *first));
        }
    }
}

#[test]
fn turned_and_mirrored_glyphs_unite() {
    let font = sans();
    let glyphs: Vec<_> = (0..7)
        .map(|i| {
            let mirror = Affine::scale_non_uniform(if i % 2 == 0 { 1. } else { -1. }, 1.);
            (
                font.glyph_id('&').unwrap(),
                mirror.then_rotate(f64::from(i)).then_translate((20.3, 20.6).into()),
            )
        })
        .collect();
    assert_true_coverage(&font, 18., &glyphs);
}

#[test]
fn joined_arabic_has_no_seams() {
    let font = sans();
    let text = TextStyle::new(&font, 13.).shape("مستشفى بالعربية").unwrap();
    let glyphs = text.run().glyphs().map(|(_, g)| (g.id(), Affine::translate(g.position().to_vec2())));
    assert_true_coverage(&font, 13., &glyphs.collect::<Vec<_>>());
}

fn squares(xs: &[f64]) -> GlyphRun {
    let font = Font::new(build::sfnt(build::squares("Squares", "a"))).unwrap();
    GlyphRun::new(&font, 4., xs.iter().map(|&x| Glyph::new(1, (x, 4.))))
}

#[test]
fn translucent_glyphs_that_touch_or_overlap_blend_once() {
    let drawn = picture(&squares(&[0.25, 4.25, 6.]), Color::BLACK.with_alpha(0.8), 11, 4);
    let alphas: Vec<_> = (0..11).map(|x| drawn.pixel(x, 1).unwrap()[3]).collect();
    assert_eq!(alphas, [153, 204, 204, 204, 204, 204, 204, 204, 204, 204, 0]);
}

#[test]
fn a_gradient_runs_across_the_glyphs() {
    let ramp = Gradient::linear((0., 0.), (8.5, 0.)).stops([Color::BLACK, Color::WHITE]);
    let drawn = picture(&squares(&[0., 4.]), &ramp, 8, 4);
    for x in 0..8 {
        assert!(drawn.pixel(x, 1).unwrap()[0].abs_diff(15 + 30 * x as u8) <= 1);
    }
}

#[test]
fn a_stroke_is_measured_in_the_scene_and_not_in_font_units() {
    let mut scene = Scene::new();
    squares(&[2.]).stroke(&mut scene, &Stroke::new(1.6), Color::BLACK).unwrap();
    let drawn = scene.render(8, 4).unwrap();
    let alphas: Vec<_> = (0..8).map(|x| drawn.pixel(x, 2).unwrap()[3]).collect();
    assert_eq!(alphas, [0, 204, 204, 0, 0, 204, 204, 0]);
}

/// Between two masters every point moves in a straight line, which rounding to font units would break.
#[test]
fn variations_are_not_rounded() {
    for data in [font_test_data::VAZIRMATN_VAR, font_test_data::CANTARELL_VF_TRIMMED] {
        let font = Font::new(data).unwrap();
        let points = |coord: i16| -> Vec<Point> {
            let outline = font.with_normalized_coords(&[coord]).outline(1, 1000.).unwrap();
            outline.iter().filter_map(|element| element.end_point()).collect()
        };
        let (light, between, heavy) = (points(0), points(1237), points(4096));
        assert_ne!(light, heavy);
        for ((light, between), heavy) in light.iter().zip(between).zip(heavy) {
            assert!(light.lerp(heavy, 1237. / 4096.).distance(between) < 2e-3);
        }
    }
}

#[test]
fn a_clip_to_text_lets_through_what_a_fill_paints() {
    let text = TextStyle::new(&sans(), 30.).shape("Clip").unwrap();
    let mut scene = Scene::new();
    text.run().push_clip(&mut scene).unwrap();
    scene.fill(&truecurve::Rect::new(0., 0., 80., 40.), Color::BLACK);
    let clipped = scene.render(80, 40).unwrap();
    let filled = picture(text.run(), Color::BLACK, 80, 40);
    assert!(filled.data().contains(&255));
    assert!(clipped.data().iter().zip(filled.data()).all(|(a, &b)| a.abs_diff(b) <= 1));
}
