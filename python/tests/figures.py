"""Figures that between them use all that a matplotlib renderer is asked for. Each function draws one on a figure."""

import numpy as np
from matplotlib import patheffects
from matplotlib.collections import EllipseCollection, LineCollection, PatchCollection
from matplotlib.colors import LogNorm
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Annulus, Circle, FancyBboxPatch, PathPatch, Rectangle, Wedge
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

FIGURES = {}
T = np.linspace(0, 10, 300)


def figure(projection=None):
    def register(draw):
        FIGURES[draw.__name__] = lambda fig: draw(fig.add_subplot(projection=projection), np.random.default_rng(7))

    return register


def hills(count=60):
    x, y = np.meshgrid(np.linspace(-3, 3, count), np.linspace(-3, 3, count))
    return x, y, (1 - x / 2 + x**5 + y**3) * np.exp(-(x**2) - y**2)


@figure()
def lines(ax, rng):
    for phase in range(4):
        ax.plot(T, np.sin(T + phase), lw=0.5 + phase, label=f"phase {phase}")
    ax.legend(shadow=True)
    ax.grid()


@figure()
def dashes(ax, rng):
    for row, style in enumerate(["--", ":", "-.", (3, (5, 2, 1, 2))]):
        ax.plot(T, row + np.sin(T) / 3, ls=style, lw=2, dash_capstyle="round" if row == 3 else "butt")
    ax.axhline(3.6, ls="--", gapcolor="gold", lw=3)


@figure()
def caps_and_joins(ax, rng):
    for row, (cap, join) in enumerate([("butt", "miter"), ("round", "round"), ("projecting", "bevel")]):
        ax.plot([0, 1, 2], [row, row + 1.5, row], lw=12, solid_capstyle=cap, solid_joinstyle=join, alpha=0.7)


@figure()
def gaps(ax, rng):
    ax.plot(T, np.where(np.sin(3 * T) > 0.7, np.nan, np.sin(T)), lw=3)
    ax.plot(T, np.ma.masked_greater(np.cos(T), 0.6), "o-", ms=3, markevery=9)
    ax.plot([1, 2, np.inf, 4, 5], [0, 0.5, 0, 0.5, 0])


@figure()
def random_walk(ax, rng):
    ax.plot(rng.normal(size=5000).cumsum())


@figure()
def zoomed_far_in(ax, rng):
    ax.plot([-1e9, 1e9], [-1e9, 1e9], "--")
    ax.fill([-1e3, 1e3, 0], [-300, 300, -1e3], "gold")
    ax.set(xlim=(-1, 1), ylim=(-1, 1))


@figure()
def steps(ax, rng):
    ax.step(range(12), rng.random(12))
    ax.stairs(rng.random(11), fill=True, alpha=0.4)


