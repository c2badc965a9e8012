//! The drawings of `seams`, inside clips and layers whose edges share pixels with theirs.

use super::case::Case;
use super::seams::{CENTER, SIDE, SUBJECTS};
use crate::workloads::Workload;
use crate::workloads::random::{OPAQUE, Random, TRANSLUCENT, circle, polygon};
use drawing::{Blend, Clip, Drawing, Group, Item, Layer, Paint, Shape};
use truecurve::{BezPath, Point};

/// Of the clips, whose rim passes through every subject.
const RADIUS: f64 = 37.;

type Setting = fn(&mut Random, Vec<Item>) -> Vec<Item>;

const SETTINGS: [(&str, Setting); 10] = [
    ("in a clip", |random, items| vec![disc(random), Item::clipped(circle(CENTER, RADIUS), items)]),
    ("in 12 clips", nested_clips),
    ("in clips that abut", abutting_clips),
    ("in a layer", |random, items| vec![disc(random), Item::layer(0.6, Blend::Normal, items)]),
    ("across nested layers", nested_layers),
    ("multiplied", |random, items| blended(random, items, Blend::Multiply)),
    ("overlaid", |random, items| blended(random, items, Blend::Overlay)),
    ("as a difference", |random, items| blended(random, items, Blend::Difference)),
    ("by source-in", |random, items| blended(random, items, Blend::SrcIn)),
    ("by xor", |random, items| blended(random, items, Blend::Xor)),
];

/// They share a row for each setting.
pub fn cases(seed: u64) -> Vec<Case> {
    let mut cases = Vec::new();
    for (setting_name, setting) in SETTINGS {
        for (subject_name, subject) in SUBJECTS {
            let workload = Workload::seeded(&format!("{subject_name} {setting_name}"), seed, move |random| {
                let items = subject(random).into_iter().map(Item::from).collect();
                Drawing::square(SIDE, setting(random, items))
            });
            cases.push(Case::new(workload).in_row(setting_name));
        }
    }
    cases
}

/// A backdrop with the very outline of the clips.
fn disc(random: &mut Random) -> Item {
    Shape::fill(circle(CENTER, RADIUS), Paint::Solid(random.color(OPAQUE))).into()
}

/// Every third is the same circle, and the others are within half a pixel of it.
fn nested_clips(random: &mut Random, items: Vec<Item>) -> Vec<Item> {
    (0..12).fold(items, |items, depth| {
        let shift = if depth % 3 == 0 { Point::ZERO } else { random.point(-0.3, 0.3) };
        vec![Item::clipped(circle(CENTER + shift.to_vec2(), RADIUS), items)]
    })
}

/// The subject twice, on each side of a slanted line.
fn abutting_clips(_: &mut Random, items: Vec<Item>) -> Vec<Item> {
    [-100., 200.].map(|y| Item::clipped(half_plane(y), items.clone())).into()
}

/// The side that has the height `y`, of a line that passes through every subject.
fn half_plane(y: f64) -> BezPath {
    polygon([(-1., 43.2), (97., 60.7), (97., y), (-1., y)].map(Point::from))
}

/// Neighbouring shapes end up outside the layers, in the outer one and in the inner one.
fn nested_layers(random: &mut Random, items: Vec<Item>) -> Vec<Item> {
    let third = |which| items.iter().skip(which).step_by(3).cloned().collect::<Vec<_>>();
    let inner = Item::clipped(circle(CENTER, RADIUS), vec![Item::layer(0.7, Blend::Normal, third(2))]);
    let outer = Item::layer(0.8, Blend::Normal, [third(1), vec![inner]].concat());
    [vec![disc(random)], third(0), vec![outer]].concat()
}

/// In a clip, onto a backdrop that has edges of its own and every other shape of the subject.
fn blended(random: &mut Random, items: Vec<Item>, blend: Blend) -> Vec<Item> {
    let mut drawn = vec![disc(random)];
    drawn.push(Shape::fill(half_plane(200.), Paint::Solid(random.color(TRANSLUCENT))).into());
    drawn.extend(items.iter().step_by(2).cloned());
    let clip = Some(Clip(circle(CENTER + (0.4, 0.), RADIUS)));
    drawn.push(Item::Group(Group { clip, layer: Some(Layer { opacity: 0.9, blend }), items }));
    drawn
}
