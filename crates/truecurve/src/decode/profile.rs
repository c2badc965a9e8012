//! Converts colours to sRGB. As in a browser, a profile that is damaged or does not suit the image is ignored.

use peniko::color::{ColorSpace, Srgb};
use qcms::{CIE_xyY, CIE_xyYTRIPLE, DataType, Intent, Profile, Transform};
use std::sync::LazyLock;

/// Where an ICC profile's header names the colours that it is for.
const COLOR_SPACE_FIELD: std::ops::Range<usize> = 16..20;

static SRGB: LazyLock<Box<Profile>> = LazyLock::new(|| {
    let mut profile = Profile::new_sRGB();
    profile.precache_output_transform();
    profile
});

/// The x and y of white, red, green and blue.
pub(super) type Chromaticities = [[f32; 2]; 4];
pub(super) const SRGB_CHROMATICITIES: Chromaticities =
    [[0.3127, 0.329], [0.64, 0.33], [0.3, 0.6], [0.15, 0.06]];

/// Converts pixels that came from grey or from RGB samples.
pub(super) fn apply_icc(icc: &[u8], is_grey: bool, pixels: &mut [[u8; 4]]) {
    let Some(profile) = Profile::new_from_slice(icc, false) else { return };
    match icc.get(COLOR_SPACE_FIELD) {
        Some(b"RGB ") => apply_rgb(&profile, pixels),
        Some(b"GRAY") if is_grey => apply_grey(&profile, pixels),
        _ => {}
    }
}

/// Converts opaque pixels whose red, green and blue stand for the absence of cyan, magenta and yellow ink.
pub(super) fn apply_icc_of_inks(icc: &[u8], pixels: &mut [[u8; 4]]) {
    let profile = Profile::new_from_slice(icc, false).filter(|_| icc.get(COLOR_SPACE_FIELD) == Some(b"CMYK"));
    let Some(transform) = profile.and_then(|profile| transform(&profile, DataType::CMYK, DataType::RGB8))
    else {
        return;
    };
    const RUN: usize = 1024;
    let mut colors = [[0; 3]; RUN];
    for run in pixels.chunks_mut(RUN) {
        run.as_flattened_mut().iter_mut().for_each(|sample| *sample = 255 - *sample);
        transform.convert(run.as_flattened(), colors[..run.len()].as_flattened_mut());
        for (pixel, &[red, green, blue]) in run.iter_mut().zip(&colors) {
            *pixel = [red, green, blue, 255];
        }
    }
}

/// How a sample stands for light.
#[derive(Clone, Copy)]
pub(super) enum Curve {
    Srgb,
    Gamma(f32),
}

/// Converts pixels of a space that is given by its curve and its primaries.
pub(super) fn apply_space(curve: Curve, chromaticities: Chromaticities, pixels: &mut [[u8; 4]]) {
    let [white, red, green, blue] = chromaticities.map(|[x, y]| CIE_xyY { x: x.into(), y: y.into(), Y: 1. });
    let light = |sample: f32| match curve {
        Curve::Srgb => Srgb::to_linear_srgb([sample; 3])[0],
        Curve::Gamma(gamma) => sample.powf(gamma),
    };
    let table: Vec<u16> =
        (0..=255_u8).map(|level| (light(f32::from(level) / 255.) * 65535.).round() as u16).collect();
    if let Some(profile) = Profile::new_rgb_with_table(white, CIE_xyYTRIPLE { red, green, blue }, &table) {
        apply_rgb(&profile, pixels);
    }
}

fn transform(profile: &Profile, from: DataType, to: DataType) -> Option<Transform> {
    Transform::new_to(profile, &SRGB, from, to, Intent::Perceptual)
}

fn apply_rgb(profile: &Profile, pixels: &mut [[u8; 4]]) {
    if let Some(transform) = transform(profile, DataType::RGBA8, DataType::RGBA8) {
        transform.apply(pixels.as_flattened_mut());
    }
}

fn apply_grey(profile: &Profile, pixels: &mut [[u8; 4]]) {
    let Some(transform) = transform(profile, DataType::Gray8, DataType::RGB8) else { return };
    let mut colors = [[0; 3]; 256];
    transform.convert(&std::array::from_fn::<u8, 256, _>(|level| level as u8), colors.as_flattened_mut());
    for pixel in pixels {
        let color = &colors[usize::from(pixel[0])];
        pixel[..3].copy_from_slice(color);
    }
}
