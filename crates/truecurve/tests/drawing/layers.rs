use crate::support::*;
use fastrand::Rng;
use truecurve::{
    BlendMode, Color, Compose, Deferred, Error, Fill, Format, Layer, Mix, Point, Rect, RenderOptions,
    Renderer, Scene, Target, View,
};

type Rgb = [f64; 3];

const MIXES: [Mix; 16] = {
    use Mix::*;
    [
        Normal, Multiply, Screen, Overlay, Darken, Lighten, ColorDodge, ColorBurn, HardLight, SoftLight,
        Difference, Exclusion, Hue, Saturation, Color, Luminosity,
    ]
};
const OPERATORS: [Compose; 14] = {
    use Compose::*;
    [
        Clear,
        Copy,
        Dest,
        SrcOver,
        DestOver,
        SrcIn,
        DestIn,
        SrcOut,
        DestOut,
        SrcAtop,
        DestAtop,
        Xor,
        Plus,
        PlusLighter,
    ]
};

fn lum(c: Rgb) -> f64 {
    0.3 * c[0] + 0.59 * c[1] + 0.11 * c[2]
}

fn extremes(c: Rgb) -> (f64, f64) {
    (c[0].min(c[1]).min(c[2]), c[0].max(c[1]).max(c[2]))
}

fn set_lum(c: Rgb, l: f64) -> Rgb {
    let mut c = c.map(|v| v + l - lum(c));
    let (n, x) = extremes(c);
    if n < 0. {
        c = c.map(|v| l + (v - l) * l / (l - n));
    }
    if x > 1. {
        c = c.map(|v| l + (v - l) * (1. - l) / (x - l));
    }
    c
}

fn set_sat(c: Rgb, like: Rgb) -> Rgb {
    let ((n, x), s) = (extremes(c), extremes(like).1 - extremes(like).0);
    c.map(|v| if x > n { (v - n) * s / (x - n) } else { 0. })
}

/// Section 10 of W3C Compositing and Blending Level 1, for backdrop `b` and source `s`.
fn separable(mix: Mix, b: f64, s: f64) -> f64 {
    match mix {
        Mix::Multiply => b * s,
        Mix::Screen => b + s - b * s,
        Mix::Overlay => separable(Mix::HardLight, s, b),
        Mix::Darken => b.min(s),
        Mix::Lighten => b.max(s),
        Mix::ColorDodge if b == 0. => 0.,
        Mix::ColorDodge => (b / (1. - s)).min(1.),
        Mix::ColorBurn if b == 1. => 1.,
        Mix::ColorBurn => 1. - ((1. - b) / s).min(1.),
        Mix::HardLight if s <= 0.5 => b * 2. * s,
        Mix::HardLight => separable(Mix::Screen, b, 2. * s - 1.),
        Mix::SoftLight if s <= 0.5 => b - (1. - 2. * s) * b * (1. - b),
        Mix::SoftLight => {
            b + (2. * s - 1.) * (if b <= 0.25 { ((16. * b - 12.) * b + 4.) * b } else { b.sqrt() } - b)
        }
        Mix::Difference => (b - s).abs(),
        Mix::Exclusion => b + s - 2. * b * s,
        _ => s,
    }
}

/// Takes colours that are not premultiplied, and gives one that is.
fn composite(mode: BlendMode, backdrop: Color, source: Color) -> [f64; 4] {
    let ([br, bg, bb, ab], [sr, sg, sb, a]) =
        (backdrop.components.map(f64::from), source.components.map(f64::from));
    let (b, s) = ([br, bg, bb], [sr, sg, sb]);
    let mixed = match mode.mix {
        Mix::Hue => set_lum(set_sat(s, b), lum(b)),
        Mix::Saturation => set_lum(set_sat(b, s), lum(b)),
        Mix::Color => set_lum(s, lum(b)),
        Mix::Luminosity => set_lum(b, lum(s)),
        mix => std::array::from_fn(|i| separable(mix, b[i], s[i])),
    };
    let fractions = [
        (0., 0.),
        (1., 0.),
        (0., 1.),
        (1., 1. - a),
        (1. - ab, 1.),
        (ab, 0.),
        (0., a),
        (1. - ab, 0.),
        (0., 1. - a),
        (ab, 1. - a),
        (1. - ab, a),
        (1. - ab, 1. - a),
        (1., 1.),
        (1., 1.),
    ];
    let (fa, fb) = fractions[OPERATORS.iter().position(|&operator| operator == mode.compose).unwrap()];
    let channel = |i: usize| a * fa * ((1. - ab) * s[i] + ab * mixed[i]) + ab * fb * b[i];
    [channel(0), channel(1), channel(2), a * fa + ab * fb].map(|value| value.min(1.))
}

