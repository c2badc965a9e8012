#!/usr/bin/env python3
"""Holds text in a variable font to the true area of its outlines: every pixel within one level.

variable_fonts.py COMMAND

The outlines come from fontTools, and their areas from the scanline integrator below. Roboto Flex has
overlapping contours, and the letters are set so close that they overlap each other too.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from fontTools.pens.basePen import decomposeQuadraticSegment
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont
from numpy.typing import NDArray
from PIL import Image

Floats = NDArray[np.float64]

FONT = Path("../shared/data/variable-fonts/RobotoFlex.subset.ttf")
LETTERS = "AB4Qxtek8gRK"
SIZES = [6, 7.5, 9, 14, 23, 48]
LOCATIONS: list[dict[str, float]] = [
    {"opsz": 14, "wght": 400},
    {"opsz": 144, "wght": 100, "wdth": 25},
    {"opsz": 8, "wght": 1000, "wdth": 151},
    {"opsz": 37.3, "wght": 637, "wdth": 83.5, "slnt": -6.5, "GRAD": 41},
]
LINES_PER_ROW = 1024
CHORDS = 64


def edges_of(glyphs: Any, name: str) -> Floats:
    """A glyph's outline as short lines: rows of x0, y0, x1, y1."""
    pen = DecomposingRecordingPen(glyphs)
    glyphs[name].draw(pen)
    t = np.linspace(0, 1, CHORDS + 1)[1:, None]
    contour: list[Floats] = []
    edges = []
    for verb, points in pen.value:
        if verb == "qCurveTo":
            for control, end in np.array(decomposeQuadraticSegment(points)):
                contour.extend((1 - t) ** 2 * contour[-1] + 2 * t * (1 - t) * control + t**2 * end)
        elif verb == "closePath":
            edges.append(np.hstack([np.array(contour), np.roll(contour, -1, axis=0)]))
            contour = []
        else:
            contour.append(np.array(points[0], float))
    return np.vstack(edges)


def true_areas(edges: Floats, width: int, height: int) -> Floats:
    """The area of each pixel inside the edges by the nonzero rule: exact in x, sampled finely in y."""
    x0, y0, x1, y1 = edges.T
    first, last = (np.ceil(y * LINES_PER_ROW - 0.5).astype(int) for y in np.sort([y0, y1], axis=0))
    counts = last - first
    edge = np.repeat(np.arange(len(edges)), counts)
    line = first[edge] + np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]
    x = x0[edge] + ((line + 0.5) / LINES_PER_ROW - y0[edge]) / (y1 - y0)[edge] * (x1 - x0)[edge]
    order = np.lexsort((x, line))
    x, row = x[order], line[order] // LINES_PER_ROW
    inside = np.cumsum(np.sign(y1 - y0)[edge][order]) != 0
    step = np.diff(inside.astype(float), prepend=0) / LINES_PER_ROW
    column = x.astype(int)
    changes = np.zeros((height, width + 1))
    np.add.at(changes, (row, column), step * (column + 1 - x))
    np.add.at(changes, (row, column + 1), step * (x - column))
    return np.cumsum(changes, axis=1)[:, :width]


def worst_pixel(command: str, font: Any, location: dict[str, float], size: float) -> float:
    width, height, baseline = int(size * 8) + 4, int(size * 1.5) + 2, size * 1.1 + 0.3
    xs = [0.37 + 0.45 * size * (index + 1) for index in range(len(LETTERS))]
    glyphs, names = font.getGlyphSet(location=location), font.getBestCmap()
    scale = np.array([1, -1, 1, -1]) * size / font["head"].unitsPerEm
    edges = [edges_of(glyphs, names[ord(c)]) * scale + [x, baseline] * 2 for c, x in zip(LETTERS, xs)]
    settings = ", ".join(f"'{tag}' {value}" for tag, value in location.items())
    with tempfile.TemporaryDirectory() as folder:
        svg, png = Path(folder, "text.svg"), Path(folder, "text.png")
        svg.write_text(
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">'
            f'<text x="{" ".join(map(str, xs))}" y="{baseline}" font-family="Roboto Flex" font-size="{size}"'
            f' style="font-variation-settings: {settings}">{LETTERS}</text></svg>'
        )
        subprocess.run([command, "--skip-system-fonts", "--use-font-file", FONT, svg, png], check=True)
        drawn = np.asarray(Image.open(png).convert("RGBA"))[..., 3]
    return float(abs(drawn - 255 * true_areas(np.vstack(edges), width, height)).max())


def main(command: str) -> int:
    font = TTFont(FONT)
    worst = {size: max(worst_pixel(command, font, at, size) for at in LOCATIONS) for size in SIZES}
    for size, levels in worst.items():
        print(f"{size} px: the worst pixel is {levels:.2f} levels off")
    return int(max(worst.values()) > 1)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
