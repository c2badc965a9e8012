#!/usr/bin/env python3
"""Compares every glyph of the colour test fonts with headless Chromium.

colour_fonts.py COMMAND [FOLDER TO KEEP THE PICTURES IN]

Both draw the same SVG sheet. Edges are smoothed differently, so each pixel is held to the range of the
3 x 3 pixels around it in the other picture, both ways round. Chromium takes a gradient's colour at each
pixel's centre, and we take its mean, which never reaches the peak where a gradient repeats. So our picture is drawn
larger: its means are held to Chromium's range, and Chromium to the range of all its samples.
docs/text.md explains the known differences.
"""

import base64
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from html import escape
from pathlib import Path

import numpy as np
from fontTools.ttLib import TTFont
from numpy.typing import NDArray
from PIL import Image

Pixels = NDArray[np.int16]
# The largest sheet is over the size at which Pillow suspects an attack.
Image.MAX_IMAGE_PIXELS = None

FONTS = Path("../shared/data/colour-fonts")
SIZE, CELL, COLUMNS = 100, 170, 16
STRAY_PIXELS = 20
ZOOM = 4
# The known differences, with the most pixels that each may cover.
KNOWN = {
    ("variable", "F0503"): 1200,
    # Sweeps with stripes finer than a pixel.
    **{("static", name): 80 for name in ["F0210", "F0211", "F0212", "F021C", "F021D", "F021E"]},
    **{("variable", name): 800 for name in ["F0210", "F0212", "F021C", "F021E"]},
    **{("variable", name): 350 for name in ["F0234", "F0236", "F0240", "F0242"]},
    # Layers that share an edge.
    **{(sheet, name): 30 for sheet in ["static", "variable"] for name in ["F1400", "F1404", "F1408"]},
}
CYCLES = ["\U000f1100", "\U000f1101"]


@dataclass
class Sheet:
    name: str
    file: str
    axes: str = ""
    levels: int = 8
    pitch: int = CELL

    def corner(self, index: int) -> tuple[int, int]:
        return index % COLUMNS * self.pitch, index // COLUMNS * self.pitch


MOVED_AXES = (
    "'SWPS' 20, 'SWPE' -30, 'SWC1' -0.2, 'SWC4' 0.3, 'SCOX' 60, 'SCSX' 0.3, 'GRR0' -150, 'GRX1' 120, 'COL1' 0.2,"
    "'ROTA' 40, 'ROTX' 50, 'SKXA' 15, 'TRXY' 0.2, 'TRDX' 40, 'TLDY' 70, 'CLXI' 100, 'CLIO' 40, 'APH1' -0.4"
)
SHEETS = [
    Sheet("static", "test_glyphs-glyf_colr_1.ttf"),
    Sheet("variable", "test_glyphs-glyf_colr_1_variable.ttf", MOVED_AXES),
    Sheet("samples", "samples-glyf_colr_1.ttf"),
    Sheet("noto", "NotoColorEmojiCOLR.subset.ttf"),
    Sheet("glyf", "twemoji_smiley-glyf_colr_1.ttf"),
    Sheet("cff", "twemoji_smiley-cff_colr_1.otf"),
    Sheet("cff2", "twemoji_smiley-cff2_colr_1.otf"),
    # Bitmaps are resampled with other filters. Chromium cuts an sbix glyph where it crosses a 254 px tile.
    Sheet("sbix", "twemoji_smiley-sbix.ttf", levels=24, pitch=254),
    Sheet("cbdt", "NotoColorEmojiCBDT.subset.ttf", levels=24),
]


def strings_of(file: str) -> list[str]:
    """Every character of a font, and every sequence that it joins."""
    font = TTFont(FONTS / file)
    characters = {name: chr(code) for code, name in font.getBestCmap().items()}
    strings = [chr(code) for code in font.getBestCmap() if code > 32]
    for lookup in font["GSUB"].table.LookupList.Lookup if "GSUB" in font else []:
        for table in lookup.SubTable:
            for first, ligatures in getattr(table, "ligatures", {}).items():
                sequences = [[first, *ligature.Component] for ligature in ligatures]
                strings += ["".join(map(characters.__getitem__, s)) for s in sequences if set(s) <= set(characters)]
    return sorted(set(strings) - set(CYCLES))


def label(string: str) -> str:
    return "+".join(f"{ord(character):X}" for character in string)


