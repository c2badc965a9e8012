"""Helpers for reading and comparing pictures."""

import io

import numpy as np
from matplotlib.figure import Figure
from PIL import Image


def decode(file):
    """The RGBA of a file's bytes, as integers that can be subtracted."""
    return np.asarray(Image.open(io.BytesIO(file)).convert("RGBA")).astype(int)


def premultiplied(pixels):
    """Colours that do not show then count for nothing."""
    pixels = np.asarray(pixels, float)
    return np.dstack([pixels[..., :3] * pixels[..., 3:] / 255, pixels[..., 3]])


def difference(first, second):
    assert first.shape == second.shape
    return np.abs(premultiplied(first) - premultiplied(second)).max(axis=2)


def shrunk(pixels, factor):
    height, width = pixels.shape[0] // factor, pixels.shape[1] // factor
    return pixels[: height * factor, : width * factor].reshape(height, factor, width, factor, -1).mean(axis=(1, 3))


def saved(figure, backend, **arguments):
    file = io.BytesIO()
    figure.savefig(file, backend=backend, **{"format": "png", **arguments})
    return decode(file.getvalue())


def new_figure(draw):
    figure = Figure((4, 3), dpi=100)
    draw(figure)
    return figure


def svg(content, size='width="40" height="20"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {size}>{content}</svg>'
