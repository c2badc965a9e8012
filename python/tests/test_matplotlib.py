"""The backend, held to Agg where Agg is right, and to the true picture where it is not."""

import io
import pickle
import subprocess
import sys
from itertools import pairwise

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import Collection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon
from matplotlib.transforms import Affine2D
from PIL import Image

from figures import FIGURES, hills
from pictures import decode, difference, new_figure, premultiplied, saved, shrunk
from truecurve.mpl import FigureCanvas

# The worst block of 4 x 4 pixels may be this many levels off. A line that is a pixel out of place gives about 60.
CLOSE = 24
# In these Agg paints each pixel that a shape touches, or counts a stroke twice where it overlaps itself.
AGG_IS_COARSE = {
    *("pcolormesh_warped", "pcolor", "tripcolor", "tripcolor_gouraud", "polar", "globe", "hatched_contours"),
    *("random_walk", "quiver", "surface"),
}
CORNER = [(-1, -1), (2, -1), (2, 0), (0, 0), (0, 2), (-1, 2)]


def assert_close(ours, theirs, levels=CLOSE):
    assert difference(ours, theirs).mean() < levels / 24
    assert np.abs(shrunk(premultiplied(ours) - premultiplied(theirs), 4)).max() <= levels


def bare_axes(size=(2, 1.5), **axes):
    figure = Figure(size, dpi=100)
    return figure.add_axes((0, 0, 1, 1), frameon=False, xticks=[], yticks=[], **axes)


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_is_as_agg_draws_it(name):
    figure = new_figure(FIGURES[name])
    assert_close(saved(figure, "truecurve"), saved(figure, "agg"), 80 if name in AGG_IS_COARSE else CLOSE)


@pytest.mark.parametrize(
    "arguments",
    [
        {"bbox_inches": "tight"},
        {"transparent": True},
        {"facecolor": "#00800040", "dpi": 73.3},
        {"format": "jpg"},
        {"format": "tiff"},
        {"pil_kwargs": {"optimize": True}},
    ],
    ids=str,
)
def test_savefig_takes_its_arguments(arguments):
    figure = new_figure(FIGURES["lines"])
    figure.set_layout_engine("constrained")
    saved(figure, "agg", **arguments)
    assert_close(saved(figure, "truecurve", **arguments), saved(figure, "agg", **arguments))


def test_a_png_has_its_metadata():
    new_figure(FIGURES["bars"]).savefig(file := io.BytesIO(), backend="truecurve", dpi=50, metadata={"Title": "日本"})
    info = Image.open(file).info
    assert (info["Title"], round(info["dpi"][0])) == ("日本", 50)
    assert "truecurve" in info["Software"]


def mesh(axes, shading="flat", **style):
    x, y, z = hills(17)
    values = z if shading == "gouraud" else z[1:, 1:]
    return axes.pcolormesh(2 * x + np.sin(y), 2 * y + x / 3, values, shading=shading, **style)


def triangles(axes, **style):
    x, y, z = (each.ravel() for each in hills(14))
    return axes.tripcolor(x, y, z, **style)


def stack(axes, cmap, alpha):
    # The first layer is level, so Agg would snap it and not its neighbour.
    layers = [[0.333] * 9, *np.random.default_rng(2).random((3, 9)), [9] * 9]
    offset = Affine2D().translate(0, -1.6) + axes.transData
    axes.stackplot(np.linspace(-3, 3, 9), layers, colors=cmap(np.linspace(0, 1, 5)), alpha=alpha, transform=offset)


def bands(axes, cmap, alpha):
    # matplotlib draws the middle one as a marker, since it is smaller than the figure, and the others as paths.
    x = np.linspace(-1.9, 1.9, 9)
    levels = [x * 0 - 9, np.sin(x) - 0.3, np.sin(x) + 0.3, x * 0 + 9]
    for lower, upper in pairwise(levels):
        axes.fill_between(x, lower, upper, color=cmap(0.5), lw=0, alpha=alpha)
    for side in (-1, 1):
        axes.fill_between([1.9 * side, 3 * side], -9, 9, color=cmap(0.5), lw=0, alpha=alpha)


