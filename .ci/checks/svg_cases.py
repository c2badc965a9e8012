#!/usr/bin/env python3
"""Holds the shared cases of style and of images, and more examples of each kind, against Chromium."""

import sys
import tempfile
from pathlib import Path
from typing import Any

from svg_examples import documents

SHARED = Path("../shared")
sys.path.append(str(SHARED))
sys.dont_write_bytecode = True

import browser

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


def problem(page: Any, svg: Path, folder: Path, *, is_grid: bool) -> str | None:
    expected = browser.shown(page, for_browser(svg, folder), WIDTH)
    is_alike, share, wrong = browser.difference(browser.drawn(sys.argv[1], svg, expected[0].size), expected)
    if is_alike and not (is_grid and wrong.sum() > MOST_WRONG_PIXELS_IN_A_GRID):
        return None
    return f"{svg.name}: {share:.1%} of its ink differs"


def main() -> None:
    cases = sorted([*SHARED.glob("cases/style/*.svg"), *SHARED.glob("cases/images/*.svg")])
    assert cases, "there are no shared cases"
    with tempfile.TemporaryDirectory() as name, browser.chromium(WIDTH) as page:
        folder = Path(name)
        results = [problem(page, case, folder, is_grid=False) for case in cases]
        for title, text in documents().items():
            example = folder / f"{title}.svg"
            example.write_text(text, encoding="utf-8")
            results.append(problem(page, example, folder, is_grid='class="c0"' in text))
    failures = [result for result in results if result]
    print(*failures, f"{len(results) - len(failures)} of {len(results)} pictures agree with Chromium", sep="\n")
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