def write_svg(path: Path, sheet: Sheet, strings: list[str]) -> tuple[int, int]:
    width, height = COLUMNS * sheet.pitch, sheet.corner(len(strings) - 1)[1] + CELL
    data = base64.b64encode((FONTS / sheet.file).read_bytes()).decode()
    cells = "".join(
        f'<svg x="{x}" y="{y}" width="{CELL}" height="{CELL}"><text x="30" y="130">{escape(string)}</text></svg>'
        for string, (x, y) in zip(strings, map(sheet.corner, range(len(strings))))
    )
    path.write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"><style>'
        f"@font-face {{ font-family: Tested; src: url(data:font/ttf;base64,{data}) }}"
        f"text {{ font-family: Tested; font-size: {SIZE}px; font-variation-settings: {sheet.axes or 'normal'} }}"
        f'</style><rect width="100%" height="100%" fill="white"/><g fill="#a0f">{cells}</g></svg>',
        encoding="utf-8",
    )
    return width, height


def screenshot(svg: Path, png: Path, width: int, height: int) -> None:
    quiet = ["--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
    plain = ["--headless", "--disable-gpu", "--disable-quic", "--hide-scrollbars", "--disable-lcd-text"]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [os.environ.get("CHROMIUM") or shutil.which("chromium") or "chromium", *quiet, *plain]
        command += ["--no-sandbox"] if os.geteuid() == 0 else []
        command += [f"--user-data-dir={profile}", f"--window-size={width},{height + 200}", f"--screenshot={png}"]
        command += ["--font-render-hinting=none", "--virtual-time-budget=5000", svg.resolve().as_uri()]
        subprocess.run(command, check=True, capture_output=True, timeout=180)


def outside(picture: Pixels, other: Pixels) -> Pixels:
    """How many levels each pixel lies outside the range of its neighbourhood in another, perhaps larger, picture."""
    zoom = len(other) // len(picture)

    def extreme(of: np.ufunc) -> Pixels:
        values = other
        # Down, and then across.
        for _ in range(2):
            values = of.reduce(values.reshape(len(picture), zoom, -1, 3), axis=1)
            values = of(of(values[:-2], values[1:-1]), values[2:]).swapaxes(0, 1)
        return values

    inner = picture[1:-1, 1:-1]
    levels: Pixels = np.maximum(inner - extreme(np.maximum), extreme(np.minimum) - inner).max(-1)
    return levels


def differing(command: str, sheet: Sheet, folder: Path) -> dict[str, int]:
    """The glyphs that differ, and in how many pixels."""
    strings = strings_of(sheet.file)
    svg, ours, theirs = (folder / f"{sheet.name}{end}" for end in [".svg", ".png", "-chromium.png"])
    screenshot(svg, theirs, *write_svg(svg, sheet, strings))
    subprocess.run([command, "--skip-system-fonts", "--strict", "--zoom", str(ZOOM), svg, ours], check=True)
    large, expected = Image.open(ours), Image.open(theirs).convert("RGB")
    if (np.asarray(expected) < 255).mean() < 0.001:
        raise RuntimeError(f"Chromium drew nothing for {sheet.file}")
    found = {}
    for index, string in enumerate(strings):
        x, y = sheet.corner(index)
        fine = large.crop((ZOOM * x, ZOOM * y, ZOOM * (x + CELL), ZOOM * (y + CELL))).convert("RGB")
        cells = [fine, fine.reduce(ZOOM), expected.crop((x, y, x + CELL, y + CELL))]
        samples, means, centres = (np.asarray(cell, np.int16) for cell in cells)
        levels = np.maximum(outside(means, centres), outside(centres, samples))
        if (pixels := int((levels > sheet.levels).sum())) > STRAY_PIXELS:
            found[label(string)] = pixels
    print(f"{sheet.name}: {len(strings) - len(found)} of {len(strings)} glyphs agree")
    return found


def is_refused(command: str, string: str, folder: Path) -> bool:
    svg = folder / "cycle.svg"
    write_svg(svg, SHEETS[0], [string])
    run = subprocess.run([command, svg, folder / "cycle.png"], capture_output=True, text=True, check=False)
    return run.returncode == 1 and "form a cycle" in run.stderr


def main(command: str, folder: Path) -> int:
    faults = [f"{label(cycle)} is not refused" for cycle in CYCLES if not is_refused(command, cycle, folder)]
    for sheet in SHEETS:
        for name, pixels in differing(command, sheet, folder).items():
            if pixels > KNOWN.get((sheet.name, name), 0):
                faults.append(f"{sheet.name}: {name} differs in {pixels} pixels")
    print(*faults, sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(sys.argv[1], Path(sys.argv[2] if len(sys.argv) > 2 else scratch)))
