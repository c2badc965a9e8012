//! `feBlend`: the blend modes of Compositing and Blending Level 1.

use super::block::{Block, each, load, max, min, per_alpha, store, unit};
use truecurve::effect::area::join;
use truecurve::effect::{ALPHA, BLOCK, Job, Pointwise};
use truecurve::{Mix, Rect};

/// Stands in for zero under a division.
const TINY: f32 = 1e-20;
/// Some modes jump at 0, at 1 or at grey, and the error of a change of colour space must not hide those.
const ROUNDING: f32 = 5e-5;

type Colors = [Block; 3];

/// Blends the first input onto the second.
pub(in crate::filter) struct Blend(pub Mix);

impl Pointwise for Blend {
    fn support(&self, inputs: &[Rect]) -> Rect {
        join(inputs[0], inputs[1])
    }

    fn makes_color(&self) -> bool {
        false
    }

    fn cost(&self) -> f64 {
        1.
    }

    fn row(&self, job: Job<'_>) {
        let [top, bottom] = job.inputs.map(|input| input.row(job.x, job.y));
        let planes = job.planes();
        job.vectors.run(
            #[inline(always)]
            || {
                for at in (0..job.width).step_by(BLOCK) {
                    let top_alpha = load(top[ALPHA], at);
                    let bottom_alpha = load(bottom[ALPHA], at);
                    let mut mixed = straight(&top, at);
                    mix(self.0, &mut mixed, &straight(&bottom, at));
                    for plane in planes.clone() {
                        let above = load(top[plane], at);
                        let below = load(bottom[plane], at);
                        let mixed = mixed.get(plane).unwrap_or(&[1.; BLOCK]);
                        let apart =
                            |i: usize| above[i] * (1. - bottom_alpha[i]) + below[i] * (1. - top_alpha[i]);
                        store(
                            job.out[plane],
                            at,
                            each(|i| unit(apart(i) + top_alpha[i] * bottom_alpha[i] * mixed[i])),
                        );
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn straight(planes: &[&[f32]; 4], at: usize) -> Colors {
    let alpha = load(planes[ALPHA], at);
    let factor = each(|i| per_alpha(alpha[i]));
    let mut colors = [[0.; BLOCK]; 3];
    for (color, plane) in colors.iter_mut().zip(planes) {
        let premultiplied = load(plane, at);
        *color = each(|i| min(premultiplied[i] * factor[i], 1.));
    }
    colors
}

/// Replaces `top` by its mix with `bottom`.
#[inline(always)]
fn mix(mode: Mix, top: &mut Colors, bottom: &Colors) {
    if matches!(mode, Mix::Hue | Mix::Saturation | Mix::Color | Mix::Luminosity) {
        return mix_together(mode, top, bottom);
    }
    for (top, b) in top.iter_mut().zip(bottom) {
        let t = *top;
        *top = match mode {
            Mix::Multiply => each(|i| t[i] * b[i]),
            Mix::Screen => each(|i| screen(t[i], b[i])),
            Mix::Overlay => each(|i| hard_light(b[i], t[i])),
            Mix::Darken => each(|i| min(t[i], b[i])),
            Mix::Lighten => each(|i| max(t[i], b[i])),
            Mix::ColorDodge => each(|i| dodge(t[i], b[i])),
            Mix::ColorBurn => each(|i| 1. - dodge(1. - t[i], 1. - b[i])),
            Mix::HardLight => each(|i| hard_light(t[i], b[i])),
            Mix::SoftLight => each(|i| soft_light(t[i], b[i])),
            Mix::Difference => each(|i| (t[i] - b[i]).abs()),
            Mix::Exclusion => each(|i| t[i] + b[i] - 2. * t[i] * b[i]),
            _ => t,
        };
    }
}

#[inline(always)]
fn screen(top: f32, bottom: f32) -> f32 {
    top + bottom - top * bottom
}

#[inline(always)]
fn hard_light(top: f32, bottom: f32) -> f32 {
    if top <= 0.5 { 2. * top * bottom } else { screen(2. * top - 1., bottom) }
}

#[inline(always)]
fn dodge(top: f32, bottom: f32) -> f32 {
    if bottom <= ROUNDING { 0. } else { min(bottom / max(1. - top, TINY), 1.) }
}

#[inline(always)]
fn soft_light(top: f32, bottom: f32) -> f32 {
    let lightest = if bottom <= 0.25 { ((16. * bottom - 12.) * bottom + 4.) * bottom } else { bottom.sqrt() };
    bottom + (2. * top - 1.) * if top <= 0.5 { bottom * (1. - bottom) } else { lightest - bottom }
}

/// The modes that take hue, saturation and luminosity each from one side. They are rare, so they are compiled once.
#[inline(never)]
fn mix_together(mode: Mix, top: &mut Colors, bottom: &Colors) {
    let hue = if matches!(mode, Mix::Hue | Mix::Color) { *top } else { *bottom };
    let saturation = spread(if matches!(mode, Mix::Saturation | Mix::Color) { top } else { bottom });
    let light = luminosity(if mode == Mix::Luminosity { top } else { bottom });

    // Each channel's distance from the grey of the same luminosity is scaled to give the saturation, and
    // then drawn in just enough to stay from 0 to 1.
    let own_saturation = spread(&hue);
    let own_light = luminosity(&hue);
    let scale = each(|i| {
        let wanted = if own_saturation[i] > ROUNDING { saturation[i] / own_saturation[i] } else { 0. };
        let below = own_light[i] - min(min(hue[0][i], hue[1][i]), hue[2][i]);
        let above = own_saturation[i] - below;
        min(wanted, min(light[i] / max(below, TINY), (1. - light[i]) / max(above, TINY)))
    });
    for (channel, hue) in top.iter_mut().zip(&hue) {
        *channel = each(|i| light[i] + (hue[i] - own_light[i]) * scale[i]);
    }
}

#[inline(always)]
fn spread([red, green, blue]: &Colors) -> Block {
    each(|i| max(max(red[i], green[i]), blue[i]) - min(min(red[i], green[i]), blue[i]))
}

#[inline(always)]
fn luminosity([red, green, blue]: &Colors) -> Block {
    each(|i| 0.3 * red[i] + 0.59 * green[i] + 0.11 * blue[i])
}
