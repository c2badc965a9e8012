use crate::support::*;
use fastrand::Rng;
use truecurve::{Affine, Circle, Color, Extend, Fill, Image, Pattern, Pixmap, Rect, Sampling, Scene};

const PAGE: Rect = Rect::new(0., 0., 1000., 1000.);

fn page<'a>(paint: impl Into<truecurve::Paint<'a>>) -> Scene {
    let mut scene = Scene::new();
    scene.fill(&PAGE, paint);
    scene
}

fn weight(sampling: Sampling, distance: f64) -> f64 {
    let x = distance.abs();
    match sampling {
        Sampling::Nearest => f64::from(x < 0.5),
        Sampling::Bilinear => (1. - x).max(0.),
        Sampling::Mitchell if x < 1. => (7. * x.powi(3) - 12. * x * x + 16. / 3.) / 6.,
        Sampling::Mitchell if x < 2. => (-7. / 3. * x.powi(3) + 12. * x * x - 20. * x + 32. / 3.) / 6.,
        _ if x < 1. => 1.5 * x.powi(3) - 2.5 * x * x + 1.,
        _ if x < 2. => -0.5 * x.powi(3) + 2.5 * x * x - 4. * x + 2.,
        _ => 0.,
    }
}

fn index(at: i64, size: i64, extend: Extend) -> u32 {
    let folded = at.rem_euclid(2 * size);
    (match extend {
        Extend::Pad => at.clamp(0, size - 1),
        Extend::Repeat => folded % size,
        Extend::Reflect => folded.min(2 * size - 1 - folded),
    }) as u32
}

#[test]
fn enlarged_images_follow_their_filters() {
    for seed in seeds(36) {
        let mut rng = Rng::with_seed(seed);
        let pixmap = Pixmap::from_straight((0..7 * 5 * 4).map(|_| rng.u8(..)).collect(), 7, 5).unwrap();
        let sampling =
            [Sampling::Nearest, Sampling::Bilinear, Sampling::Bicubic, Sampling::Mitchell][seed as usize % 4];
        let [x, y] =
            [4, 12].map(|every| [Extend::Pad, Extend::Repeat, Extend::Reflect][(seed / every) as usize % 3]);
        let far = if x == Extend::Pad { 0. } else { 1e7 };
        let transform = Affine::translate(point(&mut rng, 0.0..20.).to_vec2())
            * Affine::rotate(uniform(&mut rng, 0.0..6.))
            * Affine::scale_non_uniform(uniform(&mut rng, 1.0..5.), uniform(&mut rng, 1.0..3.))
            * Affine::translate((far, 0.));
        let image =
            Image::new(pixmap.clone()).sampling(sampling).extend(x, y).transform(transform).opacity(0.8);
        assert_colors(&page(&image), (40, 40), &format!("seed {seed}"), |centre| {
            let (at, mut sum) = (transform.inverse() * centre, [0.; 4]);
            for (u, v) in (-2..=2)
                .flat_map(|u| (-2..=2).map(move |v| (at.x.floor() as i64 + u, at.y.floor() as i64 + v)))
            {
                let weight =
                    weight(sampling, u as f64 + 0.5 - at.x) * weight(sampling, v as f64 + 0.5 - at.y);
                let pixel = pixmap.pixel(index(u, 7, x), index(v, 5, y)).unwrap();
                sum = std::array::from_fn(|i| sum[i] + weight * f64::from(pixel[i]) / 255.);
            }
            let is_on_a_line = [at.x, at.y].iter().any(|value| (value - value.round()).abs() < 1e-4);
            (!is_on_a_line).then(|| sum.map(|channel| channel.clamp(0., sum[3].clamp(0., 1.)) * 0.8))
        });
    }
}

