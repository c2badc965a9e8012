//! The colour matrices that Filter Effects names, with its constants.

type Mixer = [[f32; 3]; 3];

const UNCHANGED: Mixer = [[1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
/// The specification rounds luminance's weights in three ways.
const ROUGH_GREY: Mixer = [[0.213, 0.715, 0.072]; 3];
const GREY: Mixer = [[0.2126, 0.7152, 0.0722]; 3];
const LUMINANCE: [f32; 3] = [0.2125, 0.7154, 0.0721];
const SEPIA: Mixer = [[0.393, 0.769, 0.189], [0.349, 0.686, 0.168], [0.272, 0.534, 0.131]];
const QUARTER_TURN: Mixer = [[-0.213, -0.715, 0.928], [0.143, 0.14, -0.283], [-0.787, 0.715, 0.072]];

pub(super) fn identity() -> [f32; 20] {
    linear([1.; 4], [0.; 4])
}

/// Scales and shifts each channel by itself.
pub(super) fn linear(slopes: [f32; 4], intercepts: [f32; 4]) -> [f32; 20] {
    let mut matrix = [0.; 20];
    for channel in 0..4 {
        matrix[5 * channel + channel] = slopes[channel];
        matrix[5 * channel + 4] = intercepts[channel];
    }
    matrix
}

pub(super) fn saturate(amount: f32) -> [f32; 20] {
    sum(&[(amount, UNCHANGED), (1. - amount, ROUGH_GREY)])
}

pub(super) fn grayscale(share: f32) -> [f32; 20] {
    sum(&[(1. - share, UNCHANGED), (share, GREY)])
}

pub(super) fn sepia(share: f32) -> [f32; 20] {
    sum(&[(1. - share, UNCHANGED), (share, SEPIA)])
}

pub(super) fn hue_rotate(radians: f32) -> [f32; 20] {
    sum(&[(radians.cos(), UNCHANGED), (1. - radians.cos(), ROUGH_GREY), (radians.sin(), QUARTER_TURN)])
}

pub(super) fn luminance_to_alpha() -> [f32; 20] {
    let mut matrix = [0.; 20];
    matrix[15..18].copy_from_slice(&LUMINANCE);
    matrix
}

/// Mixes the colours by a weighted sum of mixers, and leaves alpha alone.
fn sum(terms: &[(f32, Mixer)]) -> [f32; 20] {
    let mut matrix = identity();
    for row in 0..3 {
        for column in 0..3 {
            matrix[5 * row + column] = terms.iter().map(|(weight, mixer)| weight * mixer[row][column]).sum();
        }
    }
    matrix
}
