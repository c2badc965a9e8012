//! Gouraud shading.

use crate::support::*;
use fastrand::Rng;
use truecurve::color::palette::css::RED;
use truecurve::{Affine, Color, Error, Point, Scene};

/// The premultiplied colour at a point, from its barycentric coordinates, if it is inside.
fn shaded(corners: [Point; 3], colors: [Color; 3], point: Point) -> Option<[f64; 4]> {
    let area = |a: Point, b: Point, c: Point| (b - a).cross(c - a);
    let [a, b, c] = corners;
    let shares = [area(point, b, c), area(a, point, c), area(a, b, point)].map(|part| part / area(a, b, c));
    let channel =
        |index: usize| (0..3).map(|i| shares[i] * f64::from(colors[i].components[index])).sum::<f64>();
    let alpha = channel(3);
    shares
        .iter()
        .all(|&share| share >= 0.)
        .then(|| [channel(0) * alpha, channel(1) * alpha, channel(2) * alpha, alpha])
}

#[test]
fn a_mesh_has_the_mean_of_its_colours_and_no_seams() {
    for seed in seeds(8) {
        let mut rng = Rng::with_seed(seed);
        let corners = [(1.2, 0.7), (14.6, 2.1), (13.3, 15.4), (0.4, 12.8)].map(Point::from);
        let middle = point(&mut rng, 4.0..11.);
        let colors = [(); 5].map(|()| color(&mut rng));
        let fan = [0, 1, 2, 3].map(|i| {
            ([middle, corners[i], corners[(i + 1) % 4]], [colors[4], colors[i], colors[(i + 1) % 4]])
        });
        let transform = Affine::rotate(1.) * Affine::scale_non_uniform(3., -0.2);
        let mut scene = Scene::new();
        scene.set_transform(transform);
        for (corners, colors) in fan {
            scene.fill_triangle(corners.map(|corner| transform.inverse() * corner), colors);
        }
        let picture = scene.render(16, 16).unwrap();
        for (index, got) in picture.data().chunks(4).enumerate() {
            let centre = Point::new((index % 16) as f64 + 0.5, (index / 16) as f64 + 0.5);
            let truth = mean_over_pixel(centre, 2584, |point| {
                fan.iter().find_map(|&(corners, colors)| shaded(corners, colors, point)).unwrap_or_default()
            });
            let is_close =
                got.iter().zip(truth).all(|(&got, truth)| (f64::from(got) - 255. * truth).abs() <= 2.);
            assert!(
                is_close,
                "seed {seed}: {got:?} at {centre:?} should be {:.2?}",
                truth.map(|value| 255. * value)
            );
        }
    }
}

#[test]
fn a_triangle_with_no_area_draws_nothing_and_a_nan_is_an_error() {
    let mut scene = Scene::new();
    scene.fill_triangle([(1., 1.), (5., 5.), (9., 9.)], [RED; 3]);
    assert_eq!(area(&scene, 10), 0.);
    scene.fill_triangle([(1., 1.), (5., 1.), (9., 9.)], [RED, RED, RED.with_alpha(f32::NAN)]);
    assert!(matches!(scene.render(10, 10), Err(Error::NotFinite { .. })));
}