@figure()
def every_marker(ax, rng):
    for index, marker in enumerate([*MarkerStyle.filled_markers, *"+x|_1234,", "$\\pi$"]):
        ax.plot(index % 7, index // 7, marker=marker, ms=13, mec="k")


@figure()
def half_filled_markers(ax, rng):
    for row, fill in enumerate(["left", "top", "none"]):
        ax.plot(range(6), [row] * 6, "o:", ms=16, fillstyle=fill, markerfacecoloralt="gold", alpha=0.8)


@figure()
def scatter_plain(ax, rng):
    ax.scatter(*rng.normal(size=(2, 300)))


@figure()
def scatter_bubbles(ax, rng):
    ax.scatter(*rng.random((2, 80)), s=rng.random(80) * 500, c=rng.random(80), alpha=0.5, edgecolors="k")


@figure()
def scatter_ringed(ax, rng):
    ax.scatter(*rng.random((2, 80)), s=120, c=rng.random(80), edgecolors="w", linewidths=rng.random(80) * 3)


@figure()
def scatter_squares(ax, rng):
    x = rng.random(80)
    ax.scatter(np.where(x > 0.9, np.nan, x), rng.random(80), s=rng.random(80) * 200, c=x, marker="s")


@figure()
def error_bars(ax, rng):
    ax.errorbar(range(8), rng.random(8), rng.random(8) / 4, 0.3, "s-", capsize=4)


@figure()
def bars(ax, rng):
    ax.bar_label(ax.bar(list("abcde"), rng.integers(1, 9, 5), edgecolor="k"))


@figure()
def histogram(ax, rng):
    ax.hist([rng.normal(size=2000), rng.normal(1, size=2000)], 40, stacked=True, alpha=0.7)


@figure()
def hatches(ax, rng):
    ax.bar(range(8), 1 + rng.random(8), hatch=list("/\\|-+xo*"), facecolor="wheat", edgecolor="navy")


@figure()
def hatched_contours(ax, rng):
    ax.contourf(*hills(), 4, hatches=["//", None, "..", "\\\\"], alpha=0.5)


@figure()
def boxes_and_violins(ax, rng):
    ax.boxplot(rng.normal(size=(60, 2)), notch=True, patch_artist=True)
    ax.violinplot(rng.normal(size=(60, 2)), [3, 4])


@figure()
def pie(ax, rng):
    ax.pie([3, 2, 4, 1], labels=list("abcd"), autopct="%d%%", explode=[0, 0.1, 0, 0], shadow=True)


@figure()
def fill_between(ax, rng):
    ax.fill_between(T, np.sin(T), 0.3, where=np.sin(T) > 0.3, alpha=0.5)
    ax.fill_between(T, -1, np.sin(T) / 4 - 0.5, hatch="xx", facecolor="none", edgecolor="g")


@figure()
def stackplot(ax, rng):
    ax.stackplot(range(12), rng.random((4, 12)))


@figure()
def contour_lines(ax, rng):
    ax.clabel(ax.contour(*hills(), colors="k"), fontsize=7)


@figure()
def contourf(ax, rng):
    ax.figure.colorbar(ax.contourf(*hills(), np.linspace(-0.5, 0.8, 12), extend="both"))


@figure()
def pcolormesh(ax, rng):
    x, y, z = hills(30)
    ax.pcolormesh(x, y, np.ma.masked_less(z, -0.4))


@figure()
def pcolormesh_finer_than_pixels(ax, rng):
    ax.pcolormesh(*hills(500))


@figure()
def pcolormesh_with_edges(ax, rng):
    ax.pcolormesh(rng.random((6, 8)), edgecolors="w", lw=2, antialiased=True)


@figure()
def pcolormesh_warped(ax, rng):
    x, y, z = hills(25)
    ax.pcolormesh(x + np.sin(y) / 2, y + x / 4, z[1:, 1:])


@figure()
def pcolormesh_gouraud(ax, rng):
    ax.pcolormesh(*hills(12), shading="gouraud")


@figure()
def pcolor(ax, rng):
    ax.pcolor(*hills(20))


@figure()
def tripcolor(ax, rng):
    x, y = rng.random((2, 120))
    ax.tripcolor(x, y, x * y)


@figure()
def tripcolor_gouraud(ax, rng):
    x, y = rng.random((2, 40))
    ax.tripcolor(x, y, x * y, shading="gouraud")
    ax.triplot(x, y, "w-", lw=0.5)


@figure()
def hexbin(ax, rng):
    ax.hexbin(*rng.normal(size=(2, 3000)), gridsize=15, norm=LogNorm())


@figure()
def image(ax, rng):
    ax.figure.colorbar(ax.imshow(rng.random((8, 12))))


@figure()
def image_clipped_and_translucent(ax, rng):
    ax.plot([0, 59], [0, 59], lw=8, zorder=0)
    ax.imshow(hills()[2], interpolation="bicubic", alpha=0.6).set_clip_path(
        Circle((30, 30), 25, transform=ax.transData)
    )


@figure()
def image_turned(ax, rng):
    ax.imshow(rng.random((6, 6, 4)), transform=Affine2D().rotate_deg(25) + ax.transData)
    ax.figure.figimage(rng.random((20, 30)), 5, 5)


@figure()
def clipped_lines(ax, rng):
    star = ax.add_patch(PathPatch(Path.unit_regular_star(5), fill=False))
    ax.plot(*rng.uniform(-1, 1, (2, 60)), "o-", clip_path=star)
    ax.plot([0, 1.3], [0, 1.3], "r", clip_on=False, scalex=False, scaley=False)


@figure()
def quiver(ax, rng):
    x, y, z = hills(12)
    ax.quiver(x, y, -y, x, z)
    ax.barbs([0], [0], [40], [65])


@figure()
def streamplot(ax, rng):
    x, y, z = hills(20)
    ax.streamplot(x, y, -y, x + z, color=z, density=0.4)


@figure()
def patches(ax, rng):
    ax.add_patch(Annulus((0.3, 0.7), 0.2, 0.08, color="teal"))
    ax.add_patch(FancyBboxPatch((0.6, 0.6), 0.25, 0.2, "round,pad=0.05", fc="gold", ls="--"))
    ax.add_patch(Rectangle((0.1, 0.1), 0.3, 0.2, angle=20, fc="r", ec="k", lw=6, alpha=0.5))
    ax.add_collection(PatchCollection([Wedge((0.7, 0.25), 0.2, a, a + 70) for a in (0, 120, 240)], array=[1, 2, 3]))


@figure()
def collections(ax, rng):
    ax.add_collection(LineCollection(rng.random((12, 3, 2)), linewidths=[1, 3], linestyles=["-", "--", ":"]))
    sizes, places = rng.random((3, 9)), rng.random((9, 2))
    ax.add_collection(
        EllipseCollection(*sizes * [[0.2], [0.1], [180]], units="x", offsets=places, offset_transform=ax.transData)
    )


@figure()
def text(ax, rng):
    for angle in range(0, 360, 45):
        ax.text(0.5, 0.5, "      Turned fjord", rotation=angle, rotation_mode="anchor", color=f"C{angle // 45}")
    ax.set_title("Bold, and\nin two lines", weight="bold", family="serif", alpha=0.6)


@figure()
def mathtext(ax, rng):
    ax.text(0.05, 0.6, r"$\int_0^\infty \frac{\sqrt{x^2+1}}{e^x}\,dx$", size=24)
    ax.text(0.5, 0.1, r"$\sum_{i=1}^n \alpha_i$", size=18, rotation=30, color="r")


@figure()
def annotations(ax, rng):
    arrow = {"arrowstyle": "fancy", "connectionstyle": "arc3,rad=0.3"}
    ax.annotate("here", (0.2, 0.2), (0.6, 0.7), arrowprops=arrow, bbox={"boxstyle": "sawtooth", "fc": "0.9"})
    ax.table([["a", "b"], ["1", "2"]], loc="lower right", colWidths=[0.15] * 2)


@figure()
def path_effects(ax, rng):
    ax.text(0.1, 0.6, "Outline", size=36, color="w", path_effects=[patheffects.withStroke(linewidth=4)])
    ax.plot(T / 10, np.sin(T) / 5 + 0.3, lw=4, path_effects=[patheffects.SimpleLineShadow(), patheffects.Normal()])
    ax.scatter([0.2, 0.8], [0.9, 0.9], s=[90, 200], path_effects=[patheffects.withStroke(linewidth=5, foreground="r")])


@figure()
def sketch(ax, rng):
    ax.plot(T, np.sin(T), lw=2)[0].set_sketch_params(2, 60, 2)
    ax.bar([2], [0.8], ec="k")[0].set_sketch_params(2, 60, 2)
    ax.vlines([6, 8], -1, 1).set_sketch_params(2, 60, 2)


@figure()
def agg_filter(ax, rng):
    ax.plot(T, np.sin(T), lw=6, agg_filter=lambda pixels, dpi: (pixels[..., [2, 0, 1, 3]], 6, -4))


@figure()
def log_axes(ax, rng):
    ax.loglog(T + 0.1, np.exp(T))
    ax.grid(which="both", ls=":")
    ax.inset_axes([0.15, 0.55, 0.3, 0.35]).plot(T, T**2)


@figure("polar")
def polar(ax, rng):
    ax.pcolormesh(np.linspace(0, np.pi, 20), np.linspace(0, 1, 6), rng.random((5, 19)))
    ax.bar([4, 5], [0.6, 0.9], width=1, alpha=0.6)


@figure("mollweide")
def globe(ax, rng):
    x, y, z = hills(30)
    ax.contourf(x, y / 2, z)
    ax.grid()


@figure("3d")
def surface(ax, rng):
    ax.plot_surface(*hills(20), cmap="plasma")
    ax.scatter(*rng.normal(size=(3, 20)))