#[test]
fn blend_modes_and_operators_follow_the_spec() {
    let mut rng = Rng::with_seed(3);
    let corners = [[0., 0., 0., 1.], [1., 1., 1., 1.], [1., 0., 1., 0.3], [0.5, 0.5, 0.5, 0.7], [0.; 4]]
        .map(Color::new);
    let colors: Vec<_> = corners.into_iter().chain((0..13).map(|_| color(&mut rng))).collect();
    let modes = MIXES.map(BlendMode::from).into_iter().chain(OPERATORS.map(BlendMode::from));
    for mode in modes.chain([BlendMode::new(Mix::Multiply, Compose::SrcAtop)]) {
        let mut scene = Scene::new();
        for (x, color) in (0..).map(f64::from).zip(&colors) {
            scene.fill(&Rect::new(x, 0., x + 1., 20.), color);
        }
        scene.push_layer(Layer::new().blend(mode).opacity(0.9));
        for (y, color) in (0..).map(f64::from).zip(&colors) {
            scene.fill(&Rect::new(0., y, 20., y + 1.), color);
        }
        let color = |at: f64| colors.get(at as usize).copied().unwrap_or(Color::TRANSPARENT);
        assert_colors(&scene, (20, 20), &format!("{mode:?}"), |centre| {
            Some(composite(mode, color(centre.x), color(centre.y).multiply_alpha(0.9)))
        });
    }
}

/// A tree of rectangles on whole pixels, whose value at a point is easy to work out.
enum Node {
    Fill(Rect, Color),
    Clip(Rect, Vec<Node>),
    Layer { opacity: f32, erases: bool, mask: Option<(bool, Vec<Node>)>, children: Vec<Node> },
}

fn random_nodes(rng: &mut Rng, depth: u32) -> Vec<Node> {
    let node = |rng: &mut Rng| {
        let rect = Rect::from_points(point(rng, -40.0..70.), point(rng, 20.0..220.)).round();
        match rng.u8(0..if depth == 0 { 1 } else { 5 }) {
            3 => Node::Clip(rect, random_nodes(rng, depth - 1)),
            4 => Node::Layer {
                opacity: rng.f32(),
                erases: rng.u8(0..4) == 0,
                mask: (rng.u8(0..3) == 0).then(|| (rng.bool(), random_nodes(rng, depth - 1))),
                children: random_nodes(rng, depth - 1),
            },
            _ => Node::Fill(rect, color(rng)),
        }
    };
    (0..rng.usize(0..7)).map(|_| node(rng)).collect()
}

fn record(nodes: &[Node], scene: &mut Scene) {
    for node in nodes {
        let children = match node {
            Node::Fill(rect, color) => {
                scene.fill(rect, color);
                continue;
            }
            Node::Clip(rect, children) => {
                // A fifth corner keeps every other one from being taken for a rectangle.
                let Rect { x0, y0, x1, y1 } = rect;
                let extra =
                    if children.len() % 2 == 0 { format!("V{}", y0.midpoint(*y1)) } else { String::new() };
                scene.push_clip(&svg(&format!("M{x0} {y0} H{x1} {extra} V{y1} H{x0} Z")), Fill::NonZero);
                children
            }
            Node::Layer { opacity, erases, mask, children } => {
                let mut layer = Layer::new().opacity(*opacity).blend(if *erases {
                    Compose::DestIn
                } else {
                    Compose::SrcOver
                });
                if let Some((by_luminance, nodes)) = mask {
                    let mut mask = Scene::new();
                    record(nodes, &mut mask);
                    layer = if *by_luminance { layer.luminance_mask(mask) } else { layer.alpha_mask(mask) };
                }
                scene.push_layer(layer);
                children
            }
        };
        record(children, scene);
        scene.pop();
    }
}

fn value(nodes: &[Node], point: Point, under: [f64; 4]) -> [f64; 4] {
    let over =
        |source: [f64; 4], under: [f64; 4]| std::array::from_fn(|i| source[i] + under[i] * (1. - source[3]));
    nodes.iter().fold(under, |under, node| match node {
        Node::Fill(rect, color) if rect.contains(point) => over(premultiplied(*color), under),
        Node::Clip(rect, children) if rect.contains(point) => value(children, point, under),
        Node::Layer { opacity, erases, mask, children } => {
            let kept = mask.as_ref().map_or(1., |(by_luminance, nodes)| {
                let [red, green, blue, alpha] = value(nodes, point, [0.; 4]);
                if *by_luminance { 0.2125 * red + 0.7154 * green + 0.0721 * blue } else { alpha }
            });
            let source = value(children, point, [0.; 4]).map(|channel| channel * kept * f64::from(*opacity));
            if *erases { under.map(|channel| channel * source[3]) } else { over(source, under) }
        }
        _ => under,
    })
}

