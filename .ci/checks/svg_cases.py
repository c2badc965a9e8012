#!/usr/bin/env python3
"""Holds the shared cases of style and of images, and more examples of each kind, against Chromium."""

import sys
import tempfile
from pathlib import Path

from svg_browser import Verdict, report, verdicts
from svg_examples import documents

SHARED = Path("../shared")
WIDTH = 600
# A grid holds dozens of examples, so one that is wrong would be a small share of its ink.
MOST_WRONG_PIXELS_IN_A_GRID = 40

# Cases that the browser cannot show as they are, with the changes that make a document of the same meaning.
EQUIVALENTS = {
    # It rounds coordinates to f32, which moves this triangle off the page.
    "large-coordinates.svg": {"20037500.": "0.", "6000000.": "0."},
    # An image with no proportions is measured as 4 px high, and squeezed into that. Its natural width is 300.
    "percent-width-no-viewbox.svg": {'width="100%" height="120"': 'width="300" height="120"'},
}


def for_browser(svg: Path, folder: Path) -> Path:
    if svg.name not in EQUIVALENTS:
        return svg
    text = svg.read_text()
    for old, new in EQUIVALENTS[svg.name].items():
        assert old in text, f"{svg.name} has no {old}"
        text = text.replace(old, new)
    (folder / svg.name).write_text(text)
    return folder / svg.name


def is_wrong(verdict: Verdict, grids: set[Path]) -> bool:
    return not verdict.is_alike or (verdict.file in grids and verdict.wrong_pixels > MOST_WRONG_PIXELS_IN_A_GRID)


def main() -> None:
    cases = sorted([*SHARED.glob("cases/style/*.svg"), *SHARED.glob("cases/images/*.svg")])
    assert cases, "there are no shared cases"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        examples = {folder / f"{title}.svg": text for title, text in documents().items()}
        for example, text in examples.items():
            example.write_text(text, encoding="utf-8")
        files = [*cases, *examples]
        judged = verdicts(sys.argv[1], files, WIDTH, stand_ins=[for_browser(file, folder) for file in files])
    grids = {example for example, text in examples.items() if 'class="c0"' in text}
    failures = [verdict for verdict in judged if is_wrong(verdict, grids)]
    report(failures, len(judged))
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
