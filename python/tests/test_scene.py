import contextlib
import math
import pickle

import numpy as np
import pytest
from PIL import Image as Pillow

import truecurve
from pictures import difference, svg
from truecurve import Document, Fonts, Gradient, Image, Path, Scene, Text

BUILT_IN = Fonts(system=False)


def area(scene):
    return scene.to_numpy()[..., 3].sum() / 255


@pytest.mark.parametrize(
    ("draw", "expected"),
    [
        (lambda s: s.fill(Path.circle(50, 50, 30.3)), math.pi * 30.3**2),
        (lambda s: s.fill(Path.ellipse(50, 50, 40, 9)), math.pi * 360),
        (lambda s: s.fill(Path.rect(5, 5, 50, 30, radius=10)), 1500 - (4 - math.pi) * 100),
        (lambda s: s.fill("M10 50a20 20 0 0 1 40 0z"), math.pi * 200),
        (lambda s: s.fill(Path().move_to(0, 0).quad_to(30, 60, 60, 0)), 1200),
        (lambda s: s.fill(Path().move_to(0, 0).curve_to(0, 50, 50, 50, 50, 0)), 1500),
        (lambda s: s.fill(np.array([[0, 0], [40, 0], [0, 33]], np.int16)), 660),
        (lambda s: s.fill("M0 0h40v40H0zM10 10h9v9h-9z", rule="evenodd"), 1600 - 81),
        (lambda s: s.stroke(Path.circle(50, 50, 30), width=0.5), math.pi * 30),
        (lambda s: s.stroke([(20, 50), (80, 50)], width=10, cap="round"), 600 + math.pi * 25),
        (lambda s: s.stroke("M0 50h100", width=2, dashes=np.array([3, 7])), 60),
        (lambda s: s.stroke(Path.polygon([(9, 9), (39, 9), (39, 39), (9, 39)]), width=4, join="bevel"), 480 - 8),
        (lambda s: s.circles([(20, 20), (70, 70)], [5, 12]), math.pi * 169),
        (lambda s: s.rects([(1.5, 1.5, 9, 7), (50, 50, 2, 2)]), 67),
        (lambda s: s.lines([[(10, 10), (40, 50)], [(60, 0), (60, 9)]], width=2), 118),
        (lambda s: s.triangles([[(0, 0), (31, 0), (0, 20)]], "red"), 310),
        (lambda s: s.circles([], 1), 0),
        (lambda s: s.fill(Path.ellipse(1e300, 0, 1, 0)), 0),
    ],
)
def test_shapes_have_their_true_areas(draw, expected):
    scene = Scene(100, 100)
    draw(scene)
    assert area(scene) == pytest.approx(expected, abs=0.3)


@pytest.mark.parametrize(
    "colors",
    [["red", "#00f"], [(1, 0, 0), (0, 0, 1)], np.array([(255, 0, 0, 255), (0, 0, 255, 255)], np.uint8)],
)
def test_each_shape_can_have_a_colour(colors):
    scene = Scene(20, 10)
    scene.circles(np.array([[5.0, 15.0], [5.0, 5.0]]).T, 4, colors)
    assert scene.to_numpy()[5, [5, 15]].tolist() == [[255, 0, 0, 255], [0, 0, 255, 255]]


def test_a_million_dots():
    scene = Scene(1000, 1000)
    scene.circles(np.mgrid[:1000, :1000].reshape(2, -1).T + 0.5, 0.25)
    assert np.abs(scene.to_numpy()[..., 3] - 255 * math.pi / 16).max() <= 1


def test_gradients_follow_their_formulas():
    y, x = np.mgrid[:64, :64] + 0.5
    # The circle of the conical gradient at t has its centre at (20 + 12t, 32), and a radius of 2 + 58t.
    a, b, c = 12**2 - 58**2, 12 * (x - 20) + 2 * 58, (x - 20) ** 2 + (y - 32) ** 2 - 4
    stops = ["black", (1, 1, 1)]
    for gradient, t in [
        (Gradient.linear((0, 0), (64, 0), stops), x / 64),
        (Gradient.linear((0, 0), (16, 0), [(0, "black"), (1, "white")], extend="repeat"), x / 16 % 1),
        (Gradient.radial((0, 0), 99, stops), np.hypot(x, y) / 99),
        (Gradient.conical((20, 32), 2, (32, 32), 60, stops), (b - np.sqrt(b * b - a * c)) / a),
        (Gradient.sweep((-40, -40), stops, 0, 90), np.arctan2(y + 40, x + 40) / (math.pi / 2)),
    ]:
        scene = Scene(64, 64)
        scene.fill(Path.rect(0, 0, 64, 64), gradient)
        assert np.abs(scene.to_numpy()[..., 0] - 255 * t.clip(0, 1)).max() <= 1, gradient


def test_triangles_are_shaded_between_their_corners():
    scene = Scene(51, 50)
    scene.triangles([[(0, 0), (51, 0), (0, 500)]], [["black", "red", "black"]])
    assert np.abs(scene.to_numpy()[0, :50, 0] - 5 * (np.arange(50) + 0.5)).max() <= 1