#[test]
fn random_trees_of_clips_layers_and_masks_composite_as_defined() {
    for seed in seeds(120) {
        let (nodes, mut scene) = (random_nodes(&mut Rng::with_seed(seed), 3), Scene::new());
        record(&nodes, &mut scene);
        assert_colors(&scene, (150, 40), &format!("seed {seed}"), |centre| {
            Some(value(&nodes, centre, [0.; 4]))
        });
    }
}

#[test]
fn stacked_translucent_shapes_gather_no_rounding() {
    for (alpha, count) in [(0.002, 900), (0.6, 60)] {
        let mut rng = Rng::with_seed(5);
        let nodes: Vec<_> = (0..count)
            .map(|_| Node::Fill(Rect::new(0., 0., 20., 20.), color(&mut rng).with_alpha(alpha)))
            .collect();
        let mut scene = Scene::new();
        record(&nodes, &mut scene);
        assert_colors(&scene, (20, 20), "stacked", |centre| Some(value(&nodes, centre, [0.; 4])));
    }
}

/// Enough long, thin shapes that a band has to be drawn in sheets, or inside a layer, in narrower parts.
#[test]
fn a_crowded_band_is_drawn_whole() {
    for opacity in [1., 0.5] {
        let mut scene = Scene::new();
        if opacity < 1. {
            scene.push_layer(Layer::new().opacity(opacity));
        }
        for _ in 0..400 {
            scene.fill(&svg("M0 1 L2000 1.01 V1.51 L0 1.5 Z"), Color::BLACK.with_alpha(0.004));
        }
        // The shapes cover the same half of each pixel, which blending takes for half of their opacity.
        let exact = 0.5 * (1. - (1. - 0.004f64).powi(400));
        let blended = 1. - (1. - 0.002f64).powi(400);
        for (edges, alpha) in [(truecurve::Edges::Exact, exact), (truecurve::Edges::Blended, blended)] {
            assert_colors_with(&RenderOptions::new().edges(edges), &scene, (2000, 2), "crowded", |centre| {
                Some([0., 0., 0., if centre.y > 1. { f64::from(opacity) * alpha } else { 0. }])
            });
        }
    }
}

/// Small shapes that hide nothing alone, and in places all that is behind them together.
#[test]
fn a_cloud_of_specks_is_drawn_in_order_over_what_was_there() {
    const WIDTH: usize = 200;
    let (mut rng, mut scene) = (Rng::with_seed(3), Scene::new());
    let under = [26u8, 51, 77, 128];
    let mut truth = vec![under.map(|byte| f64::from(byte) / 255.); WIDTH * 16];
    for _ in 0..40_000 {
        let (left, top, color) = ((rng.f64().powi(4) * 150.) as usize, rng.usize(..13), color(&mut rng));
        scene.fill(&Rect::from_origin_size((left as f64, top as f64), (4., 4.)), color);
        let source = premultiplied(color);
        for index in (0..16).map(|i| (top + i / 4) * WIDTH + left + i % 4) {
            truth[index] = std::array::from_fn(|i| source[i] + truth[index][i] * (1. - source[3]));
        }
    }
    for level in LEVELS {
        let mut pixels = under.repeat(WIDTH * 16);
        let target = Target::new(&mut pixels, WIDTH as u32, 16, Format::Rgba8).unwrap().over();
        Renderer::new().draw(&scene, target, &RenderOptions::new().simd(level)).unwrap();
        for (index, (&got, truth)) in pixels.iter().zip(truth.as_flattened()).enumerate() {
            assert!(
                (f64::from(got) - truth * 255.).abs() <= 1.,
                "{got} in pixel {} with {level:?}",
                index / 4
            );
        }
    }
}

struct Frame;

impl Deferred for Frame {
    fn record(&self, view: &View<'_>, scene: &mut Scene) -> Result<(), Error> {
        assert_eq!(view.visible(), Rect::new(10., 4., 20., 14.));
        scene.fill(&view.transform().transform_rect_bbox(Rect::new(0., 0., 99., 3.)), Color::WHITE);
        Ok(())
    }
}

#[test]
fn deferred_content_sees_the_picture_and_stays_in_its_bounds() {
    let mut scene = Scene::new();
    scene.defer(Rect::new(2., 2., 10., 7.), Frame);
    let options = RenderOptions::new().transform(truecurve::Affine::scale(2.)).origin(10, 0);
    let picture = Renderer::new().render(&scene, 30, 30, &options).unwrap();
    assert_eq!(picture.data().iter().filter(|&&byte| byte == 255).count(), 4 * 10 * 2);
    assert_eq!(picture.pixel(9, 5), Some([255; 4]));
}
