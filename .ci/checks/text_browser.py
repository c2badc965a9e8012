#!/usr/bin/env python3
"""Holds SVG text to Chromium: the shared cases, and the examples in text-examples.txt."""

import sys
import tempfile
from pathlib import Path

from svg_browser import report, verdicts

PAGE = """<svg xmlns="http://www.w3.org/2000/svg" width="300" height="120" font-family="Liberation Sans" font-size="36">
<defs><path id="wave" d="M10 80C80 0 200 140 290 50"/>
<linearGradient id="ramp"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient></defs>
{}</svg>"""
CASES = Path("../shared/cases/text")


def write_examples(folder: Path) -> None:
    for line in Path(".ci/text-examples.txt").read_text().split("\n"):
        if line and not line.startswith("#"):
            name, content = line.split(" ", 1)
            (folder / f"{name}.svg").write_text(PAGE.format(content))


def main() -> int:
    cases = sorted(CASES.glob("*.svg"))
    assert cases, "there are no shared cases"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_examples(folder)
        judged = verdicts(sys.argv[1], cases + sorted(folder.glob("*.svg")), width=300)
    unlike = [verdict for verdict in judged if not verdict.is_alike]
    report(unlike, len(judged))
    return int(bool(unlike))


if __name__ == "__main__":
    sys.exit(main())
