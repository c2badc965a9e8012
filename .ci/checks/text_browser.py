#!/usr/bin/env python3
"""Holds SVG text to Chromium: the shared cases, and the examples in text-examples.txt."""

import subprocess
import sys
import tempfile
from pathlib import Path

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
    with tempfile.TemporaryDirectory() as folder:
        write_examples(Path(folder))
        count = sum(1 for place in (CASES, Path(folder)) for _ in place.glob("*.svg"))
        compare = [sys.executable, "../shared/browser.py", "--with", sys.argv[1], "--width", "300", str(CASES), folder]
        verdicts = subprocess.run(compare, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    print(*(verdict for verdict in verdicts if not verdict.startswith("same")), sep="\n")
    return int(sum(verdict.startswith("same") for verdict in verdicts) != count)


if __name__ == "__main__":
    sys.exit(main())
