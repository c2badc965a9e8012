//! Paints with a blend mode, and paints that are kept.

use crate::support::*;
use truecurve::color::palette::css::{BLUE, RED};
use truecurve::kurbo::Line;
use truecurve::{
    Affine, BlendMode, Brush, Circle, Color, Compose, Error, Gradient, Image, Mix, Outline, Paint, Pattern,
    Pixmap, Rect, Scene, Stroke,
};

const UNDER: Color = Color::new([0.2, 0.9, 0.5, 0.75]);
const OVER: Color = Color::new([0.8, 0.3, 0.6, 0.6]);
/// A quarter of column 2 is in it.
const SHAPE: Rect = Rect::new(2.75, 2., 6., 6.);

/// Draws `SHAPE` on `UNDER`, in every way that there is to draw it.
fn scenes(blend: BlendMode) -> Vec<Scene> {
    let flat = Gradient::linear((0., 0.), (1., 0.)).stops([OVER, OVER]);
    let drawings: [&dyn Fn(&mut Scene); 4] = [
        &|scene| scene.fill(&SHAPE, Paint::from(OVER).blend(blend)),
        &|scene| {
            scene.stroke(&Line::new((2.75, 4.), (6., 4.)), &Stroke::new(4.), Paint::from(&flat).blend(blend))
        },
        &|scene| {
            scene.fill_union(
                [(&Outline::new(&SHAPE).unwrap(), Affine::IDENTITY)],
                Paint::from(OVER).blend(blend),
            )
        },
        &|scene| {
            scene.set_transform(Affine::scale(1e-3));
            scene.fill(&SHAPE.scale_from_origin(1e3), &Brush::from(OVER).blend(blend));
        },
    ];
    let scene = |draw: &dyn Fn(&mut Scene)| {
        let mut scene = Scene::new();
        scene.fill(&Rect::new(0., 0., 8., 8.), UNDER);
        draw(&mut scene);
        scene
    };
    drawings.map(scene).into()
}

#[track_caller]
fn assert_blends(blend: BlendMode, inside: [f64; 4]) {
    let under = premultiplied(UNDER);
    for (index, scene) in scenes(blend).iter().enumerate() {
        assert_colors(scene, (8, 8), &format!("{blend:?}, drawing {index}"), |centre| {
            let coverage = Rect::from_center_size(centre, (1., 1.)).intersect(SHAPE).area();
            Some(std::array::from_fn(|i| under[i] + coverage * (inside[i] - under[i])))
        });
    }
}

#[test]
fn an_operator_acts_inside_the_shape_alone() {
    let [source, backdrop] = [OVER, UNDER].map(premultiplied);
    let [s, b] = [source[3], backdrop[3]];
    // The shares of the source and of the backdrop, from W3C Compositing, 9.1.
    for (operator, shares) in [
        (Compose::Clear, [0., 0.]),
        (Compose::Copy, [1., 0.]),
        (Compose::Dest, [0., 1.]),
        (Compose::DestOver, [1. - b, 1.]),
        (Compose::SrcIn, [b, 0.]),
        (Compose::DestIn, [0., s]),
        (Compose::SrcOut, [1. - b, 0.]),
        (Compose::DestOut, [0., 1. - s]),
        (Compose::SrcAtop, [b, 1. - s]),
        (Compose::DestAtop, [1. - b, s]),
        (Compose::Xor, [1. - b, 1. - s]),
    ] {
        assert_blends(
            operator.into(),
            std::array::from_fn(|i| shares[0] * source[i] + shares[1] * backdrop[i]),
        );
    }
}

#[test]
fn a_blend_mode_mixes_one_drawing_with_what_is_under_it() {
    let [source, backdrop] = [OVER, UNDER].map(premultiplied);
    let multiplied =
        |i: usize| source[i] * backdrop[i] + source[i] * (1. - backdrop[3]) + backdrop[i] * (1. - source[3]);
    assert_blends(Mix::Multiply.into(), std::array::from_fn(multiplied));
}

#[test]
fn a_brush_paints_as_what_it_was_made_from() {
    let gradient = Gradient::radial(Circle::new((4., 4.), 4.)).stops([RED, BLUE]);
    let image = Image::new(Pixmap::from_straight(vec![9, 99, 199, 255, 250, 0, 0, 128], 2, 1).unwrap());
    let pattern =
        Pattern::new(filled(&Circle::new((1., 1.), 1.), truecurve::Fill::NonZero), Rect::new(0., 0., 2., 2.));
    let draw = |paint: Paint<'_>| {
        let mut scene = Scene::new();
        scene.fill(&SHAPE, paint);
        scene.render(8, 8).unwrap()
    };
    let pairs: [(Paint<'_>, Brush); 4] = [
        (RED.into(), RED.into()),
        ((&gradient).into(), gradient.clone().into()),
        ((&image).into(), image.clone().into()),
        ((&pattern).into(), pattern.clone().into()),
    ];
    for (paint, brush) in pairs {
        assert_ne!(draw(paint), Pixmap::new(8, 8).unwrap());
        assert_eq!(draw((&brush).into()), draw(paint));
        assert_eq!(draw((&Brush::from(paint)).into()), draw(paint));
        assert_eq!(draw(paint.blend(Compose::Copy)), draw(paint));
    }
}

#[test]
fn a_bad_number_is_traced_to_its_drawing() {
    let bad_drawings: [fn(&mut Scene); 5] = [
        |scene| scene.fill(&Circle::new((f64::NAN, 0.), 1.), RED),
        |scene| scene.fill(&SHAPE, Paint::from(RED.with_alpha(f32::NAN)).blend(Compose::Copy)),
        |scene| scene.stroke(&SHAPE, &Stroke::new(f64::NAN), RED),
        |scene| scene.set_transform(Affine::scale(f64::NAN)),
        |scene| scene.append(filled(&Circle::new((f64::NAN, 0.), 1.), truecurve::Fill::NonZero)),
    ];
    let mut scene = Scene::new();
    for (index, draw_badly) in bad_drawings.into_iter().enumerate() {
        scene.clear();
        (0..index).for_each(|_| scene.fill(&SHAPE, Paint::from(RED).blend(Mix::Screen)));
        draw_badly(&mut scene);
        scene.fill(&SHAPE, RED);
        let error = scene.render(8, 8).unwrap_err();
        assert!(matches!(error, Error::NotFinite { drawing, .. } if drawing == Some(index)), "{error:?}");
        assert!(error.to_string().contains(&format!("is NaN in drawing {index} ")), "{error}");
    }
}
