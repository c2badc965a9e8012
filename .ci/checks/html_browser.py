#!/usr/bin/env python3
"""Holds HTML labels and whole documents to Chromium: the shared files, and the examples in html-examples.txt.

Each must also pass --strict, unless all that it lacks is remote.
"""

import base64
import subprocess
import sys
import tempfile
from pathlib import Path

from svg_browser import report, verdicts

PAGE = """<svg xmlns="http://www.w3.org/2000/svg" width="300" height="200" font-family="Liberation Sans">
<style>.a {{ background: #fc8 }} .b {{ background: #8cf }} .c {{ background: #ae9 }} .o {{ border: 2px solid }}</style>
<foreignObject width="300" height="200"><div xmlns="http://www.w3.org/1999/xhtml" style="height: 100%">
{}</div></foreignObject></svg>"""
PICTURE = b"""<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20" viewBox="0 0 40 20">
<rect width="40" height="20" fill="gold"/><circle cx="20" cy="10" r="8" fill="navy"/></svg>"""
SHARED = [Path("../shared/cases/html"), Path("../shared/data/documents")]
# browser.py cannot judge these two at the sizes that they give themselves, so their copies are given one. The first
# has no aspect ratio, and is shown 1 px high. The second is 105.48 px high, which Chromium squeezes into 105.
RESIZED = {
    "mathjax-tagged.svg": ('width="100%" height="5.59ex"', 'width="600" height="60"'),
    "rich-table.svg": ('class="rich-terminal"', 'class="rich-terminal" width="628" height="221"'),
}


def comparable(file: Path, folder: Path) -> Path:
    if file.name not in RESIZED:
        return file
    copy = folder / file.name
    copy.write_text(file.read_text().replace(*RESIZED[file.name], 1))
    return copy


def write_examples(folder: Path) -> None:
    link = "data:image/svg+xml;base64," + base64.b64encode(PICTURE).decode()
    for line in Path(".ci/html-examples.txt").read_text().split("\n"):
        if line and not line.startswith("#"):
            name, content = line.split(" ", 1)
            (folder / f"{name}.svg").write_text(PAGE.format(content.replace("PICTURE", link)))


def is_strict(command: str, file: Path, output: Path) -> bool:
    run = subprocess.run([command, "--strict", "-w", "100", file, output], capture_output=True, text=True, check=False)
    warnings = [line for line in run.stderr.splitlines() if line.lower().startswith("warning")]
    if run.returncode == 0 or (warnings and all("https://" in warning for warning in warnings)):
        return True
    print(f"{file} fails --strict:\n{run.stderr}")
    return False


def main() -> int:
    command = sys.argv[1]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_examples(folder)
        files = [file for place in (*SHARED, folder) for file in sorted(place.glob("*.svg"))]
        missing = [place for place in SHARED if not place.is_dir()]
        refused = [file for file in files if not is_strict(command, file, folder / "out.png")]
        judged = verdicts(command, [comparable(file, folder) for file in files], width=900)
    unlike = [verdict for verdict in judged if not verdict.is_alike]
    report(unlike, len(files))
    return int(bool(unlike or refused or missing))


if __name__ == "__main__":
    sys.exit(main())
