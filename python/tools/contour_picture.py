#!/usr/bin/env python3
"""Draws the picture of docs/python.md: one filled contour by Agg and by truecurve, with each pixel enlarged."""

import io
import sys

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from truecurve import Scene

WIDTH, HEIGHT, ZOOM, GAP, CAPTION = 130, 110, 3, 12, 32
PANELS = {
    "Agg": ("agg", False),
    "Agg, antialiased=True": ("agg", True),
    "truecurve": ("truecurve", False),
}


def contour(backend: str, antialiased: bool) -> Image.Image:
    figure = Figure((WIDTH / 100, HEIGHT / 100), dpi=100)
    axes = figure.add_axes((0, 0, 1, 1))
    x, y = np.meshgrid(np.linspace(-2.2, 2.4, 200), np.linspace(-2, 2, 200))
    axes.contourf(x, y, (1 - x / 2 + x**5 + y**3) * np.exp(-(x**2) - y**2), 7, cmap="magma", antialiased=antialiased)
    axes.set_axis_off()
    file = io.BytesIO()
    figure.savefig(file, backend=backend)
    return Image.open(file)


def main() -> None:
    step = WIDTH * ZOOM + GAP
    scene = Scene(len(PANELS) * step - GAP, HEIGHT * ZOOM + CAPTION)
    for index, (caption, settings) in enumerate(PANELS.items()):
        scene.image(np.asarray(contour(*settings)), index * step, 0, WIDTH * ZOOM, sampling="nearest")
        scene.text(caption, index * step + WIDTH * ZOOM / 2, scene.height - 9, size=17, anchor="center")
    scene.save(sys.argv[1], background="white", compression="best")


if __name__ == "__main__":
    main()
