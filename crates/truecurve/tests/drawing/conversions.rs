//! To and from the types of other crates, and to straight alpha.

use crate::support::*;
use truecurve::color::palette::css::{BLUE, RED, YELLOW};
use truecurve::color::{ColorSpaceTag, DynamicColor, HueDirection, Srgb};
use truecurve::{
    Circle, Color, Extend, Format, Gradient, Rect, RenderOptions, Renderer, Scene, Stroke, kurbo, peniko,
};

/// Its alpha is 5 levels, so premultiplied it is [4, 2, 1, 5].
fn faint() -> Scene {
    let mut scene = Scene::new();
    scene.fill(&Rect::new(0., 0., 1., 1.), Color::from_rgba8(200, 100, 50, 5));
    scene
}

#[test]
fn straight_pixels_keep_a_faint_hue_when_they_are_drawn_so() {
    let drawn = Renderer::new().render_as(&faint(), 2, 1, Format::StraightRgba8, &RenderOptions::new());
    assert_eq!(drawn.unwrap(), [200, 100, 50, 5, 0, 0, 0, 0]);
    assert_eq!(faint().render(2, 1).unwrap().into_straight(), [204, 102, 51, 5, 0, 0, 0, 0]);
}

#[cfg(feature = "image")]
#[test]
fn pictures_go_to_and_from_the_image_crate() {
    use truecurve::Pixmap;
    let mut image = image::RgbaImage::new(2, 1);
    Renderer::new().draw(&faint(), (&mut image).try_into().unwrap(), &RenderOptions::new()).unwrap();
    assert_eq!(image[(0, 0)].0, [200, 100, 50, 5]);
    let pixmap = Pixmap::try_from(image).unwrap();
    assert_eq!(pixmap.pixel(0, 0), Some([4, 2, 1, 5]));
    assert_eq!(image::RgbaImage::from(pixmap)[(0, 0)].0, [204, 102, 51, 5]);

    let grey = image::DynamicImage::from(image::GrayImage::from_pixel(1, 2, image::Luma([9])));
    assert_eq!(Pixmap::try_from(grey).unwrap().pixel(0, 1), Some([9, 9, 9, 255]));
    assert!(Pixmap::try_from(image::RgbaImage::new(0, 3)).is_err());
}

#[test]
fn a_stroke_of_kurbo_keeps_each_of_its_caps() {
    let theirs = kurbo::Stroke::new(2.).with_start_cap(kurbo::Cap::Square).with_end_cap(kurbo::Cap::Butt);
    let line = kurbo::Line::new((5., 5.), (15., 5.));
    assert_eq!(Stroke::from(&theirs).bounds(&line).unwrap(), Some(Rect::new(4., 4., 15., 6.)));

    let theirs =
        kurbo::Stroke::new(3.).with_join(kurbo::Join::Bevel).with_miter_limit(7.).with_dashes(1., [2., 5.]);
    let ours = Stroke::new(3.).join(truecurve::Join::Bevel).cap(truecurve::Cap::Round).miter_limit(7.);
    assert_eq!(Stroke::from(theirs), ours.dashes([2., 5.], 1.));
}

fn painted(gradient: &Gradient) -> Scene {
    let mut scene = Scene::new();
    scene.fill(&Rect::new(0., 0., 256., 16.), gradient);
    scene
}

#[test]
fn a_gradient_of_peniko_keeps_its_shape() {
    let cone = Gradient::conical(Circle::new((3., 4.), 1.), Circle::new((5., 6.), 9.));
    for (theirs, ours) in [
        (peniko::Gradient::new_linear((1., 2.), (9., 4.)), Gradient::linear((1., 2.), (9., 4.))),
        (peniko::Gradient::new_two_point_radial((3., 4.), 1., (5., 6.), 9.), cone),
        (peniko::Gradient::new_sweep((8., 8.), 0.5, 2.), Gradient::sweep((8., 8.), 0.5, 2.)),
    ] {
        let theirs =
            theirs.with_extend(Extend::Reflect).with_stops([(0.25, RED), (1., BLUE.with_alpha(0.5))]);
        let ours =
            ours.extend(Extend::Reflect).premultiplied(true).stops([(0.25, RED), (1., BLUE.with_alpha(0.5))]);
        assert_eq!(painted(&theirs.into()).render(16, 16).unwrap(), painted(&ours).render(16, 16).unwrap());
    }
}

#[test]
fn a_gradient_of_peniko_passes_through_its_colour_space() {
    let [from, to] = [YELLOW, BLUE.with_alpha(0.4)].map(DynamicColor::from_alpha_color);
    for space in [ColorSpaceTag::Oklab, ColorSpaceTag::Oklch, ColorSpaceTag::Hsl, ColorSpaceTag::DisplayP3] {
        let theirs = peniko::Gradient::new_linear((0., 0.), (256., 0.))
            .with_stops([(0., from), (1., to)])
            .with_interpolation_cs(space)
            .with_hue_direction(HueDirection::Longer);
        let way = from.interpolate(to, space, HueDirection::Longer);
        let at_centres = truecurve::RenderOptions::new().edges(truecurve::Edges::Blended);
        assert_colors_with(
            &at_centres,
            &painted(&theirs.into()),
            (256, 1),
            &format!("{space:?}"),
            |centre| {
                let color = way.eval(centre.x as f32 / 256.).to_alpha_color::<Srgb>();
                Some(premultiplied(Color::new(color.components.map(|channel| channel.clamp(0., 1.)))))
            },
        );
    }
}