def bars(axes, cmap, alpha):
    # At 50 pixels to the unit, each side falls in the middle of a pixel.
    for bottom in np.arange(-3, 3, 0.7):
        axes.bar(np.arange(-2.99, 3, 0.1), 0.7, 0.1, bottom, color=cmap(0.5), alpha=alpha)


TOUCHING = {
    "contourf": lambda axes, **style: axes.contourf(*hills(), 20, **style),
    "tricontourf": lambda axes, **style: axes.tricontourf(*(each.ravel() for each in hills(14)), 9, **style),
    "warped mesh": mesh,
    "shaded mesh": lambda axes, **style: mesh(axes, "gouraud", **style),
    "upright mesh": lambda axes, **style: axes.pcolormesh(*hills(37), **style),
    "fine mesh": lambda axes, **style: axes.pcolormesh(*hills(170), **style),
    "unsnapped mesh": lambda axes, **style: axes.pcolormesh(*hills(37), snap=False, **style),
    "pcolor": lambda axes, **style: axes.pcolor(*hills(37), **style),
    "tripcolor": triangles,
    "stackplot": stack,
    "bands": bands,
    "bars": bars,
}


@pytest.mark.parametrize("alpha", [1, 0.5])
@pytest.mark.parametrize("name", TOUCHING)
def test_shapes_that_touch_leave_no_seam(name, alpha):
    axes = bare_axes()
    TOUCHING[name](axes, cmap=ListedColormap(["black"]), alpha=alpha)
    axes.set(xlim=(-2, 2), ylim=(-1.5, 1.5))
    assert np.abs(saved(axes.figure, "truecurve")[..., :3] - 255 * (1 - alpha)).max() <= 1


@pytest.mark.parametrize("name", ["contourf", "warped mesh", "unsnapped mesh", "tripcolor", "stackplot"])
def test_their_edges_are_smooth(name):
    """A pixel is the mean of the 16 x 16 that Agg draws for it, with no smoothing, in a larger picture."""
    axes = bare_axes((1, 0.75))
    TOUCHING[name](axes, cmap=matplotlib.colormaps["viridis"], alpha=1)
    axes.set(xlim=(-2, 2), ylim=(-1.5, 1.5))
    ours = saved(axes.figure, "truecurve")
    for collection in axes.findobj(Collection):
        collection.set(antialiased=False, snap=False)
    truth = shrunk(saved(axes.figure, "agg", dpi=1600), 16)
    assert difference(ours, truth).max() <= 14
    assert difference(saved(axes.figure, "agg"), truth).max() > 28


@pytest.mark.parametrize(
    "draw",
    [
        lambda axes, x, y: axes.plot(x, y, "o", ms=3, mec="k", alpha=0.2),
        lambda axes, x, y: axes.plot(x, y, ","),
        lambda axes, x, y: axes.plot(x, y, "^", clip_path=Polygon(CORNER, transform=axes.transData)),
        lambda axes, x, y: axes.scatter(x, y, s=6, c=x, alpha=0.3),
        lambda axes, x, y: axes.scatter(x, y, s=20, c=x),
    ],
)
def test_crowds_of_markers_are_as_agg_draws_them(draw):
    axes = Figure((4, 3), dpi=100).add_subplot()
    draw(axes, *np.random.default_rng(3).normal(size=(2, 9000)))
    axes.set(xlim=(-2, 4), ylim=(-2, 4))
    assert_close(saved(axes.figure, "truecurve"), saved(axes.figure, "agg"), 32)


def test_a_dense_line_has_its_true_weight():
    """Agg counts overlaps twice within a pixel, so it is right only in a much larger picture."""
    axes = bare_axes((1, 0.75))
    with matplotlib.rc_context({"path.simplify": False}):
        axes.plot(np.random.default_rng(4).normal(size=1500), lw=0.6)
        truth = shrunk(saved(axes.figure, "agg", dpi=1600), 16)
        assert difference(saved(axes.figure, "truecurve"), truth).max() <= 14