#[test]
fn a_shrunk_checkerboard_is_evenly_grey() {
    let checks =
        (0..240 * 240).flat_map(|i| if (i + i / 240) % 2 == 0 { [255; 4] } else { [0, 0, 0, 255] }).collect();
    let image = Image::new(Pixmap::from_premultiplied(checks, 240, 240).unwrap())
        .extend(Extend::Repeat, Extend::Repeat);
    for sampling in [Sampling::Bilinear, Sampling::Bicubic] {
        for (x, y, angle) in
            [(0.5, 0.5, 0.), (0.37, 0.37, 0.), (0.21, 0.43, 0.6), (0.1, 0.1, 0.2), (1e-4, 0.05, 0.)]
        {
            let transform = Affine::rotate(angle) * Affine::scale_non_uniform(x, y);
            let scene = page(&image.clone().sampling(sampling).transform(transform));
            assert_colors(&scene, (40, 40), &format!("{sampling:?} at {x} by {y}"), |_| {
                Some([0.5, 0.5, 0.5, 1.])
            });
        }
    }
}

#[test]
fn an_image_at_its_own_size_is_copied() {
    let mut rng = Rng::with_seed(0);
    let pixmap = Pixmap::from_straight((0..70 * 20 * 4).map(|_| rng.u8(..)).collect(), 70, 20).unwrap();
    let mut scene = Scene::new();
    scene.draw_image(&Image::new(pixmap.clone()).sampling(Sampling::Bicubic));
    assert_eq!(scene.render(70, 20).unwrap().data(), pixmap.data());
}

#[test]
fn an_image_hides_what_is_behind_it_only_if_all_of_it_is_opaque() {
    for last_alpha in [255, 0] {
        let mut bytes = [0, 0, 255, 255].repeat(80 * 20);
        bytes[4 * 80 * 20 - 4..].copy_from_slice(&[0, 0, last_alpha, last_alpha]);
        let image = Image::new(Pixmap::from_premultiplied(bytes, 80, 20).unwrap());
        let mut scene = Scene::new();
        scene.fill(&Rect::new(0., 0., 80., 20.), Color::from_rgb8(255, 0, 0));
        scene.fill(&Rect::new(0., 0., 30.4, 20.), &image);
        scene.fill(&Rect::new(30.4, 0., 80., 20.), &image);
        assert_colors(&scene, (80, 20), &format!("alpha {last_alpha}"), |centre| {
            let is_hole = last_alpha == 0 && centre.x > 79. && centre.y > 19.;
            Some(if is_hole { [1., 0., 0., 1.] } else { [0., 0., 1., 1.] })
        });
    }
}

#[test]
fn tiles_of_any_size_meet_without_seams() {
    let color = Color::new([0.2, 0.4, 0.9, 0.5]);
    for (side, angle) in [(7.3, 0.), (8., 0.), (0.3, 0.), (7.3, 0.4), (61.7, 0.), (61.7, 0.4)] {
        let tile = Rect::new(3., 2., 3. + side, 2. + side);
        let mut content = Scene::new();
        content.fill(&tile, color);
        let pattern =
            Pattern::new(content, tile).transform(Affine::translate((0.3, 0.6)) * Affine::rotate(angle));
        assert_colors(&page(&pattern), (150, 150), &format!("side {side}, angle {angle}"), |_| {
            Some(premultiplied(color))
        });
    }
}

#[test]
fn large_tiles_and_tiles_on_the_grid_are_exact() {
    for (side, shift) in [(8., 0.3), (44.6, -14.2)] {
        let dot = Circle::new((side / 2., side / 2.), side * 0.4);
        let pattern = Pattern::new(filled(&dot, Fill::NonZero), Rect::new(0., 0., side, side))
            .transform(Affine::translate((shift, shift)));
        let truth = coverage_of(|_, y| {
            let half =
                (dot.radius.powi(2) - ((y - shift).rem_euclid(side) - side / 2.).powi(2)).max(0.).sqrt();
            (-1..6).map(|cell| shift + side * (f64::from(cell) + 0.5)).map(|x| x - half..x + half).collect()
        });
        assert_coverage(&page(&pattern), &truth, &format!("side {side}"));
    }
}
