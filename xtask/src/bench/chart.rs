//! The ratios of the default mode as a bar chart.

use super::rows::Row;
use crate::docs::{INK, label, save_picture};
use crate::table::ratio;
use anyhow::Result;
use truecurve::kurbo::Line;
use truecurve::{Color, Rect, Scene, Stroke};

const WIDTH: f64 = 860.;
const LEFT: f64 = 220.;
const RIGHT: f64 = WIDTH - 60.;
const TOP: f64 = 70.;
const ROW: f64 = 40.;
const BAR: f64 = 15.;
const SERIES: [(&str, Color); 2] =
    [("1 thread", Color::from_rgb8(40, 100, 190)), ("all threads", Color::from_rgb8(240, 160, 50))];

pub fn save(rows: &[&Row]) -> Result<()> {
    let values = |row: &&Row| [row.one_thread.default, row.all_threads.default];
    let most = rows.iter().flat_map(values).flatten().fold(1.1, f64::max);
    let x = |value: f64| LEFT + value / most * (RIGHT - LEFT);
    let bottom = TOP + ROW * rows.len() as f64;

    let mut scene = Scene::new();
    label(&mut scene, "truecurve's time over the fastest peer's; shorter is better", (LEFT, 20.), 0.)?;
    for (left, (name, color)) in [LEFT, LEFT + 120.].into_iter().zip(SERIES) {
        scene.fill(&Rect::from_origin_size((left, 38.), (BAR, BAR)), color);
        label(&mut scene, name, (left + BAR + 6., 38. + BAR / 2.), 0.)?;
    }
    let level = Line::new((x(1.), TOP - 6.), (x(1.), bottom));
    scene.stroke(&level, &Stroke::new(1.).dashes([4., 3.], 0.), INK.with_alpha(0.6));
    label(&mut scene, "fastest peer", (x(1.), bottom + 14.), 0.5)?;
    for (index, row) in rows.iter().enumerate() {
        let top = TOP + ROW * index as f64;
        label(&mut scene, &row.name, (LEFT - 10., top + BAR), 1.)?;
        for ((value, (_, color)), top) in values(row).into_iter().zip(SERIES).zip([top, top + BAR]) {
            let end = x(value.unwrap_or_default());
            scene.fill(&Rect::new(LEFT, top, end, top + BAR - 1.), color);
            label(&mut scene, &ratio(value), (end + 5., top + BAR / 2.), 0.)?;
        }
    }
    save_picture("speed.png", &scene, (WIDTH, bottom + 34.))
}