@pytest.mark.parametrize("x_sign", [1, -1])
@pytest.mark.parametrize("limits", [(-0.9, 0.8), (0.8, -0.9)])
def test_simplifying_a_chart_keeps_its_look(x_sign, limits):
    y = np.random.default_rng(5).normal(size=20_000).cumsum() / 2
    y[9000:10_000] = np.nan

    def drawn(simplify):
        with matplotlib.rc_context({"path.simplify": simplify}):
            axes = bare_axes(xlim=limits, ylim=(-40, 40))
            axes.plot(x_sign * np.linspace(-1, 1, len(y)), y)
            return saved(axes.figure, "truecurve")

    assert 0 < difference(drawn(True), drawn(False)).max() <= 48


def test_smoothing_can_be_turned_off_for_lines_and_patches():
    axes = bare_axes()
    axes.plot([0, 1], [0, 0.7], "k", lw=0.3, antialiased=False)
    axes.add_patch(Circle((0.3, 0.6), 0.1, color="k", antialiased=False))
    pixels = saved(axes.figure, "truecurve")[..., 0]
    assert set(np.unique(pixels)) == {0, 255}
    assert (pixels[:, 12:-12] == 0).any(axis=0).all()


def test_the_buffer_is_a_live_view_of_the_picture():
    figure = new_figure(FIGURES["bars"])
    figure.patch.set_alpha(0)
    canvas = FigureCanvas(figure)
    canvas.draw()
    view = np.asarray(canvas.buffer_rgba())
    assert (view.shape, view[0, 0].tolist()) == ((300, 400, 4), [255, 255, 255, 0])
    figure.patch.set(alpha=1, facecolor="red")
    canvas.draw_idle()
    assert view[0, 0].tolist() == [255, 0, 0, 255]
    assert canvas.tostring_argb()[:4] == bytes([255, 255, 0, 0])
    assert (view == saved(pickle.loads(pickle.dumps(figure)), "truecurve")).all()
    figure.savefig(file := io.BytesIO(), facecolor="blue")
    assert (decode(file.getvalue()) == np.asarray(canvas.buffer_rgba())).all()


def test_blitting_is_as_with_agg():
    def blitted(canvas_class):
        figure = new_figure(FIGURES["bars"])
        canvas, axes = canvas_class(figure), figure.axes[0]
        [line] = axes.plot([0, 4], [0, 8], "r", animated=True)
        canvas.draw()
        background = canvas.copy_from_bbox(axes.bbox)
        for height in (1, 5):
            canvas.restore_region(background)
            line.set_ydata([height, 2])
            axes.draw_artist(line)
        left, top, *_ = background.get_extents()
        canvas.restore_region(background, (left + 20, top + 150, left + 90, top + 220), (left + 150, top - 170))
        return np.array(canvas.buffer_rgba())

    assert_close(blitted(FigureCanvas), blitted(FigureCanvasAgg))


@pytest.mark.parametrize("value", [np.nan, np.inf, 1e300, -1e18, 1e-300])
def test_wild_values_spoil_nothing_else(value):
    axes = bare_axes(xlim=(0, 1), ylim=(0, 1))
    wild = np.array([0.6, value, 0.9, 0.7]), np.array([0.1, 0.2, value, 0.3])
    axes.plot(*wild, "o--")
    axes.fill(*wild, hatch="/")
    axes.scatter(*wild, s=[9, 20, 30, 0], c=range(4))
    axes.vlines(wild[0], 0, wild[1], ls=":")
    axes.add_patch(Circle((0.2, 0.8), 0.1, color="lime", zorder=9))
    assert saved(axes.figure, "truecurve")[30, 40].tolist() == [0, 255, 0, 255]


@pytest.mark.parametrize(
    "code",
    [
        "import matplotlib; matplotlib.use('truecurve'); import matplotlib.pyplot as plt; plt.savefig(file)",
        "from matplotlib.figure import Figure; Figure().savefig(file, backend='truecurve')",
    ],
)
def test_a_new_program_finds_the_backend_by_its_name(code):
    program = f"import sys; file = sys.stdout.buffer; {code}"
    png = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout
    assert "truecurve" in Image.open(io.BytesIO(png)).info["Software"]