def test_images_come_from_arrays_pillow_and_files(tmp_path):
    pixels = np.random.default_rng(1).integers(0, 256, (3, 5, 3), np.uint8)
    Pillow.fromarray(pixels).save(file := tmp_path / "a.png")
    for source in (pixels, pixels / 255, Pillow.fromarray(pixels), file, Image(file.read_bytes())):
        scene = Scene(12, 7)
        scene.image(source, 2, 1, width=10, sampling="nearest")
        assert (scene.to_numpy()[1:, 2:, :3] == pixels.repeat(2, 0).repeat(2, 1)).all()
        assert area(scene) == 60
    scene = Scene(10, 6)
    scene.fill(Path.rect(0, 0, 10, 6), Image(pixels))
    assert (scene.to_numpy()[..., :3] == np.tile(pixels, (2, 2, 1))).all()


def test_text_stands_on_its_baseline():
    # In DejaVu Sans an H is 1,540 units wide and 1,493 tall, of 2,048.
    assert Text("HH", size=2048, fonts=BUILT_IN).width == 3080
    scene = Scene(200, 100)
    scene.text("H", 100, 90, size=100, anchor="center", fonts=BUILT_IN)
    rows, columns = scene.to_numpy()[..., 3].nonzero()
    assert (rows.min(), rows.max(), columns.min() + columns.max()) == (17, 89, 199)
    with pytest.warns(truecurve.TruecurveWarning, match="No Such Family"):
        Text("a", font="No Such Family", fonts=BUILT_IN)


def test_transforms_clips_and_layers_end_with_their_blocks():
    scene = Scene(40, 40)
    with scene.transform(translate=(20, 0), rotate=90, scale=(2, 1)), scene.clip("M0 0H5V99H0"), scene.layer(0.4):
        scene.fill(Path.rect(0, 0, 99, 4))
        scene.fill(Path.rect(0, 0, 99, 4))
    with scene.transform([[1, 0, 30], [0, 1, 20], [0, 0, 1]]):
        scene.fill(Path.rect(0, 0, 1, 1))
    expected = np.zeros((40, 40))
    expected[:10, 16:20], expected[20, 30] = 102, 255
    assert (scene.to_numpy()[..., 3] == expected).all()


def test_a_layer_blends_blurs_and_casts_a_shadow():
    scene = Scene(60, 60)
    scene.fill(Path.rect(0, 0, 60, 30), "yellow")
    with scene.layer(blend="multiply", blur=1, shadow=((0, 30), 0, "blue")):
        scene.fill(Path.rect(10, 5, 40, 20), "cyan")
    pixels = scene.to_numpy()
    assert pixels[[15, 45], 30].tolist() == [[0, 255, 0, 255], [0, 0, 255, 255]]
    assert 50 < pixels[15, 9, 0] < 220


def test_pictures_are_drawn_in_scenes_as_they_were():
    inner, scene = Scene(4, 4), Scene(40, 40)
    inner.fill(Path.rect(0, 0, 99, 99))
    scene.draw(inner, 30, 30, height=6)
    inner.fill(Path.rect(0, 0, 99, 99), "red")
    scene.draw(Document(svg('<rect width="99" height="99"/>')), width=10)
    assert area(scene) == 36 + 50
    assert scene.to_numpy()[31, 31].tolist() == [0, 0, 0, 255]


def test_a_scene_survives_pickling():
    scene = Scene(60, 40)
    with scene.layer(0.8, blur=0.5):
        scene.text("Hi", 5, 30, Gradient.radial((9, 9), 50, ["red", "blue"]), size=30, stroke_width=1, fonts=BUILT_IN)
    scene.image(np.eye(3), 40, 5, 12)
    scene.draw(scene, 40, 20, 15)
    scene.draw(Document(svg('<circle r="9"/>')))
    assert area(scene) > 200
    assert difference(pickle.loads(pickle.dumps(scene)).to_numpy(), scene.to_numpy()).max() == 0


def nest(scene):
    with contextlib.ExitStack() as stack:
        for _ in range(100_000):
            stack.enter_context(scene.layer(0.9))


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda s: s.fill([(0, 0), (math.nan, 1), (5, 5)]), "NaN"),
        (lambda s: s.fill(Path.rect(0, 0, math.nan, 9, radius=2)), "NaN"),
        (lambda s: s.fill("M0 0 L1"), "L1"),
        (lambda s: s.fill([1, 2, 3]), "shape"),
        (lambda s: s.fill("M0 0h9v9z", "blurple"), "blurple"),
        (lambda s: s.fill("M0 0h9v9z", rule="odd"), "nonzero, evenodd"),
        (lambda s: s.fill("M0 0h9v9z", Gradient.radial((0, 0), -1, ["red"])), "negative"),
        (lambda s: s.stroke("M0 0h9", width=-1), "negative"),
        (lambda s: s.circles([(9, 9), (math.inf, 9)], 3), "infinite|NaN"),
        (lambda s: s.circles([(9, 9)] * 3, [1, 2]), "radii"),
        (lambda s: s.circles([(9, 9)] * 2, 1, ["red"] * 3), "colors"),
        (lambda s: s.image(np.zeros((0, 3, 4))), "zero"),
        (lambda s: s.image(b"not an image"), "not a PNG"),
        (lambda s: s.text("a", 0, 0, size=math.nan), "size"),
        (lambda s: s.transform(scale=math.inf).__enter__(), "transform"),
        (lambda s: s.layer(blur=math.nan).__enter__(), "NaN"),
        (nest, "nested"),
    ],
)
def test_a_bad_value_is_refused_and_leaves_the_scene_as_it_was(draw, words):
    scene = Scene(20, 20)
    scene.fill(Path.rect(0, 0, 2, 2))
    with pytest.raises(truecurve.Error, match=words):
        draw(scene)
    scene.fill(Path.rect(15, 15, 1, 1))
    assert area(scene) == 5
